//! The keys of the Parse view.

use std::time::Instant;

use crossterm::event::KeyCode;

use super::walk::Walk;
use super::{Pane, Selection, Stage, branches, breakpoints, input, layout, predict, side, stack, table, tree};
use crate::base::text::{Line, Role};
use crate::base::words::grouped;
use crate::tui::commands::{Command, Group};
use crate::tui::keys::Key::{self, Char, Code, Shift};
use crate::tui::overlay::Prompt;
use crate::tui::widgets::{Motion, moves};
use crate::tui::{App, speed};

pub(super) const GROUPS: &[Group] =
    &[STEPPING, PREDICTING, CONFLICTS, super::paging::TREES, DEBUGGING, SETUP, PANES, moves!(shift, "select", 7)];

const CONFLICTS: Group = Group {
    title: "Conflicts and branches",
    commands: &[
        Command::numbered("take that action at a conflict, or in a search", branches::take)
            .when(has_choice)
            .footer("choose", 1),
        Command::new(&[Char('B')], "list the branches, and switch", branches::list)
            .when(is_walking)
            .timely(has_branches)
            .footer("list", 4),
        Command::new(&[Char('[')], "the previous branch", |app| branches::cycle(app, -1))
            .when(has_branches)
            .footer("branch", 2),
        Command::new(&[Char(']')], "the next branch", |app| branches::cycle(app, 1))
            .when(has_branches)
            .footer("branch", 2),
        Command::new(&[Char('T')], "two branches' trees side by side", branches::compare)
            .when(has_branches)
            .timely(|app| app.parse.walk().and_then(branches::pair).is_some())
            .footer("two trees", 2),
    ],
};

const PREDICTING: Group = Group {
    title: "Predicting",
    commands: &[
        Command::new(&[Code(KeyCode::Right), Char('l')], "give the hidden step", predict::ask)
            .when(|app| app.parse.is_hidden())
            .footer("answer", 1),
        Command::numbered("give that answer, after a wrong one", predict::press_number)
            .when(|app| app.parse.is_hidden()),
        Command::new(&[Char('H')], "a hint; again for a plainer one", predict::hint)
            .when(|app| app.parse.is_hidden())
            .footer("hint", 1),
        Command::new(&[Char('x')], "hide each next step, or show it again", |app| {
            app.predict(app.parse.predicting.is_none())
        })
        .timely(|app| app.parse.predicting.is_some())
        .footer("stop predicting", 2),
    ],
};

const STEPPING: Group = Group {
    title: "Stepping",
    commands: &[
        Command::new(&[Code(KeyCode::Left), Char('h')], "step back", |app| app.parse.go(|walk| walk.go_by(-1)))
            .when(is_walking)
            .footer("step", 1),
        Command::new(&[Code(KeyCode::Right), Char('l')], "step", |app| app.parse.go(|walk| walk.go_by(1)))
            .when(|app| is_walking(app) && !app.parse.is_hidden())
            .footer("step", 1),
        Command::new(&[Code(KeyCode::End), Char('$')], "run to the end, or to the next conflict", run)
            .when(can_go_on)
            .footer("run", 2),
        Command::new(&[Code(KeyCode::Home), Char('0')], "go to the start", |app| app.parse.go(|walk| walk.go_to(0)))
            .timely(is_at_end)
            .footer("start", 2),
        Command::new(&[Char('w')], "why: the step, or the selected row or item", super::why::explain)
            .when(is_walking)
            .timely(|app| !app.parse.is_hidden())
            .footer("why", 2),
        Command::new(&[Char('E'), Shift(KeyCode::End)], "run to the very end, through every conflict", |app| {
            app.parse.go(|walk| walk.go_to(usize::MAX))
        }),
        Command::new(&[Char(':'), Char('g')], "go to a step by its number", ask_for_step).when(is_walking),
        Command::new(&[Char(' ')], "play, or pause", play).when(is_walking).footer("play", 5),
        Command::new(&[Char('+'), Char('=')], "play faster", |app| speed::change(app, 1)),
        Command::new(&[Char('-')], "play slower", |app| speed::change(app, -1)),
    ],
};

const DEBUGGING: Group = Group {
    title: "Debugging",
    commands: &[
        Command::new(&[Char('b')], "set or clear breakpoints: on a rule, a state or a token", breakpoints::menu)
            .when(is_walking)
            .footer("break", 6),
        Command::new(&[Char('n')], "run to the next breakpoint or conflict", |app| {
            breakpoints::run(app, Walk::run_to_breakpoint)
        }),
        Command::new(&[Char('N')], "run back to the last breakpoint or conflict", |app| {
            breakpoints::run(app, Walk::run_back)
        }),
        Command::new(&[Char('f')], "finish the current nonterminal", |app| app.parse.go(Walk::finish)),
    ],
};

const SETUP: Group = Group {
    title: "Input and parser",
    commands: &[
        Command::new(&[Char('i')], "type another input", App::ask_for_input).footer("input", 3),
        Command::new(&[Char('p')], "choose another parser", App::ask_for_parser).footer("parser", 3),
        Command::new(&[Char('S')], "run a second parser beside this one", crate::tui::versus::ask),
        Command::new(&[Char('d')], "the derivation, or the abstract syntax tree", super::results::menu)
            .when(is_walking)
            .timely(is_at_end)
            .footer("derivation", 4),
        Command::new(&[Char('s')], "save the walk to a file", super::bookmark::ask_to_save).when(is_walking),
    ],
};

