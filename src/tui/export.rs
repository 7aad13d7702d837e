//! `X`: writes what a pane shows to a file or the clipboard.

use std::io;
use std::rc::Rc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::canvas::{Canvas, rows};
use super::overlay::{Entry, Menu, Overlay};
use super::{App, files};
use crate::base::files::write_atomically;
use crate::base::text::{Line, Role};
use crate::report::formats::{self, Format};
use crate::report::{Block, Document};

/// Terminals drop a longer copy without a word.
const MOST_COPIED: usize = 74_000;

/// What a view exports from its focused pane: a word for it, and the document.
pub(super) type Export<'a> = (&'static str, Document<'a>);

/// Makes the export when its format and its place have been chosen.
type Source = Rc<dyn Fn(&App) -> Option<Export<'_>>>;

/// What is drawn, given plenty of room.
fn painted(app: &App, paint: impl Fn(&App, &mut Canvas<'_>, Rect)) -> Vec<Line> {
    let mut buffer = Buffer::empty(Rect::new(0, 0, 100, 40));
    let area = buffer.area;
    paint(app, &mut Canvas::new(&mut buffer, app.look), area);
    rows(&buffer).map(Line::from).collect()
}

/// For a view that has no document of its own.
pub(super) fn as_drawn(app: &App) -> Option<Export<'_>> {
    Some(("view", vec![Block::Lines(painted(app, app.view.page().draw))]))
}

fn rendered(app: &App, source: &Source, format: Format) -> io::Result<Vec<u8>> {
    let (_, document) = source(app).ok_or_else(|| io::Error::other("it is no longer shown"))?;
    let mut bytes = Vec::new();
    formats::write(format, document, &mut bytes).map(|()| bytes)
}

pub(super) fn ask(app: &mut App) {
    ask_format(app, Rc::new(app.view.page().export));
}

/// Exports a window that is open over the view. One that only asks something stays open.
pub(super) fn ask_for_window(app: &mut App, window: Overlay) {
    let (what, title, lines) = match window {
        Overlay::Why(trail) => ("reasons", None, trail.lines()),
        Overlay::Pager(title, lines, _) | Overlay::Preview(title, lines, ..) => ("window", Some(title), lines),
        Overlay::Picture(paint) => ("picture", None, painted(app, paint)),
        Overlay::Menu(_) | Overlay::Prompt(_) | Overlay::Waiting(_) => return app.overlay = Some(window),
    };
    let source: Source = Rc::new(move |_| {
        Some((what, title.clone().map(Block::Heading).into_iter().chain([Block::Lines(lines.clone())]).collect()))
    });
    ask_format(app, source);
}

fn ask_format(app: &mut App, source: Source) {
    let Some(what) = source(app).map(|export| export.0) else {
        return app.notify("There is nothing to export here yet.");
    };
    let entry = |&(format, name, ending): &(Format, &'static str, &'static str)| {
        let source = Rc::clone(&source);
        Entry::new(name, move |app| ask_where(app, &source, what, format, ending))
    };
    Menu::open(app, format!("Export the {what} as"), Format::EXPORTS.iter().map(entry).collect(), 0);
}

fn ask_where(app: &mut App, source: &Source, what: &'static str, format: Format, ending: &'static str) {
    let (filed, copied) = (Rc::clone(source), Rc::clone(source));
    let to_file = move |app: &mut App| {
        let source = Rc::clone(&filed);
        let suggestion = format!(
            "{}-{what}.{ending}",
            files::file_name(&app.draft.source.name).split('.').next().unwrap_or_default()
        );
        files::ask_where(
            app,
            "Export",
            Line::styled("The name of a file", Role::Faint),
            &suggestion,
            move |app, path| write_atomically(path, &rendered(app, &source, format)?),
        );
    };
    let to_clipboard = move |app: &mut App| match rendered(app, &copied, format) {
        Ok(bytes) if bytes.len() <= MOST_COPIED && app.may_write => {
            app.clipboard = Some(bytes);
            app.notify("Sent to the clipboard, if this terminal allows that (OSC 52).");
        }
        _ => app.notify("That is too long for a terminal's clipboard. Export it to a file."),
    };
    Menu::open(app, "Export to", vec![Entry::new("a file", to_file), Entry::new("the clipboard", to_clipboard)], 0);
}
