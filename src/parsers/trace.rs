//! The record of a parse: every step of every branch.
//!
//! A step is a configuration and the action that is about to be taken from it. A branch runs to its end, doing at each
//! conflict what Yacc would. Taking another action there forks a branch that shares all the steps before it.

use std::sync::Arc;

use super::earley::TreeCount;
use super::{Action, Config, Endless, Engine, Forest, Input, NodeId, Options, Rejection, Situation};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, index_type};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{Grammar, Tree};

index_type!(
    /// Counted from 0 along a branch, and shown from 1.
    StepId
);
index_type!(BranchId);

pub(crate) const MAIN_BRANCH: BranchId = BranchId::new(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Step {
    pub(crate) config: Config,
    pub(crate) action: Action,
}

#[derive(Clone, Debug)]
pub(crate) enum Ending {
    /// With the root of the tree.
    Accepted(NodeId),
    Rejected(Rejection),
    /// A search can go no further this way, though it may on another branch.
    DeadEnd,
    Endless(Endless),
    Limit(LimitReached),
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) parent: Option<BranchId>,
    /// Its first step of its own.
    pub(crate) fork: StepId,
    pub(super) steps: Vec<Step>,
    /// Its own steps that had a choice, in order.
    pub(super) conflicts: Vec<StepId>,
    /// Where recording goes on from, and how many steps have passed since a token was read.
    pub(super) frontier: (Config, usize),
    /// The last step at which the user chose. Coming round to an earlier one proves no loop.
    pub(super) chosen: StepId,
    /// In a search: each step with an option left, and that option's place; and the place to take next.
    pub(super) untried: Vec<(StepId, usize)>,
    pub(super) retry: usize,
    /// `None` while it is still being recorded.
    pub(crate) ending: Option<Ending>,
}

#[derive(Debug)]
pub(crate) struct Trace {
    pub(crate) engine: Engine,
    pub(crate) input: Arc<Input>,
    pub(crate) forest: Forest,
    pub(crate) branches: TiVec<BranchId, Branch>,
    /// Which tree is shown, counted from 0, where the method finds them all.
    pub(crate) rank: u64,
    pub(super) limits: Limits,
}

/// One step of one branch, with all that it takes to describe it.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    pub(crate) trace: &'a Trace,
    pub(crate) branch: BranchId,
    pub(crate) id: StepId,
    pub(crate) config: Config,
    pub(crate) action: Action,
}

impl<'a> Moment<'a> {
    pub(crate) fn grammar(&self) -> &'a Grammar {
        self.trace.grammar()
    }

    pub(crate) fn situation(&self) -> Situation<'a> {
        Situation::new(&self.trace.forest, &self.trace.input, self.config, self.id)
    }

    /// None are told of a hidden step.
    pub(crate) fn options(&self) -> Options {
        if self.is_hidden() { Options::new() } else { self.trace.engine.method().options(self.situation()) }
    }

    /// Without its action, for the user to guess.
    pub(crate) fn hidden(self) -> Self {
        Self { action: Action::Stop, ..self }
    }

    pub(crate) fn uncovered(self) -> Self {
        self.trace.moment(self.branch, self.id)
    }

    pub(crate) fn is_hidden(&self) -> bool {
        self.action == Action::Stop && self.uncovered().action != Action::Stop
    }

    /// How many steps have their results on show: this one too, unless it is hidden.
    pub(crate) fn shown_steps(&self) -> usize {
        self.id.index() + usize::from(!self.is_hidden())
    }

    /// How the branch ends, if it ends with this step.
    pub(crate) fn ending(&self) -> Option<&'a Ending> {
        self.trace.branches[self.branch].ending.as_ref().filter(|_| self.id == self.trace.last(self.branch))
    }
}

impl Branch {
    pub(super) fn new(parent: Option<BranchId>, fork: StepId, config: Config) -> Self {
        Self {
            parent,
            fork,
            steps: Vec::new(),
            conflicts: Vec::new(),
            frontier: (config, 0),
            chosen: fork,
            untried: Vec::new(),
            retry: 0,
            ending: None,
        }
    }

    pub(super) fn next_step(&self) -> StepId {
        self.fork + self.steps.len()
    }
}

impl Trace {
    /// How many steps a screen records between two looks at the keyboard.
    pub(crate) const SLICE: usize = 100_000;

