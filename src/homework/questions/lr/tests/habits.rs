//! Layouts and conventions that are right, and padding that must not pay.

use super::*;
use crate::homework::ReduceNumber;

const LIST: &str = "L -> L + T | T\nT -> ( L ) | id\n";
const TABLE: [&str; 10] = [
    "state + ( ) id $ L T",
    "0 - s3 - s4 - 1 2",
    "1 s5 - - - acc - -",
    "2 r2 - r2 - r2 - -",
    "3 - s3 - s4 - 6 2",
    "4 r4 - r4 - r4 - -",
    "5 - s3 - s4 - - 7",
    "6 s5 - s8 - - - -",
    "7 r1 - r1 - r1 - -",
    "8 r3 - r3 - r3 - -",
];
const RULES: [&str; 4] = ["L -> L + T", "L -> T", "T -> ( L )", "T -> id"];

/// With tabs, and with each reduction as `written` gives it for the rule's number.
fn table(columns: &[usize], written: impl Fn(usize) -> String) -> String {
    let cell = |text: &str| text.strip_prefix('r').map_or(text.to_owned(), |rule| written(rule.parse().unwrap()));
    let row = |row: &str| Vec::from_iter(columns.iter().map(|&at| cell(row.split(' ').nth(at).unwrap()))).join("\t");
    TABLE.map(row).join("\n") + "\n"
}

fn whole(written: impl Fn(usize) -> String) -> String {
    table(&[0, 1, 2, 3, 4, 5, 6, 7], written)
}

fn plain(rule: usize) -> String {
    format!("r{rule}")
}

fn pops(rule: usize) -> String {
    format!("reduce {}", [3, 1, 3, 1][rule - 1])
}

fn one(grammar: &str, heading: &str, answer: &str) -> Marking {
    marked(&marker(grammar, None), heading, answer).pop().unwrap()
}

fn under(conventions: Conventions) -> Marker {
    Marker::new(&subject(LIST, &Default::default()), conventions, &Limits::default())
}

/// Gives the remarks.
#[track_caller]
fn right(grammar: &str, heading: &str, answer: &str) -> String {
    let marking = one(grammar, heading, answer);
    assert!(marking.credit == 1.0 && marking.mistakes.is_empty(), "{answer}\n{marking:?}");
    String::from_iter(marking.remarks.iter().map(Line::as_str))
}

fn without(text: &str, is_dropped: impl Fn(&str) -> bool) -> String {
    Vec::from_iter(text.lines().filter(|line| !is_dropped(line))).join("\n")
}

fn list_states() -> String {
    key_of(&marker(LIST, None), "lr0 states").replace("```", "")
}

#[test]
fn a_table_is_right_in_any_layout() {
    let lone_cells = TABLE[1..].iter().flat_map(|row| {
        let cells = TABLE[0].split(' ').zip(row.split(' ')).skip(1);
        cells.map(|(on, cell)| format!("ACTION[{}, {on}] = {cell}\n", &row[..1]))
    });
    for answer in [
        TABLE.join("\n"),
        TABLE.join("\n").replace(' ', "   "),
        format!("ACTION\n{}GOTO\n{}", table(&[0, 1, 2, 3, 4, 5], plain), table(&[0, 6, 7], plain)),
        table(&[7, 6, 5, 4, 3, 2, 1, 0], plain),
        whole(plain).replacen("+\t(\t)\tid\t$\tL\tT", "\\+\t（\t）\tID\t$\tl\tt", 1),
        whole(|rule| format!("r{rule} ({})", RULES[rule - 1])),
        whole(|rule| format!("r{}", ['₁', '₂', '₃', '₄'][rule - 1])),
        lone_cells.collect(),
    ] {
        assert_eq!(right(LIST, "slr table", &answer), "");
    }
}

#[test]
fn a_list_of_rules_sets_their_numbers() {
    let list = Vec::from_iter(RULES.iter().rev().zip(1..).map(|(rule, number)| format!("({number}) {rule}")));
    let (table, lines) = (whole(|rule| plain(5 - rule)), list.join("\n"));
    let beside = table.lines().enumerate().map(|(at, row)| format!("{row}\t\t{}\n", list.get(at).map_or("", |it| it)));
    for answer in [format!("Rules:\n{lines}\n{table}"), format!("{table}{lines}"), beside.collect()] {
        right(LIST, "slr table", &answer);
    }
    assert!(one(LIST, "slr table", &format!("{lines}\n{}", whole(plain))).credit < 0.9);
}

#[test]
fn a_count_to_pop_is_inferred_or_set() {
    assert!(right(LIST, "slr table", &whole(pops)).contains("pops"));
    let slip = whole(pops).replacen("reduce 3", "reduce 1", 1);
    assert_eq!(charged(&one(LIST, "slr table", &slip)), [("state 7 on +", None)]);
    let set = |meaning| under(Conventions { reduce_number: Some(meaning), ..Conventions::default() });
    assert!(marked(&set(ReduceNumber::Rule), "slr table", &whole(pops))[0].credit < 1.0);
    let counting = set(ReduceNumber::Pop);
    assert!(marked(&counting, "slr table", &whole(plain))[0].credit < 1.0);
    assert_eq!(marked(&counting, "slr table", &key_of(&counting, "slr table"))[0].credit, 1.0);
}

