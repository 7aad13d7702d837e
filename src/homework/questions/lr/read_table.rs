//! Reads an action and goto table: whole, in parts with a header each, or a cell to a line. Rule numbers are kept as
//! written until the whole table shows what they mean.

use std::collections::{BTreeMap, BTreeSet};

use super::numbering::Numbering;
use super::read_cells::{self, Action};
use super::rows::{self, Entry, OwnId, Row, Rows};
use super::state_name;
use crate::base::index::{TiVec, filled};
use crate::grammar::typed::around_arrow;
use crate::grammar::{END, Grammar, RuleId, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::{RuleList, Section, SheetLine, grid};

/// How many lines that are no rows are tried as headers.
const MOST_HEADERS: usize = 200;

struct Written {
    place: OwnId,
    on: Symbol,
    line: usize,
    action: Action,
}

#[derive(Default)]
pub(super) struct Sheet {
    /// The rows, and then the states that are moved to but have none.
    pub(super) names: TiVec<OwnId, String>,
    pub(super) lines: TiVec<OwnId, usize>,
    pub(super) places: BTreeMap<String, OwnId>,
    pub(super) unreadable: Vec<(usize, String)>,
    pub(super) rules: RuleList,
    /// The cells that could not be read.
    unread: BTreeSet<(OwnId, Symbol)>,
    /// The symbols that have a column.
    headed: BTreeSet<Symbol>,
    /// The headers that are no symbols but have entries under them, each after its line.
    strangers: BTreeSet<(usize, String)>,
    actions: Vec<Written>,
}

struct Columns {
    header: grid::Header,
    symbols: Vec<Option<Symbol>>,
    /// The one that names the states.
    label: usize,
    /// The one that holds a state's action whatever the next token, as in some books' LR(0) tables.
    action: Option<usize>,
}

impl Columns {
    fn read(marker: &Marker, line: &SheetLine) -> Option<Self> {
        let header = grid::Header::read(line, |name| read_cells::column(marker, name).is_some())?;
        let names = &header.names.cells;
        let symbols = Vec::from_iter(names.iter().map(|name| read_cells::column(marker, name)));
        let named = |name| (0..names.len()).find(|&at| symbols[at].is_none() && names[at].eq_ignore_ascii_case(name));
        let label = named("state").unwrap_or(0);
        Some(Self { label, action: named("action").filter(|&action| action != label), header, symbols })
    }

    /// The filled cells under no symbol, each after its column.
    fn aside<'a>(&self, row: &'a grid::Row) -> Vec<(usize, &'a str)> {
        let is_aside = |&(column, text): &(usize, &str)| {
            column != self.label
                && Some(column) != self.action
                && self.symbols.get(column).is_none_or(Option::is_none)
                && !grid::is_empty(text)
        };
        row.cells.iter().map(String::as_str).enumerate().filter(is_aside).collect()
    }
}

/// `ACTION`, `GOTO table:` or `Rules`.
fn is_title(text: &str) -> bool {
    const WORDS: [&str; 8] = ["", "action", "goto", "table", "state", "rules", "productions", "grammar"];
    text.to_lowercase().split(|c: char| !c.is_alphanumeric()).all(|word| WORDS.contains(&word))
}

impl Sheet {
    pub(super) fn read(marker: &Marker, section: &Section) -> Self {
        let (mut sheet, mut columns, mut tries) = (Self::default(), None::<Columns>, 0..MOST_HEADERS);
        let mut preamble = Vec::new();
        for line in &section.lines {
            if columns.as_ref().and_then(|columns| sheet.row(marker, columns, line)).is_some()
                || sheet.lone_cell(marker, line).is_some()
                || columns.is_none() && sheet.listed_row(marker, line).is_some()
            {
                continue;
            }
            if let Some(rules) = marker.spelling.listed(&line.text) {
                sheet.rules.extend(rules);
            } else if let Some(found) = tries.next().and_then(|_| Columns::read(marker, line)) {
                sheet.headed.extend(found.symbols.iter().flatten());
                sheet.list(marker, &found.aside(&found.header.names));
                columns = Some(found);
            } else if sheet.lines.is_empty() {
                preamble.push(line.number);
            } else if !is_title(&line.text) {
                let advice = "begin the row with the name of its state, such as `3`, and part it as the header is";
                sheet.unreadable.push((line.number, advice.to_owned()));
            }
        }
        if sheet.lines.is_empty() {
            let advice = "write a table with the symbols as its header, and a row for each state";
            sheet.unreadable.extend(preamble.into_iter().map(|line| (line, advice.to_owned())));
        }
        sheet.finished()
    }

    fn finished(mut self) -> Self {
        let stranger = |(line, name): &(usize, String)| (*line, format!("the column `{name}` is that of no symbol"));
        self.unreadable.splice(..0, self.strangers.iter().map(stranger));
        let actions = std::mem::take(&mut self.actions);
        for written in &actions {
            if let Action::Move(name) = &written.action {
                self.place(name);
            }
        }
        Self { actions, ..self }
    }

