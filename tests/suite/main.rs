//! The program as its users meet it: commands, screens and a real terminal.
#![allow(clippy::unwrap_used)]

mod commands;
mod editing;
mod foreign_files;
mod notations;
mod scanning;
mod screens;
mod support;
#[cfg(unix)]
mod terminal;
mod worked_examples;
