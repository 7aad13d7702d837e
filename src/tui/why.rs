//! `w`: the chain of reasons behind a fact.

use super::App;
use crate::explain::Question;
use crate::parsers::Engine;

/// States and rows are those of `engine`. A question about sets needs none.
pub(super) fn show(_app: &mut App, _engine: Option<Engine>, _question: Question) {}
