//! What panes draw on. It clips everything, turns roles into colours, and notes what a click on each part does.

use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::{Color, Modifier};

use unicode_width::UnicodeWidthStr;

use super::App;
use crate::base::text::{Emphasis, Line, Role, Style};
use crate::grammar::Signs;
use crate::report::palette;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Look {
    pub(crate) is_coloured: bool,
    pub(crate) is_ascii: bool,
    pub(crate) signs: Signs,
    pub(crate) theme: palette::Theme,
}

pub(super) type Act = Rc<dyn Fn(&mut App)>;
type ActWith<T> = Rc<dyn Fn(&mut App, T)>;

#[derive(Clone)]
pub(super) enum Gesture {
    Click(Act),
    /// With the column, counted from the left of the area.
    Drag(ActWith<usize>),
    /// With how many rows, upwards if negative.
    Wheel(ActWith<isize>),
}

#[derive(Clone)]
pub(super) struct Hit {
    pub(super) area: Rect,
    pub(super) gesture: Gesture,
}

pub(super) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    look: Look,
    /// A later one lies on top of an earlier one.
    pub(super) hits: Vec<Hit>,
    pub(super) cursor: Option<Position>,
}

/// A length as a rectangle measures it.
pub(super) fn cells(length: usize) -> u16 {
    u16::try_from(length).unwrap_or(u16::MAX)
}

pub(super) fn size(area: Rect) -> (usize, usize) {
    (area.width.into(), area.height.into())
}

/// The part of one row of `area` that starts at `column` and is at most `width` wide.
pub(super) fn span(area: Rect, row: usize, column: usize, width: usize) -> Rect {
    let (x, y) = (area.x.saturating_add(cells(column)), area.y.saturating_add(cells(row)));
    if x >= area.right() || y >= area.bottom() {
        Rect::ZERO
    } else {
        Rect::new(x, y, cells(width).min(area.right() - x), 1)
    }
}

/// Each row as plain text.
pub(crate) fn rows(buffer: &Buffer) -> impl Iterator<Item = String> + '_ {
    buffer.content.chunks(usize::from(buffer.area.width).max(1)).map(|row| {
        let (mut text, mut column) = (String::new(), 0);
        while let Some(cell) = row.get(column) {
            text.push_str(cell.symbol());
            column += cell.symbol().width().max(1);
        }
        text.trim_end_matches(' ').to_owned()
    })
}

/// With a column of air on each side.
pub(super) fn padded(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

impl<'a> Canvas<'a> {
    pub(super) fn new(buffer: &'a mut Buffer, look: Look) -> Self {
        Self { buffer, look, hits: Vec::new(), cursor: None }
    }

    fn ink(&self, style: Style) -> ratatui::style::Style {
        let colour = self.look.theme.colour(style.role).filter(|_| self.look.is_coloured);
        let mut modifiers = match style.emphasis {
            Emphasis::None => Modifier::empty(),
            Emphasis::Marked => Modifier::BOLD | Modifier::UNDERLINED,
            Emphasis::Selected => Modifier::REVERSED,
        };
        modifiers |= if palette::is_bold(style) { Modifier::BOLD } else { Modifier::empty() };
        modifiers |=
            if style.role == Role::Faint && !self.look.is_coloured { Modifier::DIM } else { Modifier::empty() };
        ratatui::style::Style::reset().fg(colour.map_or(Color::Reset, Color::Indexed)).add_modifier(modifiers)
    }

    /// Writes from `column` of `row`, and gives the cells that it took. What does not fit ends in `…`.
    pub(super) fn put(&mut self, area: Rect, row: usize, column: usize, line: &Line) -> Rect {
        let room = span(area, row, column, line.width()).intersection(self.buffer.area);
        if room.is_empty() {
            return room;
        }
        let mut x = room.x;
        for (text, style) in line.clone().clipped(room.width.into()).runs() {
            let text: String =
                text.chars().map(|c| if self.look.is_ascii { palette::ascii(c, style.role) } else { c }).collect();
            x = self.buffer.set_stringn(x, room.y, text, usize::from(room.right() - x), self.ink(style)).0;
        }
        room
    }

    pub(super) fn lines<'l>(&mut self, area: Rect, lines: impl IntoIterator<Item = &'l Line>) {
        for (row, line) in lines.into_iter().take(area.height.into()).enumerate() {
            self.put(area, row, 0, line);
        }
    }

    /// Wrapped, and in the middle of the area.
    pub(super) fn message(&mut self, area: Rect, paragraphs: &[Line]) {
        let (width, height) = size(area);
        let lines: Vec<Line> = paragraphs.iter().flat_map(|line| line.wrapped(width.saturating_sub(2), 0)).collect();
        for (row, line) in lines.iter().enumerate() {
            self.put(area, height.saturating_sub(lines.len()) / 2 + row, width.saturating_sub(line.width()) / 2, line);
        }
    }

    /// Clears the area, draws a border with a title, and gives the inside. The focus has a heavy border.
    pub(super) fn frame(&mut self, area: Rect, title: Line, role: Role) -> Rect {
        let (width, height) = size(area);
        if width < 2 || height < 2 {
            return Rect::ZERO;
        }
        let [top, middle, bottom] = match role {
            Role::Focus => [["┏", "━", "┓"], ["┃", " ", "┃"], ["┗", "━", "┛"]],
            _ => [["╭", "─", "╮"], ["│", " ", "│"], ["╰", "─", "╯"]],
        }
        .map(|[left, fill, right]| {
            Line::styled(left, role).then(Line::styled(fill.repeat(width - 2), role)).then(Line::styled(right, role))
        });
        for row in 0..height {
            self.put(
                area,
                row,
                0,
                if row == 0 {
                    &top
                } else if row + 1 == height {
                    &bottom
                } else {
                    &middle
                },
            );
        }
        if !title.is_empty() {
            let title =
                title.tinted(if role == Role::Faint { Role::Strong } else { role }).clipped(width.saturating_sub(4));
            self.put(padded(area), 0, 0, &Line::from(" ").then(title).then(" "));
        }
        area.inner(Margin::new(1, 1))
    }

    /// A remark at the right of a frame's lower border.
    pub(super) fn footnote(&mut self, frame: Rect, note: Line) {
        let (width, height) = size(frame);
        if !note.is_empty() && note.width() + 5 <= width && height >= 2 {
            self.put(
                frame,
                height - 1,
                width - note.width() - 4,
                &Line::from(" ").then(note.tinted(Role::Faint)).then(" "),
            );
        }
    }

    pub(super) fn on_click(&mut self, area: Rect, act: impl Fn(&mut App) + 'static) {
        self.hits.push(Hit { area, gesture: Gesture::Click(Rc::new(act)) });
    }

    pub(super) fn on_drag(&mut self, area: Rect, act: impl Fn(&mut App, usize) + 'static) {
        self.hits.push(Hit { area, gesture: Gesture::Drag(Rc::new(act)) });
    }

    pub(super) fn on_wheel(&mut self, area: Rect, act: impl Fn(&mut App, isize) + 'static) {
        self.hits.push(Hit { area, gesture: Gesture::Wheel(Rc::new(act)) });
    }
}
