//! Keeps unsaved work when the program is ended from outside, as by a lost connection, and so cannot ask.

use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use super::learn::fill;
use super::{App, files};
use crate::base::files::{unused, write_atomically};
use crate::base::text::printable;

struct Unsaved {
    folder: PathBuf,
    name: String,
    text: String,
}

/// Shared, because signals and panics arrive where there is no `App`.
static HELD: Mutex<Vec<Unsaved>> = Mutex::new(Vec::new());

fn folder(app: &App) -> Option<PathBuf> {
    Some(app.home.as_ref()?.join("unsaved"))
}

/// Takes note of what would now be lost.
pub(super) fn hold(app: &App) {
    let source = &app.draft.source;
    let grammar = app.draft.is_modified().then(|| (files::file_name(&source.name), source.text.clone()));
    let grids = app.filling.is_unsaved.then(|| (fill::SHEET_NAME, fill::sheet(app)));
    let unsaved = |(name, text): (&str, String)| Some(Unsaved { folder: folder(app)?, name: name.to_owned(), text });
    let all = grammar.into_iter().chain(grids).filter_map(unsaved).collect();
    *HELD.lock().unwrap_or_else(PoisonError::into_inner) = all;
}

/// The lock is held to the end, so that a second signal cannot cut the writing short.
pub(super) fn write() {
    let mut held = HELD.lock().unwrap_or_else(PoisonError::into_inner);
    for Unsaved { folder, name, text } in held.drain(..) {
        if let Some(path) = unused(|number| folder.join(format!("{number}-{name}")))
            && fs::create_dir_all(&folder).and_then(|()| write_atomically(&path, text.as_bytes())).is_ok()
        {
            _ = writeln!(io::stderr(), "Your unsaved work is in {}", printable(&path.to_string_lossy()));
        }
    }
}

/// The terminal that would have heard of it is most often gone.
pub(super) fn remind(app: &mut App) {
    let is_used = |folder: &PathBuf| fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some());
    if let Some(folder) = folder(app).filter(is_used).filter(|_| app.notice.is_none()) {
        app.notify(format!("Unsaved work was kept in {}; take it or delete it.", folder.display()));
    }
}
