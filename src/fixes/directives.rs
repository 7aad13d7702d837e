//! The declarations that a fix adds: precedence and types.

use indexmap::IndexSet;

use super::edit::{line_start, lines};
use super::plan::{Plan, Seat};
use super::written::GrammarText;
use crate::grammar::Associativity;

/// Where more names can go in a line that declares precedence: last, unless a type or a comment would take them in.
fn room_for_names(line: &str) -> usize {
    let is_typed = line.split('<').skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
    if is_typed || ["/*", "//", " #"].iter().any(|sign| line.contains(sign)) || line.trim_end().ends_with(';') {
        let indent = line.len() - line.trim_start().len();
        return indent + line[indent + 1..].find(|c: char| !c.is_alphabetic()).map_or(0, |length| length + 1);
    }
    line.trim_end().len()
}

/// New nonterminals have the type of the one that they come from.
fn types(file: &GrammarText, plan: &Plan) -> String {
    let tag = plan.removed.first().and_then(|&rule| file.tag(file.grammar.name(file.grammar.head(rule))));
    let heads = plan.added.iter().map(|rule| &rule.head).filter(|head| file.grammar.symbol_named(head).is_none());
    let heads: IndexSet<&String> = heads.collect();
    heads.iter().filter_map(|head| Some(format!("%type <{}> {head}\n", tag?))).collect()
}

pub(super) fn declare(file: &GrammarText, plan: &Plan, text: &mut String) -> Option<()> {
    let types = types(file, plan);
    if plan.declarations.is_empty() && types.is_empty() {
        return Some(());
    }
    let first_rule =
        file.grammar.written_rules().filter_map(|(id, _)| file.place(id)).map(|place| place.start).min()?;
    let opening = text.get(..first_rule)?;
    let is_level = |line: &str| Associativity::ALL.iter().any(|kind| line.trim_start().starts_with(kind.directive()));
    let levels: Vec<_> = lines(if file.is_yacc { opening } else { text }).filter(|(_, line)| is_level(line)).collect();
    let end = match levels.last() {
        _ if file.is_yacc => lines(opening).filter(|(_, line)| line.trim_start().starts_with("%%")).last()?.0,
        Some((at, line)) => at + line.len(),
        None => line_start(text, first_rule),
    };
    let mut insertions = Vec::new();
    for (seat, kind, names) in &plan.declarations {
        let names = Vec::from_iter(names.iter().map(|name| file.symbol(name))).join(" ");
        let whole = format!("{} {names}\n", kind.directive());
        insertions.push(match *seat {
            Seat::Within(place) if let Some(&(at, line)) = levels.get(place) => {
                (at + room_for_names(line), format!(" {names}"))
            }
            Seat::Before(place) if let Some(&(at, _)) = levels.get(place) => (at.min(end), whole),
            _ => (end, whole),
        });
    }
    insertions.push((end, types));
    insertions.sort_by_key(|insertion| insertion.0);
    insertions.into_iter().rev().for_each(|(at, new)| text.insert_str(at, &new));
    Some(())
}
