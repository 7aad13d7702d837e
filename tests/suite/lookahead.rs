//! LL(k) and LR(k) with more than one token.

use serde_json::{Value, json};

use crate::support::{after, golden, json, piped, run, screen};

fn report(grammar: &str, arguments: &[&str]) -> Value {
    piped(grammar, &[arguments, &["-f", "json"]].concat()).json()
}

#[test]
fn golden_screens() {
    golden("screen-ll2", &after(&mut screen(&["not-strong"]), "Right Right"));
    golden("screen-lr2", &after(&mut screen(&["lr-needs-two"]), "Right"));
}

#[test]
fn analyze_finds_the_least_k() {
    for (name, k, strong) in
        [("needs-three", 3, true), ("needs-two", 2, true), ("needs-one", 1, true), ("not-strong", 2, false)]
    {
        assert_eq!(json(&["analyze", name])["ll"], json!({"least_k": k, "strong": strong}), "{name}");
    }
    assert_eq!(json(&["analyze", "expr"])["ll"], json!({"least_k": null, "left_recursive": "E"}));
    assert_eq!(json(&["analyze", "needs-three", "--max-k", "2"])["ll"]["tried_up_to"], 2);
}

#[test]
fn two_sentences_show_that_no_k_serves() {
    let found = report("S -> x T\nT -> A b | A c\nA -> a A | a", &["analyze", "-", "--max-k", "2"]);
    let example = |rule, last| json!({"rule": rule, "sentence": ["x", "a", "a", last], "at": 1});
    assert_eq!(found["ll"]["examples"], json!([example(2, "b"), example(3, "c")]));
}

#[test]
fn analyze_gives_the_sets_for_k_tokens() {
    let found = json(&["analyze", "not-strong", "-p", "ll2"]);
    assert_eq!((&found["first_k"]["A"], &found["follow_k"]["A"]), (&json!(["", "b"]), &json!(["a a", "b a"])));
}

#[test]
fn rows_are_split_only_where_contexts_disagree() {
    let rows = json!({
        "S": {"a a": [1], "a b": [1], "b b": [2], "c b": [3], "c c": [3]},
        "A[1]": {"a a": [5], "b a": [4], "b c": [4], "c $": [5]},
        "A[2]": {"b a": [5], "b b": [4]},
    });
    assert_eq!(report("S -> a A a a | b A b a | c A c\nA -> b | ε", &["table", "-", "-p", "ll2"])["rows"], rows);
}

#[test]
fn an_error_is_placed_at_the_wrong_token_of_the_window() {
    for parser in ["ll3", "lr2", "lr3"] {
        let error = &json(&["parse", "lr-needs-two", "a x x", "-p", parser])["error"];
        assert_eq!((&error["at"], &error["expected"]), (&json!(2), &json!(["y", "z"])), "{parser}");
    }
}

#[test]
fn a_declaration_that_turns_a_token_away_is_placed_at_that_token() {
    let error = &report("%nonassoc <\nE -> E < E | n", &["parse", "-", "n < n < n", "-p", "lr2"])["error"];
    assert_eq!((&error["at"], &error["expected"]), (&json!(3), &json!(["$"])));
}

#[test]
fn precedence_leaves_alone_the_shifts_that_the_second_token_decides() {
    let grammar = "%left +\nS -> E | n + n + x\nE -> E + E | n + n | n";
    assert_eq!(piped(grammar, &["parse", "-", "n + n + x", "-p", "lr2"]).status, 0);
}

#[test]
fn deep_tables_stop_at_the_limit() {
    for parser in ["ll9", "lr9"] {
        let ran = run(&["table", "expr", "-p", parser, "--max-states", "50"]);
        assert_eq!(ran.status, 3);
        assert!(ran.err.contains("--max-states"));
    }
}
