//! Marks an action and goto table. A wrong cell follows through if the student's own states and FOLLOW call for it.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::matching::{self, Pairing};
use super::read_table::Sheet;
use super::rows::{self, Entry, Row};
use super::states::Collection;
use super::{Work, items, may_go_unaugmented, relatives, true_table, unanswered};
use crate::base::text::Line;
use crate::constructions::Kind;
use crate::grammar::{AUGMENTING_RULE, Augment, END, Listed, RuleId, Symbol, TerminalId, say};
use crate::homework::questions::sets::SetKind;
use crate::homework::questions::witness;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Misconception, Mistake, Tally};
use crate::parsers::{Engine, Refusal};
use crate::tables::lr::{GivenRow, LrAction, LrKind, LrTable, StateId};

/// The sheet as read under one convention, beside the truth.
struct Comparison<'a> {
    sheet: &'a Sheet,
    table: Arc<LrTable>,
    own: Vec<Row>,
    right: Vec<Row>,
    pairing: Pairing,
    start: usize,
    first_rule: usize,
}

impl<'a> Comparison<'a> {
    fn new(marker: &Marker, sheet: &'a Sheet, table: Arc<LrTable>) -> Self {
        let right = rows::of_table(&table);
        let completions = |rows: &[Row]| {
            let mut counts = BTreeMap::<_, usize>::new();
            rows.iter()
                .flatten()
                .filter(|entry| !matches!(entry.1, Entry::Move(_)))
                .for_each(|&entry| *counts.entry(entry).or_default() += 1);
            counts
        };
        let due = completions(&right);
        let fit = |&first: &usize| -> usize {
            let own = completions(&sheet.rows(table.grammar(), first));
            own.iter().filter_map(|(entry, count)| Some(*due.get(entry)?.min(count))).sum()
        };
        // From 2 if the augmenting rule is counted as 1. Among equals the last is taken.
        let first_rule = marker.conventions.first_rule.or_else(|| [2, 0, 1].into_iter().max_by_key(fit)).unwrap_or(1);
        let own = sheet.rows(table.grammar(), first_rule);
        let entered = BTreeSet::from_iter(own.iter().flat_map(rows::moves).map(|(_, target)| target));
        let as_start =
            |&place: &usize| 2.0 * matching::likeness(&own[place], &right[0]) + f64::from(!entered.contains(&place));
        let start =
            (0..sheet.lines.len()).rev().max_by(|one, other| as_start(one).total_cmp(&as_start(other))).unwrap_or(0);
        Self { pairing: matching::pair(&own, &right, start), sheet, table, own, right, start, first_rule }
    }

    fn distance(&self) -> usize {
        matching::size(&self.own) + matching::size(&self.right)
            - 2 * matching::agreement(&self.own, &self.right, &self.pairing)
    }

