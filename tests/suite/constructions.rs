//! Constructions: stepping, and predicting.

use crate::support::{after, golden, screen, step};

#[test]
fn golden_constructions() {
    golden("construct-follow", &after(&mut screen(&["expr-ll"]), "c 3 Right Right"));
    golden("construct-lr1", &after(&mut screen(&["expr"]), "c 9 Right Right Right"));
    golden("construct-lr0-table", &after(&mut screen(&["expr"]), "c End Up Up Up Enter n n n Right"));
    golden("construct-nfa", &after(&mut screen(&["expr"]), "c 6 Right Right Right"));
    golden("construct-wrong", &after(&mut screen(&["expr-ll"]), "c 3 x Enter $ Enter"));
}

#[test]
fn a_right_prediction_takes_the_step_and_the_last_hint_is_the_answer() {
    let mut screen = screen(&["expr"]);
    assert!(after(&mut screen, "c 8 x H H H").contains("The answer is: E → • E + T , E → • T"));
    after(&mut screen, "Enter");
    screen.paste("E->.T, E -> . E + T");
    assert_eq!(step(&after(&mut screen, "Enter")), 2);
}

#[test]
fn first_of_a_typed_string() {
    let mut screen = screen(&["expr-ll"]);
    after(&mut screen, "c 2 i");
    screen.paste("T' E' )");
    assert!(after(&mut screen, "Enter").contains("FIRST(T' E' )) = { +, *, ) }"));
}

#[test]
fn every_construction_draws_at_any_size() {
    let mut screen = screen(&["expr-precedence"]);
    for kind in 0..14 {
        after(screen.resize(80, 24), &format!("c Home {}Enter", "Down ".repeat(kind)));
        for (width, height) in [(20, 6), (40, 12), (80, 24)] {
            after(screen.resize(width, height), "x H x Right n Down z z");
        }
        assert!(after(&mut screen, "End").contains("Done"), "construction {kind}");
    }
}
