//! Plain notation: `E -> E + T | T`, with a space between symbols.

use super::Diagnostic;
use super::draft::{Draft, DraftRule, Quoting, Word};
use crate::grammar::Associativity;

fn is(word: &Word, texts: &[&str]) -> bool {
    word.quoting == Quoting::Bare && texts.contains(&word.text.as_str())
}

fn words(line: &str, offset: usize) -> Vec<Word> {
    let word = |text: &str| {
        let start = offset + (text.as_ptr().addr() - line.as_ptr().addr());
        let inside = ['\'', '"'].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote));
        let quoting = if inside.is_some_and(|inside| !inside.is_empty()) { Quoting::Quoted } else { Quoting::Bare };
        let name = inside.filter(|_| quoting == Quoting::Quoted).unwrap_or(text);
        Word { text: name.to_owned(), quoting, span: start..start + text.len() }
    };
    line.split_whitespace().map(word).collect()
}

pub(super) fn read(text: &str) -> Draft {
    let mut draft = Draft { notes: vec!["plain rules, with spaces between symbols".to_owned()], ..Draft::default() };
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let words = words(line, offset);
        offset += line.len();
        let Some(first) = words.first() else { continue };
        let associativity = Associativity::ALL.into_iter().find(|kind| is(first, &[kind.directive()]));
        let arrow = words.iter().position(|word| is(word, &["->", "→", "::="]));
        match (associativity, arrow, draft.rules.last()) {
            _ if first.quoting == Quoting::Bare && (first.text.starts_with('#') || first.text.starts_with("//")) => {}
            (Some(associativity), ..) => draft.levels.push((associativity, words[1..].to_vec())),
            _ if is(first, &["%start"]) && words.len() == 2 => draft.start = Some(words[1].clone()),
            (_, _, Some(last)) if is(first, &["|"]) => alternatives(last.head.clone(), &words, &mut draft),
            (_, Some(1), _) => alternatives(first.clone(), &words[1..], &mut draft),
            (_, Some(arrow), _) => {
                let span = first.span.start..words[arrow].span.end;
                let help = "a context-free rule has one nonterminal before its arrow";
                draft.diagnostics.push(Diagnostic::error(span, "this rule does not have one head", help));
            }
            (_, None, _) => {
                let help = "write a rule as `A -> a B`, or start the line with `|` to go on with the rule above";
                draft.diagnostics.push(Diagnostic::error(first.span.clone(), "this line has no arrow", help));
            }
        }
    }
    draft
}

/// `words` starts with the arrow or bar before the first alternative.
fn alternatives(head: Word, words: &[Word], draft: &mut Draft) {
    for chunk in words.chunk_by(|_, next| !is(next, &["|"])) {
        let (lead, all) = (&chunk[0], &chunk[1..]);
        let span = all.first().map_or(lead.span.end, |word| word.span.start)..all.last().unwrap_or(lead).span.end;
        let (body, prec) = match all {
            [body @ .., directive, name] if is(directive, &["%prec"]) => (body, Some(name.clone())),
            body => (body, None),
        };
        let body = body.iter().filter(|word| !is(word, &["ε", "λ", "ϵ", "%empty", "''"])).cloned().collect();
        draft.rules.push(DraftRule { head: head.clone(), body, prec, span });
    }
}
