//! Rules as students write them: with any arrow, and perhaps with a number of their own.

use std::collections::BTreeMap;

use super::{Spelling, prose};
use crate::grammar::typed::around_arrow;
use crate::grammar::{AUGMENTING_RULE, GOAL, RuleId, Symbol};

/// The rules that a sheet lists, by the numbers that it gives them.
pub(crate) type RuleList = BTreeMap<usize, RuleId>;

impl Spelling {
    /// The augmenting rule may be that of any convention.
    pub(crate) fn rule_of(&self, head: Symbol, body: &str) -> Option<RuleId> {
        let (grammar, body) = (&self.analysis.grammar, self.symbols(body).ok()?);
        match head.nonterminal()? {
            GOAL => (body.first() == Some(&grammar.start.into())).then_some(AUGMENTING_RULE),
            head => grammar.rules_of(head).iter().copied().find(|&rule| grammar.body(rule) == body),
        }
    }

    /// A rule that is written out, perhaps in brackets: `E -> E + T`.
    pub(crate) fn rule(&self, text: &str) -> Option<RuleId> {
        let bare = |text: &str| {
            let (head, body) = around_arrow(text)?;
            self.rule_of(self.symbol(head)?, body)
        };
        bare(text).or_else(|| bare(text.trim().strip_prefix('(')?.strip_suffix(')')?))
    }

    /// The number that the text opens with, as `3`, `(3)`, `r3` or `rule 3`, and the rest.
    pub(crate) fn rule_number(text: &str) -> Option<(usize, &str)> {
        let (word, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        let number = digits[..digits.len() - rest.len()].parse().ok()?;
        let word = word.trim_matches([' ', '\t', '(', '[', '#', '-']).to_lowercase();
        matches!(word.as_str(), "" | "r" | "p" | "rule" | "production")
            .then(|| (number, rest.trim_start_matches(['.', ')', ']', ':']).trim()))
    }

    /// A rule with the number that the student gives it: `3. A -> a`, `r3 (A -> a)` or `A -> a (3)`.
    pub(crate) fn numbered_rule(&self, text: &str) -> Option<(usize, RuleId)> {
        let before = || {
            let (number, rest) = Self::rule_number(text)?;
            Some((number, self.rule(rest.trim_start_matches([',', '=', '|', ' ', '\t']))?))
        };
        let after = || {
            let (rule, number) = text.trim().strip_suffix(')')?.rsplit_once('(')?;
            Some((number.parse().ok()?, self.rule(rule)?))
        };
        before().or_else(after)
    }

    /// What a line adds to the list, if it only copies out rules of the grammar: nothing, if it does not number them.
    pub(crate) fn listed(&self, text: &str) -> Option<RuleList> {
        let text = text.trim_matches(['|', ' ', '\t']).trim_start_matches(['-', '*', ' ']);
        if let Some(found) = self.numbered_rule(text) {
            return Some(RuleList::from([found]));
        }
        let (head, bodies) = around_arrow(prose::unlisted(text))?;
        let head = self.symbol(head)?;
        (self.rule(text).is_some() || bodies.split('|').all(|body| self.rule_of(head, body).is_some()))
            .then(RuleList::new)
    }
}
