//! A lesson in play: a strip under whichever view its page sets up.

use std::sync::Arc;

use crossterm::event::Event;
use ratatui::layout::{Constraint, Layout, Rect};

use super::derive;
use super::shelf::Shelved;
use crate::analysis::Analysis;
use crate::base::text::{Line, Role};
use crate::lessons::{self, Answer, Goal, Lesson, Page, Scene};
use crate::notation::ReadOptions;
use crate::report::derivation::Order;
use crate::report::why::quiz::objection;
use crate::store::Origin;
use crate::store::home::{Progress, Reached};
use crate::tui::app::View;
use crate::tui::canvas::{Canvas, cells, padded, size};
use crate::tui::commands::{Command, Group};
use crate::tui::keys::Key::{self, Char};
use crate::tui::overlay::Prompt;
use crate::tui::{App, construct};

pub(in crate::tui) struct Playing {
    lesson: Arc<Lesson>,
    place: usize,
    answer: Option<Answer>,
    /// The grammar as the page opened, which the question is about.
    analysis: Option<Arc<Analysis>>,
    /// Once the goal is met or the question answered, it stays so.
    is_done: bool,
    /// The keys that "show me" has still to press, the next one last.
    script: Vec<Key>,
}

impl Playing {
    fn page(&self) -> &Page {
        &self.lesson.pages[self.place]
    }
}

pub(in crate::tui) const COMMANDS: Group = Group {
    title: "In a lesson",
    commands: &[
        Command::new(&[Char('.')], "answer the question, or go on to the next page", go_on).when(is_playing),
        Command::new(&[Char(',')], "the previous page", go_back).when(is_playing),
        Command::new(&[Char(';')], "show me: do the task, or give the answer", show_me).when(is_playing),
        Command::new(&[Char('Q')], "leave the lesson; your place is kept", leave).when(is_playing),
    ],
};

fn is_playing(app: &App) -> bool {
    app.learning.playing.is_some()
}

/// A lesson's keys work over the boxes that it has the user open.
pub(in crate::tui) fn has_key(app: &App, key: Key) -> bool {
    is_playing(app) && COMMANDS.commands.iter().any(|command| command.keys.contains(&key))
}

pub(in crate::tui) fn begin(app: &mut App, lesson: Arc<Lesson>, place: usize) {
    app.leave_draft(move |app| {
        if !is_playing(app) {
            app.learning.shelved = Shelved::take(app);
        }
        turn(app, Arc::clone(&lesson), place.min(lesson.pages.len() - 1), Entry::Afresh);
    });
}

/// Gives back the walk that was open before the lesson.
fn close(app: &mut App) {
    app.learning.playing = None;
    if let Some(Err(error)) = app.learning.shelved.take().map(|shelved| shelved.open(app)) {
        app.complain(&error);
    }
}

