//! The command line.

mod arguments;
mod assignment;
mod check;
mod compare;
mod conflicts;
mod console;
mod inspect;
mod manual;
mod outputs;
mod practice;
mod screen;
mod transform;
mod usage;
mod values;
mod walk;
mod why;

use std::env;
use std::ffi::OsString;
use std::io::{self, ErrorKind};
use std::process::ExitCode;

use self::arguments::{Arguments, Command, Format};
use self::console::Console;
pub(crate) use self::screen::screen_for;
use crate::base::limits::LimitReached;
use crate::parsers::Refusal;
use crate::report::table::Detail;
use crate::store::settings::Settings;
use crate::store::{OpenError, home};
use crate::tui::Key;

/// The exit statuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Yes = 0,
    No = 1,
    WrongCall = 2,
    NoAnswer = 3,
}

impl From<bool> for Status {
    fn from(answer: bool) -> Self {
        if answer { Self::Yes } else { Self::No }
    }
}

#[derive(Debug)]
enum Failure {
    Open(OpenError),
    WrongCall(String),
    Limit(LimitReached),
    Output(io::Error),
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        Self::Open(error)
    }
}

impl From<LimitReached> for Failure {
    fn from(limit: LimitReached) -> Self {
        Self::Limit(limit)
    }
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Limit(limit) => Self::Limit(limit),
            Refusal::Unfit(why) => Self::WrongCall(why.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

type Outcome = Result<Status, Failure>;

pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> ExitCode {
    let mut arguments = match Arguments::read(arguments) {
        Ok(arguments) => arguments,
        Err(error) => {
            _ = error.print();
            return ExitCode::from(if error.use_stderr() { Status::WrongCall } else { Status::Yes } as u8);
        }
    };
    arguments.common.home = arguments.common.home.take().or_else(home::usual);
    let unread = read_settings(&mut arguments).err();
    let mut console = Console::new(&arguments.common, arguments.only());
    if let Some(error) = unread {
        console.warn("your settings are not used:".into());
        console.fail(&Failure::Open(error));
    }
    let keys = arguments.common.settings.keys.iter().flat_map(|(own, usual)| [own, usual]);
    keys.filter_map(|key| key.parse::<Key>().err())
        .for_each(|why| console.warn(format!("in your settings, {why}").into()));
    let outcome = dispatch(&arguments, &mut console);
    let status = match outcome {
        Ok(status) => status,
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => Status::Yes,
        Err(failure) => console.fail(&failure),
    };
    ExitCode::from(status as u8)
}

/// Reads the user's settings. They are for what people look at, so JSON, marks and files to be read back go without.
fn read_settings(arguments: &mut Arguments) -> Result<(), OpenError> {
    let is_to_look_at = matches!(
        arguments.command,
        None | Some(
            Command::Parse { .. }
                | Command::Analyze { .. }
                | Command::Table { .. }
                | Command::Conflicts { .. }
                | Command::Why { .. }
        )
    );
    let common = &mut arguments.common;
    if let Some(folder) = common.home.as_ref().filter(|_| is_to_look_at && common.format != Format::Json) {
        common.settings = Settings::read(folder)?;
        common.ascii |= common.settings.ascii;
    }
    common.ascii |= is_to_look_at && common.format == Format::Text && has_other_charset();
    Ok(())
}

/// Whether the locale names a character set, and not UTF-8. A bare `C` is mostly a container that has set nothing.
fn has_other_charset() -> bool {
    let named =
        ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().find_map(|name| env::var(name).ok().filter(|it| !it.is_empty()));
    named.is_some_and(|locale| locale.split_once('.').is_some_and(|(_, set)| !set.to_lowercase().starts_with("utf")))
}

fn dispatch(arguments: &Arguments, console: &mut Console) -> Outcome {
    let common = &arguments.common;
    if arguments.only().is_some() && common.format == Format::Json {
        return Err(Failure::WrongCall("JSON is always whole; leave out --only, or give another --format".to_owned()));
    }
    let prints_a_file = match &arguments.command {
        Some(Command::Practice(practice)) => practice.prints_a_sheet(),
        Some(Command::Conflicts { arguments, .. }) => arguments.prints_a_grammar(),
        Some(Command::Examples { name }) => name.is_some(),
        command => matches!(command, Some(Command::Assignment(_) | Command::Completions { .. } | Command::Man)),
    };
    if prints_a_file && !matches!(common.format, Format::Text | Format::Markdown) {
        return Err(Failure::WrongCall("what this prints has a form of its own; leave out --format".to_owned()));
    }
    match &arguments.command {
        None if let Some(meant) = arguments.walk.grammar.as_deref().and_then(usage::misspelt_command) => {
            Err(Failure::WrongCall(format!("there is no such command or file; did you mean `parsewalk {meant}`?")))
        }
        None => walk::open(&arguments.walk, common, console),
        Some(Command::Parse { grammar, input, tree, .. }) => walk::parse(grammar, input, *tree, common, console),
        Some(Command::Conflicts { arguments, .. }) => conflicts::run(arguments, common, console),
        Some(Command::Why { grammar, question }) => why::run(grammar, question, common, console),
        Some(Command::Analyze { grammar, .. }) => inspect::analyze(grammar, common, console),
        Some(Command::Table { grammar, state: Some(state), .. }) => inspect::state(grammar, *state, common, console),
        Some(Command::Table { grammar, summary, .. }) => {
            inspect::table(grammar, if *summary { Detail::Summary } else { Detail::Whole }, common, console)
        }
        Some(Command::Transform { grammar, steps, only }) => {
            transform::run(grammar, steps, only.as_deref(), common, console)
        }
        Some(Command::Compare { first, second }) => compare::run([first, second], common, console),
        Some(Command::Check(arguments)) => check::run(arguments, common, console),
        Some(Command::Assignment(command)) => assignment::run(command, common, console),
        Some(Command::Practice(arguments)) => practice::run(arguments, common, console),
        Some(Command::Completions { shell }) => manual::completions(*shell, console),
        Some(Command::Man) => manual::man(console),
        Some(Command::Examples { name }) => inspect::examples(name.as_deref(), console),
    }
}
