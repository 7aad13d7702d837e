//! From what a search found to whole trees, and from those to the part that is worth reading.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use rustc_hash::FxHashMap;

use super::arena::{self, Arena};
use super::search::{Event, Found, Who};
use crate::analysis::Analysis;
use crate::grammar::{AUGMENTING_RULE, Grammar, ItemId, Symbol, Tree, TreeIndex, TreeNode};
use crate::parsers::Action;
use crate::tables::lr::{START_STATE, StateId};

#[derive(Clone, Debug)]
pub(crate) struct Example {
    pub(crate) action: Action,
    /// The tree with every nonterminal that does not matter left unexpanded.
    pub(crate) form: Excerpt,
    /// The tree of a whole sentence, and the index of the lookahead in that.
    pub(crate) tree: Tree,
    pub(crate) at: usize,
    /// Whether the precedence declarations allow the tree.
    pub(crate) obeys_precedence: bool,
}

/// A tree, and how many of its leaves stand before the conflict.
#[derive(Clone, Debug)]
pub(crate) struct Excerpt {
    pub(crate) tree: Tree,
    pub(crate) dot: usize,
}

impl Excerpt {
    fn leaves_before(&self, node: TreeIndex) -> usize {
        self.tree.nodes[..node].iter().filter(|node| matches!(node, TreeNode::Leaf(_))).count()
    }

    fn under(&self, grammar: &Grammar, node: TreeIndex) -> Self {
        let tree = Tree::from_preorder(grammar, self.tree.nodes[node..self.tree.end(node)].raw.to_vec());
        Self { dot: self.dot.saturating_sub(self.leaves_before(node)).min(tree.leaves().count()), tree }
    }

    /// The lowest node that has the leaves on both sides of the dot under it, or else the root.
    pub(crate) fn joint(&self) -> TreeIndex {
        let mut leaves =
            self.tree.nodes.iter_enumerated().filter(|(_, node)| matches!(node, TreeNode::Leaf(_))).map(|(id, _)| id);
        let neighbours = self.dot.checked_sub(1).and_then(|before| leaves.nth(before)).zip(leaves.next());
        let joint = neighbours.and_then(|(before, after)| {
            self.tree.path_to(before).into_iter().rfind(|&node| self.tree.end(node) > after)
        });
        joint.unwrap_or(Tree::ROOT)
    }

    pub(crate) fn around_dot(&self, grammar: &Grammar) -> Self {
        self.under(grammar, self.joint())
    }

    /// Of two trees over the same leaves, the lowest subtrees that hold all the difference.
    pub(crate) fn innermost(grammar: &Grammar, pair: [&Self; 2]) -> [Self; 2] {
        let [one, other] = pair.map(|excerpt| &excerpt.tree);
        let (left, right) = (one.nodes.iter(), other.nodes.iter());
        let first = TreeIndex::new(left.clone().zip(right.clone()).take_while(|(a, b)| a == b).count());
        let shared_tail = left.rev().zip(right.rev()).take_while(|(a, b)| a == b).count();
        let tail = |tree: &Tree, node: TreeIndex| tree.nodes.len() - tree.end(node).index();
        let holds_all = |&node: &TreeIndex| tail(one, node) == tail(other, node) && tail(one, node) <= shared_tail;
        let root = one.path_to(first).into_iter().take_while(holds_all).last().unwrap_or(Tree::ROOT);
        pair.map(|excerpt| excerpt.under(grammar, root))
    }
}

/// The items to finish, innermost first, that take this stack to acceptance over the fewest tokens.
fn completion(arena: &Arena, symbols: &[Symbol]) -> Option<Vec<ItemId>> {
    let (grammar, states) = (arena.grammar(), &arena.table.states);
    let mut path = vec![START_STATE];
    for &symbol in symbols {
        path.push(states[path[path.len() - 1]].successor(symbol)?);
    }
    // A place is a height and the state on top.
    type Place = (usize, StateId);
    let mut reached: FxHashMap<Place, Option<(Place, ItemId)>> = FxHashMap::default();
    let mut queue = BinaryHeap::from([Reverse((0_usize, (symbols.len(), path[symbols.len()]), None))]);
    while let Some(Reverse((cost, place, from))) = queue.pop() {
        if reached.contains_key(&place) {
            continue;
        }
        reached.insert(place, from);
        for &item in &states[place.1].kernel {
            let (rule, height) = (grammar.items[item].rule, place.0 - grammar.items[item].dot);
            if rule == AUGMENTING_RULE {
                let earlier = std::iter::successors(from, |(place, _)| reached[place]).map(|step| step.1);
                let mut items: Vec<ItemId> = std::iter::once(item).chain(earlier).collect();
                items.reverse();
                return Some(items);
            }
            if let Some((tokens, target)) = arena
                .analysis()
                .shortest
                .length_of(grammar.rest(item))
                .zip(states[path[height]].goto(grammar.head(rule)))
            {
                queue.push(Reverse((
                    cost.saturating_add(tokens.saturating_mul(8)).saturating_add(1),
                    (height + 1, target),
                    Some((place, item)),
                )));
            }
        }
    }
    None
}

