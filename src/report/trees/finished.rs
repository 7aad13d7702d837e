//! A finished tree, as something to draw.

use super::Foliage;
use crate::base::index::TiVec;
use crate::base::text::{Emphasis, Line, Role};
use crate::grammar::{Grammar, Tree, TreeIndex, TreeNode};
use crate::parsers::{Input, Position};

pub(crate) struct Finished<'a> {
    grammar: &'a Grammar,
    pub(crate) tree: &'a Tree,
    /// The input, and how many tokens stand before each node.
    tokens: Option<(&'a Input, TiVec<TreeIndex, Position>)>,
    /// Nodes to pick out, ascending.
    pub(crate) marked: Vec<TreeIndex>,
}

/// A terminal, and its text where that says more.
pub(super) fn token_label(grammar: &Grammar, input: &Input, at: Position) -> Line {
    let (terminal, text) = (input.from(at)[0], input.text_at(at));
    let is_literal =
        |known: &crate::grammar::Terminal| known.name == text || known.spellings.iter().any(|spelt| spelt == text);
    if text.is_empty() || grammar.terminals.get(terminal).is_some_and(is_literal) {
        return grammar.show(terminal);
    }
    grammar.show(terminal).then(Line::styled(":", Role::Faint)).then(Line::styled(text, Role::Verbatim).clipped(12))
}

impl<'a> Finished<'a> {
    pub(crate) fn new(grammar: &'a Grammar, tree: &'a Tree, input: Option<&'a Input>) -> Self {
        let count = |next: &mut Position, node: &TreeNode| {
            Some(std::mem::replace(next, *next + usize::from(matches!(node, TreeNode::Leaf(_)))))
        };
        let tokens = input.map(|input| (input, tree.nodes.iter().scan(Position::new(0), count).collect()));
        Self { grammar, tree, tokens, marked: Vec::new() }
    }

    pub(crate) fn marking(self, marked: Vec<TreeIndex>) -> Self {
        Self { marked, ..self }
    }
}

impl Foliage for Finished<'_> {
    type Twig = TreeIndex;

    fn grammar(&self) -> &Grammar {
        self.grammar
    }

    fn roots(&self) -> Vec<TreeIndex> {
        vec![Tree::ROOT]
    }

    fn children(&self, node: TreeIndex) -> Option<Vec<TreeIndex>> {
        matches!(self.tree.nodes[node], TreeNode::Rule(_)).then(|| self.tree.children(node).collect())
    }

    fn label(&self, node: TreeIndex) -> Line {
        let label = match (&self.tokens, self.tree.nodes[node]) {
            (Some((input, positions)), TreeNode::Leaf(_)) => token_label(self.grammar, input, positions[node]),
            _ => self.grammar.show(self.tree.symbol(self.grammar, node)),
        };
        if self.marked.binary_search(&node).is_ok() {
            Line::from("[").then(label).then("]").emphasised(Emphasis::Marked)
        } else {
            label
        }
    }
}
