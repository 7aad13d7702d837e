//! The fixes that `conflicts` offers, and the texts that they make.

use std::process::Command;

use serde_json::Value;

use crate::support::{Folder, PROGRAM, json, piped, run};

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
    assert!(out.contains("as it was by default: a x y") && out.contains("No longer accepted: a x z"), "{out}");
}

#[test]
fn a_yacc_file_keeps_its_comments_and_actions() {
    let text = "%token IF ELSE X\n%expect 1\n%%\ns: IF s { one($2); } /* short */\n | IF s ELSE s { two($2, \
         $4); }\n | X\n ;\n";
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
        assert_eq!(titled(&fixes_of(&format!("%%\n{rules}\n"), &[]), "Inline")["keeps_actions"], false);
    }
    assert_eq!(applied("%%\ns: { f(); } 'a' 'b' | 'a' 'c';\n", &["1.1"]), "%%\ns: 'a' { f(); } 'b' | 'a' 'c';\n");
}

#[test]
fn a_rule_that_other_rules_cover_is_removed() {
    assert_eq!(applied("S -> a b | a B\nB -> b | c\n", &["1.1"]), "S -> a B\nB -> b | c\n");
}

fn fixes_of(text: &str, more: &[&str]) -> Vec<Value> {
    let report = piped(text, &[&["conflicts", "-", "--format", "json"], more].concat()).json();
    report["fixes"].as_array().unwrap().last().unwrap()["fixes"].as_array().unwrap().clone()
}

fn titled(fixes: &[Value], words: &str) -> Value {
    fixes.iter().find(|fix| fix["title"].as_str().unwrap().contains(words)).unwrap().clone()
}

#[test]
fn a_sentence_that_is_lost_only_in_another_context_is_found() {
    let text = "L -> L S | S\nS -> v = E | C\nE -> P\nP -> v | ( E ) | C\nC -> P ( )\n";
    let fix = titled(&fixes_of(text, &[]), "the reduction win");
    assert_eq!(fix["lost_was_accepted"], true);
    let lost = fix["lost"].as_str().unwrap();
    assert_eq!(piped(text, &["parse", "-", lost]).status, 0);
}

#[test]
fn a_parse_that_would_never_end_counts_as_lost() {
    let fix = titled(&fixes_of("S -> A S b | c\nA -> ε\n", &[]), "the reduction win");
    assert_eq!(fix["lost"], "c");
}

#[test]
fn a_rule_that_is_never_reduced_again_is_named() {
    let fixes = fixes_of("S -> A b | a b c\nA -> a\n", &[]);
    assert_eq!(titled(&fixes, "the shift win")["unused_rule"], "A → a");
    assert_eq!(fixes[0]["title"], "Inline A");
}

#[test]
fn actions_that_no_longer_fit_are_kept_in_a_comment() {
    let text = "%token X Y Z\n%%\ns: a X Y { f($1); } | b X Z ;\na: Y { g(); } ;\nb: Y ;\n%%\ncode\n";
    let place = fixes_of(text, &[]).iter().position(|fix| fix["keeps_actions"] == false).unwrap();
    let fixed = applied(text, &[&format!("1.{}", place + 1)]);
    assert!(fixed.contains("   a: Y { g(); }\n") && fixed.ends_with("*/\n%%\ncode\n"), "{fixed}");
    assert_eq!(piped(fixed, &["table", "-"]).status, 0);
}

#[test]
fn a_comment_moves_with_its_rule_and_a_suffix_binds_tightest() {
    let layered = applied("%token N\n%%\ne: e '+' e /* add */\n | e '*' e /* mul */\n | N\n ;\n", &["1.2"]);
    assert!(layered.contains("'*' e_2 /* mul */") || layered.contains("'*' F /* mul */"), "{layered}");
    let declared = applied("E -> - E | E ! | E + E | a\n", &["1.1"]);
    assert!(declared.starts_with("%left +\n%right UNARY\n%left !\n"), "{declared}");
}

#[test]
fn left_recursion_in_an_unambiguous_grammar_needs_a_bottom_up_parser() {
    assert_eq!(json(&["conflicts", "expr", "-p", "ll1"])["conflicts"][0]["resolved_by"], "lalr");
}

#[test]
fn reductions_that_meet_the_same_shift_are_one_cause() {
    let text = "S -> A W | B W\nA -> a W\nB -> b W\nW -> ε | W w\n";
    assert_eq!(piped(text, &["conflicts", "-", "-f", "json"]).json()["causes"].as_array().unwrap().len(), 1);
}

