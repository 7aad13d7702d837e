//! Pairs a student's rows with the true ones. A row is known by what it does and by its neighbours, so that one stray
//! move is outvoted by the rest of the table.

use std::collections::VecDeque;

use super::rows::{self, Entry, OwnId, Row, Rows};
use crate::base::index::{Index, TiVec, filled};
use crate::tables::lr::{START_STATE, StateId};

/// Beyond this many pairs of rows, only the walk from the start is used.
const MOST_PAIRS: usize = 250_000;
const ROUNDS: usize = 6;
/// How many entries are looked at in trying to better a pairing.
const MOST_WORK: usize = 500_000;

/// The true row of each of the student's.
pub(super) type Pairing = TiVec<OwnId, Option<StateId>>;
type Pair = (OwnId, StateId);

/// Takes the best pairs first, each side once.
pub(super) fn greedy<I: Index>(
    mut scores: Vec<(f64, I, StateId)>,
    own: usize,
    right: usize,
) -> TiVec<I, Option<StateId>> {
    scores.sort_by(|one, other| other.0.total_cmp(&one.0));
    let (mut pairing, mut is_taken) = (filled(own, None), filled::<StateId, _>(right, false));
    for (_, row, id) in scores {
        if pairing[row].is_none() && !is_taken[id] {
            (pairing[row], is_taken[id]) = (Some(id), true);
        }
    }
    pairing
}

/// How far two rows agree, from 0 to 1, wherever their moves go.
pub(super) fn likeness(own: &Row<OwnId>, right: &Row<StateId>) -> f64 {
    let is_shared = |&&(on, entry): &&(_, Entry<OwnId>)| {
        entry.translated(|_| rows::target(right, on)).is_some_and(|entry| right.binary_search(&(on, entry)).is_ok())
    };
    (2 * own.iter().filter(is_shared).count()) as f64 / (own.len() + right.len()).max(1) as f64
}

/// How many entries are right under the pairing.
pub(super) fn agreement(own: &Rows<OwnId>, right: &Rows<StateId>, pairing: &Pairing) -> usize {
    let in_row = |(row, id): (&Row<OwnId>, &Option<StateId>)| {
        let translated = row.iter().filter_map(|&(on, entry)| Some((on, entry.translated(|target| pairing[target])?)));
        id.map_or(0, |id| translated.filter(|entry| right[id].binary_search(entry).is_ok()).count())
    };
    own.iter().zip(pairing).map(in_row).sum()
}

pub(super) fn size<I>(rows: &Rows<I>) -> usize {
    rows.iter().map(Vec::len).sum()
}

pub(super) fn is_perfect(own: &Rows<OwnId>, right: &Rows<StateId>, pairing: &Pairing) -> bool {
    size(own) == size(right) && agreement(own, right, pairing) == size(right)
}

/// Follows the moves of both tables from their starts, those between like rows first.
pub(super) fn walk(own: &Rows<OwnId>, right: &Rows<StateId>, start: OwnId) -> Pairing {
    let (mut pairing, mut is_taken) = (filled(own.len(), None), filled::<StateId, _>(right.len(), false));
    let (mut sure, mut doubtful) = (VecDeque::from([(start, START_STATE)]), VecDeque::new());
    while let Some((row, id)) = sure.pop_front().or_else(|| doubtful.pop_front()) {
        if pairing[row].is_none() && !std::mem::replace(&mut is_taken[id], true) {
            pairing[row] = Some(id);
            for (next, due) in neighbours(&own[row], &right[id]) {
                if likeness(&own[next], &right[due]) < 1.0 { &mut doubtful } else { &mut sure }.push_back((next, due));
            }
        }
    }
    pairing
}

/// Where the two rows go on each symbol that both move on.
pub(super) fn neighbours<'a>(own: &'a Row<OwnId>, right: &'a Row<StateId>) -> impl Iterator<Item = Pair> + 'a {
    rows::moves(own).filter_map(|(on, next)| Some((next, rows::target(right, on)?)))
}

