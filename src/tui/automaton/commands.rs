//! The keys of the Automaton view.

use crossterm::event::KeyCode;

use super::{MOST_DRAWN, Pane, engine, picked_edge, selected, table};
use crate::base::text::{Line, Role};
use crate::explain::Question;
use crate::grammar::{Symbol, say};
use crate::report::automaton::{Detail, prefix};
use crate::report::methods::lr;
use crate::tables::Lookahead;
use crate::tables::lr::{LrTable, Prefix, StateId};
use crate::tui::commands::{Command, Group};
use crate::tui::find::Target;
use crate::tui::keys::Key::{self, Char, Code};
use crate::tui::overlay::{Overlay, Prompt};
use crate::tui::widgets::{Motion, moves};
use crate::tui::{App, why};

pub(super) const GROUPS: &[Group] = &[STEPPING, WALKING, moves!(shift, "pick", 2)];

const STEPPING: Group = Group {
    title: "The lit path",
    commands: &[
        Command::new(&[Code(KeyCode::Left), Char('h')], "step the parse back", |app| step(app, Motion::By(-1)))
            .when(is_parsing)
            .footer("step", 1),
        Command::new(&[Code(KeyCode::Right), Char('l')], "step the parse", |app| step(app, Motion::By(1)))
            .when(is_parsing)
            .footer("step", 1),
        Command::new(&[Code(KeyCode::Home), Char('0')], "go to its start", |app| step(app, Motion::First))
            .when(is_parsing),
        Command::new(&[Code(KeyCode::End), Char('$')], "go to its end", |app| step(app, Motion::Last)).when(is_parsing),
        Command::new(&[Char('i')], "try a viable prefix", ask_for_prefix).footer("prefix", 1),
        Command::new(&[Key::ESC], "back to the top of the stack", |app| app.automaton.light(None))
            .timely(|app| app.automaton.has_prefix())
            .footer("stack", 1),
        Command::new(&[Char('p')], "choose the parser", App::ask_for_parser).footer("parser", 5),
    ],
};

const WALKING: Group = Group {
    title: "The automaton",
    commands: &[
        Command::new(&[Key::ENTER], "follow the edge, or the item's next symbol", follow).footer("follow", 2),
        Command::new(&[Code(KeyCode::Backspace)], "go back", go_back)
            .when(|app| !app.automaton.trail.is_empty())
            .footer("back", 2),
        Command::new(&[Code(KeyCode::Tab)], "the next pane", next_pane),
        Command::new(&[Char('w')], "why the item or the edge is there", ask_why).footer("why", 4),
        Command::new(&[Char('x')], "closures in the boxes, or kernels only", |app| {
            app.automaton.detail =
                Some(if app.automaton.shows_closures.get() { Detail::Kernels } else { Detail::Closures });
        })
        .when(|app| is_small(app) && !app.automaton.is_zoomed)
        .footer("closure", 4),
        Command::new(&[Char('z')], "one state, or the whole drawing", |app| app.automaton.is_zoomed ^= true)
            .when(is_small)
            .footer("zoom", 4),
    ],
};

fn is_parsing(app: &App) -> bool {
    app.lr_table().is_some()
}

fn is_small(app: &App) -> bool {
    table(app).is_some_and(|table| table.states.len() <= MOST_DRAWN)
}

fn step(app: &mut App, motion: Motion) {
    app.automaton.light(None);
    app.move_step(motion);
}

/// The panes in the order that the cursor goes through them, each with its number of rows.
fn lengths(app: &App) -> Vec<(Pane, usize)> {
    let (Some(table), state) = (table(app), selected(app)) else { return Vec::new() };
    let all = [
        (Pane::From, table.predecessors(state).len()),
        (Pane::Items, table.closure(state).len()),
        (Pane::To, table.states[state].transitions().count()),
    ];
    all.into_iter().filter(|&(pane, _)| pane == Pane::Items || app.automaton.prefix_in_hand().is_none()).collect()
}

/// The cursor runs off the end of one pane into the next.
pub(super) fn shift(app: &mut App, motion: Motion) {
    let (lengths, view) = (lengths(app), &mut app.automaton);
    let before: usize = lengths.iter().take_while(|pane| pane.0 != view.pane).map(|pane| pane.1).sum();
    let rows: Vec<_> = lengths.iter().flat_map(|&(pane, length)| (0..length).map(move |row| (pane, row))).collect();
    // In an empty pane the cursor is just past the last row.
    let place = if before == rows.len() && motion == Motion::By(-1) {
        before.saturating_sub(1)
    } else {
        motion.apply(before + view.cursor, rows.len())
    };
    if let Some(&row) = rows.get(place) {
        (view.pane, view.cursor) = row;
    }
}

