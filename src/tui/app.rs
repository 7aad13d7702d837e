//! The state of the full screen, and the views that show it.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::KeyEvent;
use ratatui::layout::Rect;

use super::canvas::{Canvas, Hit, Look};
use super::commands::Group;
use super::draft::Draft;
use super::export::{self, Export};
use super::find::Target;
use super::job::Pace;
use super::keys::Key;
use super::overlay::{Overlay, Waiting};
use super::{automaton, conflicts, construct, gallery, grammar, learn, parse, versus};
use crate::base::limits::Limits;
use crate::base::text::Line;
use crate::lessons::Lesson;
use crate::notation::{ReadOptions, Source};
use crate::parsers::ParserKind;
use crate::report::diagnostics;
use crate::store::walk::SavedWalk;
use crate::store::{OpenError, Origin, Subject};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    Gallery,
    Parse,
    Grammar,
    Editor,
    Learn,
    Derive,
    Fill,
    Automaton,
    Construct,
    Conflicts,
    Versus,
}

/// What a view supplies.
pub(super) struct Page {
    /// The tab that it belongs to.
    pub(super) title: &'static str,
    pub(super) commands: &'static [Group],
    pub(super) draw: fn(&App, &mut Canvas<'_>, Rect),
    /// Starts and collects its slow work, while it is shown.
    pub(super) tick: fn(&mut App) -> Pace,
    pub(super) find: fn(&mut App, Target),
    /// `None` while there is nothing to show.
    pub(super) export: fn(&App) -> Option<Export<'_>>,
    /// Set if letters are text here, and no commands.
    pub(super) typing: Option<Typing>,
}

pub(super) struct Typing {
    pub(super) press: fn(&mut App, KeyEvent),
    pub(super) paste: fn(&mut App, &str),
}

impl Page {
    pub(super) const fn new(
        title: &'static str,
        commands: &'static [Group],
        draw: fn(&App, &mut Canvas<'_>, Rect),
    ) -> Self {
        let find = |app: &mut App, target| {
            app.show(View::Grammar);
            (grammar::PAGE.find)(app, target);
        };
        Self { title, commands, draw, tick: |_| Pace::Still, find, export: export::as_drawn, typing: None }
    }
}

impl View {
    pub(super) const TABS: &[Self] = &[Self::Parse, Self::Grammar, Self::Automaton, Self::Conflicts, Self::Learn];

    /// There, Home and End belong to the steps.
    pub(super) fn has_steps(self) -> bool {
        matches!(self, Self::Parse | Self::Versus | Self::Automaton | Self::Construct)
    }

    pub(super) fn page(self) -> &'static Page {
        match self {
            Self::Gallery => &gallery::PAGE,
            Self::Parse => &parse::PAGE,
            Self::Grammar => &grammar::PAGE,
            Self::Versus => &versus::PAGE,
            Self::Conflicts => &conflicts::PAGE,
            Self::Automaton => &automaton::PAGE,
            Self::Construct => &construct::PAGE,
            Self::Learn => &learn::PAGE,
            Self::Fill => &learn::fill::PAGE,
            Self::Derive => &learn::derive::PAGE,
            Self::Editor => &grammar::editor::PAGE,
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
    /// Set while the view is only being visited from this one, to which Esc goes back.
    pub(super) visited_from: Option<View>,
    pub(super) draft: Draft,
    pub(super) subject: Option<Arc<Subject>>,
    pub(super) gallery: gallery::Gallery,
    pub(super) parse: parse::Parse,
    pub(super) grammar: grammar::GrammarView,
    pub(super) versus: versus::Versus,
    pub(super) conflicts: conflicts::ConflictsView,
    pub(super) automaton: automaton::AutomatonView,
    pub(super) construct: construct::ConstructView,
    pub(super) learning: learn::Learning,
    pub(super) filling: learn::fill::Filling,
    pub(super) deriving: learn::derive::Deriving,
    /// Where progress is kept, if anywhere.
    pub(super) home: Option<PathBuf>,
    /// Unset while keys are pressed that are not the user's own.
    pub(super) may_write: bool,
    /// For the event loop to hand to the terminal.
    pub(super) clipboard: Option<Vec<u8>>,
    /// Each key that the user has set, and the usual key that it acts as.
    pub(super) remapped: Vec<(Key, Key)>,
    pub(super) last_key: Option<Key>,
    pub(super) overlay: Option<Overlay>,
    /// Stands in the footer until the next key.
    pub(super) notice: Option<Line>,
    pub(super) request: Option<Request>,
    /// What the mouse can do on the last frame, and what it is dragging.
    pub(super) hits: Vec<Hit>,
    pub(super) dragged: Option<Hit>,
    pace: Pace,
}

impl App {
    pub(crate) fn new(look: Look, limits: Limits, home: Option<PathBuf>) -> Self {
        Self {
            look,
            limits,
            view: View::Gallery,
            visited_from: None,
            draft: Draft::blank(),
            subject: None,
            gallery: gallery::Gallery::default(),
            parse: parse::Parse::default(),
            grammar: grammar::GrammarView::default(),
            versus: versus::Versus::default(),
            conflicts: conflicts::ConflictsView::default(),
            automaton: automaton::AutomatonView::default(),
            construct: construct::ConstructView::default(),
            learning: learn::Learning::default(),
            filling: learn::fill::Filling::default(),
            deriving: learn::derive::Deriving::default(),
            home,
            may_write: true,
            clipboard: None,
            remapped: Vec::new(),
            last_key: None,
            overlay: None,
            notice: None,
            request: None,
            hits: Vec::new(),
            dragged: None,
            pace: Pace::Still,
        }
    }

