//! The tables that parsers consult.

pub(crate) mod classes;
pub(crate) mod ll;
mod lookahead;
pub(crate) mod lr;
#[cfg(test)]
mod properties;

pub(crate) use self::lookahead::{LookaheadSet, column_order};
pub(crate) use crate::analysis::Lookahead;
