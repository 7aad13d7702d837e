//! Sets, tables and claims in the ways that students write them, and what earns nothing.

use serde_json::Value;

use crate::support::{Folder, json};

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
        "1. B -> b\n2. B -> ε\n3. S -> a S c\n4. S -> B\n| | a | b | c | $ |\n| S | 3 | 4 | 4 | 4 |\n| B | | 1 | 2 | 2 |",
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
