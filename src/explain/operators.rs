//! Why two terminals are related in the operator-precedence table: a rule that puts them side by side, and the rules
//! that bring one of them into LEADING or TRAILING.

use super::spine::{self, Joint, Side, head_of, places};
use super::{Answer, Reason};
use crate::base::graph::shortest_path;
use crate::grammar::{END, Grammar, ItemId, NonterminalId, RuleId, Symbol, TerminalId, TerminalSet, Winner};
use crate::parsers::operator::Operators;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Edge {
    Leading,
    Trailing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Related {
    /// The rule has both, with at most a nonterminal between them.
    Together(RuleId, TerminalId, TerminalId),
    /// The terminal stands at that edge of the nonterminal: at this place, or else around the whole input.
    Borders(Edge, TerminalId, NonterminalId, Option<ItemId>),
    /// The terminal is at that edge of the rule's head, for the symbol at this place is or has it.
    Within(Edge, TerminalId, ItemId),
    Declared(TerminalId, TerminalId, Winner),
    Apart(TerminalId, TerminalId),
}

impl Edge {
    pub(crate) fn of(self, table: &Operators, head: NonterminalId) -> &TerminalSet {
        match self {
            Self::Leading => &table.leading[head],
            Self::Trailing => &table.trailing[head],
        }
    }

    /// The places of a rule that give it this edge: the outermost symbol, and a terminal next to that.
    fn places(self, grammar: &Grammar, rule: RuleId) -> Vec<(ItemId, Symbol)> {
        let mut all: Vec<_> = places(grammar, rule).collect();
        if self == Self::Trailing {
            all.reverse();
        }
        all.truncate(if all.first().is_some_and(|first| first.1.nonterminal().is_some()) { 2 } else { 1 });
        all
    }
}

/// Each nonterminal that has the terminal at that edge, with its place.
fn neighbours(grammar: &Grammar, edge: Edge, terminal: TerminalId) -> Vec<(NonterminalId, Option<ItemId>)> {
    let beside = |(item, symbol): (ItemId, Symbol)| {
        let (body, dot) = (grammar.body(grammar.items[item].rule), grammar.items[item].dot);
        let other = body.get(if edge == Edge::Leading { dot.checked_sub(1)? } else { dot + 1 })?;
        (*other == terminal.into()).then_some((symbol.nonterminal()?, Some(item)))
    };
    let inside = grammar.live_rules().skip(1).flat_map(|(rule, _)| places(grammar, rule)).filter_map(beside);
    inside.chain((terminal == END).then_some((grammar.start, None))).collect()
}

/// Follows `member` down from the nonterminal at `place` to the rule that has it.
fn trace(
    table: &Operators,
    edge: Edge,
    member: TerminalId,
    (head, place): (NonterminalId, Option<ItemId>),
    out: &mut Answer,
) {
    let (analysis, grammar) = (&table.analysis, &table.analysis.grammar);
    let edges = |symbol: Symbol| {
        let rules = symbol.nonterminal().into_iter().flat_map(|head| grammar.rules_of(head));
        rules.flat_map(move |&rule| edge.places(grammar, rule))
    };
    let path = shortest_path(head.into(), edges, |symbol| symbol == member.into()).unwrap_or_default();
    path.iter().for_each(|&item| out.link(None, Reason::Related(Related::Within(edge, member, item))));
    let Some((&last, outer)) = path.split_last() else { return };
    let mut joints: Vec<Joint> = outer.iter().rev().copied().chain(place).map(|item| (item, Side::Kept)).collect();
    joints.extend(spine::context(grammar, place.map_or(head, |item| head_of(grammar, item))));
    let core = spine::applied(analysis, grammar.items[last].rule, Side::Kept);
    out.derivations.extend(core.and_then(|core| spine::tree(analysis, &joints, &core)));
}

fn together(grammar: &Grammar, left: TerminalId, right: TerminalId) -> Option<RuleId> {
    let has_pair = |&rule: &RuleId| {
        let terminals: Vec<TerminalId> = grammar.body(rule).iter().filter_map(|symbol| symbol.terminal()).collect();
        terminals.windows(2).any(|pair| pair == [left, right])
    };
    grammar.live_rules().skip(1).map(|(rule, _)| rule).find(has_pair)
}

pub(super) fn cell(table: &Operators, left: TerminalId, right: TerminalId, out: &mut Answer) -> bool {
    let grammar = &table.analysis.grammar;
    let sides = [(Edge::Leading, left, right), (Edge::Trailing, right, left)];
    if let Some(rule) = together(grammar, left, right) {
        out.link(None, Reason::Related(Related::Together(rule, left, right)));
    }
    for (edge, outside, member) in sides {
        let found = neighbours(grammar, edge, outside).into_iter().find(|own| edge.of(table, own.0).contains(member));
        if let Some((head, place)) = found {
            out.link(None, Reason::Related(Related::Borders(edge, outside, head, place)));
            trace(table, edge, member, (head, place), out);
        }
    }
    if out.links.is_empty() {
        out.link(None, Reason::Related(Related::Apart(left, right)));
        for (edge, outside, _) in sides {
            for (head, place) in neighbours(grammar, edge, outside) {
                out.link(None, Reason::Related(Related::Borders(edge, outside, head, place)));
            }
        }
    }
    if let Some(winner) = table.winner(left, right) {
        out.link(None, Reason::Related(Related::Declared(left, right, winner)));
    }
    !table.cell(left, right).is_empty()
}
