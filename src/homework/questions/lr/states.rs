//! Marks a collection of states. A wrong state follows through if its kernel is what an earlier wrong state leads to,
//! and the rest is the closure of that kernel.

use std::collections::BTreeSet;

use super::collection::Collection;
use super::items::{self, Core, Items};
use super::read_states::{self, Reading, Written};
use super::{Work, may_go_unaugmented, transitions, true_table, ways_in};
use crate::base::text::Line;
use crate::constructions::Kind;
use crate::grammar::{AUGMENTING_RULE, Augment, Grammar, Listed, say};
use crate::homework::questions::sets;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Misconception, Mistake, Tally};
use crate::parsers::Refusal;
use crate::tables::lr::{LrKind, StateId};

/// What items earn without their lookaheads, where those are asked for.
const SHARE_OF_CORES: f64 = 0.25;
/// Among fewer lookaheads than this, a slip or two could be taken for a habit.
const FEWEST_LOOKAHEADS: usize = 8;

fn convention(marker: &Marker, reading: &Reading) -> Augment {
    let furthest =
        reading.states.iter().flat_map(|state| state.items.keys()).filter(|core| core.0 == AUGMENTING_RULE).max();
    match furthest {
        None if may_go_unaugmented(marker) => Augment::None,
        Some((_, 2)) => Augment::Yacc,
        _ if reading.marks_end => Augment::Appel,
        _ => Augment::Dragon,
    }
}

/// What is wrong, how many items are lacking or altered, and how many are spare.
fn difference(grammar: &Grammar, own: &Items, due: &Items) -> (Line, usize, usize) {
    let lacking = items::shown(grammar, due.iter().filter(|item| !own.contains_key(item.0)));
    let altered = items::shown(grammar, due.iter().filter(|item| own.get(item.0).is_some_and(|set| set != item.1)));
    let spare = items::shown(grammar, own.iter().filter(|item| !due.contains_key(item.0)));
    let parts = [("It lacks", &lacking), ("The lookaheads should be", &altered), ("It should not hold", &spare)];
    let said = parts
        .into_iter()
        .filter(|part| !part.1.is_empty())
        .map(|(words, items)| say!(grammar, "{} {}.", words, Listed(items, "and")));
    (Line::joined(said, " "), lacking.len() + altered.len(), spare.len())
}

/// The share of the items that have no lookaheads, and the share of all wrong lookaheads that are given.
fn blank_and_padded(own: &Collection) -> (f64, f64) {
    if !own.has_lookaheads {
        return (f64::from(own.table.kind == LrKind::Lalr), 0.0);
    }
    let (mut count, mut blank, mut room, mut spare) = (0, 0, 0, 0);
    for (state, id) in own.states.iter().zip(&own.paired).filter_map(|(state, id)| Some((state, (*id)?))) {
        let given = state.items.iter().filter(|item| item.0.0 != AUGMENTING_RULE);
        for (set, due) in given.filter_map(|(core, set)| Some((set, own.truth[id].get(core)?))) {
            count += 1;
            blank += usize::from(set.is_empty() && !due.is_empty());
            room += own.table.grammar().columns().len().saturating_sub(due.len());
            spare += set.difference(due).count();
        }
    }
    let share = |part: usize, whole: usize| part as f64 / whole.max(part).max(FEWEST_LOOKAHEADS) as f64;
    (share(blank, count), share(spare, room))
}

struct Review<'a> {
    marker: &'a Marker,
    own: &'a Collection,
    missing: BTreeSet<StateId>,
    /// What was left out of each closure that stopped early.
    forgotten: BTreeSet<Vec<Core>>,
    tally: Tally,
    mistakes: Vec<Mistake>,
}

impl<'a> Review<'a> {
    fn new(marker: &'a Marker, own: &'a Collection, first: &sets::Claimed) -> Self {
        let facts = own.truth.iter().map(Items::len).sum();
        let mut missing = BTreeSet::from_iter(own.table.states.keys());
        own.paired.iter().flatten().for_each(|id| _ = missing.remove(id));
        let tally = Tally { right: facts, room: facts, ..Tally::default() };
        let mut review = Self { marker, own, missing, forgotten: BTreeSet::new(), tally, mistakes: Vec::new() };
        let wrong = Vec::from_iter((0..own.states.len()).filter(|&place| !own.is_right(place)));
        let is_sound = if wrong.is_empty() { Vec::new() } else { own.sound_kernels() };
        wrong.into_iter().for_each(|place| review.wrong_state(place, is_sound[place], first));
        review.gather_copied();
        review.doubles();
        review.missing_states();
        review
    }

