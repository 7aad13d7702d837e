//! A sentence with two trees. Earley's parser counts them, so any such sentence is right.

use std::sync::{Arc, Mutex, PoisonError};

use crate::base::text::Line;
use crate::conflicts::{Effort, Explanation, Inquiry, Verdict, conflicts};
use crate::grammar::say;
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Misconception, Mistake};
use crate::parsers::{Engine, Input, MAIN_BRANCH, ParserKind, Refusal, StepId, Trace, UNKNOWN, spell};
use crate::tables::lr::{LrKind, LrTable};

/// Precedence declarations settle conflicts, but take no tree away from the rules.
fn unsettled(marker: &Marker) -> Result<Engine, Refusal> {
    Ok(Engine::Lr(Arc::new(LrTable::ignoring_precedence(marker.analysis(), LrKind::Lalr, &marker.limits)?)))
}

/// What is wrong with the sentence, if anything is.
fn fault(marker: &Marker, input: Input) -> Result<Option<(Line, Option<Misconception>)>, Refusal> {
    let input = Arc::new(input);
    let parse = |engine| Trace::finished(engine, Arc::clone(&input), &marker.limits);
    Ok(match parse(marker.engine(ParserKind::Earley, marker.augment())?).tree_count() {
        Some(count) if count.has(1) => None,
        Some(_) if parse(unsettled(marker)?).conflict_from(MAIN_BRANCH, StepId::new(0)).is_some() => Some((
            "It meets a conflict, but has only one tree: just one of the actions leads to acceptance.".into(),
            Some(Misconception::ConflictTakenForAmbiguity),
        )),
        Some(_) => Some(("It has only one tree.".into(), None)),
        None => Some(("It is no sentence of the grammar.".into(), None)),
    })
}

pub(super) fn mark(marker: &Marker, section: &Section) -> Result<Marking, Refusal> {
    let (mut marking, mut right) = (Marking::default(), 0_u32);
    for line in &section.lines {
        let text = line.text.trim();
        let quoted = ['`', '"'].map(|quote| text.split(quote).nth(1));
        let labelled = text.split_once(':').map(|split| split.1).filter(|rest| !rest.is_empty());
        let empty = marker.spelling.symbols(text).is_ok_and(|symbols| symbols.is_empty()).then_some("");
        let texts = [Some(text), empty, quoted[0], quoted[1], labelled, text.strip_suffix(['$', '.'])];
        let mut inputs = texts.into_iter().flatten().map(|text| Input::scan(marker.grammar(), text));
        let Some(input) = inputs.find(|input| !input.terminals.contains(&UNKNOWN)) else {
            marking
                .unreadable
                .push((line.number, "write a sentence, of terminals only, on a line of its own".to_owned()));
            continue;
        };
        let at = format!("`{}`", input.text.trim());
        match fault(marker, input)? {
            None => right += 1,
            Some((message, misconception)) => {
                let (line, hint) = (Some(line.number), "Try to draw two different trees for it.".into());
                marking.mistakes.push(Mistake { at, line, message, hint, misconception, ..Mistake::default() });
            }
        }
    }
    // Trees or derivations may follow the sentence.
    if right > 0 && marking.mistakes.is_empty() && !std::mem::take(&mut marking.unreadable).is_empty() {
        marking.remarks.push("Only the sentence was marked, and not the lines around it.".into());
    }
    // A list of guesses earns nothing.
    Ok(Marking { credit: f64::from(right > 0 && marking.mistakes.is_empty()), ..marking })
}

pub(super) fn key(marker: &Marker) -> Result<Vec<String>, Refusal> {
    let (grammar, limits, engine) = (marker.grammar(), &marker.limits, unsettled(marker)?);
    let (all, found) = (conflicts(&engine).unwrap_or_default(), Mutex::new(Vec::new()));
    let keep = |_, explanation: Explanation| {
        let example = explanation.examples.first().filter(|_| explanation.verdict == Verdict::Ambiguous);
        found.lock().unwrap_or_else(PoisonError::into_inner).extend(example.map(|example| example.tree.sentence()));
    };
    Inquiry::new(&engine, limits)?.explain(
        &all,
        &Vec::from_iter(all.keys()),
        Effort::usual(limits),
        &limits.watch,
        &keep,
    );
    let sentences = found.into_inner().unwrap_or_else(PoisonError::into_inner);
    match sentences.into_iter().min_by_key(|sentence| (sentence.len(), sentence.clone())) {
        Some(sentence) if sentence.is_empty() => Ok(vec![grammar.signs.epsilon.to_owned()]),
        Some(sentence) => Ok(vec![spell(grammar, &sentence)]),
        None => Err(Refusal::Unfit(say!(grammar, "no sentence of {} with two trees was found", grammar.start))),
    }
}
