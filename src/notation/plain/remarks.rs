//! Words that are no part of the grammar: comments after a rule, labels in the margin, and prose around the rules.

use rustc_hash::FxHashSet;

use super::tokens::is_letter;

/// These are terminals too, unless the file also starts a line with them.
pub(super) const RARE_MARKS: [&str; 3] = ["-- ", "% ", "; "];

pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_letter(c)).filter(|word| !word.is_empty())
}

/// Whether the text after a comment's mark is a remark. `shortest` is how many letters a lone word needs.
pub(super) fn is_remark(text: &str, heads: &FxHashSet<String>, shortest: usize) -> bool {
    let prose = words(text).filter(|word| word.len() > 2 && !heads.contains(*word)).count();
    let opens_with_a_stranger = words(text).next().is_some_and(|word| !heads.contains(word));
    !text.contains('|') && (prose > 1 || opens_with_a_stranger && (prose > 0 || shortest < 3))
}

/// Whether the rest of a line is a label that stands well apart from its rule: `(3)`, `(4.1)` or `(addition)`.
pub(super) fn is_label(rest: &str, heads: &FxHashSet<String>) -> bool {
    let inside = rest.strip_prefix("  ").and_then(|rest| rest.trim().strip_prefix('(')?.strip_suffix(')'));
    inside.is_some_and(|inside| {
        let is_number = inside.starts_with(char::is_numeric) && inside.chars().all(|c| c.is_numeric() || c == '.');
        let is_phrase = inside.starts_with(char::is_alphabetic)
            && inside.chars().all(|c| is_letter(c) || " -".contains(c))
            && inside.len() > 3
            && !words(inside).any(|word| heads.contains(word));
        is_number || is_phrase
    })
}

/// Whether a line with no arrow is a sentence or a page number, and no rule that has lost its arrow.
pub(super) fn is_prose(line: &str, used: &FxHashSet<&str>) -> bool {
    let is_wordy = (line.ends_with(['.', '?', ':']) || line.contains(", "))
        && words(line).filter(|word| word.len() > 2 && !used.contains(word)).count() > 1;
    let is_page = line.len() < 4 && line.chars().all(|c| c.is_ascii_digit());
    line.starts_with(is_letter)
        && !line.contains('|')
        && words(line).next().is_some_and(|word| !used.contains(word))
        && (is_wordy || is_page)
}
