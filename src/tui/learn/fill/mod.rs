//! Filling in sets, states and tables in blank grids, and having them checked.

mod form;
mod panes;

use crossterm::event::{KeyCode, KeyEvent};

use self::form::Blank;
use crate::base::files::write_atomically;
use crate::base::text::{Line, Role};
use crate::homework::{Conventions, Marker, Marking, Mistake, Question};
use crate::tables::lr::LrKind;
use crate::tui::app::{Page, Typing, View};
use crate::tui::commands::{Command, Group};
use crate::tui::keys::Key::{self, Code, Ctrl, Shift};
use crate::tui::overlay::{Entry, Menu, Waiting};
use crate::tui::widgets::Motion;
use crate::tui::{App, construct, files};

#[derive(Default)]
pub(in crate::tui) struct Filling {
    /// The one in hand is the last. All are checked together, so that one can follow from another.
    forms: Vec<Blank>,
    row: usize,
    /// Among the cells after the label.
    column: usize,
    marking: Option<Marking>,
    mistake: usize,
    shows_answers: bool,
    pub(in crate::tui) is_unsaved: bool,
}

impl Filling {
    fn mistake(&self) -> Option<&Mistake> {
        self.marking.as_ref()?.mistakes.get(self.mistake)
    }
}

pub(in crate::tui) const PAGE: Page =
    Page { typing: Some(Typing { press, paste }), ..Page::new("Learn", &[COMMANDS], panes::draw) };

const COMMANDS: Group = Group {
    title: "Filling in",
    commands: &[
        Command::new(&[Key::ENTER], "check the grid; again for the next mistake", check).footer("check", 0),
        Command::new(&[Ctrl('a')], "show the answer to a mistake, or only a hint", |app| {
            app.filling.shows_answers ^= true
        })
        .timely(has_mistake)
        .footer("answer", 1),
        Command::new(&[Ctrl('e')], "go to the construction that explains the mistake", explain)
            .when(has_mistake)
            .footer("explain", 1),
        Command::new(&[Ctrl('r')], "run your own table on an input that it gets wrong", run_own_table)
            .timely(has_witness)
            .footer("run yours", 1),
        Command::new(&[Code(KeyCode::Left), Shift(KeyCode::Tab)], "the cell to the left", |app| go(app, 0, -1)),
        Command::new(&[Code(KeyCode::Right), Code(KeyCode::Tab)], "the cell to the right", |app| go(app, 0, 1)),
        Command::new(&[Code(KeyCode::Home)], "the first cell of the row", |app| go(app, 0, isize::MIN)),
        Command::new(&[Code(KeyCode::End)], "the last cell of the row", |app| go(app, 0, isize::MAX)),
        Command::new(&[Code(KeyCode::Up)], "the cell above", |app| go(app, -1, 0)),
        Command::new(&[Code(KeyCode::Down)], "the cell below", |app| go(app, 1, 0)),
        Command::new(&[Ctrl('s')], "save all the grids as an answer sheet", save).footer("save", 3),
        Command::new(&[Key::ESC], "back; what you have typed stays", super::open).footer("back", 0),
    ],
};

fn has_mistake(app: &App) -> bool {
    app.filling.mistake().is_some()
}

fn has_witness(app: &App) -> bool {
    app.filling.marking.iter().flat_map(|marking| &marking.mistakes).any(|mistake| mistake.witness.is_some())
}

pub(super) fn ask(app: &mut App) {
    let kinds = [LrKind::Lr0, LrKind::Slr, LrKind::Lalr, LrKind::Canonical(1)];
    let states = kinds.into_iter().filter(|&kind| kind != LrKind::Slr).map(Question::States);
    let questions: Vec<Question> = [Question::Nullable, Question::First, Question::Follow, Question::Ll1Table]
        .into_iter()
        .chain(states)
        .chain(kinds.map(Question::Table))
        .collect();
    let cursor =
        questions.iter().position(|question| app.filling.forms.last().is_some_and(|form| form.question == *question));
    let entries = questions.into_iter().map(|question| Entry::new(question.task(), move |app| open(app, &question)));
    Menu::open(app, "Fill in", entries.collect(), cursor.unwrap_or(0));
}

