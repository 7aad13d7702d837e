//! The selected state between its neighbours, under the drawing or in its place, and the pane of a prefix.

use ratatui::layout::{Constraint, Layout, Rect};

use super::{MOST_DRAWN, Pane, commands, diagram, has_own_automaton, lit, selected, table};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::say;
use crate::parsers::ParserKind;
use crate::report::automaton::{edges, prefix};
use crate::report::methods::lr::state_title;
use crate::tables::lr::{LrTable, Prefix, StateId};
use crate::tui::App;
use crate::tui::canvas::{Canvas, cells, padded, size};
use crate::tui::widgets::{List, Motion, window, wrapped};

/// In less room, one pane is all that can be read.
const NARROWEST: usize = 50;
const LOWEST: usize = 14;

pub(super) fn draw(app: &App, canvas: &mut Canvas<'_>, area: Rect) {
    let Some(table) = table(app) else {
        let status = match app.automaton.stand_in.result() {
            Some(Err(refusal)) => refusal.to_string().into(),
            _ if has_own_automaton(app) => app.parse.status(),
            _ => "Building the LR(0) automaton…".into(),
        };
        return canvas.message(area, &[status]);
    };
    canvas.on_wheel(area, |app, rows| commands::shift(app, Motion::By(rows)));
    let (view, (width, height)) = (&app.automaton, size(area));
    let is_drawn = table.states.len() <= MOST_DRAWN && !view.is_zoomed && height >= LOWEST;
    let upper = match (is_drawn, view.has_prefix() && view.trail.is_empty()) {
        (false, _) => 1,
        (true, true) => height - (height / 2).min(14),
        (true, false) => height - (height / 4).clamp(5, 10),
    };
    let [top, caption, bottom] = Layout::vertical([
        Constraint::Length(cells(upper - usize::from(is_drawn))),
        Constraint::Length(1),
        Constraint::Fill(1),
    ])
    .areas(area);
    let mut title = format!("{} automaton, {}", ParserKind::Lr(table.kind), counted(table.states.len(), "state"));
    if is_drawn {
        let inside = canvas.frame(top, title.into(), Role::Faint);
        let ways = diagram::draw(app, &table, canvas, inside);
        canvas.footnote(top, if ways.is_empty() { Line::default() } else { format!("more {ways}").into() });
    } else {
        title.insert(0, ' ');
        canvas.put(top, 0, 0, &Line::styled(title, Role::Strong));
    }
    canvas.put(padded(caption), 0, 0, &path_line(app, &table, width.saturating_sub(2)));
    match view.prefix_in_hand() {
        Some(prefix) => draw_prefix(app, &table, prefix, canvas, bottom),
        None => draw_neighbours(app, &table, canvas, bottom),
    }
}

/// The lit path, with as much of its end as fits, and what the parser does next.
fn path_line(app: &App, table: &LrTable, width: usize) -> Line {
    let grammar = table.grammar();
    let (word, next) = match app.next_action() {
        _ if app.automaton.has_prefix() => ("path ", Line::default()),
        Some(action) if has_own_automaton(app) => ("stack ", Line::styled("   next ", Role::Faint).then(action)),
        _ => {
            return Line::styled(
                format!("{} has no LR automaton, so this is that of LR(0).", app.parse.parser),
                Role::Faint,
            );
        }
    };
    let entry =
        |id: StateId| table.entry_symbol(id).map_or_else(|| grammar.show(id), |on| say!(grammar, "{} {}", on, id));
    let entries: Vec<Line> = lit(app).take(width).map(entry).collect();
    let path = Line::joined(entries.into_iter().rev(), " ");
    let room = width.saturating_sub(word.len() + next.width()).max(width / 2);
    Line::styled(word, Role::Faint).then(path.scrolled(path.width().saturating_sub(room))).then(next)
}

fn list(app: &App, pane: Pane, length: usize) -> List {
    let selected = (app.automaton.pane == pane).then_some(app.automaton.cursor);
    List { length, centre: selected.unwrap_or(0), selected }
}

/// A click picks a row, and one on the picked row follows it.
fn click(pane: Pane) -> impl Fn(&mut App, usize) + Copy {
    move |app, row| {
        if (app.automaton.pane, app.automaton.cursor) == (pane, row) {
            return commands::follow(app);
        }
        (app.automaton.pane, app.automaton.cursor) = (pane, row);
    }
}

