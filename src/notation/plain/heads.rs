//! Where a rule starts: a number or bullet perhaps, a head, and an arrow.

use super::tokens::{LONGEST_NAME, angled_at, is_letter, quoted_at};
use crate::notation::draft::{Quoting, Word};

/// Longest first. These are hardly ever anything else.
pub(super) const SURE_ARROWS: [&str; 10] = ["--->", "-->", "::==", "::=", "==>", "->", "=>", "→", "-→", "<-"];
/// These are also found in titles and bodies.
const WEAK_ARROWS: [&str; 10] = ["- >", ":=", "::", ":-", "≔", "←", ":", "=", "-", ">"];

pub(super) struct Opening {
    pub(super) head: Word,
    pub(super) arrow: &'static str,
    /// Where the body starts in the cleaned file.
    pub(super) body: usize,
}

impl Opening {
    pub(super) fn is_sure(&self) -> bool {
        SURE_ARROWS.contains(&self.arrow)
    }
}

pub(super) fn arrow_at(text: &str) -> Option<&'static str> {
    SURE_ARROWS.into_iter().chain(WEAK_ARROWS).find(|arrow| text.starts_with(arrow))
}

/// The head and arrow that `text` starts with.
pub(super) fn opening(text: &str, offset: usize) -> Option<Opening> {
    let ending_at = |end: usize| {
        let rest = text[end..].trim_start_matches(' ');
        let arrow = arrow_at(rest)?;
        let head = Word { text: text[..end].to_owned(), quoting: Quoting::Bare, span: offset..offset + end };
        Some(Opening { head, arrow, body: offset + text.len() - rest.len() + arrow.len() })
    };
    if let Some((name, length)) = text.strip_prefix('%').and_then(|rest| quoted_at(None, rest)) {
        let found = ending_at(length + 1)?;
        return Some(Opening { head: Word { text: name, quoting: Quoting::Nonterminal, ..found.head }, ..found });
    }
    if let Some(length) = angled_at(text) {
        return ending_at(length);
    }
    if !text.starts_with(|c| is_letter(c) || "$@".contains(c)) {
        return None;
    }
    let text_end = text.floor_char_boundary(LONGEST_NAME);
    let end = text[..text_end].find(|c| !is_letter(c) && !"'-.$@".contains(c)).unwrap_or(text_end);
    // A hyphen may be the start of the arrow, the whole of it, or part of the name.
    let name = text[..end].trim_end_matches('-');
    ending_at(name.len()).or_else(|| ending_at(name.find('-').filter(|_| name.starts_with(char::is_uppercase))?))
}

/// The length of the number or bullet before a rule, with the spaces after it.
pub(super) fn marker(line: &str) -> usize {
    let label = line.strip_prefix(['(', '[']).unwrap_or(line);
    let length = label.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(label.len());
    let (name, after) = label.split_at(length);
    let is_number = name.trim_start_matches(['r', 'R', 'p', 'P']).parse::<u32>().is_ok();
    let rest = match after.chars().next() {
        _ if line.starts_with(['•', '◦', '▪', '·', '●', '‣', '-', '*', '+', '>']) && !line.starts_with("->") => {
            line.char_indices().nth(1).map_or("", |(at, _)| &line[at..])
        }
        Some(')' | ']' | '.') if is_number || (1..=3).contains(&length) && after[1..].starts_with(' ') => &after[1..],
        Some(':') if is_number && opening(after[1..].trim_start(), 0).is_some_and(|rule| rule.is_sure()) => &after[1..],
        Some(':' | ' ') if name.parse::<u32>().is_ok() => &after[1..],
        _ => return 0,
    };
    let rest = rest.trim_start();
    if rest.starts_with('|') || opening(rest, 0).is_some() { line.len() - rest.len() } else { 0 }
}
