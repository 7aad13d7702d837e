//! A table in Markdown, with tabs, as CSV or in aligned columns. The header shows which: each way of splitting it is
//! tried, and the one that finds most names wins.

use unicode_width::UnicodeWidthStr;

use super::SheetLine;
use crate::base::text::Line;

pub(crate) struct Row {
    pub(crate) line: usize,
    /// One for each column of the header, and more if the row is too long.
    pub(crate) cells: Vec<String>,
}

pub(crate) struct Table {
    /// The first is that of the labels, even if the sheet leaves it out.
    pub(crate) header: Row,
    pub(crate) rows: Vec<Row>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Bars,
    Separated(u8),
    /// By at least this many spaces.
    Aligned(usize),
}

/// Each style, and a character that it cannot do without.
const STYLES: [(Style, char); 6] = [
    (Style::Bars, '|'),
    (Style::Separated(b'\t'), '\t'),
    (Style::Separated(b','), ','),
    (Style::Separated(b';'), ';'),
    (Style::Aligned(2), ' '),
    (Style::Aligned(1), ' '),
];

fn styles(text: &str) -> impl Iterator<Item = Style> + '_ {
    STYLES.into_iter().filter(|style| text.contains(style.1)).map(|style| style.0)
}

/// A piece of a line, after the columns that it spans.
type Chunk = (usize, usize, String);

fn chunks(text: &str, gap: usize) -> Vec<Chunk> {
    let mut pieces: Vec<Chunk> = Vec::new();
    let mut column = 0;
    for word in text.replace('│', " ").split(' ') {
        match pieces.last_mut() {
            _ if word.is_empty() => {}
            Some(last) if column - last.1 < gap => {
                *last = (last.0, column + word.width(), format!("{} {word}", last.2))
            }
            _ => pieces.push((column, column + word.width(), word.to_owned())),
        }
        column += word.width() + 1;
    }
    pieces
}

fn split(text: &str, style: Style) -> Vec<String> {
    match style {
        Style::Bars => {
            let text = text.trim().replace("\\|", "\0");
            let inside = text.strip_prefix('|').map_or(&text[..], |rest| rest.strip_suffix('|').unwrap_or(rest));
            inside.split('|').map(|cell| cell.trim().replace('\0', "|")).collect()
        }
        Style::Separated(mark) if mark == b'\t' || !text.contains('"') => {
            text.split(char::from(mark)).map(|cell| cell.trim().to_owned()).collect()
        }
        Style::Separated(mark) => {
            let record = csv::ReaderBuilder::new()
                .has_headers(false)
                .delimiter(mark)
                .buffer_capacity(256)
                .from_reader(text.as_bytes())
                .into_records()
                .next();
            record
                .and_then(Result::ok)
                .map(|cells| cells.iter().map(|cell| cell.trim().to_owned()).collect())
                .unwrap_or_default()
        }
        Style::Aligned(gap) => chunks(text, gap).into_iter().map(|piece| piece.2).collect(),
    }
}

/// A row with a piece for each column need not line up. Otherwise each piece goes under the header that it overlaps
/// most, or else is nearest to.
fn under(header: &[Chunk], text: &str, gap: usize) -> Vec<String> {
    let pieces = chunks(text, gap);
    if pieces.len() == header.len() {
        return pieces.into_iter().map(|piece| piece.2).collect();
    }
    let mut cells = vec![String::new(); header.len()];
    for (from, to, piece) in pieces {
        let distance = |&place: &usize| {
            if header[place].0 == from {
                i64::MIN
            } else {
                from.max(header[place].0) as i64 - to.min(header[place].1) as i64
            }
        };
        if let Some(place) = (0..header.len()).min_by_key(distance) {
            cells[place] = format!("{} {piece}", cells[place]).trim().to_owned();
        }
    }
    cells
}

/// The line that names the columns, which also shows how the lines under it are to be split.
pub(crate) struct Header {
    pub(crate) names: Row,
    style: Style,
    spans: Vec<Chunk>,
}

