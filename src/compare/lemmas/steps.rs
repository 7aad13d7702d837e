//! The rules of inference. Each turns a counterexample to a claim into one to a premise, and says how the two compare.

use std::ops::Range;

use super::parts::{Form, PartId, Parts};

/// `part` has every sentence of `form`, which is not empty.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Claim {
    pub(super) form: Form,
    pub(super) part: PartId,
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    /// The form is one part, which the claim's includes.
    Include,
    /// `α β ⊆ X` follows from `α ⊆ Y` and `β ⊆ Z`, where `Y Z` is a join of `X`.
    Cut { at: usize, join: [PartId; 2] },
    /// `α β γ ⊆ X` follows from the lemma `β ⊆ Y` and from `α Y γ ⊆ X`.
    Fold { span: Range<usize>, into: PartId },
    /// `α Y γ ⊆ X` follows from `α β γ ⊆ X` for each case `β` of `Y`.
    Split { at: usize },
}

/// What becomes of the length of a piece. Over several steps, the greatest of these holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Change {
    Stays,
    Shrinks,
    Grows,
}

/// A premise's counterexample, against the claim's.
#[derive(Clone, Copy, Debug)]
pub(super) enum Descent {
    Shorter,
    /// The same sentence, with these changes to its first piece and its last.
    Recut([Change; 2]),
}

impl Claim {
    pub(super) fn new(form: &[PartId], part: PartId) -> Self {
        Self { form: Form::from_slice(form), part }
    }

    /// `None` if the step does not apply.
    pub(super) fn premises(&self, step: &Step, parts: &Parts) -> Option<Vec<(Self, Descent)>> {
        let (form, target) = (&self.form[..], &parts.all[self.part]);
        match *step {
            Step::Include => matches!(*form, [only] if target.includes.contains(only)).then(Vec::new),
            Step::Cut { at, join } => (0 < at && at < form.len() && target.joins.contains(&join)).then(|| {
                let halves = [Self::new(&form[..at], join[0]), Self::new(&form[at..], join[1])];
                halves.map(|half| (half, Descent::Shorter)).into()
            }),
            Step::Fold { ref span, into } => (1..form.len()).contains(&span.len()).then(|| {
                let lemma = Self::new(&form[span.clone()], into);
                let change = if span.len() > 1 { Change::Grows } else { Change::Stays };
                vec![(lemma, Descent::Shorter), self.replacing(span.clone(), &[into], change)]
            }),
            Step::Split { at } => {
                let change = |case: &Form| if case.len() > 1 { Change::Shrinks } else { Change::Stays };
                let cases = parts.all[form[at]].cases.as_ref()?;
                Some(cases.iter().map(|case| self.replacing(at..at + 1, case, change(case))).collect())
            }
        }
    }

    /// `change` befalls the piece at each end of the form that the span reaches.
    fn replacing(&self, span: Range<usize>, new: &[PartId], change: Change) -> (Self, Descent) {
        let (before, after) = (&self.form[..span.start], &self.form[span.end..]);
        let form = before.iter().chain(new).chain(after).copied().collect();
        let ends = [before, after].map(|rest| if rest.is_empty() { change } else { Change::Stays });
        (Self { form, part: self.part }, Descent::Recut(ends))
    }
}
