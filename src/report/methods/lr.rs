//! LR parsers in words: items, handles and the action and goto tables.

use super::{Presenter, Spot, StackEntry};
use crate::base::text::{Emphasis, Line, Role};
use crate::grammar::{
    AUGMENTING_RULE, END, Grammar, ItemId, Listed, NonterminalId, RuleId, Spaced, Symbol, Winner, say,
};
use crate::parsers::{Action, Moment};
use crate::report::{Grid, aligned};
use crate::tables::lr::{LrAction, LrKind, LrTable, Settled, StateId};
use crate::tables::{Lookahead, column_order};

pub(crate) struct Table<'a> {
    table: &'a LrTable,
    lookaheads: &'a [Lookahead],
}

impl<'a> Table<'a> {
    pub(crate) fn new(table: &'a LrTable) -> Self {
        Self { table, lookaheads: table.columns() }
    }

    fn action_column(&self, lookahead: &Lookahead) -> Option<usize> {
        self.lookaheads.binary_search_by_key(&column_order(lookahead), column_order).ok()
    }

    fn goto_column(&self, head: NonterminalId) -> usize {
        self.lookaheads.len() + head.index() - 1
    }

    fn goto_head(&self, column: usize) -> NonterminalId {
        NonterminalId::new(column - self.lookaheads.len() + 1)
    }
}

impl Grid for Table<'_> {
    fn rows(&self) -> usize {
        self.table.states.len()
    }

    fn columns(&self) -> usize {
        self.lookaheads.len() + self.table.grammar().nonterminals.len() - 1
    }

    fn corner(&self) -> Line {
        "state".into()
    }

    fn header(&self, column: usize) -> Line {
        let grammar = self.table.grammar();
        self.lookaheads
            .get(column)
            .map_or_else(|| grammar.show(self.goto_head(column)), |lookahead| grammar.show(lookahead))
    }

    fn label(&self, row: usize) -> Line {
        row.to_string().into()
    }

    fn cell(&self, row: usize, column: usize) -> Line {
        let (grammar, state) = (self.table.grammar(), StateId::new(row));
        let Some(lookahead) = self.lookaheads.get(column) else {
            return self.table.states[state]
                .goto(self.goto_head(column))
                .map(|target| grammar.show(target))
                .unwrap_or_default();
        };
        match &self.table.cell(state, lookahead)[..] {
            [] => Line::default(),
            [action] => grammar.show(action),
            several => {
                Line::styled(several.iter().map(LrAction::to_string).collect::<Vec<_>>().join("/"), Role::Conflict)
            }
        }
    }

    fn filled(&self, row: usize) -> Vec<usize> {
        let state = StateId::new(row);
        let actions = self.table.row(state).into_iter().filter_map(|(lookahead, _)| self.action_column(&lookahead));
        actions.chain(self.table.states[state].gotos.iter().map(|goto| self.goto_column(goto.0))).collect()
    }

    fn divider(&self) -> Option<usize> {
        Some(self.lookaheads.len())
    }
}

pub(crate) fn state_title(table: &LrTable, id: StateId) -> Line {
    let note = match table.kind {
        _ if table.conflicts_in(id).is_empty() => "",
        LrKind::Lr0 => " (inadequate)",
        _ => " (conflict)",
    };
    Line::from(format!("State {id}")).then(Line::styled(note, Role::Conflict))
}

/// The kernel, and under it the closure, indented. Each item has its lookaheads if the table keeps any.
pub(crate) fn items(table: &LrTable, id: StateId, marked: &[ItemId]) -> Vec<Line> {
    let grammar = table.grammar();
    aligned(table.items(id).into_iter().map(|entry| {
        let emphasis = if marked.contains(&entry.item) { Emphasis::Marked } else { Emphasis::None };
        let item =
            Line::from(if entry.is_kernel { "" } else { "  " }).then(grammar.show(entry.item).emphasised(emphasis));
        (item, entry.lookaheads.map(|set| grammar.show(set)).unwrap_or_default())
    }))
}

/// The transitions, in the order of their targets.
pub(crate) fn moves(table: &LrTable, id: StateId) -> Vec<(Symbol, StateId)> {
    let state = &table.states[id];
    let mut moves: Vec<_> =
        state.transitions().filter(|(symbol, _)| !symbol.terminal().is_some_and(|on| state.blocks(on))).collect();
    moves.sort_by_key(|&(_, target)| target);
    moves
}

/// The declaration that settled a cell, and how.
pub(crate) fn settlement(grammar: &Grammar, settled: Settled) -> Line {
    let Settled { terminal, rule, winner } = settled;
    let lender = grammar.precedence_terminal(rule).unwrap_or(terminal);
    let (next, handle) = (grammar.terminals[terminal].precedence, grammar.rule_precedence(rule));
    let declared = say!(grammar, "{} {}", next.map_or("", |next| next.associativity.directive()), terminal);
    match winner {
        Winner::Neither => say!(grammar, "{} forbids {} after {}", declared, terminal, Spaced(grammar.body(rule))),
        Winner::Shift if next == handle => say!(grammar, "{} groups to the right, so shifting wins", declared),
        Winner::Reduce if next == handle => say!(grammar, "{} groups to the left, so reducing wins", declared),
        Winner::Shift => say!(grammar, "{} binds tighter than {}, so shifting wins", terminal, lender),
        Winner::Reduce => say!(grammar, "{} binds tighter than {}, so reducing wins", lender, terminal),
    }
}

fn state_at(moment: Moment<'_>) -> StateId {
    moment.trace.forest.state(moment.config.top)
}

fn lookahead(table: &LrTable, moment: Moment<'_>) -> Lookahead {
    Lookahead::from_slice(moment.situation().lookahead(table.k()))
}

