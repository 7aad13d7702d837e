//! Breakpoints on rules, states and tokens.

use super::walk::Walk;
use super::{Selection, table};
use crate::base::text::{Line, Role};
use crate::grammar::{END, Grammar, Numbered, RuleId, Symbol, TerminalId, say};
use crate::parsers::{Engine, Moment, UNKNOWN};
use crate::tables::lr::StateId;
use crate::tui::App;
use crate::tui::find::{self, Target};
use crate::tui::overlay::{Entry, Menu};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Breakpoint {
    /// Before the rule is applied.
    Rule(RuleId),
    /// While the state is on top.
    State(StateId),
    /// Before such a token is read.
    Token(TerminalId),
}

fn state(moment: Moment<'_>) -> Option<StateId> {
    matches!(moment.trace.engine, Engine::Lr(_)).then(|| moment.trace.forest.state(moment.config.top))
}

impl Breakpoint {
    pub(super) fn is_hit(self, moment: Moment<'_>) -> bool {
        match self {
            Self::Rule(rule) => moment.action.rule() == Some(rule),
            Self::State(wanted) => state(moment) == Some(wanted),
            Self::Token(terminal) => moment.action.reads() && moment.situation().rest[0] == terminal,
        }
    }

    fn label(self, grammar: &Grammar) -> Line {
        match self {
            Self::Rule(rule) => say!(grammar, "rule {}", Numbered(rule)),
            Self::State(state) => say!(grammar, "state {}", state),
            Self::Token(terminal) => say!(grammar, "token {}", terminal),
        }
    }
}

pub(super) fn toggle(app: &mut App, breakpoint: Breakpoint) {
    let Some(label) = app.parse.walk().map(|walk| breakpoint.label(walk.trace.grammar())) else { return };
    if app.parse.breakpoints.extract_if(.., |old| *old == breakpoint).count() > 0 {
        return app.notify(Line::from("Cleared the breakpoint on ").then(label).then("."));
    }
    app.parse.breakpoints.push(breakpoint);
    app.notify(Line::from("n runs on, and N back, to the breakpoint on ").then(label).then("."));
}

pub(super) fn run(app: &mut App, movement: fn(&mut Walk, &[Breakpoint])) {
    let breakpoints = app.parse.breakpoints.clone();
    app.parse.go(|walk| movement(walk, &breakpoints));
    let Some(walk) = app.parse.walk() else { return };
    match breakpoints.iter().find(|breakpoint| breakpoint.is_hit(walk.moment())) {
        Some(hit) => {
            app.notify(Line::styled("● ", Role::Error).then("Breakpoint on ").then(hit.label(walk.trace.grammar())))
        }
        None if walk.is_at_conflict() => {}
        None if breakpoints.is_empty() => app.notify("There are no breakpoints. b sets one."),
        None => app.notify("No breakpoint was met on the way."),
    }
}

/// Offers what is selected, what this step is about, and those that are set.
pub(super) fn menu(app: &mut App) {
    let (parse, Some(moment)) = (&app.parse, app.parse.walk().map(Walk::moment)) else { return };
    let selected = match parse.selection {
        Selection::Rule(rule) => Some(Breakpoint::Rule(rule)),
        Selection::Token(at) => Some(Breakpoint::Token(moment.trace.input.terminals[at])),
        _ => state(moment).and(table::selected_row(parse, moment)).map(|row| Breakpoint::State(row.into())),
    };
    let in_hand = [
        moment.action.rule().map(Breakpoint::Rule),
        state(moment).map(Breakpoint::State),
        Some(Breakpoint::Token(moment.situation().rest[0])),
    ];
    let mut offered: Vec<Breakpoint> = Vec::new();
    for breakpoint in selected.into_iter().chain(in_hand.into_iter().flatten()).chain(parse.breakpoints.iter().copied())
    {
        if !offered.contains(&breakpoint) && !matches!(breakpoint, Breakpoint::Token(END | UNKNOWN)) {
            offered.push(breakpoint);
        }
    }
    let entry = |breakpoint: Breakpoint| {
        let mark = if parse.breakpoints.contains(&breakpoint) {
            Line::styled("● ", Role::Error)
        } else {
            Line::styled("○ ", Role::Faint)
        };
        Entry::new(mark.then(breakpoint.label(moment.grammar())), move |app| toggle(app, breakpoint))
    };
    let mut entries: Vec<Entry> = offered.into_iter().map(entry).collect();
    entries.push(Entry::new("  another rule, state or token…", |app| find::ask(app, "Break on", set)));
    entries.extend(
        (!parse.breakpoints.is_empty()).then(|| Entry::new("  clear them all", |app| app.parse.breakpoints.clear())),
    );
    Menu::open(app, "Breakpoints", entries, 0);
}

/// A nonterminal stands for all of its rules.
fn set(app: &mut App, target: Target) {
    let Some(grammar) = app.parse.walk().map(|walk| walk.trace.grammar()) else { return };
    let named = match target {
        Target::Symbol(Symbol::Terminal(terminal)) => vec![Breakpoint::Token(terminal)],
        Target::Symbol(Symbol::Nonterminal(head)) => {
            grammar.rules_of(head).iter().copied().map(Breakpoint::Rule).collect()
        }
        Target::Rule(rule) => vec![Breakpoint::Rule(rule)],
        Target::State(state) => vec![Breakpoint::State(state)],
    };
    app.parse.breakpoints.retain(|old| !named.contains(old));
    named.into_iter().for_each(|breakpoint| toggle(app, breakpoint));
}
