//! Marks a derivation. Each step is judged by the form before it, and Earley's parser says whether the sentence is still
//! within reach; so any derivation of the sentence is right.

use std::sync::Arc;

use super::{MOST_STEPS, credit};
use crate::base::text::Line;
use crate::grammar::{END, GOAL, Grammar, Spaced, Symbol, Tree, TreeNode, say};
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Mistake};
use crate::parsers::{Input, MAIN_BRANCH, ParserKind, Reach, Refusal, Trace, reach};
use crate::report::derivation::Order;

type Form = Vec<Symbol>;

/// The first that a sheet uses is the one that parts its forms. A later one may stand in a rule beside them.
const ARROWS: &[&str] = &["⇒", "⟹", "==>", "=>", "→", "⟶", "-->", "->"];
const MOST_FORMS: usize = 2_000;

fn due(form: &[Symbol], order: Order) -> Option<usize> {
    let is_open = |symbol: &Symbol| symbol.nonterminal().is_some();
    if order == Order::Leftmost { form.iter().position(is_open) } else { form.iter().rposition(is_open) }
}

fn expansions<'a>(grammar: &'a Grammar, form: &'a [Symbol], place: usize) -> impl Iterator<Item = Form> + 'a {
    let rules = form[place].nonterminal().into_iter().flat_map(|head| grammar.rules_of(head));
    rules.map(move |&rule| [&form[..place], grammar.body(rule), &form[place + 1..]].concat())
}

/// Whether a few steps lead from one form to the other.
fn leads(grammar: &Grammar, from: &Form, to: &Form) -> bool {
    let (mut forms, mut done) = (vec![from.clone()], 0);
    while let Some(form) = forms.get(done).filter(|_| forms.len() < MOST_FORMS && from.len() < 100).cloned() {
        let agrees = |next: &Form| {
            let front = next.iter().take_while(|symbol| symbol.terminal().is_some());
            to.starts_with(&next[..front.count()])
        };
        forms.extend((0..form.len()).flat_map(|place| expansions(grammar, &form, place)).filter(agrees));
        done += 1;
    }
    forms.contains(to)
}

fn model(marker: &Marker, order: Order, input: &Arc<Input>) -> Result<Vec<Form>, Refusal> {
    let grammar = marker.grammar();
    let trace =
        Trace::finished(marker.engine(ParserKind::Earley, marker.augment())?, Arc::clone(input), &marker.limits);
    let tree = trace.tree(MAIN_BRANCH).filter(|tree| tree.nodes.len() < MOST_STEPS).ok_or_else(|| {
        Refusal::Unfit(say!(grammar, "`{}` has no derivation of fewer than {} steps", input.text, MOST_STEPS))
    })?;
    let (mut nodes, mut forms) = (vec![Tree::ROOT], Vec::new());
    loop {
        let form: Form = nodes.iter().map(|&node| tree.symbol(grammar, node)).collect();
        let place = due(&form, order).filter(|&place| matches!(tree.nodes[nodes[place]], TreeNode::Rule(_)));
        forms.push(form);
        let Some(place) = place else { return Ok(forms) };
        nodes.splice(place..=place, tree.children(nodes[place]));
    }
}

fn form(marker: &Marker, text: &str) -> Result<Form, String> {
    let text = ["lm ", "rm ", "_lm ", "_rm "].iter().find_map(|mark| text.strip_prefix(mark)).unwrap_or(text).trim();
    let read = |text: &str| {
        marker.spelling.symbols(text).or_else(|_| marker.spelling.symbols(&text.replace(['[', ']', '_'], " ")))
    };
    // The rule that was used may stand after the form.
    let notes = ["  ", "\t", "(by", "(rule", "(using", " by ", "//"].into_iter().filter_map(|mark| text.find(mark));
    let mut symbols = read(text).or_else(|word| notes.min().and_then(|end| read(&text[..end]).ok()).ok_or(word))?;
    symbols.retain(|&symbol| symbol != END.into());
    Ok(symbols)
}

