//! The LR(0) automaton: the subset construction over items, breadth first.
//!
//! The order in which a state's successors are numbered is all that differs between a textbook (as the symbols stand
//! after the dot) and Bison (by the symbols' own numbers).

use rustc_hash::FxHashMap;

use super::{Reduction, State, StateId, States};
use crate::base::bitset::BitSet;
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{Augment, Dialect, END, Grammar, ItemId, NonterminalId, Symbol, TerminalId, TerminalSet};
use crate::tables::LookaheadSet;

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

/// The states, with reductions that have no lookaheads yet.
pub(super) fn build(grammar: &Grammar, limits: &Limits) -> Result<States, LimitReached> {
    let by_symbol_number = grammar.directives.dialect == Dialect::Bison;
    let symbols: Vec<Symbol> = grammar.symbols().collect();
    let slot = |symbol| match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals.len() + nonterminal.index(),
    };
    let slots: TiVec<ItemId, Option<u32>> =
        grammar.items.keys().map(|item| moves_on(grammar, item).map(|symbol| slot(symbol) as u32)).collect();
    let first_items: TiVec<NonterminalId, Vec<ItemId>> = grammar
        .nonterminals
        .iter()
        .map(|head| head.rules.iter().map(|&rule| grammar.item(rule, 0)).collect())
        .collect();

    let mut states = States::from(vec![State { kernel: start_kernel(grammar), ..State::default() }]);
    let mut kernels =
        Kernels { single: filled(grammar.items.len(), None), several: FxHashMap::default(), sorted: Vec::new() };
    let mut buckets: Vec<Vec<ItemId>> = vec![Vec::new(); symbols.len()];
    let mut targets: Vec<StateId> = vec![super::START_STATE; symbols.len()];
    let mut present = BitSet::<usize>::new(symbols.len());
    let (mut items, mut order): (Vec<ItemId>, Vec<usize>) = Default::default();
    let (mut id, mut entries) = (super::START_STATE, 0);
    while id < states.next_key() {
        limits.check_states(states.len(), entries)?;
        items.clone_from(&states[id].kernel);
        let mut reductions = Vec::new();
        let mut next = 0;
        while let Some(&item) = items.get(next) {
            next += 1;
            let Some(slot) = slots[item].map(|slot| slot as usize) else {
                let on = LookaheadSet::Tokens(TerminalSet::default());
                reductions.push(Reduction { rule: grammar.items[item].rule, on });
                continue;
            };
            if buckets[slot].is_empty() {
                present.insert(slot);
                order.push(slot);
                if let Symbol::Nonterminal(inner) = symbols[slot] {
                    items.extend_from_slice(&first_items[inner]);
                }
            }
            buckets[slot].push(item + 1);
        }
        entries += items.len();
        if by_symbol_number {
            order.clear();
            order.extend(present.iter());
        }
        for &slot in &order {
            if by_symbol_number && buckets[slot].len() > 1 {
                buckets[slot].sort_unstable();
            }
            targets[slot] = kernels.state(&buckets[slot], &mut states);
            buckets[slot].clear();
        }
        order.sort_unstable();
        let state = &mut states[id];
        let (terminals, nonterminals) = order.split_at(order.partition_point(|&slot| slot < grammar.terminals.len()));
        state.shifts = terminals.iter().map(|&slot| (TerminalId::new(slot), targets[slot])).collect();
        state.gotos = nonterminals
            .iter()
            .map(|&slot| (NonterminalId::new(slot - grammar.terminals.len()), targets[slot]))
            .collect();
        reductions.sort_by_key(|reduction| reduction.rule);
        state.reductions = reductions;
        order.clear();
        present.clear();
        id = id + 1;
    }
    Ok(states)
}
