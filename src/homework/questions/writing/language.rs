//! What is wrong with a grammar of another language, and what it still earns.

use std::sync::Arc;

use super::reading::Written;
use crate::analysis::Analysis;
use crate::base::text::Line;
use crate::compare::{Comparison, Verdict, compare};
use crate::grammar::{Grammar, GrammarBuilder, NonterminalId, Rule, Spaced, say};
use crate::homework::{Marker, Mistake};

/// The most that a grammar of another language can earn.
const MOST_CREDIT: f64 = 0.5;
const MOST_MENDED: usize = 3;
const MOST_TRIED: usize = 12;

fn with_empty_rule(grammar: &Grammar, head: NonterminalId) -> Arc<Analysis> {
    let mut builder = GrammarBuilder::new();
    grammar.terminals.iter().skip(1).for_each(|terminal| _ = builder.terminal(&terminal.name));
    grammar.nonterminals.iter().skip(1).for_each(|nonterminal| _ = builder.nonterminal(&nonterminal.name));
    grammar.written_rules().for_each(|(_, rule)| builder.rule(rule.clone()));
    builder.rule(Rule { head, body: Vec::new(), prec: None, place: None });
    Analysis::new(builder.finish(grammar.start))
}

/// The nonterminals whose lack of a way out keeps the others from finishing, and the grammar once each has one.
fn dead_ends(answer: &Arc<Analysis>) -> (Vec<NonterminalId>, Arc<Analysis>) {
    let stuck = |analysis: &Analysis| {
        let heads = analysis.grammar.written_nonterminals();
        Vec::from_iter(heads.filter(|&head| analysis.faults().unproductive.contains(head)))
    };
    let (mut heads, mut mended) = (Vec::new(), Arc::clone(answer));
    for _ in 0..MOST_MENDED {
        let tries = stuck(&mended).into_iter().rev().take(MOST_TRIED);
        let tries = tries.map(|head| (head, with_empty_rule(&mended.grammar, head)));
        let Some((head, better)) = tries.min_by_key(|(_, tried)| stuck(tried).len()) else { break };
        heads.push(head);
        mended = better;
    }
    (heads, mended)
}

fn differing(found: &Comparison, [given, answer]: [&Grammar; 2]) -> Mistake {
    let [lacking, extra] = found.only_in.each_ref().map(|witness| Some(Spaced(&witness.as_ref()?.sentence)));
    let lacking = lacking.map(|sentence| say!(given, "Your grammar should derive {}, but does not.", sentence));
    let extra = extra.map(|sentence| say!(answer, "Your grammar derives {}, but should not.", sentence));
    Mistake {
        at: "the language".to_owned(),
        message: Line::joined(lacking.into_iter().chain(extra), " "),
        hint: say!(given, "Derive the shortest sentences of both grammars, and compare them."),
        ..Mistake::default()
    }
}

/// One forgotten way out can empty the whole language, so the credit goes by the grammar that has it.
pub(super) fn judge(
    marker: &Marker,
    written: &Written<'_>,
    answer: &Arc<Analysis>,
    found: &Comparison,
) -> (f64, Vec<Mistake>) {
    let (grammar, (heads, mended)) = (&answer.grammar, dead_ends(answer));
    let dead_end = |&head: &NonterminalId| Mistake {
        at: grammar.name(head).to_owned(),
        line: grammar.rules_of(head).first().and_then(|&rule| written.line_of(grammar, rule)),
        message: say!(
            grammar,
            "{} can never finish: it needs a rule that ends the recursion, perhaps an empty one.",
            head
        ),
        hint: say!(grammar, "Try to derive a string of terminals from {}.", head),
        ..Mistake::default()
    };
    let mut mistakes = Vec::from_iter(heads.iter().map(dead_end));
    let again = (!heads.is_empty()).then(|| compare(marker.analysis(), &mended, &marker.limits));
    let follows_through = again.as_ref().is_some_and(|again| again.verdict() != Verdict::Different);
    mistakes.push(Mistake { follows_through, ..differing(found, [marker.grammar(), grammar]) });
    let overlap = if follows_through { 1.0 } else { again.map_or(0.0, |again| again.overlap).max(found.overlap) };
    (MOST_CREDIT * overlap, mistakes)
}
