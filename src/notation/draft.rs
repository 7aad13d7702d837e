//! Rules as words, before anything says which word is which symbol.
//!
//! A word that heads a rule is a nonterminal, and any other is a terminal.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{Diagnostic, ReadOptions, Reading, Severity};
use crate::base::words::nearest;
use crate::grammar::{
    Associativity, Augment, Grammar, GrammarBuilder, Level, Place, Precedence, Rule, Symbol, TerminalId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    Bare,
    /// Always a terminal.
    Quoted,
}

#[derive(Clone, Debug)]
pub(super) struct Word {
    pub(super) text: String,
    pub(super) quoting: Quoting,
    pub(super) span: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct DraftRule {
    pub(super) head: Word,
    pub(super) body: Vec<Word>,
    pub(super) prec: Option<Word>,
    /// The bytes of this alternative.
    pub(super) span: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Draft {
    pub(super) rules: Vec<DraftRule>,
    /// Loosest first.
    pub(super) levels: Vec<(Associativity, Vec<Word>)>,
    pub(super) start: Option<Word>,
    pub(super) notes: Vec<String>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// A terminal keeps quotes only where its name would be another symbol's.
fn terminal(builder: &mut GrammarBuilder, word: &Word) -> TerminalId {
    if builder.find_nonterminal(&word.text).is_none() && !matches!(word.text.as_str(), "$" | "ε") {
        return builder.terminal(&word.text);
    }
    let id = builder.terminal(&format!("'{}'", word.text));
    builder.terminals[id].spellings = vec![word.text.clone()];
    id
}

fn symbol(builder: &mut GrammarBuilder, word: &Word) -> Symbol {
    match builder.find_nonterminal(&word.text) {
        Some(nonterminal) if word.quoting == Quoting::Bare => nonterminal.into(),
        _ => terminal(builder, word).into(),
    }
}

impl Draft {
    pub(super) fn finish(mut self, text: &str, options: &ReadOptions) -> Result<Reading, Vec<Diagnostic>> {
        let grammar = self.resolve(text, options);
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.as_ref().map(|span| span.start));
        match grammar {
            Some(grammar) if self.diagnostics.iter().all(|found| found.severity == Severity::Warning) => Ok(Reading {
                grammar,
                notation: super::Notation::Spaced,
                notes: self.notes,
                warnings: self.diagnostics,
            }),
            _ => Err(self.diagnostics),
        }
    }

    fn resolve(&mut self, text: &str, options: &ReadOptions) -> Option<Grammar> {
        if self.rules.is_empty() {
            if self.diagnostics.is_empty() {
                let help = "write a rule on each line, such as `S -> a S b | ε`";
                self.diagnostics.push(Diagnostic::error(0..0, "there are no rules", help));
            }
            return None;
        }
        let mut builder = GrammarBuilder::new();
        let heads: Vec<_> = self.rules.iter().map(|rule| builder.nonterminal(&rule.head.text)).collect();
        let bodies: Vec<Vec<Symbol>> =
            self.rules.iter().map(|rule| rule.body.iter().map(|word| symbol(&mut builder, word)).collect()).collect();
        self.declare_precedence(&mut builder);
        let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let mut seen = FxHashSet::default();
        for ((rule, &head), body) in self.rules.iter().zip(&heads).zip(bodies) {
            let prec = rule.prec.as_ref().map(|word| (word, terminal(&mut builder, word)));
            if let Some((word, _)) = prec.filter(|&(_, id)| builder.terminals[id].precedence.is_none()) {
                let help = format!("declare it, as in `%left {}`", word.text);
                self.diagnostics.push(Diagnostic::error(
                    word.span.clone(),
                    format!("`{}` has no precedence", word.text),
                    help,
                ));
            }
            if !seen.insert((head, body.clone())) {
                let help = "remove one of the two, or every sentence that uses it has two trees";
                self.diagnostics.push(Diagnostic::warning(rule.span.clone(), "this rule is written twice", help));
            }
            let place =
                Place { line: line_ends.partition_point(|&end| end < rule.span.start) + 1, body: rule.span.clone() };
            builder.rule(Rule { head, body, prec: prec.map(|(_, id)| id), place: Some(place) });
        }
        let named = options.start.as_ref().map(|name| (name, None));
        let start = match named.or(self.start.as_ref().map(|word| (&word.text, Some(word.span.clone())))) {
            None => heads[0],
            Some((name, span)) => builder.find_nonterminal(name).or_else(|| {
                let known = nearest(name, self.rules.iter().map(|rule| rule.head.text.as_str()));
                let help =
                    known.map_or("name the head of a rule".to_owned(), |known| format!("did you mean `{known}`?"));
                self.diagnostics.push(Diagnostic::error(span, format!("the start symbol `{name}` has no rules"), help));
                None
            })?,
        };
        augment(builder.finish(start), options).map_err(|error| self.diagnostics.push(error)).ok()
    }

    fn declare_precedence(&mut self, builder: &mut GrammarBuilder) {
        for (level, (associativity, words)) in self.levels.iter().enumerate() {
            let precedence = Precedence { level: Level::new(level), associativity: *associativity };
            for word in words {
                let (fault, help) = match symbol(builder, word) {
                    Symbol::Nonterminal(_) => {
                        ("is a nonterminal", "only terminals have a precedence; give a rule one with %prec")
                    }
                    Symbol::Terminal(id) if builder.terminals[id].precedence.replace(precedence).is_some() => {
                        ("already has a precedence", "keep one declaration; for a second use, give its rule a %prec")
                    }
                    Symbol::Terminal(_) => continue,
                };
                self.diagnostics.push(Diagnostic::error(word.span.clone(), format!("`{}` {fault}", word.text), help));
            }
        }
    }
}

pub(super) fn augment(grammar: Grammar, options: &ReadOptions) -> Result<Grammar, Diagnostic> {
    match (options.augment, grammar.first_use(grammar.start.into())) {
        (None, _) => Ok(grammar),
        (Some(Augment::None), Some(rule)) => Err(Diagnostic::error(
            grammar.rules[rule].place.as_ref().map(|place| place.body.clone()),
            format!(
                "the start symbol `{}` is in a body, so finishing it need not mean the end",
                grammar.name(grammar.start)
            ),
            "leave out `--augment none`, or put a rule for a new start symbol first",
        )),
        (Some(augment), _) => Ok(grammar.augmented(augment)),
    }
}
