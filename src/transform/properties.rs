//! Every transformation keeps the language, does its work, and gives text that reads back.

use std::collections::BTreeSet;

use clap::ValueEnum;
use proptest::prelude::*;

use super::*;
use crate::testing::{analysis, any_grammar, cases, language};

fn sentences(grammar: &Grammar) -> BTreeSet<String> {
    language(grammar, 4).iter().map(|sentence| sentence.iter().map(|&token| grammar.name(token)).collect()).collect()
}

fn is_achieved(analysis: &Analysis, transformation: Transformation) -> bool {
    let grammar = &analysis.grammar;
    let may_vanish = |head: NonterminalId| head == grammar.start && grammar.first_use(head.into()).is_none();
    let mut starts = BTreeSet::new();
    grammar.written_rules().all(|(id, rule)| match (transformation, &rule.body[..]) {
        (Transformation::RemoveLeftRecursion, _) => !analysis.faults().left_recursive.contains(rule.head),
        (Transformation::LeftFactor, body) => starts.insert((rule.head, body.first())),
        (Transformation::RemoveUseless, _) => analysis.is_useful(id),
        (Transformation::RemoveEpsilon | Transformation::Chomsky, []) => may_vanish(rule.head),
        (Transformation::RemoveUnit | Transformation::Chomsky, [only]) => only.terminal().is_some(),
        (Transformation::Chomsky, body) => body.len() == 2 && body.iter().all(|symbol| symbol.terminal().is_none()),
        _ => true,
    })
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn the_language_is_kept_and_the_work_is_done(text in any_grammar()) {
        let old = analysis(&text);
        let wanted = sentences(&old.grammar);
        for &transformation in Transformation::value_variants() {
            for scope in [Scope::Whole, Scope::Only(NonterminalId::new(2))] {
                let Ok(new) = apply(&old, transformation, scope, &Limits::default()) else {
                    prop_assert!(old.shortest.rule(old.grammar.start).is_none());
                    continue;
                };
                let reread = analysis(&crate::notation::write(&new.grammar));
                prop_assert_eq!(reread.grammar.rules.len(), new.grammar.rules.len());
                prop_assert_eq!(&sentences(&reread.grammar), &wanted, "{:?}", transformation);
                prop_assert!(scope != Scope::Whole || is_achieved(&reread, transformation), "{:?}", transformation);
            }
        }
    }
}
