//! Proves that one grammar has all the sentences of the other, by induction on the size of a tree.
//!
//! A claim says that `B` derives whatever `A` does. It stands if `B` derives each body of `A`, where the claims may be
//! used for the nonterminals in the body, as their trees are smaller. A body may first be unfolded into cases. Claims
//! that do not stand are struck out until the rest support each other.

use std::collections::BTreeSet;

use super::pair::Pair;
use super::{Budget, recogniser};
use crate::base::index::{TiVec, filled};
use crate::grammar::{NonterminalId, Symbol};

/// How deep unfolding goes, and so the recursion here.
const MOST_UNFOLDINGS: usize = 24;
/// How many of those may be of a nonterminal that has a claim.
const MOST_CHOICES: usize = 2;

/// Which claims to begin with. Fewer are quicker to check.
#[derive(Clone, Copy)]
enum Guess {
    SameName,
    Alike,
    Within,
}

struct Claims<'a> {
    pair: &'a Pair,
    within: TiVec<NonterminalId, BTreeSet<NonterminalId>>,
}

pub(super) fn is_within(pair: &Pair, side: usize, budget: &mut Budget) -> Option<bool> {
    if pair.bodies(pair.starts[side]).next().is_none() {
        return Some(true);
    }
    let guesses = [(Guess::SameName, 1), (Guess::Alike, 0), (Guess::Alike, 1), (Guess::Within, MOST_CHOICES)];
    for (guess, choices) in guesses {
        if Claims::new(pair, side, guess, budget)?.stand(side, choices, budget)? {
            return Some(true);
        }
    }
    Some(false)
}

impl<'a> Claims<'a> {
    fn new(pair: &'a Pair, side: usize, guess: Guess, budget: &mut Budget) -> Option<Self> {
        let analysis = &pair.analysis;
        let length = |head: NonterminalId| analysis.shortest.length(head.into());
        let mut within: TiVec<_, BTreeSet<_>> = filled(analysis.grammar.nonterminals.len(), BTreeSet::new());
        let others = &pair.heads[1 - side];
        for (own, name) in pair.heads[side].iter().filter(|(own, _)| length(*own).is_some()) {
            budget.spend(1 + others.len() / 16)?;
            let first = analysis.first(*own);
            let fitting = others.iter().filter(|(other, other_name)| match guess {
                Guess::SameName => name == other_name,
                Guess::Alike => length(*own) == length(*other) && first == analysis.first(*other),
                Guess::Within => length(*own) >= length(*other) && first.without(analysis.first(*other)).is_empty(),
            });
            within[*own] = fitting.map(|&(other, _)| other).collect();
            budget.spend(within[*own].len())?;
        }
        within[pair.starts[side]].insert(pair.starts[1 - side]);
        Some(Self { pair, within })
    }

    fn stand(mut self, side: usize, choices: usize, budget: &mut Budget) -> Option<bool> {
        let pair = self.pair;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &(own, _) in pair.heads[side].iter().rev() {
                for other in self.within[own].clone() {
                    if !self.covers_cases(&[own.into()], 0, other, (MOST_UNFOLDINGS, choices), budget)? {
                        if (own, other) == (pair.starts[side], pair.starts[1 - side]) {
                            return Some(false);
                        }
                        has_changed |= self.within[own].remove(&other);
                    }
                }
            }
        }
        Some(true)
    }

    /// Whether `head` derives the form with each body in place of the nonterminal at `at`.
    fn covers_cases(
        &self,
        form: &[Symbol],
        at: usize,
        head: NonterminalId,
        room: (usize, usize),
        budget: &mut Budget,
    ) -> Option<bool> {
        for body in self.pair.bodies(form[at].nonterminal()?) {
            if !self.covers(&[&form[..at], body, &form[at + 1..]].concat(), head, room, budget)? {
                return Some(false);
            }
        }
        Some(true)
    }

    fn covers(
        &self,
        form: &[Symbol],
        head: NonterminalId,
        (depth, choices): (usize, usize),
        budget: &mut Budget,
    ) -> Option<bool> {
        budget.spend(1 + form.len())?;
        let is_unclaimed = |symbol: &Symbol| symbol.nonterminal().is_some_and(|own| self.within[own].is_empty());
        if let Some(at) = form.iter().position(is_unclaimed) {
            return Some(depth > 0 && self.covers_cases(form, at, head, (depth - 1, choices), budget)?);
        }
        if recogniser::derives(self.pair, head, form, |own, other| self.within[own].contains(&other), budget)? {
            return Some(true);
        }
        for at in (0..form.len()).filter(|&at| depth > 0 && choices > 0 && form[at].nonterminal().is_some()) {
            if self.covers_cases(form, at, head, (depth - 1, choices - 1), budget)? {
                return Some(true);
            }
        }
        Some(false)
    }
}
