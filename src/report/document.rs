//! A report before it has a format. Tables and long lists are made as they are written out, never held whole.

use super::Part;
use crate::base::text::Line;
use crate::grammar::{Grammar, Tree, TreeIndex};
use crate::parsers::Input;
use crate::tables::lr::LrTable;

/// A table whose rows have labels and whose columns have headers.
pub(crate) trait Grid {
    fn rows(&self) -> usize;

    fn columns(&self) -> usize;

    /// The header of the labels.
    fn corner(&self) -> Line;

    fn header(&self, column: usize) -> Line;

    fn label(&self, row: usize) -> Line {
        (row + 1).to_string().into()
    }

    fn cell(&self, row: usize, column: usize) -> Line;

    /// The columns in which the row has something, ascending.
    fn filled(&self, row: usize) -> Vec<usize> {
        (0..self.columns()).filter(|&column| !self.cell(row, column).is_empty()).collect()
    }

    /// The column that a rule stands before, as it does between actions and gotos.
    fn divider(&self) -> Option<usize> {
        None
    }

    /// How far a column of long cells may be cut, to keep the others in a narrow pane.
    fn least_width(&self, _column: usize) -> Option<usize> {
        None
    }

    /// Whether a row may be written as a list, where the grid is too wide for the page.
    fn may_unfold(&self) -> bool {
        true
    }
}

/// A small grid that is held whole. The first line of each row is its label.
pub(crate) struct Rows {
    pub(crate) headers: Vec<Line>,
    pub(crate) rows: Vec<Vec<Line>>,
}

impl Rows {
    pub(crate) fn new(headers: &[&str], rows: impl IntoIterator<Item = Vec<Line>>) -> Self {
        Self { headers: headers.iter().copied().map(Line::from).collect(), rows: rows.into_iter().collect() }
    }
}

impl Grid for Rows {
    fn rows(&self) -> usize {
        self.rows.len()
    }

    fn columns(&self) -> usize {
        self.headers.len() - 1
    }

    fn corner(&self) -> Line {
        self.headers[0].clone()
    }

    fn header(&self, column: usize) -> Line {
        self.headers[column + 1].clone()
    }

    fn label(&self, row: usize) -> Line {
        self.rows[row][0].clone()
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        self.rows[row].get(column + 1).cloned().unwrap_or_default()
    }
}

/// One of two trees that are compared.
pub(crate) struct Side {
    pub(crate) title: Line,
    pub(crate) tree: Tree,
    pub(crate) marked: Vec<TreeIndex>,
}

pub(crate) enum Block<'a> {
    Heading(Line),
    /// Prose, which may be wrapped anywhere.
    Paragraph(Line),
    /// Lines that keep their own indentation.
    Lines(Vec<Line>),
    Grid(Box<dyn Grid + 'a>),
    /// With the input whose tokens are its leaves, if there is one.
    Tree(&'a Grammar, Tree, Option<&'a Input>),
    /// The abstract syntax tree of such a tree.
    Syntax(&'a Grammar, Tree, &'a Input),
    /// An illustration, which a page that is too small for it leaves out.
    Beside(&'a Grammar, Box<[Side; 2]>),
    /// A figure in the formats that can draw one, and a list of states in the others.
    Automaton(&'a LrTable),
    /// What the whole document says, as one table. Only CSV shows it unasked.
    Records(Box<dyn FnOnce() -> Rows + 'a>),
    /// Blocks that can be asked for alone.
    Part(Part, Document<'a>),
    Each(Box<dyn Iterator<Item = Block<'a>> + 'a>),
}

impl<'a> Block<'a> {
    pub(crate) fn titled(part: Part, title: impl Into<Line>, block: Block<'a>) -> Self {
        Self::Part(part, vec![Self::heading(title), block])
    }

    pub(crate) fn heading(text: impl Into<Line>) -> Self {
        Self::Heading(text.into())
    }
}

pub(crate) type Document<'a> = Vec<Block<'a>>;

/// Pairs of lines in two columns. One very long first half does not push all the others out.
pub(crate) fn aligned(pairs: impl IntoIterator<Item = (Line, Line)>) -> Vec<Line> {
    let pairs: Vec<(Line, Line)> = pairs.into_iter().collect();
    let widths = pairs.iter().filter(|(_, right)| !right.is_empty()).map(|(left, _)| left.width());
    let width = widths.filter(|&width| width <= 48).max().unwrap_or(0);
    let join =
        |(left, right): (Line, Line)| if right.is_empty() { left } else { left.padded(width).then("  ").then(right) };
    pairs.into_iter().map(join).collect()
}
