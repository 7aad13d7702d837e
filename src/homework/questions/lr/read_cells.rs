//! Reads one cell of an action and goto table, or of its header.

use unicode_normalization::UnicodeNormalization;

use super::{state_name, undecorated};
use crate::grammar::{AUGMENTING_RULE, RuleId, Symbol};
use crate::homework::Marker;

pub(super) enum Action {
    Move(String),
    Numbered(usize),
    Complete(RuleId),
}

/// The symbol of a column. A header is often escaped, or has been given other capitals by a spreadsheet.
pub(super) fn column(marker: &Marker, name: &str) -> Option<Symbol> {
    marker.spelling.symbol(name).or_else(|| {
        let (grammar, plain) = (marker.grammar(), String::from_iter(name.nfkc().filter(|&c| c != '\\')));
        let mut alike = grammar.symbols().filter(|&symbol| grammar.name(symbol).eq_ignore_ascii_case(&plain));
        marker.spelling.symbol(&plain).or_else(|| alike.next().filter(|_| alike.next().is_none()))
    })
}

/// What follows the word for reducing. Where it is both a number and a rule, the rule counts.
fn reduction(marker: &Marker, text: &str) -> Option<Action> {
    let number = undecorated(text).trim_matches(['(', ')', '-']).parse().ok();
    number.map(Action::Numbered).or_else(|| {
        let rule = marker.spelling.rule(text).or_else(|| Some(marker.spelling.numbered_rule(text)?.1));
        rule.map(Action::Complete)
    })
}

fn action(marker: &Marker, on: Symbol, text: &str) -> Option<Action> {
    let plain = text.trim().trim_matches(['*', '`']);
    let lower = plain.to_ascii_lowercase();
    let after = |word: &&str| lower.starts_with(word).then(|| plain[word.len()..].trim());
    if on.terminal().is_some() {
        if matches!(lower.trim_end_matches(['.', '!']), "a" | "ac" | "acc" | "accept" | "accepted" | "ok" | "✓") {
            return Some(Action::Complete(AUGMENTING_RULE));
        }
        let words = ["reduce by rule", "reduce using rule", "reduce by", "reduce with", "reduce", "red", "r"];
        let reduced = words.iter().filter_map(after).find_map(|rest| reduction(marker, rest));
        if let Some(found) = reduced.or_else(|| marker.spelling.rule(text.trim()).map(Action::Complete)) {
            return Some(found);
        }
    }
    let words = ["shift and go to", "shift to", "shift", "sh", "goto", "go to", "g", "s", ""];
    words.iter().filter_map(after).find_map(|name| state_name(name.trim_matches(['(', ')', '-']))).map(Action::Move)
}

pub(super) fn actions(marker: &Marker, on: Symbol, text: &str) -> Option<Vec<Action>> {
    let several = |mark: &str| text.split(mark).map(|part| action(marker, on, part)).collect();
    let one = action(marker, on, text).map(|action| vec![action]);
    one.or_else(|| [" / ", "/", "<br>", " or ", ",", ";", "|", " "].into_iter().find_map(several))
}
