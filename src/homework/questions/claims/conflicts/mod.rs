//! The cells that have a conflict.

mod reading;

use std::collections::BTreeSet;

pub(in crate::homework::questions) use self::reading::names_a_cell;
use crate::conflicts::{Conflict, Site, conflicts};
use crate::grammar::{Spaced, Symbol, say};
use crate::homework::questions::Work;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Mistake, Tally};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::tables::lr::{LrTable, START_STATE, StateId};

/// The symbols along a shortest path to the state.
fn path(table: &LrTable, goal: StateId) -> Vec<Symbol> {
    let (mut queue, mut seen, mut done) = (vec![(START_STATE, Vec::new())], BTreeSet::from([START_STATE]), 0);
    while let Some((state, symbols)) = queue.get(done).cloned() {
        if state == goal {
            return symbols;
        }
        let fresh = table.states[state].transitions().filter(|edge| seen.insert(edge.1));
        queue.extend(fresh.map(|(symbol, next)| (next, [&symbols[..], &[symbol]].concat())));
        done += 1;
    }
    Vec::new()
}

/// In words that hold under any numbering.
fn name(marker: &Marker, engine: &Engine, conflict: &Conflict) -> String {
    let (grammar, ahead) = (marker.grammar(), Spaced(&conflict.lookahead[..]));
    match (engine, conflict.site) {
        (Engine::Ll(table), Site::Row(row)) => say!(grammar, "M[{}, {}]", table.rows[row].head, ahead).to_string(),
        (Engine::Lr(table), Site::State(state)) => {
            say!(grammar, "after {} on {}", Spaced(&path(table, state)), ahead).to_string()
        }
        _ => String::new(),
    }
}

/// What to say if the line gives the conflict a kind that it does not have.
fn wrong_kind(conflict: &Conflict, text: &str) -> Option<&'static str> {
    let text = text.to_lowercase().replace(['-', '–'], "/");
    let (shifts, reductions) = (!conflict.shifting.is_empty(), conflict.rules().count());
    match (text.contains("shift/reduce"), text.contains("reduce/reduce")) {
        (true, false) if !shifts && matches!(conflict.site, Site::State(_)) => Some("It is a reduce/reduce conflict."),
        (false, true) if shifts && reductions == 1 => Some("It is a shift/reduce conflict."),
        _ => None,
    }
}

pub(super) fn mark(marker: &Marker, parser: ParserKind, section: &Section, work: &Work) -> Result<Marking, Refusal> {
    let (engine, mut marking) = (marker.engine(parser, marker.augment())?, Marking::default());
    let truth = conflicts(&engine).unwrap_or_default().raw;
    let (mut found, mut says_none) = (BTreeSet::new(), false);
    let hint = "A conflict is a cell with two entries. Check each row.";
    let mistake = |at: String, line, message: &str| Mistake {
        at,
        line,
        message: message.into(),
        hint: hint.into(),
        ..Mistake::default()
    };
    for line in &section.lines {
        let lower = line.text.trim().trim_matches(['`', '.']).to_lowercase();
        if matches!(&lower[..], "none" | "no" | "∅") || lower.contains("no conflict") {
            says_none = true;
            continue;
        }
        let Some(claims) = reading::claims(marker, &engine, work, &line.text) else {
            let why = "write a cell like `state 7 on +`, `after E + E on +` or `M[A, a]`, or `none`";
            marking.unreadable.push((line.number, why.to_owned()));
            continue;
        };
        let is_single = claims.len() == 1;
        for (sites, ahead) in claims {
            let mut meant = (0..truth.len())
                .filter(|&id| sites.contains(&truth[id].site) && truth[id].lookahead[..] == ahead[..])
                .peekable();
            let message = match meant.peek() {
                Some(&id) => wrong_kind(&truth[id], &line.text).filter(|_| is_single).map(str::to_owned),
                None => Some(say!(marker.grammar(), "There is no conflict there on {}.", Spaced(&ahead)).to_string()),
            };
            marking.mistakes.extend(message.map(|it| mistake(line.text.trim().to_owned(), Some(line.number), &it)));
            found.extend(meant);
        }
    }
    let extra = marking.mistakes.len();
    let is_complete = marking.unreadable.is_empty() || says_none;
    // A line that cannot be read may name the rest.
    let missed = (0..truth.len()).filter(|id| is_complete && !found.contains(id));
    marking
        .mistakes
        .extend(missed.map(|id| mistake(name(marker, &engine, &truth[id]), None, "This cell has a conflict.")));
    if found.is_empty() {
        return Ok(Marking { credit: f64::from(says_none && truth.is_empty() && extra == 0), ..marking });
    }
    let rows = engine.lr_table().map_or(marker.grammar().nonterminals.len() - 1, |table| table.states.len());
    let room = (rows * marker.grammar().columns().len()).saturating_sub(truth.len());
    Ok(Marking {
        credit: Tally { right: found.len(), missing: truth.len() - found.len(), extra, room }.credit(),
        ..marking
    })
}

pub(super) fn key(marker: &Marker, parser: ParserKind) -> Result<Vec<String>, Refusal> {
    let engine = marker.engine(parser, marker.augment())?;
    let lines: Vec<String> =
        conflicts(&engine).iter().flatten().map(|conflict| name(marker, &engine, conflict)).collect();
    Ok(if lines.is_empty() { vec!["none".to_owned()] } else { lines })
}
