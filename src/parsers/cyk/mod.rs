//! The parser of Cocke, Younger and Kasami: for each stretch of the input, shortest first, the nonterminals that derive
//! it. There is a step for each nonterminal that is found, and one for each cell that stays empty.

mod chomsky;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use self::chomsky::{Body, Chomsky, NormalId, Part, PartId};
use super::{Action, Ending, Growth, Input, ParserKind, Position, Script, StepId, Work};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{Symbol, Tree, TreeNode};

/// A stretch of the input, which is a cell of the triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell {
    pub(crate) start: usize,
    pub(crate) length: usize,
}

impl Cell {
    pub(crate) fn split(self, length: usize) -> [Self; 2] {
        [Self { length, ..self }, Self { start: self.start + length, length: self.length - length }]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Note {
    pub(crate) cell: Cell,
    /// The rule that puts its head into the cell, and the length of its first half.
    pub(crate) find: Option<(NormalId, usize)>,
}

#[derive(Debug, Default)]
pub(crate) struct Cyk {
    pub(crate) form: Chomsky,
    pub(crate) notes: TiVec<StepId, Note>,
    /// The notes of each cell, by length and then by start.
    rows: Vec<Vec<Range<usize>>>,
    found: FxHashMap<(Cell, PartId), StepId>,
    /// Set if the input was accepted.
    pub(crate) whole_tree: Option<Tree>,
    stop: Option<LimitReached>,
}

enum Task {
    Write(TreeNode),
    Derive(Cell, PartId),
    Vanish(Symbol),
}

impl Cyk {
    /// The steps that fill the cell.
    pub(crate) fn steps_of(&self, cell: Cell) -> Range<usize> {
        self.rows.get(cell.length - 1).and_then(|row| row.get(cell.start)).cloned().unwrap_or_default()
    }

    pub(crate) fn head(&self, step: usize) -> Option<PartId> {
        self.notes.raw[step].find.map(|(rule, _)| self.form.rules[rule].head)
    }

    /// What the cell holds in the end.
    pub(crate) fn members(&self, cell: Cell) -> impl Iterator<Item = PartId> + '_ {
        self.steps_of(cell).filter_map(|step| self.head(step))
    }

    /// The step that puts the nonterminal into the cell.
    pub(crate) fn finder(&self, cell: Cell, part: PartId) -> Option<StepId> {
        self.found.get(&(cell, part)).copied()
    }

    /// The steps that found the two halves of this one's nonterminal.
    pub(crate) fn halves(&self, step: StepId) -> Option<[StepId; 2]> {
        let Note { cell, find } = self.notes[step];
        let (rule, split) = find?;
        let (Body::Pair(first, second), [left, right]) = (self.form.rules[rule].body, cell.split(split)) else {
            return None;
        };
        Some([self.finder(left, first)?, self.finder(right, second)?])
    }

    fn enter(&mut self, cell: Cell, rule: NormalId, split: usize) {
        let note = Note { cell, find: Some((rule, split)) };
        self.found.entry((cell, self.form.rules[rule].head)).or_insert_with(|| self.notes.push_and_get_key(note));
    }

    fn fill(&mut self, analysis: &Analysis, input: &Input, limits: &Limits) -> Result<(), LimitReached> {
        let tokens = input.end().index();
        // Every split of every cell is tried, so a long input is refused before any work is done.
        let mut work = (tokens.saturating_pow(3) - tokens) / 6;
        limits.check_steps(work)?;
        self.form = Chomsky::new(analysis, limits)?;
        let mut by_first: TiVec<PartId, Vec<(NormalId, PartId)>> = filled(self.form.part_count(), Vec::new());
        let mut by_token: FxHashMap<_, Vec<NormalId>> = FxHashMap::default();
        for (id, rule) in self.form.rules.iter_enumerated() {
            match rule.body {
                Body::Token(terminal) => by_token.entry(terminal).or_default().push(id),
                Body::Pair(first, second) => by_first[first].push((id, second)),
            }
        }
        for length in 1..=tokens {
            self.rows.push(Vec::new());
            for start in 0..=tokens - length {
                let (cell, first_note) = (Cell { start, length }, self.notes.len());
                for &rule in by_token.get(&input.terminals.raw[start]).filter(|_| length == 1).into_iter().flatten() {
                    self.enter(cell, rule, 1);
                }
                for [left, right] in (1..length).map(|split| cell.split(split)) {
                    for step in self.steps_of(left) {
                        let rules = self.head(step).map_or(&[][..], |first| &by_first[first]);
                        work += rules.len().max(1);
                        for &(rule, second) in rules {
                            if self.found.contains_key(&(right, second)) {
                                self.enter(cell, rule, left.length);
                            }
                        }
                    }
                    // The split itself was counted at the start.
                    work -= 1;
                    limits.check_steps(work + self.notes.len())?;
                }
                if self.notes.len() == first_note {
                    self.notes.push(Note { cell, find: None });
                }
                self.rows[length - 1].push(first_note..self.notes.len());
            }
        }
        let (start, whole) = (analysis.grammar.start, Cell { start: 0, length: tokens });
        let root = match PartId::new(start.index()) {
            _ if tokens == 0 && analysis.nullable.contains(start) => Task::Vanish(start.into()),
            part if self.found.contains_key(&(whole, part)) => Task::Derive(whole, part),
            _ => return Ok(()),
        };
        let tree = self.grow(analysis, root, limits.max_steps.max(Limits::DEFAULT_STEPS));
        let is_whole = tree.leaves().all(|leaf| leaf.terminal().is_some());
        self.whole_tree = Some(is_whole.then_some(tree).ok_or(LimitReached::Steps(limits.max_steps))?);
        Ok(())
    }

    /// In the grammar's own rules: a new nonterminal writes no node, so its children fall to the rule that it was cut
    /// from. Nonterminals that come after `most` nodes are left unexpanded.
    fn grow(&self, analysis: &Analysis, root: Task, most: usize) -> Tree {
        let (grammar, mut nodes, mut tasks) = (&analysis.grammar, Vec::new(), vec![root]);
        let vanish = |part: Option<PartId>| {
            let symbols: Vec<Symbol> = part.into_iter().flat_map(|part| self.form.symbols(part)).collect();
            symbols.into_iter().rev().map(Task::Vanish)
        };
        while let Some(task) = tasks.pop() {
            match task {
                Task::Write(node) => nodes.push(node),
                Task::Vanish(symbol) => {
                    let rule = symbol
                        .nonterminal()
                        .and_then(|head| analysis.shortest.rule(head))
                        .filter(|_| nodes.len() < most);
                    nodes.push(rule.map_or(TreeNode::Leaf(symbol), TreeNode::Rule));
                    tasks.extend(rule.iter().flat_map(|&rule| grammar.body(rule)).rev().copied().map(Task::Vanish));
                }
                Task::Derive(_, part) if nodes.len() >= most => {
                    nodes.extend(self.form.symbols(part).map(TreeNode::Leaf))
                }
                Task::Derive(cell, part) => {
                    let Some((id, split)) = self.found.get(&(cell, part)).and_then(|&step| self.notes[step].find)
                    else {
                        continue;
                    };
                    let (rule, detours) = (self.form.rules[id], Vec::from_iter(self.form.detours(id)));
                    tasks.extend(detours.iter().flat_map(|detour| vanish(detour.after)));
                    match (rule.body, cell.split(split)) {
                        (Body::Token(terminal), _) => tasks.push(Task::Write(TreeNode::Leaf(terminal.into()))),
                        (Body::Pair(first, second), [left, right]) => {
                            tasks.extend([Task::Derive(right, second), Task::Derive(left, first)])
                        }
                    }
                    tasks.extend(rule.rule.map(TreeNode::Rule).map(Task::Write));
                    for detour in detours.into_iter().rev() {
                        tasks.extend(vanish(detour.before).chain(detour.rule.map(TreeNode::Rule).map(Task::Write)));
                    }
                }
            }
        }
        Tree::from_preorder(grammar, nodes)
    }

    /// The tree of the last of the grammar's own nonterminals that so many steps have found, if it was not long ago.
    pub(crate) fn partial_tree(&self, analysis: &Analysis, steps: usize, most: usize) -> Option<Tree> {
        (0..self.notes.len().min(steps)).rev().take(most).find_map(|step| self.own_tree(analysis, step.into(), most))
    }

    /// The tree of the step's nonterminal, if that is one of the grammar's own.
    pub(crate) fn own_tree(&self, analysis: &Analysis, step: StepId, most: usize) -> Option<Tree> {
        let head = self.head(step.index()).filter(|&head| matches!(self.form.part(head), Part::Own(_)))?;
        Some(self.grow(analysis, Task::Derive(self.notes[step].cell, head), most))
    }

    /// The tree of the input, cut short after about `most` nodes.
    pub(crate) fn sketch(&self, analysis: &Analysis, most: usize) -> Option<Tree> {
        let start = analysis.grammar.start;
        let derive = |note: &Note| Task::Derive(note.cell, start.index().into());
        self.whole_tree
            .as_ref()
            .map(|_| self.grow(analysis, self.notes.last().map_or(Task::Vanish(start.into()), derive), most))
    }
}

impl Script for Cyk {
    const KIND: ParserKind = ParserKind::Cyk;
    const GROWTH: Growth = Growth::Upwards;

    fn write(analysis: &Arc<Analysis>, input: &Input, limits: &Limits) -> Self {
        let mut script = Self::default();
        script.stop = script.fill(analysis, input, limits).err();
        script
    }

    fn step(&self, step: StepId) -> (Action, Position) {
        match self.notes.get(step) {
            Some(note) => (Action::Work(Work::Fill), note.cell.start.into()),
            None if self.stop.is_some() => (Action::Stop, Position::new(0)),
            None => {
                (if self.whole_tree.is_some() { Action::Accept(None) } else { Action::Error }, self.rows.len().into())
            }
        }
    }

    fn tree(&self, _: &Analysis) -> Option<Tree> {
        self.whole_tree.clone()
    }

    fn ending(&self) -> Option<Ending> {
        self.stop.map(Ending::Limit)
    }
}
