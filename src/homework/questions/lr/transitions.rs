//! The transitions that a student notes among the states. They are not asked for, so a wrong one gets only a remark.

use std::collections::{BTreeMap, BTreeSet};

use super::collection::Collection;
use super::{items, state_name};
use crate::base::text::Line;
use crate::grammar::typed::DOTS;
use crate::grammar::{Listed, Symbol, say};
use crate::homework::Marker;

pub(super) struct Transition {
    line: usize,
    from: String,
    on: Symbol,
    to: String,
}

/// `goto(I0, E)`
pub(super) struct Goto<'a> {
    from: &'a str,
    on: &'a str,
}

impl<'a> Goto<'a> {
    /// The one that the text opens with, and what follows it and any `=`.
    pub(super) fn read(text: &'a str) -> Option<(Self, &'a str)> {
        let text = text.trim_start_matches(['(', '-', ' ', '\t']);
        let call = ["goto", "GOTO", "Goto", "δ"].iter().find_map(|word| text.strip_prefix(word))?;
        // The name of a merged state has commas of its own.
        let comma = call.find(", ").or_else(|| call.find(','))?;
        let comma = call[..comma].find(')').and_then(|end| call[..end].rfind(',')).unwrap_or(comma);
        let rest = call[comma + 1..].trim_start();
        let end = rest.char_indices().skip(1).find(|found| found.1 == ')')?.0;
        let from = call[..comma].trim_start_matches(['(', ' ']);
        Some((Self { from, on: &rest[..end] }, rest[end..].trim_start_matches([')', '=', ':', ' '])))
    }

    pub(super) fn to(&self, marker: &Marker, name: &str, line: usize) -> Option<Transition> {
        Some(Transition {
            line,
            from: state_name(self.from)?,
            on: marker.spelling.symbol(self.on)?,
            to: name.to_owned(),
        })
    }
}

/// What stands before the number of a state that the text ends with, and that number.
fn target(text: &str) -> Option<(&str, String)> {
    let text = text.trim_end_matches([')', '.', ',', ';', ' ']);
    let last = text.rsplit([' ', '>', '→', '=']).next()?;
    let name = state_name(last).filter(|name| name.starts_with(|c: char| c.is_ascii_digit()))?;
    (!DOTS.iter().any(|dot| text.contains(dot))).then(|| (&text[..text.len() - last.len()], name))
}

/// `on a go to 3`, `E -> I1`: it ends with a state's name and has no dot.
pub(super) fn is_note(text: &str) -> bool {
    target(text).is_some()
}

/// A note that is of one transition. It is from the `current` state, unless it names another: `I0 --E--> I1`.
pub(super) fn note(marker: &Marker, current: Option<&str>, line: usize, text: &str) -> Option<Transition> {
    const FILLERS: [&str; 12] = ["", "on", "go", "goto", "to", "state", "shift", "and", "->", "-->", "=>", "→"];
    let (before, to) = target(text)?;
    let words = before.split_whitespace().map(|word| {
        let word = word.strip_prefix("--").and_then(|rest| rest.strip_suffix("-->")).unwrap_or(word);
        word.strip_suffix([',', ':']).filter(|rest| !rest.is_empty()).unwrap_or(word)
    });
    let (from, on) = match Vec::from_iter(words.filter(|word| !FILLERS.contains(&&word.to_lowercase()[..])))[..] {
        [on] => (current?.to_owned(), on),
        [from, on] => (state_name(from)?, on),
        _ => return None,
    };
    Some(Transition { line, from, on: marker.spelling.symbol(on)?, to })
}

/// Names the lines of those that neither the student's own items nor the true ones bear out.
pub(super) fn remark(own: &Collection, transitions: &[Transition]) -> Option<Line> {
    let grammar = own.table.grammar();
    let doubles = own.doubles.iter().map(|(state, first)| (*first, state));
    let places = BTreeMap::from_iter(own.states.iter().enumerate().chain(doubles).map(|(at, state)| (&state.name, at)));
    let is_right = |transition: &Transition| {
        let (from, to) = (*places.get(&transition.from)?, *places.get(&transition.to)?);
        let due = own.paired[from].and_then(|id| own.table.states[id].successor(transition.on));
        let follows = || {
            let moved = items::moves(grammar, &own.states[from].items).remove(&transition.on);
            moved.is_some_and(|moved| {
                own.identity(&moved) == own.identity(&items::kernel(grammar, &own.states[to].items))
            })
        };
        Some(due.is_some() && due == own.paired[to] || follows())
    };
    let wrong = transitions.iter().filter(|transition| is_right(transition) != Some(true));
    let lines = Vec::from_iter(BTreeSet::from_iter(wrong.map(|transition| transition.line)));
    let which = if lines.len() > 1 { "those on lines" } else { "the one on line" };
    (!lines.is_empty()).then(|| {
        say!(grammar, "Transitions earn no marks, but your states do not bear out {} {}.", which, Listed(&lines, "and"))
    })
}
