//! Marks an action and goto table. A wrong cell follows through if the student's own states and FOLLOW call for it.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::collection::Collection;
use super::comparison::Comparison;
use super::matching::{self, Pairing};
use super::read_table::Sheet;
use super::rows::{self, Entry, OwnId, Row};
use super::{Work, may_go_unaugmented, relatives, true_table};
use crate::base::index::TiVec;
use crate::base::text::Line;
use crate::constructions::Kind;
use crate::grammar::{Augment, END, Listed, Symbol, say};
use crate::homework::questions::witness;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Misconception, Mistake, Tally};
use crate::parsers::{Engine, Refusal};
use crate::tables::lr::{LrKind, StateId};

/// The cells of a row that are wrong in the same way.
struct Slip {
    columns: Vec<Symbol>,
    /// With each move as one to a true state. `None` is a move to a row that stands for none.
    own: Vec<Option<Entry<StateId>>>,
    due: Vec<Option<Entry<StateId>>>,
    follows_through: bool,
}

struct Review<'a> {
    found: &'a Comparison<'a>,
    states: Option<&'a Collection>,
    meant: Pairing,
    implied: TiVec<OwnId, Option<Row<OwnId>>>,
    is_strict: bool,
    tally: Tally,
    mistakes: Vec<Mistake>,
}

impl<'a> Review<'a> {
    fn new(marker: &Marker, work: &Work, found: &'a Comparison<'a>, states: Option<&'a Collection>) -> Self {
        let (grammar, facts) = (found.table.grammar(), matching::size(&found.right));
        let width = grammar.columns().len() + grammar.nonterminals.len() - 1;
        let mut review = Self {
            found,
            states,
            meant: found.with_doubles(),
            implied: found.implied(marker, work, states),
            is_strict: marker.conventions.charge_follow_through,
            tally: Tally { right: facts, room: (found.right.len() * width).saturating_sub(facts), ..Tally::default() },
            mistakes: Vec::new(),
        };
        let mut missing = BTreeSet::from_iter(found.right.keys());
        for place in found.sheet.lines.keys() {
            match found.pairing[place] {
                Some(id) => {
                    missing.remove(&id);
                    review.slips(place, id).iter().for_each(|slip| review.wrong_cells(place, id, slip));
                }
                None if found.own[place].is_empty() => {}
                None => review.spare_row(place),
            }
        }
        review.missing_rows(missing);
        review
    }

    fn at(&self, place: OwnId, message: Line, hint: &str) -> Mistake {
        let construction = Some(match self.found.table.kind {
            LrKind::Lr0 => Kind::Lr0Table,
            LrKind::Slr => Kind::SlrTable,
            LrKind::Lalr => Kind::LalrTable,
            LrKind::Canonical(_) => Kind::Lr1Table,
        });
        let sheet = self.found.sheet;
        let (at, line) = (format!("state {}", sheet.names[place]), sheet.lines.get(place).copied());
        Mistake { at, line, message, hint: hint.into(), construction, ..Mistake::default() }
    }

    fn kernel(&self, id: StateId) -> Line {
        self.found.table.grammar().show(Listed(&self.found.table.states[id].kernel, "and"))
    }

    fn place_of(&self, id: StateId) -> Option<OwnId> {
        self.found.pairing.position(|&other| other == Some(id))
    }

    fn slips(&self, place: OwnId, id: StateId) -> Vec<Slip> {
        let (row, right, mut slips) = (&self.found.own[place], &self.found.right[id], Vec::<Slip>::new());
        let translated = |entry: Entry<OwnId>| entry.translated(|target| self.meant[target]);
        for on in BTreeSet::from_iter(row.iter().map(|entry| entry.0).chain(right.iter().map(|entry| entry.0))) {
            let own = Vec::from_iter(BTreeSet::from_iter(rows::cell(row, on).map(translated)));
            let due = Vec::from_iter(rows::cell(right, on).map(Some));
            if own == due {
                continue;
            }
            // Without states, only a reduction can follow from anything.
            let may_follow = self.states.is_some()
                || rows::target(right, on).is_none_or(|target| own.contains(&Some(Entry::Move(target))));
            let follows_through = may_follow
                && self.implied[place].as_ref().is_some_and(|due| rows::cell(due, on).eq(rows::cell(row, on)));
            match slips
                .iter_mut()
                .find(|slip| (&slip.own, &slip.due, slip.follows_through) == (&own, &due, follows_through))
            {
                Some(slip) => slip.columns.push(on),
                None => slips.push(Slip { columns: vec![on], own, due, follows_through }),
            }
        }
        slips
    }