fn leave(app: &mut App) {
    leave_page(app, Entry::afresh_if(app.learning.shelved.is_some()), close);
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Entry {
    Afresh,
    FromThePageBefore,
}

impl Entry {
    fn afresh_if(has_other_grammar: bool) -> Self {
        if has_other_grammar { Self::Afresh } else { Self::FromThePageBefore }
    }
}

fn turn(app: &mut App, lesson: Arc<Lesson>, place: usize, entry: Entry) {
    let (page, setting) = (lesson.pages[place].clone(), lesson.setting(place));
    let scene = if entry == Entry::Afresh || page.grammar.is_some() {
        let source = lessons::source(setting.grammar.as_deref().unwrap_or_default());
        if let Err(error) = app.open((Origin::Unsaved, source), &ReadOptions::default(), setting.parser, setting.input)
        {
            return app.complain(&error);
        }
        Some(setting.show.unwrap_or_default())
    } else {
        page.parser.into_iter().for_each(|parser| app.set_parser(parser));
        page.input.clone().into_iter().for_each(|input| app.walk_through(input));
        page.show.or(setting.show.filter(|_| page.input.is_some()))
    };
    match scene {
        Some(Scene::Parse) => app.predict(false),
        Some(Scene::Predict) => app.predict(true),
        Some(Scene::Grammar) => app.show(View::Grammar),
        Some(Scene::Automaton) => app.show(View::Automaton),
        Some(Scene::Conflicts) => app.show(View::Conflicts),
        Some(Scene::Derive) => derive::open(app),
        Some(Scene::Construction(kind)) => construct::open(app, kind),
        None => {}
    }
    let answer = page
        .ask
        .as_ref()
        .zip(app.subject.as_ref())
        .and_then(|(quiz, subject)| quiz.answer(&subject.analysis, app.parse.parser, &app.limits).ok());
    let analysis = app.subject.as_ref().map(|subject| Arc::clone(&subject.analysis));
    remember(app, &lesson, Reached::Page(place));
    app.learning.playing = Some(Playing {
        is_done: answer.is_none() && page.goal.is_none(),
        lesson,
        place,
        answer,
        analysis,
        script: Vec::new(),
    });
}

fn remember(app: &mut App, lesson: &Lesson, reached: Reached) {
    app.learning.progress.advance(&lesson.title, reached);
    if let Some(Err(error)) = app.home.as_deref().map(|home| Progress::record(home, &lesson.title, reached)) {
        app.complain(&error);
    }
}

/// The edits that a page asked for are part of the exercise, and are dropped without asking.
fn leave_page(app: &mut App, entry: Entry, next: impl Fn(&mut App) + 'static) {
    let was_asked = |playing: &Playing| {
        playing.lesson.pages[..=playing.place].iter().any(|page| matches!(page.goal, Some(Goal::Repaired)))
    };
    if app.learning.playing.as_ref().is_some_and(was_asked) {
        app.draft.keep_as_it_is();
    }
    if entry == Entry::Afresh { app.leave_draft(next) } else { next(app) }
}

fn go_on(app: &mut App) {
    let Some(playing) = &app.learning.playing else { return };
    let (lesson, next) = (Arc::clone(&playing.lesson), playing.place + 1);
    match (&playing.answer, lesson.pages.get(next)) {
        (Some(answer), _) if !playing.is_done => ask(app, answer.clone()),
        (None, _) if !playing.is_done && playing.page().keys.is_some() => {
            app.notify("The task is not done yet. ; shows how.")
        }
        (_, Some(page)) => leave_page(app, Entry::afresh_if(page.grammar.is_some()), move |app| {
            turn(app, Arc::clone(&lesson), next, Entry::FromThePageBefore)
        }),
        (_, None) => leave_page(app, Entry::afresh_if(app.learning.shelved.is_some()), move |app| {
            remember(app, &lesson, Reached::End);
            close(app);
            let following =
                lessons::all().iter().position(|own| Arc::ptr_eq(own, &lesson)).map_or(0, |place| place + 1);
            app.learning.cursor = super::activities(app).len() + following;
            super::open(app);
            let next = if (1..lessons::all().len()).contains(&following) { " Enter begins the next." } else { "" };
            app.notice.get_or_insert(
                Line::styled("✓ ", Role::Accept).then(format!("You have finished \"{}\".{next}", lesson.title)),
            );
        }),
    }
}

fn go_back(app: &mut App) {
    let Some((lesson, place)) =
        app.learning.playing.as_ref().map(|playing| (Arc::clone(&playing.lesson), playing.place.saturating_sub(1)))
    else {
        return;
    };
    leave_page(app, Entry::Afresh, move |app| turn(app, Arc::clone(&lesson), place, Entry::Afresh));
}

fn ask(app: &mut App, answer: Answer) {
    let Some(playing) = &app.learning.playing else { return };
    let (Some(quiz), Some(analysis)) = (playing.page().ask.clone(), playing.analysis.clone()) else { return };
    let help = vec![words(&playing.page().say), Line::styled(answer.form(), Role::Faint)];
    let submit = move |app: &mut App, reply: &str| {
        if let Err(mistake) = answer.judge(reply) {
            let mut lines = objection(&quiz, &mistake, &analysis, &app.limits);
            lines[0] = Line::styled("Not quite. ", Role::Error).then(lines[0].clone());
            lines.push(Line::styled("Esc goes back to the panes, where ; gives the answer.", Role::Faint));
            return Err(lines);
        }
        app.learning.playing.iter_mut().for_each(|playing| playing.is_done = true);
        Ok(())
    };
    Prompt::new("Your answer", help, submit).open(app);
}

fn show_me(app: &mut App) {
    let Some(playing) = &app.learning.playing else { return };
    if let Some(answer) = &playing.answer {
        return app.notify(format!("The answer is {answer}"));
    }
    let (lesson, place) = (Arc::clone(&playing.lesson), playing.place);
    let Some(keys) = playing.page().keys.clone() else {
        return app.notify("There is nothing to show here. . goes on.");
    };
    // The keys assume the page as it opens, whatever has been done on it since.
    leave_page(app, Entry::Afresh, move |app| {
        turn(app, Arc::clone(&lesson), place, Entry::Afresh);
        let script = keys
            .split_whitespace()
            .rev()
            .filter_map(|name| name.parse().ok())
            .filter(|key| !matches!(key, Char(';') | Key::Ctrl('s' | 'z')));
        app.learning.playing.iter_mut().for_each(|playing| playing.script = script.clone().collect());
    });
}

fn is_met(app: &App, goal: Goal) -> bool {
    match goal {
        Goal::Derived => app.deriving.is_finished(),
        Goal::DerivedLeftmost => app.deriving.is_finished() && app.deriving.keeps_to(Order::Leftmost),
        Goal::DerivedRightmost => app.deriving.is_finished() && app.deriving.keeps_to(Order::Rightmost),
        Goal::Constructed => app.construct.is_finished(),
        Goal::Predicted(count) => app.parse.predicted() + app.construct.predicted() >= count,
        Goal::Parser(parser) => app.parse.parser == parser,
        Goal::Repaired => {
            app.draft.is_modified()
                && app.draft.errors.is_empty()
                && app.engine().is_some_and(|engine| engine.conflict_count() == 0)
        }
        Goal::Prefix => app.automaton.has_prefix(),
        Goal::Step(_) | Goal::End | Goal::Conflict | Goal::Accepting(_) => {
            app.parse.moment().is_some_and(|moment| match goal {
                Goal::Step(step) => moment.id.index() + 1 == step,
                Goal::Conflict => moment.options().len() > 1,
                Goal::Accepting(count) => {
                    moment
                        .trace
                        .branches
                        .iter()
                        .filter(|branch| matches!(branch.ending, Some(crate::parsers::Ending::Accepted(_))))
                        .count()
                        >= count
                }
                _ => moment.ending().is_some(),
            })
        }
    }
}

/// Presses the next key of "show me", and says whether there was one.
pub(in crate::tui) fn tick(app: &mut App) -> bool {
    let is_ready = !app.is_working();
    let Some(key) = app.learning.playing.as_mut().and_then(|playing| playing.script.pop_if(|_| is_ready)) else {
        return false;
    };
    // A lesson may come from anyone, so its keys write no file.
    app.may_write = false;
    app.handle(Event::Key(key.event()));
    app.may_write = true;
    true
}

/// Says whether the goal has just been met.
pub(in crate::tui) fn check(app: &mut App) -> bool {
    let goal = app.learning.playing.as_ref().filter(|playing| !playing.is_done).and_then(|playing| playing.page().goal);
    let is_newly_met = goal.is_some_and(|goal| is_met(app, goal));
    app.learning.playing.iter_mut().for_each(|playing| playing.is_done |= is_newly_met);
    is_newly_met
}

pub(in crate::tui) fn is_showing(app: &App) -> bool {
    app.learning.playing.as_ref().is_some_and(|playing| !playing.script.is_empty())
}

/// What stands in backticks is picked out.
fn words(text: &str) -> Line {
    let flowing = text.split_whitespace().collect::<Vec<_>>().join(" ");
    Line::joined(
        flowing
            .split('`')
            .enumerate()
            .map(|(place, part)| Line::styled(part, if place % 2 == 1 { Role::Focus } else { Role::Plain })),
        "",
    )
}

/// Draws the strip, if a lesson is in play, and gives what is left for the view.
pub(in crate::tui) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) -> Rect {
    let Some(playing) = &app.learning.playing else { return area };
    let lines = words(&playing.page().say).wrapped(size(area).0.saturating_sub(4), 0);
    let [view, strip] = Layout::vertical([
        Constraint::Fill(1),
        Constraint::Length(cells((lines.len().max(2) + 2).min(size(area).1 / 2))),
    ])
    .areas(area);
    let title = format!("{} · {} of {}", playing.lesson.title, playing.place + 1, playing.lesson.pages.len());
    let inside = padded(canvas.frame(strip, title.into(), Role::Shift));
    canvas.lines(inside, &lines);
    let has_task = playing.answer.is_some() || playing.page().goal.is_some();
    let state = match (playing.is_done, &playing.answer) {
        (true, Some(answer)) => {
            Line::styled(format!("✓ right: {answer}"), Role::Accept).then(Line::styled("  . next", Role::Strong))
        }
        (true, None) => Line::styled(if has_task { "✓ done  " } else { "" }, Role::Accept)
            .then(Line::styled(". next", Role::Strong)),
        (false, Some(_)) => Line::styled(". answer", Role::Strong).then("  ; show me"),
        (false, None) => Line::styled("your turn", Role::Strong).then("  ; show me"),
    };
    canvas.footnote(strip, state.then("  , back  Q leave"));
    canvas.on_click(strip, go_on);
    view
}
