//! What the number in `r3` means: a rule counted from somewhere, a rule of the student's own list, or a count to pop.

use crate::base::text::Line;
use crate::grammar::{Grammar, RuleId, say};
use crate::homework::sheet::RuleList;
use crate::homework::{Marker, ReduceNumber};

#[derive(Clone, PartialEq, Eq)]
pub(in crate::homework::questions) enum Numbering {
    /// The number of the grammar's first rule.
    From(usize),
    Listed(RuleList),
    Pop,
}

impl Numbering {
    /// Those that count rules, the likeliest first.
    pub(in crate::homework::questions) fn of_rules(marker: &Marker, list: &RuleList) -> Vec<Self> {
        match marker.conventions.first_rule {
            _ if !list.is_empty() => vec![Self::Listed(list.clone())],
            Some(first) => vec![Self::From(first)],
            // From 2 if the augmenting rule is counted as 1.
            None => [1, 0, 2].map(Self::From).into(),
        }
    }

    /// Those that the assignment leaves open for a reduction, the likeliest first.
    pub(in crate::homework::questions) fn of_reductions(marker: &Marker, list: &RuleList) -> Vec<Self> {
        match marker.conventions.reduce_number {
            Some(ReduceNumber::Pop) => vec![Self::Pop],
            Some(ReduceNumber::Rule) => Self::of_rules(marker, list),
            None => [Self::of_rules(marker, list), vec![Self::Pop]].concat(),
        }
    }

    /// A count to pop gives the first rule of that length.
    pub(in crate::homework::questions) fn rule(&self, grammar: &Grammar, number: usize) -> Option<RuleId> {
        match self {
            Self::From(first) => {
                number.checked_add(1)?.checked_sub(*first).filter(|&index| index < grammar.rules.len()).map(RuleId::new)
            }
            Self::Listed(list) => list.get(&number).copied().or_else(|| Self::From(1).rule(grammar, number)),
            Self::Pop => grammar.written_rules().find(|(_, rule)| rule.body.len() == number).map(|(id, _)| id),
        }
    }

    /// Says what was inferred, unless it is the usual.
    pub(in crate::homework::questions) fn remark(&self, marker: &Marker) -> Option<Line> {
        match *self {
            Self::From(first) if first != 1 && marker.conventions.first_rule.is_none() => {
                Some(say!(marker.grammar(), "The grammar's first rule is taken to be number {}.", first))
            }
            Self::Pop if marker.conventions.reduce_number.is_none() => {
                Some("The number of a reduction is taken to be how many symbols it pops.".into())
            }
            _ => None,
        }
    }
}
