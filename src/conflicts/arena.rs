//! The automaton in which conflicts are studied: no precedence has pruned it, and it shifts `$` to accept.
//!
//! An LL conflict is studied in it too. If every rule begins with an empty marker of its own, then choosing a rule is
//! reducing its marker, and the LL conflict is a reduce/reduce conflict with the same contexts and lookaheads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::{Arc, OnceLock};

use super::{Conflict, Site};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{Augment, Grammar, GrammarBuilder, Rule, RuleId, Symbol, TerminalSet, Winner};
use crate::parsers::{Action, Engine};
use crate::tables::LookaheadSet;
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Shift,
    Reduce(RuleId),
}

/// Whether a search keeps to what the precedence declarations allow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Law {
    Obeyed,
    Ignored,
}

/// What a state can do, by the next token.
pub(super) struct Openings {
    pub(super) reductions: Vec<(RuleId, TerminalSet)>,
    /// What the symbols that it has transitions on can start with.
    pub(super) starters: TerminalSet,
    /// The symbols after the dot in its kernel.
    pub(super) awaited: Vec<Symbol>,
}

/// For each state, the length of the shortest input that reaches it, and the last transition on the way.
pub(super) type Approaches = TiVec<StateId, Option<(usize, Option<(StateId, Symbol)>)>>;

pub(super) struct Arena {
    pub(super) table: LrTable,
    pub(super) approaches: Approaches,
    /// The rules from here on are markers.
    pub(super) first_marker: RuleId,
    pub(super) has_precedence: bool,
    openings: TiVec<StateId, [OnceLock<Openings>; 2]>,
}

/// A symbol that derives no sentence is taken only if there is no other way.
const FAR: usize = 1 << 40;

pub(super) fn approaches(table: &LrTable) -> Approaches {
    let mut found: Approaches = filled(table.states.len(), None);
    let mut queue = BinaryHeap::from([Reverse((0, START_STATE))]);
    found[START_STATE] = Some((0, None));
    while let Some(Reverse((distance, id))) = queue.pop() {
        for (symbol, target) in table.states[id]
            .transitions()
            .filter(|_| found[id].is_some_and(|best| best.0 == distance))
            .collect::<Vec<_>>()
        {
            // A token counts for more than a symbol, and a nonterminal for less than a terminal, which reads better.
            let tokens = table.analysis.shortest.length(symbol).map_or(FAR, |length| length.min(FAR));
            let further = distance + tokens * 4 + 2 + usize::from(symbol.terminal().is_some());
            if found[target].is_none_or(|best| further < best.0) {
                found[target] = Some((further, Some((id, symbol))));
                queue.push(Reverse((further, target)));
            }
        }
    }
    found
}

pub(super) fn prefix(approaches: &Approaches, state: StateId) -> Vec<Symbol> {
    let back = |state: StateId| approaches[state].and_then(|best| best.1);
    let mut symbols: Vec<Symbol> = std::iter::successors(back(state), |step| back(step.0)).map(|step| step.1).collect();
    symbols.reverse();
    symbols
}

/// Symbols and rules keep their numbers, and the marker of each rule comes after them all.
fn with_markers(grammar: &Grammar) -> Grammar {
    let mut builder = GrammarBuilder::new();
    builder.terminals.clone_from(&grammar.terminals);
    builder.terminals.iter_mut().for_each(|terminal| terminal.precedence = None);
    grammar.written_nonterminals().for_each(|head| _ = builder.nonterminal(&head.to_string()));
    let markers: Vec<_> = grammar.written_rules().map(|(id, _)| builder.nonterminal(&format!("marker {id}"))).collect();
    for ((id, rule), &marker) in grammar.written_rules().zip(&markers) {
        // A rule that was dropped gets a head that nothing uses.
        let head = if grammar.is_dropped(id) { builder.nonterminal("dropped") } else { rule.head };
        builder.rule(Rule {
            head,
            body: std::iter::once(marker.into()).chain(rule.body.iter().copied()).collect(),
            prec: None,
            place: None,
        });
    }
    markers.into_iter().for_each(|head| builder.rule(Rule { head, body: Vec::new(), prec: None, place: None }));
    builder.finish(grammar.start)
}

