//! Whether a stack as it is written shows the parser's: by its symbols, its states or both. Pieces come bottom first.

use super::cells::Piece;
use super::machine::Standing;
use crate::tables::lr::{LrTable, StateId};

/// The number that the student gives to each state met so far.
#[derive(Clone, Default)]
pub(super) struct Names(Vec<(usize, StateId)>);

impl Names {
    pub(super) fn knows(&self, name: usize) -> bool {
        self.0.iter().any(|known| known.0 == name)
    }

    /// One name for each state, and one state for each name.
    pub(super) fn bind(&mut self, name: usize, state: StateId) -> bool {
        let clashes = self.0.iter().any(|known| (known.0 == name) != (known.1 == state));
        if !clashes && !self.knows(name) {
            self.0.push((name, state));
        }
        !clashes
    }

    /// Binds all of them, or none.
    fn bind_all<'a>(&mut self, pieces: impl Iterator<Item = &'a Piece>, states: &[StateId]) -> bool {
        let mut bound = self.clone();
        let fits = pieces.zip(states).all(|(piece, &state)| piece.state.is_some_and(|name| bound.bind(name, state)));
        if fits {
            *self = bound;
        }
        fits
    }
}

pub(super) fn shows(pieces: &[Piece], at: &Standing, table: Option<&LrTable>, names: &mut Names) -> bool {
    let are_symbols = |pieces: &[Piece], from: usize, step: usize| {
        let written = pieces.iter().skip(from).step_by(step).map(|piece| piece.symbol);
        written.eq(at.stack.iter().map(|entry| Some(entry.0)))
    };
    if are_symbols(pieces, 0, 1) {
        return true;
    }
    let Some(table) = table else { return false };
    let (states, depth) = (at.states(table), at.stack.len());
    // Above the start state, which may be left out, a symbol stands before its state or after it.
    let bottom = pieces.len().checked_sub(2 * depth).filter(|&bottom| bottom <= 1);
    let as_pairs = bottom.is_some_and(|bottom| {
        let (start, pairs) = pieces.split_at(bottom);
        [0, 1].into_iter().filter(|&from| are_symbols(pairs, from, 2)).any(|from| {
            names.bind_all(start.iter().chain(pairs.iter().skip(1 - from).step_by(2)), &states[1 - bottom..])
        })
    });
    as_pairs || pieces.len() == depth + 1 && names.bind_all(pieces.iter(), &states)
}

/// What a step does to the stack and the input.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub(super) popped: usize,
    pub(super) pushed: usize,
    pub(super) read: usize,
}

impl Change {
    /// Whether the step makes one written stack of the other, and leaves some of it where it was.
    pub(super) fn carries(self, before: &[Piece], after: &[Piece], at: &Standing) -> bool {
        let pushed = &at.stack[at.stack.len() - self.pushed..];
        let is_pushed =
            |piece: &Piece| piece.state.is_some() || pushed.iter().any(|entry| piece.symbol == Some(entry.0));
        [1, 2].into_iter().any(|width| {
            let kept = &before[..before.len().saturating_sub(width * self.popped)];
            let top = after.strip_prefix(kept).filter(|_| !kept.is_empty());
            top.is_some_and(|top| top.len() == width * self.pushed && top.iter().all(is_pushed))
        })
    }
}
