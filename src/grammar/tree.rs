//! A finished tree, kept flat in preorder, so that its depth costs nothing to build, walk or drop.
//!
//! A nonterminal may be left unexpanded, which makes the tree that of a sentential form.

use super::{Grammar, RuleId, Symbol, TerminalId};
use crate::base::index::{TiVec, index_type};

index_type!(
    /// A node's place in preorder.
    TreeIndex
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum TreeNode {
    Leaf(Symbol),
    Rule(RuleId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tree {
    pub(crate) nodes: TiVec<TreeIndex, TreeNode>,
    /// The first node after each node's subtree.
    ends: TiVec<TreeIndex, TreeIndex>,
}

impl Tree {
    pub(crate) const ROOT: TreeIndex = TreeIndex::new(0);

    /// Each rule is followed by a subtree for every symbol of its body.
    pub(crate) fn from_preorder(grammar: &Grammar, nodes: Vec<TreeNode>) -> Self {
        let nodes: TiVec<TreeIndex, TreeNode> = nodes.into();
        let mut ends: TiVec<TreeIndex, TreeIndex> = nodes.keys().map(|node| node + 1).collect();
        for (node, kind) in nodes.iter_enumerated().rev() {
            if let TreeNode::Rule(rule) = *kind {
                ends[node] = grammar.body(rule).iter().fold(node + 1, |child, _| ends[child]);
            }
        }
        Self { nodes, ends }
    }

    pub(crate) fn symbol(&self, grammar: &Grammar, node: TreeIndex) -> Symbol {
        match self.nodes[node] {
            TreeNode::Leaf(symbol) => symbol,
            TreeNode::Rule(rule) => grammar.head(rule).into(),
        }
    }

    pub(crate) fn end(&self, node: TreeIndex) -> TreeIndex {
        self.ends[node]
    }

    pub(crate) fn children(&self, node: TreeIndex) -> impl Iterator<Item = TreeIndex> + '_ {
        let inside = move |child: TreeIndex| (child < self.ends[node]).then_some(child);
        std::iter::successors(inside(node + 1), move |&child| inside(self.ends[child]))
    }

    /// From the root down to the node.
    pub(crate) fn path_to(&self, node: TreeIndex) -> Vec<TreeIndex> {
        let towards = |&here: &TreeIndex| self.children(here).find(|&child| (child..self.ends[child]).contains(&node));
        std::iter::successors(Some(Self::ROOT), towards).collect()
    }

    /// The nodes that the other tree lacks: it does not have that rule over those leaves.
    pub(crate) fn differences(&self, other: &Self) -> Vec<TreeIndex> {
        let known: rustc_hash::FxHashSet<_> = other.stretches().map(|(_, stretch)| stretch).collect();
        self.stretches().filter(|(_, stretch)| !known.contains(stretch)).map(|(node, _)| node).collect()
    }

    /// Each inner node, with its rule and where each of its children starts and ends among the leaves.
    fn stretches(&self) -> impl Iterator<Item = (TreeIndex, (RuleId, Vec<usize>))> + '_ {
        let mut before: TiVec<TreeIndex, usize> = vec![0].into();
        for (node, kind) in self.nodes.iter_enumerated() {
            before.push(before[node] + usize::from(matches!(kind, TreeNode::Leaf(_))));
        }
        self.nodes.iter_enumerated().filter_map(move |(node, kind)| {
            let TreeNode::Rule(rule) = *kind else { return None };
            Some((node, (rule, self.children(node).chain([self.ends[node]]).map(|edge| before[edge]).collect())))
        })
    }

    pub(crate) fn leaves(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.nodes.iter().filter_map(|node| match *node {
            TreeNode::Leaf(symbol) => Some(symbol),
            TreeNode::Rule(_) => None,
        })
    }

    pub(crate) fn sentence(&self) -> Vec<TerminalId> {
        self.leaves().filter_map(Symbol::terminal).collect()
    }

    /// Children before their parent: the order in which a bottom-up parser makes the nodes.
    pub(crate) fn postorder(&self) -> Vec<TreeIndex> {
        let mut order = Vec::with_capacity(self.nodes.len());
        let mut open: Vec<TreeIndex> = Vec::new();
        for node in self.nodes.keys() {
            open.push(node);
            while let Some(done) = open.pop_if(|parent| self.ends[*parent] == node + 1) {
                order.push(done);
            }
        }
        order
    }
}
