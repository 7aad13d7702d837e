//! The keys of a construction: those of a parse, and those for predicting.

use std::time::Instant;

use crossterm::event::KeyCode;

use crate::base::text::{Line, Role};
use crate::constructions::first_of_text;
use crate::tui::app::View;
use crate::tui::commands::{Command, Group};
use crate::tui::keys::Key::{self, Char, Code};
use crate::tui::overlay::{Entry, Menu, Overlay, Prompt};
use crate::tui::widgets::{Motion, moves};
use crate::tui::{App, speed, why};

pub(super) const GROUPS: &[Group] = &[STEPPING, ASKING, moves!(select, "select", 7)];

const STEPPING: Group = Group {
    title: "Stepping",
    commands: &[
        Command::new(&[Code(KeyCode::Left), Char('h')], "step back", |app| app.construct.go_by(-1)).footer("step", 1),
        Command::new(&[Code(KeyCode::Right), Char('l'), Key::ENTER], "step, or give your prediction", step)
            .footer("step", 1),
        Command::new(&[Code(KeyCode::End), Char('$')], "run to the end", |app| app.construct.go_to(usize::MAX))
            .footer("run", 3),
        Command::new(&[Code(KeyCode::Home), Char('0')], "go to the start", |app| app.construct.go_to(0)),
        Command::new(&[Char('n')], "the next round or state", next_round).footer("next", 4),
        Command::new(&[Char(':')], "go to a step by its number", ask_step),
        Command::new(&[Char(' ')], "play or pause", play).footer("play", 5),
        Command::new(&[Char('+'), Char('=')], "play faster", |app| speed::change(app, 1)),
        Command::new(&[Char('-')], "play slower", |app| speed::change(app, -1)),
        Command::new(&[Char('z')], "zoom the board", |app| app.construct.is_zoomed ^= true),
        Command::new(&[Char('c')], "another construction", super::ask).footer("construction", 2),
        Command::new(&[Key::ESC], "drop the selection, or go back", back).footer("back", 4),
    ],
};

const ASKING: Group = Group {
    title: "Asking",
    commands: &[
        Command::new(&[Char('x')], "predict each step yourself, or stop", |app| {
            app.construct.is_predicting ^= true;
            app.construct.go_by(0);
        })
        .footer("predict", 1),
        Command::new(&[Char('H')], "a hint; the last is the answer", |app| app.construct.hints += 1)
            .when(|app| app.construct.quiz().is_some())
            .footer("hint", 1),
        Command::new(&[Char('w')], "why: for this step, or the selected row", ask_why).footer("why", 2),
        Command::new(&[Char('i')], "FIRST of a string that you type", ask_first),
    ],
};

fn step(app: &mut App) {
    let Some(quiz) = app.construct.quiz() else { return app.construct.go_by(1) };
    let help = vec![quiz.ask.clone(), Line::styled(quiz.how_to_answer(), Role::Faint)];
    Prompt::new("Predict the next step", help, |app, text| {
        let view = &mut app.construct;
        let (Some(work), Some(quiz), next) = (view.work(), view.quiz(), view.step + 1) else { return Ok(()) };
        let more = Line::styled("Try again, or press Esc and then H for a hint.", Role::Faint);
        work.judge(next, text)
            .map_err(|why| vec![quiz.ask.clone(), Line::styled("✗ ", Role::Error).then(why), more])?;
        view.predicted.insert(next);
        view.go_to(next);
        app.notify(Line::styled("Right.", Role::Accept));
        Ok(())
    })
    .low()
    .open(app);
}

fn next_round(app: &mut App) {
    let view = &mut app.construct;
    let Some(work) = view.work() else { return };
    view.go_to(work.steps.partition_point(|step| step.round <= work.steps[view.step].round));
}

fn ask_step(app: &mut App) {
    Prompt::new("Go to step", Vec::new(), |app, text| {
        let number: usize =
            text.trim().replace(',', "").parse().map_err(|_| vec!["Type the number of a step.".into()])?;
        app.construct.go_to(number.saturating_sub(1));
        Ok(())
    })
    .open(app);
}

fn play(app: &mut App) {
    let view = &mut app.construct;
    let was_playing = view.beat.is_some();
    view.go_to(if view.is_finished() { 0 } else { view.step });
    (view.beat, view.is_predicting) = ((!was_playing).then(Instant::now), false);
}

fn back(app: &mut App) {
    let view = &mut app.construct;
    let was_busy = view.selected.take().is_some() | view.beat.take().is_some() | std::mem::take(&mut view.is_zoomed);
    if !was_busy {
        app.show(app.construct.came_from.unwrap_or(View::Parse));
    }
}

pub(super) fn select(app: &mut App, motion: Motion) {
    let view = &mut app.construct;
    let Some(work) = view.work() else { return };
    let (rows, from) = (work.rows_at(view.step), view.selected.or(work.steps[view.step].row));
    let place = rows.iter().position(|&row| Some(row) == from).unwrap_or(0);
    let is_entering = view.selected.is_none() && matches!(motion, Motion::By(-1 | 1));
    view.selected = rows.get(if is_entering { place } else { motion.apply(place, rows.len()) }).copied();
}

fn ask_why(app: &mut App) {
    let view = &app.construct;
    let Some(work) = view.work() else { return };
    let Some(row) = view.selected.or(work.steps[view.step].row) else {
        return app.notify("Take a step or select a row, and then ask why.");
    };
    let (grammar, all) = (&work.analysis.grammar, work.rows[row].facts_at(view.step));
    let new = &all[all.partition_point(|fact| fact.step < view.step)..];
    let mut choices = Vec::new();
    for fact in if view.selected.is_some() || new.is_empty() { all } else { new } {
        let column = work.columns.get(fact.column).map_or(Line::default(), |on| grammar.show(on).then(": "));
        choices
            .extend(work.question(row, Some(fact)).map(|question| (column.then(grammar.show(fact.member)), question)));
    }
    let engine = work.engine.clone();
    if choices.len() > 1 {
        let entry = |(label, question): (Line, crate::explain::Question)| {
            let engine = engine.clone();
            Entry::new(label, move |app| why::show(app, engine.clone(), question.clone()))
        };
        return Menu::open(app, "Why which?", choices.into_iter().map(entry).collect(), 0);
    }
    match choices.pop().map(|choice| choice.1).or_else(|| work.question(row, None)) {
        Some(question) => why::show(app, engine, question),
        None => app.notify("This row has no reason beyond what its steps say."),
    }
}

fn ask_first(app: &mut App) {
    Prompt::new("FIRST of a string", vec!["Type symbols, with spaces between them.".into()], |app, text| {
        let Some(subject) = &app.subject else { return Ok(()) };
        let lines = first_of_text(&subject.analysis, text).map_err(|error| vec![error])?;
        app.overlay = Some(Overlay::pager("FIRST of a string", lines));
        Ok(())
    })
    .open(app);
}
