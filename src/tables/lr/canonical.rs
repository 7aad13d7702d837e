//! Canonical LR(k) (Knuth, 1965), built over the LR(0) automaton.
//!
//! A state is an LR(0) state, its core, with a lookahead set for each kernel item. How those sets flow through the
//! closure is the same for all states of one core, so it is worked out once, and sets are named by their number in a
//! pool, so that states compare as short lists of integers.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::automaton::moves_on;
use super::deep::StringPool;
use super::items::closure;
use super::{Pool, Reduction, START_STATE, SetId, State, StateId, States};
use crate::analysis::{Analysis, Horizon};
use crate::base::bitset::BitSet;
use crate::base::graph::{Edges, close_sets};
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{Dialect, END, ItemId, Symbol, TerminalSet};
use crate::tables::LookaheadSet;

/// A place in a state's list of sets: one for each kernel item, then one for each goto.
type Slot = usize;

pub(super) struct Flow {
    /// For each goto: the lookaheads that it always has, and the kernel items that pass theirs on to it.
    gotos: Vec<(SetId, Vec<Slot>)>,
    /// In the order of numbering: where each item of the successor's kernel takes its lookaheads from.
    successors: Vec<(Symbol, StateId, Vec<Slot>)>,
    reductions: Vec<Slot>,
}

/// A pool of lookahead sets, and the way that they pass through a closure.
pub(super) trait Spread {
    /// The set that holds only `$`.
    fn end(&mut self) -> SetId;

    /// Adds the gotos' sets to the kernel's. It returns the lookaheads of the shifts, if they need any.
    fn close(&mut self, core: &State, flow: &Flow, slots: &mut Vec<SetId>) -> Result<Option<SetId>, LimitReached>;

    fn copy(&self, set: SetId) -> Result<LookaheadSet, LimitReached>;

    fn into_pool(self) -> Pool;
}

/// Sets of single tokens.
struct Sets {
    pool: IndexSet<TerminalSet, FxBuildHasher>,
    unions: FxHashMap<(SetId, SetId), SetId>,
    end: TerminalSet,
}

impl Spread for Sets {
    fn end(&mut self) -> SetId {
        self.id(self.end.clone())
    }

    fn close(&mut self, _: &State, flow: &Flow, slots: &mut Vec<SetId>) -> Result<Option<SetId>, LimitReached> {
        for (own, passed) in &flow.gotos {
            slots.push(passed.iter().fold(*own, |set, &slot| self.union(set, slots[slot])));
        }
        Ok(None)
    }

    fn copy(&self, set: SetId) -> Result<LookaheadSet, LimitReached> {
        Ok(LookaheadSet::Tokens(self.pool[set.index()].clone()))
    }

    fn into_pool(self) -> Pool {
        self.pool.into_iter().map(LookaheadSet::Tokens).collect()
    }
}

impl Sets {
    fn id(&mut self, set: TerminalSet) -> SetId {
        SetId::new(self.pool.insert_full(set).0)
    }

    fn union(&mut self, one: SetId, other: SetId) -> SetId {
        if let Some(&known) = self.unions.get(&(one, other)) {
            return known;
        }
        let mut set = self.pool[one.index()].clone();
        set.union_with(&self.pool[other.index()]);
        let id = self.id(set);
        self.unions.insert((one, other), id);
        id
    }
}

fn flow(analysis: &Analysis, cores: &States, core: &State, sets: &mut Sets) -> Flow {
    let grammar = &analysis.grammar;
    let (kernel_size, goto_count) = (core.kernel.len(), core.gotos.len());
    let mut own: TiVec<usize, TerminalSet> = filled(goto_count, grammar.terminal_set([]));
    let mut passed: TiVec<usize, BitSet<Slot>> = filled(goto_count, BitSet::new(kernel_size));
    let mut inherits: Edges<usize> = filled(goto_count, Vec::new());
    let mut slots: FxHashMap<ItemId, Slot> = FxHashMap::default();
    let mut symbols: IndexSet<Symbol, FxBuildHasher> = IndexSet::default();
    let mut reductions = Vec::new();
    for (place, item) in closure(grammar, &core.kernel).into_iter().enumerate() {
        let rule = grammar.items[item].rule;
        let head_goto = core.goto_place(grammar.head(rule)).filter(|_| place >= kernel_size);
        let slot = head_goto.map_or(place, |goto| kernel_size + goto);
        let Some(symbol) = moves_on(grammar, item) else {
            reductions.push((rule, slot));
            continue;
        };
        slots.insert(item + 1, slot);
        symbols.insert(symbol);
        if let Some(goto) = symbol.nonterminal().and_then(|inner| core.goto_place(inner)) {
            let rest = grammar.rest(item + 1);
            own[goto].union_with(&analysis.first_of(rest));
            match head_goto {
                _ if !analysis.all_nullable(rest) => {}
                Some(head_goto) => inherits[goto].push(head_goto),
                None => _ = passed[goto].insert(place),
            }
        }
    }
    close_sets(&inherits, &mut own);
    close_sets(&inherits, &mut passed);
    if grammar.directives.dialect == Dialect::Bison {
        symbols.sort_unstable();
    }
    reductions.sort_unstable();
    let successor = |symbol| {
        let target = core.successor(symbol)?;
        Some((symbol, target, cores[target].kernel.iter().map(|item| slots[item]).collect()))
    };
    Flow {
        gotos: own.into_iter().zip(passed).map(|(own, passed)| (sets.id(own), passed.iter().collect())).collect(),
        successors: symbols.into_iter().filter_map(successor).collect(),
        reductions: reductions.into_iter().map(|(_, slot)| slot).collect(),
    }
}

