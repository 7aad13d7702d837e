//! Whether two grammars derive one language. No method decides that for every pair, so this looks for a sentence that
//! tells them apart and for a proof that there is none, each within a share of the limit on steps.

mod branching;
mod derivatives;
mod enumeration;
mod induction;
mod lemmas;
mod pair;
#[cfg(test)]
mod properties;
mod recogniser;
mod splitting;

use std::sync::Arc;

use self::branching::Decision;
use self::pair::{Pair, Rewritings};
use crate::analysis::Analysis;
use crate::base::limits::{Limits, Watch};
use crate::grammar::TerminalId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Proof {
    /// Each grammar derives the other's rules, once some are unfolded.
    Unfolding,
    /// The same, after transformations.
    Normalising,
    Automata,
    Derivatives,
    /// The decision procedure for two LL(1) grammars.
    Branching,
    /// Induction on sentences, with lemmas that are guessed and proved on the way.
    Lemmas,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Equivalent(Proof),
    Different,
    Undecided,
}

/// A sentence that only one grammar has, in that grammar's terminals.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub(crate) sentence: Vec<TerminalId>,
    pub(crate) is_shortest: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Comparison {
    pub(crate) proof: Option<Proof>,
    /// In the first grammar only, and in the second only.
    pub(crate) only_in: [Option<Witness>; 2],
    /// For each grammar, whether the other is proved to have all its sentences.
    pub(crate) is_within: [bool; 2],
    /// For each grammar, the other has all its sentences that are shorter than this.
    checked: [usize; 2],
    /// The share of the short sentences that both have, as a mean over their lengths.
    pub(crate) overlap: f64,
}

impl Comparison {
    pub(crate) fn verdict(&self) -> Verdict {
        match self.proof {
            _ if self.only_in.iter().any(Option::is_some) => Verdict::Different,
            Some(proof) => Verdict::Equivalent(proof),
            None => Verdict::Undecided,
        }
    }

    /// The length up to which the two have the same sentences. `None` if there is none, or no end to it.
    pub(crate) fn agree_up_to(&self) -> Option<usize> {
        (0..2).filter(|&side| !self.is_within[side]).map(|side| self.checked[side]).min()?.checked_sub(1)
    }

    fn is_open(&self, side: usize) -> bool {
        !self.is_within[side] && !self.only_in[side].as_ref().is_some_and(|witness| witness.is_shortest)
    }

    fn is_settled(&self) -> bool {
        !self.is_open(0) && !self.is_open(1)
    }

    /// Takes note of a sentence, than which the side has no shorter one of its own.
    fn found_shortest(&mut self, side: usize, sentence: Vec<TerminalId>) {
        if self.is_open(side) {
            self.checked[side] = sentence.len();
            self.only_in[side] = Some(Witness { sentence, is_shortest: true });
        }
    }

    fn checked_below(&mut self, length: usize) {
        for side in 0..2 {
            if self.is_open(side) {
                self.checked[side] = self.checked[side].max(length);
            }
        }
    }

    fn proved_within(&mut self, side: usize, proof: Proof) {
        if self.is_open(side) {
            self.is_within[side] = true;
            self.proof = (self.is_within == [true; 2]).then_some(proof);
        }
    }
}

/// The steps that one method may still take. A method that runs out of them gives `None`.
struct Budget(usize, Watch);

impl Budget {
    fn part(limits: &Limits, parts: usize) -> Self {
        Self(limits.max_steps / parts, limits.watch.clone())
    }

    fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.saturating_sub(steps);
        (self.0 > 0 && !self.1.is_cancelled()).then_some(())
    }
}

/// By the rules alone: precedence declarations and token patterns do not count.
pub(crate) fn compare(first: &Arc<Analysis>, second: &Arc<Analysis>, limits: &Limits) -> Comparison {
    let mut found =
        Comparison { proof: None, only_in: [None, None], is_within: [false; 2], checked: [0; 2], overlap: 0.0 };
    let rewritings = Rewritings::new(first, second, limits);
    let written = rewritings.written();
    search(&rewritings, &written, &mut found, limits);
    for (side, witness) in found.only_in.iter_mut().enumerate() {
        if let Some(witness) = witness {
            witness.sentence = rewritings.in_own_terminals(side, &written, &witness.sentence);
            witness.is_shortest |= witness.sentence.len() <= found.checked[side];
        }
    }
    found
}

/// Cheap methods come first. Stops as soon as both directions are settled.
fn search(rewritings: &Rewritings, written: &Pair, found: &mut Comparison, limits: &Limits) -> Option<()> {
    let part = |parts| Budget::part(limits, parts);
    let go_on = |found: &Comparison| (!found.is_settled()).then_some(());
    let unfold = |pair: &Pair, found: &mut Comparison, proof, parts| {
        for side in 0..2 {
            if found.is_open(side) && induction::is_within(pair, side, &mut part(parts)) == Some(true) {
                found.proved_within(side, proof);
            }
        }
        go_on(found)
    };
    enumeration::run(written, found, &mut part(200));
    unfold(written, found, Proof::Unfolding, 10)?;
    let descending = rewritings.after(pair::DESCENDING);
    if let Some(pair) = &descending {
        derivatives::explore(pair, found, &mut part(200));
        go_on(found)?;
        if found.verdict() == Verdict::Undecided && splitting::proves(pair, &mut part(20)) == Some(true) {
            (0..2).for_each(|side| found.proved_within(side, Proof::Derivatives));
            return None;
        }
    }
    if found.verdict() == Verdict::Undecided {
        let mut budget = part(2);
        match std::iter::once(written).chain(&descending).find_map(|pair| branching::decide(pair, &mut budget)) {
            Some(Decision::Equal) => (0..2).for_each(|side| found.proved_within(side, Proof::Branching)),
            Some(Decision::OnlyIn { side, sentence }) => {
                found.only_in[side] = Some(Witness { sentence, is_shortest: false });
            }
            None => {}
        }
        go_on(found)?;
    }
    for pair in pair::NORMAL_FORMS.iter().filter_map(|steps| rewritings.after(steps)) {
        unfold(&pair, found, Proof::Normalising, 40)?;
    }
    if found.verdict() == Verdict::Undecided {
        prove_by_lemmas(written, found, limits);
        go_on(found)?;
    }
    if let Some(pair) = &descending {
        derivatives::explore(pair, found, &mut part(10));
        go_on(found)?;
    }
    enumeration::run(written, found, &mut part(4));
    for side in 0..2 {
        if found.is_open(side) {
            rewritings.try_each_rule(side, written, found, &mut part(10));
        }
    }
    None
}

fn prove_by_lemmas(pair: &Pair, found: &mut Comparison, limits: &Limits) -> Option<()> {
    let mut prover = lemmas::Prover::new(pair, &mut Budget::part(limits, 20))?;
    for side in 0..2 {
        let (own, other) = (pair.starts[side], pair.starts[1 - side]);
        if found.is_open(side) && prover.is_within(own, other, &mut Budget::part(limits, 10)) == Some(true) {
            found.proved_within(side, Proof::Lemmas);
        }
    }
    Some(())
}
