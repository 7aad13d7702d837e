//! Shift-reduce parsing in words. It consults nothing but the rules, so they are its table.

use super::{Presenter, Spot, StackEntry};
use crate::base::text::{Line, Role};
use crate::grammar::{END, Grammar, Numbered, RuleId, Spaced, say};
use crate::parsers::search::{Impasse, Prospect, ShiftReduce};
use crate::parsers::{Action, Moment, Options};
use crate::report::Grid;

struct Rules<'a>(&'a ShiftReduce, Moment<'a>, Options);

fn prospect(method: &ShiftReduce, moment: Moment<'_>, action: Action) -> Line {
    match method.prospect(moment.situation(), action) {
        Prospect::Accepts => Line::styled("✓ can accept", Role::Accept),
        Prospect::Redundant => Line::styled("~ redundant", Role::Faint),
        Prospect::DeadEnd => Line::styled("✗ dead end", Role::Error),
        Prospect::Unknown => Line::styled("? too far to see", Role::Faint),
    }
}

/// Why a stack is given up.
pub(crate) fn lost(grammar: &Grammar, impasse: Impasse) -> Line {
    match impasse {
        Impasse::Strangers(Some(left), right) => {
            say!(grammar, "No rule ever puts {} right after {}, so {} is buried for good.", right, left, left)
        }
        Impasse::Strangers(None, first) => {
            say!(grammar, "Nothing that {} derives starts with {}.", grammar.start, first)
        }
        Impasse::Cycle(symbol) => say!(grammar, "{} has been reduced to itself, which gains nothing.", symbol),
        Impasse::Padding => "More empty rules have been reduced in a row than any tree needs.".into(),
    }
}

impl Grid for Rules<'_> {
    fn rows(&self) -> usize {
        self.1.grammar().rules.len() - 1
    }

    fn columns(&self) -> usize {
        2
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        ["rule", "if reduced"][column].into()
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let rule = RuleId::new(row + 1);
        match column {
            0 => self.1.grammar().show(rule),
            _ if self.2.contains(&Action::Reduce(rule)) => {
                prospect(self.0, self.1, Action::Reduce(rule)).clipped(12).padded(12)
            }
            _ => Line::default().padded(12),
        }
    }
}

impl Presenter for ShiftReduce {
    fn table_title(&self) -> String {
        "No table, only rules".to_owned()
    }

    fn grid<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(Rules(self, moment, moment.options()))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        Spot { row: moment.action.rule().map(|rule| rule.index() - 1), ..Spot::default() }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let rule = RuleId::new(row + 1);
        let fit = if moment.uncovered().options().contains(&Action::Reduce(rule)) {
            "Its body is on top of the stack."
        } else {
            "It cannot be reduced now."
        };
        (moment.grammar().show(Numbered(rule)), vec![fit.into()])
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let (grammar, forest) = (moment.grammar(), &moment.trace.forest);
        let symbols =
            forest.chain(moment.config.top).map(move |node| forest.symbol(grammar, &moment.trace.input, node));
        Box::new(symbols.chain([END.into()]).map(|symbol| StackEntry::of(grammar.show(symbol))))
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let grammar = moment.grammar();
        vec![match action {
            Action::Reduce(rule) if grammar.body(rule).is_empty() => {
                say!(grammar, "An empty body fits anywhere: push {}.", grammar.head(rule))
            }
            Action::Reduce(rule) => {
                say!(grammar, "{} is on top, and can become {}.", Spaced(grammar.body(rule)), grammar.head(rule))
            }
            Action::Read => say!(grammar, "Move {} from the input to the stack.", moment.situation().rest[0]),
            _ => say!(grammar, "Only {} is on the stack, and the input is used up.", grammar.start),
        }]
    }

    fn grounds(&self, moment: Moment<'_>, action: Action) -> Line {
        prospect(self, moment, action)
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let bare = || "There is nothing to shift, and no body is on top of the stack.".into();
        ShiftReduce::impasse(self, moment.situation()).map_or_else(bare, |impasse| lost(moment.grammar(), impasse))
    }
}
