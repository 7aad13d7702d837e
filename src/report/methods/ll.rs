//! LL parsers in words: predictions, FIRST and FOLLOW.

use super::{Presenter, Spot, StackEntry, awaited};
use crate::analysis::Strings;
use crate::base::text::{Emphasis, Line, Role};
use crate::grammar::{END, Grammar, Numbered, RuleId, Spaced, Symbol, say};
use crate::parsers::{Action, Moment};
use crate::report::{Grid, aligned};
use crate::tables::ll::{LlTable, Row, RowId};
use crate::tables::{Lookahead, LookaheadSet, column_order};

pub(crate) struct Table<'a> {
    table: &'a LlTable,
    lookaheads: &'a [Lookahead],
}

impl<'a> Table<'a> {
    pub(crate) fn new(table: &'a LlTable) -> Self {
        Self { table, lookaheads: table.columns() }
    }
}

/// `A`, or `A[2]` for the second row of A.
pub(crate) fn row_name(table: &LlTable, row: RowId) -> Line {
    let (grammar, row) = (&table.analysis.grammar, &table.rows[row]);
    let Some(variant) = row.variant else { return grammar.show(row.head) };
    let mut mark = format!("[{variant}]");
    while grammar.nonterminals.iter().any(|other| other.name.strip_prefix(grammar.name(row.head)) == Some(&mark)) {
        mark.push('\'');
    }
    grammar.show(row.head).then(mark)
}

/// A set of strings, of which one may be empty.
pub(crate) fn strings(grammar: &Grammar, set: &Strings) -> Line {
    grammar.show(LookaheadSet::Strings(set.clone()))
}

/// What the row's context is called.
fn context_name(table: &LlTable, row: RowId) -> Line {
    let grammar = &table.analysis.grammar;
    match table.rows[row].variant {
        None => say!(grammar, "FOLLOW_{}({})", table.k, table.rows[row].head),
        Some(_) => say!(grammar, "context({})", row_name(table, row)),
    }
}

impl Grid for Table<'_> {
    fn rows(&self) -> usize {
        self.table.rows.len()
    }

    fn columns(&self) -> usize {
        self.lookaheads.len()
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        self.table.analysis.grammar.show(&self.lookaheads[column])
    }

    fn label(&self, row: usize) -> Line {
        row_name(self.table, RowId::new(row))
    }

    fn filled(&self, row: usize) -> Vec<usize> {
        let column = |lookahead| self.lookaheads.binary_search_by_key(&column_order(lookahead), column_order).ok();
        self.table.filled(RowId::new(row)).iter().filter_map(column).collect()
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let grammar = &self.table.analysis.grammar;
        let rules = self.table.cell(RowId::new(row), &self.lookaheads[column]);
        Line::joined(rules.iter().map(|&rule| grammar.show(Spaced(grammar.body(rule)))), " / ")
            .tinted(if rules.len() > 1 { Role::Conflict } else { Role::Plain })
    }
}

fn row_at(table: &LlTable, moment: Moment<'_>) -> Option<RowId> {
    table.row_at(&moment.trace.forest, moment.config)
}

fn lookahead(table: &LlTable, moment: Moment<'_>) -> Lookahead {
    Lookahead::from_slice(moment.situation().lookahead(table.k))
}

/// Why the rule is in the cell.
fn licence(table: &LlTable, moment: Moment<'_>, rule: RuleId) -> Line {
    let (grammar, next) = (&table.analysis.grammar, &lookahead(table, moment));
    let (head, body) = (grammar.head(rule), grammar.body(rule));
    if let Some(row) = row_at(table, moment).filter(|_| table.k > 1) {
        return match table.analysis.shortest.length_of(body) {
            _ if body.is_empty() => say!(grammar, "{} is in {}", next, context_name(table, row)),
            Some(length) if length >= table.k => say!(grammar, "{} is in FIRST_{}({})", next, table.k, Spaced(body)),
            _ => say!(grammar, "{} is in FIRST_{}({} {})", next, table.k, Spaced(body), context_name(table, row)),
        };
    }
    match body {
        _ if table.analysis.first_of(body).contains(next[0]) => say!(grammar, "{} is in FIRST({})", next, Spaced(body)),
        [] => say!(grammar, "{} is in FOLLOW({})", next, head),
        _ => say!(grammar, "{} can vanish and {} is in FOLLOW({})", Spaced(body), next, head),
    }
}

