//! Sets as they are handed in: a line each, or one table.

use std::collections::{BTreeMap, BTreeSet};

use super::{Member, SetKind};
use crate::grammar::{GOAL, NonterminalId, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::{Section, Word, grid};

#[derive(Default)]
pub(super) struct Given {
    /// With the line that each stands on. Nullability is a set that holds ε or nothing.
    pub(super) sets: BTreeMap<(SetKind, NonterminalId), (usize, BTreeSet<Member>)>,
    /// The sets that are named, with nothing after the name.
    blanks: Vec<((SetKind, NonterminalId), usize)>,
    pub(super) unreadable: Vec<(usize, String)>,
}

fn kind_named(text: &str) -> Option<SetKind> {
    let word = text.to_lowercase().replace(['*', '`', '?'], "");
    match word.split(['(', ' ']).next()?.trim_end_matches(['1', '₁', '_']) {
        "first" | "fi" => Some(SetKind::First),
        "follow" | "fo" => Some(SetKind::Follow),
        "nullable" | "null" => Some(SetKind::Nullable),
        _ => None,
    }
}

impl Given {
    fn add(&mut self, marker: &Marker, line: usize, kind: SetKind, name: &str, text: &str) {
        let head = match marker.spelling.symbol(name) {
            // FIRST of a terminal and the sets of the added start symbol are not asked for.
            Some(Symbol::Terminal(_) | Symbol::Nonterminal(GOAL)) => return,
            Some(Symbol::Nonterminal(head)) => head,
            None => return self.unreadable.push((line, format!("`{}` is no nonterminal of the grammar", name.trim()))),
        };
        let member = |word| match word {
            Word::Symbol(symbol) => Ok(Some(symbol)),
            Word::Epsilon => Ok(None),
            Word::Dot => Err(".".to_owned()),
        };
        let members = match (kind, text.trim().to_lowercase().as_str()) {
            (SetKind::Nullable, "") => return,
            (_, "") => return self.blanks.push(((kind, head), line)),
            (SetKind::Nullable, "yes" | "y" | "true" | "t" | "✓" | "1" | "x") => Ok(BTreeSet::from([None])),
            (SetKind::Nullable, "no" | "n" | "false" | "f" | "✗" | "0" | "-") => Ok(BTreeSet::new()),
            (SetKind::Nullable, _) => Err("write yes or no".to_owned()),
            _ => marker
                .spelling
                .set(text)
                .and_then(|words| words.into_iter().map(member).collect())
                .map_err(|word| format!("`{word}` is no symbol of the grammar")),
        };
        match members {
            Ok(members) => self.sets.entry((kind, head)).or_insert((line, BTreeSet::new())).1.extend(members),
            Err(why) => self.unreadable.push((line, why)),
        }
    }

    /// `FIRST(A) = FIRST(B) = { a }`, or `A: a b` where the heading says which set.
    fn line(&mut self, marker: &Marker, number: usize, text: &str, usual: SetKind) {
        let mut rest = text.trim().trim_start_matches(['-', '*', '•']).trim().trim_matches('`');
        let mut named = Vec::new();
        while let Some((kind, (name, after))) = rest
            .split_once(['(', '['])
            .and_then(|(word, after)| Some((kind_named(word.trim())?, after.split_once([')', ']'])?)))
        {
            named.push((kind, name));
            rest = after
                .trim_start()
                .strip_prefix(['=', ':', '→', ','])
                .or(after.trim_start().strip_prefix("->"))
                .unwrap_or(after)
                .trim();
        }
        let labelled = rest.split_once(['=', ':', '\t']).filter(|_| named.is_empty());
        match labelled {
            Some((name, members)) if kind_named(name.trim()).is_none() => {
                self.add(marker, number, usual, name, members)
            }
            _ if !named.is_empty() => {
                named.into_iter().for_each(|(kind, name)| self.add(marker, number, kind, name, rest))
            }
            _ if usual == SetKind::Nullable
                || labelled.is_some_and(|(name, _)| kind_named(name.trim()) == Some(SetKind::Nullable)) =>
            {
                self.list(marker, number, labelled.map_or(rest, |(_, list)| list))
            }
            _ => self.unreadable.push((number, "write a set as `FIRST(A) = { a, b }`".to_owned())),
        }
    }

    /// The nullable nonterminals; any that the list leaves out is taken not to be.
    fn list(&mut self, marker: &Marker, line: usize, text: &str) {
        match marker.spelling.set(text) {
            _ if text.trim().is_empty() => {}
            Err(word) => self.unreadable.push((line, format!("`{word}` is no nonterminal of the grammar"))),
            Ok(words) => marker.grammar().written_nonterminals().for_each(|head| {
                let entry = self.sets.entry((SetKind::Nullable, head)).or_insert((line, BTreeSet::new()));
                entry.1.extend(words.contains(&Word::Symbol(head.into())).then_some(None));
            }),
        }
    }
}

pub(super) fn read(marker: &Marker, section: &Section, usual: SetKind) -> Given {
    let mut given = Given::default();
    let is_column = |cell: &str| {
        kind_named(cell).is_some()
            && !cell.contains(['=', ':', '{'])
            && cell.split(['(', ')']).nth(1).is_none_or(|name| marker.spelling.symbol(name).is_none())
    };
    match grid::read(&section.lines, is_column)
        .filter(|table| table.header.cells.len() > 1 && !is_column(&table.header.cells[0]))
    {
        Some(table) => {
            for row in &table.rows {
                let columns = table.header.cells.iter().zip(&row.cells).skip(1);
                for (kind, cell) in columns.filter_map(|(name, cell)| Some((kind_named(name)?, cell))) {
                    given.add(
                        marker,
                        row.line,
                        kind,
                        &row.cells[0],
                        if cell.is_empty() && kind == SetKind::Nullable && row.cells[1..].concat() != "" {
                            "no"
                        } else {
                            cell
                        },
                    );
                }
            }
        }
        None => section.lines.iter().for_each(|line| given.line(marker, line.number, &line.text, usual)),
    }
    // Among sets that are filled in, a blank one is empty. Among blanks it was not done.
    if given.blanks.len() <= given.sets.len() {
        for &(key, line) in &given.blanks {
            given.sets.entry(key).or_insert((line, BTreeSet::new()));
        }
    }
    given.unreadable.dedup();
    given
}
