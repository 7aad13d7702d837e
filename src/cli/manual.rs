//! Shell completions and the man page, both made from the commands themselves.

use std::io::{self, Write};

use clap::{Command, CommandFactory};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::arguments::Arguments;
use super::console::Console;
use super::{Outcome, Status, usage};

const FILES: &[(&str, &str)] = &[
    (
        "settings.ron",
        "Optional, and holds only what you change: the signs (epsilon, end, arrow), ascii, colours and keys. For \
         example: Settings(end: \"#\", colours: { Shift: 27 }, keys: { \"d\": \"Right\" })",
    ),
    ("progress.ron", "How far you have come in each lesson."),
];

const ENVIRONMENT: &[(&str, &str)] = &[
    (
        "PARSEWALK_HOME",
        "The folder of the files above, unless --home names one. Otherwise it is parsewalk in your configuration \
         folder (~/.config, or %APPDATA% on Windows).",
    ),
    ("NO_COLOR", "Turns colour off."),
];

pub(super) fn completions(shell: Shell, console: &mut Console) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "parsewalk", &mut script);
    console.verbatim(script)?;
    Ok(Status::Yes)
}

/// Terms with their meanings, under a heading that the `request` makes.
fn terms(request: &str, title: &str, entries: &[(impl AsRef<str>, &str)], page: &mut Vec<u8>) -> io::Result<()> {
    let mut roff = Roff::new();
    roff.control(request, [title]);
    for (term, meaning) in entries {
        roff.control("TP", []).text([bold(term.as_ref())]).text([roman(*meaning)]);
    }
    roff.to_writer(page)
}

fn examples(words: &[&str]) -> Vec<(String, &'static str)> {
    usage::examples(words).into_iter().map(|(arguments, purpose)| (format!("parsewalk {arguments}"), purpose)).collect()
}

/// A section for each command below the one that `words` name.
fn commands(parent: &Command, words: &[&str], page: &mut Vec<u8>) -> io::Result<()> {
    for command in parent.get_subcommands() {
        let words = [words, &[command.get_name()]].concat();
        if command.has_subcommands() {
            commands(command, &words, page)?;
            continue;
        }
        let (name, mut section) = (format!("parsewalk {}", words.join(" ")), Vec::new());
        let man = Man::new(command.clone().bin_name(&name).disable_help_flag(true));
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        let title = format!(".SH \"{}\"", name.to_uppercase());
        let text = String::from_utf8_lossy(&section).replacen(".SH DESCRIPTION", &title, 1);
        write!(page, "{}", text.replace(".SH SYNOPSIS", ".PP").replace(".SH OPTIONS", ".PP"))?;
        terms("SS", "Examples", &examples(&words), page)?;
    }
    Ok(())
}

pub(super) fn man(console: &mut Console) -> Outcome {
    let (command, mut page) = (Arguments::command(), Vec::new());
    let whole = Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    terms("SH", "EXAMPLES", &examples(&[]), &mut page)?;
    whole.render_options_section(&mut page)?;
    commands(&command, &[], &mut page)?;
    for (title, entries) in [("EXIT STATUS", usage::STATUSES), ("FILES", FILES), ("ENVIRONMENT", ENVIRONMENT)] {
        terms("SH", title, entries, &mut page)?;
    }
    console.verbatim(page)?;
    Ok(Status::Yes)
}
