//! Reasons that belong to one method in words: LL(k), operator precedence, Earley and CYK.

use crate::base::text::Line;
use crate::explain::{Charted, Deep, Edge, Related, Source};
use crate::grammar::{Braced, Grammar, Spaced, Symbol, Winner, say};
use crate::parsers::cyk::{Body, Cell, Cyk};
use crate::parsers::earley::{Cause, Earley, EntryId};
use crate::parsers::operator::Operators;
use crate::parsers::{Engine, StepId};
use crate::report::methods::{cyk, earley};

pub(super) fn deep(grammar: &Grammar, reason: &Deep) -> Line {
    match reason {
        Deep::Gives(rule, tokens) if tokens.is_empty() => say!(grammar, "The body of {} can vanish", rule),
        Deep::Gives(rule, tokens) => say!(grammar, "The body of {} can give just {}", rule, tokens),
        Deep::Starts(rule, tokens) => say!(grammar, "The body of {} can start with {}", rule, tokens),
        Deep::Continues(item, tokens) => {
            let (rule, inner, rest) = (grammar.items[*item].rule, grammar.rest(*item)[0], grammar.rest(*item + 1));
            match (rest.is_empty(), tokens.is_empty()) {
                (true, _) => say!(grammar, "{} ends {}", inner, rule),
                (false, true) => say!(grammar, "{} ends {} once {} vanishes", inner, rule, Spaced(rest)),
                (false, false) => say!(grammar, "In {}, what follows {} supplies {}", rule, inner, tokens),
            }
        }
        Deep::InputEnds => say!(grammar, "The input ends after the start symbol, {}", grammar.start),
        Deep::FallsShort(source, tokens, length) => {
            let subject = match source {
                Source::Body(rule) => say!(grammar, "The body of {}", rule),
                Source::Symbols(symbols) => grammar.show(Spaced(symbols)),
                Source::After(head) => say!(grammar, "What follows {}", head),
            };
            match tokens.split_at(*length) {
                ([], []) => say!(grammar, "{} cannot vanish", subject),
                ([], [next, ..]) => say!(grammar, "{} cannot start with {}", subject, next),
                (start, []) => say!(grammar, "{} can start with {}, but cannot end there", subject, Spaced(start)),
                (start, [next, ..]) => {
                    say!(grammar, "{} can start with {}, but cannot go on with {}", subject, Spaced(start), next)
                }
            }
        }
    }
}

pub(super) fn related(table: &Operators, reason: Related) -> Line {
    let grammar = &table.analysis.grammar;
    let set = |edge, head| say!(grammar, "{}({})", if edge == Edge::Leading { "LEADING" } else { "TRAILING" }, head);
    match reason {
        Related::Together(rule, left, right) => {
            say!(grammar, "{} ≐ {}, for {} has one after the other", left, right, rule)
        }
        Related::Apart(left, right) => say!(grammar, "No rule has {} as the next terminal after {}", right, left),
        Related::Borders(edge, outside, head, place) => {
            let scene =
                place.map_or("In the whole input".into(), |item| say!(grammar, "In {}", grammar.items[item].rule));
            let all = say!(grammar, "all of {} = {}", set(edge, head), edge.of(table, head));
            match edge {
                Edge::Leading => say!(grammar, "{}, {} is before {}, so {} ⋖ {}", scene, outside, head, outside, all),
                Edge::Trailing => say!(grammar, "{}, {} is before {}, so {} ⋗ {}", scene, head, outside, all, outside),
            }
        }
        Related::Within(edge, member, item) => {
            let (rule, is_leading) = (grammar.items[item].rule, edge == Edge::Leading);
            let why = match grammar.rest(item)[0] {
                Symbol::Terminal(_) => {
                    say!(grammar, "it is the {} terminal of {}", if is_leading { "first" } else { "last" }, rule)
                }
                inner => say!(grammar, "{} {} with {}", rule, if is_leading { "starts" } else { "ends" }, inner),
            };
            say!(grammar, "{} is in {}: {}", member, set(edge, grammar.head(rule)), why)
        }
        Related::Declared(left, right, winner) => {
            let outcome = match winner {
                Winner::Shift => "favour shifting",
                Winner::Reduce => "favour reducing",
                Winner::Neither => "allow neither",
            };
            say!(grammar, "Shifting clashes with reducing, and the declarations of {} and {} {}", left, right, outcome)
        }
    }
}

pub(super) fn entry_claim(script: &Earley, grammar: &Grammar, entry: EntryId, is: &str) -> Line {
    say!(grammar, "{} {}in set {}", earley::item(script, grammar, entry), is, script.chart.set_of(entry).index())
}

fn entry_reason(script: &Earley, grammar: &Grammar, entry: EntryId) -> Line {
    let item = |entry| earley::item(script, grammar, entry);
    match script.chart.entries[entry].cause {
        Cause::Predicted(None) => "it is a rule of the start symbol".into(),
        Cause::Predicted(Some(by)) => say!(grammar, "{} predicts it", item(by)),
        Cause::Moved(link) => {
            let link = script.chart.links[link];
            let shortcut = if link.is_shortcut { ", which finishes a chain of items up to it" } else { "" };
            match link.child {
                None => say!(grammar, "{} scans token {}", item(link.waiter), script.chart.set_of(entry).index()),
                Some(child) => {
                    say!(grammar, "{} waits for what {} completes{}", item(link.waiter), item(child), shortcut)
                }
            }
        }
    }
}

pub(super) fn members(script: &Cyk, grammar: &Grammar, cell: Cell) -> Vec<Line> {
    script.members(cell).map(|part| cyk::name(script, grammar, part)).collect()
}

pub(super) fn found_claim(script: &Cyk, grammar: &Grammar, step: StepId, is: &str) -> Line {
    let name = script.head(step.index()).map(|part| cyk::name(script, grammar, part)).unwrap_or_default();
    say!(grammar, "{} {}in the cell for {}", name, is, cyk::stretch(script.notes[step].cell))
}

fn found_reason(script: &Cyk, grammar: &Grammar, step: StepId) -> Line {
    let Some((id, split)) = script.notes[step].find else { return Line::default() };
    let origin = cyk::origin(script, grammar, id);
    let origin = if origin.is_empty() { origin } else { say!(grammar, " ({})", origin) };
    let fit = match script.form.rules[id].body {
        Body::Token(_) => String::new(),
        Body::Pair(..) => format!(", split after token {}", script.notes[step].cell.start + split),
    };
    say!(grammar, "{}{} fits{}", cyk::rule(script, grammar, id), origin, fit)
}

fn no_pair(script: &Cyk, grammar: &Grammar, halves: [Cell; 2]) -> Line {
    let [left, right] = halves.map(|half| members(script, grammar, half));
    let why = match (left.is_empty(), right.is_empty()) {
        (false, false) => say!(grammar, "no body is one of {} and then one of {}", Braced(&left), Braced(&right)),
        (is_left, _) => say!(grammar, "the cell for {} is empty", cyk::stretch(halves[usize::from(!is_left)])),
    };
    say!(grammar, "Split after token {}: {}", halves[1].start, why)
}

pub(super) fn charted(engine: Option<&Engine>, grammar: &Grammar, reason: Charted) -> Line {
    match (reason, engine) {
        (Charted::Entry(entry), Some(Engine::Earley(method))) => entry_reason(&method.script, grammar, entry),
        (Charted::Found(step), Some(Engine::Cyk(method))) => found_reason(&method.script, grammar, step),
        (Charted::NoPair(halves), Some(Engine::Cyk(method))) => no_pair(&method.script, grammar, halves),
        _ => "No rule has this token as its body".into(),
    }
}
