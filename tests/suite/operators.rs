//! Operator precedence and precedence climbing.

use serde_json::json;

use crate::support::{after, golden, json, piped, run, screen};

#[test]
fn golden_screens() {
    golden("screen-operator-precedence", &after(&mut screen(&["operators"]), ": 9 Enter"));
    golden("screen-precedence-climbing", &after(&mut screen(&["binding-powers"]), ": 9 Enter"));
}

#[test]
fn the_relations_of_the_expression_grammar() {
    let rows = json(&["table", "expr", "-p", "operator-precedence"])["rows"].take();
    assert_eq!(rows["+"], json!({"+": "⋗", "*": "⋖", "(": "⋖", ")": "⋗", "id": "⋖", "$": "⋗"}));
    assert_eq!(rows["("], json!({"+": "⋖", "*": "⋖", "(": "⋖", ")": "≐", "id": "⋖"}));
    assert_eq!(run(&["table", "expr-ambiguous", "-p", "operator-precedence"]).status, 1);
}

#[test]
fn climbing_groups_as_yacc_does() {
    let grammar = "%right ? :\n%nonassoc <\n%left + -\n%right NEG\n%right ^\n%left ! [\nE -> E ? E : E | E < E | E \
         + E | E - E | - E %prec NEG | E ^ E | E ! | E [ E ] | ( E ) | id";
    for input in
        ["a - b - c ^ d ^ e", "- a ^ - b + c !", "a ? b < c : d ? e : f [ g + h ]", "a < b < c", "( a + ) b", "a [ b"]
    {
        let [climbed, tabled] = ["precedence-climbing", "lalr"]
            .map(|parser| piped(grammar, &["parse", "-", "-p", parser, "-f", "json", "--", input]).json());
        assert_eq!(
            (&climbed["tree"], &climbed["error"]["expected"]),
            (&tabled["tree"], &tabled["error"]["expected"]),
            "{input}"
        );
    }
}

#[test]
fn a_method_that_does_not_fit_names_the_rule() {
    for (name, parser, rule) in [
        ("expr-ll", "operator-precedence", "1) E → T E'"),
        ("expr-precedence", "operator-precedence", "7) E → - E"),
        ("expr", "precedence-climbing", "1) E → E + T"),
        ("expr-ambiguous", "precedence-climbing", "%left +"),
    ] {
        let ran = run(&["parse", name, "id", "-p", parser]);
        assert!(ran.status == 2 && ran.err.contains(rule), "{}", ran.err);
    }
}
