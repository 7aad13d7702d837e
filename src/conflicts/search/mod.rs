//! The search for a sentence with two trees.
//!
//! Two parsers start on one stack, take different actions at the conflict, and then read the same symbols. If their
//! stacks ever become equal, any way to finish is a proof. Isradisaikul and Myers (PLDI 2015) search pairs of item
//! sequences; these parsers run on states, so that they need not guess which rule they are in, and read whole
//! nonterminals, so that the example stays short. The pair that has read least and owes least goes first.
//!
//! With one action for both parsers, the same search finds an example for that action.

mod stacks;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use self::stacks::{BottomId, NO_BASE, Stack, Stacks};
use super::arena::{Arena, Law, Move};
use crate::base::index::index_type;
use crate::base::limits::Watch;
use crate::grammar::{AUGMENTING_RULE, Item, ItemId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::tables::lr::StateId;

index_type!(PairId);
index_type!(AllowedId);

const ANY_TOKEN: AllowedId = AllowedId::new(0);

const SYMBOL_COST: usize = 10;
/// How far one parser may pop below the other.
const DEEPEST: usize = 40;
const REDUCTION_COST: usize = 1;
/// Empty rules can be reduced without end, so they must not be nearly free.
const EMPTY_COST: usize = 4;
/// For reading a symbol that neither kernel waits for.
const DETOUR_COST: usize = 14;
/// For going once more round a recursion, which seldom brings two parsers closer.
const RECURSION_COST: usize = 30;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Who {
    First,
    Second,
    Both,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Event {
    Reduce(Who, RuleId),
    Read(Symbol),
}

/// The first parser reduces for as long as it likes, then the second, and then both read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Turn {
    First,
    Second,
    Detour,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Pair {
    bottom: BottomId,
    stacks: [Stack; 2],
    /// The tokens that may come next, given the reductions since the last symbol.
    allowed: AllowedId,
    turn: Turn,
    /// How many tokens of the conflict's lookahead have been read.
    read: u8,
}

/// Whether both parsers may go into a nonterminal that both could read whole. That seldom helps and costs much, but they
/// may end it at different places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Detours {
    Apart,
    All,
}

pub(super) struct Quest<'a> {
    pub(super) detours: Detours,
    pub(super) states: &'a [StateId],
    /// A shift can only be the first, unless both are.
    pub(super) moves: [Move; 2],
    pub(super) lookahead: &'a [TerminalId],
    pub(super) law: Law,
    /// The most pairs to make.
    pub(super) budget: usize,
    /// The most states that a parser may pile above what it found on the stack.
    pub(super) tallest: usize,
}

/// What the parsers did, and the states that may lie under all that they popped.
pub(super) struct Found {
    pub(super) bottom: Vec<StateId>,
    pub(super) events: Vec<Event>,
}

pub(super) struct Searcher<'a> {
    arena: &'a Arena,
    watch: &'a Watch,
    stacks: Stacks<'a>,
    allowed: IndexSet<TerminalSet, FxBuildHasher>,
    /// With the pair that each came from, how, and at what cost so far.
    pairs: IndexMap<Pair, (Option<PairId>, Option<Event>, usize), FxBuildHasher>,
    queue: BinaryHeap<Reverse<(usize, PairId)>>,
}

impl<'a> Searcher<'a> {
    pub(super) fn new(arena: &'a Arena, watch: &'a Watch) -> Self {
        let (pairs, queue) = Default::default();
        let allowed = IndexSet::from_iter([arena.grammar().terminal_set(arena.grammar().terminals.keys())]);
        Self { arena, watch, stacks: Stacks::new(arena), allowed, pairs, queue }
    }

    /// How many pairs the last search made.
    pub(super) fn work(&self) -> usize {
        self.pairs.len()
    }

    pub(super) fn find(&mut self, quest: &Quest<'_>) -> Option<Found> {
        const MOST_REMEMBERED: usize = 500_000;
        if self.stacks.size() > MOST_REMEMBERED {
            *self = Self::new(self.arena, self.watch);
        }
        self.pairs.clear();
        self.queue.clear();
        self.begin(quest);
        while let Some(Reverse((_, id))) =
            self.queue.pop().filter(|_| self.pairs.len() < quest.budget && !self.watch.is_cancelled())
        {
            let (&pair, _) = self.pairs.get_index(id.index())?;
            if pair.stacks.iter().any(|stack| self.stacks.pile(stack.own).height > quest.tallest) {
                continue;
            }
            let accepts =
                |top: StateId| self.arena.table.states[top].kernel == [self.arena.grammar().item(AUGMENTING_RULE, 2)];
            let is_joined = pair.stacks[0] == pair.stacks[1]
                || pair.stacks.iter().all(|&stack| self.stacks.top(stack).is_some_and(accepts));
            if is_joined && usize::from(pair.read) == quest.lookahead.len() {
                let trail = std::iter::successors(Some(id), |id| self.pairs[id.index()].0);
                let mut events: Vec<Event> = trail.filter_map(|id| self.pairs[id.index()].1).collect();
                events.reverse();
                return Some(Found { bottom: self.stacks.states(pair.bottom).to_vec(), events });
            }
            self.expand(quest, id, pair);
        }
        None
    }

