//! What surrounds every view: the tabs above and the keys below.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};

use super::app::View;
use super::canvas::{Canvas, padded, size};
use super::commands::{self, Command};
use super::{App, overlay};
use crate::base::text::{Emphasis, Line, Role};

/// Below this, nothing useful fits.
const SMALLEST: (usize, usize) = (30, 10);

impl App {
    /// Gives the place of the text cursor, if there is one.
    pub(crate) fn draw(&mut self, buffer: &mut Buffer) -> Option<Position> {
        let area = buffer.area;
        let mut canvas = Canvas::new(buffer, self.look);
        if size(area).0 < SMALLEST.0 || size(area).1 < SMALLEST.1 {
            canvas.message(area, &["Too small. Enlarge the window, or press q.".into()]);
        } else {
            let [top, body, bottom] =
                Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)]).areas(area);
            header(self, &mut canvas, padded(top));
            let view = super::learn::lesson::draw(self, &mut canvas, body);
            (self.view.page().draw)(self, &mut canvas, view);
            match (&self.overlay, &self.notice) {
                (Some(open), _) => {
                    // A lesson speaks of the picture, so it stays in sight.
                    let covered = if matches!(open, overlay::Overlay::Picture(_)) { view } else { body };
                    overlay::draw(self, open, &mut canvas, covered, padded(bottom));
                }
                (None, Some(notice)) => _ = canvas.put(padded(bottom), 0, 0, notice),
                (None, None) => footer(self, &mut canvas, padded(bottom)),
            }
        }
        self.hits = canvas.hits;
        canvas.cursor
    }
}

fn header(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    if !app.is_studying() {
        let motto = Line::styled("  see what a parser does, and why", Role::Faint);
        canvas.put(area, 0, 0, &Line::styled("parsewalk", Role::Focus).then(motto));
        return;
    }
    let mut column = 0;
    for &view in View::TABS {
        let title = view.page().title;
        let count = Some(app.parse.conflict_count()).filter(|&count| view == View::Conflicts && count > 0);
        let count = Line::styled(count.map(|count| format!(":{count}")).unwrap_or_default(), Role::Conflict);
        let tab = if title == app.view.page().title {
            Line::from(format!("[{title}")).then(count).then("]").tinted(Role::Focus)
        } else {
            // The capital is its key.
            Line::from(" ")
                .then(Line::from(&title[..1]).emphasised(Emphasis::Marked))
                .then(&title[1..])
                .then(count)
                .then(" ")
        };
        let taken = canvas.put(area, 0, column, &tab);
        canvas.on_click(taken, move |app| app.show_tab(view));
        column += tab.width();
    }
    let parser = Line::styled(" · ", Role::Faint).then(Line::styled(app.parse.parser.to_string(), Role::Strong));
    let parser = parser.then(Line::styled(if app.parse.own_table.is_some() { ", yours" } else { "" }, Role::Conflict));
    let parser = Line::styled(if app.draft.errors.is_empty() { "" } else { " (errors)" }, Role::Error).then(parser);
    let parser = Line::styled(if app.draft.is_modified() { "*" } else { "" }, Role::Conflict).then(parser);
    let file = super::files::file_name(&app.draft.source.name);
    let about = Line::styled(file, Role::Verbatim)
        .clipped(size(area).0.saturating_sub(column + 1 + parser.width()))
        .then(parser);
    let taken = canvas.put(area, 0, size(area).0.saturating_sub(about.width()).max(column), &about);
    canvas.on_click(taken, App::ask_for_parser);
}

pub(super) fn hint(keys: &str, word: &str) -> Line {
    Line::styled(keys, Role::Strong).then(Line::styled(format!(" {word}"), Role::Faint))
}

/// The keys that work now. Those of the lowest rank are given room first.
fn footer(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    const GAP: usize = 2;
    let listed: Vec<&Command> =
        commands::available(app).filter(|command| command.footer.is_some() && (command.is_timely)(app)).collect();
    let mut entries: Vec<(usize, u8, Line, &Command)> = Vec::new();
    for sharing in listed.chunk_by(|one, other| one.footer == other.footer) {
        let (word, rank) = sharing[0].footer.unwrap_or_default();
        let keys: String = sharing.iter().map(|command| command.key_names(app, 1)).collect();
        entries.push((entries.len(), rank, hint(&keys, word), sharing[sharing.len() - 1]));
    }
    entries.sort_by_key(|entry| entry.1);
    let mut room = size(area).0 + GAP;
    entries.retain(|entry| room.checked_sub(entry.2.width() + GAP).map(|left| room = left).is_some());
    entries.sort_by_key(|entry| entry.0);
    let mut column = 0;
    for (_, _, line, command) in entries {
        let (taken, key) = (canvas.put(area, 0, column, &line), command.live_keys(app).next());
        canvas.on_click(taken, move |app| _ = key.map(|key| commands::dispatch(app, key)));
        column += line.width() + GAP;
    }
}
