//! What the number in `r3` means: a rule counted from somewhere, a rule of the student's own list, or a count to pop.

use std::collections::BTreeMap;

use crate::base::text::Line;
use crate::grammar::{AUGMENTING_RULE, GOAL, Grammar, RuleId, say};
use crate::homework::sheet::Spelling;
use crate::homework::{Marker, ReduceNumber};

/// The rules that a sheet lists, by the numbers that it gives them.
pub(in crate::homework::questions) type RuleList = BTreeMap<usize, RuleId>;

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

/// A rule that is written out, perhaps in brackets. The augmenting rule may be that of any convention.
pub(super) fn rule(marker: &Marker, text: &str) -> Option<RuleId> {
    let bare = |text: &str| {
        let (head, body) = Spelling::around_arrow(text)?;
        let head = marker.spelling.symbol(head)?;
        let augments = || marker.spelling.symbols(body).ok()?.first().copied();
        if head == GOAL.into() {
            return (augments() == Some(marker.grammar().start.into())).then_some(AUGMENTING_RULE);
        }
        marker.spelling.rule_of(head, body)
    };
    bare(text).or_else(|| bare(text.trim().strip_prefix('(')?.strip_suffix(')')?))
}

/// `(2) E -> T`, `2: E -> T` or `r2 (E -> T)`.
pub(super) fn numbered_rule(marker: &Marker, text: &str) -> Option<(usize, RuleId)> {
    let text = text.trim_start_matches(['(', '[']);
    let text = ["Rule", "rule", "R", "r", "P", "p"].iter().find_map(|word| text.strip_prefix(word)).unwrap_or(text);
    let (number, rest) = text.trim_start().split_at(text.trim_start().find(|c: char| !c.is_ascii_digit())?);
    let rest = rest.trim_start_matches(['.', ')', ']', ':', ',', '=', '|', ' ', '\t']);
    Some((number.parse().ok()?, rule(marker, rest)?))
}

/// What a line adds to the list, if it only repeats rules of the grammar: nothing, if it does not number them.
pub(in crate::homework::questions) fn listed(marker: &Marker, text: &str) -> Option<RuleList> {
    let text = text.trim_matches(['|', ' ', '\t']).trim_start_matches(['-', '*', ' ']);
    if let Some(found) = numbered_rule(marker, text) {
        return Some(RuleList::from([found]));
    }
    let (head, bodies) = Spelling::around_arrow(text)?;
    let head = marker.spelling.symbol(head)?;
    let is_repeated =
        rule(marker, text).is_some() || bodies.split('|').all(|body| marker.spelling.rule_of(head, body).is_some());
    is_repeated.then(RuleList::new)
}
