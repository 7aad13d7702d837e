//! A list to choose from.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::{Overlay, corner, window};
use crate::base::text::{Line, Role};
use crate::tui::App;
use crate::tui::canvas::{Act, Canvas, size};
use crate::tui::keys::Key;
use crate::tui::widgets::{List, Motion};

pub(in crate::tui) struct Entry {
    label: Line,
    /// Follows the label, which gives way to it in a narrow window.
    note: Line,
    key: Option<char>,
    act: Act,
}

impl Entry {
    pub(in crate::tui) fn new(label: impl Into<Line>, act: impl Fn(&mut App) + 'static) -> Self {
        Self { label: label.into(), note: Line::default(), key: None, act: Rc::new(act) }
    }

    pub(in crate::tui) fn noting(self, note: Line) -> Self {
        Self { note, ..self }
    }

    /// If any entry has a key of its own, the menu is not numbered.
    pub(in crate::tui) fn keyed(self, key: Option<char>) -> Self {
        Self { key, ..self }
    }
}

pub(in crate::tui) struct Menu {
    title: Line,
    entries: Vec<Entry>,
    cursor: usize,
    is_aside: bool,
}

impl Menu {
    fn new(title: Line, mut entries: Vec<Entry>, cursor: usize) -> Self {
        if entries.iter().all(|entry| entry.key.is_none()) {
            entries.iter_mut().zip('1'..='9').for_each(|(entry, digit)| entry.key = Some(digit));
        }
        Self { title, entries, cursor, is_aside: false }
    }

    pub(in crate::tui) fn open(app: &mut App, title: impl Into<Line>, entries: Vec<Entry>, cursor: usize) {
        app.overlay = Some(Overlay::Menu(Self::new(title.into(), entries, cursor)));
    }

    /// In the top right corner, for a question about what the view shows.
    pub(in crate::tui) fn open_aside(app: &mut App, title: impl Into<Line>, entries: Vec<Entry>) {
        app.overlay = Some(Overlay::Menu(Self { is_aside: true, ..Self::new(title.into(), entries, 0) }));
    }

    pub(super) fn shift(&mut self, motion: Motion) {
        self.cursor = motion.apply(self.cursor, self.entries.len());
    }

    /// What the key does, if it chooses an entry.
    pub(super) fn act(&self, key: Key) -> Option<Act> {
        let entry = match key {
            Key::ENTER | Key::Char(' ') => self.entries.get(self.cursor),
            _ => self.entries.iter().find(|entry| entry.key.map(Key::Char) == Some(key)),
        };
        entry.map(|entry| Rc::clone(&entry.act))
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let width = self.entries.iter().map(|entry| entry.label.width() + entry.note.width()).max().unwrap_or(0) + 4;
        let area = if self.is_aside { corner(area, &self.title, width, self.entries.len()) } else { area };
        let (frame, inside) = window(canvas, area, &self.title, width, self.entries.len());
        let line = |place: usize| {
            let Entry { label, note, key, .. } = &self.entries[place];
            let label = label.clone().clipped(size(inside).0.saturating_sub(note.width() + 4).max(12));
            Line::styled(format!("{} ", key.unwrap_or(' ')), Role::Faint).then(label).then(note.clone())
        };
        let list = List { length: self.entries.len(), centre: self.cursor, selected: Some(self.cursor) };
        list.draw(canvas, frame, inside, line, |app, place| {
            if let Some(Overlay::Menu(menu)) = app.overlay.take()
                && let Some(entry) = menu.entries.get(place)
            {
                (entry.act)(app);
            }
        });
    }
}
