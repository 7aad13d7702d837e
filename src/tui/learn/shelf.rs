//! The walk that a lesson puts aside.

use crate::notation::{ReadOptions, Source};
use crate::store::{self, OpenError, Origin, Subject};
use crate::tui::App;
use crate::tui::parse::Parse;

pub(super) struct Shelved {
    grammar: (Origin, Source),
    options: ReadOptions,
    parse: Parse,
}

impl Shelved {
    pub(super) fn take(app: &App) -> Option<Self> {
        let parse = Parse::new(app.parse.parser, Some(app.parse.text.clone()), app.parse.bookmark());
        app.is_studying().then(|| Self { grammar: app.draft.as_saved(), options: app.draft.options.clone(), parse })
    }

    pub(super) fn open(self, app: &mut App) -> Result<(), OpenError> {
        let (origin, source) = match self.grammar {
            // It may have been changed meanwhile.
            (Origin::File(path), _) if path.is_file() => store::fetch(&path, &app.limits)?,
            grammar => grammar,
        };
        app.begin(Subject::read(origin, source, &self.options, app.look.signs)?, self.parse);
        Ok(())
    }
}
