//! Boxes that open over a view: something to read, a list to choose from, or a line to type.

mod menu;
mod prompt;
mod waiting;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Constraint, Rect};

pub(super) use self::menu::{Entry, Menu};
pub(super) use self::prompt::Prompt;
pub(super) use self::waiting::Waiting;
use super::canvas::{Act, Canvas, cells, padded, size};
use super::chrome::hint;
use super::keys::Key;
use super::learn::lesson;
use super::widgets::{Motion, Scroll};
use super::{App, commands};
use crate::base::text::{Line, Role};

type Paint = Box<dyn Fn(&App, &mut Canvas<'_>, Rect)>;

pub(super) enum Overlay {
    Pager(Line, Vec<Line>, Scroll),
    /// A change to read about, which Enter makes.
    Preview(Line, Vec<Line>, Scroll, Act),
    Waiting(Waiting),
    Menu(Menu),
    Why(super::why::Trail),
    Prompt(Prompt),
    /// Covers the whole view.
    Picture(Paint),
}

impl Overlay {
    pub(super) fn pager(title: impl Into<Line>, lines: Vec<Line>) -> Self {
        Self::Pager(title.into(), lines, Scroll::default())
    }

    pub(super) fn preview(title: impl Into<Line>, lines: Vec<Line>, apply: impl Fn(&mut App) + 'static) -> Self {
        Self::Preview(title.into(), lines, Scroll::default(), std::rc::Rc::new(apply))
    }

    fn shift(&mut self, motion: Motion) {
        match self {
            Self::Pager(_, _, scroll) | Self::Preview(_, _, scroll, _) => scroll.shift(motion),
            Self::Why(trail) => trail.shift(motion),
            Self::Menu(menu) => menu.shift(motion),
            Self::Prompt(_) | Self::Picture(_) | Self::Waiting(_) => {}
        }
    }
}

pub(super) fn press(app: &mut App, event: KeyEvent) {
    let (key, Some(mut overlay)) = (Key::of(event), app.overlay.take()) else { return };
    match (overlay, key) {
        (_, Key::ESC) => return,
        (Overlay::Prompt(prompt), _) => return prompt.press(app, event),
        (_, Key::Char('q')) => return app.quit(),
        (_, _) if lesson::has_key(app, key) => {
            commands::dispatch(app, key);
            return;
        }
        (window, Key::Char('X')) => return super::export::ask_for_window(app, window),
        (Overlay::Why(trail), Key::ENTER | Key::Char('w') | Key::Code(KeyCode::Backspace)) => {
            return trail.press(app, key);
        }
        (Overlay::Preview(.., apply), Key::ENTER) => return apply(app),
        (Overlay::Menu(menu), _) if let Some(act) = menu.act(key) => return act(app),
        (Overlay::Pager(..) | Overlay::Picture(_), Key::ENTER | Key::Char('?') | Key::Code(KeyCode::Backspace)) => {
            return;
        }
        (open, _) => overlay = open,
    }
    if let Some(motion) = Motion::of(key) {
        overlay.shift(motion);
    }
    app.overlay = Some(overlay);
}

pub(super) fn paste(app: &mut App, text: &str) {
    if let Some(Overlay::Prompt(prompt)) = &mut app.overlay {
        prompt.insert(text);
    }
}

fn frame_width(title: &Line, content: usize) -> usize {
    content.max(title.width()).max(24) + 4
}

/// The top right corner of `area`, just large enough for a window around content of this size.
fn corner(area: Rect, title: &Line, width: usize, height: usize) -> Rect {
    let width = cells(frame_width(title, width)).min(area.width);
    Rect { x: area.right() - width, width, height: cells(height + 2).min(area.height), ..area }
}

/// A frame in the middle of `area` around content of this size. Gives the frame and its inside.
pub(super) fn window(canvas: &mut Canvas<'_>, area: Rect, title: &Line, width: usize, height: usize) -> (Rect, Rect) {
    let width = frame_width(title, width);
    // A sliver of the view beside it would only be clutter.
    let width = if width + 8 > size(area).0 { size(area).0 } else { width };
    let frame = area.centered(
        Constraint::Length(cells(width).min(area.width)),
        Constraint::Length(cells(height + 2).min(area.height)),
    );
    canvas.on_click(frame, |_| {});
    (frame, padded(canvas.frame(frame, title.clone(), Role::Focus)))
}

pub(super) fn draw(app: &App, overlay: &Overlay, canvas: &mut Canvas<'_>, area: Rect, footer: Rect) {
    canvas.hits.clear();
    canvas.cursor = None;
    canvas.on_click(area, |app| _ = app.overlay.take_if(|open| !matches!(open, Overlay::Prompt(_))));
    canvas.on_wheel(area, |app, rows| app.overlay.iter_mut().for_each(|open| open.shift(Motion::By(rows))));
    let hints: &[(&str, &str)] = match overlay {
        Overlay::Pager(title, lines, scroll) | Overlay::Preview(title, lines, scroll, _) => {
            let width = lines.iter().map(Line::width).max().unwrap_or(0).min(size(area).0.min(124) - 4);
            let lines = super::widgets::wrapped(lines, width.max(24));
            let (frame, inside) = window(canvas, area, title, width, lines.len());
            scroll.draw(canvas, frame, inside, &lines);
            match overlay {
                Overlay::Preview(..) => &[("Enter", "apply"), ("Esc", "cancel"), ("↑↓", "scroll")],
                _ => &[("↑↓", "scroll"), ("PgUp PgDn", "page"), ("Esc", "close"), ("q", "quit")],
            }
        }
        Overlay::Waiting(_) => {
            let (_, inside) = window(canvas, area, &"Working".into(), 0, 1);
            canvas.put(inside, 0, 0, &"One moment…".into());
            &[("Esc", "cancel"), ("q", "quit")]
        }
        Overlay::Why(trail) => {
            trail.draw(canvas, area);
            super::why::Trail::HINTS
        }
        Overlay::Menu(menu) => {
            menu.draw(canvas, area);
            &[("↑↓", "move"), ("Enter", "choose"), ("Esc", "close")]
        }
        Overlay::Prompt(prompt) => {
            prompt.draw(canvas, area);
            prompt.hints()
        }
        Overlay::Picture(paint) => {
            paint(app, canvas, area);
            &[("Esc", "close"), ("q", "quit")]
        }
    };
    canvas.put(footer, 0, 0, &Line::joined(hints.iter().map(|(keys, word)| hint(keys, word)), "  "));
}
