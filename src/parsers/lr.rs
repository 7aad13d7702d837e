//! The LR parser: the state on top of the stack and the lookahead pick a cell, and the cell says what to do.

use std::sync::Arc;

use super::{Action, Config, Endless, Forest, Growth, Method, NodeId, Options, ParserKind, Situation, StepId};
use crate::analysis::Analysis;
use crate::grammar::{AUGMENTING_RULE, END, Winner};
use crate::tables::lr::{LrAction, LrTable, START_STATE};

impl From<LrAction> for Action {
    fn from(action: LrAction) -> Self {
        match action {
            LrAction::Shift(state) => Self::Shift(state),
            LrAction::Reduce(rule) => Self::Reduce(rule),
            LrAction::Accept(rule) => Self::Accept((rule != AUGMENTING_RULE).then_some(rule)),
        }
    }
}

impl Method for LrTable {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        ParserKind::Lr(self.kind)
    }

    fn window(&self) -> usize {
        self.k()
    }

    fn conflict_count(&self) -> usize {
        self.conflicts().count()
    }

    fn growth(&self) -> Growth {
        Growth::Upwards
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        let cell = self.cell(situation.forest.state(situation.config.top), situation.lookahead(self.k()));
        // LR(0) has `acc` across its row, but accepting with input left is a rejection.
        let is_sound = |action: &LrAction| !matches!(action, LrAction::Accept(_)) || situation.rest[0] == END;
        let mut options = Options::new();
        cell.iter().copied().filter(is_sound).for_each(|action| options.push(action.into()));
        options
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        match action {
            Action::Shift(state) => forest.shift(config, state.index(), step),
            Action::Reduce(rule) | Action::Accept(Some(rule)) => {
                let grammar = self.grammar();
                let left = forest.below(config.top, grammar.body(rule).len());
                let state = self.states[forest.state(left)].goto(grammar.head(rule)).unwrap_or(START_STATE);
                forest.reduce(config, rule, left, state.index(), step)
            }
            _ => config,
        }
    }

    /// Left recursion traps it only in a cycle, or behind a nonterminal that can vanish.
    fn may_loop(&self) -> bool {
        let faults = self.analysis.faults();
        !faults.cyclic.is_empty() || !faults.left_recursive.is_empty() && self.analysis.has_nullable()
    }

    /// Since the last shift, the same state was on top before: on the same stack, or lower down and never popped since.
    fn endless(&self, situation: Situation<'_>, since: StepId) -> Option<Endless> {
        let Situation { forest, config, .. } = situation;
        let (top, state) = (config.top?, forest.state(config.top));
        let is_fresh = |&node: &NodeId| {
            let node = &forest.nodes[node];
            node.made >= since && node.rule.is_some() && node.end == config.position
        };
        let replaced =
            std::iter::successors(Some(top), |&node| forest.children(self.grammar(), node).last().filter(is_fresh));
        let mut earlier = replaced.skip(1).chain(forest.chain(Some(top)).skip(1).take_while(is_fresh));
        earlier
            .find(|&node| forest.state(Some(node)) == state)
            .map(|node| Endless::Reductions(state, forest.nodes[node].made + 1))
    }

    fn is_exact(&self) -> bool {
        self.k() == 1 && self.states.iter().all(|state| state.settled.is_empty()) && self.conflicts().next().is_none()
    }

    fn overruled(&self, situation: Situation<'_>) -> Options {
        let state = &self.states[situation.forest.state(situation.config.top)];
        let mut lost = Options::new();
        for settled in state.settled_on(situation.lookahead(self.k())) {
            lost.extend(state.shift(settled.terminal).filter(|_| settled.winner != Winner::Shift).map(Action::Shift));
            lost.extend((settled.winner != Winner::Reduce).then_some(Action::Reduce(settled.rule)));
        }
        lost
    }
}
