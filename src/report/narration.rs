//! The sentences that say what a step is about to do, and why.

use super::analysis::chain;
use super::methods::{lr, presenter};
use crate::analysis::Recursion;
use crate::base::text::{Line, Role};
use crate::base::words::nearest;
use crate::grammar::{END, Grammar, Listed, Numbered, TerminalId, say};
use crate::parsers::{
    Action, Blame, Course, Ending, Endless, Engine, Input, Moment, Position, Rejection, UNKNOWN, Work,
};

pub(crate) struct Narration {
    pub(crate) title: Line,
    pub(crate) role: Role,
    pub(crate) lines: Vec<Line>,
    /// At a conflict, each action and its grounds.
    pub(crate) choices: Vec<(Action, Line, Line)>,
}

pub(crate) fn role(action: Action) -> Role {
    match action {
        Action::Shift(_) | Action::Read | Action::Advance(_) | Action::Match => Role::Shift,
        Action::Backtrack(_) | Action::Work(Work::Prune) => Role::Conflict,
        Action::Reduce(_) | Action::Expand(_) => Role::Reduce,
        Action::Work(Work::Scan) => Role::Shift,
        Action::Work(Work::Predict | Work::Complete | Work::Fill) => Role::Reduce,
        Action::Accept(_) => Role::Accept,
        Action::Error | Action::Stop => Role::Error,
    }
}

/// The action in a few words, wherever it is taken.
pub(crate) fn label(grammar: &Grammar, action: Action) -> Line {
    let verb = Line::styled(action.name(), role(action));
    match action {
        Action::Shift(state) => say!(grammar, "{} to {}", verb, state),
        Action::Reduce(rule) | Action::Expand(rule) => say!(grammar, "{} by {}", verb, Numbered(rule)),
        Action::Backtrack(step) => say!(grammar, "{} to step {}", verb, step.index() + 1),
        _ => verb,
    }
}

/// The action in a few words, with the token that it reads here.
pub(crate) fn label_at(moment: Moment<'_>, action: Action) -> Line {
    let (grammar, next) = (moment.grammar(), moment.situation().rest[0]);
    let verb = Line::styled(action.name(), role(action));
    if let Some(own) = presenter(&moment.trace.engine).label(moment, action) {
        return own;
    }
    match action {
        Action::Shift(state) => say!(grammar, "{} {} to state {}", verb, next, state),
        _ if action.reads() => say!(grammar, "{} {}", verb, next),
        _ => label(grammar, action),
    }
}

/// A token as it was typed.
pub(crate) fn token(grammar: &Grammar, input: &Input, position: Position) -> Line {
    match input.from(position)[0] {
        END => grammar.show(END),
        UNKNOWN => Line::styled(input.text_at(position), Role::Error).clipped(40),
        _ => Line::styled(input.text_at(position), Role::Terminal).clipped(40),
    }
}

pub(crate) fn narrate(moment: Moment<'_>) -> Narration {
    let (grammar, presenter) = (moment.grammar(), presenter(&moment.trace.engine));
    let (options, is_search) = (moment.options(), moment.trace.engine.method().course() == Course::Searching);
    let choice = |&action: &Action| (action, label_at(moment, action), presenter.grounds(moment, action));
    let choices = if options.len() > 1 { options.iter().map(choice).collect() } else { Vec::new() };
    let (title, role, lines) = match moment.ending() {
        Some(Ending::Accepted(_)) if choices.is_empty() || is_search => {
            let mut lines = presenter.reason(moment, moment.action);
            lines.push(say!(grammar, "The input is a sentence of {}.", grammar.start));
            ("Accept".into(), Role::Accept, lines)
        }
        Some(ending @ (Ending::Rejected(_) | Ending::DeadEnd | Ending::Endless(_) | Ending::Limit(_))) => {
            let (title, lines) = failure(moment, ending);
            (title, Role::Error, lines)
        }
        _ if let Action::Backtrack(step) = moment.action => {
            let undone =
                label_at(moment.trace.moment(moment.branch, step), moment.trace.step(moment.branch, step).action);
            let lines =
                vec![presenter.impasse(moment), say!(grammar, "Undo {}, and try the next choice there.", undone)];
            (say!(grammar, "Next: {}", label(grammar, moment.action)), Role::Conflict, lines)
        }
        _ if choices.is_empty() || is_search => (
            say!(grammar, "Next: {}", label_at(moment, moment.action)),
            role(moment.action),
            presenter.reason(moment, moment.action),
        ),
        _ => (say!(grammar, "Conflict in {}", presenter.place(moment)), Role::Conflict, Vec::new()),
    };
    Narration { title, role, lines, choices }
}

