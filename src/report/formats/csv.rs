//! CSV: a document's tables or, if it has none, its lines.

use std::io::{self, Write};

use super::text;
use crate::base::text::{Line, printable};
use crate::report::{Block, Document};

/// A spreadsheet would run a cell that starts like a formula.
pub(crate) fn defused(cell: &str) -> String {
    let is_formula = cell.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r']);
    format!("{}{}", if is_formula { "'" } else { "" }, printable(cell))
}

pub(super) fn write(mut document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    // The csv crate hides the kind of a failed write, and a closed pipe must stay one.
    let mut record = |cells: &mut dyn Iterator<Item = Line>| {
        let mut writer = csv::WriterBuilder::new().buffer_capacity(256).from_writer(Vec::new());
        writer.write_record(cells.map(|cell| defused(cell.as_str().trim())))?;
        out.write_all(&writer.into_inner().map_err(|error| error.into_error())?)
    };
    if document.iter().any(|block| matches!(block, Block::Grid(_))) {
        document.retain(|block| matches!(block, Block::Grid(_)));
    }
    for block in super::blocks(document) {
        let Block::Grid(grid) = block else {
            text::lines(vec![block], 10_000).into_iter().try_for_each(|line| record(&mut std::iter::once(line)))?;
            continue;
        };
        record(&mut std::iter::once(grid.corner()).chain((0..grid.columns()).map(|column| grid.header(column))))?;
        for row in 0..grid.rows() {
            record(
                &mut std::iter::once(grid.label(row)).chain((0..grid.columns()).map(|column| grid.cell(row, column))),
            )?;
        }
    }
    Ok(())
}
