//! The full screen.
//!
//! [`App`] is all the state. Drawing only reads it, so a step looks the same however it was reached; what a click does
//! is noted while drawing, and what a key does is in each view's table of commands.

mod app;
mod automaton;
mod canvas;
mod chrome;
mod commands;
mod conflicts;
mod construct;
mod draft;
mod events;
mod export;
mod files;
mod find;
mod gallery;
mod grammar;
mod job;
mod keys;
mod learn;
mod overlay;
mod parse;
mod rescue;
mod speed;
mod terminal;
mod versus;
mod why;
mod widgets;

pub(crate) use self::app::App;
pub(crate) use self::canvas::{Look, rows};
pub(crate) use self::keys::Key;
pub(crate) use self::terminal::{is_possible, run};
