//! Text to tokens: the longest match, and a literal before a pattern of the same length.
//!
//! Text that is no terminal becomes a token all the same, so that the parse can run up to it.

mod literals;
mod patterns;

use std::ops::Range;

use self::literals::Literals;
use self::patterns::Patterns;
use super::Position;
use crate::base::index::TiVec;
use crate::grammar::typed::is_epsilon_sign;
use crate::grammar::{END, Grammar, TerminalId};
use crate::notation::plain_form;

/// The terminal of a token that the grammar has no name for.
pub(crate) const UNKNOWN: TerminalId = TerminalId::new(usize::MAX);

#[derive(Debug)]
pub(crate) struct Input {
    pub(crate) text: String,
    /// The last is the end marker.
    pub(crate) terminals: TiVec<Position, TerminalId>,
    spans: TiVec<Position, Range<u32>>,
    line_starts: Vec<u32>,
    /// Whether some token's text is not its terminal's name.
    pub(crate) has_spellings: bool,
}

/// A text that scans as these terminals.
pub(crate) fn spell(grammar: &Grammar, sentence: &[TerminalId]) -> String {
    let literals = Literals::new(grammar);
    let text = |&id: &TerminalId| {
        let terminal = &grammar.terminals[id];
        let is_own =
            |text: &&String| !text.contains(char::is_whitespace) && literals.longest(text) == Some((text.len(), id));
        let is_quoted = terminal.name.starts_with(['\'', '"']);
        let bare = terminal.name.get(1..terminal.name.len().saturating_sub(1));
        terminal
            .spellings
            .iter()
            .filter(is_own)
            .find(|text| is_quoted && bare == Some(text))
            .unwrap_or(&terminal.name)
            .as_str()
    };
    sentence.iter().map(text).collect::<Vec<_>>().join(" ")
}

/// The literal that the text starts with once look-alikes, such as `∗` for `*`, are undone as they are in a grammar.
fn pasted(literals: &Literals, text: &str) -> Option<(usize, TerminalId)> {
    const MOST_CHARACTERS: usize = 32;
    let (mut plain, mut ends) = (String::new(), Vec::new());
    for (at, c) in text.char_indices().take(MOST_CHARACTERS) {
        plain += &plain_form(c).unwrap_or_else(|| c.to_string());
        ends.resize(plain.len(), at + c.len_utf8());
    }
    literals.longest(&plain).and_then(|(length, terminal)| Some((*ends.get(length.checked_sub(1)?)?, terminal)))
}

impl Input {
    fn unscanned(text: &str) -> Self {
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(end, _)| end as u32 + 1)).collect();
        Self { text: text.to_owned(), terminals: TiVec::new(), spans: TiVec::new(), line_starts, has_spellings: false }
    }

    /// These tokens, written by their names. No scanner is built for it.
    pub(crate) fn of_terminals(grammar: &Grammar, terminals: impl IntoIterator<Item = TerminalId>) -> Self {
        let mut input = Self::unscanned("");
        for terminal in terminals {
            let start = input.text.len();
            input.text += grammar.terminals.get(terminal).map_or("?", |known| &known.name);
            input.push(terminal, start..input.text.len());
            input.text.push(' ');
        }
        input.push(END, input.text.len()..input.text.len());
        input
    }

    pub(crate) fn scan(grammar: &Grammar, text: &str) -> Self {
        let (literals, patterns) = (Literals::new(grammar).with_line_ends(grammar, text), Patterns::new(grammar));
        let mut input = Self::unscanned(text);
        let is_empty = is_epsilon_sign(text.trim()) && literals.longest(text.trim()).is_none();
        let mut at = if is_empty { text.len() } else { 0 };
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let literal = literals.longest(rest);
            let found = patterns
                .longest(text, at)
                .filter(|pattern| literal.is_none_or(|literal| pattern.0 > literal.0))
                .or(literal);
            let skipped = patterns.skipped(text, at).max(if first.is_whitespace() { first.len_utf8() } else { 0 });
            let (length, terminal) = match found {
                Some(token) if token.0 >= skipped => token,
                _ if skipped > 0 => {
                    at += skipped;
                    continue;
                }
                _ if matches!(first, '$' | '#') && rest[1..].trim_start().is_empty() => break,
                _ => pasted(&literals, rest).unwrap_or((patterns::word_length(rest).max(first.len_utf8()), UNKNOWN)),
            };
            input.has_spellings |= terminal != UNKNOWN && grammar.name(terminal) != &rest[..length];
            input.push(terminal, at..at + length);
            at += length;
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

    /// Up to the last that holds a token.
    pub(crate) fn line_count(&self) -> usize {
        self.line_of(self.end()) + 1
    }

    /// Counted from 0.
    pub(crate) fn line_of(&self, position: Position) -> usize {
        self.line_starts.partition_point(|&start| start as usize <= self.span(position).start) - 1
    }

    /// The bytes of a line, without its end.
    pub(crate) fn line(&self, line: usize) -> Range<usize> {
        self.line_starts[line] as usize
            ..self.line_starts.get(line + 1).map_or(self.text.len(), |&next| next as usize - 1)
    }

    /// `line 3, column 14`, in a text of several lines.
    pub(crate) fn place(&self, position: Position) -> Option<String> {
        let line = self.line_of(position);
        let column = || self.text[self.line(line).start..self.span(position).start].chars().count();
        (self.line_count() > 1).then(|| format!("line {}, column {}", line + 1, column() + 1))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{analysis, cases};

    const GRAMMAR: &str = "%token TAG /<[^>]*>/\n%skip /#.*/\nS -> S * id | number | string | TAG | <= | é | ε";

    proptest! {
        #![proptest_config(cases(300))]

        #[test]
        fn tokens_are_in_order_and_leave_out_only_what_is_skipped(
            text in "[a-c0-9*∗＊<=>é\"\\\\ .\n\u{200b}\u{0}ε名]{0,16}",
        ) {
            let input = Input::scan(&analysis(GRAMMAR).grammar, &text);
            let mut end = 0;
            for position in input.terminals.keys() {
                let span = input.span(position);
                prop_assert!(text.get(end..span.start).is_some_and(|gap| gap.trim().is_empty()));
                prop_assert!(text.get(span.clone()).is_some() && input.line_of(position) <= text.matches('\n').count());
                end = span.end;
            }
            prop_assert!(text[end..].trim().is_empty() || text.trim() == "ε");
        }
    }
}
