//! The program as its users meet it: commands, screens and a real terminal.
#![allow(clippy::unwrap_used)]

mod answers;
mod automaton;
mod commands;
mod compare;
mod conflicts;
mod constructions;
mod editing;
mod exports;
mod fixes;
mod foreign_files;
mod grids;
mod lessons;
mod lookahead;
mod monkey;
mod notations;
mod operators;
mod practice;
mod predicting;
mod project;
mod scanning;
mod screens;
mod searches;
mod settings;
mod support;
mod teaching;
#[cfg(unix)]
mod terminal;
mod transforms;
mod universal;
mod why;
mod worked_examples;