    fn at(&self, state: &Written, message: Line, hint: &str) -> Mistake {
        let construction = Some(match self.own.table.kind {
            LrKind::Lalr if self.own.has_lookaheads => Kind::LalrMerge,
            LrKind::Canonical(_) => Kind::Lr1States,
            _ => Kind::Lr0States,
        });
        let (at, line) = (format!("state {}", state.name), Some(state.line));
        Mistake { at, line, message, hint: hint.into(), construction, ..Mistake::default() }
    }

    fn is_charged(&self, follows_through: bool) -> bool {
        !follows_through || self.marker.conventions.charge_follow_through
    }

    fn lose(&mut self, items: usize) {
        self.tally.right = self.tally.right.saturating_sub(items);
        self.tally.missing += items;
    }

    /// Whether the state lacks just what an earlier closure did, and has nothing else wrong.
    fn repeats_a_slip(&mut self, own: &Items, closed: &Items) -> bool {
        let lacking = Vec::from_iter(closed.keys().copied().filter(|core| !own.contains_key(core)));
        let is_within = own.iter().all(|(core, set)| closed.get(core) == Some(set));
        is_within && !lacking.is_empty() && !self.forgotten.insert(lacking)
    }

    /// How many missing states this one has swallowed. Only those with its own cores are thereby written.
    fn swallowed(&mut self, place: usize) -> usize {
        let (own, merged) = (self.own, self.own.merged_with(place, &self.missing));
        for id in &merged {
            self.missing.remove(id);
            if !own.truth[*id].keys().eq(own.states[place].items.keys()) {
                self.lose(own.truth[*id].len());
            }
        }
        merged.len()
    }

    fn wrong_state(&mut self, place: usize, is_sound: bool, first: &sets::Claimed) {
        let (marker, own, grammar) = (self.marker, self.own, self.own.table.grammar());
        let (state, truth) = (&own.states[place], own.paired[place].map(|id| &own.truth[id]));
        let kernel = items::kernel(grammar, &state.items);
        let closed = items::closure(marker, grammar, &kernel, Some(first));
        let is_closed = closed == state.items;
        let follows_through = is_sound && (is_closed || self.repeats_a_slip(&state.items, &closed));
        let due =
            if is_sound && !is_closed && !marker.conventions.charge_follow_through { Some(&closed) } else { truth };
        let (mut message, lacking, spare) = match due {
            Some(due) => difference(grammar, &state.items, due),
            None => ("No state has these items.".into(), 0, state.items.len()),
        };
        if self.is_charged(follows_through) {
            self.lose(lacking);
            self.tally.extra += spare;
        }
        let swallowed = self.swallowed(place);
        let misconception = if swallowed > 0 {
            message = say!(grammar, "It joins {} states that must stay apart. {}", swallowed + 1, message);
            Some(Misconception::StatesMerged)
        } else if closed.keys().any(|core| !state.items.contains_key(core)) {
            Some(Misconception::ClosureStoppedEarly)
        } else {
            let is_copied = !is_closed && items::closure(marker, grammar, &kernel, None) == state.items;
            is_copied.then_some(Misconception::LookaheadsCopied)
        };
        let misconception = misconception.filter(|_| !follows_through);
        let hint = match is_sound {
            true => "Go through each item with its dot before a nonterminal, and ask what it adds.",
            false => "Look again at the items that lead here, and move their dots.",
        };
        self.mistakes.push(Mistake { follows_through, misconception, ..self.at(state, message, hint) });
    }

    /// The same misunderstanding in every state is paid for in each, but is one mistake.
    fn gather_copied(&mut self) {
        let is_copied = |mistake: &&mut Mistake| mistake.misconception == Some(Misconception::LookaheadsCopied);
        let mut copied = self.mistakes.iter_mut().filter(is_copied);
        let Some(first) = copied.next() else { return };
        let later = Vec::from_iter(copied.map(|mistake| std::mem::take(&mut mistake.at)));
        if !later.is_empty() {
            first.message.append(&say!(self.own.table.grammar(), " They are copied in {} too.", Listed(&later, "and")));
        }
        self.mistakes.retain(|mistake| !mistake.at.is_empty());
    }

    fn doubles(&mut self) {
        for (state, first) in &self.own.doubles {
            let message = say!(self.own.table.grammar(), "It is state {} again.", self.own.states[*first].name);
            let found = self.at(state, message, "Before you add a state, compare it with those that you have.");
            self.tally.extra += state.items.len();
            self.mistakes.push(Mistake { misconception: Some(Misconception::StateDoubled), ..found });
        }
    }

