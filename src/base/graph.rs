//! Graph searches that keep their own stacks, so that a chain of any length is safe.

use std::collections::VecDeque;
use std::hash::Hash;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::bitset::BitSet;
use super::index::{Index, TiVec, filled};

pub(crate) type Edges<I> = TiVec<I, Vec<I>>;

/// Visits the strongly connected components, each after all that it can reach (Tarjan, 1972).
pub(crate) fn for_each_component<I: Index>(edges: &Edges<I>, mut visit: impl FnMut(&[I])) {
    const UNSEEN: usize = 0;
    const DONE: usize = usize::MAX;
    let mut low: TiVec<I, usize> = filled(edges.len(), UNSEEN);
    let mut open: Vec<I> = Vec::new();
    let mut calls: Vec<(I, usize, usize)> = Vec::new();
    for root in edges.keys() {
        if low[root] != UNSEEN {
            continue;
        }
        open.push(root);
        low[root] = open.len();
        calls.push((root, 0, open.len()));
        while let Some((node, next_edge, depth)) = calls.last_mut() {
            let (node, depth) = (*node, *depth);
            match edges[node].get(*next_edge) {
                Some(&target) if low[target] == UNSEEN => {
                    open.push(target);
                    low[target] = open.len();
                    calls.push((target, 0, open.len()));
                }
                Some(&target) => {
                    *next_edge += 1;
                    low[node] = low[node].min(low[target]);
                }
                None => {
                    calls.pop();
                    if low[node] == depth {
                        visit(&open[depth - 1..]);
                        open.drain(depth - 1..).for_each(|member| low[member] = DONE);
                    }
                }
            }
        }
    }
}

/// Adds to each set the sets of all the nodes that it reaches (DeRemer and Pennello's Digraph, 1982).
pub(crate) fn close_sets<I: Index, M: Index>(edges: &Edges<I>, sets: &mut TiVec<I, BitSet<M>>) {
    for_each_component(edges, |members| {
        let mut union = std::mem::take(&mut sets[members[0]]);
        for &target in members.iter().flat_map(|&member| &edges[member]) {
            union.union_with(&sets[target]);
        }
        for &member in &members[1..] {
            sets[member].clone_from(&union);
        }
        sets[members[0]] = union;
    });
}

/// The nodes that can reach themselves.
pub(crate) fn on_cycles<I: Index>(edges: &Edges<I>) -> BitSet<I> {
    let mut found = BitSet::new(edges.len());
    for_each_component(edges, |members| {
        if members.len() > 1 || edges[members[0]].contains(&members[0]) {
            for &member in members {
                found.insert(member);
            }
        }
    });
    found
}

/// The labels along a shortest path of one edge or more, from `start` to a node that `is_goal`.
pub(crate) fn shortest_path<N: Copy + Eq + Hash, L: Clone, E: IntoIterator<Item = (L, N)>>(
    start: N,
    mut edges: impl FnMut(N) -> E,
    is_goal: impl Fn(N) -> bool,
) -> Option<Vec<L>> {
    let mut reached: IndexMap<N, Option<(usize, L)>, FxBuildHasher> = IndexMap::default();
    reached.insert(start, None);
    let mut queue = VecDeque::from([(0, start)]);
    while let Some((place, node)) = queue.pop_front() {
        for (label, target) in edges(node) {
            if is_goal(target) {
                let earlier = std::iter::successors(reached[place].as_ref(), |(from, _)| reached[*from].as_ref());
                let mut path: Vec<L> = std::iter::once(label).chain(earlier.map(|(_, label)| label.clone())).collect();
                path.reverse();
                return Some(path);
            }
            if !reached.contains_key(&target) {
                queue.push_back((reached.len(), target));
                reached.insert(target, Some((place, label)));
            }
        }
    }
    None
}
