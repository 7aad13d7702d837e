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
    marker.mark(&questions.iter().zip(sections).collect::<Vec<_>>()).pop().unwrap()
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
        "step  stack   input  action\n   1  0       id $   shift id to state 3\n   2  0 id 3  $      reduce by \
         3) T → id\n   \
         3  0 T 2   $      reduce by 2) E → T\n   4  0 E 1   $      accept\n\nE\n│\nT\n\n\
         Accepted by SLR(1) in 4 steps.",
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

const STACKS: [&str; 8] = ["0", "0 id 3", "0 T 2", "0 E 1", "0 E 1 + 4", "0 E 1 + 4 id 3", "0 E 1 + 4 T 5", "0 E 1"];
const INPUTS: [&str; 8] = ["id + id $", "+ id $", "+ id $", "+ id $", "id $", "$", "$", "$"];
const ACTIONS: [&str; 8] = ["s3", "r3", "r2", "s4", "s3", "r3", "r1", "acc"];
const HEADER: &str = "stack | input | action\n";
const TRACE: &str = "slr trace: id + id";

fn rows(columns: &[[&str; 8]], between: &str) -> String {
    (0..8).map(|step| Vec::from_iter(columns.iter().map(|column| column[step])).join(between) + "\n").collect()
}

fn table(stacks: [&str; 8], inputs: [&str; 8], actions: [&str; 8]) -> String {
    format!("| {HEADER}| {}", rows(&[stacks, inputs, actions], " | ").trim_end().replace('\n', "\n| "))
}

#[test]
fn a_trace_needs_no_header() {
    let steps = ["1", "2", "3", "4", "5", "6", "7", "8"];
    for between in [" | ", "     ", "\t", ","] {
        is_right(SUM, TRACE, &rows(&[STACKS, INPUTS, ACTIONS], between));
        is_right(SUM, TRACE, &rows(&[steps, STACKS, INPUTS, ACTIONS], between));
        one_slip(TRACE, &rows(&[STACKS, INPUTS, ACTIONS], between).replace("T 2", "E 2"), 3, "should hold T");
    }
    assert_eq!(marked(SUM, TRACE, "0 | id ? id $ | s3").unreadable.len(), 1);
}

#[test]
fn stacks_may_show_what_actions_leave_out() {
    is_right(SUM, TRACE, &format!("stack | input\n{}", rows(&[STACKS, INPUTS], " | ")));
    is_right(SUM, TRACE, &table(STACKS, INPUTS, ACTIONS.map(|it| if it.starts_with('r') { "reduce" } else { it })));
    assert_eq!(marked(SUM, "slr trace: id", "shift\nreduce\nreduce\naccept").unreadable.len(), 2);
    for answer in [
        "E $ | id $ | T X\nT X $ | id $ | id\nid X $ | id $ | terminal\nX $ | $ | ε\n$ | $ | accept",
        "E $ | id $ |\nT X $ | id $ | E -> T X\nid X $ | id $ | T -> id\nX $ | $ |\n$ | $ | X -> ε",
    ] {
        is_right(TAIL, "ll1 trace: id", &format!("{HEADER}{answer}"));
    }
    let pairs = "(0,$) | ( a ) $ | s\n(0,$)(2,() | a ) $ | s\n(0,$)(2,()(3,a) | ) $ | r2\n(0,$)(2,()(4,S) | ) $ | s\n\
        (0,$)(2,()(4,S)(5,)) | $ | r1\n(0,$)(1,S) | $ | acc";
    is_right("S -> ( S ) | a", "slr trace: ( a )", pairs);
}

#[test]
fn the_numbers_of_a_trace_may_be_counts_or_from_a_list() {
    let pops = table(STACKS, INPUTS, ["s3", "r1", "r1", "s4", "s3", "r1", "r3", "acc"]);
    is_right(SUM, TRACE, &pops);
    assert!(marked(SUM, TRACE, &pops).remarks[0].as_str().contains("pops"));
    let own = table(STACKS, INPUTS, ["s3", "r1", "r2", "s4", "s3", "r1", "r3", "acc"]);
    is_right(SUM, TRACE, &format!("1. T -> id\n2. E -> T\n3. E -> E + T\n{own}"));
}

#[test]
fn only_what_follows_from_the_row_before_follows_through() {
    let credit = |stacks, inputs| marked(SUM, TRACE, &table(stacks, inputs, ACTIONS)).credit;
    assert!(credit(["0"; 8], INPUTS) < 0.2 && credit(STACKS, ["$"; 8]) < 0.4 && credit([""; 8], [""; 8]) < 0.6);
    let mut stacks = STACKS;
    stacks[3..7].copy_from_slice(&["0 T 1", "0 T 1 + 4", "0 T 1 + 4 id 3", "0 T 1 + 4 T 5"]);
    one_slip(TRACE, &table(stacks, INPUTS, ACTIONS), 5, "should hold E");
    one_slip(TRACE, &table(STACKS, INPUTS, ACTIONS).replacen("s3", "s9", 1), 2, "state 9");
}

#[test]
fn a_derivation_is_right_in_any_layout() {
    for answer in [
        "E => T X => id X => id ε => id",
        "E => T X => id X => id ε = id.",
        "1. E\n2. T X\n3) id X\nStep 4: id",
        "| Rule | Sentential form |\n| - | E |\n| 1 | T X |\n| T -> id | id X |\n| 3 | id |",
        "$E \\Rightarrow T X \\Rightarrow_{lm} id X \\Rightarrow id$",
    ] {
        is_right(TAIL, "leftmost derivation: id", answer);
    }
}

#[test]
fn the_other_order_earns_less_than_a_skipped_step() {
    let credit = |answer| marked(SUM, "leftmost derivation: id + id", answer).credit;
    assert!(credit("E => E+T => E+id => T+id => id+id") < credit("E => E+T => id+T => id+id"));
}

#[test]
fn an_unreadable_form_is_not_blamed_on_its_neighbours() {
    let marking = marked(SUM, "leftmost derivation: id + id", "E\nE+T\nT+?\nid+T\nid+?");
    assert!(marking.mistakes.is_empty() && marking.unreadable.len() == 2 && marking.credit < 0.5, "{marking:?}");
}
