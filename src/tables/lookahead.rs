//! Lookaheads of one token or of several, behind one type.

use std::collections::BTreeSet;

use smallvec::{SmallVec, smallvec};

use crate::analysis::Lookahead;
use crate::base::text::Line;
use crate::grammar::{Braced, END, Grammar, Show, Spaced, TerminalId, TerminalSet};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LookaheadSet {
    Tokens(TerminalSet),
    Strings(BTreeSet<Lookahead>),
}

/// Sorts lookaheads as the columns of a table stand, with `$` last.
pub(crate) fn column_order(lookahead: &Lookahead) -> SmallVec<[usize; 4]> {
    lookahead.iter().map(|&terminal| if terminal == END { usize::MAX } else { terminal.index() }).collect()
}

/// With one token of lookahead every terminal has a column, and with more, only the strings that are `used`.
pub(super) fn columns(grammar: &Grammar, k: usize, used: impl Iterator<Item = Lookahead>) -> Vec<Lookahead> {
    match k {
        1 => grammar.columns().iter().map(|&terminal| smallvec![terminal]).collect(),
        _ => LookaheadSet::Strings(used.collect()).members(),
    }
}

impl LookaheadSet {
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::Tokens(set) => set.is_empty(),
            Self::Strings(set) => set.is_empty(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Tokens(set) => set.len(),
            Self::Strings(set) => set.len(),
        }
    }

    pub(crate) fn contains(&self, lookahead: &[TerminalId]) -> bool {
        match self {
            Self::Tokens(set) => lookahead.first().is_some_and(|&terminal| set.contains(terminal)),
            Self::Strings(set) => set.contains(lookahead),
        }
    }

    /// In the order of the columns.
    pub(crate) fn members(&self) -> Vec<Lookahead> {
        let mut members: Vec<Lookahead> = match self {
            Self::Tokens(set) => set.iter().map(|terminal| smallvec![terminal]).collect(),
            Self::Strings(set) => set.iter().cloned().collect(),
        };
        members.sort_by_cached_key(column_order);
        members
    }

    /// The lookaheads that are in more than one of the sets, in the order of the columns.
    pub(crate) fn overlaps<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Vec<Lookahead> {
        let (mut tokens, mut strings) = (TerminalSet::default(), BTreeSet::new());
        let mut shared: BTreeSet<Lookahead> = BTreeSet::new();
        for set in sets {
            match set {
                Self::Tokens(set) => {
                    if !tokens.is_disjoint(set) {
                        shared.extend(set.common(&tokens).map(|terminal| smallvec![terminal]));
                    }
                    tokens.union_with(set);
                }
                Self::Strings(set) => shared.extend(set.iter().filter(|&string| !strings.insert(string)).cloned()),
            }
        }
        Self::Strings(shared).members()
    }
}

impl Show for Lookahead {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        Spaced(self).show(grammar, line);
    }
}

impl Show for LookaheadSet {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        Braced(&self.members()).show(grammar, line);
    }
}
