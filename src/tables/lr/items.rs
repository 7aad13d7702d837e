//! The items of a state. Only kernels are stored; closures and their lookaheads are worked out when asked for.

use super::{LrAction, LrKind, LrTable, StateId};
use crate::base::bitset::BitSet;
use crate::grammar::{END, Grammar, ItemId, NonterminalId, NonterminalSet, TerminalId, TerminalSet};
use crate::tables::LookaheadSet;

#[derive(Clone, Debug)]
pub(crate) struct StateItem {
    pub(crate) item: ItemId,
    pub(crate) is_kernel: bool,
    /// None under LR(0) and SLR(1).
    pub(crate) lookaheads: Option<LookaheadSet>,
}

/// The kernel, then the items that it predicts, in the order in which a textbook adds them.
pub(crate) fn closure(grammar: &Grammar, kernel: &[ItemId]) -> Vec<ItemId> {
    let mut items = kernel.to_vec();
    let mut predicted = NonterminalSet::new(grammar.nonterminals.len());
    let mut next = 0;
    while let Some(&item) = items.get(next) {
        next += 1;
        let inner = grammar.items[item].next.and_then(|symbol| symbol.nonterminal());
        if let Some(inner) = inner.filter(|&inner| predicted.insert(inner)) {
            items.extend(grammar.rules_of(inner).iter().map(|&rule| grammar.item(rule, 0)));
        }
    }
    items
}

impl LrTable {
    pub(crate) fn closure(&self, id: StateId) -> Vec<ItemId> {
        closure(self.grammar(), &self.states[id].kernel)
    }

    pub(crate) fn items(&self, id: StateId) -> Vec<StateItem> {
        let (grammar, state) = (self.grammar(), &self.states[id]);
        let describe = |(place, item): (usize, ItemId)| {
            let is_kernel = place < state.kernel.len();
            let lookaheads = match self.kind {
                LrKind::Lr0 | LrKind::Slr => None,
                _ if !is_kernel => self.predicted_lookaheads(id, grammar.head(grammar.items[item].rule)).cloned(),
                LrKind::Lalr => Some(LookaheadSet::Tokens(self.merged_lookaheads(id, item))),
                LrKind::Canonical(_) => Some(self.pool[state.kernel_lookaheads[place]].clone()),
            };
            StateItem { item, is_kernel, lookaheads }
        };
        self.closure(id).into_iter().enumerate().map(describe).collect()
    }

    /// The lookaheads that the state's closure gives the rules of `head`.
    pub(crate) fn predicted_lookaheads(&self, id: StateId, head: NonterminalId) -> Option<&LookaheadSet> {
        let state = &self.states[id];
        Some(&self.pool[*state.goto_lookaheads.get(state.goto_place(head)?)?])
    }

    /// The states from which a path of `distance` transitions leads to this one.
    pub(crate) fn origins(&self, id: StateId, distance: usize) -> Vec<StateId> {
        (0..distance).fold(vec![id], |states, _| {
            let earlier = states.iter().flat_map(|&state| self.predecessors(state)).copied();
            BitSet::of(self.states.len(), earlier).iter().collect()
        })
    }

    /// An LALR kernel item has the lookaheads of its rule in every state where the rule began.
    fn merged_lookaheads(&self, id: StateId, item: ItemId) -> TerminalSet {
        let grammar = self.grammar();
        let head = grammar.head(grammar.items[item].rule);
        let mut set = grammar.terminal_set((head == grammar.entry()).then_some(END));
        for origin in self.origins(id, grammar.items[item].dot) {
            if let Some(LookaheadSet::Tokens(follow)) = self.predicted_lookaheads(origin, head) {
                set.union_with(follow);
            }
        }
        set
    }

    /// The items of the state that call for an action on `terminal`.
    pub(crate) fn items_behind(&self, id: StateId, terminal: TerminalId, action: LrAction) -> Vec<ItemId> {
        let grammar = self.grammar();
        let calls_for = |&item: &ItemId| match action {
            LrAction::Shift(_) => grammar.items[item].next == Some(terminal.into()),
            LrAction::Reduce(rule) | LrAction::Accept(rule) => {
                grammar.items[item].rule == rule && super::automaton::moves_on(grammar, item).is_none()
            }
        };
        self.closure(id).into_iter().filter(calls_for).collect()
    }
}
