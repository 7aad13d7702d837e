//! The Parse view: a walk through a trace, in four panes.

mod bookmark;
mod branches;
mod breakpoints;
mod commands;
mod input;
mod layout;
mod narration;
mod paging;
mod predict;
mod results;
mod setup;
mod side;
mod stack;
mod table;
mod timeline;
mod tree;
mod walk;
mod why;

use std::cell::Cell;
use std::time::{Duration, Instant};

use self::breakpoints::Breakpoint;
use self::walk::Walk;
use super::App;
use super::app::Page;
use super::job::Job;
use super::speed::Speed;
use super::widgets::Focus;
use crate::base::text::Line;
use crate::base::words::grouped;
use crate::grammar::{RuleId, TreeIndex};
use crate::parsers::{Engine, Moment, ParserKind, Position, Refusal, StepId};
use crate::report::trees::Twig;
use crate::store::walk::Bookmark;

pub(super) const PAGE: Page =
    Page { find: table::find, export: results::export, ..Page::new("Parse", commands::GROUPS, layout::draw) };

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Pane {
    Stack,
    Input,
    #[default]
    Table,
    Tree,
    Rules,
    Items,
    Steps,
}

/// What the user has picked in the focused pane. A step clears it, and the panes follow the action again.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum Selection {
    #[default]
    None,
    /// Counted from the top of the stack.
    Depth(usize),
    Token(Position),
    Row(usize),
    /// From a root down to the node.
    Path(Vec<Twig>),
    /// In the tree that a scripted method shows.
    Node(TreeIndex),
    Rule(RuleId),
    Item(usize),
    Step(StepId),
}

/// With the breakpoints of the bookmark that it went to, if there was one.
type Built = (Walk, Option<Vec<Breakpoint>>);

enum Stage {
    Building(Job<Result<Built, Refusal>>),
    Walking(Box<Walk>),
    Failed(Line),
}

pub(super) struct Parse {
    pub(super) parser: ParserKind,
    pub(super) text: String,
    /// Whether the text is only a suggestion, which follows the grammar.
    is_suggested: bool,
    /// A student's table, to run in place of the true one.
    pub(super) own_table: Option<Engine>,
    stage: Stage,
    /// Where to go when the trace is ready.
    pending: Option<Bookmark>,
    breakpoints: Vec<Breakpoint>,
    focus: Focus<Pane>,
    selection: Selection,
    first_column: Option<usize>,
    /// Whether the table pane shows the pushdown automaton instead.
    shows_machine: bool,
    predicting: Option<predict::Predicting>,
    /// Whether the last frame had room for the side panes.
    is_wide: Cell<bool>,
    pub(super) speed: Speed,
    /// While it plays, when the next step is due.
    beat: Option<Instant>,
}

impl Default for Parse {
    fn default() -> Self {
        Self::new(ParserKind::default(), None, None)
    }
}

impl Parse {
    pub(super) fn new(parser: ParserKind, text: Option<String>, pending: Option<Bookmark>) -> Self {
        Self {
            parser,
            is_suggested: text.is_none(),
            text: text.unwrap_or_default(),
            pending,
            stage: Stage::Failed(Line::default()),
            breakpoints: Vec::new(),
            focus: Focus::default(),
            selection: Selection::None,
            first_column: None,
            shows_machine: false,
            own_table: None,
            predicting: None,
            is_wide: Cell::new(false),
            speed: Speed::USUAL,
            beat: None,
        }
    }

    fn walk(&self) -> Option<&Walk> {
        if let Stage::Walking(walk) = &self.stage { Some(walk) } else { None }
    }

    /// Moves the walk, and lets the panes follow it again.
    fn go(&mut self, movement: impl FnOnce(&mut Walk)) {
        if let Stage::Walking(walk) = &mut self.stage {
            movement(walk);
        }
        (self.selection, self.first_column, self.beat) = (Selection::None, None, None);
    }

    fn select(&mut self, pane: Pane, selection: Selection) {
        (self.focus.pane, self.selection, self.beat) = (pane, selection, None);
    }

    /// What to show while there is no parser to work with.
    pub(super) fn status(&self) -> Line {
        match &self.stage {
            Stage::Failed(why) => why.clone(),
            Stage::Building(job) => format!("Getting {} ready: {} so far", self.parser, grouped(job.progress())).into(),
            Stage::Walking(_) => "Working…".into(),
        }
    }

    pub(super) fn moment(&self) -> Option<Moment<'_>> {
        self.walk().map(Walk::moment)
    }

    pub(super) fn pause(&mut self) {
        self.beat = None;
    }

    pub(super) fn is_busy(&self) -> bool {
        matches!(self.stage, Stage::Building(_)) || self.walk().is_some_and(Walk::is_recording)
    }

    pub(super) fn next_beat(&self) -> Option<Instant> {
        self.beat
    }

    fn collect(&mut self, patience: Duration) {
        if let Stage::Building(job) = &self.stage
            && let Some(result) = job.wait(patience)
        {
            self.stage = match result {
                Ok((walk, breakpoints)) => {
                    self.breakpoints.extend(breakpoints.into_iter().flatten());
                    self.pending = None;
                    Stage::Walking(Box::new(walk))
                }
                Err(refusal) => Stage::Failed(refusal.to_string().into()),
            };
        }
    }
}

impl App {
    pub(super) fn tick_parse(&mut self, now: Instant) -> bool {
        let parse = &mut self.parse;
        let was_busy = parse.is_busy();
        parse.collect(Duration::ZERO);
        let Stage::Walking(walk) = &mut parse.stage else { return was_busy };
        walk.record();
        if parse.beat.is_none_or(|beat| now < beat) {
            return was_busy;
        }
        let (steps, pause) = parse.speed.stride();
        parse.beat = (!walk.run_on(steps, &parse.breakpoints)).then(|| now + pause);
        parse.selection = Selection::None;
        true
    }
}
