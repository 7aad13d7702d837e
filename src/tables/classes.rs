//! Which parsers suit a grammar. Precedence declarations do not count.

use std::sync::Arc;

use super::ll::{Depth, LlTable};
use super::lr::{LrKind, LrTable};
use crate::analysis::Analysis;
use crate::base::limits::{LimitReached, Limits};

/// The number of cells with a conflict, where that is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    Suits,
    Conflicts(usize),
    /// It has a shift/reduce conflict that LALR(1) has; splitting states never removes one.
    InheritsConflict,
    Unknown(LimitReached),
}

impl Fit {
    fn of(conflicts: usize) -> Self {
        if conflicts == 0 { Self::Suits } else { Self::Conflicts(conflicts) }
    }

    pub(crate) fn suits(self) -> Option<bool> {
        match self {
            Self::Suits => Some(true),
            Self::Conflicts(_) | Self::InheritsConflict => Some(false),
            Self::Unknown(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Classes {
    pub(crate) ll1: Fit,
    pub(crate) depth: Depth,
    pub(crate) lr0: Fit,
    pub(crate) slr: Fit,
    pub(crate) lalr: Fit,
    pub(crate) lr1: Fit,
    /// Whether the declarations settle every conflict that LALR(1) has.
    pub(crate) precedence_suffices: bool,
}

impl Classes {
    pub(crate) fn new(analysis: &Arc<Analysis>, limits: &Limits) -> Self {
        let build = |kind| LrTable::ignoring_precedence(analysis, kind, limits);
        let fit = |table: &Result<LrTable, LimitReached>| match table {
            Ok(table) => Fit::of(table.conflicts().count()),
            Err(limit) => Fit::Unknown(*limit),
        };
        let ll1 = Fit::of(LlTable::ll1(analysis).conflicts().count());
        let lalr = build(LrKind::Lalr);
        let [lr0, slr] =
            [LrKind::Lr0, LrKind::Slr].map(|kind| if lalr.is_ok() { fit(&build(kind)) } else { fit(&lalr) });
        let lr1 = match &lalr {
            Ok(table) if table.conflict_counts().shift_reduce > 0 => Fit::InheritsConflict,
            Ok(table) if table.conflicts().next().is_some() => fit(&build(LrKind::Canonical(1))),
            _ => fit(&lalr),
        };
        let precedence_suffices = matches!(fit(&lalr), Fit::Conflicts(_))
            && !analysis.grammar.precedence_levels().is_empty()
            && fit(&LrTable::new(analysis, LrKind::Lalr, limits)) == Fit::Suits;
        Self { ll1, depth: Depth::new(analysis, limits), lr0, slr, lalr: fit(&lalr), lr1, precedence_suffices }
    }
}
