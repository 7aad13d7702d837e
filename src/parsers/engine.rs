//! What a parsing method must tell the trace, and the methods that there are.

use std::sync::Arc;

use smallvec::SmallVec;

use super::{Config, Forest, ParserKind, StepId};
use crate::analysis::Analysis;
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{NonterminalId, RuleId, TerminalId};
use crate::tables::ll::LlTable;
use crate::tables::lr::{LrTable, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Shift(StateId),
    Reduce(RuleId),
    Expand(RuleId),
    Match,
    /// With the rule that makes the root, if no earlier step has made it.
    Accept(Option<RuleId>),
    Error,
    /// The parser would go on for ever, and is stopped.
    Stop,
}

impl Action {
    /// As JSON has it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Shift(_) => "shift",
            Self::Reduce(_) => "reduce",
            Self::Expand(_) => "expand",
            Self::Match => "match",
            Self::Accept(_) => "accept",
            Self::Error => "error",
            Self::Stop => "stop",
        }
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

/// Why a parse would never end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Endless {
    /// The nonterminal is on top again, and no token has been read since this step.
    LeftRecursion(NonterminalId, StepId),
    /// The state is on top again, and no token has been read since this step.
    Reductions(StateId, StepId),
}

/// What a method looks at to choose an action.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    pub(crate) forest: &'a Forest,
    pub(crate) config: Config,
    /// The terminals still to read, up to the end marker.
    pub(crate) rest: &'a [TerminalId],
}

impl<'a> Situation<'a> {
    pub(crate) fn lookahead(&self, k: usize) -> &'a [TerminalId] {
        &self.rest[..k.min(self.rest.len())]
    }
}

pub(crate) trait Method {
    fn analysis(&self) -> &Arc<Analysis>;

    fn growth(&self) -> Growth;

    /// None is an error, and several are a conflict.
    fn options(&self, situation: Situation<'_>) -> Options;

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config;

    /// Whether the parser has come round to where it was, at `since` or later, and so must go round again.
    fn endless(&self, situation: Situation<'_>, since: StepId) -> Option<Endless>;

    /// Whether it takes a token exactly when some sentence goes on with that token.
    fn is_exact(&self) -> bool;

    /// The actions that precedence declarations took out of this step.
    fn overruled(&self, _: Situation<'_>) -> Options {
        Options::new()
    }
}

/// A parsing method, with what it has worked out from the grammar.
#[derive(Clone, Debug)]
pub(crate) enum Engine {
    Ll(Arc<LlTable>),
    Lr(Arc<LrTable>),
}

impl Engine {
    pub(crate) fn new(analysis: &Arc<Analysis>, kind: ParserKind, limits: &Limits) -> Result<Self, LimitReached> {
        Ok(match kind {
            ParserKind::Ll(_) => Self::Ll(Arc::new(LlTable::ll1(analysis))),
            ParserKind::Lr(kind) => Self::Lr(Arc::new(LrTable::new(analysis, kind, limits)?)),
        })
    }

    pub(crate) fn kind(&self) -> ParserKind {
        match self {
            Self::Ll(table) => ParserKind::Ll(table.k),
            Self::Lr(table) => ParserKind::Lr(table.kind),
        }
    }

    /// How many cells of the table hold more than one action.
    pub(crate) fn conflict_count(&self) -> usize {
        match self {
            Self::Ll(table) => table.conflicts().count(),
            Self::Lr(table) => table.conflicts().count(),
        }
    }

    pub(crate) fn lr_table(&self) -> Option<&Arc<LrTable>> {
        if let Self::Lr(table) = self { Some(table) } else { None }
    }

    pub(crate) fn method(&self) -> &dyn Method {
        match self {
            Self::Ll(table) => &**table,
            Self::Lr(table) => &**table,
        }
    }
}
