//! Random LL(1) grammars against each other, their rewrites and slips in those. The procedure is asked directly, as
//! the other methods would hide its faults.

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::base::limits::Limits;
use crate::compare::pair::Rewritings;
use crate::compare::properties::{checked, named};
use crate::compare::{Proof, Verdict, recogniser};
use crate::tables::ll::LlTable;
use crate::testing::{analysis, cases, language};

const LENGTH: usize = 7;
const HEADS: &str = "ABCDEFGHIJKLMN";

/// The bodies of A, B and so on, with a letter for each symbol.
type Rules = Vec<Vec<String>>;

fn text(rules: &Rules) -> String {
    let spaced = |body: &String| if body.is_empty() { "ε".to_owned() } else { body.replace("", " ") };
    let line = |(head, bodies): (char, &Vec<String>)| {
        format!("{head} -> {}\n", Vec::from_iter(bodies.iter().map(spaced)).join(" | "))
    };
    HEADS.chars().zip(rules).map(line).collect()
}

fn is_ll1(rules: &Rules) -> bool {
    LlTable::ll1(&analysis(&text(rules))).conflicts().next().is_none()
}

struct Dice(TestRunner);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        (0..count).new_tree(&mut self.0).unwrap().current()
    }

    fn letter(&mut self, letters: &str) -> char {
        letters.chars().nth(self.below(letters.len())).unwrap()
    }

    fn bodies(&mut self, has_empty: bool) -> Vec<String> {
        let mut bodies = Vec::new();
        for lead in ['a', 'b', 'c', 'd', self.letter("BC")] {
            if self.below(5) < 2 {
                bodies.push(
                    (0..self.below(4)).fold(lead.to_string(), |body, _| format!("{body}{}", self.letter("abcdAABBCC"))),
                );
            }
        }
        if bodies.is_empty() || self.below(2) == 0 && has_empty {
            bodies.push(if has_empty { "" } else { "a" }.to_owned());
        }
        bodies
    }

    fn grammar(&mut self, has_empty: bool) -> Rules {
        let is_fit = |rules: &Rules| {
            let analysis = analysis(&text(rules));
            analysis.grammar.rules.keys().all(|rule| analysis.is_useful(rule)) && is_ll1(rules)
        };
        std::iter::repeat_with(|| Vec::from_iter((0..3).map(|_| self.bodies(has_empty)))).find(is_fit).unwrap()
    }

    /// Some symbol of some body.
    fn place(&mut self, rules: &Rules) -> Option<(usize, usize, usize)> {
        let head = self.below(rules.len());
        let body = self.below(rules[head].len());
        Some((head, body, self.below(99).checked_rem(rules[head][body].len())?))
    }

    fn rewrite(&mut self, rules: &Rules) -> Option<Rules> {
        let (head, place, at) = self.place(rules)?;
        let (mut rules, fresh) = (rules.clone(), HEADS.get(rules.len()..=rules.len())?);
        let body = rules[head][place].clone();
        let inner = rules[HEADS.find(&body[at..=at])?].clone();
        let around =
            |before: &str, after: &str| Vec::from_iter(inner.iter().map(|own| format!("{before}{own}{after}")));
        match self.below(4) {
            // Duplicates a nonterminal.
            0 => {
                rules[head][place].replace_range(at..=at, fresh);
                rules.push(around("", ""));
            }
            // Unrolls it, with the rest of the body.
            1 => {
                rules[head][place].replace_range(at.., fresh);
                rules.push(around("", &body[at + 1..]));
            }
            // Shifts the next symbol into its rules, wherever the two meet.
            2 => {
                let both = body.get(at..at + 2)?;
                rules.push(around("", &both[1..]));
                rules.iter_mut().flatten().for_each(|body| *body = body.replace(both, fresh));
            }
            // Shifts the symbol before it into a rule of its own.
            _ => {
                let both = body.get(at.checked_sub(1)?..=at)?;
                rules.iter_mut().flatten().for_each(|body| *body = body.replace(both, fresh));
                rules.push(vec![both.to_owned()]);
            }
        }
        Some(rules).filter(is_ll1)
    }

    fn slip(&mut self, rules: &Rules) -> Option<Rules> {
        let ((head, body, at), mut rules) = (self.place(rules)?, rules.clone());
        rules[head][body].replace_range(at..=at, &self.letter("abcdABC ").to_string());
        rules[head][body].retain(|letter| letter != ' ');
        Some(rules).filter(is_ll1)
    }

    fn rewritten(&mut self, rules: &Rules) -> Rules {
        (0..16).fold(rules.clone(), |rules, _| self.rewrite(&rules).unwrap_or(rules))
    }
}

