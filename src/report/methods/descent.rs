//! Recursive descent in words: the procedures that the grammar stands for, and the calls that are under way.

use super::{Presenter, Spot, StackEntry, awaited};
use crate::base::text::{Line, Role};
use crate::grammar::{AUGMENTING_RULE, END, GOAL, Grammar, ItemId, Numbered, RuleId, Spaced, Symbol, say};
use crate::parsers::search::Descent;
use crate::parsers::{Action, Moment};
use crate::report::Grid;
use crate::tables::ll::first_plus;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Statement {
    Procedure(RuleId),
    Alternative(RuleId),
    /// For the symbol after the dot.
    Call(ItemId),
    ExpectEnd,
}

struct Listing<'a>(&'a Grammar, Vec<Statement>);

impl<'a> Listing<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut statements = vec![
            Statement::Procedure(AUGMENTING_RULE),
            Statement::Call(grammar.item(AUGMENTING_RULE, 0)),
            Statement::ExpectEnd,
        ];
        for rules in grammar.written_nonterminals().map(|head| grammar.rules_of(head)) {
            statements.extend(rules.first().copied().map(Statement::Procedure));
            for &rule in rules {
                statements
                    .extend((rules.len() > 1 || grammar.body(rule).is_empty()).then_some(Statement::Alternative(rule)));
                statements.extend((0..grammar.body(rule).len()).map(|dot| Statement::Call(grammar.item(rule, dot))));
            }
        }
        Self(grammar, statements)
    }

    fn row(&self, wanted: Statement) -> Option<usize> {
        self.1.iter().position(|&statement| statement == wanted)
    }
}

impl Grid for Listing<'_> {
    fn rows(&self) -> usize {
        self.1.len()
    }

    fn columns(&self) -> usize {
        1
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, _: usize) -> Line {
        Line::default()
    }

    fn cell(&self, row: usize, _: usize) -> Line {
        let grammar = self.0;
        match self.1[row] {
            Statement::Procedure(rule) if grammar.head(rule) == GOAL => Line::styled("main():", Role::Strong),
            Statement::Procedure(rule) => say!(grammar, "{}():", grammar.head(rule)).tinted(Role::Strong),
            Statement::Alternative(rule) => {
                let word = if grammar.rules_of(grammar.head(rule))[0] == rule { "try" } else { "or" };
                Line::from(format!("  {word}:{}", if grammar.body(rule).is_empty() { " nothing" } else { "" }))
                    .tinted(Role::Faint)
            }
            Statement::ExpectEnd => say!(grammar, "  expect({})", END),
            Statement::Call(item) => {
                let indent =
                    if grammar.rules_of(grammar.head(grammar.items[item].rule)).len() > 1 { "    " } else { "  " };
                match grammar.rest(item)[0] {
                    Symbol::Terminal(terminal) => say!(grammar, "{}expect({})", indent, terminal),
                    Symbol::Nonterminal(head) => say!(grammar, "{}{}()", indent, head),
                }
            }
        }
    }
}

/// The item of each call, innermost first, and `main` last.
pub(super) fn calls(moment: Moment<'_>) -> impl Iterator<Item = ItemId> {
    let (forest, grammar) = (&moment.trace.forest, moment.grammar());
    let outer = |&(frame, _): &(Option<_>, _)| {
        frame.map(|frame: crate::parsers::FrameId| (forest.frames[frame].parent, forest.frames[frame].left))
    };
    let places = std::iter::successors(Some((moment.config.frame, moment.config.top)), outer);
    places.map(|(frame, done)| {
        grammar.item(frame.map_or(AUGMENTING_RULE, |frame| forest.frames[frame].rule), forest.dot(done))
    })
}

fn current(moment: Moment<'_>) -> Statement {
    match calls(moment).next() {
        Some(item) if awaited(moment).is_some() => Statement::Call(item),
        _ => Statement::ExpectEnd,
    }
}

/// Whether an alternative has a chance. The search itself does not look ahead, and tries it all the same.
pub(super) fn chance(moment: Moment<'_>, action: Action) -> Line {
    let next = moment.situation().rest[0];
    let verdict = |rule| if first_plus(moment.trace.analysis(), rule).contains(next) { "fits" } else { "does not fit" };
    action.rule().map(|rule| say!(moment.grammar(), "{} the next token, {}", verdict(rule), next)).unwrap_or_default()
}

impl Presenter for Descent {
    fn table_title(&self) -> String {
        "Procedures".to_owned()
    }

    fn grid<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(Listing::new(moment.grammar()))
    }

    fn fixed_grid(&self) -> Option<Box<dyn Grid + '_>> {
        Some(Box::new(Listing::new(&self.analysis.grammar)))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        let listing = Listing::new(moment.grammar());
        let also = moment.action.rule().and_then(|rule| listing.row(Statement::Alternative(rule)));
        Spot { row: listing.row(current(moment)), column: None, also: also.map(|row| (row, 0)) }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let grammar = moment.grammar();
        let head = grammar.head(match Listing::new(grammar).1[row] {
            Statement::Procedure(rule) | Statement::Alternative(rule) => rule,
            Statement::Call(item) => grammar.items[item].rule,
            Statement::ExpectEnd => AUGMENTING_RULE,
        });
        (
            say!(grammar, "Rules of {}", head),
            grammar.rules_of(head).iter().map(|&rule| grammar.show(Numbered(rule))).collect(),
        )
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let grammar = moment.grammar();
        Box::new(calls(moment).map(move |item| {
            let head = grammar.head(grammar.items[item].rule);
            let place = grammar.rules_of(head).iter().position(|&rule| rule == grammar.items[item].rule).unwrap_or(0);
            let attempt = Line::styled(format!(" {}/{}", place + 1, grammar.rules_of(head).len()), Role::Faint);
            StackEntry::of(if head == GOAL { "main()".into() } else { say!(grammar, "{}(){}", head, attempt) })
        }))
    }

    fn stack_width(&self, longest_name: usize) -> usize {
        longest_name.max(3) + 10
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let grammar = moment.grammar();
        match action {
            Action::Expand(rule) => {
                vec![say!(grammar, "Call {}(), which looks for {}.", grammar.head(rule), Spaced(grammar.body(rule)))]
            }
            Action::Match => {
                vec![say!(grammar, "expect({}) finds it as the next token, and reads it.", moment.situation().rest[0])]
            }
            _ => vec![say!(grammar, "{}() has returned, and the input is used up.", grammar.start)],
        }
    }

    fn grounds(&self, moment: Moment<'_>, action: Action) -> Line {
        chance(moment, action)
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let (grammar, next) = (moment.grammar(), moment.situation().rest[0]);
        match awaited(moment) {
            Some(Symbol::Terminal(terminal)) => {
                say!(grammar, "expect({}) fails, for the next token is {}.", terminal, next)
            }
            Some(head) => say!(grammar, "{}() has no alternative to try.", head),
            None => say!(grammar, "{}() has returned, but {} is still to be read.", grammar.start, next),
        }
    }
}
