//! The program as its users meet it: commands, screens and a real terminal.
#![allow(clippy::unwrap_used)]

mod commands;
mod screens;
mod support;
#[cfg(unix)]
mod terminal;
mod worked_examples;
