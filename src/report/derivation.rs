//! A tree as a leftmost or rightmost derivation. The symbols that each step puts in are marked: in a rightmost
//! derivation they are the handle.

use crate::base::text::{Emphasis, Line, Role};
use crate::grammar::{Grammar, Numbered, Spaced, Tree, TreeIndex, TreeNode, say};

/// Of a long form, this many symbols are shown on each side of the marked ones.
const CONTEXT: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Order {
    Leftmost,
    Rightmost,
}

impl Order {
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Leftmost => "Leftmost derivation",
            Self::Rightmost => "Rightmost derivation, with each handle in [ ]",
        }
    }
}

/// Each sentential form, and the rule that made it. The cost of a form does not grow with the tree.
pub(crate) fn forms(grammar: &Grammar, tree: Tree, order: Order) -> impl Iterator<Item = (Line, Line)> {
    let start = (Line::from("  ").then(grammar.show(tree.symbol(grammar, Tree::ROOT))), Line::default());
    // Both have the symbol next to the place of the step on top.
    let (mut done, mut pending): (Vec<TreeIndex>, _) = (Vec::new(), vec![Tree::ROOT]);
    let step = move || loop {
        let node = pending.pop()?;
        let TreeNode::Rule(rule) = tree.nodes[node] else {
            done.push(node);
            continue;
        };
        let side = |nodes: &[TreeIndex], is_left: bool| {
            let mut parts: Vec<Line> =
                nodes.iter().rev().take(CONTEXT).map(|&node| grammar.show(tree.symbol(grammar, node))).collect();
            parts.extend((nodes.len() > CONTEXT).then(|| Line::styled("…", Role::Faint)));
            if is_left {
                parts.reverse();
            }
            parts
        };
        let (left, right) = if order == Order::Leftmost { (&done, &pending) } else { (&pending, &done) };
        let marked = say!(grammar, "[{}]", grammar.show(Spaced(grammar.body(rule))).emphasised(Emphasis::Marked))
            .tinted(Role::Focus);
        let form = Line::joined(side(left, true).into_iter().chain([marked]).chain(side(right, false)), " ");
        let first = pending.len();
        pending.extend(tree.children(node));
        if order == Order::Leftmost {
            pending[first..].reverse();
        }
        return Some((say!(grammar, "⇒ {}", form), grammar.show(Numbered(rule)).tinted(Role::Faint)));
    };
    std::iter::once(start).chain(std::iter::from_fn(step))
}
