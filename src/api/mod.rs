//! All that is public, and so promised.

mod engine;
mod screen;

use std::ffi::OsString;
use std::fmt;
use std::process::ExitCode;

pub use self::engine::{Grammar, Parse, Parser};
pub use self::screen::Screen;

/// Runs the program. The first argument is its own name.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> ExitCode {
    crate::cli::run(arguments.into_iter().map(Into::into))
}

/// Why something could not be done, in the words that the program would print.
#[derive(Clone, Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.0.trim_end())
    }
}

impl std::error::Error for Error {}
