//! The prover against the plain enumeration of languages, with so few samples that false guesses reach it.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::base::limits::Limits;
use crate::compare::pair::Rewritings;
use crate::testing::{analysis, cases, language};

const LENGTH: usize = 6;

fn budget(max_steps: usize) -> Budget {
    Budget::part(&Limits { max_steps, ..Limits::default() }, 1)
}

fn joined(first: &str, second: &str) -> Pair {
    Rewritings::new(&analysis(first), &analysis(second), &Limits::default()).written()
}

/// Two grammars over few symbols that differ in a rule or two, so that many inclusions hold and many nearly do.
fn neighbours() -> impl Strategy<Value = [String; 2]> {
    let body = prop::collection::vec(prop::sample::select(&["a", "a", "b", "S", "S", "A"][..]), 0..=3)
        .prop_map(|body| if body.is_empty() { "ε".to_owned() } else { body.join(" ") });
    let base = prop::sample::select(&["ε", "a", "b", "a b"][..]);
    (prop::array::uniform6(body), [base.clone(), base]).prop_map(|(bodies, [s, a])| {
        let [first, second, shared @ .., inner, other] = &bodies;
        let shared = shared.join(" | ");
        [(first, inner), (second, other)]
            .map(|(own, last)| format!("S -> {s} | {own} | {shared}\nA -> {a} | {inner} | {last}"))
    })
}

#[test]
fn no_false_guess_is_proved() {
    let mut runner = TestRunner::new(cases(1));
    let (mut proved, mut false_guesses) = (0, 0);
    for round in 0..200 {
        let texts = neighbours().new_tree(&mut runner).unwrap().current();
        let pair = joined(&texts[0], &texts[1]);
        let heads = pair.heads.iter().flatten().map(|&(head, _)| head);
        let languages = Vec::from_iter(
            heads.map(|head| (head, language(&pair.analysis.grammar.starting_from(&[head.into()]), LENGTH))),
        );
        let mut prover = Prover::sampling_up_to(round % 5, &pair, &mut budget(1_000_000)).unwrap();
        for (own, ours) in &languages {
            for (other, theirs) in languages.iter().filter(|(other, _)| other != own) {
                let claim = Claim::new(&[prover.parts.of(*own)], prover.parts.of(*other));
                let seems_true = prover.samples.bear_out(&claim, &mut budget(1_000_000)).unwrap();
                let is_false = ours.difference(theirs).any(|sentence| !sentence.is_empty());
                false_guesses += usize::from(seems_true && is_false);
                if prover.is_within(*own, *other, &mut budget(10_000)) == Some(true) {
                    assert!(ours.is_subset(theirs), "{own} within {other} in {texts:?}");
                    proved += usize::from(!ours.is_empty());
                }
            }
        }
    }
    println!("{proved} proved, {false_guesses} false guesses");
    assert!(proved > 100 && false_guesses > 100, "{proved} proved, {false_guesses} false guesses");
}

#[test]
fn a_difference_that_no_sample_shows_is_not_argued_away() {
    let near_misses = [
        ["S -> S S | ( S ) | ε", "S -> ( S ) | ( ) S | ε"],
        ["S -> a S b S | b S a S | ε", "S -> a S b | b S a | a b S | b a S | S a b | S b a | ε"],
        ["E -> E + E | ( E ) | x", "E -> E + T | T\nT -> ( T ) | x"],
        ["S -> i S | i S e S | x", "S -> i S | i M e M | x\nM -> i M e M | x"],
        ["S -> a S | S a | b", "S -> a S a | b | a b | b a | a a b | b a a"],
    ];
    for [first, second] in near_misses {
        let pair = joined(first, second);
        for longest in [0, 2, 3, 4, LONGEST_SAMPLE] {
            let mut prover = Prover::sampling_up_to(longest, &pair, &mut budget(1_000_000)).unwrap();
            assert_ne!(prover.is_within(pair.starts[0], pair.starts[1], &mut budget(50_000)), Some(true), "{second}");
        }
    }
}
