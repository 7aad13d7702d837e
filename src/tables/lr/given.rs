//! A table made from someone's own rows. It may be wrong in any way, so what no parser could carry out is left out:
//! a move to no row, a reduction that could pop more than the stack holds, and reading on past the end.

use std::collections::{BTreeMap, VecDeque};

use super::{LrAction, LrTable, Reduction, START_STATE, State, StateId, States};
use crate::base::index::{TiVec, filled};
use crate::grammar::{AUGMENTING_RULE, END, GOAL, RuleId, Symbol, TerminalId};
use crate::tables::LookaheadSet;

#[derive(Default)]
pub(crate) struct GivenRow {
    /// The true state whose items it is shown with.
    pub(crate) like: Option<StateId>,
    pub(crate) moves: BTreeMap<Symbol, StateId>,
    /// A rule of the entry nonterminal accepts.
    pub(crate) completions: BTreeMap<RuleId, Vec<TerminalId>>,
}

impl LrTable {
    /// A table of the same kind and grammar with these rows, the first being the start.
    pub(crate) fn with_rows(&self, rows: &TiVec<StateId, GivenRow>) -> Self {
        let grammar = self.grammar();
        let only_accepts =
            |row: &GivenRow| row.moves.is_empty() && row.completions.keys().all(|&rule| rule == AUGMENTING_RULE);
        let mut states: States = filled(rows.len().max(1), State::default());
        for (state, row) in states.iter_mut().zip(rows) {
            if let Some(like) = row.like {
                state.kernel.clone_from(&self.states[like].kernel);
                state.kernel_lookaheads.clone_from(&self.states[like].kernel_lookaheads);
            }
            for (&symbol, &target) in row.moves.iter().filter(|(_, target)| target.index() < rows.len()) {
                match symbol {
                    Symbol::Terminal(END) if !only_accepts(&rows[target]) => {}
                    Symbol::Nonterminal(GOAL) => {}
                    Symbol::Terminal(terminal) => state.shifts.push((terminal, target)),
                    Symbol::Nonterminal(head) => state.gotos.push((head, target)),
                }
            }
        }
        let (mut is_seen, mut queue) = (filled::<StateId, _>(states.len(), false), VecDeque::from([(START_STATE, 0)]));
        while let Some((id, depth)) = queue.pop_front() {
            let Some(row) = rows.get(id).filter(|_| !std::mem::replace(&mut is_seen[id], true)) else { continue };
            queue.extend(states[id].transitions().map(|(_, target)| (target, depth + 1)));
            let popped = |rule| match self.completion(rule) {
                LrAction::Accept(AUGMENTING_RULE) => 1,
                _ => grammar.body(rule).len(),
            };
            let possible = row.completions.iter().filter(|&(&rule, _)| popped(rule) <= depth);
            states[id].reductions = possible
                .map(|(&rule, on)| Reduction {
                    rule,
                    on: LookaheadSet::Tokens(grammar.terminal_set(on.iter().copied())),
                })
                .collect();
        }
        Self::of(&self.analysis, self.kind, (states, self.pool.clone()))
    }
}
