//! Trees, automata and tables as lines and text on a plane, for SVG and LaTeX to draw. A unit is a character cell.

use crate::base::text::{Line, Role};
use crate::report::automaton::{Detail, Diagram};
use crate::report::trees::{Finished, Foliage, Syntax};
use crate::report::{Block, Grid};
use crate::tables::lr::LrTable;

pub(super) type Point = (f64, f64);

/// A tree's nodes in preorder, each with its parent's place.
pub(super) type Nodes = Vec<(Option<usize>, Line)>;

pub(super) enum Shape {
    /// At the middle of its left edge.
    Text(Point, Line),
    /// At its middle.
    Label(Point, Line),
    Stroke(Vec<Point>),
    Arrow(Vec<Point>),
    /// Between two corners.
    Frame(Point, Point),
}

#[derive(Default)]
pub(super) struct Picture {
    pub(super) shapes: Vec<Shape>,
    pub(super) width: f64,
    pub(super) height: f64,
}

/// An empty rule gets a leaf for ε.
fn nodes<F: Foliage>(tree: &F) -> Nodes {
    let mut nodes = Vec::new();
    let mut pending: Vec<(Option<usize>, F::Twig)> = tree.roots().into_iter().rev().map(|root| (None, root)).collect();
    while let Some((parent, twig)) = pending.pop() {
        let own = Some(nodes.len());
        nodes.push((parent, tree.label(twig)));
        match tree.children(twig) {
            Some(children) if children.is_empty() => {
                nodes.push((own, Line::styled(tree.grammar().signs.epsilon, Role::Epsilon)))
            }
            children => pending.extend(children.into_iter().flatten().rev().map(|child| (own, child))),
        }
    }
    nodes
}

/// The trees of a block, each with its title.
pub(super) fn trees(block: &Block<'_>) -> Vec<(Line, Nodes)> {
    match block {
        Block::Tree(grammar, tree, input) => vec![(Line::default(), nodes(&Finished::new(grammar, tree, *input)))],
        Block::Syntax(grammar, tree, input) => {
            vec![(Line::default(), nodes(&Syntax::new(&Finished::new(grammar, tree, Some(input)))))]
        }
        Block::Beside(grammar, sides) => sides
            .iter()
            .map(|side| {
                (side.title.clone(), nodes(&Finished::new(grammar, &side.tree, None).marking(side.marked.clone())))
            })
            .collect(),
        _ => Vec::new(),
    }
}

impl Picture {
    /// Trees side by side.
    pub(super) fn forest(trees: Vec<(Line, Nodes)>) -> Self {
        let mut picture = Self::default();
        for (title, nodes) in trees {
            let (left, top) = (picture.width, if title.is_empty() { 0.5 } else { 2.0 });
            picture.width += title.width() as f64 + 2.0;
            picture.shapes.push(Shape::Text((left, 0.5), title));
            picture.tree(nodes, (left, top));
        }
        picture
    }

    fn tree(&mut self, nodes: Nodes, corner: Point) {
        const LEVEL: f64 = 2.2;
        let (mut spreads, mut widths) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
        for (place, (parent, label)) in nodes.iter().enumerate().rev() {
            widths[place] = f64::max(spreads[place], label.width() as f64 + 3.0);
            parent.iter().for_each(|&parent| spreads[parent] += widths[place]);
        }
        // Each node's point, and where its next child begins.
        let mut placed: Vec<(Point, f64)> = Vec::new();
        for (place, (parent, _)) in nodes.iter().enumerate() {
            let (left, y) = parent.map_or(corner, |parent| (placed[parent].1, placed[parent].0.1 + LEVEL));
            parent.iter().for_each(|&parent| placed[parent].1 += widths[place]);
            placed.push(((left + widths[place] / 2.0, y), left + (widths[place] - spreads[place]) / 2.0));
            (self.width, self.height) = (self.width.max(left + widths[place] + 2.0), self.height.max(y + 0.5));
        }
        // A parent stands midway between its first and its last child.
        let mut reach: Vec<Option<(f64, f64)>> = vec![None; nodes.len()];
        for (place, (parent, _)) in nodes.iter().enumerate().rev() {
            let x = reach[place]
                .filter(|_| spreads[place] >= widths[place])
                .map_or(placed[place].0.0, |(first, last)| f64::midpoint(first, last));
            placed[place].0.0 = x;
            parent.iter().for_each(|&parent| reach[parent] = Some((x, reach[parent].map_or(x, |own| own.1))));
        }
        for ((parent, label), &((x, y), _)) in nodes.into_iter().zip(&placed) {
            self.shapes.extend(
                parent.map(|parent| Shape::Stroke(vec![(placed[parent].0.0, placed[parent].0.1 + 0.5), (x, y - 0.5)])),
            );
            self.shapes.push(Shape::Label((x, y), label));
        }
    }

