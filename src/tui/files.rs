//! Asking for a file to read or to write.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::App;
use super::overlay::{Entry, Menu, Prompt};
use crate::base::text::{Line, Role};

pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or_default()
}

/// A path as a shell would take it: a dropped file comes in quotes, and `~` is home.
pub(super) fn typed_path(text: &str) -> Result<PathBuf, Vec<Line>> {
    match text.trim().trim_matches(['\'', '"']) {
        "" | "-" => Err(vec![Line::styled("Type the name of a file.", Role::Error)]),
        text => Ok(text
            .strip_prefix("~/")
            .zip(std::env::home_dir())
            .map_or_else(|| text.into(), |(rest, home)| home.join(rest))),
    }
}

/// Says how the writing went.
pub(super) fn report(app: &mut App, path: &Path, written: io::Result<()>) {
    app.notify(match written {
        Ok(()) => Line::styled("Saved ", Role::Accept).then(path.display().to_string()),
        Err(error) => Line::styled("Not saved: ", Role::Error).then(format!("{error} ({})", path.display())),
    });
}

/// Asks for a name, and again before replacing a file.
pub(super) fn ask_where(
    app: &mut App,
    title: &str,
    help: Line,
    suggestion: &str,
    write: impl Fn(&mut App, &Path) -> io::Result<()> + 'static,
) {
    if !app.may_write {
        return;
    }
    let write = Rc::new(write);
    let submit = move |app: &mut App, text: &str| {
        let (path, write) = (typed_path(text)?, Rc::clone(&write));
        if !path.exists() {
            write(app, &path)
                .map_err(|error| vec![Line::styled(format!("Not saved: {error}. Try another name."), Role::Error)])?;
            report(app, &path, Ok(()));
            return Ok(());
        }
        let title = format!("{} is there already", path.display());
        let replace = Entry::new("replace it", move |app| {
            let written = write(app, &path);
            report(app, &path, written);
        });
        Menu::open(app, title, vec![Entry::new("keep it, and save nothing", |_| {}), replace], 0);
        Ok(())
    };
    Prompt::new(title, vec![help], submit).holding(suggestion).open(app);
}
