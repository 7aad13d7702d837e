//! Running a method, and writing down its steps.
//!
//! A search is recorded as it happens, dead ends and all: a step that backtracks is followed by one with an earlier
//! configuration. Each of its first dead ends is also kept as a branch that ends there.

use super::rejection::diagnose;
use super::trace::{Branch, Step};
use super::{Action, BranchId, Course, Ending, MAIN_BRANCH, Method, NodeId, Options, Situation, StepId, Trace};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::END;

const DEAD_ENDS_KEPT: usize = 99;

impl Trace {
    /// The branch that takes `action` at this step. A new one has only that step recorded.
    pub(crate) fn choose(&mut self, branch: BranchId, step: StepId, action: Action) -> BranchId {
        if let Some(known) = self.taker(branch, step, action) {
            return known;
        }
        let Step { config, action: old } = self.step(branch, step);
        let id = if old == Action::Stop {
            // The user leads the parser out of its loop, or round it once more.
            let line = &mut self.branches[branch];
            line.steps.pop();
            line.conflicts.pop_if(|last| *last == step);
            (line.frontier, line.ending) = ((config, 0), None);
            branch
        } else {
            self.branches.push_and_get_key(Branch::new(Some(self.trunk(branch, step)), step, config))
        };
        self.branches[id].chosen = step + 1;
        self.branches[id].conflicts.extend((self.engine.method().course() == Course::Settled).then_some(step));
        self.take(id, action);
        id
    }

    /// Records up to `budget` more steps of the branch.
    pub(crate) fn record(&mut self, branch: BranchId, budget: usize) {
        let engine = self.engine.clone();
        let (method, course) = (engine.method(), engine.method().course());
        let may_loop = method.may_loop();
        for _ in 0..budget {
            let line = &mut self.branches[branch];
            if line.ending.is_some() {
                return;
            }
            let ((config, idle), step) = (line.frontier, line.next_step());
            let situation = Situation::new(&self.forest, &self.input, config, step);
            let options = method.options(situation);
            if options.len() > 1 && course == Course::Settled {
                line.conflicts.push(step);
            }
            // Looking for a loop costs as much as the steps since the last token, so it is done ever more rarely.
            if !options.is_empty() && (may_loop && (1..64).contains(&idle) || idle >= 16 && idle.is_power_of_two()) {
                line.ending = method.endless(situation, line.chosen).map(Ending::Endless);
            }
            let (work, limit) = match course {
                Course::Searching => (line.steps.len(), self.limits.max_steps),
                // No search, but a few dozen empty rules that double can make a tree without end.
                Course::Settled => {
                    (idle.saturating_sub(step.index() - idle), self.limits.max_steps.max(Limits::DEFAULT_STEPS))
                }
                Course::Scripted => (0, 1),
            };
            if work >= limit && line.ending.is_none() {
                line.ending = Some(Ending::Limit(LimitReached::Steps(limit)));
            }
            match course {
                _ if line.ending.is_some() => self.take(branch, Action::Stop),
                Course::Searching => self.guess(branch, &options),
                Course::Settled | Course::Scripted => {
                    self.take(branch, options.first().copied().unwrap_or(Action::Error))
                }
            }
        }
    }

    /// Takes the first option that has not been tried, or else goes back to the last step that has one.
    fn guess(&mut self, branch: BranchId, options: &Options) {
        let line = &mut self.branches[branch];
        let (step, place) = (line.next_step(), std::mem::take(&mut line.retry));
        if let Some(&action) = options.get(place) {
            line.untried.extend((place + 1 < options.len()).then_some((step, place + 1)));
            return self.take(branch, action);
        }
        let Some((back, next)) = line.untried.pop() else { return self.take(branch, Action::Error) };
        let config = line.frontier.0;
        line.steps.push(Step { config, action: Action::Backtrack(back) });
        let earlier = self.step(branch, back).config;
        // Loops are looked for afresh, as they are just after a token.
        (self.branches[branch].frontier, self.branches[branch].retry) = ((earlier, 0), next);
        if branch == MAIN_BRANCH && self.branches.len() <= DEAD_ENDS_KEPT && step.index() < Self::SLICE {
            let mut dead_end = Branch::new(Some(branch), step, config);
            (dead_end.steps, dead_end.ending) = (vec![Step { config, action: Action::Error }], Some(Ending::DeadEnd));
            self.branches.push(dead_end);
        }
    }

    #[inline(always)]
    fn take(&mut self, branch: BranchId, action: Action) {
        let (line, method): (_, &dyn Method) = (&mut self.branches[branch], self.engine.method());
        let (config, idle) = line.frontier;
        let next = method.apply(&mut self.forest, config, action, line.next_step());
        line.steps.push(Step { config, action });
        line.frontier = (next, if next.position == config.position { idle + 1 } else { 0 });
        self.branches[branch].ending = match action {
            Action::Accept(_) => {
                let is_root = |&node: &NodeId| self.forest.symbol(self.grammar(), &self.input, node) != END.into();
                self.forest.chain(next.top).find(is_root).map(Ending::Accepted).or(Some(Ending::DeadEnd))
            }
            Action::Error if branch != MAIN_BRANCH && method.course() == Course::Searching => Some(Ending::DeadEnd),
            Action::Error => method.ending().or_else(|| Some(Ending::Rejected(diagnose(self, branch)))),
            Action::Stop if line.ending.is_none() => method.ending(),
            _ => return,
        };
    }

    /// The steps that were never undone, in order: for a search, the way that it ended on.
    pub(crate) fn path(&self, branch: BranchId) -> Vec<StepId> {
        let (mut path, mut next) = (Vec::new(), self.length(branch));
        while let Some(step) = next.checked_sub(1).map(StepId::new) {
            next = match self.step(branch, step).action {
                Action::Backtrack(to) => to.index(),
                _ => {
                    path.push(step);
                    step.index()
                }
            };
        }
        path.reverse();
        path
    }
}
