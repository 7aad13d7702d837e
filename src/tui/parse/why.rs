//! `w` in the Parse view: the step, or the questions that the selection raises.

use super::{Selection, table};
use crate::explain::Question;
use crate::parsers::cyk::{Cell, Cyk};
use crate::parsers::operator::Operators;
use crate::parsers::{Engine, Moment};
use crate::report::methods::presenter;
use crate::report::why::Account;
use crate::tables::ll::{LlTable, RowId};
use crate::tables::lr::{LrTable, StateId};
use crate::tui::{App, why};

pub(super) fn explain(app: &mut App) {
    if app.parse.own_table.is_some() {
        return app.notify("These cells are your own. p builds the true table, which w explains.");
    }
    let Some(walk) = app.parse.walk() else { return };
    let (moment, engine) = (app.parse.visible(walk), walk.trace.engine.clone());
    let in_hand = presenter(&engine).spot(moment).row;
    let questions = match (&engine, &app.parse.selection, table::selected_row(&app.parse, moment), in_hand) {
        (_, &Selection::Rule(rule), ..) => {
            let head = moment.grammar().head(rule);
            return why::offer_sets(app, head, Some(rule));
        }
        (Engine::Lr(table), _, Some(row), _) => about_state(table, row.into()),
        (Engine::Ll(table), _, Some(row), _) | (Engine::Ll(table), Selection::Item(_), _, Some(row)) => {
            about_row(table, row.into())
        }
        (Engine::Lr(table), &Selection::Item(place), _, Some(row)) => about_item(table, row.into(), place),
        (Engine::Operators(table), _, Some(row), _) => about_terminal(table, row),
        (Engine::Cyk(method), _, Some(row), _) => about_length(&method.script, moment, row + 1),
        (Engine::Earley(_), _, Some(row), _) if row < moment.shown_steps() => vec![(Question::Entry(row.into()), true)],
        (_, selection, ..) => {
            let step = if let Selection::Step(step) = *selection { step } else { moment.id };
            if app.parse.is_hidden() && step >= moment.id {
                return app.notify("That would give the step away. H gives hints, and w explains a selected row.");
            }
            let account = Account::of_step(walk.trace.moment(moment.branch, step));
            return why::open(app, account);
        }
    };
    match &questions[..] {
        [] => app.notify("Nothing there has been worked out yet."),
        [(only, _)] => why::show(app, Some(engine), only.clone()),
        _ => why::offer(app, Some(engine), questions),
    }
}

fn about_state(table: &LrTable, id: StateId) -> Vec<(Question, bool)> {
    let actions =
        table.columns().iter().map(|next| (Question::LrCell(id, next.clone()), !table.cell(id, next).is_empty()));
    let heads = table.grammar().written_nonterminals();
    let gotos = heads.map(|head| (Question::Goto(id, head), table.states[id].goto(head).is_some()));
    let mut questions: Vec<_> = actions.chain(gotos).collect();
    questions.sort_by_key(|question| !question.1);
    questions.extend(table.closure(id).into_iter().map(|item| (Question::Item(id, item), true)));
    questions
}

fn about_row(table: &LlTable, row: RowId) -> Vec<(Question, bool)> {
    let cells =
        table.columns().iter().map(|next| (Question::LlCell(row, next.clone()), !table.cell(row, next).is_empty()));
    let mut questions: Vec<_> = cells.collect();
    questions.sort_by_key(|question| !question.1);
    questions
}

fn about_terminal(table: &Operators, row: usize) -> Vec<(Question, bool)> {
    let terminals = table.analysis.grammar.columns();
    let cell = |&right| (Question::Relation(terminals[row], right), !table.cell(terminals[row], right).is_empty());
    terminals.iter().map(cell).collect()
}

/// The finished cells of a row of the triangle.
fn about_length(script: &Cyk, moment: Moment<'_>, length: usize) -> Vec<(Question, bool)> {
    let cells = (0..moment.trace.input.end().index()).map(|start| Cell { start, length });
    let finished = cells.filter(|&cell| (1..=moment.shown_steps()).contains(&script.steps_of(cell).end));
    finished.map(|cell| (Question::Stretch(cell), script.members(cell).next().is_some())).collect()
}

fn about_item(table: &LrTable, id: StateId, place: usize) -> Vec<(Question, bool)> {
    let Some(entry) = table.items(id).into_iter().nth(place) else { return Vec::new() };
    let members = entry.lookaheads.iter().flat_map(|set| set.members());
    let lookaheads = members.filter_map(|next| Some(Question::Lookahead(id, entry.item, *next.first()?)));
    let mut questions: Vec<_> =
        [Question::Item(id, entry.item)].into_iter().chain(lookaheads).map(|own| (own, true)).collect();
    questions.dedup();
    questions
}
