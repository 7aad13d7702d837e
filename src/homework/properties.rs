//! No sheet makes a marker panic, or earns less than nothing or more than everything.

use proptest::prelude::*;

use super::{Conventions, Marker, Question, sheet};
use crate::base::limits::Limits;
use crate::testing::{cases, subject};

const GRAMMAR: &str = "E -> E + T | T\nT -> ( E ) | id | ε";

const HEADINGS: [&str; 14] = [
    "nullable",
    "first and follow",
    "ll1 table",
    "lr0 states",
    "lalr states",
    "slr table",
    "lr1 table",
    "ll1 trace: id",
    "slr trace: id + id",
    "rightmost derivation: id + id",
    "classes",
    "lr0 conflicts",
    "ambiguous sentence",
    "equivalent grammar, no left recursion",
];

#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", "  ", "\t", "\n", "|", " | ", ",", ";", ":", "=", "{", "}", "[", "]", "(", ")", ".", "•", "$", "/", "-", "`",
    "\"", "*", "**", "->", " → ", "=>", "ε", "é", "名", "\u{0}", "E", "E'", "T", "id", "+", "0", "1", "12",
    "99999999999999999999", "s", "r", "s3", "r2", "acc", "I", "I3", "State ", "goto(", "ACTION[", "M[", "FIRST(",
    "FOLLOW(E)", "first of ", " on ", " after ", "shift ", "reduce ", "match ", "yes", "not ", "LL(1)", "all but ",
    " ∪ ", "<br>", "\n## ", "\n1. ", "\n```\n",
];

/// Where to cut, how much to cut out, and what to put in.
fn edits() -> impl Strategy<Value = Vec<(prop::sample::Index, usize, Vec<&'static str>)>> {
    let pieces = prop::collection::vec(prop::sample::select(PIECES), 0..6);
    prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![0..4_usize, 0..200_usize], pieces), 1..6)
}

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn a_damaged_key_is_marked(heading in prop::sample::select(&HEADINGS[..]), edits in edits()) {
        let limits = Limits { max_steps: 20_000, ..Limits::default() };
        let marker = Marker::new(&subject(GRAMMAR, &Default::default()), Conventions::default(), &limits);
        let question = Question::from_heading(heading).unwrap();
        let mut text = Vec::from_iter(marker.key(&question).unwrap_or_default().join("\n").chars());
        for (place, length, pieces) in edits {
            let start = place.index(text.len() + 1);
            text.splice(start..(start + length).min(text.len()), pieces.concat().chars());
        }
        let text = String::from_iter(text);
        for section in [sheet::sections(&text), sheet::numbered_sections(&text, 3)].concat() {
            for marking in marker.mark(&[(&question, &section)]) {
                prop_assert!((0.0..=1.0).contains(&marking.credit), "{}", marking.credit);
            }
        }
    }
}
