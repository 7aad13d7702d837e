//! The methods that guess, and the other ways to see a parse.

use crate::support::{Folder, after, golden, json, piped, run, screen};

#[test]
fn golden_screens() {
    golden("screen-descent", &after(&mut screen(&["backtracking"]), ": 4 Enter"));
    golden("screen-item-pda", &after(&mut screen(&["item-stack"]), ": 3 Enter"));
    golden("screen-shift-reduce", &after(&mut screen(&["dead-ends"]), "Right"));
    golden("screen-brute-force", &after(&mut screen(&["bounded-search"]), ": 9 Enter"));
    golden("screen-machine", &after(&mut screen(&["centre-b"]), "m Right Right"));
    golden("screen-syntax-tree", &after(&mut screen(&["expr-ll", "a + b * c + d"]), "d 3"));
    golden("screen-two-parsers", &after(&mut screen(&["two-cs", "c c d"]), "S 4 Right Right Right Right"));
}

#[test]
fn the_two_tables_of_dead_ends() {
    golden("parse-dead-ends-aabb", &run(&["parse", "anbn", "aabb", "-p", "shift-reduce"]).out);
    golden("parse-dead-ends-aa", &run(&["parse", "dead-ends", "aa", "-p", "shift-reduce"]).out);
}

#[test]
fn derivations_and_syntax_trees() {
    golden("parse-rightmost", &run(&["parse", "expr", "a * (b + c)", "--derivation", "rightmost", "--ast"]).out);
    assert!(run(&["parse", "anbn", "ab", "--derivation", "leftmost"]).out.contains("⇒ a [ε] b"));
}

#[test]
fn a_finished_call_is_entered_again_and_its_failure_stays_as_a_branch() {
    let parsed = json(&["parse", "backtracking", "a", "-p", "descent"]);
    let actions: Vec<&str> =
        parsed["steps"].as_array().unwrap().iter().map(|step| step["action"].as_str().unwrap()).collect();
    assert_eq!(actions, ["expand", "expand", "match", "backtrack", "expand", "match", "accept"]);
    assert!(after(&mut screen(&["backtracking"]), "B 2").contains("Dead end"));
}

#[test]
fn the_user_can_choose_the_moves() {
    assert!(after(&mut screen(&["dead-ends"]), "Right 2 End").contains("Dead end"));
}

#[test]
fn searches_that_cannot_end_say_why() {
    let brute = run(&["parse", "endless-search", "b a", "-p", "brute-force"]);
    assert!(brute.status == 3 && brute.err.contains("remove-epsilon"), "{}", brute.err);
    assert_eq!(run(&["parse", "bounded-search", "b a", "-p", "brute-force"]).status, 1);
    assert_eq!(run(&["parse", "endless-search", "b a a", "-p", "brute-force"]).status, 0);
    for parser in ["descent", "item-pda"] {
        assert!(run(&["parse", "expr", "id", "-p", parser]).err.contains("left recursion: E → E + T"));
    }
    for parser in ["descent", "item-pda", "shift-reduce", "brute-force"] {
        let limited = run(&["parse", "palindromes", "a b a a b a a", "-p", parser, "--max-steps", "9"]);
        assert!(limited.status == 3 && limited.err.contains("--max-steps"), "{parser}");
    }
}

#[test]
fn a_syntax_tree_loses_only_brackets_and_separators() {
    let tree = |(grammar, input): (&str, &str)| {
        let out = piped(grammar, &["parse", "-", input, "-p", "earley", "--ast"]).out;
        let drawing = out.split_once("Abstract syntax tree").unwrap().1.split_once("Accepted").unwrap().0;
        format!("{grammar}{drawing}")
    };
    let cases = [
        ("S -> a S b | ε", "a a b b"),
        ("S -> a S b | b", "a a b b b"),
        ("E -> T R\nR -> ^ E | ε\nT -> n", "n ^ n ^ n"),
        ("E -> id ( A ) | id [ A ] | id\nA -> E | A , E", "id ( id , id [ id ] )"),
        ("S -> if E then S else S | x\nE -> c", "if c then x else x"),
    ];
    golden("parse-syntax-trees", &cases.map(tree).concat());
}

#[test]
fn a_move_through_a_cycle_is_no_dead_end() {
    let folder = Folder::new();
    let open = |grammar, input| screen(&[&folder.file("g.txt", grammar), input, "-p", "shift-reduce"]);
    let mut whole = open("S -> A S | b\nA -> ε", "b");
    assert!(!whole.text().contains("dead end"));
    assert!(after(&mut whole, "2 1 1 1").contains("Accept"));
    assert!(open("T -> S c\nS -> A S | b\nA -> ε", "b c").text().contains("redundant"));
}

#[test]
fn the_cure_for_an_endless_search_is_preselected() {
    assert!(after(&mut screen(&["endless-search", "b a"]), "End t Enter").contains("can derive ε. Rules get copies"));
}

#[test]
fn the_procedures_need_no_input() {
    assert!(run(&["table", "expr-ll", "-p", "descent"]).out.contains("expect(id)"));
}