impl Header {
    /// `is_name` knows the names of the columns.
    pub(crate) fn read(line: &SheetLine, is_name: impl Fn(&str) -> bool) -> Option<Self> {
        let scored = styles(&line.text).filter_map(|style| {
            let cells = split(&line.text, style);
            let filled = || cells.iter().filter(|cell| !cell.is_empty());
            let names = filled().filter(|cell| is_name(cell)).count();
            let strangers = filled().count() - names;
            let is_header = names >= strangers.max(1) && (names > 1 || style != Style::Aligned(1));
            is_header.then(|| (std::cmp::Reverse(names - strangers / 2), style, cells))
        });
        let (_, style, mut cells) = scored.min_by_key(|found| found.0)?;
        let mut spans = if let Style::Aligned(gap) = style { chunks(&line.text, gap) } else { Vec::new() };
        if spans.first().is_some_and(|first| first.0 > 0 && is_name(&first.2)) {
            spans.insert(0, (0, 1, String::new()));
            cells.insert(0, String::new());
        }
        Some(Self { names: Row { line: line.number, cells }, style, spans })
    }

    pub(crate) fn row(&self, line: &SheetLine) -> Row {
        let mut cells = match self.style {
            Style::Aligned(gap) => under(&self.spans, &line.text, gap),
            style => split(&line.text, style),
        };
        cells.resize(cells.len().max(self.names.cells.len()), String::new());
        Row { line: line.number, cells }
    }
}

/// `is_name` knows the names of the columns. Lines above the header, such as `ACTION  GOTO`, are passed over.
pub(crate) fn read(lines: &[SheetLine], is_name: impl Fn(&str) -> bool) -> Option<Table> {
    let (place, header) =
        lines.iter().take(3).enumerate().find_map(|(place, line)| Some((place, Header::read(line, &is_name)?)))?;
    let rows = lines[place + 1..].iter().map(|line| header.row(line));
    let rows = rows.filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect();
    Some(Table { header: header.names, rows })
}

/// Each way to split a line that has no header to go by. Single spaces then part nothing.
pub(crate) fn splits(text: &str) -> impl Iterator<Item = Vec<String>> + '_ {
    styles(text).filter(|&style| style != Style::Aligned(1)).map(|style| split(text, style))
}

/// The row, the column and the content of a cell that has a line of its own: `ACTION[0, id] = s5`, `M[A][a]: 2`.
pub(crate) fn lone_cell(text: &str) -> Option<(&str, &str, &str)> {
    let inside = text.split_once(['[', '('])?.1;
    let (row, rest) =
        inside.split_once("][").filter(|(row, _)| !row.contains(',')).or_else(|| inside.split_once(','))?;
    let rest = rest.trim_start();
    // The column may itself be a closing bracket.
    let mut ends = rest.match_indices([']', ')']).filter(|end| end.0 > 0).map(|end| end.0);
    ends.find_map(|end| Some((row, &rest[..end], rest[end + 1..].trim_start().strip_prefix(['=', ':'])?.trim())))
}

pub(crate) fn is_empty(cell: &str) -> bool {
    matches!(cell.to_lowercase().as_str(), "" | "-" | "--" | "–" | "—" | "err" | "error" | "∅" | "_")
}

/// Rows as a Markdown table, the first being its header.
pub(crate) fn markdown(rows: &[Vec<String>]) -> Vec<String> {
    let escaped: Vec<Vec<Line>> =
        rows.iter().map(|row| row.iter().map(|cell| cell.replace('|', "\\|").into()).collect()).collect();
    let columns = rows.first().map_or(0, Vec::len);
    let widths: Vec<usize> = (0..columns)
        .map(|column| escaped.iter().filter_map(|row| row.get(column)).map(Line::width).max().unwrap_or(0).max(3))
        .collect();
    let join = |row: Vec<Line>| {
        format!("| {} |", Line::joined(row.into_iter().zip(&widths).map(|(cell, &width)| cell.padded(width)), " | "))
    };
    let mut lines: Vec<String> = escaped.into_iter().map(join).collect();
    lines.insert(lines.len().min(1), join(widths.iter().map(|&width| "-".repeat(width).into()).collect()));
    lines
}
