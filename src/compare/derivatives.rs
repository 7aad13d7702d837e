//! What is left of a language after a terminal, as a set of sentential forms. These sets are the states of a
//! deterministic automaton, which is finite unless a nonterminal can derive itself with symbols on both sides.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::pair::Pair;
use super::{Budget, Comparison, Proof};
use crate::grammar::{Symbol, TerminalId};

pub(super) type Forms = BTreeSet<Vec<Symbol>>;
/// A language on each side.
pub(super) type State = [Forms; 2];

impl Pair {
    pub(super) fn initial(&self) -> State {
        self.starts.map(|start| Forms::from([vec![start.into()]]))
    }

    pub(super) fn shortest(&self, forms: &Forms) -> Option<usize> {
        forms.iter().filter_map(|form| self.analysis.shortest.length_of(form)).min()
    }

    pub(super) fn successors(&self, state: &State, budget: &mut Budget) -> Option<BTreeMap<TerminalId, State>> {
        let mut after: BTreeMap<TerminalId, State> = BTreeMap::new();
        for (side, forms) in state.iter().enumerate() {
            let (mut pending, mut seen) = (Vec::from_iter(forms.iter().cloned()), FxHashSet::default());
            while let Some(form) = pending.pop() {
                match form.split_first() {
                    Some((&Symbol::Terminal(terminal), rest)) => {
                        budget.spend(4 + form.len())?;
                        after.entry(terminal).or_default()[side].insert(rest.to_vec());
                    }
                    Some((&Symbol::Nonterminal(head), rest)) if seen.insert(form.clone()) => {
                        for body in self.bodies(head) {
                            budget.spend(1 + (body.len() + rest.len()) / 4)?;
                            pending.push([body, rest].concat());
                        }
                    }
                    _ => {}
                }
            }
        }
        Some(after)
    }
}

/// Runs both automata side by side, breadth first, so that the first difference is a shortest one.
pub(super) fn explore(pair: &Pair, found: &mut Comparison, budget: &mut Budget) -> Option<()> {
    let mut reached: IndexMap<State, Vec<TerminalId>, FxBuildHasher> = IndexMap::default();
    reached.insert(pair.initial(), Vec::new());
    let mut place = 0;
    while let Some((state, prefix)) = reached.get_index(place) {
        place += 1;
        found.checked_below(prefix.len());
        let accepts = state.each_ref().map(|forms| pair.shortest(forms) == Some(0));
        if accepts[0] != accepts[1] {
            found.found_shortest(usize::from(accepts[1]), prefix.clone());
        }
        if (0..2).any(|side| found.is_open(side) && !state[side].is_empty()) {
            let prefix = prefix.clone();
            for (terminal, next) in pair.successors(state, budget)? {
                budget.spend(1 + prefix.len() / 4)?;
                reached.entry(next).or_insert_with(|| [&prefix[..], &[terminal]].concat());
            }
        }
    }
    (0..2).for_each(|side| found.proved_within(side, Proof::Automata));
    Some(())
}
