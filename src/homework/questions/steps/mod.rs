//! Answers that go step by step: traces and derivations. Neither is compared with one stored answer, since a conflict
//! or an ambiguity leaves several right ones.

mod account;
mod cells;
mod derivation;
mod forms;
mod machine;
mod rows;
mod stacks;
mod trace;

use super::Work;
use crate::grammar::say;
use crate::homework::sheet::{Section, grid};
use crate::homework::{Marker, Marking, Question};
use crate::parsers::{Input, Refusal, UNKNOWN};

/// No one writes more by hand.
const MOST_STEPS: usize = 1_000;

fn input(marker: &Marker, text: &str) -> Result<Input, Refusal> {
    let scanned = |text| Some(Input::scan(marker.grammar(), text)).filter(|input| !input.terminals.contains(&UNKNOWN));
    scanned(text)
        .or_else(|| scanned(text.trim_end().strip_suffix(['$', '#', 'ε'])?))
        .ok_or_else(|| Refusal::Unfit(say!(marker.grammar(), "`{}` holds a token that the grammar lacks", text)))
}

/// The share of the `needed` steps that are right, and all of it only if no slip is to be paid for.
fn credit(right: usize, slips: usize, needed: usize) -> f64 {
    let right = right.min(needed);
    if slips == 0 { 1.0 } else { right as f64 / needed.max(right + slips) as f64 }
}

pub(super) fn mark(marker: &Marker, question: &Question, section: &Section, work: &Work) -> Result<Marking, Refusal> {
    match question {
        Question::Trace(parser, text) => trace::mark(marker, *parser, &input(marker, text)?, section, work),
        Question::Derivation(order, text) => derivation::mark(marker, *order, input(marker, text)?, section),
        _ => Ok(Marking::blank()),
    }
}

pub(super) fn key(marker: &Marker, question: &Question) -> Result<Vec<String>, Refusal> {
    match question {
        Question::Trace(parser, text) => trace::key(marker, *parser, &input(marker, text)?),
        Question::Derivation(order, text) => derivation::key(marker, *order, input(marker, text)?),
        _ => Ok(Vec::new()),
    }
}

pub(super) fn blank(marker: &Marker, question: &Question) -> Vec<String> {
    match question {
        Question::Trace(..) => grid::markdown(&[rows::header(), vec![String::new(); 3]]),
        _ => vec![format!("{} =>", marker.grammar().name(marker.grammar().start))],
    }
}

#[cfg(test)]
pub(super) mod tests;

/// Why a step is wrong.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blame {
    Own,
    EarlierSlip,
}

impl Blame {
    fn earlier_if(follows_through: bool) -> Self {
        if follows_through { Self::EarlierSlip } else { Self::Own }
    }
}
