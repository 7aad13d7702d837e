//! Two parsers on one input, kept level by token: neither reads the next one until both are ready to.

use std::sync::Arc;

use crossterm::event::KeyCode;
use ratatui::layout::{Constraint, Layout, Rect};

use super::app::{Page, View};
use super::canvas::{Canvas, cells, padded, size};
use super::commands::{Command, Group};
use super::job::{Pace, Task};
use super::keys::Key::{self, Char, Code};
use super::overlay::{Entry, Menu};
use super::widgets::{Motion, centred};
use super::{App, why};
use crate::base::text::{Line, Role};
use crate::base::words::grouped;
use crate::parsers::{Course, Engine, Input, MAIN_BRANCH, Moment, ParserKind, Position, Refusal, StepId, Trace};
use crate::report::methods::presenter;
use crate::report::narration::{label_at, narrate};
use crate::report::parse;
use crate::report::trees::{self, Finished, Growing};
use crate::report::why::Account;
use crate::tables::lr::LrKind;

struct Race {
    traces: [Trace; 2],
    /// The step that each shows in each round.
    rounds: Vec<[StepId; 2]>,
}

#[derive(Default)]
pub(super) struct Versus {
    rival: ParserKind,
    race: Task<Result<Race, Refusal>>,
    round: usize,
}

impl Versus {
    pub(super) fn reset(&mut self) {
        self.race = Task::Idle;
    }
}

pub(super) const PAGE: Page = Page { tick, ..Page::new("Parse", &[COMMANDS], draw) };

const COMMANDS: Group = Group {
    title: "Two parsers",
    commands: &[
        Command::new(&[Code(KeyCode::Left), Char('h')], "step back", |app| shift(app, Motion::By(-1)))
            .footer("step", 1),
        Command::new(&[Code(KeyCode::Right), Char('l')], "step", |app| shift(app, Motion::By(1))).footer("step", 1),
        Command::new(&[Code(KeyCode::End), Char('$')], "run to the end", |app| shift(app, Motion::Last))
            .footer("run", 2),
        Command::new(&[Code(KeyCode::Home), Char('0')], "go to the start", |app| shift(app, Motion::First)),
        Command::new(&[Char('w')], "why: the step of either parser", ask_why).footer("why", 2),
        Command::new(&[Char('p'), Char('S')], "choose another second parser", ask).footer("parser", 2),
        Command::new(&[Key::ESC], "back to one parser", |app| app.show(View::Parse)).footer("back", 1),
    ],
};

pub(super) fn ask(app: &mut App) {
    let title = format!("Beside {}", app.parse.parser);
    let lr1 = ParserKind::Lr(LrKind::Canonical(1));
    app.choose_parser(
        &title,
        if app.parse.parser == ParserKind::default() { lr1 } else { ParserKind::default() },
        |app, rival| {
            app.versus = Versus { rival, ..Versus::default() };
            app.show(View::Versus);
        },
    );
}

fn rounds(traces: &[Trace; 2]) -> Vec<[StepId; 2]> {
    let (mut at, mut reached) = ([StepId::new(0); 2], [Position::new(0); 2]);
    let mut rounds = vec![at];
    loop {
        // How far each will have read after its step; a search counts from the furthest that it has been.
        let after = [0, 1].map(|side| {
            (at[side] < traces[side].last(MAIN_BRANCH))
                .then(|| traces[side].step(MAIN_BRANCH, at[side] + 1).config.position.max(reached[side]))
        });
        let Some(least) = after.into_iter().flatten().min() else { return rounds };
        for side in (0..2).filter(|&side| after[side] == Some(least)) {
            (at[side], reached[side]) = (at[side] + 1, least);
        }
        rounds.push(at);
    }
}

fn tick(app: &mut App) -> Pace {
    let Some(analysis) = app.subject.as_ref().map(|subject| Arc::clone(&subject.analysis)) else { return Pace::Still };
    let text = if app.versus.race.is_idle() { app.parse.text.clone() } else { String::new() };
    let kinds = [app.parse.parser, app.versus.rival];
    app.versus.race.pursue(&app.limits, move |limits| {
        let input = Arc::new(Input::scan(&analysis.grammar, &text));
        let run = |kind| {
            Engine::new(&analysis, kind, limits).map(|engine| Trace::finished(engine, Arc::clone(&input), limits))
        };
        let traces = [run(kinds[0])?, run(kinds[1])?];
        Ok(Race { rounds: rounds(&traces), traces })
    })
}

