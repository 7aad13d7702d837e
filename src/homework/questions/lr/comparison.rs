//! A student's table beside the true one: what its numbers mean, which row is which, and what it should follow from.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::collection::Collection;
use super::matching::{self, Pairing};
use super::numbering::Numbering;
use super::read_table::Sheet;
use super::rows::{self, Entry, OwnId, Row, Rows};
use super::{Work, items, true_table};
use crate::base::index::{TiVec, filled};
use crate::grammar::{AUGMENTING_RULE, END, Grammar, RuleId, Symbol, TerminalId};
use crate::homework::questions::sets::SetKind;
use crate::homework::{Marker, Misconception};
use crate::parsers::{Engine, Refusal};
use crate::tables::lr::{GivenRow, LrAction, LrKind, LrTable, START_STATE, StateId};

/// The sheet as read under one convention, beside the truth.
pub(super) struct Comparison<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) table: Arc<LrTable>,
    pub(super) own: Rows<OwnId>,
    pub(super) right: Rows<StateId>,
    pub(super) pairing: Pairing,
    pub(super) start: OwnId,
    pub(super) numbering: Numbering,
}

/// The first rule of the same length, which is all that a count to pop can tell.
fn by_length<I>(grammar: &Grammar, entry: Entry<I>) -> Entry<I> {
    let Entry::Reduce(rule) = entry else { return entry };
    let first = grammar.rules.get(rule).and_then(|rule| Numbering::Pop.rule(grammar, rule.body.len()));
    first.map_or(entry, Entry::Reduce)
}

/// The rows with only as much in them as the numbering can tell.
fn as_told(grammar: &Grammar, numbering: &Numbering, all: &Rows<StateId>) -> Rows<StateId> {
    let row = |row: &Row<StateId>| rows::tidy(row.iter().map(|&(on, entry)| (on, by_length(grammar, entry))).collect());
    if *numbering == Numbering::Pop { all.iter().map(row).collect() } else { all.clone() }
}

/// Each count to pop as the rules of that length in the true cell, or else as one in the true row.
fn with_rules(grammar: &Grammar, own: &Row<OwnId>, right: &Row<StateId>) -> Row<OwnId> {
    let meant = |&(on, entry): &(Symbol, Entry<OwnId>)| {
        let fits = |due: &Entry<OwnId>| matches!(due, Entry::Reduce(_)) && by_length(grammar, *due) == entry;
        let mut found = Vec::from_iter(rows::cell(right, on).filter_map(|due| due.translated(|_| None)).filter(fits));
        if found.is_empty() {
            found.push(right.iter().filter_map(|due| due.1.translated(|_| None)).find(fits).unwrap_or(entry));
        }
        found.into_iter().map(move |entry| (on, entry))
    };
    rows::tidy(own.iter().flat_map(meant).collect())
}

/// How often each column accepts, or reduces by each rule.
fn completions<I: Copy>(all: &Rows<I>) -> BTreeMap<(Symbol, Entry<()>), usize> {
    let mut counts = BTreeMap::new();
    for entry in all.iter().flatten().filter_map(|&(on, entry)| Some((on, entry.translated(|_| None)?))) {
        *counts.entry(entry).or_default() += 1;
    }
    counts
}

/// The one under which most reductions stand in a right column.
fn likeliest_numbering(marker: &Marker, sheet: &Sheet, grammar: &Grammar, right: &Rows<StateId>) -> Numbering {
    let fit = |numbering: &Numbering| {
        let (own, due) =
            (completions(&sheet.rows(grammar, numbering)), completions(&as_told(grammar, numbering, right)));
        let fit: usize = own.iter().filter_map(|(entry, count)| Some(*due.get(entry)?.min(count))).sum();
        // Counts fit by luck more easily than rules do, so nearly all must.
        if *numbering == Numbering::Pop && 5 * fit < 4 * own.values().sum::<usize>() { 0 } else { fit }
    };
    let candidates = Numbering::of_reductions(marker, &sheet.rules).into_iter().filter(|_| sheet.has_numbers());
    candidates.rev().max_by_key(fit).unwrap_or(Numbering::From(1))
}

