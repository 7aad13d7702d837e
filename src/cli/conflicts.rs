//! `parsewalk conflicts`.

use std::path::PathBuf;
use std::sync::mpsc;

use super::arguments::Common;
use super::console::Console;
use super::{Failure, Outcome};
use crate::base::text::{Line, Role};
use crate::conflicts::{ConflictId, Effort, Inquiry, Site, Verdict};
use crate::parsers::Engine;
use crate::report::conflicts::{self, Findings, json};
use crate::report::json::Object;
use crate::report::{self, Block, Document};

#[derive(Debug, clap::Args)]
pub(super) struct ConflictsArguments {
    /// A file, `-` for standard input, or the name of an example
    grammar: PathBuf,
    /// Explain every cell, and not just one for each cause
    #[arg(long)]
    all: bool,
    /// Explain the cells of this state only
    #[arg(long, value_name = "N")]
    state: Option<usize>,
    /// Also list the cells that precedence settled
    #[arg(long)]
    settled: bool,
}

fn document<'a>(findings: &'a Findings, arguments: &ConflictsArguments, picked: &[ConflictId]) -> Document<'a> {
    let mut document = Document::new();
    for (id, cause) in findings.causes.iter_enumerated() {
        let own: Vec<ConflictId> =
            cause.conflicts.iter().copied().filter(|id| picked.binary_search(id).is_ok()).collect();
        if !own.is_empty() {
            document.extend(conflicts::cause_blocks(
                findings,
                id,
                (arguments.all || arguments.state.is_some()).then_some(&own),
            ));
        }
    }
    let settled: Vec<Line> = conflicts::settled(&findings.engine)
        .filter(|_| arguments.settled)
        .map(|line| Line::from("  ").then(line))
        .collect();
    if !settled.is_empty() {
        document.extend([Block::heading("Settled by precedence"), Block::Lines(settled)]);
    }
    let mut summary = Vec::from_iter(arguments.state.is_none().then(|| findings.summary()));
    if findings.explanations.iter().flatten().any(|found| matches!(found.verdict, Verdict::Undecided { .. })) {
        summary.push(Line::styled("A higher --max-steps searches further.", Role::Faint));
    }
    document.extend((!summary.is_empty()).then_some(Block::Lines(summary)));
    document
}

pub(super) fn run(arguments: &ConflictsArguments, common: &Common, console: &mut Console) -> Outcome {
    let (subject, limits) = (common.subject(&arguments.grammar, console)?, common.limits());
    super::walk::warn_if_empty(&subject, console);
    let engine = Engine::new(&subject.analysis, common.parser.unwrap_or_default(), &limits)?;
    let mut findings = Findings::new(&engine).ok_or_else(|| {
        Failure::WrongCall(format!("conflicts are explained for LL and LR parsers, and not for {}", engine.kind()))
    })?;
    let is_picked =
        |&id: &ConflictId| arguments.state.is_none_or(|state| findings.conflicts[id].site == Site::State(state.into()));
    let picked: Vec<ConflictId> = findings.conflicts.keys().filter(is_picked).collect();
    if let Some(state) = arguments.state.filter(|_| picked.is_empty()) {
        return Err(Failure::WrongCall(format!(
            "state {state} has no conflict; `parsewalk table --summary` lists those that have"
        )));
    }
    if !picked.is_empty() && !common.quiet {
        let (inquiry, (sender, results)) = (Inquiry::new(&engine, &limits)?, mpsc::channel());
        inquiry.explain(&findings.conflicts, &picked, Effort::usual(&limits), &limits.watch, &|id, found| {
            _ = sender.send((id, found))
        });
        results.try_iter().for_each(|(id, found)| findings.explanations[id] = Some(found));
    }
    console.report(
        || document(&findings, arguments, &picked),
        |out| {
            let mut object = Object::open(out)?;
            json::members(&mut object, &findings, &picked)?;
            if arguments.settled {
                json::settled(&mut object, &engine)?;
            }
            object.close()
        },
    )?;
    Ok(report::table::is_as_expected(&engine).into())
}
