//! Reads the forms of a derivation: between arrows, a line each, or in a column of a table.

use super::MOST_STEPS;
use crate::grammar::{END, GOAL, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::{Section, SheetLine, grid, prose};

pub(super) type Form = Vec<Symbol>;

/// The first that a sheet uses is the one that parts its forms. A later one may stand in a rule beside them.
pub(super) const ARROWS: &[&str] =
    &["⇒", "⟹", "==>", "=>", "\\Rightarrow", "\\Longrightarrow", "→", "⟶", "-->", "->", "\\rightarrow", "\\to"];

pub(super) struct Written {
    pub(super) line: usize,
    pub(super) form: Form,
    /// Whether something that could not be read stands between the last form and this one.
    pub(super) follows_gap: bool,
}

#[derive(Default)]
pub(super) struct Reading {
    /// The first is the start symbol, whether or not it is written.
    pub(super) forms: Vec<Written>,
    pub(super) ends_in_gap: bool,
    pub(super) unreadable: Vec<(usize, String)>,
}

fn is_free(marker: &Marker, mark: &str) -> bool {
    marker.spelling.symbol(mark.trim()).is_none()
}

fn form(marker: &Marker, text: &str) -> Result<Form, String> {
    let marks = ["lm ", "rm ", "_lm ", "_rm ", "_{lm}", "_{rm}"];
    let text = marks.iter().find_map(|mark| text.strip_prefix(mark)).unwrap_or(text).trim();
    let text = ["\\\\", ".", ",", ";"]
        .iter()
        .filter(|mark| is_free(marker, mark))
        .fold(text, |text, mark| text.trim_end_matches(mark));
    let read = |text: &str| {
        marker.spelling.symbols(text).or_else(|_| marker.spelling.symbols(&text.replace(['[', ']', '_', '&'], " ")))
    };
    // The rule that was used may stand after the form.
    let mut symbols =
        read(text).or_else(|word| prose::without_notes(text).find_map(|text| read(text).ok()).ok_or(word))?;
    symbols.retain(|&symbol| symbol != END.into());
    Ok(symbols)
}

/// Without the bullet or the number that the line opens with: `-`, `2.`, `(2)` or `Step 2:`.
fn unlabelled<'a>(marker: &Marker, text: &'a str) -> &'a str {
    let text = text.trim_start();
    let numbered = text.strip_prefix("Step ").or_else(|| text.strip_prefix("step ")).unwrap_or(text);
    let is_label = |word: &str| {
        let is_number = word.trim_matches(['(', ')', '.', ':']).parse::<usize>().is_ok();
        (is_number || matches!(word, "-" | "*" | "•")) && marker.spelling.symbols(word).is_err()
    };
    numbered.split_once([' ', '\t']).filter(|(word, _)| is_label(word)).map_or(text, |(_, rest)| rest)
}

/// The column of forms, if the derivation is a table.
fn column(lines: &[SheetLine]) -> Option<Vec<SheetLine>> {
    const FORMS: [&str; 6] = ["form", "sentential form", "derivation", "string", "sentence", "result"];
    const OTHERS: [&str; 7] = ["step", "#", "rule", "rule used", "rule applied", "production", "production used"];
    let is_among = |names: &[&str], name: &str| names.contains(&name.trim_matches('*').to_lowercase().as_str());
    let table = grid::read(lines, |name| is_among(&FORMS, name) || is_among(&OTHERS, name))?;
    let names = &table.header.cells;
    let place = names.iter().position(|name| is_among(&FORMS, name)).filter(|_| names.len() > 1)?;
    Some(table.rows.iter().map(|row| SheetLine { number: row.line, text: row.cells[place].clone() }).collect())
}

/// A derivation that is written from the sentence back to the start symbol, put the right way round.
fn turned(marker: &Marker, lines: &[SheetLine]) -> Option<Vec<SheetLine>> {
    let is_used = |arrow: &&str| is_free(marker, arrow) && lines.iter().any(|line| line.text.contains(*arrow));
    let arrow = ["⇐", "⟸", "<==", "<=", "\\Leftarrow"].into_iter().find(is_used)?;
    let turn = |line: &SheetLine| {
        let forms = Vec::from_iter(unlabelled(marker, &line.text).rsplit(arrow));
        SheetLine { number: line.number, text: forms.join(ARROWS[0]) }
    };
    Some(lines.iter().rev().map(turn).collect())
}

impl Reading {
    /// `place` is that of the text among the forms of its line.
    fn add(&mut self, marker: &Marker, line: usize, place: usize, text: &str) {
        match form(marker, text) {
            // A line may begin with the start symbol again.
            Ok(form) if form == [GOAL.into()] || place == 0 && form == self.forms[0].form => {}
            // A form is repeated at the start of a line, and to drop an ε from it.
            Ok(form) if self.forms.last().is_some_and(|last| last.form == form) => self.ends_in_gap = false,
            Ok(form) => self.forms.push(Written { line, form, follows_gap: std::mem::take(&mut self.ends_in_gap) }),
            Err(word) => {
                self.ends_in_gap = true;
                self.unreadable.push((line, format!("`{word}` is no symbol of the grammar")));
            }
        }
    }
}

pub(super) fn read(marker: &Marker, section: &Section) -> Reading {
    let column = column(&section.lines);
    let turned = turned(marker, &section.lines);
    let lines = column.as_ref().or(turned.as_ref()).unwrap_or(&section.lines);
    let is_used = |arrow: &&&str| lines.iter().any(|line| line.text.contains(**arrow));
    let arrow = ARROWS.iter().filter(|arrow| is_free(marker, arrow)).find(is_used).unwrap_or(&ARROWS[0]);
    let equals = if is_free(marker, "=") { " = " } else { arrow };
    let start = Written { line: section.line, form: vec![marker.grammar().start.into()], follows_gap: false };
    let mut reading = Reading { forms: vec![start], ..Reading::default() };
    for line in lines {
        let texts = unlabelled(marker, &line.text).split(arrow).flat_map(|text| text.split(equals));
        for (place, text) in texts.enumerate().filter(|(_, text)| !text.trim().is_empty()) {
            reading.add(marker, line.number, place, text);
        }
    }
    reading.forms.truncate(MOST_STEPS);
    reading
}
