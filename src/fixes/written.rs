//! How the user's file writes its rules, so that new ones look like them.

use std::ops::Range;

use super::plan::{NewRule, is_mid_rule};
use crate::grammar::{Grammar, RuleId};
use crate::notation::{Notation, code};
use crate::store::Subject;

/// The symbols, actions and comments of a stretch of a Yacc rule.
pub(super) fn pieces(text: &str) -> Vec<Range<usize>> {
    let (mut found, mut at) = (Vec::new(), 0);
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || b"_.-%".contains(byte) || !byte.is_ascii();
    while let Some(&byte) = text.as_bytes().get(at) {
        let end = match text.as_bytes()[at..].iter().take_while(|byte| is_name(byte)).count() {
            0 if byte == b'{' => code::braces_end(text, at).unwrap_or(text.len()),
            0 => code::piece_end(text, at),
            length => at + length,
        };
        found.extend((!byte.is_ascii_whitespace()).then_some(at..end));
        at = end;
    }
    found
}

/// Whether the action may name the value or location of a symbol after the first `intact`.
pub(super) fn reaches_past(action: &str, intact: usize) -> bool {
    code::references(action, b"$@").any(|name| {
        name.parse().map_or(name.starts_with(|c: char| c.is_alphabetic() || c == '_'), |number: usize| number > intact)
    })
}

pub(super) struct GrammarText<'a> {
    pub(super) grammar: &'a Grammar,
    pub(super) text: &'a str,
    pub(super) is_yacc: bool,
}

impl<'a> GrammarText<'a> {
    pub(super) fn new(subject: &'a Subject) -> Self {
        Self {
            grammar: &subject.analysis.grammar,
            text: &subject.source.text,
            is_yacc: subject.notation == Notation::Yacc,
        }
    }

    pub(super) fn place(&self, rule: RuleId) -> Option<Range<usize>> {
        Some(self.grammar.rules[rule].place.as_ref()?.body.clone())
            .filter(|place| self.text.get(place.clone()).is_some())
    }

    pub(super) fn written(&self, rule: RuleId) -> &'a str {
        self.place(rule).map_or("", |place| &self.text[place])
    }

    fn words(&self, rule: RuleId) -> Vec<&'a str> {
        let text = self.written(rule);
        if self.is_yacc {
            pieces(text).into_iter().map(|piece| &text[piece]).collect()
        } else {
            text.split_whitespace().collect()
        }
    }

    /// The action that ends a Yacc rule.
    pub(super) fn action(&self, rule: RuleId) -> Option<&'a str> {
        self.words(rule).pop().filter(|last| self.is_yacc && last.starts_with('{'))
    }

    /// The `/* comment */` that follows a rule on its line, with the spaces before it.
    pub(super) fn comment(&self, rule: RuleId) -> &'a str {
        let after = self.place(rule).and_then(|place| self.text[place.end..].lines().next()).unwrap_or_default();
        after.find("*/").filter(|_| after.trim_start().starts_with("/*")).map_or("", |close| &after[..close + 2])
    }

    /// Whether it can be written again from its symbols, its `%prec` and its last action with nothing lost.
    pub(super) fn is_simple(&self, rule: RuleId) -> bool {
        let (grammar, words) = (self.grammar, self.words(rule));
        let extras = 2 * usize::from(grammar.rules[rule].prec.is_some()) + usize::from(self.action(rule).is_some());
        let mut symbols = grammar.body(rule).iter().copied().chain([grammar.head(rule).into()]);
        !self.is_yacc
            || words.iter().filter(|&&word| word != "%empty").count() == grammar.body(rule).len() + extras
                && !symbols.any(|symbol| is_mid_rule(grammar.name(symbol)))
    }

    /// As the first rule that uses it has it: in quotes, say, or by its alias.
    pub(super) fn symbol(&self, name: &str) -> String {
        let found = self.grammar.symbol_named(name).and_then(|symbol| {
            let rule = self.grammar.first_use(symbol).filter(|&rule| self.is_simple(rule))?;
            let (body, words) = (self.grammar.body(rule), self.words(rule));
            let word = *words.get(body.iter().position(|&other| other == symbol)?)?;
            (self.is_yacc || word.trim_matches(['\'', '"', '<', '>']) == name).then_some(word)
        });
        found.unwrap_or(name).to_owned()
    }

    pub(super) fn body(&self, rule: &NewRule) -> String {
        let mut long = self.grammar.written_rules().filter(|(_, rule)| rule.body.len() > 1 && rule.prec.is_none());
        let gap = if self.is_yacc || long.any(|(id, _)| self.written(id).contains(' ')) { " " } else { "" };
        let symbols: Vec<String> = rule.body.iter().map(|name| self.symbol(name)).collect();
        let empty = if self.is_yacc { "%empty" } else { "ε" };
        let mut words = vec![if symbols.is_empty() { empty.to_owned() } else { symbols.join(gap) }];
        words.extend(rule.prec.iter().map(|name| format!("%prec {}", self.symbol(name))));
        words.join(" ")
    }

    pub(super) fn rules(&self, head: &str, bodies: &[String]) -> String {
        if self.is_yacc {
            return format!("\n\n{head}\n  : {}\n  ;", bodies.join("\n  | "));
        }
        let before = &self.text[..self.place(RuleId::new(1)).map_or(0, |place| place.start)];
        let arrow = ["→", "::=", "-->", "=>", ":"].into_iter().find(|arrow| before.trim_end().ends_with(arrow));
        format!("\n{head} {} {}", arrow.unwrap_or("->"), bodies.join(" | "))
    }

    /// The `<type>` that a Yacc file declares for a nonterminal.
    pub(super) fn tag(&self, name: &str) -> Option<&'a str> {
        let declarations = self.text.split("\n%%").next().filter(|_| self.is_yacc)?;
        declarations.split('%').filter(|part| part.starts_with("type") || part.starts_with("nterm")).find_map(|part| {
            let (mut depth, mut tag, mut start) = (0_usize, None, 0);
            // A C++ type has brackets of its own.
            part.match_indices(['<', '>']).chain([(part.len(), "<")]).find_map(|(at, sign)| {
                depth = if sign == "<" { depth + 1 } else { depth.saturating_sub(1) };
                let stretch = matches!((sign, depth), ("<", 1) | (">", 0))
                    .then(|| part.get(std::mem::replace(&mut start, at + 1)..at))??;
                if sign == ">" {
                    tag = Some(stretch);
                }
                tag.filter(|_| sign == "<" && stretch.split([' ', '\t', '\n', ';', ',']).any(|word| word == name))
            })
        })
    }
}
