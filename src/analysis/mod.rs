//! What follows from the rules alone: nullable, FIRST, FOLLOW, faults and shortest sentences.

mod faults;
mod fork;
mod horizon;
mod samples;
mod sets;
mod shortest;

use std::sync::{Arc, OnceLock};

pub(crate) use self::faults::{Fault, Faults, Recursion};
pub(crate) use self::fork::Fork;
pub(crate) use self::horizon::{DeepSets, Horizon, Lookahead, StringSets, Strings, absorb, uses};
pub(crate) use self::shortest::Shortest;
use crate::base::index::TiVec;
use crate::grammar::{Grammar, NonterminalId, NonterminalSet, Symbol, TerminalSet};

type Sets = TiVec<NonterminalId, TerminalSet>;

/// A grammar and its facts. Each is computed when it is first asked for.
#[derive(Debug)]
pub(crate) struct Analysis {
    pub(crate) grammar: Grammar,
    pub(crate) shortest: Shortest,
    pub(crate) nullable: NonterminalSet,
    first: OnceLock<Sets>,
    follow: OnceLock<Sets>,
    faults: OnceLock<Faults>,
}

impl Analysis {
    pub(crate) fn new(grammar: Grammar) -> Arc<Self> {
        let shortest = Shortest::new(&grammar);
        let vanishing = grammar.nonterminals.keys().filter(|&head| shortest.length(head.into()) == Some(0));
        let nullable = NonterminalSet::of(grammar.nonterminals.len(), vanishing);
        let (first, follow, faults) = Default::default();
        Arc::new(Self { grammar, shortest, nullable, first, follow, faults })
    }

    pub(crate) fn is_nullable(&self, symbol: Symbol) -> bool {
        symbol.nonterminal().is_some_and(|nonterminal| self.nullable.contains(nonterminal))
    }

    pub(crate) fn has_nullable(&self) -> bool {
        !self.nullable.is_empty()
    }

    pub(crate) fn all_nullable(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|&symbol| self.is_nullable(symbol))
    }

    /// The symbols that can come first: up to and including the first that cannot vanish.
    pub(crate) fn leading<'a>(&self, symbols: &'a [Symbol]) -> &'a [Symbol] {
        symbols.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(symbols, |place| &symbols[..=place])
    }

    pub(crate) fn first(&self, head: NonterminalId) -> &TerminalSet {
        &self.first.get_or_init(|| sets::first(self))[head]
    }

    pub(crate) fn first_of(&self, symbols: &[Symbol]) -> TerminalSet {
        let mut set = self.grammar.terminal_set([]);
        for symbol in self.leading(symbols) {
            match *symbol {
                Symbol::Terminal(terminal) => _ = set.insert(terminal),
                Symbol::Nonterminal(nonterminal) => set.union_with(self.first(nonterminal)),
            }
        }
        set
    }

    pub(crate) fn follow(&self, head: NonterminalId) -> &TerminalSet {
        &self.follow.get_or_init(|| sets::follow(self))[head]
    }

    pub(crate) fn faults(&self) -> &Faults {
        self.faults.get_or_init(|| Faults::new(self))
    }
}
