//! Verdicts against whole tables, and examples against the rules.

use proptest::prelude::*;

use super::*;
use crate::base::limits::Limits;
use crate::testing::{analysis, any_grammar, cases, useful_grammar};

fn explained(text: &str, parser: &str) -> (Engine, Conflicts, Vec<Explanation>) {
    explained_within(text, parser, Limits { max_steps: 30_000, ..Limits::default() })
}

fn explained_within(text: &str, parser: &str, limits: Limits) -> (Engine, Conflicts, Vec<Explanation>) {
    let engine = Engine::new(&analysis(text), parser.parse().unwrap(), &limits).unwrap();
    let found = conflicts(&engine).unwrap();
    let (results, all) = (std::sync::Mutex::new(std::collections::BTreeMap::new()), Vec::from_iter(found.keys()));
    let report = |id, explanation| _ = results.lock().unwrap().insert(id, explanation);
    Inquiry::new(&engine, &limits).unwrap().explain(&found, &all, Effort::usual(&limits), &limits.watch, &report);
    let explanations = results.into_inner().unwrap().into_values().collect();
    (engine, found, explanations)
}

#[test]
fn empty_rules_do_not_crowd_out_the_example_of_an_action() {
    let (_, found, explanations) = explained("S -> C B | ε\nA -> S B B | ε | b\nB -> ε | A S B | C\nC -> ε", "lalr");
    for (conflict, explanation) in found.iter().zip(&explanations) {
        assert_eq!(explanation.examples.len(), conflict.actions.len(), "{conflict:?}");
    }
}

#[test]
fn two_trees_may_end_one_nonterminal_at_different_places() {
    // In b b b a b b, A is either `a b b` or `a`.
    let ran = explained_within("S -> b S A | b S b | ε\nA -> a S", "lalr", Limits::default());
    assert!(ran.2.iter().any(|explanation| explanation.verdict == Verdict::Ambiguous));
}

proptest! {
    #![proptest_config(cases(10))]

    #[test]
    fn examples_meet_their_conflicts_and_an_ambiguity_is_one_sentence_with_two_trees(text in any_grammar()) {
        for parser in ["ll1", "ll2", "lr0", "lalr", "lr1", "lr2"] {
            let (_, found, explanations) = explained(&text, parser);
            for (conflict, explanation) in found.iter().zip(&explanations) {
                for example in &explanation.examples {
                    let sentence = [example.tree.sentence(), vec![crate::grammar::END]].concat();
                    prop_assert!(sentence[example.at..].starts_with(&conflict.lookahead));
                }
                if explanation.verdict == Verdict::Ambiguous {
                    let [one, other] = [0, 1].map(|place| &explanation.examples[place]);
                    prop_assert!(
                        one.tree != other.tree && one.tree.sentence() == other.tree.sentence() && one.at == other.at
                    );
                }
            }
        }
    }

    #[test]
    fn a_stronger_parser_is_named_exactly_when_its_whole_table_is_free_of_conflicts(text in useful_grammar()) {
        for ladder in [&["lr0", "slr", "lalr", "lr1", "lr2", "lr3"][..], &["ll1", "ll2", "ll3"]] {
            let suits = |name: &&str| {
                Engine::new(&analysis(&text), name.parse().unwrap(), &Limits::default()).unwrap().conflict_count() == 0
            };
            let rung = |explanation: &Explanation| match explanation.verdict {
                Verdict::Stronger(kind) => ladder.iter().position(|name| *name == kind.name()),
                _ => None,
            };
            let needed = explained(&text, ladder[0]).2.iter().map(rung).try_fold(0, |most, rung| Some(rung?.max(most)));
            prop_assert_eq!(needed, ladder.iter().position(suits), "{:?}", ladder);
        }
    }

    #[test]
    fn a_parser_that_is_named_for_every_cell_has_no_conflict_whatever_rules_are_useless(text in any_grammar()) {
        for parser in ["lr0", "slr", "lalr"] {
            let named = |explanation: &Explanation| match explanation.verdict {
                Verdict::Stronger(ParserKind::Lr(kind)) => Some(kind),
                _ => None,
            };
            let (engine, _, explanations) = explained(&text, parser);
            if let Some(kind) =
                explanations.iter().map(named).collect::<Option<Vec<_>>>().and_then(|all| all.into_iter().max())
            {
                let stronger = Engine::new(engine.method().analysis(), ParserKind::Lr(kind), &Limits::default());
                prop_assert_eq!(stronger.unwrap().conflict_count(), 0);
            }
        }
    }
}
