//! Turns a sketch into lines: as a picture with connectors, or as an outline.

use std::ops::Range;

use super::Foliage;
use super::sketch::{GROUND, Shown, Sketch};
use crate::base::index::{TiVec, filled};
use crate::base::text::{Line, Role};
use crate::parsers::Growth;

pub(crate) struct Drawing<T> {
    pub(crate) lines: Vec<Line>,
    /// The row and the columns of each node's label.
    pub(crate) labels: Vec<(T, usize, Range<usize>)>,
}

impl<T> Default for Drawing<T> {
    fn default() -> Self {
        Self { lines: Vec::new(), labels: Vec::new() }
    }
}

/// Gives every node of the subtree the column of its middle. The recursion is no deeper than the drawing is tall.
fn place<F: Foliage>(sketch: &Sketch<'_, F>, id: Shown, left: usize, middles: &mut TiVec<Shown, usize>) {
    let node = &sketch.nodes[id];
    let mut next = left + node.width().saturating_sub(1) / 2 - node.spread.saturating_sub(1) / 2;
    for &child in &node.children {
        place(sketch, child, next, middles);
        next += sketch.nodes[child].width() + sketch.gap();
    }
    let label = node.label().width().max(1);
    let (least, most) = (left + (label - 1) / 2, left + node.width().max(1) - 1 - label / 2);
    middles[id] = match &node.children[..] {
        [] => least,
        all if all.len() % 2 == 1 => middles[all[all.len() / 2]],
        all => usize::midpoint(middles[all[0]], middles[all[all.len() - 1]]),
    }
    .clamp(least, most);
}

/// The line that joins a parent to its children, and the column where it starts.
fn connector(parent: usize, children: &[usize], dashed: bool) -> (usize, String) {
    let (from, to) = (parent.min(children[0]), parent.max(children[children.len() - 1]));
    let glyph = |column: usize| match (column == parent, children.contains(&column), column > from, column < to) {
        (true, true, false, false) => ['│', '╎'][usize::from(dashed)],
        (true, true, true, true) => '┼',
        (true, true, false, true) => '├',
        (true, true, true, false) => '┤',
        (true, false, true, true) => '┴',
        (true, false, false, _) => '└',
        (true, false, true, false) => '┘',
        (false, true, true, true) => '┬',
        (false, true, false, _) => '┌',
        (false, true, true, false) => '┐',
        (false, false, ..) => ['─', '╌'][usize::from(dashed)],
    };
    (from, (from..=to).map(glyph).collect())
}

pub(super) fn picture<F: Foliage>(sketch: &Sketch<'_, F>) -> Drawing<F::Twig> {
    let nodes = &sketch.nodes;
    let mut middles = filled(nodes.len(), 0);
    place(sketch, GROUND, 0, &mut middles);
    let mut rows: TiVec<Shown, usize> = nodes.iter().map(|node| node.row).collect();
    let bottom = rows.iter().copied().max().unwrap_or(0);
    if sketch.foliage.growth() == Growth::Upwards {
        for (id, node) in nodes.iter_enumerated().skip(1).rev() {
            rows[id] = node
                .children
                .iter()
                .map(|&child| rows[child] - sketch.drop(node.children.len()))
                .min()
                .unwrap_or(bottom);
        }
    }
    let mut pieces: Vec<Vec<(usize, Line)>> = vec![Vec::new(); bottom + 1];
    let mut drawing = Drawing::default();
    for (id, node) in nodes.iter_enumerated().skip(1) {
        let label = node.label();
        let start = middles[id] - label.width().saturating_sub(1) / 2;
        drawing.labels.extend(node.twig.map(|twig| (twig, rows[id], start..start + label.width())));
        pieces[rows[id]].push((start, label));
        let dashed = node.twig.is_some_and(|twig| sketch.foliage.is_tentative(twig));
        let role = if dashed { Role::Focus } else { Role::Faint };
        if !node.children.is_empty() && sketch.drop(node.children.len()) == 2 {
            let (start, text) =
                connector(middles[id], &node.children.iter().map(|&child| middles[child]).collect::<Vec<_>>(), dashed);
            pieces[rows[id] + 1].push((start, Line::styled(text, role)));
        }
        for &child in &node.children {
            for row in pieces.iter_mut().take(rows[child]).skip(rows[id] + 2) {
                row.push((middles[child], Line::styled(if dashed { "╎" } else { "│" }, role)));
            }
        }
    }
    if sketch.is_topped {
        pieces[0].extend(nodes[GROUND].children.first().map(|&root| (middles[root], Line::styled("⋮", Role::Faint))));
    }
    for mut row in pieces {
        row.sort_by_key(|piece| piece.0);
        drawing
            .lines
            .push(row.into_iter().fold(Line::default(), |line, (column, piece)| line.padded(column).then(piece)));
    }
    drawing
}

/// One level of an outline's indentation.
pub(super) fn branch(is_own: bool, is_last: bool) -> &'static str {
    match (is_own, is_last) {
        (true, true) => "└ ",
        (true, false) => "├ ",
        (false, true) => "  ",
        (false, false) => "│ ",
    }
}

/// The lines around `focus`.
pub(super) fn outline<F: Foliage>(sketch: &Sketch<'_, F>, focus: Option<F::Twig>) -> Drawing<F::Twig> {
    let mut entries: Vec<(Option<F::Twig>, String, Shown)> = Vec::new();
    let mut pending: Vec<(Shown, String, String)> =
        sketch.nodes[GROUND].children.iter().rev().map(|&root| (root, String::new(), String::new())).collect();
    while let Some((id, own, inherited)) = pending.pop() {
        for (place, &child) in sketch.nodes[id].children.iter().rev().enumerate() {
            pending.push((
                child,
                inherited.clone() + branch(true, place == 0),
                inherited.clone() + branch(false, place == 0),
            ));
        }
        entries.push((sketch.nodes[id].twig, own, id));
    }
    let height = sketch.room.height;
    let at = entries.iter().position(|entry| entry.0 == focus).unwrap_or(0);
    let first = at.saturating_sub(height / 3).min(entries.len().saturating_sub(height));
    let mut drawing = Drawing::default();
    for (twig, prefix, id) in entries.into_iter().skip(first).take(height) {
        let line = Line::styled(prefix, Role::Faint).then(sketch.nodes[id].label()).clipped(sketch.room.width);
        drawing.labels.extend(twig.map(|twig| (twig, drawing.lines.len(), 0..line.width())));
        drawing.lines.push(line);
    }
    drawing
}
