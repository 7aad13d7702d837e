//! Trees in panes.

use ratatui::layout::{Constraint, Layout, Rect};

use crate::base::text::{Line, Role};
use crate::grammar::Tree;
use crate::report::trees::{self, Drawing, Finished, Foliage};
use crate::tui::canvas::{Canvas, cells, size};

/// The part of `area` that puts the drawing in its middle, from side to side.
pub(in crate::tui) fn centred<T>(area: Rect, drawing: &Drawing<T>) -> Rect {
    let width = drawing.lines.iter().map(Line::width).max().unwrap_or(0);
    let margin = cells(size(area).0.saturating_sub(width) / 2);
    Rect { x: area.x + margin, width: area.width - margin, ..area }
}

/// Two trees, each opened around the first node that is marked in it.
pub(in crate::tui) fn side_by_side(canvas: &mut Canvas<'_>, area: Rect, sides: [(Line, Finished<'_>); 2]) {
    let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
    for ((title, finished), half) in sides.into_iter().zip(halves) {
        let path = finished.tree.path_to(finished.marked.first().copied().unwrap_or(Tree::ROOT));
        framed_tree(canvas, half, title, &finished, &path);
    }
}

pub(in crate::tui) fn framed_tree<F: Foliage>(
    canvas: &mut Canvas<'_>,
    frame: Rect,
    title: Line,
    tree: &F,
    path: &[F::Twig],
) {
    let inside = canvas.frame(frame, title, Role::Faint);
    let drawing = trees::draw_all(tree, path, size(inside).0, size(inside).1);
    canvas.lines(centred(inside, &drawing), &drawing.lines);
}