fn next_pane(app: &mut App) {
    let (lengths, view) = (lengths(app), &mut app.automaton);
    let mut later = lengths.iter().chain(&lengths).skip_while(|pane| pane.0 != view.pane).skip(1);
    if let Some(&(pane, _)) = later.find(|pane| pane.1 > 0) {
        (view.pane, view.cursor) = (pane, 0);
    }
}

pub(super) fn follow(app: &mut App) {
    let (Some(table), state) = (table(app), selected(app)) else { return };
    if let Some((source, target)) = picked_edge(app, &table) {
        return app.automaton.visit(if app.automaton.pane == Pane::From { source } else { target });
    }
    let picked = table.closure(state).get(app.automaton.cursor).copied();
    let Some(item) = picked.filter(|_| app.automaton.pane == Pane::Items) else { return };
    let grammar = table.grammar();
    if let Some(prefix) = app.automaton.prefix_in_hand() {
        app.overlay = Some(Overlay::pager(grammar.show(item), vec![prefix::derivation(&table, prefix, item)]));
        return;
    }
    match grammar.items[item].next.and_then(|symbol| table.states[state].successor(symbol)) {
        Some(target) => app.automaton.visit(target),
        None => app.notify(say!(grammar, "{} is finished, so no edge leaves it.", item)),
    }
}

fn go_back(app: &mut App) {
    let left = app.automaton.trail.pop();
    let edges = table(app).map(|table| super::edges(&table, selected(app))).unwrap_or_default();
    let view = &mut app.automaton;
    (view.pane, view.cursor) = match view.prefix_in_hand() {
        Some(_) => (Pane::Items, 0),
        None => (Pane::To, edges.iter().position(|edge| Some(edge.1) == left).unwrap_or(0)),
    };
}

fn ask_why(app: &mut App) {
    let (Some(table), state) = (table(app), selected(app)) else { return };
    let question = match picked_edge(app, &table) {
        Some((source, target)) => table.entry_symbol(target).map(|symbol| match symbol {
            Symbol::Terminal(terminal) => {
                let filled = table.row(source).into_iter().map(|cell| cell.0).find(|column| column[0] == terminal);
                Question::LrCell(source, filled.unwrap_or_else(|| Lookahead::from_slice(&[terminal])))
            }
            Symbol::Nonterminal(head) => Question::Goto(source, head),
        }),
        None => table.closure(state).get(app.automaton.cursor).map(|&item| Question::Item(state, item)),
    };
    if let Some(question) = question {
        why::show(app, engine(app), question);
    }
}

fn ask_for_prefix(app: &mut App) {
    let help = Line::styled("Terminals and nonterminals, as they might stand on the stack", Role::Faint);
    let submit = |app: &mut App, text: &str| {
        let table = table(app).ok_or_else(|| vec![Line::styled("There is no automaton yet.", Role::Error)])?;
        let symbols = prefix::read(table.grammar(), text).map_err(|why| vec![why.tinted(Role::Error)])?;
        app.automaton.light(Some(Prefix::new(&table, symbols)));
        Ok(())
    };
    Prompt::new("Viable prefix", vec![help], submit).open(app);
}

/// Goes to the next state that fits, round from the selected one.
pub(super) fn find(app: &mut App, target: Target) {
    let (Some(table), state) = (table(app), selected(app)) else { return };
    let fits = |table: &LrTable, id: StateId| match target {
        Target::State(wanted) => id == wanted,
        Target::Symbol(symbol) => table.entry_symbol(id) == Some(symbol),
        Target::Rule(rule) => table.states[id].reductions.iter().any(|reduction| reduction.rule == rule),
    };
    let found: Vec<StateId> = table.states.keys().filter(|&id| fits(&table, id)).collect();
    let (grammar, place) = (table.grammar(), found.iter().position(|&id| id > state).unwrap_or(0));
    let Some(&next) = found.get(place) else {
        return app.notify(say!(grammar, "No state is entered on, or completes, {}.", target.label(grammar)));
    };
    app.automaton.visit(next);
    if found.len() > 1 {
        let title = lr::state_title(&table, next);
        app.notify(say!(grammar, "{}: {} of {} for {}", title, place + 1, found.len(), target.label(grammar)));
    }
}
