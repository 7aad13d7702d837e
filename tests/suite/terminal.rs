//! The real binary in a pseudo-terminal.

use std::io::{Read, Write};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use vt100::MouseProtocolMode;

use crate::support::{Folder, PROGRAM};

struct Terminal {
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
    _master: Box<dyn MasterPty + Send>,
    home: Folder,
}

impl Terminal {
    /// In the script, `$0` is the program.
    fn start(script: &str) -> Self {
        let pair =
            native_pty_system().openpty(PtySize { rows: 24, cols: 80, pixel_width: 0, pixel_height: 0 }).unwrap();
        let (mut command, home) = (CommandBuilder::new("sh"), Folder::new());
        command.args(["-c", script, PROGRAM]);
        command.env("TERM", "xterm-256color");
        command.env("LC_ALL", "C");
        command.env("PARSEWALK_HOME", home.path(""));
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut bytes = [0; 4096];
            while let Ok(count @ 1..) = reader.read(&mut bytes) {
                _ = sender.send(bytes[..count].to_vec());
            }
        });
        Self {
            child,
            keys: pair.master.take_writer().unwrap(),
            output,
            emulator: vt100::Parser::default(),
            _master: pair.master,
            home,
        }
    }

    fn until(&mut self, holds: impl Fn(&vt100::Screen) -> bool) {
        while !holds(self.emulator.screen()) {
            let bytes = self.output.recv_timeout(Duration::from_secs(30));
            self.emulator.process(
                &bytes.unwrap_or_else(|_| panic!("the screen stayed at:\n{}", self.emulator.screen().contents())),
            );
        }
    }

    fn sees(&mut self, text: &str) {
        self.until(|screen| screen.contents().contains(text));
    }

    fn is_restored(&mut self) {
        self.until(|screen| {
            !screen.alternate_screen()
                && !screen.hide_cursor()
                && !screen.bracketed_paste()
                && screen.mouse_protocol_mode() == MouseProtocolMode::None
        });
    }

    fn types(&mut self, keys: &str) {
        self.keys.write_all(keys.as_bytes()).unwrap();
    }

    fn signal(&self, name: &str) {
        let kill = format!("kill -{name} {}", self.child.process_id().unwrap());
        assert!(std::process::Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

#[test]
fn stepping_playing_and_quitting() {
    let mut terminal = Terminal::start("exec \"$0\" expr");
    terminal.sees("step  1 of 14");
    terminal.types("\x1b[C\x1b[C");
    terminal.sees("step  3 of 14");
    terminal.types("++++ ");
    terminal.sees("Accept");
    terminal.types("q");
    terminal.is_restored();
    assert!(terminal.child.wait().unwrap().success());
}

#[test]
fn a_piped_grammar_leaves_the_keyboard_working() {
    let mut terminal = Terminal::start("echo 'S -> a S | b' | \"$0\" - 'a b'");
    terminal.sees("step 1 of 5");
    terminal.types("lq");
    terminal.is_restored();
}

#[test]
fn signals_restore_the_terminal() {
    for signal in ["TERM", "INT", "HUP"] {
        let mut terminal = Terminal::start("exec \"$0\" expr");
        terminal.sees("q quit");
        terminal.signal(signal);
        terminal.is_restored();
        assert!(!terminal.child.wait().unwrap().success());
    }
}

#[test]
fn ctrl_z_gives_the_terminal_back_until_the_program_goes_on() {
    let mut terminal = Terminal::start("set -m; \"$0\" expr; echo suspended; read line; fg");
    terminal.sees("q quit");
    terminal.types("\x1a");
    terminal.sees("suspended");
    terminal.is_restored();
    terminal.types("\n");
    terminal.until(|screen| screen.alternate_screen() && screen.contents().contains("step  1 of 14"));
    terminal.types("q");
    terminal.is_restored();
}

#[test]
fn edits_outlive_a_lost_connection_and_pasted_line_feeds_end_lines() {
    let mut terminal = Terminal::start("cd \"$PARSEWALK_HOME\"; echo 'S -> a' > g.txt; exec \"$0\" g.txt a");
    terminal.sees("q quit");
    terminal.types("e\x1b[F T\r\nT -> b U\nU -> last");
    terminal.sees("last");
    terminal.signal("HUP");
    terminal.sees("Your unsaved work is in");
    Terminal::start(&format!("exec \"$0\" --home '{}'", terminal.home.path(""))).sees("Unsaved work was kept in");
    let kept = std::fs::read_dir(terminal.home.path("unsaved")).unwrap().next().unwrap().unwrap().path();
    assert_eq!(std::fs::read_to_string(kept).unwrap().trim_end(), "S -> a T\nT -> b U\nU -> last");
}

#[test]
fn a_locale_without_utf_8_gets_ascii() {
    let mut terminal = Terminal::start("LC_ALL=en_US.ISO-8859-1 exec \"$0\" expr");
    terminal.sees("q quit");
    assert!(terminal.emulator.screen().contents().is_ascii());
}
