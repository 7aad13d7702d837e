//! `parse`, `analyze` and `table`.

use serde_json::json;

use crate::support::{golden, json, piped, run};

#[test]
fn reports() {
    golden("parse-slr", &run(&["parse", "expr", "id + id * id", "-p", "SLR(1)"]).out);
    golden("parse-ll1-error", &run(&["parse", "expr-ll", "id id", "-p", "ll1"]).out);
    golden("table-lalr", &run(&["table", "l-values"]).out);
    golden("table-ll1", &run(&["table", "needs-three", "-p", "ll1"]).out);
    golden("analyze-faults", &run(&["analyze", "faults"]).out);
}

#[test]
fn every_example_reads_cleanly_and_walks_its_inputs() {
    let examples = json(&["examples"]);
    let examples = examples["examples"].as_array().unwrap();
    assert_eq!(examples.len(), std::fs::read_dir("grammars/examples").unwrap().count());
    for example in examples {
        let (name, parser) = (example["name"].as_str().unwrap(), example["parser"].as_str().unwrap());
        let analysed = run(&["analyze", name]);
        assert_eq!((analysed.status, analysed.err.as_str()), (0, ""), "{name}");
        for input in example["inputs"].as_array().unwrap() {
            let tokens =
                run(&["parse", name, "-p", parser, "-f", "json", "--", input.as_str().unwrap()]).json()["tokens"]
                    .take();
            assert!(tokens.as_array().unwrap().iter().all(|token| token["terminal"].is_string()), "{name}: {input}");
        }
    }
}

#[test]
fn each_convention_has_its_own_states() {
    let states = |augment| {
        piped("Z -> E\nE -> E + x | x", &["table", "-", "--augment", augment, "-f", "json"]).json()["state_count"]
            .take()
    };
    assert_eq!(["dragon", "appel", "yacc", "none"].map(states), [6, 6, 7, 5].map(|count| json!(count)));
    for augment in ["dragon", "appel", "yacc", "none"] {
        let parsed =
            piped("Z -> E\nE -> E + x | x", &["parse", "-", "x + x", "--augment", augment, "-f", "json"]).json();
        assert_eq!((&parsed["tree"]["symbol"], &parsed["tree"]["rule"]), (&json!("Z"), &json!(1)), "{augment}");
    }
    assert!(run(&["table", "expr", "--augment", "none"]).err.contains("expr:1:6"));
}

#[test]
fn expected_tokens_are_exact_whatever_the_table_did_first() {
    for parser in ["lr0", "slr", "lalr", "lr1"] {
        let error = json(&["parse", "expr", "( id", "-p", parser])["error"].take();
        assert_eq!((&error["at"], &error["expected"]), (&json!(2), &json!(["+", "*", ")"])), "{parser}");
    }
    assert_eq!(json(&["parse", "expr-ll", "id )", "-p", "ll1"])["error"]["expected"], json!(["+", "*", "$"]));
}

#[test]
fn a_token_that_the_rules_allow_is_blamed_on_its_conflict_or_declaration() {
    let error = json(&["parse", "expr-precedence", "id < id < id"])["error"].take();
    assert_eq!(error["expected"], json!(["+", "-", "*", "/", "^", "$"]));
    assert!(error["message"].as_str().unwrap().contains("%nonassoc <"));
    assert!(run(&["parse", "merge-conflict", "a c e"]).out.contains("the conflict in state"));
}

#[test]
fn endless_parses_stop_and_say_why() {
    for (grammar, parser, cause) in [
        ("S -> A x\nA -> S y | z", "ll1", "left recursion: S → A x, then A → S y"),
        ("%start S\nB -> A\nS -> A\nA -> B | a", "lalr", "a cycle"),
        ("S -> A S z | x\nA -> ε", "lr0", "hidden left recursion"),
    ] {
        let ran = piped(grammar, &["parse", "-", if parser == "lalr" { "a" } else { "z x" }, "-p", parser]);
        assert!(ran.status == 3 && ran.err.contains(cause), "{grammar}: {}", ran.err);
    }
}

