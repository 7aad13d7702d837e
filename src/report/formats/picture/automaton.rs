//! An LR automaton as a layered drawing: a box for each state, and a labelled arrow for each move.

use graphlay::{CycleStrategy, Direction, Edge, GraphBuilder, Layout, LayoutOptions, NodeId, Size};

use super::{CELL, Ink, Measure, Picture, Point, SLIDE, Shape};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{Listed, say};
use crate::report::methods::lr;
use crate::report::table::{self, Items};
use crate::tables::lr::{LrKind, LrTable, StateId};

/// More arrows cannot be followed by eye, and take seconds to lay out.
const MOST_ARROWS: usize = 300;
/// Longer items and sets of lookaheads are wrapped.
const WIDEST_ITEM: usize = 60;
const WIDEST_SET: usize = 36;
/// Between a box's frame and its text.
const PADDING: Point = (1.0, 0.25);

/// A state's box, before it has a place.
struct Card {
    /// From its top left corner.
    texts: Vec<(Point, Line)>,
    /// How far down the kernel ends, if more follows.
    kernel_end: Option<f64>,
    size: Point,
    ink: Ink,
}

struct Move {
    from: StateId,
    to: StateId,
    label: Line,
}

impl Card {
    /// With the lookaheads in a column of their own.
    fn new(table: &LrTable, id: StateId, measure: Measure) -> Self {
        let (grammar, conflicts, items) = (table.grammar(), table.conflicts_in(id), table.items(id));
        let title = match table.kind {
            _ if conflicts.is_empty() => lr::state_title(table, id),
            LrKind::Lr0 => lr::state_title(table, id),
            _ => say!(
                grammar,
                "State {}: {} on {}",
                id,
                Line::styled("conflict", Role::Conflict),
                Listed(&conflicts, "and")
            ),
        };
        let wrapped: Vec<_> = items.iter().map(|entry| grammar.show(entry.item).wrapped(WIDEST_ITEM, 4)).collect();
        let sets_start = wrapped.iter().flatten().map(measure).fold(0.0, f64::max) + 1.5;
        let mut card = Self::blank(table, id);
        card.write([(0.0, title.tinted(Role::Strong).wrapped(WIDEST_ITEM, 2))], measure);
        for (entry, lines) in items.iter().zip(wrapped) {
            if !entry.is_kernel {
                card.kernel_end.get_or_insert(card.size.1 - PADDING.1);
            }
            let set = entry.lookaheads.iter().flat_map(|set| grammar.show(set).wrapped(WIDEST_SET, 2)).collect();
            card.write([(0.0, lines), (sets_start, set)], measure);
        }
        card
    }

    /// As the state is listed, with its moves in words.
    fn listed(table: &LrTable, id: StateId, measure: Measure) -> Self {
        let title = lr::state_title(table, id).tinted(Role::Strong);
        let lines = std::iter::once(title).chain(table::state(table, id, Items::Deciding));
        let mut card = Self::blank(table, id);
        card.write([(0.0, lines.flat_map(|line| line.wrapped(WIDEST_ITEM + WIDEST_SET, 6)).collect())], measure);
        card
    }

    fn blank(table: &LrTable, id: StateId) -> Self {
        let ink = if table.conflicts_in(id).is_empty() { Ink::Plain } else { Ink::Alert };
        Self { texts: Vec::new(), kernel_end: None, size: (0.0, 2.0 * PADDING.1), ink }
    }

    /// Adds columns of lines, side by side, below what it has.
    fn write<const N: usize>(&mut self, columns: [(f64, Vec<Line>); N], measure: Measure) {
        let top = self.size.1 - PADDING.1;
        for (left, lines) in columns {
            for (row, line) in lines.into_iter().enumerate() {
                let (right, bottom) = (left + measure(&line) + 2.0 * PADDING.0, top + row as f64 + 1.0 + PADDING.1);
                self.size = (self.size.0.max(right), self.size.1.max(bottom));
                self.texts.push(((PADDING.0 + left, top + row as f64 + 0.5), line));
            }
        }
    }

    fn shapes(&self, (x, y): Point) -> impl Iterator<Item = Shape> {
        let right = x + self.size.0;
        let rule = self.kernel_end.map(|end| Shape::Stroke(vec![(x, y + end), (right, y + end)], Ink::Light));
        let texts = self.texts.iter().map(move |(at, line)| Shape::Text((x + at.0, y + at.1), line.clone()));
        std::iter::once(Shape::Frame((x, y), (right, y + self.size.1), self.ink)).chain(rule).chain(texts)
    }
}

fn pixels((width, height): Point) -> Size {
    Size::new(width * CELL.0, height * CELL.1)
}

fn label_size(label: &Line, measure: Measure) -> Point {
    (measure(label) + 0.6, 0.8)
}

/// Which moves are laid out as leading back.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Backward {
    /// Those that lead to a state nearer to the start.
    Nearer,
    /// Only as many as break the cycles.
    Fewest,
}

