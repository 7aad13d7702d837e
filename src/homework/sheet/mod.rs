//! An answer sheet: sections under headings, and the spellings and tables that they are written in.

pub(crate) mod grid;
mod spelling;

pub(crate) use self::spelling::{Spelling, Word};
use super::Question;

#[derive(Clone, Debug)]
pub(crate) struct SheetLine {
    /// Counted from 1.
    pub(crate) number: usize,
    pub(crate) text: String,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Section {
    pub(crate) heading: String,
    pub(crate) line: usize,
    /// Without blank lines, fences, comments and quoted (`> `) instructions.
    pub(crate) lines: Vec<SheetLine>,
}

/// A line marked as a heading, or a short one of nothing but words that name a question.
fn heading(line: &str) -> Option<&str> {
    // A spreadsheet pads the line with separators, but one that stands after a space ends the input of a trace.
    let padded = line.trim().trim_end_matches([',', ';', '\t']);
    let text = line
        .trim()
        .get(..padded.len() + usize::from(padded.ends_with(' ')))
        .unwrap_or(padded)
        .trim_end()
        .trim_matches('"');
    let unhashed = text.trim_start_matches('#');
    if unhashed.len() < text.len()
        && (unhashed.starts_with(' ') || text.starts_with("##"))
        && unhashed.contains(char::is_alphanumeric)
        && !line.trim().contains('\t')
    {
        return Some(unhashed.trim().trim_matches('*'));
    }
    let bare = text.strip_prefix("**").and_then(|rest| rest.strip_suffix("**")).unwrap_or(text).trim_end_matches(':');
    let title = bare.split(':').next().unwrap_or_default();
    let is_wordy = title.len() <= 48
        && !title.contains(['=', '{', '|', '\t', '→', '>', '[', ',', ';'])
        && !title.contains("  ")
        && !title.to_lowercase().starts_with(['s', 'i']) | title.contains(' ');
    let names_a_set =
        ["first(", "follow(", "nullable("].iter().any(|call| title.to_lowercase().replace(' ', "").contains(call));
    let question =
        Question::from_heading(bare).filter(|_| is_wordy && !names_a_set && title.split_whitespace().count() <= 5)?;
    // Only a trace or a derivation has anything after a colon in its heading; and a sentence about conflicts is an answer.
    let is_answer = title
        .to_lowercase()
        .split_whitespace()
        .any(|word| matches!(word, "is" | "not" | "no" | "has" | "are" | "in" | "on"));
    (matches!(question, Question::Trace(..) | Question::Derivation(..)) || title == bare && !is_answer).then_some(bare)
}

/// What stands before the first heading is a section with none.
pub(crate) fn sections(text: &str) -> Vec<Section> {
    let mut sections = vec![Section::default()];
    let (mut is_fenced, mut is_comment) = (false, false);
    // If any heading is marked, only marked ones count.
    let is_marked = |line: &str| line.trim_start_matches(['"', ' ']).starts_with("##");
    let has_marks = text.lines().any(is_marked);
    for (place, line) in text.lines().enumerate() {
        let trimmed = line.trim();
        is_comment |= trimmed.starts_with("<!--");
        let is_rule = trimmed.len() >= 3
            && trimmed.chars().all(|c| matches!(c, '-' | '=' | '|' | '+' | ':' | ' ' | '─' | '┼' | '_'));
        if is_comment {
            is_comment = !trimmed.ends_with("-->");
        } else if trimmed.starts_with("```") || trimmed.starts_with("~~~") {
            is_fenced ^= true;
        } else if let Some(found) = heading(line).filter(|_| is_marked(line) || !has_marks && !is_fenced) {
            is_fenced = false;
            sections.push(Section { heading: found.to_owned(), line: place + 1, lines: Vec::new() });
        } else if !trimmed.trim_matches([',', ';', '\t', ' ']).is_empty()
            && !is_rule
            && (is_fenced || !trimmed.starts_with("> "))
        {
            let last = sections.len() - 1;
            sections[last]
                .lines
                .push(SheetLine { number: place + 1, text: line.trim_end_matches(' ').replace('\u{a0}', " ") });
        }
    }
    sections
}
