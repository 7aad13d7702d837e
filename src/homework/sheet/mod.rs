//! An answer sheet: sections under headings, and the spellings and tables that they are written in.

pub(crate) mod grid;
pub(crate) mod headings;
pub(crate) mod prose;
mod rules;
mod spelling;

use self::headings::{Heading, Numbering};
pub(crate) use self::rules::RuleList;
pub(crate) use self::spelling::{Spelling, Word};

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
    /// Without blank lines, fences, comments and quoted (`> `) instructions. A sub-heading is a line, without its `#`s.
    pub(crate) lines: Vec<SheetLine>,
    /// The instructions, without their `> `.
    pub(crate) quoted: Vec<SheetLine>,
}

#[derive(Default)]
struct Splitter<'a> {
    done: Vec<Section>,
    open: Section,
    heading: Option<Heading<'a>>,
}

impl<'a> Splitter<'a> {
    fn line(&mut self, number: usize, text: &str) {
        if !text.trim().trim_matches([',', ';', '\t', ' ']).is_empty() {
            self.open.lines.push(SheetLine { number, text: text.trim_end_matches(' ').replace('\u{a0}', " ") });
        }
    }

    fn heading(&mut self, line: usize, heading: Heading<'a>) {
        match self.heading {
            Some(outer) if heading.repeats(outer) => {}
            Some(outer) if heading.is_inside(outer) => self.line(line, heading.text),
            _ => {
                let next = Section { heading: heading.text.to_owned(), line, ..Section::default() };
                self.done.push(std::mem::replace(&mut self.open, next));
                self.heading = Some(heading);
            }
        }
    }
}

fn is_ruled(text: &str) -> bool {
    text.len() >= 3 && text.chars().all(|c| matches!(c, '-' | '=' | '|' | '+' | ':' | ' ' | '─' | '┼' | '_'))
}

/// What stands before the first heading is a section with none.
pub(crate) fn sections(text: &str) -> Vec<Section> {
    numbered_sections(text, 0)
}

/// Where no heading is marked with `##`, a bare number up to `questions` is a heading too.
pub(crate) fn numbered_sections(text: &str, questions: usize) -> Vec<Section> {
    let (mut splitter, mut numbering) = (Splitter::default(), Numbering::up_to(questions));
    let (mut is_fenced, mut is_comment) = (false, false);
    // If any heading is marked, only marked ones count.
    let is_marked = |line: &str| line.trim_start_matches(['"', ' ']).starts_with("##");
    let has_marks = text.lines().any(is_marked);
    for (line, number) in text.lines().zip(1..) {
        let (trimmed, may_be_bare) = (line.trim(), !has_marks && !is_fenced);
        is_comment |= trimmed.starts_with("<!--");
        if is_comment {
            is_comment = !trimmed.ends_with("-->");
        } else if trimmed.starts_with("```") || trimmed.starts_with("~~~") {
            is_fenced ^= true;
        } else if let Some(found) = (may_be_bare || is_marked(line)).then(|| Heading::read(line)).flatten() {
            is_fenced = false;
            numbering.pass(found);
            splitter.heading(number, found);
        } else if let Some((found, answer)) = may_be_bare.then(|| numbering.heading(trimmed)).flatten() {
            splitter.heading(number, found);
            splitter.line(number, answer);
        } else if let Some(text) = trimmed.strip_prefix("> ").filter(|_| !is_fenced) {
            splitter.open.quoted.push(SheetLine { number, text: text.to_owned() });
        } else if !is_ruled(trimmed) {
            splitter.line(number, line);
        }
    }
    splitter.done.push(splitter.open);
    splitter.done
}
