//! The symbols of a Yacc file, in Bison's order, on which the numbers of its states depend.
//!
//! A symbol stands where `%token` first declares it or where it first heads a rule, or else where it is first
//! mentioned. A token and its alias stand at the earlier of their two places. A later `%nterm` moves
//! a nonterminal.

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::{ESCAPES, Kind, Token, unquoted};
use crate::base::index::{TiVec, filled, index_type};
use crate::grammar::{END, GrammarBuilder, Precedence, Symbol};
use crate::notation::Diagnostic;
use crate::notation::foreign::suggestion;

index_type!(
    /// A name or literal as it is written. A token and its alias are two.
    EntryId
);

/// Each suggestion looks at every name, so only so many undefined symbols get one.
const MOST_SUGGESTIONS: usize = 50;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Token,
    Nonterminal,
}

#[derive(Debug, Default)]
pub(super) struct Entry<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) span: Range<usize>,
    pub(super) class: Option<Class>,
    /// A `%token` or a rule has fixed its place.
    pub(super) is_placed: bool,
    pub(super) is_in_body: bool,
    pub(super) is_end: bool,
    pub(super) alias: Option<EntryId>,
    pub(super) precedence: Option<Precedence>,
}

#[derive(Debug, Default)]
pub(super) struct Symbols<'a> {
    pub(super) entries: TiVec<EntryId, Entry<'a>>,
    ids: FxHashMap<Cow<'a, str>, EntryId>,
}

/// One character has one name, however it is written.
fn character_name(letter: char) -> String {
    match ESCAPES.iter().find(|escape| escape.1 == letter) {
        Some((escape, _)) => format!("'\\{escape}'"),
        None if (' '..='~').contains(&letter) || letter > '\u{ff}' => format!("'{letter}'"),
        None => format!("'\\{:03o}'", u32::from(letter)),
    }
}

impl<'a> Symbols<'a> {
    pub(super) fn mention(&mut self, token: Token<'a>) -> EntryId {
        let name = match token.kind {
            Kind::Character(letter) => character_name(letter).into(),
            _ if token.text == "YYerror" => "error".into(),
            _ => Cow::from(token.text),
        };
        if let Some(&id) = self.ids.get(&name) {
            return id;
        }
        let is_token = token.kind != Kind::Name || matches!(&*name, "error" | "YYUNDEF" | "YYEOF");
        let (class, is_end) = (is_token.then_some(Class::Token), name == "YYEOF");
        self.ids.insert(name.clone(), self.entries.next_key());
        self.entries.push_and_get_key(Entry { name, span: token.span(), class, is_end, ..Entry::default() })
    }

    pub(super) fn place(&mut self, id: EntryId, span: Range<usize>) {
        if !std::mem::replace(&mut self.entries[id].is_placed, true) {
            self.entries[id].span = span;
        }
    }

    /// Adds the symbols to the grammar. One that is declared and no more has no part in it.
    pub(super) fn number(
        &self,
        builder: &mut GrammarBuilder,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> TiVec<EntryId, Option<Symbol>> {
        let mut order: Vec<EntryId> = self.entries.keys().collect();
        order.sort_by_key(|&id| {
            let entry = &self.entries[id];
            (entry.name != "error", entry.name != "YYUNDEF", entry.span.start)
        });
        let mut symbols: TiVec<EntryId, Option<Symbol>> = filled(self.entries.len(), None);
        let mut undefined = 0;
        for id in order {
            let entry = &self.entries[id];
            let alias = entry.alias.map(|alias| &self.entries[alias]);
            symbols[id] = match entry.class {
                Some(Class::Token) => {
                    let string = alias.filter(|alias| alias.name.starts_with('"'));
                    let is_end = entry.is_end || alias.is_some_and(|alias| alias.is_end);
                    let terminal = if is_end { END } else { builder.terminal(&string.unwrap_or(entry).name) };
                    let known = &mut builder.terminals[terminal].precedence;
                    if entry.precedence.is_some_and(|precedence| known.replace(precedence).is_some()) {
                        diagnostics.push(second_precedence(&entry.name, entry.span.clone()));
                    }
                    Some(terminal.into())
                }
                Some(Class::Nonterminal) if entry.is_placed || entry.is_in_body => {
                    if !entry.is_placed {
                        let message = format!("`{}` has no rules", entry.name);
                        diagnostics.push(Diagnostic::warning(entry.span.clone(), message, "give it a rule"));
                    }
                    Some(builder.nonterminal(&entry.name).into())
                }
                None if entry.is_in_body => {
                    undefined += 1;
                    let defined = self.entries.iter().filter(|known| known.class.is_some());
                    let names = defined.take(if undefined > MOST_SUGGESTIONS { 0 } else { usize::MAX });
                    let otherwise = format!("give it a rule, or declare it with `%token {}`", entry.name);
                    let help = suggestion(&entry.name, names.map(|known| &*known.name), &otherwise);
                    let message = format!("`{}` is not a token and has no rules", entry.name);
                    diagnostics.push(Diagnostic::error(entry.span.clone(), message, help));
                    None
                }
                Some(Class::Nonterminal) | None => None,
            };
        }
        self.spell(&symbols, builder);
        symbols
    }

    /// Lets an input say `+` for `'+'` and `select` for `SELECT`, where that text is nothing else's.
    fn spell(&self, symbols: &TiVec<EntryId, Option<Symbol>>, builder: &mut GrammarBuilder) {
        let names = builder.terminals.iter().skip(1).map(|terminal| terminal.name.clone());
        let mut taken: FxHashSet<String> = names.collect();
        let as_character = |name: &str| name.starts_with('\'').then(|| unquoted(name)).flatten();
        let as_string = |name: &str| name.starts_with('"').then(|| unquoted(name)).flatten();
        let as_written = |name: &str| Some(name.to_owned());
        let as_keyword = |name: &str| {
            let is_keyword =
                name.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_');
            Some(name.to_ascii_lowercase()).filter(|lower| is_keyword && !self.ids.contains_key(lower.as_str()))
        };
        let ways: [&dyn Fn(&str) -> _; 4] = [&as_character, &as_string, &as_written, &as_keyword];
        let owner = |text: &str| symbols[*self.ids.get(text)?]?.terminal();
        for way in ways {
            for (entry, symbol) in self.entries.iter().zip(symbols) {
                if let Some(terminal) = symbol.and_then(Symbol::terminal).filter(|&terminal| terminal != END)
                    && let Some(text) = way(&entry.name).filter(|text| !text.trim().is_empty())
                    && owner(&text).is_none_or(|owner| owner == terminal)
                    && taken.insert(text.clone())
                {
                    builder.terminals[terminal].spellings.push(text);
                }
            }
        }
    }
}

pub(super) fn second_precedence(name: &str, span: Range<usize>) -> Diagnostic {
    let help = "keep one declaration; for a second use, give its rule a %prec";
    Diagnostic::error(span, format!("`{name}` already has a precedence"), help)
}
