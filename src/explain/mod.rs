//! Why a fact holds, as data.
//!
//! The tables keep no reasons. A reason is found when it is asked for, as a shortest path through the relations that
//! the fact was computed from, and the rules along that path make a derivation that shows it.

mod cells;
mod charts;
mod deep;
mod items;
mod operators;
#[cfg(test)]
mod properties;
pub(crate) mod read;
mod sets;
mod spine;
mod steps;

pub(crate) use self::charts::Charted;
pub(crate) use self::deep::{Deep, Source};
pub(crate) use self::operators::{Edge, Related};
pub(crate) use self::steps::{deciding_cell, grown};
use crate::analysis::Analysis;
use crate::grammar::{ItemId, NonterminalId, RuleId, Symbol, TerminalId, Tree};
use crate::parsers::cyk::Cell;
use crate::parsers::earley::EntryId;
use crate::parsers::{Engine, StepId};
use crate::tables::ll::RowId;
use crate::tables::lr::{LrAction, Settled, StateId};
use crate::tables::{Lookahead, LookaheadSet};

/// Each is answered with "why" if it holds, and with "why not" if it does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Nullable(NonterminalId),
    AllNullable(Vec<Symbol>),
    First(NonterminalId, TerminalId),
    FirstOf(Vec<Symbol>, TerminalId),
    Follow(NonterminalId, TerminalId),
    FirstPlus(RuleId, TerminalId),
    Item(StateId, ItemId),
    /// With several tokens of lookahead: whether one of the item's lookaheads starts with the terminal.
    Lookahead(StateId, ItemId, TerminalId),
    LrCell(StateId, Lookahead),
    Goto(StateId, NonterminalId),
    LlCell(RowId, Lookahead),
    /// FIRST_k and FOLLOW_k, with their k.
    DeepFirst(usize, Vec<Symbol>, Lookahead),
    DeepFollow(usize, NonterminalId, Lookahead),
    /// A cell of the operator-precedence table.
    Relation(TerminalId, TerminalId),
    /// An item of Earley's chart.
    Entry(EntryId),
    /// A cell of CYK's triangle, and the nonterminal that a step puts into one.
    Stretch(Cell),
    Found(StepId),
}

impl Question {
    /// One about a chart means nothing without the input.
    pub(crate) fn can_be_typed(&self) -> bool {
        !matches!(self, Self::Entry(_) | Self::Stretch(_) | Self::Found(_))
    }
}

/// An item here often stands for a place in a rule: the symbol after its dot.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reason {
    Vanishes(RuleId),
    /// The symbol keeps the rule from vanishing.
    Stays(RuleId, Symbol),
    /// All before the place can vanish.
    Starts(ItemId),
    /// All that a string starts with.
    StartsOnly(Vec<Symbol>),
    RuleStartsOnly(RuleId),
    /// The symbol at this place of the string can come first.
    Leads(Vec<Symbol>, usize),
    EndOfInput(NonterminalId),
    /// The rest of the rule starts with the terminal.
    FollowedBy(ItemId),
    /// The rest of the rule can vanish.
    Ends(ItemId),
    /// All that can come after the place.
    Occurrence(ItemId),
    Unused(NonterminalId),
    /// The chain ends in a rule of this nonterminal, which the start symbol never leads to.
    OutOfReach(NonterminalId),
    /// The symbol keeps a string from vanishing.
    Solid(Symbol),
    BodyVanishes(RuleId),
    StartItem,
    PredictedBy(ItemId),
    /// The dot has moved over these symbols since that state.
    MovedFrom(StateId, Vec<Symbol>),
    /// The item's rule is predicted by this one, whose rest starts with the lookahead.
    Generated(ItemId),
    /// The item's rule is predicted by this one, whose rest can vanish.
    Propagated(ItemId),
    /// A place where the rule is predicted, with all the lookaheads that it gives.
    Source(StateId, ItemId),
    Lookaheads(ItemId, LookaheadSet),
    NoLookaheads(NonterminalId),
    InKernel(ItemId),
    /// No item has the nonterminal after its dot.
    NotAwaited(NonterminalId),
    Calls(ItemId, LrAction),
    Goes(ItemId, StateId),
    Waits(ItemId),
    /// A complete item, and what it reduces on.
    ReducesOnly(ItemId, LookaheadSet),
    Settled(Settled),
    Predicts(RuleId, LookaheadSet),
    Deep(Deep),
    Related(Related),
    Charted(Charted),
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    /// What to ask in order to go deeper.
    pub(crate) question: Option<Question>,
    pub(crate) reason: Reason,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Answer {
    /// For a cell: whether it is filled.
    pub(crate) holds: bool,
    pub(crate) links: Vec<Link>,
    /// Trees of sentential forms: one for a fact, and one for each action of a cell.
    pub(crate) derivations: Vec<Tree>,
}

impl Answer {
    fn link(&mut self, question: impl Into<Option<Question>>, reason: Reason) {
        self.links.push(Link { question: question.into(), reason });
    }
}

/// A question about a table that `engine` does not have gets an answer with no links.
pub(crate) fn answer(analysis: &Analysis, engine: Option<&Engine>, question: &Question) -> Answer {
    let mut answer = Answer::default();
    let out = &mut answer;
    answer.holds = match (question, engine) {
        (&Question::Nullable(head), _) => sets::nullable(analysis, head, out),
        (&Question::First(head, terminal), _) => sets::first(analysis, head, terminal, out),
        (Question::FirstOf(symbols, terminal), _) => sets::first_of(analysis, symbols, *terminal, out),
        (&Question::Follow(head, terminal), _) => sets::follow(analysis, head, terminal, out),
        (&Question::FirstPlus(rule, terminal), _) => sets::first_plus(analysis, rule, terminal, out),
        (&Question::Item(state, item), Some(Engine::Lr(table))) => items::item(table, state, item, out),
        (&Question::Lookahead(state, item, terminal), Some(Engine::Lr(table))) => {
            items::lookahead(table, state, item, terminal, out)
        }
        (Question::LrCell(state, next), Some(Engine::Lr(table))) => cells::action(table, *state, next, out),
        (&Question::Goto(state, head), Some(Engine::Lr(table))) => cells::goto(table, state, head, out),
        (Question::LlCell(row, next), Some(Engine::Ll(table))) => cells::prediction(table, *row, next, out),
        (Question::AllNullable(symbols), _) => sets::all_nullable(analysis, symbols, out),
        (Question::DeepFirst(k, symbols, next), _) => deep::first(analysis, *k, symbols, next, out),
        (Question::DeepFollow(k, head, next), _) => deep::follow(analysis, *k, *head, next, out),
        (&Question::Relation(left, right), Some(Engine::Operators(table))) => operators::cell(table, left, right, out),
        (&Question::Entry(entry), Some(Engine::Earley(method))) => charts::entry(method, entry, out),
        (&Question::Stretch(cell), Some(Engine::Cyk(method))) => charts::stretch(method, cell, out),
        (&Question::Found(step), Some(Engine::Cyk(method))) => charts::found(method, step, out),
        _ => false,
    };
    answer
}
