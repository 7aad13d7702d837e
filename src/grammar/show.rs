//! Symbols, rules and items as styled text, and [`say!`], which puts them into sentences.

use super::{END, Grammar, ItemId, NonterminalId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::base::text::{Line, Role};
use crate::base::words::grouped;

/// How the signs that are no part of a grammar are written. They differ in width, so they go in before any layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Signs {
    pub(crate) arrow: &'static str,
    pub(crate) derives: &'static str,
    pub(crate) epsilon: &'static str,
    pub(crate) end: &'static str,
}

impl Signs {
    const USUAL: Self = Self { arrow: "→", derives: "⇒", epsilon: "ε", end: "$" };
    pub(crate) const ASCII: Self = Self { arrow: "->", derives: "=>", epsilon: "eps", end: "$" };

    fn push(self, words: &str, line: &mut Line) {
        if self == Self::USUAL {
            return line.push(words, Role::Plain);
        }
        let words = words.replace('→', self.arrow).replace('⇒', self.derives).replace('ε', self.epsilon);
        line.push(&words, Role::Plain);
    }
}

impl Default for Signs {
    fn default() -> Self {
        Self::USUAL
    }
}

pub(crate) trait Show {
    fn show(&self, grammar: &Grammar, line: &mut Line);
}

/// Like `format!`, for a [`Line`]: `say!(grammar, "{} is in FOLLOW({})", terminal, head)`.
macro_rules! say {
    ($grammar:expr, $pattern:literal $(, $value:expr)* $(,)?) => {{
        const { assert!($crate::grammar::holes($pattern) == <[&str]>::len(&[$(stringify!($value)),*])) };
        $crate::grammar::fill($grammar, $pattern, &[$(&$value),*])
    }};
}

pub(crate) use say;

pub(crate) const fn holes(pattern: &str) -> usize {
    let (bytes, mut at, mut count) = (pattern.as_bytes(), 1, 0);
    while at < bytes.len() {
        count += (bytes[at - 1] == b'{' && bytes[at] == b'}') as usize;
        at += 1;
    }
    count
}

pub(crate) fn fill(grammar: &Grammar, pattern: &str, values: &[&dyn Show]) -> Line {
    let mut line = Line::default();
    let mut rest = pattern;
    for value in values {
        // To set up `str::split` takes longer than to fill a short pattern.
        let Some(hole) = rest.as_bytes().windows(2).position(|pair| pair == b"{}") else { break };
        grammar.signs.push(&rest[..hole], &mut line);
        value.show(grammar, &mut line);
        rest = &rest[hole + 2..];
    }
    grammar.signs.push(rest, &mut line);
    line
}

impl Grammar {
    pub(crate) fn show(&self, value: impl Show) -> Line {
        let mut line = Line::default();
        value.show(self, &mut line);
        line
    }
}

impl<T: Show + ?Sized> Show for &T {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        (**self).show(grammar, line);
    }
}

impl Show for str {
    fn show(&self, _: &Grammar, line: &mut Line) {
        line.push(self, Role::Plain);
    }
}

impl Show for String {
    fn show(&self, _: &Grammar, line: &mut Line) {
        line.push(self, Role::Plain);
    }
}

impl Show for usize {
    fn show(&self, _: &Grammar, line: &mut Line) {
        line.push(&self.to_string(), Role::Plain);
    }
}

impl Show for Line {
    fn show(&self, _: &Grammar, line: &mut Line) {
        line.append(self);
    }
}

impl Show for TerminalId {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        match *self {
            END => line.push(grammar.signs.end, Role::End),
            terminal => line.push(grammar.name(terminal), Role::Terminal),
        }
    }
}

impl Show for NonterminalId {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        line.push(grammar.name(*self), Role::Nonterminal);
    }
}

impl Show for Symbol {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        match self {
            Self::Terminal(terminal) => terminal.show(grammar, line),
            Self::Nonterminal(nonterminal) => nonterminal.show(grammar, line),
        }
    }
}

/// A string of symbols, or `ε`.
pub(crate) struct Spaced<'a, T>(pub(crate) &'a [T]);

impl<T: Show> Show for Spaced<'_, T> {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        line.push(if self.0.is_empty() { grammar.signs.epsilon } else { "" }, Role::Epsilon);
        for (place, symbol) in self.0.iter().enumerate() {
            line.push(if place == 0 { "" } else { " " }, Role::Plain);
            symbol.show(grammar, line);
        }
    }
}

impl Show for RuleId {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        line.append(&say!(grammar, "{} → {}", grammar.head(*self), Spaced(grammar.body(*self))));
    }
}

/// A rule after its number: `3) T → T * F`.
pub(crate) struct Numbered(pub(crate) RuleId);

impl Show for Numbered {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        line.append(&say!(grammar, "{}) {}", self.0.index(), self.0));
    }
}

impl Show for ItemId {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        let item = grammar.items[*self];
        let (before, after) = grammar.body(item.rule).split_at(item.dot);
        let spaced = |symbols: &[Symbol], line: &mut Line| {
            symbols.iter().for_each(|symbol| line.append(&say!(grammar, " {}", symbol)));
        };
        line.append(&say!(grammar, "{} →", grammar.head(item.rule)));
        spaced(before, line);
        line.push(" •", Role::Strong);
        spaced(after, line);
    }
}

/// `a, b or c`, or with whatever word joins the last two. A long list is cut short.
pub(crate) struct Listed<'a, T>(pub(crate) &'a [T], pub(crate) &'static str);

impl<T: Show> Show for Listed<'_, T> {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        const LONGEST: usize = 24;
        let Self(members, joint) = *self;
        let shown = if members.len() > LONGEST { &members[..LONGEST - 4] } else { members };
        for (place, member) in shown.iter().enumerate() {
            match place {
                0 => {}
                _ if place + 1 == members.len() => line.push(&format!(" {joint} "), Role::Plain),
                _ => line.push(", ", Role::Plain),
            }
            member.show(grammar, line);
        }
        if shown.len() < members.len() {
            line.push(&format!(" {joint} {} more", grouped(members.len() - shown.len())), Role::Plain);
        }
    }
}

/// `{ a, b }`
pub(crate) struct Braced<'a, T>(pub(crate) &'a [T]);

impl<T: Show> Show for Braced<'_, T> {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        line.push("{", Role::Faint);
        for (place, member) in self.0.iter().enumerate() {
            line.push(if place == 0 { " " } else { ", " }, Role::Faint);
            member.show(grammar, line);
        }
        line.push(" }", Role::Faint);
    }
}

impl Show for TerminalSet {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        Braced(&grammar.in_order(self)).show(grammar, line);
    }
}
