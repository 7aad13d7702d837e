//! Operator precedence in words: the table of relations, and the stack with a relation before each terminal.

use super::{Presenter, Spot, StackEntry};
use crate::base::text::{Line, Role};
use crate::grammar::{END, Spaced, Symbol, TerminalId, Winner, say};
use crate::parsers::operator::{Operators, Relation};
use crate::parsers::{Action, Moment};
use crate::report::{Grid, aligned};

pub(crate) fn signs(relations: &[Relation]) -> Line {
    let sign = |relation: &Relation| match relation {
        Relation::Yields => ("⋖", Role::Shift),
        Relation::Equal => ("≐", Role::Shift),
        Relation::Takes => ("⋗", Role::Reduce),
    };
    Line::joined(
        relations
            .iter()
            .map(sign)
            .map(|(sign, role)| Line::styled(sign, if relations.len() > 1 { Role::Conflict } else { role })),
        "",
    )
}

impl Grid for &Operators {
    fn rows(&self) -> usize {
        self.columns()
    }

    fn columns(&self) -> usize {
        self.analysis.grammar.columns().len()
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        self.analysis.grammar.show(self.analysis.grammar.columns()[column])
    }

    fn label(&self, row: usize) -> Line {
        self.header(row)
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let terminals = self.analysis.grammar.columns();
        signs(&Operators::cell(self, terminals[row], terminals[column]))
    }
}

fn pair(operators: &Operators, moment: Moment<'_>) -> (TerminalId, TerminalId) {
    (operators.terminal_at(moment.situation(), moment.config.top), moment.situation().rest[0])
}

impl Presenter for Operators {
    fn table_title(&self) -> String {
        "Precedence table".to_owned()
    }

    fn grid<'a>(&'a self, _: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(self)
    }

    fn fixed_grid(&self) -> Option<Box<dyn Grid + '_>> {
        Some(Box::new(self))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        let place = |terminal| moment.grammar().columns().iter().position(|&own| own == terminal);
        let (left, right) = pair(self, moment);
        Spot {
            row: place(left),
            column: place(right).filter(|_| !matches!(moment.action, Action::Accept(_))),
            also: None,
        }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let (grammar, terminal) = (moment.grammar(), moment.grammar().columns()[row]);
        let pairs = grammar.live_rules().skip(1).flat_map(|(_, rule)| rule.body.windows(2));
        let after = pairs.filter(|pair| pair[0] == terminal.into()).filter_map(|pair| pair[1].nonterminal());
        let mut yields: Vec<_> = after.chain((terminal == END).then_some(grammar.start)).collect();
        yields.sort_unstable();
        yields.dedup();
        let yields =
            yields.into_iter().map(|head| (say!(grammar, "⋖ LEADING({})", head), grammar.show(&self.leading[head])));
        let ends = grammar.written_nonterminals().filter(|&head| self.trailing[head].contains(terminal));
        let takes = ends.map(|head| {
            (say!(grammar, "⋗ what is after {}", head), say!(grammar, "{} is in TRAILING({})", terminal, head))
        });
        (say!(grammar, "Row {}", terminal), aligned(yields.chain(takes)))
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let (grammar, forest) = (moment.grammar(), &moment.trace.forest);
        let entries = forest.chain(moment.config.top).map(move |node| {
            let symbol = forest.symbol(grammar, &moment.trace.input, node);
            let mut relations = symbol
                .terminal()
                .map(|own| self.cell(self.terminal_at(moment.situation(), forest.nodes[node].left), own))
                .unwrap_or_default();
            relations.retain(|&relation| relation != Relation::Takes);
            StackEntry::of(if relations.is_empty() {
                grammar.show(symbol)
            } else {
                signs(&relations).then(grammar.show(symbol))
            })
        });
        Box::new(entries.chain([StackEntry::of(grammar.show(END))]))
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let (grammar, (left, right)) = (moment.grammar(), pair(self, moment));
        let source = if self.winner(left, right).is_some() { ", by the declarations" } else { "" };
        let relation = say!(grammar, "{} {} {}{}", left, signs(&self.cell(left, right)), right, source);
        match action {
            Action::Read if self.cell(left, right).contains(&Relation::Yields) => {
                vec![say!(grammar, "{}: a new handle begins, so shift {}.", relation, right)]
            }
            Action::Read => vec![say!(grammar, "{}: they are in one handle, so shift {}.", relation, right)],
            Action::Reduce(rule) => {
                let stack = moment.trace.forest.chain(moment.config.top).take(grammar.body(rule).len());
                let mut handle: Vec<Symbol> =
                    stack.map(|node| moment.trace.forest.symbol(grammar, &moment.trace.input, node)).collect();
                handle.reverse();
                let units = if handle == grammar.body(rule) { "" } else { ", with unit rules filled in" };
                vec![
                    say!(grammar, "{}: the handle ends here, and goes back to the last ⋖.", relation),
                    say!(grammar, "{} becomes {}{}.", Spaced(&handle), grammar.head(rule), units),
                ]
            }
            _ => vec!["No terminal is left, on the stack or in the input.".into()],
        }
    }

    fn grounds(&self, _: Moment<'_>, action: Action) -> Line {
        if action == Action::Read { "the handle goes on" } else { "the handle ends here" }.into()
    }

    fn place(&self, moment: Moment<'_>) -> Line {
        say!(moment.grammar(), "row {} on {}", pair(self, moment).0, pair(self, moment).1)
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let (grammar, (left, right)) = (moment.grammar(), pair(self, moment));
        match self.winner(left, right) {
            Some(Winner::Neither) => {
                say!(grammar, "The cell for {} is empty, because of %nonassoc {}.", self.place(moment), right)
            }
            _ if self.cell(left, right).is_empty() => say!(grammar, "The cell for {} is empty.", self.place(moment)),
            _ => say!(grammar, "{} ⋗ {}, but the handle is the body of no rule.", left, right),
        }
    }
}
