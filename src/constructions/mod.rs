//! The textbook's constructions, one small step at a time.

mod board;
mod mistakes;
#[cfg(test)]
mod properties;
mod quiz;
mod sets;
mod states;
mod tables;

use std::sync::Arc;

pub(crate) use self::board::{BoardRow, Construction, Fact, Member, Row, Step};
pub(crate) use self::quiz::Quiz;
pub(crate) use self::sets::first_of_text;
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::tables::lr::LrKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
pub(crate) enum Kind {
    Nullable,
    First,
    Follow,
    FirstPlus,
    Ll1Table,
    ItemNfa,
    Subsets,
    Lr0States,
    Lr1States,
    LalrMerge,
    Lr0Table,
    SlrTable,
    LalrTable,
    Lr1Table,
}

impl Kind {
    /// In a textbook's order.
    pub(crate) const ALL: [Self; 14] = [
        Self::Nullable,
        Self::First,
        Self::Follow,
        Self::FirstPlus,
        Self::Ll1Table,
        Self::ItemNfa,
        Self::Subsets,
        Self::Lr0States,
        Self::Lr1States,
        Self::LalrMerge,
        Self::Lr0Table,
        Self::SlrTable,
        Self::LalrTable,
        Self::Lr1Table,
    ];

    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Nullable => "Nullable",
            Self::First => "FIRST",
            Self::Follow => "FOLLOW",
            Self::FirstPlus => "FIRST⁺",
            Self::Ll1Table => "LL(1) table",
            Self::ItemNfa => "NFA of items",
            Self::Subsets => "Subset construction",
            Self::Lr0States => "LR(0) closure and goto",
            Self::Lr1States => "LR(1) closure and goto",
            Self::LalrMerge => "Merging LR(1) into LALR(1)",
            Self::Lr0Table => "LR(0) table",
            Self::SlrTable => "SLR(1) table",
            Self::LalrTable => "LALR(1) table",
            Self::Lr1Table => "LR(1) table",
        }
    }

    /// The parser whose states and rows it shows.
    fn parser(self) -> Option<ParserKind> {
        Some(match self {
            Self::Nullable | Self::First | Self::Follow | Self::FirstPlus | Self::ItemNfa => return None,
            Self::Ll1Table => ParserKind::Ll(1),
            Self::Subsets | Self::Lr0States | Self::Lr0Table => ParserKind::Lr(LrKind::Lr0),
            Self::SlrTable => ParserKind::Lr(LrKind::Slr),
            Self::LalrMerge | Self::LalrTable => ParserKind::Lr(LrKind::Lalr),
            Self::Lr1States | Self::Lr1Table => ParserKind::Lr(LrKind::Canonical(1)),
        })
    }

    pub(crate) fn build(self, analysis: &Arc<Analysis>, limits: &Limits) -> Result<Construction, Refusal> {
        let engine = self.parser().map(|parser| Engine::new(analysis, parser, limits)).transpose()?;
        let table = engine.as_ref().and_then(Engine::lr_table).cloned();
        let mut work = Construction::new(self, analysis, engine, limits);
        match (self, table) {
            (Self::Nullable, _) => sets::nullable(&mut work, analysis),
            (Self::First, _) => sets::first(&mut work, analysis),
            (Self::Follow, _) => sets::follow(&mut work, analysis),
            (Self::FirstPlus, _) => sets::first_plus(&mut work, analysis),
            (Self::ItemNfa, _) => states::nfa(&mut work, &analysis.grammar),
            (_, None) => tables::ll(&mut work, analysis),
            (Self::Subsets | Self::Lr0States | Self::Lr1States, Some(table)) => states::collection(&mut work, &table),
            (Self::LalrMerge, Some(table)) => states::merge(&mut work, &table, limits),
            (_, Some(table)) => tables::lr(&mut work, &table),
        }?;
        Ok(work)
    }
}
