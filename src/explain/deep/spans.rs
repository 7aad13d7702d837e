//! Which stretches of one short string of terminals each nonterminal derives, and by which rules.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use crate::analysis::{Analysis, uses};
use crate::grammar::{NonterminalId, RuleId, Symbol, TerminalId, TreeNode};

/// Empty rules that double can make a tree of any size.
const MOST_NODES: usize = 100_000;

/// Whether anything may come after the string.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Exact,
    Prefix,
}

/// From and to, as positions in the string.
pub(super) type Span = (usize, usize);

/// A rule, and the position before each symbol of its body and after the last.
type Way = (RuleId, Vec<usize>);

pub(super) struct Spans<'a> {
    analysis: &'a Analysis,
    pub(super) tokens: &'a [TerminalId],
    extent: Extent,
    /// By head and start, and then by end. A way uses only those that were found before it.
    ways: FxHashMap<(NonterminalId, usize), BTreeMap<usize, Way>>,
}

impl<'a> Spans<'a> {
    pub(super) fn new(analysis: &'a Analysis, tokens: &'a [TerminalId], extent: Extent) -> Self {
        let (grammar, uses) = (&analysis.grammar, uses(&analysis.grammar));
        let mut spans = Self { analysis, tokens, extent, ways: FxHashMap::default() };
        let mut due: IndexSet<RuleId> = grammar.live_rules().map(|(rule, _)| rule).collect();
        while !due.is_empty() {
            for rule in std::mem::take(&mut due) {
                if spans.apply(rule) {
                    due.extend(uses[grammar.head(rule)].iter().map(|&item| grammar.items[item].rule));
                }
            }
        }
        spans
    }

    /// Says whether the rule gave its head a new stretch.
    fn apply(&mut self, rule: RuleId) -> bool {
        let (grammar, mut has_grown) = (&self.analysis.grammar, false);
        for from in 0..=self.tokens.len() {
            for (to, cuts) in self.cuts(grammar.body(rule), from) {
                let known = self.ways.entry((grammar.head(rule), from)).or_default();
                has_grown |= !known.contains_key(&to);
                known.entry(to).or_insert((rule, cuts));
            }
        }
        has_grown
    }

    /// Whether what comes after this position is of no account.
    pub(super) fn is_past(&self, at: usize) -> bool {
        self.extent == Extent::Prefix && at == self.tokens.len()
    }

    fn ends(&self, symbol: Symbol, from: usize) -> Vec<usize> {
        match symbol {
            _ if self.is_past(from) => self.analysis.shortest.length(symbol).map(|_| from).into_iter().collect(),
            Symbol::Terminal(own) => (self.tokens.get(from) == Some(&own)).then_some(from + 1).into_iter().collect(),
            Symbol::Nonterminal(head) => {
                self.ways.get(&(head, from)).into_iter().flat_map(BTreeMap::keys).copied().collect()
            }
        }
    }

    /// Each position that the symbols can lead to, with the positions on one way there.
    pub(super) fn cuts(&self, symbols: &[Symbol], from: usize) -> BTreeMap<usize, Vec<usize>> {
        let mut layers = vec![BTreeMap::from([(from, from)])];
        for (place, &symbol) in symbols.iter().enumerate() {
            let moves = layers[place].keys().flat_map(|&at| self.ends(symbol, at).into_iter().map(move |to| (to, at)));
            let layer: BTreeMap<usize, usize> = moves.collect();
            if layer.is_empty() {
                return BTreeMap::new();
            }
            layers.push(layer);
        }
        let back = |&to: &usize| {
            let mut cuts: Vec<usize> =
                layers.iter().rev().scan(to, |at, layer| Some(std::mem::replace(at, layer[&*at]))).collect();
            cuts.reverse();
            (to, cuts)
        };
        layers[symbols.len()].keys().map(back).collect()
    }

    /// Writes the symbols' trees, as far as the string needs them, and notes each rule used with its stretch.
    pub(super) fn grow(
        &self,
        symbols: &[Symbol],
        cuts: &[usize],
        nodes: &mut Vec<TreeNode>,
        used: &mut IndexSet<(RuleId, Span)>,
    ) -> Option<()> {
        let parts = |symbols: &[Symbol], cuts: &[usize]| -> Vec<(Symbol, Span)> {
            symbols.iter().zip(cuts.windows(2)).rev().map(|(&symbol, cut)| (symbol, (cut[0], cut[1]))).collect()
        };
        let mut pending = parts(symbols, cuts);
        while let Some((symbol, (from, to))) = pending.pop() {
            let Some(head) = symbol.nonterminal().filter(|_| !self.is_past(from)) else {
                nodes.push(TreeNode::Leaf(symbol));
                continue;
            };
            let (rule, cuts) = self.ways.get(&(head, from))?.get(&to).filter(|_| nodes.len() < MOST_NODES)?;
            nodes.push(TreeNode::Rule(*rule));
            used.insert((*rule, (from, to)));
            pending.extend(parts(self.analysis.grammar.body(*rule), cuts));
        }
        Some(())
    }
}
