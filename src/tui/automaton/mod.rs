//! The Automaton view: the LR automaton, with the path of the stack or of a typed prefix lit.
//!
//! The selected state is the end of that path, until the user walks away from it.

mod commands;
mod diagram;
mod panes;

use std::cell::Cell;
use std::sync::Arc;

use super::App;
use super::app::Page;
use super::export::Export;
use super::job::{Pace, Task};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::report::automaton::{Detail, edges};
use crate::tables::lr::{LrKind, LrTable, Prefix, START_STATE, StateId};

/// An automaton with more states is shown one state at a time.
const MOST_DRAWN: usize = 60;

pub(super) const PAGE: Page =
    Page { export, tick, find: commands::find, ..Page::new("Automaton", commands::GROUPS, panes::draw) };

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Pane {
    From,
    Items,
    #[default]
    To,
}

#[derive(Default)]
pub(super) struct AutomatonView {
    /// The LR(0) parser, while the one in use has no automaton.
    stand_in: Task<Result<Engine, Refusal>>,
    prefix: Option<Prefix>,
    /// The states that the user has walked to. The last is selected.
    trail: Vec<StateId>,
    pane: Pane,
    /// The picked row of that pane.
    cursor: usize,
    is_zoomed: bool,
    /// What the user asked for, and what the last frame showed.
    detail: Option<Detail>,
    shows_closures: Cell<bool>,
}

impl AutomatonView {
    /// The grammar or the parser has changed.
    pub(super) fn reset(&mut self) {
        *self = Self { is_zoomed: self.is_zoomed, detail: self.detail, ..Self::default() };
    }

    /// Whether a typed prefix is shown.
    pub(super) fn has_prefix(&self) -> bool {
        self.prefix.is_some()
    }

    /// Lights a prefix, or else the stack, and selects the end of it.
    fn light(&mut self, prefix: Option<Prefix>) {
        self.pane = if prefix.is_some() { Pane::Items } else { Pane::To };
        (self.prefix, self.trail, self.cursor) = (prefix, Vec::new(), 0);
    }

    fn visit(&mut self, state: StateId) {
        self.trail.push(state);
        (self.pane, self.cursor) = (Pane::To, 0);
    }

    /// The prefix, while its end is selected.
    fn prefix_in_hand(&self) -> Option<&Prefix> {
        self.prefix.as_ref().filter(|_| self.trail.is_empty())
    }
}

fn has_own_automaton(app: &App) -> bool {
    matches!(app.parse.parser, ParserKind::Lr(_))
}

fn engine(app: &App) -> Option<Engine> {
    if has_own_automaton(app) { app.engine() } else { app.automaton.stand_in.result()?.as_ref().ok().cloned() }
}

fn export(app: &App) -> Option<Export<'_>> {
    let engine = if has_own_automaton(app) {
        &app.parse.moment()?.trace.engine
    } else {
        app.automaton.stand_in.result()?.as_ref().ok()?
    };
    Some(("automaton", crate::report::table::document(engine, crate::report::table::Detail::Whole)))
}

/// The table whose automaton is shown.
pub(super) fn table(app: &App) -> Option<Arc<LrTable>> {
    engine(app)?.lr_table().cloned()
}

fn tick(app: &mut App) -> Pace {
    let Some(subject) = app.subject.clone().filter(|_| !has_own_automaton(app)) else { return Pace::Still };
    let build = move |limits: &_| Engine::new(&subject.analysis, ParserKind::Lr(LrKind::Lr0), limits);
    app.automaton.stand_in.pursue(&app.limits, build)
}

/// The states of the lit path, last first.
fn lit(app: &App) -> Box<dyn Iterator<Item = StateId> + '_> {
    match &app.automaton.prefix {
        Some(prefix) => Box::new(prefix.path.iter().rev().copied()),
        None => Box::new(app.stacked_states()),
    }
}

fn selected(app: &App) -> StateId {
    app.automaton.trail.last().copied().or_else(|| lit(app).next()).unwrap_or(START_STATE)
}

/// The picked edge, as its source and its target.
fn picked_edge(app: &App, table: &LrTable) -> Option<(StateId, StateId)> {
    let (state, cursor) = (selected(app), app.automaton.cursor);
    match app.automaton.pane {
        Pane::From => table.predecessors(state).get(cursor).map(|&source| (source, state)),
        Pane::Items => None,
        Pane::To => edges(table, state).get(cursor).map(|edge| (state, edge.1)),
    }
}
