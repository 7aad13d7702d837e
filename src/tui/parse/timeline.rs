//! The bar that shows how far the walk is, and moves it when it is dragged.

use ratatui::layout::Rect;

use super::walk::Walk;
use super::{Parse, SPEEDS};
use crate::base::text::{Line, Role};
use crate::base::words::grouped;
use crate::tui::canvas::{Canvas, padded, size};

pub(super) fn draw(parse: &Parse, walk: &Walk, canvas: &mut Canvas<'_>, area: Rect) {
    let (area, last) = (padded(area), walk.length() - 1);
    let total = grouped(last + 1) + if walk.trace.branches[walk.branch].ending.is_none() { "+" } else { "" };
    let mut caption = Line::from("  ");
    if parse.beat.is_some() {
        caption.push(&format!("▶ {}/s  ", grouped(SPEEDS[parse.speed] as usize)), Role::Focus);
    }
    if walk.trace.branches.len() > 1 {
        caption.push(&format!("branch {} of {} · ", walk.branch.index() + 1, walk.trace.branches.len()), Role::Faint);
    }
    caption
        .push(&format!("step {:>width$} of {total}", grouped(walk.step.index() + 1), width = total.len()), Role::Plain);
    let reach = size(area).0.saturating_sub(caption.width() + 1).max(1);
    let column_of = |step: usize| step * reach / last.max(1);
    let here = column_of(walk.step.index());
    let mut bar = Line::default();
    for column in 0..=reach {
        let conflict = walk.trace.conflict_from(walk.branch, (column * last).div_ceil(reach).into());
        match column {
            _ if column == here => bar.push("●", Role::Focus),
            _ if conflict.is_some_and(|step| column_of(step.index()) == column) => bar.push("◆", Role::Conflict),
            _ if column < here => bar.push("━", Role::Focus),
            _ => bar.push("─", Role::Faint),
        }
    }
    let taken = canvas.put(area, 0, 0, &bar);
    canvas.put(area, 0, reach + 1, &caption);
    canvas.on_drag(taken, move |app, column| {
        app.parse.go(|walk| walk.go_to((column.min(reach) * last + reach / 2) / reach))
    });
    canvas.on_wheel(area, |app, rows| app.parse.go(|walk| walk.go_by(rows)));
}