/// Replays the parse in the arena, to see whether each action is one that the declarations leave.
fn obeys(arena: &Arena, tree: &Tree) -> bool {
    let (grammar, sentence) = (arena.grammar(), tree.sentence());
    let (mut stack, mut read) = (vec![START_STATE], 0);
    tree.postorder().into_iter().all(|node| {
        let (openings, next) = (
            arena.openings(stack[stack.len() - 1], arena::Law::Obeyed),
            sentence.get(read).copied().unwrap_or(crate::grammar::END),
        );
        let is_allowed = match tree.nodes[node] {
            TreeNode::Leaf(_) => {
                read += 1;
                openings.starters.contains(next)
            }
            TreeNode::Rule(rule) => {
                stack.truncate(stack.len() - grammar.body(rule).len());
                openings.reductions.iter().any(|(own, on)| *own == rule && on.contains(next))
            }
        };
        stack.extend(arena.follow(stack[stack.len() - 1], &[tree.symbol(grammar, node)]));
        is_allowed
    })
}

/// Moves the shorter into the longer, so that a deep tree is not copied at every level.
fn joined(mut left: VecDeque<TreeNode>, mut right: VecDeque<TreeNode>) -> VecDeque<TreeNode> {
    if left.len() < right.len() {
        left.into_iter().rev().for_each(|node| right.push_front(node));
        return right;
    }
    left.append(&mut right);
    left
}

/// An example for each parser of the search, in the user's grammar. `None` if no sentence of a sane size has them.
pub(super) fn build(arena: &Arena, analysis: &Analysis, found: &Found, actions: [Action; 2]) -> Option<[Example; 2]> {
    let grammar = arena.grammar();
    let leaf = |symbol: &Symbol| (*symbol, VecDeque::from([TreeNode::Leaf(*symbol)]));
    let fold = |stack: &mut Vec<(Symbol, VecDeque<TreeNode>)>, rule| {
        let children = stack.split_off(stack.len() - grammar.body(rule).len()).into_iter().map(|child| child.1);
        let mut nodes = children.reduce(joined).unwrap_or_default();
        nodes.push_front(TreeNode::Rule(rule));
        stack.push((grammar.head(rule).into(), nodes));
    };
    let (mut stacks, mut before): ([Vec<_>; 2], Vec<Symbol>) = Default::default();
    for event in &found.events {
        match *event {
            Event::Read(symbol) => stacks.iter_mut().for_each(|stack| stack.push(leaf(&symbol))),
            Event::Reduce(who, rule) => {
                let (body, side) = (grammar.body(rule), usize::from(who == Who::Second));
                let unknown = &body[..body.len().saturating_sub(stacks[side].len())];
                before.splice(..0, unknown.iter().copied());
                stacks.iter_mut().for_each(|stack| _ = stack.splice(..0, unknown.iter().map(leaf)));
                stacks
                    .iter_mut()
                    .enumerate()
                    .filter(|(own, _)| who == Who::Both || *own == side)
                    .for_each(|(_, stack)| fold(stack, rule));
            }
        }
    }
    let nearest =
        found.bottom.iter().copied().min_by_key(|&state| arena.approaches[state].map_or(usize::MAX, |best| best.0))?;
    let prefix = arena::prefix(&arena.approaches, nearest);
    before.splice(..0, prefix.iter().copied());
    let items =
        completion(arena, &prefix.iter().copied().chain(stacks[0].iter().map(|entry| entry.0)).collect::<Vec<_>>())?;
    let is_own =
        |symbol: Symbol| symbol.nonterminal().is_none_or(|head| head < analysis.grammar.nonterminals.next_key());
    before.retain(|&symbol| is_own(symbol));
    let [one, other] = [0, 1].map(|side| {
        let mut stack: Vec<_> = prefix.iter().map(leaf).chain(std::mem::take(&mut stacks[side])).collect();
        for &item in items.iter().filter(|&&item| grammar.items[item].rule != AUGMENTING_RULE) {
            stack.extend(grammar.rest(item).iter().map(leaf));
            fold(&mut stack, grammar.items[item].rule);
        }
        let mut nodes = Vec::from(stack.into_iter().next()?.1);
        nodes.retain(|node| match *node {
            TreeNode::Leaf(symbol) => is_own(symbol),
            TreeNode::Rule(rule) => rule < arena.first_marker,
        });
        let tree = analysis.shortest.complete(&analysis.grammar, nodes.iter().copied())?;
        let form = Excerpt { tree: Tree::from_preorder(&analysis.grammar, nodes), dot: before.len() };
        let obeys_precedence = !arena.has_precedence || obeys(arena, &tree);
        Some(Example { action: actions[side], form, at: analysis.shortest.length_of(&before)?, obeys_precedence, tree })
    });
    Some([one?, other?])
}
