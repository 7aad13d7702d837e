//! A table of any size in a pane. When it is too wide, the columns that matter to the focused row get room first.

use std::ops::Range;

use indexmap::IndexSet;
use ratatui::layout::Rect;

use super::list::{unseen, window};
use crate::base::text::{Emphasis, Line, Role};
use crate::base::words::counted;
use crate::report::Grid;
use crate::report::methods::Spot;
use crate::tui::App;
use crate::tui::canvas::{Canvas, size, span};

/// A table with no more cells than this is measured whole, so that its columns keep still.
const SMALL: usize = 1_500;
const WIDEST_CELL: usize = 28;
/// The rule between actions and gotos, and the space after it.
const DIVIDER: usize = 2;
/// The columns that a table leaves to the pane beside it, where it can.
const NEIGHBOUR: usize = 24;
/// What it leaves if that lets it be seen whole.
const NARROW_NEIGHBOUR: usize = 20;

pub(in crate::tui) struct GridView<'a> {
    pub(in crate::tui) grid: &'a dyn Grid,
    pub(in crate::tui) spot: Spot,
    pub(in crate::tui) selected: Option<usize>,
    /// Where the user has scrolled sideways to.
    pub(in crate::tui) first_column: Option<usize>,
    /// Rows with a breakpoint.
    pub(in crate::tui) flagged: Vec<usize>,
}

