//! The Input pane: the tokens around the next one.

use ratatui::layout::Rect;

use super::breakpoints::Breakpoint;
use super::{Pane, Parse, Selection};
use crate::base::text::{Emphasis, Line, Role};
use crate::base::words::grouped;
use crate::parsers::{Ending, Moment, Position};
use crate::report::narration;
use crate::tui::canvas::{Canvas, padded, size};
use crate::tui::widgets::Motion;

pub(super) fn natural_height(_: Moment<'_>) -> usize {
    3
}

fn centre(moment: Moment<'_>, selection: &Selection) -> Position {
    if let Selection::Token(token) = *selection { token } else { moment.config.position.min(moment.trace.input.end()) }
}

pub(super) fn shift(moment: Moment<'_>, selection: &Selection, motion: Motion) -> Selection {
    Selection::Token(motion.apply(centre(moment, selection).index(), moment.trace.input.terminals.len()).into())
}

fn token(parse: &Parse, moment: Moment<'_>, at: Position) -> Line {
    let input = &moment.trace.input;
    let mut text = narration::token(moment.grammar(), input, at);
    let is_error = matches!(moment.ending(), Some(Ending::Rejected(rejection)) if rejection.at == at);
    if is_error || at < moment.config.position {
        text = Line::styled(text.as_str(), if is_error { Role::Error } else { Role::Faint });
    }
    let is_next = at == moment.config.position;
    let text = match parse.selection {
        Selection::Token(selected) if selected == at => text.emphasised(Emphasis::Selected),
        _ if is_next => text.emphasised(Emphasis::Marked),
        _ => text,
    };
    let is_flagged = parse.breakpoints.contains(&Breakpoint::Token(input.terminals[at]));
    Line::styled(if is_next { "▸" } else { "" }, Role::Focus)
        .then(Line::styled(if is_flagged { "●" } else { "" }, Role::Error))
        .then(text)
}

pub(super) fn draw(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let inside = padded(canvas.frame(frame, "Input".into(), parse.focus.border(Pane::Input)));
    let ((width, height), end) = (size(inside), moment.trace.input.end());
    let centre = centre(moment, &parse.selection);
    let room = |at: usize| token(parse, moment, at.into()).width() + 1;
    // What has been read gets a third of the pane, or all that the rest leaves free.
    let ahead: usize = (centre.index()..=end.index()).take(width * height).map(room).sum();
    let mut spare = (width * height / 3).max((width * height).saturating_sub(ahead + 2 + (height.max(1) - 1) * 8));
    let behind = (0..centre.index())
        .rev()
        .take_while(|&at| spare.checked_sub(room(at)).map(|left| spare = left).is_some())
        .count();
    let first = centre.index() - behind;
    let (mut row, mut column) = (0, if first > 0 { 2 } else { 0 });
    canvas.put(inside, 0, 0, &Line::styled(if first > 0 { "…" } else { "" }, Role::Faint));
    let mut is_whole = first == 0;
    for at in (first..=end.index()).map(Position::new) {
        let text = token(parse, moment, at);
        if column + text.width() + if at == end { 0 } else { 2 } > width && column > 0 {
            if row + 1 >= height && at > centre {
                canvas.put(inside, row, column, &Line::styled("…", Role::Faint));
                is_whole = false;
                break;
            }
            (row, column) = if row + 1 < height { (row + 1, 0) } else { (row, column) };
        }
        let taken = canvas.put(inside, row, column, &text);
        canvas.on_click(taken, move |app| {
            app.parse.focus.pane = Pane::Input;
            app.parse.go(|walk| walk.go_to_token(at));
        });
        column += text.width() + 1;
    }
    if !is_whole {
        canvas.footnote(
            frame,
            format!("token {} of {}", grouped((centre.index() + 1).min(end.index())), grouped(end.index())).into(),
        );
    }
}
