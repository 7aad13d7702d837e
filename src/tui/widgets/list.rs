//! Lists and text that may be longer than their pane. Only the visible rows are made.

use std::cell::Cell;
use std::ops::Range;

use ratatui::layout::Rect;

use super::Motion;
use crate::base::text::{Emphasis, Line, Role};
use crate::base::words::grouped;
use crate::tui::App;
use crate::tui::canvas::{Canvas, size, span};

/// The rows to show so that `centre` is in the middle. It depends on nothing else, so stepping back restores it.
pub(in crate::tui) fn window(centre: usize, length: usize, height: usize) -> Range<usize> {
    let first = centre.saturating_sub(height / 2).min(length.saturating_sub(height));
    first..length.min(first + height)
}

/// `↑ 3  ↓ 12`: how many rows are out of sight.
pub(super) fn unseen(shown: &Range<usize>, length: usize) -> Line {
    let sides = [("↑", shown.start), ("↓", length - shown.end)].into_iter().filter(|side| side.1 > 0);
    Line::joined(sides.map(|(arrow, count)| format!("{arrow}{}", grouped(count)).into()), " ")
}

/// Each line keeps its indentation, and goes on a little further in.
pub(in crate::tui) fn wrapped(lines: &[Line], width: usize) -> Vec<Line> {
    let indent = |line: &Line| line.as_str().len() - line.as_str().trim_start().len();
    lines.iter().flat_map(|line| line.wrapped(width, if indent(line) == 0 { 0 } else { indent(line) + 2 })).collect()
}

pub(in crate::tui) struct List {
    pub(in crate::tui) length: usize,
    pub(in crate::tui) centre: usize,
    pub(in crate::tui) selected: Option<usize>,
}

impl List {
    pub(in crate::tui) fn draw(
        &self,
        canvas: &mut Canvas<'_>,
        frame: Rect,
        inside: Rect,
        line: impl Fn(usize) -> Line,
        click: impl Fn(&mut App, usize) + Copy + 'static,
    ) {
        let (width, height) = size(inside);
        let shown = window(self.centre, self.length, height);
        for (row, place) in shown.clone().enumerate() {
            let text = if self.selected == Some(place) {
                Line::styled("▸ ", Role::Focus).then(line(place).emphasised(Emphasis::Selected))
            } else {
                Line::from("  ").then(line(place))
            };
            canvas.put(inside, row, 0, &text);
            canvas.on_click(span(inside, row, 0, width), move |app| click(app, place));
        }
        canvas.footnote(frame, unseen(&shown, self.length));
    }
}

/// The first visible row of a text. How far it can go is known only when it is drawn.
#[derive(Clone, Debug, Default)]
pub(in crate::tui) struct Scroll(Cell<usize>);

impl Scroll {
    pub(in crate::tui) fn shift(&self, motion: Motion) {
        self.0.set(motion.apply(self.0.get(), usize::MAX));
    }

    pub(in crate::tui) fn draw(&self, canvas: &mut Canvas<'_>, frame: Rect, inside: Rect, lines: &[Line]) {
        let height = size(inside).1;
        self.0.set(self.0.get().min(lines.len().saturating_sub(height)));
        let shown = self.0.get()..lines.len().min(self.0.get() + height);
        canvas.lines(inside, &lines[shown.clone()]);
        canvas.footnote(frame, unseen(&shown, lines.len()));
    }
}
