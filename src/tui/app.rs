//! The state of the full screen, and the views that show it.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::layout::Rect;

use super::canvas::{Canvas, Hit, Look};
use super::commands::Group;
use super::overlay::Overlay;
use super::{gallery, parse};
use crate::base::limits::Limits;
use crate::base::text::Line;
use crate::notation::ReadOptions;
use crate::parsers::ParserKind;
use crate::store::{self, OpenError, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    Gallery,
    Parse,
}

/// What a view supplies.
pub(super) struct Page {
    pub(super) title: &'static str,
    pub(super) commands: &'static [Group],
    pub(super) draw: fn(&App, &mut Canvas<'_>, Rect),
}

impl View {
    pub(super) const TABS: &[Self] = &[Self::Parse];

    pub(super) fn page(self) -> &'static Page {
        match self {
            Self::Gallery => &gallery::PAGE,
            Self::Parse => &parse::PAGE,
        }
    }
}

/// What only the event loop can do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Request {
    Quit,
    Suspend,
    Redraw,
}

pub(crate) struct App {
    pub(super) look: Look,
    pub(super) limits: Limits,
    pub(super) view: View,
    pub(super) subject: Option<Arc<Subject>>,
    pub(super) gallery: gallery::Gallery,
    pub(super) parse: parse::Parse,
    pub(super) overlay: Option<Overlay>,
    /// Stands in the footer until the next key.
    pub(super) notice: Option<Line>,
    pub(super) request: Option<Request>,
    /// What the mouse can do on the last frame, and what it is dragging.
    pub(super) hits: Vec<Hit>,
    pub(super) dragged: Option<Hit>,
}

impl App {
    pub(crate) fn new(look: Look, limits: Limits) -> Self {
        Self {
            look,
            limits,
            view: View::Gallery,
            subject: None,
            gallery: gallery::Gallery::default(),
            parse: parse::Parse::default(),
            overlay: None,
            notice: None,
            request: None,
            hits: Vec::new(),
            dragged: None,
        }
    }

    /// Starts a walk on a new grammar. What is not given is suggested.
    pub(crate) fn open(&mut self, subject: Arc<Subject>, parser: Option<ParserKind>, input: Option<String>) {
        let (parser, input) =
            (parser.unwrap_or_else(|| subject.suggested_parser()), input.unwrap_or_else(|| subject.suggested_input()));
        if let Some(warning) = subject.warnings.first() {
            self.notify(crate::report::diagnostics::message(warning.severity, warning.message.as_str().into()));
        }
        self.subject = Some(subject);
        self.parse = parse::Parse::new(parser, input);
        self.restart();
        self.view = View::Parse;
    }

    pub(super) fn open_path(&mut self, path: &Path) -> Result<(), OpenError> {
        let (origin, source) = store::fetch(path, &self.limits)?;
        self.open(Subject::read(origin, source, &ReadOptions::default(), self.look.signs)?, None, None);
        Ok(())
    }

    pub(super) fn notify(&mut self, text: impl Into<Line>) {
        self.notice = Some(text.into());
    }

    pub(super) fn show_gallery(&mut self) {
        self.view = View::Gallery;
    }

    pub(super) fn is_past_gallery(&self) -> bool {
        self.view != View::Gallery
    }

    pub(super) fn quit(&mut self) {
        self.request = Some(Request::Quit);
    }

    pub(crate) fn has_quit(&self) -> bool {
        self.request == Some(Request::Quit)
    }

    /// Whether work is under way that will change the screen by itself.
    pub(crate) fn is_busy(&self) -> bool {
        self.parse.is_busy()
    }

    /// How long the event loop may sleep.
    pub(super) fn patience(&self) -> Duration {
        match self.parse.next_beat() {
            _ if self.is_busy() => Duration::from_millis(4),
            Some(beat) => beat.saturating_duration_since(Instant::now()),
            None => Duration::from_millis(200),
        }
    }

    /// Moves on whatever runs by itself, and says whether the screen may have changed.
    pub(crate) fn tick(&mut self, now: Instant) -> bool {
        self.tick_parse(now)
    }
}
