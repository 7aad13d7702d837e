//! Text to tokens: the longest match, and a literal before a pattern of the same length.
//!
//! Text that is no terminal becomes a token all the same, so that the parse can run up to it.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::Position;
use crate::base::index::TiVec;
use crate::grammar::{END, Grammar, TerminalId};

/// The terminal of a token that the grammar has no name for.
pub(crate) const UNKNOWN: TerminalId = TerminalId::new(usize::MAX);

#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) text: String,
    /// The last is the end marker.
    pub(crate) terminals: TiVec<Position, TerminalId>,
    spans: TiVec<Position, Range<u32>>,
}

/// The spellings of terminals, as a trie over bytes.
struct Literals {
    edges: FxHashMap<(usize, u8), usize>,
    ends: Vec<Option<TerminalId>>,
}

impl Literals {
    fn new(grammar: &Grammar) -> Self {
        let mut literals = Self { edges: FxHashMap::default(), ends: vec![None] };
        let terminals = || grammar.terminals.iter_enumerated().skip(1);
        terminals().for_each(|(id, terminal)| literals.add(&terminal.name, id));
        terminals().for_each(|(id, terminal)| terminal.spellings.iter().for_each(|text| literals.add(text, id)));
        literals
    }

    fn add(&mut self, text: &str, terminal: TerminalId) {
        let mut node = 0;
        for byte in text.bytes() {
            node = *self.edges.entry((node, byte)).or_insert(self.ends.len());
            self.ends.resize(self.ends.len().max(node + 1), None);
        }
        self.ends[node].get_or_insert(terminal);
    }

    fn longest(&self, text: &str) -> Option<(usize, TerminalId)> {
        let nodes = text.bytes().scan(0, |node, byte| self.edges.get(&(*node, byte)).inspect(|&&next| *node = next));
        nodes.enumerate().filter_map(|(place, &node)| Some((place + 1, self.ends[node]?))).last()
    }
}

fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())
}

/// A text that scans as these terminals.
pub(crate) fn spell(grammar: &Grammar, sentence: &[TerminalId]) -> String {
    let text = |&id: &TerminalId| {
        let terminal = &grammar.terminals[id];
        let is_own =
            |text: &&String| !text.contains(char::is_whitespace) && grammar.symbol_named(text) == Some(id.into());
        terminal.spellings.iter().find(is_own).unwrap_or(&terminal.name).as_str()
    };
    sentence.iter().map(text).collect::<Vec<_>>().join(" ")
}

impl Input {
    pub(crate) fn scan(grammar: &Grammar, text: &str) -> Self {
        let literals = Literals::new(grammar);
        let mut input = Self { text: text.to_owned(), terminals: TiVec::new(), spans: TiVec::new() };
        let is_empty = matches!(text.trim(), "ε" | "λ" | "ϵ") && literals.longest(text.trim()).is_none();
        let mut rest = if is_empty { "" } else { text.trim_start() };
        while let Some(first) = rest.chars().next() {
            let (length, terminal) =
                literals.longest(rest).unwrap_or_else(|| (word_length(rest).max(first.len_utf8()), UNKNOWN));
            if terminal == UNKNOWN && matches!(rest.trim_end(), "$" | "#") {
                break;
            }
            let start = text.len() - rest.len();
            input.push(terminal, start..start + length);
            rest = rest[length..].trim_start();
        }
        let end = input.spans.last().map_or(0, |span| span.end as usize);
        input.push(END, end..end);
        input
    }

    fn push(&mut self, terminal: TerminalId, span: Range<usize>) {
        self.terminals.push(terminal);
        self.spans.push(span.start as u32..span.end as u32);
    }

    /// The position of the end marker, which is also the number of tokens.
    pub(crate) fn end(&self) -> Position {
        Position::new(self.terminals.len() - 1)
    }

    /// The terminals from here on. The end marker can be read any number of times.
    pub(crate) fn from(&self, position: Position) -> &[TerminalId] {
        &self.terminals[position.min(self.end())..].raw
    }

    pub(crate) fn span(&self, position: Position) -> Range<usize> {
        let span = &self.spans[position.min(self.end())];
        span.start as usize..span.end as usize
    }

    pub(crate) fn text_at(&self, position: Position) -> &str {
        &self.text[self.span(position)]
    }
}
