//! Sets, tables and claims in the ways that students write them, and what earns nothing.

use serde_json::Value;

use crate::support::{Folder, json, run};

const SUMS: &str = "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | id\n";
const SMALL: &str = "S -> a S c | B\nB -> b | ε\n";
const ASSIGN: &str = "S -> L = R | R\nL -> * R | id\nR -> L\n";
const AMBIGUOUS: &str = "E -> E + E | id\n";

fn marked(grammar: &str, sheet: &str) -> Value {
    let folder = Folder::new();
    json(&["check", &folder.file("g.txt", grammar), &folder.file("a.md", sheet)])["submissions"][0].take()
}

fn share(grammar: &str, heading: &str, answer: &str) -> f64 {
    let found = marked(grammar, &format!("## {heading}\n{answer}\n"));
    found["score"].as_f64().unwrap() / found["max_score"].as_f64().unwrap()
}

fn are_right(grammar: &str, heading: &str, answers: &[&str]) {
    for answer in answers {
        let found = marked(grammar, &format!("## {heading}\n{answer}\n"));
        let question = &found["questions"][0];
        let is_clean = question["unreadable"].as_array().is_none_or(Vec::is_empty);
        assert!(found["score"] == 10.0 && found["max_score"] == 10.0 && is_clean, "{answer}\n{found:#}");
    }
}

#[test]
fn sets_are_read_in_any_usual_layout() {
    let follow = [
        "- FOLLOW(S) = {c, $}\n- FOLLOW(B) = {c, $}.",
        "FOLLOW(S) = FOLLOW(B) = { c, $ }",
        "FOLLOW(S) = {c, $}, FOLLOW(B) = {c, $}",
        "FOLLOW(S) = {$} ∪ {c} = {$, c}\nFOLLOW(B) = FOLLOW(S) = {$, c}  // B is last",
        "$FOLLOW(S) = \\{c, \\$\\}$\n**FOLLOW(B)** = {c, EOF}",
        "I took the rules in turn.\nS: c $\nB: c $",
        "follow of S is {c, #}\nfollow of B is {c, #}",
    ];
    are_right(SMALL, "follow", &follow);
    let both = [
        "### FIRST\nS: a b ε\nB: b ε\n### FOLLOW\nS: c $\nB: c $",
        "| | S | B |\n|---|---|---|\n| FIRST | a b ε | b ε |\n| FOLLOW | c $ | c $ |",
        "| | nullable | FIRST | FOLLOW |\n| S | yes | a b | c $ |\n| B | ✓ | b | c $ |",
    ];
    are_right(SMALL, "first and follow", &both);
    let nullable = ["X, Y", "Only X and Y are nullable.", "Nullable = {X, Y}", "E: no\nX: yes\nT: no\nY: yes\nF: no"];
    are_right(SUMS, "nullable", &nullable);
}

#[test]
fn blank_and_padded_sets_earn_nothing_as_follow_through() {
    for (heading, members) in [("first", ""), ("follow", ""), ("first", "+ * ( ) id"), ("follow", "+ * ( ) id $")] {
        let answer = String::from_iter("EXTYF".chars().map(|head| format!("{heading}({head}) = {{ {members} }}\n")));
        assert_eq!(share(SUMS, heading, &answer), 0.0, "{answer}");
    }
    let one_slip = "E: )\nX: )\nT: + )\nY: + )\nF: + * )";
    assert!((0.85..1.0).contains(&share(SUMS, "follow", one_slip)));
}

#[test]
fn an_ll_table_may_number_its_rules_and_take_several_lines() {
    let tables = [
        "1. B -> b\n2. B -> ε\n3. S -> a S c\n4. S -> B\n| | a | b | c | $ |\n| S | 3 | 4 | 4 | 4 |\n| B | \
         | 1 | 2 | 2 |",
        "\ta\tb\tc\t$\nS\tr1\tr2\tr2\tr2\nB\t-\t(3) B -> b\t-> ε\tε",
        "M[S][a] = aSc\nM[S][b] = B\nM[S][c] = B\nM[S][$] = B\nM[B][b] = b\nM[B][c] = λ\nM[B][$] = λ",
    ];
    are_right(SMALL, "ll1 table", &tables);
}

