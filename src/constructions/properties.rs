//! Every construction ends at what the fast engine computes, and takes its own last hint as right.

use std::collections::HashSet;

use proptest::prelude::*;

use super::board::{Topic, terminals};
use super::{Construction, Kind, Member};
use crate::base::limits::Limits;
use crate::grammar::{Augment, Symbol};
use crate::tables::ll::{LlTable, RowId, first_plus};
use crate::testing::{analysis, augmented, cases, useful_grammar};

fn expected(work: &Construction, topic: Topic, column: Option<Symbol>) -> Option<Vec<Member>> {
    let (analysis, grammar) = (&work.analysis, &work.analysis.grammar);
    let table = || work.engine.as_ref().unwrap().lr_table().unwrap();
    Some(match (work.kind, topic, column) {
        (Kind::Nullable, Topic::Head(head), _) => {
            Vec::from_iter(analysis.nullable.contains(head).then_some(Member::Nullable))
        }
        (Kind::First, Topic::Head(head), _) => {
            let epsilon = analysis.nullable.contains(head).then_some(Member::Epsilon);
            terminals(grammar, analysis.first(head)).into_iter().chain(epsilon).collect()
        }
        (Kind::Follow, Topic::Head(head), _) => terminals(grammar, analysis.follow(head)),
        (_, Topic::Rule(rule), _) => terminals(grammar, &first_plus(analysis, rule)),
        (_, Topic::Head(head), Some(Symbol::Terminal(on))) => {
            LlTable::ll1(analysis).cell(RowId::new(head.index() - 1), &[on]).into_iter().map(Member::Rule).collect()
        }
        (_, Topic::State(id), Some(Symbol::Terminal(on))) => {
            table().cell(id, &[on]).into_iter().map(Member::Action).collect()
        }
        (_, Topic::State(id), Some(on)) => Vec::from_iter(table().states[id].successor(on).map(Member::State)),
        (Kind::LalrMerge, Topic::State(_), _) | (Kind::ItemNfa, ..) => return None,
        (_, Topic::State(id), _) => table().states[id].transitions().map(|(on, to)| Member::Edge(on, to)).collect(),
        (_, Topic::Item(id, item), _) => {
            let entry = table().items(id).into_iter().find(|entry| entry.item == item).unwrap();
            entry.lookaheads.iter().flat_map(|set| set.members()).map(|on| Member::Terminal(on[0])).collect()
        }
        _ => unreachable!(),
    })
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn constructions_end_at_the_fast_results(text in useful_grammar(), convention in 0..4usize) {
        // Without an augmenting rule, the start symbol may be in no body.
        let text = if convention == 3 { format!("Z -> S | S a\n{text}") } else { text };
        let analysis = augmented(&text, [Augment::Dragon, Augment::Appel, Augment::Yacc, Augment::None][convention]);
        for kind in Kind::ALL {
            let work = kind.build(&analysis, &Limits::default()).unwrap();
            for row in &work.rows {
                for column in 0..work.columns.len().max(1) {
                    let Some(right) = expected(&work, row.topic, work.columns.get(column).copied()) else { continue };
                    let found: HashSet<_> =
                        row.facts.iter().filter(|fact| fact.column == column).map(|fact| fact.member).collect();
                    prop_assert_eq!(found, HashSet::from_iter(right), "{:?} {:?}", kind, row.topic);
                }
            }
            if let Kind::Subsets | Kind::Lr0States | Kind::Lr1States | Kind::LalrMerge = kind {
                let table = work.engine.as_ref().unwrap().lr_table().unwrap();
                prop_assert_eq!(
                    work.rows.len(),
                    table.states.keys().map(|id| 1 + table.closure(id).len()).sum::<usize>()
                );
            }
            for step in 0..work.steps.len().min(30) {
                let Some(hint) = work.hints(step).pop() else { continue };
                prop_assert_eq!(
                    work.judge(step, hint.as_str().split_once(": ").unwrap().1),
                    Ok(()),
                    "{:?} {}",
                    kind,
                    hint
                );
            }
        }
    }
}

#[test]
fn a_construction_that_is_too_large_is_refused() {
    let limits = Limits { max_steps: 100, ..Limits::default() };
    let refusal = Kind::Lr1States.build(&analysis("S -> a S b | c"), &limits).err().unwrap();
    assert!(refusal.to_string().contains("--max-steps"));
}

#[test]
fn the_sets_of_a_long_chain_take_linear_work_in_either_order() {
    let links: Vec<String> = (0..2_000).map(|at| format!("N{at} -> N{}\n", at + 1)).collect();
    for body in [links.concat(), links.iter().rev().cloned().collect()] {
        let analysis = analysis(&format!("S -> N0 y\n{body}N2000 -> x | ε\n"));
        for kind in [Kind::Nullable, Kind::First, Kind::Follow] {
            let work = kind.build(&analysis, &Limits::default()).unwrap();
            assert!(work.steps.len() < 7_000, "{kind:?}");
            for row in &work.rows {
                let found: HashSet<_> = row.facts.iter().map(|fact| fact.member).collect();
                assert_eq!(found, HashSet::from_iter(expected(&work, row.topic, None).unwrap()));
            }
        }
    }
}
