//! The tables that parsers consult.

pub(crate) mod classes;
pub(crate) mod ll;
mod lookahead;
pub(crate) mod lr;

pub(crate) use self::lookahead::{Lookahead, LookaheadSet, column_order};
