//! Text to [`Grammar`]: a reader for each notation.

mod decode;
mod diagnostic;
mod draft;
mod plain;

use serde::{Deserialize, Serialize};

pub(crate) use self::decode::decode;
pub(crate) use self::diagnostic::{Diagnostic, Severity, line_and_column};
use crate::grammar::{Augment, Grammar};

/// A grammar file, decoded, with `\n` for every line end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) text: String,
}

/// What the user says about a grammar outside its file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ReadOptions {
    pub(crate) start: Option<String>,
    pub(crate) augment: Option<Augment>,
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) grammar: Grammar,
    /// How the file was read, in a few words each.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The grammar, or every error in the file.
pub(crate) fn read(source: &Source, options: &ReadOptions) -> Result<Reading, Vec<Diagnostic>> {
    plain::read(&source.text).finish(&source.text, options)
}
