//! Sets as they are handed in: in lines or in tables, under titles that say which sets they are.

use std::collections::BTreeMap;

use super::statements::{self, kind_named};
use super::{Members, SetKind, nullable};
use crate::grammar::typed::around_arrow;
use crate::grammar::{GOAL, NonterminalId, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::grid::{self, Table};
use crate::homework::sheet::{Section, SheetLine, Spelling, prose};

/// With the line that each stands on. Nullability is a set that holds ε or nothing.
pub(super) type Sets = BTreeMap<(SetKind, NonterminalId), (usize, Members)>;

#[derive(Default)]
pub(super) struct Given {
    pub(super) sets: Sets,
    pub(super) unreadable: Vec<(usize, String)>,
}

struct Reader<'a> {
    marker: &'a Marker,
    given: Given,
    /// What is said only in passing, and counts unless it is given elsewhere.
    implied: Sets,
    /// The sets that are named, with nothing after the name.
    blanks: Sets,
}

/// The sets that a line such as `FOLLOW sets:` announces.
fn title(spelling: &Spelling, text: &str) -> Option<SetKind> {
    let text = text.trim().trim_matches(['*', '#', ' ']);
    if text.contains(['|', '\t', '(', '=', '{']) {
        return None;
    }
    let words = Vec::from_iter(text.trim_end_matches(':').split_whitespace());
    let kinds = Vec::from_iter(words.iter().filter_map(|word| kind_named(word)));
    let is_title = (text.ends_with(':') || words.iter().skip(1).all(|word| word.to_lowercase().starts_with("set")))
        && words.iter().all(|word| spelling.symbol(word).is_none());
    if let ([kind], true) = (&kinds[..], is_title) { Some(*kind) } else { None }
}

