//! TODO

use super::Work;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Question};
use crate::parsers::Refusal;

pub(super) fn mark(_: &Marker, _: &Question, _: &Section, _: &mut Work) -> Result<Marking, Refusal> {
    Ok(Marking::blank())
}

pub(super) fn key(_: &Marker, _: &Question) -> Result<Vec<String>, Refusal> {
    Ok(Vec::new())
}

pub(super) fn blank(_: &Marker, _: &Question) -> Vec<String> {
    Vec::new()
}

/// The student's states, for their table to follow from.
#[derive(Default)]
pub(super) struct Claimed {}

impl Claimed {
    /// The true state, in the table of the marker's own convention, that the student calls by this name. `None` if the
    /// sheet has no states or table of this kind, or none of that name.
    pub(super) fn state(&self, _kind: crate::tables::lr::LrKind, _name: &str) -> Option<crate::tables::lr::StateId> {
        None
    }
}
