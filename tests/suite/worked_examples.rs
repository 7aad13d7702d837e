//! Tables and traces that a course works by hand.

use serde_json::json;

use crate::support::{json, run};

/// One column of a printed trace.
fn column(arguments: &[&str], from: &str, to: &str) -> Vec<String> {
    let out = run(arguments).out;
    let lines: Vec<Vec<char>> =
        out.lines().take_while(|line| !line.is_empty()).map(|line| line.chars().collect()).collect();
    let header = String::from_iter(&lines[0]);
    let range = header.find(from).unwrap()..header.find(to).unwrap();
    lines[2..].iter().map(|line| String::from_iter(&line[range.clone()]).trim().to_owned()).collect()
}

#[test]
fn the_ll1_table_with_an_empty_rule() {
    let rows = json!({"S": {"a": [1], "b": [2], "c": [2], "$": [2]}, "B": {"b": [3], "c": [4], "$": [4]}});
    assert_eq!(json(&["table", "first-follow", "-p", "ll1"])["rows"], rows);
}

#[test]
fn the_ll1_traces_of_aacc_and_aabcc() {
    let stacks = |input| column(&["parse", "first-follow", input, "-p", "ll1"], "stack", "input");
    let start = ["S $", "a S c $", "S c $", "a S c c $", "S c c $", "B c c $"];
    assert_eq!(stacks("aacc"), [&start[..], &["c c $", "c $", "$"]].concat());
    assert_eq!(stacks("aabcc"), [&start[..], &["b c c $", "c c $", "c $", "$"]].concat());
}

#[test]
fn the_twelve_states_of_the_expression_grammar() {
    let table = json(&["table", "expr", "-p", "lr0"]);
    let items = |state: &serde_json::Value| {
        state["items"]
            .as_array()
            .unwrap()
            .iter()
            .map(|item| format!("{}.{}", item["rule"], item["dot"]))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let expected = [
        "0.0 1.0 2.0 3.0 4.0 5.0 6.0",
        "0.1 1.1",
        "2.1 3.1",
        "4.1",
        "5.1 1.0 2.0 3.0 4.0 5.0 6.0",
        "6.1",
        "1.2 3.0 4.0 5.0 6.0",
        "3.2 5.0 6.0",
        "5.2 1.1",
        "1.3 3.1",
        "3.3",
        "5.3",
    ];
    assert_eq!(table["states"].as_array().unwrap().iter().map(items).collect::<Vec<_>>(), expected);
    assert_eq!(table["conflicted_states"], json!([1, 2, 9]));
}

#[test]
fn the_lr_trace_of_aabb() {
    let arguments = ["parse", "anbn", "aabb#", "-p", "slr"];
    let stacks =
        ["0", "0 a 2", "0 a 2 a 2", "0 a 2 a 2 S 3", "0 a 2 a 2 S 3 b 4", "0 a 2 S 3", "0 a 2 S 3 b 4", "0 S 1"];
    assert_eq!(column(&arguments, "stack", "input"), stacks);
    assert_eq!(
        column(&arguments, "input", "action"),
        ["a a b b $", "a b b $", "b b $", "b b $", "b $", "b $", "$", "$"]
    );
}
