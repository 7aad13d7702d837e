//! Moving within a pane, and between panes.

use crossterm::event::KeyCode;

use crate::base::text::Role;
use crate::tui::keys::Key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::tui) enum Motion {
    /// Upwards if negative.
    By(isize),
    First,
    Last,
}

impl Motion {
    pub(in crate::tui) const PAGE: isize = 10;

    pub(in crate::tui) fn of(key: Key) -> Option<Self> {
        match key {
            Key::Code(KeyCode::Up) | Key::Char('k') => Some(Self::By(-1)),
            Key::Code(KeyCode::Down) | Key::Char('j') => Some(Self::By(1)),
            Key::Code(KeyCode::PageUp) | Key::Ctrl('u') => Some(Self::By(-Self::PAGE)),
            Key::Code(KeyCode::PageDown) | Key::Ctrl('d') | Key::Char(' ') => Some(Self::By(Self::PAGE)),
            Key::Code(KeyCode::Home) | Key::Char('0') => Some(Self::First),
            Key::Code(KeyCode::End) | Key::Char('$') => Some(Self::Last),
            _ => None,
        }
    }

    /// Where a cursor lands in a list of this length.
    pub(in crate::tui) fn apply(self, cursor: usize, length: usize) -> usize {
        let last = length.saturating_sub(1);
        match self {
            Self::By(distance) => cursor.min(last).saturating_add_signed(distance).min(last),
            Self::First => 0,
            Self::Last => last,
        }
    }
}

/// The keys that move up and down, for a view that takes them to `$shift(app, motion)`.
macro_rules! moves {
    ($shift:path, $word:literal, $rank:literal) => {{
        use crossterm::event::KeyCode;
        use $crate::tui::commands::{Command, Group};
        use $crate::tui::keys::Key;
        use $crate::tui::widgets::Motion;
        Group {
            title: "Moving",
            commands: &[
                Command::new(&[Key::Code(KeyCode::Up), Key::Char('k')], "up", |app| $shift(app, Motion::By(-1)))
                    .footer($word, $rank),
                Command::new(&[Key::Code(KeyCode::Down), Key::Char('j')], "down", |app| $shift(app, Motion::By(1)))
                    .footer($word, $rank),
                Command::new(&[Key::Code(KeyCode::PageUp), Key::Ctrl('u')], "a page up", |app| {
                    $shift(app, Motion::By(-Motion::PAGE))
                }),
                Command::new(&[Key::Code(KeyCode::PageDown), Key::Ctrl('d')], "a page down", |app| {
                    $shift(app, Motion::By(Motion::PAGE))
                }),
                Command::new(&[Key::Shift(KeyCode::Up), Key::Char('K')], "to the top", |app| {
                    $shift(app, Motion::First)
                }),
                Command::new(&[Key::Shift(KeyCode::Down), Key::Char('J')], "to the bottom", |app| {
                    $shift(app, Motion::Last)
                }),
                Command::new(&[Key::Code(KeyCode::Home)], "to the top", |app| $shift(app, Motion::First))
                    .when(|app| !app.view.has_steps()),
                Command::new(&[Key::Code(KeyCode::End)], "to the bottom", |app| $shift(app, Motion::Last))
                    .when(|app| !app.view.has_steps()),
            ],
        }
    }};
}

pub(in crate::tui) use moves;

/// Which pane has the keys, and whether it fills the view.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::tui) struct Focus<P> {
    pub(in crate::tui) pane: P,
    pub(in crate::tui) is_zoomed: bool,
}

impl<P: Copy + Eq> Focus<P> {
    pub(in crate::tui) fn cycle(&mut self, panes: &[P], distance: isize) {
        let place = panes.iter().position(|&pane| pane == self.pane).unwrap_or(0);
        self.pane = panes[(place + panes.len()).saturating_add_signed(distance) % panes.len()];
    }

    pub(in crate::tui) fn border(self, pane: P) -> Role {
        if self.pane == pane { Role::Focus } else { Role::Faint }
    }
}
