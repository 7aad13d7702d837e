//! Why a reply to a lesson's question is wrong.

use std::sync::Arc;

use super::{Account, Words};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::base::text::Line;
use crate::explain::Question;
use crate::grammar::{Grammar, Listed, Spaced, Symbol, say};
use crate::lessons::{Mistake, Quiz};
use crate::parsers::{Ending, Engine, Input, MAIN_BRANCH, ParserKind, Trace};
use crate::report::derivation::{self, Order};
use crate::report::narration::token;
use crate::tables::lr::{LrKind, LrTable, START_STATE};

/// The most reasons, or forms of a derivation, that are told.
const MOST: usize = 6;

/// The mistake, and the reasons where the engine has any.
pub(crate) fn objection(quiz: &Quiz, mistake: &Mistake, analysis: &Arc<Analysis>, limits: &Limits) -> Vec<Line> {
    let grounds = match (mistake, quiz) {
        (Mistake::Extra(name), _) => stranger(quiz, name, analysis),
        (Mistake::Opposite, Quiz::IsSentence(text)) => membership(text, analysis, limits),
        (Mistake::Opposite, Quiz::IsViable(text)) => viability(text, analysis, limits),
        (Mistake::Opposite, Quiz::Suits(kind)) => suitability(*kind, analysis, limits),
        _ => None,
    };
    std::iter::once(mistake.to_string().into()).chain(grounds.into_iter().flatten().take(MOST)).collect()
}

fn symbols(grammar: &Grammar, text: &str) -> Option<Vec<Symbol>> {
    text.split_whitespace().map(|name| grammar.symbol_named(name)).collect()
}

/// Why a set lacks what was named.
fn stranger(quiz: &Quiz, name: &str, analysis: &Analysis) -> Option<Vec<Line>> {
    let grammar = &analysis.grammar;
    let question = match (quiz, grammar.symbol_named(name)) {
        (Quiz::ConflictedStates(_), _) => return None,
        (_, None) => return Some(vec!["This grammar has no such symbol.".into()]),
        (Quiz::Nullable, Some(Symbol::Nonterminal(head))) => Question::Nullable(head),
        (Quiz::Nullable, _) => return Some(vec!["A terminal never vanishes.".into()]),
        (_, Some(Symbol::Nonterminal(_))) => return Some(vec!["The set holds only terminals.".into()]),
        (Quiz::First(text), Some(Symbol::Terminal(next))) => Question::FirstOf(symbols(grammar, text)?, next),
        (Quiz::Follow(head), Some(Symbol::Terminal(next))) => {
            Question::Follow(grammar.symbol_named(head.trim())?.nonterminal()?, next)
        }
        (&Quiz::FirstPlus(rule), Some(Symbol::Terminal(next))) => Question::FirstPlus(rule.into(), next),
        _ => return None,
    };
    Some(Account::new(analysis, None, &question).links.into_iter().map(|link| link.0).collect())
}

fn membership(text: &str, analysis: &Arc<Analysis>, limits: &Limits) -> Option<Vec<Line>> {
    let (grammar, engine) = (&analysis.grammar, Engine::new(analysis, ParserKind::Earley, limits).ok()?);
    let trace = Trace::finished(engine, Arc::new(Input::scan(grammar, text)), limits);
    if let Some(tree) = trace.tree(MAIN_BRANCH) {
        let mut forms = derivation::forms(grammar, tree, Order::Leftmost).map(|form| form.0);
        let start = Line::joined(forms.by_ref().take(MOST), " ");
        return Some(vec![start.then(if forms.next().is_some() { " …" } else { "" })]);
    }
    let Some(Ending::Rejected(rejection)) = &trace.branches[MAIN_BRANCH].ending else { return None };
    let why = if rejection.at == trace.input.end() {
        "A sentence can begin like that, but none ends there.".into()
    } else {
        let start: Vec<Line> = (0..=rejection.at.index()).map(|at| token(grammar, &trace.input, at.into())).collect();
        say!(grammar, "No sentence begins with {}.", Spaced(&start))
    };
    Some(vec![why])
}

fn viability(text: &str, analysis: &Arc<Analysis>, limits: &Limits) -> Option<Vec<Line>> {
    let (grammar, mut state) = (&analysis.grammar, START_STATE);
    let automaton = LrTable::ignoring_precedence(analysis, LrKind::Lr0, limits).ok()?;
    for symbol in symbols(grammar, text)? {
        let Some(next) = automaton.states[state].successor(symbol) else {
            let kernel = Listed(&automaton.states[state].kernel[..], "or");
            return Some(vec![say!(
                grammar,
                "Before {} the parser is at {}, and {} cannot be pushed there.",
                symbol,
                kernel,
                symbol
            )]);
        };
        state = next;
    }
    Some(vec![say!(
        grammar,
        "With it on the stack the parser is at {}.",
        Listed(&automaton.states[state].kernel[..], "or")
    )])
}

fn suitability(kind: ParserKind, analysis: &Arc<Analysis>, limits: &Limits) -> Option<Vec<Line>> {
    let engine = Engine::new(analysis, kind, limits).ok()?;
    let conflict = match &engine {
        Engine::Ll(table) => table.conflicts().next().map(|(row, next)| Question::LlCell(row, next)),
        Engine::Lr(table) => table.conflicts().next().map(|(state, next)| Question::LrCell(state, next)),
        _ => return None,
    };
    let verdict = |cell| Words { analysis, engine: Some(&engine) }.verdict(&cell, true).then(".");
    Some(vec![conflict.map_or_else(|| format!("No cell of the {kind} table has two entries.").into(), verdict)])
}