fn flows(analysis: &Analysis, cores: &States) -> (TiVec<StateId, Flow>, Sets) {
    let end = analysis.grammar.terminal_set([END]);
    let mut sets = Sets { pool: IndexSet::default(), unions: FxHashMap::default(), end };
    (cores.iter().map(|core| flow(analysis, cores, core, &mut sets)).collect(), sets)
}

pub(super) fn build(analysis: &Analysis, cores: &States, limits: &Limits) -> Result<(States, Pool), LimitReached> {
    let (flows, sets) = flows(analysis, cores);
    explore(cores, &flows, sets, limits)
}

pub(super) fn build_deep(analysis: &Analysis, k: usize, limits: &Limits) -> Result<(States, Pool), LimitReached> {
    let sets = StringPool::new(Horizon::new(analysis, k, limits)?);
    let cores = super::automaton::build(&analysis.grammar, limits)?;
    explore(&cores, &flows(analysis, &cores).0, sets, limits)
}

fn explore(
    cores: &States,
    flows: &TiVec<StateId, Flow>,
    mut sets: impl Spread,
    limits: &Limits,
) -> Result<(States, Pool), LimitReached> {
    let end = sets.end();
    let mut found: TiVec<StateId, (StateId, Vec<SetId>)> =
        vec![(START_STATE, vec![end; cores[START_STATE].kernel.len()])].into();
    let mut known: TiVec<StateId, FxHashMap<Vec<SetId>, StateId>> = filled(cores.len(), FxHashMap::default());
    let mut states = States::new();
    let (mut key, mut entries): (Vec<SetId>, usize) = Default::default();
    while states.len() < found.len() {
        limits.check_states(found.len(), entries)?;
        let (core_id, lookaheads) = &mut found[states.next_key()];
        let (core, flow) = (&cores[*core_id], &flows[*core_id]);
        let mut slots = std::mem::take(lookaheads);
        let shift_lookaheads = sets.close(core, flow, &mut slots)?;
        let mut state = State { kernel: core.kernel.clone(), shift_lookaheads, ..State::default() };
        state.shifts.reserve_exact(core.shifts.len());
        state.gotos.reserve_exact(core.gotos.len());
        for (symbol, target_core, sources) in &flow.successors {
            key.clear();
            key.extend(sources.iter().map(|&slot| slots[slot]));
            let target = known[*target_core].get(&key).copied().unwrap_or_else(|| {
                known[*target_core].insert(key.clone(), found.next_key());
                found.push_and_get_key((*target_core, key.clone()))
            });
            match *symbol {
                Symbol::Terminal(terminal) => state.shifts.push((terminal, target)),
                Symbol::Nonterminal(nonterminal) => state.gotos.push((nonterminal, target)),
            }
        }
        state.shifts.sort_unstable();
        state.gotos.sort_unstable();
        let reduce = |(reduction, &slot): (&Reduction, &Slot)| {
            Ok(Reduction { rule: reduction.rule, on: sets.copy(slots[slot])? })
        };
        state.reductions = core.reductions.iter().zip(&flow.reductions).map(reduce).collect::<Result<_, _>>()?;
        entries += flow.successors.len() + slots.len();
        state.goto_lookaheads = slots.split_off(core.kernel.len());
        state.kernel_lookaheads = slots;
        states.push(state);
    }
    Ok((states, sets.into_pool()))
}
