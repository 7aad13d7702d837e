//! The program as its users meet it: commands, screens and a real terminal.
#![allow(clippy::unwrap_used)]

mod automaton;
mod commands;
mod compare;
mod conflicts;
mod constructions;
mod editing;
mod fixes;
mod foreign_files;
mod homework;
mod lessons;
mod lookahead;
mod lr_homework;
mod notations;
mod operators;
mod other_homework;
mod scanning;
mod screens;
mod searches;
mod support;
mod teaching;
#[cfg(unix)]
mod terminal;
mod transforms;
mod universal;
mod why;
mod worked_examples;
