//! Follows a trace row by row. After a wrong row it is not known whether the student went on from the right step, from
//! their own, or left steps out; so each account is followed, and the one with the fewest slips is believed.

use super::Blame;
use super::cells::{Move, Piece};
use super::machine::{Machine, Standing};
use super::rows::Row;
use super::stacks::{self, Change, Names};
use crate::base::text::Line;
use crate::grammar::{AUGMENTING_RULE, GOAL, Listed, Spaced, Symbol, say};
use crate::homework::Mistake;
use crate::homework::questions::lr::numbering::Numbering;
use crate::parsers::Action;

const MOST_ACCOUNTS: usize = 8;
const MOST_SKIPPED: usize = 3;
/// An account keeps no more mistakes than anyone would read.
const MOST_MISTAKES: usize = 40;

#[derive(Clone)]
pub(super) struct Account<'a> {
    pub(super) mistakes: Vec<Mistake>,
    pub(super) right: usize,
    pub(super) slips: usize,
    at: Standing,
    names: Names,
    /// The last row if it was miscopied, and its step, for the next row to inherit the slip.
    miscopied: Option<(&'a Row, Change)>,
    /// Whether only the augmenting rule is left, which each convention finishes in its own way.
    is_closing: bool,
}

impl Account<'_> {
    /// An inherited stack is free, but an account that needs none is likelier.
    pub(super) fn cost(&self) -> (usize, usize) {
        (self.slips + self.mistakes.len(), self.slips)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Top {
    Right,
    Left,
}

#[derive(Clone, Copy)]
pub(super) struct Follower<'a> {
    pub(super) machine: Machine<'a>,
    /// On the student's own table.
    pub(super) own: Option<Machine<'a>>,
    pub(super) charges: bool,
    pub(super) numbering: &'a Numbering,
    pub(super) top: Top,
}

