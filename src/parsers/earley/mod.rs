//! Earley's parser: a step for each item that joins the chart, and then every tree.

mod chart;
mod count;
#[cfg(test)]
mod properties;
mod trees;

use std::sync::Arc;

pub(crate) use self::chart::{Cause, Chart, EntryId};
use self::count::Counts;
pub(crate) use self::count::TreeCount;
use super::recogniser::Recognition;
use super::{Action, Ending, Growth, Input, ParserKind, Position, Rejection, Script, StepId, Work};
use crate::analysis::Analysis;
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::Tree;

#[derive(Debug, Default)]
pub(crate) struct Earley {
    pub(crate) chart: Chart,
    /// Set if the input was accepted.
    pub(crate) count: Option<TreeCount>,
    counts: Counts,
    /// Empty rules and cycles can make a tree far larger than the chart.
    most_nodes: usize,
    first_tree: Option<Tree>,
    failure: Option<Ending>,
}

impl Earley {
    fn parse(
        &mut self,
        analysis: &Analysis,
        input: &Input,
        limits: &Limits,
    ) -> Result<Option<Rejection>, LimitReached> {
        let grammar = &analysis.grammar;
        if let Recognition::Rejected { at, expected } = self.chart.fill(analysis, input, limits)? {
            return Ok(Some(Rejection { at, expected: grammar.in_order(&expected), blame: None }));
        }
        let (counts, count) = Counts::new(&self.chart, grammar, limits)?;
        (self.counts, self.count) = (counts, Some(count));
        self.most_nodes = limits.max_steps.saturating_add(2 * self.chart.entries.len());
        self.first_tree = self.nth_tree(grammar, 0);
        self.count
            .take_if(|_| self.first_tree.is_none())
            .map_or(Ok(None), |_| Err(LimitReached::Steps(limits.max_steps)))
    }

    /// How the entry came into the chart.
    pub(crate) fn work(&self, entry: EntryId) -> Work {
        match self.chart.entries[entry].cause {
            Cause::Predicted(_) => Work::Predict,
            Cause::Moved(link) if self.chart.links[link].child.is_none() => Work::Scan,
            Cause::Moved(_) => Work::Complete,
        }
    }
}

impl Script for Earley {
    const KIND: ParserKind = ParserKind::Earley;
    const GROWTH: Growth = Growth::Upwards;

    fn write(analysis: &Arc<Analysis>, input: &Input, limits: &Limits) -> Self {
        let mut script = Self::default();
        script.failure = script
            .parse(analysis, input, limits)
            .map_or_else(|limit| Some(Ending::Limit(limit)), |rejection| rejection.map(Ending::Rejected));
        script
    }

    fn step(&self, step: StepId) -> (Action, Position) {
        let entry = EntryId::new(step.index());
        let set = self.chart.set_of(entry);
        match self.failure {
            _ if step.index() < self.chart.entries.len() => {
                let work = self.work(entry);
                (Action::Work(work), Position::new(set.index() - usize::from(work == Work::Scan)))
            }
            None => (Action::Accept(None), set),
            Some(Ending::Rejected(_)) => (Action::Error, set),
            Some(_) => (Action::Stop, set),
        }
    }

    fn tree(&self, _: &Analysis) -> Option<Tree> {
        self.first_tree.clone()
    }

    fn ending(&self) -> Option<Ending> {
        self.failure.clone()
    }
}
