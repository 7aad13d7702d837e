//! LALR(1) lookaheads from the LR(0) automaton (DeRemer and Pennello, 1982).
//!
//! What may follow a goto `(p, A)` is what can be read after it, and what follows each goto that it is included in:
//! `(p, A)` includes `(q, B)` if `B → β A γ`, γ can vanish and β leads from q to p. A reduction by `A → ω` looks back
//! along ω to its gotos, and takes what follows them.
//!
//! Gotos on one nonterminal whose rules all make the same first moves have the same paths from there on. They form a
//! group, whose rules are followed once: a list of 400 keywords is walked a few times, not once for each of its uses.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::automaton::moves_on;
use super::{Pool, START_STATE, SetId, StateId, States};
use crate::analysis::Analysis;
use crate::base::bitset::BitSet;
use crate::base::graph::{Edges, close_sets};
use crate::base::index::{TiVec, filled};
use crate::grammar::{END, Grammar, NonterminalId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::tables::LookaheadSet;

/// Gives every reduction its lookaheads, and returns what follows each goto.
pub(super) fn add_lookaheads(analysis: &Analysis, states: &mut States) -> Pool {
    let grammar = &analysis.grammar;
    let mut entry_goto = SetId::new(0);
    for state in states.iter_mut() {
        state.goto_lookaheads = (0..state.gotos.len()).map(|place| entry_goto + place).collect();
        entry_goto = entry_goto + state.gotos.len();
    }
    let Relations { includes, lookbacks, .. } = relations(analysis, states, entry_goto);

    let (reads, mut follows) = (read_sets(analysis, states), TiVec::with_capacity(includes.len()));
    for state in states.iter() {
        follows.extend(state.gotos.iter().map(|&(_, target)| reads[target].clone()));
    }
    // Nothing has a goto on the entry nonterminal, so one is imagined, with the end after it.
    follows.push(grammar.terminal_set([END]));
    follows.resize(includes.len(), grammar.terminal_set([]));
    close_sets(&includes, &mut follows);

    for reduction in states.iter_mut().flat_map(|state| &mut state.reductions) {
        reduction.on = LookaheadSet::Tokens(grammar.terminal_set([]));
    }
    for (state, rule, source) in lookbacks {
        let reductions = &mut states[state].reductions;
        if let Ok(place) = reductions.binary_search_by_key(&rule, |reduction| reduction.rule)
            && let LookaheadSet::Tokens(set) = &mut reductions[place].on
        {
            set.union_with(&follows[source]);
        }
    }
    follows.into_iter().take(entry_goto.index() + 1).map(LookaheadSet::Tokens).collect()
}

/// How the rules of one nonterminal begin.
struct Openings {
    /// Each with its first symbol.
    rules: Vec<(Symbol, RuleId)>,
    batch: Batch,
    /// The first nonterminals after which a whole body can vanish.
    included: Vec<NonterminalId>,
    empty_rules: Vec<RuleId>,
}

/// A run of rules. It is split into ever smaller ones, so that one keyword with a state of its own parts only a few
/// rules from the rest.
struct Batch {
    places: Range<usize>,
    parts: Vec<Batch>,
    /// By the states after the first symbols: plain integers, since a slice of them hashes as one run of bytes.
    groups: FxHashMap<Box<[u32]>, SetId>,
}

impl Batch {
    const PARTS: usize = 6;

    fn new(places: Range<usize>) -> Self {
        let size = places.len().div_ceil(Self::PARTS).max(Self::PARTS);
        let part = |start: usize| Self::new(start..places.end.min(start + size));
        let parts = if places.len() > 2 * size { places.clone().step_by(size).map(part).collect() } else { Vec::new() };
        Self { places, parts, groups: FxHashMap::default() }
    }
}

struct Relations<'a> {
    grammar: &'a Grammar,
    states: &'a States,
    shapes: TiVec<RuleId, (usize, usize)>,
    /// Over the gotos, and after them the groups of gotos.
    includes: Edges<SetId>,
    lookbacks: Vec<(StateId, RuleId, SetId)>,
}