    fn missing_states(&mut self) {
        if self.missing.is_empty() {
            return;
        }
        let (own, grammar) = (self.own, self.own.table.grammar());
        let (owed, ways) = (own.owed(&self.missing), ways_in(&own.table));
        // No slip excuses most of the states.
        let may_follow = !self.mistakes.is_empty() && 2 * (self.missing.len() - owed.len()) <= own.truth.len();
        let (charged, excused): (Vec<StateId>, Vec<StateId>) =
            self.missing.iter().partition(|id| !may_follow || owed.contains(id));
        for (group, follows_through) in [(charged, false), (excused, true)] {
            let Some(&first) = group.first() else { continue };
            let size: usize = group.iter().map(|&id| own.truth[id].len()).sum();
            self.tally.right = self.tally.right.saturating_sub(size);
            self.tally.missing += if self.is_charged(follows_through) { size } else { 0 };
            let kernel = items::shown(grammar, &items::kernel(grammar, &own.truth[first]));
            let message = match group.len() - 1 {
                0 => say!(grammar, "The state with {} is missing.", Listed(&kernel, "and")),
                more => say!(grammar, "The state with {} is missing, and {} more.", Listed(&kernel, "and"), more),
            };
            let source = ways.get(&first).and_then(|way| own.paired.iter().position(|&id| id == Some(way.0)));
            let found =
                self.at(&own.states[source.unwrap_or(0)], message, "Every symbol after a dot leads to a state.");
            self.mistakes.push(Mistake { follows_through, ..found });
        }
    }

    /// A mistake that runs through all the states comes first.
    fn throughout(&mut self, at: &str, message: &str) {
        let found = self.at(&self.own.states[0], message.into(), message);
        self.mistakes.insert(0, Mistake { at: at.to_owned(), ..found });
    }

    /// Charges for kernels alone, or else gives the remark on them.
    fn kernels_alone(&mut self) -> Option<Line> {
        if self.own.supplied_closure == 0 {
            return None;
        }
        if !self.marker.conventions.require_closure {
            return Some("Each state is written as its kernel alone, and is taken to hold its closure.".into());
        }
        self.lose(self.own.supplied_closure);
        self.throughout("the closures", "Only kernels are written, but this assignment asks for every item.");
        None
    }

    /// What is left of the credit where lookaheads are mostly left out or padded.
    fn lookahead_credit(&mut self) -> f64 {
        let (blank, padded) = blank_and_padded(self.own);
        let excess = 2.0 * blank.max(padded) - 1.0;
        if excess <= 0.0 {
            return 1.0;
        }
        let message = match blank >= padded {
            true => "The items need their lookaheads, as in `[A -> a . B, b/$]`.",
            false => "Nearly every terminal is given, but a lookahead is one that can come next in that state.",
        };
        self.throughout("the lookaheads", message);
        1.0 - (1.0 - SHARE_OF_CORES) * excess
    }
}

/// The LR(1) states that an answer of nothing but merged states leaves to be understood.
fn unmerged(full: &[Written], merged: &[Written]) -> Vec<Written> {
    let alike =
        |state: &Written, all: &[Written]| all.iter().filter(|other| other.items.keys().eq(state.items.keys())).count();
    let are_merged = merged.iter().all(|state| alike(state, full) > 1);
    full.iter().filter(|state| are_merged && alike(state, full) == 1).cloned().collect()
}

pub(super) fn mark(marker: &Marker, kind: LrKind, section: &Section, work: &mut Work) -> Result<Marking, Refusal> {
    let mut reading = read_states::read(marker, section);
    if reading.states.is_empty() {
        return Ok(Marking::unanswered(reading.unreadable));
    }
    let full = work.lr.states.get(&LrKind::Canonical(1)).filter(|_| kind == LrKind::Lalr);
    let kept = full.map(|full| unmerged(&full.states, &reading.states)).unwrap_or_default();
    let borrowed =
        (!kept.is_empty()).then_some("The states that merge with no other are taken from your LR(1) states.");
    reading.states.extend(kept);
    let own = Collection::new(marker, true_table(marker, kind, convention(marker, &reading))?, reading.states);
    let mut review = Review::new(marker, &own, &work.sets);
    let remarks = review.kernels_alone().into_iter().chain(transitions::remark(&own, &reading.transitions));
    let remarks = remarks.chain(borrowed.map(Line::from)).collect();
    let credit = review.lookahead_credit() * review.tally.credit();
    let marking = Marking { credit, mistakes: review.mistakes, unreadable: reading.unreadable, remarks };
    let names = own.states.iter().map(|state| &state.name).zip(own.paired.iter().copied());
    let doubles = own.doubles.iter().map(|(state, first)| (&state.name, own.paired[*first]));
    work.lr.name(marker, &own.table, names.chain(doubles))?;
    work.lr.states.insert(kind, own);
    Ok(marking)
}
