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
    golden("predict-wrong", &after(&mut screen(&["expr", "id * id"]), ": 4 Enter x Right 3"));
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
    assert!(after(&mut predicting, "x Right 1").contains("E is on top, and only a terminal can be matched"));
    assert!(after(&mut predicting, "H H H").contains("The answer is: expand by 1)"));
}
