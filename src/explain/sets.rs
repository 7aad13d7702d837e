//! Why a nonterminal is nullable, and why a terminal is in FIRST, FOLLOW or FIRST⁺.
//!
//! A member has one reason, a path. A non-member has a reason for every way in which it might have got in.

use super::spine::{self, Joint, Side, head_of, places};
use super::{Answer, Question, Reason};
use crate::analysis::Analysis;
use crate::base::graph::shortest_path;
use crate::base::index::{TiVec, filled};
use crate::grammar::{END, GOAL, ItemId, NonterminalId, NonterminalSet, RuleId, Symbol, TerminalId, TreeNode};

pub(super) fn nullable(analysis: &Analysis, head: NonterminalId, out: &mut Answer) -> bool {
    let grammar = &analysis.grammar;
    if !analysis.nullable.contains(head) {
        for &rule in grammar.rules_of(head) {
            let solid = grammar.body(rule).iter().filter(|&&symbol| !analysis.is_nullable(symbol));
            if let Some(&symbol) = solid.min_by_key(|symbol| symbol.nonterminal().map(|inner| inner == head)) {
                out.link(symbol.nonterminal().map(Question::Nullable), Reason::Stays(rule, symbol));
            }
        }
        return false;
    }
    vanishing(analysis, &[head.into()], out);
    let core = analysis.shortest.rule(head).and_then(|rule| spine::applied(analysis, rule, Side::Vanished));
    out.derivations.extend(core.and_then(|core| spine::tree(analysis, &[], &core)));
    true
}

pub(super) fn all_nullable(analysis: &Analysis, symbols: &[Symbol], out: &mut Answer) -> bool {
    let solid = symbols.iter().find(|&&symbol| !analysis.is_nullable(symbol));
    match solid {
        Some(&symbol) => out.link(symbol.nonterminal().map(Question::Nullable), Reason::Solid(symbol)),
        None => vanishing(analysis, symbols, out),
    }
    solid.is_none()
}

/// Why each of the symbols can vanish, down to the empty rules.
pub(super) fn vanishing(analysis: &Analysis, symbols: &[Symbol], out: &mut Answer) {
    let mut seen = NonterminalSet::new(analysis.grammar.nonterminals.len());
    let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect();
    while let Some(symbol) = pending.pop() {
        let Some(head) = symbol.nonterminal().filter(|&head| seen.insert(head)) else { continue };
        if let Some(rule) = analysis.shortest.rule(head) {
            out.link(Question::Nullable(head), Reason::Vanishes(rule));
            pending.extend(analysis.grammar.body(rule).iter().rev());
        }
    }
}

/// Which of the symbols gives the terminal soonest, and the places that lead from it down to the terminal.
pub(super) fn first_path(
    analysis: &Analysis,
    symbols: &[Symbol],
    terminal: TerminalId,
) -> Option<(usize, Vec<ItemId>)> {
    let grammar = &analysis.grammar;
    let edges = |node: Option<Symbol>| -> Vec<_> {
        let Some(symbol) = node else {
            let leading = analysis.leading(symbols).iter().enumerate();
            return leading.map(|(place, &symbol)| ((place, None), Some(symbol))).collect();
        };
        let rules = symbol.nonterminal().into_iter().flat_map(|head| grammar.rules_of(head));
        let leading = rules.flat_map(|&rule| places(grammar, rule).take(analysis.leading(grammar.body(rule)).len()));
        leading.map(|(item, symbol)| ((0, Some(item)), Some(symbol))).collect()
    };
    let path = shortest_path(None, edges, |node| node == Some(terminal.into()))?;
    Some((path[0].0, path.iter().filter_map(|step| step.1).collect()))
}

/// The links under "these symbols can start with the terminal". Gives the place of the symbol that does.
pub(super) fn starting(
    analysis: &Analysis,
    symbols: &[Symbol],
    terminal: TerminalId,
    out: &mut Answer,
) -> Option<usize> {
    let grammar = &analysis.grammar;
    let (place, path) = first_path(analysis, symbols, terminal)?;
    let mut skipped = symbols[..place].to_vec();
    for item in path {
        out.link(Question::First(head_of(grammar, item), terminal), Reason::Starts(item));
        skipped.extend(&grammar.body(grammar.items[item].rule)[..grammar.items[item].dot]);
    }
    vanishing(analysis, &skipped, out);
    Some(place)
}

fn show_start(analysis: &Analysis, symbol: Symbol, terminal: TerminalId, out: &mut Answer) {
    let mut nodes = Vec::new();
    if spine::expand(analysis, &[symbol], Side::Starting(terminal), &mut nodes).is_some() {
        out.derivations.extend(spine::tree(analysis, &[], &nodes));
    }
}

pub(super) fn first(analysis: &Analysis, head: NonterminalId, terminal: TerminalId, out: &mut Answer) -> bool {
    if starting(analysis, &[head.into()], terminal, out).is_some() {
        show_start(analysis, head.into(), terminal, out);
        return true;
    }
    for &rule in analysis.grammar.rules_of(head) {
        out.link(about_string(analysis.grammar.body(rule), terminal), Reason::RuleStartsOnly(rule));
    }
    false
}

/// Nothing is left to ask about a string that is empty or starts with a terminal.
fn about_string(symbols: &[Symbol], terminal: TerminalId) -> Option<Question> {
    let head = symbols.first()?.nonterminal()?;
    Some(if symbols.len() == 1 {
        Question::First(head, terminal)
    } else {
        Question::FirstOf(symbols.to_vec(), terminal)
    })
}

