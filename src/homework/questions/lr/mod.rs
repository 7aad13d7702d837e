//! LR states and tables. Names mean nothing, so the student's states are first paired with the true ones, and only then
//! compared.

mod collection;
mod comparison;
mod items;
mod matching;
pub(super) mod numbering;
mod read_cells;
mod read_items;
mod read_states;
mod read_table;
mod rows;
mod states;
mod table;
#[cfg(test)]
mod tests;
mod transitions;
mod written;

use std::collections::BTreeMap;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

pub(super) use self::written::{blank, key};
use super::Work;
use crate::base::text::Line;
use crate::grammar::{Augment, Symbol};
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Question};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId};

pub(super) fn mark(
    marker: &Marker,
    question: &Question,
    section: &Section,
    work: &mut Work,
) -> Result<Marking, Refusal> {
    match *question {
        Question::States(kind) => states::mark(marker, kind, section, work),
        Question::Table(kind) => table::mark(marker, kind, section, work),
        _ => Ok(Marking::blank()),
    }
}

fn true_table(marker: &Marker, kind: LrKind, augment: Augment) -> Result<Arc<LrTable>, Refusal> {
    let unfit = || Refusal::Unfit(Line::from("States and tables are marked for one token of lookahead at most."));
    if matches!(kind, LrKind::Canonical(2..)) {
        return Err(unfit());
    }
    if let Engine::Lr(table) = marker.engine(ParserKind::Lr(kind), augment)? { Ok(table) } else { Err(unfit()) }
}

/// Only a start symbol that is in no body can do without an augmenting rule.
fn may_go_unaugmented(marker: &Marker) -> bool {
    marker.grammar().first_use(marker.grammar().start.into()).is_none()
}

/// Without Markdown's and TeX's marks, and with subscripts and wide characters as plain ones.
fn undecorated(text: &str) -> String {
    let is_kept = |c: &char| !" *_{}`:".contains(*c);
    if text.is_ascii() { text.chars().filter(is_kept).collect() } else { text.nfkc().filter(is_kept).collect() }
}

/// What is left of `I3`, `S3`, `State 3` or `I_{2,6}` without the decoration. A capital letter is a name too.
fn state_name(text: &str) -> Option<String> {
    const JOINTS: [char; 4] = [',', '-', '/', '+'];
    let text = undecorated(text);
    let text = ["State", "state", "STATE"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(&text);
    let number = text.strip_prefix(['I', 'i', 'S', 's', 'q', 'Q']).unwrap_or(text);
    let is_digit = |c: char| c.is_ascii_digit();
    if number.starts_with(is_digit)
        && number.ends_with(is_digit)
        && number.chars().all(|c| is_digit(c) || JOINTS.contains(&c))
    {
        return Some(number.replace(JOINTS, ","));
    }
    (text.len() == 1 && text.starts_with(|c: char| c.is_ascii_uppercase())).then(|| text.to_owned())
}

/// For each state, the one before it and the symbol between them on a shortest way from the start.
fn ways_in(table: &LrTable) -> BTreeMap<StateId, (StateId, Symbol)> {
    let (mut ways, mut queue) = (BTreeMap::new(), std::collections::VecDeque::from([START_STATE]));
    while let Some(id) = queue.pop_front() {
        for (symbol, target) in table.states[id].transitions() {
            ways.entry(target).or_insert_with(|| {
                queue.push_back(target);
                (id, symbol)
            });
        }
    }
    ways
}

/// The student's states, for their table to follow from.
#[derive(Default)]
pub(super) struct Claimed {
    states: BTreeMap<LrKind, collection::Collection>,
    names: BTreeMap<LrKind, BTreeMap<String, StateId>>,
    /// What the numbers of reductions meant in their table.
    pub(super) numbering: Option<numbering::Numbering>,
}

/// The kind, and then those that have the same states.
fn relatives(kind: LrKind) -> impl Iterator<Item = LrKind> {
    let same = [LrKind::Lr0, LrKind::Slr, LrKind::Lalr];
    std::iter::once(kind).chain(same.into_iter().filter(move |_| same.contains(&kind)))
}

impl Claimed {
    /// The true state, in the table of the marker's own convention, that the student calls by this name. `None` if the
    /// sheet has no states or table of this kind, or none of that name.
    pub(super) fn state(&self, kind: LrKind, name: &str) -> Option<StateId> {
        relatives(kind).find_map(|kind| self.names.get(&kind))?.get(&state_name(name)?).copied()
    }

    /// The names are those of states of `table`, which may be in another convention than the marker's.
    fn name<'a>(
        &mut self,
        marker: &Marker,
        table: &LrTable,
        names: impl Iterator<Item = (&'a String, Option<StateId>)>,
    ) -> Result<(), Refusal> {
        let own = true_table(marker, table.kind, marker.augment())?;
        let (mut same, mut pending) = (BTreeMap::new(), vec![(START_STATE, START_STATE)]);
        while let Some((theirs, ours)) = pending.pop() {
            if same.insert(theirs, ours).is_none() {
                let moves = table.states[theirs].transitions();
                pending.extend(moves.filter_map(|(on, target)| Some((target, own.states[ours].successor(on)?))));
            }
        }
        let known = names.filter_map(|(name, id)| Some((name.clone(), *same.get(&id?)?)));
        self.names.entry(table.kind).or_default().extend(known);
        Ok(())
    }
}
