//! An LL(1) table as it is handed in: a grid or a line for each cell, perhaps with a list that numbers the rules.

use crate::grammar::typed::around_arrow;
use crate::grammar::{GOAL, NonterminalId, RuleId, Symbol, TerminalId};
use crate::homework::Marker;
use crate::homework::sheet::{RuleList, Section, SheetLine, Spelling, grid, prose};

pub(super) struct Entry {
    pub(super) line: usize,
    pub(super) head: NonterminalId,
    pub(super) terminal: TerminalId,
    pub(super) text: String,
}

#[derive(Default)]
pub(super) struct Sheet {
    pub(super) entries: Vec<Entry>,
    pub(super) unreadable: Vec<(usize, String)>,
    listed: RuleList,
}

const ADVICE: &str = "write a table with the terminals as its header, or lines like `M[A, a] = A -> a B`";

fn entry(spelling: &Spelling, line: &SheetLine) -> Option<Entry> {
    let (head, terminal, text) = grid::lone_cell(&line.text)?;
    Some(Entry {
        line: line.number,
        head: spelling.symbol(head)?.nonterminal()?,
        terminal: spelling.symbol(terminal)?.terminal()?,
        text: text.to_owned(),
    })
}

impl Sheet {
    pub(super) fn read(marker: &Marker, section: &Section) -> Self {
        let (mut sheet, spelling, mut lines) = (Self::default(), &marker.spelling, Vec::new());
        for line in &section.lines {
            let is_preface = || {
                spelling.listed(&line.text).is_some()
                    || line.text.trim_end().ends_with([':', '.']) && prose::is_prose(spelling, &line.text)
            };
            match spelling.numbered_rule(&line.text) {
                Some((number, rule)) => _ = sheet.listed.insert(number, rule),
                None if lines.is_empty() && is_preface() => sheet.unreadable.push((line.number, ADVICE.to_owned())),
                None => lines.push(line.clone()),
            }
        }
        let table = grid::read(&lines, |name| spelling.symbol(name).and_then(Symbol::terminal).is_some());
        match table.filter(|_| lines.first().is_some_and(|line| entry(spelling, line).is_none())) {
            Some(table) => sheet.table(spelling, &table),
            None => lines.iter().for_each(|line| match entry(spelling, line) {
                Some(entry) => sheet.entries.push(entry),
                None => sheet.unreadable.push((line.number, ADVICE.to_owned())),
            }),
        }
        sheet
    }

    /// A row with no label goes on with the one above.
    fn table(&mut self, spelling: &Spelling, table: &grid::Table) {
        let mut head = None;
        for grid::Row { line, cells } in &table.rows {
            let (line, label) = (*line, &cells[0]);
            if !label.is_empty() {
                head = spelling.symbol(label).and_then(Symbol::nonterminal);
            }
            if head.is_none() {
                self.unreadable
                    .push((line, format!("`{label}` is no nonterminal of the grammar; is this the table of another?")));
            }
            for (column, text) in cells.iter().enumerate().skip(1).filter(|(_, text)| !text.is_empty()) {
                let terminal = table.header.cells.get(column).and_then(|name| spelling.symbol(name)?.terminal());
                match (head, terminal) {
                    (_, None) if let Some((number, rule)) = spelling.numbered_rule(text) => {
                        self.listed.insert(number, rule);
                    }
                    (None | Some(GOAL), _) => {}
                    (Some(head), Some(terminal)) => {
                        self.entries.push(Entry { line, head, terminal, text: text.clone() })
                    }
                    (Some(_), None) => self.unreadable.push((line, format!("`{text}` stands under no terminal"))),
                }
            }
        }
    }

    /// The student's own list, over the usual numbers. These start where they put most rules into their own rows.
    pub(super) fn numbers(&self, marker: &Marker) -> RuleList {
        let grammar = marker.grammar();
        let from = |first: usize| {
            let usual = grammar.written_rules().map(|(rule, _)| (rule.index() - 1 + first, rule));
            RuleList::from_iter(usual.chain(self.listed.clone()))
        };
        let fit = |numbers: &RuleList| -> usize {
            let fitting = |entry: &Entry| {
                let rules = rules(marker, entry.head, &entry.text, numbers).unwrap_or_default();
                rules.into_iter().filter(|&rule| grammar.head(rule) == entry.head).count()
            };
            self.entries.iter().map(fitting).sum()
        };
        marker
            .conventions
            .first_rule
            .map(from)
            .or_else(|| [0, 1].map(from).into_iter().max_by_key(fit))
            .unwrap_or_default()
    }
}

/// The rules of a cell, each as itself, its body, its number, or its number and itself.
pub(super) fn rules(marker: &Marker, head: NonterminalId, text: &str, numbers: &RuleList) -> Option<Vec<RuleId>> {
    let spelling = &marker.spelling;
    let one = |text: &str| {
        let body = || match around_arrow(text) {
            Some((before, body)) => spelling.rule_of(head.into(), body).filter(|_| before.trim().is_empty()),
            None => spelling.rule_of(head.into(), text).filter(|_| !text.trim().is_empty()),
        };
        let numbered = || match Spelling::rule_number(text)? {
            (number, "") => numbers.get(&number).copied(),
            _ => None,
        };
        spelling.rule(text).or_else(body).or_else(numbered).or_else(|| Some(spelling.numbered_rule(text)?.1))
    };
    let several = |mark: &str| text.split(mark).map(one).collect::<Option<Vec<_>>>();
    one(text)
        .map(|rule| vec![rule])
        .or_else(|| grid::is_empty(text).then(Vec::new))
        .or_else(|| [" / ", "/", "<br>", " | ", "|", ",", ";", " "].into_iter().find_map(several))
}
