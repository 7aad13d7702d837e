//! Traces and derivations, through the marker.

use crate::base::limits::Limits;
use crate::homework::sheet::sections;
use crate::homework::{Conventions, Marker, Marking, Question};
use crate::notation::ReadOptions;
use crate::store::examples;

pub(crate) const SUM: &str = "E -> E + T | T\nT -> id";
const TAIL: &str = "E -> T X\nX -> + T X | ε\nT -> id";

fn marker(grammar: &str) -> Marker {
    Marker::new(&crate::testing::subject(grammar, &ReadOptions::default()), Conventions::default(), &Limits::default())
}

/// The marking of the last answer on the sheet.
fn last(marker: &Marker, sheet: &str) -> Marking {
    let sections = &sections(sheet)[1..];
    let questions: Vec<_> = sections.iter().map(|section| Question::from_heading(&section.heading).unwrap()).collect();
    marker.mark(&questions.iter().zip(sections).collect::<Vec<_>>()).unwrap().pop().unwrap()
}

pub(crate) fn marked(grammar: &str, heading: &str, answer: &str) -> Marking {
    last(&marker(grammar), &format!("## {heading}\n{answer}"))
}

#[track_caller]
pub(crate) fn is_right(grammar: &str, heading: &str, answer: &str) {
    let marking = marked(grammar, heading, answer);
    assert!(marking.credit == 1.0 && marking.mistakes.is_empty(), "{answer}: {marking:?}");
}

#[track_caller]
fn one_slip(heading: &str, answer: &str, line: usize, words: &str) {
    let marking = marked(SUM, heading, answer);
    let paid: Vec<_> = marking.mistakes.iter().filter(|mistake| !mistake.follows_through).collect();
    assert!(paid.len() == 1 && paid[0].line == Some(line + 1) && paid[0].message.as_str().contains(words), "{paid:?}");
    assert!(0.0 < marking.credit && marking.credit < 1.0, "{}", marking.credit);
}

#[test]
fn keys_earn_everything_and_blanks_nothing() {
    for example in examples::all() {
        let marker = marker(example.text());
        let stepped =
            ["ll1 trace", "ll2 trace", "lr0 trace", "lalr trace", "leftmost derivation", "rightmost derivation"];
        let inputs = example.inputs.iter().filter(|input| !input.contains('\n')).take(2);
        let headings = inputs.flat_map(|input| stepped.map(|kind| format!("{kind}: `{input}`")));
        let claims = ["classes", "ll1 conflicts", "slr conflicts", "ambiguous sentence"].map(str::to_owned);
        for heading in headings.chain(claims).filter(|_| marker.grammar().rules.len() < 40) {
            let question = Question::from_heading(&heading).unwrap();
            let Ok(key) = marker.key(&question) else { continue };
            for (lines, credit) in [(key, 1.0), (marker.blank(&question), 0.0)] {
                let marking = last(&marker, &format!("## {heading}\n{}", lines.join("\n")));
                assert_eq!(marking.credit, credit, "{} {heading}: {marking:?}", example.name);
            }
        }
    }
}

#[test]
fn a_trace_is_right_in_any_style() {
    for answer in [
        "s5 r3 r2 acc",
        "s5, r2, g2, r1, g1, acc",
        "1. shift\n2. reduce T → id\n3. E -> T\n4. shift $\n5. accept",
        "stack,input,action\n1,id$,s7\n1id7,$,r3\n1T4,$,r2\n1E9,$,acc",
        "states\taction\n0\tshift 3\n3 0\tr3\n2 0\tr2\n1 0\taccept",
        "step  stack   input  action\n   1  0       id $   shift id to state 3\n   2  0 id 3  $      reduce by 3) T → id\n   \
         3  0 T 2   $      reduce by 2) E → T\n   4  0 E 1   $      accept\n\nE\n│\nT\n\nAccepted by SLR(1) in 4 steps.",
    ] {
        is_right(SUM, "slr trace: id", answer);
    }
    is_right(TAIL, "ll1 trace: id", "stack;action\n$E;\n$XT;E->TX\n$Xid;T->id\n$X;match id\n$;X->e");
    for answer in ["s2 r2 s3 s2 r2 r1 s3 s2 r2 r1 acc", "s2 r2 s3 s2 r2 s3 s2 r2 r1 r1 acc"] {
        is_right("E -> E + E | a", "slr trace: a + a + a", answer);
    }
}

#[test]
fn one_slip_in_a_trace_is_one_mistake() {
    one_slip("slr trace: id + id", "s\nr3\nr1\ns\ns\nr3\nr1\nacc", 3, "the action is reduce E → T");
    one_slip("slr trace: id + id", "s\nr3\ns\ns\nr3\nr1\nacc", 3, "Before this step comes reduce E → T");
    one_slip("slr trace: id + id", "s\nr3\nr2", 3, "stops too soon");
    assert_eq!(marked(SUM, "slr trace: id + id", "accept").credit, 0.0);
}

#[test]
fn a_trace_may_follow_from_the_students_own_table() {
    let sheet = "M[E, id] = T X\nM[T, id] = id\n## ll1 trace: id\nE -> T X\nT -> id\nmatch\nerror";
    let marking = marked(TAIL, "ll1 table", sheet);
    assert!(marking.credit == 1.0 && marking.mistakes[0].follows_through, "{marking:?}");
}

#[test]
fn slips_in_a_derivation_are_told_apart() {
    let heading = "leftmost derivation: id + id";
    is_right(SUM, heading, "E->E+T->T+T->id+T->id+id");
    one_slip(heading, "E => E+T => E+id => T+id => id+id", 1, "leftmost nonterminal, E");
    one_slip(heading, "E => E+T\n=> id+T\n=> id+id", 2, "skipped");
    one_slip(heading, "E => E+T\n=> T T\n=> id+T\n=> id+id", 2, "No rule");
    one_slip(heading, "E => E+T\n=> T+T", 2, "not the sentence");
}
