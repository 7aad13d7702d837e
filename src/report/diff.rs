//! The difference between two texts, line by line.

use similar::{ChangeTag, TextDiff};

use crate::base::text::{Line, Role};
use crate::base::words::counted;

const CONTEXT: usize = 2;
/// Comparing takes time that grows with the square of the length.
const MOST_LINES: usize = 4_000;

/// The changed lines and a few around them. A removed line has its old number, and the others their new ones.
pub(crate) fn lines(old: &str, new: &str) -> Vec<Line> {
    let (old, new): (Vec<_>, Vec<_>) = (old.lines().collect(), new.lines().collect());
    let width = old.len().max(new.len()).to_string().len();
    let skipped = old.iter().zip(&new).take_while(|(a, b)| a == b).count().saturating_sub(CONTEXT);
    let compared = |length: usize| skipped..length.min(skipped + MOST_LINES);
    let difference = TextDiff::from_slices(&old[compared(old.len())], &new[compared(new.len())]);
    let mut lines = Vec::new();
    for group in difference.grouped_ops(CONTEXT) {
        lines.extend((!lines.is_empty()).then(|| Line::styled("⋮", Role::Faint).right_aligned(width)));
        for change in group.iter().flat_map(|operation| difference.iter_changes(operation)) {
            let (sign, role) = match change.tag() {
                ChangeTag::Equal => (' ', Role::Verbatim),
                ChangeTag::Delete => ('-', Role::Error),
                ChangeTag::Insert => ('+', Role::Accept),
            };
            let number = skipped + change.new_index().or(change.old_index()).unwrap_or(0) + 1;
            let text = Line::styled(format!("{sign} {}", change.value().replace('\t', "    ")), role);
            lines.push(Line::styled(format!("{number:>width$} "), Role::Faint).then(text));
        }
    }
    let unseen = old.len().max(new.len()).saturating_sub(skipped + MOST_LINES);
    lines.extend(
        (unseen > 0).then(|| Line::styled(format!("… and {} not compared", counted(unseen, "line")), Role::Faint)),
    );
    lines
}
