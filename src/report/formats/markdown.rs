//! Markdown: tables as tables, and whatever is aligned in a fence.

use std::io::{self, Write};

use super::text::{self, Page};
use crate::base::text::Line;
use crate::report::{Block, Document, Grid};

fn escaped(line: &Line) -> String {
    let mut text = String::new();
    for (place, c) in line.as_str().trim().chars().enumerate() {
        if "\\`*_[]<>|&#~$!".contains(c) || place == 0 && "+-=".contains(c) {
            text.push('\\');
        }
        text.push(c);
    }
    text
}

fn table(grid: &dyn Grid, out: &mut dyn Write) -> io::Result<()> {
    let mut row = |label: Line, cell: &dyn Fn(usize) -> String| {
        write!(out, "| {} |", if label.as_str() == "-" { "---".to_owned() } else { escaped(&label) })?;
        (0..grid.columns()).try_for_each(|column| write!(out, " {} |", cell(column)))?;
        writeln!(out)
    };
    row(grid.corner(), &|column| escaped(&grid.header(column)))?;
    row("-".into(), &|_| "---".to_owned())?;
    (0..grid.rows())
        .try_for_each(|place| row(grid.label(place).then(" "), &|column| escaped(&grid.cell(place, column))))
}

pub(super) fn write(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    for block in super::blocks(document) {
        match block {
            Block::Automaton(_) => continue,
            Block::Heading(line) => writeln!(out, "## {}", escaped(&line))?,
            Block::Paragraph(line) => writeln!(out, "{}", escaped(&line))?,
            Block::Grid(grid) => table(&*grid, out)?,
            block => {
                let lines = text::lines(vec![block], Page::FILE.width);
                let ticks = lines.iter().flat_map(|line| line.as_str().split(|c| c != '`')).map(str::len).max();
                let Some(fence) = ticks.map(|longest| "`".repeat(longest.max(2) + 1)) else { continue };
                writeln!(out, "{fence}text")?;
                lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
                writeln!(out, "{fence}")?;
            }
        }
        writeln!(out)?;
    }
    Ok(())
}
