//! Each parsing method in its own terms: its stack, its table, and its reason for a step.

pub(crate) mod ll;
pub(crate) mod lr;

use super::Grid;
use crate::base::text::Line;
use crate::parsers::{Action, Engine, Moment};

pub(crate) struct StackEntry {
    /// What the parser keeps beside the symbol, such as a state.
    pub(crate) tag: Line,
    pub(crate) symbol: Line,
    /// The row of the table that it stands for.
    pub(crate) row: Option<usize>,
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

    fn spot(&self, moment: Moment<'_>) -> Spot;

    /// A title and lines for a row of the table: the items of a state, the rules of a nonterminal.
    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>);

    /// Top first.
    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a>;

    /// Why the action is open, and what it will do.
    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line>;

    /// The same in a few words, for a list of choices.
    fn grounds(&self, moment: Moment<'_>, action: Action) -> Line;

    /// The cell that decides the step: `state 7 on +`.
    fn place(&self, moment: Moment<'_>) -> Line;

    /// Why no action is open.
    fn impasse(&self, moment: Moment<'_>) -> Line;
}

pub(crate) fn presenter(engine: &Engine) -> &dyn Presenter {
    match engine {
        Engine::Ll(table) => &**table,
        Engine::Lr(table) => &**table,
    }
}
