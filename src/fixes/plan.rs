//! A fix before it is text: the rules that go and come, and the declarations to add. Symbols go by name.

use crate::base::text::Line;
use crate::grammar::{Associativity, Grammar, RuleId, Symbol};

/// Where a declaration goes among the file's own, which are counted from 0.
#[derive(Clone, Copy, Debug)]
pub(super) enum Seat {
    Before(usize),
    Within(usize),
    Last,
}

pub(super) type Declaration = (Seat, Associativity, Vec<String>);

#[derive(Clone, Debug)]
pub(super) struct NewRule {
    pub(super) head: String,
    pub(super) body: Vec<String>,
    pub(super) prec: Option<String>,
    /// The rule whose action it takes, and how many of that rule's first symbols still have their values.
    pub(super) heir_of: Option<(RuleId, usize)>,
}

impl NewRule {
    pub(super) fn bare(head: &str, body: Vec<String>) -> Self {
        Self { head: head.to_owned(), body, prec: None, heir_of: None }
    }

    pub(super) fn heir(grammar: &Grammar, rule: RuleId, head: &str, body: Vec<String>, intact: usize) -> Self {
        let prec = grammar.rules[rule].prec.map(|terminal| grammar.name(terminal).to_owned());
        Self { prec, heir_of: Some((rule, intact)), ..Self::bare(head, body) }
    }
}

#[derive(Debug, Default)]
pub(super) struct Plan {
    pub(super) title: Line,
    pub(super) caveat: Option<Line>,
    pub(super) removed: Vec<RuleId>,
    pub(super) added: Vec<NewRule>,
    /// The rules that get a `%prec`.
    pub(super) precs: Vec<(RuleId, String)>,
    /// Loosest first.
    pub(super) declarations: Vec<Declaration>,
    /// A mid-rule action that moves past the symbol after it.
    pub(super) delayed: Option<RuleId>,
}

impl Plan {
    pub(super) fn new(title: impl Into<Line>, caveat: Option<&str>) -> Self {
        Self { title: title.into(), caveat: caveat.map(Line::from), ..Self::default() }
    }

    /// Whether the edited text was read as the rules that were meant, mid-rule actions aside.
    pub(super) fn is_met(&self, old: &Grammar, new: &Grammar) -> bool {
        let shapes = |grammar: &Grammar, without: &[RuleId]| -> Vec<Vec<String>> {
            let rules = grammar.written_rules().filter(|(id, _)| !without.contains(id));
            rules.map(|(_, rule)| names(grammar, &[&[rule.head.into()], &rule.body[..]].concat())).collect()
        };
        let sorted = |mut shapes: Vec<Vec<String>>| {
            shapes.iter_mut().for_each(|shape| shape.retain(|name| !is_mid_rule(name)));
            shapes.sort();
            shapes
        };
        let mut meant = shapes(old, &self.removed);
        meant.extend(self.added.iter().map(|rule| [std::slice::from_ref(&rule.head), &rule.body].concat()));
        old.name(old.start) == new.name(new.start) && sorted(meant) == sorted(shapes(new, &[]))
    }
}

pub(super) fn is_mid_rule(name: &str) -> bool {
    name.trim_start_matches('$').strip_prefix('@').is_some_and(|number| number.parse::<usize>().is_ok())
}

pub(super) fn names(grammar: &Grammar, symbols: &[Symbol]) -> Vec<String> {
    symbols.iter().map(|&symbol| grammar.name(symbol).to_owned()).collect()
}

/// `name`, numbered if it is a symbol's.
pub(super) fn fresh(grammar: &Grammar, name: &str) -> String {
    let numbered = (2..).map(|number: usize| format!("{name}{number}"));
    let mut tries = std::iter::once(name.to_owned()).chain(numbered);
    tries.find(|name| grammar.symbol_named(name).is_none()).unwrap_or_default()
}

/// A name for each part of a nonterminal. They are single capitals where all the others are.
pub(super) fn part_names(grammar: &Grammar, whole: &str, parts: &[String]) -> Vec<String> {
    let is_terse = grammar.written_nonterminals().all(|head| matches!(grammar.name(head).as_bytes(), [b'A'..=b'Z']));
    let letters = "TFGHJKMNPQRUVWXYZ".chars().filter(|_| is_terse).map(String::from);
    let mut letters = letters.filter(|letter| grammar.symbol_named(letter).is_none());
    let name = |part: &String| match whole.strip_suffix('>') {
        Some(open) => fresh(grammar, &format!("{open}_{part}>")),
        None => fresh(grammar, &format!("{whole}_{part}")),
    };
    parts.iter().map(|part| letters.next().unwrap_or_else(|| name(part))).collect()
}
