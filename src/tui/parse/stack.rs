//! The Stack pane: top first, with a bracket round the handle.

use ratatui::layout::Rect;

use super::{Pane, Parse, Selection};
use crate::base::text::{Emphasis, Line, Role};
use crate::parsers::{Action, Growth, Moment};
use crate::report::methods::{StackEntry, presenter};
use crate::tui::canvas::{Canvas, size, span};
use crate::tui::widgets::Motion;

/// It is the same at every step, so that the other panes keep still.
pub(super) fn natural_width(moment: Moment<'_>) -> usize {
    let grammar = moment.grammar();
    let longest = grammar.symbols().take(200).map(|symbol| grammar.name(symbol).len()).max().unwrap_or(0);
    presenter(&moment.trace.engine).stack_width(longest).clamp(10, 36)
}

pub(super) fn shift(moment: Moment<'_>, selection: &Selection, motion: Motion) -> Selection {
    let wanted = match (selection, motion) {
        (Selection::Depth(depth), _) => motion.apply(*depth, usize::MAX),
        (_, Motion::By(_)) => 0,
        _ => motion.apply(0, usize::MAX),
    };
    Selection::Depth(presenter(&moment.trace.engine).stack(moment).take(wanted + 1).count().saturating_sub(1))
}

/// The piece of the bracket that stands beside an entry of the handle.
fn bracket(depth: usize, length: usize) -> &'static str {
    match depth {
        _ if length == 1 => "─",
        _ if depth == (length - 1) / 2 => {
            if depth == 0 {
                "┬"
            } else {
                "├"
            }
        }
        0 => "┐",
        _ if depth + 1 == length => "┘",
        _ => "│",
    }
}

pub(super) fn draw(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let inside =
        canvas.frame(frame, presenter(&moment.trace.engine).stack_title().into(), parse.focus.border(Pane::Stack));
    let (width, height) = size(inside);
    let selected = if let Selection::Depth(depth) = parse.selection { Some(depth) } else { None };
    let first = selected.map_or(0, |depth| (depth + 2).saturating_sub(height));
    let mut entries: Vec<StackEntry> =
        presenter(&moment.trace.engine).stack(moment).skip(first).take(height + 1).collect();
    canvas.footnote(frame, if entries.len() > height { "↓ more" } else { "" }.into());
    entries.truncate(height);
    let handle = if let Action::Reduce(rule) = moment.action { Some(rule) } else { None };
    let handle = handle.filter(|_| {
        moment.trace.engine.method().growth() == Growth::Upwards && presenter(&moment.trace.engine).holds_handles()
    });
    let length = handle.map_or(0, |rule| moment.grammar().body(rule).len());
    let tags = entries
        .iter()
        .map(|entry| entry.tag.width())
        .max()
        .filter(|&widest| widest > 0)
        .map_or(0, |widest| widest.max(2) + 1);
    let widest = entries.iter().take(length.saturating_sub(first)).map(|entry| entry.symbol.width()).max().unwrap_or(0);
    for (row, StackEntry { tag, symbol, .. }) in entries.into_iter().enumerate() {
        let (depth, symbol) = (first + row, symbol.clipped_to_dot(width.saturating_sub(tags + 1)));
        let tag = if tags == 0 {
            tag
        } else {
            tag.tinted(if depth == 0 { Role::Focus } else { Role::Faint }).right_aligned(tags - 1).then(" ")
        };
        let mut line = match depth {
            _ if selected == Some(depth) => tag.then(symbol).emphasised(Emphasis::Selected),
            _ if depth < length || depth == 0 && tags == 0 => tag.then(symbol.emphasised(Emphasis::Marked)),
            _ => tag.then(symbol),
        };
        if let Some(rule) = handle.filter(|_| depth < length) {
            let room = (tags + widest).min(width.saturating_sub(3));
            line = line.clipped(room).padded(room + 1).then(Line::styled(bracket(depth, length), Role::Reduce));
            if depth == (length - 1) / 2 && room + 5 <= width {
                line = line.then(" ").then(moment.grammar().show(moment.grammar().head(rule)));
            }
        }
        canvas.put(
            inside,
            row,
            0,
            &Line::styled(if depth == 0 && tags == 0 { "▸" } else { " " }, Role::Focus).then(line),
        );
        canvas.on_click(span(inside, row, 0, width), move |app| app.parse.select(Pane::Stack, Selection::Depth(depth)));
    }
}
