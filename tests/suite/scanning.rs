//! Input as people type it.

use crate::support::{golden, piped, run, screen};

fn terminals(grammar: &str, input: &str) -> String {
    let parsed = piped(grammar, &["parse", "-", "-f", "json", "--", input]).json();
    parsed["tokens"]
        .as_array()
        .unwrap()
        .iter()
        .map(|token| token["terminal"].as_str().unwrap_or("?"))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_longest_match_wins_and_a_literal_wins_a_tie() {
    let grammar = "S -> if id | id <= number | id < string | S + S";
    assert_eq!(terminals(grammar, "if iffy<=2.5e-3+größe<\"a \\\" b\" $"), "if id <= number + id < string");
    assert_eq!(terminals(grammar, "number string id ; x"), "number string id ? id");
    assert_eq!(terminals("S -> int | float", "1 1.5"), "int float");
}

#[test]
fn declared_patterns_match_as_much_as_they_can() {
    let grammar = "%token OP /<|<=|<=>/\n%token HEX /0x[0-9a-f]+/\n%skip /\\/\\*(?s:.)*?\\*\\//\nS -> OP HEX / id";
    assert_eq!(terminals(grammar, "<=> /* a\n */ 0x1f / /* b */ OP"), "OP HEX / OP");
}

#[test]
fn an_error_in_a_text_has_its_line_and_column() {
    assert!(run(&["parse", "json", "[1,\n  2 3]"]).out.contains("Syntax error at 3 (line 2, column 5)"));
    assert_eq!(run(&["parse", "tiny", "fn f(a) { return -a * 2; } # done\nprint f(\"x\");"]).status, 0);
}

#[test]
fn the_input_pane_follows_the_text() {
    golden("screen-json", &screen(&["json"]).press(": 1 2 Enter").unwrap().text());
}

#[test]
fn a_line_end_is_a_token_where_the_grammar_has_one() {
    for grammar in ["%%\nl: 'x' '\\n' l | 'x';", "l ::= 'x' ( '\\n' 'x' )*"] {
        for input in ["x\nx", "x \\n x\n"] {
            assert_eq!(piped(grammar, &["parse", "-", input]).status, 0, "{grammar} {input}");
        }
    }
}
