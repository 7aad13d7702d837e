//! A sentence with two trees. Earley's parser counts them, so any such sentence is right.

use std::sync::{Arc, Mutex, PoisonError};

use crate::conflicts::{Effort, Explanation, Inquiry, Verdict, conflicts};
use crate::grammar::{Symbol, say};
use crate::homework::sheet::{Section, SheetLine, Spelling, prose};
use crate::homework::{Marker, Marking, Misconception, Mistake};
use crate::parsers::{Engine, Input, MAIN_BRANCH, ParserKind, Refusal, StepId, Trace, UNKNOWN, spell};
use crate::tables::lr::{LrKind, LrTable};

const MOST_RUNS: usize = 8;

/// Precedence declarations settle conflicts, but take no tree away from the rules.
fn unsettled(marker: &Marker) -> Result<Engine, Refusal> {
    Ok(Engine::Lr(Arc::new(LrTable::ignoring_precedence(marker.analysis(), LrKind::Lalr, &marker.limits)?)))
}

/// A string of terminals that a line puts forward.
struct Offer {
    line: usize,
    input: Arc<Input>,
    /// Whether it was picked out of a sentence of prose.
    is_picked: bool,
}

/// The stretches of the line that have no word of prose, the longest first.
fn among_words(spelling: &Spelling, text: &str) -> Vec<String> {
    let words = Vec::from_iter(text.split_whitespace());
    let runs = words.split(|word| prose::is_plain_word(spelling, word) && spelling.symbols(word).is_err());
    let mut runs = Vec::from_iter(runs.map(|run| run.join(" ")));
    runs.sort_by_key(|run| std::cmp::Reverse(run.len()));
    runs
}

/// A pattern for names takes any word, so a line can scan and yet be no attempt at a sentence.
fn offer(marker: &Marker, engine: &Engine, line: &SheetLine) -> Option<Offer> {
    let (spelling, whole) = (&marker.spelling, line.text.trim());
    let scanned = |text: &str| {
        let has_head =
            text.split_whitespace().any(|word| spelling.symbol(word).and_then(Symbol::nonterminal).is_some());
        let input = Input::scan(marker.grammar(), text);
        (!input.terminals.contains(&UNKNOWN) && (!has_head || text == whole)).then(|| (Arc::new(input), has_head))
    };
    let is_sentence = |input: &Arc<Input>| trees(marker, engine, input).is_some();
    let after = |mark| whole.split_once(mark).map(|split| split.1).filter(|rest| !rest.is_empty());
    let empty = spelling.symbols(whole).is_ok_and(|symbols| symbols.is_empty()).then_some("");
    let [ticked, quoted] = ['`', '"'].map(|quote| whole.split(quote).nth(1));
    let texts = [Some(whole), empty, ticked, quoted, after(':'), after('='), Some(prose::unlisted(whole))];
    let unstopped = texts.into_iter().flatten().flat_map(|text| [text, text.trim_end_matches(['$', '.', ' '])]);
    let inputs = Vec::from_iter(unstopped.filter_map(scanned));
    let stated = |input: &Arc<Input>| Offer { line: line.number, input: Arc::clone(input), is_picked: false };
    if let Some((input, _)) = inputs.iter().find(|(input, _)| is_sentence(input)) {
        return Some(stated(input));
    }
    let runs = among_words(spelling, prose::unlisted(whole));
    let is_bare = runs.first()?.split_whitespace().count() + 1 >= whole.split_whitespace().count();
    // One letter is more likely an article than an answer.
    let runs = runs.iter().filter(|run| run.len() > 2).take(MOST_RUNS);
    let mut picked = runs.filter_map(|run| scanned(run.trim_matches(['.', ',', ':', '"', '`', '\'', ' '])));
    match picked.find(|(input, _)| is_sentence(input)) {
        Some((input, _)) => Some(Offer { line: line.number, input, is_picked: true }),
        None => inputs.iter().find(|(_, has_head)| is_bare && !has_head).map(|(input, _)| stated(input)),
    }
}

/// Whether there are several, if there is any.
fn trees(marker: &Marker, earley: &Engine, input: &Arc<Input>) -> Option<bool> {
    Trace::finished(earley.clone(), Arc::clone(input), &marker.limits).tree_count().map(|count| count.has(1))
}

impl Offer {
    fn unbracketed(&self) -> String {
        self.input.text.replace(|c: char| c.is_whitespace() || "()[]".contains(c), "")
    }

    /// Whether it only shows how the other is grouped.
    fn illustrates(&self, other: &Self) -> bool {
        let (own, whole) = (self.unbracketed(), other.unbracketed());
        own == whole || self.is_picked && whole.contains(&own)
    }

    fn mistake(&self, marker: &Marker, earley: &Engine) -> Result<Mistake, Refusal> {
        let parse = Trace::finished(unsettled(marker)?, Arc::clone(&self.input), &marker.limits);
        let (message, misconception) = match trees(marker, earley, &self.input) {
            Some(_) if parse.conflict_from(MAIN_BRANCH, StepId::new(0)).is_some() => (
                "It meets a conflict, but has only one tree: just one of the actions leads to acceptance.",
                Some(Misconception::ConflictTakenForAmbiguity),
            ),
            Some(_) => ("It has only one tree.", None),
            None => ("It is no sentence of the grammar.", None),
        };
        Ok(Mistake {
            at: format!("`{}`", self.input.text.trim()),
            line: Some(self.line),
            message: message.into(),
            hint: "Try to draw two different trees for it.".into(),
            misconception,
            ..Mistake::default()
        })
    }
}

pub(super) fn mark(marker: &Marker, section: &Section) -> Result<Marking, Refusal> {
    let (earley, mut marking) = (marker.engine(ParserKind::Earley, marker.augment())?, Marking::default());
    let mut offers = Vec::new();
    for line in &section.lines {
        let advice = "write a sentence, of terminals only, on a line of its own";
        match offer(marker, &earley, line) {
            Some(offer) => offers.push(offer),
            None => marking.unreadable.push((line.number, advice.to_owned())),
        }
    }
    let (right, wrong): (Vec<_>, Vec<_>) =
        offers.iter().partition(|it| trees(marker, &earley, &it.input) == Some(true));
    for offer in wrong.into_iter().filter(|offer| right.first().is_none_or(|answer| !offer.illustrates(answer))) {
        marking.mistakes.push(offer.mistake(marker, &earley)?);
    }
    // A list of guesses earns nothing, but trees or derivations may follow the sentence.
    let is_right = !right.is_empty() && marking.mistakes.is_empty();
    if is_right && !std::mem::take(&mut marking.unreadable).is_empty() {
        marking.remarks.push("Only the sentence was marked, and not the lines around it.".into());
    }
    Ok(Marking { credit: f64::from(is_right), ..marking })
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
