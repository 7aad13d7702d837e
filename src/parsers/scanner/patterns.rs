//! Terminals that stand for many texts: by a `%token`, or by having a name such as `id` or `number`.

use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input};

use crate::grammar::{Grammar, TerminalId};
use crate::notation::pattern::compile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Usual {
    Identifier,
    Integer,
    Number,
    Character,
    String,
}

pub(super) struct Patterns {
    declared: Vec<(Regex, TerminalId)>,
    usual: Vec<(Usual, TerminalId)>,
    skips: Vec<Regex>,
}

pub(super) fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

fn digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// Up to the closing quote on the same line.
fn quoted(text: &str) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while let Some(&byte) = bytes.get(at).filter(|&&byte| byte != b'\n') {
        if byte == bytes[0] {
            return at + 1;
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    0
}

impl Usual {
    /// With how sure the name is: in a real grammar, `NAME` and `INT` are often keywords.
    fn of(name: &str) -> Option<(u8, Self)> {
        let name = name.to_ascii_lowercase().replace([' ', '-'], "_");
        let name = ["token_", "tok_", "tk_", "t_"].iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
        let name = name.trim_matches(['<', '>', '"']);
        let stem = ["literal", "constant", "const", "lit"].iter().find_map(|suffix| name.strip_suffix(suffix));
        let (doubt, kind) = match (stem.map_or(name, |stem| stem.trim_end_matches('_')), stem.is_some()) {
            ("id" | "ident" | "identifier", _) => (0, Self::Identifier),
            ("name" | "variable" | "word", false) => (1, Self::Identifier),
            ("i", true) | ("int" | "integer" | "nat", _) => (1, Self::Integer),
            ("f", true) | ("num" | "number" | "numeral" | "numeric", _) => (0, Self::Number),
            ("float" | "real" | "floating", _) => (1, Self::Number),
            ("char" | "character", true) => (0, Self::Character),
            ("s", true) | ("string" | "str", _) => (1, Self::String),
            _ => return None,
        };
        Some((if stem.is_some() { 0 } else { doubt }, kind))
    }

    fn length(self, text: &str) -> usize {
        match (self, text.chars().next()) {
            (Self::Identifier, Some(first)) if first.is_alphabetic() || first == '_' => word_length(text),
            (Self::Integer, _) => digits(text),
            (Self::Number, Some('0'..='9')) => {
                let part = |at: usize, marks: &[&str]| {
                    let after =
                        marks.iter().find_map(|mark| text[at..].strip_prefix(mark)).filter(|after| digits(after) > 0);
                    after.map_or(at, |after| text.len() - after.len() + digits(after))
                };
                part(part(digits(text), &["."]), &["e+", "e-", "e", "E+", "E-", "E"])
            }
            (Self::Character, Some('\'')) | (Self::String, Some('"' | '\'')) => quoted(text),
            _ => 0,
        }
    }
}

fn matched(regex: &Regex, text: &str, at: usize) -> usize {
    regex.search_half(&Input::new(text).range(at..).anchored(Anchored::Yes)).map_or(0, |end| end.offset() - at)
}

impl Patterns {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let terminals = grammar.terminals.iter_enumerated();
        let declared = terminals.filter_map(|(id, terminal)| Some((compile(terminal.pattern.as_ref()?).ok()?, id)));
        let undeclared = grammar.columns().iter().filter(|&&id| grammar.terminals[id].pattern.is_none());
        let mut usual: Vec<((u8, Usual), TerminalId)> = undeclared
            .filter_map(|&id| {
                std::iter::once(&grammar.terminals[id].name)
                    .chain(&grammar.terminals[id].spellings)
                    .find_map(|name| Usual::of(name))
                    .zip(Some(id))
            })
            .collect();
        usual.sort_unstable_by_key(|&((doubt, kind), id)| (kind, doubt, id));
        usual.dedup_by_key(|((_, kind), _)| *kind);
        Self {
            declared: declared.collect(),
            usual: usual.into_iter().map(|((_, kind), id)| (kind, id)).collect(),
            skips: grammar.directives.skips.iter().filter_map(|pattern| compile(pattern).ok()).collect(),
        }
    }

    /// Of two that are equally long, the earlier wins, and a declared one comes before a usual one.
    pub(super) fn longest(&self, text: &str, at: usize) -> Option<(usize, TerminalId)> {
        let declared = self.declared.iter().map(|(regex, id)| (matched(regex, text, at), *id));
        let all = declared.chain(self.usual.iter().map(|&(kind, id)| (kind.length(&text[at..]), id)));
        all.filter(|found| found.0 > 0).min_by_key(|found| std::cmp::Reverse(found.0))
    }

    pub(super) fn skipped(&self, text: &str, at: usize) -> usize {
        self.skips.iter().map(|regex| matched(regex, text, at)).max().unwrap_or(0)
    }
}
