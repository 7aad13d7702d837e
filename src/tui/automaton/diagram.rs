//! The drawing of a small automaton, seen through a window that follows the selected state.

use ratatui::layout::Rect;
use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthChar;

use super::{lit, picked_edge, selected};
use crate::base::text::{Emphasis, Line, Role};
use crate::report::automaton::{Detail, Diagram, Point, outline, strokes};
use crate::tables::lr::LrTable;
use crate::tui::App;
use crate::tui::canvas::{Canvas, size};
use crate::tui::widgets::window;

/// The byte and the column of the first character that starts at `column` or later.
fn boundary(line: &Line, column: usize) -> (usize, usize) {
    let mut reached = 0;
    for (byte, c) in line.as_str().char_indices() {
        if reached >= column {
            return (byte, reached);
        }
        reached += c.width().unwrap_or(0);
    }
    (line.as_str().len(), reached)
}

/// Gives the ways in which there is more to see.
pub(super) fn draw(app: &App, table: &LrTable, canvas: &mut Canvas<'_>, area: Rect) -> String {
    let ((width, height), state) = (size(area), selected(app));
    let path: FxHashSet<_> = lit(app).skip(1).zip(lit(app)).collect();
    let states: FxHashSet<_> = lit(app).collect();
    let lay_out = |detail| (detail, Diagram::new(table, detail, |from, to| path.contains(&(from, to))));
    let (detail, diagram) = Some(lay_out(app.automaton.detail.unwrap_or(Detail::Closures)))
        .filter(|(_, full)| app.automaton.detail.is_some() || (full.width <= width && full.height <= height))
        .unwrap_or_else(|| lay_out(Detail::Kernels));
    app.automaton.shows_closures.set(detail == Detail::Closures);

    // While the parse is only being stepped, the lit path is enough to look at.
    let is_walking =
        !app.automaton.trail.is_empty() || app.automaton.cursor > 0 || app.automaton.pane != super::Pane::To;
    let picked = picked_edge(app, table).filter(|_| is_walking).and_then(|(from, to)| diagram.detour(from, to));
    let extent = picked.iter().flat_map(|arrow| &arrow.points).map(|point| point.0 + 1).fold(diagram.width, usize::max);
    let own = &diagram.boxes[state];
    let columns = window(own.corner.0 + own.width.min(width) / 2, extent, width);
    let rows = window(own.corner.1 + own.height().min(height) / 2, diagram.height, height);
    let put = |canvas: &mut Canvas<'_>, (x, y): Point, line: &Line| {
        if !rows.contains(&y) || x >= columns.end || x + line.width() <= columns.start {
            return Rect::ZERO;
        }
        let (from, skipped) = boundary(line, columns.start.saturating_sub(x));
        let visible = line.slice(from, boundary(line, columns.end - x).0);
        canvas.put(area, y - rows.start, (x + skipped).saturating_sub(columns.start), &visible)
    };

    for (id, shown) in diagram.boxes.iter_enumerated() {
        let role = if states.contains(&id) { Role::Focus } else { Role::Faint };
        let title = shown.title.clone().tinted(Role::Strong);
        let title = if id == state {
            Line::styled("▸", Role::Focus).then(title.emphasised(Emphasis::Selected))
        } else {
            Line::from(" ").then(title)
        };
        for (row, line) in outline(shown, title, role).iter().enumerate() {
            let cells = put(canvas, (shown.corner.0, shown.corner.1 + row), line);
            canvas.on_click(cells, move |app| app.automaton.visit(id));
        }
    }
    let heavy = diagram.arrows.iter().filter(|arrow| path.contains(&(arrow.from, arrow.to)));
    // A detour passes under the arrows that it crosses.
    let layers = [strokes(&picked, Role::Shift), strokes(&diagram.arrows, Role::Faint), strokes(heavy, Role::Focus)];
    for (point, line) in layers.iter().flatten() {
        put(canvas, *point, line);
    }
    let ways = [
        (columns.start > 0, '←'),
        (rows.start > 0, '↑'),
        (rows.end < diagram.height, '↓'),
        (columns.end < extent, '→'),
    ];
    ways.into_iter().filter(|way| way.0).map(|way| way.1).collect()
}
