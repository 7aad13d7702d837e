//! The parsing methods, each made ready for one grammar.

use std::fmt;
use std::sync::Arc;

use super::brute_force::BruteForce;
use super::climbing::Climbing;
use super::cyk::Cyk;
use super::earley::Earley;
use super::operator::Operators;
use super::search::{Descent, ItemPda, ShiftReduce};
use super::{Input, Method, ParserKind, Scripted};
use crate::analysis::Analysis;
use crate::base::limits::{LimitReached, Limits};
use crate::base::text::Line;
use crate::tables::ll::LlTable;
use crate::tables::lr::LrTable;

#[derive(Clone, Debug)]
pub(crate) enum Engine {
    Ll(Arc<LlTable>),
    Lr(Arc<LrTable>),
    BruteForce(Arc<Scripted<BruteForce>>),
    Climbing(Arc<Climbing>),
    Operators(Arc<Operators>),
    Earley(Arc<Scripted<Earley>>),
    Cyk(Arc<Scripted<Cyk>>),
    Descent(Arc<Descent>),
    ItemPda(Arc<ItemPda>),
    ShiftReduce(Arc<ShiftReduce>),
}

/// Why a method cannot be made ready.
#[derive(Clone, Debug)]
pub(crate) enum Refusal {
    Limit(LimitReached),
    /// It does not fit the grammar. The words name the rule that is in the way.
    Unfit(Line),
}

impl From<LimitReached> for Refusal {
    fn from(limit: LimitReached) -> Self {
        Self::Limit(limit)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Limit(limit) => limit.fmt(out),
            Self::Unfit(why) => why.fmt(out),
        }
    }
}

impl Engine {
    pub(crate) fn new(analysis: &Arc<Analysis>, kind: ParserKind, limits: &Limits) -> Result<Self, Refusal> {
        Ok(match kind {
            ParserKind::Ll(k) => Self::Ll(Arc::new(LlTable::new(analysis, k, limits)?)),
            ParserKind::Lr(kind) => Self::Lr(Arc::new(LrTable::new(analysis, kind, limits)?)),
            ParserKind::BruteForce => Self::BruteForce(Scripted::blank(analysis)),
            ParserKind::Descent => Self::Descent(Arc::new(Descent::new(analysis))),
            ParserKind::ItemPda => Self::ItemPda(Arc::new(ItemPda::new(analysis))),
            ParserKind::ShiftReduce => Self::ShiftReduce(Arc::new(ShiftReduce::new(analysis))),
            ParserKind::OperatorPrecedence => Self::Operators(Arc::new(Operators::new(analysis)?)),
            ParserKind::PrecedenceClimbing => Self::Climbing(Arc::new(Climbing::new(analysis)?)),

            ParserKind::Earley => Self::Earley(Scripted::blank(analysis)),
            ParserKind::Cyk => Self::Cyk(Scripted::blank(analysis)),
        })
    }

    /// A scripted method does its work here. The others are ready for any input as they are.
    pub(super) fn for_input(self, input: &Input, limits: &Limits) -> Self {
        match &self {
            Self::BruteForce(old) => Self::BruteForce(old.rewritten(input, limits)),
            Self::Earley(old) => Self::Earley(old.rewritten(input, limits)),
            Self::Cyk(old) => Self::Cyk(old.rewritten(input, limits)),
            _ => self,
        }
    }

    pub(crate) fn kind(&self) -> ParserKind {
        self.method().kind()
    }

    /// How many cells of the table hold more than one action.
    pub(crate) fn conflict_count(&self) -> usize {
        self.method().conflict_count()
    }

    pub(crate) fn lr_table(&self) -> Option<&Arc<LrTable>> {
        if let Self::Lr(table) = self { Some(table) } else { None }
    }

    pub(crate) fn earley(&self) -> Option<&Earley> {
        if let Self::Earley(method) = self { Some(&method.script) } else { None }
    }

    pub(crate) fn method(&self) -> &dyn Method {
        match self {
            Self::Ll(table) => &**table,
            Self::Lr(table) => &**table,
            Self::BruteForce(method) => &**method,
            Self::Climbing(method) => &**method,
            Self::Operators(method) => &**method,
            Self::Earley(method) => &**method,
            Self::Cyk(method) => &**method,
            Self::Descent(method) => &**method,
            Self::ItemPda(method) => &**method,
            Self::ShiftReduce(method) => &**method,
        }
    }
}