    fn charge(&mut self, slip: &Slip) {
        let lacking = slip.due.iter().filter(|entry| !slip.own.contains(entry)).count();
        let spare = slip.own.iter().filter(|entry| !slip.due.contains(entry)).count();
        // One rule for another along a row is one slip. Cells left out or added are paid for one by one.
        let times = if lacking == spare && !self.is_strict { 1 } else { slip.columns.len() };
        self.tally.right = self.tally.right.saturating_sub(lacking * slip.columns.len());
        self.tally.missing += lacking * times;
        self.tally.extra += spare.saturating_sub(lacking) * times;
    }

    fn wrong_cells(&mut self, place: OwnId, id: StateId, slip: &Slip) {
        if !slip.follows_through || self.is_strict {
            self.charge(slip);
        }
        let (grammar, sheet) = (self.found.table.grammar(), self.found.sheet);
        let columns = Vec::from_iter(slip.columns.iter().copied().filter(|&on| !sheet.is_unread(place, on)));
        let Some(&first) = columns.first() else { return };
        let verb = if first.terminal().is_some() { "shift to" } else { "go to" };
        let due = Vec::from_iter(slip.due.iter().flatten().map(|&entry| match entry {
            Entry::Move(target) => match self.place_of(target) {
                Some(row) => say!(grammar, "{} your state {}", verb, sheet.names[row]),
                None => say!(grammar, "{} a state with {}", verb, self.kernel(target)),
            },
            Entry::Accept => "accept".into(),
            Entry::Reduce(rule) => say!(grammar, "reduce by {}", rule),
        }));
        let due = if due.is_empty() { "be empty".into() } else { grammar.show(Listed(&due, "and")) };
        let cells = if columns.len() > 1 { "cells" } else { "cell" };
        let message = say!(grammar, "The {} should {}: this is the state with {}.", cells, due, self.kernel(id));
        let found = self.at(place, message, "Ask which items of the state have a use for this symbol.");
        let names = Vec::from_iter(columns.iter().map(|&on| grammar.name(on)));
        self.mistakes.push(Mistake {
            at: format!("{} on {}", found.at, grammar.show(Listed(&names, "and"))),
            line: sheet.line_of(place, first).or(found.line),
            follows_through: slip.follows_through,
            ..found
        });
    }

    fn spare_row(&mut self, place: OwnId) {
        let follows_through = self.implied[place].is_some();
        self.tally.extra += if follows_through && !self.is_strict { 0 } else { self.found.own[place].len() };
        let first = self.meant[place].and_then(|id| self.place_of(id));
        let message = match first {
            Some(first) => say!(self.found.table.grammar(), "It is state {} again.", self.found.sheet.names[first]),
            None => "No state has this row.".into(),
        };
        let misconception = first.filter(|_| !follows_through).map(|_| Misconception::StateDoubled);
        let found = self.at(place, message, "Ask which items this row stands for.");
        self.mistakes.push(Mistake { follows_through, misconception, ..found });
    }

    fn missing_rows(&mut self, missing: BTreeSet<StateId>) {
        let Comparison { table, right, sheet, start, .. } = self.found;
        let is_excused = |id: &StateId| self.states.is_some_and(|states| !states.paired.contains(&Some(*id)));
        let (excused, charged): (Vec<_>, Vec<_>) = missing.into_iter().partition(is_excused);
        for (group, is_excused) in [(charged, false), (excused, true)] {
            let Some(&first) = group.first() else { continue };
            let size: usize = group.iter().map(|&id| right[id].len()).sum();
            // Leaving out most of the states does not earn the table.
            let follows_through = is_excused && 2 * group.len() <= right.len();
            self.tally.right = self.tally.right.saturating_sub(size);
            self.tally.missing += if follows_through && !self.is_strict { 0 } else { size };
            let message = match group.len() - 1 {
                0 => say!(table.grammar(), "There is no row for the state with {}.", self.kernel(first)),
                more => {
                    say!(
                        table.grammar(),
                        "There is no row for the state with {}, nor for {} more.",
                        self.kernel(first),
                        more
                    )
                }
            };
            let named = self.place_of(first);
            let found = self.at(named.unwrap_or(*start), message, "This state's row is missing, or not filled in yet.");
            let at = if named.is_some() { found.at.clone() } else { "the rows".to_owned() };
            self.mistakes.push(Mistake { at, line: sheet.lines.last().copied(), follows_through, ..found });
        }
    }

