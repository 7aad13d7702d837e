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
}

impl Default for ParserKind {
    fn default() -> Self {
        Self::Lr(LrKind::Lalr)
    }
}

impl ParserKind {
    /// Those that a menu offers.
    pub(crate) const USUAL: &[Self] = &[
        Self::Ll(1),
        Self::Lr(LrKind::Lr0),
        Self::Lr(LrKind::Slr),
        Self::Lr(LrKind::Lalr),
        Self::Lr(LrKind::Canonical(1)),
    ];

    /// As `--parser` takes it.
    pub(crate) fn name(self) -> String {
        match self {
            Self::Ll(k) => format!("ll{k}"),
            Self::Lr(LrKind::Lr0) => "lr0".to_owned(),
            Self::Lr(LrKind::Slr) => "slr".to_owned(),
            Self::Lr(LrKind::Lalr) => "lalr".to_owned(),
            Self::Lr(LrKind::Canonical(k)) => format!("lr{k}"),
        }
    }

    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Ll(_) => "top-down; the lookahead picks the rule",
            Self::Lr(LrKind::Lr0) => "bottom-up; reduces without looking ahead",
            Self::Lr(LrKind::Slr) => "bottom-up; reduces on FOLLOW of the head",
            Self::Lr(LrKind::Lalr) => "bottom-up; lookaheads for each state, as in Yacc",
            Self::Lr(LrKind::Canonical(_)) => "bottom-up; states split by lookahead",
        }
    }
}

impl fmt::Display for ParserKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ll(k) => write!(out, "LL({k})"),
            Self::Lr(LrKind::Lr0) => write!(out, "LR(0)"),
            Self::Lr(LrKind::Slr) => write!(out, "SLR(1)"),
            Self::Lr(LrKind::Lalr) => write!(out, "LALR(1)"),
            Self::Lr(LrKind::Canonical(k)) => write!(out, "LR({k})"),
        }
    }
}

impl FromStr for ParserKind {
    type Err = String;

    /// Takes the names as books spell them too: `SLR(1)`, `LL 1`, `clr`.
    fn from_str(text: &str) -> Result<Self, String> {
        let plain: String = text.chars().filter(char::is_ascii_alphanumeric).collect::<String>().to_ascii_lowercase();
        let family = plain.trim_end_matches(|c: char| c.is_ascii_digit());
        let k = if family == plain { Some(1) } else { plain[family.len()..].parse().ok() };
        match (family, k) {
            ("ll", Some(1)) => Ok(Self::Ll(1)),
            ("lr", Some(0)) => Ok(Self::Lr(LrKind::Lr0)),
            ("slr", Some(1)) => Ok(Self::Lr(LrKind::Slr)),
            ("lalr", Some(1)) => Ok(Self::Lr(LrKind::Lalr)),
            ("lr" | "clr" | "canonical" | "canonicallr", Some(1)) => Ok(Self::Lr(LrKind::Canonical(1))),
            _ => {
                let names: Vec<String> = Self::USUAL.iter().map(|kind| kind.name()).collect();
                let hint = nearest(text, names.iter().map(String::as_str)).map(|name| format!("did you mean {name}? "));
                Err(format!("{}the parsers are {}", hint.unwrap_or_default(), names.join(", ")))
            }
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