/// For a table that someone typed in. Its cells have no reasons, and what it expects says nothing of the grammar.
pub(crate) fn narrate_given(moment: Moment<'_>) -> Narration {
    let (mut told, presenter) = (narrate(moment), presenter(&moment.trace.engine));
    told.choices.iter_mut().for_each(|choice| choice.2 = Line::default());
    let (place, action) = (presenter.place(moment), label_at(moment, moment.action));
    match moment.ending() {
        Some(Ending::Endless(_) | Ending::Limit(_)) => told.lines.truncate(1),
        Some(Ending::Rejected(_) | Ending::DeadEnd) => {
            told.lines =
                vec![presenter.impasse(moment), "Your table stops here. ← goes back to how it came to this.".into()];
        }
        _ if told.choices.is_empty() => {
            told.lines = vec![match moment.action {
                Action::Match => "The terminal on top of the stack is the next token.".into(),
                _ => say!(moment.grammar(), "In {}, your table says: {}.", place, action),
            }];
        }
        _ => {}
    }
    told
}

/// A title and the sentences for a parse that did not accept. `moment` is its last step.
pub(crate) fn failure(moment: Moment<'_>, ending: &Ending) -> (Line, Vec<Line>) {
    match ending {
        Ending::Accepted(_) => Default::default(),
        Ending::Rejected(rejection) => syntax_error(moment, rejection),
        Ending::DeadEnd => {
            let why = presenter(&moment.trace.engine).impasse(moment);
            ("Dead end".into(), vec![why, "This attempt goes no further; another branch may.".into()])
        }
        Ending::Endless(endless) => ("This parse would never end".into(), never_ends(moment, *endless)),
        Ending::Limit(limit) => ("Stopped at a limit".into(), vec![limit.to_string().into()]),
    }
}

/// `+ (token 3)`, or by line and column in a text of several lines.
fn whereabouts(grammar: &Grammar, input: &Input, at: Position) -> Line {
    if at == input.end() {
        return "the end of the input".into();
    }
    let place = input.place(at).unwrap_or_else(|| format!("token {}", at.index() + 1));
    say!(grammar, "{} ({})", token(grammar, input, at), place)
}

pub(crate) fn expected(grammar: &Grammar, terminals: &[TerminalId]) -> Line {
    let name =
        |&terminal: &TerminalId| if terminal == END { "the end of the input".into() } else { grammar.show(terminal) };
    // A list of commas and full stops reads better with nothing between them.
    let is_punctuation = |&terminal: &TerminalId| matches!(grammar.name(terminal), "," | ".");
    let names: Vec<Line> = terminals.iter().map(name).collect();
    match terminals {
        [] => "No token was expected: nothing that could come here ends in a sentence.".into(),
        [_, _, ..] if terminals.iter().any(is_punctuation) => {
            say!(grammar, "Expected one of:  {}", Line::joined(names, "  "))
        }
        _ => say!(grammar, "Expected {}", Listed(&names, "or")),
    }
}

