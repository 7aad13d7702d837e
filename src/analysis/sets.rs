//! FIRST and FOLLOW.
//!
//! Each set has a part that can be read off the rules and a part that it inherits from other sets. The second is a
//! graph over nonterminals, so one pass over its components closes it (DeRemer and Pennello, 1982).

use super::{Analysis, Sets};
use crate::base::graph::{Edges, close_sets};
use crate::base::index::filled;
use crate::grammar::{END, GOAL, NonterminalId, Symbol};

fn empty(analysis: &Analysis) -> (Sets, Edges<NonterminalId>) {
    let count = analysis.grammar.nonterminals.len();
    (filled(count, analysis.grammar.terminal_set([])), filled(count, Vec::new()))
}

/// In `A → α X β`, if α can vanish, A starts with whatever X starts with.
pub(super) fn first(analysis: &Analysis) -> Sets {
    let (mut sets, mut inherits) = empty(analysis);
    for (_, rule) in analysis.grammar.live_rules() {
        for symbol in analysis.leading(&rule.body) {
            match *symbol {
                Symbol::Terminal(terminal) => _ = sets[rule.head].insert(terminal),
                Symbol::Nonterminal(nonterminal) => inherits[rule.head].push(nonterminal),
            }
        }
    }
    close_sets(&inherits, &mut sets);
    sets
}

/// In `A → α B β`, B is followed by whatever starts β and, if β can vanish, by whatever follows A.
pub(super) fn follow(analysis: &Analysis) -> Sets {
    let (mut sets, mut inherits) = empty(analysis);
    sets[GOAL].insert(END);
    let mut starts_the_rest = analysis.grammar.terminal_set([]);
    for (_, rule) in analysis.grammar.live_rules() {
        let mut rest_vanishes = true;
        starts_the_rest.clear();
        for &symbol in rule.body.iter().rev() {
            if let Symbol::Nonterminal(nonterminal) = symbol {
                sets[nonterminal].union_with(&starts_the_rest);
                inherits[nonterminal].extend(rest_vanishes.then_some(rule.head));
            }
            if !analysis.is_nullable(symbol) {
                rest_vanishes = false;
                starts_the_rest.clear();
            }
            match symbol {
                Symbol::Terminal(terminal) => _ = starts_the_rest.insert(terminal),
                Symbol::Nonterminal(nonterminal) => starts_the_rest.union_with(analysis.first(nonterminal)),
            }
        }
    }
    close_sets(&inherits, &mut sets);
    sets
}
