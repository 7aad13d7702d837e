//! The settings file, completions and the man page.

use crate::support::{Folder, after, run, screen, step};

fn home(settings: &str) -> (String, Folder) {
    let folder = Folder::new();
    folder.file("settings.ron", settings);
    (folder.path(""), folder)
}

#[test]
fn signs_and_keys_follow_the_settings_and_json_does_not() {
    let (home, _folder) = home(include_str!("../formats/settings-1.ron"));
    let text = run(&["parse", "anbn", "a b", "--home", &home]).out;
    assert!(text.contains("S → λ") && text.contains("a b #"), "{text}");
    assert_eq!(
        run(&["parse", "anbn", "b", "-f", "json", "--home", &home]).out,
        run(&["parse", "anbn", "b", "-f", "json"]).out
    );
    let stepped = after(&mut screen(&["anbn", "--home", &home]), "d d Right a");
    assert!(step(&stepped) == 3 && stepped.contains("ad step"), "{stepped}");
}

#[test]
fn a_user_writes_only_the_lines_that_they_change_and_a_slip_changes_no_answer() {
    let (short, _folder) = home("(ascii: true)");
    assert!(run(&["table", "anbn", "--home", &short]).out.is_ascii());
    let (broken, _folder) = home("(\n  asci: true,\n)");
    let ran = run(&["table", "anbn", "--home", &broken]);
    assert!(ran.status == 0 && ran.err.contains("settings.ron:2"), "{}", ran.err);
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    assert!(run(&["completions", "bash"]).out.contains("--max-states"));
    assert!(run(&["man"]).out.contains(".SH \"PARSEWALK CONFLICTS\""));
}
