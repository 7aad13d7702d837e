//! The lines that matter, each with its head and arrow if it opens a rule. A title or a label only looks like one.

use rustc_hash::FxHashSet;

use super::heads::{Opening, SURE_ARROWS, arrow_at, marker, opening};
use super::{directives, remarks};
use crate::notation::draft::{Draft, Quoting, Word};

#[rustfmt::skip]
const LABELS: [&str; 14] = [
    "terminals", "nonterminals", "non-terminals", "variables", "productions", "rules", "grammar", "alphabet",
    "tokens", "start", "exercise", "example", "input", "note",
];
pub(super) const ABOVE: &str = "without the text above the first rule";

pub(super) struct Row<'a> {
    pub(super) text: &'a str,
    pub(super) offset: usize,
    pub(super) indent: usize,
    pub(super) opening: Option<Opening>,
}

impl Row<'_> {
    pub(super) fn span(&self) -> std::ops::Range<usize> {
        self.offset..self.offset + self.text.len()
    }

    /// Whether it is a head and a colon, with its alternatives on the lines below.
    pub(super) fn heads_a_list(&self) -> bool {
        self.opening.as_ref().is_some_and(|rule| rule.arrow == ":" && rule.body == self.span().end)
    }
}

pub(super) fn read<'a>(text: &'a str, draft: &mut Draft) -> Vec<Row<'a>> {
    let mut rows = rows(text, draft);
    demote_alternatives(&mut rows);
    demote_labels(&mut rows, draft);
    rows.retain(|row| !row.text.is_empty());
    rows
}

/// Takes the arrow from lines such as `expr - term` that stand in a list of alternatives.
fn demote_alternatives(rows: &mut [Row]) {
    let used: FxHashSet<&str> =
        rows.iter().filter(|row| !row.heads_a_list()).flat_map(|row| remarks::words(row.text)).collect();
    for block in rows.chunk_by_mut(|_, next| !next.heads_a_list()) {
        let Some((first, rest)) = block.split_first_mut().filter(|(first, _)| first.heads_a_list()) else { continue };
        let length = rest.iter().take_while(|row| row.indent > first.indent).count();
        let (list, head) = (&mut rest[..length], first.text.trim_end_matches([':', ' ']));
        // Under a title, the lines are all rules, or go on with one.
        let has_plain = list.iter().any(|row| row.opening.is_none() && !row.text.starts_with('|'));
        let has_rules = list.iter().any(|row| row.opening.as_ref().is_some_and(Opening::is_sure));
        if (has_plain && !has_rules || used.contains(head)) && !LABELS.contains(&head.to_lowercase().as_str()) {
            list.iter_mut().for_each(|row| row.opening = None);
        }
    }
}

fn rows<'a>(text: &'a str, draft: &mut Draft) -> Vec<Row<'a>> {
    let (mut rows, mut next) = (Vec::<Row>::new(), 0);
    let (mut has_begun, mut is_braced, mut list_indent) = (false, false, usize::MAX);
    for line in text.split_inclusive('\n') {
        let (start, trimmed) = (next, line.trim());
        next += line.len();
        let indent = line.len() - line.trim_start().len();
        let caption = if has_begun { None } else { caption(trimmed) };
        is_braced |= caption.is_some_and(|caption| trimmed[..caption].contains('{'));
        let skipped = caption.unwrap_or_else(|| marker(trimmed));
        let (trimmed, offset) = (&trimmed[skipped..], start + indent + skipped);
        let opening = opening(trimmed, offset);
        has_begun |= opening.as_ref().is_some_and(Opening::is_sure);
        let is_ruler = trimmed.len() > 2 && trimmed.chars().all(|c| "-=_*~".contains(c));
        let is_comment = ["#", "//", "-- ", "%", "; ", ";;"].iter().any(|mark| trimmed.starts_with(mark));
        if directives::is_directive(trimmed) && !trimmed.starts_with("%empty") {
            directives::read(trimmed, offset, draft);
        } else if opening.is_some() || !(trimmed.is_empty() || is_ruler || is_comment) {
            // A head may stand alone, with its arrow on the next line.
            if let (Some(last), Some(arrow)) = (rows.last_mut(), arrow_at(trimmed))
                && last.opening.is_none()
                && (last.indent <= list_indent || SURE_ARROWS.contains(&arrow))
                && let Some(joined) = self::opening(&format!("{} ->", last.text), last.offset)
                && joined.head.span.len() == last.text.len()
            {
                last.opening = Some(Opening { arrow, body: offset + arrow.len(), ..joined });
                last.text = &text[last.offset..offset + trimmed.len()];
                continue;
            }
            let row = Row { text: trimmed, offset, indent, opening };
            list_indent = if row.heads_a_list() { indent } else { list_indent };
            rows.push(row);
        }
    }
    if let Some(last) = rows.last_mut().filter(|_| is_braced) {
        // A tuple goes on with its start symbol.
        let tuple = last.text.strip_suffix(')').and_then(|text| text.rsplit_once("},"));
        if let Some((_, start)) = tuple {
            draft.start = Some(Word { text: start.trim().to_owned(), quoting: Quoting::Bare, span: last.span() });
        }
        last.text = tuple.map(|tuple| tuple.0).or(last.text.strip_suffix('}')).map_or(last.text, str::trim_end);
    }
    rows
}

