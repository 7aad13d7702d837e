//! Shift-reduce parsing with no table: any token may be shifted, and any body on top of the stack may be reduced.
//!
//! Left at that, an empty rule could be reduced for ever. So a stack is given up as soon as the rules plainly show that
//! it is a dead end.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::Analysis;
use crate::base::bitset::BitSet;
use crate::base::graph::{Edges, close_sets};
use crate::base::index::{TiVec, filled, index_type};
use crate::grammar::{END, Grammar, RuleId, Symbol};
use crate::parsers::{
    Action, Config, Course, Forest, Growth, Method, NodeId, Options, ParserKind, Situation, StepId, UNKNOWN,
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

/// Where a move leads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Prospect {
    Accepts,
    /// To acceptance, but only by reducing a symbol to itself.
    Redundant,
    DeadEnd,
    /// A short search cannot tell.
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cycles {
    Pruned,
    Followed,
}

/// Gives stacks with the same symbols the same number.
#[derive(Default)]
struct Shapes {
    numbers: FxHashMap<(Option<usize>, Symbol), usize>,
    of_nodes: TiVec<NodeId, usize>,
}

impl Shapes {
    fn of(&mut self, grammar: &Grammar, situation: Situation<'_>) -> Option<usize> {
        let Situation { forest, input, config, .. } = situation;
        for node in (self.of_nodes.len()..forest.nodes.len()).map(NodeId::new) {
            let (below, fresh) = (forest.nodes[node].left.map(|left| self.of_nodes[left]), self.numbers.len());
            self.of_nodes.push(*self.numbers.entry((below, forest.symbol(grammar, input, node))).or_insert(fresh));
        }
        config.top.map(|top| self.of_nodes[top])
    }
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

    /// A copy of the stack to try moves on, unless it is very deep.
    fn trial(situation: Situation<'_>) -> Option<(Forest, Config)> {
        let forest = situation.forest.stack_alone(situation.config.top, TRIAL_STEPS / 10)?;
        let config = Config { top: forest.nodes.last_key(), ..situation.config };
        Some((forest, config))
    }

    /// Why the stack is plainly lost once the action is taken, if it is.
    pub(crate) fn impasse_after(&self, situation: Situation<'_>, action: Action) -> Option<Impasse> {
        let (mut forest, config) = Self::trial(situation)?;
        let config = self.apply(&mut forest, config, action, situation.step);
        self.impasse(Situation::new(&forest, situation.input, config, situation.step))
    }

    pub(crate) fn prospect(&self, situation: Situation<'_>, action: Action) -> Prospect {
        match self.explore(situation, action, Cycles::Pruned) {
            Prospect::DeadEnd if !self.analysis.faults().cyclic.is_empty() => {
                match self.explore(situation, action, Cycles::Followed) {
                    Prospect::Accepts => Prospect::Redundant,
                    other => other,
                }
            }
            other => other,
        }
    }

    fn explore(&self, situation: Situation<'_>, action: Action, cycles: Cycles) -> Prospect {
        let Some((mut forest, config)) = Self::trial(situation) else { return Prospect::Unknown };
        let (mut pending, mut shapes, mut seen) = (vec![(config, action)], Shapes::default(), FxHashSet::default());
        for _ in 0..TRIAL_STEPS {
            let Some((config, action)) = pending.pop() else { return Prospect::DeadEnd };
            if matches!(action, Action::Accept(_)) {
                return Prospect::Accepts;
            }
            let config = self.apply(&mut forest, config, action, situation.step);
            let then = Situation::new(&forest, situation.input, config, situation.step);
            if cycles == Cycles::Pruned || seen.insert((shapes.of(&self.analysis.grammar, then), config.position)) {
                pending.extend(self.moves(then, cycles).into_iter().rev().map(|action| (config, action)));
            }
        }
        Prospect::Unknown
    }

    fn moves(&self, situation: Situation<'_>, cycles: Cycles) -> Options {
        let (grammar, next) = (&self.analysis.grammar, situation.rest[0]);
        let stack = || situation.forest.chain(situation.config.top).map(|node| self.symbol(situation, node));
        let is_whole = next == END && stack().eq([grammar.start.into()]);
        let mut options = Options::from_iter(is_whole.then_some(Action::Accept(None)));
        match (self.impasse(situation), cycles) {
            (None, _) | (Some(Impasse::Cycle(_)), Cycles::Followed) => {}
            _ => return options,
        }
        let is_on_top =
            |&&rule: &&RuleId| stack().take(grammar.body(rule).len()).eq(grammar.body(rule).iter().rev().copied());
        let candidates = stack().next().map_or(&[][..], |top| &self.ending_in[slot(grammar, top)]);
        options.extend(candidates.iter().filter(is_on_top).copied().map(Action::Reduce));
        options.extend((next != END && next != UNKNOWN).then_some(Action::Read));
        options.extend(self.empty_rules.iter().copied().map(Action::Reduce));
        options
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
        self.moves(situation, Cycles::Pruned)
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
