//! A short input on which a student's own table goes wrong.

use std::collections::VecDeque;

use crate::grammar::{RuleId, Symbol, TerminalId};
use crate::homework::{Marker, Witness};
use crate::parsers::{Engine, Input, Outcome, Sides, spell};

const MOST_SENTENCES: usize = 60;
const MOST_FORMS: usize = 1_500;
const MOST_STEPS: usize = 2_000;

/// The sentences of the shortest leftmost derivations.
pub(in crate::homework) fn short_sentences(marker: &Marker) -> Vec<Vec<TerminalId>> {
    let grammar = marker.grammar();
    let (mut queue, mut found) = (VecDeque::from([vec![Symbol::from(grammar.start)]]), Vec::new());
    for _ in 0..MOST_FORMS {
        let Some(form) = queue.pop_front().filter(|_| found.len() < MOST_SENTENCES) else { break };
        let shortest = |symbol: &Symbol| {
            symbol.nonterminal().map_or_else(
                || symbol.terminal().map(|terminal| vec![terminal]),
                |head| marker.analysis().shortest.sentence(grammar, head, 200),
            )
        };
        let Some(sentence) = form.iter().map(shortest).collect::<Option<Vec<_>>>().map(|parts| parts.concat()) else {
            continue;
        };
        if !found.contains(&sentence) {
            found.push(sentence);
        }
        let heads = form
            .iter()
            .enumerate()
            .filter_map(|(place, symbol)| Some((place, symbol.nonterminal()?)))
            .filter(|_| queue.len() < MOST_FORMS);
        let next: Vec<_> =
            heads.flat_map(|(place, head)| grammar.rules_of(head).iter().map(move |&rule| (place, rule))).collect();
        queue.extend(
            next.into_iter().map(|(place, rule)| [&form[..place], grammar.body(rule), &form[place + 1..]].concat()),
        );
    }
    found.sort_by_key(Vec::len);
    found
}

/// Short sentences are tried, and those that use the `suspects`; and then each of the first few with a token left out.
pub(super) fn find(marker: &Marker, own: &Engine, right: &Engine, suspects: &[RuleId]) -> Option<Witness> {
    let grammar = marker.grammar();
    let accepts =
        |engine: &Engine, input: &Input| engine.attempt(input, Sides::Default, MOST_STEPS) == Outcome::Accepted;
    let aimed =
        suspects.iter().take(8).filter_map(|&rule| marker.analysis().tree_using(rule)).map(|tree| tree.sentence());
    let near_misses =
        marker.sentences().iter().take(8).flat_map(|sentence| {
            (0..sentence.len()).map(|place| [&sentence[..place], &sentence[place + 1..]].concat())
        });
    marker.sentences().iter().cloned().chain(aimed).chain(near_misses).find_map(|tokens| {
        let input = Input::of_terminals(grammar, tokens.iter().copied());
        let is_sentence = accepts(right, &input);
        // Where the true table has conflicts, its refusals prove nothing.
        let is_telling = accepts(own, &input) != is_sentence && (is_sentence || right.conflict_count() == 0);
        is_telling.then(|| Witness { input: spell(grammar, &tokens), is_sentence, engine: own.clone() })
    })
}
