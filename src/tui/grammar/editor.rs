//! The editor. Errors are marked in the text, and the other panes follow the typing.

use std::cell::Cell;
use std::ops::Range;

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui_textarea::{CursorMove, DataCursor, TextArea};

use super::panes;
use crate::base::text::{Emphasis, Line, Role, Style};
use crate::notation::line_and_column;
use crate::report::diagnostics;
use crate::tui::App;
use crate::tui::app::{Page, Typing, View};
use crate::tui::canvas::{Canvas, cells, size, span};
use crate::tui::commands::{Command, Group};
use crate::tui::keys::Key::{self, Code, Ctrl};
use crate::tui::widgets::Motion;

#[derive(Default)]
pub(in crate::tui) struct Editor {
    text: TextArea<'static>,
    /// The first visible line. It moves only when the cursor would leave the pane.
    top: Cell<usize>,
}

impl Editor {
    pub(in crate::tui) fn load(&mut self, text: &str) {
        let DataCursor(row, column) = self.text.cursor();
        self.text = TextArea::from(text.split('\n'));
        self.text.set_max_histories(10_000);
        self.go_to(row, column);
    }

    fn go_to(&mut self, row: usize, column: usize) {
        self.text.move_cursor(CursorMove::Jump(cells(row), cells(column)));
    }
}

pub(in crate::tui) const PAGE: Page =
    Page { typing: Some(Typing { press, paste }), tick: super::tick, ..Page::new("Grammar", &[COMMANDS], panes::draw) };

const COMMANDS: Group = Group {
    title: "Editing",
    commands: &[
        Command::new(&[Key::ESC], "leave the editor; the edits stay", close).footer("done", 0),
        Command::new(&[Ctrl('s')], "save", App::save).footer("save", 1),
        Command::new(&[Ctrl('z')], "undo", |app| edit(app, TextArea::undo)).footer("undo", 1),
        Command::new(&[Ctrl('y')], "redo", |app| edit(app, TextArea::redo)).footer("redo", 2),
        Command::new(&[Ctrl('n')], "go to the next error or warning", next_error)
            .timely(|app| !app.draft.errors.is_empty())
            .footer("next error", 1),
        Command::new(&[Ctrl('a')], "select all; Shift with an arrow selects too", |app| {
            app.grammar.editor.text.select_all()
        }),
        Command::new(&[Ctrl('c')], "copy the selection", |app| app.grammar.editor.text.copy())
            .when(|app| app.grammar.editor.text.is_selecting()),
        Command::new(&[Ctrl('x')], "cut the selection", |app| edit(app, TextArea::cut)),
        Command::new(&[Ctrl('v')], "paste what was cut or copied here", |app| edit(app, TextArea::paste)),
        Command::new(&[Code(KeyCode::PageUp)], "a page up", |app| roll(app, -Motion::PAGE)),
        Command::new(&[Code(KeyCode::PageDown)], "a page down", |app| roll(app, Motion::PAGE)),
    ],
};

/// With the cursor at the selected rule.
pub(in crate::tui) fn open(app: &mut App) {
    app.draft.remember();
    app.grammar.editor.load(&app.draft.source.text);
    let rule = app.subject.as_ref().map(|subject| &subject.analysis.grammar.rules[app.grammar.selected_rule()]);
    let (line, column) = line_and_column(
        &app.draft.source.text,
        rule.and_then(|rule| rule.place.as_ref()).map_or(0, |place| place.body.end),
    );
    app.grammar.editor.go_to(line - 1, column - 1);
    app.show(View::Editor);
    if !app.draft.errors.is_empty() {
        next_error(app);
    }
}

fn close(app: &mut App) {
    app.show(if app.subject.is_some() { View::Grammar } else { View::Gallery });
}

