//! The key and the blank form.

use super::rows::{self, Entry, Row, Rows};
use super::true_table;
use crate::grammar::{Grammar, Symbol};
use crate::homework::sheet::grid;
use crate::homework::{Marker, Question, ReduceNumber};
use crate::parsers::Refusal;
use crate::tables::lr::{LrTable, StateId};

/// The same for every grammar, so as not to give away the number of states.
const BLANK_ROWS: usize = 3;

fn table(marker: &Marker, all: &Rows<StateId>) -> Vec<String> {
    let grammar = marker.grammar();
    let terminals = grammar.columns().iter().map(|&terminal| Symbol::from(terminal));
    let columns = Vec::from_iter(terminals.chain(grammar.written_nonterminals().map(Symbol::from)));
    let entry = |on: Symbol, entry: Entry<StateId>| match entry {
        Entry::Move(target) if on.terminal().is_some() => format!("s{target}"),
        Entry::Move(target) => target.to_string(),
        Entry::Accept => "acc".to_owned(),
        Entry::Reduce(rule) if marker.conventions.reduce_number == Some(ReduceNumber::Pop) => {
            format!("r{}", grammar.body(rule).len())
        }
        Entry::Reduce(rule) => format!("r{}", rule.index() - 1 + marker.conventions.first_rule.unwrap_or(1)),
    };
    let mut lines = vec![Vec::from_iter(
        std::iter::once("state").chain(columns.iter().map(|&on| grammar.name(on))).map(str::to_owned),
    )];
    for (id, row) in all.iter().enumerate() {
        let cells = columns.iter().map(|&on| Vec::from_iter(rows::cell(row, on).map(|own| entry(on, own))).join("/"));
        lines.push(std::iter::once(id.to_string()).chain(cells).collect());
    }
    grid::markdown(&lines)
}

fn state(grammar: &Grammar, table: &LrTable, id: StateId) -> Vec<String> {
    let items = table.items(id).into_iter().map(|own| {
        let item = grammar.items[own.item];
        let mut words = Vec::from_iter(grammar.body(item.rule).iter().map(|&symbol| grammar.name(symbol)));
        words.insert(item.dot, "•");
        let core = format!("{} -> {}", grammar.name(grammar.head(item.rule)), words.join(" "));
        let lookaheads =
            Vec::from_iter(own.lookaheads.iter().flat_map(|set| set.members()).flatten().map(|on| grammar.name(on)));
        if lookaheads.is_empty() {
            format!("    {core}")
        } else {
            format!("    [{core}, {{ {} }}]", lookaheads.join(" "))
        }
    });
    std::iter::once(format!("I{id}:")).chain(items).collect()
}

pub(in crate::homework::questions) fn key(marker: &Marker, question: &Question) -> Result<Vec<String>, Refusal> {
    let (Question::States(kind) | Question::Table(kind)) = *question else { return Ok(Vec::new()) };
    let truth = true_table(marker, kind, marker.augment())?;
    if matches!(question, Question::Table(_)) {
        return Ok(table(marker, &rows::of_table(&truth)));
    }
    let states = truth.states.keys().flat_map(|id| state(truth.grammar(), &truth, id));
    Ok(["```".to_owned()].into_iter().chain(states).chain(["```".to_owned()]).collect())
}

pub(in crate::homework::questions) fn blank(marker: &Marker, question: &Question) -> Vec<String> {
    match question {
        Question::Table(_) => table(marker, &vec![Row::new(); BLANK_ROWS].into()),
        _ => ["```", "I0:", "", "I1:", "", "```"].map(str::to_owned).to_vec(),
    }
}
