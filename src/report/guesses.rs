//! Predicting a parse: what could be guessed at a step, and why a wrong guess is wrong there.

use super::methods::{lr, presenter};
use super::narration::{label, label_at};
use crate::base::text::Line;
use crate::grammar::{END, Listed, RuleId, Spaced, Symbol, say};
use crate::parsers::{Action, Course, Engine, Growth, Moment, StepId};
use crate::tables::ll::first_plus;
use crate::tables::lr::LrKind;

/// Of a larger grammar, only the rules that come near to fitting are offered.
const MOST_RULES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guess {
    Read,
    Apply(RuleId),
    Accept,
    GiveUp,
    /// What a scripted method does at that step.
    Step(StepId),
}

fn stack(moment: Moment<'_>, count: usize) -> Vec<Symbol> {
    let (forest, grammar) = (&moment.trace.forest, moment.grammar());
    match moment.trace.engine.method().growth() {
        Growth::Upwards => forest
            .chain(moment.config.top)
            .take(count)
            .map(|node| forest.symbol(grammar, &moment.trace.input, node))
            .collect(),
        Growth::Downwards => forest.predicted(grammar, moment.config).take(count).collect(),
    }
}

fn is_top_down(moment: Moment<'_>) -> bool {
    moment.trace.engine.method().growth() == Growth::Downwards
}

/// In an order that gives nothing away.
pub(crate) fn offered(moment: Moment<'_>) -> Vec<(Guess, Line)> {
    let (grammar, trace) = (moment.grammar(), moment.trace);
    if trace.engine.method().course() == Course::Scripted {
        let near = (moment.id.index().saturating_sub(2)..trace.length(moment.branch))
            .take(7)
            .map(|step| trace.moment(moment.branch, step.into()));
        let mut guesses: Vec<_> = near.map(|other| (Guess::Step(other.id), label_at(other, other.action))).collect();
        guesses.sort_by_cached_key(|(guess, text)| (text.to_string(), *guess != Guess::Step(moment.id)));
        guesses.dedup_by(|one, other| one.1 == other.1);
        return guesses;
    }
    let (top, options) = (stack(moment, 1), moment.options());
    let is_near = |&rule: &RuleId| {
        let fits = if is_top_down(moment) {
            top == [grammar.head(rule).into()]
        } else {
            top.first().is_some_and(|top| grammar.body(rule).last() == Some(top))
        };
        grammar.rules.len() <= MOST_RULES + 1 || fits || options.iter().any(|action| action.rule() == Some(rule))
    };
    let is_reducing = !is_top_down(moment) || matches!(options[..], [Action::Reduce(_)]);
    let verb = |rule| if is_reducing { Action::Reduce(rule) } else { Action::Expand(rule) };
    let mut guesses = vec![(
        Guess::Read,
        label(
            grammar,
            if is_top_down(moment) && !matches!(trace.engine, Engine::ItemPda(_)) {
                Action::Match
            } else {
                Action::Read
            },
        ),
    )];
    guesses.extend(
        grammar.rules.keys().skip(1).filter(is_near).map(|rule| (Guess::Apply(rule), label(grammar, verb(rule)))),
    );
    let stuck = if trace.engine.method().course() == Course::Searching { "dead end" } else { "error" };
    guesses.extend([(Guess::Accept, label(grammar, Action::Accept(None))), (Guess::GiveUp, stuck.into())]);
    guesses
}

/// The action to take if the guess is right (at a conflict, each of its actions is), or why it is wrong.
pub(crate) fn judge(moment: Moment<'_>, guess: Guess) -> Result<Action, Line> {
    let options = moment.options();
    let fits = |action: &Action| match (guess, *action) {
        (Guess::Step(step), _) => step == moment.id,
        (Guess::Read, action) => action.reads(),
        (Guess::Apply(rule), action) => action.rule() == Some(rule),
        (Guess::Accept, action) => matches!(action, Action::Accept(_)),
        (Guess::GiveUp, action) => matches!(action, Action::Error | Action::Backtrack(_) | Action::Stop),
    };
    std::iter::once(moment.action).chain(options).find(fits).ok_or_else(|| fault(moment, guess))
}