fn layout(cards: &[Card], moves: &[Move], style: (Direction, Backward), measure: Measure) -> Option<Layout> {
    let mut graph = GraphBuilder::new();
    let nodes: Vec<NodeId> = cards.iter().map(|card| graph.add_box(pixels(card.size))).collect();
    // States are numbered breadth first, so the first move into one is on a shortest way to it.
    let mut depths = vec![0; cards.len()];
    for Move { from, to, label } in moves {
        let (from, to) = (from.index(), to.index());
        let is_first = depths[to] == 0;
        if is_first {
            depths[to] = depths[from] + 1;
        }
        graph.add_edge(Edge {
            weight: if is_first { 3.0 } else { 1.0 },
            label_size: Some(pixels(label_size(label, measure))),
            reverse_for_ranking: style.1 == Backward::Nearer && depths[to] < depths[from],
            ..Edge::new(nodes[from], nodes[to])
        });
    }
    let mut options = LayoutOptions { direction: style.0, ..LayoutOptions::layered_default() };
    options.cycles.strategy = CycleStrategy::FollowFlow;
    options.self_loops.size = 22.0;
    let spacing = &mut options.spacing;
    (spacing.layer_gap, spacing.node_gap, spacing.dummy_gap, spacing.edge_label_margin) = (48.0, 24.0, 20.0, 20.0);
    graphlay::layout(&graph.build(), &options).ok()
}

fn drawn(layout: &Layout, cards: &[Card], moves: &[Move], measure: Measure) -> Picture {
    // The layout's bounds hold the middle of each label, and not its ends.
    let margin = moves.iter().zip(&layout.edges).filter_map(|(own, route)| {
        let (x, half) = (route.label_anchor?.x, label_size(&own.label, measure).0 / 2.0);
        Some(half - f64::min(x - layout.bounds.min.x, layout.bounds.max.x - x) / CELL.0)
    });
    let margin = margin.fold(0.2, f64::max);
    let origin = layout.bounds.min;
    let at = |point: graphlay::Point| ((point.x - origin.x) / CELL.0 + margin, (point.y - origin.y) / CELL.1 + 0.4);
    let corners =
        |(x, y): Point, size: Point| ((x - size.0 / 2.0, y - size.1 / 2.0), (x + size.0 / 2.0, y + size.1 / 2.0));
    let mut shapes = Vec::new();
    for (card, placed) in cards.iter().zip(&layout.nodes) {
        shapes.extend(card.shapes(corners(at(placed.center), card.size).0));
    }
    shapes.extend(layout.edges.iter().map(|route| Shape::Arrow(route.points.iter().copied().map(at).collect())));
    for (own, route) in moves.iter().zip(&layout.edges) {
        let Some(middle) = route.label_anchor.map(at) else { continue };
        let (from, to) = corners(middle, label_size(&own.label, measure));
        shapes.extend([Shape::Patch(from, to), Shape::Label(middle, own.label.clone())]);
    }
    let (right, bottom) = at(layout.bounds.max);
    Picture { shapes, width: right + margin, height: bottom + 0.4 }
}

impl Picture {
    /// The drawing that suits the shape of `room` best, unless there are too many arrows.
    pub(in crate::report::formats) fn automaton(table: &LrTable, room: Point, measure: Measure) -> Option<Self> {
        let leaving = |from| {
            lr::moves(table, from).into_iter().map(move |(on, to)| Move { from, to, label: table.grammar().show(on) })
        };
        let moves: Vec<Move> = table.states.keys().flat_map(leaving).take(MOST_ARROWS + 1).collect();
        if moves.len() > MOST_ARROWS {
            return None;
        }
        let cards: Vec<Card> = table.states.keys().map(|id| Card::new(table, id, measure)).collect();
        let directions = [Direction::LeftRight, Direction::TopBottom].into_iter();
        let styles = directions.flat_map(|direction| [(direction, Backward::Nearer), (direction, Backward::Fewest)]);
        styles
            .filter_map(|style| Some(drawn(&layout(&cards, &moves, style, measure)?, &cards, &moves, measure)))
            .min_by(|one, other| one.excess(room).total_cmp(&other.excess(room)))
    }

    /// For an automaton that is too large for arrows: its boxes in columns, in the shape of a slide.
    pub(in crate::report::formats) fn states(table: &LrTable, measure: Measure) -> Self {
        const GAP: Point = (2.0, 0.6);
        let cards: Vec<Card> = table.states.keys().map(|id| Card::listed(table, id, measure)).collect();
        let widest = cards.iter().map(|card| card.size.0).fold(0.0, f64::max) + GAP.0;
        let length: f64 = cards.iter().map(|card| card.size.1 + GAP.1).sum();
        let tallest = (length * widest * SLIDE.1 / SLIDE.0).sqrt();
        let note = format!("{}: too many moves for arrows, so each box names its own.", counted(cards.len(), "state"));
        let mut picture = Self::lines(vec![note.into(), Line::default()], measure);
        let (top, mut corner, mut right) = (picture.height, (0.0, picture.height), 0.0);
        for card in &cards {
            if corner.1 > tallest {
                corner = (right + GAP.0, top);
            }
            picture.shapes.extend(card.shapes(corner));
            (right, corner.1) = (f64::max(right, corner.0 + card.size.0), corner.1 + card.size.1 + GAP.1);
            (picture.width, picture.height) = (picture.width.max(right), picture.height.max(corner.1));
        }
        picture
    }
}
