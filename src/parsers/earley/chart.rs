//! Earley's chart (1970). Each entry keeps every way in which its dot was moved, so the chart is also the shared
//! forest.
//!
//! Right recursion completes a whole chain of items at each token. Where each item of the chain has only one item
//! waiting for it, Leo's shortcut (1991) goes straight to the top, and the time stays linear.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::base::index::{TiVec, filled, index_type};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{END, Grammar, ItemId, NonterminalId, Symbol};
use crate::parsers::recogniser::Recognition;
use crate::parsers::{Input, Position};

index_type!(
    /// Step n adds entry n.
    EntryId
);
index_type!(LinkId);

/// Up to this many tokens there are no shortcuts, and the chart is the textbook's.
const TEXTBOOK_TOKENS: usize = 30;
/// So much work for each token is no search, and does not count against the limit.
const FREE_STEPS: usize = 16;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cause {
    /// By that entry, or as a rule of the start symbol.
    Predicted(Option<EntryId>),
    /// The first way, which leads only to earlier entries.
    Moved(LinkId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub(crate) item: ItemId,
    pub(crate) origin: Position,
    pub(crate) cause: Cause,
    /// The top of the chain that this entry is in.
    pub(super) top: Option<EntryId>,
}

/// One way to move a dot.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    /// The entry that waited: for a shortcut, the bottom of the chain.
    pub(crate) waiter: EntryId,
    /// The finished entry that the dot moved over. `None` is a token.
    pub(crate) child: Option<EntryId>,
    pub(crate) is_shortcut: bool,
    next: Option<LinkId>,
}

#[derive(Debug, Default)]
pub(crate) struct Chart {
    pub(crate) entries: TiVec<EntryId, Entry>,
    pub(crate) links: TiVec<LinkId, Link>,
    /// The first entry of each set.
    pub(crate) sets: TiVec<Position, EntryId>,
    /// The entries of the last set that finish the start symbol from position 0.
    pub(crate) roots: Vec<EntryId>,
    /// For each closed set, its part of `waits`, which is sorted.
    stretches: TiVec<Position, Range<usize>>,
    waits: Vec<(NonterminalId, EntryId)>,
}

/// What only the set in hand needs.
struct OpenSet {
    moved: FxHashMap<(ItemId, Position), LinkId>,
    waiting: TiVec<NonterminalId, Vec<EntryId>>,
    /// The entries that began and finished in this set. An item that waits for them may come later.
    vanished: TiVec<NonterminalId, Vec<EntryId>>,
    predicted: Vec<NonterminalId>,
}

impl Chart {
    pub(crate) fn set_of(&self, entry: EntryId) -> Position {
        Position::new(self.sets.raw.partition_point(|&first| first <= entry).saturating_sub(1))
    }

    pub(crate) fn set(&self, at: Position) -> Range<usize> {
        self.sets[at].index()..self.sets.get(at + 1).map_or(self.entries.len(), |next| next.index())
    }

    pub(crate) fn head(&self, grammar: &Grammar, entry: EntryId) -> NonterminalId {
        grammar.head(grammar.items[self.entries[entry].item].rule)
    }

    /// The entries that this one was first made from.
    pub(crate) fn sources(&self, entry: EntryId) -> impl Iterator<Item = EntryId> + use<> {
        let sources = match self.entries[entry].cause {
            Cause::Predicted(by) => [by, None],
            Cause::Moved(link) => [self.links[link].child, Some(self.links[link].waiter)],
        };
        sources.into_iter().flatten()
    }