#[test]
fn classes_are_read_from_lists_ticks_and_sentences() {
    let answers = [
        "LALR(1), LR(1)",
        "It is LALR(1) and so LR(1), but not SLR(1), LR(0) or LL(1).",
        "- [ ] LL(1)\n- [ ] LR(0)\n- [ ] SLR\n- [x] LALR\n- [x] LR(1)",
        "| LL(1) | LR(0) | SLR | LALR | LR(1) |\n| ✗ | ✗ | ✗ | ✓ | ✓ |",
        "LL(1): no\nSLR(1): no, because the SLR table has a conflict on =\nLALR(1): yes",
    ];
    are_right(ASSIGN, "classes", &answers);
    for guess in ["all", "none"] {
        assert_eq!(share(ASSIGN, "classes", guess), 0.0);
    }
}

#[test]
fn a_conflict_is_named_by_its_state_its_items_or_its_prefix() {
    let answers = [
        "There is a shift/reduce conflict in state 2 on =.",
        "I2, =",
        "(2, =)",
        "after L on =",
        "{S -> L . = R, R -> L .} on =",
    ];
    are_right(ASSIGN, "slr conflicts", &answers);
    assert!(share(ASSIGN, "slr conflicts", "a reduce/reduce conflict in state 2 on =") < 1.0);
    are_right(ASSIGN, "lalr conflicts", &["There are no conflicts."]);
}

#[test]
fn an_ambiguous_sentence_may_stand_in_prose_but_not_among_guesses() {
    let answers = ["The string id + id + id has two trees.", "w = `id+id+id`", "id + id + id\n(id + id) + id"];
    are_right(AMBIGUOUS, "ambiguous sentence", &answers);
    assert_eq!(share(AMBIGUOUS, "ambiguous sentence", "id\nid + id\nid + id + id"), 0.0);
}

#[test]
fn a_grammar_may_come_with_prose_and_a_first_try() {
    let answers = [
        "First remove the recursion:\nS -> bS`\nS` -> aS` / e",
        "S -> S a | b\nAfter the rewriting we get\nS -> b R\nR -> a R | ε",
    ];
    are_right("S -> S a | b", "equivalent grammar, no left recursion", &answers);
    let endless = marked("S -> S a | b", "## equivalent grammar, no left recursion\nS -> b R\nR -> a R\n");
    assert!(endless["score"] == 5.0 && endless.to_string().contains("R can never finish"), "{endless:#}");
}

#[test]
fn a_condition_that_cannot_be_checked_is_not_dropped_in_silence() {
    let found = marked("S -> S a | b", "## equivalent grammar, greibach\nS -> b R\nR -> a R | ε\n");
    assert!(found.to_string().contains("greibach"), "{found:#}");
}

#[test]
fn of_two_answers_the_later_counts_unless_it_is_blank() {
    let (right, wrong) = ("## follow\nS: c $\nB: c $\n", "## follow\nS: c\nB: b\n");
    for sheet in [format!("{wrong}{right}"), format!("{right}## follow\nFOLLOW(S) =\nFOLLOW(B) =\n")] {
        assert_eq!(marked(SMALL, &sheet)["score"], 10.0, "{sheet}");
    }
}

