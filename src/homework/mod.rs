//! Homework: reading answers as students write them, and marking them as a good teacher does.

pub(crate) mod assignment;
pub(crate) mod class;
pub(crate) mod feedback;
mod marker;
mod marking;
pub(crate) mod practice;
#[cfg(test)]
mod properties;
mod question;
mod questions;
pub(crate) mod sheet;

pub(crate) use self::marker::{Conventions, Marker, ReduceNumber};
pub(crate) use self::marking::{Marking, Misconception, Mistake, Tally, Witness};
pub(crate) use self::question::{Condition, Question};
