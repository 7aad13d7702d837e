//! The parts of a body that are the same in every notation: quotes, bars, angle brackets and runs between spaces.

use crate::notation::draft::{Quoting, Word};

/// The most characters in a quoted terminal or a head. It keeps reading linear.
pub(crate) const LONGEST_NAME: usize = 500;

pub(in crate::notation) fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || unicode_normalization::char::is_combining_mark(c)
}

/// The content and the length of the quotation that `rest` starts with. After a name, `'` is a prime.
pub(super) fn quoted_at(before: Option<char>, rest: &str) -> Option<(String, usize)> {
    let quote = rest.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    let inside = &rest[1..];
    if quote == '\'' && before.is_some_and(|c| is_letter(c) || c == '\'') {
        let is_sign = matches!(inside.as_bytes(), [sign, b'\'', ..] if sign.is_ascii_punctuation() && *sign != b'\'');
        return is_sign.then(|| (inside[..1].to_owned(), 3));
    }
    match *inside.as_bytes() {
        [b'\'', b'\'', ..] if quote == '\'' => return Some(("'".to_owned(), 3)),
        [b'\\', close] | [b'\\', close, b' ' | b'\n', ..] if char::from(close) == quote => {
            return Some(("\\".to_owned(), 3));
        }
        [b' ', next, ..] if char::from(next) != quote => return None,
        _ => {}
    }
    let (mut text, mut at) = (String::new(), 0);
    for _ in 0..LONGEST_NAME {
        let (c, length) = match inside[at..].chars().next()? {
            '\n' => return None,
            c if c == quote => return Some((text, at + 2)),
            '\\' => escape(&inside[at + 1..]).unwrap_or(('\\', 1)),
            c => (c, c.len_utf8()),
        };
        text.push(c);
        at += length;
    }
    None
}

fn escape(rest: &str) -> Option<(char, usize)> {
    if let Some(c @ ('\\' | '\'' | '"')) = rest.chars().next() {
        return Some((c, 2));
    }
    let code = rest.strip_prefix("u{")?;
    let digits = &code[..code.bytes().take(7).position(|byte| byte == b'}')?];
    Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, digits.len() + 4))
}

/// The length of the `<name>` that `rest` starts with.
pub(super) fn angled_at(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('<').filter(|inside| inside.starts_with(is_letter))?;
    let end = inside.find(|c| !is_letter(c) && !" -'./".contains(c))?;
    (inside[end..].starts_with('>') && !inside[..end].ends_with(' ')).then_some(end + 2)
}

/// `offset` is that of `text` in the cleaned file.
pub(super) fn tokens(text: &str, offset: usize, has_angles: bool) -> Vec<Word> {
    let (mut words, mut at, mut is_in_run) = (Vec::<Word>::new(), 0, false);
    while let Some(c) = text[at..].chars().next() {
        let (rest, before) = (&text[at..], text[..at].chars().next_back());
        let bare = |length: usize| (rest[..length].to_owned(), length, Quoting::Bare);
        let named = || quoted_at(None, rest.strip_prefix('%').filter(|_| !is_in_run)?);
        // Between two quotations, a quote is no prime.
        let whole = quoted_at(before.filter(|_| is_in_run), rest)
            .map(|(name, length)| (name, length, Quoting::Quoted))
            .or_else(|| named().map(|(name, length)| (name, length + 1, Quoting::Nonterminal)))
            .or_else(|| angled_at(rest).filter(|_| has_angles).map(bare))
            .or_else(|| (c == '|').then(|| bare(if rest.starts_with("||") { 2 } else { 1 })));
        let joins = whole.is_none() && !c.is_whitespace();
        let (name, length, quoting) = whole.unwrap_or_else(|| bare(c.len_utf8()));
        match words.last_mut() {
            _ if c.is_whitespace() => {}
            Some(last) if joins && is_in_run => {
                last.text.push(c);
                last.span.end += length;
            }
            _ => words.push(Word { text: name, quoting, span: offset + at..offset + at + length }),
        }
        is_in_run = joins;
        at += length;
    }
    words
}
