//! Marks the answers about one grammar, and writes its blank forms and its key. One marker serves a whole class, so
//! each table is built once.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::questions::{self, Work};
use super::sheet::{Section, Spelling};
use super::{Marking, Question};
use crate::analysis::{Analysis, uses};
use crate::base::index::TiVec;
use crate::base::limits::Limits;
use crate::grammar::{Augment, Grammar, ItemId, NonterminalId, TerminalId};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::store::Subject;
use crate::tables::lr::LrKind;

/// What a sheet cannot always make clear by itself. Whatever is not set is inferred.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Conventions {
    /// A word for the empty string, even if a terminal has that name.
    pub(crate) epsilon: Option<String>,
    pub(crate) end: Option<String>,
    /// The number of the first rule as written: 0 or 1.
    pub(crate) first_rule: Option<usize>,
    /// The one that the key is written in. Students may use any.
    pub(crate) augment: Option<Augment>,
    pub(crate) charge_follow_through: bool,
    pub(crate) reduce_number: Option<ReduceNumber>,
    /// Whether states that are written as kernels alone lose the items of their closures.
    pub(crate) require_closure: bool,
}

/// What the 3 of `reduce 3` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum ReduceNumber {
    Rule,
    /// How many symbols to pop.
    Pop,
}

type Engines = FxHashMap<(ParserKind, u8), Result<Engine, Refusal>>;

pub(crate) struct Marker {
    pub(crate) subject: Arc<Subject>,
    pub(crate) conventions: Conventions,
    pub(crate) limits: Limits,
    pub(super) spelling: Spelling,
    /// For each nonterminal, the items that have it after the dot.
    pub(super) uses: TiVec<NonterminalId, Vec<ItemId>>,
    engines: Mutex<Engines>,
    sentences: OnceLock<Vec<Vec<TerminalId>>>,
}

impl Marker {
    pub(crate) fn new(subject: &Arc<Subject>, conventions: Conventions, limits: &Limits) -> Self {
        let spelling = Spelling::new(&subject.analysis, &conventions);
        Self {
            subject: Arc::clone(subject),
            conventions,
            limits: limits.clone(),
            spelling,
            uses: uses(&subject.analysis.grammar),
            engines: Mutex::default(),
            sentences: OnceLock::new(),
        }
    }

    pub(super) fn analysis(&self) -> &Arc<Analysis> {
        &self.subject.analysis
    }

    pub(super) fn grammar(&self) -> &Grammar {
        &self.subject.analysis.grammar
    }

    /// A few dozen short ones, the shortest first.
    pub(super) fn sentences(&self) -> &[Vec<TerminalId>] {
        self.sentences.get_or_init(|| questions::witness::short_sentences(self))
    }

    /// The convention of the key.
    pub(super) fn augment(&self) -> Augment {
        self.conventions.augment.unwrap_or(self.grammar().augment)
    }

    /// Symbols and rules have the same numbers under every convention.
    pub(super) fn engine(&self, parser: ParserKind, augment: Augment) -> Result<Engine, Refusal> {
        let build = || Engine::new(&Analysis::new(self.grammar().clone().augmented(augment)), parser, &self.limits);
        self.engines
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .entry((parser, augment as u8))
            .or_insert_with(build)
            .clone()
    }

    /// One marking for each answer, in the order given. They are marked in the order of the work, so that a later
    /// answer can be seen to follow from an earlier one wherever it stands on the sheet. One that is refused is left
    /// for a person to look at, and costs the others nothing.
    pub(crate) fn mark(&self, answers: &[(&Question, &Section)]) -> Vec<Marking> {
        let stage = |question: &Question| match question {
            Question::Nullable => 0,
            Question::First | Question::FirstAndFollow => 1,
            Question::Follow => 2,
            Question::States(LrKind::Canonical(_)) => 3,
            Question::States(_) => 4,
            Question::Ll1Table | Question::Table(_) => 5,
            _ => 6,
        };
        let mut order: Vec<usize> = (0..answers.len()).collect();
        order.sort_by_key(|&place| stage(answers[place].0));
        let (mut work, mut markings) = (Work::default(), vec![Marking::blank(); answers.len()]);
        for place in order.into_iter().filter(|&place| !answers[place].1.lines.is_empty()) {
            let (question, section) = answers[place];
            markings[place] = match questions::mark(self, question, section, &mut work) {
                Ok(mut marking) => {
                    marking.unreadable.dedup();
                    self.weigh_unreadable(question, section, &mut marking);
                    marking
                }
                Err(why) => Marking::unanswered(vec![(section.lines[0].number, format!("not marked: {why}"))]),
            };
        }
        markings
    }

    /// An attempt that cannot be read never scores full marks. Prose costs nothing, but beside an answer that falls
    /// short it stays unreadable, since it may be what is missing.
    fn weigh_unreadable(&self, question: &Question, section: &Section, marking: &mut Marking) {
        let is_aside = |number: usize| {
            let place = section.lines.binary_search_by_key(&number, |line| line.number);
            place.is_ok_and(|place| questions::is_aside(self, question, &section.lines[place].text))
        };
        let unread = BTreeSet::from_iter(marking.unreadable.iter().map(|unreadable| unreadable.0));
        let (asides, attempts): (BTreeSet<usize>, BTreeSet<usize>) = unread.iter().partition(|&&line| is_aside(line));
        if !attempts.is_empty() {
            let lines = (section.lines.len() - asides.len()).max(attempts.len());
            marking.credit = marking.credit.min(1.0 - attempts.len() as f64 / lines as f64);
        } else if marking.credit >= 1.0 && !asides.is_empty() {
            let numbers = Vec::from_iter(asides.iter().map(usize::to_string)).join(", ");
            let lines = if asides.len() == 1 { "line" } else { "lines" };
            marking.unreadable.clear();
            marking.remarks.push(format!("Taken for no part of the answer, and not marked: {lines} {numbers}.").into());
        }
    }

    /// An answer that earns full marks, as the lines of a Markdown sheet.
    pub(crate) fn key(&self, question: &Question) -> Result<Vec<String>, Refusal> {
        questions::key(self, question)
    }

    /// The lines that a student fills in. Left as they are, they earn nothing.
    pub(crate) fn blank(&self, question: &Question) -> Vec<String> {
        questions::blank(self, question)
    }
}
