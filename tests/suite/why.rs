//! `why`, and `w` on the screen.

use crate::support::{Folder, after, golden, json, piped, run, screen};

#[test]
fn golden_why_report_and_screen() {
    let questions = [
        ("expr", "slr", ") in FOLLOW(F)"),
        ("expr", "slr", "id in FOLLOW(T)"),
        ("expr", "slr", "ACTION[7,+]"),
        ("expr", "lalr", "+ lookahead of E -> T . in state 2"),
        ("expr", "lalr", "id lookahead of E -> T . in state 2"),
        ("expr", "slr", "step 7 of id * id + id"),
        ("expr-ll", "ll1", "M[E', )]"),
        ("expr-ll", "descent", "step 7 of id + id"),
    ];
    let report = |(name, parser, text)| format!("$ {text}\n{}\n", run(&["why", name, text, "-p", parser]).out);
    golden("why-report", &questions.map(report).concat());
    golden("why-screen", &after(&mut screen(&["expr", "id * id", "-p", "slr"]), "Right w"));
}

#[test]
fn the_status_of_why_is_the_answer() {
    for (text, status) in [
        ("why is id ∈ first(E)?", 0),
        ("+ in FIRST(E)", 1),
        ("+ not in FIRST(E)", 0),
        ("( in FIRST(T F)", 0),
        ("id in FIRST+(3)", 0),
        ("id in FIRST⁺(T → F)", 0),
        ("E nullable", 1),
        ("state 6 on id", 0),
        ("goto[0,E]", 0),
        ("GOTO[1, E]", 1),
        ("E->E+.T in state 6", 0),
        ("E → E + • T in state 5", 1),
        ("row E on )", 1),
        ("state 99 on +", 2),
        ("step 99 of id", 2),
        ("what", 2),
    ] {
        assert_eq!(run(&["why", "expr", text]).status, status, "{text}");
    }
    assert_eq!(json(&["why", "expr", "id in FIRST(E)"])["reasons"][1]["question"], "id in FIRST(T)");
    assert!(piped("Expr -> a", &["why", "-", "a in FIRST(Exp)"]).err.contains("did you mean Expr?"));
}

#[test]
fn why_cuts_a_long_chain() {
    let chain: String = (0..20_000).map(|at| format!("N{at} -> N{}\n", at + 1)).collect();
    let ran = piped(chain + "N20000 -> a\n", &["why", "-", "a in FIRST(N0)"]);
    assert!(ran.out.contains("… 19,971 more reasons") && ran.out.lines().count() < 80, "{}", ran.out);
}

#[test]
fn a_link_of_why_is_followed_and_left() {
    let mut screen = screen(&["expr", "id", "-p", "slr"]);
    let first = after(&mut screen, "G w 2");
    assert!(after(&mut screen, "Enter").contains("Why › why"));
    assert_eq!(after(&mut screen, "Backspace"), first);
    assert!(after(&mut screen, "Esc P Down w").contains("ACTION[0, id] holds s5"));
}

#[test]
fn golden_why_for_the_other_methods() {
    let questions = [
        ("not-strong", "ll2", "M[A[1], b a]"),
        ("needs-two", "ll2", "a b in FIRST_2(A)"),
        ("expr-ll", "ll1", "id id in FIRST_2(E)"),
        ("expr-ll", "ll1", ") $ in FOLLOW_2(T)"),
        ("expr-ll", "ll1", "eps in FIRST(E' T')"),
        ("operators", "operator-precedence", "M[+, id]"),
        ("operators", "operator-precedence", "M[id, (]"),
        ("expr-ambiguous", "operator-precedence", "M[+, *]"),
        ("expr", "earley", "step 8 of id + id"),
        ("triangle", "cyk", "step 5 of a a b b"),
        ("triangle", "cyk", "step 9 of a a b b"),
    ];
    let report = |(name, parser, text)| {
        let ran = run(&["why", name, text, "-p", parser]);
        assert!(ran.status < 2, "{text}: {}", ran.err);
        format!("$ {text}\n{}\n", ran.out)
    };
    golden("why-methods", &questions.map(report).concat());
}

#[test]
fn why_follows_the_selected_row_of_any_table_and_works_beside_a_second_parser() {
    assert!(after(&mut screen(&["operators"]), "Down Down w 1").contains("LEADING"));
    assert!(after(&mut screen(&["triangle"]), "End Up Up w 1").contains("The cell for tokens 1 to 3 is empty"));
    assert!(after(&mut screen(&["every-tree"]), ": 3 Enter Up Up w").contains("[E → • n, 0] is in set 0"));
    assert!(after(&mut screen(&["expr"]), "S 4 w 2").contains("ACTION[0, id]"));
}

#[test]
fn only_rules_within_reach_show_what_follows() {
    let why = |grammar: &str| piped(grammar, &["why", "-", "y in FOLLOW(A)"]).out;
    let stray = why("S -> A\nA -> a\nX -> A y");
    assert!(stray.contains("X cannot be reached from S") && !stray.contains('⇒'), "{stray}");
    assert!(!why("S -> B y\nB -> A\nA -> a\nX -> A y").contains('X'));
}

#[test]
fn why_reads_the_signs_of_the_settings() {
    let home = Folder::new();
    home.file("settings.ron", r##"Settings(version: 1, epsilon: "Λ", end: "#", arrow: "=")"##);
    for text in ["# in FOLLOW(E)", "$ in FOLLOW(E)", "Λ in FIRST(E')", "# in FIRST+(E' = Λ)", "M[E', #]"] {
        assert_eq!(run(&["why", "expr-ll", text, "--home", &home.path("")]).status, 0, "{text}");
    }
}

#[test]
fn a_question_about_a_chart_is_not_given_as_one_to_type() {
    let found = piped("S -> a", &["why", "-", "step 2 of a", "-p", "earley", "-f", "json"]).json();
    let reasons = found["reasons"].as_array().unwrap();
    assert!(reasons.len() > 1 && reasons.iter().all(|reason| reason["question"].is_null()), "{found}");
}