fn open(app: &mut App, question: &Question) {
    let (filling, Some(subject)) = (&mut app.filling, &app.subject) else { return };
    if filling.forms.last().is_none_or(|form| form.question != *question) {
        let known = filling.forms.extract_if(.., |form| form.question == *question).next();
        filling.forms.push(known.unwrap_or_else(|| Blank::new(&subject.analysis.grammar, question.clone())));
        (filling.row, filling.column, filling.marking) = Default::default();
    }
    app.show(View::Fill);
}

fn go(app: &mut App, down: isize, right: isize) {
    let filling = &mut app.filling;
    let Some(form) = filling.forms.last() else { return };
    filling.row = Motion::By(down).apply(filling.row, form.rows.len());
    filling.column = Motion::By(right).apply(filling.column, form.header.len() - 1);
}

fn edit(app: &mut App, change: impl FnOnce(&mut String)) {
    let filling = &mut app.filling;
    let Some(form) = filling.forms.last_mut() else { return };
    change(&mut form.rows[filling.row][filling.column + 1]);
    form.grow();
    (filling.marking, filling.is_unsaved) = (None, true);
}

fn press(app: &mut App, event: KeyEvent) {
    match Key::of(event) {
        Key::Char(c) => edit(app, |cell| cell.push(c)),
        Code(KeyCode::Backspace) => edit(app, |cell| _ = cell.pop()),
        Code(KeyCode::Delete) | Ctrl('u') => edit(app, String::clear),
        _ => {}
    }
}

/// As a spreadsheet does: tabs go across, and line ends go down.
fn paste(app: &mut App, text: &str) {
    let left = app.filling.column;
    for (row, line) in text.lines().enumerate() {
        go(app, isize::from(row > 0), 0);
        app.filling.column = left;
        for (column, part) in line.split('\t').enumerate() {
            go(app, 0, isize::from(column > 0));
            edit(app, |cell| cell.push_str(part));
        }
    }
}

fn point_at_mistake(app: &mut App) {
    if let Some(line) = app.filling.mistake().and_then(|mistake| mistake.line) {
        app.filling.row = line.saturating_sub(1);
        go(app, 0, 0);
    }
}

fn check(app: &mut App) {
    if let Some(marking) = &app.filling.marking {
        app.filling.mistake = (app.filling.mistake + 1) % marking.mistakes.len().max(1);
        return point_at_mistake(app);
    }
    let Some(subject) = app.subject.clone() else { return };
    let answers: Vec<_> = app.filling.forms.iter().map(|form| (form.question.clone(), form.section())).collect();
    let mark = move |limits: &_| {
        Marker::new(&subject, Conventions::default(), limits)
            .mark(&Vec::from_iter(answers.iter().map(|(question, section)| (question, section))))
    };
    Waiting::open(app, mark, |app, mut markings| {
        (app.filling.marking, app.filling.mistake) = (markings.pop(), 0);
        point_at_mistake(app);
    });
}

fn explain(app: &mut App) {
    match app.filling.mistake().and_then(|mistake| mistake.construction) {
        Some(kind) => construct::open(app, kind),
        None => app.notify("No construction is about that."),
    }
}

fn run_own_table(app: &mut App) {
    let Some(marking) = &app.filling.marking else { return app.notify("Check the grid first, with Enter.") };
    match marking.mistakes.iter().find_map(|mistake| mistake.witness.clone()) {
        Some(witness) => {
            app.walk_own_table(witness);
            app.visited_from = Some(View::Fill);
        }
        None => app.notify("No short input was found that this grid gets wrong."),
    }
}

pub(in crate::tui) const SHEET_NAME: &str = "answers.md";

pub(in crate::tui) fn sheet(app: &App) -> String {
    let section = |form: &Blank| {
        form.section()
            .lines
            .iter()
            .fold(format!("## {}\n", form.question.heading()), |text, line| text + &line.text + "\n")
    };
    app.filling.forms.iter().filter(|form| !form.is_blank()).map(section).collect::<Vec<_>>().join("\n")
}

pub(in crate::tui) fn save(app: &mut App) {
    let sheet = sheet(app);
    let help = Line::styled("`parsewalk check GRAMMAR FILE` marks it.", Role::Faint);
    files::ask_where(app, "Save the answers", help, SHEET_NAME, move |app, path| {
        write_atomically(path, sheet.as_bytes()).inspect(|()| app.filling.is_unsaved = false)
    });
}