    /// Opens a grammar or a saved walk. A parser or an input that is not given is suggested.
    pub(crate) fn open(
        &mut self,
        (origin, source): (Origin, Source),
        options: &ReadOptions,
        parser: Option<ParserKind>,
        input: Option<String>,
    ) -> Result<(), OpenError> {
        if let Some(lesson) = Lesson::read(&source, &self.limits).transpose()? {
            self.clear();
            learn::lesson::begin(self, Arc::new(lesson), 0);
            return Ok(());
        }
        let Some(saved) = SavedWalk::read(&source).transpose()? else {
            let subject = Subject::read(origin, source, options, self.look.signs)?;
            let parse = parse::Parse::new(parser.unwrap_or_else(|| subject.suggested_parser()), input, None);
            self.begin(subject, parse);
            return Ok(());
        };
        let subject = Subject::read(Origin::Unsaved, saved.source(), &saved.options, self.look.signs)?;
        self.begin(
            subject,
            parse::Parse::new(parser.unwrap_or(saved.parser), input.or(Some(saved.input)), Some(saved.bookmark)),
        );
        Ok(())
    }

    pub(super) fn begin(&mut self, subject: Arc<Subject>, parse: parse::Parse) {
        self.clear();
        self.draft = Draft::new(subject.origin.clone(), subject.source.clone(), subject.options.clone());
        (self.parse, self.view) = (parse, View::Parse);
        if let Some(warning) = subject.warnings.first() {
            self.notify(diagnostics::message(warning.severity, format!("(G says more) {}", warning.message).into()));
        }
        self.adopt(subject);
    }

    /// Forgets the grammar, and every view's place in it.
    pub(super) fn clear(&mut self) {
        let (gallery, mut learning) = (std::mem::take(&mut self.gallery), std::mem::take(&mut self.learning));
        learning.playing = None;
        let remapped = std::mem::take(&mut self.remapped);
        let notice = self.notice.take().filter(|_| self.subject.is_none());
        *self =
            Self { gallery, learning, remapped, notice, ..Self::new(self.look, self.limits.clone(), self.home.take()) };
    }

    /// Makes every view follow a new version of the grammar.
    pub(super) fn adopt(&mut self, subject: Arc<Subject>) {
        self.grammar.follow(&subject.analysis.grammar);
        self.construct.reset();
        self.deriving.reset(&subject.analysis.grammar);
        self.subject = Some(subject);
        // What was open names things by their old numbers.
        self.overlay.take_if(|open| !matches!(open, Overlay::Prompt(_)));
        self.follow_grammar();
    }

    pub(super) fn show(&mut self, view: View) {
        self.visited_from = None;
        self.parse.pause();
        // The other views are about the true table.
        if view != View::Parse && self.parse.own_table.take().is_some() {
            self.restart();
        }
        self.view = view;
    }

    pub(super) fn show_tab(&mut self, view: View) {
        if view == View::Learn { learn::open(self) } else { self.show(view) }
    }

    pub(super) fn notify(&mut self, text: impl Into<Line>) {
        self.notice = Some(text.into());
    }

    pub(super) fn complain(&mut self, error: &OpenError) {
        self.notice = Some(Line::joined(diagnostics::open_error(error, usize::MAX).into_iter().take(2), " "));
    }

    /// Whether a view of a grammar is shown.
    pub(super) fn is_studying(&self) -> bool {
        self.view != View::Gallery && self.subject.is_some()
    }

    pub(super) fn quit(&mut self) {
        self.leave_draft(|app| app.request = Some(Request::Quit));
    }

    pub(crate) fn has_quit(&self) -> bool {
        self.request == Some(Request::Quit)
    }

    /// Whether work is under way that will change the screen by itself.
    pub(crate) fn is_busy(&self) -> bool {
        self.is_working() || learn::lesson::is_showing(self)
    }

    pub(super) fn is_working(&self) -> bool {
        self.pace == Pace::Busy
            || self.parse.is_busy()
            || self.draft.is_being_read()
            || matches!(self.overlay, Some(Overlay::Waiting(_)))
    }

    /// How long the event loop may sleep.
    pub(super) fn patience(&self) -> Duration {
        match self.parse.next_beat() {
            _ if self.is_working() => Duration::from_millis(8),
            // "Show me" goes at a pace that the eye can follow.
            _ if self.is_busy() => Duration::from_millis(350),
            Some(beat) => beat.saturating_duration_since(Instant::now()),
            None => Duration::from_millis(200),
        }
    }

    /// Moves on whatever runs by itself, and says whether the screen may have changed.
    pub(crate) fn tick(&mut self, now: Instant) -> bool {
        let has_changed = self.tick_draft() | self.tick_parse(now) | Waiting::tick(self);
        self.pace = (self.view.page().tick)(self);
        if learn::lesson::tick(self) {
            self.pace = (self.view.page().tick)(self).max(Pace::Changed);
        }
        has_changed | learn::lesson::check(self) || self.pace != Pace::Still
    }
}
