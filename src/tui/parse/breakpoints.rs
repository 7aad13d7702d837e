//! Breakpoints on rules, states and tokens.

use super::walk::Walk;
use super::{Selection, table};
use crate::base::text::{Line, Role};
use crate::base::words::nearest;
use crate::grammar::{END, Grammar, Numbered, RuleId, Symbol, TerminalId, say};
use crate::parsers::{Action, Engine, Moment, UNKNOWN};
use crate::tables::lr::StateId;
use crate::tui::App;
use crate::tui::overlay::{Entry, Menu, Prompt};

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
            Self::Token(terminal) => {
                matches!(moment.action, Action::Shift(_) | Action::Match) && moment.situation().rest[0] == terminal
            }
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
    entries.push(Entry::new("  another rule, state or token…", ask));
    entries.extend(
        (!parse.breakpoints.is_empty()).then(|| Entry::new("  clear them all", |app| app.parse.breakpoints.clear())),
    );
    Menu::open(app, "Breakpoints", entries, 0);
}

fn ask(app: &mut App) {
    let help = Line::styled("`rule 3`, `state 7`, a terminal, or a nonterminal for all of its rules", Role::Faint);
    let set = |app: &mut App, text: &str| {
        let Some(walk) = app.parse.walk() else { return Ok(()) };
        let named = named(walk.moment(), text.trim()).map_err(|why| vec![Line::styled(why, Role::Error)])?;
        app.parse.breakpoints.retain(|old| !named.contains(old));
        named.into_iter().for_each(|breakpoint| toggle(app, breakpoint));
        Ok(())
    };
    Prompt::new("Break on", vec![help], set).open(app);
}

fn named(moment: Moment<'_>, text: &str) -> Result<Vec<Breakpoint>, String> {
    let grammar = moment.grammar();
    match grammar.symbol_named(text.strip_prefix("token ").map_or(text, str::trim)) {
        Some(Symbol::Terminal(terminal)) => return Ok(vec![Breakpoint::Token(terminal)]),
        Some(Symbol::Nonterminal(head)) => {
            return Ok(grammar.rules_of(head).iter().copied().map(Breakpoint::Rule).collect());
        }
        None => {}
    }
    let word = text.trim_end_matches(|c: char| c.is_ascii_digit());
    match (word.trim().to_lowercase().as_str(), text[word.len()..].parse::<usize>(), &moment.trace.engine) {
        ("r" | "rule", Ok(rule), _) if (1..grammar.rules.len()).contains(&rule) => {
            Ok(vec![Breakpoint::Rule(rule.into())])
        }
        ("r" | "rule", Ok(_), _) => Err(format!("The rules go from 1 to {}.", grammar.rules.len() - 1)),
        ("s" | "state", Ok(state), Engine::Lr(table)) if state < table.states.len() => {
            Ok(vec![Breakpoint::State(state.into())])
        }
        ("s" | "state", Ok(_), Engine::Lr(table)) => {
            Err(format!("The states go from 0 to {}.", table.states.len() - 1))
        }
        ("s" | "state", Ok(_), engine) => Err(format!("{} has no states.", engine.kind())),
        ("", Ok(number), _) => Err(format!("Say which: `rule {number}` or `state {number}`.")),
        _ => Err(match nearest(text, grammar.symbols().map(|symbol| grammar.name(symbol))) {
            Some(name) => format!("No symbol has that name. Did you mean {name}?"),
            None => "No symbol has that name. Type `rule 3`, `state 7` or a symbol.".to_owned(),
        }),
    }
}