impl<'a> Follower<'a> {
    fn note(&self, account: &mut Account<'_>, row: &Row, message: Line, hint: &str, blame: Blame) {
        let follows_through = blame == Blame::EarlierSlip;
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

    fn bottom_first(&self, pieces: &[Piece]) -> Vec<Piece> {
        if self.top == Top::Left { pieces.iter().rev().copied().collect() } else { pieces.to_vec() }
    }

    /// The action that the row names. For a count to pop or a body, it is only one of those that may be meant.
    fn action(&self, row: &Row) -> Option<Action> {
        let by =
            |rule| if self.machine.engine.lr_table().is_some() { Action::Reduce(rule) } else { Action::Expand(rule) };
        match row.action {
            Move::Read(_) => Some(Action::Read),
            Move::Rule(rule) | Move::Body(rule) => Some(by(rule)),
            Move::Numbered(number) => self.numbering.rule(self.machine.grammar, number).map(by),
            Move::Accept => Some(Action::Accept(None)),
            Move::Error => Some(Action::Error),
            Move::SomeRule | Move::Goto | Move::Implied | Move::Unsaid => None,
        }
    }

    fn accepts(&self, at: &Standing) -> bool {
        self.machine.options(at).iter().any(|action| matches!(action, Action::Accept(_)))
    }

    fn says(&self, row: &Row, at: &Standing, option: Action) -> bool {
        let grammar = self.machine.grammar;
        match (row.action, option) {
            (Move::Implied, _)
            | (Move::Read(_), Action::Shift(_) | Action::Match)
            | (Move::SomeRule, Action::Reduce(_) | Action::Expand(_))
            | (Move::Accept | Move::Unsaid, Action::Accept(_)) => true,
            (Move::Unsaid, Action::Match) => !row.stacks.is_empty(),
            (Move::Body(like), Action::Expand(rule)) => grammar.body(like) == grammar.body(rule),
            (Move::Numbered(count), Action::Reduce(rule)) if *self.numbering == Numbering::Pop => {
                grammar.body(rule).len() == count
            }
            // With no augmenting rule, the last reduction is the acceptance.
            (Move::Accept, Action::Reduce(_)) => {
                grammar.first_use(grammar.start.into()).is_none()
                    && self.machine.after(at, option).is_some_and(|next| self.accepts(&next))
            }
            _ => self.action(row) == Some(option),
        }
    }

    /// Notes a stack or an input that is wrong, and says whether both are right. A wrong one follows through if the
    /// last step makes it of the last row, and it still has the token next that the action is taken on.
    fn check_copy(&self, account: &mut Account<'a>, row: &Row) -> bool {
        let (at, table) = (account.at.clone(), self.machine.engine.lr_table());
        let rest = self.machine.rest(&at);
        let tokens = &rest[..rest.len() - 1];
        let wrong_rest = row.rest.as_deref().filter(|&own| own != tokens);
        let stacks = row.stacks.iter().map(|pieces| self.bottom_first(pieces)).enumerate();
        let wrong_stacks = Vec::from_iter(
            stacks.filter(|(_, pieces)| !stacks::shows(pieces, &at, table.map(AsRef::as_ref), &mut account.names)),
        );
        if wrong_rest.is_none() && wrong_stacks.is_empty() {
            return true;
        }
        let is_inherited = account.miscopied.is_some_and(|(last, change)| {
            let carried = last.rest.as_ref().and_then(|before| before.get(change.read..));
            wrong_rest.is_none_or(|own| carried == Some(own) && own.first() == tokens.first())
                && wrong_stacks.iter().all(|(column, after)| {
                    last.stacks
                        .get(*column)
                        .is_some_and(|before| change.carries(&self.bottom_first(before), after, &at))
                })
        });
        let (grammar, symbols) = (self.machine.grammar, Vec::<Symbol>::from_iter(at.stack.iter().map(|entry| entry.0)));
        let message = match wrong_stacks.is_empty() {
            true => say!(grammar, "The input that is left should be {}.", Spaced(rest)),
            false => say!(
                grammar,
                "The stack should hold {} (bottom first), each state under one name, with {} left to read.",
                Spaced(&symbols),
                Spaced(rest)
            ),
        };
        self.note(
            account,
            row,
            message,
            "Carry out the action of the row before once more.",
            Blame::earlier_if(is_inherited),
        );
        false
    }

    /// The account after the action. `miscopied` is the row, if the next one may inherit from it.
    fn moved(&self, account: &Account<'a>, action: Action, miscopied: Option<&'a Row>) -> Option<Account<'a>> {
        let at = self.machine.after(&account.at, action)?;
        let pushed = match action {
            Action::Expand(rule) => self.machine.grammar.body(rule).len(),
            Action::Shift(_) | Action::Read | Action::Reduce(_) => {
                usize::from(self.machine.engine.lr_table().is_some())
            }
            _ => 0,
        };
        let popped = (account.at.stack.len() + pushed).saturating_sub(at.stack.len());
        let change = Change { popped, pushed, read: at.read - account.at.read };
        Some(Account { at, miscopied: miscopied.map(|row| (row, change)), ..account.clone() })
    }

