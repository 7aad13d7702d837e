//! Viable prefixes. A string is one if it spells a path from state 0, and the items where it ends are valid for it.
//!
//! The path of items that leads to one of them is a rightmost derivation: each prediction applies a rule, and what
//! stood after the predicted nonterminal has become terminals by then. The path that leaves the fewest is kept.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::{LrTable, START_STATE, StateId, automaton};
use crate::grammar::{ItemId, NonterminalId, Symbol};

pub(crate) struct Prefix {
    pub(crate) symbols: Vec<Symbol>,
    /// State 0, and the state after each symbol for as long as there is one.
    pub(crate) path: Vec<StateId>,
    /// After each number of symbols, the item that predicts each nonterminal there.
    predictors: Vec<FxHashMap<NonterminalId, ItemId>>,
}

impl Prefix {
    pub(crate) fn new(table: &LrTable, symbols: Vec<Symbol>) -> Self {
        let (grammar, shortest) = (table.grammar(), &table.analysis.shortest);
        let (mut path, mut predictors) = (vec![START_STATE], Vec::new());
        let mut queue: BinaryHeap<_> =
            automaton::start_kernel(grammar).into_iter().map(|item| Reverse((0, item))).collect();
        loop {
            let symbol = symbols.get(predictors.len()).copied();
            let (mut predicted, mut moved) = (FxHashMap::default(), BinaryHeap::new());
            let mut offers = BinaryHeap::new();
            loop {
                for Reverse((cost, item)) in queue.drain() {
                    let Some(next) = grammar.items[item].next else { continue };
                    if Some(next) == symbol {
                        moved.push(Reverse((cost, item + 1)));
                    }
                    if let (Some(inner), Some(rest)) = (next.nonterminal(), shortest.length_of(grammar.rest(item + 1)))
                    {
                        offers.push(Reverse((rest.saturating_add(cost), item, inner)));
                    }
                }
                let Some(Reverse((cost, item, inner))) = offers.pop() else { break };
                // The entry's rules are there from the start, with nothing after them.
                let is_given = predictors.is_empty() && inner == grammar.entry();
                if !is_given && !predicted.contains_key(&inner) {
                    predicted.insert(inner, item);
                    queue.extend(grammar.rules_of(inner).iter().map(|&rule| Reverse((cost, grammar.item(rule, 0)))));
                }
            }
            let target = symbol.and_then(|symbol| table.states[path[predictors.len()]].successor(symbol));
            predictors.push(predicted);
            let Some(target) = target else { return Self { symbols, path, predictors } };
            path.push(target);
            queue = moved;
        }
    }

    /// The longest part that is viable.
    pub(crate) fn viable(&self) -> &[Symbol] {
        &self.symbols[..self.path.len() - 1]
    }

    pub(crate) fn state(&self) -> StateId {
        self.path[self.path.len() - 1]
    }

    /// What stands after the head of an item of the last state, in the derivation that makes it valid.
    /// `None` if every derivation is held up by a nonterminal that derives no sentence.
    pub(crate) fn context(&self, table: &LrTable, mut item: ItemId) -> Option<Vec<Symbol>> {
        let grammar = table.grammar();
        let (mut place, mut after) = (self.viable().len(), Vec::new());
        loop {
            place = place.checked_sub(grammar.items[item].dot)?;
            let head = grammar.head(grammar.items[item].rule);
            if place == 0 && head == grammar.entry() {
                return Some(after);
            }
            item = *self.predictors[place].get(&head)?;
            after.extend(grammar.rest(item + 1));
        }
    }
}
