//! Rewritings of a grammar that keep its language, each with the reasons for its steps.

mod chomsky;
mod epsilon;
mod factor;
mod left_recursion;
#[cfg(test)]
mod properties;
mod units;
mod useless;
mod workbench;

use std::sync::Arc;

use self::workbench::Workbench;
use crate::analysis::Analysis;
use crate::base::limits::{LimitReached, Limits};
use crate::base::text::Line;
use crate::grammar::{Grammar, NonterminalId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Transformation {
    /// No nonterminal derives a string that starts with itself
    RemoveLeftRecursion,
    /// No two bodies of a nonterminal start with the same symbol
    LeftFactor,
    /// No empty rules, but for one of the start symbol if the empty string is a sentence
    RemoveEpsilon,
    /// No body is a single nonterminal
    RemoveUnit,
    /// Every rule takes part in some sentence
    RemoveUseless,
    /// Every body is two nonterminals or one terminal
    Chomsky,
}

impl Transformation {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::RemoveLeftRecursion => "Remove left recursion",
            Self::LeftFactor => "Left-factor",
            Self::RemoveEpsilon => "Remove empty rules",
            Self::RemoveUnit => "Remove unit rules",
            Self::RemoveUseless => "Remove useless rules",
            Self::Chomsky => "Convert to Chomsky normal form",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Whole,
    /// Other nonterminals change only as far as this one needs them to.
    Only(NonterminalId),
}

impl Scope {
    fn holds(self, head: NonterminalId) -> bool {
        self == Self::Whole || self == Self::Only(head)
    }
}

#[derive(Debug)]
pub(crate) struct Transformed {
    pub(crate) grammar: Grammar,
    /// What was done, and why. There are none if nothing changed.
    pub(crate) steps: Vec<Line>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Limit(LimitReached),
    /// No rule of the start symbol would be left.
    EmptyLanguage,
}

impl From<LimitReached> for Obstacle {
    fn from(limit: LimitReached) -> Self {
        Self::Limit(limit)
    }
}

type Progress = Result<(), LimitReached>;

pub(crate) fn apply(
    analysis: &Arc<Analysis>,
    transformation: Transformation,
    scope: Scope,
    limits: &Limits,
) -> Result<Transformed, Obstacle> {
    let mut bench = Workbench::new(&analysis.grammar, limits);
    match transformation {
        Transformation::RemoveLeftRecursion => left_recursion::remove(&mut bench, scope)?,
        Transformation::LeftFactor => factor::left(&mut bench, scope)?,
        Transformation::RemoveEpsilon => {
            let heads = bench.heads(scope);
            epsilon::remove(&mut bench, heads)?;
        }
        Transformation::RemoveUnit => units::remove(&mut bench, scope)?,
        Transformation::RemoveUseless => useless::remove(&mut bench, scope),
        Transformation::Chomsky => chomsky::convert(&mut bench, scope)?,
    }
    useless::remove_undefined(&mut bench);
    bench.finish(&analysis.grammar)
}
