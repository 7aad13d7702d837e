//! `X`: writes what a pane shows to a file or the clipboard.

use std::io;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::canvas::{Canvas, rows};
use super::overlay::{Entry, Menu};
use super::{App, files};
use crate::base::files::write_atomically;
use crate::base::text::{Line, Role};
use crate::report::formats::{self, Format};
use crate::report::{Block, Document};

/// Terminals drop a longer copy without a word.
const MOST_COPIED: usize = 74_000;

/// What a view exports from its focused pane: a word for it, and the document.
pub(super) type Export<'a> = (&'static str, Document<'a>);

/// For a view that has no document of its own: what it draws, given plenty of room.
pub(super) fn as_drawn(app: &App) -> Option<Export<'_>> {
    let mut buffer = Buffer::empty(Rect::new(0, 0, 100, 40));
    let area = buffer.area;
    (app.view.page().draw)(app, &mut Canvas::new(&mut buffer, app.look), area);
    Some(("view", vec![Block::Lines(rows(&buffer).map(Line::from).collect())]))
}

fn rendered(app: &App, format: Format) -> io::Result<Vec<u8>> {
    let (_, document) = (app.view.page().export)(app).ok_or_else(|| io::Error::other("it is no longer shown"))?;
    let mut bytes = Vec::new();
    formats::write(format, document, &mut bytes).map(|()| bytes)
}

pub(super) fn ask(app: &mut App) {
    let Some(what) = (app.view.page().export)(app).map(|export| export.0) else {
        return app.notify("There is nothing to export here yet.");
    };
    let entry = |&(format, name, ending): &(Format, &'static str, &'static str)| {
        Entry::new(name, move |app| ask_where(app, what, format, ending))
    };
    Menu::open(app, format!("Export the {what} as"), Format::EXPORTS.iter().map(entry).collect(), 0);
}

fn ask_where(app: &mut App, what: &'static str, format: Format, ending: &'static str) {
    let to_file = move |app: &mut App| {
        let suggestion = format!(
            "{}-{what}.{ending}",
            files::file_name(&app.draft.source.name).split('.').next().unwrap_or_default()
        );
        files::ask_where(
            app,
            "Export",
            Line::styled("The name of a file", Role::Faint),
            &suggestion,
            move |app, path| write_atomically(path, &rendered(app, format)?),
        );
    };
    let to_clipboard = move |app: &mut App| match rendered(app, format) {
        Ok(bytes) if bytes.len() <= MOST_COPIED && app.may_write => {
            app.clipboard = Some(bytes);
            app.notify("Sent to the clipboard, if this terminal allows that (OSC 52).");
        }
        _ => app.notify("That is too long for a terminal's clipboard. Export it to a file."),
    };
    Menu::open(app, "Export to", vec![Entry::new("a file", to_file), Entry::new("the clipboard", to_clipboard)], 0);
}
