//! Feedback reads like a compiler's: each mistake is shown on the line that the student wrote.

use serde_json::{Value, json};

use super::class::{Answer, Marked};
use super::{Marking, Misconception, Mistake};
use crate::base::text::{Line, Role};

const LONGEST_QUOTE: usize = 200;
const LONGEST_MESSAGE: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Hints {
    /// Say what is right.
    Off,
    /// Say where, and nudge.
    Only,
}

impl Hints {
    fn message(self, mistake: &Mistake) -> Line {
        match self {
            Self::Off => mistake.message.clone(),
            Self::Only if mistake.hint.is_empty() => "Look at this again.".into(),
            Self::Only => mistake.hint.clone(),
        }
    }

    fn place(self, mistake: &Mistake) -> &str {
        if self == Self::Only && mistake.is_place_secret { "the list" } else { &mistake.at }
    }

    /// Not even the number of secret places is given away.
    fn mistakes(self, marking: &Marking) -> impl Iterator<Item = &Mistake> {
        let first = marking.mistakes.iter().position(|mistake| mistake.is_place_secret);
        let is_shown = move |(place, mistake): &(usize, &Mistake)| {
            self == Self::Off || !mistake.is_place_secret || Some(*place) == first
        };
        marking.mistakes.iter().enumerate().filter(is_shown).map(|(_, mistake)| mistake)
    }

    /// Its name often is the answer.
    fn misconception(self, mistake: &Mistake) -> Option<&'static str> {
        mistake.misconception.filter(|_| self == Self::Off).map(Misconception::name)
    }
}

fn quoted(sheet: &[&str], number: Option<usize>) -> Option<Line> {
    let (number, text) = number.and_then(|number| Some((number, sheet.get(number.checked_sub(1)?)?)))?;
    let text: String = text.chars().take(LONGEST_QUOTE).collect();
    let margin = Line::styled(format!("{number:>5} | "), Role::Faint);
    Some(margin.then(Line::styled(text.trim_end().replace('\t', " | "), Role::Verbatim)))
}

fn note(label: &str, text: impl Into<Line>) -> Line {
    Line::styled(format!("      = {label}: "), Role::Faint).then(text)
}

pub(crate) fn lines(sheet_text: &str, marking: &Marking, hints: Hints) -> Vec<Line> {
    let sheet: Vec<&str> = sheet_text.lines().collect();
    let mut lines = Vec::new();
    for mistake in hints.mistakes(marking) {
        let (label, role) =
            if mistake.follows_through { ("  follow-through", Role::Conflict) } else { ("  mistake", Role::Error) };
        let place = Line::from(hints.place(mistake)).clipped(LONGEST_QUOTE);
        lines.push(
            Line::styled(label, role)
                .then(" in ")
                .then(place)
                .then(": ")
                .then(hints.message(mistake).clipped(LONGEST_MESSAGE)),
        );
        lines.extend(quoted(&sheet, mistake.line));
        lines.extend(hints.misconception(mistake).map(|name| note("a common mistake", name)));
        lines.extend(mistake.follows_through.then(|| note("note", "this follows from an earlier slip")));
        lines.extend(mistake.witness.as_ref().map(|witness| {
            let input = Line::styled(if witness.input.is_empty() { "ε" } else { &witness.input }, Role::Verbatim);
            let verdict = if witness.is_sentence { "a sentence" } else { "no sentence" };
            note("try your table on", input.then(format!("  (which is {verdict})")))
        }));
    }
    for (number, why) in &marking.unreadable {
        lines.push(Line::styled("  unreadable", Role::Error).then(format!(": {why}")));
        lines.extend(quoted(&sheet, Some(*number)));
    }
    lines.extend(marking.remarks.iter().map(|remark| Line::styled("  remark: ", Role::Faint).then(remark.clone())));
    lines
}

pub(crate) fn of_answer(marked: &Marked, answer: &Answer, hints: Hints) -> Vec<Line> {
    lines(marked.sheet_of(answer).map_or("", |sheet| &sheet.text), &answer.marking, hints)
}

pub(crate) fn problems(marked: &Marked) -> Vec<Line> {
    let problems = marked.problems.iter().map(|it| Line::styled("unreadable", Role::Error).then(format!(": {it}")));
    problems.chain(marked.remarks.iter().map(|it| Line::styled("remark: ", Role::Faint).then(it.to_string()))).collect()
}

pub(crate) fn of_submission(marked: &Marked, hints: Hints) -> Vec<Line> {
    let mut lines = problems(marked);
    for answer in &marked.answers {
        let role = if answer.is_correct() { Role::Accept } else { Role::Error };
        let score = Line::styled(format!("  {} of {}", answer.score(), answer.asked.points), role);
        let file = marked.sheet_of(answer).filter(|_| marked.sheets.len() > 1);
        let file = file.map(|sheet| format!("  in {}", sheet.file)).unwrap_or_default();
        let title = Line::styled(answer.asked.title(), Role::Strong).then(score).then(file);
        if answer.marking.is_blank() && !answer.marking.mistakes.is_empty() {
            lines.push(title.then("  (no answer)"));
            continue;
        }
        lines.push(title);
        lines.extend(of_answer(marked, answer, hints));
        lines.extend((!answer.is_correct()).then(Line::default));
    }
    let total = format!("{}: {} of {}", marked.name, marked.score(), marked.max_score());
    lines.push(Line::styled(total, Role::Strong));
    lines
}

pub(crate) fn json(marked: &Marked, hints: Hints) -> Value {
    let mistake = |mistake: &Mistake| {
        let witness = mistake.witness.as_ref().map(|it| json!({"input": it.input, "is_sentence": it.is_sentence}));
        json!({
            "at": hints.place(mistake), "line": mistake.line, "message": hints.message(mistake).as_str(),
            "follow_through": mistake.follows_through, "misconception": hints.misconception(mistake),
            "witness": witness,
        })
    };
    let question = |answer: &Answer| {
        let Marking { unreadable, remarks, .. } = &answer.marking;
        json!({
            "number": answer.asked.number, "question": answer.asked.question.heading(),
            "file": marked.sheet_of(answer).map(|sheet| &sheet.file), "line": answer.place.map(|place| place.line),
            "score": answer.score(), "max_score": answer.asked.points,
            "mistakes": Value::from_iter(hints.mistakes(&answer.marking).map(mistake)),
            "unreadable": Value::from_iter(unreadable.iter().map(|(line, why)| json!({"line": line, "message": why}))),
            "remarks": Value::from_iter(remarks.iter().map(Line::as_str)),
        })
    };
    json!({
        "file": marked.file, "name": marked.name, "score": marked.score(), "max_score": marked.max_score(),
        "questions": Value::from_iter(marked.answers.iter().map(question)), "unreadable": marked.problems,
        "remarks": marked.remarks, "students": marked.students, "late": marked.is_late,
    })
}
