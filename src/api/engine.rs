//! Grammars, parsers and parses.

use std::sync::Arc;

use super::Error;
use crate::base::limits::Limits;
use crate::grammar::Signs;
use crate::notation::{ReadOptions, Source};
use crate::parsers::{Ending, Engine, Input, MAIN_BRANCH, Trace};
use crate::report::{diagnostics, json};
use crate::store::{Origin, Subject};

/// A context-free grammar.
#[derive(Clone, Debug)]
pub struct Grammar(Arc<Subject>);

impl Grammar {
    /// Reads a grammar in any notation that the program takes. The error lists every fault in the text.
    pub fn read(text: &str) -> Result<Self, Error> {
        let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
        let subject = Subject::read(
            Origin::Unsaved,
            Source { name: "grammar".to_owned(), text },
            &ReadOptions::default(),
            Signs::default(),
        );
        subject.map(Self).map_err(|error| Error(diagnostics::plain(&error)))
    }

    /// Builds the parser of this name, which is any that `--parser` takes.
    pub fn parser(&self, name: &str) -> Result<Parser, Error> {
        let engine = Engine::new(&self.0.analysis, name.parse().map_err(Error)?, &Limits::default());
        engine.map(Parser).map_err(|failure| Error(failure.to_string()))
    }
}

/// A parsing method, made ready for one grammar.
#[derive(Clone, Debug)]
pub struct Parser(Engine);

impl Parser {
    /// How many cells of its table hold more than one action.
    pub fn conflict_count(&self) -> usize {
        self.0.conflict_count()
    }

    /// Records a whole parse. At a conflict it does what Yacc does.
    pub fn parse(&self, input: &str) -> Parse {
        let input = Input::scan(&self.0.method().analysis().grammar, input);
        Parse(Trace::finished(self.0.clone(), Arc::new(input), &Limits::default()))
    }
}

/// The record of a parse.
#[derive(Debug)]
pub struct Parse(Trace);

impl Parse {
    /// Whether it ended by accepting the input.
    pub fn is_accepted(&self) -> bool {
        matches!(self.0.branches[MAIN_BRANCH].ending, Some(Ending::Accepted(_)))
    }

    /// With the last, which accepts or gives up.
    pub fn step_count(&self) -> usize {
        self.0.length(MAIN_BRANCH)
    }

    /// The numbers of the rules that it reduced or expanded by, in order.
    pub fn rules_applied(&self) -> Vec<usize> {
        self.0.moments(MAIN_BRANCH).filter_map(|moment| moment.action.rule()).map(usize::from).collect()
    }

    /// The memory that its steps and trees fill.
    pub fn bytes(&self) -> usize {
        self.0.bytes()
    }

    /// What `parsewalk parse --format json` prints.
    pub fn to_json(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory cannot fail.
        _ = json::parse(&mut bytes, &self.0, MAIN_BRANCH);
        String::from_utf8_lossy(&bytes).into_owned()
    }
}
