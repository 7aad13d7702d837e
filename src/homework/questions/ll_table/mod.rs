//! The LL(1) table. A wrong cell follows through if it is what the student's own FIRST and FOLLOW call for.

mod reading;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::sets::{Claimed, SetKind};
use super::{Filling, Work, witness};
use crate::analysis::Analysis;
use crate::base::text::Line;
use crate::constructions::Kind;
use crate::grammar::{Listed, NonterminalId, Numbered, RuleId, Spaced, Symbol, TerminalId, say};
use crate::homework::sheet::{Section, grid};
use crate::homework::{Marker, Marking, Misconception, Mistake, Tally};
use crate::parsers::Engine;
use crate::tables::ll::LlTable;

type Cells = BTreeMap<(NonterminalId, TerminalId), BTreeSet<RuleId>>;

fn cells(marker: &Marker, sets: &Claimed) -> Cells {
    let mut cells = Cells::new();
    for (id, rule) in marker.grammar().live_rules().skip(1) {
        let mut members = sets.first_of(marker, &rule.body);
        if members.remove(&None) {
            members.extend(sets.set(marker, SetKind::Follow, rule.head));
        }
        members
            .into_iter()
            .flatten()
            .filter_map(Symbol::terminal)
            .for_each(|terminal| _ = cells.entry((rule.head, terminal)).or_default().insert(id));
    }
    cells
}

fn mistake(
    marker: &Marker,
    (head, next): (NonterminalId, TerminalId),
    lacking: &[RuleId],
    extra: &[RuleId],
) -> Mistake {
    let (grammar, analysis) = (marker.grammar(), marker.analysis());
    let starts = |rule: RuleId| analysis.first_of(grammar.body(rule)).contains(next);
    let lacks = lacking.iter().map(|&rule| match starts(rule) {
        true => say!(grammar, "It lacks {}: {} is in FIRST({}).", rule, next, Spaced(grammar.body(rule))),
        false => say!(grammar, "It lacks {}: the body can vanish, and {} is in FOLLOW({}).", rule, next, head),
    });
    let (extra, foreign): (Vec<RuleId>, Vec<RuleId>) = extra.iter().partition(|&&rule| grammar.head(rule) == head);
    let misplaced =
        foreign.iter().map(|&rule| say!(grammar, "{} is in the wrong row: it is no rule of {}.", Numbered(rule), head));
    let spare = (!extra.is_empty()).then(|| {
        say!(
            grammar,
            "{} does not belong: {} cannot come next when it is used for {}.",
            Listed(&extra, "and"),
            next,
            head
        )
    });
    Mistake {
        at: format!("M[{}, {}]", grammar.name(head), grammar.name(next)),
        message: Line::joined(lacks.chain(spare).chain(misplaced), " "),
        hint: say!(grammar, "For each rule of {}, ask what can come next if it is used.", head),
        misconception: lacking.iter().any(|&rule| !starts(rule)).then_some(Misconception::EmptyRuleNotUnderFollow),
        construction: Some(Kind::Ll1Table),
        ..Mistake::default()
    }
}

pub(super) fn mark(marker: &Marker, section: &Section, work: &mut Work) -> Marking {
    let (grammar, mut marking) = (marker.grammar(), Marking::default());
    let mut sheet = reading::Sheet::read(marker, section);
    marking.unreadable = std::mem::take(&mut sheet.unreadable);
    let numbers = sheet.numbers(marker);
    let (mut given, mut lines, mut unread) = (Cells::new(), BTreeMap::new(), BTreeSet::new());
    for reading::Entry { line, head, terminal, text } in sheet.entries {
        lines.extend([((head, None), line), ((head, Some(terminal)), line)]);
        match reading::rules(marker, head, &text, &numbers) {
            Some(rules) => given.entry((head, terminal)).or_default().extend(rules),
            None => {
                unread.insert((head, terminal));
                marking.unreadable.push((line, format!("`{text}` is no rule of {}", grammar.name(head))));
            }
        }
    }
    if given.values().all(BTreeSet::is_empty) {
        return Marking::unanswered(marking.unreadable);
    }
    let (truth, implied, none) = (cells(marker, &Claimed::default()), cells(marker, &work.sets), BTreeSet::new());
    let facts: usize = truth.values().map(BTreeSet::len).sum();
    let mut tally = Tally {
        right: facts,
        room: (grammar.nonterminals.len() - 1) * grammar.columns().len() - truth.len(),
        ..Tally::default()
    };
    let mut involved = Vec::new();
    for &cell in BTreeSet::from_iter(truth.keys().chain(given.keys())) {
        let [right, own, due] = [&truth, &given, &implied].map(|cells| cells.get(&cell).unwrap_or(&none));
        let (lacking, extra) = (Vec::from_iter(right - own), Vec::from_iter(own - right));
        let follows_through = own == due;
        if !follows_through || marker.conventions.charge_follow_through {
            // A wrong rule in place of the right one is one slip.
            (tally.right, tally.missing, tally.extra) = (
                tally.right - lacking.len(),
                tally.missing + lacking.len(),
                tally.extra + extra.len().saturating_sub(lacking.len()),
            );
        }
        if own != right && !unread.contains(&cell) {
            let found = mistake(marker, cell, &lacking, &extra);
            let line = lines.get(&(cell.0, Some(cell.1))).or(lines.get(&(cell.0, None))).copied();
            marking.mistakes.push(Mistake {
                line,
                follows_through,
                misconception: found.misconception.filter(|_| !follows_through),
                ..found
            });
            involved.extend(lacking);
        }
    }
    let chosen = |rule| {
        grammar.terminal_set(
            given
                .iter()
                .filter(|(cell, rules)| cell.0 == grammar.head(rule) && rules.contains(&rule))
                .map(|(cell, _)| cell.1),
        )
    };
    let engine = Engine::Ll(Arc::new(LlTable::predicting(&Analysis::new(grammar.clone()), chosen)));
    // A rule in another's row cannot be run.
    let is_runnable = given.iter().all(|(cell, rules)| rules.iter().all(|&rule| grammar.head(rule) == cell.0));
    if let Some(first) = marking.mistakes.first_mut().filter(|_| is_runnable) {
        first.witness =
            witness::find(marker, &engine, &Engine::Ll(Arc::new(LlTable::ll1(marker.analysis()))), &involved);
    }
    work.tables.push(engine);
    Marking { credit: tally.credit(), ..marking }
}

pub(super) fn written(marker: &Marker, filling: Filling) -> Vec<String> {
    let (grammar, truth) = (marker.grammar(), cells(marker, &Claimed::default()));
    let entry = |head, terminal| {
        let rules = truth.get(&(head, terminal)).into_iter().flatten().filter(|_| filling == Filling::Key);
        Line::joined(rules.map(|rule| grammar.show(rule)), " / ").to_string()
    };
    let header = std::iter::once(String::new())
        .chain(grammar.columns().iter().map(|&terminal| grammar.name(terminal).to_owned()));
    let row = |head| {
        std::iter::once(grammar.name(head).to_owned())
            .chain(grammar.columns().iter().map(|&terminal| entry(head, terminal)))
            .collect()
    };
    grid::markdown(&Vec::from_iter(std::iter::once(header.collect()).chain(grammar.written_nonterminals().map(row))))
}
