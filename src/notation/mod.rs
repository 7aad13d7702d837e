//! Text to [`Grammar`]: a reader for each notation.

mod decode;
mod diagnostic;
mod draft;
mod ebnf;
mod foreign;
pub(crate) mod pattern;
mod plain;
#[cfg(test)]
mod properties;
mod write;

use serde::{Deserialize, Serialize};

pub(crate) use self::decode::{decode, encode};
pub(crate) use self::diagnostic::{Diagnostic, Severity, line_and_column};
pub(crate) use self::foreign::yacc::code;
pub(crate) use self::plain::{LONGEST_NAME, plain_form};
pub(crate) use self::write::write;
use crate::grammar::{Augment, Grammar};

/// A grammar file, decoded, with `\n` for every line end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    pub(crate) text: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
pub(crate) enum Notation {
    /// Rules with arrows; the spacing is worked out from the file
    Plain,
    /// Plain, and only spaces part the symbols
    Spaced,
    /// Plain, and punctuation parts the symbols too: F -> (E) | id
    Words,
    /// Plain, and each character is a symbol: S -> aSb
    Letters,
    /// Nonterminals in angle brackets
    Bnf,
    /// Quoted terminals, with brackets and ? * + as operators
    Ebnf,
    /// Rules that end with a full stop
    Grammophone,
    /// A Yacc or Bison file
    #[value(alias = "bison")]
    Yacc,
    /// A JFLAP .jff file
    Jflap,
    /// Parsewalk's own data format
    Ron,
}

/// What the user says about a grammar outside its file.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct ReadOptions {
    pub(crate) notation: Option<Notation>,
    /// The word for the empty string, or `none` if no doubtful word is one.
    pub(crate) epsilon: Option<String>,
    pub(crate) start: Option<String>,
    pub(crate) augment: Option<Augment>,
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) grammar: Grammar,
    /// As it was given or found.
    pub(crate) notation: Notation,
    /// How the file was read, in a few words each: they follow "Read as".
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// The grammar, or every error in the file.
pub(crate) fn read(source: &Source, options: &ReadOptions) -> Result<Reading, Vec<Diagnostic>> {
    foreign::read(source, options).unwrap_or_else(|| plain::read(&source.text, options).finish(&source.text, options))
}
