//! Yacc, JFLAP and RON files.

use serde_json::json;

use crate::support::{json, piped};

const RON: &str = include_str!("../formats/grammar-1.ron");
const JFLAP: &str = include_str!("../formats/anbn.jff");

fn rules(text: &str) -> Vec<String> {
    let report = piped(text, &["analyze", "-", "-f", "json"]).json();
    let show = |rule: &serde_json::Value| {
        let body = rule["body"].as_array().unwrap().iter().map(|symbol| format!(" {}", symbol.as_str().unwrap()));
        format!("{}:{}", rule["head"].as_str().unwrap(), body.collect::<String>())
    };
    report["rules"].as_array().unwrap().iter().map(show).collect()
}

fn assert_refused(text: &str, phrases: &[&str]) {
    let ran = piped(text, &["analyze", "-"]);
    assert_eq!(ran.status, 2, "{text}");
    for phrase in phrases {
        assert!(ran.err.contains(phrase), "no {phrase:?} in {}", ran.err);
    }
}

#[test]
fn braces_in_c_and_cpp_do_not_end_an_action() {
    let text = r#"%{ /* %} */ char *s = "%}"; %}
        %token <std::map<int, decltype(a->b)>> A
        %%
        s[top]: A[a] { f('}', "\"}", R"x(}")x", 1'000); /* } */ <% %> // } \
            }
        } | error %dprec 1 %merge <pick> ;; | %empty
        %%
        } ' anything"#;
    assert_eq!(rules(text), ["s: A", "s: error", "s:"]);
}

#[test]
fn mid_rule_actions_are_named_and_placed_as_in_bison() {
    let text = "%%\ns: {} 'a' <t>{ $$ = 1; } {} {}[n] %?{ ok } { $<t>4; $<t>n; }";
    assert_eq!(rules(text), ["$@1:", "@2:", "@3:", "@4:", "$@5:", "s: $@1 'a' @2 @3 @4 $@5"]);
}

#[test]
fn a_token_has_one_name_and_many_spellings() {
    let text = r#"%token LE "<=" SELECT STOP 0 ID _("name") %% s: SELECT LE "<=" '\x2b' '+' ID STOP"#;
    assert_eq!(rules(text), [r#"s: SELECT "<=" "<=" '+' '+' "name" $"#]);
    assert_eq!(piped(text, &["parse", "-", "select <= LE + '+' ID"]).status, 0);
}

#[test]
fn useless_rules_come_last() {
    assert_eq!(
        rules("%%\ns: loop | 'a'; lost: 'b'; loop: loop 'c';"),
        ["s: 'a'", "s: loop", "lost: 'b'", "loop: loop 'c'"]
    );
}

#[test]
fn states_are_numbered_by_where_symbols_are_declared() {
    let text = "%type <t> u B\n%left C\n%token A B\n%%\ns: u | t | A | B | C; t: 'x'; u: 'y'; v: 'z'; %nterm t;";
    let start = piped(text, &["table", "-", "-f", "json"]).json()["states"][0].take();
    assert_eq!(start["actions"], json!({"C": ["s1"], "A": ["s2"], "B": ["s3"], "'x'": ["s4"], "'y'": ["s5"]}));
    assert_eq!(start["gotos"], json!({"s": 6, "u": 7, "t": 8}));
}

#[test]
fn expected_conflicts_are_no_failure() {
    let status = |head: &str| piped(format!("{head}\n%%\ne: e '+' e | 'n'"), &["table", "-", "--summary"]).status;
    assert_eq!(["", "%expect 1", "%expect 2", "%left '+'", "%precedence '+'"].map(status), [1, 0, 1, 0, 1]);
    assert_eq!(json(&["table", "calculator", "--summary"])["shift_reduce"], 0);
}

#[test]
fn every_fault_in_a_yacc_file_is_told_at_once() {
    let text = "%tokn X\n%token NUMBER\n%%\ns: NUMBR 'ab' | %empty s;\nNUMBER: ;";
    assert_refused(text, &["mean `%token`", "mean `NUMBER`", ":4:4", "one character", "not empty", "both a token"]);
    assert_refused("%%\ns: 'a' { {\n}", &[":2:8", "never closed"]);
    assert_refused("%%\ns: s 'a'", &["derives no sentence"]);
    assert!(piped("%define lr.type ielr\n%%\ns: 'a'", &["table", "-"]).err.contains("`lr.type ielr` is not followed"));
}

#[test]
fn jflap_grammars_are_read_and_other_files_refused() {
    assert_eq!(rules(JFLAP), ["S: a S b", "S:"]);
    assert_refused(&JFLAP.replace("grammar", "pda"), &["pushdown automaton"]);
    assert_refused(&JFLAP.replace("<left>S", "<left>aS"), &["not context-free", ":4:", ":5:"]);
    assert_refused(&JFLAP.replace("<type>", &"<a>".repeat(100_000)), &["nests"]);
}

#[test]
fn version_1_of_the_ron_format_stays_readable() {
    assert_eq!(rules(RON), ["E: E + E", "E: - E", "E: hex"]);
    assert_eq!(piped(RON, &["table", "-", "--summary"]).status, 0);
    assert_refused("Grammar(version: 2, productions: {})", &["version 2", "newer"]);
    assert_refused("Lesson(version: 1)", &["a lesson, not a grammar"]);
    assert_refused(&RON.replace("skips", "skip"), &[":11:"]);
}
