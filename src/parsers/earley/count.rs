//! How many trees the forest holds: a sum over the ways to make a node, of the product of each way's two parts.
//!
//! Every node has some tree, so a node that reaches a cycle has infinitely many.

use std::fmt;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::chart::{Chart, EntryId, Link};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::Grammar;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum TreeCount {
    Finite(BigUint),
    Infinite,
}

impl TreeCount {
    /// Whether there is a tree with this number, counted from 0.
    pub(crate) fn has(&self, rank: u64) -> bool {
        !matches!(self, Self::Finite(count) if *count <= rank.into())
    }
}

impl fmt::Display for TreeCount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Finite(count) => count.fmt(out),
            Self::Infinite => out.write_str("infinite"),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Node {
    Root,
    Entry(EntryId),
    /// The entry and all those above it in its chain.
    Chain(EntryId),
}

/// A missing part is a token, or nothing.
pub(super) type Way = [Option<Node>; 2];

impl Node {
    fn slot(self) -> usize {
        match self {
            Self::Root => 0,
            Self::Entry(entry) => 2 * entry.index() + 1,
            Self::Chain(entry) => 2 * entry.index() + 2,
        }
    }

    /// None for a predicted entry, which has one tree. The first leads only to earlier entries.
    pub(super) fn ways<'a>(self, chart: &'a Chart, grammar: &Grammar) -> impl Iterator<Item = Way> + use<'a> {
        let way = |link: Link| {
            [Some(if link.is_shortcut { Self::Chain } else { Self::Entry }(link.waiter)), link.child.map(Self::Entry)]
        };
        let (roots, entry, chain) = match self {
            Self::Root => (&chart.roots[..], None, None),
            Self::Entry(entry) => (&[][..], Some(entry), None),
            Self::Chain(entry) => {
                (&[][..], None, Some([chart.above(grammar, entry).map(Self::Chain), Some(Self::Entry(entry))]))
            }
        };
        let links = entry.into_iter().flat_map(|entry| chart.links_of(entry)).map(way);
        roots.iter().map(|&root| [None, Some(Self::Entry(root))]).chain(links).chain(chain)
    }
}

pub(super) const INFINITE: u64 = u64::MAX;
/// This many or more, but finitely many.
const MANY: u64 = u64::MAX - 1;
/// So many bits of a large number cost one step.
const BITS_PER_STEP: u64 = 512;

/// Each node's trees, up to [`MANY`]. It is empty where there is only one tree.
#[derive(Debug, Default)]
pub(super) struct Counts(Vec<u64>);

impl Counts {
    pub(super) fn of(&self, node: Option<Node>) -> u64 {
        node.and_then(|node| self.0.get(node.slot())).map_or(1, |&count| count)
    }

    pub(super) fn of_way(&self, way: Way) -> u64 {
        let [left, right] = way.map(|part| self.of(part));
        if left.max(right) == INFINITE { INFINITE } else { left.saturating_mul(right).min(MANY) }
    }

    pub(super) fn new(chart: &Chart, grammar: &Grammar, limits: &Limits) -> Result<(Self, TreeCount), LimitReached> {
        if chart.roots.len() == 1 && chart.entries.keys().all(|entry| chart.links_of(entry).nth(1).is_none()) {
            return Ok((Self::default(), TreeCount::Finite(1_u8.into())));
        }
        let mut counts = Self(vec![0; 2 * chart.entries.len() + 1]);
        let (mut pending, mut large) = (vec![(Node::Root, false)], Vec::new());
        while let Some((node, has_parts)) = pending.pop() {
            limits.watch.report(chart.entries.len())?;
            if has_parts {
                let each = node.ways(chart, grammar).map(|way| counts.of_way(way));
                let add = |sum: u64, more: u64| {
                    if sum.max(more) == INFINITE { INFINITE } else { sum.saturating_add(more).min(MANY) }
                };
                counts.0[node.slot()] = each.reduce(add).unwrap_or(1);
                large.extend((counts.0[node.slot()] == MANY).then_some(node));
            } else if counts.0[node.slot()] == 0 {
                // Whatever meets it again before it is counted is on a cycle.
                counts.0[node.slot()] = INFINITE;
                pending.push((node, true));
                pending.extend(node.ways(chart, grammar).flatten().flatten().map(|part| (part, false)));
            }
        }
        if counts.of(Some(Node::Root)) == INFINITE {
            return Ok((counts, TreeCount::Infinite));
        }
        let (mut exact, mut bits) = (FxHashMap::<Node, BigUint>::default(), 0);
        let value = |exact: &FxHashMap<Node, BigUint>, part: Option<Node>| {
            part.and_then(|part| exact.get(&part)).cloned().unwrap_or_else(|| counts.of(part).into())
        };
        for node in large {
            let mut sum = BigUint::default();
            for [left, right] in node.ways(chart, grammar) {
                sum += value(&exact, left) * value(&exact, right);
                bits += sum.bits();
                limits.check_steps((bits / BITS_PER_STEP) as usize)?;
            }
            exact.insert(node, sum);
        }
        let total = TreeCount::Finite(value(&exact, Some(Node::Root)));
        Ok((counts, total))
    }
}
