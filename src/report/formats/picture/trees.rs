//! Trees, alone or side by side.

use rustc_hash::FxHashSet;

use super::{Ink, Measure, Picture, Point, Shape};
use crate::base::text::{Line, Role};
use crate::grammar::{Grammar, Symbol, Tree, TreeIndex, TreeNode};
use crate::report::trees::{Finished, Foliage, Syntax};
use crate::report::{Block, Side};

/// One of a tree's nodes, which are kept in preorder.
pub(in crate::report::formats) struct Node {
    pub(in crate::report::formats) parent: Option<usize>,
    pub(in crate::report::formats) label: Line,
    /// Of the line up to its parent.
    pub(in crate::report::formats) ink: Ink,
}

/// An empty rule gets a leaf for ε.
fn nodes<F: Foliage>(tree: &F, ink: impl Fn(F::Twig) -> Ink) -> Vec<Node> {
    let mut nodes = Vec::new();
    let mut pending: Vec<(Option<usize>, F::Twig)> = tree.roots().into_iter().rev().map(|root| (None, root)).collect();
    while let Some((parent, twig)) = pending.pop() {
        let own = Some(nodes.len());
        nodes.push(Node { parent, label: tree.label(twig), ink: ink(twig) });
        match tree.children(twig) {
            Some(children) if children.is_empty() => {
                let label = Line::styled(tree.grammar().signs.epsilon, Role::Epsilon);
                nodes.push(Node { parent: own, label, ink: Ink::Plain });
            }
            children => pending.extend(children.into_iter().flatten().rev().map(|child| (own, child))),
        }
    }
    nodes
}

/// Each node but the root, with the symbols of its parent and itself, and the leaves at which they start.
fn branches(grammar: &Grammar, tree: &Tree) -> Vec<(TreeIndex, [(Symbol, usize); 2])> {
    let count = |leaves: &mut usize, node: &TreeNode| {
        Some(std::mem::replace(leaves, *leaves + usize::from(matches!(node, TreeNode::Leaf(_)))))
    };
    let starts: Vec<usize> = tree.nodes.iter().scan(0, count).collect();
    let end = |node: TreeIndex| (tree.symbol(grammar, node), starts[node.index()]);
    let below = |parent| tree.children(parent).map(move |child| (child, [end(parent), end(child)]));
    tree.nodes.keys().flat_map(below).collect()
}

/// The nodes that hang elsewhere in the other tree. In a small example every inner node differs, so to mark those
/// would show nothing.
fn moved(grammar: &Grammar, side: &Side, other: &Side) -> FxHashSet<TreeIndex> {
    if side.marked.is_empty() {
        return FxHashSet::default();
    }
    let known: FxHashSet<_> = branches(grammar, &other.tree).into_iter().map(|branch| branch.1).collect();
    branches(grammar, &side.tree)
        .into_iter()
        .filter(|branch| !known.contains(&branch.1))
        .map(|branch| branch.0)
        .collect()
}

/// The trees of a block, each with its title.
pub(in crate::report::formats) fn trees(block: &Block<'_>) -> Vec<(Line, Vec<Node>)> {
    match block {
        Block::Tree(grammar, tree, input) => {
            vec![(Line::default(), nodes(&Finished::new(grammar, tree, *input), |_| Ink::Plain))]
        }
        Block::Syntax(grammar, tree, input) => {
            vec![(Line::default(), nodes(&Syntax::new(&Finished::new(grammar, tree, Some(input))), |_| Ink::Plain))]
        }
        Block::Beside(grammar, sides) => {
            let titled = |(side, other): (&Side, &Side)| {
                let moved = moved(grammar, side, other);
                let ink = |node| if moved.contains(&node) { Ink::Alert } else { Ink::Plain };
                (side.title.clone(), nodes(&Finished::new(grammar, &side.tree, None), ink))
            };
            sides.iter().zip(sides.iter().rev()).map(titled).collect()
        }
        _ => Vec::new(),
    }
}

impl Picture {
    /// Trees side by side, each centred under its title.
    pub(in crate::report::formats) fn forest(trees: Vec<(Line, Vec<Node>)>, measure: Measure) -> Self {
        const GAP: f64 = 6.0;
        let has_alerts = trees.iter().flat_map(|tree| &tree.1).any(|node| node.ink == Ink::Alert);
        let mut picture = Self::default();
        for (title, nodes) in trees {
            let left = if picture.shapes.is_empty() { 0.0 } else { picture.width + GAP };
            picture.tree(nodes, (left, if title.is_empty() { 0.5 } else { 2.4 }), measure(&title), measure);
            picture.shapes.push(Shape::Label((f64::midpoint(left, picture.width), 0.5), title));
        }
        if has_alerts {
            let legend = Line::styled("The heavy branches are not in the other tree.", Role::Faint);
            (picture.width, picture.height) = (picture.width.max(measure(&legend)), picture.height + 1.8);
            picture.shapes.push(Shape::Label((picture.width / 2.0, picture.height - 0.5), legend));
        }
        picture
    }

    fn tree(&mut self, nodes: Vec<Node>, corner: Point, least_width: f64, measure: Measure) {
        // A wide fan needs more height for its lines to stay apart.
        let mut fans = vec![0; nodes.len()];
        nodes.iter().filter_map(|node| node.parent).for_each(|parent| fans[parent] += 1);
        let level = if fans.iter().any(|&fan| fan > 3) { 3.2 } else { 2.2 };
        let (mut spreads, mut widths) = (vec![0.0; nodes.len()], vec![0.0; nodes.len()]);
        for (place, Node { parent, label, .. }) in nodes.iter().enumerate().rev() {
            widths[place] = f64::max(spreads[place], measure(label) + 2.0);
            parent.iter().for_each(|&parent| spreads[parent] += widths[place]);
        }
        widths.iter_mut().take(1).for_each(|root| *root = root.max(least_width));
        // Each node's point, and where its next child begins.
        let mut placed: Vec<(Point, f64)> = Vec::new();
        for (place, Node { parent, .. }) in nodes.iter().enumerate() {
            let (left, y) = parent.map_or(corner, |parent| (placed[parent].1, placed[parent].0.1 + level));
            parent.iter().for_each(|&parent| placed[parent].1 += widths[place]);
            placed.push(((left + widths[place] / 2.0, y), left + (widths[place] - spreads[place]) / 2.0));
            (self.width, self.height) = (self.width.max(left + widths[place]), self.height.max(y + 0.5));
        }
        // A parent stands midway between its first and its last child.
        let mut reach: Vec<Option<(f64, f64)>> = vec![None; nodes.len()];
        for (place, Node { parent, .. }) in nodes.iter().enumerate().rev() {
            let x = reach[place]
                .filter(|_| spreads[place] >= widths[place] || parent.is_none())
                .map_or(placed[place].0.0, |(first, last)| f64::midpoint(first, last));
            placed[place].0.0 = x;
            parent.iter().for_each(|&parent| reach[parent] = Some((x, reach[parent].map_or(x, |own| own.1))));
        }
        for (Node { parent, label, ink }, &((x, y), _)) in nodes.into_iter().zip(&placed) {
            let above = parent.map(|parent| placed[parent].0);
            self.shapes.extend(above.map(|above| Shape::Stroke(vec![(above.0, above.1 + 0.5), (x, y - 0.5)], ink)));
            self.shapes.push(Shape::Label((x, y), label));
        }
    }
}
