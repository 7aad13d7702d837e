//! A saved walk: all that it takes to open the same screen on another machine.
//!
//! Rules and actions are named by their text rather than their numbers, so that the same bookmark also finds its place
//! after the grammar has been edited.

use serde::{Deserialize, Serialize};

use super::{OpenError, versioned};
use crate::grammar::{Grammar, RuleId};
use crate::notation::{ReadOptions, Source};
use crate::parsers::{Action, BranchId, ParserKind, Position, StepId};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename = "Walk")]
pub(crate) struct SavedWalk {
    pub(crate) version: u32,
    pub(crate) name: String,
    pub(crate) grammar: String,
    pub(crate) options: ReadOptions,
    pub(crate) parser: ParserKind,
    pub(crate) input: String,
    pub(crate) bookmark: Bookmark,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bookmark {
    /// Replayed in order, they make the branches again.
    pub(crate) choices: Vec<Choice>,
    pub(crate) breakpoints: Vec<Mark>,
    pub(crate) branch: BranchId,
    pub(crate) step: StepId,
    /// How many tokens have been read at that step.
    pub(crate) position: Position,
    /// Which of Earley's trees is shown, counted from 0.
    #[serde(default)]
    pub(crate) tree: u64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Choice {
    pub(crate) branch: BranchId,
    pub(crate) step: StepId,
    pub(crate) action: String,
    /// Its place among the actions of the conflict, which tells a rule from its double.
    pub(crate) option: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Mark {
    Rule { number: RuleId, text: String },
    State { number: usize, kernel: String },
    Token(String),
}

pub(crate) fn rule_text(grammar: &Grammar, rule: RuleId) -> String {
    grammar
        .body(rule)
        .iter()
        .fold(format!("{} ->", grammar.name(grammar.head(rule))), |text, &symbol| text + " " + grammar.name(symbol))
}

pub(crate) fn action_text(grammar: &Grammar, action: Action) -> String {
    action
        .rule()
        .map_or_else(|| action.name().to_owned(), |rule| format!("{} {}", action.name(), rule_text(grammar, rule)))
}

impl SavedWalk {
    pub(crate) const VERSION: u32 = 1;

    /// `None` if the file is of another kind.
    pub(crate) fn read(source: &Source) -> Option<Result<Self, OpenError>> {
        versioned::is_kind(&source.text, "Walk").then(|| versioned::read(source, Self::VERSION))
    }

    pub(crate) fn source(&self) -> Source {
        Source { name: self.name.clone(), text: self.grammar.clone() }
    }
}
