//! Earley's recogniser for sentential forms, in which a nonterminal of one grammar may stand for some of the other's.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Budget;
use super::pair::Pair;
use crate::grammar::{ItemId, NonterminalId, Symbol};

pub(super) fn derives(
    pair: &Pair,
    head: NonterminalId,
    form: &[Symbol],
    stands_for: impl Fn(NonterminalId, NonterminalId) -> bool,
    budget: &mut Budget,
) -> Option<bool> {
    let grammar = &pair.analysis.grammar;
    let predicted = |head, at: usize| grammar.rules_of(head).iter().map(move |&rule| (grammar.item(rule, 0), at));
    let fits = |given: Symbol, wanted: Symbol| {
        given == wanted || given.nonterminal().zip(wanted.nonterminal()).is_some_and(|(a, b)| stands_for(a, b))
    };
    if matches!(form, &[only] if fits(only, head.into())) {
        return Some(true);
    }
    let mut waiting: FxHashMap<(usize, NonterminalId), Vec<(ItemId, usize)>> = FxHashMap::default();
    let mut column: IndexSet<(ItemId, usize), FxBuildHasher> = predicted(head, 0).collect();
    for at in 0..=form.len() {
        let (mut scanned, mut place) = (IndexSet::default(), 0);
        while let Some(&(item, origin)) = column.get_index(place) {
            place += 1;
            budget.spend(1)?;
            let Some(next) = grammar.items[item].next else {
                let done = grammar.head(grammar.items[item].rule);
                if (done, origin, at) == (head, 0, form.len()) {
                    return Some(true);
                }
                let parents = waiting.get(&(origin, done)).map_or(&[][..], Vec::as_slice);
                budget.spend(parents.len())?;
                column.extend(parents.iter().copied());
                continue;
            };
            if form.get(at).is_some_and(|&given| fits(given, next)) {
                scanned.insert((item + 1, origin));
            }
            if let Symbol::Nonterminal(inner) = next {
                let parents = waiting.entry((at, inner)).or_default();
                if parents.is_empty() {
                    column.extend(predicted(inner, at));
                }
                parents.push((item + 1, origin));
                column.extend(pair.analysis.is_nullable(next).then_some((item + 1, origin)));
            }
        }
        column = scanned;
    }
    Some(false)
}
