//! What `parse` says: the trace, the tree and the verdict.

use super::methods::presenter;
use super::{Block, Document, Grid, narration};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{Listed, say};
use crate::parsers::{BranchId, Ending, Growth, Moment, StepId, Trace};

/// Longer stacks and inputs are cut short, so that the trace grows no faster than the parse.
const STACK_WIDTH: usize = 40;
const INPUT_WIDTH: usize = 26;

pub(crate) struct Steps<'a> {
    pub(crate) trace: &'a Trace,
    pub(crate) branch: BranchId,
}

/// As many parts as fit, and `…` for the rest.
fn fitting(parts: impl Iterator<Item = Line>, width: usize) -> Vec<Line> {
    let (mut shown, mut used) = (Vec::new(), 0);
    for part in parts {
        used += part.width() + 1;
        if used > width + 1 && !shown.is_empty() {
            shown.push(Line::styled("…", Role::Faint));
            break;
        }
        shown.push(part);
    }
    shown
}

/// A bottom-up parser's top is at the right and a top-down parser's at the left, so that each reads as the input does.
pub(crate) fn stack(moment: Moment<'_>) -> Line {
    let entries = presenter(&moment.trace.engine).stack(moment);
    let both = entries.map(|entry| {
        Line::joined([entry.symbol, entry.tag.tinted(Role::Faint)].into_iter().filter(|half| !half.is_empty()), " ")
    });
    let mut parts = fitting(both, STACK_WIDTH);
    if moment.trace.engine.method().growth() == Growth::Upwards {
        parts.reverse();
    }
    Line::joined(parts, " ")
}

fn remaining(moment: Moment<'_>) -> Line {
    let input = &moment.trace.input;
    let tokens = (moment.config.position.index()..=input.end().index())
        .map(|at| narration::token(moment.grammar(), input, at.into()));
    Line::joined(fitting(tokens, INPUT_WIDTH), " ")
}

pub(crate) fn action(moment: Moment<'_>) -> Line {
    let mark = if moment.trace.is_conflict(moment.branch, moment.id) { "  (conflict)" } else { "" };
    narration::label_at(moment, moment.action).then(Line::styled(mark, Role::Conflict))
}

impl Grid for Steps<'_> {
    fn rows(&self) -> usize {
        self.trace.length(self.branch)
    }

    fn columns(&self) -> usize {
        3
    }

    fn corner(&self) -> Line {
        "step".into()
    }

    fn header(&self, column: usize) -> Line {
        ["stack", "input", "action"][column].into()
    }

    fn label(&self, row: usize) -> Line {
        Line::styled((row + 1).to_string(), Role::Faint)
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        [stack, remaining, action][column](self.trace.moment(self.branch, StepId::new(row)))
    }

    fn filled(&self, _: usize) -> Vec<usize> {
        vec![0, 1, 2]
    }

    fn may_unfold(&self) -> bool {
        false
    }
}

pub(crate) fn document(trace: &Trace, branch: BranchId) -> Document<'_> {
    let mut document = vec![Block::Grid(Box::new(Steps { trace, branch }))];
    document.extend(trace.tree(branch).map(|tree| Block::Tree(trace.grammar(), tree, Some(&trace.input))));
    document.push(Block::Lines(verdict(trace, branch)));
    document
}

pub(crate) fn verdict(trace: &Trace, branch: BranchId) -> Vec<Line> {
    let last = trace.moment(branch, trace.last(branch));
    match last.ending() {
        None => Vec::new(),
        Some(Ending::Accepted(_)) => {
            let rest = format!(" by {} in {}.", trace.engine.kind(), counted(trace.length(branch), "step"));
            vec![Line::styled("Accepted", Role::Accept).then(rest)]
        }
        Some(ending) => {
            let (title, lines) = narration::failure(last, ending);
            std::iter::once(title.then(".").tinted(Role::Error)).chain(lines).collect()
        }
    }
}

/// Says that conflicts were settled on the way, if any were.
pub(crate) fn conflict_warning(trace: &Trace, branch: BranchId) -> Option<Line> {
    let first = trace.moment(branch, trace.conflict_from(branch, StepId::new(0))?);
    let count = std::iter::successors(Some(first.id), |&step| trace.conflict_from(branch, step + 1)).count();
    let grammar = trace.grammar();
    let options: Vec<Line> = first.options().into_iter().map(|action| narration::label(grammar, action)).collect();
    Some(say!(
        grammar,
        "{} had a conflict, and went as Yacc would (shift, else the earlier rule). At step {}, {} offers {}.",
        counted(count, "step"),
        first.id.index() + 1,
        presenter(&trace.engine).place(first),
        Listed(&options, "or")
    ))
}
