//! Constructions, stepped like a parse.

mod commands;
mod panes;

use std::sync::Arc;
use std::time::Instant;

use super::App;
use super::app::{Page, View};
use super::job::{Pace, Task};
use super::overlay::{Entry, Menu};
use crate::constructions::{BoardRow, Construction, Kind, Quiz};
use crate::parsers::Refusal;

#[derive(Default)]
pub(super) struct ConstructView {
    /// None until one is chosen.
    kind: Option<Kind>,
    work: Task<Result<Construction, Refusal>>,
    step: usize,
    /// A row of the board.
    selected: Option<BoardRow>,
    is_zoomed: bool,
    is_predicting: bool,
    /// How many hints have been given for the next step.
    hints: usize,
    predicted: std::collections::BTreeSet<usize>,
    /// When the next step is played.
    beat: Option<Instant>,
    came_from: Option<View>,
}

impl ConstructView {
    /// The grammar has changed.
    pub(super) fn reset(&mut self) {
        *self = Self { kind: self.kind, came_from: self.came_from, ..Self::default() };
    }

    /// Whether the last step is shown.
    pub(super) fn is_finished(&self) -> bool {
        self.work().is_some_and(|work| self.step + 1 == work.steps.len())
    }

    /// How many steps have been predicted rightly since it was opened.
    pub(super) fn predicted(&self) -> usize {
        self.predicted.len()
    }

    fn kind(&self) -> Kind {
        self.kind.unwrap_or(Kind::First)
    }

    fn work(&self) -> Option<&Construction> {
        self.work.result()?.as_ref().ok()
    }

    /// What the user is to predict.
    fn quiz(&self) -> Option<&Quiz> {
        self.work()?.steps.get(self.step + 1)?.quiz.as_ref().filter(|_| self.is_predicting)
    }

    fn go_to(&mut self, step: usize) {
        self.step = step.min(self.work().map_or(0, |work| work.steps.len() - 1));
        (self.selected, self.hints, self.beat) = (None, 0, None);
    }

    fn go_by(&mut self, distance: isize) {
        self.go_to(self.step.saturating_add_signed(distance));
    }
}

pub(super) const PAGE: Page = Page { tick, ..Page::new("Learn", commands::GROUPS, panes::draw) };

fn tick(app: &mut App) -> Pace {
    let Some(analysis) = app.subject.as_ref().map(|subject| Arc::clone(&subject.analysis)) else { return Pace::Still };
    let (view, now) = (&mut app.construct, Instant::now());
    if app.overlay.is_none() && view.beat.is_some_and(|beat| beat <= now) {
        let (steps, pause) = app.parse.speed.stride();
        view.go_to(view.step + steps);
        view.beat = (!view.is_finished()).then(|| now + pause);
        return Pace::Changed;
    }
    let kind = view.kind();
    view.work.pursue(&app.limits, move |limits| kind.build(&analysis, limits))
}

/// At its first step.
pub(super) fn open(app: &mut App, kind: Kind) {
    let came_from = if app.view == View::Construct { app.construct.came_from } else { Some(app.view) };
    app.construct = ConstructView { kind: Some(kind), came_from, ..ConstructView::default() };
    app.show(View::Construct);
}

/// The menu of constructions.
pub(super) fn ask(app: &mut App) {
    let entries = Kind::ALL.map(|kind| Entry::new(kind.title(), move |app| open(app, kind)));
    let cursor = Kind::ALL.iter().position(|&kind| Some(kind) == app.construct.kind).unwrap_or(0);
    Menu::open(app, "Step through a construction", entries.into(), cursor);
}
