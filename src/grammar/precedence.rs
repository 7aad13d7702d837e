//! Precedence declarations, and how they choose between a shift and a reduction, as in Yacc.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Grammar, RuleId, TerminalId};
use crate::base::index::index_type;

index_type!(
    /// The place of a declaration among the others. A later one binds tighter.
    Level
);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Associativity {
    Left,
    Right,
    NonAssociative,
    /// `%precedence`: a level, and no word on ties.
    Unspecified,
}

impl Associativity {
    pub(crate) const ALL: [Self; 4] = [Self::Left, Self::Right, Self::NonAssociative, Self::Unspecified];

    pub(crate) fn directive(self) -> &'static str {
        match self {
            Self::Left => "%left",
            Self::Right => "%right",
            Self::NonAssociative => "%nonassoc",
            Self::Unspecified => "%precedence",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Precedence {
    pub(crate) level: Level,
    pub(crate) associativity: Associativity,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Winner {
    Shift,
    Reduce,
    /// `%nonassoc` empties the cell.
    Neither,
}

impl Precedence {
    /// Who wins when a handle of this precedence meets `lookahead`.
    pub(crate) fn against(self, lookahead: Precedence) -> Option<Winner> {
        match (self.level.cmp(&lookahead.level), lookahead.associativity) {
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Winner::Shift),
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Winner::Reduce),
            (Ordering::Equal, Associativity::NonAssociative) => Some(Winner::Neither),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }
}

impl Grammar {
    /// The terminal that lends a rule its precedence: that of its `%prec`, or else its last.
    pub(crate) fn precedence_terminal(&self, rule: RuleId) -> Option<TerminalId> {
        let last = self.body(rule).iter().rev().find_map(|symbol| symbol.terminal());
        self.rules[rule].prec.or(last.filter(|_| !self.directives.explicit_precedence_only))
    }

    pub(crate) fn rule_precedence(&self, rule: RuleId) -> Option<Precedence> {
        self.terminals[self.precedence_terminal(rule)?].precedence
    }

    /// The declarations, loosest first.
    pub(crate) fn precedence_levels(&self) -> BTreeMap<Precedence, Vec<TerminalId>> {
        let mut levels: BTreeMap<Precedence, Vec<TerminalId>> = BTreeMap::new();
        for (id, terminal) in self.terminals.iter_enumerated() {
            if let Some(precedence) = terminal.precedence {
                levels.entry(precedence).or_default().push(id);
            }
        }
        levels
    }
}
