//! Marks a trace. After a wrong row it is not known whether the student went on from the right step, from their own, or
//! left steps out; so each account is followed, and the one with the fewest slips is believed.

use super::machine::{Machine, Standing};
use super::rows::{self, Move, Piece, Row};
use super::{Work, credit};
use crate::base::text::Line;
use crate::grammar::{AUGMENTING_RULE, Augment, END, GOAL, Listed, RuleId, Spaced, Symbol, say};
use crate::homework::sheet::{Section, grid};
use crate::homework::{Marker, Marking, Mistake};
use crate::parsers::{Action, Engine, Input, ParserKind, Refusal};
use crate::tables::lr::StateId;

const MOST_ACCOUNTS: usize = 8;
const MOST_SKIPPED: usize = 3;
/// An account keeps no more mistakes than anyone would read.
const MOST_MISTAKES: usize = 40;

type Names = Vec<(usize, StateId)>;

#[derive(Clone)]
struct Account {
    at: Standing,
    names: Names,
    mistakes: Vec<Mistake>,
    right: usize,
    slips: usize,
    /// Whether the stack or the input of the last row was wrong, so that the next one inherits that.
    is_miscopied: bool,
    /// Whether only the augmenting rule is left, which each convention finishes in its own way.
    is_closing: bool,
}

struct Reader<'a> {
    machine: Machine<'a>,
    own: Option<Machine<'a>>,
    charges: bool,
    first_rule: usize,
    is_top_left: bool,
}

/// One name for each state, and one state for each name.
fn bind(names: &mut Names, name: usize, state: StateId) -> bool {
    let clashes = names.iter().any(|known| (known.0 == name) != (known.1 == state));
    if !clashes && !names.contains(&(name, state)) {
        names.push((name, state));
    }
    !clashes
}

fn stack_line(machine: Machine<'_>, at: &Standing) -> Line {
    let grammar = machine.grammar;
    let symbols = at.stack.iter().map(|entry| grammar.show(entry.0));
    let Some(table) = machine.engine.lr_table() else {
        return Line::joined(symbols.rev().chain([grammar.show(END)]), " ");
    };
    let entries = symbols.zip(at.states(table).into_iter().skip(1));
    entries.fold("0".into(), |line: Line, (symbol, state)| line.then(say!(grammar, " {} {}", symbol, state)))
}

