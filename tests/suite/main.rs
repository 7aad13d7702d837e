//! The program as its users meet it: commands, screens and a real terminal.
#![allow(clippy::unwrap_used)]

mod automaton;
mod commands;
mod conflicts;
mod constructions;
mod editing;
mod fixes;
mod foreign_files;
mod lessons;
mod lookahead;
mod notations;
mod operators;
mod scanning;
mod screens;
mod searches;
mod support;
#[cfg(unix)]
mod terminal;
mod transforms;
mod universal;
mod why;
mod worked_examples;
