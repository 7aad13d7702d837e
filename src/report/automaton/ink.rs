//! Boxes and arrows as characters. Each cell notes which ways lines leave it, so arrows that share a stretch join up.

use std::collections::BTreeMap;

use super::{Arrow, Point, StateBox};
use crate::base::text::{Line, Role};

const LEFT: usize = 1;
const RIGHT: usize = 2;
const UP: usize = 4;
const DOWN: usize = 8;
/// By the sum of the ways.
const LIGHT: [&str; 16] = [" ", "─", "─", "─", "│", "╯", "╰", "┴", "│", "╮", "╭", "┬", "│", "┤", "├", "┼"];
const HEAVY: [&str; 16] = [" ", "━", "━", "━", "┃", "┛", "┗", "┻", "┃", "┓", "┏", "┳", "┃", "┫", "┣", "╋"];

/// What to write where, in order. Arrows in the role of the focus are heavy.
pub(crate) fn strokes<'a>(arrows: impl IntoIterator<Item = &'a Arrow>, role: Role) -> Vec<(Point, Line)> {
    let (mut ways, mut marks) = (BTreeMap::<Point, usize>::new(), Vec::new());
    for arrow in arrows {
        for pair in arrow.points.windows(2) {
            let (low, high) = (pair[0].min(pair[1]), pair[0].max(pair[1]));
            let across = (low.0..high.0).flat_map(|x| [((x, low.1), RIGHT), ((x + 1, low.1), LEFT)]);
            let down = (low.1..high.1).flat_map(|y| [((low.0, y), DOWN), ((low.0, y + 1), UP)]);
            across.chain(down).for_each(|(cell, way)| *ways.entry(cell).or_default() |= way);
        }
        // The first cell is the box's border.
        ways.remove(&arrow.points[0]);
        marks.extend(arrow.points.last().map(|&head| (head, Line::styled("▸", role))));
        marks.extend(arrow.label.clone());
    }
    ways.into_iter().map(|(cell, ways)| (cell, Line::styled(glyphs(role)[ways], role))).chain(marks).collect()
}

/// The rows of a box. Its title may be one cell wider than its own.
pub(crate) fn outline(shown: &StateBox, title: Line, role: Role) -> Vec<Line> {
    let border = |ways: usize, count: usize| Line::styled(glyphs(role)[ways].repeat(count), role);
    let fill = shown.width.saturating_sub(title.width() + 3);
    let top = border(RIGHT | DOWN, 1).then(title).then(" ").then(border(LEFT, fill)).then(border(LEFT | DOWN, 1));
    let row = |line: &Line| border(UP, 1).then(" ").then(line.clone().padded(shown.width - 3)).then(border(UP, 1));
    let bottom = border(RIGHT | UP, 1).then(border(LEFT, shown.width - 2)).then(border(LEFT | UP, 1));
    [top].into_iter().chain(shown.lines.iter().map(row)).chain([bottom]).collect()
}

fn glyphs(role: Role) -> [&'static str; 16] {
    if role == Role::Focus { HEAVY } else { LIGHT }
}
