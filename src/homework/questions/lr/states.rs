//! Marks a collection of states. A wrong state follows through if its kernel is what an earlier wrong state leads to,
//! and the rest is the closure of that kernel.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::items::{self, Core, Items};
use super::matching::greedy;
use super::read_states::{self, Reading, Written};
use super::{Work, may_go_unaugmented, true_table, unanswered, ways_in};
use crate::base::index::TiVec;
use crate::base::text::Line;
use crate::constructions::Kind;
use crate::grammar::{AUGMENTING_RULE, Augment, END, Grammar, Listed, say};
use crate::homework::questions::sets;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Misconception, Mistake, Tally};
use crate::parsers::Refusal;
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId};

/// How many true states one that is not exactly right is compared with.
const MOST_CANDIDATES: usize = 64;

pub(super) struct Collection {
    pub(super) table: Arc<LrTable>,
    pub(super) states: Vec<Written>,
    /// The true state of each.
    pub(super) paired: Vec<Option<StateId>>,
    /// The second names of states that are written twice, each with the first.
    pub(super) doubles: Vec<(Written, usize)>,
    pub(super) has_lookaheads: bool,
    truth: TiVec<StateId, Items>,
}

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

fn pair(grammar: &Grammar, states: &[Written], truth: &TiVec<StateId, Items>) -> Vec<Option<StateId>> {
    let exact: BTreeMap<&Items, StateId> = truth.iter_enumerated().map(|(id, items)| (items, id)).collect();
    let kernels: TiVec<StateId, Items> = truth.iter().map(|items| items::kernel(grammar, items)).collect();
    let mut holders = BTreeMap::<Core, Vec<StateId>>::new();
    for (id, kernel) in kernels.iter_enumerated() {
        kernel.keys().for_each(|&core| holders.entry(core).or_default().push(id));
    }
    let mut scores = Vec::new();
    for (place, state) in states.iter().enumerate() {
        if let Some(id) = exact.get(&state.items) {
            scores.push((f64::MAX, place, id.index()));
            continue;
        }
        let kernel = items::kernel(grammar, &state.items);
        let sharing = kernel.keys().filter_map(|core| holders.get(core)).flatten();
        for &id in sharing.chain(kernel.is_empty().then_some(&START_STATE)).take(MOST_CANDIDATES) {
            let score = 2.0 * items::likeness(&kernel, &kernels[id]) + items::likeness(&state.items, &truth[id]);
            scores.push((score, place, id.index()));
        }
    }
    greedy(scores, states.len(), truth.len()).into_iter().map(|id| id.map(StateId::new)).collect()
}

impl Collection {
    fn new(marker: &Marker, table: Arc<LrTable>, mut written: Vec<Written>) -> Self {
        let grammar = table.grammar();
        let all = || written.iter().flat_map(|state| &state.items);
        let is_canonical = matches!(table.kind, LrKind::Canonical(_));
        let has_lookaheads = is_canonical || table.kind == LrKind::Lalr && all().any(|item| !item.1.is_empty());
        let is_kernels_only =
            all().all(|(&core, _)| items::is_kernel(grammar, core) || grammar.body(core.0).is_empty());
        for state in &mut written {
            for (core, set) in &mut state.items {
                set.retain(|_| has_lookaheads && core.0 != AUGMENTING_RULE);
                set.extend((has_lookaheads && core.0 == AUGMENTING_RULE).then_some(END));
            }
            if is_kernels_only {
                let closed = items::closure(
                    marker,
                    grammar,
                    &items::kernel(grammar, &state.items),
                    Some(&sets::Claimed::default()),
                );
                closed.into_iter().for_each(|(core, set)| _ = state.items.entry(core).or_insert(set));
            }
        }
        let (mut states, mut doubles, mut seen) = (Vec::<Written>::new(), Vec::new(), BTreeMap::new());
        for state in written {
            let first = *seen
                .entry(if is_canonical { state.items.clone() } else { items::bare(&state.items) })
                .or_insert(states.len());
            match states.get_mut(first) {
                None => states.push(state),
                // Working through the gotos meets a state again, and gives it the same name.
                Some(earlier) if earlier.name == state.name && earlier.items == state.items => {}
                Some(earlier) => {
                    items::absorb(&mut earlier.items, &state.items);
                    doubles.push((state, first));
                }
            }
        }
        let truth = table.states.keys().map(|id| items::of_state(&table, id, has_lookaheads)).collect();
        Self { paired: pair(grammar, &states, &truth), table, states, doubles, has_lookaheads, truth }
    }

    pub(super) fn is_right(&self, place: usize) -> bool {
        self.paired[place].is_some_and(|id| self.truth[id] == self.states[place].items)
    }

