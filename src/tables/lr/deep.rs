//! How lookaheads of several tokens spread through a closure, for canonical LR(k).
//!
//! A shift needs lookaheads too, since its terminal is only the first of the k.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::automaton::moves_on;
use super::canonical::{Flow, Spread};
use super::{Pool, SetId, State};
use crate::analysis::{Horizon, Strings, absorb};
use crate::base::limits::LimitReached;
use crate::grammar::{ItemId, Symbol};
use crate::tables::LookaheadSet;

pub(super) struct StringPool<'a> {
    horizon: Horizon<'a>,
    sets: IndexSet<Strings, FxBuildHasher>,
}

impl<'a> StringPool<'a> {
    pub(super) fn new(horizon: Horizon<'a>) -> Self {
        Self { horizon, sets: IndexSet::default() }
    }

    fn id(&mut self, set: Strings) -> SetId {
        SetId::new(self.sets.insert_full(set).0)
    }
}

impl Spread for StringPool<'_> {
    fn end(&mut self) -> SetId {
        self.id(Horizon::end())
    }

    fn close(&mut self, core: &State, _: &Flow, slots: &mut Vec<SetId>) -> Result<Option<SetId>, LimitReached> {
        let (grammar, kernel_size) = (&self.horizon.analysis.grammar, core.kernel.len());
        let (mut gotos, mut shifts) = (vec![Strings::new(); core.gotos.len()], Strings::new());
        let mut pending: IndexSet<usize> = (0..kernel_size).collect();
        while !pending.is_empty() {
            for slot in std::mem::take(&mut pending) {
                let items: Vec<ItemId> = match slot.checked_sub(kernel_size) {
                    None => vec![core.kernel[slot]],
                    Some(goto) => {
                        grammar.rules_of(core.gotos[goto].0).iter().map(|&rule| grammar.item(rule, 0)).collect()
                    }
                };
                for item in items {
                    let context =
                        slots.get(slot).map_or_else(|| &gotos[slot - kernel_size], |set| &self.sets[set.index()]);
                    let Some(symbol) = moves_on(grammar, item) else { continue };
                    if let Symbol::Terminal(_) = symbol {
                        shifts.extend(self.horizon.first_of(grammar.rest(item), context)?);
                    } else if let Some(goto) = symbol.nonterminal().and_then(|inner| core.goto_place(inner)) {
                        let found = self.horizon.first_of(grammar.rest(item + 1), context)?;
                        pending.extend(absorb(&mut gotos[goto], found).then_some(kernel_size + goto));
                    }
                }
            }
        }
        slots.extend(gotos.into_iter().map(|set| self.id(set)));
        Ok(Some(self.id(shifts)))
    }

    fn copy(&self, set: SetId) -> Result<LookaheadSet, LimitReached> {
        let set = &self.sets[set.index()];
        self.horizon.spend(set.len())?;
        Ok(LookaheadSet::Strings(set.clone()))
    }

    fn into_pool(self) -> Pool {
        self.sets.into_iter().map(LookaheadSet::Strings).collect()
    }
}