    /// `None` if the line is no row.
    fn row(&mut self, marker: &Marker, columns: &Columns, line: &SheetLine) -> Option<()> {
        let row = columns.header.row(line);
        let place = self.row_place(row.cells[columns.label].trim_end_matches('.'), row.line)?;
        for (column, (on, text)) in columns.symbols.iter().zip(&row.cells).enumerate() {
            if let Some(on) = on.filter(|_| column != columns.label) {
                self.cell(marker, place, on, row.line, text);
            }
        }
        let whole = columns.action.and_then(|column| row.cells.get(column)).map_or("", String::as_str);
        for text in whole
            .split(" / ")
            .flat_map(|text| if around_arrow(text).is_some() { vec![text] } else { text.split('/').collect() })
        {
            if !matches!(text.trim().to_lowercase().as_str(), "s" | "shift") {
                marker.grammar().columns().iter().for_each(|&on| self.cell(marker, place, on.into(), row.line, text));
                self.unreadable.dedup();
            }
        }
        let (aside, names) = (columns.aside(&row), &columns.header.names);
        if !aside.is_empty() && !self.list(marker, &aside) {
            for (column, text) in aside {
                match names.cells.get(column).filter(|name| !name.is_empty()) {
                    Some(name) => _ = self.strangers.insert((names.line, name.clone())),
                    None => self.unreadable.push((row.line, format!("`{text}` stands under no symbol"))),
                }
            }
        }
        Some(())
    }

    /// `None` if the line is not like `ACTION[0, id] = s5`.
    fn lone_cell(&mut self, marker: &Marker, line: &SheetLine) -> Option<()> {
        let (state, on, text) = grid::lone_cell(&line.text)?;
        let on = read_cells::column(marker, on.trim())?;
        let place = self.row_place(state, line.number)?;
        self.cell(marker, place, on, line.number, text);
        Some(())
    }

    /// `None` if the line is not like `0: id s5, E 1`.
    fn listed_row(&mut self, marker: &Marker, line: &SheetLine) -> Option<()> {
        let (state, rest) = line.text.split_once(':')?;
        let cell = |text: &'_ str| {
            let text = text.trim().trim_start_matches("on ");
            let (on, action) = text.split_once(' ')?;
            let on = read_cells::column(marker, on).or_else(|| read_cells::column(marker, on.strip_suffix(':')?))?;
            let action = ["->", "→", "=", ":"].iter().fold(action, |text, sign| text.trim().trim_start_matches(sign));
            read_cells::actions(marker, on, action).map(|_| (on, action.trim().to_owned()))
        };
        let cells = ["; ", ", "].into_iter().find_map(|mark| rest.split(mark).map(cell).collect::<Option<Vec<_>>>())?;
        let place = self.row_place(state, line.number)?;
        cells.into_iter().for_each(|(on, action)| self.cell(marker, place, on, line.number, &action));
        Some(())
    }

    /// Whether the cells beside the table are part of a list of rules.
    fn list(&mut self, marker: &Marker, aside: &[(usize, &str)]) -> bool {
        let text = Vec::from_iter(aside.iter().map(|cell| cell.1)).join(" ");
        let is_heading = || is_title(&text) && text.contains(char::is_alphabetic);
        marker.spelling.listed(&text).map(|rules| self.rules.extend(rules)).is_some() || is_heading()
    }

    fn cell(&mut self, marker: &Marker, place: OwnId, on: Symbol, line: usize, text: &str) {
        if grid::is_empty(text) {
            return;
        }
        match read_cells::actions(marker, on, text) {
            Some(found) => self.actions.extend(found.into_iter().map(|action| Written { place, on, line, action })),
            None => {
                self.unread.insert((place, on));
                self.unreadable.push((line, format!("`{text}` is no action: write `s2`, `r3`, `acc` or a state")));
            }
        }
    }

    fn row_place(&mut self, label: &str, line: usize) -> Option<OwnId> {
        let place = self.place(&state_name(label)?);
        self.lines.resize(self.names.len(), line);
        Some(place)
    }

    fn place(&mut self, name: &str) -> OwnId {
        *self.places.entry(name.to_owned()).or_insert_with(|| self.names.push_and_get_key(name.to_owned()))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.actions.is_empty()
    }

    /// Whether the cell could not be read, or may stand in a column that could not.
    pub(super) fn is_unread(&self, place: OwnId, on: Symbol) -> bool {
        self.unread.contains(&(place, on)) || !self.strangers.is_empty() && !self.headed.contains(&on)
    }

    /// The line of a cell that is filled.
    pub(super) fn line_of(&self, place: OwnId, on: Symbol) -> Option<usize> {
        self.actions.iter().find(|written| (written.place, written.on) == (place, on)).map(|written| written.line)
    }

    pub(super) fn moves_on(&self, symbol: Symbol) -> bool {
        self.actions.iter().any(|written| written.on == symbol && matches!(written.action, Action::Move(_)))
    }

    pub(super) fn has_numbers(&self) -> bool {
        self.actions.iter().any(|written| matches!(written.action, Action::Numbered(_)))
    }

    /// A number that is no rule's gives a rule out of range.
    pub(super) fn rows(&self, grammar: &Grammar, numbering: &Numbering) -> Rows<OwnId> {
        let mut all: Rows<OwnId> = filled(self.names.len(), Row::new());
        for &Written { place, on, ref action, .. } in &self.actions {
            let complete = |rule| rows::completion(grammar, on.terminal().unwrap_or(END), rule);
            all[place].push(match action {
                Action::Move(name) => (on, Entry::Move(self.places[name])),
                Action::Numbered(number) => match numbering.rule(grammar, *number) {
                    Some(rule) if *numbering != Numbering::Pop => complete(rule),
                    rule => (on, Entry::Reduce(rule.unwrap_or(RuleId::new(grammar.rules.len())))),
                },
                Action::Complete(rule) => complete(*rule),
            });
        }
        all.into_iter().map(rows::tidy).collect()
    }
}
