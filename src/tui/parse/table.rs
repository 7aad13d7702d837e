//! The table pane, and the items behind its rows.

use ratatui::layout::Rect;

use super::breakpoints::Breakpoint;
use super::{Pane, Parse, Selection, Walk, commands};
use crate::base::text::Line;
use crate::parsers::{Engine, Moment};
use crate::report::methods::machine::Machine;
use crate::report::methods::{Spot, presenter};
use crate::tui::App;
use crate::tui::canvas::Canvas;
use crate::tui::find::Target;
use crate::tui::overlay::Overlay;
use crate::tui::widgets::{GridView, Motion};

fn has_machine(moment: Moment<'_>) -> bool {
    matches!(moment.trace.engine, Engine::Ll(_) | Engine::Descent(_) | Engine::BruteForce(_))
}

/// Rows are selected in the method's own table, so that comes back while one is.
fn shows_machine(parse: &Parse, moment: Moment<'_>) -> bool {
    parse.shows_machine && has_machine(moment) && !matches!(parse.selection, Selection::Row(_))
}

pub(super) fn toggle_machine(app: &mut App) {
    if app.parse.walk().is_some_and(|walk| has_machine(walk.moment())) {
        app.parse.shows_machine ^= true;
    } else {
        app.notify("The pushdown automaton goes with LL, recursive descent and brute force.");
    }
}

pub(super) fn view<T>(parse: &Parse, moment: Moment<'_>, using: impl FnOnce(&GridView<'_>) -> T) -> T {
    let presenter = presenter(&moment.trace.engine);
    let flag =
        |breakpoint: &Breakpoint| if let Breakpoint::State(state) = breakpoint { Some(state.index()) } else { None };
    if shows_machine(parse, moment) {
        let machine = Machine(moment.grammar());
        let spot = Spot { row: machine.row(moment), ..Spot::default() };
        return using(&GridView { grid: &machine, spot, selected: None, first_column: None, flagged: Vec::new() });
    }
    using(&GridView {
        grid: &*presenter.grid(moment),
        spot: if parse.is_hidden() {
            Spot { row: presenter.spot(moment).row, ..Spot::default() }
        } else {
            presenter.spot(moment)
        },
        selected: selected_row(parse, moment),
        first_column: parse.first_column,
        flagged: parse.breakpoints.iter().filter_map(flag).collect(),
    })
}

/// The row that the user has picked, in the table or by its entry on the stack.
pub(super) fn selected_row(parse: &Parse, moment: Moment<'_>) -> Option<usize> {
    match parse.selection {
        Selection::Row(row) => Some(row),
        Selection::Depth(depth) => presenter(&moment.trace.engine).stack(moment).nth(depth)?.row,
        _ => None,
    }
}

/// Of the picked row, or else of the row that the step consults.
pub(super) fn details(parse: &Parse, moment: Moment<'_>) -> Option<(Line, Vec<Line>)> {
    let presenter = presenter(&moment.trace.engine);
    let row = match parse.selection {
        Selection::Row(_) | Selection::Depth(_) => selected_row(parse, moment),
        _ => presenter.spot(moment).row,
    };
    Some(presenter.details(moment, row?))
}

pub(super) fn show_details(app: &mut App) {
    if let Some((title, lines)) = app.parse.walk().and_then(|walk| details(&app.parse, app.parse.visible(walk))) {
        app.overlay = Some(Overlay::pager(title, lines));
    }
}

pub(super) fn shift(moment: Moment<'_>, selection: &Selection, motion: Motion) -> Selection {
    let presenter = presenter(&moment.trace.engine);
    let rows = presenter.grid(moment).rows();
    match (selection, motion) {
        _ if rows == 0 => Selection::None,
        (Selection::Row(row), _) => Selection::Row(motion.apply(*row, rows)),
        // The first press picks the row in hand.
        (_, Motion::By(-1 | 1)) => Selection::Row(presenter.spot(moment).row.unwrap_or(0)),
        _ => Selection::Row(motion.apply(presenter.spot(moment).row.unwrap_or(0), rows)),
    }
}

pub(super) fn scrolled(moment: Moment<'_>, first_column: Option<usize>, distance: isize) -> usize {
    first_column
        .map_or(0, |first| Motion::By(distance).apply(first, presenter(&moment.trace.engine).grid(moment).columns()))
}

/// Shows a state's row, a symbol's row or column, or a rule among the rules.
pub(super) fn find(app: &mut App, target: Target) {
    let Some(moment) = app.parse.walk().map(Walk::moment) else { return };
    let (pane, selection, first_column) = match target {
        Target::State(state) => (Pane::Table, Selection::Row(state.index()), None),
        Target::Rule(rule) => (Pane::Rules, Selection::Rule(rule), None),
        Target::Symbol(symbol) => {
            let (name, grid) = (moment.grammar().show(symbol), presenter(&moment.trace.engine).grid(moment));
            let column = (0..grid.columns()).find(|&column| grid.header(column) == name);
            let is_wanted = |&row: &usize| {
                column.map_or_else(|| grid.label(row) == name, |column| !grid.cell(row, column).is_empty())
            };
            // Searching again goes on to the next row.
            let from = selected_row(&app.parse, moment).map_or(0, |row| row + 1);
            match (from..grid.rows()).chain(0..from).find(is_wanted) {
                Some(row) => (Pane::Table, Selection::Row(row), column),
                None => {
                    drop(grid);
                    return app.notify(Line::from("The table has no entry for ").then(name).then("."));
                }
            }
        }
    };
    app.parse.select(pane, selection);
    app.parse.first_column = first_column;
}

pub(super) fn draw(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let title = if shows_machine(parse, moment) {
        "Pushdown automaton".to_owned()
    } else {
        presenter(&moment.trace.engine).table_title()
    };
    let inside = canvas.frame(frame, title.into(), parse.focus.border(Pane::Table));
    view(parse, moment, |view| {
        view.draw(canvas, frame, inside, |app, row| match app.parse.selection {
            Selection::Row(selected) if selected == row => commands::open(app),
            _ => app.parse.select(Pane::Table, Selection::Row(row)),
        });
    });
}
