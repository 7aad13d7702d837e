//! How people type the signs that are no part of a grammar. A symbol of the same name always wins.

pub(crate) const EPSILON_SIGNS: [&str; 8] = ["ε", "ϵ", "ɛ", "ǫ", "є", "Ɛ", "ℇ", "%empty"];
/// These also serve as terminals.
pub(crate) const LONE_EPSILON_SIGNS: [&str; 7] = ["λ", "Λ", "∈", "Є", "\\L", "\\e", "\\epsilon"];
/// In any case.
pub(crate) const EPSILON_WORDS: [&str; 7] = ["eps", "epsilon", "lambda", "empty", "<empty>", "<epsilon>", "<eps>"];
pub(crate) const DOTS: [&str; 6] = [".", "•", "·", "∙", "●", "⋅"];
/// The last three are what Word's arrows become once their font is lost.
const ARROWS: [&str; 15] =
    ["-->", "->", "::=", "→", "⟶", "➔", "➝", "=>", "⇒", ":=", "—>", "–>", "\u{f0e0}", "\u{f0e8}", "\u{f0ae}"];

pub(crate) fn is_epsilon_sign(text: &str) -> bool {
    EPSILON_SIGNS.contains(&text) || LONE_EPSILON_SIGNS.contains(&text)
}

pub(crate) fn is_epsilon(text: &str) -> bool {
    is_epsilon_sign(text) || EPSILON_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// What stands before and after the first arrow.
pub(crate) fn around_arrow(text: &str) -> Option<(&str, &str)> {
    let found = ARROWS.iter().filter_map(|arrow| Some((text.find(arrow)?, arrow.len())));
    let (at, length) = found.min_by_key(|&(at, length)| (at, std::cmp::Reverse(length)))?;
    Some((&text[..at], &text[at + length..]))
}
