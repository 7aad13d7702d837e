//! Ways to run the program.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use parsewalk::Screen;
use serde_json::Value;
use tempfile::TempDir;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_parsewalk");

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("no JSON: {}{}", self.out, self.err))
    }
}

/// With `stdin` as its standard input, so that `-` names a grammar.
pub fn piped(stdin: impl AsRef<[u8]>, arguments: &[&str]) -> Ran {
    let mut command = Command::new(PROGRAM);
    command
        .args(arguments)
        .env("NO_COLOR", "1")
        .env("LC_ALL", "C")
        .env("PARSEWALK_HOME", "tests/no-such-home")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(stdin.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Ran { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

pub fn run(arguments: &[&str]) -> Ran {
    piped("", arguments)
}

pub fn json(arguments: &[&str]) -> Value {
    run(&[arguments, &["--format", "json"]].concat()).json()
}

pub fn screen(arguments: &[&str]) -> Screen {
    Screen::open(arguments, 80, 24).unwrap()
}

pub fn after(screen: &mut Screen, keys: &str) -> String {
    screen.press(keys).unwrap().text()
}

/// The number on the timeline.
pub fn step(text: &str) -> usize {
    let caption = text.lines().rev().nth(1).unwrap().rsplit("step").next().unwrap();
    caption.split_whitespace().next().unwrap().replace(',', "").parse().unwrap()
}

/// A folder that is removed when the test ends.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        PathBuf::from(self.0.path()).join(name).to_str().unwrap().to_owned()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// Compares the text with `snapshots/NAME.snap`.
pub fn golden(name: &str, text: &str) {
    insta::with_settings!({
        snapshot_path => "../../snapshots", prepend_module_to_snapshot => false, omit_expression => true
    }, {
        insta::assert_snapshot!(name, text);
    });
}
