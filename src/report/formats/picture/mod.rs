//! Trees, automata and tables as lines and text on a plane, for SVG and LaTeX to draw. A unit is a character cell.

mod automaton;
mod trees;

pub(super) use self::trees::{Node, trees};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::report::Grid;

pub(super) type Point = (f64, f64);

/// How wide a line is in the format's type.
pub(super) type Measure = fn(&Line) -> f64;

/// The size of a unit, in the pixels of 16-pixel type.
pub(super) const CELL: Point = (9.65, 22.0);
/// A room of 16 by 9.
pub(super) const SLIDE: Point = (600.0, 148.0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ink {
    Light,
    Plain,
    /// Heavy, and in the colour of a conflict.
    Alert,
}

pub(super) enum Shape {
    /// At the middle of its left edge.
    Text(Point, Line),
    /// At its middle.
    Label(Point, Line),
    Stroke(Vec<Point>, Ink),
    Arrow(Vec<Point>),
    /// Between two corners.
    Frame(Point, Point, Ink),
    /// Blank paper between two corners, for a label to stand on.
    Patch(Point, Point),
}

#[derive(Default)]
pub(super) struct Picture {
    pub(super) shapes: Vec<Shape>,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Picture {
    /// How many times as large as the room it is.
    pub(super) fn excess(&self, room: Point) -> f64 {
        f64::max(self.width / room.0, self.height / room.1)
    }

    pub(super) fn lines(lines: Vec<Line>, measure: Measure) -> Self {
        let mut picture = Self::default();
        lines.into_iter().for_each(|line| picture.write_below(line, measure));
        picture
    }

    fn write_below(&mut self, line: Line, measure: Measure) {
        (self.width, self.height) = (self.width.max(measure(&line)), self.height + 1.0);
        self.shapes.push(Shape::Text((0.0, self.height - 0.5), line));
    }

    pub(super) fn grid(grid: &dyn Grid, measure: Measure) -> Self {
        const ROW: f64 = 1.3;
        /// A picture is held whole, and no viewer shows a taller one.
        const MOST_ROWS: usize = 5_000;
        let rows = grid.rows().min(MOST_ROWS);
        let headers = super::headers(grid).enumerate();
        let mut cells: Vec<_> = headers.map(|(column, line)| (0, column, line.tinted(Role::Strong))).collect();
        for row in 0..rows {
            cells.push((row + 1, 0, grid.label(row)));
            cells.extend(grid.filled(row).into_iter().map(|column| (row + 1, column + 1, grid.cell(row, column))));
        }
        let mut widths = vec![4.0; grid.columns() + 1];
        cells.iter().for_each(|(_, column, line)| widths[*column] = f64::max(widths[*column], measure(line) + 2.0));
        let lefts: Vec<f64> =
            widths.iter().chain([&0.0]).scan(0.0, |x, width| Some(std::mem::replace(x, *x + width))).collect();
        let (width, height) = (lefts[widths.len()], (rows + 1) as f64 * ROW);
        let ink = |is_main: bool| if is_main { Ink::Plain } else { Ink::Light };
        let across = (0..=rows + 1).map(|row| {
            Shape::Stroke(vec![(0.0, row as f64 * ROW), (width, row as f64 * ROW)], ink(row <= 1 || row > rows))
        });
        let down = (0..grid.columns()).map(|column| {
            let x = lefts[column + 1];
            Shape::Stroke(vec![(x, 0.0), (x, height)], ink(column == 0 || grid.divider() == Some(column)))
        });
        let texts = cells
            .into_iter()
            .map(|(row, column, line)| Shape::Text((lefts[column] + 1.0, (row as f64 + 0.5) * ROW), line));
        let mut picture = Self { shapes: across.chain(down).chain(texts).collect(), width, height };
        if rows < grid.rows() {
            picture.write_below(format!("and {}", counted(grid.rows() - rows, "more row")).into(), measure);
        }
        picture
    }
}
