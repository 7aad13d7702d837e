//! Two grammars as one, with two start symbols, shared terminals and no useless rules.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Budget, Comparison, Witness, recogniser};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::grammar::{Grammar, GrammarBuilder, NonterminalId, Rule, Symbol, Terminal, TerminalId};
use crate::transform::Transformation::{RemoveEpsilon, RemoveLeftRecursion, RemoveUnit};
use crate::transform::{self, Scope, Transformation};

/// After this, expanding the first symbol again and again comes to an end.
pub(super) const DESCENDING: &[Transformation] = &[RemoveLeftRecursion];
pub(super) const NORMAL_FORMS: &[&[Transformation]] = &[
    DESCENDING,
    &[RemoveEpsilon],
    &[RemoveLeftRecursion, RemoveEpsilon],
    &[RemoveEpsilon, RemoveUnit, RemoveLeftRecursion],
];

pub(super) struct Pair {
    pub(super) analysis: Arc<Analysis>,
    pub(super) starts: [NonterminalId; 2],
    /// Each side's nonterminals, with the names that they have there.
    pub(super) heads: [Vec<(NonterminalId, String)>; 2],
}

impl Pair {
    pub(super) fn bodies(&self, head: NonterminalId) -> impl Iterator<Item = &[Symbol]> {
        let grammar = &self.analysis.grammar;
        grammar.rules_of(head).iter().map(|&rule| grammar.body(rule))
    }
}

/// Makes the pairs. A terminal has the same number in all of them.
pub(super) struct Rewritings {
    sides: [Arc<Analysis>; 2],
    limits: Limits,
}

/// Gives each terminal the name of the model's that is spelt like it. No two get one name.
fn named_like(model: &Grammar, mut grammar: Grammar) -> Grammar {
    let texts = |terminal: &Terminal| [std::slice::from_ref(&terminal.name), &terminal.spellings].concat();
    let mut taken: rustc_hash::FxHashSet<String> = grammar.terminals.iter().map(|own| own.name.clone()).collect();
    let free = model.terminals.iter().filter(|terminal| !taken.contains(&terminal.name));
    let names: FxHashMap<String, &String> =
        free.flat_map(|terminal| texts(terminal).into_iter().map(move |text| (text, &terminal.name))).collect();
    let known: rustc_hash::FxHashSet<&String> = model.terminals.iter().map(|terminal| &terminal.name).collect();
    for terminal in grammar.terminals.iter_mut().filter(|terminal| !known.contains(&terminal.name)) {
        if let Some(&name) = texts(terminal).iter().find_map(|text| names.get(text))
            && taken.insert(name.clone())
        {
            terminal.name.clone_from(name);
        }
    }
    grammar
}

impl Rewritings {
    pub(super) fn new(first: &Arc<Analysis>, second: &Arc<Analysis>, limits: &Limits) -> Self {
        let second = Analysis::new(named_like(&first.grammar, second.grammar.clone()));
        let limits = Limits { max_steps: limits.max_steps / 100, ..limits.clone() };
        Self { sides: [Arc::clone(first), second], limits }
    }

    pub(super) fn written(&self) -> Pair {
        self.join(&self.sides)
    }

    /// `None` if a grammar grows too large.
    pub(super) fn after(&self, steps: &[Transformation]) -> Option<Pair> {
        let rewrite = |side: &Arc<Analysis>| {
            steps.iter().try_fold(Arc::clone(side), |analysis, &step| {
                Some(Analysis::new(transform::apply(&analysis, step, Scope::Whole, &self.limits).ok()?.grammar))
            })
        };
        Some(self.join(&[rewrite(&self.sides[0])?, rewrite(&self.sides[1])?]))
    }

    fn join(&self, sides: &[Arc<Analysis>; 2]) -> Pair {
        let mut builder = GrammarBuilder::new();
        for terminal in self.sides.iter().flat_map(|side| &side.grammar.terminals) {
            builder.terminal(&terminal.name);
        }
        let mut heads = [Vec::new(), Vec::new()];
        let starts = [0, 1].map(|side| {
            let (analysis, grammar) = (&sides[side], &sides[side].grammar);
            let ids: Vec<NonterminalId> =
                grammar.nonterminals.keys().map(|head| builder.nonterminal(&format!("{side} {head}"))).collect();
            for (_, rule) in grammar.live_rules().skip(1).filter(|&(id, _)| analysis.is_useful(id)) {
                let shared = |&symbol: &Symbol| match symbol {
                    Symbol::Terminal(_) => Symbol::from(builder.terminal(grammar.name(symbol))),
                    Symbol::Nonterminal(inner) => ids[inner.index()].into(),
                };
                let body = rule.body.iter().map(shared).collect();
                builder.rule(Rule { head: ids[rule.head.index()], body, prec: None, place: None });
            }
            heads[side] =
                grammar.written_nonterminals().map(|head| (ids[head.index()], grammar.name(head).to_owned())).collect();
            ids[grammar.start.index()]
        });
        Pair { analysis: Analysis::new(builder.finish(starts[0])), starts, heads }
    }

    pub(super) fn in_own_terminals(&self, side: usize, pair: &Pair, sentence: &[TerminalId]) -> Vec<TerminalId> {
        respelt(sentence, &pair.analysis.grammar, &self.sides[side].grammar)
    }

    /// Tries a short sentence for each rule, which reaches far beyond the lengths that can be enumerated.
    pub(super) fn try_each_rule(
        &self,
        side: usize,
        pair: &Pair,
        found: &mut Comparison,
        budget: &mut Budget,
    ) -> Option<()> {
        let own = &self.sides[side];
        for (rule, _) in own.grammar.live_rules().skip(1).filter(|&(rule, _)| own.is_useful(rule)) {
            budget.spend(own.grammar.rules.len())?;
            let sentence = respelt(&own.tree_using(rule)?.sentence(), &own.grammar, &pair.analysis.grammar);
            budget.spend(sentence.len())?;
            let form: Vec<Symbol> = sentence.iter().copied().map(Symbol::from).collect();
            if found.only_in[side].as_ref().is_none_or(|best| sentence.len() < best.sentence.len())
                && !recogniser::derives(pair, pair.starts[1 - side], &form, |_, _| false, budget)?
            {
                found.only_in[side] = Some(Witness { sentence, is_shortest: false });
            }
        }
        Some(())
    }
}

fn respelt(sentence: &[TerminalId], from: &Grammar, to: &Grammar) -> Vec<TerminalId> {
    let ids: FxHashMap<&str, TerminalId> =
        to.terminals.iter_enumerated().map(|(id, terminal)| (terminal.name.as_str(), id)).collect();
    sentence.iter().filter_map(|&terminal| ids.get(from.name(terminal)).copied()).collect()
}
