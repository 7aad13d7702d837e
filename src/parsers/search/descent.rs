//! Recursive descent with complete backtracking. A frame is a call, and since frames are never destroyed, a call that
//! has returned can be entered again for its next alternative.

use std::sync::Arc;

use smallvec::smallvec;

use crate::analysis::Analysis;
use crate::grammar::{END, Symbol};
use crate::parsers::{Action, Config, Course, Endless, Forest, Growth, Method, Options, ParserKind, Situation, StepId};

#[derive(Debug)]
pub(crate) struct Descent {
    pub(crate) analysis: Arc<Analysis>,
}

impl Descent {
    pub(crate) fn new(analysis: &Arc<Analysis>) -> Self {
        Self { analysis: Arc::clone(analysis) }
    }
}

/// Every rule of a nonterminal on top, or the reading of a terminal by `read`.
pub(super) fn guesses(analysis: &Analysis, situation: Situation<'_>, read: Action) -> Options {
    match situation.forest.predicted(&analysis.grammar, situation.config).next() {
        Some(Symbol::Nonterminal(head)) => {
            analysis.grammar.rules_of(head).iter().copied().map(Action::Expand).collect()
        }
        Some(Symbol::Terminal(terminal)) if terminal == situation.rest[0] => smallvec![read],
        None if situation.rest[0] == END => smallvec![Action::Accept(None)],
        _ => Options::new(),
    }
}

/// The nonterminal on top is being expanded already, from this very token.
pub(super) fn left_recursion(analysis: &Analysis, situation: Situation<'_>, since: StepId) -> Option<Endless> {
    let head = situation.forest.predicted(&analysis.grammar, situation.config).next()?.nonterminal()?;
    let mut fresh = situation.forest.fresh_frames(situation.config, since);
    let is_left_recursive = analysis.faults().left_recursive.contains(head);
    fresh
        .find(|frame| is_left_recursive && analysis.grammar.head(frame.rule) == head)
        .map(|frame| Endless::LeftRecursion(head, frame.made))
}

impl Method for Descent {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        ParserKind::Descent
    }

    fn growth(&self) -> Growth {
        Growth::Downwards
    }

    fn course(&self) -> Course {
        Course::Searching
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        guesses(&self.analysis, situation, Action::Match)
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        forest.descend(&self.analysis.grammar, config, action, None, step)
    }

    fn endless(&self, situation: Situation<'_>, since: StepId) -> Option<Endless> {
        left_recursion(&self.analysis, situation, since)
    }
}
