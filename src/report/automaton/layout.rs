//! Boxes and arrows, in character cells.
//!
//! Only the edges by which a breadth-first search first reaches each state are arrows. They form a tree, so none
//! need cross. Every other edge is written in the box that it leaves.

use crate::base::index::{TiVec, filled};
use crate::base::text::{Emphasis, Line, Role};
use crate::grammar::{Symbol, say};
use crate::report::aligned;
use crate::report::methods::lr::state_title;
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId};

const MOST_ITEMS: usize = 12;
const WIDEST_LINE: usize = 44;
const WIDEST_LABEL: usize = 12;
/// Written edges share a line up to this width, even if the items are narrower.
const EDGE_LINE: usize = 13;

/// A column and a row.
pub(crate) type Point = (usize, usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Kernels,
    Closures,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct StateBox {
    pub(crate) corner: Point,
    /// With the border, and a column of air inside it on each side.
    pub(crate) width: usize,
    pub(crate) title: Line,
    pub(crate) lines: Vec<Line>,
    column: usize,
}

impl StateBox {
    pub(crate) fn height(&self) -> usize {
        self.lines.len() + 2
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub(crate) from: StateId,
    pub(crate) to: StateId,
    /// From the border of one box to the head, which points right.
    pub(crate) points: Vec<Point>,
    pub(crate) label: Option<(Point, Line)>,
}

pub(crate) struct Diagram {
    pub(crate) boxes: TiVec<StateId, StateBox>,
    pub(crate) arrows: Vec<Arrow>,
    pub(crate) width: usize,
    pub(crate) height: usize,
    /// Where each column starts, and where one more would.
    lefts: Vec<usize>,
}

/// Every transition, even a shift that lost to precedence, in the order of the targets.
pub(crate) fn edges(table: &LrTable, id: StateId) -> Vec<(Symbol, StateId)> {
    let mut edges: Vec<_> = table.states[id].transitions().collect();
    edges.sort_by_key(|edge| edge.1);
    edges
}

fn item_lines(table: &LrTable, id: StateId, detail: Detail) -> Vec<Line> {
    let grammar = table.grammar();
    let mut items = table.items(id);
    items.retain(|entry| entry.is_kernel || detail == Detail::Closures);
    let mut lines = aligned(items.iter().take(MOST_ITEMS).map(|entry| {
        // Only in a canonical automaton do the lookaheads tell states apart.
        let lookaheads = entry.lookaheads.as_ref().filter(|_| matches!(table.kind, LrKind::Canonical(_)));
        let item = Line::from(if entry.is_kernel { "" } else { "  " }).then(grammar.show(entry.item));
        (item, lookaheads.map(|set| grammar.show(set)).unwrap_or_default())
    }));
    if items.len() > MOST_ITEMS {
        lines.push(Line::styled(format!("and {} more", items.len() - MOST_ITEMS), Role::Faint));
    }
    lines.into_iter().map(|line| line.clipped_to_dot(WIDEST_LINE)).collect()
}

fn state_box(table: &LrTable, id: StateId, detail: Detail, written: Vec<Line>, column: usize) -> StateBox {
    let (title, mut lines) = (state_title(table, id), item_lines(table, id, detail));
    let widest = |lines: &[Line]| lines.iter().map(Line::width).fold(title.width(), usize::max);
    let (room, items) = (widest(&lines).max(EDGE_LINE), lines.len());
    for edge in written {
        match lines[items..].last_mut().filter(|last| last.width() + 2 + edge.width() <= room) {
            Some(last) => last.append(&Line::from("  ").then(edge)),
            None => lines.push(edge.clipped(WIDEST_LINE)),
        }
    }
    StateBox { corner: (0, 0), width: widest(&lines) + 4, title, lines, column }
}

impl Diagram {
    /// The written edges for which `is_lit` holds are marked.
    pub(crate) fn new(table: &LrTable, detail: Detail, is_lit: impl Fn(StateId, StateId) -> bool) -> Self {
        let (grammar, count) = (table.grammar(), table.states.len());
        let label = |id| table.entry_symbol(id).map(|on| grammar.show(on).clipped(WIDEST_LABEL)).unwrap_or_default();
        let mut boxes: TiVec<StateId, StateBox> = filled(count, StateBox::default());
        let mut children: TiVec<StateId, Vec<StateId>> = filled(count, Vec::new());
        let mut is_reached: TiVec<StateId, bool> = filled(count, false);
        is_reached[START_STATE] = true;
        let (mut level, mut lefts) = (vec![START_STATE], vec![0]);
        while !level.is_empty() {
            let column = lefts.len() - 1;
            for &id in &level {
                let mut written = Vec::new();
                for (symbol, target) in edges(table, id) {
                    if std::mem::replace(&mut is_reached[target], true) {
                        let edge = say!(grammar, "{} ▸ {}", symbol, target);
                        written.push(if is_lit(id, target) { edge.emphasised(Emphasis::Marked) } else { edge });
                    } else {
                        children[id].push(target);
                    }
                }
                boxes[id] = state_box(table, id, detail, written, column);
            }
            let width = level.iter().map(|&id| boxes[id].width).max().unwrap_or(0);
            level.iter().for_each(|&id| boxes[id].width = width);
            let fork = usize::from(level.iter().any(|&id| children[id].len() > 1));
            level = level.iter().flat_map(|&id| &children[id]).copied().collect();
            lefts.push(lefts[column] + width + level.iter().map(|&id| label(id).width() + 4 + fork).max().unwrap_or(3));
        }

        // A box goes below all that is in the next column, so its arrows pass no others. Row 0 is kept for detours.
        let (mut free, mut pending, mut arrows) = (vec![1; lefts.len()], vec![(START_STATE, None)], Vec::new());
        while let Some((id, parent)) = pending.pop() {
            let column = boxes[id].column;
            let beside = parent.map_or(0, |parent: StateId| boxes[parent].corner.1);
            let top = free[column].max(beside).max(if children[id].is_empty() { 0 } else { free[column + 1] });
            (boxes[id].corner, free[column]) = ((lefts[column], top), top + boxes[id].height());
            if let Some(from) = parent {
                let (side, row) = (boxes[from].corner.0 + boxes[from].width, top + 1);
                let points =
                    vec![(side - 1, beside + 1), (side + 1, beside + 1), (side + 1, row), (lefts[column] - 1, row)];
                arrows.push(Arrow {
                    from,
                    to: id,
                    points,
                    label: Some(((lefts[column] - 2 - label(id).width(), row), label(id))),
                });
            }
            pending.extend(children[id].iter().rev().map(|&child| (child, Some(id))));
        }
        Self { boxes, arrows, width: lefts[lefts.len() - 1] - 3, height: free.into_iter().max().unwrap_or(0), lefts }
    }

    /// An arrow for a written edge. It goes along the lanes before the columns, and over the top.
    pub(crate) fn detour(&self, from: StateId, to: StateId) -> Option<Arrow> {
        self.arrows.iter().all(|arrow| (arrow.from, arrow.to) != (from, to)).then(|| {
            let (source, target) = (&self.boxes[from], &self.boxes[to]);
            let (start, end) = (source.corner.1 + source.lines.len(), target.corner.1 + target.lines.len());
            let (out, back) = (self.lefts[source.column + 1] - 2, target.corner.0.saturating_sub(2));
            let turn = if out == back { start } else { 0 };
            let side = source.corner.0 + source.width - 1;
            let points = vec![(side, start), (out, start), (out, turn), (back, turn), (back, end), (back + 1, end)];
            Arrow { from, to, points, label: None }
        })
    }
}