    /// What tells a state with this kernel from the others.
    pub(super) fn identity(&self, kernel: &Items) -> Items {
        if self.table.kind == LrKind::Lalr { items::bare(kernel) } else { kernel.clone() }
    }

    pub(super) fn by_identity(&self) -> BTreeMap<Items, usize> {
        let identity = |state: &Written| self.identity(&items::kernel(self.table.grammar(), &state.items));
        self.states.iter().enumerate().rev().map(|(place, state)| (identity(state), place)).collect()
    }

    /// Whether each state's kernel is true, or comes from a wrong state. In a circle of them, the first is to blame.
    fn sound_kernels(&self) -> Vec<bool> {
        let (grammar, places) = (self.table.grammar(), self.by_identity());
        let kernel = |items| items::kernel(grammar, items);
        let mut arriving = BTreeMap::<Items, Items>::new();
        for moved in self.states.iter().flat_map(|state| items::moves(grammar, &state.items).into_values()) {
            items::absorb(arriving.entry(self.identity(&moved)).or_default(), &moved);
        }
        let is_true = |(state, id): (&Written, &Option<StateId>)| {
            id.is_some_and(|id| items::kernel(grammar, &self.truth[id]) == items::kernel(grammar, &state.items))
        };
        let mut is_sound: Vec<bool> = self.states.iter().zip(&self.paired).map(is_true).collect();
        let mut is_reached = is_sound.clone();
        let mut roots = Vec::from_iter((0..self.states.len()).filter(|&place| !self.is_right(place)));
        let is_due = |place: usize| {
            let own = kernel(&self.states[place].items);
            arriving.get(&self.identity(&own)) == Some(&own)
        };
        roots.sort_by_cached_key(|&place| (!is_sound[place], is_due(place)));
        for root in roots {
            is_reached[root] = true;
            let mut pending = vec![root];
            while let Some(place) = pending.pop() {
                for moved in items::moves(grammar, &self.states[place].items).values() {
                    if let Some(&next) =
                        places.get(&self.identity(moved)).filter(|&&next| !is_reached[next] && is_due(next))
                    {
                        (is_reached[next], is_sound[next]) = (true, true);
                        pending.push(next);
                    }
                }
            }
        }
        is_sound
    }

    /// The missing states that the student's own states do call for.
    fn owed(&self, missing: &BTreeSet<StateId>) -> BTreeSet<StateId> {
        let places = self.by_identity();
        let mut pending = vec![START_STATE];
        for (state, id) in self.states.iter().zip(&self.paired).filter_map(|(state, id)| Some((state, (*id)?))) {
            let moves = items::moves(self.table.grammar(), &state.items).into_iter();
            let open = moves.filter(|(_, kernel)| !places.contains_key(&self.identity(kernel)));
            pending.extend(open.filter_map(|(symbol, _)| self.table.states[id].successor(symbol)));
        }
        let mut owed = BTreeSet::new();
        while let Some(id) = pending.pop() {
            if missing.contains(&id) && owed.insert(id) {
                pending.extend(self.table.states[id].transitions().map(|(_, target)| target));
            }
        }
        owed
    }

