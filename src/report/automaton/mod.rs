//! An LR automaton as a diagram, and viable prefixes in words.

mod ink;
mod layout;
pub(crate) mod prefix;

pub(crate) use self::ink::{outline, strokes};
pub(crate) use self::layout::{Arrow, Detail, Diagram, Point, StateBox, edges};