    fn marking(self) -> Marking {
        let mut marking = Marking { credit: self.tally.credit(), mistakes: self.mistakes, ..Marking::default() };
        let connected = self.found.connected();
        if self.states.is_none() && connected < 0.5 {
            marking.credit *= 2.0 * connected;
            let why = "No right shift or goto leads to or from most rows, so nothing shows which states they are.";
            marking.remarks.push(why.into());
        }
        marking
    }
}

/// Under the way of augmenting that fits the sheet best.
fn compared<'a>(
    marker: &Marker,
    kind: LrKind,
    sheet: &'a Sheet,
    states: Option<&Collection>,
) -> Result<Comparison<'a>, Refusal> {
    let under = |augment| true_table(marker, kind, augment).map(|table| Comparison::new(marker, sheet, table));
    // With and without an end marker that is never shifted, the table is the same.
    let is_appel = states.map_or(marker.augment(), |states| states.table.grammar().augment) == Augment::Appel;
    let mut best = under(if is_appel { Augment::Appel } else { Augment::Dragon })?;
    let is_unaugmented = may_go_unaugmented(marker) && !sheet.moves_on(marker.grammar().start.into());
    for (augment, is_likely) in [(Augment::Yacc, sheet.moves_on(END.into())), (Augment::None, is_unaugmented)] {
        if is_likely {
            best = std::cmp::min_by_key(best, under(augment)?, Comparison::distance);
        }
    }
    Ok(best)
}

/// The marking of a table that is not right.
fn faults(
    marker: &Marker,
    work: &Work,
    best: &Comparison<'_>,
    states: Option<&Collection>,
) -> Result<Marking, Refusal> {
    let mut marking = Review::new(marker, work, best, states).marking();
    if let Some(first) = marking.mistakes.iter().find(|mistake| !mistake.follows_through)
        && let Some((misconception, words)) = best.weaker_method(marker)?
    {
        let hint = Line::from("Ask what sets this method apart from the simpler ones.");
        marking.mistakes =
            vec![Mistake { message: words.into(), hint, misconception: Some(misconception), ..first.clone() }];
    }
    Ok(marking)
}

pub(super) fn mark(marker: &Marker, kind: LrKind, section: &Section, work: &mut Work) -> Result<Marking, Refusal> {
    let sheet = Sheet::read(marker, section);
    if sheet.is_empty() {
        return Ok(Marking::unanswered(sheet.unreadable));
    }
    let states = relatives(kind).find_map(|kind| work.lr.states.get(&kind));
    let mut best = compared(marker, kind, &sheet, states)?;
    let (mut marking, engine) = (Marking { credit: 1.0, ..Marking::default() }, best.engine());
    if best.distance() > 0 {
        let adopted = states.filter(|states| best.adopt(states));
        marking = faults(marker, work, &best, adopted)?;
    }
    if let Some(first) = marking.mistakes.first_mut() {
        let suspects = Vec::from_iter(marker.grammar().live_rules().skip(1).map(|(id, _)| id));
        first.witness = witness::find(marker, &engine, &Engine::Lr(Arc::clone(&best.table)), &suspects);
    }
    let renamed = states.map(|states| best.renamed(states)).unwrap_or_default();
    if !renamed.is_empty() {
        marking.remarks.push(say!(
            marker.grammar(),
            "The table is marked by itself, since it does not use these numbers as your states do: {}.",
            Listed(&renamed, "and")
        ));
    }
    marking.remarks.extend(best.numbering.remark(marker));
    let ids = best.with_doubles();
    work.lr.name(marker, &best.table, sheet.names.iter().zip(ids))?;
    if sheet.has_numbers() {
        work.lr.numbering = Some(best.numbering);
    }
    work.tables.push(engine);
    Ok(Marking { unreadable: sheet.unreadable, ..marking })
}
