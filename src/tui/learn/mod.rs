//! The Learn view: the course, and the ways to practise on the grammar in hand.

pub(super) mod derive;
pub(super) mod fill;
pub(super) mod lesson;
mod shelf;

use std::sync::Arc;

use ratatui::layout::Rect;

use super::App;
use super::app::{Page, View};
use super::canvas::Canvas;
use super::commands::{Command, Group};
use super::keys::Key;
use super::widgets::{List, Motion, moves};
use crate::base::text::{Line, Role};
use crate::lessons;
use crate::store::home::{Progress, Reached};

#[derive(Default)]
pub(super) struct Learning {
    cursor: usize,
    progress: Progress,
    shelved: Option<shelf::Shelved>,
    pub(super) playing: Option<lesson::Playing>,
}

pub(super) const PAGE: Page = Page::new("Learn", &[moves!(shift, "move", 2), COMMANDS], draw);

const COMMANDS: Group = Group {
    title: "Learn",
    commands: &[
        Command::new(&[Key::ENTER], "begin, or go on from where you left off", begin).footer("begin", 1),
        Command::new(&[Key::ESC], "back", |app| {
            app.show(if app.subject.is_some() { View::Parse } else { View::Gallery })
        })
        .footer("back", 2),
    ],
};

type Activity = (&'static str, fn(&mut App));

const ACTIVITIES: &[Activity] = &[
    ("Build its sets, states and tables step by step", super::construct::ask),
    ("Derive the input by hand", derive::open),
    ("Predict each step of the parse", |app| app.predict(true)),
    ("Fill in its sets, states and tables yourself", fill::ask),
];

fn activities(app: &App) -> &'static [Activity] {
    if app.subject.is_some() { ACTIVITIES } else { &[] }
}

pub(super) fn open(app: &mut App) {
    match app.home.as_deref().map(Progress::read) {
        Some(Ok(progress)) => app.learning.progress = progress,
        Some(Err(error)) => app.complain(&error),
        None => {}
    }
    app.show(View::Learn);
}

fn shift(app: &mut App, motion: Motion) {
    app.learning.cursor = motion.apply(app.learning.cursor, activities(app).len() + lessons::all().len());
}

fn begin(app: &mut App) {
    shift(app, Motion::By(0));
    match app.learning.cursor.checked_sub(activities(app).len()) {
        None => activities(app)[app.learning.cursor].1(app),
        Some(place) => {
            let chosen = Arc::clone(&lessons::all()[place]);
            let page = if let Some(&Reached::Page(page)) = app.learning.progress.lessons.get(&chosen.title) {
                page
            } else {
                0
            };
            lesson::begin(app, chosen, page);
        }
    }
}

fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let (activities, all) = (activities(app), lessons::all());
    let inside = canvas.frame(area, "Learn".into(), Role::Focus);
    let line = |place: usize| match place.checked_sub(activities.len()) {
        None => Line::styled("This grammar  ", Role::Faint).then(activities[place].0),
        Some(number) => {
            let standing = match app.learning.progress.lessons.get(&all[number].title) {
                Some(Reached::End) => Line::styled("✓ done", Role::Accept),
                Some(Reached::Page(page)) => {
                    Line::styled(format!("page {} of {}", page + 1, all[number].pages.len()), Role::Focus)
                }
                None => Line::default(),
            };
            let label = if number == 0 { "Tour".to_owned() } else { format!("Lesson {number}") };
            Line::styled(label, Role::Faint).padded(14).then(all[number].title.as_str()).padded(60).then(standing)
        }
    };
    let (length, cursor) =
        (activities.len() + all.len(), Motion::By(0).apply(app.learning.cursor, activities.len() + all.len()));
    canvas.on_wheel(area, |app, rows| shift(app, Motion::By(rows)));
    List { length, centre: cursor, selected: Some(cursor) }.draw(canvas, area, inside, line, |app, place| {
        app.learning.cursor = place;
        begin(app);
    });
}
