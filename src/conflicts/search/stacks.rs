//! Stacks whose bottoms are not yet known.
//!
//! A search starts at a conflict and learns what lies under it only when a reduction pops that far. The rule says
//! which symbols those are, but many states may hold them, so the unknown bottom is a set of states, and the set is
//! split only when a goto tells its members apart.
//!
//! ```text
//!   { bottom states }  base symbols  own states…
//! ```

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::index::index_type;
use crate::conflicts::arena::Arena;
use crate::grammar::{END, NonterminalId, Symbol};
use crate::tables::lr::StateId;

index_type!(BottomId);
index_type!(BaseId);
index_type!(PileId);

pub(super) const NO_BASE: BaseId = BaseId::new(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Stack {
    pub(super) base: BaseId,
    pub(super) own: Option<PileId>,
}

#[derive(Clone, Copy)]
pub(super) struct Pile {
    pub(super) height: usize,
    /// About how many more symbols it takes to reduce it all.
    pub(super) debt: usize,
}

type Split = Rc<[(StateId, BottomId)]>;

/// Everything is interned, so that equal stacks are equal numbers. No result depends on what those numbers are.
pub(super) struct Stacks<'a> {
    arena: &'a Arena,
    /// With how far the nearest of them is from the start.
    bottoms: IndexMap<Vec<StateId>, usize, FxBuildHasher>,
    bases: IndexSet<Vec<Symbol>, FxBuildHasher>,
    piles: IndexMap<(StateId, Option<PileId>), Pile, FxBuildHasher>,
    lowered: FxHashMap<BottomId, BottomId>,
    splits: FxHashMap<(BottomId, BaseId, NonterminalId), Split>,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(arena: &'a Arena) -> Self {
        let (bottoms, piles, lowered, splits) = Default::default();
        Self { arena, bottoms, bases: IndexSet::from_iter([Vec::new()]), piles, lowered, splits }
    }

    pub(super) fn size(&self) -> usize {
        self.piles.len() + self.bases.len() + self.splits.len()
    }

    pub(super) fn bottom(&mut self, states: Vec<StateId>) -> BottomId {
        let distance = states.iter().filter_map(|&state| self.arena.approaches[state]).map(|best| best.0).min();
        self.bottoms.insert_full(states, distance.unwrap_or(0)).0.into()
    }

    pub(super) fn distance(&self, bottom: BottomId) -> usize {
        self.bottoms[bottom.index()]
    }

    pub(super) fn states(&self, bottom: BottomId) -> &[StateId] {
        self.bottoms.get_index(bottom.index()).map_or(&[], |(states, _)| states)
    }

    pub(super) fn symbols(&self, base: BaseId) -> &[Symbol] {
        &self.bases[base.index()]
    }

    pub(super) fn base(&mut self, symbols: Vec<Symbol>) -> BaseId {
        self.bases.insert_full(symbols).0.into()
    }

    fn cell(&self, pile: PileId) -> Option<(StateId, Option<PileId>)> {
        self.piles.get_index(pile.index()).map(|(&cell, _)| cell)
    }

    pub(super) fn top(&self, stack: Stack) -> Option<StateId> {
        self.cell(stack.own?).map(|cell| cell.0)
    }

    pub(super) fn pile(&self, own: Option<PileId>) -> Pile {
        own.map_or(Pile { height: 0, debt: 0 }, |pile| self.piles[pile.index()])
    }

    pub(super) fn under(&self, own: Option<PileId>, count: usize) -> Option<PileId> {
        (0..count).try_fold(own?, |pile, _| self.cell(pile)?.1)
    }

    pub(super) fn push(&mut self, stack: Stack, state: StateId) -> Stack {
        let place = self.piles.get_index_of(&(state, stack.own)).unwrap_or_else(|| {
            let (grammar, analysis) = (self.arena.grammar(), self.arena.analysis());
            let debts = self.arena.table.states[state].kernel.iter().map(|&item| {
                let owed = grammar
                    .rest(item)
                    .iter()
                    .filter(|&&symbol| !analysis.is_nullable(symbol) && symbol != END.into())
                    .count();
                owed + self.pile(self.under(stack.own, grammar.items[item].dot.max(1) - 1)).debt.saturating_sub(1)
            });
            let pile = Pile { height: self.pile(stack.own).height + 1, debt: debts.min().unwrap_or(0) };
            self.piles.insert_full((state, stack.own), pile).0
        });
        Stack { own: Some(place.into()), ..stack }
    }

    /// The states one symbol further down.
    pub(super) fn lower(&mut self, bottom: BottomId) -> BottomId {
        if let Some(&known) = self.lowered.get(&bottom) {
            return known;
        }
        let mut states: Vec<StateId> =
            self.states(bottom).iter().flat_map(|&state| self.arena.table.predecessors(state)).copied().collect();
        states.sort_unstable();
        states.dedup();
        let lowered = self.bottom(states);
        self.lowered.insert(bottom, lowered);
        lowered
    }

    /// Each state that the goto on `head` after `base` can lead to, with the bottoms from which it does.
    pub(super) fn split(&mut self, bottom: BottomId, base: BaseId, head: NonterminalId) -> Split {
        if let Some(known) = self.splits.get(&(bottom, base, head)) {
            return Rc::clone(known);
        }
        let target = |&from: &StateId| {
            Some((self.arena.table.states[self.arena.follow(from, self.symbols(base))?].goto(head)?, from))
        };
        let mut pairs: Vec<(StateId, StateId)> = self.states(bottom).iter().filter_map(target).collect();
        pairs.sort_unstable();
        let parts = pairs.chunk_by(|one, other| one.0 == other.0);
        let split: Split =
            parts.map(|part| (part[0].0, self.bottom(part.iter().map(|pair| pair.1).collect()))).collect();
        self.splits.insert((bottom, base, head), Rc::clone(&split));
        split
    }
}
