//! Tries claims on a few short sentences, to spare the search most of the false ones.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::parts::{Form, PartId, PartSet, Parts};
use super::steps::Claim;
use crate::base::index::{TiVec, filled};
use crate::compare::Budget;

/// A part keeps this many sentences at most.
const MOST_SAMPLES: usize = 24;

/// A form of terminals.
type Sentence = Form;

pub(super) struct Samples {
    longest: usize,
    /// Some sentences of each part, beginning with a shortest.
    sentences: TiVec<PartId, Vec<Sentence>>,
    /// For the left part of a join, each right one with the parts that have that join.
    joins: TiVec<PartId, FxHashMap<PartId, PartSet>>,
    /// The parts that have a sentence. All the stretches of a sentence in here are in here too.
    recognised: FxHashMap<Sentence, PartSet>,
    /// The parts that have all the samples of a form.
    holders: FxHashMap<Form, PartSet>,
}

impl Samples {
    pub(super) fn new(parts: &Parts, longest: usize, budget: &mut Budget) -> Option<Self> {
        let count = parts.all.len();
        let mut samples = Self {
            longest,
            sentences: filled(count, Vec::new()),
            joins: filled(count, FxHashMap::default()),
            recognised: FxHashMap::default(),
            holders: FxHashMap::default(),
        };
        let none = || PartSet::new(count);
        for (id, part) in parts.all.iter_enumerated() {
            budget.spend(part.joins.len() * (1 + count / 256))?;
            for &[left, right] in &part.joins {
                samples.joins[left].entry(right).or_insert_with(none).insert(id);
            }
            for terminal in part.includes.iter().filter(|&inner| parts.all[inner].cases.is_none()) {
                samples.recognised.entry(Form::from_slice(&[terminal])).or_insert_with(none).insert(id);
                samples.sentences[id] = vec![Form::from_slice(&[terminal])];
            }
        }
        samples.find_shortest(parts, budget)?;
        // First a sentence for each case, and then a few in which one case lies inside another.
        samples.add(parts, |_| MOST_SAMPLES, budget)?;
        samples.add(parts, |known| 6.max(known + 2), budget)?;
        Some(samples)
    }

    fn find_shortest(&mut self, parts: &Parts, budget: &mut Budget) -> Option<()> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (id, part) in parts.all.iter_enumerated().rev() {
                for case in part.cases.iter().flatten() {
                    budget.spend(case.len())?;
                    if let Some(found) = self.shortest(case)
                        && self.sentences[id].first().is_none_or(|known| found.len() < known.len())
                    {
                        self.sentences[id] = vec![found];
                        has_changed = true;
                    }
                }
            }
        }
        Some(())
    }

    /// Gives each part the shortest samples of its cases, until it has as many as `wanted` says.
    fn add(&mut self, parts: &Parts, wanted: fn(usize) -> usize, budget: &mut Budget) -> Option<()> {
        let mut all = self.sentences.clone();
        for (part, known) in parts.all.iter().zip(&mut all) {
            let mut new = BTreeSet::new();
            for case in part.includes.iter().filter_map(|inner| parts.all[inner].cases.as_ref()).flatten() {
                let samples = self.of(case, budget)?.into_iter().filter(|sample| !known.contains(sample));
                new.extend(samples.map(|sample| (sample.len(), sample)));
            }
            let room = wanted(known.len()).min(MOST_SAMPLES) - known.len();
            known.extend(new.into_iter().take(room).map(|(_, sample)| sample));
        }
        self.sentences = all;
        Some(())
    }

    /// The form's sentence with this choice among each part's, unless that is too long.
    fn spelt(&self, form: &[PartId], choice: impl Fn(usize) -> usize) -> Option<Sentence> {
        let mut sentence = Sentence::new();
        for (at, &part) in form.iter().enumerate() {
            sentence.extend_from_slice(self.sentences[part].get(choice(at))?);
            (sentence.len() <= self.longest).then_some(())?;
        }
        Some(sentence)
    }

    fn shortest(&self, form: &[PartId]) -> Option<Sentence> {
        self.spelt(form, |_| 0)
    }

    /// A shortest sentence of the form, and those that differ from it in one part.
    fn of(&self, form: &[PartId], budget: &mut Budget) -> Option<Vec<Sentence>> {
        let mut samples = Vec::from_iter(self.shortest(form));
        for (varied, &part) in form.iter().enumerate() {
            let choices = 1..self.sentences[part].len();
            budget.spend(1 + choices.len() * (1 + form.len() / 2))?;
            samples.extend(choices.filter_map(|choice| self.spelt(form, |at| if at == varied { choice } else { 0 })));
        }
        Some(samples)
    }

    /// The method of Cocke, Younger and Kasami, with one table for all sentences, as they have much in common.
    fn recognise(&mut self, sentence: &[PartId], budget: &mut Budget) -> Option<&PartSet> {
        let mut pending = vec![sentence];
        while let Some(stretch) = pending.pop() {
            budget.spend(1)?;
            if self.recognised.contains_key(stretch) {
                continue;
            }
            let shorter = [&stretch[1..], &stretch[..stretch.len() - 1]];
            if let Some(missing) = shorter.into_iter().find(|&shorter| !self.recognised.contains_key(shorter)) {
                pending.extend([stretch, missing]);
            } else {
                let found = self.joining(stretch, budget)?;
                self.recognised.insert(Form::from_slice(stretch), found);
            }
        }
        self.recognised.get(sentence)
    }

    fn joining(&self, sentence: &[PartId], budget: &mut Budget) -> Option<PartSet> {
        let mut found = PartSet::new(self.joins.len());
        budget.spend(sentence.len() + self.joins.len() / 64)?;
        for at in 1..sentence.len() {
            let (lefts, rights) = (self.recognised.get(&sentence[..at])?, self.recognised.get(&sentence[at..])?);
            if rights.is_empty() {
                continue;
            }
            let mut tried = 0;
            for (&right, heads) in lefts.iter().flat_map(|left| &self.joins[left]) {
                tried += 1;
                if rights.contains(right) {
                    found.union_with(heads);
                }
            }
            budget.spend(tried / 8)?;
        }
        Some(found)
    }

    /// The parts that may have all the sentences of the form.
    pub(super) fn holders(&mut self, form: &[PartId], budget: &mut Budget) -> Option<PartSet> {
        budget.spend(1)?;
        if let Some(known) = self.holders.get(form) {
            return Some(known.clone());
        }
        let count = self.joins.len();
        budget.spend(count / 16)?;
        let mut holders = PartSet::of(count, self.joins.keys());
        for sample in self.of(form, budget)? {
            holders = holders.intersection(self.recognise(&sample, budget)?);
            if holders.is_empty() {
                break;
            }
        }
        self.holders.insert(Form::from_slice(form), holders.clone());
        Some(holders)
    }

    pub(super) fn bear_out(&mut self, claim: &Claim, budget: &mut Budget) -> Option<bool> {
        budget.spend(1 + claim.form.len() / 2)?;
        // Most false claims fail on the shortest sentence.
        if let Some(shortest) = self.shortest(&claim.form)
            && !self.recognise(&shortest, budget)?.contains(claim.part)
        {
            return Some(false);
        }
        Some(self.holders(&claim.form, budget)?.contains(claim.part))
    }
}
