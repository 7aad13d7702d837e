//! The sets that a student gave, and what one round of the usual rules makes of them.

use std::collections::BTreeMap;

use super::{Member, Members, SetKind};
use crate::grammar::{ItemId, NonterminalId, RuleId, Symbol, TerminalSet};
use crate::homework::Marker;

/// For a set that the student did not give, the true one stands in.
#[derive(Clone, Default)]
pub(in crate::homework::questions) struct Claimed(pub(super) BTreeMap<(SetKind, NonterminalId), Members>);

fn true_terminals(marker: &Marker, kind: SetKind, head: NonterminalId) -> Option<&TerminalSet> {
    match kind {
        SetKind::Nullable => None,
        SetKind::First => Some(marker.analysis().first(head)),
        SetKind::Follow => Some(marker.analysis().follow(head)),
    }
}

pub(super) fn true_size(marker: &Marker, kind: SetKind, head: NonterminalId) -> usize {
    true_terminals(marker, kind, head).map_or(marker.analysis().nullable.contains(head).into(), TerminalSet::len)
}

/// The items from whose rest the set takes its members.
fn feeders(marker: &Marker, kind: SetKind, head: NonterminalId) -> Vec<ItemId> {
    let grammar = marker.grammar();
    match kind {
        SetKind::Follow => marker.uses[head].iter().map(|&item| item + 1).collect(),
        _ => grammar.rules_of(head).iter().map(|&rule| grammar.item(rule, 0)).collect(),
    }
}

impl Claimed {
    /// FIRST is without ε here.
    pub(in crate::homework::questions) fn set(&self, marker: &Marker, kind: SetKind, head: NonterminalId) -> Members {
        self.0.get(&(kind, head)).cloned().unwrap_or_else(|| match true_terminals(marker, kind, head) {
            Some(terminals) => terminals.iter().map(|terminal| Some(terminal.into())).collect(),
            None => Members::from_iter(marker.analysis().nullable.contains(head).then_some(None)),
        })
    }

    pub(super) fn has(&self, marker: &Marker, kind: SetKind, head: NonterminalId, member: Member) -> bool {
        match (self.0.get(&(kind, head)), true_terminals(marker, kind, head)) {
            (Some(own), _) => own.contains(&member),
            (None, Some(terminals)) => member.and_then(Symbol::terminal).is_some_and(|own| terminals.contains(own)),
            (None, None) => member.is_none() && marker.analysis().nullable.contains(head),
        }
    }

    /// The symbols that can come first, and whether they can all vanish.
    fn leading<'a>(&self, marker: &Marker, symbols: &'a [Symbol]) -> (&'a [Symbol], bool) {
        let stays =
            |symbol: &Symbol| symbol.nonterminal().is_none_or(|head| !self.has(marker, SetKind::Nullable, head, None));
        symbols.iter().position(stays).map_or((symbols, true), |place| (&symbols[..=place], false))
    }

    /// With ε if they can all vanish.
    pub(in crate::homework::questions) fn first_of(&self, marker: &Marker, symbols: &[Symbol]) -> Members {
        let (leading, vanishes) = self.leading(marker, symbols);
        let first = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => Members::from([Some(symbol)]),
            Symbol::Nonterminal(head) => self.set(marker, SetKind::First, head),
        };
        leading.iter().flat_map(first).chain(vanishes.then_some(None)).collect()
    }

    /// Whether [`Self::first_of`] has the member.
    pub(super) fn starts(&self, marker: &Marker, symbols: &[Symbol], member: Member) -> bool {
        let (leading, vanishes) = self.leading(marker, symbols);
        let starts = |&symbol: &Symbol| match symbol {
            Symbol::Terminal(_) => member == Some(symbol),
            Symbol::Nonterminal(head) => self.has(marker, SetKind::First, head, member),
        };
        vanishes && member.is_none() || leading.iter().any(starts)
    }

    /// The first rule that puts the member into the set, going by the other sets.
    pub(super) fn source(&self, marker: &Marker, kind: SetKind, head: NonterminalId, member: Member) -> Option<RuleId> {
        let grammar = marker.grammar();
        let gives = |&item: &ItemId| {
            let (rest, outer) = (grammar.rest(item), grammar.head(grammar.items[item].rule));
            member.is_none() == (kind == SetKind::Nullable) && self.starts(marker, rest, member)
                || kind == SetKind::Follow && self.starts(marker, rest, None) && self.has(marker, kind, outer, member)
        };
        feeders(marker, kind, head).into_iter().find(gives).map(|item| grammar.items[item].rule)
    }
}

/// The nonterminals whose sets of this kind may take members from that of `head`.
pub(super) fn heirs(marker: &Marker, kind: SetKind, head: NonterminalId) -> Vec<NonterminalId> {
    let grammar = marker.grammar();
    match kind {
        SetKind::Follow => {
            let bodies = grammar.rules_of(head).iter().flat_map(|&rule| grammar.body(rule));
            bodies.filter_map(|symbol| symbol.nonterminal()).collect()
        }
        _ => marker.uses[head].iter().map(|&item| grammar.head(grammar.items[item].rule)).collect(),
    }
}
