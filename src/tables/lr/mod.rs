//! LR automata and their tables.
//!
//! A table is never laid out as a grid. A state keeps its transitions sorted and a set of lookaheads for each
//! reduction, and a cell is looked up from those.

mod automaton;
mod canonical;
mod deep;
mod given;
mod items;
mod lalr;
mod prefix;
#[cfg(test)]
mod properties;
mod settle;

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

pub(crate) use self::automaton::moves_on;
pub(crate) use self::given::GivenRow;
pub(crate) use self::prefix::Prefix;
pub(crate) use self::settle::Settled;
use super::{Lookahead, LookaheadSet};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, index_type};
use crate::base::limits::{LimitReached, Limits};
use crate::base::text::{Line, Role};
use crate::grammar::{
    Augment, ConflictCounts, END, Grammar, ItemId, NonterminalId, RuleId, Show, Symbol, TerminalId, Winner,
};

index_type!(StateId);
index_type!(
    /// A set in a table's pool of lookaheads.
    SetId
);

pub(crate) const START_STATE: StateId = StateId::new(0);

type States = TiVec<StateId, State>;
type Pool = TiVec<SetId, LookaheadSet>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum LrKind {
    Lr0,
    Slr,
    Lalr,
    /// Canonical LR(k), for k of 1 or more.
    Canonical(usize),
}

/// Ordered as Yacc prefers them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum LrAction {
    Shift(StateId),
    /// With the rule of the entry nonterminal that is complete.
    Accept(RuleId),
    Reduce(RuleId),
}

pub(crate) type Cell = SmallVec<[LrAction; 2]>;

#[derive(Clone, Debug)]
pub(crate) struct Reduction {
    pub(crate) rule: RuleId,
    pub(crate) on: LookaheadSet,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    pub(crate) kernel: Vec<ItemId>,
    /// Sorted. A shift that lost to precedence is still here.
    pub(crate) shifts: Vec<(TerminalId, StateId)>,
    /// Sorted.
    pub(crate) gotos: Vec<(NonterminalId, StateId)>,
    /// In the order of the rules.
    pub(crate) reductions: Vec<Reduction>,
    /// What precedence decided here.
    pub(crate) settled: Vec<Settled>,
    /// The lookaheads of each kernel item. Only canonical tables keep them.
    kernel_lookaheads: Vec<SetId>,
    /// For each goto, the lookaheads that the closure gives its nonterminal's rules.
    goto_lookaheads: Vec<SetId>,
    /// With several tokens of lookahead, those on which the state shifts.
    shift_lookaheads: Option<SetId>,
    /// With several tokens of lookahead, the cells that each entry of `settled` decided.
    settled_cells: BTreeMap<Lookahead, Vec<Settled>>,
}

impl State {
    pub(crate) fn shift(&self, terminal: TerminalId) -> Option<StateId> {
        self.shifts.binary_search_by_key(&terminal, |shift| shift.0).ok().map(|place| self.shifts[place].1)
    }

    fn goto_place(&self, nonterminal: NonterminalId) -> Option<usize> {
        self.gotos.binary_search_by_key(&nonterminal, |goto| goto.0).ok()
    }

    pub(crate) fn goto(&self, nonterminal: NonterminalId) -> Option<StateId> {
        self.goto_place(nonterminal).map(|place| self.gotos[place].1)
    }

    pub(crate) fn successor(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(terminal) => self.shift(terminal),
            Symbol::Nonterminal(nonterminal) => self.goto(nonterminal),
        }
    }

    pub(crate) fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let shifts = self.shifts.iter().map(|&(terminal, target)| (terminal.into(), target));
        shifts.chain(self.gotos.iter().map(|&(nonterminal, target)| (nonterminal.into(), target)))
    }

    /// What precedence decided in one cell.
    pub(crate) fn settled_on(&self, lookahead: &[TerminalId]) -> impl DoubleEndedIterator<Item = &Settled> + use<'_> {
        let all = match self.shift_lookaheads {
            None => &self.settled[..],
            Some(_) => self.settled_cells.get(lookahead).map_or(&[][..], Vec::as_slice),
        };
        let terminal = lookahead.first().copied();
        all.iter().filter(move |settled| Some(settled.terminal) == terminal)
    }

    fn blocks_on(&self, lookahead: &[TerminalId]) -> bool {
        self.settled_on(lookahead).any(|settled| settled.winner != Winner::Shift)
    }

    /// Whether precedence took the shift on this terminal away, whatever comes after it.
    pub(crate) fn blocks(&self, terminal: TerminalId) -> bool {
        self.blocks_on(&[terminal])
    }
}

