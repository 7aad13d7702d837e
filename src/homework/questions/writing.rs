//! A grammar that the student writes. It must keep the language, and earns in proportion to the faults that it removes.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::base::text::Line;
use crate::compare::{self, Comparison, compare};
use crate::conflicts::{self, Effort, Inquiry, Site, Verdict};
use crate::grammar::{Grammar, Listed, RuleId, Spaced, Symbol, say};
use crate::homework::sheet::Section;
use crate::homework::{Condition, Marker, Marking, Mistake};
use crate::notation::{self, ReadOptions, Source, line_and_column};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::report::compare::agreement;
use crate::tables::lr::{LrKind, LrTable};
use crate::transform::Transformation::{
    Chomsky, LeftFactor, RemoveEpsilon, RemoveLeftRecursion, RemoveUnit, RemoveUseless,
};
use crate::transform::{self, Scope, Transformation};

/// What is in the way of a condition, with a rule that takes part.
type Fault = (Option<RuleId>, Line);

/// The most that a grammar of another language can earn.
const OTHER_LANGUAGE: f64 = 0.5;
const MOST_SHOWN: usize = 3;

pub(super) fn mark(marker: &Marker, conditions: &[Condition], section: &Section) -> Result<Marking, Refusal> {
    let text: String = section.lines.iter().map(|line| line.text.clone() + "\n").collect();
    let on_sheet = |line: usize| section.lines.get(line.saturating_sub(1)).map_or(section.line, |line| line.number);
    let source = Source { name: "answer".to_owned(), text };
    let options = ReadOptions { epsilon: marker.conventions.epsilon.clone(), ..ReadOptions::default() };
    let mut marking = Marking::default();
    let answer = match notation::read(&source, &options) {
        Ok(reading) => Analysis::new(reading.grammar),
        Err(errors) => {
            for error in errors {
                let line = error.span.map_or(1, |span| line_and_column(&source.text, span.start).0);
                marking.unreadable.push((on_sheet(line), format!("{}; {}", error.message, error.help)));
            }
            return Ok(marking);
        }
    };
    let grammar = &answer.grammar;
    if spelt(grammar) == spelt(marker.grammar()) {
        let message = say!(grammar, "This is the question's own grammar.");
        marking.mistakes.push(Mistake {
            at: "the grammar".to_owned(),
            hint: message.clone(),
            message,
            ..Mistake::default()
        });
        return Ok(marking);
    }
    let found = compare(marker.analysis(), &answer, &marker.limits);
    marking.credit = 1.0;
    match found.verdict() {
        compare::Verdict::Equivalent(_) => {}
        compare::Verdict::Undecided => {
            marking.remarks.push(say!(grammar, "The language is not proved to be the same. {}", agreement(&found)));
        }
        compare::Verdict::Different => {
            marking.credit = OTHER_LANGUAGE * found.overlap;
            marking.mistakes.push(other_language(&found, [marker.grammar(), grammar]));
        }
    }
    let mut left = 0;
    for &condition in conditions {
        let Some(faults) = faults(&answer, condition, &marker.limits) else {
            marking.remarks.push(say!(grammar, "\"{}\" was neither proved nor disproved.", condition.name()));
            continue;
        };
        left += faults.len();
        marking.mistakes.extend(faults.into_iter().take(MOST_SHOWN).map(|(rule, message)| Mistake {
            at: rule.map_or("the grammar".to_owned(), |rule| grammar.show(rule).to_string()),
            line: rule.and_then(|rule| grammar.rules[rule].place.as_ref()).map(|place| on_sheet(place.line)),
            message,
            hint: say!(grammar, "Check the condition \"{}\".", condition.name()),
            ..Mistake::default()
        }));
    }
    if left > 0 {
        let given = conditions.iter().filter_map(|&condition| faults(marker.analysis(), condition, &marker.limits));
        marking.credit *= 1.0 - left as f64 / given.flatten().count().max(left) as f64;
    }
    Ok(marking)
}

/// The start symbol and the rules, whatever their order.
fn spelt(grammar: &Grammar) -> (&str, BTreeSet<(&str, Vec<&str>)>) {
    let names = |body: &[Symbol]| body.iter().map(|&symbol| grammar.name(symbol)).collect();
    let rules = grammar.written_rules().map(|(_, rule)| (grammar.name(rule.head), names(&rule.body)));
    (grammar.name(grammar.start), rules.collect())
}

