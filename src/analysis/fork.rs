//! Two sentences that a top-down parser cannot tell apart: they agree up to the choice and through the lookahead, but
//! need different rules.
//!
//! First comes the cheapest way for each nonterminal to cover each stretch of the lookahead. Then the search climbs
//! from the two rules to the start symbol, by one path for both, while each side goes on covering the lookahead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::Analysis;
use super::horizon::{Meter, until_stable, uses};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{AUGMENTING_RULE, END, ItemId, NonterminalId, RuleId, Symbol, TerminalId, Tree, TreeNode};

#[derive(Clone, Debug)]
pub(crate) struct Fork {
    pub(crate) rules: [RuleId; 2],
    pub(crate) trees: [Tree; 2],
    /// How many tokens come before the choice.
    pub(crate) at: usize,
}

/// Larger trees explain nothing.
const MOST_COST: usize = 100_000;

/// How some symbols cover a stretch of the lookahead. Past its end, anything goes.
#[derive(Clone)]
struct Cover {
    cost: usize,
    /// How much is covered before each symbol, and after the last.
    cuts: Vec<usize>,
}

/// A nonterminal on the path, and how much each side has covered when it is complete.
type Rung = (NonterminalId, [usize; 2]);

struct Climb {
    cost: usize,
    /// The rung below, and the item that has its nonterminal after the dot.
    below: Option<(Rung, ItemId)>,
    covers: [Cover; 2],
}

struct Search<'a> {
    analysis: &'a Analysis,
    lookahead: &'a [TerminalId],
    meter: Meter<'a>,
    best: FxHashMap<(NonterminalId, usize, usize), (RuleId, Cover)>,
}

