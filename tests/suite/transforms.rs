//! Transformations, from the command line and on the screen.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{Folder, after, golden, json, piped, run, screen};

fn rules(report: &serde_json::Value) -> BTreeSet<String> {
    report["rules"].as_array().unwrap().iter().map(ToString::to_string).collect()
}

#[test]
fn the_textbook_results_come_out() {
    let bounded = json(&["transform", "endless-search", "remove-epsilon", "remove-unit", "remove-useless"]);
    assert_eq!(rules(&bounded), rules(&json(&["analyze", "bounded-search"])));
    let predictive = json(&["transform", "expr", "remove-left-recursion"]);
    assert_eq!(predictive["rules"], json(&["analyze", "expr-ll"])["rules"]);
}

#[test]
fn one_nonterminal_is_transformed_alone() {
    let text = run(&["transform", "expr", "remove-left-recursion", "--only", "T"]).out;
    assert!(text.contains("E + T | T\n") && text.contains("T' -> * F T' | ε"), "{text}");
    assert_eq!(run(&["transform", "expr", "chomsky", "--only", "X"]).status, 2);
}

#[test]
fn growth_is_bounded_and_an_empty_language_is_named() {
    let nullables = format!("S -> {}\nA -> a | ε", "A ".repeat(60));
    assert!(rules(&piped(&nullables, &["transform", "-", "remove-epsilon", "-f", "json"]).json()).len() < 300);
    let refused = piped(&nullables, &["transform", "-", "chomsky", "--max-steps", "100"]);
    assert!(refused.status == 3 && refused.err.contains("--max-steps"));
    let empty = piped("S -> a S", &["transform", "-", "remove-useless"]);
    assert!(empty.status == 1 && empty.err.contains("The language is empty"));
}

#[test]
fn a_previewed_change_keeps_comments_and_untouched_rules() {
    golden("transform-preview", &after(&mut screen(&["expr"]), "G t Enter"));
    let folder = Folder::new();
    let path = folder.file("g.txt", "# Sums\nE -> E + T | T  # left\n\nT  →  id  # leaf\n");
    screen(&[&path]).press("G t Enter Escape t Enter Enter Ctrl-s").unwrap();
    let wanted = "# Sums\n# left\nE  -> T E'\nE' -> + T E' | ε\n\nT  →  id  # leaf\n";
    assert_eq!(fs::read_to_string(&path).unwrap(), wanted);
}

#[test]
fn a_yacc_file_is_left_alone() {
    let folder = Folder::new();
    let mut screen = screen(&[&folder.file("g.y", "%token N\n%%\ne : e '+' N | N ;\n")]);
    assert!(after(&mut screen, "G t Enter").contains("new, unsaved plain grammar"));
    assert!(after(&mut screen, "Enter").contains("e'"));
    assert!(after(&mut screen, "Ctrl-s").contains("transformed.txt"));
}

#[test]
fn a_stand_in_is_named_after_its_sign() {
    assert!(run(&["transform", "expr", "chomsky"]).out.contains("T_star   -> *"));
}

#[test]
fn what_was_undone_can_be_done_again() {
    let mut screen = screen(&["expr"]);
    assert!(after(&mut screen, "G t 1 Enter").contains("E'"));
    assert!(!after(&mut screen, "u").contains("E'") && after(&mut screen, "U").contains("E'"));
}