/// What expanding by the rule does to the stack.
fn expansion(moment: Moment<'_>, rule: RuleId) -> Line {
    let grammar = moment.grammar();
    match grammar.body(rule) {
        [] => say!(grammar, "Pop {}, and push nothing.", grammar.head(rule)),
        [only] => say!(grammar, "Pop {}, and push {}.", grammar.head(rule), only),
        body => say!(grammar, "Pop {}, and push {} with {} on top.", grammar.head(rule), Spaced(body), body[0]),
    }
}

impl Presenter for LlTable {
    fn table_title(&self) -> String {
        format!("LL({}) table", self.k)
    }

    fn grid<'a>(&'a self, _: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(Table::new(self))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        let column = self.columns().binary_search_by_key(&column_order(&lookahead(self, moment)), column_order).ok();
        Spot { row: row_at(self, moment).map(RowId::index), column, also: None }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let (grammar, row) = (&self.analysis.grammar, RowId::new(row));
        let open = moment.options();
        let rules = self.rows[row].predictions.iter().map(|prediction| {
            let is_open = row_at(self, moment) == Some(row) && open.contains(&Action::Expand(prediction.rule));
            let rule = grammar.show(Numbered(prediction.rule));
            (
                rule.emphasised(if is_open { Emphasis::Marked } else { Emphasis::None }),
                say!(grammar, "on {}", prediction.on),
            )
        });
        let head = self.rows[row].head;
        let Row { first, context, variant, .. } = &self.rows[row];
        let sets = match self.k {
            1 => [("FIRST", self.analysis.first(head)), ("FOLLOW", self.analysis.follow(head))]
                .map(|(name, set)| (name.to_owned(), grammar.show(set))),
            k => [
                (format!("FIRST_{k}"), strings(grammar, first)),
                (variant.map_or(format!("FOLLOW_{k}"), |_| "context".to_owned()), strings(grammar, context)),
            ],
        };
        let mut lines = aligned(rules);
        lines.extend(aligned(sets.map(|(name, set)| (Line::styled(name, Role::Faint), set))));
        (say!(grammar, "Row {}", row_name(self, row)), lines)
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let grammar = moment.grammar();
        let symbols = moment.trace.forest.predicted(grammar, moment.config).chain([END.into()]);
        let row = |symbol: Symbol| {
            let head = symbol.nonterminal()?;
            let first = self.rows.raw.partition_point(|row| row.head < head);
            self.rows.raw.get(first).is_some_and(|row| row.variant.is_none()).then_some(first)
        };
        Box::new(symbols.map(move |symbol| StackEntry {
            tag: Line::default(),
            symbol: grammar.show(symbol),
            row: row(symbol),
        }))
    }

    fn stack_width(&self, longest_name: usize) -> usize {
        longest_name + 6
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let (grammar, next) = (moment.grammar(), lookahead(self, moment));
        match action {
            Action::Expand(rule) => {
                vec![
                    say!(grammar, "{} is on top, and {}.", grammar.head(rule), licence(self, moment, rule)),
                    expansion(moment, rule),
                ]
            }
            Action::Match => vec![
                say!(grammar, "{} is on top, and it is the next token too.", next[0]),
                "Pop it, and read on.".into(),
            ],
            _ => vec!["The stack and the input are both used up.".into()],
        }
    }

    fn grounds(&self, moment: Moment<'_>, action: Action) -> Line {
        action.rule().map(|rule| licence(self, moment, rule)).unwrap_or_default()
    }

    fn place(&self, moment: Moment<'_>) -> Line {
        let top = || moment.grammar().show(awaited(moment).unwrap_or(END.into()));
        let name = row_at(self, moment).map_or_else(top, |row| row_name(self, row));
        say!(moment.grammar(), "row {} on {}", name, lookahead(self, moment))
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let grammar = moment.grammar();
        match awaited(moment) {
            None => "The stack is used up, but the input goes on.".into(),
            Some(Symbol::Terminal(top)) => {
                say!(grammar, "{} is on top, and does not match {}.", top, moment.situation().rest[0])
            }
            Some(Symbol::Nonterminal(_)) => say!(grammar, "The cell for {} is empty.", self.place(moment)),
        }
    }
}
