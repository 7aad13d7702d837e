//! TODO

use crate::homework::sheet::Section;
use crate::homework::{Condition, Marker, Marking};
use crate::parsers::Refusal;

pub(super) fn mark(_: &Marker, _: &[Condition], _: &Section) -> Result<Marking, Refusal> {
    Ok(Marking::blank())
}

pub(super) fn key(_: &Marker, _: &[Condition]) -> Result<Vec<String>, Refusal> {
    Ok(Vec::new())
}
