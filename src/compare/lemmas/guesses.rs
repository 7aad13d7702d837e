//! The steps that are worth trying on a claim, the likeliest first: cuts, folds from the widest down, and splits.

use super::Prover;
use super::parts::PartId;
use super::steps::{Claim, Step};
use crate::compare::Budget;

/// A kind of steps. Each is worked out only once the kinds before it have failed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Cuts,
    Folds { width: usize },
    Splits,
}

impl Stage {
    pub(super) fn next(self, claim: &Claim) -> Option<Self> {
        let narrower = |width| if width > 1 { Self::Folds { width: width - 1 } } else { Self::Splits };
        match self {
            Self::Cuts => Some(narrower(claim.form.len())),
            Self::Folds { width } => Some(narrower(width)),
            Self::Splits => None,
        }
    }
}

impl Prover<'_> {
    pub(super) fn guesses(&mut self, claim: &Claim, stage: Stage, budget: &mut Budget) -> Option<Vec<Step>> {
        match stage {
            Stage::Cuts => self.cuts(claim, budget),
            Stage::Folds { width } => self.folds(claim, width, budget),
            Stage::Splits => self.splits(claim, budget),
        }
    }

    /// The steps that follow a rule of the claim's part.
    fn cuts(&mut self, claim: &Claim, budget: &mut Budget) -> Option<Vec<Step>> {
        let mut steps = Vec::from_iter(claim.premises(&Step::Include, &self.parts).map(|_| Step::Include));
        let joins = &self.parts.all[claim.part].joins;
        for at in 1..claim.form.len() {
            budget.spend(joins.len() / 8)?;
            let lefts = self.samples.holders(&claim.form[..at], budget)?;
            if joins.iter().any(|&[left, _]| lefts.contains(left)) {
                let rights = self.samples.holders(&claim.form[at..], budget)?;
                let fitting = joins.iter().filter(|&&[left, right]| lefts.contains(left) && rights.contains(right));
                steps.extend(fitting.map(|&join| Step::Cut { at, join }));
            }
        }
        Some(steps)
    }

    /// Folds lead into the grammar of the claim's part. A single part is folded only to get there.
    fn folds(&mut self, claim: &Claim, width: usize, budget: &mut Budget) -> Option<Vec<Step>> {
        let side = |part: PartId| self.parts.all[part].side;
        let mut steps = Vec::new();
        for (start, stretch) in claim.form.windows(width).enumerate() {
            if matches!(*stretch, [only] if side(only).is_none() || side(only) == side(claim.part)) {
                continue;
            }
            let holders = self.samples.holders(stretch, budget)?;
            budget.spend(holders.iter().count())?;
            let useful =
                holders.iter().filter(|&into| side(into) == side(claim.part) && !self.parts.only_names(into, stretch));
            steps.extend(useful.map(|into| Step::Fold { span: start..start + width, into }));
        }
        Some(steps)
    }

    /// Those that leave the fewest cases without a cut come first. There are none if a case shows the claim false.
    fn splits(&mut self, claim: &Claim, budget: &mut Budget) -> Option<Vec<Step>> {
        let mut ranked = Vec::new();
        for at in 0..claim.form.len() {
            let Some(cases) = claim.premises(&Step::Split { at }, &self.parts) else { continue };
            let mut hard = 0;
            for (case, _) in &cases {
                if !self.samples.bear_out(case, budget)? {
                    return Some(Vec::new());
                }
                hard += usize::from(self.cuts(case, budget)?.is_empty());
            }
            ranked.push((hard, at));
        }
        ranked.sort_unstable();
        Some(ranked.into_iter().map(|(_, at)| Step::Split { at }).collect())
    }
}
