//! Nullable, FIRST and FOLLOW as they are done by hand: go through the rules until a round changes nothing.

use std::collections::BTreeSet;

use super::BoardRow;
use super::board::{Built, Construction, Member, Step, Topic, terminals};
use super::quiz::{Quiz, Task, symbols};
use crate::analysis::{Analysis, uses};
use crate::base::index::{TiVec, filled};
use crate::base::text::Line;
use crate::grammar::{
    Braced, END, Grammar, Listed, NonterminalId, NonterminalSet, RuleId, Spaced, Symbol, TerminalSet, say,
};
use crate::tables::ll;

pub(super) fn row_of(head: NonterminalId) -> BoardRow {
    BoardRow::new(head.index() - 1)
}

fn heads(work: &mut Construction, grammar: &Grammar, label: impl Fn(NonterminalId) -> Line) {
    grammar.written_nonterminals().for_each(|head| _ = work.row(Topic::Head(head), label(head)));
}

/// Up to this many rules, every round visits every rule. Beyond it, that would make a chain quadratic.
const TEXTBOOK_RULES: usize = 100;

/// Which way facts travel through a rule.
#[derive(Clone, Copy)]
enum Flow {
    ToHead,
    ToBody,
}

/// `visit` applies a rule, and says whether that changed anything.
fn rounds(
    work: &mut Construction,
    grammar: &Grammar,
    flow: Flow,
    mut visit: impl FnMut(&mut Construction, RuleId, usize) -> Result<bool, crate::base::limits::LimitReached>,
) -> Built {
    let all: BTreeSet<RuleId> = grammar.live_rules().skip(1).map(|(rule, _)| rule).collect();
    let (is_small, uses) = (all.len() <= TEXTBOOK_RULES, uses(grammar));
    if let Some(idea) = work.steps.last_mut().filter(|_| !is_small) {
        idea.text.append(&" After round 1, a rule is visited only if something that it reads has changed.".into());
    }
    let readers = |rule: RuleId| -> Vec<RuleId> {
        match flow {
            _ if is_small => all.iter().copied().collect(),
            Flow::ToHead => uses[grammar.head(rule)].iter().map(|&item| grammar.items[item].rule).collect(),
            Flow::ToBody => {
                let inner: BTreeSet<_> = grammar.body(rule).iter().filter_map(|symbol| symbol.nonterminal()).collect();
                inner.into_iter().flat_map(|head| grammar.rules_of(head)).copied().collect()
            }
        }
    };
    let (mut due, mut last_change): (BTreeSet<(usize, RuleId)>, _) = (all.iter().map(|&rule| (1, rule)).collect(), 0);
    while let Some((round, rule)) = due.pop_first() {
        if visit(work, rule, round)? {
            last_change = round;
            let readers = readers(rule);
            work.spend(if is_small { 0 } else { readers.len() })?;
            let turn = |reader| (round + usize::from(is_small || reader <= rule), reader);
            due.extend(readers.into_iter().filter(|reader| all.contains(reader)).map(turn));
        }
    }
    work.finish(say!(
        grammar,
        "Round {} changed nothing, so no later round could. This is the fixed point.",
        last_change + 1
    ))
}

fn applying(grammar: &Grammar, rule: RuleId, round: usize, head: NonterminalId, text: Line, quiz: Quiz) -> Step {
    let title = say!(grammar, "Round {}: {}", round, rule);
    Step { title, text, round, rule: Some(rule), row: Some(row_of(head)), column: None, quiz: Some(quiz) }
}

fn gain(grammar: &Grammar, new: &[Member]) -> Line {
    if new.is_empty() { " Nothing is new.".into() } else { say!(grammar, " That adds {}.", Listed(new, "and")) }
}

/// Why a string starts with what it does.
pub(super) fn starting(analysis: &Analysis, string: &[Symbol]) -> Line {
    let grammar = &analysis.grammar;
    match analysis.leading(string) {
        [] => "The empty string starts with no terminal.".into(),
        [Symbol::Terminal(terminal)] => say!(grammar, "The terminal {} comes first.", terminal),
        [only] if analysis.is_nullable(*only) => say!(grammar, "FIRST({}) counts, and {} can vanish.", only, only),
        all if analysis.all_nullable(all) => {
            say!(grammar, "{} can vanish, so FIRST of each symbol counts.", Spaced(all))
        }
        [only] => say!(grammar, "{} comes first and cannot vanish, so only FIRST({}) counts.", only, only),
        [before @ .., last] => {
            say!(
                grammar,
                "{} can vanish but {} cannot, so FIRST of each, up to {}, counts.",
                Listed(before, "and"),
                last,
                last
            )
        }
    }
}