const PANES: Group = Group {
    title: "Panes",
    commands: &[
        Command::new(&[Code(KeyCode::Tab)], "the next pane", |app| focus(app, 1)).when(is_walking).footer("pane", 4),
        Command::new(&[Shift(KeyCode::Tab)], "the previous pane", |app| focus(app, -1)),
        Command::new(&[Char('z')], "zoom the pane, or zoom out", |app| app.parse.focus.is_zoomed ^= true)
            .when(is_walking)
            .footer("zoom", 6),
        Command::new(&[Char('m')], "top-down: the pushdown automaton in place of the table", table::toggle_machine),
        Command::new(&[Key::ENTER], "a state's items; the step that made a node or read a token", open)
            .timely(has_selection)
            .footer("open", 1),
        Command::new(&[Shift(KeyCode::Left), Char('<')], "left, within the pane", |app| sideways(app, -1)),
        Command::new(&[Shift(KeyCode::Right), Char('>')], "right, within the pane", |app| sideways(app, 1)),
        Command::new(&[Key::ESC], "drop the selection; zoom out; cancel the work in hand", back),
    ],
};

fn is_walking(app: &App) -> bool {
    app.parse.walk().is_some()
}

fn is_at_end(app: &App) -> bool {
    app.parse.walk().is_some_and(|walk| walk.moment().ending().is_some())
}

fn can_go_on(app: &App) -> bool {
    is_walking(app) && !is_at_end(app)
}

fn has_choice(app: &App) -> bool {
    app.parse.walk().is_some_and(Walk::has_choice) && !app.parse.is_hidden()
}

fn has_branches(app: &App) -> bool {
    app.parse.walk().is_some_and(|walk| walk.trace.branches.len() > 1)
}

fn has_selection(app: &App) -> bool {
    app.parse.selection != Selection::None
}

fn run(app: &mut App) {
    app.parse.go(|walk| _ = walk.run_on(usize::MAX, &[]));
}

fn ask_for_step(app: &mut App) {
    let help = Line::styled(format!("From 1 to {}", grouped(app.parse.walk().map_or(1, Walk::length))), Role::Faint);
    let go = |app: &mut App, text: &str| {
        let number: usize = text
            .trim()
            .replace(',', "")
            .parse()
            .map_err(|_| vec![Line::styled("Type the step's number.", Role::Error)])?;
        app.parse.go(|walk| walk.go_to(number.saturating_sub(1)));
        Ok(())
    };
    Prompt::new("Go to step", vec![help], go).open(app);
}

fn play(app: &mut App) {
    let was_playing = app.parse.beat.is_some();
    if is_at_end(app) {
        app.parse.go(|walk| walk.go_to(0));
    }
    app.parse.beat = (!was_playing).then(Instant::now);
}

fn focus(app: &mut App, distance: isize) {
    let panes = layout::panes(&app.parse);
    app.parse.focus.cycle(panes, distance);
    app.parse.selection = Selection::None;
}

pub(super) fn shift(app: &mut App, motion: Motion) {
    let (parse, Some(walk)) = (&app.parse, app.parse.walk()) else { return };
    let moved = match parse.focus.pane {
        Pane::Stack => stack::shift,
        Pane::Input => input::shift,
        Pane::Table => table::shift,
        Pane::Tree => tree::shift,
        Pane::Rules => side::shift_rules,
        Pane::Items => side::shift_items,
        Pane::Steps => side::shift_steps,
    }(parse.visible(walk), &parse.selection, motion);
    app.parse.select(app.parse.focus.pane, moved);
}

fn sideways(app: &mut App, distance: isize) {
    let Some(moment) = app.parse.walk().map(Walk::moment) else { return };
    match app.parse.focus.pane {
        Pane::Table => app.parse.first_column = Some(table::scrolled(moment, app.parse.first_column, distance)),
        Pane::Tree => app.parse.selection = tree::sibling(moment, &app.parse.selection, distance),
        _ => shift(app, Motion::By(distance)),
    }
}

pub(super) fn open(app: &mut App) {
    let Some(moment) = app.parse.walk().map(Walk::moment) else { return };
    match app.parse.selection {
        Selection::Token(token) => app.parse.go(|walk| walk.go_to_token(token)),
        Selection::Step(step) => app.parse.go(|walk| walk.go_to(step.index())),
        Selection::Rule(rule) => breakpoints::toggle(app, breakpoints::Breakpoint::Rule(rule)),
        Selection::Path(ref path) => {
            let step = tree::made(moment, path);
            app.parse.go(|walk| walk.go_to(step.index()));
        }
        Selection::None | Selection::Node(_) | Selection::Depth(_) | Selection::Row(_) | Selection::Item(_) => {
            table::show_details(app)
        }
    }
}

fn back(app: &mut App) {
    let parse = &mut app.parse;
    match parse.stage {
        Stage::Building(_) => parse.stage = Stage::Failed("Cancelled.".into()),
        _ if parse.selection != Selection::None || parse.first_column.is_some() || parse.beat.is_some() => {
            parse.go(|_| {});
            if !layout::panes(parse).contains(&parse.focus.pane) {
                parse.focus.pane = Pane::Table;
            }
        }
        _ => parse.focus.is_zoomed = false,
    }
}
