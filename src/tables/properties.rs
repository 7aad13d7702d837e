//! Tables with k tokens of lookahead against the fast ones, and against the language.

use proptest::prelude::*;

use super::ll::LlTable;
use super::lr::{LrKind, LrTable};
use crate::analysis::Fork;
use crate::base::limits::Limits;
use crate::grammar::{Augment, END};
use crate::parsers::{Ending, MAIN_BRANCH};
use crate::testing::{analysis, augmented, cases, language, strings, trace, useful_grammar};

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn one_token_the_general_way_gives_the_fast_tables(text in useful_grammar()) {
        let (analysis, limits) = (analysis(&text), Limits::default());
        let (fast, general) = (LlTable::ll1(&analysis), LlTable::with_contexts(&analysis, 1, &limits).unwrap());
        let cells = |table: &LlTable| -> std::collections::BTreeSet<_> {
            let filled = table.rows.keys().flat_map(|row| table.filled(row).into_iter().map(move |on| (row, on)));
            filled.flat_map(|(row, on)| table.cell(row, &on).into_iter().map(move |rule| (rule, on.clone()))).collect()
        };
        prop_assert_eq!(cells(&fast), cells(&general));
        let fast = LrTable::new(&analysis, LrKind::Canonical(1), &limits).unwrap();
        let general = LrTable::with_strings(&analysis, 1, &limits).unwrap();
        let rows = |table: &LrTable| Vec::from_iter(table.states.keys().map(|id| table.row(id)));
        prop_assert_eq!(rows(&fast), rows(&general));
    }

    #[test]
    fn deep_parsers_without_conflicts_accept_exactly_the_language(text in useful_grammar()) {
        let conventions =
            [("ll2", Augment::Dragon), ("ll3", Augment::Yacc), ("lr2", Augment::Appel), ("lr3", Augment::Yacc)];
        for (parser, augment) in conventions {
            let analysis = augmented(&text, augment);
            if trace(&analysis, parser, "").engine.conflict_count() > 0 {
                continue;
            }
            let sentences = language(&analysis.grammar, 3);
            for string in strings(&analysis.grammar, 3) {
                let words = Vec::from_iter(string.iter().map(|&terminal| analysis.grammar.name(terminal)));
                let trace = trace(&analysis, parser, &words.join(" "));
                prop_assert_eq!(trace.tree(MAIN_BRANCH).is_some(), sentences.contains(&string));
                if let Some(Ending::Rejected(rejection)) = &trace.branches[MAIN_BRANCH].ending {
                    prop_assert!(rejection.blame.is_none());
                }
            }
        }
    }

    #[test]
    fn every_conflict_has_two_sentences_that_agree_through_its_lookahead(text in useful_grammar(), k in 2..4_usize) {
        let (analysis, limits) = (analysis(&text), Limits::default());
        let table = LlTable::new(&analysis, k, &limits).unwrap();
        for (row, lookahead) in table.conflicts().take(5) {
            let rules = table.cell(row, &lookahead);
            let fork = Fork::find(&analysis, &lookahead, [rules[0], rules[1]], &limits).unwrap().unwrap();
            let [one, other] = fork.trees.each_ref().map(|tree| [tree.sentence(), vec![END]].concat());
            prop_assert_ne!(&fork.trees[0], &fork.trees[1]);
            prop_assert_eq!(&one[..fork.at], &other[..fork.at]);
            prop_assert!(one[fork.at..].starts_with(&lookahead) && other[fork.at..].starts_with(&lookahead));
        }
    }
}
