//! Seeded random grammars, and slow but plain answers to check the fast ones against.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::grammar::{Augment, Grammar, Signs, Symbol, TerminalId};
use crate::notation::{ReadOptions, Source};
use crate::parsers::{Engine, Input, Trace};
use crate::store::{Origin, Subject};

pub(crate) fn cases(count: u32) -> Config {
    let rounds = std::env::var("PROPERTY_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    Config {
        cases: count * rounds,
        rng_seed: RngSeed::Fixed(1965),
        failure_persistence: None,
        max_global_rejects: 1_000_000,
        ..Config::default()
    }
}

pub(crate) fn subject(text: &str, options: &ReadOptions) -> Arc<Subject> {
    let source = Source { name: "test".to_owned(), text: text.to_owned() };
    Subject::read(Origin::Unsaved, source, options, Signs::default()).unwrap()
}

pub(crate) fn analysis(text: &str) -> Arc<Analysis> {
    subject(text, &ReadOptions::default()).analysis.clone()
}

pub(crate) fn augmented(text: &str, augment: Augment) -> Arc<Analysis> {
    subject(text, &ReadOptions { augment: Some(augment), ..ReadOptions::default() }).analysis.clone()
}

pub(crate) fn trace(analysis: &Arc<Analysis>, parser: &str, input: &str) -> Trace {
    let engine = Engine::new(analysis, parser.parse().unwrap(), &Limits::default()).unwrap();
    Trace::finished(engine, Arc::new(Input::scan(&analysis.grammar, input)), &Limits::default())
}

/// The text of a grammar over S, A, B and a, b, c. It may have any fault.
pub(crate) fn any_grammar() -> impl Strategy<Value = String> {
    let symbol = prop::sample::select(&["a", "b", "c", "a", "b", "S", "A", "B"][..]);
    let body = prop::collection::vec(symbol, 0..=3)
        .prop_map(|body| if body.is_empty() { "ε".to_owned() } else { body.join(" ") });
    let bodies = prop::collection::btree_set(body, 1..=3).prop_map(|all| Vec::from_iter(all).join(" | "));
    [bodies.clone(), bodies.clone(), bodies].prop_map(|[s, a, b]| format!("S -> {s}\nA -> {a}\nB -> {b}\n"))
}

/// One in which every rule takes part in some sentence.
pub(crate) fn useful_grammar() -> impl Strategy<Value = String> {
    any_grammar().prop_filter("useless rules", |text| {
        let analysis = analysis(text);
        analysis.grammar.rules.keys().all(|rule| analysis.is_useful(rule))
    })
}

/// Every string of the grammar's terminals, up to a length.
pub(crate) fn strings(grammar: &Grammar, longest: usize) -> Vec<Vec<TerminalId>> {
    let terminals = &grammar.columns()[..grammar.columns().len() - 1];
    let mut all = vec![Vec::new()];
    let mut next = 0;
    while let Some(short) = all.get(next).filter(|string| string.len() < longest).cloned() {
        all.extend(terminals.iter().map(|&terminal| [&short[..], &[terminal]].concat()));
        next += 1;
    }
    all
}

/// Every sentence up to a length, by applying all rules until nothing is new.
pub(crate) fn language(grammar: &Grammar, longest: usize) -> BTreeSet<Vec<TerminalId>> {
    let mut known = vec![BTreeSet::<Vec<TerminalId>>::new(); grammar.nonterminals.len()];
    loop {
        let before: usize = known.iter().map(BTreeSet::len).sum();
        for (_, rule) in grammar.live_rules().skip(1) {
            let mut made = BTreeSet::from([Vec::new()]);
            for symbol in &rule.body {
                let tails = match *symbol {
                    Symbol::Terminal(terminal) => BTreeSet::from([vec![terminal]]),
                    Symbol::Nonterminal(inner) => known[inner.index()].clone(),
                };
                let fitting = made.iter().flat_map(|head| {
                    tails
                        .iter()
                        .filter(|tail| head.len() + tail.len() <= longest)
                        .map(|tail| [&head[..], tail].concat())
                });
                made = fitting.collect();
            }
            known[rule.head.index()].extend(made);
        }
        if known.iter().map(BTreeSet::len).sum::<usize>() == before {
            return known.swap_remove(grammar.start.index());
        }
    }
}
