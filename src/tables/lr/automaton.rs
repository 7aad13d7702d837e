//! The LR(0) automaton: the subset construction over items, breadth first.
//!
//! The order in which a state's successors are numbered is all that differs between a textbook (as the symbols stand
//! after the dot) and Bison (by the symbols' own numbers).
//!
//! Hundreds of states of a real grammar predict an expression. What they have in common is worked out once.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Reduction, START_STATE, State, StateId, States};
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{Augment, Dialect, END, Grammar, ItemId, NonterminalId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::tables::LookaheadSet;

/// Past this many predicted items, those that were kept for later states are forgotten.
const MOST_KEPT_ITEMS: usize = 1 << 20;

/// The symbol that an item has a transition on. Appel's convention accepts where it would shift `$`.
pub(crate) fn moves_on(grammar: &Grammar, item: ItemId) -> Option<Symbol> {
    grammar.items[item].next.filter(|&symbol| grammar.augment != Augment::Appel || symbol != END.into())
}

pub(super) fn start_kernel(grammar: &Grammar) -> Vec<ItemId> {
    grammar.rules_of(grammar.entry()).iter().map(|&rule| grammar.item(rule, 0)).collect()
}

/// Finds a state by its kernel.
struct Kernels {
    /// Most kernels are one item, and need no hashing.
    single: TiVec<ItemId, Option<StateId>>,
    several: FxHashMap<Vec<ItemId>, StateId>,
    sorted: Vec<ItemId>,
}

impl Kernels {
    fn state(&mut self, kernel: &[ItemId], states: &mut States) -> StateId {
        let mut add = || states.push_and_get_key(State { kernel: kernel.to_vec(), ..State::default() });
        if let [item] = *kernel {
            return *self.single[item].get_or_insert_with(add);
        }
        kernel.clone_into(&mut self.sorted);
        self.sorted.sort_unstable();
        if let Some(&known) = self.several.get(&self.sorted) {
            return known;
        }
        *self.several.entry(self.sorted.clone()).or_insert(add())
    }
}

/// A symbol's place among all symbols, the terminals first.
type Slot = u32;

/// What the closure adds to a kernel. It depends only on the nonterminals after the kernel's dots.
#[derive(Default)]
struct Prediction {
    /// Each item after its move, sorted by the symbol moved on.
    moved: Vec<(Slot, ItemId)>,
    /// The moves on which the kernel has no say. Those in `pending` have no target yet.
    moves: Moves,
    /// In the order in which the symbols stand after the dot.
    pending: Vec<Slot>,
    empty_rules: Vec<RuleId>,
}

#[derive(Default)]
struct Moves {
    shifts: Vec<(TerminalId, StateId)>,
    gotos: Vec<(NonterminalId, StateId)>,
}

impl Moves {
    /// A copy with room for more, so that a long list is not moved and doubled for one of them.
    fn with_room(&self, more: usize) -> Self {
        fn copy<T: Copy>(moves: &[T], more: usize) -> Vec<T> {
            let mut copy = Vec::with_capacity(if moves.is_empty() { 0 } else { moves.len() + more });
            copy.extend_from_slice(moves);
            copy
        }
        Self { shifts: copy(&self.shifts, more), gotos: copy(&self.gotos, more) }
    }

    fn set(&mut self, symbol: Symbol, target: StateId) {
        fn put<K: Copy + Ord>(moves: &mut Vec<(K, StateId)>, key: K, target: StateId) {
            match moves.binary_search_by_key(&key, |known| known.0) {
                Ok(place) => moves[place].1 = target,
                Err(place) => moves.insert(place, (key, target)),
            }
        }
        match symbol {
            Symbol::Terminal(terminal) => put(&mut self.shifts, terminal, target),
            Symbol::Nonterminal(nonterminal) => put(&mut self.gotos, nonterminal, target),
        }
    }
}

struct Predictor<'a> {
    grammar: &'a Grammar,
    symbols: Vec<Symbol>,
    slots: TiVec<ItemId, Option<Slot>>,
    /// All false between calls.
    is_seen: Vec<bool>,
}

