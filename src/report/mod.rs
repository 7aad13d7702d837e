//! Results in words, tables and drawings. The commands and the screen both show what is made here.

pub(crate) mod analysis;
pub(crate) mod automaton;
pub(crate) mod compare;
pub(crate) mod conflicts;
pub(crate) mod derivation;
pub(crate) mod diagnostics;
pub(crate) mod diff;
mod document;
pub(crate) mod fixes;
pub(crate) mod formats;
pub(crate) mod guesses;
pub(crate) mod json;
pub(crate) mod methods;
pub(crate) mod narration;
pub(crate) mod palette;
pub(crate) mod parse;
mod parts;
pub(crate) mod table;
pub(crate) mod transform;
pub(crate) mod trees;
pub(crate) mod why;

pub(crate) use self::document::{Block, Document, Grid, Rows, Side, aligned};
pub(crate) use self::parts::Part;
