//! Questions, verdicts and reasons in words.

use super::methods;
use crate::analysis::Analysis;
use crate::base::text::Line;
use crate::explain::{Charted, Link, Question, Reason};
use crate::grammar::{Braced, END, GOAL, ItemId, Listed, NonterminalId, Numbered, Spaced, Symbol, say};
use crate::parsers::Engine;
use crate::report::methods::{cyk, ll, lr, operator};
use crate::tables::lr::{LrAction, LrKind};

#[derive(Clone, Copy)]
pub(crate) struct Words<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) engine: Option<&'a Engine>,
}

impl Words<'_> {
    /// As it can be typed.
    pub(crate) fn question(self, question: &Question) -> Line {
        self.claim(question, "")
    }

    fn claim(self, question: &Question, is: &str) -> Line {
        let grammar = &self.analysis.grammar;
        match question {
            Question::Nullable(head) => say!(grammar, "{} {}nullable", head, is),
            Question::AllNullable(symbols) => say!(grammar, "ε {}in FIRST({})", is, Spaced(symbols)),
            Question::DeepFirst(k, symbols, next) => {
                say!(grammar, "{} {}in FIRST_{}({})", next, is, k, Spaced(symbols))
            }
            Question::DeepFollow(k, head, next) => say!(grammar, "{} {}in FOLLOW_{}({})", next, is, k, head),
            Question::Relation(left, right) => say!(grammar, "M[{}, {}]", left, right),
            Question::Stretch(cell) => say!(grammar, "The cell for {}", cyk::stretch(*cell)),
            &Question::Entry(entry) => {
                let script = self.engine.and_then(Engine::earley);
                script.map(|script| methods::entry_claim(script, grammar, entry, is)).unwrap_or_default()
            }
            &Question::Found(step) => match self.engine {
                Some(Engine::Cyk(method)) => methods::found_claim(&method.script, grammar, step, is),
                _ => Line::default(),
            },
            Question::First(head, next) => say!(grammar, "{} {}in FIRST({})", next, is, head),
            Question::FirstOf(symbols, next) => say!(grammar, "{} {}in FIRST({})", next, is, Spaced(symbols)),
            Question::Follow(head, next) => say!(grammar, "{} {}in FOLLOW({})", next, is, head),
            Question::FirstPlus(rule, next) => say!(grammar, "{} {}in FIRST⁺({})", next, is, rule),
            Question::Item(state, item) => say!(grammar, "{} {}in state {}", item, is, state),
            Question::Lookahead(state, item, next) => {
                let is_deep = matches!(self.engine, Some(Engine::Lr(table)) if table.k() > 1);
                let more = if is_deep && !is.is_empty() { " …" } else { "" };
                say!(grammar, "{}{} {}a lookahead of {} in state {}", next, more, is, item, state)
            }
            Question::LrCell(state, next) => say!(grammar, "ACTION[{}, {}]", state, next),
            Question::Goto(state, head) => say!(grammar, "GOTO[{}, {}]", state, head),
            Question::LlCell(row, next) => match self.engine {
                Some(Engine::Ll(table)) => say!(grammar, "M[{}, {}]", ll::row_name(table, *row), next),
                _ => say!(grammar, "M[{}, {}]", row.index(), next),
            },
        }
    }

    /// What a cell holds. `None` for any other question.
    fn contents(self, question: &Question) -> Option<Vec<Line>> {
        let grammar = &self.analysis.grammar;
        Some(match (question, self.engine?) {
            (Question::LrCell(state, next), Engine::Lr(table)) => {
                table.cell(*state, next).iter().map(|action| grammar.show(action)).collect()
            }
            (&Question::Goto(state, head), Engine::Lr(table)) => {
                table.states[state].goto(head).iter().map(|target| grammar.show(target)).collect()
            }
            (Question::LlCell(row, next), Engine::Ll(table)) => {
                table.cell(*row, next).iter().map(|rule| grammar.show(rule)).collect()
            }
            (&Question::Relation(left, right), Engine::Operators(table)) => {
                table.cell(left, right).iter().map(|&relation| operator::signs(&[relation])).collect()
            }
            (&Question::Stretch(cell), Engine::Cyk(method)) => {
                // Several nonterminals in a cell are no conflict.
                let members = methods::members(&method.script, grammar, cell);
                members.first().map(|_| grammar.show(Listed(&members, "and"))).into_iter().collect()
            }
            _ => return None,
        })
    }

    /// `holds` is not needed for a cell, which is looked up.
    pub(crate) fn verdict(self, question: &Question, holds: bool) -> Line {
        let grammar = &self.analysis.grammar;
        match self.contents(question).as_deref() {
            None => self.claim(question, if holds { "is " } else { "is not " }),
            Some([]) => say!(grammar, "{} is empty", self.question(question)),
            Some([one]) => say!(grammar, "{} holds {}", self.question(question), one),
            Some(all) => say!(grammar, "{} holds a conflict: {}", self.question(question), Listed(all, "and")),
        }
    }

    pub(crate) fn link(self, link: &Link, asked: &Question) -> Line {
        use Reason::{
            EndOfInput, Ends, FollowedBy, Generated, MovedFrom, PredictedBy, Propagated, StartItem, Starts, Vanishes,
        };
        let (grammar, reason) = (&self.analysis.grammar, self.reason(&link.reason));
        let proves = matches!(
            link.reason,
            Vanishes(_)
                | Starts(_)
                | EndOfInput(_)
                | FollowedBy(_)
                | Ends(_)
                | StartItem
                | PredictedBy(_)
                | MovedFrom(..)
                | Generated(_)
                | Propagated(_)
                | Reason::Charted(Charted::Entry(_) | Charted::Found(_))
        );
        match link.question.as_ref().filter(|_| proves) {
            Some(question) if question == asked => say!(grammar, "Because {}.", reason),
            Some(question) => say!(grammar, "{}: {}.", self.claim(question, "is "), reason),
            None => reason.then("."),
        }
    }

    fn starts(self, symbols: &[Symbol]) -> Line {
        let grammar = &self.analysis.grammar;
        let members = grammar.in_order(&self.analysis.first_of(symbols));
        match (&members[..], self.analysis.all_nullable(symbols)) {
            ([], true) => say!(grammar, "gives only ε"),
            ([], false) => "starts with no terminal".into(),
            (_, true) => say!(grammar, "vanishes or starts with {}", Listed(&members, "or")),
            (_, false) => say!(grammar, "starts with {}", Listed(&members, "or")),
        }
    }

    /// All that can come after the symbol at a place, given what its rule's end brings.
    fn gives(self, place: ItemId, inherited: &Line) -> Line {
        let (grammar, rest) = (&self.analysis.grammar, self.analysis.grammar.rest(place + 1));
        let members = grammar.in_order(&self.analysis.first_of(rest));
        match (members.is_empty(), self.analysis.all_nullable(rest)) {
            (true, true) => inherited.clone(),
            (true, false) => "nothing".into(),
            (false, true) => say!(grammar, "{}, and {}", Listed(&members, "and"), inherited),
            (false, false) => grammar.show(Listed(&members, "and")),
        }
    }

    fn reason(self, reason: &Reason) -> Line {
        let grammar = &self.analysis.grammar;
        let rule_of = |item: ItemId| grammar.items[item].rule;
        let at = |item: ItemId| grammar.items[item].next.map(|symbol| grammar.show(symbol)).unwrap_or_default();
        let rest = |item: ItemId| Spaced(grammar.rest(item + 1));
        let once_gone = |symbols: &[Symbol]| match symbols {
            [] => Line::default(),
            _ => say!(grammar, " once {} vanishes", Spaced(symbols)),
        };
        let kind = if let Some(Engine::Lr(table)) = self.engine { Some(table.kind) } else { None };
        match *reason {
            Reason::Vanishes(rule) if grammar.body(rule).is_empty() => say!(grammar, "it has the rule {}", rule),
            Reason::Vanishes(rule) => say!(grammar, "in {}, every symbol of the body can vanish", rule),
            Reason::Stays(rule, symbol @ Symbol::Terminal(_)) => say!(grammar, "{} has the terminal {}", rule, symbol),
            Reason::Stays(rule, symbol) => say!(grammar, "{} needs {} to vanish first", rule, symbol),
            Reason::Starts(item) => {
                let before = &grammar.body(rule_of(item))[..grammar.items[item].dot];
                say!(grammar, "{} starts with {}{}", rule_of(item), at(item), once_gone(before))
            }
            Reason::StartsOnly(ref symbols) => {
                say!(grammar, "{} can come first, and {}", Spaced(symbols), self.starts(symbols))
            }
            Reason::RuleStartsOnly(rule) => say!(grammar, "The body of {} {}", rule, self.starts(grammar.body(rule))),
            Reason::Leads(ref symbols, place) => {
                say!(grammar, "{} starts with {}{}", Spaced(symbols), symbols[place], once_gone(&symbols[..place]))
            }
            Reason::EndOfInput(head) => say!(grammar, "the input ends after the start symbol, {}", head),
            Reason::FollowedBy(item) => {
                say!(grammar, "in {}, {} is followed by {}", rule_of(item), at(item), rest(item))
            }
            Reason::Ends(item) => {
                let (rule, gone) = (rule_of(item), once_gone(rest(item).0));
                say!(grammar, "{} ends {}{}, so it inherits FOLLOW({})", at(item), rule, gone, grammar.head(rule))
            }
            Reason::Occurrence(item) => {
                let head = grammar.head(rule_of(item));
                let inherited = match head {
                    GOAL => grammar.show(END),
                    _ => say!(grammar, "FOLLOW({}), which is {}", head, self.members(head)),
                };
                say!(grammar, "After {} in {} comes only {}", at(item), item + 1, self.gives(item, &inherited))
            }
            Reason::Unused(head) => say!(grammar, "{} is in no rule's body, so nothing follows it", head),
            Reason::OutOfReach(head) => say!(
                grammar,
                "But {} cannot be reached from {}. Only such rules make it so, and no form derived from {} shows it",
                head,
                grammar.start,
                grammar.start
            ),
            Reason::Solid(symbol) => say!(grammar, "{} cannot vanish", symbol),
            Reason::Deep(ref reason) => methods::deep(grammar, reason),
            Reason::Charted(reason) => methods::charted(self.engine, grammar, reason),
            Reason::Related(reason) => match self.engine {
                Some(Engine::Operators(table)) => methods::related(table, reason),
                _ => Line::default(),
            },
            Reason::BodyVanishes(rule) => {
                let head = grammar.head(rule);
                say!(grammar, "The body of {} can vanish, so FOLLOW({}) counts: {}", rule, head, self.members(head))
            }
            Reason::StartItem => "every parse begins with it".into(),
            Reason::PredictedBy(outer) => say!(grammar, "the closure adds it for {}", outer),
            Reason::MovedFrom(source, ref passed) => {
                say!(grammar, "it comes from state {}, over {}", source, Spaced(passed))
            }
            Reason::Generated(outer) => {
                say!(grammar, "the closure adds the item for {}, where {} follows {}", outer, rest(outer), at(outer))
            }
            Reason::Propagated(outer) => {
                say!(
                    grammar,
                    "it is handed down by {}, which ends with {}{}",
                    outer,
                    at(outer),
                    once_gone(rest(outer).0)
                )
            }
            Reason::Source(state, outer) => {
                say!(
                    grammar,
                    "In state {}, {} gives it {}",
                    state,
                    outer,
                    self.gives(outer, &"its own lookaheads".into())
                )
            }
            Reason::Lookaheads(item, ref set) => {
                say!(grammar, "The lookaheads of {} are {}", item, Listed(&set.members(), "and"))
            }
            Reason::NoLookaheads(head) => {
                say!(
                    grammar,
                    "Items have no lookaheads here: LR(0) reduces on any token, and SLR(1) on FOLLOW({})",
                    head
                )
            }
            Reason::InKernel(item) => say!(grammar, "The state's kernel has {}", item),
            Reason::NotAwaited(head) => say!(grammar, "No item of the state has its dot before {}", head),
            Reason::Calls(item, action @ LrAction::Shift(_)) => {
                say!(grammar, "{}: {} has its dot before {}", action, item, at(item))
            }
            Reason::Calls(item, action @ LrAction::Accept(_)) => {
                say!(grammar, "{}: {} has read a whole sentence", action, item)
            }
            Reason::Calls(item, action) => {
                let on = match kind {
                    Some(LrKind::Lr0) => "LR(0) reduces on any token".into(),
                    Some(LrKind::Slr) => say!(grammar, "SLR(1) reduces on FOLLOW({})", grammar.head(rule_of(item))),
                    _ => "reduces on its lookaheads".into(),
                };
                say!(grammar, "{}: {} is complete, and {}", action, item, on)
            }
            Reason::Goes(item, target) => {
                say!(grammar, "Over {}, {} becomes {} of state {}", at(item), item, item + 1, target)
            }
            Reason::Waits(item) => match grammar.items[item].next {
                None => say!(grammar, "{} is complete", item),
                Some(symbol @ Symbol::Terminal(_)) => say!(grammar, "{} waits for {}", item, symbol),
                Some(symbol) => say!(grammar, "{} waits for {}, which {}", item, symbol, self.starts(&[symbol])),
            },
            Reason::ReducesOnly(item, ref set) => match &set.members()[..] {
                [] => say!(grammar, "{} is complete, but reduces on nothing", item),
                on => say!(grammar, "{} is complete, but only for {}", item, Listed(on, "or")),
            },
            Reason::Settled(settled) => {
                let how = lr::settlement(grammar, settled);
                say!(grammar, "Shifting {} clashed with reducing by {}, and {}", settled.terminal, settled.rule, how)
            }
            Reason::Predicts(rule, ref set) => match &set.members()[..] {
                [] => say!(grammar, "Rule {} is never chosen", Numbered(rule)),
                on => say!(grammar, "Rule {} is chosen on {}", Numbered(rule), Listed(on, "or")),
            },
        }
    }

    fn members(self, head: NonterminalId) -> Line {
        let grammar = &self.analysis.grammar;
        match &grammar.in_order(self.analysis.follow(head))[..] {
            [] => "empty".into(),
            all if all.len() <= 20 => grammar.show(Braced(all)),
            all => grammar.show(Listed(all, "and")),
        }
    }
}
