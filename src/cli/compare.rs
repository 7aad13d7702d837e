//! The command that compares the languages of two grammars.

use std::path::Path;

use super::arguments::Common;
use super::console::Console;
use super::{Failure, Outcome, Status};
use crate::compare::{Verdict, compare};
use crate::report::{self, json};

pub(super) fn run(paths: [&Path; 2], common: &Common, console: &mut Console) -> Outcome {
    if paths == [Path::new("-"); 2] {
        return Err(Failure::WrongCall("standard input cannot hold both grammars; put one in a file".to_owned()));
    }
    let (first, second) = (common.subject(paths[0], console)?, common.subject(paths[1], console)?);
    let found = compare(&first.analysis, &second.analysis, &common.limits());
    let grammars = [&first.analysis.grammar, &second.analysis.grammar];
    let names = paths.map(|path| if path == Path::new("-") { "standard input".into() } else { path.to_string_lossy() });
    console.report(
        || report::compare::document(&found, grammars, [&names[0], &names[1]]),
        |out| json::value(out, report::compare::json(&found, grammars)),
    )?;
    Ok(match found.verdict() {
        Verdict::Equivalent(_) => Status::Yes,
        Verdict::Different => Status::No,
        Verdict::Undecided => Status::NoAnswer,
    })
}
