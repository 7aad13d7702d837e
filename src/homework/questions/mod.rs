//! A file for each kind of question. Each can mark an answer, and write the key and the blank form.

mod claims;
mod ll_table;
mod lr;
mod sets;
mod size;
mod steps;
pub(super) mod witness;
mod writing;

use super::sheet::{Section, prose};
use super::{Marker, Marking, Question};
use crate::parsers::{Engine, ParserKind, Refusal};

/// What the student has said so far, right or wrong, for later answers to follow from.
#[derive(Default)]
pub(super) struct Work {
    sets: sets::Claimed,
    lr: lr::Claimed,
    /// Parsers that run on the student's own tables.
    tables: Vec<Engine>,
    /// Those of them that are right enough for a claim to rest on.
    earnest_tables: Vec<Engine>,
}

impl Work {
    /// A table that is half empty has no conflicts either.
    const EARNEST: f64 = 0.7;

    fn own_table(&self, parser: ParserKind) -> Option<&Engine> {
        self.earnest_tables.iter().find(|table| table.kind() == parser)
    }
}

pub(super) fn mark(
    marker: &Marker,
    question: &Question,
    section: &Section,
    work: &mut Work,
) -> Result<Marking, Refusal> {
    size::check(marker, question)?;
    let known = work.tables.len();
    let marking = match question {
        Question::Nullable | Question::First | Question::Follow | Question::FirstAndFollow => {
            Ok(sets::mark(marker, question, section, work))
        }
        Question::Ll1Table => Ok(ll_table::mark(marker, section, work)),
        Question::States(_) | Question::Table(_) => lr::mark(marker, question, section, work),
        Question::Trace(..) | Question::Derivation(..) => steps::mark(marker, question, section, work),
        Question::Classes | Question::Conflicts(_) | Question::Ambiguity => {
            claims::mark(marker, question, section, work)
        }
        Question::Grammar(conditions) => writing::mark(marker, conditions, section),
    }?;
    work.earnest_tables.extend(work.tables.get(known).filter(|_| marking.credit >= Work::EARNEST).cloned());
    Ok(marking)
}

/// Whether a line that cannot be read stands beside the answer, and is no attempt at it.
pub(super) fn is_aside(marker: &Marker, question: &Question, text: &str) -> bool {
    match question {
        Question::Conflicts(_) if claims::names_a_cell(marker, text) => false,
        Question::Grammar(_) => prose::is_commentary(&marker.spelling, text),
        Question::Derivation(..) => prose::is_prose(&marker.spelling, text),
        _ => prose::is_prose(&marker.spelling, text) || marker.spelling.listed(text).is_some(),
    }
}

/// Whether it asks for a rewriting of a grammar that needs none.
pub(super) fn is_idle(marker: &Marker, question: &Question) -> bool {
    matches!(question, Question::Grammar(conditions) if writing::are_met(marker, conditions))
}

pub(super) fn key(marker: &Marker, question: &Question) -> Result<Vec<String>, Refusal> {
    size::check(marker, question)?;
    match question {
        Question::Nullable | Question::First | Question::Follow | Question::FirstAndFollow => {
            Ok(sets::written(marker, question, Filling::Key))
        }
        Question::Ll1Table => Ok(ll_table::written(marker, Filling::Key)),
        Question::States(_) | Question::Table(_) => lr::key(marker, question),
        Question::Trace(..) | Question::Derivation(..) => steps::key(marker, question),
        Question::Classes | Question::Conflicts(_) | Question::Ambiguity => claims::key(marker, question),
        Question::Grammar(conditions) => writing::key(marker, conditions),
    }
}

pub(super) fn blank(marker: &Marker, question: &Question) -> Vec<String> {
    match question {
        _ if size::check(marker, question).is_err() => Vec::new(),
        Question::Nullable | Question::First | Question::Follow | Question::FirstAndFollow => {
            sets::written(marker, question, Filling::Blank)
        }
        Question::Ll1Table => ll_table::written(marker, Filling::Blank),
        Question::States(_) | Question::Table(_) => lr::blank(marker, question),
        Question::Trace(..) | Question::Derivation(..) => steps::blank(marker, question),
        Question::Classes | Question::Conflicts(_) | Question::Ambiguity => claims::blank(marker, question),
        Question::Grammar(_) => Vec::new(),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Filling {
    Blank,
    Key,
}
