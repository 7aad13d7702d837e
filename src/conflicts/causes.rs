//! Causes: the conflicts that come from the same rules, and the well-known patterns among them.

use std::collections::BTreeSet;

use indexmap::{IndexMap, IndexSet};

use super::{Conflict, ConflictId, Conflicts, Excerpt, Explanation, Site, Verdict};
use crate::analysis::{Analysis, Recursion};
use crate::base::index::{TiVec, index_type};
use crate::grammar::{Grammar, ItemId, NonterminalId, RuleId, Symbol, TerminalId, Tree, TreeNode};
use crate::parsers::ParserKind;
use crate::tables::lr::LrKind;

index_type!(CauseId);

#[derive(Clone, Debug)]
pub(crate) struct Cause {
    pub(crate) conflicts: Vec<ConflictId>,
    /// The rules that are reduced or expanded, and then those that shift.
    pub(crate) rules: Vec<RuleId>,
    /// The nonterminal whose operators they are, if that is what joins them.
    pub(crate) operators: Option<NonterminalId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pattern {
    Precedence,
    Associativity,
    DanglingElse,
    /// With the rule that puts one member right after another.
    UnseparatedList(RuleId),
    TwoEmpties,
    MidRuleAction,
    Cycle,
    LeftRecursion,
    FirstFirst,
    FirstFollow,
    ShiftReduce,
    ReduceReduce,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Operators(NonterminalId),
    LeftRecursion(NonterminalId),
    /// With whether anything is shifted. The keywords of one nonterminal count as one rule.
    Rules(bool, Vec<(NonterminalId, Option<RuleId>)>),
    /// The tokens that are shifted, and the rules that shift them.
    Shifts(BTreeSet<TerminalId>, BTreeSet<RuleId>),
}

/// A rule that ends in an operand is complete, and an operator after that operand could be shifted. The rules may
/// belong to the operand itself, or to nonterminals that are its alternatives.
fn operand(grammar: &Grammar, conflict: &Conflict) -> Option<NonterminalId> {
    let mut rules = conflict.rules();
    let (Some(rule), None) = (rules.next(), rules.next()) else { return None };
    let [_, .., Symbol::Nonterminal(operand)] = *grammar.body(rule) else { return None };
    let belongs = |rule| {
        let head = grammar.head(rule);
        head == operand || grammar.rules_of(operand).iter().any(|&unit| grammar.body(unit) == [head.into()])
    };
    let is_operator = |&item: &ItemId| {
        let item = grammar.items[item];
        // The operators may be listed by a nonterminal of their own, as in `E → E op E`.
        let between = [operand, grammar.head(item.rule), operand].map(Symbol::from);
        match item.dot {
            0 => between[1] != between[0] && grammar.rules_of(operand).iter().any(|&own| grammar.body(own) == between),
            dot => dot == 1 && grammar.body(item.rule)[0] == operand.into() && belongs(item.rule),
        }
    };
    (belongs(rule) && conflict.shifting.iter().any(is_operator)).then_some(operand)
}

fn is_left_recursion(analysis: &Analysis, conflict: &Conflict) -> bool {
    let is_on_the_way_back = |rule: RuleId| {
        let head = analysis.grammar.head(rule);
        let mut descents =
            analysis.descents(Recursion::Left, head).filter(|&(item, _)| analysis.grammar.items[item].rule == rule);
        let leads_back = |from| {
            crate::base::graph::shortest_path(
                from,
                |inner| analysis.descents(Recursion::Left, inner),
                |inner| inner == head,
            )
            .is_some()
        };
        analysis.faults().left_recursive.contains(head) && descents.any(|(_, inner)| inner == head || leads_back(inner))
    };
    matches!(conflict.site, Site::Row(_)) && conflict.rules().any(is_on_the_way_back)
}

/// In the order of their first conflicts. It takes no search, so the list is there before any verdict is.
pub(crate) fn causes(analysis: &Analysis, conflicts: &Conflicts) -> TiVec<CauseId, Cause> {
    let grammar = &analysis.grammar;
    let mut groups: IndexMap<Key, Vec<ConflictId>> = IndexMap::new();
    for (id, conflict) in conflicts.iter_enumerated() {
        let rules: Vec<RuleId> = conflict.rules().collect();
        let key = match operand(grammar, conflict) {
            Some(head) => Key::Operators(head),
            None if is_left_recursion(analysis, conflict) => Key::LeftRecursion(grammar.head(rules[0])),
            None => {
                let is_keyword =
                    |rule| matches!((conflict.site, grammar.body(rule)), (Site::State(_), [Symbol::Terminal(_)]));
                let kind = |&rule: &RuleId| (grammar.head(rule), (!is_keyword(rule)).then_some(rule));
                Key::Rules(!conflict.shifting.is_empty(), rules.iter().map(kind).collect())
            }
        };
        groups.entry(key).or_default().push(id);
    }
    // Reductions that all meet the same shifts are one trouble, seen from many rules.
    let mut joined: IndexMap<Key, Vec<ConflictId>> = IndexMap::new();
    for (key, members) in groups {
        let own = || members.iter().map(|&id| &conflicts[id]);
        let key = match key {
            Key::Rules(true, _) => Key::Shifts(
                own().map(|conflict| conflict.lookahead[0]).collect(),
                own().flat_map(|conflict| &conflict.shifting).map(|&item| grammar.items[item].rule).collect(),
            ),
            key => key,
        };
        joined.entry(key).or_default().extend(members);
    }
    joined.values_mut().for_each(|members| members.sort_unstable());
    let cause = |(key, members): (Key, Vec<ConflictId>)| {
        let shifting = members.iter().flat_map(|&id| &conflicts[id].shifting).map(|&item| grammar.items[item].rule);
        let rules: IndexSet<RuleId> = members.iter().flat_map(|&id| conflicts[id].rules()).chain(shifting).collect();
        Cause {
            rules: rules.into_iter().collect(),
            conflicts: members,
            operators: if let Key::Operators(head) = key { Some(head) } else { None },
        }
    };
    joined.into_iter().map(cause).collect()
}

/// The reduced rule ends in a nonterminal, and a longer one goes on from there: itself, or by an optional part.
fn dangles(grammar: &Grammar, conflict: &Conflict, short: &[Excerpt; 2]) -> bool {
    let extends = |rule: RuleId| {
        let body = grammar.body(rule);
        let is_open = matches!(body, [Symbol::Terminal(_), .., Symbol::Nonterminal(_)]);
        is_open
            && conflict.shifting.iter().any(|&item| {
                grammar.items[item].dot == body.len() && grammar.body(grammar.items[item].rule).starts_with(body)
            })
    };
    let is_optional_ending = |rule: RuleId| {
        let is_own = conflict.shifting.iter().any(|&item| grammar.head(grammar.items[item].rule) == grammar.head(rule));
        let ends_with_it = |node: &&TreeNode| {
            let TreeNode::Rule(outer) = **node else { return false };
            let [Symbol::Terminal(_), .., Symbol::Nonterminal(_), last] = *grammar.body(outer) else { return false };
            last == grammar.head(rule).into()
        };
        grammar.body(rule).is_empty() && is_own && short[0].tree.nodes.iter().filter(ends_with_it).count() > 1
    };
    // Where the keywords are wrapped in nonterminals, only the two trees show it.
    let nests = |rule: RuleId| {
        let (body, head) = (grammar.body(rule), Symbol::from(grammar.head(rule)));
        let is_longer = |node: &TreeNode| match *node {
            TreeNode::Rule(other) => other != rule && grammar.body(other).starts_with(body),
            TreeNode::Leaf(_) => false,
        };
        body.len() > 1
            && body[0] != head
            && body.last() == Some(&head)
            && short.iter().all(|side| side.tree.nodes.iter().any(is_longer))
    };
    conflict.rules().any(|rule| extends(rule) || is_optional_ending(rule) || nests(rule))
}

/// One rule is the start of the other and the longer ends in a nonterminal, and they nest in a rule that opens with a
/// keyword.
fn dangles_top_down(grammar: &Grammar, conflict: &Conflict, short: &[Excerpt; 2]) -> bool {
    let mut bodies: Vec<&[Symbol]> = conflict.rules().map(|rule| grammar.body(rule)).collect();
    bodies.sort_by_key(|body| body.len());
    let [shorter, longer] = bodies[..] else { return false };
    let TreeNode::Rule(outer) = short[0].tree.nodes[Tree::ROOT] else { return false };
    matches!(longer.strip_prefix(shorter), Some(&[Symbol::Terminal(_), last]) if last == grammar.head(outer).into())
        && matches!(grammar.body(outer), [Symbol::Terminal(_), _, ..])
}

/// The rule of a list that the lookahead starts a new member of, in the example for a reduction.
fn list_rule(grammar: &Grammar, explanation: &Explanation) -> Option<RuleId> {
    explanation.examples.iter().filter(|example| example.action.rule().is_some()).find_map(|example| {
        let TreeNode::Rule(rule) = example.form.tree.nodes[example.form.joint()] else { return None };
        let body = grammar.body(rule);
        let is_list = body.len() > 1 && [body[0], body[body.len() - 1]].contains(&grammar.head(rule).into());
        (is_list && body.iter().all(|symbol| symbol.nonterminal().is_some())).then_some(rule)
    })
}

impl Cause {
    /// The conflict to show first: the one with the firmest verdict, and then the shortest example.
    pub(crate) fn lead<'a>(&self, explained: impl Fn(ConflictId) -> Option<&'a Explanation>) -> ConflictId {
        let rank = |&id: &ConflictId| {
            explained(id).map_or((3, false, 0), |found| {
                let firmness = match found.verdict {
                    Verdict::Ambiguous => 0,
                    Verdict::Undecided { .. } | Verdict::Blocked(_) => 1,
                    Verdict::Stronger(_) => 2,
                };
                let is_lawless = found.examples.iter().any(|example| !example.obeys_precedence);
                (firmness, is_lawless, found.examples.first().map_or(0, |example| example.tree.sentence().len()))
            })
        };
        self.conflicts.iter().copied().min_by_key(rank).unwrap_or(self.conflicts[0])
    }

