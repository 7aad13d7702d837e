//! The difference between two texts, line by line.

use rustc_hash::FxHashMap;
use similar::{ChangeTag, TextDiff};

use crate::base::text::{Line, Role};
use crate::base::words::counted;

const CONTEXT: usize = 2;
/// Comparing takes time that grows with the length times the number of changes.
const MOST_LINES: usize = 4_000;
const FEW_CHANGES: usize = 1_000;

/// No fewer lines than this are added or removed.
fn changes(old: &[&str], new: &[&str]) -> usize {
    let mut balance = FxHashMap::<&str, isize>::default();
    for (lines, weight) in [(old, 1), (new, -1)] {
        lines.iter().for_each(|line| *balance.entry(line).or_default() += weight);
    }
    balance.values().map(|count| count.unsigned_abs()).sum()
}

/// The changed lines and a few around them, with the numbers that they have in the old text.
pub(crate) fn lines(old: &str, new: &str) -> Vec<Line> {
    let (old, new): (Vec<_>, Vec<_>) = (old.lines().collect(), new.lines().collect());
    let (width, longest) = (old.len().to_string().len(), old.len().max(new.len()));
    let skipped = old.iter().zip(&new).take_while(|(a, b)| a == b).count().saturating_sub(CONTEXT);
    let end = if changes(&old, &new) <= FEW_CHANGES { longest } else { skipped + MOST_LINES };
    let compared = |length: usize| skipped..length.min(end);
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
            let number = change.old_index().map(|place| (skipped + place + 1).to_string()).unwrap_or_default();
            let text = Line::styled(format!("{sign} {}", change.value().replace('\t', "    ")), role);
            lines.push(Line::styled(format!("{number:>width$} "), Role::Faint).then(text));
        }
    }
    let unseen = longest.saturating_sub(end);
    lines.extend(
        (unseen > 0).then(|| Line::styled(format!("… and {} not compared", counted(unseen, "line")), Role::Faint)),
    );
    lines
}

#[cfg(test)]
mod tests {
    #[test]
    fn one_change_in_a_long_text_is_one_change() {
        let old: String = (0..9_000).map(|number| format!("{number}\n")).collect();
        let shown = Vec::from_iter(super::lines(&old, &format!("new\n{old}")).iter().map(ToString::to_string));
        assert_eq!(shown, ["     + new", "   1   0", "   2   1"]);
    }
}
