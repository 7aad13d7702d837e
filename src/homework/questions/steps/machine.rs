//! An LL or LR parser that can also be made to take a wrong step, so that it can go along with a student.

use super::MOST_STEPS;
use crate::base::text::Line;
use crate::grammar::{END, Grammar, Symbol, TerminalId, say};
use crate::parsers::{Action, Engine, Input, Refusal};
use crate::tables::ll::RowId;
use crate::tables::lr::{LrTable, START_STATE, StateId};

#[derive(Clone)]
pub(super) struct Standing {
    /// The top is last. Under LL, a nonterminal has its row.
    pub(super) stack: Vec<(Symbol, Option<RowId>)>,
    pub(super) read: usize,
    pub(super) is_over: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Machine<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) engine: &'a Engine,
    pub(super) input: &'a Input,
}

impl Standing {
    /// From the start state, for as long as the stack is a viable prefix.
    pub(super) fn states(&self, table: &LrTable) -> Vec<StateId> {
        let mut symbols = self.stack.iter();
        std::iter::successors(Some(START_STATE), |&state| table.states.get(state)?.successor(symbols.next()?.0))
            .collect()
    }
}

impl Machine<'_> {
    pub(super) fn start(self) -> Standing {
        let stack = match self.engine {
            Engine::Ll(table) => vec![(self.grammar.start.into(), Some(table.start))],
            _ => Vec::new(),
        };
        Standing { stack, read: 0, is_over: false }
    }

    /// With the end marker.
    pub(super) fn rest(&self, at: &Standing) -> &[TerminalId] {
        &self.input.terminals.raw[at.read.min(self.input.end().index())..]
    }

    /// Never empty. The one that Yacc would take is first.
    pub(super) fn options(self, at: &Standing) -> Vec<Action> {
        let rest = self.rest(at);
        let ahead = |k: usize| &rest[..k.min(rest.len())];
        let mut options: Vec<Action> = match (self.engine, at.stack.last()) {
            (Engine::Lr(table), _) => {
                let state =
                    at.states(table).get(at.stack.len()).copied().filter(|state| state.index() < table.states.len());
                state.into_iter().flat_map(|state| table.cell(state, ahead(table.k()))).map(Action::from).collect()
            }
            (Engine::Ll(table), Some(&(Symbol::Nonterminal(head), row))) => {
                let row = row.filter(|_| table.k > 1).or_else(|| table.rows.position(|row| row.head == head));
                row.into_iter().flat_map(|row| table.cell(row, ahead(table.k))).map(Action::Expand).collect()
            }
            (_, Some(top)) => Vec::from_iter((top.0 == rest[0].into()).then_some(Action::Match)),
            (_, None) => vec![Action::Accept(None)],
        };
        options.retain(|action| rest[0] == END || !matches!(action, Action::Accept(_)));
        if options.is_empty() { vec![Action::Error] } else { options }
    }

    /// Whatever the table says, if the stack allows it.
    pub(super) fn after(self, at: &Standing, action: Action) -> Option<Standing> {
        let (mut next, token) = (at.clone(), Symbol::from(self.rest(at)[0]));
        match (action, self.engine) {
            _ if at.is_over => return None,
            (Action::Shift(_) | Action::Read, Engine::Lr(_)) => {
                next.stack.push((token, None));
                next.read += 1;
            }
            (Action::Match | Action::Read, _) => {
                next.stack.pop().filter(|top| top.0 == token)?;
                next.read += 1;
            }
            (Action::Reduce(rule), _) => {
                let body = self.grammar.body(rule);
                let handle = next.stack.split_off(at.stack.len().checked_sub(body.len())?);
                handle.iter().map(|entry| &entry.0).eq(body).then_some(())?;
                next.stack.push((self.grammar.head(rule).into(), None));
            }
            (Action::Expand(rule), Engine::Ll(table)) => {
                let (_, row) = next.stack.pop().filter(|top| top.0 == self.grammar.head(rule).into())?;
                let inner = |dot| table.inner_row(row.filter(|_| table.k > 1)?, rule, dot);
                let body = self.grammar.body(rule).iter().enumerate().rev();
                next.stack.extend(body.map(|(dot, &symbol)| (symbol, symbol.nonterminal().and_then(|_| inner(dot)))));
            }
            _ => next.is_over = true,
        }
        Some(next)
    }

    /// The steps from here on, as Yacc would take them.
    pub(super) fn run(self, from: Standing) -> impl Iterator<Item = (Standing, Action)> {
        let step =
            move |at: Standing| (!at.is_over).then(|| (self.options(&at)[0], at)).map(|(action, at)| (at, action));
        std::iter::successors(step(from), move |(at, action)| step(self.after(at, *action)?)).take(MOST_STEPS)
    }

    pub(super) fn whole_run(self) -> Result<Vec<(Standing, Action)>, Refusal> {
        let steps: Vec<_> = self.run(self.start()).collect();
        if steps.len() < MOST_STEPS {
            return Ok(steps);
        }
        let parser = self.engine.kind().to_string();
        Err(Refusal::Unfit(say!(
            self.grammar,
            "the {} parse has over {} steps; ask about a shorter input",
            parser,
            MOST_STEPS
        )))
    }

    pub(super) fn label(self, action: Action) -> Line {
        match action {
            Action::Reduce(rule) => say!(self.grammar, "reduce {}", rule),
            Action::Expand(rule) => say!(self.grammar, "expand {}", rule),
            Action::Shift(_) | Action::Read => "shift".into(),
            Action::Match => "match".into(),
            Action::Accept(_) => "accept".into(),
            _ => "error".into(),
        }
    }
}
