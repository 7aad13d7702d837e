//! Marks a derivation. Each step is judged by the form before it, and Earley's parser says whether the sentence is
//! still within reach; so any derivation of the sentence is right.

use std::sync::Arc;

use super::forms::{self, ARROWS, Form, Written};
use super::{Blame, MOST_STEPS, credit};
use crate::base::text::Line;
use crate::grammar::{Grammar, Spaced, Symbol, Tree, TreeNode, say};
use crate::homework::sheet::Section;
use crate::homework::{Marker, Marking, Mistake};
use crate::parsers::{Ending, Input, MAIN_BRANCH, ParserKind, Reach, Refusal, Trace, reach};
use crate::report::derivation::Order;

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
    let tree = match (trace.tree(MAIN_BRANCH), &trace.branches[MAIN_BRANCH].ending) {
        (Some(tree), _) if tree.nodes.len() < MOST_STEPS => tree,
        (_, Some(Ending::Rejected(_))) => {
            return Err(Refusal::Unfit(say!(grammar, "`{}` is no sentence, so it has no derivation", input.text)));
        }
        _ => {
            let why = say!(grammar, "`{}` has no derivation of fewer than {} steps", input.text, MOST_STEPS);
            return Err(Refusal::Unfit(why));
        }
    };
    let (mut nodes, mut forms) = (vec![Tree::ROOT], Vec::new());
    loop {
        let form: Form = nodes.iter().map(|&node| tree.symbol(grammar, node)).collect();
        let place = due(&form, order).filter(|&place| matches!(tree.nodes[nodes[place]], TreeNode::Rule(_)));
        forms.push(form);
        let Some(place) = place else { return Ok(forms) };
        nodes.splice(place..=place, tree.children(nodes[place]));
    }
}

struct Review<'a> {
    marker: &'a Marker,
    order: Order,
    input: &'a Arc<Input>,
    model: &'a [Form],
    mistakes: Vec<Mistake>,
    right: usize,
    /// The steps that could not be judged, for what is unreadable before them.
    unjudged: usize,
    /// The steps that had several nonterminals to choose from, and those of them that chose wrongly.
    choices: usize,
    disordered: usize,
    /// Whether the sentence is out of reach of the last form.
    is_lost: bool,
    is_miswritten: bool,
}

impl Review<'_> {
    fn note(&mut self, step: usize, line: usize, message: Line, hint: &str, blame: Blame) {
        let follows_through = blame == Blame::EarlierSlip;
        let (at, line) = (format!("step {step}"), Some(line));
        self.mistakes.push(Mistake { at, line, message, hint: hint.into(), follows_through, ..Mistake::default() });
    }

    fn step(&mut self, step: usize, from: &Form, written: &Written) {
        let (grammar, &Written { line, form: ref to, follows_gap }) = (self.marker.grammar(), written);
        let makes = |place: &usize| expansions(grammar, from, *place).any(|form| form == *to);
        let is_lost =
            !self.model.contains(to) && matches!(reach(grammar, to, self.input, &self.marker.limits), Reach::Lost(_));
        let (place, is_step) = (due(from, self.order), (0..from.len()).any(|place| makes(&place)));
        self.choices += usize::from(due(from, Order::Leftmost) != due(from, Order::Rightmost));
        if is_step && is_lost && !self.is_lost {
            let message = say!(grammar, "The rule is applied well, but {} cannot become the sentence.", Spaced(to));
            self.note(step, line, message, "Compare this form with the sentence.", Blame::Own);
        } else if place.filter(makes).is_some() {
            self.right += usize::from(!is_lost);
        } else if let Some(place) = place.filter(|_| is_step) {
            self.disordered += usize::from(!is_lost);
            if self.disordered == 1 && !is_lost {
                let side = if self.order == Order::Leftmost { "leftmost" } else { "rightmost" };
                let message = say!(grammar, "The {} nonterminal, {}, must be replaced first.", side, from[place]);
                self.note(step, line, message, "Which nonterminal is due at each step?", Blame::Own);
            }
        } else if follows_gap {
            self.unjudged += 1;
        } else if leads(grammar, from, to) {
            let message = say!(grammar, "A step is skipped: {} takes more than one from {}.", Spaced(to), Spaced(from));
            self.note(step, line, message, "Apply one rule at each step.", Blame::Own);
        } else {
            let message = say!(grammar, "No rule turns {} into {}.", Spaced(from), Spaced(to));
            self.note(
                step,
                line,
                message,
                "Which rule does this step use?",
                Blame::earlier_if(self.is_miswritten && !is_lost),
            );
        }
        (self.is_lost, self.is_miswritten) = (is_lost, !is_step && is_lost);
    }

    /// A good step out of order earns half, and a derivation that never keeps the order earns half of that.
    fn credit(&self) -> f64 {
        let is_paid = |mistake: &&Mistake| !mistake.follows_through || self.marker.conventions.charge_follow_through;
        let slips = self.mistakes.iter().filter(is_paid).count() + self.unjudged;
        let disorder = self.disordered as f64 / self.choices.max(1) as f64;
        credit(self.right + self.disordered / 2, slips, self.model.len() - 1) * (1.0 - disorder / 2.0)
    }
}

pub(super) fn mark(marker: &Marker, order: Order, input: Input, section: &Section) -> Result<Marking, Refusal> {
    let input = &Arc::new(input);
    let model = &model(marker, order, input)?;
    let forms::Reading { forms, ends_in_gap, unreadable } = forms::read(marker, section);
    let [_, .., last] = &forms[..] else { return Ok(Marking::unanswered(unreadable)) };
    let (mistakes, right, unjudged, choices, disordered, is_lost, is_miswritten) = Default::default();
    let mut review =
        Review { marker, order, input, model, mistakes, right, unjudged, choices, disordered, is_lost, is_miswritten };
    (1..forms.len()).for_each(|step| review.step(step, &forms[step - 1].form, &forms[step]));
    match Some(&last.form) == model.last() {
        true => {}
        false if ends_in_gap => review.unjudged += 1,
        false => {
            let message = say!(marker.grammar(), "It ends in {}, which is not the sentence.", Spaced(&last.form));
            review.note(
                forms.len() - 1,
                last.line,
                message,
                "A derivation ends in the sentence.",
                Blame::earlier_if(review.is_lost),
            );
        }
    }
    Ok(Marking { credit: review.credit(), mistakes: review.mistakes, unreadable, remarks: Vec::new() })
}

pub(super) fn key(marker: &Marker, order: Order, input: Input) -> Result<Vec<String>, Refusal> {
    let grammar = marker.grammar();
    let arrow = if marker.spelling.word(grammar.signs.derives).is_none() { grammar.signs.derives } else { ARROWS[0] };
    let line =
        |(step, form): (usize, &Form)| format!("{} {}", if step == 0 { "" } else { arrow }, grammar.show(Spaced(form)));
    Ok(model(marker, order, &Arc::new(input))?.iter().enumerate().map(line).collect())
}
