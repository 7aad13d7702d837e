//! The item pushdown automaton. Its stack holds an item for each rule that is begun, and it has three moves: expanding
//! pushes an item, shifting moves the dot over a token, and reducing pops a complete item and moves the dot below it.

use std::sync::Arc;

use smallvec::smallvec;

use super::descent::{guesses, left_recursion};
use crate::analysis::Analysis;
use crate::grammar::RuleId;
use crate::parsers::{Action, Config, Course, Endless, Forest, Growth, Method, Options, ParserKind, Situation, StepId};

#[derive(Debug)]
pub(crate) struct ItemPda {
    pub(crate) analysis: Arc<Analysis>,
}

impl ItemPda {
    pub(crate) fn new(analysis: &Arc<Analysis>) -> Self {
        Self { analysis: Arc::clone(analysis) }
    }

    /// The rule of the item on top, if that is complete.
    fn complete(&self, Situation { forest, config, .. }: Situation<'_>) -> Option<RuleId> {
        Some(forest.frames[config.frame?].rule)
            .filter(|&rule| forest.dot(config.top) == self.analysis.grammar.body(rule).len())
    }
}

impl Method for ItemPda {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        ParserKind::ItemPda
    }

    fn growth(&self) -> Growth {
        Growth::Downwards
    }

    fn course(&self) -> Course {
        Course::Searching
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        self.complete(situation)
            .map_or_else(|| guesses(&self.analysis, situation, Action::Read), |rule| smallvec![Action::Reduce(rule)])
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        match action {
            Action::Expand(rule) => forest.open(&self.analysis.grammar, config, rule, None, step),
            Action::Read => forest.shift(config, forest.dot(config.top) + 1, step),
            Action::Reduce(_) => forest.close(&self.analysis.grammar, config).unwrap_or(config),
            _ => config,
        }
    }

    fn endless(&self, situation: Situation<'_>, since: StepId) -> Option<Endless> {
        left_recursion(&self.analysis, situation, since).filter(|_| self.complete(situation).is_none())
    }
}
