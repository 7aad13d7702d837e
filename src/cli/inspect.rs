//! The commands that look at a grammar without parsing anything.

use std::path::Path;

use serde_json::json;

use super::arguments::{Common, Format};
use super::console::Console;
use super::{Failure, Outcome, Status};
use crate::analysis::DeepSets;
use crate::base::text::{Line, Role};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::report::table::Detail;
use crate::report::{self, Block, json};
use crate::store::examples;
use crate::tables::classes::Classes;
use crate::tables::lr::LrKind;

pub(super) fn analyze(path: &Path, common: &Common, console: &mut Console) -> Outcome {
    let subject = common.subject(path, console)?;
    let classes = Classes::new(&subject.analysis, &common.limits());
    let deep = match common.parser {
        Some(ParserKind::Ll(k @ 2..) | ParserKind::Lr(LrKind::Canonical(k @ 2..))) => {
            Some(DeepSets::new(&subject.analysis, k, &common.limits()).map_err(Refusal::from)?)
        }
        _ => None,
    };
    console.report(
        || report::analysis::document(&subject, &classes, deep.as_ref()),
        |out| json::analysis(out, &subject, &classes, deep.as_ref()),
    )?;
    Ok(Status::Yes)
}

pub(super) fn table(path: &Path, detail: Detail, common: &Common, console: &mut Console) -> Outcome {
    let subject = common.subject(path, console)?;
    super::walk::warn_if_empty(&subject, console);
    let engine = Engine::new(&subject.analysis, common.parser.unwrap_or_default(), &common.limits())?;
    // The process is about to end, and freeing a large table piece by piece is slow.
    let engine = std::mem::ManuallyDrop::new(engine);
    if !report::table::exists(&engine) {
        return Err(Failure::WrongCall(format!(
            "{} has no table before it has an input; `parsewalk parse` shows its work",
            engine.kind()
        )));
    }
    // Building it is quick even where writing it out is not.
    if let (Engine::Ll(table), Detail::Whole) = (&*engine, detail) {
        common.limits().check_entries(table.entry_count())?;
    }
    console.report(|| report::table::document(&engine, detail), |out| json::table(out, &engine, detail))?;
    Ok(report::table::is_as_expected(&engine).into())
}

pub(super) fn state(path: &Path, number: usize, common: &Common, console: &mut Console) -> Outcome {
    if common.format == Format::Json {
        return Err(Failure::WrongCall("JSON is always whole; leave out --state, or give another --format".to_owned()));
    }
    let subject = common.subject(path, console)?;
    let engine = Engine::new(&subject.analysis, common.parser.unwrap_or_default(), &common.limits())?;
    let table = engine.lr_table().ok_or_else(|| Failure::WrongCall(format!("{} has no states", engine.kind())))?;
    let missing = || Failure::WrongCall(format!("the states are numbered from 0 to {}", table.states.len() - 1));
    let id = table.states.keys().nth(number).ok_or_else(missing)?;
    console.report(|| report::table::one_state(table, id), |_| Ok(()))?;
    Ok(table.conflicts_in(id).is_empty().into())
}

pub(super) fn examples(name: Option<&str>, console: &mut Console) -> Outcome {
    if let Some(name) = name {
        let missing = || Failure::WrongCall(format!("no example is called {name}; `parsewalk examples` lists them"));
        console.verbatim(examples::named(name).ok_or_else(missing)?.text())?;
        return Ok(Status::Yes);
    }
    let all = || examples::all().iter();
    let lines = report::aligned(
        all().map(|example| (Line::styled(&example.name, Role::Strong), example.shows.as_str().into())),
    );
    let entries = all().map(|example| {
        json!({"name": example.name, "shows": example.shows, "parser": example.parser, "inputs": example.inputs})
    });
    console.report(
        || vec![Block::Lines(lines)],
        |out| json::value(out, json!({"examples": entries.collect::<Vec<_>>()})),
    )?;
    Ok(Status::Yes)
}
