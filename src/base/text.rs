//! Styled text that knows no terminal. A run of text has a role, and each front end picks its colour.
//!
//! Control characters are spelt out as they enter a line, so that no user's text can drive a terminal.

use std::borrow::Cow;
use std::fmt;

use smallvec::SmallVec;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Deserialize)]
pub(crate) enum Role {
    #[default]
    Plain,
    Faint,
    Strong,
    Terminal,
    Nonterminal,
    /// The user's own text: an input, or a line of a file.
    Verbatim,
    Epsilon,
    End,
    Shift,
    Reduce,
    Accept,
    Conflict,
    Error,
    Focus,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Emphasis {
    #[default]
    None,
    /// What the step is about: a handle, a lookahead, a difference.
    Marked,
    /// Where the user's cursor is.
    Selected,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Style {
    pub(crate) role: Role,
    pub(crate) emphasis: Emphasis,
}

impl From<Role> for Style {
    fn from(role: Role) -> Self {
        Self { role, emphasis: Emphasis::None }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Line {
    text: String,
    /// Each run's end in `text`, and its style.
    runs: SmallVec<[(u32, Style); 2]>,
}

/// Characters that move the cursor, or turn the writing direction of what follows them.
pub(crate) fn is_unprintable(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| matches!(byte, b' '..=b'~')) || !text.contains(is_unprintable) {
        return Cow::Borrowed(text);
    }
    let spell = |c: char| if is_unprintable(c) { c.escape_default().to_string() } else { c.to_string() };
    Cow::Owned(text.chars().map(spell).collect())
}

impl Line {
    pub(crate) fn styled(text: impl AsRef<str>, style: impl Into<Style>) -> Self {
        let mut line = Self::default();
        line.push(text.as_ref(), style);
        line
    }

    pub(crate) fn push(&mut self, text: &str, style: impl Into<Style>) {
        if text.is_empty() {
            return;
        }
        self.text.push_str(&printable(text));
        self.end_run(self.text.len() as u32, style.into());
    }

    fn end_run(&mut self, end: u32, style: Style) {
        match self.runs.last_mut() {
            Some(last) if last.1 == style => last.0 = end,
            _ => self.runs.push((end, style)),
        }
    }

    /// Its text was made printable as it entered `other`.
    pub(crate) fn append(&mut self, other: &Line) {
        let offset = self.text.len() as u32;
        self.text.push_str(&other.text);
        self.runs.reserve(other.runs.len());
        other.runs.iter().for_each(|&(end, style)| self.end_run(offset + end, style));
    }

    pub(crate) fn then(mut self, other: impl Into<Line>) -> Self {
        self.append(&other.into());
        self
    }

    pub(crate) fn joined(lines: impl IntoIterator<Item = Line>, separator: &str) -> Self {
        let lines = lines.into_iter();
        let count = lines.size_hint().0;
        let mut whole = Self { text: String::with_capacity(4 * count), runs: SmallVec::with_capacity(2 * count) };
        for (place, line) in lines.enumerate() {
            whole.push(if place == 0 { "" } else { separator }, Role::Plain);
            whole.append(&line);
        }
        whole
    }

    pub(crate) fn runs(&self) -> impl Iterator<Item = (&str, Style)> {
        self.runs.iter().scan(0, |start, &(end, style)| {
            let text = &self.text[std::mem::replace(start, end as usize)..end as usize];
            Some((text, style))
        })
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// In terminal columns.
    pub(crate) fn width(&self) -> usize {
        if self.text.is_ascii() { self.text.len() } else { self.text.width() }
    }

    pub(crate) fn emphasised(mut self, emphasis: Emphasis) -> Self {
        self.runs.iter_mut().for_each(|(_, style)| style.emphasis = emphasis);
        self
    }

    /// Gives the line's own words a role, and leaves its symbols theirs.
    pub(crate) fn tinted(mut self, role: Role) -> Self {
        self.runs.iter_mut().filter(|(_, style)| style.role == Role::Plain).for_each(|(_, style)| style.role = role);
        self
    }

    pub(crate) fn padded(mut self, width: usize) -> Self {
        let missing = width.saturating_sub(self.width());
        if missing > 0 {
            self.text.extend(std::iter::repeat_n(' ', missing));
            self.end_run(self.text.len() as u32, Style::default());
        }
        self
    }

    /// Without the spaces at its end.
    pub(crate) fn trimmed(mut self) -> Self {
        self.text.truncate(self.text.trim_end().len());
        let end = self.text.len() as u32;
        self.runs.truncate(self.runs.partition_point(|run| run.0 < end) + usize::from(end > 0));
        self.runs.last_mut().into_iter().for_each(|last| last.0 = end);
        self
    }

    pub(crate) fn right_aligned(self, width: usize) -> Self {
        Self::default().padded(width.saturating_sub(self.width())).then(self)
    }

    /// The part between two byte offsets.
    pub(crate) fn slice(&self, from: usize, to: usize) -> Self {
        let (mut part, mut start) = (Self::default(), from);
        for &(end, style) in &self.runs[self.runs.partition_point(|run| run.0 as usize <= from)..] {
            if start >= to {
                break;
            }
            part.push(self.text.get(start..to.min(end as usize)).unwrap_or(""), style);
            start = end as usize;
        }
        part
    }

    /// Where the longest stretch from `from` that fits in `width` columns ends.
    fn fitting(&self, from: usize, width: usize) -> usize {
        let mut used = 0;
        let overflows = |&(_, c): &(usize, char)| {
            used += c.width().unwrap_or(0);
            used > width
        };
        self.text[from..].char_indices().find(overflows).map_or(self.text.len(), |(offset, _)| from + offset)
    }

    /// At most `width` columns, ending in `…` if anything was cut.
    pub(crate) fn clipped(self, width: usize) -> Self {
        if self.fitting(0, width) == self.text.len() {
            return self;
        }
        let mark = Self::styled(if width == 0 { "" } else { "…" }, Role::Faint);
        self.slice(0, self.fitting(0, width.saturating_sub(1))).then(mark)
    }

    /// Clipped, but an item loses its first symbols rather than its dot and the symbol after it.
    pub(crate) fn clipped_to_dot(self, width: usize) -> Self {
        const LEAST: usize = 6;
        let Some((before, after)) = self.text.split_once('•') else { return self.clipped(width) };
        let next = after.split_whitespace().next().unwrap_or("");
        let shown = ("•  …".width() + next.width()).min(LEAST.max(width / 2));
        let needed = (before.width() + shown).min(self.width());
        if needed <= width || width <= LEAST {
            return self.clipped(width);
        }
        let rest = self.scrolled(needed + 1 - width);
        // The last symbol before the dot is better cut than dropped.
        let start = rest.text.split('•').next().and_then(|kept| kept.trim_end().find(' ')).unwrap_or(0);
        Self::styled("…", Role::Faint).then(rest.slice(start, usize::MAX)).clipped(width)
    }

    /// Without its first `columns` columns.
    pub(crate) fn scrolled(&self, columns: usize) -> Self {
        let cut = self.fitting(0, columns);
        let short = columns.saturating_sub(self.text[..cut].width());
        // Half of a wide character shows as a space.
        match self.text[cut..].chars().next() {
            Some(wide) if short > 0 => Self::from(" ").then(self.slice(cut + wide.len_utf8(), self.text.len())),
            _ => self.slice(cut, self.text.len()),
        }
    }

    fn role_at(&self, offset: usize) -> Role {
        let run = self.runs.partition_point(|&(end, _)| end as usize <= offset);
        self.runs.get(run).map_or(Role::Plain, |run| run.1.role)
    }

    /// Whether the space at this offset is inside a rule, a string of symbols or a quotation.
    fn binds(&self, space: usize) -> bool {
        const SIGNS: [&str; 3] = ["→", "->", "•"];
        let is_symbol =
            |offset| matches!(self.role_at(offset), Role::Terminal | Role::Nonterminal | Role::Epsilon | Role::End);
        let (before, after) = (&self.text[..space], &self.text[space + 1..]);
        self.role_at(space) == Role::Focus
            || (is_symbol(space.saturating_sub(1)) || SIGNS.iter().any(|sign| before.ends_with(sign)))
                && (is_symbol(space + 1) || SIGNS.iter().any(|sign| after.starts_with(sign)))
    }

    /// Where to break a line that begins at `start` and has room up to `end`. What binds stays whole if it is short.
    fn break_before(&self, start: usize, end: usize) -> usize {
        let spaces = (start + 1..=end).rev().filter(|&at| self.text.as_bytes()[at] == b' ');
        let loose = spaces.clone().take_while(|&at| at >= start.midpoint(end)).find(|&at| !self.binds(at));
        loose.or_else(|| spaces.clone().next()).unwrap_or(end)
    }

    /// Broken at spaces into lines of at most `width` columns; the later ones are indented by `hang`.
    pub(crate) fn wrapped(&self, width: usize, hang: usize) -> Vec<Line> {
        let mut lines = Vec::new();
        let mut start = 0;
        loop {
            let indent = if lines.is_empty() { 0 } else { hang.min(width / 2) };
            let mut end = self.fitting(start, (width - indent).max(2));
            if end < self.text.len() {
                end = self.break_before(start, end);
            }
            lines.push(Self::default().padded(indent).then(self.slice(start, end)));
            start = self.text.len() - self.text[end..].trim_start_matches(' ').len();
            if start == self.text.len() {
                return lines;
            }
        }
    }
}

impl From<&str> for Line {
    fn from(text: &str) -> Self {
        Self::styled(text, Role::Plain)
    }
}

impl From<String> for Line {
    fn from(text: String) -> Self {
        Self::styled(text, Role::Plain)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelt_out() {
        assert_eq!(Line::from("a\x1b[2Jb\n").as_str(), "a\\u{1b}[2Jb\\n");
    }

    #[test]
    fn wrapping_keeps_a_rule_and_a_quotation_whole() {
        let symbol = |name| Line::styled(name, Role::Nonterminal);
        let rule =
            Line::from("and then comes ").then(symbol("S")).then(" → ").then(symbol("A")).then(" ").then(symbol("B"));
        assert_eq!(rule.wrapped(20, 0)[1].as_str(), "S → A B");
        let quoted = Line::from("how many has ").then(Line::styled("a b b a", Role::Focus));
        assert_eq!(quoted.wrapped(16, 0)[1].as_str(), "a b b a");
    }

    #[test]
    fn a_clipped_item_keeps_its_dot() {
        assert_eq!(Line::from("Value → Object •").clipped_to_dot(12).as_str(), "… → Object •");
        assert_eq!(Line::from("A → • b c d e f g").clipped_to_dot(12).as_str(), "A → • b c d…");
    }

    #[test]
    fn a_clipped_item_is_cut_between_symbols() {
        let item = Line::from("for Stmt → if cond then Stmt • else Stmt");
        assert_eq!(item.clone().clipped_to_dot(34).as_str(), "… → if cond then Stmt • else Stmt");
        assert_eq!(item.clipped_to_dot(20).as_str(), "… then Stmt • else …");
        assert_eq!(Line::from("A → declarations •").clipped_to_dot(10).as_str(), "…rations •");
    }

    #[test]
    fn wide_characters_take_two_columns() {
        assert_eq!(Line::from("名前です").clipped(6).as_str(), "名前…");
        assert_eq!(Line::from("名前x").scrolled(1).as_str(), " 前x");
    }

    #[test]
    fn wrapping_breaks_at_spaces_and_inside_words_that_are_too_long() {
        let lines = Line::from("one two abcdefghij").wrapped(7, 1);
        assert_eq!(lines.iter().map(Line::as_str).collect::<Vec<_>>(), ["one two", " abcdef", " ghij"]);
    }
}
