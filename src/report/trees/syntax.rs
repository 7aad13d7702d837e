//! The abstract syntax tree that a parse tree suggests.
//!
//! A grammar does not say what its abstract syntax is, so this follows custom: chains and empty rules go, brackets and
//! separators go, an operator, a keyword or the brackets of a call become the parent of their operands, lists are
//! flattened, and the tails that rewriting leaves get their left operands back.

use super::{Finished, Foliage};
use crate::base::index::{TiVec, index_type};
use crate::base::text::Line;
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TreeIndex, TreeNode};

index_type!(SyntaxId);

struct Node {
    /// The node of the parse tree whose label it bears.
    source: TreeIndex,
    /// For a call or an index, whose source is a bracket: the bracket that closes it.
    closer: Option<TreeIndex>,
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

impl Value {
    fn token(&self) -> Option<SyntaxId> {
        if let Self::Token(node) = *self { Some(node) } else { None }
    }
}

/// What a token is taken for, by its name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Opener,
    Closer,
    Separator,
    Operator,
    Keyword,
    Operand,
}

/// Words that stand for a value, even where the input spells them out.
const VALUES: &[&str] = &["id", "ident", "identifier", "name", "num", "number", "digit", "string", "literal"];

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
        self.nodes.push_and_get_key(Node { source, closer: None, children, list })
    }

    fn trees(value: Value) -> Vec<SyntaxId> {
        match value {
            Value::Nothing => Vec::new(),
            Value::Token(node) | Value::Tree(node) => vec![node],
            Value::Tail(nodes) => nodes.into_iter().rev().collect(),
        }
    }

    fn kind(&self, part: &Value) -> Option<Kind> {
        let node = part.token()?;
        let spelt = self.grammar().name(self.parse.tree.symbol(self.grammar(), self.nodes[node].source));
        let is_word = |name: &str| name.len() > 1 && name.chars().all(|c| c.is_ascii_alphabetic());
        Some(match spelt.trim_matches(['\'', '"']) {
            "(" | "[" | "{" => Kind::Opener,
            ")" | "]" | "}" => Kind::Closer,
            "," | ";" => Kind::Separator,
            name if !name.starts_with(char::is_alphanumeric) => Kind::Operator,
            name if is_word(name) && !VALUES.contains(&&*name.to_lowercase()) && self.label(node).as_str() == spelt => {
                Kind::Keyword
            }
            _ => Kind::Operand,
        })
    }

    fn operand(&self, part: &Value) -> Option<SyntaxId> {
        match *part {
            Value::Tree(node) => Some(node),
            _ => part.token().filter(|_| self.kind(part) == Some(Kind::Operand)),
        }
    }

    /// `E' → + T E'` and `R → ^ E`, where the head can be empty, and the rule that gives them their left operand.
    fn tail(&mut self, rule: RuleId, parts: &mut [Value]) -> Option<Value> {
        let (grammar, head) = (self.parse.grammar(), self.parse.grammar().head(rule));
        let (first, second, rest) = match parts {
            [first, Value::Tail(tail)] => {
                let first = self.operand(first)?;
                let join = |left, &operator: &SyntaxId| {
                    self.nodes[operator].children.insert(0, left);
                    operator
                };
                return Some(Value::Tree(tail.iter().rev().fold(first, join)));
            }
            [first, second] => (first, second, None),
            [first, second, rest @ (Value::Nothing | Value::Tail(_))] if grammar.body(rule)[2] == head.into() => {
                (first, second, Some(rest))
            }
            _ => return None,
        };
        let (operator, operand) =
            (first.token().filter(|_| self.kind(first) == Some(Kind::Operator))?, self.operand(second)?);
        let starts = || grammar.rules_of(head).iter().map(|&own| grammar.body(own).first());
        if starts().all(|start| start.is_some()) || starts().flatten().any(|start| start.nonterminal().is_some()) {
            return None;
        }
        self.nodes[operator].children.push(operand);
        let mut tail = if let Some(Value::Tail(later)) = rest { std::mem::take(later) } else { Vec::new() };
        tail.push(operator);
        Some(Value::Tail(tail))
    }

    /// The place of the token that is the parent of the rest: an operator, an opening keyword, or the bracket of a
    /// call.
    fn parent(kinds: &[Option<Kind>]) -> Option<usize> {
        let place = |wanted| kinds.iter().position(|&kind| kind == Some(wanted));
        let keyword = place(Kind::Keyword).filter(|&at| at == 0 && kinds.contains(&None));
        let call = place(Kind::Opener).filter(|&at| at > 0 && kinds.last() == Some(&Some(Kind::Closer)));
        place(Kind::Operator).or(keyword).or(call)
    }

    fn combine(&mut self, source: TreeIndex, rule: RuleId, mut parts: Vec<Value>) -> Value {
        if let Some(value) = self.tail(rule, &mut parts) {
            return value;
        }
        let kinds: Vec<Option<Kind>> = parts.iter().map(|part| self.kind(part)).collect();
        let (place, last) = (Self::parent(&kinds), parts.last().and_then(Value::token));
        let parent = place.and_then(|place| parts[place].token().zip(kinds[place]));
        let is_kept = |at: usize| match kinds[at] {
            _ if Some(at) == place => false,
            Some(Kind::Opener | Kind::Closer | Kind::Separator) => false,
            // After `if`, a `then` only parts the operands.
            Some(Kind::Keyword) => !matches!(parent, Some((_, Kind::Keyword))) || kinds[at - 1].is_some(),
            _ => true,
        };
        let kept = parts.into_iter().enumerate().filter(|(at, _)| is_kept(*at));
        let children: Vec<SyntaxId> = kept.flat_map(|(_, part)| Self::trees(part)).collect();
        let Some((parent, kind)) = parent else { return self.group(source, rule, children) };
        self.nodes[parent].closer = last.filter(|_| kind == Kind::Opener).map(|last| self.nodes[last].source);
        self.nodes[parent].children = children;
        Value::Tree(parent)
    }

    /// The children under the rule's head, or the only one by itself.
    fn group(&mut self, source: TreeIndex, rule: RuleId, parts: Vec<SyntaxId>) -> Value {
        let (grammar, head) = (self.parse.grammar(), self.parse.grammar().head(rule));
        let body = grammar.body(rule);
        // Recursion in the middle of a body is nesting, and no list.
        let is_list = [body.first(), body.last()].contains(&Some(&Symbol::from(head)));
        let mut children: Vec<SyntaxId> = Vec::new();
        for child in parts {
            let Node { list, children: members, .. } = &mut self.nodes[child];
            match *list == Some(head) && is_list {
                true if children.is_empty() => children = std::mem::take(members),
                true if members.len() < 100 => children.append(members),
                _ => children.push(child),
            }
        }
        let opener = body.first().map(|&first| grammar.name(first).trim_matches(['\'', '"']));
        let is_wrapper = matches!(opener, Some("[" | "{")) && head != grammar.start;
        match children[..] {
            [] if body.iter().all(|symbol| symbol.nonterminal().is_some()) => Value::Nothing,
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
        let Node { source, closer, .. } = self.nodes[node];
        self.parse.label(source).then(closer.map(|closer| self.parse.label(closer)).unwrap_or_default())
    }
}
