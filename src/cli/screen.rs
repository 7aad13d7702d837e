//! The full screen, as the arguments ask for it.

use std::ffi::OsString;

use super::Failure;
use super::arguments::{Arguments, Common, WalkArguments};
use super::console::Console;
use crate::homework::Witness;
use crate::report::diagnostics;
use crate::report::palette::Theme;
use crate::store::{self, Origin, Subject};
use crate::tui::{self, App, Look};

/// Opens the screen on a student's own table.
pub(super) fn own_table(
    subject: &Subject,
    witness: Witness,
    common: &Common,
    console: &Console,
) -> Result<(), Failure> {
    if !tui::is_possible() {
        console.warn("--screen needs a terminal".into());
        return Ok(());
    }
    let mut app = blank_app(common);
    app.open((Origin::Unsaved, subject.source.clone()), &subject.options, None, None)?;
    app.walk_own_table(witness);
    Ok(tui::run(app)?)
}

fn blank_app(common: &Common) -> App {
    let is_coloured = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let mut app = App::new(
        Look {
            is_coloured,
            is_ascii: common.ascii,
            signs: common.signs(),
            theme: Theme::new(&common.settings.colours),
        },
        common.limits(),
        common.home.clone(),
    );
    app.remap(&common.settings.keys);
    app
}

pub(super) fn app(walk: &WalkArguments, common: &Common) -> Result<App, Failure> {
    let mut app = blank_app(common);
    if let Some(path) = &walk.grammar {
        let text = walk.input.text(path, common)?;
        app.open(store::fetch(path, &common.limits())?, &common.read_options(), common.parser, text)?;
    }
    Ok(app)
}

/// The screen that these arguments would open, with no terminal behind it.
pub(crate) fn screen_for(arguments: impl IntoIterator<Item = OsString>) -> Result<App, String> {
    let mut arguments = Arguments::read(arguments).map_err(|error| error.to_string())?;
    super::read_settings(&mut arguments).map_err(|error| diagnostics::plain(&error))?;
    app(&arguments.walk, &arguments.common).map_err(|failure| match failure {
        Failure::Open(error) => diagnostics::plain(&error),
        Failure::WrongCall(why) => why,
        Failure::Limit(limit) => limit.to_string(),
        Failure::Output(error) => error.to_string(),
    })
}