#[test]
fn an_lr_loop_is_stopped_the_first_time_round() {
    for (grammar, input, steps) in [("S -> A S b | c\nA -> ε", "b", 3), ("S -> A x\nB -> A\nA -> B | a", "a a", 5)] {
        let ran = piped(grammar, &["parse", "-", input, "-p", "lr0"]);
        let stop = ran.out.lines().find(|line| line.ends_with("stop")).unwrap();
        assert!(stop.trim_start().starts_with(&format!("{steps} ")), "{}", ran.out);
    }
}

#[test]
fn wrong_calls_say_what_to_do() {
    for (arguments, advice) in [
        (&["analyze", "exprr"][..], "did you mean expr?"),
        (&["table", "expr", "-p", "lalar"], "did you mean lalr?"),
        (&["table", "expr", "--start", "e"], "did you mean `E`?"),
    ] {
        let ran = run(arguments);
        assert!(ran.status == 2 && ran.err.contains(advice), "{}", ran.err);
    }
    let limited = run(&["table", "expr", "--max-states", "5"]);
    assert!(limited.status == 3 && limited.err.contains("--max-states"));
    let long = run(&["table", "expr-ll", "-p", "ll1", "--max-steps", "120"]);
    assert!(long.status == 3 && long.err.contains("over 12 entries. Raise the limit with --max-steps"), "{}", long.err);
    assert_eq!(run(&["table", "expr-ll", "-p", "ll1", "--max-steps", "130"]).status, 0);
}

#[test]
fn without_a_terminal_the_trace_is_printed() {
    assert_eq!(run(&["expr", "id", "-p", "slr"]).out, run(&["parse", "expr", "id", "-p", "slr"]).out);
}

#[test]
fn ascii_output_is_ascii() {
    for arguments in [&["parse", "expr-ll", "id + id"][..], &["table", "anbn"], &["analyze", "faults"]] {
        let out = run(&[arguments, &["--ascii"]].concat()).out;
        assert!(out.is_ascii() && out.contains("->"), "{out}");
    }
}

#[test]
fn parse_takes_the_input_and_the_parser_of_a_saved_walk() {
    let walk = "tests/formats/walk-1.ron";
    let parsed = run(&["parse", walk]);
    assert!(parsed.status == 0 && parsed.out == run(&[walk]).out, "{}", parsed.out);
}

#[test]
fn parse_says_that_the_input_was_left_out_only_if_that_is_why_it_rejects() {
    let left_out = |arguments: &[&str]| run(arguments).err.contains("INPUT was left out");
    assert!(left_out(&["parse", "expr"]) && !left_out(&["parse", "anbn"]) && !left_out(&["parse", "expr", ""]));
}

#[test]
fn one_state_can_be_had_alone() {
    let ran = run(&["table", "expr-ambiguous", "--state", "8"]);
    golden("table-one-state", &ran.out);
    assert_eq!([ran.status, run(&["table", "expr", "--state", "12"]).status], [1, 2]);
}

#[test]
fn a_misspelt_command_and_an_unquoted_input_get_advice() {
    assert!(run(&["conflict", "expr"]).err.contains("`parsewalk conflicts`"));
    assert!(run(&["parse", "expr", "id", "+", "id"]).err.contains("in quotes"));
}

#[test]
fn a_file_is_printed_in_its_own_form_or_not_at_all() {
    assert_eq!(run(&["examples", "expr", "-q"]).out, "");
    assert_eq!(run(&["assignment", "key", "hw-sets", "-f", "latex"]).status, 2);
}

#[test]
fn the_library_gives_the_json_of_the_command() {
    let parse = parsewalk::Grammar::read("S -> a S | b").unwrap().parser("lalr").unwrap().parse("a b");
    assert_eq!(parse.to_json().trim(), piped("S -> a S | b", &["parse", "-", "a b", "-f", "json"]).out.trim());
}

#[test]
fn sets_that_grow_with_the_square_of_the_grammar_are_shortened_but_in_json() {
    let chain: String = (0..1100).map(|link| format!("A{link} -> A{} | t{link} x\n", link + 1)).collect();
    let text = piped(&chain, &["analyze", "-", "--only", "sets", "-f", "csv"]).out;
    assert!(text.lines().nth(1).unwrap().contains("… 193 more"));
    assert_eq!(piped(&chain, &["analyze", "-", "-f", "json"]).json()["first"]["A0"].as_array().unwrap().len(), 1101);
}
