//! The bar that shows how far the walk is, and moves it when it is dragged.

use ratatui::layout::Rect;

use super::Parse;
use super::walk::Walk;
use crate::base::text::{Line, Role};
use crate::base::words::grouped;
use crate::tui::canvas::{Canvas, padded};
use crate::tui::widgets::Timeline;

pub(super) fn draw(parse: &Parse, walk: &Walk, canvas: &mut Canvas<'_>, area: Rect) {
    let (area, last) = (padded(area), walk.length() - 1);
    let total = grouped(last + 1) + if walk.trace.branches[walk.branch].ending.is_none() { "+" } else { "" };
    let mut caption = Line::from("  ");
    if parse.beat.is_some() {
        caption.push(&format!("▶ {}/s  ", grouped(parse.speed.steps_a_second())), Role::Focus);
    }
    if walk.trace.branches.len() > 1 {
        caption.push(&format!("branch {} of {} · ", walk.branch.index() + 1, walk.trace.branches.len()), Role::Faint);
    }
    caption
        .push(&format!("step {:>width$} of {total}", grouped(walk.step.index() + 1), width = total.len()), Role::Plain);
    let conflict_from = |step: usize| walk.trace.conflict_from(walk.branch, step.into()).map(|step| step.index());
    let timeline = Timeline { step: walk.step.index(), last, caption };
    timeline.draw(canvas, area, conflict_from, |app, step| app.parse.go(|walk| walk.go_to(step)));
    canvas.on_wheel(area, |app, rows| app.parse.go(|walk| walk.go_by(rows)));
}