/// The decision, checked against the short sentences or by Earley's recogniser.
fn are_equal(texts: [&str; 2]) -> bool {
    let (sides, limits) = (texts.map(analysis), Limits::default());
    let pair = Rewritings::new(&sides[0], &sides[1], &limits).written();
    let budget = &mut Budget::part(&limits, 2);
    match decide(&pair, budget).unwrap_or_else(|| panic!("undecided: {texts:?}")) {
        Decision::Equal => {
            let [ours, theirs] = sides.map(|side| {
                let sentences = language(&side.grammar, LENGTH);
                std::collections::BTreeSet::from_iter(sentences.iter().map(|sentence| named(&side.grammar, sentence)))
            });
            assert_eq!(ours, theirs, "{texts:?}");
            true
        }
        Decision::OnlyIn { side, sentence } => {
            let form = Vec::from_iter(sentence.into_iter().map(Symbol::from));
            let has = pair.starts.map(|start| recogniser::derives(&pair, start, &form, |_, _| false, budget).unwrap());
            assert_eq!(has, [side == 0, side == 1], "{texts:?}");
            false
        }
    }
}

#[test]
fn every_generated_pair_is_decided_and_rightly() {
    let mut dice = Dice(TestRunner::new(cases(1)));
    let limits = Limits { max_steps: 200_000, ..Limits::default() };
    for round in 0..120 {
        let [original, stranger] = [(); 2].map(|()| dice.grammar(round % 2 == 0));
        let [ours, theirs] = [(); 2].map(|()| dice.rewritten(&original));
        assert!(are_equal([&text(&original), &text(&ours)]));
        assert!(are_equal([&text(&ours), &text(&theirs)]));
        let slips = Vec::from_iter((0..8).filter_map(|_| dice.slip(&theirs)));
        for (place, other) in slips.iter().chain([&stranger, &theirs]).enumerate() {
            let texts = [text(&ours), text(other)];
            let is_equal = are_equal([&texts[place % 2], &texts[1 - place % 2]]);
            if round % 15 == 0 {
                let verdict = checked([&analysis(&texts[0]), &analysis(&texts[1])], &limits);
                assert_ne!(verdict, Verdict::Undecided, "{texts:?}");
                assert_eq!(verdict != Verdict::Different, is_equal, "{texts:?}");
            }
        }
    }
}

#[test]
fn stacks_that_grow_out_of_step_or_hold_what_vanishes_are_decided() {
    assert!(are_equal(["S -> a S b | ε", "S -> a T | ε\nT -> a T b | b"]));
    assert!(are_equal(["S -> a S E | b\nE -> ε", "S -> A b\nA -> a A | ε"]));
    assert!(are_equal(["S -> a S b B | c\nB -> d B | ε", "S -> a T B | c\nT -> a T B b | c b\nB -> d B | ε"]));
    assert!(are_equal(["S -> a S", "S -> b S"]));
    assert!(!are_equal(["S -> a S", "S -> ε"]));
}

#[test]
fn a_difference_beyond_any_listing_is_found() {
    let nested = |last: &str| {
        let levels = (0..40).map(|level| format!("N{level} -> a N{0} b | c N{0} d | e\n", level + 1));
        analysis(&format!("{}N40 -> a N40 b | c N40 d | e{last}\n", String::from_iter(levels)))
    };
    let (plain, limits) = (analysis("S -> a S b | c S d | e"), Limits { max_steps: 200_000, ..Limits::default() });
    let pair = Rewritings::new(&plain, &nested(" e"), &limits).written();
    let decision = decide(&pair, &mut Budget::part(&limits, 2));
    assert!(matches!(decision, Some(Decision::OnlyIn { side: 0, sentence }) if sentence.len() == 81));
    assert_eq!(checked([&plain, &nested(" e")], &limits), Verdict::Different);
    assert!(are_equal([
        "S -> a S b | c S d | e",
        "S -> a T | c S d | e
T -> a T b | c S d b | e b"
    ]));
}

#[test]
fn a_comparison_uses_it_where_the_guessed_splits_fail() {
    let first = analysis(
        "A -> a A B | b D b | d b b c
B -> a
D -> b A | d A | E
E -> a A D A",
    );
    let second = analysis(
        "A -> a A B | b C E | d b b c
B -> a
C -> b | d | B A C D
D -> a A B | b C E | d b b c
\
         E -> a A B b | b C E b | d b b c b",
    );
    let limits = Limits { max_steps: 200_000, ..Limits::default() };
    assert_eq!(checked([&first, &second], &limits), Verdict::Equivalent(Proof::Branching));
}

#[test]
fn a_conflict_on_either_side_gives_no_decision() {
    let limits = Limits::default();
    for text in ["S -> a | a b", "S -> A a\nA -> a | ε", "S -> S a | a"] {
        for [first, second] in [[text, "S -> a"], ["S -> a", text]] {
            let pair = Rewritings::new(&analysis(first), &analysis(second), &limits).written();
            assert_eq!(decide(&pair, &mut Budget::part(&limits, 2)), None);
        }
    }
}
