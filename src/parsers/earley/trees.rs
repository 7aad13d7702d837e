//! The tree with a given number, read straight off the forest: the number picks a way to make each node, and what is
//! left of it is shared between that way's two parts.

use super::Earley;
use super::chart::EntryId;
use super::count::{INFINITE, Node};
use crate::grammar::{Grammar, Symbol, Tree, TreeNode};

/// A node, and which of its trees is wanted.
type Pick = (Node, u64);

enum Task {
    Write(TreeNode),
    /// The entry's rule, with all its children.
    Whole(EntryId, u64),
    /// The children before the entry's dot.
    Children(EntryId, u64),
}

/// The bits in the even places, closed up.
fn even_bits(number: u64) -> u64 {
    (0..32).map(|place| (number >> (2 * place) & 1) << place).sum()
}

impl Earley {
    /// Ways with finitely many trees come first, and the others take turns. So the rank falls whenever a way is taken
    /// that could lead round a cycle.
    fn parts(&self, grammar: &Grammar, (node, mut rank): Pick) -> Option<[Option<Pick>; 2]> {
        let ways = || node.ways(&self.chart, grammar);
        let finite = ways().find(|&way| match self.counts.of_way(way) {
            INFINITE => false,
            count => rank.checked_sub(count).map(|rest| rank = rest).is_none(),
        });
        let way = finite.or_else(|| {
            let ways: Vec<_> = ways().filter(|&way| self.counts.of_way(way) == INFINITE).collect();
            let turn = rank.checked_rem(ways.len() as u64)?;
            rank /= ways.len() as u64;
            Some(ways[turn as usize])
        })?;
        let ranks = match way.map(|part| self.counts.of(part)) {
            [INFINITE, INFINITE] => [even_bits(rank >> 1), even_bits(rank)],
            [left, INFINITE] => [rank % left, rank / left],
            [_, right] => [rank / right, rank % right],
        };
        Some([0, 1].map(|side| Some((way[side]?, ranks[side]))))
    }

    /// Nonterminals that come after `most` nodes are left unexpanded. With no rank, every entry is made as it first
    /// was.
    fn grow(&self, grammar: &Grammar, root: EntryId, rank: Option<u64>, most: usize) -> Tree {
        let item = |entry: EntryId| grammar.items[self.chart.entries[entry].item];
        let leaf = |symbol: Symbol| Task::Write(TreeNode::Leaf(symbol));
        let parts = |pick: Pick| match rank {
            Some(_) => self.parts(grammar, pick),
            None => pick.0.ways(&self.chart, grammar).next().map(|way| way.map(|part| Some((part?, 0)))),
        };
        let (mut nodes, mut tasks) = (Vec::new(), vec![Task::Whole(root, rank.unwrap_or(0))]);
        while let Some(task) = tasks.pop() {
            match task {
                Task::Write(node) => nodes.push(node),
                Task::Whole(entry, _) if nodes.len() >= most => {
                    tasks.push(leaf(self.chart.head(grammar, entry).into()))
                }
                Task::Whole(entry, rank) => {
                    nodes.push(TreeNode::Rule(item(entry).rule));
                    tasks.extend(grammar.rest(self.chart.entries[entry].item).iter().rev().copied().map(leaf));
                    tasks.push(Task::Children(entry, rank));
                }
                Task::Children(entry, rank) => {
                    let Some([mut before, last]) = parts((Node::Entry(entry), rank)) else { continue };
                    let (mark, symbol) = (tasks.len(), grammar.body(item(entry).rule)[item(entry).dot - 1]);
                    tasks.push(if let Some((Node::Entry(child), rank)) = last {
                        Task::Whole(child, rank)
                    } else {
                        leaf(symbol)
                    });
                    // A shortcut left out the nodes of its chain, which are put back from the bottom up.
                    while let Some(pick @ (Node::Chain(waiter), _)) = before {
                        if nodes.len() + (tasks.len() - mark) / 2 >= most {
                            tasks.truncate(mark);
                            tasks.push(leaf(symbol));
                            before = self.chart.entries[waiter].top.map(|top| (Node::Entry(top), 0));
                            break;
                        }
                        let [above, own] = parts(pick).unwrap_or_default();
                        before = above.or(own);
                        if let (Some(_), Some((_, rank))) = (above, own) {
                            tasks
                                .extend([Task::Children(waiter, rank), Task::Write(TreeNode::Rule(item(waiter).rule))]);
                        }
                    }
                    if let Some((Node::Entry(waiter), rank)) = before {
                        tasks.push(Task::Children(waiter, rank));
                    }
                }
            }
        }
        Tree::from_preorder(grammar, nodes)
    }

    /// What the entry has found so far, in about `most` nodes.
    pub(crate) fn partial_tree(&self, grammar: &Grammar, entry: EntryId, most: usize) -> Tree {
        self.grow(grammar, entry, None, most)
    }

    /// The input's tree of this rank, cut short after about `most` nodes.
    pub(crate) fn sketch(&self, grammar: &Grammar, rank: u64, most: usize) -> Option<Tree> {
        let (root, rank) = self.root(grammar, rank)?;
        Some(self.grow(grammar, root, Some(rank), most))
    }

    /// The entry at the root of the input's tree of this rank, and the tree's rank among that entry's.
    pub(crate) fn root(&self, grammar: &Grammar, rank: u64) -> Option<(EntryId, u64)> {
        self.count.as_ref().filter(|count| count.has(rank))?;
        let [_, Some((Node::Entry(root), rank))] = self.parts(grammar, (Node::Root, rank))? else { return None };
        Some((root, rank))
    }

    /// `None` if there is no such tree, or it is larger than the limit allows.
    pub(crate) fn nth_tree(&self, grammar: &Grammar, rank: u64) -> Option<Tree> {
        self.sketch(grammar, rank, self.most_nodes).filter(|tree| tree.leaves().all(|leaf| leaf.terminal().is_some()))
    }
}
