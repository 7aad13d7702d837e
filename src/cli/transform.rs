//! The command that rewrites a grammar.

use std::path::Path;
use std::sync::Arc;

use super::arguments::{Common, Format};
use super::console::Console;
use super::{Failure, Outcome, Status};
use crate::analysis::Analysis;
use crate::base::words::nearest;
use crate::grammar::{Grammar, NonterminalId};
use crate::notation::Notation;
use crate::report::{self, json};
use crate::transform::{self, Obstacle, Scope, Transformation};

pub(super) fn run(
    path: &Path,
    transformations: &[Transformation],
    only: Option<&str>,
    common: &Common,
    console: &mut Console,
) -> Outcome {
    let subject = common.subject(path, console)?;
    let (mut analysis, mut stages) = (Arc::clone(&subject.analysis), Vec::new());
    only.map(|name| head_named(&analysis.grammar, name)).transpose()?;
    for &transformation in transformations {
        // An earlier step may have removed the nonterminal, which leaves nothing to do.
        let Ok(head) = only.map(|name| head_named(&analysis.grammar, name)).transpose() else {
            stages.push((transformation, Vec::new()));
            continue;
        };
        match transform::apply(&analysis, transformation, head.map_or(Scope::Whole, Scope::Only), &common.limits()) {
            Ok(transformed) => {
                stages.push((transformation, transformed.steps));
                analysis = Analysis::new(transformed.grammar);
            }
            Err(Obstacle::Limit(limit)) => return Err(limit.into()),
            Err(obstacle @ Obstacle::EmptyLanguage) => {
                console.error(report::transform::obstacle(obstacle));
                return Ok(Status::No);
            }
        }
    }
    super::walk::warn_if_empty(&subject, console);
    if subject.notation == Notation::Yacc {
        console.warn("the result is a plain grammar, without the Yacc file's actions and types".into());
    }
    let grammar = &analysis.grammar;
    if common.format != Format::Text {
        console.report(
            || report::transform::document(grammar, &stages),
            |out| json::value(out, report::transform::value(grammar, &stages)),
        )?;
    } else {
        console.verbatim(report::transform::file(grammar, &stages))?;
    }
    Ok(Status::Yes)
}

fn head_named(grammar: &Grammar, name: &str) -> Result<NonterminalId, Failure> {
    grammar.written_nonterminals().find(|&head| grammar.name(head) == name).ok_or_else(|| {
        let advice = nearest(name, grammar.written_nonterminals().map(|head| grammar.name(head)))
            .map_or("give --only the head of a rule".to_owned(), |near| format!("did you mean {near}?"));
        Failure::WrongCall(format!("no nonterminal is called {name}; {advice}"))
    })
}
