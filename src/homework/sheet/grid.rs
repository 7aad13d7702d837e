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

/// Each piece with the columns that it spans.
fn chunks(text: &str, gap: usize) -> Vec<(usize, usize, String)> {
    let mut pieces: Vec<(usize, usize, String)> = Vec::new();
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
        Style::Separated(b'\t') => text.split('\t').map(|cell| cell.trim().to_owned()).collect(),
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

/// Each piece goes under the header that it overlaps most, or else is nearest to.
fn under(header: &[(usize, usize, String)], text: &str, gap: usize) -> Vec<String> {
    let mut cells = vec![String::new(); header.len()];
    for (from, to, piece) in chunks(text, gap) {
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

/// `is_name` knows the names of the columns. Lines above the header, such as `ACTION  GOTO`, are passed over.
pub(crate) fn read(lines: &[SheetLine], is_name: impl Fn(&str) -> bool) -> Option<Table> {
    const STYLES: [(Style, char); 6] = [
        (Style::Bars, '|'),
        (Style::Separated(b'\t'), '\t'),
        (Style::Separated(b','), ','),
        (Style::Separated(b';'), ';'),
        (Style::Aligned(2), ' '),
        (Style::Aligned(1), ' '),
    ];
    let candidates = (0..lines.len().min(3)).flat_map(|place| {
        STYLES.into_iter().filter(move |style| lines[place].text.contains(style.1)).map(move |style| (place, style.0))
    });
    let scored = candidates.filter_map(|(place, style)| {
        let cells = split(&lines[place].text, style);
        let (names, strangers) =
            cells.iter().filter(|cell| !cell.is_empty()).fold((0_usize, 0), |(names, strangers), cell| {
                if is_name(cell) { (names + 1, strangers) } else { (names, strangers + 1) }
            });
        (names >= strangers.max(1) && (names > 1 || !matches!(style, Style::Aligned(1)))).then_some((
            place,
            std::cmp::Reverse(names.saturating_sub(strangers / 2)),
            style,
            cells,
        ))
    });
    let (place, _, style, mut cells) = scored.min_by_key(|found| (found.0, found.1))?;
    let mut header = chunks(&lines[place].text, if let Style::Aligned(gap) = style { gap } else { 1 });
    if matches!(style, Style::Aligned(_)) && is_name(&cells[0]) && header[0].0 > 0 {
        header.insert(0, (0, 1, String::new()));
        cells.insert(0, String::new());
    }
    let row = |line: &SheetLine| {
        let mut own =
            if let Style::Aligned(gap) = style { under(&header, &line.text, gap) } else { split(&line.text, style) };
        own.resize(own.len().max(cells.len()), String::new());
        Row { line: line.number, cells: own }
    };
    let rows = lines[place + 1..].iter().map(row).filter(|row| row.cells.iter().any(|cell| !cell.is_empty())).collect();
    Some(Table { header: Row { line: lines[place].number, cells }, rows })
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