impl Reader<'_> {
    fn unreadable(&mut self, line: usize, why: impl Into<String>) {
        self.given.unreadable.push((line, why.into()));
    }

    /// FIRST of a terminal or of a body, and the sets of the added start symbol, are not asked for.
    fn head(&mut self, line: usize, name: &str) -> Option<NonterminalId> {
        let spelling = &self.marker.spelling;
        match spelling.symbol(name) {
            Some(symbol) => symbol.nonterminal().filter(|&head| head != GOAL),
            None if spelling.symbols(name).is_ok() => None,
            None => {
                self.unreadable(line, format!("`{}` is no nonterminal of the grammar", name.trim()));
                None
            }
        }
    }

    fn members(&self, kind: SetKind, text: &str) -> Result<Members, String> {
        match kind {
            SetKind::Nullable => nullable::verdict(text).map(nullable::members).ok_or_else(|| "write yes or no".into()),
            _ => statements::members(&self.marker.spelling, text),
        }
    }

    fn add(&mut self, line: usize, kind: SetKind, name: &str, text: &str) {
        let Some(head) = self.head(line, name) else { return };
        if text.trim().is_empty() {
            return self.blanks.extend((kind != SetKind::Nullable).then(|| ((kind, head), (line, Members::new()))));
        }
        let other = statements::alias(text)
            .and_then(|(kind, name)| self.given.sets.get(&(kind, self.marker.spelling.symbol(name)?.nonterminal()?)));
        match other.map_or_else(|| self.members(kind, text), |(_, members)| Ok(members.clone())) {
            Ok(members) => self.insert(line, (kind, head), members),
            Err(why) => self.unreadable(line, why),
        }
    }

    fn insert(&mut self, line: usize, set: (SetKind, NonterminalId), members: Members) {
        self.given.sets.entry(set).or_insert((line, Members::new())).1.extend(members);
    }

    fn statement(&mut self, line: usize, statement: &statements::Statement<'_>) {
        self.add(line, statement.set.0, statement.set.1, statement.value);
        for &(kind, name) in &statement.equals {
            let head = self.marker.spelling.symbol(name).and_then(Symbol::nonterminal).filter(|&head| head != GOAL);
            let members = self.members(kind, statement.value).ok().filter(|_| !statement.value.is_empty());
            self.implied.extend(head.zip(members).map(|(head, members)| ((kind, head), (line, members))));
        }
    }

    /// `A: a b`, `A -> { a, b }`, `| A | a b |` or `A yes`, where a heading or a title says which set.
    fn labelled<'t>(&self, text: &'t str, kind: SetKind) -> Option<(&'t str, &'t str)> {
        let spelling = &self.marker.spelling;
        let is_head = |name: &str| spelling.symbol(name).and_then(Symbol::nonterminal).is_some();
        let barred = text.strip_prefix('|').map(|row| row.strip_suffix('|').unwrap_or(row));
        let spaced = text.split_once(' ').filter(|&(_, rest)| match kind {
            SetKind::Nullable => !is_head(rest) && nullable::verdict(rest).is_some(),
            _ => around_arrow(rest).is_none() && self.members(kind, rest).is_ok(),
        });
        let parted = text.split_once(['=', ':', '\t']);
        let arrowed = around_arrow(text).filter(|(_, rest)| rest.trim_start().starts_with(['{', '[']));
        let ways = [barred.unwrap_or(text).split_once('|'), arrowed, parted, spaced];
        let is_named = |(name, _): &(&str, &str)| spelling.symbol(name).is_some();
        ways.into_iter().flatten().find(|(name, _)| is_head(name)).or(parted.filter(is_named))
    }

    fn line(&mut self, line: &SheetLine, kinds: &[SetKind]) {
        let (text, kind) = (statements::unadorned(prose::unlisted(&line.text)), kinds[0]);
        let found = statements::read(&text);
        if !found.is_empty() {
            return found.iter().for_each(|statement| self.statement(line.number, statement));
        }
        if let Some((name, members)) = self.labelled(&text, kind) {
            let head = self.marker.spelling.symbol(name).and_then(Symbol::nonterminal);
            return match head.is_some_and(|head| kinds.len() > 1 && self.given.sets.contains_key(&(kind, head))) {
                true => self.unreadable(line.number, "say which set this is, as in `FOLLOW(A) = { a, b }`"),
                false => self.add(line.number, kind, name, members),
            };
        }
        let is_nullable = kind == SetKind::Nullable || text.to_lowercase().contains("null");
        match is_nullable.then(|| nullable::sentence(self.marker, &text)).flatten() {
            Some(claims) => {
                for (head, holds) in claims.named {
                    self.insert(line.number, (SetKind::Nullable, head), nullable::members(holds));
                }
                let others = self.marker.grammar().written_nonterminals().filter_map(|head| {
                    Some(((SetKind::Nullable, head), (line.number, nullable::members(claims.others?))))
                });
                self.implied.extend(others);
            }
            None if kind == SetKind::Nullable => {
                self.unreadable(line.number, "list the nullable nonterminals, or write `A: yes` or `A: no` for each")
            }
            None => self.unreadable(line.number, "write a set as `FIRST(A) = { a, b }`"),
        }
    }

    /// A cell about nullable that is left empty in a row that is not says no.
    fn cell(&mut self, row: &grid::Row, kind: SetKind, name: &str, text: &str) {
        let is_no = text.is_empty() && kind == SetKind::Nullable && row.cells[1..].iter().any(|it| !it.is_empty());
        let head = around_arrow(name).map_or(name, |(head, _)| head);
        self.add(row.line, kind, head, if is_no { "no" } else { text });
    }

    /// The kinds of set may head the columns or the rows.
    fn table(&mut self, table: &Table) {
        for row in &table.rows {
            let label = &row.cells[0];
            for (column, text) in table.header.cells.iter().zip(&row.cells).skip(1) {
                match (kind_named(column), kind_named(label)) {
                    (Some(kind), _) => self.cell(row, kind, label, text),
                    _ if self.marker.spelling.symbol(column).is_none() => {}
                    (None, Some(kind)) => self.cell(row, kind, column, text),
                    (None, None) => self.unreadable(row.line, "begin the row with FIRST, FOLLOW or nullable"),
                }
            }
        }
    }

    fn block(&mut self, lines: &[SheetLine], kinds: &[SetKind]) {
        match table(&self.marker.spelling, lines) {
            Some(table) => self.table(&table),
            None => lines.iter().for_each(|line| self.line(line, kinds)),
        }
    }

    fn finish(mut self) -> Given {
        // Among sets that are filled in, a blank one is empty. Among blanks it was not done.
        if self.blanks.len() > self.given.sets.len() {
            self.blanks.clear();
        }
        for (key, set) in self.implied.into_iter().chain(self.blanks) {
            self.given.sets.entry(key).or_insert(set);
        }
        self.given.unreadable.dedup();
        self.given
    }
}

fn table(spelling: &Spelling, lines: &[SheetLine]) -> Option<Table> {
    let is_kind = |cell: &str| {
        kind_named(cell).is_some()
            && !cell.contains(['=', ':', '{', '}'])
            && cell.split(['(', ')']).nth(1).is_none_or(|name| spelling.symbol(name).is_none())
    };
    let is_head = |cell: &str| spelling.symbol(cell).and_then(Symbol::nonterminal).is_some();
    let has_corner = |table: &Table| matches!(&table.header.cells[..], [corner, _, ..] if !is_kind(corner));
    // A set may have a member that is spelt as a column is: `A: a, null`.
    let is_line = |table: &Table| table.header.cells.first().is_some_and(|cell| cell.contains(['=', ':', '{']));
    let by_rows = grid::read(lines, is_head).filter(|table| table.rows.iter().any(|row| is_kind(&row.cells[0])));
    let by_columns = || grid::read(lines, is_kind).filter(has_corner);
    by_rows.filter(|table| !is_line(table)).or_else(by_columns).filter(|table| !is_line(table))
}

/// `asked` are the kinds that a line can mean if neither it nor a title names one.
pub(super) fn read(marker: &Marker, section: &Section, asked: &[SetKind]) -> Given {
    let mut reader = Reader { marker, given: Given::default(), implied: Sets::new(), blanks: Sets::new() };
    let title = |line: &SheetLine| title(&marker.spelling, &line.text);
    for block in section.lines.chunk_by(|_, next| title(next).is_none()) {
        match title(&block[0]) {
            Some(kind) => reader.block(&block[1..], &[kind]),
            None => reader.block(block, asked),
        }
    }
    reader.finish()
}