impl Arena {
    pub(super) fn new(engine: &Engine, limits: &Limits) -> Result<Self, LimitReached> {
        let grammar = &engine.method().analysis().grammar;
        let (own, kind) = match engine.lr_table().map(|table| table.kind) {
            None => (with_markers(grammar), LrKind::Lalr),
            Some(kind @ LrKind::Canonical(_)) => (grammar.clone(), kind),
            Some(_) => (grammar.clone(), LrKind::Lalr),
        };
        let has_precedence = !own.precedence_levels().is_empty();
        let table = LrTable::ignoring_precedence(&Analysis::new(own.augmented(Augment::Yacc)), kind, limits)?;
        let openings = table.states.iter().map(|_| Default::default()).collect();
        Ok(Self {
            approaches: approaches(&table),
            first_marker: grammar.rules.next_key(),
            has_precedence,
            openings,
            table,
        })
    }

    pub(super) fn analysis(&self) -> &Arc<Analysis> {
        &self.table.analysis
    }

    pub(super) fn grammar(&self) -> &Grammar {
        self.table.grammar()
    }

    pub(super) fn follow(&self, from: StateId, symbols: &[Symbol]) -> Option<StateId> {
        symbols.iter().try_fold(from, |state, &symbol| self.table.states[state].successor(symbol))
    }

    pub(super) fn translate(&self, action: Action) -> Move {
        match action {
            Action::Expand(rule) => Move::Reduce(self.first_marker + (rule.index() - 1)),
            Action::Reduce(rule) | Action::Accept(Some(rule)) => Move::Reduce(rule),
            _ => Move::Shift,
        }
    }

    /// The states that have the conflict: under LL, all that predict its nonterminal.
    pub(super) fn states(&self, conflict: &Conflict, prefix: &[Symbol]) -> Vec<StateId> {
        match (conflict.site, self.translate(conflict.actions[0])) {
            (Site::Row(_), Move::Reduce(marker)) => {
                let entered = |id: &StateId| self.table.states[*id].goto(self.grammar().head(marker)).is_some();
                self.table.states.keys().filter(entered).collect()
            }
            _ => self.follow(START_STATE, prefix).into_iter().collect(),
        }
    }

    pub(super) fn openings(&self, id: StateId, law: Law) -> &Openings {
        self.openings[id][usize::from(law == Law::Obeyed && self.has_precedence)].get_or_init(|| {
            let (grammar, state) = (self.grammar(), &self.table.states[id]);
            let mut starters = grammar.terminal_set(state.shifts.iter().map(|shift| shift.0));
            state.gotos.iter().for_each(|goto| starters.union_with(self.analysis().first(goto.0)));
            let mut reductions = Vec::new();
            for reduction in state
                .reductions
                .iter()
                .filter(|reduction| reduction.rule.index() > 0 && self.analysis().is_productive(reduction.rule))
            {
                let mut on = match &reduction.on {
                    LookaheadSet::Tokens(set) => set.clone(),
                    LookaheadSet::Strings(strings) => grammar.terminal_set(strings.iter().map(|string| string[0])),
                };
                let handle = grammar.rule_precedence(reduction.rule).filter(|_| law == Law::Obeyed);
                for &(terminal, _) in &state.shifts {
                    let winner = handle
                        .zip(grammar.terminals[terminal].precedence)
                        .and_then(|(handle, next)| handle.against(next));
                    match winner.filter(|_| on.contains(terminal)) {
                        None => {}
                        Some(Winner::Shift) => on.remove(terminal),
                        Some(Winner::Reduce) => starters.remove(terminal),
                        Some(Winner::Neither) => {
                            [&mut on, &mut starters].into_iter().for_each(|set| set.remove(terminal))
                        }
                    }
                }
                reductions.push((reduction.rule, on));
            }
            // A symbol that can vanish lets the one after it come next too.
            let awaited = state.kernel.iter().flat_map(|&item| self.analysis().leading(grammar.rest(item))).copied();
            let mut awaited: Vec<Symbol> = awaited.collect();
            awaited.sort_unstable();
            awaited.dedup();
            Openings { reductions, starters, awaited }
        })
    }
}
