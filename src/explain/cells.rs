//! Why a cell of a table holds what it does. Each action has a chain of its own.

use super::spine::{self, Side};
use super::{Answer, Question, Reason, deep, items, sets};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::tables::ll::{LlTable, RowId};
use crate::tables::lr::{LrAction, LrKind, LrTable, StateId};

pub(super) fn action(table: &LrTable, id: StateId, next: &[TerminalId], out: &mut Answer) -> bool {
    let (analysis, grammar, state) = (&table.analysis, table.grammar(), &table.states[id]);
    let (cell, Some(&terminal)) = (table.cell(id, next), next.first()) else { return false };
    let about_reducing = |rule, item| match table.kind {
        LrKind::Slr => Question::Follow(grammar.head(rule), terminal),
        LrKind::Lalr | LrKind::Canonical(1) => Question::Lookahead(id, item, terminal),
        LrKind::Lr0 | LrKind::Canonical(_) => Question::Item(id, item),
    };
    for &settled in state.settled_on(next) {
        let item = grammar.item(settled.rule, grammar.body(settled.rule).len());
        out.link(about_reducing(settled.rule, item), Reason::Settled(settled));
    }
    for &action in &cell {
        let Some(&item) = table.items_behind(id, terminal, action).first() else { continue };
        out.link(Question::Item(id, item), Reason::Calls(item, action));
        match (action, table.kind) {
            (LrAction::Reduce(rule), LrKind::Slr) => {
                sets::following(analysis, grammar.head(rule), terminal, spine::applied(analysis, rule, Side::Kept), out)
            }
            (LrAction::Reduce(_), LrKind::Lalr | LrKind::Canonical(_)) => {
                let reduction = state.reductions.iter().find(|own| action == LrAction::Reduce(own.rule));
                if let Some(reduction) = reduction.filter(|_| table.k() > 1) {
                    out.link(None, Reason::Lookaheads(item, reduction.on.clone()));
                }
                items::lookahead(table, id, item, terminal, out)
            }
            _ => items::item(table, id, item, out),
        };
    }
    if cell.is_empty() && out.links.is_empty() {
        for entry in table.items(id) {
            let (item, rule, awaited) = (entry.item, grammar.items[entry.item].rule, grammar.items[entry.item].next);
            match state.reductions.iter().find(|reduction| reduction.rule == rule && awaited.is_none()) {
                Some(reduction) => {
                    out.link(about_reducing(rule, item), Reason::ReducesOnly(item, reduction.on.clone()))
                }
                None => {
                    let inner = awaited.and_then(Symbol::nonterminal).map(|inner| Question::First(inner, terminal));
                    let question = inner.filter(|_| !sets::can_start(analysis, grammar.rest(item), terminal));
                    out.link(question.unwrap_or(Question::Item(id, item)), Reason::Waits(item));
                    if let Some(set) = entry.lookaheads.filter(|_| table.k() > 1 && awaited == Some(terminal.into())) {
                        out.link(None, Reason::Lookaheads(item, set));
                    }
                }
            }
        }
    }
    !cell.is_empty()
}

pub(super) fn goto(table: &LrTable, id: StateId, head: NonterminalId, out: &mut Answer) -> bool {
    let closure = table.closure(id);
    let awaiting = closure.iter().find(|&&item| table.grammar().items[item].next == Some(head.into()));
    if let Some((&item, target)) = awaiting.zip(table.states[id].goto(head)) {
        out.link(Question::Item(target, item + 1), Reason::Goes(item, target));
        return items::item(table, id, item, out);
    }
    out.link(None, Reason::NotAwaited(head));
    closure.into_iter().for_each(|item| out.link(Question::Item(id, item), Reason::Waits(item)));
    false
}

pub(super) fn prediction(table: &LlTable, row: RowId, next: &[TerminalId], out: &mut Answer) -> bool {
    let (cell, Some(&terminal)) = (table.cell(row, next), next.first()) else { return false };
    for own in table.rows[row].predictions.iter().filter(|own| cell.is_empty() || cell.contains(&own.rule)) {
        out.link(
            (table.k == 1).then_some(Question::FirstPlus(own.rule, terminal)),
            Reason::Predicts(own.rule, own.on.clone()),
        );
        if !cell.is_empty() && table.k == 1 {
            sets::first_plus(&table.analysis, own.rule, terminal, out);
        } else if !cell.is_empty() {
            deep::prediction(table, row, own.rule, next, out);
        }
    }
    !cell.is_empty()
}
