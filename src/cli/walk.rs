//! A parse: printed, or opened on the full screen.

use std::io::{self, IsTerminal};
use std::num::NonZeroU64;
use std::path::Path;
use std::sync::Arc;

use super::arguments::{Common, Format, InputArguments, WalkArguments};
use super::console::Console;
use super::{Failure, Outcome, Status, inspect, screen};
use crate::base::limits::LimitReached;
use crate::base::text::Line;
use crate::grammar::say;
use crate::parsers::{Ending, Engine, Input, MAIN_BRANCH, ParserKind, Trace};
use crate::report::parse::Extras;
use crate::report::{self, json};
use crate::store::{self, Subject};
use crate::tui;

const HOW_TO_GIVE_INPUT: &str = "give the text to parse after the grammar, in quotes, or use --input-file";

pub(super) fn warn_if_empty(subject: &Subject, console: &Console) {
    let grammar = &subject.analysis.grammar;
    if subject.analysis.shortest.rule(grammar.start).is_none() {
        console.warn(say!(grammar, "{} derives no sentence at all; `parsewalk analyze` says why.", grammar.start));
    }
}

pub(super) fn parse(
    path: &Path,
    input: &InputArguments,
    tree: Option<NonZeroU64>,
    common: &Common,
    console: &mut Console,
) -> Outcome {
    let text = input.text(path, common)?;
    let (subject, saved) = common.subject_or_walk(path, console)?;
    let parser = common.parser.or(saved.as_ref().map(|saved| saved.parser)).unwrap_or_default();
    let extras = input.extras.including(console.only);
    if let Some(text) = text.or(saved.map(|saved| saved.input)) {
        return print(&subject, parser, &text, extras, tree, common, console);
    }
    if path == Path::new("-") || io::stdin().is_terminal() {
        return Err(Failure::WrongCall(HOW_TO_GIVE_INPUT.to_owned()));
    }
    let text = store::read_text(Path::new("-"), &common.limits())?;
    let status = print(&subject, parser, &text, extras, tree, common, console)?;
    if status == Status::No && text.trim().is_empty() {
        console.warn(format!("INPUT was left out, and standard input is empty; {HOW_TO_GIVE_INPUT}").into());
    }
    Ok(status)
}

fn print(
    subject: &Subject,
    parser: ParserKind,
    text: &str,
    extras: Extras,
    tree: Option<NonZeroU64>,
    common: &Common,
    console: &mut Console,
) -> Outcome {
    if tree.is_some() && parser != ParserKind::Earley {
        return Err(Failure::WrongCall(
            "only Earley's parser finds every tree: add --parser earley, or leave out --tree".to_owned(),
        ));
    }
    warn_if_empty(subject, console);
    let engine = Engine::new(&subject.analysis, parser, &common.limits())?;
    let mut trace = Trace::finished(engine, Arc::new(Input::scan(&subject.analysis.grammar, text)), &common.limits());
    trace.rank = tree.map_or(0, |number| number.get() - 1);
    match trace.tree_count().filter(|_| trace.rank > 0) {
        Some(count) if !count.has(trace.rank) => {
            return Err(Failure::WrongCall(format!(
                "--tree must be from 1 to {count}, the number of trees that the input has"
            )));
        }
        Some(_) if trace.tree(MAIN_BRANCH).is_none() => {
            return Err(Failure::Limit(LimitReached::Steps(common.limits().max_steps)));
        }
        _ => {}
    }
    let document = || {
        let mut document = report::parse::document(&trace, MAIN_BRANCH);
        let verdict = document.len() - 1;
        document.splice(
            verdict..verdict,
            trace.tree(MAIN_BRANCH).into_iter().flat_map(|tree| report::parse::extras(&trace, tree, extras)),
        );
        document
    };
    console.report(document, |out| json::parse(out, &trace, MAIN_BRANCH))?;
    if let Some(warning) = report::parse::conflict_warning(&trace, MAIN_BRANCH) {
        console.warn(warning);
    }
    Ok(match trace.branches[MAIN_BRANCH].ending {
        Some(Ending::Accepted(_)) => Status::Yes,
        Some(Ending::Rejected(_) | Ending::DeadEnd) => Status::No,
        Some(Ending::Endless(_) | Ending::Limit(_)) | None => {
            if common.quiet || common.format != Format::Text || !io::stdout().is_terminal() {
                console.error(Line::joined(report::parse::verdict(&trace, MAIN_BRANCH), " "));
            }
            Status::NoAnswer
        }
    })
}

/// The full screen, or the trace where there is no terminal to hold it.
pub(super) fn open(walk: &WalkArguments, common: &Common, console: &mut Console) -> Outcome {
    if tui::is_possible() && common.format == Format::Text && !common.quiet {
        tui::run(screen::app(walk, common)?)?;
        return Ok(Status::Yes);
    }
    let Some(path) = &walk.grammar else { return inspect::examples(None, console) };
    let text = walk.input.text(path, common)?;
    let (subject, saved) = common.subject_or_walk(path, console)?;
    let parser =
        common.parser.or(saved.as_ref().map(|saved| saved.parser)).unwrap_or_else(|| subject.suggested_parser());
    print(
        &subject,
        parser,
        &text.or(saved.map(|saved| saved.input)).unwrap_or_else(|| subject.suggested_input()),
        walk.input.extras,
        None,
        common,
        console,
    )
}
