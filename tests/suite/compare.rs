//! `parsewalk compare`.

use serde_json::{Value, json};

use crate::support::{self, Folder, run};

fn compared(first: &str, second: &str) -> Value {
    let folder = Folder::new();
    support::json(&["compare", &folder.file("first", first), &folder.file("second", second)])
}

#[test]
fn the_usual_rewrites_are_proved() {
    for (first, second) in [("expr", "expr-ll"), ("needs-three", "needs-one")] {
        assert_eq!(run(&["compare", first, second]).status, 0, "{first}");
    }
    assert_eq!(compared("S -> a S b | c", "T -> a a T b b | a c b | c")["proof"], "unfolding");
    assert_eq!(compared("S -> S a b | a", "S -> a b S | a")["verdict"], "different");
    assert_eq!(compared("S -> S b a | a", "S -> a b S | a")["proof"], "automata");
    assert_eq!(compared("S -> '+' S | x", "%%\ns: '+' s | 'x';")["verdict"], "equivalent");
}

#[test]
fn grammars_that_are_written_afresh_are_proved_by_lemmas() {
    for (first, second) in [("expr", "expr-ambiguous"), ("dangling-else", "matched-else")] {
        assert_eq!(support::json(&["compare", first, second])["proof"], "lemmas", "{first}");
    }
    let pairs = [
        ("S -> S S | ( S ) | ε", "S -> ( S ) S | ε"),
        ("S -> 0 S 1 S | 1 S 0 S | ε", "S -> 0 Y | 1 X | ε\nX -> 0 S | 1 X X\nY -> 1 S | 0 Y Y"),
        ("S -> S ! | S S | ( S ) | x", "S -> T S | T\nT -> A B\nA -> ( S ) | x\nB -> ! B | ε"),
        ("S -> x S y | x S | x", "S -> x S y | A\nA -> A x | x"),
    ];
    for (first, second) in pairs {
        assert_eq!(compared(first, second)["proof"], "lemmas", "{second}");
    }
}

#[test]
fn a_difference_has_a_shortest_sentence_each_way() {
    let expected = json!({"verdict": "different", "only_in_first": [], "only_in_second": ["a", "a", "b"],
        "shortest": true, "proof": null, "agree_up_to": null});
    assert_eq!(compared("S -> a S b | ε", "S -> a S b | a b | a a b"), expected);
}

#[test]
fn too_few_steps_leave_it_undecided() {
    let ran = run(&["compare", "expr", "expr-ll", "--max-steps", "10"]);
    assert!(ran.status == 3 && ran.out.contains("--max-steps"), "{}", ran.out);
    assert_eq!(run(&["compare", "-", "-"]).status, 2);
}
