//! What the rules allow, whatever any table says: Earley's chart, asked only for its verdict.

use super::earley::Chart;
use super::{Input, Position};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::grammar::TerminalSet;

pub(super) enum Recognition {
    Accepted,
    Rejected { at: Position, expected: TerminalSet },
}

const MOST_STEPS: usize = 5_000_000;

/// `None` if it would take more than [`MOST_STEPS`].
pub(super) fn recognise(analysis: &Analysis, input: &Input) -> Option<Recognition> {
    Chart::default().fill(analysis, input, &Limits { max_steps: MOST_STEPS, ..Limits::default() }).ok()
}
