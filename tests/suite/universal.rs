//! Earley's parser and CYK.

use crate::support::{Folder, after, golden, json, piped, run, screen};

#[test]
fn golden_screens_and_reports() {
    golden("screen-earley", &after(&mut screen(&["every-tree"]), ": 1 2 Enter"));
    golden("screen-cyk", &after(&mut screen(&["triangle"]), ": 9 Enter"));
    golden("parse-earley", &run(&["parse", "every-tree", "n - n", "-p", "earley"]).out);
    golden("parse-cyk", &run(&["parse", "expr", "id + id", "-p", "cyk"]).out);
}

#[test]
fn the_screen_pages_through_the_trees() {
    let mut screen = screen(&["every-tree"]);
    assert!(after(&mut screen, "End ]").contains("tree 2 of 5"));
    assert!(after(&mut screen, "[ [").contains("tree 5 of 5"));
    let both = after(&mut screen, "T");
    assert!(both.contains("tree 5 of 5") && both.contains("tree 1 of 5"), "{both}");
}

#[test]
fn trees_are_counted_exactly() {
    let input = format!("n{}", " - n".repeat(40));
    assert_eq!(json(&["parse", "every-tree", &input, "-p", "earley"])["tree_count"], "2622127042276492108820");
    let cyclic = piped("S -> S | a", &["parse", "-", "a", "-p", "earley", "--tree", "3", "-f", "json"]).json();
    assert_eq!(cyclic["tree_count"], "infinite");
    assert_eq!(cyclic["tree"]["children"][0]["children"][0]["children"][0]["symbol"], "a");
}

#[test]
fn a_tree_that_is_not_there_is_a_wrong_call() {
    let ran = run(&["parse", "every-tree", "n - n - n", "-p", "earley", "--tree", "3"]);
    assert!(ran.status == 2 && ran.err.contains("from 1 to 2"), "{}", ran.err);
    assert_eq!(run(&["parse", "every-tree", "n", "--tree", "1"]).status, 2);
}

#[test]
fn only_work_beyond_linear_meets_the_limit() {
    let folder = Folder::new();
    let status = |grammar: &str, input: &str, parser: &str| {
        piped(input, &["parse", &folder.file("g.txt", grammar), "-p", parser, "--quiet", "--max-steps", "1000"]).status
    };
    assert_eq!(status("S -> a S | a", &"a ".repeat(20_000), "earley"), 0);
    assert_eq!(status("S -> ( S ) | ε", &("( ".repeat(200_000) + &") ".repeat(200_000)), "earley"), 0);
    assert_eq!(status("S -> S S | a", &"a ".repeat(200), "earley"), 3);
    assert_eq!(status("S -> a S | a", &"a ".repeat(20_000), "cyk"), 3);
}

#[test]
fn a_saved_walk_keeps_the_tree_that_was_shown() {
    let folder = Folder::new();
    let mut walk = screen(&["expr-ambiguous", "id + id * id", "-p", "earley"]);
    let shown = after(&mut walk, "End ]");
    walk.press("s Ctrl-u").unwrap().paste(&folder.path("saved.ron")).press("Enter").unwrap();
    let body = |text: String| Vec::from_iter(text.lines().skip(1).take(21).map(str::to_owned));
    assert_eq!(body(screen(&[&folder.path("saved.ron")]).text()), body(shown));
}

#[test]
fn the_root_item_is_that_of_the_tree_on_show() {
    let mut screen = screen(&["expr-ambiguous", "id + id * id", "-p", "earley"]);
    assert!(after(&mut screen, "End").contains("[E → E * E •, 0] spans"));
    assert!(after(&mut screen, "]").contains("[E → E + E •, 0] spans"));
}

#[test]
fn a_narrow_chart_keeps_its_items() {
    golden("screen-earley-narrow", &after(&mut screen(&["json", "-p", "earley"]), "End"));
}

#[test]
fn cyk_takes_a_long_chain_of_unit_rules() {
    let chain: String = (0..20_000).map(|at| format!("N{at} -> N{}\n", at + 1)).collect();
    assert_eq!(piped(chain + "N20000 -> x\n", &["parse", "-", "x", "-p", "cyk", "--quiet"]).status, 0);
}
