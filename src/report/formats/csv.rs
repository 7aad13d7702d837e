//! CSV: a document's tables or, if it has none, its lines.

use std::io::{self, Write};

use super::{sparse, text};
use crate::base::text::{Line, printable};
use crate::report::{Block, Document, Grid};

/// A spreadsheet would run a cell that starts like a formula.
pub(crate) fn defused(cell: &str) -> String {
    let is_formula = cell.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']);
    [if is_formula { "'" } else { "" }, &printable(cell)].concat()
}

fn record(writer: &mut csv::Writer<&mut dyn Write>, cells: impl IntoIterator<Item = Line>) -> io::Result<()> {
    // The csv crate would hide the kind of a failed write, and a closed pipe must stay one.
    writer.write_record(cells.into_iter().map(|cell| defused(cell.as_str().trim()))).map_err(|error| {
        match error.kind() {
            csv::ErrorKind::Io(cause) => cause.kind().into(),
            _ => io::Error::other(error),
        }
    })
}

fn table(writer: &mut csv::Writer<&mut dyn Write>, grid: &dyn Grid) -> io::Result<()> {
    record(writer, super::headers(grid))?;
    (0..grid.rows()).try_for_each(|row| record(writer, super::row(grid, row)))
}

pub(super) fn write(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(out);
    for block in super::blocks(super::preferring(document, |block| matches!(block, Block::Grid(_) | Block::Records(_))))
    {
        match block {
            Block::Grid(grid) => table(&mut writer, &*sparse::narrowed(grid))?,
            Block::Records(make) => table(&mut writer, &make())?,
            block => text::lines(vec![block], 10_000).into_iter().try_for_each(|line| record(&mut writer, [line]))?,
        }
    }
    writer.flush()
}