#[test]
fn answers_may_stand_under_bare_numbers() {
    let folder = Folder::new();
    let questions = r#"[(ask: "follow"), (ask: "leftmost derivation: a c"), (ask: "nullable")]"#;
    let task =
        format!(r#"Assignment(version: 1, title: "", parts: [(grammar: "first-follow", questions: {questions})])"#);
    let sheet = "1.\nS: c $\nB: c $\n\n2.\n1) S\n2) a S c\n3) a B c\n4) a c\n\nQ3: S, B\n";
    let report = json(&["check", &folder.file("task.ron", task), &folder.file("a.txt", sheet)]);
    assert_eq!(report["submissions"][0]["score"], 30.0, "{report:#}");
}

const RIGHT: &str = "E -> T + E | T\nT -> n\n";
const RIGHT_TABLE: &str = "## slr table\n| | n | + | $ | E | T |\n| 0 | s3 | | | 1 | 2 |\n| 1 | | | acc |\n\
    | 2 | | s4 | r2 |\n| 3 | | r3 | r3 |\n| 4 | s3 | | | 5 | 2 |\n| 5 | | | r1 |\n";

#[test]
fn working_and_notes_cost_nothing() {
    are_right(SMALL, "first", &["$\\text{FIRST}(S) = \\{a, b, \\epsilon\\}$\nFIRST(B) = {b, ε}\nFIRST(aSc) = {a}"]);
    are_right(SMALL, "follow", &["FOLLOW(S) = {c, $}\nFOLLOW(B) = FOLLOW(S)"]);
    are_right(
        SUMS,
        "leftmost derivation: id",
        &["E => T X (E -> T X)\n=> F Y X (T -> F Y)\n=> id Y X\n=> id X\n=> id"],
    );
    let states = "I0: E' -> .E, E -> .T+E, E -> .T, T -> .n\nI1: E' -> E. (accept)\nI2:\nE -> T.+E\n\
        E -> T.  (shift/reduce conflict)\nI3: T -> n.   r3\nI4:\nKernel: E -> T+.E\nClosure: E -> .T+E\nE -> .T\n\
        T -> .n\nI5: E -> T+E. // reduce";
    are_right(RIGHT, "lr0 states", &[states]);
    let grammars = ["E -> T X\nX -> + E | ε\nT -> n\nI added X -> ε for the end.", "X -> + E | ε\nE -> n X"];
    are_right(RIGHT, "equivalent grammar, ll1", &grammars);
    are_right(AMBIGUOUS, "ambiguous sentence", &["Consider id + id + id.", "id + id + id is (id + id) + id too"]);
    let trace = "$ | n$ | Shift n\n$n | $ | Reduce n to T\n$T | $ | Reduce T to E\n$E | $ | Accept";
    are_right(RIGHT, "slr trace: n", &[trace]);
}

#[test]
fn an_lr0_table_may_have_one_column_of_actions() {
    let table = "State | Action | n | + | E | T\n0 | shift | 3 | | 1 | 2\n1 | accept\n\
        2 | shift / reduce E -> T | | 4\n3 | r3\n4 | shift | 3 | | 5 | 2\n5 | reduce E -> T + E";
    are_right(RIGHT, "lr0 table", &[table]);
}

#[test]
fn lalr_states_may_be_only_those_that_merge() {
    let grammar = "S -> C C\nC -> c C | d\n";
    let full = "## lr1 states\n0: S' -> .S, $\n1: S' -> S., $\n2: S -> C.C, $\n3: C -> c.C, c/d\n4: C -> d., c/d\n\
        5: S -> CC., $\n6: C -> c.C, $\n7: C -> d., $\n8: C -> cC., c/d\n9: C -> cC., $\n";
    let merged = "## lalr states\n36: C -> c.C, c/d/$\nC -> .cC, c/d/$\nC -> .d, c/d/$\n47: C -> d., c/d/$\n";
    let score = |more: &str| marked(grammar, &format!("{merged}{more}{full}"))["questions"][0]["score"].take();
    assert_eq!(score("89: C -> cC., c/d/$\n"), 10.0);
    assert_ne!(score(""), 10.0);
}

#[test]
fn claims_are_read_or_reported_but_not_guessed() {
    let conflicts = [
        "State 2 has a shift/reduce conflict",
        "State 2 on +: shift/reduce conflict\n  E -> T . + E\n  E -> T .",
        "There is one in the state {E -> T.+E, E -> T.} on +, as it is LR(0).",
    ];
    are_right(RIGHT, "lr0 conflicts", &conflicts);
    are_right(RIGHT, "slr conflicts", &["The table has no shift/reduce or reduce/reduce conflicts"]);
    are_right(
        RIGHT,
        "classes",
        &["It fails LL(1) and LR(0), but is SLR(1).", "LL(1) fails, LR(0) fails, SLR(1) works"],
    );
    assert_eq!(share(RIGHT, "classes", "I don't know whether it is SLR(1)"), 0.0);
    assert_eq!(share(AMBIGUOUS, "equivalent grammar, unambiguous", "E -> E P E | id\nP -> +"), 0.0);
}

#[test]
fn claims_follow_through_from_the_students_own_table() {
    let claims = "## slr conflicts\nstate 2 on +\n## classes\nLL(1): no\nSLR: no\nLALR: yes\n";
    let scores = |table: &str| {
        let found = marked(RIGHT, &format!("{table}{claims}"));
        [1, 2].map(|place| found["questions"][place]["score"] == 10.0)
    };
    assert_eq!((scores(&RIGHT_TABLE.replace("s4", "s4/r2")), scores(RIGHT_TABLE)), ([true; 2], [false; 2]));
}

#[test]
fn a_hint_names_no_conflict_that_was_missed() {
    let folder = Folder::new();
    let call = ["check", "expr-ambiguous", &folder.file("a.md", "## slr conflicts\nnone\n")];
    let (full, hinted) = (run(&call).out, run(&[&call[..], &["--hints"]].concat()).out);
    assert!(full.contains("on +") && !hinted.contains("on +") && hinted.matches("mistake").count() == 1, "{hinted}");
}

#[test]
fn signs_that_a_code_page_lost_are_put_back_and_quoted_answers_are_reported() {
    let lost =
        marked(SMALL, "## ll1 table\n| | a | b | c | $ |\n| S | S ? aSc | B | B | B |\n| B | | b | B ? ? | ? |\n");
    assert!(lost["score"] == 10.0 && lost["remarks"].to_string().contains("UTF-8"), "{lost:#}");
    assert_eq!(marked(SMALL, "## follow\n> FOLLOW(S) = {c, $}\n")["unreadable"][0]["line"], 2);
}

#[test]
fn an_answer_finds_its_grammar_by_its_symbols_and_its_question_by_its_file() {
    let folder = Folder::new();
    let parts = r#"(grammar: "first-follow", questions: [(ask: "first"), (ask: "follow")]),
        (grammar: "E -> n", questions: [(ask: "follow")])"#;
    let task = folder.file("task.ron", format!(r#"Assignment(version: 1, title: "", parts: [{parts}])"#));
    let score = |name, sheet| json(&["check", &task, &folder.file(name, sheet)])["submissions"][0]["score"].take();
    assert_eq!(score("a.md", "## 1b. FOLLOW\nS: c $\nB: c $\n## 2a. FOLLOW\nE: $\n"), 20.0);
    assert_eq!([score("b.md", "## FOLLOW\nE: $\n"), score("hw4_q3.txt", "E: $\n")], [10.0; 2]);
}

#[test]
fn a_table_may_be_lists_and_a_derivation_may_run_backwards() {
    let table = "0: n s3, E 1, T 2\n1: $ acc\n2: + s4, $ r2\n3: + r3, $ r3\n4: n s3, E 5, T 2\n5: on $ reduce 1";
    are_right(RIGHT, "slr table", &[table]);
    are_right(RIGHT, "rightmost derivation: n + n", &["n + n <= T + n <= T + T\n<= T + E <= E"]);
    are_right(SMALL, "follow", &["Follow of S: c and $\nFollow B = c, $"]);
}

#[test]
fn loose_words_around_a_numbered_answer_cost_nothing() {
    let folder = Folder::new();
    let questions = r#"[(ask: "leftmost derivation: b"), (ask: "equivalent grammar, ll1")]"#;
    let task =
        format!(r#"Assignment(version: 1, title: "", parts: [(grammar: "S -> S a | b", questions: {questions})])"#);
    let sheet = "1. derivation\nS => b\nQ2\nI removed the left recursion:\nS -> b R\nR -> a R | ε\n";
    let report = json(&["check", &folder.file("task.ron", task), &folder.file("a.txt", sheet)]);
    assert_eq!(report["submissions"][0]["score"], 20.0, "{report:#}");
    assert_eq!(marked(SMALL, "\ta\tb\tc\t$\nS\t1\t2\t2\t2\nB\t\t3\t4\t4\n")["score"], 10.0);
}

#[test]
fn a_slip_is_followed_along_a_chain_of_twenty_thousand_sets() {
    let chain = String::from_iter((0..20_000).map(|at| format!("N{at} -> N{}\n", at + 1))) + "N20000 -> x y z\n";
    for (set, members, origin) in [("FIRST", "x, y", "FIRST(N20000)"), ("FOLLOW", "$, x", "FOLLOW(N0)")] {
        let answer = String::from_iter((0..=20_000).map(|at| format!("{set}(N{at}) = {{ {members} }}\n")));
        let found = marked(&chain, &format!("## {set}\n{answer}"));
        let mistakes = found["questions"][0]["mistakes"].as_array().unwrap();
        assert_eq!((mistakes.len(), mistakes[0]["at"].as_str().unwrap()), (20_001, origin));
    }
}

#[test]
fn a_question_too_large_to_write_out_is_left_unmarked() {
    let wide = String::from_iter((0..1500).map(|at| format!("N{at} -> t{at} | N{}\n", at + 1))) + "N1500 -> x\n";
    for sheet in ["## first\nFIRST(N0) = { t0 }", "## ll1 table\nM[N0, t0] = N0 -> t0", "## slr table\n0 t0 s2"] {
        let unreadable = marked(&wide, sheet)["questions"][0]["unreadable"].to_string();
        assert!(unreadable.contains("over 1,000,000 entries. Raise the limit with --max-steps"), "{unreadable}");
    }
}
