//! Brute force: a breadth-first search over leftmost derivations.
//!
//! A sentential form is the tokens that it has matched and a list of the symbols after them. Lists share their tails,
//! and equal lists are one, so making a form and seeing whether it is new cost no more than the rule is long.

use std::sync::Arc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::recogniser::{Recognition, recognise};
use super::{Action, Ending, Endless, Growth, Input, ParserKind, Position, Script, StepId, Work};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, index_type};
use crate::base::limits::Limits;
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, Tree, TreeNode};

index_type!(ListId);
index_type!(
    /// Form 0 is the start symbol, and step n makes form n + 1.
    FormId
);

/// A search that is known to be endless is shown for this many steps before it is stopped.
const STEPS_SHOWN: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fate {
    Kept,
    Found,
    /// Its terminals and the input's part at the first one that is not matched.
    Differs,
    /// Its shortest sentence is longer than the input.
    TooLong,
    Unproductive,
    Seen,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    /// The form and the rule that made it.
    pub(crate) origin: Option<(FormId, RuleId)>,
    pub(crate) matched: Position,
    rest: Option<ListId>,
    pub(crate) fate: Fate,
}

#[derive(Debug, Default)]
pub(crate) struct BruteForce {
    pub(crate) forms: TiVec<FormId, Form>,
    /// The forms that were kept, ascending: the order in which they are expanded.
    pub(crate) queue: Vec<FormId>,
    /// A symbol and the list after it, with the length of their shortest sentence.
    lists: IndexMap<(Symbol, Option<ListId>), usize, FxBuildHasher>,
    stop: Option<Ending>,
}

impl BruteForce {
    fn cell(&self, list: Option<ListId>) -> Option<(Symbol, Option<ListId>)> {
        self.lists.get_index(list?.index()).map(|(&cell, _)| cell)
    }

    fn least(&self, list: Option<ListId>) -> usize {
        list.map_or(0, |list| self.lists[list.index()])
    }

    fn prepend(&mut self, analysis: &Analysis, symbols: &[Symbol], tail: Option<ListId>) -> Option<ListId> {
        symbols.iter().rev().fold(tail, |tail, &symbol| {
            let least = self.least(tail).saturating_add(analysis.shortest.length(symbol).unwrap_or(usize::MAX));
            Some(self.lists.insert_full((symbol, tail), least).0.into())
        })
    }

