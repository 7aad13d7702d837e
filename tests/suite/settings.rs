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
fn a_key_that_does_not_exist_gets_a_warning_and_an_empty_file_gets_none() {
    let (slipped, _folder) = home(r#"(keys: {"d": "Rihgt", "Ctl-x": "Left"})"#);
    let ran = run(&["table", "anbn", "--home", &slipped]);
    assert!(ran.status == 0 && ran.err.contains("`Rihgt`") && ran.err.contains("`Ctl-x`"), "{}", ran.err);
    for empty in ["", "// nothing yet\n\n"] {
        let (home, _folder) = home(empty);
        assert_eq!(run(&["table", "anbn", "--home", &home]).err, "");
    }
}

#[test]
fn completions_and_the_man_page_know_the_commands() {
    let bash = run(&["completions", "bash"]).out;
    assert!(bash.contains("--max-states") && bash.contains("slr lalr"));
    let man = run(&["man"]).out;
    for section in ["\"PARSEWALK CONFLICTS\"", "\"PARSEWALK ASSIGNMENT KEY\"", "EXAMPLES", "\"EXIT STATUS\"", "FILES"] {
        assert!(man.contains(&format!(".SH {section}")), "{section}");
    }
}

#[cfg(unix)]
#[test]
fn the_help_of_every_command_has_examples_that_run() {
    let folder = Folder::new();
    folder.file("grammar.txt", "S -> a S | b\n");
    folder.file("answers.md", "## follow\nFOLLOW(S) = { $ }\n");
    let man = run(&["man"]).out.to_lowercase();
    let commands: Vec<&str> = man.lines().filter_map(|line| line.strip_prefix(".sh \"parsewalk ")).collect();
    assert!(commands.len() > 12);
    for command in commands {
        let help = run(&command.trim_end_matches('"').split(' ').chain(["--help"]).collect::<Vec<_>>()).out;
        let examples = help.split_once("Examples:\n").unwrap_or_else(|| panic!("{command}")).1;
        // To pack a debug build takes too long.
        for example in examples.lines().filter(|line| !line.contains("autograder")) {
            let line = example.trim().split("   ").next().unwrap().replacen("parsewalk", "\"$0\"", 1);
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", &line, crate::support::PROGRAM]).env("PARSEWALK_HOME", folder.path(""));
            let status = shell.current_dir(folder.path("")).output().unwrap().status;
            assert!(matches!(status.code(), Some(0 | 1)), "{line}");
        }
    }
}
