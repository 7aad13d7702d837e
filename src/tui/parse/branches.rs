//! Taking a side at a conflict, and going between the branches that this makes.

use super::walk::Walk;
use crate::base::text::{Line, Role};
use crate::base::words::grouped;
use crate::grammar::say;
use crate::parsers::{Action, BranchId, Course, Ending, StepId, Trace};
use crate::report::narration::label_at;
use crate::report::trees::Finished;
use crate::tui::App;
use crate::tui::overlay::{Entry, Menu, Overlay};
use crate::tui::widgets::side_by_side;

pub(super) fn take(app: &mut App, place: usize) {
    let Some(walk) = app.parse.walk() else { return };
    let (Some(&action), before) = (walk.moment().options().get(place), walk.trace.branches.len()) else { return };
    app.parse.go(|walk| walk.take(action));
    if let Some(walk) = app.parse.walk().filter(|walk| walk.trace.branches.len() > before) {
        app.notify(format!(
            "This is branch {}. [ and ] switch, B lists them, T shows two trees.",
            walk.branch.index() + 1
        ));
    }
}

/// How the branch ends, in a word.
pub(super) fn fate(trace: &Trace, branch: BranchId) -> Line {
    match trace.branches[branch].ending {
        Some(Ending::Accepted(_)) => Line::styled("✓ accepts", Role::Accept),
        Some(Ending::Rejected(_)) => Line::styled("✗ rejects", Role::Error),
        Some(Ending::DeadEnd) => Line::styled("✗ dead end", Role::Error),
        Some(Ending::Endless(_) | Ending::Limit(_)) => Line::styled("✗ endless", Role::Error),
        None => Line::styled("… running", Role::Faint),
    }
}

fn choice(trace: &Trace, branch: BranchId, step: StepId) -> Line {
    let moment = trace.moment(branch, step);
    say!(trace.grammar(), "at step {}, {}", grouped(step.index() + 1), label_at(moment, moment.action))
}

pub(super) fn list(app: &mut App) {
    let Some(walk) = app.parse.walk() else { return };
    let trace = &walk.trace;
    let entry = |id: BranchId| {
        let origin = match trace.branches[id].parent {
            Some(_) if trace.step(id, trace.branches[id].fork).action == Action::Error => {
                format!("an attempt that fails at step {}", grouped(trace.length(id))).into()
            }
            None if trace.engine.method().course() == Course::Searching => "the whole search".into(),
            Some(parent) => {
                say!(trace.grammar(), "from {} {}", parent.index() + 1, choice(trace, id, trace.branches[id].fork))
            }
            None if trace.conflict_from(id, StepId::new(0)).is_some() => "the first choice at each conflict".into(),
            None => "the only way: this parse meets no conflict".into(),
        };
        let label = Line::from(format!("branch {}  ", id.index() + 1)).then(fate(trace, id)).then("  ").then(origin);
        let step = if matches!(trace.branches[id].ending, Some(Ending::DeadEnd)) {
            trace.branches[id].fork
        } else {
            walk.step
        };
        Entry::new(label, move |app| {
            app.parse.go(|walk| {
                walk.switch(id);
                walk.go_to(step.index());
            });
        })
    };
    let (entries, cursor) = (trace.branches.keys().map(entry).collect(), walk.branch.index());
    Menu::open(app, "Branches", entries, cursor);
}

pub(super) fn cycle(app: &mut App, distance: isize) {
    app.parse.go(|walk| {
        let (count, was_at_end) = (walk.trace.branches.len(), walk.moment().ending().is_some());
        walk.switch(((walk.branch.index() + count).saturating_add_signed(distance) % count).into());
        if was_at_end {
            walk.go_to(usize::MAX);
        }
    });
}

/// This branch and the last one, if both accept; otherwise the first that do.
pub(super) fn pair(walk: &Walk) -> Option<[BranchId; 2]> {
    let candidates = [walk.branch].into_iter().chain(walk.previous).chain(walk.trace.branches.keys());
    let mut accepted =
        candidates.filter(|&branch| matches!(walk.trace.branches[branch].ending, Some(Ending::Accepted(_))));
    let one = accepted.next()?;
    let other = accepted.find(|&branch| branch != one)?;
    Some([one.min(other), one.max(other)])
}

pub(super) fn compare(app: &mut App) {
    let Some(walk) = app.parse.walk() else { return };
    let trace = &walk.trace;
    let Some((pair, [Some(left), Some(right)])) = pair(walk).map(|pair| (pair, pair.map(|branch| trace.tree(branch))))
    else {
        return app.notify("Two trees need two branches that accept. B shows how each ends.");
    };
    let parting = trace
        .moments(pair[0])
        .zip(trace.moments(pair[1]))
        .position(|(one, other)| one.action != other.action)
        .unwrap_or(0);
    let titles = pair.map(|branch| {
        Line::from(format!("Branch {}: ", branch.index() + 1))
            .then(label_at(trace.moment(branch, parting.into()), trace.step(branch, parting.into()).action))
    });
    let sides = [(left.differences(&right), left.clone()), (right.differences(&left), right)];
    app.overlay = Some(Overlay::Picture(Box::new(move |app, canvas, area| {
        let Some(trace) = app.parse.walk().map(|walk| &walk.trace) else { return };
        let side = |place: usize| {
            (
                titles[place].clone(),
                Finished::new(trace.grammar(), &sides[place].1, Some(&trace.input)).marking(sides[place].0.clone()),
            )
        };
        side_by_side(canvas, area, [side(0), side(1)]);
        canvas.footnote(area, "[ ] marks what differs".into());
    })));
}
