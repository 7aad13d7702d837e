//! The fixes that `conflicts` offers, and the texts that they make.

use serde_json::Value;

use crate::support::{json, piped};

fn applied(text: &str, more: &[&str]) -> String {
    let ran = piped(text, &[&["conflicts", "-", "--apply"], more].concat());
    assert_eq!(ran.status, 0, "{}", ran.err);
    ran.out
}

fn offered(arguments: &[&str]) -> Value {
    json(&[&["conflicts"], arguments].concat())["fixes"][0]["fixes"].clone()
}

#[test]
fn operators_get_declarations_or_layers() {
    let text = "# sums\nE -> E * E | E + E | id\n";
    assert_eq!(applied(text, &["1.1"]), "# sums\n%left +\n%left *\nE -> E * E | E + E | id\n");
    assert_eq!(applied(text, &["1.2"]), "# sums\nE -> E + T | T\nT -> T * F | F\nF -> id\n");
    assert_eq!(applied("E -> E+E | a\n", &["1.2"]), "E -> E+T | T\nT -> a\n");
}

#[test]
fn a_dangling_else_goes_to_the_nearest_if() {
    let fixes = offered(&["dangling-else"]);
    assert_eq!(fixes[1]["title"], "Split Stmt into matched and unmatched");
    for fix in [&fixes[0], &fixes[1]] {
        assert!(fix["winner"].as_str().unwrap().contains("⟨if cond then go else go⟩"));
        assert_eq!(fix["after"], 0);
    }
}

#[test]
fn inlining_or_another_parser_puts_off_the_choice() {
    assert_eq!(applied("S -> A x y | B x z\nA -> a\nB -> a\n", &["1.1"]), "S -> a x y | a x z\n");
    assert_eq!(offered(&["merge-conflict"])[3]["parser"], "lr1");
    assert_eq!(offered(&["needs-three", "-p", "ll1"])[0]["parser"], "ll3");
}

#[test]
fn top_down_conflicts_are_transformed_away() {
    assert_eq!(applied("S -> a b | a c\n", &["1.1", "-p", "ll1"]), "S -> a S'\nS' -> b | c\n");
    assert_eq!(applied("L -> L x | y\n", &["1.1", "-p", "ll1"]), "L -> y L'\nL' -> x L' | ε\n");
}

#[test]
fn a_lost_sentence_is_named() {
    let out = piped("S -> A x y | a x z\nA -> a\n", &["conflicts", "-"]).out;
    assert!(out.contains("No longer accepted: a x y") && out.contains("No longer accepted: a x z"), "{out}");
}

#[test]
fn a_yacc_file_keeps_its_comments_and_actions() {
    let text = "%token IF ELSE X\n%expect 1\n%%\ns: IF s { one($2); } /* short */\n | IF s ELSE s { two($2, $4); }\n | X\n ;\n";
    let expected = text
        .replace("%expect 1\n", "%expect 0\n%precedence BELOW_ELSE\n%precedence ELSE\n")
        .replace("{ one", "%prec BELOW_ELSE { one");
    assert_eq!(applied(text, &["1.1"]), expected);
    let split = applied(text, &["1.2"]);
    assert!(
        split.contains("/* short */") && split.contains("IF s_matched ELSE s_unmatched { two($2, $4); }"),
        "{split}"
    );
}

#[test]
fn no_action_is_dropped_or_misnumbered() {
    for rules in ["s: o 'x' { f($2); } | 'x' 'y'; o: %empty | 'o';", "s: o 'x' | 'x' 'y'; o: { g(); } | 'o';"] {
        assert!(!piped(format!("%%\n{rules}\n"), &["conflicts", "-"]).out.contains("Inline"));
    }
    assert_eq!(applied("%%\ns: { f(); } 'a' 'b' | 'a' 'c';\n", &["1.1"]), "%%\ns: 'a' { f(); } 'b' | 'a' 'c';\n");
}

#[test]
fn a_rule_that_other_rules_cover_is_removed() {
    assert_eq!(applied("S -> a b | a B\nB -> b | c\n", &["1.1"]), "S -> a B\nB -> b | c\n");
}
