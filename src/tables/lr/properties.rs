//! The LALR(1) lookaheads against their definition.

use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::testing::{analysis, cases, useful_grammar};

fn items_by_core(table: &LrTable) -> BTreeSet<(BTreeSet<ItemId>, ItemId, Lookahead)> {
    let mut all = BTreeSet::new();
    for (id, state) in table.states.iter_enumerated() {
        for entry in table.items(id) {
            let lookaheads = entry.lookaheads.unwrap().members().into_iter();
            all.extend(lookaheads.map(|lookahead| (state.kernel.iter().copied().collect(), entry.item, lookahead)));
        }
    }
    all
}

proptest! {
    #![proptest_config(cases(200))]

    #[test]
    fn lalr_is_canonical_lr_with_equal_cores_merged(text in useful_grammar()) {
        let build = |kind| LrTable::new(&analysis(&text), kind, &Limits::default()).unwrap();
        prop_assert_eq!(items_by_core(&build(LrKind::Lalr)), items_by_core(&build(LrKind::Canonical(1))));
    }
}
