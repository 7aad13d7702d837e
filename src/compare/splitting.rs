//! Proves two languages equal by derivatives, splitting long forms so that only finitely many equations arise.
//!
//! Every equation that is kept agrees on the empty string, and each of its derivatives follows from kept equations by
//! union and concatenation. So if all hold up to one length, all hold up to the next. A split is only a guess: a wrong
//! one loses the proof, and never makes a false one.

use std::collections::{BTreeMap, VecDeque};

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Budget;
use super::derivatives::{Forms, State};
use super::pair::Pair;
use crate::grammar::Symbol;

/// How many derivatives of a guess are looked at before it is taken.
const GLANCES: usize = 24;
const MOST_NODES: usize = 1000;

type Cut = fn(&[Symbol]) -> Option<(&Symbol, &[Symbol])>;

struct Prover<'a> {
    pair: &'a Pair,
    budget: &'a mut Budget,
    glanced: FxHashMap<State, bool>,
}

fn single(form: &[Symbol]) -> Forms {
    Forms::from([form.to_vec()])
}

pub(super) fn proves(pair: &Pair, budget: &mut Budget) -> Option<bool> {
    let mut prover = Prover { pair, budget, glanced: FxHashMap::default() };
    let (mut pending, mut kept) = (VecDeque::from([pair.initial()]), FxHashSet::default());
    while let Some(state) = pending.pop_front() {
        prover.budget.spend(state.iter().flatten().map(|form| 1 + form.len()).sum())?;
        if state[0] == state[1] || kept.contains(&state) {
            continue;
        }
        if pair.shortest(&state[0]) != pair.shortest(&state[1]) {
            return Some(false);
        }
        if let Some(parts) = prover.split(&state) {
            pending.extend(parts);
        } else {
            pending.extend(pair.successors(&state, prover.budget)?.into_values());
            kept.insert(state);
        }
    }
    Some(true)
}

impl Prover<'_> {
    /// Equations from which this one follows.
    fn split(&mut self, state: &State) -> Option<Vec<State>> {
        if state.iter().any(|forms| forms.iter().all(|form| form.len() < 2)) {
            return None;
        }
        self.by_ends(state, <[Symbol]>::split_last)
            .or_else(|| self.by_ends(state, <[Symbol]>::split_first))
            .or_else(|| self.by_shortest(state, 0))
            .or_else(|| self.by_shortest(state, 1))
    }

    /// Groups the forms by the symbol at one end, and pairs the groups off.
    fn by_ends(&mut self, state: &State, cut: Cut) -> Option<Vec<State>> {
        let [ours, mut theirs] = state.each_ref().map(|forms| {
            let mut groups: BTreeMap<Symbol, Forms> = BTreeMap::new();
            for (&end, rest) in forms.iter().filter_map(|form| cut(form)) {
                groups.entry(end).or_default().insert(rest.to_vec());
            }
            Vec::from_iter(groups.into_iter().map(|(end, rests)| (single(&[end]), rests)))
        });
        if ours.len() != theirs.len() || state[0].contains(&Vec::new()) != state[1].contains(&Vec::new()) {
            return None;
        }
        let mut parts = Vec::new();
        for (end, rests) in ours {
            let both = |other: &(Forms, Forms)| [[end.clone(), other.0.clone()], [rests.clone(), other.1.clone()]];
            let place = theirs.iter().position(|other| both(other).iter().all(|part| self.seems_true(part)))?;
            parts.extend(both(&theirs.swap_remove(place)));
        }
        Some(parts)
    }

    /// `A α = B β` follows from `A U = B` and `α = U β`. The guess for `U` is what is left of `B` after the shortest
    /// sentence of `A` (Korenjak and Hopcroft, 1966).
    fn by_shortest(&mut self, state: &State, side: usize) -> Option<Vec<State>> {
        let [ours, theirs] = [side, 1 - side].map(|side| state[side].first().filter(|_| state[side].len() == 1));
        let ((&short, alpha), (&long, beta)) = (ours?.split_first()?, theirs?.split_first()?);
        let analysis = &self.pair.analysis;
        let sentence = match short {
            Symbol::Terminal(terminal) => vec![terminal],
            Symbol::Nonterminal(head) => analysis.shortest.sentence(&analysis.grammar, head, MOST_NODES)?,
        };
        let [left, _] = sentence.iter().try_fold([single(&[long]), Forms::new()], |state, terminal| {
            self.pair.successors(&state, self.budget)?.remove(terminal)
        })?;
        let around = |before: &[Symbol], after: &[Symbol]| -> Forms {
            left.iter().map(|form| [before, form, after].concat()).collect()
        };
        let mut parts = vec![[around(&[short], &[]), single(&[long])], [single(alpha), around(&[], beta)]];
        parts.iter_mut().for_each(|part| part.rotate_left(side));
        (!sentence.is_empty() && parts.iter().all(|part| self.seems_true(part))).then_some(parts)
    }

    fn seems_true(&mut self, state: &State) -> bool {
        if self.budget.spend(state[0].len() + state[1].len()).is_none() {
            return false;
        }
        if let Some(&known) = self.glanced.get(state) {
            return known;
        }
        let seems = self.glance(state).is_some();
        self.glanced.insert(state.clone(), seems);
        seems
    }

    fn glance(&mut self, state: &State) -> Option<()> {
        let mut reached: IndexSet<State, FxBuildHasher> = IndexSet::from_iter([state.clone()]);
        let mut place = 0;
        while let Some(state) = reached.get_index(place) {
            (self.pair.shortest(&state[0]) == self.pair.shortest(&state[1])).then_some(())?;
            if place < GLANCES && state[0] != state[1] {
                reached.extend(self.pair.successors(state, self.budget)?.into_values());
            }
            place += 1;
        }
        Some(())
    }
}