impl Search<'_> {
    fn cost(&self, symbol: Symbol, from: usize, to: usize) -> Option<usize> {
        match symbol {
            _ if from == self.lookahead.len() => self.analysis.shortest.length(symbol),
            Symbol::Terminal(terminal) => (to == from + 1 && self.lookahead[from] == terminal).then_some(1),
            Symbol::Nonterminal(inner) => self.best.get(&(inner, from, to)).map(|(_, cover)| cover.cost),
        }
    }

    /// The cheapest cover for each place where the symbols can end.
    fn covers(&self, symbols: &[Symbol], from: usize) -> Result<Vec<(usize, Cover)>, LimitReached> {
        let mut found = vec![(from, Cover { cost: 1, cuts: vec![from] })];
        for (place, &symbol) in symbols.iter().enumerate() {
            self.meter.spend(found.len() * (1 + place / 16))?;
            let reach = |to: usize| {
                let ways = found.iter().filter(|(end, _)| *end <= to);
                let costs =
                    ways.filter_map(|(end, old)| Some((old.cost.saturating_add(self.cost(symbol, *end, to)?), old)));
                let (cost, old) = costs.min_by_key(|way| way.0).filter(|way| way.0 <= MOST_COST)?;
                Some((to, Cover { cost, cuts: [&old.cuts[..], &[to]].concat() }))
            };
            found = (from..=self.lookahead.len()).filter_map(reach).collect();
        }
        Ok(found)
    }

    fn improve(&mut self, rule: RuleId) -> Result<bool, LimitReached> {
        let (grammar, mut improved) = (&self.analysis.grammar, false);
        for from in 0..self.lookahead.len() {
            for (to, cover) in self.covers(grammar.body(rule), from)? {
                let key = (grammar.head(rule), from, to);
                if self.best.get(&key).is_none_or(|(_, old)| cover.cost < old.cost) {
                    self.best.insert(key, (rule, cover));
                    improved = true;
                }
            }
        }
        Ok(improved)
    }

    /// The rungs from the start symbol down to the choice.
    fn climb(&self, rules: [RuleId; 2]) -> Result<Option<Vec<Climb>>, LimitReached> {
        let grammar = &self.analysis.grammar;
        let (uses, mut queue) = (uses(grammar), BinaryHeap::new());
        let mut known: FxHashMap<Rung, Climb> = FxHashMap::default();
        let mut moves = vec![(grammar.head(rules[0]), 0, None, rules.map(|rule| (grammar.body(rule), 0)))];
        loop {
            for (head, spent, below, [one, other]) in moves.drain(..) {
                let others = self.covers(other.0, other.1)?;
                for (end, cover) in self.covers(one.0, one.1)? {
                    for (other_end, other) in &others {
                        let (rung, cost) = ((head, [end, *other_end]), spent + cover.cost + other.cost);
                        if cost <= MOST_COST && known.get(&rung).is_none_or(|old| cost < old.cost) {
                            known.insert(rung, Climb { cost, below, covers: [cover.clone(), other.clone()] });
                            queue.push(Reverse((cost, rung)));
                        }
                    }
                }
            }
            let Some(Reverse((cost, rung @ (head, ends)))) = queue.pop() else { return Ok(None) };
            if head == grammar.start && ends.iter().all(|&end| matches!(self.lookahead[end..], [] | [END])) {
                let top = known.remove(&rung);
                return Ok(Some(std::iter::successors(top, |above| known.remove(&above.below?.0)).collect()));
            }
            self.meter.spend(uses[head].len())?;
            for &item in uses[head].iter().filter(|&&item| grammar.items[item].rule != AUGMENTING_RULE) {
                let Some(length) = self.analysis.shortest.length_of(self.before(item)) else { continue };
                let (parent, rest) = (grammar.head(grammar.items[item].rule), grammar.rest(item + 1));
                moves.push((parent, cost + 2 * length.min(MOST_COST), Some((rung, item)), ends.map(|end| (rest, end))));
            }
        }
    }

    fn before(&self, item: ItemId) -> &[Symbol] {
        let grammar = &self.analysis.grammar;
        &grammar.body(grammar.items[item].rule)[..grammar.items[item].dot]
    }

    fn tree(&self, path: &[Climb], rule: RuleId, side: usize) -> Option<Tree> {
        let grammar = &self.analysis.grammar;
        let pieces = |symbols: &[Symbol], cover: &Cover| -> Vec<(Symbol, usize, usize)> {
            symbols.iter().zip(cover.cuts.windows(2)).rev().map(|(&symbol, cut)| (symbol, cut[0], cut[1])).collect()
        };
        let (mut nodes, mut pending) = (Vec::new(), Vec::new());
        for climb in path {
            let item = climb.below.map(|(_, item)| item);
            nodes.push(TreeNode::Rule(item.map_or(rule, |item| grammar.items[item].rule)));
            nodes.extend(item.into_iter().flat_map(|item| self.before(item)).copied().map(TreeNode::Leaf));
            pending.extend(pieces(item.map_or(grammar.body(rule), |item| grammar.rest(item + 1)), &climb.covers[side]));
        }
        while let Some((symbol, from, to)) = pending.pop() {
            match symbol.nonterminal().and_then(|inner| self.best.get(&(inner, from, to))) {
                Some((rule, cover)) => {
                    nodes.push(TreeNode::Rule(*rule));
                    pending.extend(pieces(grammar.body(*rule), cover));
                }
                None => nodes.push(TreeNode::Leaf(symbol)),
            }
        }
        self.analysis.shortest.complete(grammar, nodes)
    }
}

impl Fork {
    /// For two rules of one nonterminal. `None` if no one stack makes both of them right on this lookahead.
    pub(crate) fn find(
        analysis: &Analysis,
        lookahead: &[TerminalId],
        rules: [RuleId; 2],
        limits: &Limits,
    ) -> Result<Option<Self>, LimitReached> {
        let mut search = Search { analysis, lookahead, meter: Meter::new(limits), best: FxHashMap::default() };
        until_stable(&analysis.grammar, |rule| search.improve(rule))?;
        Ok(search.climb(rules)?.and_then(|path| {
            let items = path.iter().filter_map(|climb| climb.below).map(|(_, item)| item);
            let at = items.filter_map(|item| analysis.shortest.length_of(search.before(item))).sum();
            Some(Self { rules, trees: [search.tree(&path, rules[0], 0)?, search.tree(&path, rules[1], 1)?], at })
        }))
    }
}