    /// Goes by the names of the student's states, unless the table is plainly numbered in another way.
    fn adopt(&mut self, states: &Collection) -> bool {
        if states.table.grammar().augment != self.table.grammar().augment {
            return false;
        }
        let mut named = vec![None; self.own.len()];
        for (state, id) in states.states.iter().zip(&states.paired) {
            if let Some(&place) = self.sheet.places.get(&state.name) {
                named[place] = id.map(StateId::index);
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
    fn with_doubles(&self) -> Pairing {
        let mut meant = self.pairing.clone();
        let mut pending = Vec::from_iter(meant.iter().enumerate().filter_map(|(place, id)| Some((place, (*id)?))));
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
    fn implied(&self, marker: &Marker, work: &Work, states: Option<&Collection>) -> Vec<Option<Row>> {
        let (grammar, kind) = (self.table.grammar(), self.table.kind);
        let follow = |rule: RuleId| -> Vec<TerminalId> {
            work.sets
                .set(marker, SetKind::Follow, grammar.head(rule))
                .into_iter()
                .flatten()
                .filter_map(Symbol::terminal)
                .collect()
        };
        let completed = |id: usize| self.table.states[StateId::new(id)].reductions.iter();
        let Some(states) = states else {
            let places: BTreeMap<usize, usize> =
                self.pairing.iter().enumerate().filter_map(|(place, id)| Some(((*id)?, place))).collect();
            let row = |id: usize| {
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
                let same =
                    states.paired[at].into_iter().flat_map(|id| completed(id.index())).filter(|done| done.rule == rule);
                same.flat_map(|done| done.on.members()).flatten().collect()
            }
        };
        let by_name = rows::of_states(states, |name| self.sheet.places.get(name).copied(), reduces_on);
        self.sheet.names.iter().map(|name| by_name.get(&name[..]).cloned()).collect()
    }

    fn at(&self, place: usize, message: Line, hint: &str) -> Mistake {
        let construction = Some(match self.table.kind {
            LrKind::Lr0 => Kind::Lr0Table,
            LrKind::Slr => Kind::SlrTable,
            LrKind::Lalr => Kind::LalrTable,
            LrKind::Canonical(_) => Kind::Lr1Table,
        });
        let (at, line) = (format!("state {}", self.sheet.names[place]), self.sheet.lines.get(place).copied());
        Mistake { at, line, message, hint: hint.into(), construction, ..Mistake::default() }
    }

    fn kernel(&self, id: usize) -> Line {
        self.table.grammar().show(Listed(&self.table.states[StateId::new(id)].kernel, "and"))
    }

    fn wrong_cell(&self, place: usize, id: usize, on: Symbol) -> Mistake {
        let grammar = self.table.grammar();
        let verb = if on.terminal().is_some() { "shift to" } else { "go to" };
        let due = Vec::from_iter(rows::cell(&self.right[id], on).map(|entry| match entry {
            Entry::Move(target) => match self.pairing.iter().position(|&id| id == Some(target)) {
                Some(row) => say!(grammar, "{} your state {}", verb, self.sheet.names[row]),
                None => say!(grammar, "{} a state with {}", verb, self.kernel(target)),
            },
            Entry::Accept => "accept".into(),
            Entry::Reduce(rule) => say!(grammar, "reduce by {}", rule),
        }));
        let due = if due.is_empty() { "be empty".into() } else { grammar.show(Listed(&due, "and")) };
        let message = say!(grammar, "The cell should {}: this is the state with {}.", due, self.kernel(id));
        let found = self.at(place, message, "Ask which items of the state have a use for this symbol.");
        Mistake { at: format!("{} on {}", found.at, grammar.name(on)), ..found }
    }

    fn mistakes(&self, marker: &Marker, work: &Work, states: Option<&Collection>) -> (Tally, Vec<Mistake>) {
        let (grammar, is_strict) = (self.table.grammar(), marker.conventions.charge_follow_through);
        let (meant, implied, facts) =
            (self.with_doubles(), self.implied(marker, work, states), matching::size(&self.right));
        let width = grammar.columns().len() + grammar.nonterminals.len() - 1;
        let mut tally =
            Tally { right: facts, room: (self.right.len() * width).saturating_sub(facts), ..Tally::default() };
        let (mut mistakes, mut missing) = (Vec::new(), BTreeSet::from_iter(0..self.right.len()));
        for (place, row) in self.own.iter().enumerate().take(self.sheet.lines.len()) {
            let Some(id) = self.pairing[place] else {
                if !row.is_empty() {
                    let follows_through = implied[place].is_some();
                    tally.extra += if follows_through && !is_strict { 0 } else { row.len() };
                    let first = meant[place].and_then(|id| self.pairing.iter().position(|&other| other == Some(id)));
                    let again = |first: usize| say!(grammar, "It is state {} again.", self.sheet.names[first]);
                    let found = self.at(
                        place,
                        first.map_or_else(|| "No state has this row.".into(), again),
                        "Ask which items this row stands for.",
                    );
                    let misconception = first.filter(|_| !follows_through).map(|_| Misconception::StateDoubled);
                    mistakes.push(Mistake { follows_through, misconception, ..found });
                }
                continue;
            };
            missing.remove(&id);
            for on in BTreeSet::from_iter(row.iter().chain(&self.right[id]).map(|entry| entry.0)) {
                let translated = |entry| {
                    if let Entry::Move(target) = entry {
                        Entry::Move(meant[target].unwrap_or(usize::MAX))
                    } else {
                        entry
                    }
                };
                let own = Vec::from_iter(rows::cell(row, on).map(translated));
                let lacking = rows::cell(&self.right[id], on).filter(|entry| !own.contains(entry)).count();
                let spare = own.iter().filter(|&&entry| self.right[id].binary_search(&(on, entry)).is_err()).count();
                if lacking + spare == 0 {
                    continue;
                }
                // Without states, only a reduction can follow from anything.
                let may_follow = states.is_some()
                    || rows::target(&self.right[id], on).is_none_or(|target| own.contains(&Entry::Move(target)));
                let follows_through = may_follow
                    && implied[place].as_ref().is_some_and(|due| rows::cell(due, on).eq(rows::cell(row, on)));
                if !follows_through || is_strict {
                    (tally.right, tally.missing) = (tally.right.saturating_sub(lacking), tally.missing + lacking);
                    tally.extra += spare.saturating_sub(lacking);
                }
                if !self.sheet.unread.contains(&(place, on)) {
                    mistakes.push(Mistake { follows_through, ..self.wrong_cell(place, id, on) });
                }
            }
        }
        let is_excused = |id: &usize| states.is_some_and(|states| !states.paired.contains(&Some(StateId::new(*id))));
        let (excused, charged): (Vec<usize>, Vec<usize>) = missing.into_iter().partition(is_excused);
        for (group, follows_through) in [(charged, false), (excused, true)] {
            let Some(&first) = group.first() else { continue };
            let size: usize = group.iter().map(|&id| self.right[id].len()).sum();
            tally.right = tally.right.saturating_sub(size);
            // Leaving out most of the states does not earn the table.
            let is_free = follows_through && !is_strict && 2 * group.len() <= self.right.len();
            tally.missing += if is_free { 0 } else { size };
            let mut message = say!(grammar, "There is no row for the state with {}", self.kernel(first));
            message.append(&if group.len() > 1 {
                say!(grammar, ", nor for {} more.", group.len() - 1)
            } else {
                ".".into()
            });
            let named = self.pairing.iter().position(|&id| id == Some(first));
            let found = self.at(named.unwrap_or(self.start), message, "Every state needs a row.");
            let at = if named.is_some() { found.at.clone() } else { "the rows".to_owned() };
            mistakes.push(Mistake {
                at,
                line: self.sheet.lines.last().copied(),
                follows_through: follows_through && (is_free || is_strict),
                ..found
            });
        }
        (tally, mistakes)
    }

    /// The one mistake of a table that is right for the next weaker method.
    fn weaker_method(&self, marker: &Marker) -> Result<Option<(Misconception, &'static str)>, Refusal> {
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
    fn engine(&self) -> Engine {
        let (grammar, names) = (self.table.grammar(), &self.sheet.names);
        let mut order = Vec::from_iter(0..self.own.len());
        order.sort_by_key(|&place| (self.pairing[place] != Some(0), names[place].len(), &names[place]));
        let ids: BTreeMap<usize, StateId> =
            order.iter().enumerate().map(|(id, &place)| (place, StateId::new(id))).collect();
        let row = |&place: &usize| {
            let mut given = GivenRow { like: self.pairing[place].map(StateId::new), ..GivenRow::default() };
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
        Engine::Lr(Arc::new(self.table.with_rows(&order.iter().map(row).collect())))
    }
}

pub(super) fn mark(marker: &Marker, kind: LrKind, section: &Section, work: &mut Work) -> Result<Marking, Refusal> {
    let sheet = Sheet::read(marker, section);
    if sheet.is_empty() {
        return Ok(unanswered(sheet.unreadable));
    }
    let states = relatives(kind).find_map(|kind| work.lr.states.get(&kind));
    let under = |augment| true_table(marker, kind, augment).map(|table| Comparison::new(marker, &sheet, table));
    // With and without an end marker that is never shifted, the table is the same.
    let is_appel = states.map_or(marker.augment(), |states| states.table.grammar().augment) == Augment::Appel;
    let mut best = under(if is_appel { Augment::Appel } else { Augment::Dragon })?;
    let is_unaugmented = may_go_unaugmented(marker) && !sheet.moves_on(marker.grammar().start.into());
    for (augment, is_likely) in [(Augment::Yacc, sheet.moves_on(END.into())), (Augment::None, is_unaugmented)] {
        if is_likely {
            best = std::cmp::min_by_key(best, under(augment)?, Comparison::distance);
        }
    }
    let (mut marking, engine) =
        (Marking { credit: 1.0, unreadable: sheet.unreadable.clone(), ..Marking::default() }, best.engine());
    if best.distance() > 0 {
        let states = states.filter(|states| best.adopt(states));
        let (tally, mistakes) = best.mistakes(marker, work, states);
        (marking.credit, marking.mistakes) = (tally.credit(), mistakes);
        if let Some(first) = marking.mistakes.iter().find(|mistake| !mistake.follows_through)
            && let Some((misconception, words)) = best.weaker_method(marker)?
        {
            let hint = Line::from("Ask what sets this method apart from the simpler ones.");
            marking.mistakes =
                vec![Mistake { message: words.into(), hint, misconception: Some(misconception), ..first.clone() }];
        }
        if let Some(first) = marking.mistakes.first_mut() {
            let suspects = Vec::from_iter(marker.grammar().live_rules().skip(1).map(|(id, _)| id));
            first.witness = witness::find(marker, &engine, &Engine::Lr(Arc::clone(&best.table)), &suspects);
        }
    }
    if best.first_rule != 1 && marker.conventions.first_rule.is_none() {
        marking.remarks.push(say!(
            marker.grammar(),
            "The grammar's first rule is taken to be number {}.",
            best.first_rule
        ));
    }
    work.lr.name(
        marker,
        &best.table,
        sheet.names.iter().zip(best.with_doubles().into_iter().map(|id| id.map(StateId::new))),
    )?;
    work.tables.push(engine);
    Ok(marking)
}
