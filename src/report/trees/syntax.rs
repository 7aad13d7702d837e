//! The abstract syntax tree that a parse tree suggests.
//!
//! A grammar does not say what its abstract syntax is, so this follows custom: chains and empty rules go, brackets and
//! separators go, an operator or a keyword becomes the parent of its operands, lists are flattened, and the tails that
//! stand in for left recursion are turned back to the left.

use super::{Finished, Foliage};
use crate::base::index::{TiVec, index_type};
use crate::base::text::Line;
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TreeIndex, TreeNode};

index_type!(SyntaxId);

struct Node {
    /// The node of the parse tree whose label it bears.
    source: TreeIndex,
    children: Vec<SyntaxId>,
    /// The nonterminal that it is a list of, so that its own kind can join it.
    list: Option<NonterminalId>,
}

enum Value {
    Nothing,
    /// A token, which may yet become an operator.
    Token(SyntaxId),
    Tree(SyntaxId),
    /// Operators that wait for a left operand, the last first.
    Tail(Vec<SyntaxId>),
}

pub(crate) struct Syntax<'a> {
    parse: &'a Finished<'a>,
    nodes: TiVec<SyntaxId, Node>,
    roots: Vec<SyntaxId>,
}

impl<'a> Syntax<'a> {
    pub(crate) fn new(parse: &'a Finished<'a>) -> Self {
        let mut syntax = Self { parse, nodes: TiVec::new(), roots: Vec::new() };
        let mut values: Vec<Value> = Vec::new();
        for source in parse.tree.postorder() {
            let value = match parse.tree.nodes[source] {
                TreeNode::Leaf(_) => Value::Token(syntax.node(source, Vec::new(), None)),
                TreeNode::Rule(rule) => {
                    let parts = values.split_off(values.len() - parse.grammar().body(rule).len());
                    syntax.combine(source, rule, parts)
                }
            };
            values.push(value);
        }
        syntax.roots = values.into_iter().flat_map(Self::trees).collect();
        if syntax.roots.len() != 1 {
            let roots = std::mem::take(&mut syntax.roots);
            syntax.roots = vec![syntax.node(crate::grammar::Tree::ROOT, roots, None)];
        }
        syntax
    }

    fn node(&mut self, source: TreeIndex, children: Vec<SyntaxId>, list: Option<NonterminalId>) -> SyntaxId {
        self.nodes.push_and_get_key(Node { source, children, list })
    }

    fn trees(value: Value) -> Vec<SyntaxId> {
        match value {
            Value::Nothing => Vec::new(),
            Value::Token(node) | Value::Tree(node) => vec![node],
            Value::Tail(nodes) => nodes.into_iter().rev().collect(),
        }
    }

    fn name(&self, node: SyntaxId) -> &str {
        self.grammar().name(self.parse.tree.symbol(self.grammar(), self.nodes[node].source)).trim_matches(['\'', '"'])
    }

    fn combine(&mut self, source: TreeIndex, rule: RuleId, mut parts: Vec<Value>) -> Value {
        let (grammar, head) = (self.parse.grammar(), self.parse.grammar().head(rule));
        let is_sign = |name: &str| !name.starts_with(char::is_alphanumeric);
        let is_separator = |name: &str| matches!(name, "," | ";");
        let is_tail = grammar.body(rule).last() == Some(&Symbol::from(head))
            && grammar.rules_of(head).iter().any(|&own| grammar.body(own).is_empty());
        match &mut parts[..] {
            [Value::Token(operator), Value::Tree(operand), rest @ (Value::Nothing | Value::Tail(_))]
                if is_tail && is_sign(self.name(*operator)) && !is_separator(self.name(*operator)) =>
            {
                self.nodes[*operator].children.push(*operand);
                let mut tail = if let Value::Tail(later) = rest { std::mem::take(later) } else { Vec::new() };
                tail.push(*operator);
                return Value::Tail(tail);
            }
            [Value::Tree(first), Value::Tail(tail)] => {
                let join = |left, &operator: &SyntaxId| {
                    self.nodes[operator].children.insert(0, left);
                    operator
                };
                return Value::Tree(tail.iter().rev().fold(*first, join));
            }
            _ => {}
        }
        let is_noise = |part: &Value| matches!(part, Value::Token(node) if matches!(self.name(*node), "(" | ")" | "[" | "]" | "{" | "}") || is_separator(self.name(*node)));
        let had_tokens = parts.iter().any(is_noise);
        let is_wrapper = matches!(parts.first(), Some(Value::Token(node)) if matches!(self.name(*node), "[" | "{"))
            && head != grammar.start;
        parts.retain(|part| !matches!(part, Value::Nothing) && !is_noise(part));
        let token = |part: &Value| if let Value::Token(node) = *part { Some(node) } else { None };
        let sign = parts.iter().position(|part| token(part).is_some_and(|node| is_sign(self.name(node))));
        let keyword =
            parts.first().and_then(token).filter(|_| parts.iter().any(|part| token(part).is_none())).map(|_| 0);
        if let Some(Value::Token(operator)) =
            sign.or(keyword).filter(|_| parts.len() > 1).map(|place| parts.remove(place))
        {
            // After a keyword such as `if`, the other keywords only part its operands.
            let is_operand = |part: &Value| {
                sign.is_some()
                    || token(part)
                        .is_none_or(|node| self.label(node).as_str() != self.name(node) || self.name(node) == "id")
            };
            self.nodes[operator].children = parts.into_iter().filter(is_operand).flat_map(Self::trees).collect();
            return Value::Tree(operator);
        }
        let mut children: Vec<SyntaxId> = Vec::new();
        for child in parts.into_iter().flat_map(Self::trees) {
            match self.nodes[child].list {
                Some(list) if list == head && children.is_empty() => {
                    children = std::mem::take(&mut self.nodes[child].children)
                }
                Some(list) if list == head && self.nodes[child].children.len() < 100 => {
                    children.append(&mut self.nodes[child].children)
                }
                _ => children.push(child),
            }
        }
        match children[..] {
            [] if !had_tokens => Value::Nothing,
            [only] if !is_wrapper => Value::Tree(only),
            _ => Value::Tree(self.node(source, children, Some(head))),
        }
    }
}

impl Foliage for Syntax<'_> {
    type Twig = SyntaxId;

    fn grammar(&self) -> &Grammar {
        self.parse.grammar()
    }

    fn roots(&self) -> Vec<SyntaxId> {
        self.roots.clone()
    }

    fn children(&self, node: SyntaxId) -> Option<Vec<SyntaxId>> {
        Some(self.nodes[node].children.clone()).filter(|children| !children.is_empty())
    }

    fn label(&self, node: SyntaxId) -> Line {
        self.parse.label(self.nodes[node].source)
    }
}
