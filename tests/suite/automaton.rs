//! The Automaton view.

use crate::support::{Folder, after, golden, screen};

fn prefix(example: &str, text: &str) -> String {
    let mut screen = screen(&[example]);
    screen.press("A i").unwrap().paste(text);
    after(&mut screen, "Enter")
}

fn assert_shows(text: &str, parts: &[&str]) {
    let squeezed = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for part in parts {
        assert!(squeezed.contains(part), "no `{part}` in\n{text}");
    }
}

#[test]
fn golden_screens() {
    golden("automaton-small", &after(&mut screen(&["expr"]), "A Right Right Right Right Right"));
    golden("automaton-one-state", &after(&mut screen(&["expr"]), "A z Down Down Down Enter"));
    golden("automaton-prefix", &prefix("expr", "E +"));
    golden("automaton-wide", &after(screen(&["expr"]).resize(120, 44), "A Enter Enter Down"));
}

#[test]
fn a_large_automaton_is_shown_a_state_at_a_time() {
    let folder = Folder::new();
    let rules: String = (0..30).map(|number| format!("Stmt -> key{number} Stmt end{number}\n")).collect();
    let path = folder.file("large.txt", rules + "Stmt -> skip\n");
    golden("automaton-large", &after(&mut screen(&[&path]), "A Down Enter"));
}

#[test]
fn a_click_selects_a_state() {
    assert_shows(&screen(&["expr"]).press("A").unwrap().click(25, 9).text(), &["▸State 2", "On T from"]);
}

#[test]
fn valid_items_come_with_their_derivations() {
    assert_shows(
        &prefix("expr", "E +"),
        &["E → E + • T E' ⇒* E ⇒ E + T", "T → • F E' ⇒* E + T ⇒ E + F", "F → • id E' ⇒* E + F ⇒ E + id"],
    );
    assert_shows(&prefix("expr", "(E+("), &["F → ( • E ) E' ⇒* ( E + F ) ⇒ ( E + ( E ) )"]);
    assert_shows(&prefix("expr", "E+T"), &["Its end, E + T, is a handle"]);
}

#[test]
fn a_string_that_is_no_prefix_is_explained() {
    assert_shows(&prefix("expr", "E + *"), &["E + leads to state 6, which has no edge on *", "Only F, (, id or T"]);
    assert_shows(&prefix("expr", "E + ?"), &["? is no symbol"]);
}

#[test]
fn edges_are_walked_under_any_parser_at_any_size() {
    let mut screen = screen(&["expr", "-p", "earley"]);
    assert_shows(&after(&mut screen, "A z Enter Enter Backspace"), &["that of LR(0)", "State 1"]);
    assert_shows(&after(&mut screen, "/ s 9 Enter"), &["State 9 (inadequate)"]);
    assert_shows(&after(screen.resize(30, 10), "z / i d Enter"), &["State 5", "F → id •"]);
}
