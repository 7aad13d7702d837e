//! The rows of a table in a form that can be compared: the true ones, and those that a student's own work calls for.

use std::collections::BTreeMap;

use super::collection::Collection;
use super::items;
use crate::base::index::{TiVec, index_type};
use crate::grammar::{AUGMENTING_RULE, Augment, END, Grammar, RuleId, Symbol, TerminalId};
use crate::tables::lr::{LrAction, LrTable, StateId};

index_type!(
    /// A row of the student's table.
    OwnId
);

/// `I` numbers the rows of the table that it is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Entry<I> {
    /// A shift or a goto.
    Move(I),
    Accept,
    Reduce(RuleId),
}

/// Sorted.
pub(super) type Row<I> = Vec<(Symbol, Entry<I>)>;
pub(super) type Rows<I> = TiVec<I, Row<I>>;

impl<I> Entry<I> {
    /// The same entry in another table. `None` for a move to a row that has no counterpart there.
    pub(super) fn translated<J>(self, row: impl FnOnce(I) -> Option<J>) -> Option<Entry<J>> {
        match self {
            Self::Move(target) => row(target).map(Entry::Move),
            Self::Accept => Some(Entry::Accept),
            Self::Reduce(rule) => Some(Entry::Reduce(rule)),
        }
    }
}

/// Accepting is at the end of the input, whichever columns it is written in.
pub(super) fn completion<I>(grammar: &Grammar, on: TerminalId, rule: RuleId) -> (Symbol, Entry<I>) {
    if rule == AUGMENTING_RULE || grammar.augment == Augment::None && grammar.head(rule) == grammar.start {
        (END.into(), Entry::Accept)
    } else {
        (on.into(), Entry::Reduce(rule))
    }
}

pub(super) fn tidy<I: Ord>(mut row: Row<I>) -> Row<I> {
    row.sort_unstable();
    row.dedup();
    row
}

pub(super) fn cell<I: Copy>(row: &Row<I>, on: Symbol) -> impl Iterator<Item = Entry<I>> + '_ {
    row[row.partition_point(|entry| entry.0 < on)..].iter().take_while(move |entry| entry.0 == on).map(|entry| entry.1)
}

pub(super) fn moves<I: Copy>(row: &Row<I>) -> impl Iterator<Item = (Symbol, I)> + '_ {
    row.iter().filter_map(|&(on, entry)| if let Entry::Move(target) = entry { Some((on, target)) } else { None })
}

pub(super) fn target<I: Copy>(row: &Row<I>, on: Symbol) -> Option<I> {
    if let Entry::Move(target) = cell(row, on).next()? { Some(target) } else { None }
}

pub(super) fn of_table(table: &LrTable) -> Rows<StateId> {
    let grammar = table.grammar();
    let row = |id: StateId| {
        let actions = grammar.columns().iter().flat_map(|&on| {
            table.cell(id, &[on]).into_iter().map(move |action| match action {
                LrAction::Shift(target) => (on.into(), Entry::Move(target)),
                LrAction::Accept(rule) | LrAction::Reduce(rule) => completion(grammar, on, rule),
            })
        });
        let gotos = table.states[id].gotos.iter().map(|&(on, target)| (on.into(), Entry::Move(target)));
        tidy(actions.chain(gotos).collect())
    };
    table.states.keys().map(row).collect()
}

/// The row that each of the student's states calls for, by name. Moves go to the places that `place` gives.
pub(super) fn of_states(
    own: &Collection,
    place: impl Fn(&str) -> Option<OwnId>,
    reduces_on: impl Fn(usize, RuleId, &items::Lookaheads) -> Vec<TerminalId>,
) -> BTreeMap<&str, Row<OwnId>> {
    let (grammar, by_identity) = (own.table.grammar(), own.by_identity());
    let by_truth: BTreeMap<StateId, usize> =
        own.paired.iter().enumerate().filter_map(|(at, id)| Some(((*id)?, at))).collect();
    let row = |at: usize| {
        let state = &own.states[at].items;
        let moves = items::moves(grammar, state).into_iter().filter_map(|(on, kernel)| {
            let truly = || by_truth.get(&own.table.states[own.paired[at]?].successor(on)?);
            Some((on, Entry::Move(place(&own.states[*by_identity.get(&own.identity(&kernel)).or_else(truly)?].name)?)))
        });
        let complete = state.iter().filter(|item| items::next(grammar, *item.0).is_none());
        let completions = complete.flat_map(|(&(rule, _), set)| {
            reduces_on(at, rule, set).into_iter().map(move |on| completion(grammar, on, rule))
        });
        tidy(moves.chain(completions).collect())
    };
    let doubles = own.doubles.iter().map(|(state, first)| (*first, state));
    own.states.iter().enumerate().chain(doubles).map(|(at, state)| (&state.name[..], row(at))).collect()
}
