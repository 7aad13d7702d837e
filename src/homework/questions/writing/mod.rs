//! A grammar that the student writes. It must keep the language, and earns in proportion to the faults that it removes.

mod conditions;
mod language;
mod reading;

use std::collections::BTreeSet;
use std::sync::Arc;

use self::conditions::faults;
use self::reading::Written;
use crate::analysis::Analysis;
use crate::compare::{self, compare};
use crate::grammar::{Grammar, Symbol, say};
use crate::homework::sheet::Section;
use crate::homework::{Condition, Marker, Marking, Mistake};
use crate::notation;
use crate::parsers::Refusal;
use crate::report::compare::agreement;
use crate::transform::Transformation::{
    Chomsky, LeftFactor, RemoveEpsilon, RemoveLeftRecursion, RemoveUnit, RemoveUseless,
};
use crate::transform::{self, Scope, Transformation};

const MOST_SHOWN: usize = 3;

pub(super) fn mark(marker: &Marker, conditions: &[Condition], section: &Section) -> Result<Marking, Refusal> {
    let written = Written::new(&marker.spelling, section);
    let answer = match written.grammar(marker) {
        Ok(grammar) => Analysis::new(grammar),
        Err(unreadable) => return Ok(Marking { unreadable, ..Marking::default() }),
    };
    let mut marking = Marking { unreadable: written.passed_over.clone(), ..Marking::default() };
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
            let unreadable = written.misreadings(marker.grammar(), grammar);
            if !unreadable.is_empty() {
                return Ok(Marking { unreadable, ..Marking::default() });
            }
            (marking.credit, marking.mistakes) = language::judge(marker, &written, &answer, &found);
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
            line: rule.and_then(|rule| written.line_of(grammar, rule)),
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

pub(super) fn are_met(marker: &Marker, conditions: &[Condition]) -> bool {
    let is_met = |&condition| faults(marker.analysis(), condition, &marker.limits).is_some_and(|all| all.is_empty());
    !conditions.is_empty() && conditions.iter().all(is_met)
}

/// The start symbol and the rules, whatever their order.
fn spelt(grammar: &Grammar) -> (&str, BTreeSet<(&str, Vec<&str>)>) {
    let names = |body: &[Symbol]| body.iter().map(|&symbol| grammar.name(symbol)).collect();
    let rules = grammar.written_rules().map(|(_, rule)| (grammar.name(rule.head), names(&rule.body)));
    (grammar.name(grammar.start), rules.collect())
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
        Refusal::Unfit(say!(marker.grammar(), "no other grammar that meets the conditions was found"))
    })?;
    Ok(format!("```\n{}\n```", notation::write(&answer.grammar).trim_end()).lines().map(str::to_owned).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::limits::Limits;
    use crate::homework::{Conventions, Question, sheet};
    use crate::notation::ReadOptions;
    use crate::parsers::ParserKind;
    use crate::testing::subject;

    const SUMS: &str = "E -> E + T | T\nT -> T * id | id";

    fn marker(given: &str) -> Marker {
        Marker::new(&subject(given, &ReadOptions::default()), Conventions::default(), &Limits::default())
    }

    fn marked(given: &str, condition: Condition, answer: &str) -> Marking {
        let sections = sheet::sections(&format!("## grammar\n\n{answer}"));
        marker(given).mark(&[(&Question::Grammar(vec![condition]), &sections[1])]).remove(0)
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
