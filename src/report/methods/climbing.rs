//! Precedence climbing in words: the binding powers, and the calls that hold them.

use super::{Presenter, Spot, StackEntry};
use crate::base::text::{Line, Role};
use crate::grammar::{ItemId, Numbered, RuleId, Symbol, say};
use crate::parsers::climbing::Climbing;
use crate::parsers::{Action, Moment, NodeId};
use crate::report::Grid;

impl Grid for &Climbing {
    fn rows(&self) -> usize {
        self.analysis.grammar.live_rules().count() - 1
    }

    fn columns(&self) -> usize {
        3
    }

    fn corner(&self) -> Line {
        Line::default()
    }

    fn header(&self, column: usize) -> Line {
        ["rule", "left", "right"][column].into()
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let (grammar, rule) = (&self.analysis.grammar, RuleId::new(row + 1));
        let power = match (column, grammar.body(rule)) {
            (0, _) => return grammar.show(rule),
            (1, [Symbol::Nonterminal(_), Symbol::Terminal(operator), ..]) => self.left_power(*operator),
            (2, [before @ .., Symbol::Nonterminal(_)]) => Some(self.power(grammar.item(rule, before.len()))),
            _ => None,
        };
        power.map(|power| grammar.show(power)).unwrap_or_default()
    }
}

/// The item of a token after which a call began.
fn opener(climbing: &Climbing, moment: Moment<'_>, node: NodeId) -> Option<ItemId> {
    climbing
        .item(&moment.trace.forest, node)
        .filter(|&item| matches!(moment.grammar().items[item].next, Some(Symbol::Nonterminal(_))))
}

/// The innermost call's opener, if the call has its operand and is in its loop.
fn looping(climbing: &Climbing, moment: Moment<'_>) -> Option<Option<ItemId>> {
    let top = moment.trace.forest.nodes[moment.config.top?];
    top.rule.map(|_| top.left.and_then(|left| opener(climbing, moment, left)))
}

impl Presenter for Climbing {
    fn table_title(&self) -> String {
        "Table of binding powers".to_owned()
    }

    fn grid<'a>(&'a self, _: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(self)
    }

    fn fixed_grid(&self) -> Option<Box<dyn Grid + '_>> {
        Some(Box::new(self))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        let (rule, column) = match moment.action {
            Action::Advance(item) => (Some(moment.grammar().items[item].rule), moment.grammar().items[item].dot == 2),
            action => (action.rule(), false),
        };
        let row = rule.map(|rule| rule.index() - 1);
        Spot { row, column: row.filter(|&row| column && !Grid::cell(&self, row, 1).is_empty()).map(|_| 1), also: None }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let (grammar, [left, right]) = (moment.grammar(), [1, 2].map(|column| Grid::cell(&self, row, column)));
        let taken = if left.is_empty() {
            "It begins an operand.".into()
        } else {
            say!(grammar, "parse(p) takes it if p is at most {}.", left)
        };
        let operand = (!right.is_empty()).then(|| say!(grammar, "parse({}) reads its last operand.", right));
        (grammar.show(Numbered(RuleId::new(row + 1))), std::iter::once(taken).chain(operand).collect())
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let (grammar, forest) = (moment.grammar(), &moment.trace.forest);
        let mut nodes = forest.chain(moment.config.top);
        // A call holds what stands above its opener, and the opener belongs to its caller.
        let mut held: Option<Vec<NodeId>> = Some(Vec::new());
        Box::new(std::iter::from_fn(move || {
            let (mut own, mut power) = (held.take()?, 0);
            for node in nodes.by_ref() {
                if let Some(item) = opener(self, moment, node) {
                    (power, held) = (self.power(item), Some(vec![node]));
                    break;
                }
                own.push(node);
            }
            let symbols = own.iter().rev().map(|&node| grammar.show(forest.symbol(grammar, &moment.trace.input, node)));
            Some(StackEntry::of(Line::joined(
                std::iter::once(Line::styled(format!("parse({power})"), Role::Strong)).chain(symbols),
                " ",
            )))
        }))
    }

    fn stack_width(&self, longest_name: usize) -> usize {
        longest_name.min(4) * 2 + 15
    }

    fn holds_handles(&self) -> bool {
        false
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let (grammar, next) = (moment.grammar(), moment.situation().rest[0]);
        let power = looping(self, moment).map(|opener| opener.map_or(0, |item| self.power(item)));
        let first = match (power, self.left_power(next), action) {
            (Some(power), Some(left), _) if left >= power => say!(
                grammar,
                "{} has left power {}, which is at least {}, so parse({}) takes it.",
                next,
                left,
                power,
                power
            ),
            (Some(power), Some(left), _) => say!(
                grammar,
                "{} has left power {}, which is less than {}, so parse({}) returns.",
                next,
                left,
                power,
                power
            ),
            (Some(power), None, _) => say!(grammar, "{} is no operator, so parse({}) returns.", next, power),
            (None, _, Action::Advance(item)) if grammar.items[item].dot == 1 => {
                say!(grammar, "An operand is due, and {} begins {}.", next, grammar.items[item].rule)
            }
            (None, _, Action::Advance(item)) => say!(grammar, "{} goes on with {}.", grammar.items[item].rule, next),
            (None, ..) => "The whole of the rule has been read.".into(),
        };
        let then = match action {
            Action::Advance(item) if matches!(grammar.items[item].next, Some(Symbol::Nonterminal(_))) => {
                Some(say!(grammar, "Read {}, and call parse({}) for the operand after it.", next, self.power(item)))
            }
            Action::Reduce(_) => Some("The new node is the left operand from now on.".into()),
            _ => None,
        };
        std::iter::once(first).chain(then).collect()
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let (grammar, next) = (moment.grammar(), moment.situation().rest[0]);
        match looping(self, moment) {
            Some(Some(item)) if self.forbids(item, next) => {
                say!(grammar, "%nonassoc {} forbids a second one in a row.", next)
            }
            Some(_) => say!(grammar, "{} is no operator, and does not end the operand either.", next),
            None => say!(grammar, "No rule begins or goes on with {} here.", next),
        }
    }
}
