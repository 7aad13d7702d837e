//! The program as its users meet it: commands, screens and a real terminal.
#![allow(clippy::unwrap_used)]

mod commands;
mod foreign_files;
mod notations;
mod screens;
mod support;
#[cfg(unix)]
mod terminal;
mod worked_examples;
