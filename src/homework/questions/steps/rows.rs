//! Reads a trace: a table with or without a header, or a list of actions.

use super::MOST_STEPS;
use super::cells::{self, Move, Piece};
use crate::grammar::TerminalId;
use crate::homework::Marker;
use crate::homework::sheet::{RuleList, SheetLine, grid};
use crate::parsers::Engine;

pub(super) struct Row {
    pub(super) line: usize,
    /// States and symbols may have a column each.
    pub(super) stacks: Vec<Vec<Piece>>,
    pub(super) rest: Option<Vec<TerminalId>>,
    pub(super) action: Move,
    /// The columns that the row has, but with nothing in them.
    blanks: Vec<Column>,
}

#[derive(Default)]
pub(super) struct Reading {
    pub(super) rows: Vec<Row>,
    pub(super) rules: RuleList,
    pub(super) unreadable: Vec<(usize, String)>,
}

type Found = Vec<(usize, Result<Row, String>)>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Column {
    Stack,
    Input,
    Action,
    Other,
}

pub(super) fn header() -> Vec<String> {
    ["stack", "input", "action"].map(str::to_owned).into()
}

fn column(name: &str) -> Option<Column> {
    let name = name.to_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| name.contains(part));
    Some(match () {
        () if name.contains(char::is_numeric) => return None,
        () if name == "#" || has(&["matched", "step", "no.", "line", "comment", "note", "goto"]) => Column::Other,
        () if has(&["input", "remain", "buffer", "tokens"]) => Column::Input,
        () if has(&["stack", "state", "symbols"]) => Column::Stack,
        () if has(&["action", "move", "output", "production", "rule"]) => Column::Action,
        () => return None,
    })
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    marker: &'a Marker,
    engine: &'a Engine,
}

impl Reader<'_> {
    fn action(self, text: &str, has_stack: bool) -> Result<Move, String> {
        let body = || cells::body(self.marker, text).filter(|_| has_stack && self.engine.lr_table().is_none());
        match body().or_else(|| cells::action(self.marker, text)) {
            Some(Move::SomeRule) if !has_stack => Err(format!("`{text}` needs its rule, or the stack beside it")),
            Some(action) => Ok(action),
            None => Err(format!(
                "`{text}` is no action; write `shift`, `match`, a rule of the grammar, `accept` or `error`"
            )),
        }
    }

    fn row(self, line: usize, all: &[(Column, &str)]) -> Result<Row, String> {
        let marker = self.marker;
        let has = |wanted: Column| all.iter().any(|cell| cell.0 == wanted);
        let of = |wanted| all.iter().filter(move |cell| cell.0 == wanted && !cell.1.is_empty()).map(|cell| cell.1);
        // What is cut short is not checked.
        let is_whole =
            |text: &&str| !text.contains('…') && (!text.contains("...") || marker.spelling.word("...").is_some());
        let stranger = |word: &str| format!("`{word}` is no symbol of the grammar");
        let stack = |text| cells::stack(marker, text).map_err(|word| stranger(&word));
        let rest = |text| cells::rest(marker, text).ok_or_else(|| stranger(text));
        let is_blank = |&column: &Column| has(column) && of(column).next().is_none();
        Ok(Row {
            line,
            stacks: of(Column::Stack).filter(is_whole).map(stack).collect::<Result<_, _>>()?,
            rest: of(Column::Input).find(is_whole).map(rest).transpose()?,
            action: self.action(of(Column::Action).next().unwrap_or_default(), of(Column::Stack).next().is_some())?,
            blanks: [Column::Stack, Column::Input, Column::Action].into_iter().filter(is_blank).collect(),
        })
    }

    fn under(self, line: usize, columns: &[Column], cells: &[String]) -> Result<Row, String> {
        self.row(line, &Vec::from_iter(columns.iter().copied().zip(cells.iter().map(String::as_str))))
    }

    fn headed(self, table: &grid::Table) -> Found {
        let columns = Vec::from_iter(table.header.cells.iter().map(|name| column(name).unwrap_or(Column::Other)));
        table.rows.iter().map(|own| (own.line, self.under(own.line, &columns, &own.cells))).collect()
    }

    /// Each way to take a line as a stack, an input and an action, perhaps after the number of the step.
    fn unheaded(self, line: &SheetLine) -> Vec<Result<Row, String>> {
        use Column::{Action, Input, Other, Stack};
        let mut found = Vec::new();
        for own in grid::splits(&line.text) {
            let is_numbered = own.first().is_some_and(|first| cells::number(first).is_some());
            // Two cells might be a numbered action, unless one of them ends as an input does.
            let ends = |place: usize| own[place].ends_with(['$', '#']) || own[place].ends_with("EOF");
            let columns: &[Column] = match own.len() {
                2 if ends(1) => &[Stack, Input],
                2 if ends(0) => &[Input, Action],
                3 => &[Stack, Input, Action],
                4 if is_numbered => &[Other, Stack, Input, Action],
                4 => &[Stack, Stack, Input, Action],
                5 => &[Other, Stack, Stack, Input, Action],
                _ => continue,
            };
            found.push(self.under(line.number, columns, &own));
        }
        found
    }

    /// One action or several, perhaps after a bullet or a number.
    fn actions(self, line: &SheetLine) -> Result<Vec<Row>, String> {
        let text = line.text.trim();
        let unnumbered = text.split_once(' ').filter(|(label, _)| {
            matches!(*label, "-" | "*") || label.ends_with(['.', ')', ':']) && cells::number(label).is_some()
        });
        let text = unnumbered.map_or(text, |split| split.1);
        let one = |text: &str| self.row(line.number, &[(Column::Action, text)]);
        let several = |mark: char| {
            let rows: Vec<Row> = text.split(mark).map(one).collect::<Result<_, _>>().ok()?;
            (rows.len() > 1).then_some(rows)
        };
        let is_terse =
            text.split_whitespace().all(|word| word.starts_with(['s', 'r', 'a', 'g', 'm', 'e']) && word.len() > 1);
        let found = [',', ';'].into_iter().chain(is_terse.then_some(' ')).find_map(several);
        let mut rows = found.map_or_else(|| one(text).map(|row| vec![row]), Ok)?;
        rows.retain(|row| row.action != Move::Unsaid);
        Ok(rows)
    }

    fn line(self, line: &SheetLine) -> Result<Vec<Row>, String> {
        let mut fault = None;
        for attempt in self.unheaded(line) {
            match attempt {
                Ok(row) => return Ok(vec![row]),
                Err(why) => fault = fault.or(Some(why)),
            }
        }
        match fault {
            // The first state of its stack would pass for the number of a rule.
            Some(why) if line.text.contains(['$', '|']) => Err(why),
            fault => self.actions(line).map_err(|why| fault.unwrap_or(why)),
        }
    }

    fn lines(self, lines: &[SheetLine]) -> Found {
        let mut found = Found::new();
        for line in lines {
            match self.line(line) {
                Ok(rows) => found.extend(rows.into_iter().map(|row| (line.number, Ok(row)))),
                Err(why) => found.push((line.number, Err(why))),
            }
        }
        found
    }
}