fn other_language(found: &Comparison, [given, answer]: [&Grammar; 2]) -> Mistake {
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

/// `None` if the condition could be neither proved nor disproved.
fn faults(analysis: &Arc<Analysis>, condition: Condition, limits: &Limits) -> Option<Vec<Fault>> {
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
    let found = Vec::from_iter(found.into_iter().filter_map(OnceLock::into_inner));
    let is_lr = |k| misfits(analysis, ParserKind::Lr(LrKind::Canonical(k)), limits).is_some_and(|all| all.is_empty());
    (cells.is_empty() || !found.is_empty() || (1..=limits.max_k).any(is_lr)).then_some(found)
}

/// Tried in order, so the key changes no more than it must.
const RECIPES: &[&[Transformation]] = &[
    &[RemoveUseless],
    &[RemoveLeftRecursion],
    &[LeftFactor],
    &[RemoveEpsilon],
    &[RemoveUnit],
    &[RemoveUseless, RemoveLeftRecursion, LeftFactor, RemoveUseless],
    &[RemoveEpsilon, RemoveUnit, RemoveUseless],
    &[RemoveLeftRecursion, RemoveEpsilon, RemoveUnit, RemoveUseless],
    &[RemoveLeftRecursion, RemoveUnit, LeftFactor, RemoveUseless],
    &[Chomsky, RemoveUseless],
    &[RemoveLeftRecursion, Chomsky, RemoveUseless],
];

pub(super) fn key(marker: &Marker, conditions: &[Condition]) -> Result<Vec<String>, Refusal> {
    let limits = &marker.limits;
    let rewritten = |steps: &&[Transformation]| {
        steps.iter().try_fold(Arc::clone(marker.analysis()), |analysis, &step| {
            Some(Analysis::new(transform::apply(&analysis, step, Scope::Whole, limits).ok()?.grammar))
        })
    };
    let serves = |answer: &Arc<Analysis>| {
        spelt(&answer.grammar) != spelt(marker.grammar())
            && conditions.iter().all(|&condition| faults(answer, condition, limits).is_some_and(|all| all.is_empty()))
    };
    let answer = RECIPES.iter().filter_map(rewritten).find(serves).ok_or_else(|| {
        Refusal::Unfit(say!(
            marker.grammar(),
            "No other grammar that meets the conditions was found; write the key by hand."
        ))
    })?;
    Ok(format!("```\n{}\n```", notation::write(&answer.grammar).trim_end()).lines().map(str::to_owned).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::homework::{Conventions, Question, sheet};
    use crate::testing::subject;

    const SUMS: &str = "E -> E + T | T\nT -> T * id | id";

    fn marker(given: &str) -> Marker {
        Marker::new(&subject(given, &ReadOptions::default()), Conventions::default(), &Limits::default())
    }

    fn marked(given: &str, condition: Condition, answer: &str) -> Marking {
        let sections = sheet::sections(&format!("## grammar\n\n{answer}"));
        marker(given).mark(&[(&Question::Grammar(vec![condition]), &sections[1])]).unwrap().remove(0)
    }

    #[test]
    fn keys_earn_full_marks() {
        use Condition::*;
        for condition in [Suits(ParserKind::Ll(1)), NoLeftRecursion, NoUnitRules, Chomsky, Unambiguous] {
            let key = marker(SUMS).key(&Question::Grammar(vec![condition])).unwrap();
            let marking = marked(SUMS, condition, &key.join("\n"));
            assert_eq!((marking.credit, marking.remarks.len()), (1.0, 0), "{condition:?}");
        }
        let unambiguous = Question::Grammar(vec![Unambiguous]);
        assert!(matches!(marker("E -> E + E | id").key(&unambiguous), Err(Refusal::Unfit(_))));
    }

    #[test]
    fn half_the_work_earns_half_and_none_earns_nothing() {
        let half = marked(SUMS, Condition::NoLeftRecursion, "E -> T + E | T\nT -> T * id | id");
        assert_eq!((half.credit, half.mistakes[0].at.as_str(), half.mistakes[0].line), (0.5, "T → T * id", Some(4)));
        assert_eq!(marked(SUMS, Condition::Unambiguous, SUMS).credit, 0.0);
    }

    #[test]
    fn mistakes_show_sentences() {
        let other = marked("S -> S a | b", Condition::NoLeftRecursion, "S -> a S | b");
        let message = "Your grammar should derive b a, but does not. Your grammar derives a b, but should not.";
        assert_eq!(other.mistakes[0].message.as_str(), message);
        assert!(other.credit < 0.1);
        let ambiguous = marked("S -> S a | a", Condition::Unambiguous, "S -> S S | a");
        assert_eq!(ambiguous.mistakes[0].message.as_str(), "a a a has two trees.");
    }

    #[test]
    fn an_error_has_the_line_of_the_sheet() {
        let marking = marked(SUMS, Condition::NoLeftRecursion, "E -> id\n\n%token X /(/");
        assert_eq!((marking.credit, marking.unreadable[0].0), (0.0, 5));
    }
}
