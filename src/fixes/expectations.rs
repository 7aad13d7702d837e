//! Keeps `%expect` true, since Bison refuses a file in which it is not.

use std::ops::Range;

use super::edit::lines;
use super::written::pieces;
use crate::grammar::{ConflictCounts, RuleId};
use crate::parsers::Engine;
use crate::tables::lr::{LrAction, LrTable};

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