/// The table under a list of rules. With no table after it, such a list is itself the trace.
fn table(marker: &Marker, lines: &[SheetLine]) -> Option<(grid::Table, RuleList)> {
    let listed = |line: &SheetLine| marker.spelling.listed(&line.text);
    let read = |lines: &[SheetLine]| grid::read(lines, |name| column(name).is_some());
    let first = lines.iter().take(3).position(|line| listed(line).is_some());
    let under_list = first.and_then(|first| {
        let lists = Vec::from_iter(lines[first..].iter().map_while(listed));
        Some((read(&lines[first + lists.len()..])?, lists.into_iter().flatten().collect()))
    });
    under_list.or_else(|| Some((read(lines)?, RuleList::new())))
}

impl Reading {
    fn has_ended(&self) -> bool {
        self.rows.iter().rev().any(|row| matches!(row.action, Move::Accept | Move::Error))
    }

    fn take(&mut self, found: Found) {
        for (line, row) in found.into_iter().take(MOST_STEPS + 1) {
            match row {
                Ok(row) if matches!(row.action, Move::Read(_) | Move::Rule(_)) || !self.has_ended() => {
                    self.rows.push(row)
                }
                Err(why) if !self.has_ended() => self.unreadable.push((line, why)),
                // A tree or a verdict may follow the last step.
                _ => {}
            }
        }
    }

    /// Gives each row the action that is taken from it.
    fn settle_actions(&mut self) {
        if self.rows.iter().all(|row| row.action == Move::Unsaid) {
            // Only the first and the last stack can be empty.
            let last = self.rows.len().saturating_sub(1);
            let is_shown = self.rows.iter().filter(|row| !row.stacks.is_empty()).count() > 1;
            let rows = self.rows.iter_mut().enumerate().filter(|_| is_shown);
            for (_, row) in rows.filter(|(place, row)| *place == 0 || *place == last || !row.stacks.is_empty()) {
                row.action = Move::Implied;
            }
        } else if self.rows.first().is_some_and(|row| row.action == Move::Unsaid) {
            // Some books put each action beside the stack that it makes.
            let has_ended = self.has_ended();
            let actions: Vec<Move> = self.rows.iter().skip(1).map(|row| row.action).chain([Move::Unsaid]).collect();
            self.rows.iter_mut().zip(actions).for_each(|(row, action)| row.action = action);
            self.rows.truncate(self.rows.len() - usize::from(has_ended));
        }
        self.rows.retain(|row| row.action != Move::Goto);
    }

    /// The lines on which a column is left blank though it has something new to show.
    pub(super) fn unfinished(&self) -> Vec<usize> {
        let is_read = |row: &Row| matches!(row.action, Move::Read(_));
        let last_read = self.rows.iter().rposition(is_read).unwrap_or(0);
        let is_due = |place: usize, column: &Column| match column {
            Column::Stack => 0 < place && place + 1 < self.rows.len(),
            Column::Input => place <= last_read && (place == 0 || is_read(&self.rows[place - 1])),
            _ => self.rows[place].action == Move::Implied,
        };
        let rows = self.rows.iter().enumerate();
        rows.filter(|(place, row)| row.blanks.iter().any(|column| is_due(*place, column)))
            .map(|(_, row)| row.line)
            .collect()
    }
}

pub(super) fn read(marker: &Marker, engine: &Engine, lines: &[SheetLine]) -> Reading {
    let (reader, mut reading) = (Reader { marker, engine }, Reading::default());
    match table(marker, lines) {
        Some((table, rules)) => {
            reading.rules = rules;
            reading.take(reader.headed(&table));
        }
        None => reading.take(reader.lines(&lines[..lines.len().min(MOST_STEPS + 1)])),
    }
    reading.settle_actions();
    reading
}