    /// With its first step recorded.
    pub(crate) fn new(engine: Engine, input: Arc<Input>, limits: &Limits) -> Self {
        let engine = engine.for_input(&input, limits);
        let branches = vec![Branch::new(None, StepId::new(0), Config::EMPTY)].into();
        let mut trace = Self { engine, input, forest: Forest::default(), branches, rank: 0, limits: limits.clone() };
        trace.record(MAIN_BRANCH, 1);
        trace
    }

    pub(crate) fn finished(engine: Engine, input: Arc<Input>, limits: &Limits) -> Self {
        let mut trace = Self::new(engine, input, limits);
        trace.record(MAIN_BRANCH, usize::MAX);
        trace
    }

    pub(crate) fn analysis(&self) -> &Arc<Analysis> {
        self.engine.method().analysis()
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.analysis().grammar
    }

    /// The branch that recorded this step: `branch` or one that it forked from.
    fn owner(&self, mut branch: BranchId, step: StepId) -> BranchId {
        while let Some(parent) = self.branches[branch].parent.filter(|_| step < self.branches[branch].fork) {
            branch = parent;
        }
        branch
    }

    pub(crate) fn step(&self, branch: BranchId, step: StepId) -> Step {
        let owner = &self.branches[self.owner(branch, step)];
        owner.steps[step.index() - owner.fork.index()]
    }

    pub(crate) fn moment(&self, branch: BranchId, id: StepId) -> Moment<'_> {
        let Step { config, action } = self.step(branch, id);
        Moment { trace: self, branch, id, config, action }
    }

    pub(crate) fn length(&self, branch: BranchId) -> usize {
        self.branches[branch].next_step().index()
    }

    pub(crate) fn last(&self, branch: BranchId) -> StepId {
        StepId::new(self.length(branch) - 1)
    }

    pub(crate) fn moments(&self, branch: BranchId) -> impl DoubleEndedIterator<Item = Moment<'_>> {
        (0..self.length(branch)).map(move |step| self.moment(branch, StepId::new(step)))
    }

    pub(crate) fn is_conflict(&self, branch: BranchId, step: StepId) -> bool {
        self.branches[self.owner(branch, step)].conflicts.binary_search(&step).is_ok()
    }

    /// The first conflict of the branch at `from` or later.
    pub(crate) fn conflict_from(&self, branch: BranchId, from: StepId) -> Option<StepId> {
        let (mut found, mut until, mut next) = (None, self.branches[branch].next_step(), Some(branch));
        while let Some(line) = next.map(|id| &self.branches[id]) {
            let first = line.conflicts.get(line.conflicts.partition_point(|&step| step < from));
            found = first.copied().filter(|&step| step < until).or(found);
            (until, next) = (until.min(line.fork), line.parent);
        }
        found
    }

    pub(crate) fn tree(&self, branch: BranchId) -> Option<Tree> {
        let Some(Ending::Accepted(root)) = self.branches[branch].ending else { return None };
        match self.engine.earley().filter(|_| self.rank > 0) {
            Some(earley) => earley.nth_tree(self.grammar(), self.rank),
            None => Some(self.forest.tree(self.grammar(), &self.input, root)),
        }
    }

    /// How many trees an accepted input has, where the method finds them all.
    pub(crate) fn tree_count(&self) -> Option<&TreeCount> {
        self.engine.earley()?.count.as_ref()
    }

    /// The branch that has taken `action` at this step, if any has.
    pub(crate) fn taker(&self, branch: BranchId, step: StepId, action: Action) -> Option<BranchId> {
        if self.step(branch, step).action == action {
            return Some(branch);
        }
        let trunk = self.trunk(branch, step);
        let forks =
            self.branches.iter_enumerated().filter(|(_, other)| other.parent == Some(trunk) && other.fork == step);
        std::iter::once(trunk).chain(forks.map(|(id, _)| id)).find(|&other| self.step(other, step).action == action)
    }

    /// The first branch to have reached this step. All that choose otherwise there are its children.
    pub(super) fn trunk(&self, branch: BranchId, step: StepId) -> BranchId {
        step.index().checked_sub(1).map_or(MAIN_BRANCH, |before| self.owner(branch, StepId::new(before)))
    }

    /// The memory that the steps and trees fill.
    pub(crate) fn bytes(&self) -> usize {
        let steps = self.branches.iter().map(|line| size_of_val(&line.steps[..]) + size_of_val(&line.conflicts[..]));
        steps.sum::<usize>() + size_of_val(&self.forest.nodes.raw[..]) + size_of_val(&self.forest.frames.raw[..])
    }
}
