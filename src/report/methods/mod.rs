//! Each parsing method in its own terms: its stack, its table, and its reason for a step.

mod brute_force;
mod climbing;
pub(crate) mod cyk;
mod descent;
pub(crate) mod earley;
mod item_pda;
pub(crate) mod ll;
pub(crate) mod lr;
pub(crate) mod machine;
pub(crate) mod operator;
pub(crate) mod shift_reduce;

use super::{Document, Grid};
use crate::base::text::Line;
use crate::grammar::{Symbol, Tree};
use crate::parsers::{Action, Engine, Moment};

/// A chart's tree is cut short after about this many nodes, so that a frame costs the same on any input.
pub(crate) const MOST_NODES: usize = 2_000;

pub(crate) struct StackEntry {
    /// What the parser keeps beside the symbol, such as a state.
    pub(crate) tag: Line,
    pub(crate) symbol: Line,
    /// The row of the table that it stands for.
    pub(crate) row: Option<usize>,
}

impl StackEntry {
    fn of(symbol: Line) -> Self {
        Self { tag: Line::default(), symbol, row: None }
    }
}

/// The top of a top-down parser's stack.
fn awaited(moment: Moment<'_>) -> Option<Symbol> {
    moment.trace.forest.predicted(moment.grammar(), moment.config).next()
}

/// The part of the table that a step consults.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spot {
    pub(crate) row: Option<usize>,
    pub(crate) column: Option<usize>,
    /// A second cell: the goto after a reduction.
    pub(crate) also: Option<(usize, usize)>,
}

pub(crate) trait Presenter {
    fn table_title(&self) -> String;

    fn grid<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Grid + 'a>;

    /// The table, if it is the same for every input.
    fn fixed_grid(&self) -> Option<Box<dyn Grid + '_>> {
        None
    }

    fn spot(&self, moment: Moment<'_>) -> Spot;

    /// A title and lines for a row of the table: the items of a state, the rules of a nonterminal.
    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>);

    /// Top first.
    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a>;

    /// Whether a bottom-up stack has an entry for each symbol, so that a handle can be marked on it.
    fn holds_handles(&self) -> bool {
        true
    }

    fn stack_title(&self) -> &'static str {
        "Stack"
    }

    /// The columns that its pane needs, with the border.
    fn stack_width(&self, longest_name: usize) -> usize {
        (longest_name * 2 + 10).min(longest_name + 13)
    }

    /// What to draw at this step, for a method whose trees are not in the trace. Its leaves may be nonterminals.
    fn tree(&self, _: Moment<'_>) -> Option<Tree> {
        None
    }

    /// The action in a few words, where the usual ones do not do.
    fn label(&self, _: Moment<'_>, _: Action) -> Option<Line> {
        None
    }

    /// Why the action is open, and what it will do.
    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line>;

    /// The same in a few words, for a list of choices.
    fn grounds(&self, _: Moment<'_>, _: Action) -> Line {
        Line::default()
    }

    /// The cell that decides the step: `state 7 on +`.
    fn place(&self, moment: Moment<'_>) -> Line {
        format!("step {}", moment.id.index() + 1).into()
    }

    /// The whole parse as a textbook prints it, where that is not a list of steps. The moment is the last.
    fn worked<'a>(&'a self, _: Moment<'a>) -> Option<Document<'a>> {
        None
    }

    /// Why no action is open.
    fn impasse(&self, moment: Moment<'_>) -> Line;
}

/// What it takes to quiz the user on a method whose moves are not those of a stack. The moment is never the last.
pub(crate) trait Examiner {
    /// Where to look.
    fn clue(&self, moment: Moment<'_>) -> Line;

    /// Moves that the method never makes, each with the reason.
    fn decoys(&self, moment: Moment<'_>) -> Vec<(Line, Line)>;

    /// Why the move of a later step, which is not the last, cannot be made now.
    fn too_early(&self, moment: Moment<'_>, later: Moment<'_>) -> Line;

    /// Why the move of an earlier step is not made again.
    fn repeated(&self) -> &'static str;
}

pub(crate) fn examiner(engine: &Engine) -> Option<&dyn Examiner> {
    match engine {
        Engine::BruteForce(method) => Some(&method.script),
        Engine::Earley(method) => Some(&method.script),
        Engine::Cyk(method) => Some(&method.script),
        _ => None,
    }
}

pub(crate) fn presenter(engine: &Engine) -> &dyn Presenter {
    match engine {
        Engine::Ll(table) => &**table,
        Engine::Lr(table) => &**table,
        Engine::BruteForce(method) => &**method,
        Engine::Climbing(method) => &**method,
        Engine::Operators(method) => &**method,
        Engine::Earley(method) => &**method,
        Engine::Cyk(method) => &**method,
        Engine::Descent(method) => &**method,
        Engine::ItemPda(method) => &**method,
        Engine::ShiftReduce(method) => &**method,
    }
}
