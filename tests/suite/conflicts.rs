//! `conflicts`, and its view.

use serde_json::{Value, json};

use crate::support::{after, golden, json, piped, run, screen};

fn explained(grammar: &str, parser: &str) -> Value {
    piped(grammar, &["conflicts", "-", "-p", parser, "-f", "json", "--no-fixes"]).json()
}

#[test]
fn golden_reports_and_screens() {
    golden("conflicts-dangling-else", &run(&["conflicts", "dangling-else"]).out);
    golden("conflicts-view", &after(&mut screen(&["expr-ambiguous"]), "C Right"));
    golden("conflicts-view-stronger", &after(&mut screen(&["merge-conflict"]), "C"));
    golden("conflicts-fix", &after(&mut screen(&["expr-ambiguous"]), "C f Enter"));
}

#[test]
fn the_weakest_parser_that_serves_is_named() {
    for (name, parser, stronger) in [
        ("expr", "lr0", "slr"),
        ("l-values", "slr", "lalr"),
        ("merge-conflict", "lalr", "lr1"),
        ("lr-needs-two", "lalr", "lr2"),
        ("needs-three", "ll1", "ll3"),
    ] {
        let found = json(&["conflicts", name, "-p", parser])["conflicts"][0].take();
        assert_eq!(
            (&found["verdict"], &found["resolved_by"]),
            (&json!("needs-stronger-parser"), &json!(stronger)),
            "{name}"
        );
    }
}

#[test]
fn nothing_is_claimed_of_palindromes() {
    let found = json(&["conflicts", "palindromes", "--max-steps", "100000"])["conflicts"].take();
    assert!(
        found
            .as_array()
            .unwrap()
            .iter()
            .all(|conflict| conflict["verdict"] == "undecided" && conflict["examples"].as_array().unwrap().len() == 2)
    );
}

#[test]
fn well_known_causes_are_named() {
    for (grammar, parser, name) in [
        ("E -> E + E | E * E | x", "lalr", "Operator precedence"),
        ("E -> E - E | x", "lalr", "Associativity"),
        ("S -> if S Else | x\nElse -> else S | ε", "lalr", "Dangling else"),
        ("S -> If S | If S Else S | x\nIf -> if\nElse -> else", "lalr", "Dangling else"),
        ("L -> L I | I\nI -> x | x x", "lalr", "A list with no separator"),
        ("S -> A x\nA -> B | C\nB -> ε\nC -> ε", "lalr", "Two ways to derive the empty string"),
        ("%%\ns : 'a' { f(); } 'b' 'c' | 'a' 'b' 'd' ;", "lalr", "A mid-rule action"),
        ("S -> S | x", "lalr", "A cycle"),
        ("S -> S x | y", "ll1", "Left recursion"),
        ("S -> x y | x z", "ll1", "FIRST/FIRST"),
        ("S -> A x\nA -> x | ε", "ll1", "FIRST/FOLLOW"),
    ] {
        assert_eq!(explained(grammar, parser)["causes"][0]["name"], name, "{grammar}");
    }
}

#[test]
fn a_conflict_with_accepting_can_be_ambiguous_and_empty_rules_do_not_drown_examples() {
    assert_eq!(explained("S -> S | x", "lalr")["conflicts"][0]["verdict"], "ambiguous");
    let found = explained("S -> ε | S A b | A A\nA -> ε | S S", "lalr")["conflicts"].take();
    assert!(found.as_array().unwrap().iter().all(
        |conflict| conflict["examples"].as_array().unwrap().len() == conflict["actions"].as_array().unwrap().len()
    ));
}

#[test]
fn enter_opens_the_stepper_at_the_conflict_with_both_branches() {
    let opened = after(&mut screen(&["dangling-else"]), "C Enter");
    assert!(opened.contains("Conflict in state 6 on else") && opened.matches("✓ accepts").count() == 2, "{opened}");
}

#[test]
fn a_fix_is_applied_and_undone_with_a_key_each() {
    let mut screen = screen(&["expr-ambiguous"]);
    assert!(after(&mut screen, "C f Enter Enter").contains("has no conflicts"));
    assert!(after(&mut screen, "s").contains("* binds tighter than +"));
    assert!(after(&mut screen, "Escape u").contains("1 cause of 4 conflicts"));
}

#[test]
fn a_dangling_else_is_about_the_else_under_ll_too() {
    let report = crate::support::run(&["conflicts", "dangling-else", "-p", "ll1"]).out;
    assert!(report.contains("When these nest, else can belong") && report.contains("Left-factor"), "{report}");
}

#[test]
fn a_cell_with_hundreds_of_actions_is_never_said_to_need_only_more_lookahead() {
    // Only the last two clash, and their pair is the last to be listed.
    let after = |number: usize| number.min(398);
    let rules: String = (0..400).map(|it| format!("S -> A{it} x t{}\nA{it} -> a\n", after(it))).collect();
    let report = piped(rules, &["conflicts", "-", "--no-fixes", "-f", "json"]).json();
    assert_eq!(report["conflicts"][0]["verdict"], "undecided");
}

#[test]
fn no_parser_is_named_that_keeps_the_conflict() {
    let endless = "S -> x | B\nB -> a B | B c";
    let found = &piped(endless, &["conflicts", "-", "-f", "json"]).json();
    assert_eq!(
        (&found["conflicts"][0]["unproductive"], &found["fixes"][0]["fixes"]),
        (&"B".into(), &serde_json::json!([]))
    );
    assert!(piped(endless, &["conflicts", "-"]).out.contains("B derives no sentence"));
    let hidden = "%left b\n%left a\nS -> a A\nA -> b | A A c | ε";
    let found = piped(hidden, &["conflicts", "-", "-p", "lr0", "--state", "3", "-f", "json"]).json();
    let on_b = found["conflicts"].as_array().unwrap().iter().find(|it| it["lookahead"] == "b").unwrap();
    assert_eq!((&on_b["verdict"], &on_b["hidden_conflict_in"]), (&"undecided".into(), &"slr".into()));
}

#[test]
fn conflicts_name_their_rows_and_those_of_other_states_are_unexamined() {
    let found = piped("S -> b | S S | S S b | ε", &["conflicts", "-", "-p", "ll2", "--no-fixes", "-f", "json"]).json();
    assert_eq!(found["conflicts"][0]["row"], "S[1]");
    assert!(piped("E -> E + E | E * E | n", &["conflicts", "-", "--state", "5"]).out.contains("2 unexamined"));
}
