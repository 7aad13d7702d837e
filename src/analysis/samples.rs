//! Short sentences that put a given rule to work.

use super::Analysis;
use crate::base::graph::shortest_path;
use crate::grammar::{RuleId, Symbol, TerminalId, Tree, TreeNode};

impl Analysis {
    /// A small tree of the start symbol that uses the rule.
    pub(crate) fn tree_using(&self, rule: RuleId) -> Option<Tree> {
        let grammar = &self.grammar;
        let steps = |head| {
            let rules = grammar.rules_of(head).iter().filter(|&&rule| self.is_productive(rule));
            rules.flat_map(|&rule| {
                grammar
                    .body(rule)
                    .iter()
                    .enumerate()
                    .filter_map(move |(dot, symbol)| Some(((rule, dot), symbol.nonterminal()?)))
            })
        };
        let target = grammar.head(rule);
        let path = if target == grammar.start {
            Vec::new()
        } else {
            shortest_path(grammar.start, steps, |head| head == target)?
        };
        let leaves = |symbols: &[Symbol]| symbols.iter().copied().map(TreeNode::Leaf).collect::<Vec<_>>();
        let down = path.iter().flat_map(|&(outer, dot)| {
            std::iter::once(TreeNode::Rule(outer)).chain(leaves(&grammar.body(outer)[..dot]))
        });
        let up = path.iter().rev().flat_map(|&(outer, dot)| leaves(&grammar.body(outer)[dot + 1..]));
        self.shortest.complete(grammar, down.chain([TreeNode::Rule(rule)]).chain(leaves(grammar.body(rule))).chain(up))
    }

    /// A few short sentences, the longest first.
    pub(crate) fn samples(&self) -> Vec<Vec<TerminalId>> {
        const RULES_TRIED: usize = 12;
        const LONGEST: usize = 60;
        let rules = self.grammar.live_rules().skip(1).take(RULES_TRIED);
        let sentences = rules.filter_map(|(rule, _)| self.tree_using(rule)).map(|tree| tree.sentence());
        let mut found: Vec<Vec<TerminalId>> = Vec::new();
        for sentence in sentences.filter(|sentence| sentence.len() <= LONGEST) {
            if !found.contains(&sentence) {
                found.push(sentence);
            }
        }
        found.sort_by_key(|sentence| std::cmp::Reverse(sentence.len()));
        found.truncate(4);
        found
    }
}
