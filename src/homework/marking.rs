//! The result of marking one answer.

use crate::base::text::Line;
use crate::constructions::Kind;
use crate::parsers::Engine;

#[derive(Clone, Debug, Default)]
pub(crate) struct Marking {
    /// From 0 to 1, and 1 only if nothing is to be paid for.
    pub(crate) credit: f64,
    pub(crate) mistakes: Vec<Mistake>,
    /// The lines that could not be read, each with why. They earn nothing, and someone should look at them.
    pub(crate) unreadable: Vec<(usize, String)>,
    /// What is no mistake, but worth knowing: a convention that was inferred, or a claim that could not be proved.
    pub(crate) remarks: Vec<Line>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mistake {
    /// In the student's own terms: `FOLLOW(B)`, `state 7 on +`.
    pub(crate) at: String,
    /// Whether the place is itself the answer, so that a hint must not name it.
    pub(crate) is_place_secret: bool,
    /// Of the sheet, counted from 1.
    pub(crate) line: Option<usize>,
    pub(crate) message: Line,
    /// A nudge that gives nothing away.
    pub(crate) hint: Line,
    pub(crate) misconception: Option<Misconception>,
    /// Whether it follows correctly from an earlier slip.
    pub(crate) follows_through: bool,
    /// The construction that shows how it should go.
    pub(crate) construction: Option<Kind>,
    pub(crate) witness: Option<Witness>,
}

/// An input on which the student's own table goes wrong, and a parser that runs on that table.
#[derive(Clone, Debug)]
pub(crate) struct Witness {
    pub(crate) input: String,
    pub(crate) is_sentence: bool,
    pub(crate) engine: Engine,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Misconception {
    EndMissingFromFollow,
    FollowNotInherited,
    FollowInheritedBackwards,
    EpsilonInFollow,
    FirstStopsAtNullable,
    EpsilonInFirst,
    EmptyRuleNotUnderFollow,
    ClosureStoppedEarly,
    LookaheadsCopied,
    StateDoubled,
    StatesMerged,
    SlrForLalr,
    Lr0ForSlr,
    ConflictTakenForAmbiguity,
}

impl Misconception {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::EndMissingFromFollow => "$ left out of FOLLOW of the start symbol",
            Self::FollowNotInherited => "FOLLOW not inherited from the head",
            Self::FollowInheritedBackwards => "FOLLOW inherited the wrong way round",
            Self::EpsilonInFollow => "the empty string put into FOLLOW",
            Self::FirstStopsAtNullable => "FIRST stopped at a symbol that can vanish",
            Self::EpsilonInFirst => "taken for nullable though a later symbol cannot vanish",
            Self::EmptyRuleNotUnderFollow => "a rule that can vanish not entered under FOLLOW",
            Self::ClosureStoppedEarly => "a closure stopped early",
            Self::LookaheadsCopied => "lookaheads copied from the parent item",
            Self::StateDoubled => "one state written twice",
            Self::StatesMerged => "two states merged",
            Self::SlrForLalr => "an SLR table handed in for LALR",
            Self::Lr0ForSlr => "an LR(0) table handed in for SLR",
            Self::ConflictTakenForAmbiguity => "a conflict taken for proof of ambiguity",
        }
    }
}

/// Facts given and not given. What follows through counts as right, unless the assignment charges for it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) right: usize,
    pub(crate) missing: usize,
    pub(crate) extra: usize,
    /// How many wrong facts could have been given.
    pub(crate) room: usize,
}

impl Tally {
    /// In proportion to what is right. A blank answer earns nothing, and so does one that says everything.
    pub(crate) fn credit(self) -> f64 {
        let share = |part: usize, whole: usize| if part == 0 { 0.0 } else { part as f64 / whole.max(part) as f64 };
        let padding =
            share(self.extra, self.room).powi(2).max(share(self.extra, self.right + self.missing + self.extra));
        (1.0 - share(self.missing, self.right + self.missing) - padding).max(0.0)
    }
}

const WHOLE_ANSWER: &str = "the whole answer";

impl Marking {
    pub(crate) fn is_blank(&self) -> bool {
        self.credit == 0.0 && self.mistakes.iter().all(|mistake| mistake.at == WHOLE_ANSWER && mistake.line.is_none())
    }

    /// For an answer of which nothing could be read.
    pub(crate) fn unanswered(unreadable: Vec<(usize, String)>) -> Self {
        if unreadable.is_empty() { Self::blank() } else { Self { unreadable, ..Self::default() } }
    }

    pub(crate) fn blank() -> Self {
        let message = Line::from("There is no answer.");
        Self {
            mistakes: vec![Mistake {
                at: WHOLE_ANSWER.to_owned(),
                hint: message.clone(),
                message,
                ..Mistake::default()
            }],
            ..Self::default()
        }
    }
}
