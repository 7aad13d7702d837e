//! FIRST_k and FOLLOW_k: the first k tokens of what a nonterminal derives, and of what comes after it.
//!
//! The sets can grow as the k-th power of the number of terminals, so every string that is made is paid for.

use std::cell::Cell;
use std::collections::{BTreeSet, VecDeque};

use indexmap::IndexSet;
use smallvec::{SmallVec, smallvec};

use super::Analysis;
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{END, Grammar, ItemId, NonterminalId, RuleId, Symbol, TerminalId};

/// At most k terminals. In a table it is shorter only if it ends with `$`.
pub(crate) type Lookahead = SmallVec<[TerminalId; 4]>;
pub(crate) type Strings = BTreeSet<Lookahead>;
pub(crate) type StringSets = TiVec<NonterminalId, Strings>;

/// Counts work on strings against the limit on a table's size.
pub(crate) struct Meter<'a> {
    limits: &'a Limits,
    entries: Cell<usize>,
}

impl<'a> Meter<'a> {
    /// A string in a set takes the room of this many entries of an LR(1) table.
    const WEIGHT: usize = 5;

    pub(crate) fn new(limits: &'a Limits) -> Self {
        Self { limits, entries: Cell::new(0) }
    }

    pub(crate) fn spend(&self, strings: usize) -> Result<(), LimitReached> {
        self.entries.set(self.entries.get().saturating_add(strings.saturating_mul(Self::WEIGHT)));
        self.limits.check_states(self.limits.watch.progress().min(self.limits.max_states), self.entries.get())
    }
}

/// What can be seen k tokens ahead.
pub(crate) struct Horizon<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) k: usize,
    pub(crate) first: StringSets,
    meter: Meter<'a>,
}

/// For each nonterminal, the items that have it after the dot.
pub(crate) fn uses(grammar: &Grammar) -> TiVec<NonterminalId, Vec<ItemId>> {
    let mut uses: TiVec<NonterminalId, Vec<ItemId>> = filled(grammar.nonterminals.len(), Vec::new());
    for (id, item) in grammar.items.iter_enumerated().filter(|(_, item)| !grammar.is_dropped(item.rule)) {
        if let Some(Symbol::Nonterminal(inner)) = item.next {
            uses[inner].push(id);
        }
    }
    uses
}

/// Visits every rule, and again whenever `improves` has said yes of a nonterminal in its body.
pub(super) fn until_stable(
    grammar: &Grammar,
    mut improves: impl FnMut(RuleId) -> Result<bool, LimitReached>,
) -> Result<(), LimitReached> {
    let uses = uses(grammar);
    // Grammars are mostly written from the top down, and facts flow upwards.
    let mut pending: VecDeque<RuleId> = grammar.rules.keys().rev().filter(|&rule| !grammar.is_dropped(rule)).collect();
    let mut is_pending: TiVec<RuleId, bool> = filled(grammar.rules.len(), true);
    while let Some(rule) = pending.pop_front() {
        is_pending[rule] = false;
        if improves(rule)? {
            let users = uses[grammar.head(rule)].iter().map(|&item| grammar.items[item].rule);
            pending.extend(users.filter(|&user| !std::mem::replace(&mut is_pending[user], true)));
        }
    }
    Ok(())
}

/// Whether the set grew.
pub(crate) fn absorb(set: &mut Strings, more: Strings) -> bool {
    let before = set.len();
    set.extend(more);
    set.len() > before
}

impl<'a> Horizon<'a> {
    pub(crate) fn new(analysis: &'a Analysis, k: usize, limits: &'a Limits) -> Result<Self, LimitReached> {
        let grammar = &analysis.grammar;
        let first = filled(grammar.nonterminals.len(), Strings::new());
        let mut horizon = Self { analysis, k, first, meter: Meter::new(limits) };
        until_stable(grammar, |rule| {
            let found = horizon.first_of(grammar.body(rule), &Strings::from([Lookahead::new()]))?;
            Ok(absorb(&mut horizon.first[grammar.head(rule)], found))
        })?;
        Ok(horizon)
    }

    /// The set that follows a whole sentence.
    pub(crate) fn end() -> Strings {
        Strings::from([smallvec![END]])
    }

    /// Long strings cost more.
    pub(crate) fn spend(&self, strings: usize) -> Result<(), LimitReached> {
        self.meter.spend(strings.saturating_mul(self.k.div_ceil(4)))
    }

    /// FIRST_k of the symbols with any string of `context` after them.
    pub(crate) fn first_of(&self, symbols: &[Symbol], context: &Strings) -> Result<Strings, LimitReached> {
        self.spend(1 + symbols.len() / 16)?;
        let mut whole = Strings::new();
        if context.is_empty() || self.analysis.shortest.length_of(symbols).is_none() {
            return Ok(whole);
        }
        let mut open = Strings::from([Lookahead::new()]);
        for &symbol in symbols {
            open = match symbol {
                _ if open.is_empty() => break,
                Symbol::Terminal(terminal) => self.lengthen(&open, &[smallvec![terminal]].into(), &mut whole)?,
                Symbol::Nonterminal(inner) => self.lengthen(&open, &self.first[inner], &mut whole)?,
            };
        }
        let short = self.lengthen(&open, context, &mut whole)?;
        whole.extend(short);
        Ok(whole)
    }

    /// Puts each tail after each open string. Those that can grow no more go to `whole`, and the rest are returned.
    fn lengthen(&self, open: &Strings, tails: &Strings, whole: &mut Strings) -> Result<Strings, LimitReached> {
        let mut short = Strings::new();
        for length in open.iter().map(|string| string.len()).collect::<BTreeSet<_>>() {
            let mut cut: Vec<&[TerminalId]> =
                tails.iter().map(|tail| &tail[..tail.len().min(self.k - length)]).collect();
            cut.dedup();
            self.spend(tails.len() / 8)?;
            for head in open.iter().filter(|string| string.len() == length) {
                self.spend(cut.len())?;
                for &tail in &cut {
                    let string: Lookahead = head.iter().chain(tail).copied().collect();
                    let is_whole = string.len() == self.k || string.last() == Some(&END);
                    if is_whole { &mut *whole } else { &mut short }.insert(string);
                }
            }
        }
        Ok(short)
    }

    pub(crate) fn follow(&self) -> Result<StringSets, LimitReached> {
        let grammar = &self.analysis.grammar;
        let mut follow: StringSets = filled(grammar.nonterminals.len(), Strings::new());
        follow[grammar.start] = Self::end();
        let mut pending = IndexSet::from([grammar.start]);
        while !pending.is_empty() {
            for head in std::mem::take(&mut pending) {
                for &rule in grammar.rules_of(head) {
                    for (dot, symbol) in grammar.body(rule).iter().enumerate() {
                        let Some(inner) = symbol.nonterminal() else { continue };
                        let found = self.first_of(&grammar.body(rule)[dot + 1..], &follow[head])?;
                        pending.extend(absorb(&mut follow[inner], found).then_some(inner));
                    }
                }
            }
        }
        Ok(follow)
    }
}

/// FIRST_k and FOLLOW_k of every nonterminal.
pub(crate) struct DeepSets {
    pub(crate) k: usize,
    pub(crate) first: StringSets,
    pub(crate) follow: StringSets,
}

impl DeepSets {
    pub(crate) fn new(analysis: &Analysis, k: usize, limits: &Limits) -> Result<Self, LimitReached> {
        let horizon = Horizon::new(analysis, k, limits)?;
        Ok(Self { k, follow: horizon.follow()?, first: horizon.first })
    }
}
