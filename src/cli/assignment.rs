//! `assignment`: what a teacher makes before the class hands anything in.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Subcommand;

use super::arguments::Common;
use super::console::Console;
use super::outputs::{Output, cannot_write, write};
use super::{Failure, Outcome, Status};
use crate::homework::assignment::{self, Assignment};
use crate::homework::class::export;
use crate::homework::feedback::Hints;
use crate::notation::Source;

const TEMPLATE: &str = include_str!("../../grammars/assignments/hw-sets.ron");

#[derive(Debug, Subcommand)]
pub(super) enum AssignmentCommand {
    /// Start an assignment file, to edit
    New {
        /// The file to make
        file: PathBuf,
    },
    /// Print the blank answer sheet
    Sheet {
        /// An assignment: a file or a built-in name
        task: PathBuf,
    },
    /// Print the worked key
    Key {
        /// An assignment: a file or a built-in name
        task: PathBuf,
    },
    /// Pack the assignment and this program as a Gradescope autograder
    Autograder {
        /// An assignment: a file or a built-in name
        task: PathBuf,
        /// The zip to write
        #[arg(value_name = "OUT.zip")]
        out: PathBuf,
        /// Give students hints, and not the answers
        #[arg(long)]
        hints: bool,
    },
}

fn open(path: &Path, common: &Common) -> Result<(Assignment, Source), Failure> {
    let (_, source) = assignment::fetch(path, &common.limits())?;
    let Some(assignment) = Assignment::read(&source, &common.limits())? else {
        let names: Vec<String> = assignment::built_in().into_iter().map(|(name, _)| name).collect();
        return Err(Failure::WrongCall(format!(
            "{} is no assignment; start one with `parsewalk assignment new FILE`, or take one of {}",
            source.name,
            names.join(", ")
        )));
    };
    Ok((assignment, source))
}

pub(super) fn run(command: &AssignmentCommand, common: &Common, console: &mut Console) -> Outcome {
    match command {
        AssignmentCommand::New { file } => {
            let written = File::create_new(file).and_then(|mut new| new.write_all(TEMPLATE.as_bytes()));
            written.map_err(|error| match error.kind() {
                ErrorKind::AlreadyExists => {
                    Failure::WrongCall(format!("{} exists; choose another name", file.display()))
                }
                _ => cannot_write(file, &error),
            })?;
        }
        AssignmentCommand::Sheet { task } => console.verbatim(&open(task, common)?.0.blank()?)?,
        AssignmentCommand::Key { task } => {
            let (key, warnings) = open(task, common)?.0.key()?;
            console.verbatim(&key)?;
            warnings.into_iter().for_each(|warning| console.warn(warning));
        }
        AssignmentCommand::Autograder { task, out, hints } => {
            let (_, source) = open(task, common)?;
            Output::Autograder.check_place(out)?;
            let needs = "Gradescope runs this very program, so it must be a Linux build that runs on Ubuntu 22.04";
            if !cfg!(target_os = "linux") {
                return Err(Failure::WrongCall(format!("{needs}; run this command there")));
            }
            let program = fs::read(std::env::current_exe()?)?;
            write(out, export::autograder(&source.text, &program, if *hints { Hints::Only } else { Hints::Off })?)?;
            console.warn(needs.into());
        }
    }
    Ok(Status::Yes)
}