impl<'a> Comparison<'a> {
    pub(super) fn new(marker: &Marker, sheet: &'a Sheet, table: Arc<LrTable>) -> Self {
        let (grammar, right) = (table.grammar(), rows::of_table(&table));
        let numbering = likeliest_numbering(marker, sheet, grammar, &right);
        let (mut own, told) = (sheet.rows(grammar, &numbering), as_told(grammar, &numbering, &right));
        let entered = BTreeSet::from_iter(own.iter().flat_map(rows::moves).map(|(_, target)| target));
        let as_start = |&place: &OwnId| {
            2.0 * matching::likeness(&own[place], &told[START_STATE]) + f64::from(!entered.contains(&place))
        };
        let start = sheet
            .lines
            .keys()
            .rev()
            .max_by(|one, other| as_start(one).total_cmp(&as_start(other)))
            .unwrap_or(OwnId::new(0));
        let pairing = matching::pair(&own, &told, start);
        if numbering == Numbering::Pop {
            for (row, id) in own.iter_mut().zip(&pairing).filter_map(|(row, id)| Some((row, (*id)?))) {
                *row = with_rules(grammar, row, &right[id]);
            }
        }
        Self { sheet, table, own, right, pairing, start, numbering }
    }

    /// The share of the filled rows that a right move leads to or from. Any other may be paired by luck alone.
    pub(super) fn connected(&self) -> f64 {
        let mut connected = BTreeSet::new();
        for (place, id) in self.pairing.iter_enumerated().filter_map(|(place, id)| Some((place, (*id)?))) {
            let moves = matching::neighbours(&self.own[place], &self.right[id]);
            let right = moves.filter(|&(next, due)| self.pairing[next] == Some(due));
            connected.extend(right.flat_map(|(next, _)| [place, next]));
        }
        let written = || self.own.keys().filter(|&place| !self.own[place].is_empty());
        written().filter(|place| connected.contains(place)).count() as f64 / written().count().max(1) as f64
    }