    /// The ways to take a row whose action is right. A state that a shift names for the first time may be the slip,
    /// rather than every later row that calls it otherwise.
    fn take_right(
        &self,
        account: &Account<'a>,
        row: &'a Row,
        option: Action,
        miscopied: Option<&'a Row>,
    ) -> Vec<Account<'a>> {
        let action = if row.action == Move::Accept { Action::Accept(None) } else { option };
        let Some(mut next) = self.moved(account, action, miscopied) else { return Vec::new() };
        let (Move::Read(Some(name)), Action::Shift(state), None) = (row.action, option, miscopied) else {
            return vec![next];
        };
        let fits = next.names.bind(name, state);
        let misnamed = self.moved(account, action, Some(row)).filter(|_| !fits || !account.names.knows(name));
        let misnamed = misnamed.map(|mut misnamed| {
            let message = say!(self.machine.grammar, "The shift is right, but state {} is not where it leads.", name);
            self.note(&mut misnamed, row, message, "Look up where this shift leads.", Blame::Own);
            misnamed
        });
        fits.then_some(next).into_iter().chain(misnamed).collect()
    }

    fn take_wrong(&self, mut account: Account<'a>, row: &'a Row, miscopied: Option<&'a Row>) -> Vec<Account<'a>> {
        let (machine, options) = (self.machine, self.machine.options(&account.at));
        let own_options = self.own.into_iter().flat_map(|own| own.options(&account.at));
        let followed = { own_options }.find(|&option| self.says(row, &account.at, option));
        let labels: Vec<Line> = options.iter().map(|&option| machine.label(option)).collect();
        let next = machine.rest(&account.at)[0];
        let message = say!(machine.grammar, "With {} next, the action is {}.", next, Listed(&labels, "or"));
        self.note(
            &mut account,
            row,
            message,
            "Look up the top of the stack and the next token.",
            Blame::earlier_if(followed.is_some()),
        );
        let own = followed.or(self.action(row)).and_then(|action| self.moved(&account, action, miscopied));
        if followed.is_some() && own.is_some() {
            return Vec::from_iter(own);
        }
        let right = self.moved(&account, options[0], miscopied);
        account.miscopied = miscopied.map(|row| (row, Change { popped: 0, pushed: 0, read: 0 }));
        [right, own, Some(account)].into_iter().flatten().collect()
    }

    /// Each way to take the row as the step at which the account stands.
    fn take(&self, mut account: Account<'a>, row: &'a Row) -> Vec<Account<'a>> {
        let slips = account.slips;
        let miscopied = (!account.is_closing && !self.check_copy(&mut account, row)).then_some(row);
        if self.accepts(&account.at) && matches!(self.action(row), Some(Action::Read | Action::Reduce(AUGMENTING_RULE)))
        {
            return vec![Account { is_closing: true, miscopied: None, ..account }];
        }
        let mut said = self.machine.options(&account.at);
        said.retain(|&option| self.says(row, &account.at, option));
        let mut next = match said.is_empty() {
            true => self.take_wrong(account, row, miscopied),
            false => said.into_iter().flat_map(|option| self.take_right(&account, row, option, miscopied)).collect(),
        };
        next.iter_mut().for_each(|taken| taken.right += usize::from(taken.slips == slips));
        next
    }

    fn follow(&self, mut account: Account<'a>, row: &'a Row) -> Vec<Account<'a>> {
        if account.at.is_over {
            self.note(
                &mut account,
                row,
                "The parse is over before this step.".into(),
                "When does a parse end?",
                Blame::Own,
            );
            return vec![account];
        }
        let mut next = self.take(account.clone(), row);
        if next.iter().any(|taken| taken.cost() == account.cost()) {
            return next;
        }
        let mut skipped = Vec::new();
        for (at, action) in self.machine.run(account.at.clone()).take(MOST_SKIPPED + 1) {
            if !skipped.is_empty() {
                let mut later = Account { at, miscopied: None, ..account.clone() };
                let message = say!(self.machine.grammar, "Before this step comes {}.", Listed(&skipped, "and"));
                self.note(&mut later, row, message, "Something has to happen before this step.", Blame::Own);
                let cost = later.cost();
                next.extend(self.take(later, row).into_iter().filter(|taken| taken.cost() == cost));
            }
            skipped.push(self.machine.label(action));
        }
        next
    }

    pub(super) fn best(&self, rows: &'a [Row]) -> Option<Account<'a>> {
        let (names, mistakes) = Default::default();
        let at = self.machine.start();
        let mut accounts =
            vec![Account { at, names, mistakes, right: 0, slips: 0, miscopied: None, is_closing: false }];
        let opens = |row: &&Row| {
            self.action(row) == Some(Action::Expand(AUGMENTING_RULE))
                && row.stacks.iter().flatten().all(|piece| piece.symbol == Some(GOAL.into()))
        };
        for row in rows.iter().skip_while(opens) {
            accounts = accounts.into_iter().flat_map(|account| self.follow(account, row)).collect();
            accounts.sort_by_key(Account::cost);
            accounts.truncate(MOST_ACCOUNTS);
        }
        for account in accounts.iter_mut().filter(|account| !account.at.is_over && !account.is_closing) {
            let next = self.machine.label(self.machine.options(&account.at)[0]);
            let message = say!(self.machine.grammar, "The trace stops too soon: next comes {}.", next);
            self.note(account, rows.last()?, message, "A parse ends by accepting or with an error.", Blame::Own);
        }
        accounts.into_iter().min_by_key(Account::cost)
    }
}
