//! The Input pane: the tokens around the next one, their terminals, and the lines of the text that they come from.

use ratatui::layout::{Constraint, Layout, Rect};

use super::breakpoints::Breakpoint;
use super::{Pane, Parse, Selection};
use crate::base::text::{Emphasis, Line, Role};
use crate::base::words::grouped;
use crate::parsers::{Ending, Input, Moment, Position};
use crate::report::narration;
use crate::tui::canvas::{Canvas, cells, padded, size};
use crate::tui::widgets::{Motion, window};

/// The rows of one strip of tokens: their texts and, where those do not say it, their terminals.
fn strip_height(input: &Input) -> usize {
    1 + usize::from(input.has_spellings)
}

pub(super) fn natural_height(moment: Moment<'_>, room: usize) -> usize {
    let input = &moment.trace.input;
    2 + strip_height(input) + if input.line_count() > 1 { input.line_count().min((room / 9).max(1)) } else { 0 }
}

fn centre(moment: Moment<'_>, selection: &Selection) -> Position {
    if let Selection::Token(token) = *selection { token } else { moment.config.position.min(moment.trace.input.end()) }
}

pub(super) fn shift(moment: Moment<'_>, selection: &Selection, motion: Motion) -> Selection {
    Selection::Token(motion.apply(centre(moment, selection).index(), moment.trace.input.terminals.len()).into())
}

/// Its text, and its terminal.
fn token(parse: &Parse, moment: Moment<'_>, at: Position) -> [Line; 2] {
    let (grammar, input) = (moment.grammar(), &moment.trace.input);
    let mut text = narration::token(grammar, input, at);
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
    let marks = Line::styled(if is_next { "▸" } else { "" }, Role::Focus)
        .then(Line::styled(if is_flagged { "●" } else { "" }, Role::Error));
    let name = Line::styled(
        if input.has_spellings { grammar.show(input.terminals[at]) } else { Line::default() }.as_str(),
        Role::Faint,
    );
    [marks.clone().then(text), Line::default().padded(marks.width()).then(name.clipped(20))]
}

pub(super) fn draw(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let (input, centre) = (&moment.trace.input, centre(moment, &parse.selection));
    let inside = padded(canvas.frame(frame, "Input".into(), parse.focus.border(Pane::Input)));
    let lines = if input.line_count() > 1 { size(inside).1.saturating_sub(strip_height(input)) } else { 0 };
    let [above, below] = Layout::vertical([Constraint::Length(cells(lines)), Constraint::Fill(1)]).areas(inside);
    draw_text(input, centre, canvas, above);
    let is_whole = draw_tokens(parse, moment, canvas, below);
    let counter = || {
        format!("token {} of {}", grouped((centre.index() + 1).min(input.end().index())), grouped(input.end().index()))
    };
    canvas.footnote(frame, input.place(centre).or_else(|| (!is_whole).then(counter)).unwrap_or_default().into());
}

/// The lines around the token, which is marked.
fn draw_text(input: &Input, token: Position, canvas: &mut Canvas<'_>, area: Rect) {
    let ((width, height), marked) = (size(area), input.span(token));
    for (row, number) in window(input.line_of(token), input.line_count(), height).enumerate() {
        let line = input.line(number);
        let (start, end) = (marked.start.clamp(line.start, line.end), marked.end.clamp(line.start, line.end));
        let from = if number == input.line_of(token) {
            input.text.floor_char_boundary(start.saturating_sub(width / 2)).max(line.start)
        } else {
            line.start
        };
        let part = |from: usize, to: usize| {
            let text: String = input.text[from..to].chars().take(width).collect();
            Line::styled(text.replace('\t', "  ").trim_end_matches('\r'), Role::Verbatim)
        };
        let gutter = format!(
            "{:>digits$} │{}",
            number + 1,
            if from > line.start { "…" } else { " " },
            digits = input.line_count().to_string().len()
        );
        let text = part(from, start).then(part(start, end).emphasised(Emphasis::Selected)).then(part(end, line.end));
        canvas.put(area, row, 0, &Line::styled(gutter, Role::Faint).then(text));
    }
}

/// Says whether they all fit.
fn draw_tokens(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, area: Rect) -> bool {
    let (end, tall) = (moment.trace.input.end(), strip_height(&moment.trace.input));
    let (width, strips, centre) = (size(area).0, (size(area).1 / tall).max(1), centre(moment, &parse.selection));
    let room = |at: usize| token(parse, moment, at.into()).iter().map(Line::width).max().unwrap_or(0) + 1;
    // What has been read gets a third of the pane, or all that the rest leaves free.
    let ahead: usize = (centre.index()..=end.index()).take(width * strips / 2).map(room).sum();
    let mut spare = (width * strips / 3).max((width * strips).saturating_sub(ahead + 2 + (strips - 1) * 8));
    let behind = (0..centre.index())
        .rev()
        .take_while(|&at| spare.checked_sub(room(at)).map(|left| spare = left).is_some())
        .count();
    let first = centre.index() - behind;
    let (mut strip, mut column) = (0, if first > 0 { 2 } else { 0 });
    canvas.put(area, 0, 0, &Line::styled(if first > 0 { "…" } else { "" }, Role::Faint));
    for at in (first..=end.index()).map(Position::new) {
        if column + room(at.index()) + usize::from(at != end) > width + usize::from(at == end) && column > 0 {
            if strip + 1 >= strips && at > centre {
                canvas.put(area, strip * tall, column, &Line::styled("…", Role::Faint));
                return false;
            }
            (strip, column) = if strip + 1 < strips { (strip + 1, 0) } else { (strip, column) };
        }
        for (row, text) in token(parse, moment, at).iter().take(tall).enumerate() {
            let taken = canvas.put(area, strip * tall + row, column, text);
            canvas.on_click(taken, move |app| {
                app.parse.focus.pane = Pane::Input;
                app.parse.go(|walk| walk.go_to_token(at));
            });
        }
        column += room(at.index());
    }
    first == 0
}
