//! `w`: the chain of reasons behind a fact. Each link leads to a chain of its own, and the way back is kept.

use ratatui::layout::Rect;

use super::App;
use super::canvas::{Canvas, size, span};
use super::keys::Key;
use super::overlay::{self, Entry, Menu, Overlay, Prompt, Waiting};
use super::widgets::{Motion, window};
use crate::base::text::{Emphasis, Line, Role};
use crate::explain::Question;
use crate::grammar::{NonterminalId, RuleId, TerminalId, TerminalSet};
use crate::parsers::Engine;
use crate::report::why::{self, Account, Words};
use crate::tables::ll::first_plus;

struct Sheet {
    engine: Option<Engine>,
    /// The verdict, the links and the derivations. The cursor visits them all, and so scrolls.
    rows: Vec<(Line, Option<Question>)>,
    cursor: usize,
}

pub(super) struct Trail {
    sheet: Sheet,
    earlier: Vec<Sheet>,
}

impl From<Account> for Sheet {
    fn from(account: Account) -> Self {
        let mut rows = vec![(account.verdict.tinted(Role::Strong), None)];
        rows.extend(account.links);
        for (title, lines) in account.derivations {
            rows.extend(
                [Line::default(), Line::styled(title, Role::Strong)].into_iter().chain(lines).map(|line| (line, None)),
            );
        }
        let cursor = rows.iter().take(6).position(|row| row.1.is_some()).unwrap_or(0);
        Self { engine: account.engine, rows, cursor }
    }
}

impl Trail {
    pub(super) const HINTS: &[(&str, &str)] =
        &[("↑↓", "move"), ("Enter", "why that ›"), ("Backspace", "back"), ("Esc", "close")];

    pub(super) fn shift(&mut self, motion: Motion) {
        self.sheet.cursor = motion.apply(self.sheet.cursor, self.sheet.rows.len());
    }

    pub(super) fn lines(self) -> Vec<Line> {
        self.sheet.rows.into_iter().map(|row| row.0).collect()
    }

    /// Backspace comes back, and any other key goes into the link.
    pub(super) fn press(mut self, app: &mut App, key: Key) {
        if key == Key::Code(crossterm::event::KeyCode::Backspace) {
            let Some(sheet) = self.earlier.pop() else { return };
            self.sheet = sheet;
        } else if let (Some(question), Some(subject)) = (&self.sheet.rows[self.sheet.cursor].1, &app.subject) {
            let deeper = Account::new(&subject.analysis, self.sheet.engine.clone(), question).into();
            self.earlier.push(std::mem::replace(&mut self.sheet, deeper));
        }
        app.overlay = Some(Overlay::Why(self));
    }

    pub(super) fn draw(&self, canvas: &mut Canvas<'_>, area: Rect) {
        let Sheet { rows, cursor, .. } = &self.sheet;
        let widest = rows.iter().map(|row| row.0.width()).max().unwrap_or(0);
        let width = widest.min(size(area).0.min(124).saturating_sub(8)).max(20);
        let mut lines = Vec::new();
        for (place, (text, question)) in rows.iter().enumerate() {
            for (part, line) in text.wrapped(width, 2).into_iter().enumerate() {
                let mark =
                    |is_shown: bool, sign| Line::styled(if is_shown && part == 0 { sign } else { "  " }, Role::Focus);
                let line = if place == *cursor { line.emphasised(Emphasis::Selected) } else { line };
                lines.push((place, mark(place == *cursor, "▸ ").then(mark(question.is_some(), "› ")).then(line)));
            }
        }
        let title = Line::from(format!("Why{}", " › why".repeat(self.earlier.len().min(6))));
        let (frame, inside) = overlay::window(canvas, area, &title, width + 4, lines.len());
        let shown = window(lines.partition_point(|line| line.0 < *cursor), lines.len(), size(inside).1);
        for (row, &(place, ref line)) in lines[shown.clone()].iter().enumerate() {
            canvas.put(inside, row, 0, line);
            canvas.on_click(span(inside, row, 0, size(inside).0), move |app| {
                if let Some(Overlay::Why(mut trail)) = app.overlay.take() {
                    trail.sheet.cursor = place.min(trail.sheet.rows.len() - 1);
                    trail.press(app, Key::ENTER);
                }
            });
        }
        if shown.end < lines.len() {
            canvas.footnote(frame, format!("↓{}", lines.len() - shown.end).into());
        }
    }
}

pub(super) fn open(app: &mut App, account: Account) {
    app.overlay = Some(Overlay::Why(Trail { sheet: account.into(), earlier: Vec::new() }));
}

/// States and rows are those of `engine`. A question about sets needs none.
pub(super) fn show(app: &mut App, engine: Option<Engine>, question: Question) {
    let Some(analysis) = app.subject.as_ref().map(|subject| subject.analysis.clone()) else { return };
    Waiting::open(app, move |_| Account::new(&analysis, engine, &question), open);
}

/// A menu of questions, each with whether it holds.
pub(super) fn offer(app: &mut App, engine: Option<Engine>, questions: Vec<(Question, bool)>) {
    let Some(subject) = app.subject.clone() else { return };
    let words = Words { analysis: &subject.analysis, engine: engine.as_ref() };
    let entry = |(question, holds): (Question, bool)| {
        let engine = engine.clone();
        Entry::new(words.verdict(&question, holds), move |app| show(app, engine.clone(), question.clone()))
    };
    Menu::open(app, "Why…", questions.into_iter().map(entry).collect(), 0);
}

/// What holds comes first.
pub(super) fn offer_sets(app: &mut App, head: NonterminalId, rule: Option<RuleId>) {
    let Some(subject) = app.subject.clone() else { return };
    let (analysis, mut questions) = (&subject.analysis, Vec::new());
    let mut add = |set: &TerminalSet, ask: &dyn Fn(TerminalId) -> Question| {
        questions.extend(analysis.grammar.columns().iter().map(|&terminal| (ask(terminal), set.contains(terminal))));
    };
    if let Some(rule) = rule {
        add(&first_plus(analysis, rule), &|terminal| Question::FirstPlus(rule, terminal));
    }
    add(analysis.first(head), &|terminal| Question::First(head, terminal));
    add(analysis.follow(head), &|terminal| Question::Follow(head, terminal));
    questions.sort_by_key(|question| !question.1);
    questions.insert(0, (Question::Nullable(head), analysis.nullable.contains(head)));
    offer(app, None, questions);
}

pub(super) fn ask(app: &mut App) {
    prompt("", None).open(app);
}

fn prompt(text: &str, error: Option<Line>) -> Prompt {
    let submit = |app: &mut App, text: &str| {
        let Some(analysis) = app.subject.as_ref().map(|subject| subject.analysis.clone()) else { return Ok(()) };
        let (parser, text, typed) = ((app.parse.parser, app.engine()), text.to_owned(), text.to_owned());
        let then = move |app: &mut App, result: Result<Account, crate::parsers::Refusal>| match result {
            Ok(account) => open(app, account),
            Err(refusal) => prompt(&typed, Some(Line::styled(refusal.to_string(), Role::Error))).open(app),
        };
        Waiting::open(app, move |limits| Account::of_text(&analysis, &text, parser, limits), then);
        Ok(())
    };
    Prompt::new("Why…", error.into_iter().chain(why::forms()).collect(), submit).holding(text)
}
