//! A typed string of symbols: whether it is a viable prefix, and why each item is valid for it.

use super::edges;
use crate::base::text::{Emphasis, Line, Role};
use crate::base::words::nearest;
use crate::grammar::{Grammar, ItemId, Listed, Spaced, Symbol, say};
use crate::tables::lr::{LrAction, LrTable, Prefix};

/// A nonterminal whose shortest sentence has a larger tree is left as it is.
const MOST_NODES: usize = 2_000;
/// Of a longer prefix, only the end is written.
const MOST_SYMBOLS: usize = 24;

/// Takes the longest name at each place, so spaces are needed only where names run together.
pub(crate) fn read(grammar: &Grammar, text: &str) -> Result<Vec<Symbol>, Line> {
    let spellings = grammar
        .terminals
        .iter_enumerated()
        .flat_map(|(id, terminal)| terminal.spellings.iter().map(move |text| (text.as_str(), id.into())));
    let names: Vec<(&str, Symbol)> =
        spellings.chain(grammar.symbols().map(|symbol| (grammar.name(symbol), symbol))).collect();
    let (mut rest, mut symbols) = (text.trim(), Vec::new());
    while let Some(word) = rest.split_whitespace().next() {
        let fitting = names.iter().filter(|(name, _)| !name.is_empty() && rest.starts_with(name));
        let length = match fitting.max_by_key(|(name, _)| name.len()) {
            Some(&(name, symbol)) => {
                symbols.push(symbol);
                name.len()
            }
            None if word == "ε" || word == grammar.signs.epsilon => word.len(),
            None => {
                let near = nearest(word, names.iter().map(|name| name.0)).map(|name| format!(" Did you mean {name}?"));
                return Err(say!(grammar, "{} is no symbol of this grammar.{}", word, near.unwrap_or_default()));
            }
        };
        rest = rest[length..].trim_start();
    }
    Ok(symbols)
}

/// The symbols, with the last `marked` of them marked.
fn ending(grammar: &Grammar, symbols: &[Symbol], marked: usize) -> Line {
    let shown = symbols.iter().enumerate().skip(symbols.len().saturating_sub(MOST_SYMBOLS)).map(|(place, symbol)| {
        grammar.show(symbol).emphasised(if place + marked < symbols.len() { Emphasis::None } else { Emphasis::Marked })
    });
    let line = Line::joined((symbols.len() > MOST_SYMBOLS).then(|| "…".into()).into_iter().chain(shown), " ");
    if line.is_empty() { grammar.show(Spaced(symbols)) } else { line }
}

pub(crate) fn verdict(table: &LrTable, prefix: &Prefix) -> Vec<Line> {
    let (grammar, state, viable) = (table.grammar(), prefix.state(), prefix.viable());
    if let Some(stray) = prefix.symbols.get(viable.len()) {
        let next: Vec<Symbol> = edges(table, state).into_iter().map(|edge| edge.0).collect();
        let instead = match next[..] {
            [] => "Nothing can come there: a handle ends there.".into(),
            _ => say!(grammar, "Only {} can come there.", Listed(&next, "or")),
        };
        let (cross, before) = (Line::styled("✗", Role::Error), ending(grammar, viable, 0));
        return vec![
            say!(
                grammar,
                "{} Not a viable prefix: {} leads to state {}, which has no edge on {}.",
                cross,
                before,
                state,
                stray
            ),
            say!(grammar, "{} The items valid for {}:", instead, before),
        ];
    }
    let complete = table.states[state].reductions.iter().map(|reduction| reduction.rule);
    let handles: Vec<_> = complete.filter(|&rule| table.completion(rule) == LrAction::Reduce(rule)).collect();
    let shown = ending(grammar, viable, handles.first().map_or(0, |&rule| grammar.body(rule).len()));
    let tick = Line::styled("✓", Role::Accept);
    let mut lines = vec![say!(grammar, "{} {} is a viable prefix. It leads to state {}.", tick, shown, state)];
    lines.extend(handles.iter().take(2).map(|&rule| {
        say!(
            grammar,
            "Its end, {}, is a handle for {} in the derivation of that item.",
            Spaced(grammar.body(rule)),
            rule
        )
    }));
    lines
}

/// `S' ⇒* γ X w ⇒ γ α β w`, with `X` and `α β` marked.
pub(crate) fn derivation(table: &LrTable, prefix: &Prefix, item: ItemId) -> Line {
    let (grammar, viable) = (table.grammar(), prefix.viable());
    let Some(context) = prefix.context(table, item) else {
        return Line::styled("none: what must follow derives no sentence", Role::Faint);
    };
    let spelt = |&symbol: &Symbol| {
        let sentence =
            symbol.nonterminal().and_then(|head| table.analysis.shortest.sentence(grammar, head, MOST_NODES));
        sentence.map_or(vec![symbol], |tokens| tokens.into_iter().map(Symbol::from).collect())
    };
    let after: Vec<Symbol> = context.iter().flat_map(spelt).collect();
    let (rule, before) = (grammar.items[item].rule, &viable[..viable.len() - grammar.items[item].dot]);
    let form = |middle: &[Symbol]| {
        let parts = [
            (!before.is_empty()).then(|| ending(grammar, before, 0)),
            (!middle.is_empty() || before.len() + after.len() == 0)
                .then(|| grammar.show(Spaced(middle)).emphasised(Emphasis::Marked)),
            (!after.is_empty()).then(|| grammar.show(Spaced(&after))),
        ];
        Line::joined(parts.into_iter().flatten(), " ")
    };
    let (head, derives) = (grammar.head(rule), grammar.signs.derives);
    let last = say!(grammar, "{} {} {}", form(&[head.into()]), derives, form(grammar.body(rule)));
    if head == grammar.entry() && before.len() + after.len() == 0 {
        return last;
    }
    say!(grammar, "{} {}* {}", grammar.entry(), derives, last)
}
