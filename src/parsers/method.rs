//! What a parsing method must tell the trace.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Config, Ending, Forest, Input, ParserKind, StepId};
use crate::analysis::Analysis;
use crate::grammar::{ItemId, NonterminalId, RuleId, TerminalId};
use crate::tables::lr::StateId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Shift(StateId),
    /// A shift, by a method that has no states.
    Read,
    /// A shift that leads to this item.
    Advance(ItemId),
    Reduce(RuleId),
    Expand(RuleId),
    Match,
    /// Back to the configuration of that step, for its next option.
    Backtrack(StepId),
    Work(Work),
    /// With the rule that makes the root, if no earlier step has made it.
    Accept(Option<RuleId>),
    Error,
    /// The parser would go on for ever, and is stopped.
    Stop,
}

/// A step that changes no stack or tree of the trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Work {
    Prune,
    Predict,
    Scan,
    Complete,
    Fill,
}

impl Action {
    /// As JSON has it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Shift(_) | Self::Read | Self::Advance(_) => "shift",
            Self::Backtrack(_) => "backtrack",
            Self::Work(Work::Prune) => "prune",
            Self::Work(Work::Predict) => "predict",
            Self::Work(Work::Scan) => "scan",
            Self::Work(Work::Complete) => "complete",
            Self::Work(Work::Fill) => "fill",
            Self::Reduce(_) => "reduce",
            Self::Expand(_) => "expand",
            Self::Match => "match",
            Self::Accept(_) => "accept",
            Self::Error => "error",
            Self::Stop => "stop",
        }
    }

    /// Whether it reads a token.
    pub(crate) fn reads(self) -> bool {
        matches!(self, Self::Shift(_) | Self::Read | Self::Advance(_) | Self::Match)
    }

    /// The rule that it applies.
    pub(crate) fn rule(self) -> Option<RuleId> {
        match self {
            Self::Reduce(rule) | Self::Expand(rule) => Some(rule),
            _ => None,
        }
    }
}

/// The actions that are open, with the one that Yacc would take first.
pub(crate) type Options = SmallVec<[Action; 2]>;

/// Which way the tree grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Growth {
    Upwards,
    Downwards,
}

/// How a method comes by its next step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Course {
    /// Several options are a conflict, and it keeps to the one that it takes.
    Settled,
    /// It tries its options in turn, and backs out of dead ends.
    Searching,
    /// Its work was done beforehand.
    Scripted,
}

/// Why a parse would never end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Endless {
    /// The nonterminal is on top again, and no token has been read since this step.
    LeftRecursion(NonterminalId, StepId),
    /// The state is on top again, and no token has been read since this step.
    Reductions(StateId, StepId),
    /// The nonterminal makes ever longer sentential forms, which never need more tokens.
    Growth(NonterminalId),
}

/// What a method looks at to choose an action.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    pub(crate) forest: &'a Forest,
    pub(crate) input: &'a Input,
    pub(crate) config: Config,
    pub(crate) step: StepId,
    /// The terminals still to read, up to the end marker.
    pub(crate) rest: &'a [TerminalId],
}

impl<'a> Situation<'a> {
    pub(super) fn new(forest: &'a Forest, input: &'a Input, config: Config, step: StepId) -> Self {
        Self { forest, input, config, step, rest: input.from(config.position) }
    }

    pub(crate) fn lookahead(&self, k: usize) -> &'a [TerminalId] {
        &self.rest[..k.min(self.rest.len())]
    }
}

pub(crate) trait Method {
    fn analysis(&self) -> &Arc<Analysis>;

    fn kind(&self) -> ParserKind;

    fn growth(&self) -> Growth;

    fn course(&self) -> Course {
        Course::Settled
    }

    /// None is an error, and several are a conflict.
    fn options(&self, situation: Situation<'_>) -> Options;

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config;

    /// Whether the grammar has a fault that can trap it, so that loops are worth looking for at once.
    fn may_loop(&self) -> bool {
        !self.analysis().faults().left_recursive.is_empty()
    }

    /// Whether the parser has come round to where it was, at `since` or later, and so must go round again.
    fn endless(&self, _: Situation<'_>, _since: StepId) -> Option<Endless> {
        None
    }

    /// How many tokens it looks at.
    fn window(&self) -> usize {
        1
    }

    /// Whether it takes a token exactly when some sentence goes on with that token.
    fn is_exact(&self) -> bool {
        false
    }

    fn conflict_count(&self) -> usize {
        0
    }

    /// How a script ends, if it says so itself.
    fn ending(&self) -> Option<Ending> {
        None
    }

    /// The actions that precedence declarations took out of this step.
    fn overruled(&self, _: Situation<'_>) -> Options {
        Options::new()
    }
}