/// The length of a caption such as `Exercise 3:` or `P = {` that has the first rule on its line.
fn caption(line: &str) -> Option<usize> {
    line.match_indices([':', '{']).take(3).find_map(|(at, _)| caption_of(line, at + 1))
}

fn caption_of(line: &str, length: usize) -> Option<usize> {
    let (caption, rest) = line.split_at(length);
    let is_named = |rule: Opening| {
        let name = rule.head.text.to_lowercase();
        !rule.is_sure() && (LABELS.contains(&name.as_str()) || matches!(name.as_str(), "g" | "p" | "r"))
    };
    let rest = rest.trim_start();
    let is_caption = line.starts_with(char::is_alphabetic) && opening(caption, 0).is_none_or(is_named);
    (is_caption && opening(rest, 0)?.is_sure()).then_some(line.len() - rest.len())
}

/// Takes the arrow from lines such as `Terminals: a b` and `V = {S, A}`.
fn demote_labels(rows: &mut [Row], draft: &mut Draft) {
    let mut arrows: Vec<_> =
        rows.iter().filter_map(|row| row.opening.as_ref()).map(|rule| (rule.is_sure(), rule.arrow)).collect();
    arrows.sort_by_key(|&(is_sure, _)| is_sure);
    let Some(&(is_sure, usual)) = arrows.last() else { return };
    let (mut has_begun, apart) = (false, standing_apart(rows));
    for (place, row) in rows.iter_mut().enumerate() {
        let Some(rule) = &row.opening else { continue };
        let body = row.text[rule.body - row.offset..].trim();
        let name = rule.head.text.to_lowercase();
        let is_label = LABELS.contains(&name.as_str());
        let is_odd = !rule.is_sure() && (is_sure || rule.arrow != usual || !has_begun && name.ends_with("terminals"));
        let is_set = body.starts_with(['{', '(']) && !body.contains('|') || body.contains(',') || body.is_empty();
        let is_title = !has_begun && (is_set || name.chars().count() > 2 && !body.contains('|') && rule.arrow != "=");
        if !has_begun && apart.contains(&place) && (is_odd || body.is_empty() && rule.arrow == ":") {
            row.opening = None;
            declare_start(row, draft);
            row.text = "";
            draft.notes.extend(draft.notes.is_empty().then(|| ABOVE.to_owned()));
            continue;
        }
        if !is_odd || !(is_label || is_title) {
            has_begun = true;
            continue;
        }
        let skipped = row.text.len() - body.len();
        row.opening = opening(body, row.offset + skipped).filter(Opening::is_sure);
        has_begun |= row.opening.is_some();
        if row.opening.is_none() && is_label {
            declare_start(row, draft);
            row.text = "";
        }
    }
}

/// Those of the first few rows that name no rule, that no rule names, and that a rule follows: `G1:` or `n = 3`.
fn standing_apart(rows: &[Row]) -> Vec<usize> {
    let is_apart = |&place: &usize| {
        let Some(rule) = &rows[place].opening else { return false };
        let names = |row: &Row, head: &Word| remarks::words(row.text).any(|word| word == head.text);
        let mut later = rows[place + 1..].iter();
        rows.get(place + 1).is_some_and(|next| next.opening.is_some())
            && !SURE_ARROWS.iter().any(|arrow| rows[place].text.contains(arrow))
            && later.all(|row| {
                !names(row, &rule.head)
                    && row.opening.as_ref().is_none_or(|other| {
                        !rows[place].text[rule.body - rows[place].offset..].contains(&other.head.text)
                    })
            })
    };
    (0..rows.len().min(4)).filter(is_apart).collect()
}

/// Follows a line such as `Start symbol: E`.
pub(super) fn declare_start(row: &Row, draft: &mut Draft) -> bool {
    let words: Vec<_> = row.text.split([' ', ':', '=']).filter(|word| !word.is_empty()).collect();
    let ([label, name] | [label, "symbol" | "Symbol" | "variable", name]) = words[..] else { return false };
    let is_start = label.eq_ignore_ascii_case("start") && row.text.contains([':', '=']);
    if is_start {
        draft.start.get_or_insert(Word { text: name.to_owned(), quoting: Quoting::Bare, span: row.span() });
    }
    is_start
}