impl Reader<'_> {
    fn note(&self, account: &mut Account, row: &Row, message: Line, hint: &str, follows_through: bool) {
        account.slips += usize::from(!follows_through || self.charges);
        if account.mistakes.len() < MOST_MISTAKES {
            let (at, line) = (format!("the step on line {}", row.line), Some(row.line));
            account.mistakes.push(Mistake {
                at,
                line,
                message,
                hint: hint.into(),
                follows_through,
                ..Mistake::default()
            });
        }
    }

    fn shows(&self, pieces: &[Piece], at: &Standing, names: &mut Names) -> bool {
        let mut pieces = pieces.to_vec();
        if self.is_top_left {
            pieces.reverse();
        }
        let has_symbols = |from: usize, step: usize| {
            pieces
                .iter()
                .skip(from)
                .step_by(step)
                .map(|piece| piece.symbol)
                .eq(at.stack.iter().map(|entry| Some(entry.0)))
        };
        if has_symbols(0, 1) {
            return true;
        }
        let Some(table) = self.machine.engine.lr_table() else { return false };
        let (states, depth) = (at.states(table), at.stack.len());
        let (from, step, bottom) = match pieces.len() {
            length if length == 2 * depth + 1 && has_symbols(1, 2) => (0, 2, 0),
            length if length == 2 * depth && has_symbols(0, 2) => (1, 2, 1),
            length if length == depth + 1 => (0, 1, 0),
            _ => return false,
        };
        let mut bound = names.clone();
        let mut pairs = pieces.iter().skip(from).step_by(step).zip(states.into_iter().skip(bottom));
        let fits = pairs.all(|(piece, state)| piece.state.is_some_and(|name| bind(&mut bound, name, state)));
        if fits {
            *names = bound;
        }
        fits
    }

    fn action(&self, row: &Row) -> Option<Action> {
        let by =
            |rule| if self.machine.engine.lr_table().is_some() { Action::Reduce(rule) } else { Action::Expand(rule) };
        match row.action {
            Move::Read(_) => Some(Action::Read),
            Move::Rule(rule) => Some(by(rule)),
            Move::Numbered(number) => {
                let index = number.checked_add(1)?.checked_sub(self.first_rule)?;
                (index < self.machine.grammar.rules.len()).then(|| by(RuleId::new(index)))
            }
            Move::Accept => Some(Action::Accept(None)),
            Move::Error => Some(Action::Error),
            Move::Goto | Move::Unsaid => None,
        }
    }

    /// Each way to take the row as the step at which the account stands.
    fn take(&self, mut account: Account, row: &Row) -> Vec<Account> {
        let (machine, grammar, at) = (self.machine, self.machine.grammar, account.at.clone());
        let (options, given, slips) = (machine.options(&at), self.action(row), account.slips);
        let rest = machine.rest(&at);
        let is_shown = account.is_closing
            || row.rest.as_ref().is_none_or(|own| own[..] == rest[..rest.len() - 1])
                && row.stacks.iter().all(|pieces| self.shows(pieces, &at, &mut account.names));
        if !is_shown {
            let symbols: Vec<Symbol> = at.stack.iter().map(|entry| entry.0).collect();
            let message = say!(
                grammar,
                "The stack should hold {} (bottom first), each state under one name, with {} left to read.",
                Spaced(&symbols),
                Spaced(rest)
            );
            let inherited = account.is_miscopied && row.action != Move::Unsaid;
            self.note(&mut account, row, message, "Carry out the action of the row before once more.", inherited);
        }
        account.is_miscopied = !is_shown;
        let accepts = |at: &Standing| machine.options(at).iter().any(|action| matches!(action, Action::Accept(_)));
        let is_given = |option: &Action| match (given, *option) {
            (Some(Action::Read), Action::Shift(_) | Action::Match) | (Some(Action::Accept(_)), Action::Accept(_)) => {
                true
            }
            (None, Action::Accept(_)) => row.action == Move::Unsaid,
            // With no augmenting rule, the last reduction is the acceptance.
            (Some(Action::Accept(_)), Action::Reduce(rule)) => {
                grammar.first_use(grammar.start.into()).is_none()
                    && machine.after(&at, Action::Reduce(rule)).is_some_and(|next| accepts(&next))
            }
            (given, option) => given == Some(option),
        };
        if accepts(&at) && matches!(given, Some(Action::Read | Action::Reduce(AUGMENTING_RULE))) {
            account.is_closing = true;
            return vec![account];
        }
        let moved = |account: &Account, action| Some(Account { at: machine.after(&at, action)?, ..account.clone() });
        if let Some(&option) = options.iter().find(|option| is_given(option)) {
            if let (Move::Read(Some(name)), Action::Shift(state)) = (row.action, option)
                && !bind(&mut account.names, name, state)
                && is_shown
            {
                let message = say!(grammar, "The shift is right, but state {} is not where it leads.", name);
                self.note(&mut account, row, message, "Look up where this shift leads.", false);
                account.is_miscopied = true;
            }
            account.right += usize::from(account.slips == slips);
            return Vec::from_iter(moved(
                &account,
                given.filter(|given| matches!(given, Action::Accept(_))).unwrap_or(option),
            ));
        }
        let follows_through = self.own.is_some_and(|own| own.options(&at).iter().any(is_given));
        let labels: Vec<Line> = options.iter().map(|&option| machine.label(option)).collect();
        let message = say!(grammar, "With {} next, the action is {}.", rest[0], Listed(&labels, "or"));
        self.note(&mut account, row, message, "Look up the top of the stack and the next token.", follows_through);
        account.right += usize::from(account.slips == slips);
        let own = given.and_then(|action| moved(&account, action));
        if follows_through && own.is_some() {
            return Vec::from_iter(own);
        }
        [moved(&account, options[0]), own, Some(account)].into_iter().flatten().collect()
    }

    fn follow(&self, mut account: Account, row: &Row) -> Vec<Account> {
        if account.at.is_over {
            self.note(&mut account, row, "The parse is over before this step.".into(), "When does a parse end?", false);
            return vec![account];
        }
        let mut next = self.take(account.clone(), row);
        if next.iter().all(|taken| taken.mistakes.len() == account.mistakes.len() && taken.slips == account.slips) {
            return next;
        }
        let mut skipped = Vec::new();
        for (at, action) in self.machine.run(account.at.clone()).take(MOST_SKIPPED + 1) {
            if !skipped.is_empty() {
                let mut later = Account { at, ..account.clone() };
                let message = say!(self.machine.grammar, "Before this step comes {}.", Listed(&skipped, "and"));
                self.note(&mut later, row, message, "Something has to happen before this step.", false);
                let noted = later.mistakes.len();
                next.extend(self.take(later, row).into_iter().filter(|taken| taken.mistakes.len() == noted));
            }
            skipped.push(self.machine.label(action));
        }
        next
    }

    fn best(&self, rows: &[Row]) -> Option<Account> {
        let (names, mistakes) = Default::default();
        let at = self.machine.start();
        let mut accounts =
            vec![Account { at, names, mistakes, right: 0, slips: 0, is_miscopied: false, is_closing: false }];
        let opens = |row: &&Row| {
            self.action(row) == Some(Action::Expand(AUGMENTING_RULE))
                && row.stacks.iter().flatten().all(|piece| piece.symbol == Some(GOAL.into()))
        };
        for row in rows.iter().skip_while(opens) {
            accounts = accounts.into_iter().flat_map(|account| self.follow(account, row)).collect();
            accounts.sort_by_key(cost);
            accounts.truncate(MOST_ACCOUNTS);
        }
        for account in accounts.iter_mut().filter(|account| !account.at.is_over && !account.is_closing) {
            let next = self.machine.label(self.machine.options(&account.at)[0]);
            let message = say!(self.machine.grammar, "The trace stops too soon: next comes {}.", next);
            self.note(account, rows.last()?, message, "A parse ends by accepting or with an error.", false);
        }
        accounts.into_iter().min_by_key(cost)
    }
}