fn read(marker: &Marker, section: &Section, unreadable: &mut Vec<(usize, String)>) -> Vec<(usize, Form)> {
    let is_used = |arrow: &&&str| section.lines.iter().any(|line| line.text.contains(**arrow));
    let arrow = ARROWS.iter().filter(|arrow| marker.spelling.word(arrow).is_none()).find(is_used).unwrap_or(&ARROWS[0]);
    let start = vec![Symbol::from(marker.grammar().start)];
    let mut forms = vec![(section.line, start.clone())];
    for line in &section.lines {
        for (place, text) in line.text.split(arrow).enumerate().filter(|(_, text)| !text.trim().is_empty()) {
            match form(marker, text) {
                // A line may begin with the start symbol again, or with the form that the last one ended in.
                Ok(form) if form == [GOAL.into()] || form == start && (place == 0 || forms.len() == 1) => {}
                Ok(form) if place == 0 && forms.last().is_some_and(|last| last.1 == form) => {}
                Ok(form) => forms.push((line.number, form)),
                Err(word) => unreadable.push((line.number, format!("`{word}` is no symbol of the grammar"))),
            }
        }
    }
    forms.truncate(MOST_STEPS);
    forms
}

pub(super) fn mark(marker: &Marker, order: Order, input: Input, section: &Section) -> Result<Marking, Refusal> {
    let (grammar, input, mut marking) = (marker.grammar(), Arc::new(input), Marking::default());
    let model = model(marker, order, &input)?;
    let forms = read(marker, section, &mut marking.unreadable);
    if forms.len() == 1 {
        return Ok(if marking.unreadable.is_empty() { Marking::blank() } else { marking });
    }
    let side = if order == Order::Leftmost { "leftmost" } else { "rightmost" };
    let (mut right, mut disordered, mut is_lost) = (0, 0, false);
    let mut note = |step: usize, message: Line, hint: &str, follows_through: bool| {
        let (at, line) = (format!("step {step}"), Some(forms[step].0));
        marking.mistakes.push(Mistake { at, line, message, hint: hint.into(), follows_through, ..Mistake::default() });
    };
    let mut was_miswritten = false;
    for step in 1..forms.len() {
        let (from, to) = (&forms[step - 1].1, &forms[step].1);
        let makes = |place: &usize| expansions(grammar, from, *place).any(|form| form == *to);
        let was_lost = is_lost;
        is_lost = !model.contains(to) && matches!(reach(grammar, to, &input, &marker.limits), Reach::Lost(_));
        let place = due(from, order);
        let is_step = (0..from.len()).any(|place| makes(&place));
        if is_step && is_lost && !was_lost {
            let message = say!(grammar, "The rule is applied well, but {} cannot become the sentence.", Spaced(to));
            note(step, message, "Compare this form with the sentence.", false);
        } else if place.filter(makes).is_some() {
            right += usize::from(!is_lost);
        } else if let Some(place) = place.filter(|_| is_step) {
            disordered += usize::from(!is_lost);
            if disordered == 1 && !is_lost {
                let message = say!(grammar, "The {} nonterminal, {}, must be replaced first.", side, from[place]);
                note(step, message, "Which nonterminal is due at each step?", false);
            }
        } else if leads(grammar, from, to) {
            let message = say!(grammar, "A step is skipped: {} takes more than one from {}.", Spaced(to), Spaced(from));
            note(step, message, "Apply one rule at each step.", false);
        } else {
            let message = say!(grammar, "No rule turns {} into {}.", Spaced(from), Spaced(to));
            note(step, message, "Which rule does this step use?", was_miswritten && !is_lost);
        }
        was_miswritten = !is_step && is_lost;
    }
    let last = forms.len() - 1;
    if Some(&forms[last].1) != model.last() {
        let message = say!(grammar, "It ends in {}, which is not the sentence.", Spaced(&forms[last].1));
        note(last, message, "A derivation ends in the sentence.", is_lost);
    }
    let is_paid = |mistake: &&Mistake| !mistake.follows_through || marker.conventions.charge_follow_through;
    // A good step out of order earns half.
    let slips = marking.mistakes.iter().filter(is_paid).count();
    Ok(Marking { credit: credit(right + disordered / 2, slips, model.len() - 1), ..marking })
}

pub(super) fn key(marker: &Marker, order: Order, input: Input) -> Result<Vec<String>, Refusal> {
    let grammar = marker.grammar();
    let arrow = if marker.spelling.word(grammar.signs.derives).is_none() { grammar.signs.derives } else { ARROWS[0] };
    let line =
        |(step, form): (usize, &Form)| format!("{} {}", if step == 0 { "" } else { arrow }, grammar.show(Spaced(form)));
    Ok(model(marker, order, &Arc::new(input))?.iter().enumerate().map(line).collect())
}
