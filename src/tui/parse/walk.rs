//! A place in a trace, and a debugger's ways of moving it.

use super::Parse;
use super::breakpoints::Breakpoint;
use crate::grammar::Tree;
use crate::parsers::{Action, BranchId, Engine, Growth, MAIN_BRANCH, Moment, Position, StepId, Trace};
use crate::store::walk::{Choice, action_text};

pub(super) struct Walk {
    pub(super) trace: Trace,
    pub(super) branch: BranchId,
    pub(super) step: StepId,
    /// The branch that the user was on before, which is the one to compare with.
    pub(super) previous: Option<BranchId>,
    /// Those that made or prolonged a branch, in order.
    pub(super) choices: Vec<Choice>,
    /// In the whole table. They are counted here, off the drawing thread.
    conflicts: usize,
}

impl Parse {
    pub(in crate::tui) fn conflict_count(&self) -> usize {
        self.walk().map_or(0, |walk| walk.conflicts)
    }
}

impl Walk {
    pub(super) fn new(trace: Trace) -> Self {
        let is_listed = matches!(trace.engine, Engine::Ll(_) | Engine::Lr(_));
        let conflicts = if is_listed { trace.engine.conflict_count() } else { 0 };
        let mut walk =
            Self { trace, conflicts, branch: MAIN_BRANCH, step: StepId::new(0), previous: None, choices: Vec::new() };
        walk.record();
        walk
    }

    pub(super) fn moment(&self) -> Moment<'_> {
        self.trace.moment(self.branch, self.step)
    }

    /// If the branch accepts.
    pub(super) fn tree(&self) -> Option<Tree> {
        self.trace.tree(self.branch)
    }

    pub(super) fn length(&self) -> usize {
        self.trace.length(self.branch)
    }

    fn unfinished(&self) -> Option<BranchId> {
        std::iter::once(self.branch)
            .chain(self.trace.branches.keys())
            .find(|&branch| self.trace.branches[branch].ending.is_none())
    }

    pub(super) fn is_recording(&self) -> bool {
        self.unfinished().is_some()
    }

    pub(super) fn record(&mut self) {
        if let Some(branch) = self.unfinished() {
            self.trace.record(branch, Trace::SLICE);
        }
    }

    pub(super) fn is_at_conflict(&self) -> bool {
        self.trace.is_conflict(self.branch, self.step)
    }

    /// At a conflict, or at a guess in a search.
    pub(super) fn has_choice(&self) -> bool {
        self.moment().options().len() > 1
    }

    pub(super) fn go_to(&mut self, step: usize) {
        self.trace.record(self.branch, step.saturating_add(1).saturating_sub(self.length()));
        self.step = StepId::new(step.min(self.length() - 1));
    }

    pub(super) fn go_by(&mut self, distance: isize) {
        self.go_to(self.step.index().saturating_add_signed(distance));
    }

    /// Goes on by `most` steps, or to the first conflict, breakpoint or end. Says whether it met one.
    pub(super) fn run_on(&mut self, most: usize, breakpoints: &[Breakpoint]) -> bool {
        self.run_until(most, |moment| breakpoints.iter().any(|breakpoint| breakpoint.is_hit(moment)))
    }

    pub(super) fn run_to_breakpoint(&mut self, breakpoints: &[Breakpoint]) {
        self.run_on(usize::MAX, breakpoints);
    }

    fn run_until(&mut self, most: usize, mut is_goal: impl FnMut(Moment<'_>) -> bool) -> bool {
        for _ in 0..most {
            if self.step.index() + 1 == self.length() {
                self.record();
                if self.moment().ending().is_some() {
                    return true;
                }
            }
            self.step = self.step + 1;
            if is_goal(self.moment()) || self.is_at_conflict() {
                return true;
            }
        }
        self.moment().ending().is_some()
    }

    /// Back to the last conflict or breakpoint, or else to the start.
    pub(super) fn run_back(&mut self, breakpoints: &[Breakpoint]) {
        let stops = |&step: &StepId| {
            self.trace.is_conflict(self.branch, step)
                || breakpoints.iter().any(|breakpoint| breakpoint.is_hit(self.trace.moment(self.branch, step)))
        };
        self.step = (0..self.step.index()).rev().map(StepId::new).find(stops).unwrap_or(StepId::new(0));
    }

    /// Top-down, to where the nonterminal in hand is done. Bottom-up, to the reduction that takes in the top of the
    /// stack.
    pub(super) fn finish(&mut self) {
        let Moment { config: from, action: first, .. } = self.moment();
        if self.trace.engine.method().growth() == Growth::Downwards {
            let is_opening = matches!(first, Action::Expand(_));
            self.run_until(usize::MAX, |moment| {
                moment.config.frame < from.frame || is_opening && moment.config.frame == from.frame
            });
            return;
        }
        // How far below the top the entry lies. If this very step reduces it, the result is followed instead.
        let mut depth = usize::from(
            from.top.is_some() && first.rule().is_none_or(|rule| self.trace.grammar().body(rule).is_empty()),
        );
        self.run_until(usize::MAX, |moment| {
            let popped = moment.action.rule().map_or(0, |rule| moment.grammar().body(rule).len());
            let is_taken = popped > depth;
            depth = (depth + 1).saturating_sub(popped);
            is_taken
        });
    }

    /// To the step that reads the token, or as near as the parse gets.
    pub(super) fn go_to_token(&mut self, token: Position) {
        self.go_to(usize::MAX);
        let after =
            self.trace.moments(self.branch).find(|moment| moment.config.position > token).map(|moment| moment.id);
        self.step = after.map_or(self.step, |step| StepId::new(step.index() - 1));
    }

    pub(super) fn switch(&mut self, branch: BranchId) {
        if branch != self.branch {
            self.previous = Some(std::mem::replace(&mut self.branch, branch));
        }
        self.record();
        self.go_by(0);
    }

    /// Takes an action at a conflict, on the branch that has it or on a new one.
    pub(super) fn take(&mut self, action: Action) {
        if self.trace.taker(self.branch, self.step, action).is_none() {
            let option = self.moment().options().iter().position(|&other| other == action).unwrap_or(0);
            self.choices.push(Choice {
                branch: self.branch,
                step: self.step,
                action: action_text(self.trace.grammar(), action),
                option,
            });
        }
        let branch = self.trace.choose(self.branch, self.step, action);
        self.switch(branch);
        self.go_by(1);
    }
}
