//! Which nonterminals are nullable, as a verdict for each, a list or a sentence.

use super::Members;
use crate::grammar::{GOAL, NonterminalId, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::Word;

/// A sentence with any word but these and the few that decide it is not guessed at.
const FILLERS: &str = "and or only just is are the a there of them both also so can be nullable null nonterminal \
    nonterminals non-terminal non-terminals symbol symbols variable variables vanish derive derives string set ones";

#[derive(Default)]
pub(super) struct Claims {
    pub(super) named: Vec<(NonterminalId, bool)>,
    /// What the sentence leaves to be understood of the rest.
    pub(super) others: Option<bool>,
}

pub(super) fn members(is_nullable: bool) -> Members {
    Members::from_iter(is_nullable.then_some(None))
}

/// A reason may follow it.
pub(super) fn verdict(text: &str) -> Option<bool> {
    match without_reason(&text.to_lowercase()).trim().trim_end_matches(['.', ',', ';']) {
        "yes" | "y" | "true" | "t" | "✓" | "✔" | "✅" | "1" | "x" | "nullable" => Some(true),
        "no" | "n" | "false" | "f" | "✗" | "✘" | "❌" | "0" | "-" | "not nullable" => Some(false),
        _ => None,
    }
}

fn without_reason(text: &str) -> &str {
    let end = [" because ", " since ", " (", "//"].iter().filter_map(|mark| text.find(mark)).min();
    &text[..end.unwrap_or(text.len())]
}

impl Claims {
    fn clause(&mut self, marker: &Marker, text: &str) -> Option<()> {
        let (mut heads, mut holds, mut is_about_all, mut is_about_rest) = (Vec::new(), true, false, false);
        let words = text.split([' ', '\t', ',', ':', '=', '{', '}', '[', ']', '|']);
        for word in words.filter(|word| !word.is_empty()) {
            match (marker.spelling.word(word), word.to_lowercase().as_str()) {
                (Some(Word::Symbol(Symbol::Nonterminal(head))), _) => heads.extend((head != GOAL).then_some(head)),
                (_, "not" | "cannot" | "isn't" | "aren't" | "non-nullable" | "neither" | "nor") => holds = false,
                (_, "no" | "none" | "nothing" | "∅" | "ø" | "-" | "—") => (holds, is_about_all) = (false, true),
                (_, "all" | "every") => is_about_all = true,
                (_, "rest" | "other" | "others" | "else") => is_about_rest = true,
                (Some(Word::Epsilon), _) => {}
                (_, word) => _ = FILLERS.split(' ').find(|&filler| filler == word)?,
            }
        }
        match heads.is_empty() {
            true if is_about_all || is_about_rest => self.others = Some(holds),
            true if text.contains(['{', '[']) => self.others = Some(false),
            true => return text.trim().is_empty().then_some(()),
            // `All but A` and `A, and no other` turn on more than one word.
            false if is_about_rest || is_about_all && !holds => return None,
            false => self.others = self.others.or(holds.then_some(false)),
        }
        self.named.extend(heads.into_iter().map(|head| (head, holds)));
        Some(())
    }
}

/// `A, B`, `Only A and B are nullable.`, `Not nullable: S` or `none`.
pub(super) fn sentence(marker: &Marker, text: &str) -> Option<Claims> {
    let mut claims = Claims::default();
    let text = without_reason(text).replace("are nullable and ", "are nullable;").replace("nullable, ", "nullable;");
    if text.to_lowercase().contains("all but") {
        return None;
    }
    for clause in text.split(['.', ';']).flat_map(|part| part.split(" but ")).flat_map(|part| part.split(" while ")) {
        claims.clause(marker, clause)?;
    }
    (claims.others.is_some() || !claims.named.is_empty()).then_some(claims)
}