    /// The symbols after the matched tokens.
    pub(crate) fn rest(&self, form: FormId) -> impl Iterator<Item = Symbol> + '_ {
        std::iter::successors(self.cell(self.forms[form].rest), |cell| self.cell(cell.1)).map(|cell| cell.0)
    }

    /// The fewest tokens that the form derives.
    pub(crate) fn shortest(&self, form: FormId) -> usize {
        self.least(self.forms[form].rest).saturating_add(self.forms[form].matched.index())
    }

    /// From the form back to the start symbol.
    pub(crate) fn lineage(&self, form: FormId) -> impl Iterator<Item = FormId> + '_ {
        std::iter::successors(Some(form), |&form| self.forms[form].origin.map(|origin| origin.0))
    }

    pub(crate) fn tree_of(&self, grammar: &Grammar, form: FormId) -> Tree {
        let mut rules: Vec<RuleId> =
            self.lineage(form).filter_map(|form| self.forms[form].origin).map(|origin| origin.1).collect();
        let (mut nodes, mut pending) = (Vec::new(), vec![Symbol::from(grammar.start)]);
        while let Some(symbol) = pending.pop() {
            let rule = symbol.nonterminal().and_then(|_| rules.pop());
            nodes.push(rule.map_or(TreeNode::Leaf(symbol), TreeNode::Rule));
            pending.extend(rule.iter().flat_map(|&rule| grammar.body(rule).iter().rev()));
        }
        Tree::from_preorder(grammar, nodes)
    }

    /// A nonterminal that has come back to the front with nothing but nullable symbols added behind it. What it did
    /// once it can do for ever, and no pruning applies.
    fn pump(&self, form: FormId) -> Option<NonterminalId> {
        let new = self.forms[form];
        let (front, tail) = self.cell(new.rest)?;
        let tails =
            || std::iter::successors(self.cell(tail), |cell| self.cell(cell.1)).map(|cell| cell.1).take(STEPS_SHOWN);
        let ancestors = self.lineage(form).skip(1).take(STEPS_SHOWN).map(|old| self.forms[old]);
        let level =
            ancestors.take_while(|old| old.matched == new.matched && self.least(old.rest) == self.least(new.rest));
        let mut fronts = level.filter_map(|old| self.cell(old.rest));
        let is_pumped = fronts.any(|(symbol, old_tail)| symbol == front && tails().any(|later| later == old_tail));
        front.nonterminal().filter(|_| is_pumped)
    }

    fn search(&mut self, analysis: &Analysis, input: &Input, limits: &Limits) -> Option<Ending> {
        let grammar = &analysis.grammar;
        let rest = self.prepend(analysis, &[grammar.start.into()], None);
        let mut seen = FxHashSet::from_iter([(Position::new(0), rest)]);
        self.queue.push(self.forms.push_and_get_key(Form {
            origin: None,
            matched: Position::new(0),
            rest,
            fate: Fate::Kept,
        }));
        let is_hopeless =
            !analysis.nullable.is_empty() && matches!(recognise(analysis, input), Some(Recognition::Rejected { .. }));
        let (mut next, mut pump) = (0, None);
        while let Some(&parent) = self.queue.get(next) {
            next += 1;
            let (front, tail) = self.cell(self.forms[parent].rest)?;
            for &rule in grammar.rules_of(front.nonterminal()?) {
                if let Err(limit) = limits.check_steps(self.forms.len().max(self.lists.len())) {
                    return Some(Ending::Limit(limit));
                }
                let (mut rest, mut matched) =
                    (self.prepend(analysis, grammar.body(rule), tail), self.forms[parent].matched);
                while let Some((_, tail)) = self.cell(rest).filter(|cell| cell.0 == input.from(matched)[0].into()) {
                    (rest, matched) = (tail, matched + 1);
                }
                let fate = match self.cell(rest) {
                    None if matched == input.end() => Fate::Found,
                    None | Some((Symbol::Terminal(_), _)) => Fate::Differs,
                    _ if !analysis.is_productive(rule) => Fate::Unproductive,
                    _ if self.least(rest).saturating_add(matched.index()) > input.end().index() => Fate::TooLong,
                    _ if !seen.insert((matched, rest)) => Fate::Seen,
                    _ => Fate::Kept,
                };
                let form = self.forms.push_and_get_key(Form { origin: Some((parent, rule)), matched, rest, fate });
                match fate {
                    Fate::Found => return None,
                    Fate::Kept => self.queue.push(form),
                    _ => continue,
                }
                pump = pump.or_else(|| self.pump(form).filter(|_| is_hopeless));
                if let Some(head) = pump.filter(|_| self.forms.len() > STEPS_SHOWN) {
                    return Some(Ending::Endless(Endless::Growth(head)));
                }
            }
        }
        None
    }
}

impl Script for BruteForce {
    const KIND: ParserKind = ParserKind::BruteForce;
    const GROWTH: Growth = Growth::Downwards;

    fn write(analysis: &Arc<Analysis>, input: &Input, limits: &Limits) -> Self {
        let mut script = Self::default();
        script.stop = script.search(analysis, input, limits);
        script
    }

    fn step(&self, step: StepId) -> (Action, Position) {
        match (self.forms.get(FormId::new(step.index() + 1)), self.forms.last()) {
            (Some(&Form { origin: Some((parent, rule)), fate, .. }), _) => {
                let action = if matches!(fate, Fate::Kept | Fate::Found) {
                    Action::Expand(rule)
                } else {
                    Action::Work(Work::Prune)
                };
                (action, self.forms[parent].matched)
            }
            (_, Some(last)) if last.fate == Fate::Found => (Action::Accept(None), last.matched),
            (_, last) => (
                if self.stop.is_some() { Action::Stop } else { Action::Error },
                last.map_or(Position::new(0), |form| form.matched),
            ),
        }
    }

    fn tree(&self, analysis: &Analysis) -> Option<Tree> {
        Some(self.tree_of(&analysis.grammar, self.forms.last_key()?))
    }

    fn ending(&self) -> Option<Ending> {
        self.stop.clone()
    }
}
