//! Tables, a cell at a time. Cells that stay empty take no step.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::BoardRow;
use super::board::{Built, Construction, Member, Step, Topic};
use super::quiz::{Quiz, Task};
use super::sets::row_of;
use crate::analysis::Analysis;
use crate::base::text::Line;
use crate::base::words::counted;
use crate::grammar::{Augment, Listed, RuleId, Spaced, Symbol, say};
use crate::tables::ll::first_plus;
use crate::tables::lr::{LrAction, LrKind, LrTable, moves_on};

/// What goes into each cell of a row, and why.
type Cells = BTreeMap<usize, Vec<(Member, RuleId, Line)>>;

fn lay_out(work: &mut Construction, columns: impl Iterator<Item = Symbol>) -> FxHashMap<Symbol, usize> {
    work.columns = columns.collect();
    work.columns.iter().copied().zip(0..).collect()
}

fn finish(work: &mut Construction, rows: &str) -> Built {
    work.finish(match work.conflicts.len() {
        0 => "No cell holds two entries, so the parser never has to guess. An empty cell is a syntax error.".into(),
        count => format!("There is a conflict in {}. The {rows} are marked with !.", counted(count, "cell")).into(),
    })
}

pub(super) fn ll(work: &mut Construction, analysis: &Analysis) -> Built {
    let grammar = &analysis.grammar;
    let places = lay_out(work, grammar.columns().iter().map(|&terminal| terminal.into()));
    grammar.written_nonterminals().for_each(|head| _ = work.row(Topic::Head(head), grammar.show(head)));
    work.begin(
        "A rule goes into the row of its head, under each terminal of its FIRST⁺: what its body starts \
         with and, if the body can vanish, what follows the head."
            .into(),
    )?;
    for head in grammar.written_nonterminals() {
        let (mut cells, row) = (Cells::new(), row_of(head));
        for &rule in grammar.rules_of(head) {
            let first = analysis.first_of(grammar.body(rule));
            for on in first_plus(analysis, rule).iter() {
                let why = match first.contains(on) {
                    true => say!(
                        grammar,
                        "{} is in FIRST({}), so rule {} goes here.",
                        on,
                        Spaced(grammar.body(rule)),
                        rule.index()
                    ),
                    false => say!(
                        grammar,
                        "The body of {} can vanish and {} is in FOLLOW({}), so rule {} goes here.",
                        rule,
                        on,
                        head,
                        rule.index()
                    ),
                };
                work.spend(why.as_str().len())?;
                places
                    .get(&on.into())
                    .into_iter()
                    .for_each(|&column| cells.entry(column).or_default().push((Member::Rule(rule), rule, why.clone())));
            }
        }
        for (column, entries) in cells {
            let (on, answer) = (work.columns[column], Vec::from_iter(entries.iter().map(|entry| entry.0)));
            let ask = say!(grammar, "Which rules go into row {} under {}?", head, on);
            let title = say!(grammar, "Row {}, column {}", head, on);
            fill(work, (row, column), title, entries, Quiz { ask, answer, task: Task::LlCell(head, on) })?;
        }
    }
    finish(work, "rows")
}

fn fill(
    work: &mut Construction,
    (row, column): (BoardRow, usize),
    title: Line,
    entries: Vec<(Member, RuleId, Line)>,
    quiz: Quiz,
) -> Built {
    let rule = entries.first().map(|entry| entry.1);
    let mut text = Line::joined(entries.into_iter().map(|entry| entry.2), " ");
    work.add(row, column, quiz.answer.clone());
    if quiz.answer.len() > 1 {
        work.flag(row);
        text = text.then(if work.kind == super::Kind::Ll1Table {
            " That is a conflict."
        } else {
            " That is a conflict: the state is inadequate."
        });
    }
    work.tell(Step {
        title,
        text,
        round: row.index() + 1,
        rule,
        row: Some(row),
        column: Some(column),
        quiz: Some(quiz),
    })
}

pub(super) fn lr(work: &mut Construction, table: &LrTable) -> Built {
    let (analysis, grammar) = (&table.analysis, table.grammar());
    let places = lay_out(
        work,
        grammar.columns().iter().map(|&on| on.into()).chain(grammar.written_nonterminals().map(Symbol::from)),
    );
    table.states.keys().for_each(|state| _ = work.row(Topic::State(state), grammar.show(state)));
    let reach = match table.kind {
        LrKind::Lr0 => "under every terminal",
        LrKind::Slr => "under FOLLOW of its head",
        _ => "under its own lookaheads",
    };
    work.begin(say!(
        grammar,
        "Each state is a row. An edge on a terminal is a shift, and one on a nonterminal is a goto. A \
         complete item reduces {}.",
        reach
    ))?;
    for (id, state) in table.states.iter_enumerated() {
        let mut cells = Cells::new();
        for entry in table.items(id) {
            let (item, rule) = (entry.item, grammar.items[entry.item].rule);
            if let Some(on) = moves_on(grammar, item) {
                let (Some(target), Some(&column)) = (state.successor(on), places.get(&on)) else { continue };
                let (member, verb) = match on {
                    Symbol::Terminal(_) => (Member::Action(LrAction::Shift(target)), "shift and go"),
                    Symbol::Nonterminal(_) => (Member::State(target), "after reducing to it go"),
                };
                let cell = cells.entry(column).or_default();
                if cell.iter().all(|known| known.0 != member) {
                    cell.insert(
                        0,
                        (
                            member,
                            rule,
                            say!(grammar, "{} has the dot before {}, so {} to state {}.", item, on, verb, target),
                        ),
                    );
                }
                continue;
            }
            let (head, action) = (grammar.head(rule), table.completion(rule));
            let marks_end = head == grammar.entry() && matches!(grammar.augment, Augment::Appel | Augment::Yacc);
            let deed = if head == grammar.entry() { "accept".to_owned() } else { format!("reduce by rule {rule}") };
            for (column, &on) in grammar.columns().iter().enumerate() {
                let reason = match &entry.lookaheads {
                    Some(set) => set.contains(&[on]).then(|| say!(grammar, "{} is among its lookaheads", on)),
                    None if table.kind == LrKind::Lr0 && !marks_end => Some("LR(0) does not look ahead".into()),
                    None => analysis.follow(head).contains(on).then(|| say!(grammar, "{} is in FOLLOW({})", on, head)),
                };
                let Some(reason) = reason else { continue };
                let why = say!(grammar, "{} is complete and {}, so {}.", item, reason, deed);
                work.spend(why.as_str().len())?;
                cells.entry(column).or_default().push((Member::Action(action), rule, why));
            }
        }
        for (column, mut entries) in cells {
            let (on, mut answer) = (work.columns[column], Vec::from_iter(entries.iter().map(|entry| entry.0)));
            if let (Symbol::Terminal(terminal), Some(last)) = (on, entries.last_mut())
                && state.settled_on(&[terminal]).next().is_some()
            {
                answer = table.cell(id, &[terminal]).into_iter().map(Member::Action).collect();
                last.2.append(&match answer[..] {
                    [] => " Precedence makes the cell an error.".into(),
                    _ => say!(grammar, " Precedence leaves {}.", Listed(&answer, "and")),
                });
            }
            let ask = say!(
                grammar,
                "What goes into row {} under {}? The state's kernel is {}.",
                id,
                on,
                Listed(&state.kernel, "and")
            );
            let title = say!(grammar, "State {}, column {}", id, on);
            fill(
                work,
                (BoardRow::new(id.index()), column),
                title,
                entries,
                Quiz { ask, answer, task: Task::LrCell(id, on) },
            )?;
        }
    }
    finish(work, "inadequate states")
}