/// The state under the handle.
fn uncovered(moment: Moment<'_>, rule: RuleId) -> StateId {
    let forest = &moment.trace.forest;
    forest.state(forest.below(moment.config.top, moment.grammar().body(rule).len()))
}

fn deciding_items(table: &LrTable, moment: Moment<'_>, action: Action) -> Vec<ItemId> {
    let action = match action {
        Action::Shift(state) => LrAction::Shift(state),
        Action::Reduce(rule) => LrAction::Reduce(rule),
        Action::Accept(rule) => LrAction::Accept(rule.unwrap_or(AUGMENTING_RULE)),
        _ => return Vec::new(),
    };
    table.items_behind(state_at(moment), moment.situation().rest[0], action)
}

/// The declaration that has a say in this step, if one has.
pub(crate) fn settled_at(table: &LrTable, moment: Moment<'_>) -> Option<Line> {
    let settled = table.states[state_at(moment)].settled_on(&lookahead(table, moment)).next_back();
    settled.map(|&settled| settlement(table.grammar(), settled))
}

/// Why the table lets a complete item reduce on this lookahead.
fn licence(table: &LrTable, moment: Moment<'_>, rule: RuleId) -> Line {
    let (grammar, next) = (table.grammar(), lookahead(table, moment));
    match table.kind {
        LrKind::Lr0 => "LR(0) reduces on any token".into(),
        LrKind::Slr => say!(grammar, "{} is in FOLLOW({})", next, grammar.head(rule)),
        LrKind::Lalr | LrKind::Canonical(_) => say!(grammar, "{} is one of its lookaheads", next),
    }
}

impl Presenter for LrTable {
    fn table_title(&self) -> String {
        "Action table".to_owned()
    }

    fn grid<'a>(&'a self, _: Moment<'a>) -> Box<dyn Grid + 'a> {
        Box::new(Table::new(self))
    }

    fn spot(&self, moment: Moment<'_>) -> Spot {
        let grid = Table::new(self);
        let goto = |rule| (uncovered(moment, rule).index(), grid.goto_column(self.grammar().head(rule)));
        let column = grid.action_column(&lookahead(self, moment));
        Spot { row: Some(state_at(moment).index()), column, also: moment.action.rule().map(goto) }
    }

    fn details(&self, moment: Moment<'_>, row: usize) -> (Line, Vec<Line>) {
        let id = StateId::new(row);
        let open = moment.options().into_iter().filter(|_| id == state_at(moment));
        let marked: Vec<ItemId> = open.flat_map(|action| deciding_items(self, moment, action)).collect();
        (state_title(self, id), items(self, id, &marked))
    }

    fn stack<'a>(&'a self, moment: Moment<'a>) -> Box<dyn Iterator<Item = StackEntry> + 'a> {
        let (grammar, forest) = (self.grammar(), &moment.trace.forest);
        Box::new(forest.chain(moment.config.top).map(Some).chain([None]).map(move |node| StackEntry {
            tag: grammar.show(forest.state(node)),
            row: Some(forest.state(node).index()),
            symbol:
                node.map(|node| grammar.show(forest.symbol(grammar, &moment.trace.input, node))).unwrap_or_default(),
        }))
    }

    fn reason(&self, moment: Moment<'_>, action: Action) -> Vec<Line> {
        let (grammar, state, next) = (self.grammar(), state_at(moment), moment.situation().rest[0]);
        let items = deciding_items(self, moment, action);
        let holds = say!(grammar, "State {} holds {}", state, Listed(&items[..items.len().min(1)], "and"));
        let mut lines = match action {
            Action::Shift(target) => vec![
                say!(grammar, "{}, with the dot before {}, the next token.", holds, next),
                say!(grammar, "Push {} and go to state {}.", next, target),
            ],
            Action::Reduce(rule) => {
                let (head, body, below) = (grammar.head(rule), grammar.body(rule), uncovered(moment, rule));
                let target = self.states[below].goto(head).unwrap_or(below);
                let pop = match body.len() {
                    0 => say!(grammar, "Pop nothing, and go from state {} to state {} on {}.", below, target, head),
                    count => {
                        say!(grammar, "Pop {}, uncover state {}, and go to state {} on {}.", count, below, target, head)
                    }
                };
                vec![
                    say!(grammar, "{} and {}, so {} is a handle.", holds, licence(self, moment, rule), Spaced(body)),
                    pop,
                ]
            }
            _ => vec![say!(grammar, "{} and the input is used up.", holds)],
        };
        if let Some(settled) = settled_at(self, moment) {
            lines[0] = say!(grammar, "{}. By precedence, {}.", holds, settled);
        }
        lines
    }

    fn grounds(&self, moment: Moment<'_>, action: Action) -> Line {
        let grammar = self.grammar();
        match action {
            Action::Reduce(rule) => licence(self, moment, rule),
            _ => deciding_items(self, moment, action)
                .first()
                .map(|item| say!(grammar, "for {}", item))
                .unwrap_or_default(),
        }
    }

    fn place(&self, moment: Moment<'_>) -> Line {
        say!(self.grammar(), "state {} on {}", state_at(moment), lookahead(self, moment))
    }

    fn impasse(&self, moment: Moment<'_>) -> Line {
        let (grammar, state, next) = (self.grammar(), state_at(moment), lookahead(self, moment));
        match settled_at(self, moment) {
            Some(settled) => say!(grammar, "The cell for state {} on {} is empty, because {}.", state, next, settled),
            None if next[0] != END && !self.cell(state, &next).is_empty() => {
                say!(
                    grammar,
                    "Without lookahead, acc fills the row of state {}. It counts only at the end of the input.",
                    state
                )
            }
            None => say!(grammar, "The cell for state {} on {} is empty.", state, next),
        }
    }
}