    /// Each parser takes its own action.
    fn begin(&mut self, quest: &Quest<'_>) {
        let (bottom, empty) = (self.stacks.bottom(quest.states.to_vec()), Stack { base: NO_BASE, own: None });
        let start = Pair { bottom, stacks: [empty; 2], allowed: self.wanted(quest, 0), turn: Turn::First, read: 0 };
        let root = PairId::new(self.pairs.insert_full(start, (None, None, 0)).0);
        match quest.moves {
            [Move::Shift, Move::Shift] => self.read(quest, root, start, Turn::Second),
            [Move::Reduce(rule), other] if other == quest.moves[0] => self.reduce(root, start, Who::Both, rule),
            [Move::Shift, Move::Reduce(rule)] => {
                self.reduce(root, Pair { turn: Turn::Second, ..start }, Who::Second, rule)
            }
            [Move::Reduce(_), Move::Shift] => {}
            [Move::Reduce(one), Move::Reduce(other)] => {
                self.reduce(root, start, Who::First, one);
                for Reverse((_, id)) in std::mem::take(&mut self.queue).into_sorted_vec() {
                    let half = self.pairs.get_index(id.index()).map_or(start, |(&pair, _)| pair);
                    self.reduce(id, half, Who::Second, other);
                }
            }
        }
    }

    fn wanted(&mut self, quest: &Quest<'_>, read: u8) -> AllowedId {
        let Some(&next) = quest.lookahead.get(usize::from(read)) else { return ANY_TOKEN };
        self.allowed.insert_full(self.arena.grammar().terminal_set([next])).0.into()
    }

    fn narrowed(&mut self, allowed: AllowedId, to: &TerminalSet) -> Option<AllowedId> {
        let old = &self.allowed[allowed.index()];
        let common = (!old.is_disjoint(to)).then(|| old.intersection(to))?;
        Some(if common == *old { allowed } else { self.allowed.insert_full(common).0.into() })
    }

    /// A parser that has done nothing yet is still in the conflict's state.
    fn top(&self, quest: &Quest<'_>, stack: Stack) -> StateId {
        self.stacks.top(stack).unwrap_or(quest.states[0])
    }

    fn offer(&mut self, from: PairId, event: Option<Event>, cost: usize, pair: Pair) {
        let cost = self.pairs[from.index()].2 + cost;
        let indexmap::map::Entry::Vacant(entry) = self.pairs.entry(pair) else { return };
        let id = PairId::new(entry.index());
        entry.insert((Some(from), event, cost));
        let [one, other] =
            pair.stacks.map(|stack| (self.stacks.pile(stack.own), self.stacks.symbols(stack.base).len()));
        let apart =
            one.0.debt.max(other.0.debt) * SYMBOL_COST + (one.1.abs_diff(other.1) + one.0.height + other.0.height) * 2;
        let left = if pair.stacks[0] == pair.stacks[1] { one.0.debt + one.0.height * 4 } else { apart + SYMBOL_COST };
        // Other things being equal, the context nearest the start makes the shortest sentence.
        self.queue.push(Reverse((cost + left + self.stacks.distance(pair.bottom).min(200) / 4, id)));
    }

    fn expand(&mut self, quest: &Quest<'_>, id: PairId, pair: Pair) {
        let (who, stack) = match pair.turn {
            Turn::Detour => return self.read(quest, id, pair, Turn::Detour),
            _ if pair.stacks[0] == pair.stacks[1] => (Who::Both, pair.stacks[0]),
            Turn::First => (Who::First, pair.stacks[0]),
            Turn::Second => (Who::Second, pair.stacks[1]),
        };
        let openings = self.arena.openings(self.top(quest, stack), quest.law);
        for (rule, on) in &openings.reductions {
            if let Some(allowed) = self.narrowed(pair.allowed, on) {
                self.reduce(id, Pair { allowed, ..pair }, who, *rule);
            }
        }
        match self.narrowed(pair.allowed, &openings.starters) {
            Some(allowed) if who == Who::First => self.offer(id, None, 0, Pair { allowed, turn: Turn::Second, ..pair }),
            Some(allowed) => self.read(quest, id, Pair { allowed, ..pair }, Turn::Second),
            None => {}
        }
    }