fn grouped(text: &str, input: &str) -> Value {
    let tree = piped(text, &["parse", "-", input, "-f", "json"]).json()["tree"].take();
    tree["children"][1]["symbol"].clone()
}

#[test]
fn an_assignment_or_a_let_reaches_as_far_as_it_can() {
    let fixed = applied("E -> v = E | let v in E | - E | E + E | E ^ E | v\n", &["1.1"]);
    let tops = ["v = v + v", "let v in v + v", "- v + v", "- v ^ v"].map(|input| grouped(&fixed, input));
    assert_eq!(tops, ["=", "v", "+", "E"], "{fixed}");
}

#[test]
fn new_operators_take_their_places_among_those_declared() {
    let rules = "%%\ne: 'n' | e '+' e | e '*' e | '-' e %prec NEG | e '%' e | e '-' e | e '<' e | e '^' e;\n";
    let fixed = applied(&format!("%left '+' /* sum */\n%left '*'\n%right NEG\n{rules}"), &["1.1"]);
    assert_eq!(fixed, format!("%left '<'\n%left '-' '+' /* sum */\n%left '*' '%'\n%right NEG\n%right '^'\n{rules}"));
}

#[test]
fn operators_behind_a_nonterminal_are_inlined() {
    let text = "%left +\n%left *\nE -> n | E op E\nop -> + | *\n";
    assert!(piped(text, &["conflicts", "-"]).out.starts_with("1. Operator precedence in E"));
    assert_eq!(applied(text, &["1.1"]), "%left +\n%left *\nE -> n | E + E | E * E\n");
}

#[test]
fn new_nonterminals_get_the_whole_type() {
    let text = "%nterm <int> s <std::map<K, std::pair<A, B>>> ex\n%%\ns: ex;\nex: 'n' | ex '+' ex;\n";
    assert!(applied(text, &["1.2"]).contains("%type <std::map<K, std::pair<A, B>>> ex_1\n"));
}

#[test]
fn a_rules_own_expectation_is_corrected() {
    let fixed = applied("%glr-parser\n%expect 1\n%%\ns: 'i' s %expect 1 | 'i' s 'e' s | 'x' ;\n", &["1.1"]);
    assert_eq!(fixed.matches("%expect 0").count(), 2, "{fixed}");
}

#[test]
fn a_loss_is_found_behind_another_conflict() {
    let text = "G -> R | G R\nR -> n : B | M n = n\nM -> ε | !\nB -> ε | B n\n";
    assert_eq!(titled(&fixes_of(text, &[]), "the shift win")["lost"], "n : n :");
}

#[test]
fn left_recursion_is_judged_apart_from_an_ambiguity_elsewhere() {
    let text = "S -> i E S | i E S e S | x\nE -> E + n | n\n";
    let report = piped(text, &["conflicts", "-", "-p", "ll1", "-f", "json"]).json();
    let [other, own] = [0, 1].map(|place| &report["conflicts"][place]);
    assert_eq!([&other["verdict"], &own["resolved_by"]], ["ambiguous", "lalr"]);
    assert_ne!(own["examples"][0]["sentence"], own["examples"][1]["sentence"]);
}

#[test]
fn the_fixed_text_is_saved_as_the_file_was() {
    let folder = Folder::new();
    let path = folder.file("old.y", b"%%\r\ne: e '+' e { puts(\"d\xe9j\xe0 vu \xe0 c\xf4t\xe9\"); } | 'n';\r\n");
    let out = Command::new(PROGRAM).args(["conflicts", &path, "--apply", "1.1"]).output().unwrap().stdout;
    assert_eq!(out, [&b"%left '+'\r\n"[..], &std::fs::read(&path).unwrap()].concat());
}

#[test]
fn an_action_is_kept_whatever_its_code_holds() {
    let action = "{ $$ = $1 + 1'000 + R\"(}'\")\"[0]; /* } */ }";
    let fixed = applied(&format!("%%\ne: e '+' e {action} | 'n';\n"), &["1.2"]);
    assert!(fixed.contains(action), "{fixed}");
}

#[test]
fn a_rewriting_that_needs_a_new_start_symbol_keeps_the_language() {
    let folder = Folder::new();
    for (name, text) in [("g.txt", "S -> S S b | c | ε\n"), ("g.y", "%token b c\n%%\ns: s s b | c | %empty;\n")] {
        let old = folder.file(name, text);
        let new = folder.file(&format!("new-{name}"), run(&["conflicts", &old, "-p", "ll1", "--apply", "1.1"]).out);
        assert_eq!(json(&["analyze", &new])["left_recursive"], serde_json::json!([]));
        assert_eq!(json(&["compare", &old, &new])["verdict"], "equivalent");
    }
}
