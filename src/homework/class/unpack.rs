//! Every upload becomes text, a spreadsheet as lines of tab-separated cells. Sizes are counted as the bytes come out,
//! never taken from what an archive says of itself.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Cursor, ErrorKind, Read};

use calamine::{Data, Reader, Xlsx};
use zip::ZipArchive;

use super::collect::{self, Content, Upload};
use super::html;
use crate::base::files;
use crate::base::words::grouped;
use crate::homework::sheet::headings;
use crate::notation;

/// In the zip of one student.
const MOST_FILES: usize = 100;

/// The bytes that one submission may still unpack to.
pub(super) struct Allowance {
    limit: usize,
    left: usize,
}

impl Allowance {
    pub(super) fn new(limit: usize) -> Self {
        Self { limit, left: limit }
    }

    fn refusal(&self) -> String {
        let limit = grouped(self.limit);
        format!("the submission unpacks to more than {limit} bytes; raise the limit with --max-submission-bytes")
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.left = self.left.checked_sub(bytes).ok_or_else(|| self.refusal())?;
        Ok(())
    }

    fn read(&mut self, reader: impl Read) -> Result<Vec<u8>, String> {
        let bytes = files::read_at_most(reader, self.left).map_err(|error| {
            if error.kind() == ErrorKind::FileTooLarge { self.refusal() } else { error.to_string() }
        })?;
        self.spend(bytes.len()).map(|()| bytes)
    }
}

fn damaged(error: impl std::fmt::Display) -> String {
    format!("it cannot be unpacked ({error}); hand in text, Markdown, CSV or xlsx")
}

fn bytes(upload: &Upload, allowance: &mut Allowance) -> Result<Vec<u8>, String> {
    match &upload.content {
        Content::Piped => allowance.read(io::stdin()),
        Content::File(path) => allowance.read(File::open(path).map_err(|error| error.to_string())?),
        Content::Entry(archive, index) => allowance.read(archive.clone().by_index(*index).map_err(damaged)?),
        Content::Refused(why) => Err(why.clone()),
    }
}

/// The files in a student's own zip.
pub(super) fn opened(upload: &Upload, allowance: &mut Allowance) -> Result<Vec<Upload>, String> {
    let mut inside = collect::in_zip(bytes(upload, allowance)?).map_err(damaged)?;
    if inside.len() > MOST_FILES {
        return Err(format!("it holds more than {MOST_FILES} files; hand in only the answers"));
    }
    collect::sort_by_age(&mut inside);
    inside.iter_mut().for_each(|file| file.name = format!("{}/{}", upload.name, file.name));
    Ok(inside)
}

/// No detector knows this encoding, but most of what an answer has outside ASCII is the dots of its items.
fn is_mac_roman(bytes: &[u8]) -> bool {
    const DOT: u8 = 0xa5;
    let dots = bytes.windows(3).filter(|three| three[1] == DOT && three[0].is_ascii() && three[2].is_ascii()).count();
    dots > 1 && dots * 2 > bytes.iter().filter(|byte| !byte.is_ascii()).count() && !bytes.contains(&0)
}

pub(super) fn text(upload: &Upload, allowance: &mut Allowance) -> Result<String, String> {
    let name = upload.name.to_lowercase();
    let mut bytes = match name.rsplit('.').next() {
        Some("zip") => return Err("it is a zip inside a zip; hand in the files that it holds".to_owned()),
        Some("xlsx" | "xlsm") => return workbook(&bytes(upload, allowance)?, allowance),
        _ => bytes(upload, allowance)?,
    };
    if is_mac_roman(&bytes) {
        bytes = encoding_rs::MACINTOSH.decode(&bytes).0.into_owned().into_bytes();
    }
    let text = notation::decode(&bytes)?;
    Ok(match name.rsplit('.').next() {
        Some("csv" | "tsv") => separated(&text),
        Some("html" | "htm") => html::text(&text),
        _ => text,
    })
}

/// A cell of several lines holds several entries, and a state that was saved as `3.0` is 3.
fn cell(text: &str) -> String {
    // The `'` that keeps a spreadsheet from taking `+` for a formula, unless it opens a quotation.
    let is_guarded = |rest: &&str| rest.starts_with(['=', '+', '-', '@']) && !rest.contains('\'');
    let text = text.strip_prefix('\'').filter(is_guarded).unwrap_or(text);
    let is_whole = |(whole, rest): &(&str, &str)| whole.parse::<u32>().is_ok() && matches!(*rest, "0" | "00");
    let text = text.split_once('.').filter(is_whole).map_or(text, |(whole, _)| whole);
    text.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" / ").replace('\t', " ")
}