fn edit(app: &mut App, change: impl FnOnce(&mut TextArea<'static>) -> bool) {
    if change(&mut app.grammar.editor.text) {
        app.grammar.notes.shift(Motion::First);
        app.retype(app.grammar.editor.text.lines().join("\n"));
    }
}

fn press(app: &mut App, event: KeyEvent) {
    match Key::of(event) {
        key @ Key::Char(_) => edit(app, |text| text.input(key.event())),
        _ => edit(app, |text| text.input(event)),
    }
}

pub(in crate::tui) fn paste(app: &mut App, pasted: &str) {
    edit(app, |text| text.insert_str(pasted));
}

fn roll(app: &mut App, rows: isize) {
    let direction = if rows < 0 { CursorMove::Up } else { CursorMove::Down };
    (0..rows.abs()).for_each(|_| app.grammar.editor.text.move_cursor(direction));
}

/// The errors, or else the warnings, as long as they are about the text as it stands.
fn findings(app: &App) -> impl Iterator<Item = (Range<usize>, Role)> {
    let current = app.subject.as_ref().filter(|_| app.draft.errors.is_empty());
    let all =
        current.map_or(&app.draft.errors, |subject| &subject.warnings).iter().filter(|_| !app.draft.is_being_read());
    all.take(200).filter_map(|found| Some((found.span.clone()?, diagnostics::role(found.severity))))
}

fn next_error(app: &mut App) {
    let DataCursor(row, column) = app.grammar.editor.text.cursor();
    let places: Vec<_> = findings(app).map(|(span, _)| line_and_column(&app.draft.source.text, span.start)).collect();
    if let Some(&(line, column)) = places.iter().find(|&&place| place > (row + 1, column + 1)).or(places.first()) {
        app.grammar.editor.go_to(line - 1, column - 1);
    }
}

/// The first `count` characters, each in the style that `style` gives its column and byte.
fn styled(text: &str, count: usize, style: impl Fn(usize, usize) -> Style) -> Line {
    let mut line = Line::default();
    for (column, (byte, c)) in text.char_indices().take(count).enumerate() {
        line.push(if c == '\t' { "    " } else { &text[byte..byte + c.len_utf8()] }, style(column, byte));
    }
    line
}

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, frame: Rect) {
    let (editor, inside) = (&app.grammar.editor, canvas.frame(frame, "Editing".into(), Role::Focus));
    let ((width, height), lines, DataCursor(row, column)) = (size(inside), editor.text.lines(), editor.text.cursor());
    let top = editor.top.get().clamp((row + 1).saturating_sub(height.max(1)), row);
    editor.top.set(top);
    let gutter = lines.len().to_string().len() + 2;
    let before = styled(&lines[row], column, |_, _| Style::default()).width();
    let hidden = (gutter + before + 2).saturating_sub(width).min(before);
    let (marks, selection): (Vec<_>, _) = (findings(app).collect(), editor.text.selection_range());
    let mut start: usize = lines[..top].iter().map(|line| line.len() + 1).sum();
    for (place, text) in lines.iter().enumerate().skip(top).take(height) {
        let style = |column: usize, byte: usize| match marks.iter().find(|mark| mark.0.contains(&(start + byte))) {
            _ if selection.is_some_and(|(from, to)| (from..to).contains(&(place, column))) => {
                Style { role: Role::Verbatim, emphasis: Emphasis::Selected }
            }
            Some(&(_, role)) => Style { role, emphasis: Emphasis::Marked },
            None => Role::Verbatim.into(),
        };
        let flag = marks.iter().find(|mark| (start..=start + text.len()).contains(&mark.0.start));
        let sign =
            flag.map_or(" ".into(), |&(_, role)| Line::styled(if role == Role::Error { "✗" } else { "!" }, role));
        let number = Line::styled(format!("{:>digits$} ", place + 1, digits = gutter - 2), Role::Faint);
        canvas.put(
            inside,
            place - top,
            0,
            &sign.then(number).then(styled(text, hidden + width, style).scrolled(hidden)),
        );
        canvas.on_drag(span(inside, place - top, gutter, width), move |app, column| {
            app.grammar.editor.go_to(place, hidden + column)
        });
        start += text.len() + 1;
    }
    canvas.on_wheel(frame, roll);
    canvas.footnote(frame, format!("{}:{}", row + 1, column + 1).into());
    canvas.cursor = Some(span(inside, row - top, gutter + before - hidden, 1).as_position());
}
