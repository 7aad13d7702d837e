//! How tightly an operator usually binds. Rules say nothing of that, so it is guessed from the operator's name.

use super::plan::Seat;
use crate::grammar::Associativity::{self, Left, Right};
use crate::grammar::{Grammar, Precedence, RuleId, Symbol, TerminalId};

/// A place in `USUAL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank(usize);

/// Loosest first. The levels without names are the constants of `Rank`.
const USUAL: [(Associativity, &str); 19] = [
    (Left, ", ; comma"),
    (Right, ""),
    (Right, "= := += -= *= /= %= <- assign"),
    (Right, "? : -> => implies"),
    (Left, "|| or ∨"),
    (Left, "&& and ∧"),
    (Left, "|"),
    (Left, "xor ~"),
    (Left, "&"),
    (Left, "== != ~= <> eq ne neq < > <= >= lt gt le ge"),
    (Left, "<< >> shl shr"),
    (Right, ".. :: concat"),
    (Left, "+ - − plus minus add sub"),
    (Left, "* / % // × ÷ times mul mult star div divide slash mod"),
    (Left, ""),
    (Right, ""),
    (Right, "^ ** ↑ pow power"),
    (Left, ". dot"),
    (Left, ""),
];

impl Rank {
    /// That of `x = E` or `let … in E`, whose last operand reaches as far as it can.
    pub(super) const OPEN_ENDED: Self = Self(1);
    pub(super) const UNKNOWN: Self = Self(14);
    pub(super) const PREFIX: Self = Self(15);
    pub(super) const SUFFIX: Self = Self(18);

    fn known(grammar: &Grammar, operator: TerminalId) -> Option<Self> {
        let terminal = &grammar.terminals[operator];
        let known = |text: &String| {
            let text = text.trim_matches(['\'', '"']).to_lowercase();
            let is_it = |name: &str| name == text || text.split('_').any(|word| word == name);
            USUAL.iter().position(|(_, names)| names.split_whitespace().any(is_it))
        };
        std::iter::once(&terminal.name).chain(&terminal.spellings).find_map(known).map(Self)
    }

    pub(super) fn of_infix(grammar: &Grammar, operator: TerminalId) -> Self {
        Self::known(grammar, operator).unwrap_or(Self::UNKNOWN)
    }

    /// Of a rule that ends in an operand and does not begin with one. A sign or a cast binds tightly.
    pub(super) fn of_prefix(grammar: &Grammar, rule: RuleId) -> Self {
        let is_cast = |first: Symbol| grammar.name(first).trim_matches(['\'', '"']) == "(";
        match *grammar.body(rule) {
            [first, _, _, ..] if !is_cast(first) => Self::OPEN_ENDED,
            _ => Self::PREFIX,
        }
    }

    pub(super) fn associativity(self) -> Associativity {
        USUAL[self.0].0
    }

    /// Where its operators go among those that the grammar declares.
    pub(super) fn seat(self, grammar: &Grammar) -> Seat {
        let rank = |&terminal: &TerminalId| {
            let mut lent = grammar.written_rules().filter(|(_, rule)| rule.prec == Some(terminal));
            let is_mark = grammar.first_use(terminal.into()).is_none() && lent.any(|(_, rule)| rule.body.len() == 2);
            if is_mark { Some(Self::PREFIX) } else { Self::known(grammar, terminal) }
        };
        let levels = grammar.precedence_levels();
        let ranks = Vec::from_iter(levels.values().map(|terminals| terminals.iter().find_map(rank)));
        let is_alike = |(rank, level): (&Option<Self>, &Precedence)| {
            *rank == Some(self) && level.associativity != Associativity::Unspecified
        };
        match ranks.iter().zip(levels.keys()).position(is_alike) {
            Some(place) => Seat::Within(place),
            None => ranks.iter().position(|&rank| rank > Some(self)).map_or(Seat::Last, Seat::Before),
        }
    }
}