pub(super) fn nullable(work: &mut Construction, analysis: &Analysis) -> Built {
    let grammar = &analysis.grammar;
    heads(work, grammar, |head| grammar.show(head));
    work.begin(say!(
        grammar,
        "A nonterminal is nullable if it derives ε: if one of its rules has only nullable symbols, or \
         none. At first none is known to be."
    ))?;
    let mut known = NonterminalSet::new(grammar.nonterminals.len());
    rounds(work, grammar, Flow::ToHead, |work, rule, round| {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        if known.contains(head) {
            return work.spend(1).map(|()| false);
        }
        let terminal = body.iter().find(|symbol| symbol.terminal().is_some());
        let blocker =
            terminal.or(body.iter().find(|symbol| symbol.nonterminal().is_some_and(|inner| !known.contains(inner))));
        let text = match blocker {
            Some(Symbol::Terminal(terminal)) => say!(
                grammar,
                "{} is a terminal and never vanishes, so this rule cannot make {} nullable.",
                terminal,
                head
            ),
            Some(inner) => say!(grammar, "{} is not known to be nullable, so this rule shows nothing for now.", inner),
            None if body.is_empty() => say!(grammar, "The body is empty, so {} is nullable.", head),
            None => say!(grammar, "Every symbol of {} is known to be nullable, so {} is too.", Spaced(body), head),
        };
        let answer = Vec::from_iter(blocker.is_none().then_some(Member::Nullable));
        let has_changed = blocker.is_none() && known.insert(head);
        work.add(row_of(head), 0, answer.clone());
        let ask = say!(grammar, "Does {} show, by now, that {} is nullable?", rule, head);
        work.tell(applying(grammar, rule, round, head, text, Quiz { ask, answer, task: Task::Vanishes }))?;
        Ok(has_changed)
    })
}

fn empty_sets(grammar: &Grammar) -> TiVec<NonterminalId, TerminalSet> {
    filled(grammar.nonterminals.len(), grammar.terminal_set([]))
}

/// Adds to a set, and gives what was not in it.
pub(super) fn grow(grammar: &Grammar, set: &mut TerminalSet, offered: &TerminalSet) -> Vec<Member> {
    let new = terminals(grammar, &offered.without(set));
    set.union_with(offered);
    new
}

pub(super) fn first(work: &mut Construction, analysis: &Analysis) -> Built {
    let grammar = &analysis.grammar;
    heads(work, grammar, |head| say!(grammar, "FIRST({})", head));
    work.begin(say!(
        grammar,
        "FIRST of a nonterminal holds the terminals that it can start with, and ε if it can vanish. Each \
         rule gives its head what its body starts with."
    ))?;
    let (mut sets, mut vanishing) = (empty_sets(grammar), NonterminalSet::new(grammar.nonterminals.len()));
    rounds(work, grammar, Flow::ToHead, |work, rule, round| {
        let (head, body) = (grammar.head(rule), grammar.body(rule));
        let mut offered = grammar.terminal_set([]);
        for symbol in analysis.leading(body) {
            match *symbol {
                Symbol::Terminal(terminal) => _ = offered.insert(terminal),
                Symbol::Nonterminal(inner) => offered.union_with(&sets[inner]),
            }
        }
        let mut answer = grow(grammar, &mut sets[head], &offered);
        answer.extend((analysis.all_nullable(body) && vanishing.insert(head)).then_some(Member::Epsilon));
        work.add(row_of(head), 0, answer.clone());
        let (text, has_changed) = (starting(analysis, body).then(gain(grammar, &answer)), !answer.is_empty());
        let ask = say!(grammar, "What does {} add to FIRST({}) now?", rule, head);
        let task = Task::Starts(grammar.item(rule, 0));
        work.tell(applying(grammar, rule, round, head, text, Quiz { ask, answer, task }))?;
        Ok(has_changed)
    })
}

