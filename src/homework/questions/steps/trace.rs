//! Marks a trace under whichever of the student's possible habits fits it best, and writes its key.

use super::account::{Follower, Top};
use super::cells::Move;
use super::machine::{Machine, Standing};
use super::rows::{self, Reading};
use super::{Work, credit};
use crate::base::text::Line;
use crate::grammar::{Augment, END, Spaced, say};
use crate::homework::questions::lr::numbering::Numbering;
use crate::homework::sheet::{Section, grid};
use crate::homework::{Marker, Marking, Mistake};
use crate::parsers::{Action, Engine, Input, ParserKind, Refusal};

/// What the numbers of the actions may mean, the likeliest first. The student's own table has the first say.
fn numberings(marker: &Marker, engine: &Engine, reading: &Reading, work: &Work) -> Vec<Numbering> {
    if !reading.rows.iter().any(|row| matches!(row.action, Move::Numbered(_))) {
        return vec![Numbering::From(1)];
    }
    if engine.lr_table().is_none() {
        return Numbering::of_rules(marker, &reading.rules);
    }
    let open = Numbering::of_reductions(marker, &reading.rules).into_iter();
    match work.lr.numbering.clone().filter(|_| reading.rules.is_empty()) {
        Some(own) => std::iter::once(own).chain(open.filter(|other| *other != Numbering::Pop)).collect(),
        None => open.collect(),
    }
}

/// A row with a column left blank earns half, and all such rows are one mistake.
fn charge_blanks(marker: &Marker, reading: &Reading, marking: &mut Marking) {
    let lines = reading.unfinished();
    let Some(&line) = lines.first() else { return };
    let message = match lines.len() - 1 {
        0 => "A column is left blank.".into(),
        more => say!(marker.grammar(), "A column is left blank, here and on {} more of the rows.", more),
    };
    let (at, hint) = (format!("the step on line {line}"), message.clone());
    marking.mistakes.push(Mistake { at, line: Some(line), message, hint, ..Mistake::default() });
    marking.credit *= 1.0 - 0.5 * lines.len() as f64 / reading.rows.len() as f64;
}

pub(super) fn mark(
    marker: &Marker,
    parser: ParserKind,
    input: &Input,
    section: &Section,
    work: &Work,
) -> Result<Marking, Refusal> {
    let engine: &Engine = &marker.engine(parser, Augment::Dragon)?;
    let machine = Machine { grammar: marker.grammar(), engine, input };
    let (needed, reading) = (machine.whole_run()?.len(), rows::read(marker, engine, &section.lines));
    let own = work.tables.iter().find(|own| own.kind() == parser).map(|engine| Machine { engine, ..machine });
    let (charges, numberings) = (marker.conventions.charge_follow_through, numberings(marker, engine, &reading, work));
    let followers = numberings
        .iter()
        .flat_map(|numbering| [Top::Right, Top::Left].map(|top| Follower { machine, own, charges, numbering, top }));
    let is_begun = reading.rows.iter().any(|row| row.action != Move::Unsaid);
    let accounts = followers.filter(|_| is_begun).filter_map(|it| Some((it.best(&reading.rows)?, it.numbering)));
    let unreadable = reading.unreadable.clone();
    let Some((best, numbering)) = accounts.min_by_key(|found| found.0.cost()) else {
        return Ok(Marking::unanswered(unreadable));
    };
    let remarks = Vec::from_iter(numbering.remark(marker));
    let mut marking =
        Marking { credit: credit(best.right, best.slips, needed), mistakes: best.mistakes, unreadable, remarks };
    charge_blanks(marker, &reading, &mut marking);
    Ok(marking)
}

fn stack_line(machine: Machine<'_>, at: &Standing) -> Line {
    let grammar = machine.grammar;
    let symbols = at.stack.iter().map(|entry| grammar.show(entry.0));
    let Some(table) = machine.engine.lr_table() else {
        return Line::joined(symbols.rev().chain([grammar.show(END)]), " ");
    };
    let entries = symbols.zip(at.states(table).into_iter().skip(1));
    entries.fold("0".into(), |line: Line, (symbol, state)| line.then(say!(grammar, " {} {}", symbol, state)))
}

pub(super) fn key(marker: &Marker, parser: ParserKind, input: &Input) -> Result<Vec<String>, Refusal> {
    let (grammar, engine) = (marker.grammar(), &marker.engine(parser, marker.augment())?);
    let machine = Machine { grammar, engine, input };
    let row = |(at, action): (Standing, Action)| {
        [stack_line(machine, &at), grammar.show(Spaced(machine.rest(&at))), machine.label(action)]
            .map(|cell| cell.to_string())
            .into()
    };
    Ok(grid::markdown(&Vec::from_iter(
        std::iter::once(rows::header()).chain(machine.whole_run()?.into_iter().map(row)),
    )))
}
