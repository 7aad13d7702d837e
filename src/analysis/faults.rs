//! Nonterminals that are of no use or that trap a parser, each with the rules that make it so.

use super::Analysis;
use crate::base::graph::{Edges, on_cycles, shortest_path};
use crate::grammar::{GOAL, ItemId, NonterminalId, NonterminalSet, RuleId};

#[derive(Debug)]
pub(crate) struct Faults {
    /// Derive no sentence.
    pub(crate) unproductive: NonterminalSet,
    /// Stand in nothing that the start symbol derives.
    pub(crate) unreachable: NonterminalSet,
    /// Take part in the derivation of some sentence.
    pub(crate) useful: NonterminalSet,
    pub(crate) cyclic: NonterminalSet,
    pub(crate) left_recursive: NonterminalSet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Recursion {
    /// `A ⇒+ A α`
    Left,
    /// `A ⇒+ A`
    Cycle,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// Each of its rules, with the dot before a nonterminal that derives no sentence.
    Unproductive(Vec<ItemId>),
    /// The rules that use it, whose own heads are out of reach.
    Unreachable(Vec<RuleId>),
    /// It is reached only through rules that derive no sentence; this is one.
    Stranded(RuleId),
    /// The rules that lead back to it, each with the dot before the next head.
    Recursive(Recursion, Vec<ItemId>),
}

impl Faults {
    pub(super) fn new(analysis: &Analysis) -> Self {
        let grammar = &analysis.grammar;
        let count = grammar.nonterminals.len();
        let reached = |may_use: &dyn Fn(RuleId) -> bool| {
            let (mut seen, mut pending) = (NonterminalSet::of(count, [GOAL]), vec![GOAL]);
            while let Some(head) = pending.pop() {
                let bodies =
                    grammar.rules_of(head).iter().filter(|&&rule| may_use(rule)).flat_map(|&rule| grammar.body(rule));
                pending.extend(bodies.filter_map(|symbol| symbol.nonterminal()).filter(|&inner| seen.insert(inner)));
            }
            seen
        };
        let recursive = |kind: Recursion| {
            let targets = |head| analysis.descents(kind, head).map(|(_, target)| target).collect();
            on_cycles(&grammar.nonterminals.keys().map(targets).collect::<Edges<NonterminalId>>())
        };
        let those = |test: &dyn Fn(NonterminalId) -> bool| {
            NonterminalSet::of(count, grammar.written_nonterminals().filter(|&head| test(head)))
        };
        let reachable = reached(&|_| true);
        Self {
            unproductive: those(&|head| analysis.shortest.rule(head).is_none()),
            unreachable: those(&|head| !reachable.contains(head)),
            useful: reached(&|rule| analysis.is_productive(rule)),
            cyclic: recursive(Recursion::Cycle),
            left_recursive: recursive(Recursion::Left),
        }
    }
}

impl Analysis {
    pub(crate) fn is_productive(&self, rule: RuleId) -> bool {
        self.shortest.length_of(self.grammar.body(rule)).is_some()
    }

    /// Whether the rule takes part in the derivation of some sentence.
    pub(crate) fn is_useful(&self, rule: RuleId) -> bool {
        self.faults().useful.contains(self.grammar.head(rule)) && self.is_productive(rule)
    }

    /// The nonterminals in `head`'s rules that have nothing but nullable symbols before them (and, for a cycle, after).
    pub(crate) fn descents(
        &self,
        kind: Recursion,
        head: NonterminalId,
    ) -> impl Iterator<Item = (ItemId, NonterminalId)> {
        self.grammar.rules_of(head).iter().flat_map(move |&rule| {
            let body = self.grammar.body(rule);
            let last_solid = body.iter().rposition(|&symbol| !self.is_nullable(symbol)).unwrap_or(0);
            let from = if kind == Recursion::Cycle { last_solid } else { 0 };
            let leading = self.leading(body).iter().enumerate().skip(from);
            leading.filter_map(move |(dot, symbol)| Some((self.grammar.item(rule, dot), symbol.nonterminal()?)))
        })
    }

    /// A shortest chain of rules that leads from `head` back to itself.
    pub(crate) fn recursion(&self, kind: Recursion, head: NonterminalId) -> Option<Vec<ItemId>> {
        let members = match kind {
            Recursion::Left => &self.faults().left_recursive,
            Recursion::Cycle => &self.faults().cyclic,
        };
        let inside = |from| self.descents(kind, from).filter(|&(_, target)| members.contains(target));
        members.contains(head).then(|| shortest_path(head, inside, |target| target == head))?
    }

    pub(crate) fn is_faulty(&self, head: NonterminalId) -> bool {
        !self.faults().useful.contains(head) || self.faults().left_recursive.contains(head)
    }

    pub(crate) fn faults_of(&self, head: NonterminalId) -> Vec<Fault> {
        let (grammar, faults) = (&self.grammar, self.faults());
        let mut found = Vec::new();
        if faults.unproductive.contains(head) {
            let stuck = |&rule: &RuleId| {
                let dot = grammar.body(rule).iter().position(|&symbol| self.shortest.length(symbol).is_none())?;
                Some(grammar.item(rule, dot))
            };
            found.push(Fault::Unproductive(grammar.rules_of(head).iter().filter_map(stuck).collect()));
        }
        let users = || grammar.written_rules().filter(|(_, rule)| rule.body.contains(&head.into())).map(|(id, _)| id);
        if faults.unreachable.contains(head) {
            found.push(Fault::Unreachable(users().filter(|&rule| grammar.head(rule) != head).collect()));
        } else if found.is_empty() && !faults.useful.contains(head) {
            found.extend(users().min_by_key(|&rule| self.is_productive(rule)).map(Fault::Stranded));
        }
        let chain = |kind| self.recursion(kind, head).map(|chain| Fault::Recursive(kind, chain));
        found.extend(chain(Recursion::Cycle).or_else(|| chain(Recursion::Left)));
        found
    }
}