impl GridView<'_> {
    fn column_width(&self, column: usize, rows: &Range<usize>) -> usize {
        // A cell of several words needs a wider gap after it than those within it.
        let spaced = |cell: Line| cell.width() + usize::from(cell.as_str().contains(' '));
        let is_tight = self.grid.least_width(column).is_some();
        let cells = rows.clone().map(|row| self.grid.cell(row, column));
        cells
            .map(|cell| if is_tight { cell.width() } else { spaced(cell) })
            .fold(spaced(self.grid.header(column)), usize::max)
            .min(if self.grid.columns() > 3 { WIDEST_CELL } else { 2 * WIDEST_CELL })
    }

    fn label_width(&self, rows: &Range<usize>) -> usize {
        rows.clone().map(|row| self.grid.label(row).width()).max().unwrap_or(0).min(WIDEST_CELL)
    }

    fn is_small(&self) -> bool {
        self.grid.rows() * self.grid.columns() <= SMALL
    }

    /// The width that shows it all, if it is small.
    fn natural_width(&self) -> Option<usize> {
        let all = 0..self.grid.rows();
        let columns = (0..self.grid.columns()).map(|column| self.column_width(column, &all) + 2);
        self.is_small().then(|| 1 + self.label_width(&all) + columns.sum::<usize>() + 1)
    }

    /// How much of the `shared` columns its pane takes, with the border. A table that would take all is shown in part.
    pub(in crate::tui) fn pane_width(&self, shared: usize) -> usize {
        let (whole, most) = (
            self.natural_width().map_or(usize::MAX, |width| width + 2),
            shared.saturating_sub(NEIGHBOUR.max(shared * 3 / 8)),
        );
        let has_long_cells = || (0..self.grid.columns()).any(|column| self.grid.least_width(column).is_some());
        // With single spaces between its columns.
        let tight = whole - self.grid.columns() + DIVIDER + 1;
        if whole <= most {
            whole.max(18)
        } else if has_long_cells() {
            whole.min(shared * 2 / 3)
        } else if tight <= shared.saturating_sub(NARROW_NEIGHBOUR.max(shared * 5 / 16)) {
            tight.max(most)
        } else {
            whole.min(most.max(shared * 11 / 20))
        }
    }

    /// The columns that there is room for, in their own order, each with its width.
    fn columns(&self, focus: Option<usize>, rows: &Range<usize>, mut room: usize) -> Vec<(usize, usize)> {
        let wanted: IndexSet<usize> = match self.first_column {
            Some(first) => (first..self.grid.columns()).take(room).collect(),
            None => {
                let consulted = self
                    .spot
                    .column
                    .into_iter()
                    .chain(self.spot.also.map(|cell| cell.1))
                    .filter(|_| self.selected.is_none());
                let filled = focus.into_iter().flat_map(|row| self.grid.filled(row));
                consulted.chain(filled).chain((0..self.grid.columns()).take(room)).collect()
            }
        };
        let (mut chosen, half) = (Vec::new(), room / 2);
        for column in wanted {
            let least = self.grid.least_width(column).map_or(usize::MAX, |least| least.min(half));
            let width = self.column_width(column, rows).min(least).min(if chosen.is_empty() {
                room.saturating_sub(1)
            } else {
                usize::MAX
            });
            let Some(left) = room.checked_sub(width + 1) else { break };
            room = left;
            chosen.push((column, width));
        }
        // What is left over goes back to the columns that were cut, and then into a second space between columns.
        chosen.sort_unstable();
        for (column, width) in chosen.iter_mut().filter(|(column, _)| self.grid.least_width(*column).is_some()) {
            let more = (self.column_width(*column, rows) - *width).min(room);
            (*width, room) = (*width + more, room - more);
        }
        let spaced = chosen.iter_mut().filter(|(column, _)| Some(column + 1) != self.grid.divider());
        spaced.take(room).for_each(|(_, width)| *width += 1);
        chosen
    }

    pub(in crate::tui) fn draw(&self, canvas: &mut Canvas<'_>, frame: Rect, inside: Rect, click: fn(&mut App, usize)) {
        let ((width, height), grid) = (size(inside), self.grid);
        let focus = self.selected.or(self.spot.row).filter(|&row| row < grid.rows());
        let shown = window(focus.unwrap_or(0), grid.rows(), height.saturating_sub(1));
        let measured = if self.is_small() { 0..grid.rows() } else { shown.clone() };
        let labels = self.label_width(&measured).min(width / 2);
        let columns =
            self.columns(focus, &measured, width.saturating_sub(labels + 3 + grid.divider().map_or(0, |_| DIVIDER)));
        for (line, row) in shown.clone().enumerate() {
            let mark = match (self.spot.row == Some(row), self.flagged.contains(&row)) {
                (true, _) => Line::styled("▸", Role::Focus),
                (false, true) => Line::styled("●", Role::Error),
                (false, false) => " ".into(),
            };
            let label = grid.label(row).clipped(labels).tinted(if self.spot.row == Some(row) {
                Role::Focus
            } else {
                Role::Faint
            });
            let label = if self.selected == Some(row) { label.emphasised(Emphasis::Selected) } else { label };
            let is_number = label.as_str().starts_with(|c: char| c.is_ascii_digit());
            canvas.put(inside, line + 1, 0, &mark.then(if is_number { label.right_aligned(labels) } else { label }));
            canvas.on_click(span(inside, line + 1, 0, width), move |app| click(app, row));
        }
        let (mut x, mut divider) = (labels + 3, grid.divider());
        for &(column, width) in &columns {
            if divider.take_if(|divider| column >= *divider).is_some() {
                (0..=shown.len()).for_each(|line| _ = canvas.put(inside, line, x, &Line::styled("│", Role::Faint)));
                x += DIVIDER;
            }
            let emphasis = if self.spot.column == Some(column) && self.spot.row.is_some() {
                Emphasis::Marked
            } else {
                Emphasis::None
            };
            canvas.put(inside, 0, x, &grid.header(column).clipped(width).emphasised(emphasis));
            for (line, row) in shown.clone().enumerate() {
                let cell = grid.cell(row, column).clipped_to_dot(width);
                if (self.spot.row, self.spot.column) == (Some(row), Some(column)) {
                    let cell = if cell.is_empty() { Line::styled("✗", Role::Error) } else { cell };
                    let framed = Line::styled("[", Role::Focus)
                        .then(cell.emphasised(Emphasis::Selected))
                        .then(Line::styled("]", Role::Focus));
                    canvas.put(inside, line + 1, x - 1, &framed);
                } else {
                    canvas.put(
                        inside,
                        line + 1,
                        x,
                        &if self.spot.also == Some((row, column)) { cell.emphasised(Emphasis::Marked) } else { cell },
                    );
                }
            }
            x += width + 1;
        }
        let hidden = grid.columns() - columns.len();
        // Without a mark, a row whose entries are all out of sight would look empty.
        let is_unseen = |column: &usize| columns.binary_search_by_key(column, |shown| shown.0).is_err();
        let looks_empty = |row| Some(grid.filled(row)).is_some_and(|all| !all.is_empty() && all.iter().all(is_unseen));
        for (line, _) in shown.clone().enumerate().filter(|&(_, row)| hidden > 0 && looks_empty(row)) {
            canvas.put(inside, line + 1, width.saturating_sub(2), &Line::styled("…", Role::Faint));
        }
        let notes = [
            unseen(&shown, grid.rows()),
            if hidden == 0 { Line::default() } else { format!("+{}", counted(hidden, "column")).into() },
        ];
        canvas.footnote(frame, Line::joined(notes.into_iter().filter(|note| !note.is_empty()), " "));
    }
}
