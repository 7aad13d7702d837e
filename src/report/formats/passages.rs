//! Lines that were laid out for a terminal, sorted for the formats that set prose in proportional type.

use crate::base::text::{Line, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Prose,
    /// Cells with gaps between them.
    Columns,
    /// Every character must keep its place.
    Drawing,
    Diff,
}

/// For a line of a difference: its sign, its line numbers and its text.
pub(super) fn change(line: &Line) -> Option<(char, &str, &str)> {
    let (last, style) = line.runs().last()?;
    let sign = match style.role {
        Role::Verbatim => ' ',
        Role::Error => '-',
        Role::Accept => '+',
        _ => return None,
    };
    let numbers = line.as_str().strip_suffix(last)?;
    // A line that is added has no number.
    let has_margin = if sign == '+' { !numbers.is_empty() } else { !numbers.trim().is_empty() };
    let is_numbered = has_margin && numbers.chars().all(|c| c == ' ' || c.is_ascii_digit());
    Some((sign, numbers, last.strip_prefix(sign)?)).filter(|_| is_numbered)
}

/// The stretches between gaps of two spaces or more, each with the column where it starts.
pub(super) fn cells(line: &Line) -> Vec<(usize, Line)> {
    let (mut cells, mut offset, mut column) = (Vec::new(), 0, 0);
    for piece in line.as_str().split("  ") {
        let indent = piece.len() - piece.trim_start_matches(' ').len();
        let cell = line.slice(offset + indent, offset + piece.len());
        let start = column + indent;
        (offset, column) = (offset + piece.len() + 2, start + cell.width() + 2);
        cells.extend((!cell.is_empty()).then_some((start, cell)));
    }
    cells
}

/// Whether it has a part of a frame or a tree, or points at the line above.
fn is_drawn(line: &Line) -> bool {
    let text = line.as_str().trim();
    text.contains(|c| ('\u{2500}'..='\u{259f}').contains(&c)) || text.starts_with('^') && line.runs().count() <= 2
}

/// Each run of lines of one kind.
pub(super) fn passages(lines: Vec<Line>) -> Vec<(Kind, Vec<Line>)> {
    let is_drawing = lines.iter().any(|line| change(line).is_none() && is_drawn(line));
    let mut passages: Vec<(Kind, Vec<Line>)> = Vec::new();
    for line in lines {
        let (text, before) = (line.as_str().trim(), passages.last().map(|passage| passage.0));
        let kind = match before {
            _ if is_drawing => Kind::Drawing,
            _ if change(&line).is_some() => Kind::Diff,
            Some(Kind::Diff) if text == "⋮" => Kind::Diff,
            _ if text.contains("  ") => Kind::Columns,
            _ => Kind::Prose,
        };
        match passages.last_mut().filter(|_| before == Some(kind)) {
            Some(passage) => passage.1.push(line),
            None => passages.push((kind, vec![line])),
        }
    }
    passages
}
