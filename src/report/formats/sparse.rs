//! A parse table is mostly empty, and written in full it grows with the square of its grammar.

use crate::base::text::Line;
use crate::report::Grid;

const MOST_COLUMNS: usize = 2_000;

/// A row for each filled cell of another grid.
struct Sparse<'a> {
    grid: Box<dyn Grid + 'a>,
    cells: Vec<(usize, usize)>,
}

/// The grid itself, unless it has more columns than anyone could read.
pub(super) fn narrowed<'a>(grid: Box<dyn Grid + 'a>) -> Box<dyn Grid + 'a> {
    if grid.columns() <= MOST_COLUMNS {
        return grid;
    }
    let filled = |row| grid.filled(row).into_iter().map(move |column| (row, column));
    let cells = (0..grid.rows()).flat_map(filled).collect();
    Box::new(Sparse { grid, cells })
}

impl Grid for Sparse<'_> {
    fn rows(&self) -> usize {
        self.cells.len()
    }

    fn columns(&self) -> usize {
        2
    }

    fn corner(&self) -> Line {
        self.grid.corner()
    }

    fn header(&self, column: usize) -> Line {
        ["column", "entry"][column].into()
    }

    fn label(&self, row: usize) -> Line {
        self.grid.label(self.cells[row].0)
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let (row, own) = self.cells[row];
        if column == 0 { self.grid.header(own) } else { self.grid.cell(row, own) }
    }
}
