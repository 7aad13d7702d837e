//! A list to choose from.

use std::rc::Rc;

use ratatui::layout::Rect;

use super::{Overlay, corner, window};
use crate::base::text::{Line, Role};
use crate::tui::App;
use crate::tui::canvas::{Act, Canvas};
use crate::tui::keys::Key;
use crate::tui::widgets::{List, Motion};

pub(in crate::tui) struct Entry {
    label: Line,
    act: Act,
}

impl Entry {
    pub(in crate::tui) fn new(label: impl Into<Line>, act: impl Fn(&mut App) + 'static) -> Self {
        Self { label: label.into(), act: Rc::new(act) }
    }
}

pub(in crate::tui) struct Menu {
    title: Line,
    entries: Vec<Entry>,
    cursor: usize,
    is_aside: bool,
}

impl Menu {
    pub(in crate::tui) fn open(app: &mut App, title: impl Into<Line>, entries: Vec<Entry>, cursor: usize) {
        app.overlay = Some(Overlay::Menu(Self { title: title.into(), entries, cursor, is_aside: false }));
    }

    /// In the top right corner, for a question about what the view shows.
    pub(in crate::tui) fn open_aside(app: &mut App, title: impl Into<Line>, entries: Vec<Entry>) {
        app.overlay = Some(Overlay::Menu(Self { title: title.into(), entries, cursor: 0, is_aside: true }));
    }

    pub(super) fn shift(&mut self, motion: Motion) {
        self.cursor = motion.apply(self.cursor, self.entries.len());
    }

    /// The entry under the cursor, or the one that a digit names.
    pub(super) fn choose(self, app: &mut App, key: Key) {
        let place = match key {
            Key::Char(digit @ '1'..='9') => usize::from(digit as u8 - b'1'),
            _ => self.cursor,
        };
        match self.entries.get(place) {
            Some(entry) => (entry.act)(app),
            None => app.overlay = Some(Overlay::Menu(self)),
        }
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let width = self.entries.iter().map(|entry| entry.label.width()).max().unwrap_or(0) + 4;
        let area = if self.is_aside { corner(area, &self.title, width, self.entries.len()) } else { area };
        let (frame, inside) = window(canvas, area, &self.title, width, self.entries.len());
        let line = |place: usize| {
            let digit = if place < 9 { format!("{} ", place + 1) } else { "  ".to_owned() };
            Line::styled(digit, Role::Faint).then(self.entries[place].label.clone())
        };
        let list = List { length: self.entries.len(), centre: self.cursor, selected: Some(self.cursor) };
        list.draw(canvas, frame, inside, line, |app, place| {
            if let Some(Overlay::Menu(menu)) = app.overlay.take() {
                Menu { cursor: place, ..menu }.choose(app, Key::ENTER);
            }
        });
    }
}