pub(super) fn follow(work: &mut Construction, analysis: &Analysis) -> Built {
    let (grammar, start) = (&analysis.grammar, analysis.grammar.start);
    heads(work, grammar, |head| say!(grammar, "FOLLOW({})", head));
    let mut sets = empty_sets(grammar);
    sets[start].insert(END);
    work.add(row_of(start), 0, [Member::Terminal(END)]);
    work.begin(say!(
        grammar,
        "FOLLOW of a nonterminal holds the terminals that can come right after it. The input ends after \
         the start symbol, so {} is in FOLLOW({}).",
        END,
        start
    ))?;
    rounds(work, grammar, Flow::ToBody, |work, rule, round| {
        let (head, mut has_changed) = (grammar.head(rule), false);
        for (place, symbol) in grammar.body(rule).iter().enumerate() {
            let Symbol::Nonterminal(inner) = *symbol else { continue };
            let item = grammar.item(rule, place + 1);
            let rest = grammar.rest(item);
            let mut offered = analysis.first_of(rest);
            let mut text = match rest {
                [] => say!(grammar, "{} ends the rule, so it gets all of FOLLOW({}).", inner, head),
                _ => say!(grammar, "After {} comes {}, which starts with {}.", inner, Spaced(rest), offered),
            };
            if analysis.all_nullable(rest) {
                offered.union_with(&sets[head]);
                if !rest.is_empty() {
                    text.append(&say!(grammar, " It can vanish, so {} gets FOLLOW({}) too.", inner, head));
                }
            }
            let answer = grow(grammar, &mut sets[inner], &offered);
            has_changed |= !answer.is_empty();
            work.add(row_of(inner), 0, answer.clone());
            let text = text.then(gain(grammar, &answer));
            let ask =
                say!(grammar, "In {}, what does the {} before the dot add to FOLLOW({}) now?", item, inner, inner);
            work.tell(applying(grammar, rule, round, inner, text, Quiz { ask, answer, task: Task::Starts(item) }))?;
        }
        Ok(has_changed)
    })
}

/// Why a rule's FIRST⁺ is what it is.
pub(super) fn predicting(analysis: &Analysis, rule: RuleId) -> Line {
    let (grammar, head) = (&analysis.grammar, analysis.grammar.head(rule));
    let text = starting(analysis, grammar.body(rule));
    if analysis.all_nullable(grammar.body(rule)) {
        return text.then(say!(
            grammar,
            " The body can vanish, so FOLLOW({}) = {} counts.",
            head,
            analysis.follow(head)
        ));
    }
    text
}

pub(super) fn first_plus(work: &mut Construction, analysis: &Analysis) -> Built {
    let grammar = &analysis.grammar;
    grammar.live_rules().skip(1).for_each(|(rule, _)| _ = work.row(Topic::Rule(rule), grammar.show(rule)));
    work.begin(
        "FIRST⁺ of a rule holds the lookaheads that call for it: FIRST of its body and, if the body can \
         vanish, FOLLOW of its head."
            .into(),
    )?;
    for (row, (rule, _)) in (0..).map(BoardRow::new).zip(grammar.live_rules().skip(1)) {
        let answer = terminals(grammar, &ll::first_plus(analysis, rule));
        work.add(row, 0, answer.clone());
        let text = predicting(analysis, rule).then(gain(grammar, &answer));
        let ask = say!(grammar, "Which terminals are in FIRST⁺({})?", rule);
        let quiz = Some(Quiz { ask, answer, task: Task::Starts(grammar.item(rule, 0)) });
        let round = grammar.head(rule).index();
        work.tell(Step {
            title: grammar.show(rule),
            text,
            round,
            rule: Some(rule),
            row: Some(row),
            column: None,
            quiz,
        })?;
    }
    work.finish(
        "One round is enough, for FIRST and FOLLOW were complete. The grammar is LL(1) if no two rules \
         of a nonterminal share a terminal here."
            .into(),
    )
}

/// FIRST of a typed string, a symbol at a time.
pub(crate) fn first_of_text(analysis: &Analysis, text: &str) -> Result<Vec<Line>, Line> {
    let grammar = &analysis.grammar;
    let string = symbols(grammar, text)?;
    let mut lines = vec![starting(analysis, &string)];
    let part = |&symbol: &Symbol| say!(grammar, "  {} gives {}", symbol, analysis.first_of(&[symbol]));
    lines.extend(analysis.leading(&string).iter().map(part));
    let mut all = terminals(grammar, &analysis.first_of(&string));
    all.extend(analysis.all_nullable(&string).then_some(Member::Epsilon));
    lines.push(say!(grammar, "FIRST({}) = {}", Spaced(&string), Braced(&all)));
    Ok(lines)
}
