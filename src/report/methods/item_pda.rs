//! The item pushdown automaton in words: its table of moves, and its stack of items.

use super::descent::{calls, chance};
use super::{Presenter, Spot, StackEntry, awaited};
use crate::base::text::{Line, Role};
use crate::grammar::{END, Grammar, ItemId, RuleId, Symbol, TerminalId, say};
use crate::parsers::search::ItemPda;
use crate::parsers::{Action, Moment};
use crate::report::Grid;

type Under = fn(&Grammar, ItemId) -> Line;

#[derive(Clone, Copy)]
enum Move {
    Shift(ItemId, TerminalId),
    Expand(ItemId, RuleId),
    Reduce(ItemId, RuleId),
}

/// An item has a row for its shift, or two for each rule of the nonterminal after its dot.
struct Moves<'a> {
    grammar: &'a Grammar,
    /// The first row of each item, and then the number of rows.
    starts: Vec<usize>,
}

impl<'a> Moves<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let rows = grammar.items.iter().map(|item| match item.next {
            None | Some(Symbol::Terminal(END)) => 0,
            Some(Symbol::Terminal(_)) => 1,
            Some(Symbol::Nonterminal(head)) => 2 * grammar.rules_of(head).len(),
        });
        Self {
            grammar,
            starts: rows.chain([0]).scan(0, |next, rows| Some(std::mem::replace(next, *next + rows))).collect(),
        }
    }

    fn at(&self, row: usize) -> Move {
        let item = ItemId::new(self.starts.partition_point(|&start| start <= row) - 1);
        match self.grammar.rest(item)[0] {
            Symbol::Terminal(terminal) => Move::Shift(item, terminal),
            Symbol::Nonterminal(head) => {
                let (rules, place) = (self.grammar.rules_of(head), row - self.starts[item.index()]);
                rules
                    .get(place)
                    .map_or_else(|| Move::Reduce(item, rules[place - rules.len()]), |&rule| Move::Expand(item, rule))
            }
        }
    }

    /// The top of the stack, the token read, and what takes the top's place. `under` writes the lower of two items.
    fn parts(&self, row: usize, under: Under) -> [Line; 3] {
        let grammar = self.grammar;
        let (one, nothing) = (|item: ItemId| bracketed(grammar, item), say!(grammar, "ε").tinted(Role::Epsilon));
        match self.at(row) {
            Move::Shift(item, terminal) => [one(item), grammar.show(terminal), one(item + 1)],
            Move::Expand(item, rule) => [one(item), nothing, under(grammar, item).then(one(grammar.item(rule, 0)))],
            Move::Reduce(item, rule) => {
                [under(grammar, item).then(one(grammar.item(rule, grammar.body(rule).len()))), nothing, one(item + 1)]
            }
        }
    }
}

fn bracketed(grammar: &Grammar, item: ItemId) -> Line {
    say!(grammar, "[{}]", item)
}

/// The moves, and how they write the lower of two items.
struct Table<'a>(Moves<'a>, Under);

impl Grid for Table<'_> {
    fn rows(&self) -> usize {
        self.0.starts[self.0.starts.len() - 1]
    }

    fn columns(&self) -> usize {
        3
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        ["top", "in", "new top"][column].into()
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        self.0.parts(row, self.1)[column].clone()
    }

    fn least_width(&self, column: usize) -> Option<usize> {
        (column != 1).then_some(13)
    }
}

fn row(moment: Moment<'_>, action: Action) -> Option<usize> {
    let (grammar, moves) = (moment.grammar(), Moves::new(moment.grammar()));
    let siblings = |rule| grammar.rules_of(grammar.head(rule));
    let start = |depth| calls(moment).nth(depth).map(|item: ItemId| moves.starts[item.index()]);
    match action {
        Action::Expand(rule) => Some(start(0)? + siblings(rule).binary_search(&rule).ok()?),
        Action::Reduce(rule) => Some(start(1)? + siblings(rule).len() + siblings(rule).binary_search(&rule).ok()?),
        _ => awaited(moment)?.terminal().and(start(0)),
    }
}

impl Presenter for ItemPda {
    fn table_title(&self) -> String {
        "Table of moves".to_owned()
    }

    fn fixed_grid(&self) -> Option<Box<dyn Grid + '_>> {
        Some(Box::new(Table(Moves::new(&self.analysis.grammar), bracketed)))
    }

    fn grid<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Grid + 'a> {
        // A pane has no room for it, and it stands on the other side of the move too.
        Box::new(Table(Moves::new(moment.grammar()), |_, _| Line::styled("…", Role::Faint)))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        Spot { row: row(moment, moment.action).filter(|_| !moment.is_hidden()), ..Spot::default() }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let moves = Moves::new(moment.grammar());
        let parts = ["on top", "reads", "becomes"].into_iter().zip(moves.parts(row, bracketed));
        (
            format!("Move {}", row + 1).into(),
            parts.map(|(word, part)| Line::styled(format!("{word} "), Role::Faint).then(part)).collect(),
        )
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        Box::new(calls(moment).map(move |item| StackEntry::of(bracketed(moment.grammar(), item))))
    }

    fn stack_width(&self, longest_name: usize) -> usize {
        longest_name * 3 + 14
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let grammar = moment.grammar();
        let items: Vec<Line> = calls(moment).take(2).map(|item| bracketed(grammar, item)).collect();
        vec![match action {
            Action::Expand(rule) => say!(
                grammar,
                "{} waits for {}, so push {}.",
                items[0],
                grammar.head(rule),
                bracketed(grammar, grammar.item(rule, 0))
            ),
            Action::Reduce(_) => say!(grammar, "{} is complete: pop it, and move the dot in {}.", items[0], items[1]),
            Action::Read => {
                say!(grammar, "{} waits for {}, the next token: move the dot.", items[0], moment.situation().rest[0])
            }
            _ => say!(grammar, "Only {} is left, and the input is used up.", items[0]),
        }]
    }

    fn grounds(&self, moment: Moment<'_>, action: Action) -> Line {
        chance(moment, action)
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let (grammar, next) = (moment.grammar(), moment.situation().rest[0]);
        let top = calls(moment).next().map(|item| bracketed(grammar, item)).unwrap_or_default();
        say!(grammar, "{} is on top, and has no move on {}.", top, next)
    }
}
