//! Reads states: a name, then items, with any transitions between them.

use std::collections::BTreeSet;

use super::items::Items;
use super::read_items::items;
use super::state_name;
use super::transitions::{self, Goto, Transition, is_note};
use crate::grammar::typed::around_arrow;
use crate::homework::Marker;
use crate::homework::sheet::{Section, prose};

const LONGEST_LABEL: usize = 40;

#[derive(Clone)]
pub(super) struct Written {
    pub(super) name: String,
    pub(super) line: usize,
    pub(super) items: Items,
}

#[derive(Default)]
pub(super) struct Reading {
    pub(super) states: Vec<Written>,
    pub(super) transitions: Vec<Transition>,
    /// Whether the augmenting rule is written with the end marker.
    pub(super) marks_end: bool,
    pub(super) unreadable: Vec<(usize, String)>,
}

/// The name that the line opens with, and the rest.
fn label(text: &str) -> Option<(String, &str)> {
    let text = text.trim_start_matches(['#', '|', '-', ' ', '\t', '(']);
    let ends = text.match_indices([':', '=', '.', ')', '|', ' ', '\t']).map(|found| found.0).chain([text.len()]);
    let mut named =
        ends.take_while(|&end| end <= LONGEST_LABEL).filter_map(|end| Some((state_name(&text[..end])?, &text[end..])));
    // A name before an arrow is the head of an item.
    let (name, rest) =
        named.next().filter(|found| around_arrow(found.1).is_none_or(|parts| !parts.0.trim().is_empty()))?;
    Some((name, rest.trim_start_matches([':', '=', '.', ')', '|', '*', ' ', '\t'])))
}

/// A comment in brackets, which says where a state comes from or what it does.
fn is_aside(text: &str) -> bool {
    text.starts_with('(') && text.trim_end_matches(':').ends_with(')') && around_arrow(text).is_none()
}

/// The label of a line that begins a state, and not a transition from it.
fn opening(text: &str) -> Option<(String, &str)> {
    label(text).filter(|(_, rest)| Goto::read(rest).is_some() || is_aside(rest) || !is_note(rest))
}

fn is_remark(text: &str) -> bool {
    const WORDS: [&str; 8] = ["", "start", "initial", "accept", "kernel", "closure", "grammar", "augmented grammar"];
    let word = text.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    WORDS.contains(&&word[..]) || word.starts_with("state") && word.ends_with("items")
}

impl Reading {
    fn open(&mut self, name: String, line: usize) {
        self.states.push(Written { name, line, items: Items::new() });
    }

    /// Reads the name and the transition that the text begins with, and gives the rest. In `goto(I0, E) = I1` the name
    /// begins a state, unless that is among the `labelled` and nothing of it follows.
    fn head<'a>(&mut self, marker: &Marker, line: usize, text: &'a str, labelled: &BTreeSet<String>) -> &'a str {
        if let Some((goto, after)) = Goto::read(text) {
            let Some((name, rest)) = label(after) else { return after };
            self.transitions.extend(goto.to(marker, &name, line));
            let has_items = items(marker, rest).is_some();
            if has_items || after.ends_with(':') || !labelled.contains(&name) {
                self.open(name, line);
            }
            return if has_items { rest } else { "" };
        }
        let Some((name, mut rest)) = opening(text) else { return text };
        if let Some((goto, after)) = Goto::read(rest) {
            self.transitions.extend(goto.to(marker, &name, line));
            rest = after;
        }
        self.open(name, line);
        if is_aside(rest) { "" } else { rest }
    }

    fn body(&mut self, marker: &Marker, line: usize, text: &str) {
        let text = text.split_once(':').filter(|(title, _)| is_remark(title)).map_or(text, |(_, rest)| rest.trim());
        let found = items(marker, text).or_else(|| prose::without_notes(text).find_map(|text| items(marker, text)));
        match (found, self.states.last_mut()) {
            (Some(found), Some(state)) => {
                for item in found {
                    self.marks_end |= item.marks_end;
                    state.items.entry(item.core).or_default().extend(item.lookaheads);
                }
            }
            (Some(_), None) => self.unreadable.push((line, "name the state first, as in `I0:`".to_owned())),
            (None, state) if is_note(text) => {
                self.transitions.extend(transitions::note(marker, state.map(|state| &state.name[..]), line, text));
            }
            (None, _) if is_remark(text) => {}
            (None, _) => self.unreadable.push((
                line,
                "write a rule of the grammar with one dot, as in `A -> a . B` or `[A -> a . B, b/$]`".to_owned(),
            )),
        }
    }
}

pub(super) fn read(marker: &Marker, section: &Section) -> Reading {
    let labelled = BTreeSet::from_iter(section.lines.iter().filter_map(|line| Some(opening(line.text.trim())?.0)));
    let mut reading = Reading::default();
    for line in &section.lines {
        // The grammar may be copied out above the states.
        if reading.states.is_empty() && marker.spelling.listed(&line.text).is_some() {
            continue;
        }
        for text in line.text.replace("<br/>", "<br>").replace("<br />", "<br>").split("<br>") {
            let rest = reading.head(marker, line.number, text.trim(), &labelled);
            reading.body(marker, line.number, rest);
        }
    }
    reading.states.retain(|state| !state.items.is_empty());
    reading
}