    /// Some patterns show only in an example, so the name may sharpen when `lead` is explained.
    pub(crate) fn pattern(
        &self,
        analysis: &Analysis,
        conflicts: &Conflicts,
        lead: ConflictId,
        explanation: Option<&Explanation>,
    ) -> Pattern {
        let (grammar, conflict) = (&analysis.grammar, &conflicts[lead]);
        let short = explanation.and_then(|found| found.short_forms(grammar));
        let is_mid_rule = |rule: RuleId| {
            grammar.body(rule).is_empty()
                && grammar.name(grammar.head(rule)).trim_start_matches('$').starts_with('@')
                && grammar.rules[rule].place.is_some()
        };
        let is_cyclic = |rule: RuleId| {
            analysis.faults().cyclic.contains(grammar.head(rule)) && !analysis.nullable.contains(grammar.head(rule))
        };
        let vanishes = |excerpt: &Excerpt| excerpt.tree.leaves().all(|symbol| analysis.is_nullable(symbol));
        if let Site::Row(_) = conflict.site {
            let starts = |&rule: &RuleId| analysis.first_of(grammar.body(rule)).contains(conflict.lookahead[0]);
            return match conflict.rules().filter(starts).count() {
                _ if is_left_recursion(analysis, conflict) => Pattern::LeftRecursion,
                _ if short.as_ref().is_some_and(|short| dangles_top_down(grammar, conflict, short)) => {
                    Pattern::DanglingElse
                }
                0 => Pattern::TwoEmpties,
                1 => Pattern::FirstFollow,
                _ => Pattern::FirstFirst,
            };
        }
        let is_weakness = explanation.is_some_and(
            |found| matches!(found.verdict, Verdict::Stronger(ParserKind::Lr(kind)) if kind < LrKind::Canonical(2)),
        );
        match (&short, explanation.and_then(|found| list_rule(grammar, found))) {
            _ if self.operators.is_some() && self.rules.len() == 1 => Pattern::Associativity,
            _ if self.operators.is_some() => Pattern::Precedence,
            _ if conflict.rules().any(is_mid_rule) => Pattern::MidRuleAction,
            (Some(short), _) if short.iter().all(vanishes) => Pattern::TwoEmpties,
            (Some(_), _) if conflict.rules().any(is_cyclic) => Pattern::Cycle,
            (Some(short), _) if dangles(grammar, conflict, short) => Pattern::DanglingElse,
            (_, Some(rule)) if !is_weakness => Pattern::UnseparatedList(rule),
            _ if conflict.shifting.is_empty() && conflict.rules().count() > 1 => Pattern::ReduceReduce,
            _ => Pattern::ShiftReduce,
        }
    }
}

impl Explanation {
    /// If it is ambiguous, the two trees of the innermost ambiguous nonterminal.
    pub(crate) fn short_forms(&self, grammar: &Grammar) -> Option<[Excerpt; 2]> {
        (self.verdict == Verdict::Ambiguous)
            .then(|| Excerpt::innermost(grammar, [&self.examples[0].form, &self.examples[1].form]))
    }
}
