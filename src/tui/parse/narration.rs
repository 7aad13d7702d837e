//! The box that says what happens next and why, and offers the actions at a conflict.

use ratatui::layout::Rect;

use super::walk::Walk;
use super::{Parse, Selection, branches, table};
use crate::base::text::{Line, Role};
use crate::parsers::Action;
use crate::report::narration::{Narration, narrate, narrate_given};
use crate::tui::canvas::{Canvas, padded, size, span};

pub(super) struct Words {
    title: Line,
    role: Role,
    /// Each with the number of the action that a click on it takes.
    rows: Vec<(Line, Option<usize>)>,
    note: Line,
}

impl Words {
    pub(super) fn new(parse: &Parse, walk: &Walk, width: usize) -> Self {
        let moment = walk.moment();
        if matches!(parse.selection, Selection::Row(_) | Selection::Depth(_))
            && !parse.is_wide.get()
            && let Some((title, lines)) = table::details(parse, parse.visible(walk))
        {
            // Items are short, so several go on a row.
            let items = lines
                .iter()
                .take(40)
                .map(|line| line.slice(line.as_str().len() - line.as_str().trim_start().len(), usize::MAX));
            let mut rows: Vec<(Line, Option<usize>)> = Vec::new();
            for item in items {
                match rows.last_mut() {
                    Some((row, _)) if row.width() + 3 + item.width() <= width => {
                        row.append(&Line::styled(" │ ", Role::Faint).then(item))
                    }
                    _ => rows.push((item, None)),
                }
            }
            let note = if rows.len() > 2 { "Enter shows all" } else { "" };
            rows.truncate(2);
            return Self { title, role: Role::Focus, rows, note: note.into() };
        }
        if let Some((title, remark)) = parse.riddle(walk) {
            let rows = remark.wrapped(width, 0).into_iter().map(|line| (line, None)).collect();
            return Self { title, role: Role::Focus, rows, note: Line::default() };
        }
        let Narration { title, role, lines, choices } =
            if parse.own_table.is_some() { narrate_given(moment) } else { narrate(moment) };
        let mut rows: Vec<_> = lines.iter().flat_map(|line| line.wrapped(width, 0)).map(|line| (line, None)).collect();
        let widest = choices.iter().map(|choice| choice.1.width()).max().unwrap_or(0).min(width / 2);
        let first = choices.iter().position(|choice| choice.0 == moment.action).unwrap_or(0).saturating_sub(4);
        for (place, (action, label, grounds)) in choices.iter().enumerate().skip(first) {
            let mark = Line::styled(
                format!("{}{} ", if *action == moment.action { "▸" } else { " " }, place + 1),
                Role::Focus,
            );
            let taken = walk
                .trace
                .taker(walk.branch, walk.step, *action)
                .filter(|_| walk.trace.branches.len() > 1 && walk.is_at_conflict());
            let fate =
                taken.map(|branch| Line::from("  ").then(branches::fate(&walk.trace, branch))).unwrap_or_default();
            let row = mark.then(label.clone().padded(widest + 2));
            let room = width.saturating_sub(row.width() + fate.width());
            let row = row.then(grounds.clone().tinted(Role::Faint).clipped_to_dot(room));
            rows.push((row.clipped(width.saturating_sub(fate.width())).then(fate), Some(place)));
        }
        let note = match moment.action {
            _ if choices.is_empty() => "",
            Action::Stop => "a number leads it on by hand",
            _ => "press a number, or → for ▸",
        };
        Self { title, role, rows, note: note.into() }
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn draw(self, canvas: &mut Canvas<'_>, frame: Rect) {
        let inside = padded(canvas.frame(frame, self.title, self.role));
        for (row, (line, choice)) in self.rows.iter().enumerate() {
            canvas.put(inside, row, 0, line);
            if let Some(choice) = *choice {
                canvas.on_click(span(inside, row, 0, size(inside).0), move |app| branches::take(app, choice));
            }
        }
        let unseen = self.rows.len().saturating_sub(size(inside).1);
        canvas.footnote(frame, if unseen > 0 { format!("↓{unseen} ").into() } else { Line::default() }.then(self.note));
    }
}
