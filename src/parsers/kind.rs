//! The parsing methods by name.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::base::words::nearest;
use crate::tables::lr::LrKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub(crate) enum ParserKind {
    /// With this many tokens of lookahead.
    Ll(usize),
    Lr(LrKind),
    BruteForce,
    Descent,
    ItemPda,
    ShiftReduce,
    OperatorPrecedence,
    PrecedenceClimbing,
    Earley,
    Cyk,
}

impl Default for ParserKind {
    fn default() -> Self {
        Self::Lr(LrKind::Lalr)
    }
}

impl ParserKind {
    /// The most tokens of lookahead.
    pub(crate) const MOST_LOOKAHEAD: usize = 64;

    /// Those that a menu offers.
    pub(crate) const USUAL: &[Self] = &[
        Self::Ll(1),
        Self::Lr(LrKind::Lr0),
        Self::Lr(LrKind::Slr),
        Self::Lr(LrKind::Lalr),
        Self::Lr(LrKind::Canonical(1)),
        Self::Lr(LrKind::Canonical(2)),
        Self::Ll(2),
        Self::Ll(3),
        Self::BruteForce,
        Self::Descent,
        Self::ItemPda,
        Self::ShiftReduce,
        Self::OperatorPrecedence,
        Self::PrecedenceClimbing,
        Self::Earley,
        Self::Cyk,
    ];

    /// As `--parser` takes it.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Lr(LrKind::Slr) => "slr".to_owned(),
            Self::Lr(LrKind::Lalr) => "lalr".to_owned(),
            Self::Descent => "descent".to_owned(),
            _ => self.to_string().to_lowercase().replace(['(', ')'], "").replace(' ', "-"),
        }
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Ll(1) => "top-down; the next token picks the rule",
            Self::Ll(_) => "top-down; several tokens pick the rule",
            Self::Lr(LrKind::Lr0) => "bottom-up; reduces without looking ahead",
            Self::Lr(LrKind::Slr) => "bottom-up; reduces on FOLLOW of the head",
            Self::Lr(LrKind::Lalr) => "bottom-up; lookaheads for each state, as in Yacc",
            Self::Lr(LrKind::Canonical(1)) => "bottom-up; states split by lookahead",
            Self::Lr(LrKind::Canonical(_)) => "bottom-up; several tokens of lookahead",
            Self::BruteForce => "top-down; tries all derivations, shortest first",
            Self::Descent => "top-down; a procedure each, with backtracking",
            Self::ItemPda => "top-down; a stack of items, and guesses",
            Self::ShiftReduce => "bottom-up; no table, so some moves are dead ends",
            Self::OperatorPrecedence => "bottom-up; compares neighbouring terminals",
            Self::PrecedenceClimbing => "a loop, a recursion and binding powers",
            Self::Earley => "any grammar; a chart of items, and every tree",
            Self::Cyk => "any grammar; a triangle of stretches of input",
        }
    }
}

impl fmt::Display for ParserKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Ll(k) => return write!(out, "LL({k})"),
            Self::Lr(LrKind::Canonical(k)) => return write!(out, "LR({k})"),
            Self::Lr(LrKind::Lr0) => "LR(0)",
            Self::Lr(LrKind::Slr) => "SLR(1)",
            Self::Lr(LrKind::Lalr) => "LALR(1)",
            Self::BruteForce => "brute force",
            Self::Descent => "recursive descent",
            Self::ItemPda => "item PDA",
            Self::ShiftReduce => "shift-reduce",
            Self::OperatorPrecedence => "operator precedence",
            Self::PrecedenceClimbing => "precedence climbing",
            Self::Earley => "Earley",
            Self::Cyk => "CYK",
        })
    }
}

impl FromStr for ParserKind {
    type Err = String;

    /// Takes the names as books spell them too: `SLR(1)`, `LL 1`, `clr`.
    fn from_str(text: &str) -> Result<Self, String> {
        let squeezed =
            |text: &str| text.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase();
        let plain = squeezed(text);
        let family = plain.trim_end_matches(|c: char| c.is_ascii_digit());
        let k = if family == plain { 1 } else { plain[family.len()..].parse().unwrap_or(usize::MAX) };
        match (family, k) {
            ("ll" | "lr", _) if k > Self::MOST_LOOKAHEAD => {
                Err(format!("the lookahead is at most {} tokens", Self::MOST_LOOKAHEAD))
            }
            ("ll", 1..) => Ok(Self::Ll(k)),
            ("lr", 0) => Ok(Self::Lr(LrKind::Lr0)),
            ("slr", 1) => Ok(Self::Lr(LrKind::Slr)),
            ("lalr", 1) => Ok(Self::Lr(LrKind::Lalr)),
            ("lr" | "clr" | "canonical" | "canonicallr", 1..=Self::MOST_LOOKAHEAD) => {
                Ok(Self::Lr(LrKind::Canonical(k)))
            }
            ("cky", 1) => Ok(Self::Cyk),
            ("pratt", 1) => Ok(Self::PrecedenceClimbing),
            _ => Self::USUAL
                .iter()
                .copied()
                .find(|kind| squeezed(&kind.name()) == plain || squeezed(&kind.to_string()) == plain)
                .ok_or_else(|| {
                    let names: Vec<String> = Self::USUAL.iter().map(|kind| kind.name()).collect();
                    let hint =
                        nearest(text, names.iter().map(String::as_str)).map(|name| format!("did you mean {name}? "));
                    format!("{}the parsers are {}", hint.unwrap_or_default(), names.join(", "))
                }),
        }
    }
}

impl TryFrom<String> for ParserKind {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<ParserKind> for String {
    fn from(kind: ParserKind) -> Self {
        kind.name()
    }
}
