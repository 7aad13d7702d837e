//! Lines such as `FOLLOW(T) = FIRST(X) ∪ FOLLOW(E) = { +, $ }`: which sets they give, and the members.

use super::{Members, SetKind};
use crate::homework::sheet::{Spelling, Word, prose};
use crate::notation::LONGEST_NAME;

/// A kind of set, and the name of its symbol.
type Named<'a> = (SetKind, &'a str);

pub(super) struct Statement<'a> {
    pub(super) set: Named<'a>,
    /// The sets that it is said to equal on the way to its members.
    pub(super) equals: Vec<Named<'a>>,
    pub(super) value: &'a str,
}

const LONGEST_WORD: usize = 16;

pub(super) fn kind_named(text: &str) -> Option<SetKind> {
    let word = text.to_lowercase().replace(['*', '`', '?'], "");
    match word.split(['(', ' ']).next()?.trim_end_matches(['1', '₁', '_']) {
        "first" | "firsts" | "fi" => Some(SetKind::First),
        "follow" | "follows" | "fo" => Some(SetKind::Follow),
        "nullable" | "null" => Some(SetKind::Nullable),
        _ => None,
    }
}

/// Without what Markdown or LaTeX puts around the line, or around its start.
pub(super) fn unadorned(text: &str) -> String {
    let formula = text.strip_prefix('$').and_then(|rest| rest.strip_suffix('$')).filter(|rest| rest.contains('='));
    let text = formula.unwrap_or(text).trim_matches('`');
    let text = if text.starts_with("**") { text.replacen("**", "", 2) } else { text.to_owned() };
    let unwrapped = |text: String, font: &&str| {
        let mut parts = text.split(font);
        let start = parts.next().unwrap_or_default().to_owned();
        parts.fold(start, |text, part| text + &part.replacen('}', "", 1))
    };
    let fonts = ["\\text{", "\\textsc{", "\\texttt{", "\\mathrm{", "\\mathit{", "\\mathsf{", "\\operatorname{"];
    fonts.iter().fold(text, unwrapped).replace("\\{", "{").replace("\\}", "}")
}

/// The set that the text opens with, as `FIRST(A)` or `first of A`, and the rest.
fn named(text: &str) -> Option<(Named<'_>, &str)> {
    let end = |text: &str, most, marks: &[char]| {
        text.char_indices().take(most).skip(1).find(|found| marks.contains(&found.1)).map(|found| found.0)
    };
    let (word, rest) = text.split_at(end(text, LONGEST_WORD, &['(', '[', ' '])?);
    let (kind, rest) = (kind_named(word)?, rest.trim_start());
    let Some(rest) = rest.strip_prefix(['(', '[']) else {
        let bare = rest.strip_prefix("of ").unwrap_or(rest);
        let (name, after) = bare.split_at(end(bare, LONGEST_NAME, &[' ', '=', ':'])?);
        let is_stated =
            kind != SetKind::Nullable && name.starts_with(char::is_uppercase) && after.trim_start().starts_with('=');
        return (bare.len() < rest.len() || is_stated).then_some(((kind, name), after));
    };
    let (name, rest) = rest.split_at(end(rest, LONGEST_NAME, &[')', ']'])?);
    Some(((kind, name), &rest[1..]))
}

/// The set that the whole text names.
pub(super) fn alias(text: &str) -> Option<Named<'_>> {
    named(text.trim()).filter(|(_, rest)| rest.trim_end_matches('.').is_empty()).map(|(set, _)| set)
}

/// Without the sign that leads from a set's name to its members.
fn after_sign(text: &str) -> &str {
    let text = text.trim();
    let signs = [":=", "=>", "->", "=", ":", "→", "is ", "are "];
    let dashed = || text.strip_prefix("- ").filter(|rest| rest.starts_with('{'));
    signs.iter().find_map(|sign| text.strip_prefix(sign)).or_else(dashed).unwrap_or(text).trim()
}

