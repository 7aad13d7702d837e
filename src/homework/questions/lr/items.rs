//! Sets of items as a student holds them, which need not be closed or belong to any true state.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::text::Line;
use crate::grammar::{AUGMENTING_RULE, Augment, END, Grammar, RuleId, Symbol, TerminalId, say};
use crate::homework::Marker;
use crate::homework::questions::sets;
use crate::tables::lr::{LrTable, StateId};

/// A rule and the place of its dot, which mean the same under every convention.
pub(super) type Core = (RuleId, usize);
pub(super) type Lookaheads = BTreeSet<TerminalId>;
pub(super) type Items = BTreeMap<Core, Lookaheads>;

pub(super) fn of_state(table: &LrTable, id: StateId, has_lookaheads: bool) -> Items {
    let items = table.items(id).into_iter().map(|own| {
        let item = table.grammar().items[own.item];
        let lookaheads = match own.lookaheads.filter(|_| has_lookaheads) {
            Some(_) if item.rule == AUGMENTING_RULE => Lookaheads::from([END]),
            set => set.iter().flat_map(|set| set.members()).flatten().collect(),
        };
        ((item.rule, item.dot), lookaheads)
    });
    items.collect()
}

pub(super) fn is_kernel(grammar: &Grammar, (rule, dot): Core) -> bool {
    dot > 0 || grammar.head(rule) == grammar.entry()
}

pub(super) fn kernel(grammar: &Grammar, items: &Items) -> Items {
    items.iter().filter(|(core, _)| is_kernel(grammar, **core)).map(|(&core, set)| (core, set.clone())).collect()
}

pub(super) fn bare(items: &Items) -> Items {
    items.keys().map(|&core| (core, Lookaheads::new())).collect()
}

pub(super) fn absorb(items: &mut Items, more: &Items) {
    more.iter().for_each(|(&core, set)| items.entry(core).or_default().extend(set));
}

pub(super) fn next(grammar: &Grammar, (rule, dot): Core) -> Option<Symbol> {
    grammar.body(rule).get(dot).copied().filter(|&symbol| grammar.augment != Augment::Appel || symbol != END.into())
}

/// The kernel that each symbol leads to.
pub(super) fn moves(grammar: &Grammar, items: &Items) -> BTreeMap<Symbol, Items> {
    let mut moves = BTreeMap::<Symbol, Items>::new();
    for (&core, set) in items {
        if let Some(symbol) = next(grammar, core) {
            moves.entry(symbol).or_default().insert((core.0, core.1 + 1), set.clone());
        }
    }
    moves
}

/// Lookaheads come from the FIRST sets given, or without any are copied from the parent item.
pub(super) fn closure(marker: &Marker, grammar: &Grammar, kernel: &Items, first: Option<&sets::Claimed>) -> Items {
    let (mut items, mut pending) = (kernel.clone(), Vec::from_iter(kernel.keys().copied()));
    while let Some(core) = pending.pop() {
        let Some(head) = next(grammar, core).and_then(Symbol::nonterminal) else { continue };
        let mut passed = items[&core].clone();
        if let Some(first) = first.filter(|_| !passed.is_empty()) {
            let members = first.first_of(marker, &grammar.body(core.0)[core.1 + 1..]);
            passed.retain(|_| members.contains(&None));
            passed.extend(members.into_iter().flatten().filter_map(Symbol::terminal));
        }
        for &rule in grammar.rules_of(head) {
            if items.get(&(rule, 0)).is_none_or(|set| !passed.is_subset(set)) {
                items.entry((rule, 0)).or_default().extend(&passed);
                pending.push((rule, 0));
            }
        }
    }
    items
}

/// How far two sets agree, from 0 to 1.
pub(super) fn likeness(one: &Items, other: &Items) -> f64 {
    let share =
        |a: &Lookaheads, b: &Lookaheads| (a.intersection(b).count() + 1) as f64 / (a.union(b).count() + 1) as f64;
    let shared: f64 = one.iter().filter_map(|(core, set)| Some(1.0 + share(set, other.get(core)?))).sum();
    shared / (one.len() + other.len()).max(1) as f64
}

pub(super) fn shown<'a>(grammar: &Grammar, items: impl IntoIterator<Item = (&'a Core, &'a Lookaheads)>) -> Vec<Line> {
    let one = |(&(rule, dot), set): (&Core, &Lookaheads)| match set.is_empty() {
        true => grammar.show(grammar.item(rule, dot)),
        false => say!(grammar, "[{}, {}]", grammar.item(rule, dot), grammar.terminal_set(set.iter().copied())),
    };
    items.into_iter().map(one).collect()
}
