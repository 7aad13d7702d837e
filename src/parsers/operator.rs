//! Operator precedence (Floyd, 1963). Only the topmost terminal and the lookahead are compared: `⋖` and `≐` shift, and
//! `⋗` reduces.
//!
//! The method never sees a unit rule. They are put back into the tree when a handle is reduced.

use std::sync::Arc;

use super::{Action, Config, Forest, Growth, Method, NodeId, Options, ParserKind, Refusal, Situation, StepId};
use crate::analysis::Analysis;
use crate::base::graph::{Edges, close_sets, shortest_path};
use crate::base::index::{TiVec, filled};
use crate::grammar::{
    END, Grammar, NonterminalId, NonterminalSet, Numbered, RuleId, Symbol, TerminalId, TerminalSet, Winner, say,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Relation {
    Yields,
    Equal,
    Takes,
}

#[derive(Debug)]
pub(crate) struct Operators {
    pub(crate) analysis: Arc<Analysis>,
    /// The terminals that can be first, and last, among those that a nonterminal derives in one handle.
    pub(crate) leading: TiVec<NonterminalId, TerminalSet>,
    pub(crate) trailing: TiVec<NonterminalId, TerminalSet>,
    /// For each relation and left terminal, the right ones, before any declaration has its say.
    related: [TiVec<TerminalId, TerminalSet>; 3],
    /// What each nonterminal derives by unit rules alone, with itself.
    units: TiVec<NonterminalId, NonterminalSet>,
    /// The rules by their last terminal.
    handles: TiVec<TerminalId, Vec<RuleId>>,
}

fn edge_sets(grammar: &Grammar, ends: impl Fn(&[Symbol]) -> Vec<Symbol>) -> TiVec<NonterminalId, TerminalSet> {
    let mut sets: TiVec<NonterminalId, TerminalSet> = filled(grammar.nonterminals.len(), grammar.terminal_set([]));
    let mut inherits: Edges<NonterminalId> = filled(sets.len(), Vec::new());
    for (_, rule) in grammar.live_rules().skip(1) {
        let ends = ends(&rule.body);
        inherits[rule.head].extend(ends[0].nonterminal());
        ends.iter().find_map(|symbol| symbol.terminal()).map(|terminal| sets[rule.head].insert(terminal));
    }
    close_sets(&inherits, &mut sets);
    sets
}

fn check_form(grammar: &Grammar) -> Result<(), Refusal> {
    for (id, rule) in grammar.live_rules().skip(1) {
        let last = rule.body.iter().rev().find_map(|symbol| symbol.terminal());
        let why = match rule.body.windows(2).find(|pair| pair.iter().all(|symbol| symbol.nonterminal().is_some())) {
            _ if rule.body.is_empty() => "it is empty".into(),
            Some(pair) => say!(grammar, "it has no terminal between {} and {}", pair[0], pair[1]),
            None => match last.filter(|&last| {
                rule.prec.is_some_and(|prec| grammar.terminals[prec].precedence != grammar.terminals[last].precedence)
            }) {
                Some(last) => {
                    say!(grammar, "%prec gives {} a second precedence, and the table has one row for it", last)
                }
                None => continue,
            },
        };
        return Err(Refusal::Unfit(say!(grammar, "Operator precedence cannot take rule {}: {}.", Numbered(id), why)));
    }
    Ok(())
}

impl Operators {
    pub(crate) fn new(analysis: &Arc<Analysis>) -> Result<Self, Refusal> {
        let grammar = &analysis.grammar;
        check_form(grammar)?;
        let leading = edge_sets(grammar, |body| body.iter().take(2).copied().collect());
        let trailing = edge_sets(grammar, |body| body.iter().rev().take(2).copied().collect());
        let [mut yields, mut equal, mut takes] =
            [(); 3].map(|()| filled::<TerminalId, _>(grammar.terminals.len(), grammar.terminal_set([])));
        let whole = [END.into(), grammar.start.into(), END.into()];
        for body in grammar.live_rules().skip(1).map(|(_, rule)| &rule.body[..]).chain([&whole[..]]) {
            for pair in body.windows(2) {
                match (pair[0], pair[1]) {
                    (Symbol::Terminal(left), Symbol::Nonterminal(right)) => yields[left].union_with(&leading[right]),
                    (Symbol::Nonterminal(left), Symbol::Terminal(right)) => {
                        trailing[left].iter().for_each(|last| _ = takes[last].insert(right))
                    }
                    _ => {}
                }
            }
            let terminals: Vec<TerminalId> = body.iter().filter_map(|symbol| symbol.terminal()).collect();
            terminals.windows(2).filter(|pair| pair[0] != END).for_each(|pair| _ = equal[pair[0]].insert(pair[1]));
        }
        let count = grammar.nonterminals.len();
        let mut units: TiVec<NonterminalId, NonterminalSet> =
            grammar.nonterminals.keys().map(|head| NonterminalSet::of(count, [head])).collect();
        close_sets(
            &grammar.nonterminals.keys().map(|head| unit_rules(grammar, head).map(|unit| unit.1).collect()).collect(),
            &mut units,
        );
        let mut handles: TiVec<TerminalId, Vec<RuleId>> = filled(grammar.terminals.len(), Vec::new());
        for (id, rule) in grammar.live_rules().skip(1) {
            rule.body
                .iter()
                .rev()
                .find_map(|symbol| symbol.terminal())
                .into_iter()
                .for_each(|last| handles[last].push(id));
        }
        let operators =
            Self { analysis: Arc::clone(analysis), leading, trailing, related: [yields, equal, takes], units, handles };
        operators.check_handles().map(|()| operators)
    }

    fn check_handles(&self) -> Result<(), Refusal> {
        let grammar = &self.analysis.grammar;
        let alike = |(&one, &other): (&Symbol, &Symbol)| match one.nonterminal().zip(other.nonterminal()) {
            Some((one, other)) => !self.units[one].is_disjoint(&self.units[other]),
            None => one == other,
        };
        let mut pairs = self.handles.iter().flat_map(|rules| {
            rules
                .iter()
                .enumerate()
                .flat_map(move |(place, &one)| rules[..place].iter().map(move |&other| (other, one)))
        });
        match pairs.find(|&(one, other)| {
            grammar.body(one).len() == grammar.body(other).len()
                && grammar.body(one).iter().zip(grammar.body(other)).all(alike)
        }) {
            None => Ok(()),
            Some((one, other)) => Err(Refusal::Unfit(say!(
                grammar,
                "Operator precedence cannot tell rule {} from rule {}: one handle fits both.",
                Numbered(one),
                Numbered(other)
            ))),
        }
    }

    /// Who the declarations favour, where the rules both shift and reduce.
    pub(crate) fn winner(&self, left: TerminalId, right: TerminalId) -> Option<Winner> {
        let precedence = |terminal: TerminalId| self.analysis.grammar.terminals[terminal].precedence;
        let [yields, equal, takes] = self.related.each_ref().map(|relation| relation[left].contains(right));
        ((yields || equal) && takes).then(|| precedence(left)?.against(precedence(right)?))?
    }

    pub(crate) fn cell(&self, left: TerminalId, right: TerminalId) -> Vec<Relation> {
        let stands = |relation| {
            self.winner(left, right)
                .is_none_or(|winner| winner == if relation == Relation::Takes { Winner::Reduce } else { Winner::Shift })
        };
        let all = [Relation::Yields, Relation::Equal, Relation::Takes].into_iter().zip(&self.related);
        all.filter(|&(relation, related)| related[left].contains(right) && stands(relation))
            .map(|(relation, _)| relation)
            .collect()
    }

    /// The topmost terminal at `top` or below, or the end marker for the bottom.
    pub(crate) fn terminal_at(&self, situation: Situation<'_>, top: Option<NodeId>) -> TerminalId {
        let symbols = situation
            .forest
            .chain(top)
            .map(|node| situation.forest.symbol(&self.analysis.grammar, situation.input, node));
        symbols.take(2).find_map(Symbol::terminal).unwrap_or(END)
    }

    /// Whether the rule's body is on top of the stack, with a `⋖` before it.
    fn is_handle(&self, situation: Situation<'_>, rule: RuleId) -> bool {
        let (grammar, forest) = (&self.analysis.grammar, situation.forest);
        let mut stack = forest
            .chain(situation.config.top)
            .map(|node| forest.symbol(grammar, situation.input, node))
            .chain([END.into()]);
        let fits = |wanted: &Symbol| {
            stack.next().is_some_and(|found| {
                wanted
                    .nonterminal()
                    .zip(found.nonterminal())
                    .map_or(*wanted == found, |(wanted, found)| self.units[wanted].contains(found))
            })
        };
        let first = grammar.body(rule).iter().find_map(|symbol| symbol.terminal());
        grammar.body(rule).iter().rev().all(fits)
            && stack
                .next()
                .and_then(Symbol::terminal)
                .zip(first)
                .is_some_and(|(below, first)| self.related[0][below].contains(first))
    }

    /// Lays the top nodes down again as `body`, with the unit rules that it takes to turn each into its symbol.
    fn promote(&self, forest: &mut Forest, config: Config, body: &[Symbol], step: StepId) -> Config {
        let grammar = &self.analysis.grammar;
        let nodes: Vec<NodeId> = forest.chain(config.top).take(body.len()).collect();
        let mut config = Config { top: forest.below(config.top, body.len()), ..config };
        for (&node, wanted) in nodes.iter().rev().zip(body) {
            let (left, found) = (config.top, forest.nodes[node].rule.map(|rule| grammar.head(rule)));
            config.top = Some(forest.moved(node, left));
            let ends = wanted.nonterminal().zip(found).filter(|(wanted, found)| wanted != found);
            let chain = ends.and_then(|(wanted, found)| {
                shortest_path(wanted, |head| unit_rules(grammar, head), |head| head == found)
            });
            for &rule in chain.iter().flatten().rev() {
                config.top =
                    forest.reduce(Config { position: forest.nodes[node].end, ..config }, rule, left, 0, step).top;
            }
        }
        config
    }
}

fn unit_rules(grammar: &Grammar, head: NonterminalId) -> impl Iterator<Item = (RuleId, NonterminalId)> {
    grammar.rules_of(head).iter().filter_map(|&rule| {
        if let [Symbol::Nonterminal(inner)] = *grammar.body(rule) { Some((rule, inner)) } else { None }
    })
}

impl Method for Operators {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        ParserKind::OperatorPrecedence
    }

    fn growth(&self) -> Growth {
        Growth::Upwards
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        let (grammar, top) = (&self.analysis.grammar, situation.config.top);
        let (left, right) = (self.terminal_at(situation, top), situation.rest[0]);
        if (left, right) == (END, END) {
            let whole = top
                .and_then(|top| situation.forest.nodes[top].rule)
                .filter(|&rule| self.units[grammar.start].contains(grammar.head(rule)));
            return whole.map(|_| Action::Accept(None)).into_iter().collect();
        }
        let cell = self.cell(left, right);
        let mut options =
            Options::from_iter(cell.iter().any(|&relation| relation != Relation::Takes).then_some(Action::Read));
        let handles = self.handles[left]
            .iter()
            .filter(|&&rule| cell.contains(&Relation::Takes) && self.is_handle(situation, rule));
        options.extend(handles.copied().map(Action::Reduce));
        options
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        let grammar = &self.analysis.grammar;
        match action {
            Action::Read => forest.shift(config, 0, step),
            Action::Reduce(rule) => {
                let config = self.promote(forest, config, grammar.body(rule), step);
                forest.reduce(config, rule, forest.below(config.top, grammar.body(rule).len()), 0, step)
            }
            Action::Accept(_) => self.promote(forest, config, &[grammar.start.into()], step),
            _ => config,
        }
    }

    fn conflict_count(&self) -> usize {
        let columns = self.analysis.grammar.columns();
        columns.iter().flat_map(|&left| columns.iter().filter(move |&&right| self.cell(left, right).len() > 1)).count()
    }

    fn overruled(&self, situation: Situation<'_>) -> Options {
        let left = self.terminal_at(situation, situation.config.top);
        self.winner(left, situation.rest[0])
            .filter(|&winner| winner != Winner::Shift)
            .map(|_| Action::Read)
            .into_iter()
            .collect()
    }
}