/// Where a further statement starts: at a set's name that follows members, and is no part of the working.
fn next_statement(value: &str) -> Option<usize> {
    let mut starts = value.match_indices(['F', 'f', 'N', 'n']).map(|found| found.0);
    starts.find(|&at| {
        let before = &value[..at];
        let is_stated = |(_, rest): (Named<'_>, &str)| rest.trim_start().starts_with(['=', ':']);
        before.ends_with([' ', '\t', ',', ';', '}']) && named(&value[at..]).is_some_and(is_stated) && {
            let before = before.trim_end().trim_end_matches(" and").trim_end_matches([',', ';', '.', ' ']);
            let is_working = value.starts_with('{') || named(value).is_some() || before.ends_with(['=', '∪']);
            before.ends_with('}') || !is_working
        }
    })
}

/// None unless the line opens with the name of a set.
pub(super) fn read(text: &str) -> Vec<Statement<'_>> {
    let (mut found, mut text) = (Vec::new(), text);
    while let Some((set, rest)) = named(text) {
        let (mut equals, mut rest) = (Vec::new(), rest.trim_start());
        while let Some((next, after)) = named(after_sign(rest.strip_prefix(',').unwrap_or(rest)))
            && after.trim_start().starts_with(['=', ':', ','])
        {
            equals.push(next);
            rest = after.trim_start();
        }
        let rest = after_sign(rest);
        let (value, next) = rest.split_at(next_statement(rest).unwrap_or(rest.len()));
        let value = if next.is_empty() { value } else { value.trim_end().trim_end_matches(" and") };
        found.push(Statement { set, equals, value });
        text = next;
    }
    found
}

/// The last set in braces that the working leads to, unless more than a stop or a comment follows it.
fn result<'a>(spelling: &Spelling, text: &'a str) -> Option<&'a str> {
    let goes_on = |tail: &str| tail.starts_with(['=', '∪', '+', '\\', '-', '−']) || tail.starts_with("U ");
    let is_comment = |tail: &str| ["//", "#", "(", "--", "<-", "←", "%"].iter().any(|sign| tail.starts_with(sign));
    let mut ends = text.match_indices('}').map(|(at, _)| (&text[..=at], text[at + 1..].trim_start()));
    let (worked, tail) = ends.find(|(_, tail)| is_comment(tail) || !goes_on(tail))?;
    let tail = tail.trim_start_matches(['.', ',', ';', ' ']);
    let is_reason = ["because ", "since ", "by ", "from "].iter().any(|word| tail.starts_with(word));
    let last = worked.rsplit_once('=').map(|(_, last)| last.trim_start()).filter(|last| last.starts_with('{'));
    let opened = || worked.rfind("= {").map(|at| &worked[at + 2..]);
    (tail.is_empty() || is_comment(tail) || is_reason || prose::is_prose(spelling, tail))
        .then(|| last.or_else(opened).unwrap_or(worked))
}

fn listed(spelling: &Spelling, text: &str) -> Result<Members, String> {
    let member = |word| match word {
        Word::Symbol(symbol) => Ok(Some(symbol)),
        Word::Epsilon => Ok(None),
        Word::Dot => Err(".".to_owned()),
    };
    spelling.set(text)?.into_iter().map(member).collect()
}

pub(super) fn members(spelling: &Spelling, text: &str) -> Result<Members, String> {
    let text = text.trim();
    // A brace may be a terminal, so this stop must go before anything is read.
    let unstopped = text.strip_suffix(['.', ',', ';']);
    let text = unstopped.filter(|rest| rest.starts_with('{') && rest.ends_with('}')).unwrap_or(text);
    if let Ok(members) = listed(spelling, text) {
        return Ok(members);
    }
    let text = result(spelling, text).or(unstopped).unwrap_or(text);
    let (mut members, and) = (Members::new(), if text.starts_with('{') { "∪" } else { " and " });
    for part in text.split('∪').flat_map(|part| part.split(" U ")).flat_map(|part| part.split(and)).map(str::trim) {
        members.extend(listed(spelling, part).map_err(|word| match word.contains(['{', '}']) {
            _ if named(part).is_some() => "write out the members of the set".to_owned(),
            true => "write one set in braces, with nothing after it".to_owned(),
            false => format!("`{}` is no symbol of the grammar", word.trim_end_matches([',', ';'])),
        })?);
    }
    Ok(members)
}
