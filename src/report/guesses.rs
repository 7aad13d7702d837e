//! Predicting a parse: what could be guessed at a step, and why a wrong guess is wrong there.

use super::methods::{Examiner, examiner, lr, presenter, shift_reduce};
use super::narration::{label, label_at};
use crate::base::text::Line;
use crate::grammar::{END, Listed, RuleId, Spaced, Symbol, say};
use crate::parsers::search::Prospect;
use crate::parsers::{Action, Course, Engine, Growth, Moment};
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
    /// What a scripted method does.
    Next,
    /// What it does not do, by its place among the wrong moves.
    Wrong(usize),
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

/// For a scripted method: moves that it does not make here, each with the reason.
fn wrong_moves(moment: Moment<'_>, examiner: &dyn Examiner) -> Vec<(Line, Line)> {
    let (grammar, trace, at) = (moment.grammar(), moment.trace, moment.id.index());
    let (presenter, accept) = (presenter(&trace.engine), label(grammar, Action::Accept(None)));
    let mut moves = match moment.action {
        Action::Accept(_) => {
            vec![(label(grammar, Action::Error), Line::joined(presenter.reason(moment, moment.action), " "))]
        }
        Action::Error => vec![(accept, presenter.impasse(moment))],
        Action::Stop => vec![(accept, "No tree has been found.".into())],
        _ => examiner.decoys(moment),
    };
    let near = (at.saturating_sub(1)..trace.length(moment.branch).min(at + 4)).filter(|&step| step != at);
    moves.extend(near.map(|step| trace.moment(moment.branch, step.into())).map(|other| {
        let why = match other.action {
            _ if other.id < moment.id => format!("Step {at} did that, and {}.", examiner.repeated()).into(),
            Action::Accept(_) | Action::Error | Action::Stop => {
                "The verdict comes last, and there is still work to do.".into()
            }
            _ => examiner.too_early(moment, other),
        };
        (label_at(other, other.action), why)
    }));
    moves
}

/// In an order that gives nothing away.
pub(crate) fn offered(moment: Moment<'_>) -> Vec<(Guess, Line)> {
    let (grammar, trace) = (moment.grammar(), moment.trace);
    if let Some(examiner) = examiner(&trace.engine) {
        let wrong =
            wrong_moves(moment, examiner).into_iter().enumerate().map(|(place, own)| (Guess::Wrong(place), own.0));
        let mut guesses: Vec<_> =
            std::iter::once((Guess::Next, label_at(moment, moment.action))).chain(wrong).collect();
        guesses.sort_by(|one, other| one.1.as_str().cmp(other.1.as_str()));
        guesses.dedup_by(|one, other| one.1.as_str() == other.1.as_str());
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

impl Guess {
    fn names(self, action: Action) -> bool {
        match self {
            Self::Next => true,
            Self::Wrong(_) => false,
            Self::Read => action.reads(),
            Self::Apply(rule) => action.rule() == Some(rule),
            Self::Accept => matches!(action, Action::Accept(_)),
            Self::GiveUp => matches!(action, Action::Error | Action::Backtrack(_) | Action::Stop),
        }
    }
}

/// The step's own action. Shift-reduce has no order of its own, so there it is one that leads to acceptance.
fn best(moment: Moment<'_>) -> Action {
    let Engine::ShiftReduce(method) = &moment.trace.engine else { return moment.action };
    let accepts = |&action: &Action| method.prospect(moment.situation(), action) == Prospect::Accepts;
    moment.options().into_iter().find(accepts).unwrap_or(moment.action)
}

/// Why a move that is open is wrong all the same, if it is.
fn misstep(moment: Moment<'_>, action: Action) -> Option<Line> {
    let (grammar, situation, best) = (moment.grammar(), moment.situation(), best(moment));
    let place = |action| moment.options().iter().position(|&own| own == action);
    match &moment.trace.engine {
        _ if action == best => None,
        Engine::ShiftReduce(method) if method.prospect(situation, best) != Prospect::Accepts => None,
        Engine::ShiftReduce(method) => match method.prospect(situation, action) {
            Prospect::Accepts | Prospect::Unknown => None,
            Prospect::Redundant => Some("That is allowed, but it only leads to reducing a symbol to itself.".into()),
            Prospect::DeadEnd => {
                let later = || {
                    say!(grammar, "No moves after it turn the stack and the rest of the input into {}.", grammar.start)
                };
                let why = method
                    .impasse_after(situation, action)
                    .map_or_else(later, |impasse| shift_reduce::lost(grammar, impasse));
                Some(Line::from("That is a dead end. ").then(why))
            }
        },
        engine if engine.method().course() != Course::Searching || best == Action::Stop => None,
        _ if place(action) < place(best) => {
            Some("The search is past that alternative, and never goes back to one.".into())
        }
        _ => Some(
            "The search does not look ahead. It takes the alternatives in order, and an earlier one is untried.".into(),
        ),
    }
}

/// The action to take if the guess is right (at a conflict, each of its actions is), or why it is wrong.
pub(crate) fn judge(moment: Moment<'_>, guess: Guess) -> Result<Action, Line> {
    let named = std::iter::once(moment.action).chain(moment.options()).find(|&action| guess.names(action));
    let action = named.ok_or_else(|| fault(moment, guess))?;
    misstep(moment, action).map_or(Ok(action), Err)
}

fn fault(moment: Moment<'_>, guess: Guess) -> Line {
    let (grammar, next, top) = (moment.grammar(), moment.situation().rest[0], stack(moment, 1));
    let place = presenter(&moment.trace.engine).place(moment);
    let state = moment.trace.forest.state(moment.config.top);
    let table = moment.trace.engine.lr_table();
    match guess {
        Guess::Next => Line::default(),
        Guess::Wrong(place) => {
            let moves = examiner(&moment.trace.engine).map(|examiner| wrong_moves(moment, examiner));
            moves.into_iter().flatten().nth(place).unwrap_or_default().1
        }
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
    match (stage, best(moment)) {
        (1, action) if let Some(examiner) = examiner(&moment.trace.engine) => match action {
            Action::Accept(_) | Action::Error | Action::Stop => {
                say!(grammar, "The work is done. Has it shown that {} derives the whole input?", grammar.start)
            }
            _ => examiner.clue(moment),
        },
        (1, _) if moment.trace.engine.lr_table().is_some() => {
            say!(grammar, "The state on top and the next token decide: look at {}.", presenter.place(moment))
        }
        (1, _) => say!(grammar, "Compare the top of the stack with the next token, {}.", moment.situation().rest[0]),
        (2, Action::Error | Action::Backtrack(_) | Action::Stop) => presenter.impasse(moment),
        (2, action) => presenter.reason(moment, action).into_iter().next().unwrap_or_default(),
        (_, action) => {
            let entry = offered(moment).into_iter().find(|(guess, _)| guess.names(action));
            say!(grammar, "The answer is: {}.", entry.map_or_else(|| label_at(moment, action), |entry| entry.1))
        }
    }
}
