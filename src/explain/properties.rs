//! The searches agree with the tables, and their derivations show what they are said to.

use proptest::prelude::*;

use super::{Question, Reason, answer};
use crate::analysis::DeepSets;
use crate::base::limits::Limits;
use crate::grammar::{END, Grammar, Symbol, Tree, TreeNode};
use crate::parsers::{Engine, ParserKind};
use crate::tables::Lookahead;
use crate::tables::ll::first_plus;
use crate::testing::{analysis, any_grammar, cases, useful_grammar};

/// The sentential form and `$`, once every node is seen to have its rule's body under it.
fn form(grammar: &Grammar, tree: &Tree) -> Vec<Symbol> {
    assert_eq!(tree.end(Tree::ROOT).index(), tree.nodes.len());
    for (node, kind) in tree.nodes.iter_enumerated() {
        if let TreeNode::Rule(rule) = *kind {
            assert!(
                tree.children(node).map(|child| tree.symbol(grammar, child)).eq(grammar.body(rule).iter().copied())
            );
        }
    }
    tree.leaves().chain([END.into()]).collect()
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn why_agrees_with_the_sets(text in any_grammar()) {
        let analysis = analysis(&text);
        let grammar = &analysis.grammar;
        let shown = |question, holds| {
            let found = answer(&analysis, None, &question);
            let is_shown = holds && !found.links.iter().any(|link| matches!(link.reason, Reason::OutOfReach(_)));
            assert_eq!((found.holds, found.derivations.len()), (holds, usize::from(is_shown)), "{question:?}");
            found.derivations.first().map(|tree| form(grammar, tree))
        };
        for head in grammar.written_nonterminals() {
            prop_assert!(
                shown(Question::Nullable(head), analysis.nullable.contains(head)).is_none_or(|form| form.len() == 1)
            );
            for &next in grammar.columns() {
                let first = shown(Question::First(head, next), analysis.first(head).contains(next));
                prop_assert!(first.is_none_or(|form| form[0] == next.into()));
                let follow = shown(Question::Follow(head, next), analysis.follow(head).contains(next));
                prop_assert!(follow.is_none_or(|form| form.windows(2).any(|pair| pair == [head.into(), next.into()])));
                for &rule in grammar.rules_of(head) {
                    shown(Question::FirstPlus(rule, next), first_plus(&analysis, rule).contains(next));
                }
            }
        }
    }

    #[test]
    fn why_agrees_with_two_tokens_of_lookahead(text in useful_grammar()) {
        let (analysis, limits) = (analysis(&text), Limits::default());
        let (grammar, sets) = (&analysis.grammar, DeepSets::new(&analysis, 2, &limits).unwrap());
        let longer = |start: &Lookahead| {
            let is_open = start.last() != Some(&END);
            let columns = grammar.columns().iter().filter(|_| is_open);
            columns.map(|&next| start.iter().copied().chain([next]).collect()).collect::<Vec<Lookahead>>()
        };
        let short = longer(&Lookahead::new());
        for next in short.iter().flat_map(longer).chain(short.clone()).chain([Lookahead::new()]) {
            for head in grammar.written_nonterminals() {
                let first = answer(&analysis, None, &Question::DeepFirst(2, vec![head.into()], next.clone()));
                prop_assert_eq!(first.holds, sets.first[head].contains(&next));
                if next.len() == 2 || next.last() == Some(&END) {
                    let follow = answer(&analysis, None, &Question::DeepFollow(2, head, next.clone()));
                    prop_assert_eq!(follow.holds, sets.follow[head].contains(&next));
                }
            }
        }
        let engine = Engine::new(&analysis, ParserKind::Ll(2), &limits).unwrap();
        let Engine::Ll(table) = &engine else { unreachable!() };
        for (row, next) in table.rows.keys().flat_map(|row| table.filled(row).into_iter().map(move |next| (row, next)))
        {
            let found = answer(&analysis, Some(&engine), &Question::LlCell(row, next.clone()));
            let wanted: Vec<Symbol> = next.iter().copied().map(Symbol::from).collect();
            prop_assert_eq!(found.derivations.len(), table.cell(row, &next).len());
            for tree in &found.derivations {
                prop_assert!(form(grammar, tree).windows(wanted.len()).any(|part| part == wanted));
            }
        }
    }

    #[test]
    fn why_agrees_with_the_tables(
        text in useful_grammar(),
        parser in prop::sample::select(&["lr0", "slr", "lalr", "lr1", "lr2"][..]),
    ) {
        let analysis = analysis(&text);
        let grammar = &analysis.grammar;
        let engine = Engine::new(&analysis, parser.parse().unwrap(), &Limits::default()).unwrap();
        let Engine::Lr(table) = &engine else { unreachable!() };
        for state in table.states.keys().take(30) {
            for next in table.columns() {
                let found = answer(&analysis, Some(&engine), &Question::LrCell(state, next.clone()));
                let actions = table.cell(state, next).len();
                let calls = found.links.iter().filter(|link| matches!(link.reason, Reason::Calls(..))).count();
                prop_assert_eq!((found.holds, calls, found.derivations.len()), (actions > 0, actions, actions));
                found.derivations.iter().for_each(|tree| _ = form(grammar, tree));
            }
            for entry in table.items(state) {
                for next in entry.lookaheads.iter().flat_map(|set| set.members()) {
                    let found = answer(&analysis, Some(&engine), &Question::Lookahead(state, entry.item, next[0]));
                    let (form, item) = (form(grammar, &found.derivations[0]), grammar.items[entry.item]);
                    let wanted = [grammar.body(item.rule), &[next[0].into()]].concat();
                    let leads_here = |at: usize| {
                        form[..at + item.dot]
                            .iter()
                            .try_fold(0_usize.into(), |id: super::StateId, &symbol| table.states[id].successor(symbol))
                            == Some(state)
                    };
                    prop_assert!((0..form.len()).any(|at| form[at..].starts_with(&wanted) && leads_here(at)));
                }
            }
        }
    }
}
