//! Looks for a proof in hope: each claim takes its first step that may work, and keeps it until a premise is given up.
//! Only forms up to a length are split, so there are finitely many claims, and each tries each of its steps once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Prover;
use super::guesses::Stage;
use super::steps::{Change, Claim, Descent, Step};
use crate::base::index::{TiVec, index_type};
use crate::compare::Budget;

index_type!(GoalId);

pub(super) enum Outcome {
    Proved,
    /// `unsplit` is the length of the shortest form that was too long to be split.
    Stuck {
        unsplit: Option<usize>,
    },
}

enum Status {
    Open,
    RestsOn(Vec<(GoalId, Descent)>),
    GivenUp,
}

struct Goal {
    claim: Claim,
    status: Status,
    /// What is left of the present stage, the next step last.
    untried: Vec<Step>,
    next_stage: Option<Stage>,
    /// The goals that have rested on this one, and may still.
    users: Vec<GoalId>,
}

impl Goal {
    fn premises(&self) -> &[(GoalId, Descent)] {
        match &self.status {
            Status::RestsOn(premises) => premises,
            Status::Open | Status::GivenUp => &[],
        }
    }
}

pub(super) struct Search<'a, 'p> {
    prover: &'a mut Prover<'p>,
    budget: &'a mut Budget,
    longest_split: usize,
    unsplit: Option<usize>,
    goals: TiVec<GoalId, Goal>,
    ids: FxHashMap<Claim, GoalId>,
}

impl<'a, 'p> Search<'a, 'p> {
    pub(super) fn new(prover: &'a mut Prover<'p>, longest_split: usize, budget: &'a mut Budget) -> Self {
        Self { prover, budget, longest_split, unsplit: None, goals: TiVec::new(), ids: FxHashMap::default() }
    }

    pub(super) fn run(mut self, claim: Claim) -> Option<Outcome> {
        let root = self.goal(claim);
        while !matches!(self.goals[root].status, Status::GivenUp) {
            let needed = self.needed_by(root)?;
            let mut open = needed.clone();
            open.retain(|&id| matches!(self.goals[id].status, Status::Open));
            if open.is_empty() {
                self.prover.proved.extend(needed.into_iter().map(|id| self.goals[id].claim.clone()));
                return Some(Outcome::Proved);
            }
            open.sort_by_key(|&id| self.goals[id].claim.form.len());
            for id in open {
                if !self.take_step(id)? {
                    // The other open goals may no longer be needed.
                    self.give_up(id);
                    break;
                }
            }
        }
        Some(Outcome::Stuck { unsplit: self.unsplit })
    }

    fn goal(&mut self, claim: Claim) -> GoalId {
        *self.ids.entry(claim.clone()).or_insert_with(|| {
            let status = if self.prover.proved.contains(&claim) { Status::RestsOn(Vec::new()) } else { Status::Open };
            let goal = Goal { claim, status, untried: Vec::new(), next_stage: Some(Stage::Cuts), users: Vec::new() };
            self.goals.push_and_get_key(goal)
        })
    }

    /// The proof so far. None of it is given up, since whatever rests on such a goal is opened again.
    fn needed_by(&mut self, root: GoalId) -> Option<Vec<GoalId>> {
        let (mut needed, mut seen, mut place) = (vec![root], FxHashSet::from_iter([root]), 0);
        while let Some(&id) = needed.get(place) {
            let premises = self.goals[id].premises();
            self.budget.spend(1 + premises.len() / 4)?;
            needed.extend(premises.iter().map(|&(premise, _)| premise).filter(|&premise| seen.insert(premise)));
            place += 1;
        }
        Some(needed)
    }

    fn give_up(&mut self, id: GoalId) {
        self.goals[id].status = Status::GivenUp;
        for user in std::mem::take(&mut self.goals[id].users) {
            if self.goals[user].premises().iter().any(|&(premise, _)| premise == id) {
                self.goals[user].status = Status::Open;
            }
        }
    }

    /// Whether the goal has another step to rest on.
    fn take_step(&mut self, id: GoalId) -> Option<bool> {
        loop {
            while let Some(step) = self.goals[id].untried.pop() {
                if self.try_step(id, &step)? {
                    return Some(true);
                }
            }
            let goal = &mut self.goals[id];
            let Some(stage) = goal.next_stage else { return Some(false) };
            let length = goal.claim.form.len();
            if stage == Stage::Splits && length > self.longest_split {
                self.unsplit = Some(self.unsplit.map_or(length, |shortest| shortest.min(length)));
                return Some(false);
            }
            self.budget.spend(length)?;
            goal.next_stage = stage.next(&goal.claim);
            goal.untried = self.prover.guesses(&goal.claim, stage, self.budget)?;
            goal.untried.reverse();
        }
    }

    fn try_step(&mut self, id: GoalId, step: &Step) -> Option<bool> {
        let Some(claims) = self.goals[id].claim.premises(step, &self.prover.parts) else { return Some(false) };
        self.budget.spend(claims.len())?;
        for (claim, _) in &claims {
            let is_given_up = self.ids.get(claim).is_some_and(|&id| matches!(self.goals[id].status, Status::GivenUp));
            if is_given_up || !self.prover.samples.bear_out(claim, self.budget)? {
                return Some(false);
            }
        }
        let premises = Vec::from_iter(claims.into_iter().map(|(claim, descent)| (self.goal(claim), descent)));
        premises.iter().for_each(|&(premise, _)| self.goals[premise].users.push(id));
        self.goals[id].status = Status::RestsOn(premises);
        let is_sound = !begs_the_question(id, |goal| self.goals[goal].premises(), self.budget)?;
        if !is_sound {
            self.goals[id].status = Status::Open;
        }
        Some(is_sound)
    }
}

/// Whether some closed walk through the goal keeps the sentence, and shrinks neither of its end pieces for good. A walk
/// that is new passes through the newest step, so checking each step as it is taken covers all walks.
fn begs_the_question<'a>(
    start: GoalId,
    premises: impl Fn(GoalId) -> &'a [(GoalId, Descent)],
    budget: &mut Budget,
) -> Option<bool> {
    let (mut pending, mut seen) = (vec![(start, [Change::Stays; 2])], FxHashSet::default());
    while let Some((id, so_far)) = pending.pop() {
        for &(premise, descent) in premises(id) {
            budget.spend(1)?;
            let Descent::Recut(changes) = descent else { continue };
            let changes = [0, 1].map(|end| changes[end].max(so_far[end]));
            if premise == start && !changes.contains(&Change::Shrinks) {
                return Some(true);
            }
            // A walk goes on past the start: two rounds that shrink different ends may undo each other.
            pending.extend(seen.insert((premise, changes)).then_some((premise, changes)));
        }
    }
    Some(false)
}

#[cfg(test)]
mod tests {
    use super::Change::{Grows, Shrinks, Stays};
    use super::*;
    use crate::base::limits::Limits;

    #[test]
    fn circles_that_are_sound_alone_may_not_be_together() {
        let begs = |circles: &[[Change; 2]]| {
            let goal = GoalId::new(0);
            let premises = Vec::from_iter(circles.iter().map(|&ends| (goal, Descent::Recut(ends))));
            begs_the_question(goal, |_| &premises, &mut Budget::part(&Limits::default(), 1)).unwrap()
        };
        assert!(begs(&[[Stays, Stays]]));
        assert!(!begs(&[[Shrinks, Grows], [Stays, Shrinks]]));
        assert!(begs(&[[Shrinks, Grows], [Grows, Shrinks]]));
    }
}
