//! Turns away a question whose right answer nobody could write out, before any of it is made.

use super::sets;
use crate::homework::{Marker, Question};
use crate::parsers::{Engine, ParserKind, Refusal};

pub(super) fn check(marker: &Marker, question: &Question) -> Result<(), Refusal> {
    let (columns, nonterminals) = (marker.grammar().columns().len(), marker.grammar().nonterminals.len());
    let entries = match *question {
        Question::First | Question::Follow | Question::FirstAndFollow => sets::size(marker, question),
        Question::Ll1Table => nonterminals.saturating_mul(columns),
        Question::Table(kind) => match marker.engine(ParserKind::Lr(kind), marker.augment())? {
            Engine::Lr(table) => table.states.len().saturating_mul(columns + nonterminals),
            _ => 0,
        },
        _ => 0,
    };
    Ok(marker.limits.check_entries(entries)?)
}
