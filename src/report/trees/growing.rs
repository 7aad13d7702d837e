//! The tree as it stands at one step, with the node that the step is about to make.

use super::Foliage;
use super::finished::token_label;
use crate::base::text::{Emphasis, Line, Role};
use crate::grammar::{END, Grammar, RuleId, Symbol};
use crate::parsers::{Action, Forest, FrameId, Growth, Moment, NodeId, StepId};

/// How far down the stack, or up the open rules, a drawing can be scrolled.
const REACH: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Twig {
    Node(NodeId),
    /// A rule that is begun, by its distance from the innermost.
    Open(usize),
    /// A symbol that an open rule waits for, by that rule's distance and the symbol's place in the body.
    Awaited(usize, usize),
    /// What the next step works on: the node that a reduction makes, or the top of a top-down stack.
    Next,
    /// A child that the next expansion gives.
    Promised(usize),
}

pub(crate) struct Growing<'a> {
    moment: Moment<'a>,
    forest: &'a Forest,
    /// Innermost first.
    spine: Vec<FrameId>,
    /// The rule that the step applies.
    rule: Option<RuleId>,
    pub(crate) selected: Option<Twig>,
}

impl<'a> Growing<'a> {
    pub(crate) fn new(moment: Moment<'a>) -> Self {
        let forest = &moment.trace.forest;
        let rule = if let Action::Accept(rule) = moment.action { rule } else { moment.action.rule() };
        Self { moment, forest, spine: forest.spine(moment.config.frame).take(REACH).collect(), rule, selected: None }
    }

    fn chain(&self, top: Option<NodeId>, count: usize) -> Vec<Twig> {
        let mut nodes: Vec<Twig> = self.forest.chain(top).take(count).map(Twig::Node).collect();
        nodes.reverse();
        nodes
    }

    fn open_body(&self, distance: usize) -> &[Symbol] {
        self.grammar().body(self.forest.frames[self.spine[distance]].rule)
    }

    fn handle_length(&self) -> usize {
        self.rule.map_or(0, |rule| self.grammar().body(rule).len())
    }

    /// From a root down to where the action is.
    pub(crate) fn path(&self) -> Vec<Twig> {
        let mut path: Vec<Twig> = (0..self.spine.len()).rev().map(Twig::Open).collect();
        match self.spine.first() {
            None => path.extend(self.roots().last()),
            Some(_) if self.forest.dot(self.moment.config.top) < self.open_body(0).len() => path.push(Twig::Next),
            Some(_) => {}
        }
        path
    }

    /// The step that made the node, or that put it in place to wait.
    pub(crate) fn made(&self, twig: Twig) -> StepId {
        match twig {
            Twig::Node(node) => self.forest.nodes[node].made,
            Twig::Open(distance) | Twig::Awaited(distance, _) => self.forest.frames[self.spine[distance]].made,
            Twig::Next | Twig::Promised(_) => self.moment.id,
        }
    }
}

impl Foliage for Growing<'_> {
    type Twig = Twig;

    fn grammar(&self) -> &Grammar {
        self.moment.grammar()
    }

    fn roots(&self) -> Vec<Twig> {
        let top = self.moment.config.top;
        match self.growth() {
            Growth::Downwards if self.spine.is_empty() => vec![top.map_or(Twig::Next, Twig::Node)],
            Growth::Downwards => vec![Twig::Open(self.spine.len() - 1)],
            Growth::Upwards => {
                let is_end =
                    |&node: &NodeId| self.forest.symbol(self.grammar(), &self.moment.trace.input, node) == END.into();
                let skipped = self.handle_length() + usize::from(top.as_ref().is_some_and(is_end));
                let mut roots = self.chain(self.forest.below(top, skipped), REACH);
                roots.extend(self.rule.map(|_| Twig::Next));
                roots
            }
        }
    }

    fn children(&self, twig: Twig) -> Option<Vec<Twig>> {
        match twig {
            Twig::Node(node) => {
                let node = self.forest.nodes[node];
                node.rule.map(|rule| self.chain(node.last_child, self.grammar().body(rule).len()))
            }
            Twig::Open(distance) => {
                let (done, current) = match distance.checked_sub(1) {
                    Some(inner) => (self.forest.frames[self.spine[inner]].left, Twig::Open(inner)),
                    None => (self.moment.config.top, Twig::Next),
                };
                let (dot, length) = (self.forest.dot(done), self.open_body(distance).len());
                let mut children = self.chain(done, dot);
                children.extend(
                    (dot..length).map(|place| if place == dot { current } else { Twig::Awaited(distance, place) }),
                );
                Some(children)
            }
            Twig::Next => self.rule.map(|_| match self.growth() {
                Growth::Upwards => self.chain(self.moment.config.top, self.handle_length()),
                Growth::Downwards => (0..self.handle_length()).map(Twig::Promised).collect(),
            }),
            Twig::Awaited(..) | Twig::Promised(_) => None,
        }
    }

    fn label(&self, twig: Twig) -> Line {
        let (grammar, input) = (self.grammar(), &self.moment.trace.input);
        let faint = |symbol: Symbol| Line::styled(grammar.name(symbol), Role::Faint);
        let label = match twig {
            Twig::Node(node) if self.forest.nodes[node].rule.is_none() => {
                token_label(grammar, input, self.forest.token(node))
            }
            Twig::Node(node) => grammar.show(self.forest.symbol(grammar, input, node)),
            Twig::Open(distance) => grammar.show(grammar.head(self.forest.frames[self.spine[distance]].rule)),
            Twig::Awaited(distance, place) => faint(self.open_body(distance)[place]),
            Twig::Promised(place) => self.rule.map(|rule| faint(grammar.body(rule)[place])).unwrap_or_default(),
            Twig::Next => {
                let head = self.rule.map(|rule| grammar.head(rule).into());
                let symbol = head.or_else(|| self.forest.predicted(grammar, self.moment.config).next());
                let name = symbol.map(|symbol| grammar.show(symbol)).unwrap_or_default();
                Line::styled("‹", Role::Focus)
                    .then(name)
                    .then(Line::styled("›", Role::Focus))
                    .emphasised(Emphasis::Marked)
            }
        };
        if self.selected == Some(twig) { label.emphasised(Emphasis::Selected) } else { label }
    }

    fn is_tentative(&self, twig: Twig) -> bool {
        twig == Twig::Next
    }

    fn is_cut(&self) -> bool {
        self.spine.len() == REACH
    }

    fn growth(&self) -> Growth {
        self.moment.trace.engine.method().growth()
    }
}
