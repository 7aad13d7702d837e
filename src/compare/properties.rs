//! Every verdict, on generated rewrites and slips, against the plain enumeration of both languages.

use std::collections::BTreeSet;

use clap::ValueEnum;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::*;
use crate::grammar::Grammar;
use crate::store::examples;
use crate::testing::{analysis, any_grammar, cases, language};
use crate::transform::{self, Scope, Transformation};

const LENGTH: usize = 5;

pub(super) fn named(grammar: &Grammar, sentence: &[TerminalId]) -> Vec<String> {
    sentence.iter().map(|&terminal| grammar.name(terminal).to_owned()).collect()
}

pub(super) fn checked(sides: [&Arc<Analysis>; 2], limits: &Limits) -> Verdict {
    let found = compare(sides[0], sides[1], limits);
    let languages = sides.map(|side| {
        BTreeSet::from_iter(language(&side.grammar, LENGTH).iter().map(|sentence| named(&side.grammar, sentence)))
    });
    for side in 0..2 {
        let only = Vec::from_iter(languages[side].difference(&languages[1 - side]));
        let shortest = only.iter().map(|sentence| sentence.len()).min();
        assert!(!found.is_within[side] || only.is_empty());
        assert!(shortest.is_none_or(|length| found.agree_up_to() < Some(length)));
        if let Some(witness) = found.only_in[side].as_ref().filter(|witness| witness.sentence.len() <= LENGTH) {
            assert!(only.contains(&&named(&sides[side].grammar, &witness.sentence)));
            assert!(!witness.is_shortest || shortest == Some(witness.sentence.len()));
        }
    }
    found.verdict()
}

/// A grammar's rewrite, and that with one symbol changed.
fn attempts(original: &Arc<Analysis>, seed: usize) -> Option<[Arc<Analysis>; 2]> {
    let steps = Transformation::value_variants();
    let rewrite = transform::apply(original, steps[seed % steps.len()], Scope::Whole, &Limits::default()).ok()?.grammar;
    let mut slip = rewrite.clone();
    let symbols = Vec::from_iter(slip.written_rules().flat_map(|(_, rule)| rule.body.clone()));
    let place = (seed / 7).checked_rem(symbols.len())?;
    *slip.rules.iter_mut().skip(1).flat_map(|rule| &mut rule.body).nth(place)? = symbols[seed / 997 % symbols.len()];
    Some([rewrite, slip.augmented(original.grammar.augment)].map(Analysis::new))
}

#[test]
fn verdicts_on_generated_attempts_are_true_and_mostly_decided() {
    let limits = Limits { max_steps: 1_000_000, ..Limits::default() };
    let mut runner = TestRunner::new(cases(1));
    let mut texts = Vec::from_iter((0..80).map(|_| any_grammar().new_tree(&mut runner).unwrap().current()));
    texts.extend(examples::all().iter().map(|example| example.text().to_owned()));
    let (mut decided, mut all) = ([0; 2], 0);
    for original in texts.iter().map(|text| analysis(text)).filter(|original| original.grammar.terminals.len() < 9) {
        let seed = (0..1_000_000_usize).new_tree(&mut runner).unwrap().current();
        let Some(attempts) = attempts(&original, seed) else { continue };
        let verdicts = attempts.map(|attempt| checked([&original, &attempt], &limits));
        assert_ne!(verdicts[0], Verdict::Different);
        all += 1;
        (0..2).for_each(|kind| decided[kind] += usize::from(verdicts[kind] != Verdict::Undecided));
    }
    println!("decided {decided:?} of {all} rewrites and slips");
    assert!(decided.iter().all(|&count| count * 10 >= all * 8), "{decided:?} of {all}");
}

#[test]
fn attempts_at_exercises_are_judged_rightly_and_nearly_all_decided() {
    let (mut question, mut decided, mut all) = (None, 0, 0);
    for (label, text) in include_str!("attempts.txt").split('@').skip(1).filter_map(|entry| entry.split_once('\n')) {
        if label == "question" {
            question = Some(analysis(text));
            continue;
        }
        let verdict = checked([question.as_ref().unwrap(), &analysis(text)], &Limits::default());
        all += 1;
        if verdict != Verdict::Undecided {
            assert_eq!(verdict == Verdict::Different, label == "wrong", "{text}");
            decided += 1;
        }
    }
    println!("decided {decided} of {all} attempts at exercises");
    assert!(all > 0 && decided * 100 >= all * 95, "{decided} of {all}");
}

proptest! {
    #![proptest_config(cases(300))]

    /// The search for a witness would hide a false proof, so the provers are asked directly.
    #[test]
    fn no_prover_proves_a_near_miss(text in any_grammar(), seed in 0..1_000_000_usize) {
        let (original, limits) = (analysis(&text), Limits::default());
        let Some([_, slip]) = attempts(&original, seed) else { return Ok(()) };
        let rewritings = Rewritings::new(&original, &slip, &limits);
        let Some(pair) = rewritings.after(pair::DESCENDING) else { return Ok(()) };
        let [ours, theirs] = [&original, &slip].map(|side| {
            BTreeSet::from_iter(language(&side.grammar, LENGTH).iter().map(|sentence| named(&side.grammar, sentence)))
        });
        let budget = || Budget::part(&limits, 1000);
        prop_assert!(splitting::proves(&pair, &mut budget()) != Some(true) || ours == theirs);
        for pair in [pair, rewritings.written()] {
            prop_assert!(induction::is_within(&pair, 0, &mut budget()) != Some(true) || ours.is_subset(&theirs));
            prop_assert!(induction::is_within(&pair, 1, &mut budget()) != Some(true) || theirs.is_subset(&ours));
        }
    }
}
