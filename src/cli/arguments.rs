//! The commands and their options.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use super::console::Console;
use super::values::{ParserName, parts};
use super::{Failure, usage};
use crate::base::limits::Limits;
use crate::grammar::{Augment, Signs};
use crate::notation::{Notation, ReadOptions};
use crate::parsers::ParserKind;
use crate::report::Part;
pub(super) use crate::report::formats::Format;
use crate::report::parse::Extras;
use crate::store::settings::Settings;
use crate::store::walk::SavedWalk;
use crate::store::{self, Subject};
use crate::transform::Transformation;

/// A tutor and debugger for parsing. With no command, it opens the full screen.
#[derive(Debug, Parser)]
#[command(name = "parsewalk", version, max_term_width = 100)]
#[command(override_usage = "parsewalk [GRAMMAR] [INPUT] [OPTIONS]\n       parsewalk <COMMAND> [OPTIONS]")]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) command: Option<Command>,
    #[command(flatten)]
    pub(super) walk: WalkArguments,
    #[command(flatten)]
    pub(super) common: Common,
}

#[derive(Debug, Args)]
pub(super) struct WalkArguments {
    /// A file, `-` for standard input, or the name of an example
    pub(super) grammar: Option<PathBuf>,
    #[command(flatten)]
    pub(super) input: InputArguments,
}

#[derive(Debug, Args)]
pub(super) struct InputArguments {
    /// The text to parse; "" and ε are the empty sentence
    pub(super) input: Option<String>,
    /// Read the text to parse from a file, or from standard input for `-`
    #[arg(long, value_name = "FILE", conflicts_with = "input")]
    pub(super) input_file: Option<PathBuf>,
    #[command(flatten)]
    pub(super) extras: Extras,
}

