//! The lines with a `%` that a fix adds or corrects: precedence, types and `%expect`.

use std::ops::Range;

use indexmap::IndexSet;

use super::edit::{line_start, lines};
use super::plan::{Plan, Seat};
use super::spelling::{Spelling, pieces};
use crate::grammar::{Associativity, ConflictCounts, RuleId};
use crate::parsers::Engine;
use crate::tables::lr::{LrAction, LrTable};

/// Where more names can go in a line that declares precedence: last, unless a type or a comment would take them in.
fn room_for_names(line: &str) -> usize {
    let is_typed = line.split('<').skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    if is_typed || ["/*", "//", " #"].iter().any(|sign| line.contains(sign)) || line.trim_end().ends_with(';') {
        let indent = line.len() - line.trim_start().len();
        return indent + line[indent + 1..].find(|c: char| !c.is_alphabetic()).map_or(0, |length| length + 1);
    }
    line.trim_end().len()
}

/// New nonterminals have the type of the one that they come from.
fn types(file: &Spelling, plan: &Plan) -> String {
    let tag = plan.removed.first().and_then(|&rule| file.tag(file.grammar.name(file.grammar.head(rule))));
    let heads = plan.added.iter().map(|rule| &rule.head).filter(|head| file.grammar.symbol_named(head).is_none());
    let heads: IndexSet<&String> = heads.collect();
    heads.iter().filter_map(|head| Some(format!("%type <{}> {head}\n", tag?))).collect()
}

pub(super) fn declare(file: &Spelling, plan: &Plan, text: &mut String) -> Option<()> {
    let types = types(file, plan);
    if plan.declarations.is_empty() && types.is_empty() {
        return Some(());
    }
    let first_rule =
        file.grammar.written_rules().filter_map(|(id, _)| file.place(id)).map(|place| place.start).min()?;
    let opening = text.get(..first_rule)?;
    let is_level = |line: &str| Associativity::ALL.iter().any(|kind| line.trim_start().starts_with(kind.directive()));
    let levels: Vec<_> = lines(if file.is_yacc { opening } else { text }).filter(|(_, line)| is_level(line)).collect();
    let end = match levels.last() {
        _ if file.is_yacc => lines(opening).filter(|(_, line)| line.trim_start().starts_with("%%")).last()?.0,
        Some((at, line)) => at + line.len(),
        None => line_start(text, first_rule),
    };
    let mut insertions = Vec::new();
    for (seat, kind, names) in &plan.declarations {
        let names = Vec::from_iter(names.iter().map(|name| file.symbol(name))).join(" ");
        let whole = format!("{} {names}\n", kind.directive());
        insertions.push(match *seat {
            Seat::Within(place) if let Some(&(at, line)) = levels.get(place) => {
                (at + room_for_names(line), format!(" {names}"))
            }
            Seat::Before(place) if let Some(&(at, _)) = levels.get(place) => (at.min(end), whole),
            _ => (end, whole),
        });
    }
    insertions.push((end, types));
    insertions.sort_by_key(|insertion| insertion.0);
    insertions.into_iter().rev().for_each(|(at, new)| text.insert_str(at, &new));
    Some(())
}

/// The count that the directive announces.
fn announced(directive: &str, counts: ConflictCounts) -> Option<usize> {
    match directive {
        "%expect" => Some(counts.shift_reduce),
        "%expect-rr" | "%expect_rr" => Some(counts.reduce_reduce),
        _ => None,
    }
}

/// The conflicts of one rule, as Bison counts them.
fn counts_of(table: &LrTable, rule: RuleId) -> ConflictCounts {
    let cells = table.conflicts().map(|(state, lookahead)| table.cell(state, &lookahead));
    cells.filter(|cell| cell.contains(&LrAction::Reduce(rule))).fold(ConflictCounts::default(), |counts, cell| {
        let shifts = usize::from(!matches!(cell[0], LrAction::Reduce(_)));
        ConflictCounts {
            shift_reduce: counts.shift_reduce + shifts,
            reduce_reduce: counts.reduce_reduce + cell.len() - shifts - 1,
        }
    })
}

/// An `%expect` that was true, or that would now be too high, gets the new number. `new` was read from the text.
pub(super) fn with_true_expectations(mut text: String, old: &Engine, new: &Engine) -> String {
    let (Some(old), Some(new)) = (old.lr_table(), new.lr_table()) else { return text };
    let mut changes: Vec<(Range<usize>, usize)> = Vec::new();
    let mut correct = |at: usize, stretch: &str, before: ConflictCounts, after: ConflictCounts| {
        for pair in pieces(stretch).windows(2) {
            let directive = &stretch[pair[0].clone()];
            if let Some((before, after)) = announced(directive, before).zip(announced(directive, after))
                && stretch[pair[1].clone()].parse().is_ok_and(|said: usize| said == before || said > after)
            {
                changes.push((at + pair[1].start..at + pair[1].end, after));
            }
        }
    };
    let opening = lines(&text).take_while(|(_, line)| !line.starts_with("%%"));
    for (at, line) in opening.filter(|(_, line)| line.trim_start().starts_with("%expect")) {
        correct(at, line, old.conflict_counts(), new.conflict_counts());
    }
    for (id, rule) in new.grammar().written_rules() {
        let place = rule.place.as_ref().map_or(0..0, |place| place.body.clone());
        if let Some(written) = text.get(place.clone()).filter(|written| written.contains("%expect")) {
            let counts = counts_of(new, id);
            correct(place.start, written, counts, counts);
        }
    }
    changes.sort_by_key(|(place, _)| place.start);
    changes.dedup_by_key(|(place, _)| place.start);
    changes.into_iter().rev().for_each(|(place, count)| text.replace_range(place, &count.to_string()));
    text
}
