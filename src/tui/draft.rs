//! The grammar's text as the user is changing it: reading it again, undoing, saving, and reloading.

use std::io;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use super::app::View;
use super::canvas::Act;
use super::job::Task;
use super::overlay::{Entry, Menu};
use super::{App, files};
use crate::base::text::{Line, Role};
use crate::notation::{Diagnostic, ReadOptions, Source};
use crate::store::{self, OpenError, Origin, Stamp, Subject};

pub(super) struct Draft {
    pub(super) origin: Origin,
    /// The subject is the last version of this that could be read.
    pub(super) source: Source,
    pub(super) options: ReadOptions,
    pub(super) errors: Vec<Diagnostic>,
    /// The text that would still be there after leaving.
    saved: String,
    stamp: Option<Stamp>,
    /// Whether the file has changed under unsaved edits.
    is_outdated: bool,
    history: Vec<String>,
    /// Each text that was undone, after the one that took its place.
    undone: Vec<(String, String)>,
    reading: Task<Result<Arc<Subject>, OpenError>>,
}

impl Draft {
    pub(super) fn new(origin: Origin, source: Source, options: ReadOptions) -> Self {
        let stamp = if let Origin::File(path) = &origin { Stamp::of(path) } else { None };
        let saved = source.text.clone();
        Self {
            origin,
            source,
            options,
            errors: Vec::new(),
            saved,
            stamp,
            is_outdated: false,
            history: Vec::new(),
            undone: Vec::new(),
            reading: Task::Idle,
        }
    }

    pub(super) fn blank() -> Self {
        Self::new(Origin::Unsaved, Source { name: "untitled".to_owned(), text: String::new() }, ReadOptions::default())
    }

    pub(super) fn is_modified(&self) -> bool {
        self.source.text != self.saved
    }

    /// The edits so far no longer count as unsaved.
    pub(super) fn keep_as_it_is(&mut self) {
        self.saved.clone_from(&self.source.text);
    }

    pub(super) fn can_undo(&self) -> bool {
        self.history.iter().any(|old| *old != self.source.text)
    }

    pub(super) fn can_redo(&self) -> bool {
        self.undone.last().is_some_and(|(from, _)| *from == self.source.text)
    }

    /// The grammar without the edits that are not saved.
    pub(super) fn as_saved(&self) -> (Origin, Source) {
        (self.origin.clone(), Source { name: self.source.name.clone(), text: self.saved.clone() })
    }

    /// Makes the present text one that undoing comes back to.
    pub(super) fn remember(&mut self) {
        self.history.push(self.source.text.clone());
    }

    pub(super) fn is_being_read(&self) -> bool {
        self.reading.is_running()
    }
}

impl App {
    /// Every view follows the new text, if it can be read.
    pub(super) fn retype(&mut self, text: String) {
        self.draft.source.text = text;
        let (origin, source, options, signs) =
            (self.draft.origin.clone(), self.draft.source.clone(), self.draft.options.clone(), self.look.signs);
        self.draft.reading = Task::start(&self.limits, move |_| Subject::read(origin, source, &options, signs));
        self.collect_reading();
    }

    /// The same, as one change that can be undone.
    pub(super) fn rewrite(&mut self, text: String) {
        self.draft.remember();
        self.retype(text);
    }

    pub(super) fn undo(&mut self) {
        while let Some(old) = self.draft.history.pop() {
            if old != self.draft.source.text {
                self.draft.undone.push((old.clone(), self.draft.source.text.clone()));
                self.retype(old);
                return self.notify("Undone. U does it again.");
            }
        }
    }

    pub(super) fn redo(&mut self) {
        if let Some((_, text)) = self.draft.undone.pop() {
            self.rewrite(text);
        }
    }

    fn collect_reading(&mut self) -> bool {
        match self.draft.reading.take() {
            None => return false,
            Some(Ok(subject)) => {
                self.draft.errors.clear();
                self.adopt(subject);
            }
            Some(Err(OpenError::Unreadable(why))) => self.notify(why),
            Some(Err(OpenError::Faulty(_, errors))) => {
                self.draft.errors = errors;
                if self.view != View::Editor {
                    self.notify(Line::styled(
                        "The text has errors, so its last good version is shown. G lists them.",
                        Role::Error,
                    ));
                }
            }
        }
        true
    }

