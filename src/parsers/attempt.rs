//! A parse of which only the outcome matters. Nothing is recorded, and an error is not diagnosed.

use super::{Action, Config, Engine, Forest, Input, Situation, StepId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    /// It meets an error, or would never end.
    Failed,
    OutOfSteps,
}

/// What is done at a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sides {
    /// What Yacc does.
    Default,
    /// Each action in turn, until one leads to acceptance.
    All,
}

impl Engine {
    /// For a method that has a table.
    pub(crate) fn attempt(&self, input: &Input, sides: Sides, most_steps: usize) -> Outcome {
        let (method, mut forest) = (self.method(), Forest::default());
        let (mut config, mut idle, mut untried) = (Config::EMPTY, 0_usize, Vec::new());
        for step in (0..most_steps).map(StepId::new) {
            let situation = Situation::new(&forest, input, config, step);
            let is_endless =
                idle >= 16 && idle.is_power_of_two() && method.endless(situation, StepId::new(0)).is_some();
            let options = method.options(situation);
            let wanted = if is_endless {
                0
            } else if sides == Sides::All {
                options.len()
            } else {
                1
            };
            untried.extend(options.into_iter().take(wanted).rev().map(|action| (config, idle, action)));
            let Some((from, waited, action)) = untried.pop() else { return Outcome::Failed };
            if let Action::Accept(_) = action {
                return Outcome::Accepted;
            }
            config = method.apply(&mut forest, from, action, step);
            idle = if config.position == from.position { waited + 1 } else { 0 };
        }
        Outcome::OutOfSteps
    }
}
