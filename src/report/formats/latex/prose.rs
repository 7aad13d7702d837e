//! Headings and lines of text.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::characters::{EMS, measure, monospaced, set};
use crate::base::text::Line;
use crate::report::formats::passages::{Kind, cells, passages};

/// In characters of the small typewriter font.
pub(super) const PAGE_WIDTH: usize = 96;

/// Not a sectioning command, which prints nothing in a beamer frame.
pub(super) fn heading(line: &Line, out: &mut dyn Write) -> io::Result<()> {
    let size = if line.as_str().starts_with(' ') { "" } else { "\\large" };
    writeln!(
        out,
        "\\par\\medbreak\\noindent{{\\raggedright{size}\\bfseries {}\\par}}\\nopagebreak\\smallskip",
        set(line)
    )
}

pub(super) fn open_drawing(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{{\\small\\pwtt\\parindent0pt\\parskip0pt")
}

pub(super) fn drawn_line(line: &Line, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\\mbox{{}}{}\\par", monospaced(line))
}

pub(super) fn close(out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "}}\\smallskip")
}

/// Where each column of the terminal's layout stands in proportional type.
fn tab_stops(rows: &[Vec<(usize, Line)>]) -> BTreeMap<usize, f64> {
    const GAP: f64 = 2.0;
    let mut widths: Vec<(usize, usize, f64, bool)> = Vec::new();
    for row in rows {
        let spans = row.windows(2).enumerate();
        widths.extend(spans.map(|(place, pair)| (pair[1].0, pair[0].0, measure(&pair[0].1), place == 0)));
    }
    widths.sort_by_key(|width| width.0);
    let mut stops = BTreeMap::new();
    for (next, own, width, is_first) in widths {
        let start = stops.get(&own).copied().filter(|_| !is_first).unwrap_or(own as f64);
        let stop = stops.entry(next).or_insert(0.0);
        *stop = f64::max(*stop, start + width + GAP);
    }
    stops
}

/// A paragraph for each line, so that the last cell wraps and a long list breaks across pages.
fn aligned(lines: &[Line], out: &mut dyn Write) -> io::Result<()> {
    /// So few lines stay on one page.
    const FEW: usize = 16;
    /// A cell that would start further right follows the one before it instead.
    const LAST_STOP: f64 = 64.0;
    const DEEPEST_HANG: f64 = 30.0;
    let rows: Vec<_> = lines.iter().map(cells).collect();
    let stops = tab_stops(&rows);
    writeln!(out, "{{\\raggedright\\parskip0pt")?;
    for (place, row) in rows.iter().enumerate() {
        let mut x = row.first().map_or(0.0, |cell| (cell.0 as f64).min(LAST_STOP));
        write!(out, "\\mbox{{}}\\hspace*{{{:.1}em}}", x * EMS)?;
        for (own, (_, cell)) in row.iter().enumerate() {
            match row.get(own + 1).and_then(|next| stops.get(&next.0)) {
                Some(&stop) if stop <= LAST_STOP => {
                    write!(out, "\\makebox[{:.1}em][l]{{{}}}", (stop - x) * EMS, set(cell))?;
                    x = stop;
                }
                Some(_) => write!(out, "{}\\quad ", set(cell))?,
                None => write!(out, "{}", set(cell))?,
            }
        }
        let tie = if rows.len() <= FEW && place + 1 < rows.len() { "\\nopagebreak" } else { "" };
        writeln!(out, "\\hangindent{:.1}em\\par{tie}", if x == 0.0 { 0.0 } else { x.min(DEEPEST_HANG) * EMS + 1.0 })?;
    }
    close(out)
}

pub(super) fn lines(lines: Vec<Line>, out: &mut dyn Write) -> io::Result<()> {
    let is_fixed = |kind: Kind| matches!(kind, Kind::Drawing | Kind::Diff);
    for group in passages(lines).chunk_by(|one, other| is_fixed(one.0) == is_fixed(other.0)) {
        let lines = group.iter().flat_map(|passage| &passage.1);
        if is_fixed(group[0].0) {
            open_drawing(out)?;
            lines.flat_map(|line| line.wrapped(PAGE_WIDTH, 12)).try_for_each(|line| drawn_line(&line, out))?;
            close(out)?;
        } else {
            aligned(&lines.cloned().collect::<Vec<_>>(), out)?;
        }
    }
    Ok(())
}