    /// The missing state that this one has swallowed.
    fn merged_with(&self, place: usize, missing: &BTreeSet<StateId>) -> Vec<StateId> {
        let (own, Some(id)) = (&self.states[place].items, self.paired[place]) else { return Vec::new() };
        let is_within = |other: &StateId| {
            self.truth[*other].iter().all(|(core, set)| own.get(core).is_some_and(|own| set.is_subset(own)))
        };
        let (others, mut union) = (Vec::from_iter(missing.iter().copied().filter(is_within)), self.truth[id].clone());
        others.iter().for_each(|&other| items::absorb(&mut union, &self.truth[other]));
        if union == *own { others } else { Vec::new() }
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

pub(super) fn mark(marker: &Marker, kind: LrKind, section: &Section, work: &mut Work) -> Result<Marking, Refusal> {
    let reading = read_states::read(marker, section);
    if reading.states.is_empty() {
        return Ok(unanswered(reading.unreadable));
    }
    let table = true_table(marker, kind, convention(marker, &reading))?;
    let (grammar, own) = (table.grammar(), Collection::new(marker, Arc::clone(&table), reading.states));
    let construction = Some(match kind {
        LrKind::Lalr if own.has_lookaheads => Kind::LalrMerge,
        LrKind::Canonical(_) => Kind::Lr1States,
        _ => Kind::Lr0States,
    });
    let at = |state: &Written, message: Line, hint: &str| Mistake {
        at: format!("state {}", state.name),
        line: Some(state.line),
        message,
        hint: hint.into(),
        construction,
        ..Mistake::default()
    };
    let facts = own.truth.iter().map(Items::len).sum();
    let mut tally = Tally { right: facts, room: facts, ..Tally::default() };
    let (mut mistakes, is_strict) = (Vec::new(), marker.conventions.charge_follow_through);
    let mut missing = BTreeSet::from_iter(table.states.keys());
    own.paired.iter().flatten().for_each(|id| _ = missing.remove(id));
    let wrong = Vec::from_iter((0..own.states.len()).filter(|&place| !own.is_right(place)));
    let is_sound = if wrong.is_empty() { Vec::new() } else { own.sound_kernels() };
    for place in wrong {
        let (state, truth) = (&own.states[place], own.paired[place].map(|id| &own.truth[id]));
        let kernel = items::kernel(grammar, &state.items);
        let closed = items::closure(marker, grammar, &kernel, Some(&work.sets));
        let follows_through = is_sound[place] && closed == state.items;
        let due = if is_sound[place] && !follows_through && !is_strict { Some(&closed) } else { truth };
        let (mut message, lacking, spare) = match due {
            Some(due) => difference(grammar, &state.items, due),
            None => ("No state has these items.".into(), 0, state.items.len()),
        };
        if !follows_through || is_strict {
            (tally.right, tally.missing) = (tally.right.saturating_sub(lacking), tally.missing + lacking);
            tally.extra += spare;
        }
        let merged = own.merged_with(place, &missing);
        let misconception = if !merged.is_empty() {
            merged.iter().for_each(|id| _ = missing.remove(id));
            message = say!(grammar, "It joins {} states that must stay apart. {}", merged.len() + 1, message);
            Some(Misconception::StatesMerged)
        } else if closed.keys().any(|core| !state.items.contains_key(core)) {
            Some(Misconception::ClosureStoppedEarly)
        } else {
            let is_copied = closed != state.items && items::closure(marker, grammar, &kernel, None) == state.items;
            is_copied.then_some(Misconception::LookaheadsCopied)
        };
        let misconception = misconception.filter(|_| !follows_through);
        let hint = match is_sound[place] {
            true => "Go through each item with its dot before a nonterminal, and ask what it adds.",
            false => "Look again at the items that lead here, and move their dots.",
        };
        mistakes.push(Mistake { follows_through, misconception, ..at(state, message, hint) });
    }
    // The same misunderstanding in every state is paid for in each, but is one mistake.
    let copied = mistakes.iter_mut().filter(|mistake| mistake.misconception == Some(Misconception::LookaheadsCopied));
    let later = Vec::from_iter(copied.skip(1).map(|mistake| std::mem::take(&mut mistake.at)));
    mistakes.retain(|mistake| !mistake.at.is_empty());
    let first = mistakes.iter_mut().find(|mistake| mistake.misconception == Some(Misconception::LookaheadsCopied));
    if let Some(first) = first.filter(|_| !later.is_empty()) {
        first.message.append(&say!(grammar, " They are copied in {} too.", Listed(&later, "and")));
    }
    for (state, first) in &own.doubles {
        let message = say!(grammar, "It is state {} again.", own.states[*first].name);
        tally.extra += state.items.len();
        let found = at(state, message, "Before you add a state, compare it with those that you have.");
        mistakes.push(Mistake { misconception: Some(Misconception::StateDoubled), ..found });
    }
    if !missing.is_empty() {
        let (owed, ways) = (own.owed(&missing), ways_in(&table));
        let has_slip = !mistakes.is_empty();
        let (charged, excused): (Vec<StateId>, Vec<StateId>) =
            missing.iter().partition(|id| !has_slip || owed.contains(id));
        for (group, follows_through) in [(charged, false), (excused, true)] {
            let Some(&first) = group.first() else { continue };
            let size: usize = group.iter().map(|&id| own.truth[id].len()).sum();
            tally.right = tally.right.saturating_sub(size);
            tally.missing += if follows_through && !is_strict { 0 } else { size };
            let kernel = items::shown(grammar, &items::kernel(grammar, &own.truth[first]));
            let mut message = say!(grammar, "The state with {} is missing", Listed(&kernel, "and"));
            message.append(&if group.len() > 1 {
                say!(grammar, ", and {} more.", group.len() - 1)
            } else {
                ".".into()
            });
            let source = ways.get(&first).and_then(|way| own.paired.iter().position(|&id| id == Some(way.0)));
            let found = at(&own.states[source.unwrap_or(0)], message, "Every symbol after a dot leads to a state.");
            mistakes.push(Mistake { follows_through, ..found });
        }
    }
    let doubles = own.doubles.iter().map(|(state, first)| (&state.name, own.paired[*first]));
    work.lr.name(
        marker,
        &table,
        own.states.iter().map(|state| &state.name).zip(own.paired.iter().copied()).chain(doubles),
    )?;
    work.lr.states.insert(kind, own);
    Ok(Marking { credit: tally.credit(), mistakes, unreadable: reading.unreadable, remarks: Vec::new() })
}
