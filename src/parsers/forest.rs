//! The arenas that hold every stack and tree of a trace. They only grow, so a configuration is three indices.
//!
//! A finished subtree is a node that points to its left neighbour. A bottom-up stack is a chain of them:
//!
//! ```text
//!   T ← * ← F ← top         after reducing:    T ← top
//!                                              └─ last child: T ← * ← F
//! ```
//!
//! A top-down parser keeps a frame for each rule that it has begun, and the chain holds that rule's finished children.

use super::{Action, Input, StepId};
use crate::base::index::{TiVec, index_type};
use crate::grammar::{Grammar, RuleId, Symbol, Tree, TreeNode};
use crate::tables::ll::RowId;
use crate::tables::lr::{START_STATE, StateId};

index_type!(NodeId);
index_type!(FrameId);
index_type!(
    /// A token's index, and so the number of tokens before it.
    Position
);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    /// `None` for a token.
    pub(crate) rule: Option<RuleId>,
    pub(crate) left: Option<NodeId>,
    pub(crate) last_child: Option<NodeId>,
    /// The position after its last token.
    pub(crate) end: Position,
    pub(crate) made: StepId,
    /// Under LR, the state above it. In a frame, how many children there are up to and including it.
    mark: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub(crate) rule: RuleId,
    pub(crate) parent: Option<FrameId>,
    /// The parent's last finished child.
    pub(crate) left: Option<NodeId>,
    /// The nearest frame, from this one up, after which its parent has more to do. Right recursion makes it far.
    resume: Option<FrameId>,
    pub(crate) made: StepId,
    pub(crate) start: Position,
    /// The row of the LL table that chose the rule.
    pub(crate) row: Option<RowId>,
}

/// All that a parser knows between two steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Config {
    pub(crate) top: Option<NodeId>,
    pub(crate) frame: Option<FrameId>,
    pub(crate) position: Position,
}

impl Config {
    pub(crate) const EMPTY: Self = Self { top: None, frame: None, position: Position::new(0) };
}

#[derive(Debug, Default)]
pub(crate) struct Forest {
    pub(crate) nodes: TiVec<NodeId, Node>,
    pub(crate) frames: TiVec<FrameId, Frame>,
}