impl Relations<'_> {
    fn openings(&self, head: NonterminalId) -> Openings {
        let (mut rules, mut included, mut empty_rules) = (Vec::new(), Vec::new(), Vec::new());
        for &rule in self.grammar.rules_of(head) {
            let (length, vanishing_from) = self.shapes[rule];
            match self.grammar.body(rule)[..length].first() {
                None => empty_rules.push(rule),
                Some(&first) => {
                    rules.push((first, rule));
                    included.extend(first.nonterminal().filter(|_| vanishing_from <= 1));
                }
            }
        }
        rules.sort_unstable();
        Openings { batch: Batch::new(0..rules.len()), rules, included, empty_rules }
    }

    /// Puts a goto, or a group of them, into the group that makes the same first moves with the rules of the batch.
    fn join(&mut self, member: SetId, batch: &mut Batch, rules: &[(Symbol, RuleId)], first_moves: &[u32]) {
        let moves = &first_moves[batch.places.clone()];
        if let Some(&group) = batch.groups.get(moves) {
            return self.includes[group].push(member);
        }
        let group = self.includes.push_and_get_key(vec![member]);
        batch.groups.insert(moves.into(), group);
        batch.parts.iter_mut().for_each(|part| self.join(group, part, rules, first_moves));
        for place in batch.places.clone().filter(|_| batch.parts.is_empty()) {
            self.walk(rules[place].1, StateId::new(first_moves[place] as usize), group);
        }
    }

    /// Follows a rule of the group from the state after its first symbol.
    fn walk(&mut self, rule: RuleId, mut here: StateId, group: SetId) {
        let (length, vanishing_from) = self.shapes[rule];
        for (dot, &symbol) in self.grammar.body(rule)[..length].iter().enumerate().skip(1) {
            let state = &self.states[here];
            here = match symbol {
                Symbol::Terminal(terminal) => state.shift(terminal).unwrap_or(here),
                Symbol::Nonterminal(inner) => state.goto_place(inner).map_or(here, |place| {
                    if dot + 1 >= vanishing_from {
                        self.includes[state.goto_lookaheads[place]].push(group);
                    }
                    state.gotos[place].1
                }),
            };
        }
        self.lookbacks.push((here, rule, group));
    }
}

fn relations<'a>(analysis: &'a Analysis, states: &'a States, entry_goto: SetId) -> Relations<'a> {
    let grammar = &analysis.grammar;
    let shapes = grammar.rules.keys().map(|rule| shape(analysis, rule)).collect();
    let includes = filled(entry_goto.index() + 1, Vec::new());
    let mut found = Relations { grammar, states, shapes, includes, lookbacks: Vec::new() };
    let mut openings: TiVec<NonterminalId, Openings> =
        grammar.nonterminals.keys().map(|head| found.openings(head)).collect();
    // The transitions of the state in hand, for looking up directly.
    let mut shifts: TiVec<TerminalId, StateId> = filled(grammar.terminals.len(), START_STATE);
    let mut gotos: TiVec<NonterminalId, (StateId, SetId)> = filled(openings.len(), (START_STATE, entry_goto));
    let mut first_moves: Vec<u32> = Vec::new();
    for (source, state) in states.iter_enumerated().filter(|(id, state)| *id == START_STATE || !state.gotos.is_empty())
    {
        state.shifts.iter().for_each(|&(terminal, target)| shifts[terminal] = target);
        state.gotos.iter().zip(&state.goto_lookaheads).for_each(|(&(head, target), &set)| gotos[head] = (target, set));
        let entry = (source == START_STATE).then_some(grammar.entry());
        for head in state.gotos.iter().map(|goto| goto.0).chain(entry) {
            let (goto, openings) = (gotos[head].1, &mut openings[head]);
            found.lookbacks.extend(openings.empty_rules.iter().map(|&rule| (source, rule, goto)));
            openings.included.iter().for_each(|&inner| found.includes[gotos[inner].1].push(goto));
            first_moves.clear();
            first_moves.extend(openings.rules.iter().map(|&(first, _)| match first {
                Symbol::Terminal(terminal) => shifts[terminal].index() as u32,
                Symbol::Nonterminal(inner) => gotos[inner].0.index() as u32,
            }));
            found.join(goto, &mut openings.batch, &openings.rules, &first_moves);
        }
    }
    found
}

/// How many transitions lead through the rule's body, and from where on the body can vanish.
fn shape(analysis: &Analysis, rule: RuleId) -> (usize, usize) {
    let grammar = &analysis.grammar;
    let length = (0..).take_while(|&dot| moves_on(grammar, grammar.item(rule, dot)).is_some()).count();
    let last_solid = grammar.body(rule)[..length].iter().rposition(|&symbol| !analysis.is_nullable(symbol));
    (length, last_solid.map_or(0, |place| place + 1))
}

/// What can be shifted next from a goto's target, after any gotos on nullable nonterminals. It is computed for
/// states, of which there are fewer than gotos.
fn read_sets(analysis: &Analysis, states: &States) -> TiVec<StateId, TerminalSet> {
    let mut sets: TiVec<StateId, TerminalSet> = filled(states.len(), TerminalSet::default());
    let targets = BitSet::of(states.len(), states.iter().flat_map(|state| &state.gotos).map(|goto| goto.1));
    for id in targets.iter() {
        sets[id] = analysis.grammar.terminal_set(states[id].shifts.iter().map(|shift| shift.0));
    }
    let over_nullable = |(id, state): (StateId, &super::State)| {
        let gotos = if targets.contains(id) { &state.gotos[..] } else { &[] };
        gotos.iter().filter(|goto| analysis.nullable.contains(goto.0)).map(|goto| goto.1).collect()
    };
    close_sets(&states.iter_enumerated().map(over_nullable).collect(), &mut sets);
    sets
}
