//! Fixes for an expression grammar: declarations, or a nonterminal for each level.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::plan::{NewRule, Plan, fresh, names, part_names};
use super::ranks::Rank;
use crate::conflicts::{Cause, Conflicts};
use crate::grammar::Associativity::Left;
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId, say};

const GUESS: &str = "The order is a guess from the operators' names: check it against your language.";
const ONE_LEVEL: &str = "A rule has one precedence, so the operators of that rule cannot bind differently.";

/// The terminals of a nonterminal that only lists operators, and that no other rule uses.
fn listed(grammar: &Grammar, rule: RuleId, symbol: Symbol) -> Option<Vec<TerminalId>> {
    let only =
        |&own: &RuleId| if let [Symbol::Terminal(terminal)] = *grammar.body(own) { Some(terminal) } else { None };
    let terminals = grammar.rules_of(symbol.nonterminal()?).iter().map(only).collect::<Option<_>>()?;
    grammar.live_rules().all(|(id, other)| id == rule || !other.body.contains(&symbol)).then_some(terminals)
}

/// What becomes of a nonterminal that lists operators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lists {
    Kept,
    /// `E → E op E` becomes a rule for each operator, since a rule has only one precedence.
    Inlined,
}

pub(super) fn declared(grammar: &Grammar, conflicts: &Conflicts, cause: &Cause, lists: Lists) -> Option<Plan> {
    let inlines = lists == Lists::Inlined;
    let title =
        if inlines { "Inline the operators and declare their precedence" } else { "Declare the operators' precedence" };
    let mut plan = Plan::new(title, Some(GUESS));
    let members = || cause.conflicts.iter().map(|&id| &conflicts[id]);
    let mut operators: Vec<TerminalId> = members().map(|conflict| conflict.lookahead[0]).collect();
    let reduced: IndexSet<RuleId> = members().flat_map(|conflict| conflict.rules()).collect();
    let mut levels: BTreeMap<Rank, IndexSet<String>> = BTreeMap::new();
    for rule in reduced.into_iter().filter(|&rule| grammar.rule_precedence(rule).is_none()) {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        let (is_prefix, at) = (*body.first()? != cause.operators?.into(), body.len().checked_sub(2)?);
        let (rank, name) = match Rank::of_prefix(grammar, rule) {
            _ if !is_prefix => (Rank::UNKNOWN, "BINARY"),
            Rank::PREFIX => (Rank::PREFIX, "UNARY"),
            rank => (rank, "OPEN_ENDED"),
        };
        let mut mark = |name: String| {
            levels.entry(rank).or_default().insert(name.clone());
            name
        };
        match (listed(grammar, rule, body[at]).filter(|_| inlines), grammar.precedence_terminal(rule)) {
            (Some(list), _) => {
                plan.removed.extend([rule].iter().chain(grammar.rules_of(body[at].nonterminal()?)));
                let prec = is_prefix.then(|| mark(fresh(grammar, name)));
                for operator in list {
                    let mut body = names(grammar, body);
                    body[at] = grammar.name(operator).to_owned();
                    let heir = NewRule::heir(grammar, rule, grammar.name(head), body, at);
                    plan.added.push(NewRule { prec: prec.clone(), ..heir });
                }
            }
            (_, Some(terminal)) if !is_prefix => operators.push(terminal),
            (_, Some(terminal)) if grammar.rules[rule].prec.is_some() => _ = mark(grammar.name(terminal).to_owned()),
            _ => {
                plan.precs.push((rule, mark(fresh(grammar, name))));
                if !is_prefix {
                    plan.caveat = Some(ONE_LEVEL.into());
                }
            }
        }
    }
    operators.retain(|&operator| operator != crate::grammar::END && grammar.terminals[operator].precedence.is_none());
    operators.sort();
    operators.dedup();
    // No operand follows a suffix, such as `!` or an index, and it binds tightest of all.
    let is_suffix = |operator: &TerminalId| {
        let mut items =
            members().filter(|conflict| conflict.lookahead[0] == *operator).flat_map(|own| &own.shifting).peekable();
        items.peek().is_some()
            && items.map(|&item| grammar.items[item]).all(|item| {
                item.dot == 1 && grammar.body(item.rule).last().copied() != cause.operators.map(Symbol::from)
            })
    };
    for operator in operators {
        let rank = if is_suffix(&operator) { Rank::SUFFIX } else { Rank::of_infix(grammar, operator) };
        levels.entry(rank).or_default().insert(grammar.name(operator).to_owned());
    }
    let declaration =
        |(rank, names): (Rank, IndexSet<String>)| (rank.seat(grammar), rank.associativity(), Vec::from_iter(names));
    plan.declarations = levels.into_iter().map(declaration).collect();
    (inlines != plan.removed.is_empty()).then_some(plan)
}

/// Loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    OpenEnded,
    Infix(Rank),
    Prefix,
    /// With its suffixes.
    Operand,
}

pub(super) fn layered(grammar: &Grammar, head: NonterminalId) -> Option<Plan> {
    let own = Symbol::from(head);
    let mut levels: BTreeMap<Layer, Vec<RuleId>> = BTreeMap::new();
    for &rule in grammar.rules_of(head) {
        let level = match *grammar.body(rule) {
            _ if grammar.rule_precedence(rule).is_some() => return None,
            [left, Symbol::Terminal(operator), .., right] if left == own && right == own => {
                Layer::Infix(Rank::of_infix(grammar, operator))
            }
            [left, .., right] if left == own && right == own => Layer::Infix(Rank::UNKNOWN),
            [_, .., last] if last == own && Rank::of_prefix(grammar, rule) == Rank::PREFIX => Layer::Prefix,
            [_, .., last] if last == own => Layer::OpenEnded,
            _ => Layer::Operand,
        };
        levels.entry(level).or_default().push(rule);
    }
    levels.get(&Layer::Operand).filter(|_| levels.len() > 1)?;
    let parts: Vec<String> = (1..levels.len()).map(|number| number.to_string()).collect();
    let layers = [vec![grammar.name(head).to_owned()], part_names(grammar, grammar.name(head), &parts)].concat();
    let mut plan = Plan::new(say!(grammar, "Give {} a nonterminal for each level", head), Some(GUESS));
    plan.removed = grammar.rules_of(head).to_vec();
    for (at, (level, rules)) in levels.into_iter().enumerate() {
        let (this, next) = (&layers[at], layers.get(at + 1));
        let ends = match (level, next) {
            (Layer::Infix(rank), Some(next)) if rank.associativity() == Left => [this, next],
            (Layer::Infix(_), Some(next)) => [next, this],
            _ => [this, this],
        };
        for rule in rules {
            let mut body = names(grammar, grammar.body(rule));
            for (place, name) in [0, body.len().saturating_sub(1)].into_iter().zip(ends) {
                if grammar.body(rule).get(place) == Some(&own) {
                    body[place].clone_from(name);
                }
            }
            plan.added.push(NewRule::heir(grammar, rule, this, body, usize::MAX));
        }
        plan.added.extend(next.map(|next| NewRule::bare(this, vec![next.clone()])));
    }
    Some(plan)
}
