//! A parse of which only the outcome matters. Nothing is recorded, and an error is not diagnosed.

use super::{Action, Config, Engine, Forest, Input, Situation, StepId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Accepted,
    /// It meets an error, or would never end.
    Failed,
    OutOfSteps,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Attempt {
    pub(crate) outcome: Outcome,
    /// Whether no step had a choice.
    pub(crate) is_forced: bool,
}

impl Engine {
    /// For a method that has a table. At a conflict it does what Yacc does.
    pub(crate) fn attempt(&self, input: &Input, most_steps: usize) -> Attempt {
        let (method, mut forest) = (self.method(), Forest::default());
        let (mut config, mut is_forced, mut idle) = (Config::EMPTY, true, 0_usize);
        for step in (0..most_steps).map(StepId::new) {
            let situation = Situation::new(&forest, input, config, step);
            let options = method.options(situation);
            is_forced &= options.len() < 2;
            let is_endless =
                || idle >= 16 && idle.is_power_of_two() && method.endless(situation, StepId::new(0)).is_some();
            let action = match options.first() {
                Some(Action::Accept(_)) => return Attempt { outcome: Outcome::Accepted, is_forced },
                Some(&action) if !is_endless() => action,
                _ => return Attempt { outcome: Outcome::Failed, is_forced },
            };
            let next = method.apply(&mut forest, config, action, step);
            idle = if next.position == config.position { idle + 1 } else { 0 };
            config = next;
        }
        Attempt { outcome: Outcome::OutOfSteps, is_forced }
    }
}
