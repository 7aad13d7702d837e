//! Reads an action and goto table. Rule numbers are kept as written until the whole table shows where they start.

use std::collections::{BTreeMap, BTreeSet};

use super::rows::{self, Entry, Row};
use super::state_name;
use crate::grammar::{AUGMENTING_RULE, END, Grammar, RuleId, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::{Section, grid};

enum Action {
    Move(String),
    Numbered(usize),
    Complete(RuleId),
}

#[derive(Default)]
pub(super) struct Sheet {
    /// The rows, and then the states that are moved to but have none.
    pub(super) names: Vec<String>,
    pub(super) lines: Vec<usize>,
    pub(super) places: BTreeMap<String, usize>,
    /// The cells that could not be read.
    pub(super) unread: BTreeSet<(usize, Symbol)>,
    pub(super) unreadable: Vec<(usize, String)>,
    actions: Vec<(usize, Symbol, Action)>,
}

fn action(marker: &Marker, on: Symbol, text: &str) -> Option<Action> {
    let text = text.trim().trim_matches(['*', '`']);
    let lower = text.to_ascii_lowercase();
    let after = |word: &&str| lower.starts_with(word).then(|| text[word.len()..].trim());
    if on.terminal().is_some() {
        if matches!(lower.trim_end_matches(['.', '!']), "a" | "acc" | "accept" | "accepted" | "ok" | "✓") {
            return Some(Action::Complete(AUGMENTING_RULE));
        }
        let rule = |text: &str| {
            let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
            inside.parse().ok().map(Action::Numbered).or_else(|| marker.spelling.rule(inside).map(Action::Complete))
        };
        let words = ["reduce by rule", "reduce using rule", "reduce by", "reduce with", "reduce", "red", "r"];
        let reduction = words.iter().filter_map(after).find_map(rule);
        if let Some(found) = reduction.or_else(|| marker.spelling.rule(text.trim()).map(Action::Complete)) {
            return Some(found);
        }
    }
    let words = ["shift and go to", "shift to", "shift", "sh", "goto", "go to", "g", "s", ""];
    words.iter().filter_map(after).find_map(|name| state_name(name.trim_matches(['(', ')']))).map(Action::Move)
}

fn actions(marker: &Marker, on: Symbol, text: &str) -> Option<Vec<Action>> {
    let several = |mark: &str| text.split(mark).map(|part| action(marker, on, part)).collect();
    let one = action(marker, on, text).map(|action| vec![action]);
    one.or_else(|| [" / ", "/", "<br>", ",", ";", "|", " "].into_iter().find_map(several))
}

impl Sheet {
    pub(super) fn read(marker: &Marker, section: &Section) -> Self {
        let (mut sheet, spelling) = (Self::default(), &marker.spelling);
        let Some(table) = grid::read(&section.lines, |name| spelling.symbol(name).is_some()) else {
            let advice = "write a table with the symbols as its header, and a row for each state";
            sheet.unreadable.extend(section.lines.iter().map(|line| (line.number, advice.to_owned())));
            return sheet;
        };
        let columns = Vec::from_iter(table.header.cells.iter().map(|name| spelling.symbol(name)));
        for row in &table.rows {
            let Some(name) = state_name(&row.cells[0]) else {
                sheet.unreadable.push((row.line, "begin the row with the name of its state, such as `3`".to_owned()));
                continue;
            };
            let place = sheet.place(&name);
            sheet.lines.resize(sheet.names.len(), row.line);
            for (column, text) in row.cells.iter().enumerate().skip(1).filter(|(_, text)| !grid::is_empty(text)) {
                let Some(&Some(on)) = columns.get(column) else {
                    sheet.unreadable.push((row.line, format!("`{text}` stands under no symbol")));
                    continue;
                };
                match actions(marker, on, text) {
                    Some(found) => sheet.actions.extend(found.into_iter().map(|action| (place, on, action))),
                    None => {
                        sheet.unread.insert((place, on));
                        sheet
                            .unreadable
                            .push((row.line, format!("`{text}` is no action: write `s2`, `r3`, `acc` or a state")));
                    }
                }
            }
        }
        let actions = std::mem::take(&mut sheet.actions);
        for (_, _, action) in &actions {
            if let Action::Move(name) = action {
                sheet.place(name);
            }
        }
        Self { actions, ..sheet }
    }

    fn place(&mut self, name: &str) -> usize {
        *self.places.entry(name.to_owned()).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.actions.is_empty()
    }

    pub(super) fn moves_on(&self, symbol: Symbol) -> bool {
        self.actions.iter().any(|(_, on, action)| *on == symbol && matches!(action, Action::Move(_)))
    }

    /// With the first written rule numbered `first_rule`. A number that is no rule's gives a rule out of range.
    pub(super) fn rows(&self, grammar: &Grammar, first_rule: usize) -> Vec<Row> {
        let mut all = vec![Row::new(); self.names.len()];
        for &(place, on, ref action) in &self.actions {
            let complete = |rule: RuleId| match grammar.rules.get(rule) {
                Some(_) => rows::completion(grammar, on.terminal().unwrap_or(END), rule),
                None => (on, Entry::Reduce(rule)),
            };
            all[place].push(match action {
                Action::Move(name) => (on, Entry::Move(self.places[name])),
                Action::Numbered(number) => {
                    complete(RuleId::new(number.saturating_add(1).checked_sub(first_rule).unwrap_or(usize::MAX)))
                }
                Action::Complete(rule) => complete(*rule),
            });
        }
        all.into_iter().map(rows::tidy).collect()
    }
}