    /// The names that stand for one state among the student's states, and for another here.
    pub(super) fn renamed<'s>(&self, states: &'s Collection) -> Vec<&'s str> {
        if states.table.grammar().augment != self.table.grammar().augment {
            return Vec::new();
        }
        let pairs = states.states.iter().zip(&states.paired);
        let renamed = pairs.filter_map(|(state, id)| {
            (self.pairing[*self.sheet.places.get(&state.name)?]? != (*id)?).then_some(&state.name[..])
        });
        renamed.collect()
    }

    pub(super) fn distance(&self) -> usize {
        matching::size(&self.own) + matching::size(&self.right)
            - 2 * matching::agreement(&self.own, &self.right, &self.pairing)
    }

    /// Goes by the names of the student's states, unless the table is plainly numbered in another way.
    pub(super) fn adopt(&mut self, states: &Collection) -> bool {
        if states.table.grammar().augment != self.table.grammar().augment {
            return false;
        }
        let mut named: Pairing = filled(self.own.len(), None);
        for (state, id) in states.states.iter().zip(&states.paired) {
            if let Some(&place) = self.sheet.places.get(&state.name) {
                named[place] = *id;
            }
        }
        let agreement = |pairing| matching::agreement(&self.own, &self.right, pairing);
        let fits = self.distance() > 0 && 5 * agreement(&named) >= 4 * agreement(&self.pairing);
        if fits {
            self.pairing = named;
        }
        fits
    }

    /// The pairing, in which a spare row also stands for the true one that it repeats.
    pub(super) fn with_doubles(&self) -> Pairing {
        let mut meant = self.pairing.clone();
        let mut pending = Vec::from_iter(meant.iter_enumerated().filter_map(|(place, id)| Some((place, (*id)?))));
        while let Some((place, id)) = pending.pop() {
            for (next, due) in matching::neighbours(&self.own[place], &self.right[id]) {
                if meant[next].is_none() && matching::likeness(&self.own[next], &self.right[due]) > 0.5 {
                    meant[next] = Some(due);
                    pending.push((next, due));
                }
            }
        }
        meant
    }

    /// The row that the student's earlier answers call for, at each place.
    pub(super) fn implied(
        &self,
        marker: &Marker,
        work: &Work,
        states: Option<&Collection>,
    ) -> TiVec<OwnId, Option<Row<OwnId>>> {
        let (grammar, kind) = (self.table.grammar(), self.table.kind);
        let follow = |rule: RuleId| -> Vec<TerminalId> {
            work.sets
                .set(marker, SetKind::Follow, grammar.head(rule))
                .into_iter()
                .flatten()
                .filter_map(Symbol::terminal)
                .collect()
        };
        let completed = |id: StateId| self.table.states[id].reductions.iter();
        let Some(states) = states else {
            let places: BTreeMap<StateId, OwnId> =
                self.pairing.iter_enumerated().filter_map(|(place, id)| Some(((*id)?, place))).collect();
            let row = |id: StateId| {
                let moves = rows::moves(&self.right[id])
                    .filter_map(|(on, target)| Some((on, Entry::Move(*places.get(&target)?))));
                let on = |rule| if rule == AUGMENTING_RULE { vec![END] } else { follow(rule) };
                let completions = completed(id)
                    .flat_map(|done| on(done.rule).into_iter().map(|on| rows::completion(grammar, on, done.rule)));
                rows::tidy(moves.chain(completions).collect())
            };
            return self.pairing.iter().map(|id| id.filter(|_| kind == LrKind::Slr).map(row)).collect();
        };
        let reduces_on = |at: usize, rule: RuleId, lookaheads: &items::Lookaheads| match kind {
            _ if rule == AUGMENTING_RULE => vec![END],
            LrKind::Lr0 => grammar.columns().to_vec(),
            LrKind::Slr => follow(rule),
            _ if states.has_lookaheads => lookaheads.iter().copied().collect(),
            _ => {
                let same = states.paired[at].into_iter().flat_map(completed).filter(|done| done.rule == rule);
                same.flat_map(|done| done.on.members()).flatten().collect()
            }
        };
        let by_name = rows::of_states(states, |name| self.sheet.places.get(name).copied(), reduces_on);
        self.sheet.names.iter().map(|name| by_name.get(&name[..]).cloned()).collect()
    }

    /// The one mistake of a table that is right for the next weaker method.
    pub(super) fn weaker_method(&self, marker: &Marker) -> Result<Option<(Misconception, &'static str)>, Refusal> {
        let (weaker, misconception, words) = match self.table.kind {
            LrKind::Lr0 => return Ok(None),
            LrKind::Slr => (
                LrKind::Lr0,
                Misconception::Lr0ForSlr,
                "This is the LR(0) table: SLR(1) reduces only on FOLLOW of the rule's head.",
            ),
            LrKind::Lalr => (
                LrKind::Slr,
                Misconception::SlrForLalr,
                "This is the SLR(1) table: LALR(1) reduces only on the item's own lookaheads.",
            ),
            LrKind::Canonical(_) => (
                LrKind::Lalr,
                Misconception::StatesMerged,
                "This is the LALR(1) table: LR(1) keeps states with different lookaheads apart.",
            ),
        };
        let other = rows::of_table(&*true_table(marker, weaker, self.table.grammar().augment)?);
        Ok(matching::is_perfect(&self.own, &other, &matching::walk(&self.own, &other, self.start))
            .then_some((misconception, words)))
    }

    /// A parser on the student's rows, in which states numbered from 0 keep their numbers.
    pub(super) fn engine(&self) -> Engine {
        const MOST_LEFT_OUT: usize = 100;
        let (grammar, names) = (self.table.grammar(), &self.sheet.names);
        let mut order = Vec::from_iter(self.own.keys());
        order.sort_by_key(|&place| (self.pairing[place] != Some(START_STATE), names[place].len(), &names[place]));
        let (mut ids, mut next) = (BTreeMap::new(), 0);
        for &place in &order {
            // A number that the student has left out gets an empty row.
            let own = names[place].parse().ok().filter(|&own| next > 0 && (next..next + MOST_LEFT_OUT).contains(&own));
            ids.insert(place, StateId::new(own.unwrap_or(next)));
            next = own.unwrap_or(next) + 1;
        }
        let row = |&place: &OwnId| {
            let mut given = GivenRow { like: self.pairing[place], ..GivenRow::default() };
            let completed = given.like.iter().flat_map(|&id| &self.table.states[id].reductions).map(|done| done.rule);
            let accepting = { completed }.find(|&rule| matches!(self.table.completion(rule), LrAction::Accept(_)));
            for &(on, entry) in &self.own[place] {
                let rule = match entry {
                    Entry::Move(target) => {
                        given.moves.insert(on, ids[&target]);
                        continue;
                    }
                    Entry::Accept => accepting.unwrap_or(AUGMENTING_RULE),
                    Entry::Reduce(rule) => rule,
                };
                if rule.index() < grammar.rules.len() {
                    given.completions.entry(rule).or_default().extend(on.terminal());
                }
            }
            given
        };
        let mut rows: TiVec<StateId, GivenRow> = (0..next).map(|_| GivenRow::default()).collect();
        order.iter().for_each(|place| rows[ids[place]] = row(place));
        Engine::Lr(Arc::new(self.table.with_rows(&rows)))
    }
}