    /// Looks at the file, for it may have been changed in another editor.
    pub(super) fn tick_draft(&mut self) -> bool {
        let Origin::File(path) = self.draft.origin.clone() else { return self.collect_reading() };
        let stamp = Stamp::of(&path);
        // A file that is missing is most often in the middle of being replaced.
        if stamp.is_none() || stamp == self.draft.stamp {
            return self.collect_reading();
        }
        self.draft.stamp = stamp;
        match store::read_text(&path, &self.limits) {
            Ok(text) if text == self.draft.saved => {}
            Ok(_) if self.draft.is_modified() => {
                self.draft.is_outdated = true;
                self.notify(Line::styled(
                    "The file has changed, but you have edits here. Saving asks which to keep.",
                    Role::Conflict,
                ));
            }
            Ok(text) => self.reload(text),
            Err(error) => self.complain(&error),
        }
        true
    }

    fn reload(&mut self, text: String) {
        (self.draft.saved, self.draft.is_outdated) = (text.clone(), false);
        self.notify(format!("Reloaded {}.", files::file_name(&self.draft.source.name)));
        self.rewrite(text);
        self.grammar.editor.load(&self.draft.source.text);
    }

    fn write_draft(&mut self, path: &Path) -> io::Result<()> {
        store::save_text(path, &self.draft.source.text)?;
        let draft = &mut self.draft;
        (draft.saved, draft.stamp, draft.is_outdated) = (draft.source.text.clone(), Stamp::of(path), false);
        (draft.origin, draft.source.name) = (Origin::File(path.to_owned()), path.display().to_string());
        Ok(())
    }

    pub(super) fn save(&mut self) {
        self.save_then(Rc::new(|_| {}));
    }

    fn save_then(&mut self, next: Act) {
        if !self.may_write {
            return;
        }
        self.tick_draft();
        let write = move |app: &mut App, path: &Path| app.write_draft(path).inspect(|()| next(app));
        let is_locked = |path: &Path| path.metadata().is_ok_and(|file| file.permissions().readonly());
        let path = match self.draft.origin.clone() {
            Origin::File(path) if !is_locked(&path) => path,
            Origin::File(path) => {
                let help = Line::styled("The file is read-only. Give another name.", Role::Conflict);
                let copy = path.with_file_name(format!("new-{}", files::file_name(&self.draft.source.name)));
                return files::ask_where(self, "Save the grammar", help, &copy.display().to_string(), write);
            }
            Origin::Example(_) | Origin::Unsaved => {
                let suggestion = format!("{}.txt", self.draft.source.name.split('.').next().unwrap_or_default());
                let help = Line::styled("The name of a file", Role::Faint);
                return files::ask_where(self, "Save the grammar", help, &suggestion, write);
            }
        };
        let theirs = path.clone();
        let overwrite = move |app: &mut App| {
            let written = write(app, &path);
            files::report(app, &path, written);
        };
        if !self.draft.is_outdated {
            return overwrite(self);
        }
        let take_theirs =
            move |app: &mut App| store::read_text(&theirs, &app.limits).into_iter().for_each(|text| app.reload(text));
        let entries = vec![
            Entry::new("do nothing yet", |_| {}),
            Entry::new("replace the file with my edits", overwrite),
            Entry::new("load the file; u brings my edits back", take_theirs),
        ];
        Menu::open(self, "The file has changed since it was opened", entries, 0);
    }

    /// Does what would drop the text, after asking about any edits.
    pub(super) fn leave_draft(&mut self, next: impl Fn(&mut App) + 'static) {
        if self.filling.is_unsaved {
            let next: Act = Rc::new(next);
            let go_on = move |app: &mut App| {
                let next = Rc::clone(&next);
                app.filling.is_unsaved = false;
                app.leave_text(move |app| next(app));
            };
            let entries = vec![
                Entry::new("save them first", super::learn::fill::save),
                Entry::new("drop them", go_on),
                Entry::new("go back", |_| {}),
            ];
            return Menu::open(self, "The grids that you filled in are not saved", entries, 0);
        }
        self.leave_text(next);
    }

    fn leave_text(&mut self, next: impl Fn(&mut App) + 'static) {
        if !self.draft.is_modified() {
            return next(self);
        }
        let (next, title): (Act, _) =
            (Rc::new(next), format!("{} has unsaved edits", files::file_name(&self.draft.source.name)));
        let after_saving = Rc::clone(&next);
        let entries = vec![
            Entry::new("save them", move |app| app.save_then(Rc::clone(&after_saving))),
            Entry::new("drop them", move |app| next(app)),
            Entry::new("go back", |_| {}),
        ];
        Menu::open(self, title, entries, 0);
    }
}