fn syntax_error(moment: Moment<'_>, rejection: &Rejection) -> (Line, Vec<Line>) {
    let (grammar, input, at) = (moment.grammar(), &*moment.trace.input, rejection.at);
    let cause = if input.from(at)[0] == UNKNOWN {
        let near = nearest(input.text_at(at), grammar.columns().iter().map(|&terminal| grammar.name(terminal)));
        let hint = near.map(|name| format!(" Did you mean {name}?")).unwrap_or_default();
        say!(grammar, "{} is no terminal of this grammar.{}", token(grammar, input, at), hint)
    } else if moment.trace.engine.method().course() == Course::Searching {
        "Every choice has been tried, and none gets past it.".into()
    } else {
        presenter(&moment.trace.engine).impasse(moment)
    };
    let mut lines = vec![cause, expected(grammar, &rejection.expected)];
    lines.extend(rejection.blame.map(|blame| blamed(moment, at, blame)));
    (say!(grammar, "Syntax error at {}", whereabouts(grammar, input, at)), lines)
}

fn blamed(last: Moment<'_>, at: Position, blame: Blame) -> Line {
    let (grammar, moment) = (last.grammar(), last.trace.moment(last.branch, blame.step));
    let (place, step) = (presenter(&moment.trace.engine).place(moment), blame.step.index() + 1);
    let declaration = match &moment.trace.engine {
        Engine::Lr(table) if !moment.options().contains(&blame.instead) => lr::settled_at(table, moment),
        _ => None,
    };
    let cause = match declaration {
        Some(declaration) => {
            say!(grammar, "at step {} precedence settled the conflict in {}: {}", step, place, declaration)
        }
        None => {
            let (taken, other) = (label(grammar, moment.action), label(grammar, blame.instead));
            say!(grammar, "at step {} the conflict in {} went to {}, not {}", step, place, taken, other)
        }
    };
    say!(grammar, "The rules allow {} here, but {}.", token(grammar, &last.trace.input, at), cause)
}

fn never_ends(moment: Moment<'_>, endless: Endless) -> Vec<Line> {
    let (grammar, analysis) = (moment.grammar(), moment.trace.analysis());
    match endless {
        Endless::LeftRecursion(head, since) => vec![
            say!(grammar, "{} is on top again, as at step {}, and no token has been read.", head, since.index() + 1),
            say!(
                grammar,
                "The cause is left recursion: {}.",
                chain(grammar, &analysis.recursion(Recursion::Left, head).unwrap_or_default())
            ),
        ],
        Endless::Growth(head) => vec![
            say!(
                grammar,
                "The input is no sentence, but the search cannot find that out: {} keeps growing by symbols that can \
                 vanish, so no form is ever too long.",
                head
            ),
            "Removing the empty rules cures it: t on the screen, or `parsewalk transform` with remove-epsilon.".into(),
        ],
        Endless::Reductions(state, since) => {
            let round = (since.index()..moment.id.index()).map(|step| moment.trace.step(moment.branch, step.into()));
            let heads: Vec<_> = round.filter_map(|step| step.action.rule()).map(|rule| grammar.head(rule)).collect();
            let cycle = heads.iter().find_map(|&head| analysis.recursion(Recursion::Cycle, head));
            let hidden = || {
                let mut candidates = analysis
                    .faults()
                    .left_recursive
                    .iter()
                    .filter_map(|head| analysis.recursion(Recursion::Left, head));
                let is_hidden_by = |item: crate::grammar::Item| {
                    item.dot > 0 && heads.iter().any(|&head| grammar.body(item.rule)[..item.dot].contains(&head.into()))
                };
                candidates.find(|items| items.iter().any(|&item| is_hidden_by(grammar.items[item])))
            };
            let cause = match (cycle, hidden()) {
                (Some(items), _) => say!(grammar, "The cause is a cycle: {}.", chain(grammar, &items)),
                (None, Some(items)) => say!(grammar, "The cause is hidden left recursion: {}.", chain(grammar, &items)),
                (None, None) => "The same reductions would be made for ever.".into(),
            };
            vec![
                say!(
                    grammar,
                    "State {} is on top again, as at step {}, and no token has been read.",
                    state,
                    since.index() + 1
                ),
                cause,
            ]
        }
    }
}
