//! Which lines are headings, and which of those only divide an answer.

use std::collections::BTreeSet;

use crate::homework::Question;

#[derive(Clone, Copy)]
pub(super) struct Heading<'a> {
    pub(super) text: &'a str,
    /// How many `#`s it has.
    level: usize,
}

/// What a question's number may have before it.
const NUMBER_WORDS: [&str; 6] = ["question", "problem", "exercise", "answer", "task", "q"];

const SENTENCE_WORDS: &str = "is not no has are in on i we my after now then so here";

/// What stands before the number, the number, and the rest.
fn around_number(text: &str) -> Option<(&str, usize, &str)> {
    let starts = |word: &&str| text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word));
    let word = NUMBER_WORDS.into_iter().find(starts).map_or(0, str::len);
    let digits = text[word..].trim_start_matches([' ', '(', '#', '.', '*']);
    let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((&text[..word], digits[..digits.len() - rest.len()].parse().ok()?, rest))
}

/// The 3 of `3. follow`, `Q3` or `Problem 3`.
pub(crate) fn number(heading: &str) -> Option<usize> {
    around_number(heading).map(|found| found.1)
}

/// Whether its number has a letter, as `2b` has, and so may be that of a part.
pub(crate) fn is_lettered(heading: &str) -> bool {
    let rest = around_number(heading).map_or("", |found| found.2).trim_start_matches(['(', '.']);
    rest.starts_with(char::is_alphabetic) && !rest.chars().nth(1).is_some_and(char::is_alphabetic)
}

/// The `q3` of a file's name such as `hw4 q3`.
pub(crate) fn numbered_end(name: &str) -> Option<&str> {
    let ends = name.match_indices(' ').map(|(at, _)| &name[at + 1..]);
    ends.rev().find(|end| around_number(end).is_some_and(|found| !found.0.is_empty()))
}

/// Whether it names or numbers a question.
pub(crate) fn is_question(heading: &str) -> bool {
    number(heading).is_some() || Question::from_heading(heading).is_some()
}

/// Whether a line with no mark is short, and of nothing but words that name a question.
fn is_title(text: &str) -> bool {
    let title = text.split(':').next().unwrap_or_default();
    if title.len() > 48 || title.contains(['=', '{', '|', '\t', '→', '>', '[', ';']) || title.contains("  ") {
        return false;
    }
    let lower = title.to_lowercase();
    let names_a_set = ["first(", "follow(", "nullable("].iter().any(|call| lower.replace(' ', "").contains(call));
    let names_a_state = lower.starts_with(['s', 'i']) && !title.contains(' ');
    // A sentence about conflicts is an answer.
    let is_answer = lower.split_whitespace().any(|word| SENTENCE_WORDS.split(' ').any(|known| known == word));
    match Question::from_heading(text) {
        _ if names_a_set || names_a_state || title.split_whitespace().count() > 5 => false,
        Some(question) if title.contains(',') => matches!(question, Question::Grammar(_)) && lower.starts_with("equiv"),
        Some(Question::Trace(..) | Question::Derivation(..)) => true,
        // No other heading has anything after a colon.
        Some(_) => title == text && !is_answer,
        None => false,
    }
}

/// `State 3`, `I3`, `ACTION` or `GOTO table`.
fn names_a_part(heading: &str) -> bool {
    let lower = heading.to_lowercase();
    let word = lower.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    matches!(word, "action" | "goto") || matches!(word, "state" | "i" | "s") && lower.contains(char::is_numeric)
}

impl<'a> Heading<'a> {
    pub(super) fn read(line: &'a str) -> Option<Self> {
        let line = line.trim();
        // A spreadsheet pads the line with separators, but one that stands after a space ends the input of a trace.
        let padded = line.trim_end_matches([',', ';', '\t']);
        let text = line.get(..padded.len() + usize::from(padded.ends_with(' '))).unwrap_or(padded);
        let text = text.trim_end().trim_matches('"');
        let unhashed = text.trim_start_matches('#');
        let level = text.len() - unhashed.len();
        let is_marked = level > 1 || level == 1 && unhashed.starts_with(' ');
        if is_marked && unhashed.contains(char::is_alphanumeric) && !line.contains('\t') {
            return Some(Self { text: unhashed.trim().trim_matches('*'), level });
        }
        let text = text.strip_prefix("**").and_then(|rest| rest.strip_suffix("**")).unwrap_or(text);
        let text = text.trim_end_matches(':');
        is_title(text).then_some(Self { text, level: 0 })
    }

    fn question(self) -> Option<Question> {
        Question::from_heading(self.text)
    }

    /// As `### SLR GOTO table` does under `## slr table`.
    pub(super) fn repeats(self, outer: Self) -> bool {
        self.level > outer.level && self.question().is_some_and(|own| Some(own) == outer.question())
    }

    /// Whether it divides the answer under `outer`, and starts no other.
    pub(super) fn is_inside(self, outer: Self) -> bool {
        let is_deeper = self.level > outer.level && outer.level > 0;
        let is_numbered = around_number(self.text).is_some_and(|found| !found.0.is_empty());
        match (outer.question(), self.question()) {
            _ if is_numbered || !is_question(outer.text) => false,
            (Some(Question::FirstAndFollow), Some(Question::First | Question::Follow)) => is_deeper,
            (Some(Question::Grammar(_)), Some(Question::Grammar(_))) => is_deeper,
            (_, Some(_)) => false,
            (_, None) => is_deeper || names_a_part(self.text),
        }
    }
}

/// Tells the numbers of questions from those of the rules, steps and states inside an answer.
pub(super) struct Numbering<'a> {
    questions: usize,
    seen: BTreeSet<usize>,
    /// Whether the sheet began by naming a question without its number.
    is_by_name: bool,
    /// How the last entry of a list inside the answer was written, and its number.
    list: Option<(Style<'a>, usize)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Style<'a> {
    word: &'a str,
    stop: &'a str,
    is_alone: bool,
}

impl<'a> Numbering<'a> {
    pub(super) fn up_to(questions: usize) -> Self {
        Self { questions, seen: BTreeSet::new(), is_by_name: false, list: None }
    }

    /// Takes note of a heading of another kind.
    pub(super) fn pass(&mut self, heading: Heading<'_>) {
        self.seen.extend(number(heading.text));
        self.is_by_name |= self.seen.is_empty() && heading.question().is_some();
        self.list = None;
    }

    /// The heading that the line opens with, and the start of the answer.
    pub(super) fn heading(&mut self, line: &'a str) -> Option<(Heading<'a>, &'a str)> {
        let line = line.strip_prefix("**").unwrap_or(line);
        let (word, number, rest) = around_number(line)?;
        let answer = rest.trim_start_matches(['.', ')', ':', '*']);
        let style = Style { word, stop: &rest[..rest.len() - answer.len()], is_alone: answer.is_empty() };
        let is_parted = style.is_alone || answer.starts_with(char::is_whitespace);
        if !is_parted || word.is_empty() && !style.stop.contains(['.', ')']) {
            return None;
        }
        let goes_on = self.list.is_some_and(|(last, before)| last == style && number.checked_sub(1) == Some(before));
        let is_due = match word {
            "" if self.is_by_name => false,
            "" if !style.is_alone => self.seen.last().is_none_or(|&last| number > last),
            _ => !self.seen.contains(&number),
        };
        if goes_on || !is_due || !(1..=self.questions).contains(&number) {
            self.list = Some((style, number));
            return None;
        }
        self.seen.insert(number);
        self.list = None;
        let text = &line[..line.len() - rest.len()];
        Some((Heading { text, level: 0 }, answer.trim()))
    }
}
