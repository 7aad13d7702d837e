//! From an example to a walk that stands at its conflict, with a branch for each action.

use std::sync::Arc;

use crate::base::limits::Limits;
use crate::conflicts::{Example, Explanation, Verdict};
use crate::grammar::TreeNode;
use crate::parsers::{Action, BranchId, Engine, Growth, Input, MAIN_BRANCH, StepId, Trace, spell};
use crate::store::walk::{Bookmark, Choice, action_text};
use crate::tui::App;

struct Route {
    trace: Trace,
    choices: Vec<Choice>,
}

impl Route {
    fn take(&mut self, branch: BranchId, step: StepId, action: Action) -> Option<BranchId> {
        let option = self.trace.moment(branch, step).options().iter().position(|&open| open == action)?;
        if self.trace.taker(branch, step, action).is_none() {
            self.choices.push(Choice { branch, step, action: action_text(self.trace.grammar(), action), option });
        }
        let taker = self.trace.choose(branch, step, action);
        self.trace.record(taker, Trace::SLICE);
        Some(taker)
    }

    /// Steers the parser to build the tree, as far as it can be. Gives the branch, and each step that may be the
    /// conflict.
    fn follow(&mut self, example: &Example) -> (BranchId, Vec<StepId>) {
        let order = match self.trace.engine.method().growth() {
            Growth::Upwards => example.tree.postorder(),
            Growth::Downwards => example.tree.nodes.keys().collect(),
        };
        let (mut branch, mut meetings) = (MAIN_BRANCH, Vec::new());
        for (step, node) in order.into_iter().map(|node| Some(example.tree.nodes[node])).chain([None]).enumerate() {
            if step >= self.trace.length(branch) {
                break;
            }
            let moment = self.trace.moment(branch, step.into());
            let fits = |action: &Action| match (node, *action) {
                (Some(TreeNode::Leaf(_)), action) => action.reads(),
                (Some(TreeNode::Rule(rule)), action) => {
                    action.rule() == Some(rule) || action == Action::Accept(Some(rule))
                }
                (None, action) => action.rule().is_none(),
            };
            let Some(action) = moment.options().into_iter().find(fits) else { break };
            meetings.extend(
                (moment.options().len() > 1
                    && action == example.action
                    && moment.config.position.index() == example.at)
                    .then_some(moment.id),
            );
            branch = self.take(branch, step.into(), action).unwrap_or(branch);
        }
        (branch, meetings)
    }
}

/// The text to parse, and the place to open at, unless precedence keeps the parser from getting there.
fn plan(engine: &Engine, explanation: &Explanation, limits: &Limits) -> Option<(String, Option<Bookmark>)> {
    let (grammar, first) = (&engine.method().analysis().grammar, explanation.examples.first()?);
    let text = spell(grammar, &first.tree.sentence());
    let mut route = Route {
        trace: Trace::finished(engine.clone(), Arc::new(Input::scan(grammar, &text)), limits),
        choices: Vec::new(),
    };
    let (branch, meetings) = route.follow(first);
    let mut step = meetings.last().copied();
    if explanation.verdict == Verdict::Ambiguous {
        let (other, _) = route.follow(&explanation.examples[1]);
        let parting =
            route.trace.moments(branch).zip(route.trace.moments(other)).find(|(one, other)| one.action != other.action);
        step = parting.map(|(moment, _)| moment.id).filter(|step| meetings.contains(step)).or(step);
    }
    let bookmark = step.map(|step| {
        let (options, position) =
            (route.trace.moment(branch, step).options(), route.trace.step(branch, step).config.position);
        options.into_iter().for_each(|action| _ = route.take(branch, step, action));
        Bookmark { choices: route.choices, breakpoints: Vec::new(), branch, step, position, tree: 0 }
    });
    Some((text, bookmark))
}

pub(super) fn walk(app: &mut App) {
    let Some((findings, _, id)) = app.conflicts.in_hand() else { return };
    let Some((text, bookmark)) =
        findings.explanations[id].as_ref().and_then(|found| plan(&findings.engine, found, &app.limits))
    else {
        return app.notify("There is no example to walk yet.");
    };
    if bookmark.is_none() {
        app.notify("Precedence turns the parser away before this sentence meets the conflict.");
    }
    app.walk_to(text, bookmark);
}