fn draw_neighbours(app: &App, table: &LrTable, canvas: &mut Canvas<'_>, area: Rect) {
    let (grammar, state, width) = (table.grammar(), selected(app), size(area).0);
    let (sources, items, targets) = (table.predecessors(state), table.items(state), edges(table, state));
    let gist = |id: StateId| {
        let mark = if table.conflicts_in(id).is_empty() { "  " } else { " ◆ " };
        let first = table.states[id].kernel.first().map(|item| grammar.show(item)).unwrap_or_default();
        grammar.show(id).then(Line::styled(mark, Role::Conflict)).then(first)
    };
    let line = |pane, row: usize| match pane {
        Pane::From => gist(sources[row]),
        Pane::Items => {
            let entry = &items[row];
            let lookaheads = entry.lookaheads.as_ref().map(|set| grammar.show(set)).unwrap_or_default();
            say!(grammar, "{}{}  {}", if entry.is_kernel { "" } else { "  " }, entry.item, lookaheads)
        }
        Pane::To => match targets[row] {
            (on, target) if on.terminal().is_some_and(|on| table.states[state].blocks(on)) => {
                say!(grammar, "{} ▸ {}  lost to precedence", on, target).tinted(Role::Faint)
            }
            (on, target) => say!(grammar, "{} ▸ {}", on, gist(target)),
        },
    };
    let entered = table.entry_symbol(state).map_or_else(|| "Start".into(), |on| say!(grammar, "On {} from", on));
    let panes = [
        (Pane::From, entered, sources.len()),
        (Pane::Items, state_title(table, state), items.len()),
        (Pane::To, "Goes to".into(), targets.len()),
    ];
    // One above the other where there is height for it, since real grammars have long items.
    let frames: [Rect; 3] = if size(area).1 >= LOWEST {
        let fitted =
            |length: usize, share: usize| Constraint::Length(cells((length.max(1) + 2).min(size(area).1 / share)));
        Layout::vertical([fitted(sources.len(), 4), Constraint::Fill(1), fitted(targets.len(), 3)]).areas(area)
    } else {
        Layout::horizontal([if sources.is_empty() { 2 } else { 5 }, 10, 7].map(Constraint::Fill)).areas(area)
    };
    let alone = if app.automaton.pane == Pane::To && targets.is_empty() { Pane::Items } else { app.automaton.pane };
    for ((pane, title, length), frame) in panes.into_iter().zip(frames) {
        let (frame, title) = match pane {
            _ if width >= NARROWEST || size(area).1 >= LOWEST => (frame, title),
            _ if pane != alone => continue,
            Pane::Items => (area, title),
            Pane::From | Pane::To => (area, say!(grammar, "State {}: {}", state, title)),
        };
        let inside = canvas.frame(frame, title, if app.automaton.pane == pane { Role::Focus } else { Role::Faint });
        list(app, pane, length).draw(canvas, frame, inside, |row| line(pane, row), click(pane));
    }
}

fn draw_prefix(app: &App, table: &LrTable, prefix: &Prefix, canvas: &mut Canvas<'_>, area: Rect) {
    let inside = canvas.frame(area, "Valid items, and the rightmost derivations that make them so".into(), Role::Focus);
    let verdict = wrapped(&prefix::verdict(table, prefix), size(padded(inside)).0);
    let [top, rest] = Layout::vertical([
        Constraint::Length(cells(verdict.len().min(size(inside).1.saturating_sub(1)))),
        Constraint::Fill(1),
    ])
    .areas(inside);
    canvas.lines(padded(top), &verdict);
    let (grammar, items) = (table.grammar(), table.closure(prefix.state()));
    let list = list(app, Pane::Items, items.len());
    let shown = window(list.centre, items.len(), size(rest).1);
    let width = items[shown].iter().map(|item| grammar.show(item).width()).max().unwrap_or(0).min(size(rest).0 / 2);
    let line = |row: usize| {
        grammar.show(items[row]).clipped(width).padded(width + 3).then(prefix::derivation(table, prefix, items[row]))
    };
    list.draw(canvas, area, rest, line, click(Pane::Items));
}
