//! `parsewalk conflicts`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::mpsc;

use super::arguments::Common;
use super::console::Console;
use super::{Failure, Outcome, Status};
use crate::base::limits::Limits;
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::conflicts::{CauseId, ConflictId, Effort, Inquiry, Site};
use crate::fixes::{self, Change, Fix};
use crate::parsers::Engine;
use crate::report::conflicts::{self, Findings, json};
use crate::report::json::Object;
use crate::report::{self, Block, Document};
use crate::store::{self, Origin, Subject};

/// So many cells are always explained, and one more for each so many of the steps that are allowed.
const FEW_CELLS: usize = 1_000;
const STEPS_FOR_A_CELL: usize = 2_500;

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
    /// Try no fixes
    #[arg(long)]
    no_fixes: bool,
    /// Print the grammar with this fix made, such as 1.2
    #[arg(long, value_name = "CAUSE.FIX", value_parser = fix_number, conflicts_with_all = ["no_fixes", "state"])]
    apply: Option<(usize, usize)>,
}

impl ConflictsArguments {
    pub(super) fn prints_a_grammar(&self) -> bool {
        self.apply.is_some()
    }
}

/// Each fix costs a table, so the causes that get fixes unasked are this many divided by the grammar's items.
const FIX_BUDGET: usize = 30_000;
const MOST_CAUSES_FIXED: usize = 20;

/// `None` for a cause that was passed over.
type Fixes = BTreeMap<CauseId, Option<Vec<Fix>>>;

/// Counted from 0.
fn fix_number(text: &str) -> Result<(usize, usize), &'static str> {
    let index = |number: &str| number.parse::<usize>().ok()?.checked_sub(1);
    let numbers = text.split_once('.').and_then(|(cause, fix)| index(cause).zip(index(fix)));
    numbers.ok_or("write the number that stands before the fix, such as 1.2")
}

fn tried(subject: &Subject, findings: &Findings, cause: CauseId, limits: &Limits) -> Vec<Fix> {
    let (lead, pattern) = (findings.explanations[findings.lead(cause)].as_ref(), findings.pattern(cause));
    fixes::tried(subject, &findings.engine, &findings.conflicts, &findings.causes[cause], pattern, lead, limits)
}

/// For the first `most` causes, on two threads.
fn try_fixes(subject: &Subject, findings: &Findings, causes: &[CauseId], most: usize, limits: &Limits) -> Fixes {
    let (sender, results) = mpsc::channel();
    let work = |first| {
        for &cause in causes.iter().take(most).skip(first).step_by(2) {
            _ = sender.send((cause, Some(tried(subject, findings, cause, limits))));
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(|| work(1));
        work(0);
    });
    causes.iter().skip(most).map(|&cause| (cause, None)).chain(results.try_iter()).collect()
}

fn fix_blocks<'a>(subject: &Subject, findings: &Findings, cause: CauseId, fixes: &[Fix]) -> Document<'a> {
    let block = |(number, fix): (usize, &Fix)| {
        let title = Line::from(format!("  Fix {}.{}: ", cause.index() + 1, number + 1)).then(fix.title.clone());
        let title = title.then(report::fixes::outcome(fix));
        let details = report::fixes::details(subject, fix).into_iter().map(|line| Line::from("    ").then(line));
        Block::Lines(std::iter::once(title).chain(details).collect())
    };
    let none = fixes.iter().all(|fix| matches!(fix.change, Change::Parser(_))).then(|| {
        let opening = if fixes.is_empty() { "None of the usual fixes works." } else { "To keep this parser:" };
        Block::Lines(vec![format!("  {opening} {}", conflicts::advice(findings, cause)).into()])
    });
    fixes.iter().enumerate().map(block).chain(none).collect()
}

fn apply(subject: &Subject, fixes: &[Fix], number: usize, console: &mut Console) -> Outcome {
    match fixes.get(number).map(|fix| &fix.change) {
        Some(Change::Text(text)) => match &subject.origin {
            Origin::File(path) => console.verbatim(store::encoded_like(path, text)?)?,
            _ => console.verbatim(text)?,
        },
        Some(Change::Parser(kind)) => {
            return Err(Failure::WrongCall(format!("that fix changes no text; give --parser {}", kind.name())));
        }
        None => return Err(Failure::WrongCall("there is no such fix; leave out --apply to list them".to_owned())),
    }
    Ok(Status::Yes)
}

