//! Predict mode in a parse: what it hides, what it takes as right, and what it says of a wrong answer.

use parsewalk::Screen;

use crate::support::{after, screen};

/// Opens the menu, and takes the entry with these words.
fn guess(screen: &mut Screen, words: &str) -> String {
    let menu = after(screen, "Right");
    let entry = |line: &str| {
        let (before, _) = line.rsplit(['│', '┃']).nth(1)?.split_once(words)?;
        before.trim_end().chars().last().filter(char::is_ascii_alphanumeric)
    };
    let number = menu.lines().take(13).find_map(entry).unwrap_or_else(|| panic!("no `{words}` in\n{menu}"));
    after(screen, &number.to_string())
}

#[test]
fn a_move_that_leads_nowhere_is_wrong() {
    let mut bottom_up = screen(&["dead-ends"]);
    assert!(!after(&mut bottom_up, "Right x").contains("can accept"));
    assert!(guess(&mut bottom_up, "reduce by 4)").contains("dead end. Nothing that S derives starts with B"));
    assert!(guess(&mut bottom_up, "reduce by 3)").contains("1 right, 1 wrong"));
    let mut top_down = screen(&["backtracking"]);
    top_down.press("Right x").unwrap();
    assert!(guess(&mut top_down, "expand by 3)").contains("alternatives in order"));
}

#[test]
fn the_hidden_step_is_in_no_pane() {
    for (example, keys, shown) in [
        ("every-tree", "Right Right", "E → n •"),
        ("triangle", "End Left Left", "R"),
        ("item-stack", "Right Right Right", "▸ 5"),
    ] {
        let mut screen = screen(&[example]);
        assert!(after(&mut screen, keys).contains(shown), "{}", screen.text());
        assert!(!after(&mut screen, "x").contains(shown), "{}", screen.text());
    }
    assert!(after(&mut screen(&["expr"]), "x w").contains("would give the step away"));
}

#[test]
fn hints_speak_the_methods_own_terms_and_the_menus() {
    assert!(after(&mut screen(&["backtracking"]), "Right Right Right x H H H").contains("The answer is: dead end."));
    for (example, clue) in
        [("every-tree", "after its dot"), ("triangle", "cell in hand"), ("bounded-search", "leftmost")]
    {
        assert!(after(&mut screen(&[example]), "Right Right x H").contains(clue), "{example}");
    }
    let mut triangle = screen(&["triangle"]);
    triangle.press("x").unwrap();
    assert!(guess(&mut triangle, "fill in S for token 1").contains("no rule of S has this token"));
    assert!(guess(&mut triangle, "fill in A for token 1").contains("Right."));
}

#[test]
fn a_number_answers_again_after_a_wrong_answer() {
    assert!(after(&mut screen(&["expr-ll"]), "x Right m 1").contains("1 right, 1 wrong"));
}
