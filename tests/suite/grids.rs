//! Filling in grids on the screen.

use crate::support::{after, golden, screen};

#[test]
fn a_filled_grid_is_checked_and_a_mistake_leads_to_its_construction() {
    let mut screen = screen(&["first-follow"]);
    screen.press("L Down Down Down Enter 3").unwrap().paste("c $\nc");
    golden("fill-follow", &after(&mut screen, "Enter Ctrl-a"));
    assert!(after(&mut screen, "Ctrl-e End").contains("FOLLOW(B)  { c, $ }"));
    assert!(after(&mut screen, "L Enter Enter Space $ Enter").contains("All right"));
    assert!(after(&mut screen, "Ctrl-c").contains("not saved") && !screen.has_quit());
}

#[test]
fn the_students_own_table_can_be_stepped_to_its_failure() {
    let mut screen = screen(&["first-follow"]);
    screen.press("L Down Down Down Enter 4").unwrap().paste("1\t2\t2\t2\n\t\tb\teps");
    let failed = after(&mut screen, "Enter Ctrl-r End");
    assert!(failed.contains("LL(1), yours") && failed.contains("The cell for row B on c is empty"), "{failed}");
    assert!(!failed.contains("Expected") && after(&mut screen, "Home").contains("your table says: expand by"));
    assert!(!after(&mut screen, "Escape").contains("yours") && after(&mut screen, "Ctrl-r").contains("yours"));
    assert!(after(&mut screen, "G P End").contains("Accept"));
}

#[test]
fn the_students_own_table_keeps_their_numbers_across_a_gap() {
    let mut screen = screen(&["anbn", "-p", "slr"]);
    screen.press("L Down Down Down Enter 9").unwrap().paste("s3");
    assert!(after(&mut screen, "Enter Ctrl-r Home").contains("s3"), "{}", screen.text());
}
