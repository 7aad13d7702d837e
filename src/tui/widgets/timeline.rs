//! A bar of steps that can be dragged.

use ratatui::layout::Rect;

use crate::base::text::{Line, Role};
use crate::tui::App;
use crate::tui::canvas::{Canvas, size};

pub(in crate::tui) struct Timeline {
    pub(in crate::tui) step: usize,
    pub(in crate::tui) last: usize,
    pub(in crate::tui) caption: Line,
}

impl Timeline {
    /// `conflict_from` gives the first step with a conflict, from a step on.
    pub(in crate::tui) fn draw(
        self,
        canvas: &mut Canvas<'_>,
        area: Rect,
        conflict_from: impl Fn(usize) -> Option<usize>,
        go_to: fn(&mut App, usize),
    ) {
        let Self { step, last, caption } = self;
        let reach = size(area).0.saturating_sub(caption.width() + 1).max(1);
        let column_of = |step: usize| step * reach / last.max(1);
        let here = column_of(step);
        let mut bar = Line::default();
        for column in 0..=reach {
            let conflict = conflict_from((column * last).div_ceil(reach));
            match column {
                _ if column == here => bar.push("●", Role::Focus),
                _ if conflict.is_some_and(|step| column_of(step) == column) => bar.push("◆", Role::Conflict),
                _ if column < here => bar.push("━", Role::Focus),
                _ => bar.push("─", Role::Faint),
            }
        }
        let taken = canvas.put(area, 0, 0, &bar);
        canvas.put(area, 0, reach + 1, &caption);
        canvas.on_drag(taken, move |app, column| go_to(app, (column.min(reach) * last + reach / 2) / reach));
    }
}