#[derive(Debug, Subcommand)]
pub(super) enum Command {
    /// Print the trace and the tree of a parse
    Parse {
        /// A file, `-` for standard input, or the name of an example
        grammar: PathBuf,
        #[command(flatten)]
        input: InputArguments,
        /// With Earley's parser: show the Nth of the input's trees
        #[arg(long, value_name = "N")]
        tree: Option<std::num::NonZeroU64>,
        /// Print this part alone
        #[arg(long, value_name = "PART", value_parser = parts(&[Part::Trace, Part::Tree, Part::Derivation, Part::Ast]))]
        only: Option<Part>,
    },
    /// Print how a grammar was read, its sets, the parsers that suit it and its faults
    #[command(alias = "analyse")]
    Analyze {
        /// A file, `-` for standard input, or the name of an example
        grammar: PathBuf,
        /// Print this part alone
        #[arg(long, value_name = "PART", value_parser = parts(&[Part::Rules, Part::Sets, Part::Parsers, Part::Faults]))]
        only: Option<Part>,
    },
    /// Explain each conflict: its cause, an input that meets it, and what to change
    Conflicts {
        #[command(flatten)]
        arguments: super::conflicts::ConflictsArguments,
        /// Print this part alone
        #[arg(long, conflicts_with = "apply", value_name = "PART", value_parser = parts(&[Part::Trees, Part::Cells]))]
        only: Option<Part>,
    },
    /// Print the reasons for a member of a set, an item, a cell or a step
    Why {
        /// A file, `-` for standard input, or the name of an example
        grammar: PathBuf,
        /// Such as ") in FOLLOW(F)", "state 7 on +", "M[E', )]" or "step 7 of id + id"
        #[arg(allow_hyphen_values = true)]
        question: String,
    },
    /// Print the states and the parse table
    Table {
        /// A file, `-` for standard input, or the name of an example
        grammar: PathBuf,
        /// Print the counts only
        #[arg(long, conflicts_with = "only")]
        summary: bool,
        /// Print this state alone, with its items and its row
        #[arg(long, value_name = "N", conflicts_with_all = ["only", "summary"])]
        state: Option<usize>,
        /// Print this part alone
        #[arg(long, value_name = "PART")]
        #[arg(value_parser = parts(&[Part::Rules, Part::Automaton, Part::States, Part::Table, Part::Conflicts]))]
        only: Option<Part>,
    },
    /// Print the grammar rewritten, with the reason for each step
    Transform {
        /// A file, `-` for standard input, or the name of an example
        grammar: PathBuf,
        /// The transformations, in order
        #[arg(required = true, value_enum, value_name = "STEP", ignore_case = true)]
        steps: Vec<Transformation>,
        /// Transform this nonterminal only
        #[arg(long, value_name = "NONTERMINAL")]
        only: Option<String>,
    },
    /// Say whether two grammars derive the same language
    Compare {
        /// A file, `-` for standard input, or the name of an example
        first: PathBuf,
        /// The grammar to compare it with
        second: PathBuf,
    },
    /// Mark homework: one answer sheet, or a whole class
    Check(super::check::CheckArguments),
    /// Start an assignment, or make its blank sheet, its key or its autograder
    #[command(subcommand)]
    Assignment(super::assignment::AssignmentCommand),
    /// Print a small exercise to fill in, or mark your answer to it
    Practice(super::practice::PracticeArguments),
    /// Print a script that completes commands and options in your shell
    Completions {
        /// The shell that will run it
        shell: clap_complete::Shell,
    },
    /// Print the man page
    Man,
    /// List the built-in examples, or print one
    Examples {
        /// The example to print
        name: Option<String>,
    },
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Convention {
    /// S' → S
    Dragon,
    /// S' → S $, with no state after $
    Appel,
    /// S' → S $, with that state, as in Bison
    Yacc,
    /// The first rule already serves
    None,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Options for every command")]
pub(super) struct Common {
    /// lalr, lr0, slr, lr1, lr2…, ll1, ll2…, descent, brute-force, item-pda, shift-reduce, operator-precedence,
    /// precedence-climbing, earley or cyk [default: lalr]
    #[arg(short, long, global = true, value_parser = ParserName, hide_possible_values = true)]
    pub(super) parser: Option<ParserKind>,
    /// The form of the output
    #[arg(short, long, global = true, value_enum, default_value_t, ignore_case = true)]
    pub(super) format: Format,
    /// How the start rule is added [default: dragon, or yacc for a Yacc file]
    #[arg(long, global = true, value_enum, value_name = "CONVENTION", ignore_case = true)]
    augment: Option<Convention>,
    /// How the grammar is written [default: found from the file]
    #[arg(long, global = true, value_enum, ignore_case = true)]
    notation: Option<Notation>,
    /// The word that stands for the empty string in the grammar, or `none`
    #[arg(long, global = true, value_name = "WORD", allow_hyphen_values = true)]
    epsilon: Option<String>,
    /// The start symbol [default: that of %start, or the first head]
    #[arg(long, global = true, value_name = "SYMBOL")]
    start: Option<String>,
    /// Print no results and no warnings; the exit status is the answer
    #[arg(short, long, global = true)]
    pub(super) quiet: bool,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub(super) ascii: bool,
    /// The folder for settings and progress [default: $PARSEWALK_HOME, or your configuration folder]
    #[arg(long, global = true, value_name = "FOLDER")]
    pub(super) home: Option<PathBuf>,
    #[arg(skip)]
    pub(super) settings: Settings,
    /// The most states in an automaton
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT_STATES, value_parser = count)]
    max_states: usize,
    /// The most steps in a search
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT_STEPS, value_parser = count)]
    max_steps: usize,
    /// The most tokens of lookahead that are tried in the search for an LL(k) table
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT_K, value_parser = count)]
    max_k: usize,
    /// The most bytes in a file
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::DEFAULT_BYTES, value_parser = file_size)]
    max_bytes: usize,
}