    fn reduce(&mut self, from: PairId, mut pair: Pair, who: Who, rule: RuleId) {
        let (grammar, side) = (self.arena.grammar(), usize::from(who == Who::Second));
        let (body, stack) = (grammar.body(rule), pair.stacks[side]);
        let own = self.stacks.under(stack.own, body.len());
        let from_base = body.len().saturating_sub(self.stacks.pile(stack.own).height);
        let known = self.stacks.symbols(stack.base).len();
        let unknown = from_base.saturating_sub(known);
        if unknown > 0 && who != Who::Both && self.stacks.symbols(pair.stacks[1 - side].base).len() > DEEPEST {
            return;
        }
        let base = if from_base == 0 {
            stack.base
        } else {
            self.stacks.base(self.stacks.symbols(stack.base)[..known.saturating_sub(from_base)].to_vec())
        };
        if unknown > 0 {
            pair.bottom = (0..unknown).fold(pair.bottom, |bottom, _| self.stacks.lower(bottom));
            pair.stacks[1 - side].base =
                self.stacks.base([&body[..unknown], self.stacks.symbols(pair.stacks[1 - side].base)].concat());
        }
        let rest = Stack { base, own };
        let targets = match self.stacks.top(rest) {
            Some(state) => self.arena.table.states[state]
                .goto(grammar.head(rule))
                .map(|target| (target, pair.bottom))
                .into_iter()
                .collect(),
            None => self.stacks.split(pair.bottom, base, grammar.head(rule)),
        };
        let is_recursion = unknown > 0 && from.index() > 0 && body.last() == Some(&grammar.head(rule).into());
        let cost = if body.is_empty() { EMPTY_COST } else { REDUCTION_COST }
            + unknown * SYMBOL_COST
            + if is_recursion { RECURSION_COST } else { 0 };
        for &(target, bottom) in targets.iter() {
            pair.stacks[side] = self.stacks.push(rest, target);
            if who == Who::Both {
                pair.stacks[1] = pair.stacks[0];
            }
            self.offer(from, Some(Event::Reduce(who, rule)), cost, Pair { bottom, ..pair });
        }
    }

    /// Both read the lookahead, or a symbol that one of them waits for; or, on a detour, any other that both can.
    fn read(&mut self, quest: &Quest<'_>, from: PairId, pair: Pair, turn: Turn) {
        let (arena, tops) = (self.arena, pair.stacks.map(|stack| self.top(quest, stack)));
        let [one, other] = tops.map(|top| &arena.openings(top, quest.law).awaited);
        let next = quest.lookahead.get(usize::from(pair.read));
        let symbols: Vec<Symbol> = match next {
            Some(&terminal) => vec![terminal.into()],
            None if turn == Turn::Detour => {
                arena.table.states[tops[0]].transitions().map(|transition| transition.0).collect()
            }
            None => {
                self.offer(from, None, DETOUR_COST, Pair { turn: Turn::Detour, ..pair });
                one.iter().chain(other).copied().collect()
            }
        };
        let read = pair.read + u8::from(next.is_some());
        let allowed = self.wanted(quest, read);
        for symbol in symbols {
            let may_come = match symbol {
                Symbol::Terminal(terminal) => self.allowed[pair.allowed.index()].contains(terminal),
                Symbol::Nonterminal(head) => {
                    !self.allowed[pair.allowed.index()].is_disjoint(arena.analysis().first(head))
                        && arena.analysis().shortest.rule(head).is_some()
                }
            };
            let [Some(first), Some(second)] =
                tops.map(|top| arena.table.states[top].successor(symbol).filter(|_| may_come))
            else {
                continue;
            };
            let is_shared = turn == Turn::Detour && first == second && arena.table.states[first].kernel.len() == 1;
            if is_shared && quest.detours == Detours::Apart {
                continue;
            }
            let stacks = [self.stacks.push(pair.stacks[0], first), self.stacks.push(pair.stacks[1], second)];
            let recurs = |&item: &ItemId| {
                let (grammar, Item { rule, dot, .. }) = (arena.grammar(), arena.grammar().items[item]);
                dot == 2 && grammar.body(rule)[0] == grammar.head(rule).into()
            };
            let is_idle = first == second
                && next.is_none()
                && (turn == Turn::Detour || arena.table.states[first].kernel.iter().all(recurs));
            let cost = SYMBOL_COST + if is_idle { RECURSION_COST } else { 0 };
            self.offer(
                from,
                Some(Event::Read(symbol)),
                cost,
                Pair { stacks, allowed, turn: Turn::First, read, ..pair },
            );
        }
    }
}
