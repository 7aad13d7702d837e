//! Markdown: tables as tables, prose as prose, and whatever is aligned in a fence.

use std::io::{self, Write};

use super::passages::{Kind, change, passages};
use super::sparse;
use super::text::{self, Page};
use crate::base::text::Line;
use crate::report::table::{self, Items};
use crate::report::{Block, Document, Grid};

fn escaped(line: &Line) -> String {
    let mut text = String::with_capacity(line.as_str().len());
    for (place, c) in line.as_str().trim().chars().enumerate() {
        let is_markup = matches!(c, '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '#' | '~' | '$' | '!');
        if is_markup || place == 0 && matches!(c, '+' | '-' | '=') {
            text.push('\\');
        }
        text.push(c);
    }
    text
}

fn table(grid: &dyn Grid, out: &mut dyn Write) -> io::Result<()> {
    let joined =
        |cells: &mut dyn Iterator<Item = Line>| cells.map(|cell| escaped(&cell)).collect::<Vec<_>>().join(" | ");
    writeln!(out, "| {} |\n|{}", joined(&mut super::headers(grid)), " --- |".repeat(grid.columns() + 1))?;
    (0..grid.rows()).try_for_each(|row| writeln!(out, "| {} |", joined(&mut super::row(grid, row))))?;
    writeln!(out)
}

fn fenced(language: &str, lines: &[Line], out: &mut dyn Write) -> io::Result<()> {
    if lines.is_empty() {
        return Ok(());
    }
    let ticked = lines.iter().map(Line::as_str).filter(|text| text.contains('`'));
    let longest = ticked.flat_map(|text| text.split(|c| c != '`')).map(str::len).fold(2, usize::max);
    let fence = "`".repeat(longest + 1);
    writeln!(out, "{fence}{language}")?;
    lines.iter().try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "{fence}\n")
}

/// The sign must come first for a viewer to colour the line.
fn signed(line: &Line) -> Line {
    change(line).map_or_else(|| "@@".into(), |(sign, numbers, text)| format!("{sign}{numbers}{text}").into())
}

fn passage(kind: Kind, lines: &[Line], out: &mut dyn Write) -> io::Result<()> {
    match kind {
        // Two spaces at its end keep a line apart from the next.
        Kind::Prose => writeln!(out, "{}\n", lines.iter().map(escaped).collect::<Vec<_>>().join("  \n")),
        Kind::Columns | Kind::Drawing => fenced("text", lines, out),
        Kind::Diff => fenced("diff", &lines.iter().map(signed).collect::<Vec<_>>(), out),
    }
}

fn heading(line: &Line, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{} {}\n", if line.as_str().starts_with(' ') { "###" } else { "##" }, escaped(line))
}

fn as_text(block: Block<'_>, out: &mut dyn Write) -> io::Result<()> {
    match block {
        Block::Heading(line) => heading(&line, out),
        block => fenced("text", &text::lines(vec![block], Page::FILE.width), out),
    }
}

pub(super) fn write(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    super::blocks(document).try_for_each(|block| match block {
        Block::Automaton(automaton) => {
            super::blocks(vec![table::states(automaton, Items::All)]).try_for_each(|block| as_text(block, out))
        }
        Block::Paragraph(line) => passage(Kind::Prose, &[line], out),
        Block::Lines(lines) => passages(lines).iter().try_for_each(|(kind, lines)| passage(*kind, lines, out)),
        Block::Grid(grid) => table(&*sparse::narrowed(grid), out),
        block => as_text(block, out),
    })
}