/// Each pair of rows passes its score on, to the pairs before it and after it.
fn vote(own: &Rows<OwnId>, right: &Rows<StateId>, start: OwnId) -> Pairing {
    let width = right.len();
    let pairs = || own.keys().flat_map(|row| right.keys().map(move |id| (row, id)));
    let place = |(row, id): Pair| row.index() * width + id.index();
    let base = Vec::from_iter(pairs().map(|(row, id)| likeness(&own[row], &right[id]).powi(4)));
    let mut scores = base.clone();
    for _ in 0..ROUNDS {
        let (mut ahead, mut behind) = (base.clone(), vec![0.0_f64; base.len()]);
        behind[place((start, START_STATE))] = scores[place((start, START_STATE))] + 1.0;
        for (at, (row, id)) in pairs().enumerate().filter(|&(at, _)| base[at] > 0.0) {
            let (mut sum, mut count) = (0.0, 0.0);
            for next in neighbours(&own[row], &right[id]).map(place) {
                (sum, count) = (sum + scores[next], count + 1.0);
                behind[next] = behind[next].max(scores[at]);
            }
            ahead[at] = if count > 0.0 { sum / count } else { scores[at] };
        }
        scores = (0..base.len()).map(|at| 0.4 * base[at] + 0.3 * ahead[at] + 0.3 * behind[at]).collect();
    }
    greedy(
        pairs().zip(scores).filter(|pair| pair.1 > 0.0).map(|((row, id), score)| (score, row, id)).collect(),
        own.len(),
        width,
    )
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Row,
    /// The like rows that it leads to as well: a stray move to a twin drags a whole chain with it.
    Onwards,
}

/// The pairing with this pair in it. A row that loses its partner gets the one that was left.
fn exchanged(own: &Rows<OwnId>, right: &Rows<StateId>, pairing: &Pairing, pair: Pair, reach: Reach) -> Pairing {
    let (mut changed, mut is_moved, mut pending) = (pairing.clone(), filled::<OwnId, _>(own.len(), false), vec![pair]);
    while let Some((row, id)) = pending.pop() {
        if changed[row] == Some(id) || std::mem::replace(&mut is_moved[row], true) {
            continue;
        }
        if let Some(holder) = changed.position(|&held| held == Some(id)) {
            changed[holder] = changed[row];
        }
        changed[row] = Some(id);
        let is_due = |&(next, due): &Pair| reach == Reach::Onwards && likeness(&own[next], &right[due]) == 1.0;
        pending.extend(neighbours(&own[row], &right[id]).filter(is_due));
    }
    changed
}

/// Where a move or a row disagrees with the pairing, tries the exchange that would make it agree.
fn bettered(own: &Rows<OwnId>, right: &Rows<StateId>, mut pairing: Pairing) -> (usize, Pairing) {
    let (mut best, mut tries) = (agreement(own, right, &pairing), MOST_WORK / (size(own) + own.len()).max(1));
    loop {
        let paired = own.iter().zip(&pairing).filter_map(|(row, id)| Some((row, &right[(*id)?])));
        let wishes =
            paired.flat_map(|(row, due)| neighbours(row, due)).filter(|&(next, due)| pairing[next] != Some(due));
        let is_alike = |row: OwnId, id: StateId| likeness(&own[row], &right[id]) == 1.0;
        let misfits = own.keys().filter(|&row| pairing[row].is_none_or(|id| !is_alike(row, id)));
        let others = misfits.flat_map(|row| right.keys().map(move |id| (row, id))).take(MOST_PAIRS);
        let better = wishes.chain(others.filter(|&(row, id)| is_alike(row, id))).take(tries).find_map(|(next, due)| {
            tries -= 1;
            let changed = [Reach::Row, Reach::Onwards]
                .into_iter()
                .map(|reach| exchanged(own, right, &pairing, (next, due), reach));
            changed.map(|changed| (agreement(own, right, &changed), changed)).find(|found| found.0 > best)
        });
        let Some(better) = better else { return (best, pairing) };
        (best, pairing) = better;
    }
}

pub(super) fn pair(own: &Rows<OwnId>, right: &Rows<StateId>, start: OwnId) -> Pairing {
    let walked = walk(own, right, start);
    if is_perfect(own, right, &walked) {
        return walked;
    }
    let walked = bettered(own, right, walked);
    let is_open = walked.0 + 1 < size(right) && own.len() * right.len() <= MOST_PAIRS;
    let voted = is_open.then(|| bettered(own, right, vote(own, right, start)));
    voted.filter(|voted| voted.0 > walked.0).unwrap_or(walked).1
}