pub(super) fn first_of(analysis: &Analysis, symbols: &[Symbol], terminal: TerminalId, out: &mut Answer) -> bool {
    let at = out.links.len();
    let Some(place) = starting(analysis, symbols, terminal, out) else {
        for &symbol in analysis.leading(symbols) {
            out.link(about_string(&[symbol], terminal), Reason::StartsOnly(vec![symbol]));
        }
        return false;
    };
    out.link(None, Reason::Leads(symbols.to_vec(), place));
    out.links[at..].rotate_right(1);
    show_start(analysis, symbols[place], terminal, out);
    true
}

pub(super) fn follow(analysis: &Analysis, head: NonterminalId, terminal: TerminalId, out: &mut Answer) -> bool {
    following(analysis, head, terminal, Some(vec![TreeNode::Leaf(head.into())]), out)
}

/// `core` is what the derivation makes of `head`.
pub(super) fn following(
    analysis: &Analysis,
    head: NonterminalId,
    terminal: TerminalId,
    core: Option<Vec<TreeNode>>,
    out: &mut Answer,
) -> bool {
    let grammar = &analysis.grammar;
    let mut uses: TiVec<NonterminalId, Vec<ItemId>> = filled(grammar.nonterminals.len(), Vec::new());
    for (item, symbol) in grammar.live_rules().flat_map(|(rule, _)| places(grammar, rule)) {
        symbol.nonterminal().into_iter().for_each(|inner| uses[inner].push(item));
    }
    // Of chains of one length, the one through short rules has the plainest derivation.
    uses.iter_mut().for_each(|items| items.sort_by_key(|&item| grammar.body(grammar.items[item].rule).len()));
    let edge = |&item: &ItemId| {
        let (rest, outer) = (grammar.rest(item + 1), head_of(grammar, item));
        if can_start(analysis, rest, terminal) {
            return Some(((item, Side::Starting(terminal)), None));
        }
        let is_last = outer == GOAL && terminal == END;
        analysis.all_nullable(rest).then_some(((item, Side::Vanished), Some(outer).filter(|_| !is_last)))
    };
    let edges = |node: Option<NonterminalId>| node.into_iter().flat_map(|inner| &uses[inner]).filter_map(edge);
    let unreachable = &analysis.faults().unreachable;
    let found = if (head, terminal) == (GOAL, END) {
        out.link(None, Reason::EndOfInput(GOAL));
        Some(Vec::new())
    } else {
        // The set takes in every rule, but only those within reach of the start symbol show anything.
        let is_reached = |edge: &(Joint, _)| !unreachable.contains(head_of(grammar, edge.0.0));
        let reached = shortest_path(Some(head), |node| edges(node).filter(is_reached), |node| node.is_none());
        reached.or_else(|| shortest_path(Some(head), edges, |node| node.is_none()))
    };
    let Some(mut joints): Option<Vec<Joint>> = found else {
        for &item in &uses[head] {
            let (rest, outer) = (grammar.rest(item + 1), head_of(grammar, item));
            let inherited = (analysis.all_nullable(rest) && outer != GOAL).then_some(Question::Follow(outer, terminal));
            out.link(inherited.or_else(|| about_string(rest, terminal)), Reason::Occurrence(item));
        }
        if uses[head].is_empty() {
            out.link(None, Reason::Unused(head));
        }
        return false;
    };
    let mut inner = head;
    for &(item, side) in &joints {
        let outer = head_of(grammar, item);
        let reason = match side {
            Side::Starting(_) => Reason::FollowedBy(item),
            _ if outer == GOAL => Reason::EndOfInput(inner),
            _ => Reason::Ends(item),
        };
        out.link(Question::Follow(inner, terminal), reason);
        inner = outer;
    }
    rests(analysis, &joints, out);
    if unreachable.contains(inner) {
        out.link(None, Reason::OutOfReach(inner));
        return true;
    }
    joints.extend(spine::context(grammar, inner));
    out.derivations.extend(core.and_then(|core| spine::tree(analysis, &joints, &core)));
    true
}

pub(super) fn can_start(analysis: &Analysis, symbols: &[Symbol], terminal: TerminalId) -> bool {
    analysis.leading(symbols).iter().any(|&symbol| match symbol {
        Symbol::Terminal(own) => own == terminal,
        Symbol::Nonterminal(head) => analysis.first(head).contains(terminal),
    })
}

/// Why what comes after each joint starts with the terminal, or vanishes.
pub(super) fn rests(analysis: &Analysis, joints: &[Joint], out: &mut Answer) {
    let mut skipped = Vec::new();
    for &(item, side) in joints {
        let rest = analysis.grammar.rest(item + 1);
        match side {
            Side::Starting(terminal) => _ = starting(analysis, rest, terminal, out),
            Side::Vanished => skipped.extend(rest),
            Side::Kept => {}
        }
    }
    vanishing(analysis, &skipped, out);
}

pub(super) fn first_plus(analysis: &Analysis, rule: RuleId, terminal: TerminalId, out: &mut Answer) -> bool {
    let (head, body) = (analysis.grammar.head(rule), analysis.grammar.body(rule));
    if can_start(analysis, body, terminal) {
        out.link(about_string(body, terminal), Reason::RuleStartsOnly(rule));
        starting(analysis, body, terminal, out);
        let core = spine::applied(analysis, rule, Side::Starting(terminal));
        out.derivations.extend(core.and_then(|core| spine::tree(analysis, &[], &core)));
        return true;
    }
    let vanishes = analysis.all_nullable(body);
    let holds = vanishes && analysis.follow(head).contains(terminal);
    if !holds && !body.is_empty() {
        out.link(about_string(body, terminal), Reason::RuleStartsOnly(rule));
    }
    if vanishes {
        out.link(Question::Follow(head, terminal), Reason::BodyVanishes(rule));
    }
    if holds {
        vanishing(analysis, body, out);
        following(analysis, head, terminal, spine::applied(analysis, rule, Side::Vanished), out);
    }
    holds
}