fn fault(moment: Moment<'_>, guess: Guess) -> Line {
    let (grammar, next, top) = (moment.grammar(), moment.situation().rest[0], stack(moment, 1));
    let place = presenter(&moment.trace.engine).place(moment);
    let state = moment.trace.forest.state(moment.config.top);
    let table = moment.trace.engine.lr_table();
    match guess {
        Guess::Step(step) if step < moment.id => say!(grammar, "That was done already, at step {}.", step.index() + 1),
        Guess::Step(step) => say!(
            grammar,
            "That has to wait until step {}: the work in hand is taken in order, and something comes before it.",
            step.index() + 1
        ),
        Guess::Accept if next != END => {
            say!(grammar, "Accepting needs the whole input read, and {} is still to come.", next)
        }
        Guess::Accept if is_top_down(moment) => say!(grammar, "The input is used up, but the stack is not."),
        Guess::Accept => {
            say!(grammar, "The input is used up, but the stack has not been reduced to {} alone.", grammar.start)
        }
        Guess::GiveUp
            if table.is_some()
                || matches!(moment.trace.engine, Engine::Ll(_))
                    && top.iter().any(|top| top.nonterminal().is_some()) =>
        {
            say!(grammar, "The cell for {} is not empty.", place)
        }
        Guess::GiveUp => say!(grammar, "There is still a move to make on {}.", next),
        Guess::Read | Guess::Apply(_)
            if let Some(why) = table
                .filter(|table| overruled(moment, guess, table))
                .and_then(|table| lr::settled_at(table, moment)) =>
        {
            say!(grammar, "The rules allow that, but {}.", why)
        }
        Guess::Read if next == END => "No token is left to read.".into(),
        Guess::Read if is_top_down(moment) => match top[..] {
            [Symbol::Nonterminal(head)] => say!(grammar, "{} is on top, and only a terminal can be matched.", head),
            _ => say!(grammar, "The top of the stack is {}, and that is not the next token, {}.", Spaced(&top), next),
        },
        Guess::Read if table.is_some() => say!(
            grammar,
            "No item of state {} has its dot before {}, so {} cannot go on the stack yet.",
            state,
            next,
            next
        ),
        Guess::Read => say!(grammar, "What is on the stack must be dealt with before {} can be read.", next),
        Guess::Apply(rule) if is_top_down(moment) => expansion_fault(moment, rule),
        Guess::Apply(rule) => reduction_fault(moment, rule),
    }
}

fn overruled(moment: Moment<'_>, guess: Guess, table: &crate::tables::lr::LrTable) -> bool {
    use crate::parsers::Method;
    table.overruled(moment.situation()).iter().any(|action| action.rule().map_or(Guess::Read, Guess::Apply) == guess)
}

fn expansion_fault(moment: Moment<'_>, rule: RuleId) -> Line {
    let (grammar, top, next) = (moment.grammar(), stack(moment, 1), moment.situation().rest[0]);
    let allowed = first_plus(moment.trace.analysis(), rule);
    if top != [grammar.head(rule).into()] {
        say!(grammar, "That rule replaces {}, but the top of the stack is {}.", grammar.head(rule), Spaced(&top))
    } else if allowed.contains(next) {
        say!(grammar, "{} fits {}, but not the tokens after it.", rule, next)
    } else {
        say!(
            grammar,
            "After {} the next token must be {}, and it is {}.",
            rule,
            Listed(&grammar.in_order(&allowed), "or"),
            next
        )
    }
}

fn reduction_fault(moment: Moment<'_>, rule: RuleId) -> Line {
    let (grammar, next) = (moment.grammar(), moment.situation().rest[0]);
    let (head, body, state) = (grammar.head(rule), grammar.body(rule), moment.trace.forest.state(moment.config.top));
    let mut top = stack(moment, body.len());
    top.reverse();
    match moment.trace.engine.lr_table() {
        _ if top.is_empty() && !body.is_empty() => {
            say!(grammar, "That needs {} on top of the stack, which is still empty.", Spaced(body))
        }
        _ if top != body => {
            say!(grammar, "That needs {} on top of the stack, and what is there is {}.", Spaced(body), Spaced(&top))
        }
        Some(table) if table.states[state].reductions.iter().all(|reduction| reduction.rule != rule) => {
            say!(
                grammar,
                "{} is on top, but it is no handle: nothing under it waits for {}, so state {} lacks that item.",
                Spaced(body),
                head,
                state
            )
        }
        Some(table) if table.kind == LrKind::Slr => {
            say!(grammar, "The item is complete, but {} is not in FOLLOW({}).", next, head)
        }
        Some(_) => say!(
            grammar,
            "The item is complete, but {} cannot come after this {}: it is not among the item's lookaheads.",
            next,
            head
        ),
        None => say!(grammar, "{} is on top, but with {} to come it is not yet a handle.", Spaced(body), next),
    }
}

/// Where to look, then the reason, and then the answer.
pub(crate) fn hint(moment: Moment<'_>, stage: usize) -> Line {
    let (grammar, presenter) = (moment.grammar(), presenter(&moment.trace.engine));
    match (stage, moment.action) {
        (1, _) if moment.trace.engine.lr_table().is_some() => {
            say!(grammar, "The state on top and the next token decide: look at {}.", presenter.place(moment))
        }
        (1, _) => say!(grammar, "Compare the top of the stack with the next token, {}.", moment.situation().rest[0]),
        (2, Action::Error | Action::Backtrack(_) | Action::Stop) => presenter.impasse(moment),
        (2, action) => presenter.reason(moment, action).into_iter().next().unwrap_or_default(),
        (_, action) => say!(grammar, "The answer is: {}.", label_at(moment, action)),
    }
}
