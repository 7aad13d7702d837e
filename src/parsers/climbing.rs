//! Precedence climbing. `parse(p)` reads an operand, and then takes operators for as long as their left binding power
//! is at least p, calling itself with each one's right power for the operand after it.
//!
//! The trace's stack holds what the calls have read. Each token on it is marked with its item, and a token whose item
//! waits for an operand is where a call began.

use std::sync::Arc;

use super::{Action, Config, Forest, Growth, Method, NodeId, Options, ParserKind, Refusal, Situation, StepId};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, filled};
use crate::base::text::Line;
use crate::grammar::{Associativity, END, Grammar, ItemId, Numbered, RuleId, Symbol, TerminalId, say};

#[derive(Debug)]
pub(crate) struct Climbing {
    pub(crate) analysis: Arc<Analysis>,
    /// The rule that each token begins where an operand is due, and the one that it continues after an operand.
    opens: TiVec<TerminalId, Option<RuleId>>,
    continues: TiVec<TerminalId, Option<RuleId>>,
}

/// What is wrong with the rule, or else the token that announces it.
fn announcer(grammar: &Grammar, rule: RuleId) -> Result<TerminalId, Line> {
    let (body, own) = (grammar.body(rule), Symbol::from(grammar.start));
    let mut symbols = std::iter::once(grammar.head(rule)).chain(body.iter().filter_map(|symbol| symbol.nonterminal()));
    if let Some(other) = symbols.find(|&other| other != grammar.start) {
        return Err(say!(
            grammar,
            "it has {}, and the method wants one nonterminal, with %left and %right in place of layers",
            other
        ));
    }
    let first = body
        .iter()
        .take(2)
        .find_map(|symbol| symbol.terminal())
        .filter(|_| body.windows(2).all(|pair| pair != [own, own]));
    let first = first.ok_or("each operand needs an operator beside it")?;
    let unranked = |terminal: TerminalId| {
        grammar.terminals[terminal].precedence.is_none_or(|found| found.associativity == Associativity::Unspecified)
    };
    if body[0] == own && unranked(first) || body.last() == Some(&own) && grammar.rule_precedence(rule).is_none() {
        let terminal =
            if body[0] == own && unranked(first) { first } else { grammar.precedence_terminal(rule).unwrap_or(first) };
        return Err(say!(grammar, "{} has no binding power; declare one, as in %left {}", terminal, terminal));
    }
    Ok(first)
}

impl Climbing {
    pub(crate) fn new(analysis: &Arc<Analysis>) -> Result<Self, Refusal> {
        let grammar = &analysis.grammar;
        let refuse = |rule, why| {
            Refusal::Unfit(say!(grammar, "Precedence climbing cannot take rule {}: {}.", Numbered(rule), why))
        };
        let [mut opens, mut continues] = [(); 2].map(|()| filled::<TerminalId, _>(grammar.terminals.len(), None));
        for (id, rule) in grammar.live_rules().skip(1) {
            let token = announcer(grammar, id).map_err(|why| refuse(id, why))?;
            if let Some(other) =
                if rule.body[0] == token.into() { &mut opens } else { &mut continues }[token].replace(id)
            {
                return Err(refuse(id, say!(grammar, "{} announces rule {} too", token, Numbered(other))));
            }
        }
        for (id, rule) in grammar.live_rules().skip(1) {
            let mut closers =
                rule.body[1..].windows(2).filter_map(|pair| pair[0].nonterminal().and(pair[1].terminal()));
            if let Some(closer) = closers.find(|&closer| continues[closer].is_some()) {
                return Err(refuse(id, say!(grammar, "{} ends an operand here, and is an operator too", closer)));
            }
        }
        Ok(Self { analysis: Arc::clone(analysis), opens, continues })
    }

    /// Of an operator that stands after an operand.
    pub(crate) fn left_power(&self, terminal: TerminalId) -> Option<usize> {
        (*self.continues.get(terminal)?)?;
        Some(2 * self.analysis.grammar.terminals[terminal].precedence?.level.index() + 2)
    }

    /// What the call for the operand after the dot is given. One that a token closes starts afresh from 0.
    pub(crate) fn power(&self, item: ItemId) -> usize {
        let grammar = &self.analysis.grammar;
        let last = grammar.rule_precedence(grammar.items[item].rule).filter(|_| grammar.rest(item).len() == 1);
        last.map_or(0, |own| 2 * own.level.index() + if own.associativity == Associativity::Right { 2 } else { 3 })
    }

    /// `None` for an operand.
    pub(crate) fn item(&self, forest: &Forest, node: NodeId) -> Option<ItemId> {
        forest.nodes[node].rule.is_none().then(|| forest.dot(Some(node)).into())
    }

    /// Whether `%nonassoc` forbids the operator after this item's operand.
    pub(crate) fn forbids(&self, item: ItemId, operator: TerminalId) -> bool {
        let grammar = &self.analysis.grammar;
        self.left_power(operator).is_some_and(|left| left + 1 == self.power(item))
            && grammar.terminals[operator]
                .precedence
                .is_some_and(|own| own.associativity == Associativity::NonAssociative)
    }

    fn action(&self, Situation { forest, config, rest, .. }: Situation<'_>) -> Option<Action> {
        let grammar = &self.analysis.grammar;
        let go_on = |item: ItemId| match grammar.items[item].next {
            None => Some(Action::Reduce(grammar.items[item].rule)),
            Some(Symbol::Terminal(wanted)) => (wanted == rest[0]).then_some(Action::Advance(item + 1)),
            Some(Symbol::Nonterminal(_)) => Some(Action::Advance(grammar.item((*self.opens.get(rest[0])?)?, 1))),
        };
        let Some(top) = config.top else { return go_on(grammar.item(RuleId::new(0), 0)) };
        if let Some(item) = self.item(forest, top) {
            return go_on(item);
        }
        let caller = forest.nodes[top].left.and_then(|left| self.item(forest, left));
        match caller {
            _ if self.left_power(rest[0]).is_some_and(|left| left >= caller.map_or(0, |item| self.power(item))) => {
                Some(Action::Advance(grammar.item(self.continues[rest[0]]?, 2)))
            }
            Some(item) if self.forbids(item, rest[0]) => None,
            Some(item) => go_on(item + 1),
            None => (rest[0] == END).then_some(Action::Accept(None)),
        }
    }
}

impl Method for Climbing {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        ParserKind::PrecedenceClimbing
    }

    fn growth(&self) -> Growth {
        Growth::Upwards
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        self.action(situation).into_iter().collect()
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        match action {
            Action::Advance(item) => forest.shift(config, item.index(), step),
            Action::Reduce(rule) => {
                forest.reduce(config, rule, forest.below(config.top, self.analysis.grammar.body(rule).len()), 0, step)
            }
            _ => config,
        }
    }
}