#[derive(Debug)]
pub(crate) struct LrTable {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) kind: LrKind,
    pub(crate) states: States,
    pool: Pool,
    columns: OnceLock<Vec<Lookahead>>,
    conflicts: OnceLock<Vec<(StateId, Lookahead)>>,
    predecessors: OnceLock<TiVec<StateId, Vec<StateId>>>,
}

impl LrTable {
    pub(crate) fn new(analysis: &Arc<Analysis>, kind: LrKind, limits: &Limits) -> Result<Self, LimitReached> {
        let mut table = Self::ignoring_precedence(analysis, kind, limits)?;
        settle::apply_precedence(&mut table);
        Ok(table)
    }

    pub(crate) fn ignoring_precedence(
        analysis: &Arc<Analysis>,
        kind: LrKind,
        limits: &Limits,
    ) -> Result<Self, LimitReached> {
        if let LrKind::Canonical(k @ 2..) = kind {
            return Self::with_strings(analysis, k, limits);
        }
        let grammar = &analysis.grammar;
        let mut states = automaton::build(grammar, limits)?;
        let mut pool = Pool::new();
        match kind {
            LrKind::Lr0 | LrKind::Slr => {
                let whole_row = grammar.terminal_set(grammar.columns().iter().copied());
                let marks_end = matches!(grammar.augment, Augment::Appel | Augment::Yacc);
                for reduction in states.iter_mut().flat_map(|state| &mut state.reductions) {
                    let head = grammar.head(reduction.rule);
                    let looks = kind == LrKind::Slr || (marks_end && head == grammar.entry());
                    reduction.on = LookaheadSet::Tokens(if looks { analysis.follow(head) } else { &whole_row }.clone());
                }
            }
            LrKind::Lalr => pool = lalr::add_lookaheads(analysis, &mut states),
            LrKind::Canonical(_) => (states, pool) = canonical::build(analysis, &states, limits)?,
        }
        Ok(Self::of(analysis, kind, (states, pool)))
    }

    pub(super) fn with_strings(analysis: &Arc<Analysis>, k: usize, limits: &Limits) -> Result<Self, LimitReached> {
        Ok(Self::of(analysis, LrKind::Canonical(k), canonical::build_deep(analysis, k, limits)?))
    }

    fn of(analysis: &Arc<Analysis>, kind: LrKind, (states, pool): (States, Pool)) -> Self {
        let (columns, predecessors) = Default::default();
        Self { analysis: Arc::clone(analysis), kind, states, pool, columns, conflicts: OnceLock::new(), predecessors }
    }

    pub(crate) fn grammar(&self) -> &Grammar {
        &self.analysis.grammar
    }

    /// How many tokens pick a column.
    pub(crate) fn k(&self) -> usize {
        match self.kind {
            LrKind::Canonical(k) => k,
            LrKind::Lr0 | LrKind::Slr | LrKind::Lalr => 1,
        }
    }

    /// What completing the rule does: it accepts or reduces.
    pub(crate) fn completion(&self, rule: RuleId) -> LrAction {
        let grammar = self.grammar();
        if grammar.head(rule) == grammar.entry() { LrAction::Accept(rule) } else { LrAction::Reduce(rule) }
    }

    /// The actions in a cell, with the one that Yacc would take first.
    #[inline(always)]
    pub(crate) fn cell(&self, id: StateId, lookahead: &[TerminalId]) -> Cell {
        let (state, mut cell) = (&self.states[id], Cell::new());
        let Some(&terminal) = lookahead.first() else { return cell };
        // Every step of a parse comes here, and pushing is quicker than `extend`.
        if let Some(target) = state.shift(terminal)
            && state.shift_lookaheads.is_none_or(|set| self.pool[set].contains(lookahead))
            && !state.blocks_on(lookahead)
        {
            cell.push(LrAction::Shift(target));
        }
        for reduction in state.reductions.iter().filter(|reduction| reduction.on.contains(lookahead)) {
            cell.push(self.completion(reduction.rule));
        }
        // %nonassoc makes an error of the cell even if a rule without precedence would reduce there.
        if cell.len() == 1 && state.settled_on(lookahead).any(|settled| settled.winner == Winner::Neither) {
            cell.clear();
        }
        cell
    }

