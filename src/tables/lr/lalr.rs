//! LALR(1) lookaheads from the LR(0) automaton (DeRemer and Pennello, 1982).
//!
//! What may follow a goto `(p, A)` is what can be read after it, and what follows each goto that it is included in:
//! `(p, A)` includes `(q, B)` if `B → β A γ`, γ can vanish and β leads from q to p. A reduction by `A → ω` looks back
//! along ω to its gotos, and takes what follows them.

use super::automaton::moves_on;
use super::{Pool, START_STATE, SetId, StateId, States};
use crate::analysis::Analysis;
use crate::base::graph::{Edges, close_sets};
use crate::base::index::{TiVec, filled};
use crate::grammar::{END, NonterminalId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::tables::LookaheadSet;

/// Gives every reduction its lookaheads, and returns what follows each goto.
pub(super) fn add_lookaheads(analysis: &Analysis, states: &mut States) -> Pool {
    let grammar = &analysis.grammar;
    let reads = read_sets(analysis, states);
    let mut follows: TiVec<SetId, TerminalSet> = TiVec::new();
    for state in states.iter_mut() {
        state.goto_lookaheads =
            state.gotos.iter().map(|&(_, target)| follows.push_and_get_key(reads[target].clone())).collect();
    }
    // Nothing has a goto on the entry nonterminal, so one is imagined, with the end after it.
    let entry_goto = follows.push_and_get_key(grammar.terminal_set([END]));

    let mut first_reduction: TiVec<StateId, usize> = TiVec::new();
    let mut reduction_count = 0;
    for state in states.iter() {
        first_reduction.push(reduction_count);
        reduction_count += state.reductions.len();
    }
    let mut includes: Edges<SetId> = filled(follows.len(), Vec::new());
    let mut lookbacks: Vec<(u32, SetId)> = Vec::new();
    // Most rules of a real grammar are one keyword long, so the first move is looked up directly.
    let mut shift_targets: TiVec<TerminalId, StateId> = filled(grammar.terminals.len(), START_STATE);
    let shapes: TiVec<RuleId, (usize, usize)> = grammar.rules.keys().map(|rule| shape(analysis, rule)).collect();
    for (source, state) in states.iter_enumerated() {
        state.shifts.iter().for_each(|&(terminal, target)| shift_targets[terminal] = target);
        let gotos = state.gotos.iter().map(|goto| goto.0).zip(state.goto_lookaheads.iter().copied());
        let entry: Option<(NonterminalId, SetId)> = (source == START_STATE).then_some((grammar.entry(), entry_goto));
        for (head, goto) in gotos.chain(entry) {
            for &rule in grammar.rules_of(head) {
                let (length, vanishing_from) = shapes[rule];
                let mut here = source;
                for (dot, &symbol) in grammar.body(rule)[..length].iter().enumerate() {
                    let state = &states[here];
                    here = match symbol {
                        Symbol::Terminal(terminal) if dot == 0 => shift_targets[terminal],
                        Symbol::Terminal(terminal) => state.shift(terminal).unwrap_or(here),
                        Symbol::Nonterminal(inner) => state.goto_place(inner).map_or(here, |place| {
                            if dot + 1 >= vanishing_from {
                                includes[state.goto_lookaheads[place]].push(goto);
                            }
                            state.gotos[place].1
                        }),
                    };
                }
                if let Ok(place) = states[here].reductions.binary_search_by_key(&rule, |reduction| reduction.rule) {
                    lookbacks.push(((first_reduction[here] + place) as u32, goto));
                }
            }
        }
    }
    close_sets(&includes, &mut follows);

    let mut lookaheads = vec![grammar.terminal_set([]); reduction_count];
    for (reduction, goto) in lookbacks {
        lookaheads[reduction as usize].union_with(&follows[goto]);
    }
    for (reduction, set) in states.iter_mut().flat_map(|state| &mut state.reductions).zip(lookaheads) {
        reduction.on = LookaheadSet::Tokens(set);
    }
    follows.into_iter().map(LookaheadSet::Tokens).collect()
}

/// How many transitions lead through the rule's body, and from where on the body can vanish.
fn shape(analysis: &Analysis, rule: RuleId) -> (usize, usize) {
    let grammar = &analysis.grammar;
    let length = (0..).take_while(|&dot| moves_on(grammar, grammar.item(rule, dot)).is_some()).count();
    let last_solid = grammar.body(rule)[..length].iter().rposition(|&symbol| !analysis.is_nullable(symbol));
    (length, last_solid.map_or(0, |place| place + 1))
}

/// What can be shifted next from each state, after any gotos on nullable nonterminals. It depends on a goto's target
/// alone, so it is computed for states, of which there are fewer.
fn read_sets(analysis: &Analysis, states: &States) -> TiVec<StateId, TerminalSet> {
    let shifted = |state: &super::State| analysis.grammar.terminal_set(state.shifts.iter().map(|shift| shift.0));
    let mut sets: TiVec<StateId, TerminalSet> = states.iter().map(shifted).collect();
    let over_nullable = |state: &super::State| {
        state.gotos.iter().filter(|goto| analysis.nullable.contains(goto.0)).map(|goto| goto.1).collect()
    };
    close_sets(&states.iter().map(over_nullable).collect(), &mut sets);
    sets
}
