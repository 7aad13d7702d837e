//! What must hold of every trace, on random grammars.

use proptest::prelude::*;

use super::*;
use crate::base::limits::Limits;
use crate::grammar::{Augment, END, Symbol, Tree, TreeIndex, TreeNode};
use crate::testing::{analysis, any_grammar, augmented, cases, language, strings, trace, useful_grammar};

const PARSERS: [&str; 5] = ["ll1", "lr0", "slr", "lalr", "lr1"];

fn stack(moment: Moment<'_>) -> Vec<Symbol> {
    let (forest, grammar) = (&moment.trace.forest, moment.grammar());
    match moment.trace.engine.method().growth() {
        Growth::Downwards => forest.predicted(grammar, moment.config).collect(),
        Growth::Upwards => {
            forest.chain(moment.config.top).map(|node| forest.symbol(grammar, &moment.trace.input, node)).collect()
        }
    }
}

/// Replays the branch on a plain stack, and then visits its steps backwards.
fn check_rewinding(trace: &Trace, branch: BranchId) {
    let grammar = trace.grammar();
    let is_top_down = trace.engine.method().growth() == Growth::Downwards;
    let (mut plain, mut position) = (Vec::from_iter(is_top_down.then_some(Symbol::from(grammar.start))), 0);
    let mut history = Vec::new();
    for moment in trace.moments(branch) {
        history.push((plain.clone(), position));
        match moment.action {
            Action::Shift(_) => plain.insert(0, trace.input.from(position.into())[0].into()),
            Action::Match => _ = plain.remove(0),
            Action::Reduce(rule) => _ = plain.splice(..grammar.body(rule).len(), [grammar.head(rule).into()]),
            Action::Expand(rule) => _ = plain.splice(..1, grammar.body(rule).iter().copied()),
            _ => {}
        }
        position += usize::from(matches!(moment.action, Action::Shift(_) | Action::Match));
    }
    for moment in trace.moments(branch).rev() {
        assert_eq!(Some((stack(moment), moment.config.position.index())), history.pop());
    }
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn rewinding_restores_every_configuration_on_every_branch(
        text in any_grammar(),
        input in "[abc]{0,5}",
        picks in prop::collection::vec(0..99_usize, 6),
    ) {
        for parser in PARSERS {
            let mut trace = trace(&analysis(&text), parser, &input);
            let mut branch = MAIN_BRANCH;
            for pick in &picks {
                let Some(step) = trace.conflict_from(branch, StepId::new(pick % trace.length(branch))) else {
                    continue;
                };
                let options = trace.moment(branch, step).options();
                branch = trace.choose(branch, step, options[pick % options.len()]);
                trace.record(branch, usize::MAX);
                prop_assert_eq!(trace.step(branch, step).action, options[pick % options.len()]);
            }
            trace.branches.keys().for_each(|branch| check_rewinding(&trace, branch));
        }
    }

    #[test]
    fn parsers_without_conflicts_agree_with_the_rules_and_each_other(text in useful_grammar()) {
        let sentences = language(&analysis(&text).grammar, 4);
        for string in strings(&analysis(&text).grammar, 4) {
            let mut results = Vec::new();
            for augment in [Augment::Dragon, Augment::Appel, Augment::Yacc] {
                let analysis = augmented(&text, augment);
                let traces = PARSERS.map(|parser| trace(&analysis, parser, &spell(&analysis.grammar, &string)));
                for trace in traces.iter().filter(|trace| trace.engine.conflict_count() == 0) {
                    prop_assert_eq!(trace.tree(MAIN_BRANCH).is_some(), sentences.contains(&string));
                    results.push(match trace.branches[MAIN_BRANCH].ending.clone() {
                        Some(Ending::Rejected(rejection)) => Err((rejection.at, rejection.expected)),
                        _ => Ok(trace.tree(MAIN_BRANCH)),
                    });
                }
            }
            prop_assert!(results.windows(2).all(|pair| pair[0] == pair[1]), "{results:?}");
            if results.is_empty() {
                break;
            }
        }
    }

    #[test]
    fn all_methods_agree(text in useful_grammar()) {
        let analysis = analysis(&text);
        let (grammar, limits) = (&analysis.grammar, Limits { max_steps: 3_000, ..Limits::default() });
        let sentences = language(grammar, 3);
        let engines =
            ParserKind::USUAL.iter().filter_map(|&kind| Engine::new(&analysis, kind, &Limits::default()).ok());
        let engines: Vec<Engine> = engines.filter(|engine| engine.conflict_count() == 0).collect();
        for string in strings(grammar, 3) {
            let mut errors = Vec::new();
            for engine in &engines {
                let trace =
                    Trace::finished(engine.clone(), Input::scan(grammar, &spell(grammar, &string)).into(), &limits);
                match trace.branches[MAIN_BRANCH].ending.clone().unwrap() {
                    Ending::Accepted(_) => {
                        let tree = trace.tree(MAIN_BRANCH).unwrap();
                        let fits = |(node, kind): (TreeIndex, &TreeNode)| match *kind {
                            TreeNode::Rule(rule) => tree
                                .children(node)
                                .map(|child| tree.symbol(grammar, child))
                                .eq(grammar.body(rule).iter().copied()),
                            TreeNode::Leaf(symbol) => symbol.terminal().is_some(),
                        };
                        prop_assert!(
                            tree.nodes.iter_enumerated().all(fits)
                                && tree.symbol(grammar, Tree::ROOT) == grammar.start.into(),
                            "{}",
                            engine.kind()
                        );
                        prop_assert_eq!(&tree.sentence(), &string);
                    }
                    Ending::Rejected(rejection) => {
                        prop_assert!(!sentences.contains(&string), "{} rejects {string:?}", engine.kind());
                        errors.push((rejection.at, rejection.expected));
                    }
                    // Only a search can fail to end, and only on left recursion or empty rules.
                    _ => prop_assert!(
                        engine.method().course() != Course::Settled
                            && !(analysis.faults().left_recursive.is_empty() && analysis.nullable.is_empty())
                    ),
                }
            }
            prop_assert!(errors.windows(2).all(|pair| pair[0] == pair[1]), "{errors:?}");
        }
    }

    #[test]
    fn reductions_reversed_are_a_rightmost_derivation(text in useful_grammar()) {
        let analysis = analysis(&text);
        let grammar = &analysis.grammar;
        for sentence in language(grammar, 5) {
            let trace = trace(&analysis, "lalr", &spell(grammar, &sentence));
            if trace.tree(MAIN_BRANCH).is_none() {
                prop_assert!(trace.engine.conflict_count() > 0);
                continue;
            }
            let mut form = vec![Symbol::from(grammar.start)];
            for rule in trace.moments(MAIN_BRANCH).rev().filter_map(|moment| moment.action.rule()) {
                let rightmost = form.iter().rposition(|symbol| symbol.nonterminal().is_some()).unwrap();
                prop_assert_eq!(form[rightmost], grammar.head(rule).into());
                form.splice(rightmost..=rightmost, grammar.body(rule).iter().copied());
            }
            prop_assert_eq!(form, sentence.into_iter().map(Symbol::from).collect::<Vec<_>>());
        }
    }

    #[test]
    fn every_parse_ends_and_never_expects_the_token_that_it_refused(text in any_grammar(), input in "[abc]{0,6}") {
        for parser in PARSERS {
            let trace = trace(&analysis(&text), parser, &input);
            prop_assert!(trace.length(MAIN_BRANCH) < 500);
            if let Some(Ending::Rejected(rejection)) = &trace.branches[MAIN_BRANCH].ending {
                prop_assert!(!rejection.expected.contains(trace.input.terminals.get(rejection.at).unwrap_or(&END)));
            }
        }
    }
}

#[test]
fn a_step_takes_at_most_64_bytes() {
    for (text, parser) in [("E -> E + id | id", "lalr"), ("E -> id R\nR -> + id R | ε", "ll1")] {
        let trace = trace(&analysis(text), parser, &format!("id{}", " + id".repeat(1000)));
        assert!(trace.bytes() <= 64 * trace.length(MAIN_BRANCH), "{parser}: {} bytes", trace.bytes());
    }
}