/// An inherited stack is free, but an account that needs none is likelier.
fn cost(account: &Account) -> (usize, usize) {
    (account.slips + account.mistakes.len(), account.slips)
}

pub(super) fn mark(
    marker: &Marker,
    parser: ParserKind,
    input: &Input,
    section: &Section,
    work: &Work,
) -> Result<Marking, Refusal> {
    let engine: &Engine = &marker.engine(parser, Augment::Dragon)?;
    let machine = Machine { grammar: marker.grammar(), engine, input };
    let (needed, mut unreadable) = (machine.whole_run()?.len(), Vec::new());
    let rows = rows::read(marker, section, &mut unreadable);
    let own = work.tables.iter().find(|own| own.kind() == parser).map(|engine| Machine { engine, ..machine });
    let charges = marker.conventions.charge_follow_through;
    // The first written rule is number 2 where the augmenting rule is number 1.
    let firsts = marker.conventions.first_rule.map_or(vec![1, 0, 2], |first| vec![first]);
    let readers = firsts.into_iter().flat_map(|first_rule| {
        [false, true].map(|is_top_left| Reader { machine, own, charges, first_rule, is_top_left })
    });
    let is_begun = rows.iter().any(|row| row.action != Move::Unsaid);
    Ok(match readers.filter(|_| is_begun).filter_map(|reader| reader.best(&rows)).min_by_key(cost) {
        Some(best) => Marking {
            credit: credit(best.right, best.slips, needed),
            mistakes: best.mistakes,
            unreadable,
            ..Marking::default()
        },
        None if unreadable.is_empty() => Marking::blank(),
        None => Marking { unreadable, ..Marking::default() },
    })
}

pub(super) fn key(marker: &Marker, parser: ParserKind, input: &Input) -> Result<Vec<String>, Refusal> {
    let (grammar, engine) = (marker.grammar(), &marker.engine(parser, marker.augment())?);
    let machine = Machine { grammar, engine, input };
    let row = |(at, action): (Standing, Action)| {
        [stack_line(machine, &at), grammar.show(Spaced(machine.rest(&at))), machine.label(action)]
            .map(|cell| cell.to_string())
            .into()
    };
    Ok(grid::markdown(&Vec::from_iter(
        std::iter::once(rows::header()).chain(machine.whole_run()?.into_iter().map(row)),
    )))
}
