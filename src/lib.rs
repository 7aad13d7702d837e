//! A tutor and debugger for parsing.
//!
//! The library is the `parsewalk` program, and a small way in for other programs: read a [`Grammar`], build a
//! [`Parser`] for it, and look at a [`Parse`]. A [`Screen`] is the full-screen stepper with no terminal behind it.
//!
//! ```
//! let grammar = parsewalk::Grammar::read("E -> E + T | T\nT -> id")?;
//! let parser = grammar.parser("slr")?;
//! assert_eq!(parser.conflict_count(), 0);
//!
//! let parse = parser.parse("id + id");
//! assert!(parse.is_accepted());
//! assert_eq!(parse.rules_applied(), [3, 2, 3, 1]);
//! # Ok::<(), parsewalk::Error>(())
//! ```

mod analysis;
mod api;
mod base;
mod cli;
mod compare;
mod conflicts;
mod constructions;
mod explain;
mod fixes;
mod grammar;
mod homework;
mod lessons;
mod notation;
mod parsers;
mod report;
mod store;
mod tables;
#[cfg(test)]
mod testing;
mod transform;
mod tui;

pub use self::api::{Error, Grammar, Parse, Parser, Screen, run};
