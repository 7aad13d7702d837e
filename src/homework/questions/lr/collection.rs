//! A student's states beside the true ones, with what their conventions leave out put back in.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::items::{self, Core, Items};
use super::matching::greedy;
use super::read_states::Written;
use crate::base::index::TiVec;
use crate::grammar::{AUGMENTING_RULE, Augment, END, Grammar};
use crate::homework::Marker;
use crate::homework::questions::sets;
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId};

/// How many true states one that is not exactly right is compared with.
const MOST_CANDIDATES: usize = 64;

type Truth = TiVec<StateId, Items>;

pub(super) struct Collection {
    pub(super) table: Arc<LrTable>,
    pub(super) states: Vec<Written>,
    /// The true state of each.
    pub(super) paired: Vec<Option<StateId>>,
    /// The second names of states that are written twice, each with the first.
    pub(super) doubles: Vec<(Written, usize)>,
    pub(super) has_lookaheads: bool,
    /// How many items were added because only kernels are written.
    pub(super) supplied_closure: usize,
    pub(super) truth: Truth,
}

/// A start symbol that is in a body has no automaton without the augmenting rule. So where a student does without, its
/// two items are put where they belong.
fn supply_augmenting(table: &LrTable, truth: &Truth, written: &mut Vec<Written>) {
    let grammar = table.grammar();
    let is_augmenting = |core: &Core| core.0 == AUGMENTING_RULE;
    let is_written = written.iter().any(|state| state.items.keys().any(is_augmenting));
    let is_lacking = !is_written && grammar.augment != Augment::None;
    let Some(accepting) = table.states[START_STATE].successor(grammar.start.into()).filter(|_| is_lacking) else {
        return;
    };
    let parted =
        |id: StateId| -> (Items, Items) { truth[id].clone().into_iter().partition(|item| is_augmenting(&item.0)) };
    let Some(start) = written.iter_mut().find(|state| state.items.keys().all(|core| core.1 == 0)) else { return };
    start.items.extend(parted(START_STATE).0);
    let (line, (accept, rest)) = (start.line, parted(accepting));
    let kernel = items::kernel(grammar, &rest);
    let is_alike = |&place: &usize| items::kernel(grammar, &written[place].items).keys().eq(kernel.keys());
    let mut alike = Vec::from_iter((0..written.len()).filter(is_alike));
    alike.sort_by_key(|&place| written[place].items != rest);
    // Without its accepting item, the state may be empty or the same as another.
    let is_shared = alike.iter().filter(|&&place| written[place].items == rest).count() == 1
        && truth.iter().any(|items| *items == rest);
    if rest.is_empty() || is_shared {
        written.push(Written { name: "accept".to_owned(), line, items: truth[accepting].clone() });
    } else if let Some(&place) = alike.first() {
        written[place].items.extend(accept);
    }
}

/// Closes the states if each of several is a kernel alone, and counts the items that this adds.
fn supply_closures(marker: &Marker, grammar: &Grammar, written: &mut [Written]) -> usize {
    let size = |written: &[Written]| written.iter().map(|state| state.items.len()).sum::<usize>();
    let is_needed = |&core: &Core| items::is_kernel(grammar, core) || grammar.body(core.0).is_empty();
    let before = size(written);
    if written.len() > 1 && written.iter().all(|state| state.items.keys().all(is_needed)) {
        for state in written.iter_mut() {
            let kernel = items::kernel(grammar, &state.items);
            let closed = items::closure(marker, grammar, &kernel, Some(&sets::Claimed::default()));
            closed.into_iter().for_each(|(core, set)| _ = state.items.entry(core).or_insert(set));
        }
    }
    size(written) - before
}

fn pair(grammar: &Grammar, states: &[Written], truth: &Truth) -> Vec<Option<StateId>> {
    let exact: BTreeMap<&Items, StateId> = truth.iter_enumerated().map(|(id, items)| (items, id)).collect();
    let kernels: TiVec<StateId, Items> = truth.iter().map(|items| items::kernel(grammar, items)).collect();
    let mut holders = BTreeMap::<Core, Vec<StateId>>::new();
    for (id, kernel) in kernels.iter_enumerated() {
        kernel.keys().for_each(|&core| holders.entry(core).or_default().push(id));
    }
    let mut scores = Vec::new();
    for (place, state) in states.iter().enumerate() {
        if let Some(id) = exact.get(&state.items) {
            scores.push((f64::MAX, place, *id));
            continue;
        }
        let kernel = items::kernel(grammar, &state.items);
        let sharing = kernel.keys().filter_map(|core| holders.get(core)).flatten();
        for &id in sharing.chain(kernel.is_empty().then_some(&START_STATE)).take(MOST_CANDIDATES) {
            let score = 2.0 * items::likeness(&kernel, &kernels[id]) + items::likeness(&state.items, &truth[id]);
            scores.push((score, place, id));
        }
    }
    greedy(scores, states.len(), truth.len()).raw
}

impl Collection {
    pub(super) fn new(marker: &Marker, table: Arc<LrTable>, mut written: Vec<Written>) -> Self {
        let grammar = table.grammar();
        let is_canonical = matches!(table.kind, LrKind::Canonical(_));
        let is_any_given = written.iter().flat_map(|state| state.items.values()).any(|set| !set.is_empty());
        let has_lookaheads = is_canonical || table.kind == LrKind::Lalr && is_any_given;
        let truth: Truth = table.states.keys().map(|id| items::of_state(&table, id, has_lookaheads)).collect();
        for (core, set) in written.iter_mut().flat_map(|state| &mut state.items) {
            set.retain(|_| has_lookaheads && core.0 != AUGMENTING_RULE);
            set.extend((has_lookaheads && core.0 == AUGMENTING_RULE).then_some(END));
        }
        supply_augmenting(&table, &truth, &mut written);
        let supplied_closure = supply_closures(marker, grammar, &mut written);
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
        Self { paired: pair(grammar, &states, &truth), table, states, doubles, has_lookaheads, supplied_closure, truth }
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
    pub(super) fn sound_kernels(&self) -> Vec<bool> {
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
    pub(super) fn owed(&self, missing: &BTreeSet<StateId>) -> BTreeSet<StateId> {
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
    pub(super) fn merged_with(&self, place: usize, missing: &BTreeSet<StateId>) -> Vec<StateId> {
        let (own, Some(id)) = (&self.states[place].items, self.paired[place]) else { return Vec::new() };
        let is_within = |other: &StateId| {
            self.truth[*other].iter().all(|(core, set)| own.get(core).is_some_and(|own| set.is_subset(own)))
        };
        let (others, mut union) = (Vec::from_iter(missing.iter().copied().filter(is_within)), self.truth[id].clone());
        others.iter().for_each(|&other| items::absorb(&mut union, &self.truth[other]));
        if union == *own { others } else { Vec::new() }
    }
}
