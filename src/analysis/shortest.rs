//! The shortest sentence of each nonterminal (Knuth's generalisation of Dijkstra's algorithm, 1977).
//!
//! It settles two other questions on the way: a nonterminal is nullable if the length is 0, and unproductive if
//! there is none.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::base::index::{TiVec, filled};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId, Tree, TreeNode};

/// Tokens first, then nodes, so that the smallest of the shortest trees wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    tokens: usize,
    nodes: usize,
}

#[derive(Debug)]
pub(crate) struct Shortest {
    best: TiVec<NonterminalId, Option<(Cost, RuleId)>>,
}

impl Shortest {
    /// Thirty rules that double make a tree of a billion nodes, so none larger than this is written out.
    const MOST_NODES: usize = 1_000_000;

    pub(crate) fn new(grammar: &Grammar) -> Self {
        let mut best: TiVec<NonterminalId, Option<(Cost, RuleId)>> = filled(grammar.nonterminals.len(), None);
        let mut uses: TiVec<NonterminalId, Vec<RuleId>> = filled(grammar.nonterminals.len(), Vec::new());
        let mut open: TiVec<RuleId, (usize, Cost)> = TiVec::new();
        let mut ready = BinaryHeap::new();
        for (id, rule) in grammar.live_rules() {
            let inner = rule.body.iter().filter_map(|symbol| symbol.nonterminal());
            let waiting = inner.inspect(|&nonterminal| uses[nonterminal].push(id)).count();
            let tokens = rule.body.len() - waiting;
            let cost = Cost { tokens, nodes: tokens + 1 };
            open.push((waiting, cost));
            ready.extend((waiting == 0).then_some(Reverse((cost, id))));
        }
        while let Some(Reverse((cost, rule))) = ready.pop() {
            let head = grammar.head(rule);
            if best[head].is_some() {
                continue;
            }
            best[head] = Some((cost, rule));
            for &user in &uses[head] {
                let (waiting, sum) = &mut open[user];
                *waiting -= 1;
                *sum = Cost {
                    tokens: sum.tokens.saturating_add(cost.tokens),
                    nodes: sum.nodes.saturating_add(cost.nodes),
                };
                ready.extend((*waiting == 0).then_some(Reverse((*sum, user))));
            }
        }
        Self { best }
    }

    /// `None` if the symbol derives no sentence.
    pub(crate) fn length(&self, symbol: Symbol) -> Option<usize> {
        symbol.nonterminal().map_or(Some(1), |nonterminal| self.best[nonterminal].map(|(cost, _)| cost.tokens))
    }

    pub(crate) fn length_of(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0_usize, |sum, &symbol| Some(sum.saturating_add(self.length(symbol)?)))
    }

    /// The rule at the root of the shortest tree.
    pub(crate) fn rule(&self, head: NonterminalId) -> Option<RuleId> {
        self.best[head].map(|(_, rule)| rule)
    }

    /// Appends the symbol's shortest tree in preorder, unless it has none or it is too large.
    pub(crate) fn grow(&self, grammar: &Grammar, symbol: Symbol, nodes: &mut Vec<TreeNode>) -> Option<()> {
        if let Symbol::Nonterminal(head) = symbol {
            self.best[head].filter(|(cost, _)| cost.nodes.saturating_add(nodes.len()) <= Self::MOST_NODES)?;
        }
        let mut pending = vec![symbol];
        while let Some(symbol) = pending.pop() {
            match symbol.nonterminal().and_then(|head| self.rule(head)) {
                Some(rule) => {
                    nodes.push(TreeNode::Rule(rule));
                    pending.extend(grammar.body(rule).iter().rev());
                }
                None => nodes.push(TreeNode::Leaf(symbol)),
            }
        }
        Some(())
    }

    /// The shortest sentence, unless there is none or its tree has more than `most_nodes`.
    pub(crate) fn sentence(
        &self,
        grammar: &Grammar,
        head: NonterminalId,
        most_nodes: usize,
    ) -> Option<Vec<TerminalId>> {
        self.best[head].filter(|(cost, _)| cost.nodes <= most_nodes)?;
        Some(self.complete(grammar, [TreeNode::Leaf(head.into())])?.sentence())
    }

    /// The tree with each unexpanded nonterminal grown into its shortest sentence.
    pub(crate) fn complete(&self, grammar: &Grammar, preorder: impl IntoIterator<Item = TreeNode>) -> Option<Tree> {
        let mut nodes = Vec::new();
        for node in preorder {
            match node {
                TreeNode::Leaf(symbol) => self.grow(grammar, symbol, &mut nodes)?,
                TreeNode::Rule(_) => nodes.push(node),
            }
        }
        Some(Tree::from_preorder(grammar, nodes))
    }
}
