//! Fixes for an expression grammar. Its rules say nothing of precedence, so the order is guessed from the operators' names.

use std::collections::BTreeMap;

use super::plan::{NewRule, Plan, fresh, names, part_names};
use crate::conflicts::{Cause, Conflicts};
use crate::grammar::Associativity::{self, Left, Right};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId, say};

/// Loosest first. An unknown operator is tighter than all of these.
const USUAL: [(Associativity, &str); 15] = [
    (Left, ", ; comma"),
    (Right, "= := += -= *= /= %= <- assign"),
    (Right, "? : -> => implies"),
    (Left, "|| or ∨"),
    (Left, "&& and ∧"),
    (Left, "|"),
    (Left, "xor ~"),
    (Left, "&"),
    (Left, "== != ~= <> eq ne neq < > <= >= lt gt le ge"),
    (Left, "<< >> shl shr"),
    (Right, ".. :: concat"),
    (Left, "+ - − plus minus add sub"),
    (Left, "* / % // × ÷ times mul mult star div divide slash mod"),
    (Right, "^ ** ↑ pow power"),
    (Left, ". dot"),
];
const GUESS: &str = "The order is a guess from the operators' names: check it against your language.";

fn rank(grammar: &Grammar, operator: TerminalId) -> usize {
    let terminal = &grammar.terminals[operator];
    let known = |text: &String| {
        let text = text.trim_matches(['\'', '"']).to_lowercase();
        let is_it = |name: &str| name == text || text.split('_').any(|word| word == name);
        USUAL.iter().position(|(_, names)| names.split(' ').any(is_it))
    };
    std::iter::once(&terminal.name).chain(&terminal.spellings).find_map(known).unwrap_or(USUAL.len())
}

fn associativity(rank: usize) -> Associativity {
    USUAL.get(rank).map_or(Left, |level| level.0)
}

/// The terminals of a nonterminal that only lists operators, and that no other rule uses.
fn listed(grammar: &Grammar, rule: RuleId, symbol: Symbol) -> Option<Vec<TerminalId>> {
    let only =
        |&own: &RuleId| if let [Symbol::Terminal(terminal)] = *grammar.body(own) { Some(terminal) } else { None };
    let terminals = grammar.rules_of(symbol.nonterminal()?).iter().map(only).collect::<Option<_>>()?;
    grammar.live_rules().all(|(id, other)| id == rule || !other.body.contains(&symbol)).then_some(terminals)
}

/// With `inlines`, `E → E op E` first becomes a rule for each operator, since a rule has only one precedence.
pub(super) fn declared(grammar: &Grammar, conflicts: &Conflicts, cause: &Cause, inlines: bool) -> Option<Plan> {
    let title =
        if inlines { "Inline the operators and declare their precedence" } else { "Declare the operators' precedence" };
    let (mut plan, unary) = (Plan::new(title, Some(GUESS)), fresh(grammar, "UNARY"));
    let members = || cause.conflicts.iter().map(|&id| &conflicts[id]);
    let mut operators: Vec<TerminalId> = members().map(|conflict| conflict.lookahead[0]).collect();
    let reduced: indexmap::IndexSet<RuleId> = members().flat_map(|conflict| conflict.rules()).collect();
    let mut tightest = Vec::new();
    for rule in reduced.into_iter().filter(|&rule| grammar.rule_precedence(rule).is_none()) {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        let (is_prefix, at) = (*body.first()? != cause.operators?.into(), body.len().checked_sub(2)?);
        let list = listed(grammar, rule, body[at]).filter(|_| inlines);
        match (list, grammar.precedence_terminal(rule)) {
            (Some(list), _) => {
                plan.removed.extend([rule].iter().chain(grammar.rules_of(body[at].nonterminal()?)));
                tightest.extend(is_prefix.then(|| (Right, unary.clone())));
                for operator in list {
                    let mut body = names(grammar, body);
                    body[at] = grammar.name(operator).to_owned();
                    let prec = is_prefix.then(|| unary.clone());
                    plan.added.push(NewRule { prec, ..NewRule::heir(grammar, rule, grammar.name(head), body, at) });
                }
            }
            (_, Some(terminal)) if !is_prefix => operators.push(terminal),
            (_, Some(terminal)) if grammar.rules[rule].prec.is_some() => {
                tightest.push((Right, grammar.name(terminal).to_owned()))
            }
            _ if is_prefix => {
                tightest.push((Right, unary.clone()));
                plan.precs.push((rule, unary.clone()));
            }
            _ => {
                let name = fresh(grammar, "BINARY");
                plan.caveat =
                    Some("A rule has one precedence, so all the operators of that rule group from the left.".into());
                tightest.insert(0, (Left, name.clone()));
                plan.precs.push((rule, name));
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
    let (suffixes, operators): (Vec<TerminalId>, Vec<TerminalId>) = operators.into_iter().partition(is_suffix);
    let mut levels: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for operator in operators {
        levels.entry(rank(grammar, operator)).or_default().push(grammar.name(operator).to_owned());
    }
    plan.tight = levels.into_iter().map(|(rank, names)| (associativity(rank), names)).collect();
    let mut seen = indexmap::IndexSet::new();
    plan.tight.extend(
        tightest.into_iter().filter(|(_, name)| seen.insert(name.clone())).map(|(side, name)| (side, vec![name])),
    );
    let suffixes: Vec<String> = suffixes.into_iter().map(|suffix| grammar.name(suffix).to_owned()).collect();
    plan.tight.extend((!suffixes.is_empty()).then_some((Left, suffixes)));
    (inlines != plan.removed.is_empty()).then_some(plan)
}

/// A nonterminal for each level: binary operators, then prefixes, then the operands with their suffixes.
pub(super) fn layered(grammar: &Grammar, head: NonterminalId) -> Option<Plan> {
    const PREFIX: usize = usize::MAX - 1;
    const OPERAND: usize = usize::MAX;
    let own = Symbol::from(head);
    let mut levels: BTreeMap<usize, Vec<RuleId>> = BTreeMap::new();
    for &rule in grammar.rules_of(head) {
        let level = match *grammar.body(rule) {
            _ if grammar.rule_precedence(rule).is_some() => return None,
            [left, Symbol::Terminal(operator), .., right] if left == own && right == own => rank(grammar, operator),
            [left, .., right] if left == own && right == own => USUAL.len(),
            [_, .., last] if last == own => PREFIX,
            _ => OPERAND,
        };
        levels.entry(level).or_default().push(rule);
    }
    levels.get(&OPERAND).filter(|_| levels.len() > 1)?;
    let parts: Vec<String> = (1..levels.len()).map(|number| number.to_string()).collect();
    let layers = [vec![grammar.name(head).to_owned()], part_names(grammar, grammar.name(head), &parts)].concat();
    let mut plan = Plan::new(say!(grammar, "Give {} a nonterminal for each level", head), Some(GUESS));
    plan.removed = grammar.rules_of(head).to_vec();
    for (at, (level, rules)) in levels.into_iter().enumerate() {
        let (this, next) = (&layers[at], layers.get(at + 1));
        let ends = match next {
            Some(next) if level != PREFIX && associativity(level) == Left => [this, next],
            Some(next) if level != PREFIX => [next, this],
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
