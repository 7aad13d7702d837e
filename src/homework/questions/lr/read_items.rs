//! Reads the items on a line. Any mark may be a terminal too, so a reading counts only if it gives a rule.

use super::items::{Core, Lookaheads};
use crate::grammar::typed::around_arrow;
use crate::grammar::{AUGMENTING_RULE, END, GOAL, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::Word;
use crate::notation::LONGEST_NAME;

/// How many places are tried for the end of an item, and for the start of its lookaheads.
const MOST_CUTS: usize = 12;

pub(super) struct Item {
    pub(super) core: Core,
    pub(super) lookaheads: Lookaheads,
    /// Whether it is the augmenting rule, written with the end marker.
    pub(super) marks_end: bool,
}

fn dotted(marker: &Marker, head: Symbol, text: &str) -> Option<Item> {
    let (grammar, mut body, mut dot) = (marker.grammar(), Vec::new(), None);
    for word in marker.spelling.words(text).ok()? {
        match word {
            Word::Symbol(symbol) => body.push(symbol),
            Word::Dot if dot.replace(body.len()).is_some() => return None,
            Word::Dot | Word::Epsilon => {}
        }
    }
    let marks_end = body == [grammar.start.into(), END.into()];
    let rule = match head.nonterminal()? {
        GOAL => (marks_end || body == [grammar.start.into()]).then_some(AUGMENTING_RULE)?,
        head => *grammar.rules_of(head).iter().find(|&&rule| grammar.body(rule) == body)?,
    };
    Some(Item { core: (rule, dot?), lookaheads: Lookaheads::new(), marks_end })
}

fn lookaheads(marker: &Marker, text: &str) -> Option<Lookaheads> {
    let is_free = |mark: &str| marker.spelling.word(mark).is_none();
    let inside = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).filter(|_| is_free("("));
    let text = inside.unwrap_or(text);
    let words = if is_free("|") { marker.spelling.set(&text.replace('|', " ")) } else { marker.spelling.set(text) };
    let terminal = |word| if let Word::Symbol(symbol) = word { symbol.terminal() } else { None };
    words.ok()?.into_iter().map(terminal).collect::<Option<Lookaheads>>().filter(|set| !set.is_empty())
}

/// A body with a dot, and any lookaheads.
fn item(marker: &Marker, head: Symbol, text: &str) -> Option<Item> {
    let cut = |(at, mark): (usize, &str)| {
        let found = dotted(marker, head, &text[..at])?;
        let set = text[at + usize::from(matches!(mark, "," | ";" | "|"))..].trim();
        if found.core.0 == AUGMENTING_RULE && matches!(set, "?" | "(accept)") {
            return Some(found);
        }
        Some(Item { lookaheads: lookaheads(marker, set)?, ..found })
    };
    let firm = text.match_indices([',', ';', '{', '[', '\t']).take(MOST_CUTS);
    // These are as likely to be part of the body, so the whole is tried first.
    let loose = text.match_indices(['|', '(']).take(MOST_CUTS);
    let gaps = |gap| text.match_indices(gap).take(MOST_CUTS);
    (firm.chain(gaps("   ")).find_map(cut))
        .or_else(|| dotted(marker, head, text))
        .or_else(|| loose.chain(gaps("  ")).find_map(cut))
}

/// `. ( E ) | . id`. Lookaheads at the end serve each that has none.
fn alternatives(marker: &Marker, head: Symbol, text: &str) -> Option<Vec<Item>> {
    let mut found: Vec<Item> = text.split('|').map(|body| item(marker, head, body.trim())).collect::<Option<_>>()?;
    let shared = found.last()?.lookaheads.clone();
    found.iter_mut().filter(|item| item.lookaheads.is_empty()).for_each(|item| item.lookaheads.clone_from(&shared));
    Some(found)
}

/// `text` is what follows the arrow, up to the next head; and `opening` is what stands before this one.
fn of_head(marker: &Marker, (opening, head): (&str, Symbol), text: &str) -> Option<Vec<Item>> {
    let text = text.rsplit_once(']').filter(|_| opening.ends_with('[')).map_or(text, |parts| parts.0).trim();
    let shorter = |text: &&'_ str| text.strip_suffix([',', ';', '}', ']', '|', '[', '`', '/']).map(str::len);
    let texts =
        || std::iter::successors(Some(text), |rest| shorter(rest).map(|end| rest[..end].trim_end())).take(MOST_CUTS);
    let one = texts().find_map(|text| item(marker, head, text)).map(|found| vec![found]);
    one.or_else(|| texts().filter(|text| text.contains('|')).find_map(|text| alternatives(marker, head, text)))
}

/// The nonterminal that the text ends with, and what stands before it.
fn last_head<'a>(marker: &Marker, text: &'a str) -> Option<(&'a str, Symbol)> {
    let text = text.trim_end();
    let start = text.rfind(char::is_whitespace).unwrap_or(0);
    text.char_indices().filter(|&(at, _)| at >= start).take(LONGEST_NAME).find_map(|(at, _)| {
        Some((text[..at].trim_end(), marker.spelling.symbol(&text[at..]).filter(|head| head.nonterminal().is_some())?))
    })
}

pub(super) fn items(marker: &Marker, text: &str) -> Option<Vec<Item>> {
    let (before, rest) = around_arrow(text)?;
    let arrow = &text[before.len()..text.len() - rest.len()];
    let first = last_head(marker, before).filter(|found| !found.0.contains(char::is_alphanumeric))?;
    let several = || {
        let (mut found, mut head, mut pieces) = (Vec::new(), first, rest.split(arrow).peekable());
        while let Some(piece) = pieces.next() {
            let next = if pieces.peek().is_some() { last_head(marker, piece)? } else { (piece, head.1) };
            found.extend(of_head(marker, head, next.0)?);
            head = next;
        }
        Some(found)
    };
    several().or_else(|| of_head(marker, first, rest))
}
