//! The declarations and rules of a Yacc file. A rule needs no semicolon, so it ends where `name :` begins the next.

use std::ops::Range;

use super::code::values_used;
use super::lexer::{Kind, Token};
use super::symbols::{Class, Entry, EntryId, Symbols};
use crate::grammar::Directives;
use crate::notation::Diagnostic;

pub(super) struct WrittenRule {
    pub(super) head: EntryId,
    pub(super) body: Vec<EntryId>,
    pub(super) prec: Option<EntryId>,
    pub(super) span: Range<usize>,
}

#[derive(Default)]
pub(super) struct Parser<'a> {
    tokens: Vec<Token<'a>>,
    next: usize,
    mid_rule_actions: usize,
    pub(super) levels: usize,
    pub(super) symbols: Symbols<'a>,
    pub(super) rules: Vec<WrittenRule>,
    pub(super) start: Option<Token<'a>>,
    pub(super) first_head: Option<Token<'a>>,
    pub(super) directives: Directives,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// A symbol or an action in an alternative, and the name in brackets after it.
struct Part<'a> {
    token: Token<'a>,
    symbol: Option<EntryId>,
    reference: Option<&'a str>,
}

impl<'a> Parser<'a> {
    pub(super) fn parse(tokens: Vec<Token<'a>>) -> Self {
        let mut parser = Self { tokens, ..Self::default() };
        let mut is_in_rules = false;
        loop {
            let (is_head, token) = (parser.is_at_head(), parser.take());
            match token.kind {
                Kind::End => return parser,
                Kind::Separator => is_in_rules = true,
                Kind::Semicolon | Kind::Prologue => {}
                Kind::Directive => parser.declaration(token),
                _ if is_head => {
                    if !std::mem::replace(&mut is_in_rules, true) {
                        parser.error(token, "starts a rule among the declarations", "put a line with `%%` before it");
                    }
                    parser.rules_for(token);
                }
                _ if is_in_rules => {
                    parser.unexpected(token, "a rule starts with a name and a colon: `exp: exp '+' exp;`")
                }
                _ => parser.unexpected(token, "before `%%` come declarations, such as `%token NUM`"),
            }
        }
    }