#[test]
fn a_column_of_no_symbol_is_reported_once() {
    let marking = one(LIST, "slr table", &whole(plain).replace("id", "name"));
    assert_eq!((charged(&marking), Vec::from_iter(marking.unreadable.iter().map(|it| it.0))), (vec![], vec![2]));
    assert!(0.5 < marking.credit && marking.credit < 1.0);
}

#[test]
fn a_repeated_slip_is_one_mistake() {
    let marking = one(LIST, "slr table", &whole(|rule| plain(rule.min(3))));
    assert!(charged(&marking).len() == 1 && marking.credit > 0.95, "{marking:?}");
    let marking = one(LIST, "lr0 states", &without(&list_states(), |line| line.ends_with("• id")));
    assert_eq!(
        (charged(&marking), marking.mistakes.len()),
        (vec![("state 0", Some(Misconception::ClosureStoppedEarly))], 3)
    );
}

#[test]
fn padding_earns_less_than_an_honest_start() {
    let states = list_states();
    let honest = one(LIST, "lr0 states", &states[..states.find("I1").unwrap()]).credit;
    let heap = one(LIST, "lr0 states", &format!("I0:\n{}", without(&states, |line| line.starts_with('I'))));
    assert!(heap.credit < 0.05 && honest > 0.15, "{} {honest}", heap.credit);
    assert_eq!(one(LIST, "slr table", &without(&whole(plain), |row| row.contains("\ts"))).credit, 0.0);
}

/// The LALR(1) states of `PAIRS`, with each set of lookaheads as `written` gives it.
fn merged(written: impl Fn(&[&str]) -> String) -> String {
    let line = |line: &str| match line.split_once(", { ") {
        Some((core, set)) => {
            let set = Vec::from_iter(set.trim_end_matches(" }]").split(' '));
            format!("{}{}\n", core.replace('[', ""), written(&set))
        }
        None => format!("{line}\n"),
    };
    key_of(&marker(PAIRS, None), "lalr states").lines().map(line).collect()
}

#[test]
fn lookaheads_are_most_of_the_question() {
    for written in ["", ", c/d/$"] {
        let marking = one(PAIRS, "lalr states", &merged(|_| written.to_owned()));
        assert!(charged(&marking)[0].0 == "the lookaheads" && marking.credit <= 0.25, "{marking:?}");
    }
    for (before, between, after) in [(", ", "|", ""), ("      ", ",", ""), (" | ", " ", ""), (" (", ", ", ")")] {
        right(PAIRS, "lalr states", &merged(|set| format!("{before}{}{after}", set.join(between))));
    }
    right(PAIRS, "lalr states", &merged(|set| format!(", {}", set.join("/"))).replace("I3", "I3/8"));
}

#[test]
fn kernels_alone_get_a_remark_unless_forbidden() {
    let kernels = without(&list_states(), |line| line.contains("-> •") && !line.contains('\''));
    assert!(right(LIST, "lr0 states", &kernels).contains("kernel alone"));
    let strict = under(Conventions { require_closure: true, ..Conventions::default() });
    let marking = &marked(&strict, "lr0 states", &kernels)[0];
    assert!(charged(marking) == [("the closures", None)] && marking.credit < 0.6, "{marking:?}");
    assert_eq!(marked(&strict, "lr0 states", &list_states())[0].credit, 1.0);
}

#[test]
fn items_are_right_in_any_layout() {
    let states = list_states();
    for answer in [
        states.replace("\n    T -> • id", " | • id"),
        states.replace(":\n    ", " | ").replace("\n    ", "<br>").replace("\nI", " |\n| I"),
        format!("Augmented grammar:\nL' -> L\n{LIST}{states}"),
        states.replace("I1:", "goto(I0, L) = I1").replace("I2:", "I2 (on T from I0):"),
    ] {
        assert_eq!(right(LIST, "lr0 states", &answer), "");
    }
}

#[test]
fn the_augmenting_rule_may_be_left_out_of_any_grammar() {
    for (grammar, heading) in [(LIST, "lr0 states"), (LIST, "lr1 states"), ("S -> a S | b\n", "lalr states")] {
        right(grammar, heading, &without(&key_of(&marker(grammar, None), heading), |line| line.contains('\'')));
    }
    let twins = "I0: S -> .A x; A -> .S y; A -> .b A\nI1: A -> S.y\nI2: S -> A.x\nI3: A -> b.A; A -> .S y; A -> .b A; \
        S -> .A x\nI4: A -> S y.\nI5: S -> A x.\nI6: A -> b A.; S -> A.x";
    let twins = twins.replace(".b A", ".b A; A -> .c") + "\nI7: A -> c.";
    right("S -> A x\nA -> S y | b A | c\n", "lr0 states", &twins);
}

#[test]
fn work_that_disagrees_with_the_states_gets_a_remark() {
    let noted = |note: &str| right(LIST, "lr0 states", &list_states().replace("I1:", &format!("{note}\nI1:")));
    for note in ["goto(I0, L) = I1", "on L go to I1", "L -> I1", "I0 --L--> I1"] {
        assert_eq!(noted(note), "");
        assert!(noted(&note.replace("I1", "I2")).contains("line 9"), "{note}");
    }
    let swapped = list_states().replace("I2:", "I_:").replace("I4:", "I2:").replace("I_:", "I4:");
    assert!(right(LIST, "lr0 states", &format!("{swapped}\n## slr table\n{}", whole(plain))).ends_with("4 and 2."));
}
