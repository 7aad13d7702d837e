//! Whether more lookahead settles a conflict, decided around the conflict and not by building the larger automaton.
//!
//! Two actions clash under canonical LR(k) exactly if, on some one stack, k tokens can follow both. So both are traced
//! down the same path of states (Pager's lanes, 1977). Each lane notes how much of a given string it has supplied, and
//! ends with the set of tokens that it can put after that string.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::arena::{Arena, Move};
use crate::base::index::{TiVec, filled};
use crate::grammar::{ItemId, NonterminalId, Symbol, TerminalId, TerminalSet};
use crate::tables::lr::StateId;

/// What some symbols can do when they start at one place in the string.
#[derive(Clone, PartialEq, Eq)]
struct Reach {
    /// A bit for each place at which they can end, within the string.
    ends: u128,
    /// The tokens that they can put right after it.
    beyond: TerminalSet,
}

struct Matcher {
    string: Vec<TerminalId>,
    /// What it took to make.
    work: usize,
    nothing: TerminalSet,
    /// By nonterminal and starting place.
    reaches: TiVec<NonterminalId, Vec<Reach>>,
}

impl Matcher {
    fn new(arena: &Arena, string: &[TerminalId]) -> Self {
        let (grammar, analysis) = (arena.grammar(), arena.analysis());
        let nothing = grammar.terminal_set([]);
        let mut reaches: TiVec<NonterminalId, Vec<Reach>> =
            filled(grammar.nonterminals.len(), vec![Reach { ends: 0, beyond: nothing.clone() }; string.len()]);
        for (head, row) in reaches.iter_mut_enumerated() {
            row.push(Reach {
                ends: u128::from(analysis.nullable.contains(head)) << string.len(),
                beyond: analysis.first(head).clone(),
            });
        }
        let mut matcher = Self { string: string.to_vec(), work: 0, nothing, reaches };
        for (place, &token) in string.iter().enumerate().rev() {
            matcher
                .reaches
                .iter_mut_enumerated()
                .for_each(|(head, row)| row[place].ends = u128::from(analysis.nullable.contains(head)) << place);
            let starts = |symbol: &Symbol| {
                symbol.nonterminal().map_or(*symbol == token.into(), |inner| analysis.first(inner).contains(token))
            };
            let rules: Vec<_> =
                grammar.live_rules().filter(|(_, rule)| analysis.leading(&rule.body).iter().any(starts)).collect();
            let mut has_grown = true;
            // Backwards, since rules tend to use what is defined further down.
            while std::mem::take(&mut has_grown) {
                matcher.work += rules.len();
                for (_, rule) in rules.iter().rev() {
                    let (mut found, old) = (matcher.through(&rule.body, place), &mut matcher.reaches[rule.head][place]);
                    found.ends |= old.ends;
                    found.beyond.union_with(&old.beyond);
                    has_grown |= found != *old;
                    *old = found;
                }
            }
        }
        matcher
    }

    fn through(&self, symbols: &[Symbol], from: usize) -> Reach {
        let mut reach = Reach { ends: 1 << from, beyond: self.nothing.clone() };
        for &symbol in symbols {
            let starts = std::mem::take(&mut reach.ends);
            for place in (from..=self.string.len()).filter(|place| starts >> place & 1 == 1) {
                match (symbol, self.string.get(place)) {
                    (Symbol::Terminal(terminal), None) => _ = reach.beyond.insert(terminal),
                    (Symbol::Terminal(terminal), Some(&wanted)) => {
                        reach.ends |= u128::from(terminal == wanted) << (place + 1)
                    }
                    (Symbol::Nonterminal(inner), _) => {
                        reach.ends |= self.reaches[inner][place].ends;
                        reach.beyond.union_with(&self.reaches[inner][place].beyond);
                    }
                }
            }
            if reach.ends == 0 {
                break;
            }
        }
        reach
    }
}

/// A lane that still needs tokens from whatever follows `head`, which began `depth` symbols down the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Lane {
    head: NonterminalId,
    depth: usize,
    supplied: usize,
}

/// `None` is a lane that has ended.
type Junction = (StateId, [Option<Lane>; 2]);

pub(super) struct Tracer<'a> {
    arena: &'a Arena,
    /// The items of each state that was needed, by the symbol after the dot.
    items: FxHashMap<StateId, FxHashMap<Symbol, Vec<ItemId>>>,
    matchers: FxHashMap<Vec<TerminalId>, Rc<Matcher>>,
}

impl<'a> Tracer<'a> {
    pub(super) fn new(arena: &'a Arena) -> Self {
        Self { arena, items: FxHashMap::default(), matchers: FxHashMap::default() }
    }