    pub(super) fn links_of(&self, entry: EntryId) -> impl Iterator<Item = Link> + '_ {
        let first = if let Cause::Moved(link) = self.entries[entry].cause { Some(self.links[link]) } else { None };
        std::iter::successors(first, |link| Some(self.links[link.next?]))
    }

    /// Where in `waits` the entries of a closed set are that wait for `head`.
    fn waiters(&self, at: Position, head: NonterminalId) -> Range<usize> {
        let (first, waits) = (self.stretches[at].start, &self.waits[self.stretches[at].clone()]);
        first + waits.partition_point(|wait| wait.0 < head)..first + waits.partition_point(|wait| wait.0 <= head)
    }

    /// The only entry that waits for this one's head, if that is all that it waits for.
    pub(super) fn above(&self, grammar: &Grammar, entry: EntryId) -> Option<EntryId> {
        let (origin, head) = (self.entries[entry].origin, self.head(grammar, entry));
        let [(_, waiter)] = self.waits[self.waiters(origin, head)] else { return None };
        let is_root = origin.index() == 0 && head == grammar.start;
        self.entries[waiter].top.filter(|_| !is_root).map(|_| waiter)
    }

    fn predict(&mut self, analysis: &Analysis, open: &mut OpenSet, head: NonterminalId, by: Option<EntryId>) {
        let (grammar, origin) = (&analysis.grammar, Position::new(self.sets.len() - 1));
        open.predicted.push(head);
        for &rule in grammar.rules_of(head).iter().filter(|&&rule| analysis.is_productive(rule)) {
            self.entries.push(Entry { item: grammar.item(rule, 0), origin, cause: Cause::Predicted(by), top: None });
        }
    }

    /// Moves the dot of `waiter`, or by a shortcut that of the `top` of its chain.
    fn advance(&mut self, open: &mut OpenSet, waiter: EntryId, child: Option<EntryId>, top: Option<EntryId>) {
        let Entry { item, origin, .. } = self.entries[top.unwrap_or(waiter)];
        let link = self.links.push_and_get_key(Link { waiter, child, is_shortcut: top.is_some(), next: None });
        let first = if child.is_some() { *open.moved.entry((item, origin)).or_insert(link) } else { link };
        if first == link {
            self.entries.push(Entry { item: item + 1, origin, cause: Cause::Moved(link), top: None });
        } else {
            self.links[link].next = self.links[first].next.replace(link);
        }
    }

    fn complete(&mut self, grammar: &Grammar, open: &mut OpenSet, id: EntryId) {
        let (origin, head) = (self.entries[id].origin, self.head(grammar, id));
        self.roots.extend((origin.index() == 0 && head == grammar.start).then_some(id));
        if origin == self.stretches.next_key() {
            open.vanished[head].push(id);
            for place in 0..open.waiting[head].len() {
                self.advance(open, open.waiting[head][place], Some(id), None);
            }
            return;
        }
        let top = self.above(grammar, id).and_then(|waiter| self.entries[waiter].top.filter(|&top| top != waiter));
        for place in self.waiters(origin, head) {
            self.advance(open, self.waits[place].1, Some(id), top);
        }
    }

    fn close(&mut self, grammar: &Grammar, open: &mut OpenSet, has_shortcuts: bool) {
        let first = self.waits.len();
        open.predicted.sort_unstable();
        for head in open.predicted.drain(..) {
            self.waits.extend(open.waiting[head].drain(..).map(|waiter| (head, waiter)));
            open.vanished[head].clear();
        }
        open.moved.clear();
        // Clearing costs the capacity, which one large set must not leave to all the rest.
        open.moved.shrink_to(256);
        let here = self.stretches.push_and_get_key(first..self.waits.len());
        for id in self.set(here).map(EntryId::new).filter(|_| has_shortcuts) {
            if let [Symbol::Nonterminal(_)] = grammar.rest(self.entries[id].item) {
                self.entries[id].top = self.above(grammar, id).map_or(Some(id), |above| self.entries[above].top);
            }
        }
    }

    pub(in crate::parsers) fn fill(
        &mut self,
        analysis: &Analysis,
        input: &Input,
        limits: &Limits,
    ) -> Result<Recognition, LimitReached> {
        let grammar = &analysis.grammar;
        let lists = || filled(grammar.nonterminals.len(), Vec::new());
        let mut open =
            OpenSet { moved: FxHashMap::default(), waiting: lists(), vanished: lists(), predicted: Vec::new() };
        let (mut next, mut scanned, mut predictions) = (EntryId::new(0), Vec::new(), 0);
        self.sets.push(next);
        self.predict(analysis, &mut open, grammar.start, None);
        for (here, &token) in input.terminals.iter_enumerated() {
            while let Some(&Entry { item, cause, .. }) = self.entries.get(next) {
                predictions += usize::from(matches!(cause, Cause::Predicted(_)));
                limits.check_steps((predictions + self.links.len()).saturating_sub(FREE_STEPS * here.index()))?;
                match grammar.items[item].next {
                    Some(Symbol::Terminal(terminal)) => scanned.extend((terminal == token).then_some(next)),
                    Some(Symbol::Nonterminal(inner)) => {
                        if open.waiting[inner].is_empty() && (here.index() > 0 || inner != grammar.start) {
                            self.predict(analysis, &mut open, inner, Some(next));
                        }
                        open.waiting[inner].push(next);
                        for place in 0..open.vanished[inner].len() {
                            let child = open.vanished[inner][place];
                            self.advance(&mut open, next, Some(child), None);
                        }
                    }
                    None => self.complete(grammar, &mut open, next),
                }
                next = next + 1;
            }
            if here == input.end() && !self.roots.is_empty() {
                break;
            }
            if here == input.end() || scanned.is_empty() {
                let awaited = self.entries.raw[self.set(here)].iter();
                let terminals = awaited.filter_map(|entry| grammar.items[entry.item].next?.terminal());
                let expected = grammar.terminal_set(terminals.chain(self.roots.first().map(|_| END)));
                return Ok(Recognition::Rejected { at: here, expected });
            }
            self.close(grammar, &mut open, input.end().index() > TEXTBOOK_TOKENS);
            self.roots.clear();
            self.sets.push(next);
            scanned.drain(..).for_each(|waiter| self.advance(&mut open, waiter, None, None));
        }
        Ok(Recognition::Accepted)
    }
}
