//! What an LL(1) parser has left to match. One token leads from a stack to at most one other, so a stack stands for a
//! language, and the next stack for its derivative.

use rustc_hash::FxHashMap;

use crate::analysis::Analysis;
use crate::compare::Budget;
use crate::compare::pair::Pair;
use crate::grammar::{NonterminalId, Symbol, TerminalId, TerminalSet};
use crate::tables::ll::first_plus;

/// The sentences of `front`, each followed by one of the tail's. The top comes first.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Stack {
    pub(super) front: Vec<Symbol>,
    pub(super) tail: Option<Tail>,
}

/// Those sentences of `form` that begin with one of `starts`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Tail {
    pub(super) starts: TerminalSet,
    pub(super) form: Vec<Symbol>,
}

impl Stack {
    pub(super) fn of(form: &[Symbol]) -> Self {
        Self { front: form.to_vec(), tail: None }
    }

    /// The stack with no sentences.
    pub(super) fn stuck() -> Self {
        Self { front: Vec::new(), tail: Some(Tail::default()) }
    }

    pub(super) fn size(&self) -> usize {
        self.front.len() + self.tail.as_ref().map_or(0, |tail| tail.form.len())
    }
}

/// Moves the stacks of both grammars. A method gives `None` when the budget runs out.
pub(super) struct Machine<'a> {
    pub(super) analysis: &'a Analysis,
    pub(super) budget: &'a mut Budget,
    /// The body that can begin with the terminal, less the symbols that derive only ε: those could pile up unbounded.
    bodies: FxHashMap<(NonterminalId, TerminalId), Vec<Symbol>>,
}

impl<'a> Machine<'a> {
    /// `None` unless both grammars are LL(1).
    pub(super) fn new(pair: &'a Pair, budget: &'a mut Budget) -> Option<Self> {
        let (analysis, grammar) = (&*pair.analysis, &pair.analysis.grammar);
        let is_solid = |symbol: &Symbol| symbol.nonterminal().is_none_or(|inner| !analysis.first(inner).is_empty());
        let mut bodies = FxHashMap::default();
        for (start, heads) in pair.starts.iter().zip(&pair.heads) {
            // FOLLOW has to be reckoned from this side's start symbol.
            let side = Analysis::new(grammar.starting_from(&[(*start).into()]));
            for &(head, _) in heads {
                let mut taken = grammar.terminal_set([]);
                for &rule in side.grammar.rules_of(head) {
                    first_plus(&side, rule).iter().all(|terminal| taken.insert(terminal)).then_some(())?;
                    let body = side.grammar.body(rule);
                    for terminal in analysis.first_of(body).iter() {
                        budget.spend(1 + body.len())?;
                        bodies.insert((head, terminal), body.iter().copied().filter(is_solid).collect());
                    }
                }
            }
        }
        Some(Self { analysis, budget, bodies })
    }

    /// The terminals that the stack's sentences begin with.
    pub(super) fn first(&self, stack: &Stack) -> TerminalSet {
        let mut first = self.analysis.first_of(&stack.front);
        if let Some(tail) = stack.tail.as_ref().filter(|_| self.analysis.all_nullable(&stack.front)) {
            first.union_with(&self.analysis.first_of(&tail.form).intersection(&tail.starts));
        }
        first
    }

    pub(super) fn after(&mut self, stack: &Stack, terminal: TerminalId) -> Option<Stack> {
        self.budget.spend(1 + stack.size() / 4)?;
        if !self.first(stack).contains(terminal) {
            return Some(Stack::stuck());
        }
        let (form, tail) = match &stack.tail {
            Some(tail) if !self.analysis.first_of(&stack.front).contains(terminal) => (&tail.form, None),
            tail => (&stack.front, tail.clone()),
        };
        let mut front = Vec::from_iter(form.iter().rev().copied());
        // The terminal can come first, so a nonterminal that has no body for it vanishes.
        while let Some(Symbol::Nonterminal(head)) = front.pop() {
            let body = self.bodies.get(&(head, terminal)).map_or(&[][..], Vec::as_slice);
            self.budget.spend(1 + body.len() / 4)?;
            front.extend(body.iter().rev());
        }
        front.reverse();
        Some(Stack { front, tail })
    }

    /// Reads as far as it can, and gives the stack there with the unread tokens.
    pub(super) fn read<'s>(&mut self, stack: &Stack, tokens: &'s [TerminalId]) -> Option<(Stack, &'s [TerminalId])> {
        let (mut stack, mut unread) = (stack.clone(), tokens);
        while let Some((&terminal, rest)) = unread.split_first().filter(|(next, _)| self.first(&stack).contains(**next))
        {
            (stack, unread) = (self.after(&stack, terminal)?, rest);
        }
        Some((stack, unread))
    }

    pub(super) fn accepts(&mut self, stack: &Stack, sentence: &[TerminalId]) -> Option<bool> {
        let (left, unread) = self.read(stack, sentence)?;
        Some(unread.is_empty() && left.tail.is_none() && self.analysis.all_nullable(&left.front))
    }

    /// Forms that together have the stack's sentences.
    pub(super) fn forms(&mut self, stack: &Stack) -> Option<Vec<Vec<Symbol>>> {
        let Some(tail) = &stack.tail else { return Some(vec![stack.front.clone()]) };
        let (starts, rest) = (self.analysis.first_of(&tail.form).intersection(&tail.starts), Stack::of(&tail.form));
        let form = |terminal: TerminalId| {
            Some([&stack.front[..], &[terminal.into()], &self.after(&rest, terminal)?.front].concat())
        };
        starts.iter().map(form).collect()
    }

    /// The shortest sentence. Unlike a shortest tree, it spends nothing on what vanishes.
    pub(super) fn shortest(&mut self, form: &[Symbol]) -> Option<Vec<TerminalId>> {
        let analysis = self.analysis;
        let (mut pending, mut sentence) = (Vec::from_iter(form.iter().rev().copied()), Vec::new());
        while let Some(symbol) = pending.pop() {
            self.budget.spend(1)?;
            match symbol {
                Symbol::Terminal(terminal) => sentence.push(terminal),
                Symbol::Nonterminal(_) if analysis.is_nullable(symbol) => {}
                Symbol::Nonterminal(head) => {
                    pending.extend(analysis.grammar.body(analysis.shortest.rule(head)?).iter().rev());
                }
            }
        }
        Some(sentence)
    }
}