impl Forest {
    /// From `top` leftwards.
    pub(crate) fn chain(&self, top: Option<NodeId>) -> impl Iterator<Item = NodeId> + '_ {
        std::iter::successors(top, |&node| self.nodes[node].left)
    }

    /// From `frame` up to the root.
    pub(crate) fn spine(&self, frame: Option<FrameId>) -> impl Iterator<Item = FrameId> + '_ {
        std::iter::successors(frame, |&frame| self.frames[frame].parent)
    }

    pub(crate) fn state(&self, top: Option<NodeId>) -> StateId {
        top.map_or(START_STATE, |node| StateId::new(self.nodes[node].mark as usize))
    }

    /// How many symbols of a frame's body are finished, given the last of them.
    pub(crate) fn dot(&self, top: Option<NodeId>) -> usize {
        top.map_or(0, |node| self.nodes[node].mark as usize)
    }

    /// What is left of a stack after `count` pops.
    pub(crate) fn below(&self, top: Option<NodeId>, count: usize) -> Option<NodeId> {
        self.chain(top).nth(count)
    }

    /// Where a token's node stands in the input.
    pub(crate) fn token(&self, node: NodeId) -> Position {
        Position::new(self.nodes[node].end.index().saturating_sub(1))
    }

    pub(crate) fn symbol(&self, grammar: &Grammar, input: &Input, node: NodeId) -> Symbol {
        self.nodes[node].rule.map_or_else(|| input.from(self.token(node))[0].into(), |rule| grammar.head(rule).into())
    }

    /// Last first.
    pub(crate) fn children(&self, grammar: &Grammar, node: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let node = &self.nodes[node];
        self.chain(node.last_child).take(node.rule.map_or(0, |rule| grammar.body(rule).len()))
    }

    pub(crate) fn tree(&self, grammar: &Grammar, input: &Input, root: NodeId) -> Tree {
        let (mut preorder, mut pending) = (Vec::new(), vec![root]);
        while let Some(node) = pending.pop() {
            preorder.push(
                self.nodes[node].rule.map_or_else(|| TreeNode::Leaf(self.symbol(grammar, input, node)), TreeNode::Rule),
            );
            pending.extend(self.children(grammar, node));
        }
        Tree::from_preorder(grammar, preorder)
    }

    /// Reads a token onto the chain.
    pub(super) fn shift(&mut self, config: Config, mark: usize, made: StepId) -> Config {
        let end = config.position + 1;
        let node = Node { rule: None, left: config.top, last_child: None, end, made, mark: mark as u32 };
        Config { top: Some(self.nodes.push_and_get_key(node)), position: end, ..config }
    }

    /// Makes the nodes above `left` the children of a new one.
    pub(super) fn reduce(
        &mut self,
        config: Config,
        rule: RuleId,
        left: Option<NodeId>,
        mark: usize,
        made: StepId,
    ) -> Config {
        let node =
            Node { rule: Some(rule), left, last_child: config.top, end: config.position, made, mark: mark as u32 };
        Config { top: Some(self.nodes.push_and_get_key(node)), ..config }
    }

    /// The same subtree, with another left neighbour.
    pub(super) fn moved(&mut self, node: NodeId, left: Option<NodeId>) -> NodeId {
        if self.nodes[node].left == left {
            node
        } else {
            self.nodes.push_and_get_key(Node { left, ..self.nodes[node] })
        }
    }

    /// Begins a rule, for the next symbol of the current frame.
    #[inline(always)]
    pub(super) fn open(
        &mut self,
        grammar: &Grammar,
        config: Config,
        rule: RuleId,
        row: Option<RowId>,
        made: StepId,
    ) -> Config {
        let resume = config.frame.and_then(|parent| {
            let is_last = self.dot(config.top) + 1 == grammar.body(self.frames[parent].rule).len();
            if is_last { self.frames[parent].resume } else { Some(self.frames.next_key()) }
        });
        let frame = Frame { rule, parent: config.frame, left: config.top, resume, made, start: config.position, row };
        Config { top: None, frame: Some(self.frames.push_and_get_key(frame)), ..config }
    }

    /// Turns the current frame into a node, if its body is finished.
    #[inline(always)]
    pub(super) fn close(&mut self, grammar: &Grammar, config: Config) -> Option<Config> {
        let frame = self.frames[config.frame?];
        (self.dot(config.top) == grammar.body(frame.rule).len()).then(|| {
            let closed = self.reduce(config, frame.rule, frame.left, self.dot(frame.left) + 1, frame.made);
            Config { frame: frame.parent, ..closed }
        })
    }

    /// Expands or matches, and closes every rule that this finishes.
    #[inline(always)]
    pub(super) fn descend(
        &mut self,
        grammar: &Grammar,
        config: Config,
        action: Action,
        row: Option<RowId>,
        step: StepId,
    ) -> Config {
        let mut config = match action {
            Action::Expand(rule) => self.open(grammar, config, rule, row, step),
            Action::Match => self.shift(config, self.dot(config.top) + 1, step),
            _ => return config,
        };
        while let Some(closed) = self.close(grammar, config) {
            config = closed;
        }
        config
    }

    /// The open rules that began at the next token, at `since` or later.
    pub(super) fn fresh_frames(&self, config: Config, since: StepId) -> impl Iterator<Item = &Frame> {
        let frames = self.spine(config.frame).map(|frame| &self.frames[frame]);
        frames.take_while(move |frame| frame.start == config.position && frame.made >= since)
    }

    /// Makes all the nodes of a tree of the whole input at once.
    pub(super) fn plant(&mut self, grammar: &Grammar, tree: &Tree, made: StepId) -> Config {
        tree.postorder().into_iter().fold(Config::EMPTY, |config, node| match tree.nodes[node] {
            TreeNode::Leaf(_) => self.shift(config, 0, made),
            TreeNode::Rule(rule) => {
                self.reduce(config, rule, self.below(config.top, grammar.body(rule).len()), 0, made)
            }
        })
    }

    /// A new forest with just this stack in it, unless it is deeper than `most`.
    pub(super) fn stack_alone(&self, top: Option<NodeId>, most: usize) -> Option<Self> {
        let stack: Vec<NodeId> = self.chain(top).take(most + 1).collect();
        let copy = |(place, &node): (usize, &NodeId)| Node {
            left: place.checked_sub(1).map(NodeId::new),
            last_child: None,
            ..self.nodes[node]
        };
        (stack.len() <= most)
            .then(|| Self { nodes: stack.iter().rev().enumerate().map(copy).collect(), frames: TiVec::new() })
    }

    /// A top-down parser's stack, top first: the symbols that its open rules still wait for.
    pub(crate) fn predicted<'a>(&'a self, grammar: &'a Grammar, config: Config) -> impl Iterator<Item = Symbol> + 'a {
        let outer = |&(frame, _): &(FrameId, usize)| {
            let inner = &self.frames[self.frames[frame].resume?];
            Some((inner.parent?, self.dot(inner.left) + 1))
        };
        let stretches = std::iter::successors(config.frame.map(|frame| (frame, self.dot(config.top))), outer);
        let root = (config.frame.is_none() && config.top.is_none()).then_some(grammar.start.into());
        root.into_iter()
            .chain(stretches.flat_map(|(frame, dot)| grammar.body(self.frames[frame].rule)[dot..].iter().copied()))
    }

    /// Runs `trial`, and forgets the nodes and frames that it made.
    pub(super) fn scratch<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let (nodes, frames) = (self.nodes.len(), self.frames.len());
        let result = trial(self);
        self.nodes.truncate(nodes);
        self.frames.truncate(frames);
        result
    }
}