impl<'a> Predictor<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let slot = |symbol| match symbol {
            Symbol::Terminal(terminal) => terminal.index() as Slot,
            Symbol::Nonterminal(nonterminal) => (grammar.terminals.len() + nonterminal.index()) as Slot,
        };
        let symbols = Vec::from_iter(grammar.symbols());
        let slots = grammar.items.keys().map(|item| moves_on(grammar, item).map(slot)).collect();
        Self { grammar, is_seen: vec![false; symbols.len()], symbols, slots }
    }

    fn predict(&mut self, seeds: &[Slot]) -> Prediction {
        let (mut found, mut heads, mut next) = (Prediction::default(), seeds.to_vec(), 0);
        let seeds = FxHashSet::from_iter(seeds);
        while let Some(head) = heads.get(next).and_then(|&slot| self.symbols[slot as usize].nonterminal()) {
            next += 1;
            for &rule in self.grammar.rules_of(head) {
                let item = self.grammar.item(rule, 0);
                let Some(slot) = self.slots[item] else {
                    found.empty_rules.push(rule);
                    continue;
                };
                found.moved.push((slot, item + 1));
                if !std::mem::replace(&mut self.is_seen[slot as usize], true) {
                    found.pending.push(slot);
                    let is_head = self.symbols[slot as usize].nonterminal().is_some();
                    heads.extend((is_head && !seeds.contains(&slot)).then_some(slot));
                }
            }
        }
        found.moved.sort_by_key(|moved| moved.0);
        for slot in found.moved.chunk_by(|one, next| one.0 == next.0).map(|run| run[0].0 as usize) {
            self.is_seen[slot] = false;
            match self.symbols[slot] {
                Symbol::Terminal(terminal) => found.moves.shifts.push((terminal, START_STATE)),
                Symbol::Nonterminal(nonterminal) => found.moves.gotos.push((nonterminal, START_STATE)),
            }
        }
        found
    }
}

/// The states, with reductions that have no lookaheads yet.
pub(super) fn build(grammar: &Grammar, limits: &Limits) -> Result<States, LimitReached> {
    let by_symbol_number = grammar.directives.dialect == Dialect::Bison;
    let mut predictor = Predictor::new(grammar);
    let (mut predictions, mut kept) = (FxHashMap::<Vec<Slot>, Prediction>::default(), 0);
    let mut states = States::from(vec![State { kernel: start_kernel(grammar), ..State::default() }]);
    let mut kernels =
        Kernels { single: filled(grammar.items.len(), None), several: FxHashMap::default(), sorted: Vec::new() };
    let mut buckets: Vec<Vec<ItemId>> = vec![Vec::new(); predictor.symbols.len()];
    let (mut order, mut seeds, mut own): (Vec<Slot>, Vec<Slot>, Vec<(Slot, StateId)>) = Default::default();
    let (mut id, mut entries) = (START_STATE, 0);
    while id < states.next_key() {
        limits.check_states(states.len(), entries)?;
        let mut complete = SmallVec::<[RuleId; 4]>::new();
        for &item in &states[id].kernel {
            let Some(slot) = predictor.slots[item] else {
                complete.push(grammar.items[item].rule);
                continue;
            };
            order.extend(buckets[slot as usize].is_empty().then_some(slot));
            buckets[slot as usize].push(item + 1);
        }
        seeds.clear();
        seeds.extend(order.iter().filter(|&&slot| slot as usize >= grammar.terminals.len()));
        if kept > MOST_KEPT_ITEMS {
            (predictions, kept) = Default::default();
        }
        let prediction = match predictions.get_mut(&seeds) {
            Some(known) => known,
            None => {
                let new = predictor.predict(&seeds);
                kept += new.moved.len();
                predictions.entry(seeds.clone()).or_insert(new)
            }
        };
        entries += states[id].kernel.len() + prediction.moved.len() + prediction.empty_rules.len();
        order.extend(prediction.pending.extract_if(.., |&mut slot| buckets[slot as usize].is_empty()));
        if by_symbol_number {
            order.sort_unstable();
        }
        for slot in order.drain(..) {
            let (kernel, moved) = (&mut buckets[slot as usize], &prediction.moved);
            let is_shared = kernel.is_empty();
            let alike = moved[moved.partition_point(|moved| moved.0 < slot)..].iter();
            kernel.extend(alike.take_while(|moved| moved.0 == slot).map(|moved| moved.1));
            if by_symbol_number {
                kernel.sort_unstable();
            }
            let target = kernels.state(kernel, &mut states);
            kernel.clear();
            match is_shared {
                true => prediction.moves.set(predictor.symbols[slot as usize], target),
                false => own.push((slot, target)),
            }
        }
        let mut moves = prediction.moves.with_room(own.len());
        own.sort_unstable();
        own.drain(..).for_each(|(slot, target)| moves.set(predictor.symbols[slot as usize], target));
        complete.extend_from_slice(&prediction.empty_rules);
        complete.sort_unstable();
        let reduction = |rule| Reduction { rule, on: LookaheadSet::Tokens(TerminalSet::default()) };
        let state = &mut states[id];
        (state.shifts, state.gotos) = (moves.shifts, moves.gotos);
        state.reductions = complete.into_iter().map(reduction).collect();
        id = id + 1;
    }
    Ok(states)
}
