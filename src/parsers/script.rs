//! Methods that fill a chart or a queue rather than a stack. They do all their work first and keep their own notes, and
//! the trace then holds a step for each note.

use std::sync::Arc;

use smallvec::smallvec;

use super::{
    Action, Config, Course, Ending, Forest, Growth, Input, Method, Options, ParserKind, Position, Situation, StepId,
};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::grammar::Tree;

pub(crate) trait Script: Default {
    const KIND: ParserKind;
    const GROWTH: Growth;

    fn write(analysis: &Arc<Analysis>, input: &Input, limits: &Limits) -> Self;

    /// The action of a step, and the place in the input at that step. The last accepts, fails or stops.
    fn step(&self, step: StepId) -> (Action, Position);

    /// In the grammar's own rules, if the input was accepted.
    fn tree(&self, analysis: &Analysis) -> Option<Tree>;

    /// How it ended, where it knows better than to ask the rules: always so if the last action is a stop.
    fn ending(&self) -> Option<Ending>;
}

#[derive(Debug)]
pub(crate) struct Scripted<S> {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) script: S,
}

impl<S: Script> Scripted<S> {
    /// Before there is an input.
    pub(super) fn blank(analysis: &Arc<Analysis>) -> Arc<Self> {
        Arc::new(Self { analysis: Arc::clone(analysis), script: S::default() })
    }

    pub(super) fn rewritten(&self, input: &Input, limits: &Limits) -> Arc<Self> {
        Arc::new(Self { analysis: Arc::clone(&self.analysis), script: S::write(&self.analysis, input, limits) })
    }
}

impl<S: Script> Method for Scripted<S> {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        S::KIND
    }

    fn growth(&self) -> Growth {
        S::GROWTH
    }

    fn course(&self) -> Course {
        Course::Scripted
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        smallvec![self.script.step(situation.step).0]
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        match action {
            Action::Accept(_) => self
                .script
                .tree(&self.analysis)
                .map_or(config, |tree| forest.plant(&self.analysis.grammar, &tree, step)),
            Action::Error | Action::Stop => config,
            _ => Config { position: self.script.step(step + 1).1, ..config },
        }
    }

    fn ending(&self) -> Option<Ending> {
        self.script.ending()
    }
}
