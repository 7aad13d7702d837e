//! Tables: in one piece, across pages, or as a paragraph for each row where the columns are too many.

use std::io::{self, Write};

use indexmap::IndexMap;

use super::characters::{EMS, measure, set, typeset};
use crate::base::text::{Line, Role};
use crate::report::formats::picture::Point;
use crate::report::{Grid, formats};

/// Between two columns.
const GAP: f64 = 2.3;
/// How much fits across a page in `\footnotesize`.
const PAGE_WIDTH: f64 = 104.0;

/// Of the labels and of each column. A sample of the rows measures a long table well enough.
fn widths(grid: &dyn Grid) -> Vec<f64> {
    let mut widths: Vec<f64> = formats::headers(grid).map(|header| measure(&header.tinted(Role::Strong))).collect();
    for row in (0..grid.rows()).step_by(grid.rows() / 5_000 + 1) {
        widths[0] = widths[0].max(measure(&grid.label(row)));
        for column in grid.filled(row) {
            widths[column + 1] = widths[column + 1].max(measure(&grid.cell(row, column)));
        }
    }
    widths
}

fn breadth(widths: &[f64]) -> f64 {
    widths.iter().map(|width| width + GAP).sum()
}

fn row(cells: impl Iterator<Item = Line>, text: &mut String) {
    for (place, cell) in cells.enumerate() {
        text.push_str(if place == 0 { "" } else { " & " });
        typeset(&cell, text);
    }
    text.push_str(" \\tabularnewline\n");
}

/// Up to the rule under the headers. `shape` specifies a column by its place, of which the labels' is 0.
fn opening(grid: &dyn Grid, environment: &str, shape: impl Fn(usize) -> String) -> String {
    let rule = |column| if column == 0 || grid.divider() == Some(column) { "|" } else { "" };
    let columns = (0..grid.columns()).fold(shape(0), |columns, column| columns + rule(column) + &shape(column + 1));
    let mut text = format!("\\begin{{{environment}}}{{{columns}}}\n\\hline\n");
    row(formats::headers(grid).map(|header| header.tinted(Role::Strong)), &mut text);
    text + "\\hline\n"
}

/// As a letter and as a command. Actions and gotos are centred under their symbols.
fn alignment(grid: &dyn Grid, place: usize) -> (&'static str, &'static str) {
    match place {
        0 => ("r", "\\raggedleft"),
        _ if grid.divider().is_some() => ("c", "\\centering"),
        _ => ("l", "\\raggedright"),
    }
}

/// In one piece, if it has no more width and rows than `room`.
pub(super) fn tabular(grid: &dyn Grid, room: Point) -> Option<String> {
    (grid.rows() as f64 <= room.1 && breadth(&widths(grid)) <= room.0).then(|| {
        let mut text = "\\def\\arraystretch{1.2}".to_owned()
            + &opening(grid, "tabular", |place| alignment(grid, place).0.to_owned());
        (0..grid.rows()).for_each(|place| row(formats::row(grid, place), &mut text));
        text + "\\hline\n\\end{tabular}"
    })
}

/// Its widths are fixed, for otherwise its pages line up only after a second run of LaTeX.
fn longtable(grid: &dyn Grid, widths: &[f64], out: &mut dyn Write) -> io::Result<()> {
    let shape = |place: usize| format!(">{{{}}}p{{{:.1}em}}", alignment(grid, place).1, widths[place] * EMS + 0.1);
    writeln!(out, "{{\\footnotesize\n{}\\endhead\n\\hline\\endfoot", opening(grid, "longtable", shape))?;
    let mut text = String::new();
    for place in 0..grid.rows() {
        text.clear();
        row(formats::row(grid, place), &mut text);
        out.write_all(text.as_bytes())?;
    }
    writeln!(out, "\\end{{longtable}}}}")
}

/// A paragraph for each row, in which the columns that hold the same entry are named together.
fn digest(grid: &dyn Grid, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{{\\footnotesize\\raggedright\\parskip2pt")?;
    for row in 0..grid.rows() {
        let mut entries: IndexMap<String, (Line, Vec<Line>)> = IndexMap::new();
        for column in grid.filled(row) {
            let cell = grid.cell(row, column);
            entries.entry(cell.to_string()).or_insert((cell, Vec::new())).1.push(grid.header(column));
        }
        let entries = entries.into_values().map(|(cell, headers)| Line::joined(headers, ", ").then(": ").then(cell));
        let label = Line::joined([grid.corner(), grid.label(row)], " ").tinted(Role::Strong);
        writeln!(out, "\\hangindent2em {}\\quad {}\\par", set(&label), set(&Line::joined(entries, "; ")))?;
    }
    writeln!(out, "}}")
}

/// For a table that does not fit on one page.
pub(super) fn flowing(grid: &dyn Grid, out: &mut dyn Write) -> io::Result<()> {
    /// So many columns can share a page by wrapping their cells, if no cell then outgrows it.
    const FEW_COLUMNS: usize = 7;
    const LONGEST_CELL: f64 = 1_000.0;
    const NARROW: f64 = 12.0;
    let mut widths = widths(grid);
    if breadth(&widths) <= PAGE_WIDTH {
        return longtable(grid, &widths, out);
    }
    let wrapped = || widths[1..].iter().copied().filter(|&width| width > NARROW);
    let room = PAGE_WIDTH - breadth(&widths) + wrapped().sum::<f64>();
    if grid.columns() > FEW_COLUMNS || room < PAGE_WIDTH / 3.0 || wrapped().any(|width| width > LONGEST_CELL) {
        return digest(grid, out);
    }
    // By the square root, so that one very wide column leaves the others some room.
    let share = room / wrapped().map(f64::sqrt).sum::<f64>();
    widths[1..].iter_mut().filter(|width| **width > NARROW).for_each(|width| *width = share * width.sqrt());
    longtable(grid, &widths, out)
}