fn shift(app: &mut App, motion: Motion) {
    if let Some(Ok(race)) = app.versus.race.result() {
        app.versus.round = motion.apply(app.versus.round, race.rounds.len());
    }
}

fn ask_why(app: &mut App) {
    let Some(Ok(race)) = app.versus.race.result() else { return };
    let steps = race.rounds[app.versus.round.min(race.rounds.len() - 1)];
    let entry = |side: usize| {
        let moment = race.traces[side].moment(MAIN_BRANCH, steps[side]);
        let label = Line::from(format!("{}: ", moment.trace.engine.kind())).then(label_at(moment, moment.action));
        Entry::new(label, move |app| {
            if let Some(Ok(race)) = app.versus.race.result() {
                why::open(app, Account::of_step(race.traces[side].moment(MAIN_BRANCH, steps[side])));
            }
        })
    };
    let entries = vec![entry(0), entry(1)];
    Menu::open(app, "Why…", entries, 0);
}

fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let race = match app.versus.race.result() {
        Some(Ok(race)) => race,
        Some(Err(refusal)) => return canvas.message(area, &[refusal.to_string().into()]),
        None => return canvas.message(area, &["Getting both ready…".into()]),
    };
    let round = app.versus.round.min(race.rounds.len() - 1);
    let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2]).areas(area);
    canvas.on_wheel(area, |app, rows| shift(app, Motion::By(rows)));
    for (side, half) in halves.into_iter().enumerate() {
        let step = race.rounds[round][side];
        let is_waiting = race.rounds.get(round + 1).is_some_and(|next| next[side] == step);
        draw_side(race.traces[side].moment(MAIN_BRANCH, step), is_waiting, canvas, half);
    }
}

fn draw_side(moment: Moment<'_>, is_waiting: bool, canvas: &mut Canvas<'_>, area: Rect) {
    let [top, middle, bottom] = Layout::vertical([
        Constraint::Length(4),
        Constraint::Fill(1),
        Constraint::Length(cells((size(area).1 / 3).min(7))),
    ])
    .areas(area);
    let inside = padded(canvas.frame(top, moment.trace.engine.kind().to_string().into(), Role::Faint));
    let room = size(inside).0.saturating_sub(8);
    canvas.lines(
        inside,
        &[("stack ", parse::stack_within(moment, room)), ("input ", parse::remaining_within(moment, room))]
            .map(|(word, line)| Line::styled(word, Role::Faint).then(line)),
    );
    canvas.footnote(
        top,
        format!("step {} of {}", grouped(moment.id.index() + 1), grouped(moment.trace.length(MAIN_BRANCH))).into(),
    );

    let inside = canvas.frame(middle, "Parse tree".into(), Role::Faint);
    let (width, height) = size(inside);
    if moment.trace.engine.method().course() != Course::Scripted {
        let tree = Growing::new(moment);
        let drawing = trees::draw(&tree, &tree.path(), width, height);
        canvas.lines(centred(inside, &drawing), &drawing.lines);
    } else if let Some(tree) = presenter(&moment.trace.engine).tree(moment) {
        let drawing =
            trees::draw(&Finished::new(moment.grammar(), &tree, None), &[crate::grammar::Tree::ROOT], width, height);
        canvas.lines(centred(inside, &drawing), &drawing.lines);
    }

    let mut narration = narrate(moment);
    if narration.lines.is_empty() {
        narration.lines.push(Line::from("It goes as Yacc would: ").then(label_at(moment, moment.action)));
    }
    let inside = padded(canvas.frame(bottom, narration.title, narration.role));
    canvas.lines(inside, &super::widgets::wrapped(&narration.lines, size(inside).0));
    canvas.footnote(bottom, if is_waiting && moment.ending().is_none() { "waits for the other" } else { "" }.into());
}
