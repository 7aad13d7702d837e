//! What a syntax error should say: where it is, and exactly what could have come there.
//!
//! The row in which a parser gives up says too much (SLR) or too little (after an ε-rule), so each terminal is tried
//! from the moment when the last token was read. If the parser had choices, the rules themselves are asked.

use super::recogniser::{Recognition, recognise};
use super::{Action, BranchId, Config, Course, Forest, Input, Method, Position, Situation, StepId, Trace};
use crate::grammar::{END, TerminalId};

#[derive(Clone, Debug)]
pub(crate) struct Rejection {
    pub(crate) at: Position,
    /// In the order of the columns.
    pub(crate) expected: Vec<TerminalId>,
    /// Set if the rules allow the token that the parser turned away.
    pub(crate) blame: Option<Blame>,
}

/// The choice that cost the parser a token.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blame {
    pub(crate) step: StepId,
    /// What it did not do.
    pub(crate) instead: Action,
}

/// The most steps that are tried out for one error.
const TRIAL_STEPS: usize = 20_000_000;
/// With fewer steps left, no trial gets anywhere.
const SPENT: usize = 8;
/// How many of the last choices are tried the other way.
const SUSPECTS: usize = 64;

struct Trial<'a> {
    method: &'a dyn Method,
    input: &'a Input,
    budget: usize,
}

impl Trial<'_> {
    /// Whether the parser, from `config` and with `rest` to read, gets past its first `count` tokens.
    fn passes(
        &mut self,
        forest: &mut Forest,
        from: Config,
        first: Option<Action>,
        rest: &[TerminalId],
        count: usize,
    ) -> bool {
        // A quarter at most, so that one loop leaves enough for the others.
        let allowance = self.budget / 4;
        forest.scratch(|forest| {
            let (mut config, mut forced) = (from, first);
            for steps in 1..allowance {
                self.budget -= 1;
                let read = config.position.index() - from.position.index();
                if read >= count {
                    return true;
                }
                // Only the trial's own nodes count towards a loop, and they all bear this step.
                let step = StepId::new(usize::MAX);
                let situation =
                    Situation { forest, input: self.input, config, step, rest: &rest[read.min(rest.len() - 1)..] };
                match forced.take().or_else(|| self.method.options(situation).first().copied()) {
                    None => return false,
                    Some(Action::Accept(_)) => return true,
                    Some(_) if steps.is_power_of_two() && self.method.endless(situation, step).is_some() => {
                        return false;
                    }
                    Some(action) => config = self.method.apply(forest, config, action, step),
                }
            }
            false
        })
    }

    /// Whether the parser gets past all of `tokens`, if the right ones come into its window after them.
    fn can_pass(&mut self, forest: &mut Forest, from: Config, tokens: Vec<TerminalId>) -> bool {
        let (count, columns) = (tokens.len(), self.method.analysis().grammar.columns());
        let mut pending = vec![tokens];
        while let Some(mut rest) = pending.pop().filter(|_| self.budget >= SPENT) {
            let (is_ended, seen) = (rest.last() == Some(&END), (rest.len() + 1).saturating_sub(self.method.window()));
            if is_ended || seen >= count {
                rest.extend((!is_ended).then_some(END));
                if self.passes(forest, from, None, &rest, count) {
                    return true;
                }
            } else if seen == 0 || self.passes(forest, from, None, &rest, seen) {
                pending.extend(columns.iter().map(|&next| [&rest[..], &[next]].concat()));
            }
        }
        false
    }
}

pub(super) fn diagnose(trace: &mut Trace, branch: BranchId) -> Rejection {
    let (engine, input) = (trace.engine.clone(), trace.input.clone());
    let (method, analysis) = (engine.method(), engine.method().analysis());
    let stuck = trace.step(branch, trace.last(branch)).config;
    if method.course() != Course::Settled {
        // It has tried everything, so it fails where the rules do.
        let furthest = || trace.moments(branch).map(|moment| moment.config.position).max().unwrap_or(stuck.position);
        return match recognise(analysis, &input) {
            Some(Recognition::Rejected { at, expected }) => {
                Rejection { at, expected: analysis.grammar.in_order(&expected), blame: None }
            }
            Some(Recognition::Accepted) | None => Rejection { at: furthest(), expected: Vec::new(), blame: None },
        };
    }
    let at = stuck.position.min(input.end());
    let mut trial = Trial { method, input: &input, budget: TRIAL_STEPS };
    let (mut is_blamed, window) = (false, method.window());
    if !method.is_exact() || !analysis.faults().unproductive.is_empty() {
        match recognise(analysis, &input) {
            Some(Recognition::Rejected { at: true_place, expected })
                if true_place.index() < at.index().saturating_add(window) =>
            {
                return Rejection { at: true_place, expected: analysis.grammar.in_order(&expected), blame: None };
            }
            Some(_) => is_blamed = true,
            None => {}
        }
    }
    // The first configuration that had the place in its window, and the tokens from there up to the place.
    let approach = |trace: &Trace, place: Position| {
        let sees = |config: &Config| config.position.index().saturating_add(window) > place.index();
        let from = trace.moments(branch).rev().map(|moment| moment.config).take_while(sees).last().unwrap_or(stuck);
        (from, &input.from(from.position)[..place.index().saturating_sub(from.position.index())])
    };
    // The token that it turned away may be any in the window.
    let last = Position::new(at.index().saturating_add(window - 1).min(input.end().index()));
    let is_refused = |&place: &Position| {
        let (from, before) = approach(trace, place);
        !trial.can_pass(&mut trace.forest, from, [before, &input.from(place)[..1]].concat())
    };
    let at = (at.index()..last.index()).map(Position::new).find(is_refused).unwrap_or(last);
    let blame = is_blamed.then(|| find_blame(trace, branch, at, &mut trial)).flatten();
    let (from, before) = approach(trace, at);
    let takes = |&terminal: &TerminalId| {
        terminal != input.from(at)[0] && trial.can_pass(&mut trace.forest, from, [before, &[terminal]].concat())
    };
    Rejection { at, expected: analysis.grammar.columns().iter().copied().filter(takes).collect(), blame }
}

/// The last choice whose other side gets past `at`, or else the last choice.
fn find_blame(trace: &mut Trace, branch: BranchId, at: Position, trial: &mut Trial<'_>) -> Option<Blame> {
    let method = trial.method;
    let choices = trace.moments(branch).rev().flat_map(|moment| {
        let others = moment.options().into_iter().chain(method.overruled(moment.situation()));
        others
            .filter(move |&other| other != moment.action)
            .map(move |instead| (moment.config, Blame { step: moment.id, instead }))
    });
    let suspects: Vec<(Config, Blame)> = choices.take(SUSPECTS).collect();
    let guilty = suspects.iter().find(|(config, blame)| {
        let count = (at.index() + 1).saturating_sub(config.position.index());
        trial.passes(&mut trace.forest, *config, Some(blame.instead), trace.input.from(config.position), count)
    });
    guilty.or(suspects.first()).map(|&(_, blame)| blame)
}
