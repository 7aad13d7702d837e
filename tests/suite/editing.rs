//! The Grammar view, its editor, reloading, finding and saved walks.

use std::fs;

use crate::support::{Folder, after, golden, piped, run, screen, step};

#[test]
fn golden_screens() {
    golden("grammar-view", &after(&mut screen(&["expr"]), "G"));
    golden("grammar-editor-error", &screen(&["expr"]).press("e End Enter").unwrap().paste("T F").text());
}

#[test]
fn a_pasted_grammar_is_analysed_and_walked() {
    let mut screen = screen(&[]);
    assert!(screen.paste("S -> a S b | c\r\n").text().contains("LL(1)    yes"));
    assert!(screen.paste("S -> a").text().contains("LL(1)    no"));
    assert!(after(&mut screen, "Ctrl-z").contains("LL(1)    yes"));
    assert!(after(&mut screen, "Escape Enter").contains("▸a c b $"));
}

#[test]
fn edits_are_never_dropped_unasked_and_saving_keeps_the_line_ends() {
    let folder = Folder::new();
    let path = folder.file("g.txt", "\u{feff}S -> a\r\n");
    let mut screen = screen(&[&path]);
    assert!(after(&mut screen, "e Space | Space b Escape q").contains("unsaved edits") && !screen.has_quit());
    assert!(screen.press("Enter").unwrap().has_quit());
    assert_eq!(fs::read_to_string(&path).unwrap(), "\u{feff}S -> a | b\r\n");
}

#[test]
fn a_changed_file_reloads_and_the_walk_keeps_its_place() {
    let folder = Folder::new();
    let path = folder.file("g.txt", "S -> S + a | a\n");
    let mut screen = screen(&[&path, "a + a + a"]);
    screen.press(": 5 Enter b Enter").unwrap();
    folder.file("g.txt", "S -> b | S + a | a\n");
    let reloaded = screen.resize(80, 24).text();
    assert!(step(&reloaded) == 5 && reloaded.contains("reduce by 2)"), "{reloaded}");
    assert_eq!(step(&after(&mut screen, "n")), 8);
    folder.file("g.txt", "S -> b\nbroken line\n");
    assert!(screen.resize(80, 24).text().contains("last good version"));
}

#[test]
fn a_file_that_changed_under_edits_is_not_overwritten_unasked() {
    let folder = Folder::new();
    let path = folder.file("g.txt", "S -> a\n");
    let mut screen = screen(&[&path]);
    screen.press("e b").unwrap();
    folder.file("g.txt", "S -> theirs\n");
    assert!(after(&mut screen, "Ctrl-s").contains("has changed since"));
    assert_eq!(fs::read_to_string(&path).unwrap(), "S -> theirs\n");
}

#[test]
fn finding_states_rules_and_symbols() {
    let find = |view: &str, text: &str| {
        screen(&["tiny"]).press(view).unwrap().press("/").unwrap().paste(text).press("Enter").unwrap().text()
    };
    assert!(find("P", "state 41").contains("State 41"));
    assert!(find("G", "Params").contains("FOLLOW(Params) = { ) }"));
    assert!(find("G", "Expr <= Expr").contains("▸ 22  Expr → Expr <= Expr"));
    assert!(find("G", "Prams").contains("Did you mean Params?"));
}

#[test]
fn a_saved_walk_opens_as_it_was() {
    let (folder, mut original) = (Folder::new(), screen(&["expr-ambiguous", "id + id * id + id"]));
    original.press("End b Enter 2 End 2 [ Left s Ctrl-u").unwrap().paste(&folder.path("w.ron")).press("Enter").unwrap();
    let seen = ["Escape", "B", "Escape Home n"].map(|keys| (keys, after(&mut original, keys)));
    for path in [&folder.path("w.ron"), "tests/formats/walk-1.ron"] {
        let mut opened = screen(&[path]);
        seen.iter().for_each(|(keys, text)| assert_eq!(&after(&mut opened, keys), text));
        assert_eq!(run(&["table", path, "--summary"]).status, 1);
    }
    assert!(piped("Walk(version: 99, novelty: true)", &["-"]).err.contains("install a newer"));
}

#[test]
fn a_read_only_file_is_saved_under_another_name() {
    let folder = Folder::new();
    let path = folder.file("g.txt", "E -> E + n | n\n");
    let mut permissions = std::fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&path, permissions).unwrap();
    assert!(after(&mut screen(&[&path]), "t 1 Enter Ctrl-s Enter").contains("Saved"));
    assert!(std::fs::read_to_string(folder.path("new-g.txt")).unwrap().contains("E'"));
}
