//! Earley's parser and CYK, against slow but plain answers.

use std::collections::BTreeSet;

use proptest::prelude::*;
use rustc_hash::FxHashMap;

use super::TreeCount;
use crate::grammar::{Grammar, Symbol, TerminalId, Tree};
use crate::parsers::{MAIN_BRANCH, Trace};
use crate::testing::{analysis, any_grammar, cases, language, strings, trace};

fn spelt(grammar: &Grammar, tokens: &[TerminalId]) -> String {
    tokens.iter().map(|&token| grammar.name(token)).collect::<Vec<_>>().join(" ")
}

fn check_tree(grammar: &Grammar, tree: &Tree, tokens: &[TerminalId]) {
    assert_eq!(tree.symbol(grammar, Tree::ROOT), grammar.start.into());
    assert_eq!(tree.end(Tree::ROOT).index(), tree.nodes.len());
    assert!(tree.leaves().eq(tokens.iter().copied().map(Symbol::from)));
    for (node, kind) in tree.nodes.iter_enumerated() {
        if let crate::grammar::TreeNode::Rule(rule) = *kind {
            assert!(
                tree.children(node).map(|child| tree.symbol(grammar, child)).eq(grammar.body(rule).iter().copied())
            );
        }
    }
}

type Known<'a> = FxHashMap<(&'a [Symbol], &'a [TerminalId], usize), u64>;

/// The trees that are no deeper than `depth`, by trying every split.
fn slow_count<'a>(
    grammar: &'a Grammar,
    symbols: &'a [Symbol],
    tokens: &'a [TerminalId],
    depth: usize,
    known: &mut Known<'a>,
) -> u64 {
    if let Some(&count) = known.get(&(symbols, tokens, depth)) {
        return count;
    }
    let count = match *symbols {
        [] => tokens.is_empty().into(),
        [Symbol::Terminal(terminal)] => (tokens == [terminal]).into(),
        [_] if depth == 0 => 0,
        [Symbol::Nonterminal(head)] => grammar
            .rules_of(head)
            .iter()
            .map(|&rule| slow_count(grammar, grammar.body(rule), tokens, depth - 1, known))
            .fold(0, u64::saturating_add),
        _ => (0..=tokens.len())
            .map(|cut| {
                slow_count(grammar, &symbols[..1], &tokens[..cut], depth, known).saturating_mul(slow_count(
                    grammar,
                    &symbols[1..],
                    &tokens[cut..],
                    depth,
                    known,
                ))
            })
            .fold(0, u64::saturating_add),
    };
    known.insert((symbols, tokens, depth), count);
    count
}

fn check_pages(trace: &Trace, tokens: &[TerminalId]) {
    let (earley, count) = (trace.engine.earley().unwrap(), trace.tree_count().unwrap());
    let mut seen = BTreeSet::new();
    for rank in (0..12).filter(|&rank| count.has(rank)) {
        let tree = earley.nth_tree(trace.grammar(), rank).unwrap();
        check_tree(trace.grammar(), &tree, tokens);
        assert!(seen.insert(tree.nodes.raw));
    }
}

proptest! {
    #![proptest_config(cases(80))]

    #[test]
    fn both_accept_exactly_the_language_with_true_trees(text in any_grammar()) {
        let analysis = analysis(&text);
        let (grammar, sentences) = (&analysis.grammar, language(&analysis.grammar, 4));
        for tokens in strings(grammar, 4) {
            for parser in ["earley", "cyk"] {
                let tree = trace(&analysis, parser, &spelt(grammar, &tokens)).tree(MAIN_BRANCH);
                prop_assert_eq!(tree.is_some(), sentences.contains(&tokens));
                tree.inspect(|tree| check_tree(grammar, tree, &tokens));
            }
        }
    }

    #[test]
    fn every_tree_is_counted_and_has_its_own_page(text in any_grammar()) {
        let analysis = analysis(&text);
        let (grammar, start) = (&analysis.grammar, [analysis.grammar.start.into()]);
        // A long prefix turns the shortcuts on, and changes no count.
        let long = crate::testing::analysis(&format!("Z -> z Z | S\n{text}"));
        for tokens in language(grammar, 5).iter().rev().take(8) {
            let mut known = Known::default();
            let [shallow, deep] = [20, 30].map(|depth| slow_count(grammar, &start, tokens, depth, &mut known));
            let count =
                if shallow == deep && deep < u64::MAX { TreeCount::Finite(deep.into()) } else { TreeCount::Infinite };
            for (analysis, prefix) in [(&analysis, 0), (&long, 31)] {
                let trace = trace(analysis, "earley", &("z ".repeat(prefix) + &spelt(grammar, tokens)));
                prop_assert_eq!(trace.tree_count(), Some(&count));
                check_pages(&trace, &trace.input.terminals[..trace.input.end()].raw);
            }
        }
    }
}
