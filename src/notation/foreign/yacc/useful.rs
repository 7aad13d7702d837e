//! Bison builds its automaton from the useful rules alone: those that take part in deriving some sentence.

use crate::base::bitset::BitSet;
use crate::base::index::{TiVec, filled};
use crate::grammar::{AUGMENTING_RULE, GOAL, Grammar, NonterminalId, NonterminalSet, RuleId};

/// `None` if the start symbol derives no sentence.
pub(super) fn useful_rules(grammar: &Grammar) -> Option<BitSet<RuleId>> {
    let inner = |rule| grammar.body(rule).iter().filter_map(|symbol| symbol.nonterminal());
    let mut users: TiVec<NonterminalId, Vec<RuleId>> = filled(grammar.nonterminals.len(), Vec::new());
    let mut unproven: TiVec<RuleId, usize> =
        grammar.rules.keys().map(|rule| inner(rule).inspect(|&used| users[used].push(rule)).count()).collect();
    let mut ready: Vec<RuleId> = grammar.rules.keys().filter(|&rule| unproven[rule] == 0).collect();
    while let Some(rule) = ready.pop() {
        for user in std::mem::take(&mut users[grammar.head(rule)]) {
            unproven[user] -= 1;
            ready.extend((unproven[user] == 0).then_some(user));
        }
    }
    let (mut useful, mut pending) = (BitSet::new(grammar.rules.len()), vec![GOAL]);
    let mut reached = NonterminalSet::new(grammar.nonterminals.len());
    while let Some(head) = pending.pop() {
        for &rule in grammar.rules_of(head).iter().filter(|&&rule| unproven[rule] == 0) {
            useful.insert(rule);
            pending.extend(inner(rule).filter(|&next| reached.insert(next)));
        }
    }
    useful.contains(AUGMENTING_RULE).then_some(useful)
}
