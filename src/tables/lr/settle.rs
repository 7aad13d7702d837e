//! Precedence settles shift/reduce conflicts, rule by rule, in the order that Bison takes.

use std::mem::{replace, take};

use super::{LrTable, START_STATE, State, StateId, States};
use crate::base::index::{TiVec, filled};
use crate::grammar::{Dialect, Grammar, RuleId, TerminalId, Winner};
use crate::tables::{Lookahead, LookaheadSet};

/// A choice between shifting `terminal` and reducing by `rule` that a declaration made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settled {
    pub(crate) terminal: TerminalId,
    pub(crate) rule: RuleId,
    pub(crate) winner: Winner,
}

pub(super) fn apply_precedence(table: &mut LrTable) {
    let grammar = &table.analysis.grammar;
    for state in &mut table.states {
        let shift_lookaheads = state.shift_lookaheads.map(|set| &table.pool[set]);
        settle(grammar, state, shift_lookaheads);
    }
    if grammar.directives.dialect == Dialect::Bison && !grammar.directives.keep_unreachable_states {
        drop_unreachable(&mut table.states);
    }
}

fn settle(grammar: &Grammar, state: &mut State, shift_lookaheads: Option<&LookaheadSet>) {
    for place in 0..state.reductions.len() {
        let rule = state.reductions[place].rule;
        let Some(handle) = grammar.rule_precedence(rule) else { continue };
        for &(terminal, _) in &state.shifts {
            let Some(winner) = grammar.terminals[terminal].precedence.and_then(|next| handle.against(next)) else {
                continue;
            };
            if state.blocks(terminal) {
                continue;
            }
            let settled = Settled { terminal, rule, winner };
            let clashes = match &mut state.reductions[place].on {
                LookaheadSet::Tokens(set) => {
                    let clashes = set.contains(terminal);
                    if winner != Winner::Reduce {
                        set.remove(terminal);
                    }
                    clashes
                }
                LookaheadSet::Strings(set) => {
                    let is_open = |string: &Lookahead| {
                        let mut earlier = state.settled_cells.get(string).into_iter().flatten();
                        shift_lookaheads.is_some_and(|shifts| shifts.contains(string))
                            && earlier.all(|old| old.winner == Winner::Shift)
                    };
                    let alike =
                        set.range(Lookahead::from_slice(&[terminal])..).take_while(|string| string[0] == terminal);
                    let cells: Vec<Lookahead> = alike.filter(|string| is_open(string)).cloned().collect();
                    for cell in &cells {
                        if winner != Winner::Reduce {
                            set.remove(cell);
                        }
                        state.settled_cells.entry(cell.clone()).or_default().push(settled);
                    }
                    !cells.is_empty()
                }
            };
            state.settled.extend(clashes.then_some(settled));
        }
    }
}

/// Bison drops the states that only a lost shift led to, and numbers the rest in their old order.
fn drop_unreachable(states: &mut States) {
    let mut reached: TiVec<StateId, bool> = filled(states.len(), false);
    reached[START_STATE] = true;
    let (mut pending, mut count) = (vec![START_STATE], 0);
    while let Some(id) = pending.pop() {
        count += 1;
        let state = &states[id];
        for &(terminal, target) in &state.shifts {
            if !reached[target] && !state.blocks(terminal) {
                reached[target] = true;
                pending.push(target);
            }
        }
        pending.extend(state.gotos.iter().map(|goto| goto.1).filter(|&target| !replace(&mut reached[target], true)));
    }
    if count == states.len() {
        return;
    }
    let mut numbers = (0..).map(StateId::new);
    let renumbered: TiVec<StateId, Option<StateId>> =
        states.keys().map(|id| reached[id].then(|| numbers.next()).flatten()).collect();
    let kept = take(states).into_iter_enumerated().filter(|&(id, _)| reached[id]);
    for (_, mut state) in kept {
        let follow = |target: &mut StateId| renumbered[*target].map(|new| *target = new).is_some();
        state.shifts.retain_mut(|(_, target)| follow(target));
        state.gotos.retain_mut(|(_, target)| follow(target));
        states.push(state);
    }
}
