//! A chain of reasons is a path down a tree. What stands beside the path is expanded only as far as the fact needs.

use super::sets::first_path;
use crate::analysis::Analysis;
use crate::base::graph::shortest_path;
use crate::grammar::{AUGMENTING_RULE, Grammar, ItemId, NonterminalId, RuleId, Symbol, TerminalId, Tree, TreeNode};

/// What becomes of the symbols on one side of the path.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Kept,
    Vanished,
    Starting(TerminalId),
}

/// A place in a rule, and what becomes of the symbols after it.
pub(super) type Joint = (ItemId, Side);

/// The places of a rule, each with the symbol that stands there.
pub(super) fn places(grammar: &Grammar, rule: RuleId) -> impl Iterator<Item = (ItemId, Symbol)> + '_ {
    grammar.body(rule).iter().enumerate().map(move |(dot, &symbol)| (grammar.item(rule, dot), symbol))
}

pub(super) fn head_of(grammar: &Grammar, item: ItemId) -> NonterminalId {
    grammar.head(grammar.items[item].rule)
}

pub(super) fn expand(analysis: &Analysis, symbols: &[Symbol], side: Side, nodes: &mut Vec<TreeNode>) -> Option<()> {
    match side {
        Side::Kept => nodes.extend(symbols.iter().copied().map(TreeNode::Leaf)),
        Side::Vanished => {
            symbols.iter().try_for_each(|&symbol| analysis.shortest.grow(&analysis.grammar, symbol, nodes))?;
        }
        Side::Starting(terminal) => {
            let (place, path) = first_path(analysis, symbols, terminal)?;
            let joints: Vec<Joint> = path.iter().rev().map(|&item| (item, Side::Kept)).collect();
            expand(analysis, &symbols[..place], Side::Vanished, nodes)?;
            wrap(analysis, &joints, Side::Vanished, &[TreeNode::Leaf(terminal.into())], nodes)?;
            expand(analysis, &symbols[place + 1..], Side::Kept, nodes)?;
        }
    }
    Some(())
}

/// The joints go from the core outwards.
fn wrap(
    analysis: &Analysis,
    joints: &[Joint],
    before: Side,
    core: &[TreeNode],
    nodes: &mut Vec<TreeNode>,
) -> Option<()> {
    let grammar = &analysis.grammar;
    for item in joints.iter().rev().map(|joint| grammar.items[joint.0]) {
        nodes.push(TreeNode::Rule(item.rule));
        expand(analysis, &grammar.body(item.rule)[..item.dot], before, nodes)?;
    }
    nodes.extend(core);
    joints.iter().try_for_each(|&(item, after)| expand(analysis, grammar.rest(item + 1), after, nodes))
}

pub(super) fn applied(analysis: &Analysis, rule: RuleId, side: Side) -> Option<Vec<TreeNode>> {
    let mut nodes = vec![TreeNode::Rule(rule)];
    expand(analysis, analysis.grammar.body(rule), side, &mut nodes)?;
    Some(nodes)
}

/// `None` if it is too large to write out.
pub(super) fn tree(analysis: &Analysis, joints: &[Joint], core: &[TreeNode]) -> Option<Tree> {
    let (grammar, mut nodes) = (&analysis.grammar, Vec::new());
    wrap(analysis, joints, Side::Kept, core, &mut nodes)?;
    // `S' ⇒ S` says nothing, unless it is the whole story.
    if !joints.is_empty() && nodes[0] == TreeNode::Rule(AUGMENTING_RULE) && grammar.body(AUGMENTING_RULE).len() == 1 {
        nodes.remove(0);
    }
    Some(Tree::from_preorder(grammar, nodes))
}

/// From a nonterminal out to the start symbol; empty if it is the start symbol, or out of its reach.
pub(super) fn context(grammar: &Grammar, target: NonterminalId) -> Vec<Joint> {
    let inner = |head| {
        let mut rules = grammar.rules_of(head).to_vec();
        rules.sort_by_key(|&rule| grammar.body(rule).len());
        let all = rules.into_iter().flat_map(|rule| places(grammar, rule));
        all.filter_map(|(item, symbol)| Some((item, symbol.nonterminal()?)))
    };
    let path = (target != grammar.start).then(|| shortest_path(grammar.start, inner, |head| head == target));
    path.flatten().into_iter().flatten().rev().map(|item| (item, Side::Kept)).collect()
}