    fn waiting(&mut self, state: StateId, symbol: Symbol) -> &[ItemId] {
        let by_symbol = self.items.entry(state).or_insert_with(|| {
            let mut by_symbol: FxHashMap<Symbol, Vec<ItemId>> = FxHashMap::default();
            for item in self.arena.table.closure(state) {
                self.arena.grammar().items[item]
                    .next
                    .into_iter()
                    .for_each(|next| by_symbol.entry(next).or_default().push(item));
            }
            by_symbol
        });
        by_symbol.get(&symbol).map_or(&[], Vec::as_slice)
    }

    /// The ways in which a lane goes on through `symbols`, the rest of `item`: each with what it can end on.
    fn onward(
        &self,
        matcher: &Matcher,
        item: ItemId,
        symbols: &[Symbol],
        supplied: usize,
    ) -> Vec<(Option<Lane>, Option<TerminalSet>)> {
        let (grammar, reach) = (self.arena.grammar(), matcher.through(symbols, supplied));
        let (head, depth) = (grammar.head(grammar.items[item].rule), grammar.items[item].dot);
        let open = (0..=matcher.string.len())
            .filter(|place| reach.ends >> place & 1 == 1)
            .map(|supplied| (Some(Lane { head, depth, supplied }), None));
        open.chain((!reach.beyond.is_empty()).then(|| (None, Some(reach.beyond.clone())))).collect()
    }

    /// The tokens that can come after `string` whichever move is made, on one stack. It may err towards too many, never
    /// too few. `None` if that takes more work than is left in `budget`.
    pub(super) fn common(
        &mut self,
        states: &[StateId],
        moves: [Move; 2],
        next: TerminalId,
        string: &[TerminalId],
        budget: &mut usize,
    ) -> Option<TerminalSet> {
        const MOST_REACHES: usize = 1_000_000;
        let grammar = self.arena.grammar();
        if self.matchers.len() * grammar.nonterminals.len() * (string.len() + 1) > MOST_REACHES {
            self.matchers.clear();
        }
        let matcher = Rc::clone(
            self.matchers.entry(string.to_vec()).or_insert_with(|| Rc::new(Matcher::new(self.arena, string))),
        );
        // It is charged even if it was at hand, so that no verdict depends on the order of the work.
        let mut work = matcher.work;
        let meet = |set: &TerminalSet, other: Option<&TerminalSet>| {
            other.map_or_else(|| set.clone(), |other| set.intersection(other))
        };
        let everything = grammar.terminal_set(grammar.terminals.keys());
        let mut pending: Vec<(Junction, TerminalSet)> = Vec::new();
        for &state in states {
            let [one, other] = moves.map(|first| {
                let items = match first {
                    Move::Shift => self.waiting(state, next.into()).to_vec(),
                    Move::Reduce(rule) => vec![grammar.item(rule, grammar.body(rule).len())],
                };
                items
                    .into_iter()
                    .flat_map(|item| self.onward(&matcher, item, grammar.rest(item), 0))
                    .collect::<Vec<_>>()
            });
            for (first, second) in one.iter().flat_map(|first| other.iter().map(move |second| (first, second))) {
                pending.push((
                    (state, [first.0, second.0]),
                    meet(&meet(&everything, first.1.as_ref()), second.1.as_ref()),
                ));
            }
        }
        let (mut seen, mut found): (FxHashMap<Junction, TerminalSet>, _) =
            (FxHashMap::default(), grammar.terminal_set([]));
        while let Some((junction @ (state, lanes), tokens)) = pending.pop() {
            work += 1;
            if work > *budget {
                *budget = 0;
                return None;
            }
            let known = seen.entry(junction).or_default();
            let tokens = tokens.without(known).without(&found);
            known.union_with(&tokens);
            match lanes.iter().enumerate().find_map(|(side, lane)| Some((side, lane.filter(|lane| lane.depth == 0)?))) {
                _ if tokens.is_empty() => {}
                _ if lanes == [None, None] => found.union_with(&tokens),
                Some((side, lane)) => {
                    for item in self.waiting(state, lane.head.into()).to_vec() {
                        for (next, ends_on) in self.onward(&matcher, item, grammar.rest(item + 1), lane.supplied) {
                            let lanes = if side == 0 { [next, lanes[1]] } else { [lanes[0], next] };
                            pending.push(((state, lanes), meet(&tokens, ends_on.as_ref())));
                        }
                    }
                }
                None => {
                    let lower = lanes.map(|lane| lane.map(|lane| Lane { depth: lane.depth - 1, ..lane }));
                    pending.extend(
                        self.arena.table.predecessors(state).iter().map(|&earlier| ((earlier, lower), tokens.clone())),
                    );
                }
            }
        }
        *budget = budget.saturating_sub(work);
        Some(found)
    }
}
