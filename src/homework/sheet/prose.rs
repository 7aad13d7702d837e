//! What students write around an answer: bullets, numbers and sentences.

use super::Spelling;
use crate::grammar::typed::around_arrow;

/// Without the bullet or the number that makes it an entry of a list.
pub(crate) fn unlisted(text: &str) -> &str {
    let text = text.trim();
    let digits = text.strip_prefix('(').unwrap_or(text);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let numbered = after.strip_prefix(['.', ')']).filter(|_| after.len() < digits.len());
    let rest = numbered.or_else(|| text.strip_prefix(['-', '*', '•']));
    rest.filter(|rest| rest.starts_with(char::is_whitespace)).map_or(text, str::trim_start)
}

/// A word of two letters or more, which is no symbol of the grammar. `LL(1)` counts as one.
pub(crate) fn is_plain_word(spelling: &Spelling, word: &str) -> bool {
    let word = word.trim_matches(|c: char| !c.is_alphanumeric());
    let word = word.split('(').next().unwrap_or(word);
    word.chars().filter(|c| c.is_alphabetic()).count() > 1
        && word.chars().all(|c| c.is_alphabetic() || matches!(c, '\'' | '’' | '-' | '/'))
        && spelling.symbol(word).is_none()
}

/// Whether the line is a sentence or a title, with nothing of the look of an answer.
pub(crate) fn is_prose(spelling: &Spelling, text: &str) -> bool {
    let text = unlisted(text);
    let has_notation = text.contains(['{', '}', '|', '\t', '[', '•'])
        || [") =", ")=", "   "].iter().any(|sign| text.contains(sign))
        || around_arrow(text).is_some()
        || text.split_once([':', '=']).is_some_and(|(label, _)| spelling.symbol(label).is_some());
    if has_notation {
        return false;
    }
    let words = text.split_whitespace().count();
    let plain = text.split_whitespace().filter(|word| is_plain_word(spelling, word)).count();
    let is_title = text.ends_with(':') || words == 1 && text.len() > 3 && text.starts_with(char::is_uppercase);
    plain * 2 >= words && (plain > 1 || plain == 1 && is_title)
}

/// Prose, or a sentence that goes on to quote a rule or a set.
pub(crate) fn is_commentary(spelling: &Spelling, text: &str) -> bool {
    let text = unlisted(text);
    let opening = Vec::from_iter(around_arrow(text).map_or(text, |(head, _)| head).split_whitespace());
    let plain = opening.iter().filter(|word| is_plain_word(spelling, word)).count();
    let enough = if around_arrow(text).is_some() { 1 } else { 3 };
    is_prose(spelling, text) || text.starts_with(char::is_alphabetic) && opening.len() > 1 && plain >= enough
}

/// The text without what may be a note at its end, the longest first. For a line that cannot be read whole.
pub(crate) fn without_notes(text: &str) -> impl Iterator<Item = &str> {
    const MARKS: [&str; 12] =
        [" (", " [", "//", "<-", "←", " -- ", "  ", "\t", " by ", " using ", " since ", " because "];
    const MOST_TRIES: usize = 12;
    let mut ends = Vec::from_iter(MARKS.iter().flat_map(|mark| text.match_indices(mark)).map(|found| found.0));
    ends.sort_unstable();
    let mut texts = Vec::from_iter(ends.into_iter().rev().map(|end| text[..end].trim_end()));
    texts.dedup_by_key(|text| text.len());
    texts.into_iter().filter(|text| !text.is_empty()).take(MOST_TRIES)
}
