//! Bison's directives. Few of them shape the automaton; the rest are known by name and passed over.

use super::lexer::{Kind, Token};
use super::parser::Parser;
use super::symbols::{Class, EntryId, second_precedence};
use crate::grammar::{Associativity, Level, Precedence};
use crate::notation::Diagnostic;
use crate::notation::foreign::suggestion;

const ABOUT_THE_CODE: &str = "%code %debug %defines %error-verbose %file-prefix %fixed-output-files %glr-parser \
    %header %initial-action %language %lex-param %locations %name-prefix %no-lines %nondeterministic-parser %output \
    %param %parse-param %pure-parser %require %skeleton %token-table %union %verbose %yacc";
const ABOUT_THE_GRAMMAR: &str = "%token %nterm %type %left %right %nonassoc %precedence %start %expect %expect-rr \
    %define %destructor %printer %prec %empty";

fn value(number: &str) -> Option<usize> {
    match number.get(..2) {
        Some("0x" | "0X") => usize::from_str_radix(&number[2..], 16).ok(),
        _ => number.parse().ok(),
    }
}

impl<'a> Parser<'a> {
    pub(super) fn declaration(&mut self, directive: Token<'a>) {
        match directive.text.replace('_', "-").as_str() {
            "%token" | "%term" => self.symbol_list(directive, Self::token),
            "%nterm" => self.symbol_list(directive, |parser, name| {
                let id = parser.classified(name, Class::Nonterminal);
                parser.symbols.entries[id].span = name.span();
            }),
            "%type" => self.symbol_list(directive, |parser, name| _ = parser.symbols.mention(name)),
            "%destructor" | "%printer" => {
                self.take_kind(Kind::Code);
                self.symbol_list(directive, |parser, name| _ = parser.symbols.mention(name));
            }
            "%left" => self.level(directive, Associativity::Left),
            "%right" => self.level(directive, Associativity::Right),
            "%nonassoc" | "%binary" => self.level(directive, Associativity::NonAssociative),
            "%precedence" => self.level(directive, Associativity::Unspecified),
            "%start" => self.symbol_list(directive, |parser, name| {
                if parser.start.get_or_insert(name).text != name.text {
                    let (message, help) = ("only the first start symbol is used", "choose another with `--start`");
                    parser.diagnostics.push(Diagnostic::warning(name.span(), message, help));
                }
            }),
            "%expect" => self.directives.expected_conflicts.shift_reduce = self.number_after(directive),
            "%expect-rr" => self.directives.expected_conflicts.reduce_reduce = self.number_after(directive),
            "%default-prec" => self.directives.explicit_precedence_only = false,
            "%no-default-prec" => self.directives.explicit_precedence_only = true,
            "%define" => self.define(directive),
            name => {
                if matches!(name, "%prec" | "%empty" | "%dprec" | "%merge") {
                    self.error(directive, "is outside a rule", "put it before the rule's semicolon");
                } else if !ABOUT_THE_CODE.split(' ').any(|known| known == name) {
                    let known = ABOUT_THE_GRAMMAR.split(' ').chain(ABOUT_THE_CODE.split(' '));
                    self.error(directive, "is not a directive of Bison", &suggestion(name, known, "remove it"));
                }
                self.skip_arguments();
            }
        }
    }

    pub(super) fn number_after(&mut self, directive: Token<'a>) -> usize {
        self.take_kind(Kind::Number).and_then(|number| value(number.text)).unwrap_or_else(|| {
            self.error(directive, "needs a number", &format!("write it as `{} 1`", directive.text));
            0
        })
    }

    fn symbol_list(&mut self, directive: Token<'a>, mut declare: impl FnMut(&mut Self, Token<'a>)) {
        let mut is_empty = true;
        while let Some(token) = self.take_if(|token| token.is_symbol() || token.kind == Kind::Tag) {
            is_empty = false;
            if token.is_symbol() {
                declare(self, token);
            }
        }
        if is_empty {
            self.error(directive, "names no symbol", "name one after it, or remove it");
        }
    }

    /// A token and the number that may follow it. Token 0 is the end marker.
    fn numbered_token(&mut self, name: Token<'a>) -> EntryId {
        let id = self.classified(name, Class::Token);
        if let Some(number) = self.take_kind(Kind::Number) {
            match value(number.text) {
                Some(code) => self.symbols.entries[id].is_end |= code == 0,
                None => self.error(number, "is not a number", "a name starts with a letter"),
            }
        }
        id
    }

    fn token(&mut self, name: Token<'a>) {
        let id = self.numbered_token(name);
        self.symbols.place(id, name.span());
        let Some(string) = self.take_if(|next| next.kind == Kind::String && name.kind != Kind::String) else { return };
        let alias = self.symbols.mention(string);
        let entries = &mut self.symbols.entries;
        if entries[id].alias.is_none() && entries[alias].alias.is_none() {
            (entries[id].alias, entries[alias].alias) = (Some(alias), Some(id));
        } else if entries[id].alias != Some(alias) {
            let message = format!("{} does not become an alias of `{}`", string.text, name.text);
            self.diagnostics.push(Diagnostic::warning(string.span(), message, "give each token one alias of its own"));
        }
    }

    fn level(&mut self, directive: Token<'a>, associativity: Associativity) {
        let precedence = Precedence { level: Level::new(self.levels), associativity };
        self.levels += 1;
        self.symbol_list(directive, |parser, name| {
            let id = parser.numbered_token(name);
            if parser.symbols.entries[id].precedence.replace(precedence).is_some() {
                parser.diagnostics.push(second_precedence(name.text, name.span()));
            }
        });
    }

    fn define(&mut self, directive: Token<'a>) {
        let Some(variable) = self.take_if(|token| matches!(token.kind, Kind::Name | Kind::String)) else {
            return self.error(directive, "needs a variable", "write it as `%define api.pure full`");
        };
        let value = self.take_if(|token| matches!(token.kind, Kind::Name | Kind::String | Kind::Code | Kind::Number));
        let bare = |token: Token<'a>| token.text.trim_matches(['"', '{', '}', ' ']).replace('_', "-");
        match (bare(variable).as_str(), value.map(bare).as_deref()) {
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", value) => {
                self.directives.keep_unreachable_states = value != Some("false");
            }
            ("lr.type", Some(kind)) if kind != "lalr" => self.diagnostics.push(Diagnostic::warning(
                variable.start..value.unwrap_or(variable).span().end,
                format!("`lr.type {kind}` is not followed: `--parser` chooses the table"),
                "`--parser lr1` gives canonical LR(1), which accepts what IELR(1) does",
            )),
            _ => {}
        }
    }
}
