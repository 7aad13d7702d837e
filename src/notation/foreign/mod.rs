//! Files whose form a program sets: Yacc, JFLAP and RON. Each shows what it is by its content.

mod data;
mod jflap;
#[cfg(test)]
mod properties;
pub(super) mod yacc;

use std::ops::Range;

use super::{Diagnostic, Notation, ReadOptions, Reading, Severity, Source, draft};
use crate::base::words::nearest;
use crate::grammar::{GrammarBuilder, NonterminalId, Place};

/// `None` if the file is none of them.
pub(super) fn read(source: &Source, options: &ReadOptions) -> Option<Result<Reading, Vec<Diagnostic>>> {
    let notation = options.notation.or_else(|| recognize(source))?;
    let (reader, note): (fn(&str, &ReadOptions, &mut Vec<Diagnostic>) -> _, _) = match notation {
        Notation::Yacc => (yacc::read, "a Yacc file"),
        Notation::Jflap => (jflap::read, "a JFLAP file, in which each character is a symbol"),
        Notation::Ron => (data::read, "a RON file"),
        _ => return None,
    };
    let mut diagnostics = Vec::new();
    let grammar = reader(&source.text, options, &mut diagnostics)
        .and_then(|grammar| draft::augment(grammar, options).map_err(|error| diagnostics.push(error)).ok());
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.as_ref().map(|span| span.start));
    Some(match grammar {
        Some(grammar) if !has_errors(&diagnostics) => {
            Ok(Reading { grammar, notation, notes: vec![note.to_owned()], warnings: diagnostics })
        }
        _ => Err(diagnostics),
    })
}

fn recognize(Source { name, text }: &Source) -> Option<Notation> {
    let extension = name.rsplit_once('.').map_or(String::new(), |(_, extension)| extension.to_lowercase());
    if jflap::is_jflap(text) {
        Some(Notation::Jflap)
    } else if data::is_ron(text, extension == "ron") {
        Some(Notation::Ron)
    } else {
        yacc::is_yacc(text, matches!(extension.as_str(), "y" | "yy" | "ypp")).then_some(Notation::Yacc)
    }
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|found| found.severity == Severity::Error)
}

fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>, otherwise: &str) -> String {
    nearest(name, known).map_or(otherwise.to_owned(), |known| format!("did you mean `{known}`?"))
}

/// The start symbol that the options name, or else the one that the file does.
fn start_symbol<'a>(
    builder: &GrammarBuilder,
    options: &ReadOptions,
    written: (&str, Option<Range<usize>>),
    heads: impl IntoIterator<Item = &'a str>,
) -> Result<NonterminalId, Diagnostic> {
    let (name, span) = options.start.as_deref().map_or(written, |name| (name, None));
    builder.find_nonterminal(name).ok_or_else(|| {
        let help = suggestion(name, heads, "name the head of a rule");
        Diagnostic::error(span, format!("the start symbol `{name}` has no rules"), help)
    })
}

/// The offsets of a text's line ends.
struct Lines(Vec<usize>);

impl Lines {
    fn new(text: &str) -> Self {
        Self(text.match_indices('\n').map(|(offset, _)| offset).collect())
    }

    fn place(&self, body: Range<usize>) -> Place {
        Place { line: self.0.partition_point(|&end| end < body.start) + 1, body }
    }
}

/// The character at a line and column, both counted from 1.
fn span_at(text: &str, line: usize, column: usize) -> Range<usize> {
    let line_start: usize = text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
    let found = text[line_start..].char_indices().nth(column.saturating_sub(1));
    found.map_or(text.len()..text.len(), |(offset, c)| line_start + offset..line_start + offset + c.len_utf8())
}
