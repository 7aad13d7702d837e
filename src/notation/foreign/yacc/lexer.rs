//! Cuts a Yacc file into tokens, as far as its second `%%`. A whole action is one token.

use std::ops::Range;

use super::code;
use crate::notation::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Character(char),
    String,
    Number,
    Directive,
    /// `<type>`
    Tag,
    /// `{ … }` or `%?{ … }`
    Code,
    Prologue,
    /// `[name]`
    Reference,
    Colon,
    Bar,
    Semicolon,
    Equals,
    /// `%%`
    Separator,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) start: usize,
}

impl Token<'_> {
    pub(super) fn span(self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub(super) fn is_symbol(self) -> bool {
        matches!(self.kind, Kind::Name | Kind::Character(_) | Kind::String)
    }
}

pub(super) const ESCAPES: [(char, char); 9] = [
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('v', '\x0b'),
    ('\\', '\\'),
    ('\'', '\''),
];

/// What stands between the quotes of a literal, with C's escapes undone.
pub(super) fn unquoted(literal: &str) -> Option<String> {
    let (mut rest, mut text) = (literal.get(1..literal.len() - 1)?, String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        text.push_str(plain);
        let letter = escape.chars().next()?;
        rest = &escape[letter.len_utf8()..];
        let (digits, radix, most) = match letter {
            '0'..='7' => (escape, 8, 3),
            'x' | 'U' => (rest, 16, 8),
            'u' => (rest, 16, 4),
            '"' | '?' => {
                text.push(letter);
                continue;
            }
            _ => {
                text.push(ESCAPES.iter().find(|escape| escape.0 == letter)?.1);
                continue;
            }
        };
        let length = digits.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
        text.push(char::from_u32(u32::from_str_radix(&digits[..length], radix).ok()?)?);
        rest = &digits[length..];
    }
    Some(text + rest)
}

/// Tags nest, and may hold `->`.
pub(super) fn tag_end(bytes: &[u8], start: usize) -> Option<usize> {
    let mut depth = 0;
    let closes = |&at: &usize| {
        depth += i64::from(bytes[at] == b'<') - i64::from(bytes[at] == b'>' && bytes[at - 1] != b'-');
        depth == 0
    };
    (start..bytes.len()).find(closes).map(|at| at + 1)
}