    pub(super) fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    fn take(&mut self) -> Token<'a> {
        let token = self.peek();
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    /// Never takes the head of a rule.
    pub(super) fn take_if(&mut self, wanted: impl Fn(Token<'a>) -> bool) -> Option<Token<'a>> {
        (self.peek().kind != Kind::End && wanted(self.peek()) && !self.is_at_head()).then(|| self.take())
    }

    pub(super) fn take_kind(&mut self, kind: Kind) -> Option<Token<'a>> {
        self.take_if(|token| token.kind == kind)
    }

    fn is_at_head(&self) -> bool {
        let kind = |ahead: usize| self.tokens.get(self.next + ahead).map(|token| token.kind);
        kind(0) == Some(Kind::Name) && kind(1 + usize::from(kind(1) == Some(Kind::Reference))) == Some(Kind::Colon)
    }

    pub(super) fn error(&mut self, token: Token<'_>, fault: &str, help: &str) {
        let text = token.text.lines().next().unwrap_or_default();
        self.diagnostics.push(Diagnostic::error(token.span(), format!("`{text}` {fault}"), help));
    }

    fn unexpected(&mut self, token: Token<'_>, help: &str) {
        self.error(token, "is out of place", help);
        self.skip_arguments();
    }

    pub(super) fn skip_arguments(&mut self) {
        while self.take_if(|token| !matches!(token.kind, Kind::Directive | Kind::Separator | Kind::Semicolon)).is_some()
        {
        }
    }

    pub(super) fn classified(&mut self, token: Token<'a>, class: Class) -> EntryId {
        let id = self.symbols.mention(token);
        if *self.symbols.entries[id].class.get_or_insert(class) != class {
            self.error(token, "is both a token and a nonterminal", "a token has no rules; rename one of the two");
        }
        id
    }

    fn rules_for(&mut self, name: Token<'a>) {
        let head = self.classified(name, Class::Nonterminal);
        self.symbols.place(head, name.span());
        self.first_head.get_or_insert(name);
        self.take_kind(Kind::Reference);
        let mut opener = self.take_kind(Kind::Colon);
        while let Some(before) = opener {
            self.alternative(head, before.span().end);
            while self.take_kind(Kind::Semicolon).is_some() {}
            opener = self.take_kind(Kind::Bar);
        }
    }

    fn alternative(&mut self, head: EntryId, after_opener: usize) {
        let (first, mut parts, mut prec, mut empty) = (self.next, Vec::<Part<'a>>::new(), None, None);
        let belongs = |token: Token<'_>| match token.kind {
            Kind::Directive => {
                matches!(token.text, "%prec" | "%empty" | "%dprec" | "%merge" | "%expect" | "%expect-rr" | "%expect_rr")
            }
            kind => !matches!(kind, Kind::Bar | Kind::Semicolon | Kind::Separator),
        };
        while let Some(token) = self.take_if(belongs) {
            match (token.kind, token.text) {
                _ if token.is_symbol() || token.kind == Kind::Code => {
                    let symbol = token.is_symbol().then(|| self.symbols.mention(token));
                    let reference = self.take_kind(Kind::Reference).map(|name| name.text.trim_matches(['[', ']', ' ']));
                    parts.push(Part { token, symbol, reference });
                }
                // Old Yacc wrote `= { action }`.
                (Kind::Tag | Kind::Equals, _) if self.peek().kind == Kind::Code => {}
                (_, "%empty") => empty = Some(token),
                (_, "%prec") => match self.take_if(Token::is_symbol) {
                    Some(name) if prec.is_none() => prec = Some(self.classified(name, Class::Token)),
                    Some(_) => self.error(token, "stands twice in this rule", "keep one"),
                    None => self.error(token, "needs a token", "write it as `%prec NEG`"),
                },
                (_, "%merge") if self.take_kind(Kind::Tag).is_some() => {}
                (_, "%merge") => self.error(token, "needs a function", "write it as `%merge <name>`"),
                (Kind::Directive, _) => _ = self.number_after(token),
                _ => self.error(token, "is out of place in a rule", "put it in quotes if it is a token"),
            }
        }
        let body = self.body(&parts);
        if let Some(token) = empty.filter(|_| !body.is_empty()) {
            self.error(token, "stands in a rule that is not empty", "remove it, or put a `|` after it");
        }
        let span = match self.tokens[first..self.next].last() {
            Some(last) => self.tokens[first].start..last.span().end,
            None => after_opener..after_opener,
        };
        self.rules.push(WrittenRule { head, body, prec, span });
    }

    /// An action with anything after it becomes an empty rule: `@1` if it has a value, and `$@1` if not.
    fn body(&mut self, parts: &[Part<'a>]) -> Vec<EntryId> {
        let length = parts.len() - usize::from(parts.last().is_some_and(|last| last.symbol.is_none()));
        let actions = || parts.iter().filter(|part| part.symbol.is_none());
        let mut used = None;
        let mut body = Vec::with_capacity(length);
        for (place, part) in parts[..length].iter().enumerate() {
            let id = part.symbol.unwrap_or_else(|| {
                let used: &rustc_hash::FxHashSet<&str> =
                    used.get_or_insert_with(|| actions().flat_map(|action| values_used(action.token.text)).collect());
                let has_value = values_used(part.token.text).any(|name| name == "$")
                    || used.contains((place + 1).to_string().as_str())
                    || part.reference.is_some_and(|name| used.contains(name));
                self.mid_rule_action(part.token.span(), has_value)
            });
            self.symbols.entries[id].is_in_body = true;
            body.push(id);
        }
        body
    }

    fn mid_rule_action(&mut self, span: Range<usize>, has_value: bool) -> EntryId {
        self.mid_rule_actions += 1;
        let name = format!("{}@{}", if has_value { "" } else { "$" }, self.mid_rule_actions).into();
        let class = Some(Class::Nonterminal);
        let entry = Entry { name, span: span.clone(), class, is_placed: true, ..Entry::default() };
        let head = self.symbols.entries.push_and_get_key(entry);
        self.rules.push(WrittenRule { head, body: Vec::new(), prec: None, span });
        head
    }
}
