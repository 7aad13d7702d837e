//! The pushdown automaton of a grammar. It replaces a nonterminal on its stack by a body, or pops a terminal against
//! the input, and a top-down parser is that automaton with some way to pick among the moves.

use crate::base::text::{Line, Role};
use crate::grammar::{END, Grammar, Spaced, Symbol, say};
use crate::parsers::{Action, Moment};
use crate::report::Grid;

/// Its moves: the start, a rule each, a terminal each, and the finish.
pub(crate) struct Machine<'a>(pub(crate) &'a Grammar);

impl Machine<'_> {
    /// The row of the move that the step takes.
    pub(crate) fn row(&self, moment: Moment<'_>) -> Option<usize> {
        match moment.action {
            Action::Expand(rule) => Some(rule.index()),
            Action::Match | Action::Read => {
                Some(self.0.rules.len() + self.0.columns().iter().position(|&own| own == moment.situation().rest[0])?)
            }
            Action::Accept(_) => Some(self.rows() - 1),
            _ => None,
        }
    }
}

impl Grid for Machine<'_> {
    fn rows(&self) -> usize {
        self.0.rules.len() + self.0.columns().len()
    }

    fn columns(&self) -> usize {
        4
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        ["read", "pop", "to", "push"][column].into()
    }

    fn label(&self, row: usize) -> Line {
        if row == 0 { "s" } else { "q" }.into()
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let grammar = self.0;
        let (nothing, bottom) = (grammar.show(Spaced::<Symbol>(&[])), Line::styled("z", Role::Faint));
        let cells = match row.checked_sub(grammar.rules.len()).map(|place| grammar.columns()[place]) {
            None if row == 0 => [nothing, bottom.clone(), "q".into(), say!(grammar, "{} {}", grammar.start, bottom)],
            None => [
                nothing,
                grammar.show(grammar.head(row.into())),
                "q".into(),
                grammar.show(Spaced(grammar.body(row.into()))),
            ],
            Some(END) => [nothing, bottom.clone(), Line::styled("f", Role::Accept), bottom],
            Some(terminal) => [grammar.show(terminal), grammar.show(terminal), "q".into(), nothing],
        };
        cells[column].clone()
    }
}
