//! The first screen: examples to choose from, and the way to a file.

use crossterm::event::KeyCode;
use ratatui::layout::{Constraint, Layout, Rect};

use super::App;
use super::app::{Page, View};
use super::canvas::{Canvas, cells, padded, size};
use super::commands::{Command, Group};
use super::files::typed_path;
use super::grammar::editor;
use super::keys::Key;
use super::learn::lesson;
use super::overlay::Prompt;
use super::widgets::{List, Motion, moves};
use crate::base::text::{Line, Role};
use crate::lessons;
use crate::notation::{ReadOptions, Source};
use crate::report::diagnostics;
use crate::store::examples::{self, Example};
use crate::store::{self, Origin};

#[derive(Default)]
pub(super) struct Gallery {
    example: usize,
    input: usize,
}

pub(super) const PAGE: Page = Page::new("Gallery", &[moves!(shift, "example", 2), COMMANDS], draw);

const COMMANDS: Group = Group {
    title: "Gallery",
    commands: &[
        Command::new(&[Key::Code(KeyCode::Left), Key::Char('h')], "the previous input", |app| pick_input(app, -1))
            .footer("input", 3),
        Command::new(&[Key::Code(KeyCode::Right), Key::Char('l')], "the next input", |app| pick_input(app, 1))
            .footer("input", 3),
        Command::new(&[Key::ENTER], "walk through this example", walk).footer("walk", 1),
        Command::new(&[Key::Char('o')], "open a grammar file", ask_for_file).footer("open", 1),
        Command::new(&[Key::Char('n')], "type a new grammar; pasting one here does the same", |app| {
            paste(app, String::new())
        })
        .footer("new", 1),
        Command::new(&[Key::Char('t')], "take a two-minute tour", |app| {
            lesson::begin(app, lessons::all()[0].clone(), 0)
        })
        .footer("tour", 1),
        Command::new(&[Key::ESC], "back to the walk", |app| app.view = View::Parse)
            .when(|app| app.subject.is_some())
            .footer("back", 3),
    ],
};

fn chosen(app: &App) -> &'static Example {
    &examples::all()[app.gallery.example]
}

fn shift(app: &mut App, motion: Motion) {
    app.gallery = Gallery { example: motion.apply(app.gallery.example, examples::all().len()), input: 0 };
}

fn pick_input(app: &mut App, distance: isize) {
    app.gallery.input = Motion::By(distance).apply(app.gallery.input, chosen(app).inputs.len());
}

fn walk(app: &mut App) {
    app.leave_draft(|app| {
        let example = chosen(app);
        let source = Source { name: example.name.clone(), text: example.text().to_owned() };
        let input = example.inputs.get(app.gallery.input).cloned();
        if let Err(error) = app.open((Origin::Example(example), source), &ReadOptions::default(), None, input) {
            app.complain(&error);
        }
    });
}

/// Opens the editor on a new grammar.
pub(super) fn paste(app: &mut App, text: String) {
    app.leave_draft(move |app| {
        app.clear();
        editor::open(app);
        editor::paste(app, &text);
    });
}

fn ask_for_file(app: &mut App) {
    app.leave_draft(|app| {
        let help = Line::styled("The path of a grammar in any notation, or of a saved walk", Role::Faint);
        let open = |app: &mut App, text: &str| {
            let opened = store::fetch(&typed_path(text)?, &app.limits)
                .and_then(|file| app.open(file, &ReadOptions::default(), None, None));
            opened.map_err(|error| diagnostics::open_error(&error, 70))
        };
        Prompt::new("Open a file", vec![help], open).open(app);
    });
}

fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let (all, example) = (examples::all(), chosen(app));
    let below = cells((size(area).1.saturating_sub(all.len() + 2)).clamp(9, 24).min(size(area).1 / 2));
    let [top, bottom] = Layout::vertical([Constraint::Fill(1), Constraint::Length(below)]).areas(area);
    let inside = canvas.frame(top, "Examples".into(), Role::Focus);
    let names = all.iter().map(|example| example.name.len()).max().unwrap_or(0) + 1;
    let line =
        |place: usize| Line::styled(&all[place].name, Role::Strong).padded(names).then(all[place].shows.as_str());
    let list = List { length: all.len(), centre: app.gallery.example, selected: Some(app.gallery.example) };
    canvas.on_wheel(area, |app, rows| shift(app, Motion::By(rows)));
    list.draw(canvas, top, inside, line, |app, example| {
        if app.gallery.example == example { walk(app) } else { app.gallery = Gallery { example, input: 0 } }
    });

    let [left, right] = Layout::horizontal([Constraint::Fill(1); 2]).areas(bottom);
    let inside = padded(canvas.frame(left, "Grammar".into(), Role::Faint));
    let text: Vec<Line> = example.text().lines().map(|line| Line::styled(line, Role::Verbatim)).collect();
    super::widgets::Scroll::default().draw(canvas, left, inside, &text);
    let inside = canvas.frame(right, format!("Inputs to try, under {}", example.parser).into(), Role::Faint);
    let list = List { length: example.inputs.len(), centre: app.gallery.input, selected: Some(app.gallery.input) };
    let line = |place: usize| {
        Line::styled(example.inputs[place].split_whitespace().collect::<Vec<_>>().join(" "), Role::Terminal)
    };
    list.draw(canvas, right, inside, line, |app, input| {
        app.gallery.input = input;
        walk(app);
    });
}
