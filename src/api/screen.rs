//! The full screen, drawn into memory.

use std::ffi::OsString;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::Error;
use crate::tui::{App, Key, rows};

/// The full-screen program with no terminal behind it: for tests, benchmarks and pictures in course notes.
///
/// Each call waits for the work that it starts, and then draws a frame. The user's settings and progress are left
/// alone, unless `--home` names a folder for them.
pub struct Screen {
    app: App,
    buffer: Buffer,
}

impl Screen {
    /// What `parsewalk ARGUMENTS` opens in a terminal of this size.
    pub fn open(arguments: &[&str], width: u16, height: u16) -> Result<Self, Error> {
        let app = crate::cli::screen_for(["parsewalk"].iter().chain(arguments).map(OsString::from)).map_err(Error)?;
        let mut screen = Self { app, buffer: Buffer::default() };
        screen.resize(width, height);
        Ok(screen)
    }

    /// Presses keys, which are named with spaces between them: `"Right Right End b Ctrl-u Space"`.
    pub fn press(&mut self, keys: &str) -> Result<&mut Self, Error> {
        for name in keys.split_whitespace() {
            self.send(Event::Key(name.parse::<Key>().map_err(Error)?.event()));
        }
        Ok(self)
    }

    /// Pastes text, as a terminal does.
    pub fn paste(&mut self, text: &str) -> &mut Self {
        self.send(Event::Paste(text.to_owned()))
    }

    /// Presses the left button on a cell. Both are counted from 0.
    pub fn click(&mut self, column: u16, row: u16) -> &mut Self {
        self.point(MouseEventKind::Down(MouseButton::Left), column, row)
    }

    /// Moves the mouse to a cell, with the button still down.
    pub fn drag(&mut self, column: u16, row: u16) -> &mut Self {
        self.point(MouseEventKind::Drag(MouseButton::Left), column, row)
    }

    /// Changes the size of the terminal.
    pub fn resize(&mut self, width: u16, height: u16) -> &mut Self {
        self.buffer.resize(Rect::new(0, 0, width, height));
        self.send(Event::Resize(width, height))
    }

    /// Whether the program would have ended.
    pub fn has_quit(&self) -> bool {
        self.app.has_quit()
    }

    /// The last frame, without its colours.
    pub fn text(&self) -> String {
        rows(&self.buffer).map(|row| row + "\n").collect()
    }

    fn point(&mut self, kind: MouseEventKind, column: u16, row: u16) -> &mut Self {
        self.send(Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE }))
    }

    fn send(&mut self, event: Event) -> &mut Self {
        self.app.handle(event);
        self.app.tick(Instant::now());
        while self.app.is_busy() {
            std::thread::sleep(Duration::from_micros(200));
            self.app.tick(Instant::now());
        }
        self.buffer.reset();
        self.app.draw(&mut self.buffer);
        self
    }
}
