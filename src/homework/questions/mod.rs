//! A file for each kind of question. Each can mark an answer, and write the key and the blank form.

mod ll_table;
mod sets;
pub(super) mod witness;

mod lr;

mod claims;
mod steps;

mod writing;

use super::sheet::{Section, prose};
use super::{Marker, Marking, Question};
use crate::parsers::{Engine, Refusal};

/// What the student has said so far, right or wrong, for later answers to follow from.
#[derive(Default)]
pub(super) struct Work {
    sets: sets::Claimed,
    lr: lr::Claimed,
    /// Parsers that run on the student's own tables.
    tables: Vec<Engine>,
}

pub(super) fn mark(
    marker: &Marker,
    question: &Question,
    section: &Section,
    work: &mut Work,
) -> Result<Marking, Refusal> {
    match question {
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
    }
}

/// Whether a line that cannot be read stands beside the answer, and is no attempt at it.
pub(super) fn is_aside(marker: &Marker, question: &Question, text: &str) -> bool {
    match question {
        Question::Conflicts(_) if claims::names_a_cell(marker, text) => false,
        Question::Grammar(_) | Question::Derivation(..) => prose::is_prose(&marker.spelling, text),
        _ => prose::is_prose(&marker.spelling, text) || prose::is_copied_rule(&marker.spelling, text),
    }
}

pub(super) fn key(marker: &Marker, question: &Question) -> Result<Vec<String>, Refusal> {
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