fn document<'a>(
    subject: &Subject,
    findings: &'a Findings,
    fixes: &Fixes,
    arguments: &ConflictsArguments,
    picked: &[ConflictId],
) -> Document<'a> {
    let mut document = vec![conflicts::records(findings, picked.to_vec())];
    for (id, cause) in findings.causes.iter_enumerated() {
        let own: Vec<ConflictId> =
            cause.conflicts.iter().copied().filter(|id| picked.binary_search(id).is_ok()).collect();
        if !own.is_empty() {
            document.extend(conflicts::cause_blocks(
                findings,
                id,
                (arguments.all || arguments.state.is_some()).then_some(&own),
            ));
            document
                .extend(fixes.get(&id).into_iter().flatten().flat_map(|own| fix_blocks(subject, findings, id, own)));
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
    if findings.explanations.iter().flatten().any(|found| found.verdict.is_open()) {
        summary.push(Line::styled("A higher --max-steps searches further.", Role::Faint));
    }
    let untried = fixes.values().filter(|own| own.is_none()).count();
    if untried > 0 {
        let note =
            format!("No fixes were tried for the last {}: --state N or --all tries them.", counted(untried, "cause"));
        summary.push(Line::styled(note, Role::Faint));
    }
    document.extend((!summary.is_empty()).then_some(Block::Lines(summary)));
    document
}

pub(super) fn run(arguments: &ConflictsArguments, common: &Common, console: &mut Console) -> Outcome {
    let (subject, limits) = (common.subject(&arguments.grammar, console)?, common.limits());
    super::walk::warn_if_empty(&subject, console);
    let engine = Engine::new(&subject.analysis, common.parser.unwrap_or_default(), &limits)?;
    if arguments.state.is_none() && engine.conflict_count() > limits.max_steps / STEPS_FOR_A_CELL + FEW_CELLS {
        let (kind, cells) = (engine.kind(), counted(engine.conflict_count(), "cell"));
        let advice = if engine.lr_table().is_some() { "Pick a state with --state, or raise" } else { "Raise" };
        let why = format!("{kind} has a conflict in {cells}, which is too many to explain. {advice} --max-steps.");
        console.error(why.into());
        return Ok(Status::NoAnswer);
    }
    let mut findings = Findings::new(&engine).ok_or_else(|| {
        Failure::WrongCall(format!("conflicts are explained for LL and LR parsers, and not for {}", engine.kind()))
    })?;
    if arguments.state.is_some() && engine.lr_table().is_none() {
        return Err(Failure::WrongCall(format!("{} has no states; --all explains every cell", engine.kind())));
    }
    let is_picked =
        |&id: &ConflictId| arguments.state.is_none_or(|state| findings.conflicts[id].site == Site::State(state.into()));
    let picked: Vec<ConflictId> = findings.conflicts.keys().filter(is_picked).collect();
    if let Some(state) = arguments.state.filter(|_| picked.is_empty()) {
        return Err(Failure::WrongCall(format!(
            "state {state} has no conflict; `parsewalk table --summary` lists those that have"
        )));
    }
    if !picked.is_empty() && (!common.quiet || arguments.apply.is_some()) {
        let (inquiry, (sender, results)) = (Inquiry::new(&engine, &limits)?, mpsc::channel());
        inquiry.explain(&findings.conflicts, &picked, Effort::usual(&limits), &limits.watch, &|id, found| {
            _ = sender.send((id, found))
        });
        results.try_iter().for_each(|(id, found)| findings.explanations[id] = Some(found));
    }
    if let Some((cause, number)) = arguments.apply {
        let fixes = findings.causes.keys().nth(cause).map(|cause| tried(&subject, &findings, cause, &limits));
        return apply(&subject, &fixes.unwrap_or_default(), number, console);
    }
    let is_wanted =
        |&cause: &CauseId| findings.causes[cause].conflicts.iter().any(|id| picked.binary_search(id).is_ok());
    let causes: Vec<CauseId> =
        findings.causes.keys().filter(|_| !arguments.no_fixes && !common.quiet).filter(is_wanted).collect();
    let usual = (FIX_BUDGET / findings.grammar().items.len()).clamp(2, MOST_CAUSES_FIXED);
    let most = if arguments.all || arguments.state.is_some() { causes.len() } else { usual };
    let fixes = try_fixes(&subject, &findings, &causes, most, &limits);
    console.report(
        || document(&subject, &findings, &fixes, arguments, &picked),
        |out| {
            let mut object = Object::open(out)?;
            json::members(&mut object, &findings, &picked)?;
            object.list("fixes", &fixes, |out, (cause, own)| {
                let values = |own: &Vec<Fix>| Vec::from_iter(own.iter().map(|fix| report::fixes::value(&subject, fix)));
                report::json::value(out, serde_json::json!({"cause": cause, "fixes": own.as_ref().map(values)}))
            })?;
            if arguments.settled {
                json::settled(&mut object, &engine)?;
            }
            object.close()
        },
    )?;
    Ok(report::table::is_as_expected(&engine).into())
}
