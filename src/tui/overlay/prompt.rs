//! A line to type.

use crossterm::event::{Event, KeyCode, KeyEvent};
use ratatui::layout::Rect;
use tui_input::backend::crossterm::EventHandler;
use tui_input::{Input, InputRequest};

use super::{Overlay, window};
use crate::base::text::{Line, Role};
use crate::tui::App;
use crate::tui::canvas::{Canvas, cells, size, span};
use crate::tui::keys::Key;
use crate::tui::widgets::wrapped;

/// An error keeps the prompt open, and is shown under it.
type Submit = Box<dyn Fn(&mut App, &str) -> Result<(), Vec<Line>>>;

pub(in crate::tui) struct Prompt {
    title: Line,
    help: Vec<Line>,
    input: Input,
    /// What the arrow keys go through.
    suggestions: Vec<String>,
    error: Vec<Line>,
    submit: Submit,
    is_low: bool,
}

impl Prompt {
    pub(in crate::tui) fn new(
        title: impl Into<Line>,
        help: Vec<Line>,
        submit: impl Fn(&mut App, &str) -> Result<(), Vec<Line>> + 'static,
    ) -> Self {
        Self {
            title: title.into(),
            help,
            input: Input::default(),
            suggestions: Vec::new(),
            error: Vec::new(),
            submit: Box::new(submit),
            is_low: false,
        }
    }

    pub(in crate::tui) fn holding(self, text: &str) -> Self {
        Self { input: text.into(), ..self }
    }

    pub(in crate::tui) fn suggesting(self, suggestions: Vec<String>) -> Self {
        Self { suggestions, ..self }
    }

    /// At the foot of the view, for a question about what the view shows.
    pub(in crate::tui) fn low(self) -> Self {
        Self { is_low: true, ..self }
    }

    pub(in crate::tui) fn open(self, app: &mut App) {
        app.overlay = Some(Overlay::Prompt(self));
    }

    pub(super) fn hints(&self) -> &'static [(&'static str, &'static str)] {
        let all = &[("Enter", "done"), ("Esc", "cancel"), ("Ctrl-U", "clear"), ("↑↓", "suggestions")];
        &all[..all.len() - usize::from(self.suggestions.is_empty())]
    }

    pub(super) fn insert(&mut self, text: &str) {
        let value = self.input.value();
        let (before, after) =
            value.split_at(value.char_indices().nth(self.input.cursor()).map_or(value.len(), |(at, _)| at));
        let text = text.trim_end_matches('\n');
        self.input = Input::new([before, text, after].concat()).with_cursor(self.input.cursor() + text.chars().count());
    }

    pub(super) fn press(mut self, app: &mut App, event: KeyEvent) {
        self.error.clear();
        match Key::of(event) {
            Key::ENTER => match (self.submit)(app, self.input.value()) {
                Ok(()) => return,
                Err(error) => self.error = error,
            },
            Key::Code(code @ (KeyCode::Up | KeyCode::Down)) if !self.suggestions.is_empty() => {
                let count = self.suggestions.len();
                let step = if code == KeyCode::Down { 1 } else { count - 1 };
                let now = self.suggestions.iter().position(|text| text == self.input.value());
                self.input = self.suggestions[now.map_or(0, |place| (place + step) % count)].as_str().into();
            }
            Key::Char(c) => _ = self.input.handle(InputRequest::InsertChar(c)),
            _ => _ = self.input.handle_event(&Event::Key(event)),
        }
        self.open(app);
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let width = size(area).0.min(76) - 4;
        let mut below = wrapped(if self.error.is_empty() { &self.help } else { &self.error }, width);
        let suggestion = |text: &String| {
            Line::styled("  try  ", Role::Faint).then(Line::styled(text.replace('\n', " "), Role::Verbatim))
        };
        below.extend(self.suggestions.iter().filter(|_| self.error.is_empty()).map(suggestion));
        let height = if self.is_low { cells(below.len() + 4).min(area.height) } else { area.height };
        let area = Rect { y: area.bottom() - height, height, ..area };
        let (_, inside) = window(canvas, area, &self.title, width, below.len() + 2);
        // Only the stretch around the cursor is measured, for a whole file may have been pasted.
        let first = self.input.cursor().saturating_sub(width);
        let typed = |count: usize| {
            let chars = self.input.value().chars().skip(first).take(count);
            Line::styled(chars.map(|c| if c == '\n' { '⏎' } else { c }).collect::<String>(), Role::Verbatim)
        };
        let before = typed(self.input.cursor() - first).width();
        let hidden = (before + 4).saturating_sub(width);
        canvas.put(inside, 0, 0, &Line::styled("› ", Role::Focus).then(typed(2 * width).scrolled(hidden)));
        canvas.cursor = Some(span(inside, 0, 2 + before - hidden, 1).as_position());
        for (row, line) in below.iter().enumerate() {
            canvas.put(inside, row + 2, 0, line);
        }
    }
}