pub(super) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Something was never closed, so the rest of the file is unread.
    pub(super) is_cut_short: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0, diagnostics: Vec::new(), is_cut_short: false }
    }

    fn run(&self, from: usize, belongs: impl Fn(u8) -> bool) -> usize {
        from + self.text.as_bytes()[from..].iter().take_while(|&&byte| belongs(byte)).count()
    }

    fn closed(&mut self, end: Option<usize>, opener: &str, closer: &str) -> usize {
        end.unwrap_or_else(|| {
            let (span, message) = (self.at..self.at + opener.len(), format!("this `{opener}` is never closed"));
            self.diagnostics.push(Diagnostic::error(span, message, format!("add the `{closer}` that ends it")));
            self.is_cut_short = true;
            self.text.len()
        })
    }

    fn fault(&mut self, end: usize, message: &str, help: &str) -> (Option<Kind>, usize) {
        self.diagnostics.push(Diagnostic::error(self.at..end, message, help));
        (None, end)
    }

    fn literal(&mut self) -> (Option<Kind>, usize) {
        let end = match code::quoted_end(self.text.as_bytes(), self.at) {
            Ok(end) => end,
            Err(end) => return self.fault(end, "this quote is never closed", "close it on the same line"),
        };
        let literal = &self.text[self.at..end];
        let Some(text) = unquoted(literal) else {
            return self.fault(end, "this holds an escape that C does not have", r"write `\\` for a backslash");
        };
        let mut letters = text.chars();
        match (letters.next(), letters.next()) {
            _ if literal.starts_with('"') => (Some(Kind::String), end),
            (Some(letter), None) if letter != '\0' => (Some(Kind::Character(letter)), end),
            _ => self.fault(end, "single quotes hold one character", "put a longer token in double quotes"),
        }
    }

    /// The next token's kind and end, or no kind for something to pass over.
    fn piece(&mut self) -> (Option<Kind>, usize) {
        let (text, at) = (self.text, self.at);
        let in_name = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.' | b'-');
        let is_blank = |byte: u8| byte.is_ascii_whitespace() || matches!(byte, b',' | b'\x0b');
        let (kind, end) = match text.as_bytes()[at..] {
            [] => (Kind::End, at),
            [byte, ..] if is_blank(byte) => return (None, self.run(at, is_blank)),
            // A no-break space, as pasted from the web.
            [0xc2, 0xa0, ..] => return (None, at + 2),
            [b'/', b'/', ..] | [b'#', b'l', b'i', b'n', b'e', b' ', ..] => {
                return (None, self.run(at, |byte| byte != b'\n'));
            }
            [b'/', b'*', ..] => {
                return (None, self.closed(text[at + 2..].find("*/").map(|end| at + end + 4), "/*", "*/"));
            }
            // `_("text")` marks an alias for translation.
            [b'_', b'(', b'"', ..] => return (None, at + 2),
            [b')', ..] if text[..at].ends_with('"') => return (None, at + 1),
            [b'"' | b'\'', ..] => return self.literal(),
            [b'0'..=b'9', ..] => (Kind::Number, self.run(at, |byte| byte.is_ascii_alphanumeric())),
            [byte, ..] if in_name(byte) && byte != b'-' => (Kind::Name, self.run(at, in_name)),
            [b'%', b'%', ..] => (Kind::Separator, at + 2),
            [b'%', b'{', ..] => (Kind::Prologue, self.closed(code::prologue_end(text, at + 2), "%{", "%}")),
            [b'%', b'?', ..] if text[at + 2..].trim_start().starts_with('{') => {
                (Kind::Code, self.closed(code::braces_end(text, at + 2), "%?", "}"))
            }
            [b'%', byte, ..] if in_name(byte) => (Kind::Directive, self.run(at + 1, in_name)),
            [b'{', ..] => (Kind::Code, self.closed(code::braces_end(text, at), "{", "}")),
            [b'<', ..] => (Kind::Tag, self.closed(tag_end(text.as_bytes(), at), "<", ">")),
            [b'[', ..] => {
                let end = self.run(at + 1, |byte| in_name(byte) || byte == b' ');
                if !text[end..].starts_with(']') {
                    return self.fault(end, "this is not a named reference", "write one name in brackets: `exp[left]`");
                }
                (Kind::Reference, end + 1)
            }
            [b':', ..] => (Kind::Colon, at + 1),
            [b'|', ..] => (Kind::Bar, at + 1),
            [b';', ..] => (Kind::Semicolon, at + 1),
            [b'=', ..] => (Kind::Equals, at + 1),
            _ => {
                let end = self.run(at + 1, |byte| !byte.is_ascii() || b"()*+?>-".contains(&byte));
                let message = format!("`{}` has no meaning in a Yacc file", &text[at..end]);
                return self.fault(end, &message, "put it in quotes if it is a token");
            }
        };
        (Some(kind), end)
    }

    pub(super) fn token(&mut self) -> Token<'a> {
        loop {
            let (kind, end) = self.piece();
            let start = std::mem::replace(&mut self.at, end);
            if let Some(kind) = kind {
                return Token { kind, text: &self.text[start..end], start };
            }
        }
    }

    /// The last is always [`Kind::End`].
    pub(super) fn tokens(&mut self) -> Vec<Token<'a>> {
        let (mut tokens, mut separators) = (Vec::new(), 0);
        loop {
            let token = self.token();
            separators += usize::from(token.kind == Kind::Separator);
            if token.kind == Kind::End || separators == 2 {
                tokens.push(Token { kind: Kind::End, ..token });
                return tokens;
            }
            tokens.push(token);
        }
    }
}