    fn shift_set(&self, state: &State) -> LookaheadSet {
        match state.shift_lookaheads {
            None => {
                let mut terminals = self.grammar().terminal_set(state.shifts.iter().map(|shift| shift.0));
                let lost = state.settled.iter().filter(|settled| settled.winner != Winner::Shift);
                lost.for_each(|lost| terminals.remove(lost.terminal));
                LookaheadSet::Tokens(terminals)
            }
            Some(set) => {
                let strings = self.pool[set].members().into_iter();
                LookaheadSet::Strings(strings.filter(|string| !state.blocks_on(string)).collect())
            }
        }
    }

    /// The filled cells of a row, in the order of the columns.
    pub(crate) fn row(&self, id: StateId) -> Vec<(Lookahead, Cell)> {
        let state = &self.states[id];
        let mut columns = self.shift_set(state).members();
        columns.extend(state.reductions.iter().flat_map(|reduction| reduction.on.members()));
        columns.sort_by_cached_key(super::column_order);
        columns.dedup();
        let cells = columns.into_iter().map(|lookahead| (self.cell(id, &lookahead), lookahead));
        cells.filter(|(cell, _)| !cell.is_empty()).map(|(cell, lookahead)| (lookahead, cell)).collect()
    }

    pub(crate) fn conflicts_in(&self, id: StateId) -> Vec<Lookahead> {
        let state = &self.states[id];
        if state.reductions.len() + usize::from(!state.shifts.is_empty()) < 2 {
            return Vec::new();
        }
        LookaheadSet::overlaps(state.reductions.iter().map(|reduction| &reduction.on).chain([&self.shift_set(state)]))
    }

    pub(crate) fn conflicts(&self) -> impl Iterator<Item = (StateId, Lookahead)> + '_ {
        let all =
            self.states.keys().flat_map(|id| self.conflicts_in(id).into_iter().map(move |lookahead| (id, lookahead)));
        self.conflicts.get_or_init(|| all.collect()).iter().cloned()
    }

    /// As Bison counts: one for a cell with a shift and any reductions, and one for each reduction after its first.
    pub(crate) fn conflict_counts(&self) -> ConflictCounts {
        let mut counts = ConflictCounts::default();
        for (state, lookahead) in self.conflicts() {
            let cell = self.cell(state, &lookahead);
            // Accepting at the end is what Bison does by shifting the end marker.
            let shifts = match cell[0] {
                LrAction::Shift(_) => true,
                LrAction::Accept(_) => lookahead[0] == END,
                LrAction::Reduce(_) => false,
            };
            counts.shift_reduce += usize::from(shifts);
            counts.reduce_reduce += cell.len() - usize::from(shifts) - 1;
        }
        counts
    }

    /// The lookaheads that name the columns of the action table.
    pub(crate) fn columns(&self) -> &[Lookahead] {
        let used = self.states.keys().flat_map(|id| self.row(id)).map(|(lookahead, _)| lookahead);
        self.columns.get_or_init(|| super::lookahead::columns(self.grammar(), self.k(), used))
    }

    /// The symbol on every transition into the state.
    pub(crate) fn entry_symbol(&self, id: StateId) -> Option<Symbol> {
        let item = self.grammar().items[*self.states[id].kernel.first()?];
        Some(self.grammar().body(item.rule)[item.dot.checked_sub(1)?])
    }

    pub(crate) fn predecessors(&self, id: StateId) -> &[StateId] {
        let all = self.predecessors.get_or_init(|| {
            let mut all: TiVec<StateId, Vec<StateId>> = crate::base::index::filled(self.states.len(), Vec::new());
            for (source, state) in self.states.iter_enumerated() {
                state.transitions().for_each(|(_, target)| all[target].push(source));
            }
            all
        });
        &all[id]
    }
}

impl Show for StateId {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        self.index().show(grammar, line);
    }
}

impl std::fmt::Display for LrAction {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Shift(state) => write!(out, "s{state}"),
            Self::Reduce(rule) => write!(out, "r{rule}"),
            Self::Accept(_) => write!(out, "acc"),
        }
    }
}

impl Show for LrAction {
    fn show(&self, _: &Grammar, line: &mut Line) {
        let role = match self {
            Self::Shift(_) => Role::Shift,
            Self::Reduce(_) => Role::Reduce,
            Self::Accept(_) => Role::Accept,
        };
        line.push(&self.to_string(), role);
    }
}