    pub(super) fn automaton(table: &LrTable) -> Self {
        let diagram =
            Diagram::new(table, if table.states.len() <= 16 { Detail::Closures } else { Detail::Kernels }, |_, _| {
                false
            });
        let middle = |(x, y): (usize, usize)| (x as f64 + 0.5, y as f64 + 0.5);
        let mut shapes = Vec::new();
        for state in &diagram.boxes {
            let (x, y) = middle(state.corner);
            shapes.push(Shape::Frame((x, y - 0.4), (x + state.width as f64 - 1.0, y + state.height() as f64 - 1.3)));
            let lines = std::iter::once(state.title.clone().tinted(Role::Strong)).chain(state.lines.iter().cloned());
            shapes.extend(lines.enumerate().map(|(row, line)| Shape::Text((x + 1.2, y + 0.15 + row as f64), line)));
        }
        for arrow in diagram.arrows {
            let mut points: Vec<Point> = arrow.points.into_iter().map(middle).collect();
            if let [first, .., last] = &mut points[..] {
                (first.0, last.0) = (
                    middle(diagram.boxes[arrow.from].corner).0 + diagram.boxes[arrow.from].width as f64 - 1.0,
                    middle(diagram.boxes[arrow.to].corner).0,
                );
            }
            shapes.push(Shape::Arrow(points));
            shapes.extend(arrow.label.map(|((x, y), label)| Shape::Text((x as f64, y as f64), label)));
        }
        Self { shapes, width: diagram.width as f64 + 1.0, height: diagram.height as f64 }
    }

    pub(super) fn lines(lines: Vec<Line>) -> Self {
        let (width, height) = (lines.iter().map(Line::width).max().unwrap_or(0) as f64, lines.len() as f64);
        Self {
            shapes: lines
                .into_iter()
                .enumerate()
                .map(|(row, line)| Shape::Text((0.0, row as f64 + 0.5), line))
                .collect(),
            width,
            height,
        }
    }

    pub(super) fn grid(grid: &dyn Grid) -> Self {
        const ROW: f64 = 1.3;
        let header = std::iter::once(grid.corner())
            .chain((0..grid.columns()).map(|column| grid.header(column)))
            .map(|line| line.tinted(Role::Strong));
        let mut cells: Vec<(usize, usize, Line)> = header.enumerate().map(|(column, line)| (0, column, line)).collect();
        for row in 0..grid.rows() {
            cells.push((row + 1, 0, grid.label(row)));
            cells.extend(grid.filled(row).into_iter().map(|column| (row + 1, column + 1, grid.cell(row, column))));
        }
        let mut widths = vec![0; grid.columns() + 1];
        cells.iter().for_each(|(_, column, line)| widths[*column] = widths[*column].max(line.width() + 2));
        let lefts: Vec<f64> =
            widths.iter().chain([&0]).scan(0, |x, width| Some(std::mem::replace(x, *x + width) as f64)).collect();
        let (width, height) = (lefts[widths.len()], (grid.rows() + 1) as f64 * ROW);
        let mut shapes: Vec<Shape> = cells
            .into_iter()
            .map(|(row, column, line)| Shape::Text((lefts[column] + 1.0, (row as f64 + 0.5) * ROW), line))
            .collect();
        shapes.extend(
            (0..=grid.rows() + 1).map(|row| Shape::Stroke(vec![(0.0, row as f64 * ROW), (width, row as f64 * ROW)])),
        );
        shapes.extend(lefts.iter().map(|&x| Shape::Stroke(vec![(x, 0.0), (x, height)])));
        Self { shapes, width, height }
    }
}
