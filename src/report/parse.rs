//! What `parse` says: the trace, the tree and the verdict.

use super::derivation::{self, Order};
use super::methods::{earley, presenter};
use super::{Block, Document, Grid, Part, narration};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{Listed, Tree, say};
use crate::parsers::search::Prospect;
use crate::parsers::{BranchId, Ending, Engine, Growth, Moment, StepId, Trace};

/// How much of the stack and of the input a step shows, so that the trace grows no faster than the parse.
const WIDTHS: (usize, usize) = (40, 26);
/// Most of the time that a long trace takes goes into those two columns.
const LONG_TRACE: usize = 10_000;
const LONG_TRACE_WIDTHS: (usize, usize) = (12, 6);

struct Steps<'a> {
    trace: &'a Trace,
    branch: BranchId,
    /// For shift-reduce: only the steps that led to acceptance, each with the other moves beside it.
    path: Option<Vec<StepId>>,
}

/// What is printed besides the trace and the tree.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Extras {
    /// Also print the derivation
    #[arg(long, value_enum, value_name = "ORDER")]
    pub(crate) derivation: Option<Order>,
    /// Also print the abstract syntax tree
    #[arg(long)]
    pub(crate) ast: bool,
}

impl Extras {
    /// To ask for a part alone is to ask for it.
    pub(crate) fn including(self, part: Option<Part>) -> Self {
        let implied = (part == Some(Part::Derivation)).then_some(Order::Leftmost);
        Self { derivation: self.derivation.or(implied), ast: self.ast || part == Some(Part::Ast) }
    }
}

impl<'a> Steps<'a> {
    fn moment(&self, row: usize) -> Moment<'a> {
        self.trace.moment(self.branch, self.path.as_ref().map_or(StepId::new(row), |path| path[row]))
    }
}

/// The moves that were open and lead nowhere.
fn dead_ends(moment: Moment<'_>) -> Line {
    let Engine::ShiftReduce(method) = &moment.trace.engine else { return Line::default() };
    let others = moment
        .options()
        .into_iter()
        .filter(|&other| other != moment.action && method.prospect(moment.situation(), other) == Prospect::DeadEnd);
    Line::joined(others.map(|other| narration::label(moment.grammar(), other)), ", ")
}

/// As many parts as fit, and `…` for the rest.
fn fitting(parts: impl Iterator<Item = Line>, width: usize) -> Vec<Line> {
    let (mut shown, mut used) = (Vec::with_capacity(width / 2 + 2), 0);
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
pub(crate) fn stack_within(moment: Moment<'_>, width: usize) -> Line {
    let entries = presenter(&moment.trace.engine).stack(moment);
    let both = entries.map(|entry| {
        let mut line = entry.symbol;
        line.push(if line.is_empty() || entry.tag.is_empty() { "" } else { " " }, Role::Plain);
        line.then(entry.tag.tinted(Role::Faint))
    });
    let mut parts = fitting(both, width);
    if moment.trace.engine.method().growth() == Growth::Upwards {
        parts.reverse();
    }
    Line::joined(parts, " ")
}

pub(crate) fn remaining_within(moment: Moment<'_>, width: usize) -> Line {
    let input = &moment.trace.input;
    let tokens = (moment.config.position.index()..=input.end().index())
        .map(|at| narration::token(moment.grammar(), input, at.into()));
    Line::joined(fitting(tokens, width), " ")
}

pub(crate) fn action(moment: Moment<'_>) -> Line {
    let mark = if moment.trace.is_conflict(moment.branch, moment.id) { "  (conflict)" } else { "" };
    narration::label_at(moment, moment.action).then(Line::styled(mark, Role::Conflict))
}

impl Grid for Steps<'_> {
    fn rows(&self) -> usize {
        self.path.as_ref().map_or(self.trace.length(self.branch), Vec::len)
    }

    fn columns(&self) -> usize {
        3 + usize::from(self.path.is_some())
    }

    fn corner(&self) -> Line {
        "step".into()
    }

    fn header(&self, column: usize) -> Line {
        ["stack", "input", "action", "dead ends"][column].into()
    }

    fn label(&self, row: usize) -> Line {
        Line::styled((self.moment(row).id.index() + 1).to_string(), Role::Faint)
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let (stack, input) = if self.rows() > LONG_TRACE { LONG_TRACE_WIDTHS } else { WIDTHS };
        match column {
            0 => stack_within(self.moment(row), stack),
            1 => remaining_within(self.moment(row), input),
            2 => action(self.moment(row)),
            _ => dead_ends(self.moment(row)),
        }
    }

    fn filled(&self, _: usize) -> Vec<usize> {
        (0..self.columns()).collect()
    }

    fn may_unfold(&self) -> bool {
        false
    }
}

fn steps(trace: &Trace, branch: BranchId) -> Steps<'_> {
    // Each dead end takes a search of its own to prove.
    const LONGEST_MARKED: usize = 500;
    let has_dead_ends =
        matches!((&trace.engine, &trace.branches[branch].ending), (Engine::ShiftReduce(_), Some(Ending::Accepted(_))));
    Steps { trace, branch, path: has_dead_ends.then(|| trace.path(branch)).filter(|path| path.len() <= LONGEST_MARKED) }
}

/// For an accepted input, to go before the verdict.
pub(crate) fn extras(trace: &Trace, tree: Tree, extras: Extras) -> Document<'_> {
    let mut document = Document::new();
    if let Some(order) = extras.derivation {
        let mut forms = derivation::forms(trace.grammar(), tree.clone(), order);
        let batches = std::iter::from_fn(move || {
            Some(super::aligned(forms.by_ref().take(1000))).filter(|lines| !lines.is_empty())
        });
        document.push(Block::titled(Part::Derivation, order.title(), Block::Each(Box::new(batches.map(Block::Lines)))));
    }
    if extras.ast {
        document.push(Block::titled(
            Part::Ast,
            "Abstract syntax tree",
            Block::Syntax(trace.grammar(), tree, &trace.input),
        ));
    }
    document
}

pub(crate) fn document(trace: &Trace, branch: BranchId) -> Document<'_> {
    let worked = presenter(&trace.engine).worked(trace.moment(branch, trace.last(branch)));
    let work = worked.unwrap_or_else(|| vec![Block::Grid(Box::new(steps(trace, branch)))]);
    let mut document = vec![Block::Part(Part::Trace, work)];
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
            let mut lines = vec![Line::styled("Accepted", Role::Accept).then(rest)];
            lines.extend(trace.tree_count().map(|count| {
                let which = format!(" This is tree {}; --tree N shows another.", trace.rank + 1);
                Line::from(earley::census(count)).then(if count.has(1) { &which[..] } else { "" })
            }));
            lines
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
