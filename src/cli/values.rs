//! Values of options whose choices the help and the shell completions list.

use std::ffi::OsStr;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, Command, ValueEnum};

use crate::parsers::ParserKind;
use crate::report::Part;

/// Offers the usual parsers, and takes any name that a parser has.
#[derive(Clone)]
pub(super) struct ParserName;

impl TypedValueParser for ParserName {
    type Value = ParserKind;

    fn parse_ref(&self, command: &Command, argument: Option<&Arg>, value: &OsStr) -> Result<ParserKind, clap::Error> {
        ParserKind::from_str.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        // clap keeps a name for as long as the program runs.
        Some(Box::new(ParserKind::USUAL.iter().map(|kind| PossibleValue::new(&*kind.name().leak()))))
    }
}

/// The parts that one command's report has.
pub(super) fn parts(offered: &[Part]) -> impl TypedValueParser<Value = Part> + use<> {
    PossibleValuesParser::new(offered.iter().filter_map(Part::to_possible_value))
        .try_map(|name| <Part as ValueEnum>::from_str(&name, false))
}
