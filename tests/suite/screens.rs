//! The Parse view and the gallery.

use crate::support::{Folder, after, golden, screen, step};

#[test]
fn golden_screens() {
    golden("gallery", &screen(&[]).text());
    golden("screen-lr-reduce", &after(&mut screen(&["expr", "id * id + id"]), ": 7 Enter"));
    golden("screen-ll-expand", &after(&mut screen(&["expr-ll"]), ": 1 1 Enter"));
    golden("screen-error", &after(&mut screen(&["expr", "id + * id"]), "End"));
    golden("screen-left-recursion", &after(&mut screen(&["left-recursion"]), "End"));
    golden("screen-ascii", &after(&mut screen(&["anbn", "--ascii"]), ": 5 Enter"));
    golden("screen-wide", &after(screen(&["expr", "-p", "lr1"]).resize(132, 32), ": 8 Enter"));
    let mut ambiguous = screen(&["expr-ambiguous"]);
    golden("screen-conflict", &after(&mut ambiguous, "End 2 Left"));
    golden("screen-two-trees", &after(&mut ambiguous, "T"));
}

#[test]
fn the_readme_shows_the_real_screen() {
    let picture = after(&mut screen(&["expr", "id * id + id"]), ": 7 Enter");
    assert!(
        include_str!("../../README.md").replace("\r\n", "\n").contains(&picture),
        "put this in README.md:\n{picture}"
    );
}

#[test]
fn a_step_looks_the_same_however_it_is_reached() {
    let mut screen = screen(&["expr-ll", "( id + id ) * id"]);
    let forwards: Vec<String> = (0..20).map(|_| after(&mut screen, "Right")).collect();
    for (place, text) in forwards.iter().enumerate().rev().skip(1) {
        assert_eq!(&after(&mut screen, "Tab Down Shift-Tab h"), text, "step {place}");
    }
}

#[test]
fn breakpoints_stop_runs_in_both_directions() {
    for (name, steps) in [("rule 6", [2, 7, 11]), ("state 3", [3, 8, 14]), ("id", [1, 6, 10])] {
        let mut screen = screen(&["expr"]);
        screen.press("b End Enter").unwrap().paste(name).press("Enter").unwrap();
        let ahead = steps.iter().filter(|&&step| step > 1);
        ahead.for_each(|&expected| assert_eq!(step(&after(&mut screen, "n")), expected, "{name}"));
        assert_eq!(step(&after(&mut screen, "N")), steps[1], "{name}");
    }
}

#[test]
fn finishing_a_nonterminal() {
    assert_eq!(step(&after(&mut screen(&["expr-ll"]), "Right f")), 6);
    assert!(after(&mut screen(&["expr"]), ": 6 Enter f").contains("Next: reduce by 1) E → E + T"));
}

#[test]
fn a_tree_node_leads_to_the_step_that_made_it() {
    assert_eq!(step(&after(&mut screen(&["expr"]), "End Tab Down Down Enter")), 4);
    assert_eq!(step(&after(&mut screen(&["expr-ll"]), "End Tab Down Down > Enter")), 6);
}

#[test]
fn the_timeline_is_clicked_and_dragged() {
    let mut screen = screen(&["expr"]);
    assert_eq!(step(&screen.click(32, 22).text()), 8);
    assert_eq!(step(&screen.drag(79, 3).text()), 14);
    assert_eq!(step(&screen.drag(0, 22).text()), 1);
}

#[test]
fn branches_stay_and_show_how_they_end() {
    let listed = after(&mut screen(&["merge-conflict"]), "End 2 Home End 1 Home End 2 B");
    assert!(
        listed.contains("branch 1  ✗ rejects")
            && listed.contains("branch 2  ✓ accepts")
            && !listed.contains("branch 3")
    );
}

#[test]
fn left_recursion_can_be_led_by_hand() {
    assert!(after(&mut screen(&["left-recursion"]), "1 1 2 End").contains("Accept"));
}

#[test]
fn the_input_and_the_parser_change_in_place() {
    let mut screen = screen(&["expr"]);
    screen.press("i Ctrl-u").unwrap().paste("( id\r\n)\r\n").press("Enter p Down Enter").unwrap();
    assert!(screen.text().contains("▸( id ) $") && screen.text().contains("LALR(1)"));
}

#[test]
fn deep_nesting_and_every_size_draw() {
    let folder = Folder::new();
    let deep = folder.file("deep.txt", format!("{}id{}", "( ".repeat(20_000), " )".repeat(20_000)));
    for name in ["expr", "expr-ll"] {
        let mut screen = screen(&[name, "--input-file", &deep]);
        for (width, height) in [(0, 0), (2, 2), (30, 10), (47, 13), (300, 90), (80, 24)] {
            screen.resize(width, height).press(": 5 0 0 0 0 Enter Tab Down Down z Tab PageDown z ? Escape").unwrap();
        }
        assert!(after(&mut screen, "End").contains("Accept"));
    }
}

#[test]
fn a_table_that_just_overflows_keeps_its_brackets_and_its_gotos() {
    assert!(after(&mut screen(&["expr-ambiguous"]), "End Right End").contains("[acc]"));
    let folder = crate::support::Folder::new();
    let path = folder.file("g.txt", "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id | num");
    assert!(!screen(&[&path, "id", "-p", "slr"]).text().contains("column"));
}