/// Each row on the line of its number, without the empty columns at either side.
fn lines(rows: &BTreeMap<usize, Vec<String>>) -> String {
    let margin = rows.values().filter_map(|row| row.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
    let (mut text, mut next) = (String::new(), 0);
    for (&number, row) in rows {
        text += &"\n".repeat(number - next);
        let line = row.get(margin..).unwrap_or_default().join("\t");
        text += if line.trim_start().starts_with("##") { line.trim() } else { line.trim_end_matches('\t') };
        next = number;
    }
    text + "\n"
}

/// The mark that makes a rectangle is the separator, or else the one that makes most cells.
fn separated(text: &str) -> String {
    let declared = text.strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let rows = |mark: u8| -> BTreeMap<usize, Vec<String>> {
        let reader =
            csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(mark).from_reader(text.as_bytes());
        let row = |record: csv::StringRecord| {
            // A record's position is before the blank lines that lead up to it.
            let start = record.position()?;
            let blanks = text.bytes().skip(start.byte() as usize).take_while(|&byte| byte == b'\n').count();
            Some((start.line() as usize - 1 + blanks, record.iter().map(cell).collect()))
        };
        reader.into_records().flatten().skip(usize::from(declared.is_some())).filter_map(row).collect()
    };
    let fit = |rows: &BTreeMap<usize, Vec<String>>| {
        let widths = || rows.values().map(Vec::len);
        (widths().min() > Some(1) && widths().min() == widths().max(), widths().sum::<usize>())
    };
    let marks = [b';', b'\t', b','].map(|mark| declared.unwrap_or(mark));
    lines(&marks.into_iter().map(rows).max_by_key(fit).unwrap_or_default())
}

fn workbook(bytes: &[u8], allowance: &mut Allowance) -> Result<String, String> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    for index in 0..archive.len() {
        allowance.read(archive.by_index(index).map_err(damaged)?)?;
    }
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut text = String::new();
    for name in book.sheet_names() {
        // Cell by cell, since one far corner would make a whole range huge.
        let mut cells = book.worksheet_cells_reader(&name).map_err(damaged)?;
        let mut rows = BTreeMap::<usize, Vec<String>>::new();
        while let Some(found) = cells.next_cell().map_err(damaged)? {
            let value = cell(&Data::from(found.get_value().clone()).to_string());
            let (row, column) = (found.get_position().0 as usize, found.get_position().1 as usize);
            allowance.spend(value.len().max(1))?;
            if !value.is_empty() {
                allowance.spend(row.saturating_sub(rows.last_key_value().map_or(0, |last| *last.0)))?;
                let row = rows.entry(row).or_default();
                allowance.spend(column.saturating_sub(row.len()))?;
                row.resize(row.len().max(column + 1), String::new());
                row[column] = value;
            }
        }
        let own = lines(&rows);
        let is_named = headings::is_question(&name);
        if !own.trim_start().starts_with("##") && (is_named || !text.is_empty()) {
            text += &format!("## {name}\n");
        }
        text += &own;
    }
    Ok(text)
}

/// A code page without arrows and ε saves each as `?`. `None` if the text shows no such loss.
pub(super) fn with_lost_signs(text: &str) -> Option<String> {
    let (mut mended, mut parts) = (String::new(), text.split('?').peekable());
    while let Some(part) = parts.next() {
        mended += part;
        let Some(after) = parts.peek() else { break };
        let (last, next) = (mended.trim_end_matches(' ').chars().last(), after.trim_start_matches(' ').chars().next());
        let ends = next.is_none_or(|next| "\n\t|},".contains(next)) && *after != " ";
        mended.push(match last {
            Some('{' | ',' | '|' | '\t' | '→' | '>') => 'ε',
            Some('\n') | None => {
                if ends {
                    'ε'
                } else {
                    '→'
                }
            }
            _ if !part.ends_with(' ') => '?',
            _ => {
                if ends {
                    'ε'
                } else {
                    '→'
                }
            }
        });
    }
    (!text.contains(['→', '⇒', 'ε', 'λ']) && mended != text).then_some(mended)
}
