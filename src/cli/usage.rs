//! The examples that `--help` and the man page show, and advice on a wrong call.

use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, CommandFactory};

use super::arguments::Arguments;
use crate::base::words::nearest;
use crate::store::examples;

/// The arguments, and what they do.
pub(super) type Example = (&'static str, &'static str);

pub(super) const STATUSES: &[(&str, &str)] =
    &[("0", "yes"), ("1", "no"), ("2", "a wrong call or an unreadable file"), ("3", "no answer")];

const SCREEN: &[Example] =
    &[("", "choose from the gallery"), ("expr \"id + id * id\" --parser slr", "step through a parse")];

/// The first of each of these commands is shown for the whole program too.
const MAIN_COMMANDS: &[&str] = &["parse", "analyze", "table", "conflicts", "check"];

const COMMANDS: &[Example] = &[
    ("parse expr-ll \"id + id\" -p ll1", "print the trace and the tree"),
    ("parse expr \"id * id\" --derivation rightmost", "with the derivation and its handles"),
    ("parse expr \"id * id\" --only tree -f svg", "draw the tree"),
    ("analyze expr", "FIRST, FOLLOW and which parsers suit"),
    ("analyze expr-ll --only sets -f latex", "typeset the sets"),
    ("table expr -p lr0", "the states and the table"),
    ("table expr -p slr -f svg", "draw the automaton"),
    ("table expr -p slr --only table -f latex-fragment", "the table, to paste into a slide"),
    ("conflicts dangling-else", "each conflict's cause, with fixes"),
    ("conflicts dangling-else --apply 1.1", "print the grammar with its first fix made"),
    ("conflicts dangling-else -f svg", "draw the two trees"),
    ("why expr-ll \") in FOLLOW(F)\"", "the reasons for a member of a set"),
    ("why expr \"state 2 on +\" -p slr", "the reasons for a cell"),
    ("transform expr remove-left-recursion", "print the rewritten grammar"),
    ("transform expr remove-left-recursion --only T", "rewrite one nonterminal"),
    ("compare expr expr-ll", "whether a rewriting kept the language"),
    ("check grammar.txt answers.md", "mark homework"),
    ("check grammar.txt answers.md --hints", "say where the mistakes are, and no more"),
    ("assignment new week3.ron", "start an assignment, to edit"),
    ("assignment sheet hw-sets", "print the sheet to hand out"),
    ("assignment key hw-sets", "print its answers"),
    ("assignment autograder hw-sets grader.zip", "pack it for Gradescope"),
    ("practice --kind \"slr trace\" --seed 7", "print an exercise"),
    ("practice --kind \"slr trace\" --seed 7 --key", "print its answer"),
    ("completions bash > parsewalk.bash", "a script to source from ~/.bashrc"),
    ("man > parsewalk.1", "a page for `man ./parsewalk.1`"),
    ("examples", "list them"),
    ("examples dangling-else", "print one"),
];

/// For the command that these words name, or for the whole program if there are none.
pub(super) fn examples(words: &[&str]) -> Vec<Example> {
    if words.is_empty() {
        let firsts = MAIN_COMMANDS.iter().filter_map(|name| examples(&[name]).first().copied());
        return SCREEN.iter().copied().chain(firsts).collect();
    }
    let is_own = |example: &Example| example.0.split(' ').take(words.len()).eq(words.iter().copied());
    COMMANDS.iter().copied().filter(is_own).collect()
}

fn section(words: &[&str]) -> String {
    let examples = examples(words);
    let width = examples.iter().map(|example| example.0.len()).max().unwrap_or(0);
    let lines = examples.iter().map(|(arguments, purpose)| format!("\n  parsewalk {arguments:width$}   {purpose}"));
    let mut text = format!("Examples:{}", lines.collect::<String>());
    if words.is_empty() {
        let statuses: Vec<String> = STATUSES.iter().map(|(status, meaning)| format!("{status} {meaning}")).collect();
        text += &format!("\n\nExit status: {}.", statuses.join(", "));
    }
    text
}

/// Gives the command that `words` name, and each below it, its examples.
pub(super) fn with_examples(command: Command, words: &[&str]) -> Command {
    command.after_help(section(words)).mut_subcommands(|own| {
        let name = own.get_name().to_owned();
        with_examples(own, &[words, &[&name]].concat())
    })
}

/// A word too many is most often a piece of an input that was not quoted.
pub(super) fn with_advice(mut error: clap::Error) -> clap::Error {
    let is_word =
        matches!(error.get(ContextKind::InvalidArg), Some(ContextValue::String(word)) if !word.starts_with('-'));
    if error.kind() == ErrorKind::UnknownArgument && is_word {
        let advice = "put an input with spaces in quotes, as in \"id + id\"".into();
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![advice]));
    }
    error
}

/// The command that was meant, if a word that is taken for a grammar names none and is nearly a command's.
pub(super) fn misspelt_command(word: &Path) -> Option<String> {
    let name = word.to_str().filter(|name| !word.exists() && examples::named(name).is_none())?;
    let program = Arguments::command();
    nearest(name, program.get_subcommands().map(Command::get_name)).map(str::to_owned)
}
