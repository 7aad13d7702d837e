//! Reads states: a name, then items. Any mark may be a terminal too, so a reading counts only if it gives a rule.

use super::items::{Core, Items, Lookaheads};
use super::state_name;
use crate::grammar::{AUGMENTING_RULE, END, GOAL, Symbol};
use crate::homework::Marker;
use crate::homework::sheet::{Section, Spelling, Word};

const LONGEST_NAME: usize = 40;
/// How many places are tried for the end of an item, and for the start of its lookaheads.
const MOST_CUTS: usize = 12;

pub(super) struct Written {
    pub(super) name: String,
    pub(super) line: usize,
    pub(super) items: Items,
}

#[derive(Default)]
pub(super) struct Reading {
    pub(super) states: Vec<Written>,
    /// Whether the augmenting rule is written with the end marker.
    pub(super) marks_end: bool,
    pub(super) unreadable: Vec<(usize, String)>,
}

struct Item {
    core: Core,
    lookaheads: Lookaheads,
    marks_end: bool,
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

/// `text` is what follows the arrow, up to the next item's head.
fn item(marker: &Marker, head: Symbol, is_bracketed: bool, text: &str) -> Option<Item> {
    let terminal = |word| if let Word::Symbol(symbol) = word { symbol.terminal() } else { None };
    let whole = |text: &str| {
        let with_lookaheads = |(at, mark): (usize, &str)| {
            let found = dotted(marker, head, &text[..at])?;
            let set = text[at + usize::from(matches!(mark, "," | ";"))..].trim();
            if found.core.0 == AUGMENTING_RULE && set == "?" {
                return Some(found);
            }
            let lookaheads: Lookaheads =
                marker.spelling.set(set).ok()?.into_iter().map(terminal).collect::<Option<_>>()?;
            (!lookaheads.is_empty()).then_some(Item { lookaheads, ..found })
        };
        let mut cuts = text.match_indices([',', ';', '{', '[', '\t']).take(MOST_CUTS);
        cuts.find_map(with_lookaheads).or_else(|| dotted(marker, head, text))
    };
    let text = text.rsplit_once(']').filter(|_| is_bracketed).map_or(text, |parts| parts.0).trim();
    let shorter = |text: &&'_ str| text.strip_suffix([',', ';', '}', ']', '|', '[', '`']).map(str::len);
    std::iter::successors(Some(text), |rest| shorter(rest).map(|end| rest[..end].trim_end()))
        .take(MOST_CUTS)
        .find_map(whole)
}

/// The nonterminal that the text ends with, and what stands before it.
fn last_head<'a>(marker: &Marker, text: &'a str) -> Option<(&'a str, Symbol)> {
    let text = text.trim_end();
    let start = text.rfind(char::is_whitespace).unwrap_or(0);
    text.char_indices().filter(|&(at, _)| at >= start).take(LONGEST_NAME).find_map(|(at, _)| {
        Some((text[..at].trim_end(), marker.spelling.symbol(&text[at..]).filter(|head| head.nonterminal().is_some())?))
    })
}

fn items(marker: &Marker, text: &str) -> Option<Vec<Item>> {
    let (before, rest) = Spelling::around_arrow(text)?;
    let arrow = &text[before.len()..text.len() - rest.len()];
    let first = last_head(marker, before).filter(|found| !found.0.contains(char::is_alphanumeric))?;
    let one = |(opening, head): (&str, Symbol), text: &str| item(marker, head, opening.ends_with('['), text);
    let several = || {
        let (mut found, mut head, mut pieces) = (Vec::new(), first, rest.split(arrow).peekable());
        while let Some(piece) = pieces.next() {
            let next = if pieces.peek().is_some() { last_head(marker, piece)? } else { (piece, head.1) };
            found.push(one(head, next.0)?);
            head = next;
        }
        Some(found)
    };
    several().or_else(|| Some(vec![one(first, rest)?]))
}

/// The name that the line opens with, and the rest.
fn label(text: &str) -> Option<(String, &str)> {
    let text = text.trim_start_matches(['#', '|', '-', ' ', '\t', '(']);
    let ends = text.match_indices([':', '=', '.', ')', '|', ' ', '\t']).map(|found| found.0).chain([text.len()]);
    let mut named =
        ends.take_while(|&end| end <= LONGEST_NAME).filter_map(|end| Some((state_name(&text[..end])?, &text[end..])));
    // A name before an arrow is the head of an item.
    let (name, rest) =
        named.next().filter(|found| Spelling::around_arrow(found.1).is_none_or(|parts| !parts.0.trim().is_empty()))?;
    Some((name, rest.trim_start_matches([':', '=', '.', ')', '|', '*', ' ', '\t'])))
}

/// What follows an opening `goto(I0, E) =`.
fn after_goto(text: &str) -> Option<&str> {
    let text = text.trim_start_matches(['(', '-', ' ', '\t']);
    let call = ["goto", "GOTO", "Goto", "δ"].iter().find_map(|word| text.strip_prefix(word))?;
    let symbol = call.split_once(',')?.1.trim_start();
    let end = symbol.char_indices().skip(1).find(|found| found.1 == ')')?.0;
    Some(symbol[end..].trim_start_matches([')', '=', ':', ' ']))
}

/// `on a go to 3`, `E -> I1`: it ends with a state's name and has no dot.
fn is_note(text: &str) -> bool {
    let last = text.trim_end_matches([')', '.', ',', ';', ' ']);
    !last.contains(['.', '•', '·', '∙', '●', '⋅'])
        && last
            .rsplit([' ', '>', '→', '='])
            .next()
            .and_then(state_name)
            .is_some_and(|name| name.parse::<usize>().is_ok())
}

pub(super) fn read(marker: &Marker, section: &Section) -> Reading {
    let mut reading = Reading::default();
    for line in &section.lines {
        let mut text = line.text.trim();
        if let Some(rest) = after_goto(text) {
            let opens = label(rest).is_some_and(|(_, after)| rest.ends_with(':') || items(marker, after).is_some());
            if !opens {
                continue;
            }
            text = rest;
        }
        if let Some((name, rest)) = label(text).filter(|found| after_goto(found.1).is_some() || !is_note(found.1)) {
            reading.states.push(Written { name, line: line.number, items: Items::new() });
            text = after_goto(rest).unwrap_or(rest);
        }
        let is_remark = |text: &str| {
            let word = text.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
            let is_title = word.starts_with("state") && word.ends_with("items");
            is_title || ["", "start", "initial", "accept", "kernel", "closure"].contains(&&word[..]) || is_note(text)
        };
        match (items(marker, text), reading.states.last_mut()) {
            (Some(found), Some(state)) => {
                for item in found {
                    reading.marks_end |= item.marks_end;
                    state.items.entry(item.core).or_default().extend(item.lookaheads);
                }
            }
            (Some(_), None) => reading.unreadable.push((line.number, "name the state first, as in `I0:`".to_owned())),
            (None, _) if is_remark(text) => {}
            (None, _) => reading.unreadable.push((
                line.number,
                "write a rule of the grammar with one dot, as in `A -> a . B` or `[A -> a . B, b/$]`".to_owned(),
            )),
        }
    }
    reading.states.retain(|state| !state.items.is_empty());
    reading
}
