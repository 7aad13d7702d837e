//! Shift-reduce parsing with no table: any token may be shifted, and any body on top of the stack may be reduced.
//!
//! Left at that, an empty rule could be reduced for ever. So a stack is given up as soon as the rules plainly show that
//! it is a dead end.

use std::sync::Arc;

use crate::analysis::Analysis;
use crate::base::bitset::BitSet;
use crate::base::graph::{Edges, close_sets};
use crate::base::index::{TiVec, filled, index_type};
use crate::grammar::{END, Grammar, RuleId, Symbol};
use crate::parsers::{
    Action, Config, Course, Forest, Growth, Input, Method, NodeId, Options, ParserKind, Situation, StepId, UNKNOWN,
};

index_type!(
    /// Terminals, then nonterminals. The end marker stands for the bottom of the stack.
    Slot
);

/// The most moves that are tried to learn whether one move leads to acceptance.
const TRIAL_STEPS: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Impasse {
    /// No rule ever puts the second right after the first, or at the bottom of the stack.
    Strangers(Option<Symbol>, Symbol),
    /// The symbol has been reduced to itself.
    Cycle(Symbol),
    /// More empty nodes stand in a row than any tree needs.
    Padding,
}

#[derive(Debug)]
pub(crate) struct ShiftReduce {
    pub(crate) analysis: Arc<Analysis>,
    /// What can stand right after each symbol on a stack that is not lost.
    neighbours: TiVec<Slot, BitSet<Slot>>,
    /// The longest bodies first, for they are the likeliest handles.
    ending_in: TiVec<Slot, Vec<RuleId>>,
    empty_rules: Vec<RuleId>,
}

fn slot(grammar: &Grammar, symbol: Symbol) -> Slot {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index().into(),
        Symbol::Nonterminal(nonterminal) => (grammar.terminals.len() + nonterminal.index()).into(),
    }
}

impl ShiftReduce {
    pub(crate) fn new(analysis: &Arc<Analysis>) -> Self {
        let grammar = &analysis.grammar;
        let (count, slot) = (grammar.symbols().count(), |symbol| slot(grammar, symbol));
        let mut corners: TiVec<Slot, BitSet<Slot>> =
            grammar.symbols().map(|symbol| BitSet::of(count, [slot(symbol)])).collect();
        let mut starts: Edges<Slot> = filled(count, Vec::new());
        let (mut ending_in, mut empty_rules): (TiVec<Slot, Vec<RuleId>>, _) = (filled(count, Vec::new()), Vec::new());
        for (id, rule) in grammar.live_rules().skip(1) {
            starts[slot(rule.head.into())].extend(rule.body.first().copied().map(slot));
            rule.body.last().map_or(&mut empty_rules, |&last| &mut ending_in[slot(last)]).push(id);
        }
        ending_in.iter_mut().for_each(|rules| rules.sort_by_key(|&rule| std::cmp::Reverse(grammar.body(rule).len())));
        close_sets(&starts, &mut corners);
        let mut neighbours: TiVec<Slot, BitSet<Slot>> = filled(count, BitSet::default());
        let pairs =
            grammar.live_rules().skip(1).flat_map(|(_, rule)| rule.body.windows(2).map(|pair| (pair[0], pair[1])));
        for (left, right) in pairs.chain([(END.into(), grammar.start.into())]) {
            neighbours[slot(left)].union_with(&corners[slot(right)]);
        }
        Self { analysis: Arc::clone(analysis), neighbours, ending_in, empty_rules }
    }

    fn symbol(&self, situation: Situation<'_>, node: NodeId) -> Symbol {
        situation.forest.symbol(&self.analysis.grammar, situation.input, node)
    }

    /// Why the stack is plainly lost, if it is.
    pub(crate) fn impasse(&self, situation: Situation<'_>) -> Option<Impasse> {
        let (forest, grammar, top) = (situation.forest, &self.analysis.grammar, situation.config.top?);
        let (symbol, below) =
            (self.symbol(situation, top), forest.nodes[top].left.map(|left| self.symbol(situation, left)));
        if !self.neighbours[slot(grammar, below.unwrap_or(END.into()))].contains(slot(grammar, symbol)) {
            return Some(Impasse::Strangers(below, symbol));
        }
        let stretch = |node: NodeId| {
            (forest.nodes[node].left.map_or(0, |left| forest.nodes[left].end.index()), forest.nodes[node].end.index())
        };
        let mut level = Vec::from_iter(
            symbol.nonterminal().filter(|&head| self.analysis.faults().cyclic.contains(head)).map(|_| top),
        );
        while let Some(node) = level.pop() {
            if node != top && self.symbol(situation, node) == symbol {
                return Some(Impasse::Cycle(symbol));
            }
            level.extend(forest.children(grammar, node).filter(|&child| stretch(child) == stretch(top)));
        }
        let empty = forest.chain(Some(top)).take_while(|&node| stretch(node).0 == stretch(node).1).count();
        (empty > situation.rest.len() * grammar.items.len()).then_some(Impasse::Padding)
    }

    /// Whether some way on from the action accepts. `None` if a short search cannot tell.
    pub(crate) fn prospect(&self, situation: Situation<'_>, action: Action) -> Option<bool> {
        let (mut forest, input): (_, &Input) =
            (situation.forest.stack_alone(situation.config.top, TRIAL_STEPS / 10)?, situation.input);
        let mut pending = vec![(Config { top: forest.nodes.last_key(), ..situation.config }, action)];
        for _ in 0..TRIAL_STEPS {
            match pending.pop() {
                None => return Some(false),
                Some((_, Action::Accept(_))) => return Some(true),
                Some((config, action)) => {
                    let config = self.apply(&mut forest, config, action, situation.step);
                    let options = self.options(Situation::new(&forest, input, config, situation.step));
                    pending.extend(options.into_iter().rev().map(|action| (config, action)));
                }
            }
        }
        None
    }
}

impl Method for ShiftReduce {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        ParserKind::ShiftReduce
    }

    fn growth(&self) -> Growth {
        Growth::Upwards
    }

    fn course(&self) -> Course {
        Course::Searching
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        if self.impasse(situation).is_some() {
            return Options::new();
        }
        let (grammar, next) = (&self.analysis.grammar, situation.rest[0]);
        let stack = || situation.forest.chain(situation.config.top).map(|node| self.symbol(situation, node));
        let is_on_top =
            |&&rule: &&RuleId| stack().take(grammar.body(rule).len()).eq(grammar.body(rule).iter().rev().copied());
        let mut options =
            Options::from_iter((next == END && stack().eq([grammar.start.into()])).then_some(Action::Accept(None)));
        let candidates = stack().next().map_or(&[][..], |top| &self.ending_in[slot(grammar, top)]);
        options.extend(candidates.iter().filter(is_on_top).copied().map(Action::Reduce));
        options.extend((next != END && next != UNKNOWN).then_some(Action::Read));
        options.extend(self.empty_rules.iter().copied().map(Action::Reduce));
        options
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        match action {
            Action::Read => forest.shift(config, 0, step),
            Action::Reduce(rule) => {
                forest.reduce(config, rule, forest.below(config.top, self.analysis.grammar.body(rule).len()), 0, step)
            }
            _ => config,
        }
    }
}
