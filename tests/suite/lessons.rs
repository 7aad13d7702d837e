//! Lessons, progress, deriving by hand and predicting.

use parsewalk::Screen;

use crate::support::{Folder, after, golden, screen};

/// Does each task by its keys and types each answer, and sees that none was done before that.
fn play(screen: &mut Screen, name: &str) {
    for _ in 0..20 {
        let page = screen.text();
        if page.contains("You have finished") {
            return;
        }
        if page.contains(". answer") {
            let shown = after(screen, ";");
            screen.press(".").unwrap().paste(shown.rsplit("The answer is ").next().unwrap()).press("Enter").unwrap();
        } else if page.contains("your turn") {
            screen.press(";").unwrap();
        } else {
            assert!(!page.contains("✓ done  . next"), "{name}: a task is done before it is begun:\n{page}");
        }
        assert!(screen.text().contains(". next"), "{name}:\n{}", screen.text());
        screen.press(".").unwrap();
    }
    panic!("{name} does not end:\n{}", screen.text());
}

#[test]
fn every_lesson_plays_to_its_end() {
    let paths: Vec<_> = std::fs::read_dir("grammars/lessons").unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(
        screen(&[]).press("L").unwrap().text().contains(&format!("Lesson {}", paths.len() - 1)) && paths.len() > 12
    );
    for path in paths.iter().map(|path| path.to_str().unwrap()).chain(["tests/formats/lesson-1.ron"]) {
        play(&mut screen(&[path]), path);
    }
}

#[test]
fn golden_screens() {
    golden("lesson-tour", &after(&mut screen(&[]), "t"));
    golden(
        "lesson-wrong-answer",
        &screen(&["tests/formats/lesson-1.ron"]).press("End . .").unwrap().paste("{x}").press("Enter").unwrap().text(),
    );
    golden("derive-out-of-reach", &after(&mut screen(&["expr"]), "L Down Enter 1 2 1"));
    golden("predict-wrong", &after(&mut screen(&["expr", "id * id"]), ": 4 Enter x Right 2"));
}

#[test]
fn progress_is_kept_between_runs() {
    let home = Folder::new();
    home.file("progress.ron", include_str!("../formats/progress-1.ron"));
    let open = || screen(&["--home", &home.path("")]);
    assert!(after(&mut open(), "L Down Down Enter").contains("Ambiguity · 3 of 5"));
    open().press("L Down Enter 1 1 2 .").unwrap();
    golden("learn-view", &after(&mut open(), "L"));
}

#[test]
fn progress_that_cannot_be_read_is_left_alone() {
    let home = Folder::new();
    let path = home.file("progress.ron", "Progress(version: 7)");
    assert!(after(&mut screen(&["--home", &home.path("")]), "t").contains("version 7"));
    assert_eq!(std::fs::read_to_string(path).unwrap(), "Progress(version: 7)");
}

#[test]
fn a_teachers_slip_is_named_and_a_lessons_keys_write_nothing() {
    let folder = Folder::new();
    let slip = folder
        .file("slip.ron", r#"Lesson(version: 1, title: "x", pages: [(say: "?", grammar: "expr", ask: Follow("Q"))])"#);
    assert!(
        Screen::open(&[&slip], 80, 24).err().unwrap().to_string().contains("page 1: the grammar has no symbol `Q`")
    );
    let saving = folder.file(
        "saving.ron",
        r#"Lesson(version: 1, title: "x", pages: [(say: "?", grammar: "expr", goal: End, keys: "s")])"#,
    );
    assert!(!after(&mut screen(&[&saving]), ";").contains("Save the walk"));
}

#[test]
fn hints_lead_a_derivation_and_a_prediction_in_stages() {
    let mut deriving = screen(&["expr"]);
    assert!(after(&mut deriving, "L Down Enter H").contains("A body of 3 symbols"));
    assert!(after(&mut deriving, "H").contains("E → E + T leads there"));
    let mut predicting = screen(&["expr-ll"]);
    assert!(after(&mut predicting, "x Right m").contains("E is on top, and only a terminal can be matched"));
    assert!(after(&mut predicting, "H H H").contains("The answer is: expand by 1)"));
}

fn lesson(name: &str, keys: &str) -> Screen {
    let mut screen = screen(&[&format!("grammars/lessons/{name}.ron")]);
    screen.press(keys).unwrap();
    screen
}

#[test]
fn a_wrong_reply_is_given_a_reason() {
    for (name, keys, reply, reason) in [
        ("03-searching", "End . .", "yes", "none ends there"),
        ("05-first-follow", "End . End . .", "c e", "can come first"),
        ("05-first-follow", "End . End . .", "{+, )}", "no such symbol"),
    ] {
        let text = lesson(name, keys).paste(reply).press("Enter").unwrap().text();
        assert!(text.contains(reason), "{text}");
    }
}

#[test]
fn a_lessons_keys_work_over_a_box() {
    assert!(lesson("08-handles", "Right . ; . End d 2 .").text().contains("4 of 5"));
}

#[test]
fn a_leftmost_derivation_is_not_taken_for_a_rightmost() {
    let mut screen = lesson("01-derivations", "1 1 2 . . n o Enter . 2 1 2 2 2 . 2 1 2 2 2");
    assert!(screen.text().contains("is leftmost, and not") && screen.text().contains("your turn"));
    assert!(after(&mut screen, "Home m 2 1 2 2 2").contains("✓ done"));
}

#[test]
fn a_derivation_that_is_lost_says_where() {
    let mut screen = screen(&["expr", "id * id"]);
    assert!(after(&mut screen, "L Down Enter 2 2 1").contains("the form has ( where the target has id"));
    assert!(after(&mut screen, "H").contains("Step 2 lost it. Take 2 steps back"));
    assert!(after(&mut screen, "u u").contains("still within reach"));
}

#[test]
fn leaving_a_lesson_gives_the_walk_back() {
    let mut screen = screen(&["expr-ll", "id + id"]);
    let before = after(&mut screen, "Right Right");
    assert!(!after(&mut screen, "L End Enter").contains("expr-ll"));
    assert_eq!(after(&mut screen, "Q"), before);
}
