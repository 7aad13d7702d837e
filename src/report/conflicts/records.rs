//! The conflicts as a table, with a row for each cell.

use super::{Findings, verdict_word};
use crate::base::text::Line;
use crate::conflicts::{CauseId, ConflictId};
use crate::grammar::{Spaced, Symbol};
use crate::report::narration::label;
use crate::report::{Block, Rows};

const HEADERS: &[&str] = &["cause", "name", "line", "where", "lookahead", "actions", "verdict", "example"];

/// The first example's sentence, with a dot at the conflict.
fn example(findings: &Findings, id: ConflictId) -> Option<Line> {
    let example = findings.explanations[id].as_ref()?.examples.first()?;
    let leaves: Vec<Symbol> = example.tree.leaves().collect();
    let (before, after) = leaves.split_at_checked(example.at)?;
    let words = |part: &[Symbol]| (!part.is_empty()).then(|| findings.grammar().show(Spaced(part)));
    Some(Line::joined(words(before).into_iter().chain(["•".into()]).chain(words(after)), " "))
}

fn row(findings: &Findings, cause: CauseId, id: ConflictId) -> Vec<Line> {
    let (grammar, conflict) = (findings.grammar(), &findings.conflicts[id]);
    vec![
        (cause.index() + 1).to_string().into(),
        findings.title(cause),
        findings.line(cause).map(|line| line.to_string()).unwrap_or_default().into(),
        findings.site(conflict.site),
        grammar.show(&conflict.lookahead),
        Line::joined(conflict.actions.iter().map(|&action| label(grammar, action)), "; "),
        verdict_word(findings.explanations[id].as_ref()),
        example(findings, id).unwrap_or_default(),
    ]
}

/// For the `picked` cells, which ascend.
pub(crate) fn records(findings: &Findings, picked: Vec<ConflictId>) -> Block<'_> {
    Block::Records(Box::new(move || {
        let causes = findings.causes.iter_enumerated();
        let cells = causes.flat_map(|(cause, own)| own.conflicts.iter().map(move |&id| (cause, id)));
        Rows::new(
            HEADERS,
            cells.filter(|(_, id)| picked.binary_search(id).is_ok()).map(|(cause, id)| row(findings, cause, id)),
        )
    }))
}
