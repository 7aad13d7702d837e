//! What keeps a grammar from meeting a condition.

use std::sync::{Arc, OnceLock};

use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::base::text::Line;
use crate::conflicts::{self, Effort, Inquiry, Site, Verdict};
use crate::grammar::{Listed, RuleId, Spaced, Symbol, say};
use crate::homework::Condition;
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::tables::lr::{LrKind, LrTable};

/// What is in the way of a condition, with a rule that takes part.
pub(super) type Fault = (Option<RuleId>, Line);

/// `None` if the condition could be neither proved nor disproved.
pub(super) fn faults(analysis: &Arc<Analysis>, condition: Condition, limits: &Limits) -> Option<Vec<Fault>> {
    let grammar = &analysis.grammar;
    let rules_that = |is_faulty: &dyn Fn(RuleId) -> bool, why: &str| {
        let faulty = grammar.written_rules().filter(|&(rule, _)| is_faulty(rule));
        Some(faulty.map(|(rule, _)| (Some(rule), say!(grammar, "{} {}.", rule, why))).collect())
    };
    let may_vanish = |rule| grammar.head(rule) == grammar.start && grammar.first_use(grammar.start.into()).is_none();
    match condition {
        Condition::Suits(parser) => misfits(analysis, parser, limits),
        Condition::Unambiguous => ambiguities(analysis, limits),
        Condition::NoLeftRecursion => {
            let cycles = analysis.faults().left_recursive.iter().filter_map(|head| {
                let item = *analysis.recursion(crate::analysis::Recursion::Left, head)?.first()?;
                let rule = grammar.items[item].rule;
                Some((Some(rule), say!(grammar, "{} is left-recursive, by way of {}.", head, rule)))
            });
            Some(cycles.collect())
        }
        Condition::LeftFactored => {
            let repeats = |rule| {
                let mut earlier = grammar.rules_of(grammar.head(rule)).iter().take_while(|&&other| other < rule);
                let first = grammar.body(rule).first();
                first.is_some() && earlier.any(|&other| grammar.body(other).first() == first)
            };
            rules_that(&repeats, "starts with the same symbol as an earlier rule of its head")
        }
        Condition::NoEmptyRules => {
            rules_that(&|rule| grammar.body(rule).is_empty() && !may_vanish(rule), "is an empty rule")
        }
        Condition::NoUnitRules => {
            rules_that(&|rule| matches!(grammar.body(rule), [Symbol::Nonterminal(_)]), "is a unit rule")
        }
        Condition::NoUselessSymbols => rules_that(&|rule| !analysis.is_useful(rule), "takes part in no sentence"),
        Condition::Chomsky => {
            let is_misshapen = |rule| match grammar.body(rule) {
                [] => !may_vanish(rule),
                body => !matches!(body, [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)]),
            };
            rules_that(&is_misshapen, "has a body that is neither two nonterminals nor one terminal")
        }
    }
}

/// Precedence declarations settle nothing here.
fn engine(analysis: &Arc<Analysis>, parser: ParserKind, limits: &Limits) -> Result<Engine, Refusal> {
    match parser {
        ParserKind::Lr(kind) => Ok(Engine::Lr(Arc::new(LrTable::ignoring_precedence(analysis, kind, limits)?))),
        _ => Engine::new(analysis, parser, limits),
    }
}

fn misfits(analysis: &Arc<Analysis>, parser: ParserKind, limits: &Limits) -> Option<Vec<Fault>> {
    let grammar = &analysis.grammar;
    let engine = match engine(analysis, parser, limits) {
        Ok(engine) => engine,
        Err(Refusal::Unfit(why)) => return Some(vec![(None, why)]),
        Err(Refusal::Limit(_)) => return None,
    };
    let Some(conflicts) = conflicts::conflicts(&engine) else {
        return match parser {
            ParserKind::Descent | ParserKind::BruteForce => faults(analysis, Condition::NoLeftRecursion, limits),
            _ if engine.conflict_count() == 0 => Some(Vec::new()),
            _ => Some(vec![(None, say!(grammar, "The {} table has a conflict.", parser.to_string()))]),
        };
    };
    let fault = |conflict: &conflicts::Conflict| {
        let shift = conflict.shifting.first().map(|item| say!(grammar, "shifting in {}", item));
        let verb = if matches!(conflict.site, Site::State(_)) { "reducing by " } else { "" };
        let choices =
            Vec::from_iter(shift.into_iter().chain(conflict.rules().map(|rule| say!(grammar, "{}{}", verb, rule))));
        let (name, on) = (parser.to_string(), Spaced(&conflict.lookahead[..]));
        (
            conflict.rules().next(),
            say!(grammar, "On {}, {} cannot choose between {}.", on, name, Listed(&choices, "and")),
        )
    };
    Some(conflicts.iter().map(fault).collect())
}

/// One at most: their number follows the shape of the rules, and says nothing of how much is left to do.
fn ambiguities(analysis: &Arc<Analysis>, limits: &Limits) -> Option<Vec<Fault>> {
    const MOST_CELLS: usize = 24;
    let lalr = engine(analysis, ParserKind::default(), limits).ok()?;
    let cells = conflicts::conflicts(&lalr)?;
    let wanted = Vec::from_iter(cells.keys().take(MOST_CELLS));
    let found = vec![OnceLock::new(); wanted.len()];
    Inquiry::new(&lalr, limits).ok()?.explain(&cells, &wanted, Effort::usual(limits), &limits.watch, &|id, why| {
        if let Some(example) = why.examples.first().filter(|_| why.verdict == Verdict::Ambiguous) {
            let message = say!(&analysis.grammar, "{} has two trees.", Spaced(&example.tree.sentence()));
            _ = found[id.index()].set((cells[id].rules().next(), message));
        }
    });
    let found = Vec::from_iter(found.into_iter().filter_map(OnceLock::into_inner).take(1));
    let is_lr = |k| misfits(analysis, ParserKind::Lr(LrKind::Canonical(k)), limits).is_some_and(|all| all.is_empty());
    (cells.is_empty() || !found.is_empty() || (1..=limits.max_k).any(is_lr)).then_some(found)
}
