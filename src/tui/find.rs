//! `/`: finds a symbol, a rule or a state. Each view shows what was found in its own way.

use super::App;
use super::overlay::{Entry, Menu, Prompt};
use crate::base::text::{Line, Role};
use crate::base::words::nearest;
use crate::grammar::{Grammar, Numbered, RuleId, Symbol, say};
use crate::store::walk::rule_text;
use crate::tables::lr::{LrTable, StateId};

const MOST_MATCHES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Symbol(Symbol),
    Rule(RuleId),
    State(StateId),
}

impl Target {
    pub(super) fn label(self, grammar: &Grammar) -> Line {
        match self {
            Self::Symbol(symbol @ Symbol::Terminal(_)) => say!(grammar, "terminal {}", symbol),
            Self::Symbol(symbol) => say!(grammar, "nonterminal {}", symbol),
            Self::Rule(rule) => say!(grammar, "rule {}", Numbered(rule)),
            Self::State(state) => say!(grammar, "state {}", state),
        }
    }
}

/// What the text names, or else all that it is a part of.
fn matches(grammar: &Grammar, table: Option<&LrTable>, text: &str) -> Result<Vec<Target>, String> {
    if let Some(symbol) = grammar.symbol_named(text.strip_prefix("token ").map_or(text, str::trim)) {
        return Ok(vec![Target::Symbol(symbol)]);
    }
    let word = text.trim_end_matches(|c: char| c.is_ascii_digit());
    if let Ok(number) = text[word.len()..].parse::<usize>() {
        let last = grammar.rules.len() - 1;
        let rule = (1..=last)
            .contains(&number)
            .then_some(Target::Rule(number.into()))
            .ok_or(format!("The rules go from 1 to {last}."));
        let state = match table.map(|table| table.states.len()) {
            Some(count) if number < count => Ok(Target::State(number.into())),
            Some(count) => Err(format!("The states go from 0 to {}.", count - 1)),
            None => Err("Only an LR parser has states.".to_owned()),
        };
        match word.trim().to_lowercase().as_str() {
            "r" | "rule" => return Ok(vec![rule?]),
            "s" | "i" | "state" => return Ok(vec![state?]),
            "" if state.is_ok() => return Ok(state.into_iter().chain(rule).collect()),
            "" => return Ok(vec![rule?]),
            _ => {}
        }
    }
    let squeezed = |text: &str| text.to_lowercase().replace('→', "->").replace(char::is_whitespace, "");
    let wanted = squeezed(&text.replacen(": ", "->", 1));
    let symbols =
        grammar.symbols().filter(|&symbol| squeezed(grammar.name(symbol)).contains(&wanted)).map(Target::Symbol);
    let rules = grammar
        .rules
        .keys()
        .skip(1)
        .filter(|&rule| squeezed(&rule_text(grammar, rule)).contains(&wanted))
        .map(Target::Rule);
    let found: Vec<Target> = symbols.chain(rules).take(MOST_MATCHES).collect();
    let hint = || {
        nearest(text, grammar.symbols().map(|symbol| grammar.name(symbol))).map(|name| format!(" Did you mean {name}?"))
    };
    if found.is_empty() {
        Err(format!("No symbol or rule has that in it.{}", hint().unwrap_or_default()))
    } else {
        Ok(found)
    }
}

/// Asks for a symbol, a rule or a state, and hands it to `found`.
pub(super) fn ask(app: &mut App, title: &'static str, found: fn(&mut App, Target)) {
    let help = Line::styled("A symbol, `rule 3`, `state 7`, or any part of a name or a rule", Role::Faint);
    let submit = move |app: &mut App, text: &str| {
        let Some(subject) = app.subject.clone() else { return Ok(()) };
        let (grammar, table) = (
            &subject.analysis.grammar,
            if app.view == super::app::View::Automaton { super::automaton::table(app) } else { app.lr_table() },
        );
        match matches(grammar, table.as_deref(), text.trim()).map_err(|why| vec![Line::styled(why, Role::Error)])?[..] {
            [only] => found(app, only),
            ref several => Menu::open(
                app,
                title,
                several
                    .iter()
                    .map(|&target| Entry::new(target.label(grammar), move |app| found(app, target)))
                    .collect(),
                0,
            ),
        }
        Ok(())
    };
    Prompt::new(title, vec![help], submit).open(app);
}
