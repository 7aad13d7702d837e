//! Proves that one grammar has all the sentences of the other, with lemmas such as `S S ⊆ S` that it finds on the way.
//!
//! A *part* is a symbol of either grammar or a piece of its rules, and stands for its sentences other than the empty
//! one. A *claim* says that a part has all the sentences of a form, which is a string of parts. A proof gives each of
//! its claims one step (`steps`), whose premises are claims of the proof again. It may go round in circles.
//!
//! # Why a proof is sound
//!
//! A counterexample to a claim is a sentence that the part lacks, cut into one piece, never empty, for each part of the
//! form. Every step turns a counterexample to its claim into one to some premise. So a false claim would begin an
//! endless path of counterexamples through the finitely many claims of the proof. Along each premise the sentence gets
//! shorter or stays the same, so from some point on it stays the same, and the path keeps to premises that it takes
//! again and again. Those make up a closed walk. But `search` accepts a step only if, on every closed walk that keeps
//! the sentence, either the first piece or the last never grows and somewhere shrinks. That cannot go on for ever, so
//! no claim is false. This is the size-change principle of Lee, Jones and Ben-Amram.
//!
//! The argument rests on `parts`, on `steps` and on that check. `samples` and `guesses` only choose the steps to try: a
//! wrong guess loses time or a proof, and never makes a false one.

mod guesses;
mod parts;
#[cfg(test)]
mod properties;
mod samples;
mod search;
mod steps;

use rustc_hash::FxHashSet;

use self::parts::Parts;
use self::samples::Samples;
use self::search::{Outcome, Search};
use self::steps::Claim;
use super::Budget;
use super::pair::Pair;
use crate::grammar::NonterminalId;

/// Recognising a sentence takes the cube of its length, so no guess is tried on a longer one.
const LONGEST_SAMPLE: usize = 48;

pub(super) struct Prover<'a> {
    pair: &'a Pair,
    parts: Parts,
    samples: Samples,
    /// The claims of finished proofs, which later ones may use.
    proved: FxHashSet<Claim>,
}

impl<'a> Prover<'a> {
    pub(super) fn new(pair: &'a Pair, budget: &mut Budget) -> Option<Self> {
        Self::sampling_up_to(LONGEST_SAMPLE, pair, budget)
    }

    fn sampling_up_to(longest: usize, pair: &'a Pair, budget: &mut Budget) -> Option<Self> {
        let parts = Parts::new(pair, budget)?;
        let samples = Samples::new(&parts, longest, budget)?;
        Some(Self { pair, parts, samples, proved: FxHashSet::default() })
    }

    /// Whether `other` is proved to have all the sentences of `own`. Proofs that split only short forms come first.
    pub(super) fn is_within(&mut self, own: NonterminalId, other: NonterminalId, budget: &mut Budget) -> Option<bool> {
        if self.pair.analysis.is_nullable(own.into()) && !self.pair.analysis.is_nullable(other.into()) {
            return Some(false);
        }
        let claim = Claim::new(&[self.parts.of(own)], self.parts.of(other));
        let mut longest_split = 1;
        loop {
            match Search::new(self, longest_split, budget).run(claim.clone())? {
                Outcome::Proved => return Some(true),
                Outcome::Stuck { unsplit: None } => return Some(false),
                Outcome::Stuck { unsplit: Some(length) } => longest_split = length,
            }
        }
    }
}
