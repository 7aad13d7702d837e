//! Full LL(k) (Aho and Ullman, 1972): a row is a nonterminal with a right context, the strings that can follow it.
//!
//! Strong LL(k) takes FOLLOW_k for every context. Where that makes a conflict, the nonterminal and those above it get
//! a row for each true context, and then the rows that never disagree are merged again.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{Prediction, Row, RowId, Rows};
use crate::analysis::{Horizon, StringSets, Strings};
use crate::base::index::{TiVec, filled};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{NonterminalId, NonterminalSet, RuleId, Symbol};
use crate::tables::{Lookahead, LookaheadSet};

/// The rows, and the one to start from.
pub(super) fn build(horizon: &Horizon<'_>, limits: &Limits) -> Result<(Rows, RowId), LimitReached> {
    let (grammar, follow) = (&horizon.analysis.grammar, horizon.follow()?);
    let strong = explore(horizon, &follow, &NonterminalSet::new(grammar.nonterminals.len()), limits)?;
    let mut pending: Vec<NonterminalId> =
        strong.0.iter().filter(|row| !row.conflicts().is_empty()).map(|row| row.head).collect();
    if pending.is_empty() {
        return merge(horizon, strong);
    }
    let uses = crate::analysis::uses(grammar);
    let mut split = NonterminalSet::new(grammar.nonterminals.len());
    while let Some(head) = pending.pop() {
        if !follow[head].is_empty() && split.insert(head) {
            pending.extend(uses[head].iter().map(|&item| grammar.head(grammar.items[item].rule)));
        }
    }
    merge(horizon, explore(horizon, &follow, &split, limits)?)
}

fn explore(
    horizon: &Horizon<'_>,
    follow: &StringSets,
    split: &NonterminalSet,
    limits: &Limits,
) -> Result<(Rows, RowId), LimitReached> {
    let grammar = &horizon.analysis.grammar;
    let mut found: IndexSet<(NonterminalId, Option<Strings>)> =
        IndexSet::from([(grammar.start, split.contains(grammar.start).then(Horizon::end))]);
    found.extend(grammar.written_nonterminals().filter(|&head| !split.contains(head)).map(|head| (head, None)));
    let mut rows = Rows::new();
    while let Some((head, context)) = found.get_index(rows.len()).cloned() {
        limits.check_states(found.len(), 0)?;
        let context = context.unwrap_or_else(|| follow[head].clone());
        horizon.spend(context.len())?;
        let mut predictions = Vec::new();
        for &rule in grammar.rules_of(head) {
            let (body, mut inner_rows) = (grammar.body(rule), Vec::new());
            for (dot, &symbol) in body.iter().enumerate() {
                inner_rows.push(match symbol {
                    Symbol::Terminal(_) => None,
                    Symbol::Nonterminal(inner) => {
                        let after = split.contains(inner).then(|| horizon.first_of(&body[dot + 1..], &context));
                        Some(RowId::new(found.insert_full((inner, after.transpose()?)).0))
                    }
                });
            }
            let on = LookaheadSet::Strings(horizon.first_of(body, &context)?);
            predictions.push(Prediction { rule, on, rows: inner_rows });
        }
        let first = horizon.first[head].clone();
        horizon.spend(first.len())?;
        rows.push(Row { head, predictions, variant: None, first, context });
    }
    Ok((rows, RowId::new(0)))
}

type Cells = BTreeMap<Lookahead, Vec<RuleId>>;

/// Numbers the rows so that those with one number have one head, and agree in each cell that both fill.
fn agreeing(horizon: &Horizon<'_>, rows: &Rows) -> Result<TiVec<RowId, usize>, LimitReached> {
    let mut groups: FxHashMap<NonterminalId, Vec<(usize, Cells)>> = FxHashMap::default();
    let mut numbers = TiVec::new();
    for row in rows {
        let mut cells = Cells::new();
        for prediction in &row.predictions {
            prediction.on.members().into_iter().for_each(|on| cells.entry(on).or_default().push(prediction.rule));
        }
        let groups = groups.entry(row.head).or_default();
        horizon.spend((cells.len() + 1) * (groups.len() + 1))?;
        let agrees = |old: &Cells| cells.iter().all(|(on, rules)| old.get(on).is_none_or(|old| old == rules));
        let place = groups.iter().position(|(_, old)| agrees(old)).unwrap_or_else(|| {
            groups.push((numbers.len(), Cells::new()));
            groups.len() - 1
        });
        groups[place].1.extend(cells);
        numbers.push(groups[place].0);
    }
    Ok(numbers)
}

/// Rows that agree become one, if the rows that they lead to do. The result is in the order of the nonterminals.
fn merge(horizon: &Horizon<'_>, (rows, start): (Rows, RowId)) -> Result<(Rows, RowId), LimitReached> {
    let mut groups = agreeing(horizon, &rows)?;
    loop {
        // A group is named after its first row.
        let mut names: FxHashMap<Vec<usize>, usize> = FxHashMap::default();
        let mut finer = TiVec::new();
        for (id, row) in rows.iter_enumerated() {
            let inner = row.predictions.iter().flat_map(|prediction| prediction.rows.iter().flatten());
            let key: Vec<usize> = std::iter::once(&id).chain(inner).map(|&row| groups[row]).collect();
            horizon.spend(1 + key.len() / 8)?;
            finer.push(*names.entry(key).or_insert(id.index()));
        }
        if finer == groups {
            break;
        }
        groups = finer;
    }
    let mut order: Vec<RowId> = rows.keys().collect();
    order.sort_by_key(|&id| (rows[id].head, groups[id]));
    let mut renamed: TiVec<RowId, RowId> = filled(rows.len(), start);
    for (place, group) in order.chunk_by(|&one, &other| groups[one] == groups[other]).enumerate() {
        group.iter().for_each(|&id| renamed[id] = RowId::new(place));
    }
    let mut merged: BTreeMap<RowId, Row> = BTreeMap::new();
    for (id, mut row) in rows.into_iter_enumerated() {
        let Some(old) = merged.get_mut(&renamed[id]) else {
            let inner = row.predictions.iter_mut().flat_map(|prediction| prediction.rows.iter_mut().flatten());
            inner.for_each(|inner| *inner = renamed[*inner]);
            merged.insert(renamed[id], row);
            continue;
        };
        old.context.extend(row.context);
        for (old, new) in old.predictions.iter_mut().zip(row.predictions) {
            if let (LookaheadSet::Strings(old), LookaheadSet::Strings(new)) = (&mut old.on, new.on) {
                old.extend(new);
            }
        }
    }
    let mut rows: Vec<Row> = merged.into_values().collect();
    for variants in rows.chunk_by_mut(|one, other| one.head == other.head).filter(|variants| variants.len() > 1) {
        variants.iter_mut().zip(1..).for_each(|(row, number)| row.variant = Some(number));
    }
    Ok((rows.into(), renamed[start]))
}
