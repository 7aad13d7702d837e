//! What students write around an answer: bullets, numbers and sentences.

use super::Spelling;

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
        || Spelling::around_arrow(text).is_some()
        || text.split_once([':', '=']).is_some_and(|(label, _)| spelling.symbol(label).is_some());
    if has_notation {
        return false;
    }
    let words = text.split_whitespace().count();
    let plain = text.split_whitespace().filter(|word| is_plain_word(spelling, word)).count();
    let is_title = text.ends_with(':') || words == 1 && text.len() > 3 && text.starts_with(char::is_uppercase);
    plain * 2 >= words && (plain > 1 || plain == 1 && is_title)
}

/// Whether the line only copies out rules of the grammar, or the rule that augments it.
pub(crate) fn is_copied_rule(spelling: &Spelling, text: &str) -> bool {
    let are_rules = |(head, bodies): (&str, &str)| {
        let head = spelling.symbol(head)?;
        bodies.trim_end_matches([' ', '$']).split('|').try_for_each(|body| spelling.rule_of(head, body).map(drop))
    };
    spelling.numbered_rule(text).is_some() || Spelling::around_arrow(unlisted(text)).and_then(are_rules).is_some()
}