/// Takes a number as the messages print it, with commas.
pub(super) fn count(text: &str) -> Result<usize, String> {
    text.replace([',', '_'], "").parse().map_err(|_| "give a whole number, such as 1000000".to_owned())
}

/// Offsets into a text are 32 bits wide, and decoding may triple its length.
fn file_size(text: &str) -> Result<usize, String> {
    Some(count(text)?).filter(|&bytes| bytes <= 1 << 30).ok_or_else(|| "the most is 1073741824, or 1 GiB".to_owned())
}

/// An input such as `- 1` or `-(a)` can be no option, and a space before it says so.
fn with_inputs_shielded(words: impl IntoIterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    words.into_iter().scan(false, |may_be_value, word| {
        let rest = word.to_str().and_then(|word| word.strip_prefix('-')).unwrap_or_default();
        let is_option = rest.starts_with(|c: char| c.is_alphabetic() || c == '-');
        let is_input = !std::mem::replace(may_be_value, is_option) && !is_option && !rest.is_empty();
        Some(if is_input { format!(" -{rest}").into() } else { word })
    })
}

impl Arguments {
    pub(super) fn read(words: impl IntoIterator<Item = OsString>) -> Result<Self, clap::Error> {
        let matches = usage::with_examples(Self::command(), &[]).try_get_matches_from(with_inputs_shielded(words));
        Self::from_arg_matches(&matches.map_err(usage::with_advice)?)
    }

    /// The one part of the report that is wanted.
    pub(super) fn only(&self) -> Option<Part> {
        match self.command.as_ref()? {
            Command::Parse { only, .. }
            | Command::Analyze { only, .. }
            | Command::Conflicts { only, .. }
            | Command::Table { only, .. } => *only,
            _ => None,
        }
    }
}

impl Common {
    pub(super) fn limits(&self) -> Limits {
        Limits {
            max_states: self.max_states,
            max_steps: self.max_steps,
            max_bytes: self.max_bytes,
            max_k: self.max_k,
            ..Limits::default()
        }
    }

    pub(super) fn signs(&self) -> Signs {
        self.settings.signs(if self.ascii { Signs::ASCII } else { Signs::default() })
    }

    pub(super) fn read_options(&self) -> ReadOptions {
        let augment = self.augment.map(|convention| match convention {
            Convention::Dragon => Augment::Dragon,
            Convention::Appel => Augment::Appel,
            Convention::Yacc => Augment::Yacc,
            Convention::None => Augment::None,
        });
        ReadOptions { notation: self.notation, epsilon: self.epsilon.clone(), start: self.start.clone(), augment }
    }

    /// Reads the grammar, and prints its warnings.
    pub(super) fn subject(&self, path: &Path, console: &mut Console) -> Result<Arc<Subject>, Failure> {
        Ok(self.subject_or_walk(path, console)?.0)
    }

    /// A saved walk holds a grammar too.
    pub(super) fn subject_or_walk(
        &self,
        path: &Path,
        console: &mut Console,
    ) -> Result<(Arc<Subject>, Option<SavedWalk>), Failure> {
        let (origin, source) = store::fetch(path, &self.limits())?;
        let saved = SavedWalk::read(&source).transpose()?;
        let (source, options) =
            saved.as_ref().map_or((source, self.read_options()), |saved| (saved.source(), saved.options.clone()));
        let subject = Subject::read(origin, source, &options, self.signs())?;
        console.warn_about(&subject);
        Ok((subject, saved))
    }
}

impl InputArguments {
    pub(super) fn text(&self, grammar: &Path, common: &Common) -> Result<Option<String>, Failure> {
        match &self.input_file {
            Some(path) if path == Path::new("-") && path == grammar => Err(Failure::WrongCall(
                "standard input cannot hold both the grammar and the input; put one in a file".to_owned(),
            )),
            Some(path) => Ok(Some(store::read_text(path, &common.limits())?)),
            None => Ok(self.input.clone()),
        }
    }
}
