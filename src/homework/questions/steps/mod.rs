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
