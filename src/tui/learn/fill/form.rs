//! A blank grid for one question, and the answer sheet that it stands for once it is filled in.

use crate::grammar::{Grammar, Symbol};
use crate::homework::Question;
use crate::homework::sheet::{Section, SheetLine};

pub(super) struct Blank {
    pub(super) question: Question,
    pub(super) header: Vec<String>,
    /// The first cell of each is its label. A row's line on the sheet is its place, from 1.
    pub(super) rows: Vec<Vec<String>>,
    /// What parts the items of a state.
    separator: &'static str,
}

impl Blank {
    pub(super) fn new(grammar: &Grammar, question: Question) -> Self {
        let name = |symbol: Symbol| grammar.name(symbol).to_owned();
        let terminals = grammar.columns().iter().map(|&terminal| name(terminal.into()));
        let heads = || grammar.written_nonterminals().map(|head| name(head.into()));
        let columns: Vec<String> = match question {
            Question::Ll1Table => terminals.collect(),
            Question::Table(_) => terminals.chain(heads()).collect(),
            Question::States(_) => vec!["items".to_owned()],
            _ => vec![question.heading().to_uppercase()],
        };
        let header: Vec<String> = std::iter::once(String::new()).chain(columns).collect();
        let row = |label| std::iter::once(label).chain(vec![String::new(); header.len() - 1]).collect();
        let rows = if matches!(question, Question::States(_) | Question::Table(_)) {
            Vec::new()
        } else {
            heads().map(row).collect()
        };
        let mut form =
            Self { question, header, rows, separator: if grammar.symbol_named(";").is_some() { "&&" } else { ";" } };
        form.grow();
        form
    }

    /// A table of states always ends in an empty row, so that its size gives nothing away.
    pub(super) fn grow(&mut self) {
        if matches!(self.question, Question::States(_) | Question::Table(_))
            && self.rows.last().is_none_or(|row| is_filled(row))
        {
            let mut row = vec![String::new(); self.header.len()];
            row[0] = self.rows.len().to_string();
            self.rows.push(row);
        }
    }

    pub(super) fn is_blank(&self) -> bool {
        !self.rows.iter().any(|row| is_filled(row))
    }

    pub(super) fn advice(&self) -> String {
        match self.question {
            Question::Nullable => "Type yes or no.".to_owned(),
            Question::Ll1Table => "Type a rule's body or its number; eps is the empty body.".to_owned(),
            Question::Table(_) => {
                "Type s3, r2 or acc, and a state's number for a goto. Number the states as you like.".to_owned()
            }
            Question::States(_) => format!(
                "Type items such as  A -> a . B  with {} between them, and any lookaheads after a comma.",
                self.separator
            ),
            _ => "Type the members with spaces between them; eps is the empty string.".to_owned(),
        }
    }

    pub(super) fn section(&self) -> Section {
        let line = |number: usize, text: String| SheetLine { number, text };
        let rows = self.rows.iter().zip(1..).filter(|(row, _)| is_filled(row));
        let lines = match self.question {
            _ if self.is_blank() => Vec::new(),
            Question::States(_) => {
                let items = |row: &[String]| {
                    row[1]
                        .split(self.separator)
                        .map(|item| format!("  {}", item.trim()))
                        .filter(|item| item.len() > 2)
                        .collect::<Vec<_>>()
                };
                rows.flat_map(|(row, number)| {
                    std::iter::once(format!("State {}", row[0])).chain(items(row)).map(move |text| line(number, text))
                })
                .collect()
            }
            _ => std::iter::once(line(0, self.header.join("\t")))
                .chain(rows.map(|(row, number)| line(number, row.join("\t"))))
                .collect(),
        };
        Section { heading: self.question.heading(), lines, ..Section::default() }
    }
}

fn is_filled(row: &[String]) -> bool {
    row[1..].iter().any(|cell| !cell.trim().is_empty())
}
