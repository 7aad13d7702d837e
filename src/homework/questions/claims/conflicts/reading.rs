//! The cells that a line names. A state may be named by its number, its items or the symbols that lead to it.

use crate::conflicts::Site;
use crate::grammar::typed::around_arrow;
use crate::grammar::{ItemId, Symbol, TerminalId};
use crate::homework::Marker;
use crate::homework::questions::Work;
use crate::homework::sheet::{Spelling, Word, prose};
use crate::parsers::{Engine, ParserKind};
use crate::tables::lr::{LrKind, Prefix, StateId};

fn item(marker: &Marker, text: &str) -> Option<ItemId> {
    let (head, body) = around_arrow(text)?;
    let (grammar, words) = (marker.grammar(), marker.spelling.words(body).ok()?);
    let symbols = |words: &[Word]| -> Vec<Symbol> {
        words.iter().filter_map(|word| if let Word::Symbol(symbol) = word { Some(*symbol) } else { None }).collect()
    };
    let dot = symbols(&words[..words.iter().position(|&word| word == Word::Dot)?]).len();
    let rules = grammar.rules_of(marker.spelling.symbol(head)?.nonterminal()?);
    rules.iter().find(|&&rule| grammar.body(rule) == symbols(&words)).map(|&rule| grammar.item(rule, dot))
}

pub(super) fn items(marker: &Marker, text: &str) -> Option<Vec<ItemId>> {
    let parts = text.trim_matches(['{', '}']).split([',', ';']).flat_map(|part| part.split(" and "));
    let one = |part: &str| item(marker, part.trim().trim_matches(['[', ']']));
    let noted = |part| one(part).or_else(|| prose::without_notes(part).find_map(one));
    one(text).map(|item| vec![item]).or_else(|| parts.map(noted).collect())
}

/// Every state or row that the words can mean.
fn sites(marker: &Marker, engine: &Engine, work: &Work, text: &str) -> Option<Vec<Site>> {
    let text = text.trim();
    let without = |words: &[&str]| words.iter().fold(text, |text, word| text.strip_prefix(word).unwrap_or(text).trim());
    let table = match engine {
        Engine::Ll(table) => {
            let head = marker.spelling.symbol(text).or_else(|| marker.spelling.symbol(without(&["row "])))?;
            return Some(table.rows.keys().filter(|&row| head == table.rows[row].head.into()).map(Site::Row).collect());
        }
        _ => engine.lr_table()?,
    };
    let label = without(&["in ", "In ", "state ", "State "]);
    if let Ok(number) = label.trim_start_matches(['I', 'S', 's']).parse::<usize>() {
        let mut kinds = vec![table.kind];
        if !matches!(table.kind, LrKind::Canonical(_)) {
            kinds.extend([LrKind::Lr0, LrKind::Slr, LrKind::Lalr]);
        }
        let own = kinds.into_iter().find_map(|kind| work.lr.state(kind, label));
        let state = own.or_else(|| (number < table.states.len()).then(|| StateId::new(number)));
        return Some(Vec::from_iter(state.map(Site::State)));
    }
    if let Some(items) = items(marker, label) {
        let holds = |&state: &StateId| items.iter().all(|item| table.closure(state).contains(item));
        return Some(table.states.keys().filter(holds).map(Site::State).collect());
    }
    let prefix = Prefix::new(table, marker.spelling.symbols(without(&["after ", "After "])).ok()?);
    Some(Vec::from_iter((prefix.viable().len() == prefix.symbols.len()).then(|| Site::State(prefix.state()))))
}

pub(super) type Claim = (Vec<Site>, Vec<TerminalId>);

pub(super) fn claims(marker: &Marker, engine: &Engine, work: &Work, text: &str) -> Option<Vec<Claim>> {
    let terminals = |text: &str| -> Option<Vec<TerminalId>> {
        marker
            .spelling
            .symbols(text)
            .ok()
            .filter(|symbols| !symbols.is_empty())?
            .into_iter()
            .map(Symbol::terminal)
            .collect()
    };
    let is_deep = matches!(engine.kind(), ParserKind::Ll(2..) | ParserKind::Lr(LrKind::Canonical(2..)));
    let cell = |(place, ahead): (&str, &str)| {
        let sites = sites(marker, engine, work, place)?;
        let one = terminals(ahead).filter(|string| is_deep || string.len() == 1).map(|string| vec![string]);
        let several =
            || ahead.split([',', ' ']).filter(|word| !matches!(*word, "" | "and" | "or")).map(terminals).collect();
        let strings: Vec<Vec<TerminalId>> = one.or_else(several).filter(|strings| !strings.is_empty())?;
        Some(strings.into_iter().map(|string| (sites.clone(), string)).collect::<Vec<_>>())
    };
    let one = |text: &str| {
        let bracketed = || text.split_once(['[', '('])?.1.strip_suffix([']', ')'])?.split_once(',');
        text.match_indices(" on ")
            .find_map(|(at, _)| cell((&text[..at], &text[at + 4..])))
            .or_else(|| cell(bracketed()?))
    };
    // What kind of conflict it is may follow.
    let remarked = |text: &str| {
        let text = prose::unlisted(text);
        one(text).or_else(|| [": ", " (", " = "].into_iter().find_map(|mark| one(text.rsplit_once(mark)?.0)))
    };
    let listed = || {
        let parted = text.replace("], ", "];").replace(", state", ";state");
        parted.split(';').map(remarked).collect::<Option<Vec<_>>>().map(|parts| parts.concat())
    };
    let paired = || pairs(text)?.into_iter().map(cell).collect::<Option<Vec<_>>>().map(|parts| parts.concat());
    let stated = || {
        let cells = in_words(marker, engine, text)?;
        let claim = |(place, terminal): (&str, TerminalId)| Some((sites(marker, engine, work, place)?, vec![terminal]));
        cells.into_iter().map(claim).collect()
    };
    let unstopped = || remarked(text.trim_end().strip_suffix('.')?);
    let braced = || {
        let (inside, rest) = text.split_once('{')?.1.split_once('}')?;
        let (sites, words) = (sites(marker, engine, work, inside)?, Vec::from_iter(rest.split_whitespace()));
        let after = &words[words.iter().position(|&word| word == "on")? + 1..];
        Some(lookaheads(&marker.spelling, after).into_iter().map(|next| (sites.clone(), vec![next])).collect())
    };
    let whole = || {
        let words = Vec::from_iter(text.split_whitespace());
        let named = states(&words).into_iter().filter(|_| !words.contains(&"on") && engine.lr_table().is_some());
        named.map(|(_, state)| Some((sites(marker, engine, work, state)?, Vec::new()))).collect()
    };
    remarked(text).or_else(unstopped).or_else(listed).or_else(paired).or_else(stated).or_else(braced).or_else(whole)
}

/// The place and the lookahead of each `(A, a)` or `[7, +]`. A bracket may be a lookahead itself.
fn pairs(text: &str) -> Option<Vec<(&str, &str)>> {
    let (mut found, mut rest) = (Vec::new(), prose::unlisted(text));
    while let Some((_, inside)) = rest.split_once(['[', '(']) {
        let (place, ahead) = inside.split_once(',')?;
        let ahead = ahead.trim_start();
        let end = ahead.char_indices().skip(1).find(|found| matches!(found.1, ')' | ']'))?.0;
        found.push((place, &ahead[..end]));
        rest = &ahead[end..];
    }
    (!found.is_empty()).then_some(found)
}

fn unpunctuated(word: &str) -> &str {
    word.trim_end_matches([',', '.', ':', ';'])
}

/// Each word that names a state, as in `state 7` or `I7`, with its place among the words.
fn states<'a>(words: &[&'a str]) -> Vec<(usize, &'a str)> {
    let state = |(place, word): (usize, &&'a str)| {
        let name = unpunctuated(word).trim_matches(['(', ')', '*']);
        let is_announced = place > 0 && matches!(words[place - 1].to_lowercase().as_str(), "state" | "(state" | "row");
        let number = name.strip_prefix(['I', 'S']).or(is_announced.then_some(name))?;
        number.parse::<usize>().ok().map(|_| (place, name))
    };
    words.iter().enumerate().filter_map(state).collect()
}

fn rows<'a>(spelling: &Spelling, words: &[&'a str]) -> Vec<(usize, &'a str)> {
    let names = words.iter().map(|word| unpunctuated(word)).enumerate();
    names.filter(|(_, name)| spelling.symbol(name).and_then(Symbol::nonterminal).is_some()).collect()
}

/// The terminals that the words open with, as far as commas, "and" and "or" join them.
fn lookaheads(spelling: &Spelling, words: &[&str]) -> Vec<TerminalId> {
    let terminal = |word: &str| spelling.symbol(word).or_else(|| spelling.symbol(unpunctuated(word)))?.terminal();
    let is_filler = |word: &str| matches!(word, "the" | "input" | "symbol" | "token" | "terminal" | "lookahead");
    let (mut found, mut is_due) = (Vec::new(), true);
    for &word in words.iter().skip_while(|word| terminal(word).is_none() && is_filler(word)) {
        match terminal(word).filter(|_| is_due) {
            Some(next) => found.push(next),
            None if matches!(word, "and" | "or") => {}
            None => break,
        }
        is_due = word.ends_with(',') || matches!(word, "and" | "or");
    }
    found
}

/// `There is a shift/reduce conflict in state 2 on =`, `I2, =` or `row A, column a`.
fn in_words<'a>(marker: &Marker, engine: &Engine, text: &'a str) -> Option<Vec<(&'a str, TerminalId)>> {
    let (spelling, words) = (&marker.spelling, Vec::from_iter(prose::unlisted(text).split_whitespace()));
    let places = if matches!(engine, Engine::Ll(_)) { rows(spelling, &words) } else { states(&words) };
    let announced = |words: &[&str]| {
        let is_sign = |word: &str| matches!(word.to_lowercase().as_str(), "on" | "column" | "under" | "for" | "with");
        let starts = (0..words.len()).filter(|&at| is_sign(words[at]));
        starts.map(|at| lookaheads(spelling, &words[at + 1..])).find(|found| !found.is_empty())
    };
    let mut cells = Vec::new();
    for (order, &(at, place)) in places.iter().enumerate() {
        let after = &words[at + 1..places.get(order + 1).map_or(words.len(), |next| next.0)];
        let next = || words[at].ends_with([',', ':']).then(|| lookaheads(spelling, after));
        let before = || announced(&words[..at]).filter(|_| places.len() == 1);
        let found = announced(after).or_else(before).or_else(next).unwrap_or_default();
        // A later nonterminal may be part of a rule that is quoted, but a later state is meant.
        if found.is_empty() && (order == 0 || place.ends_with(|c: char| c.is_ascii_digit()) && !place.starts_with('S'))
        {
            return None;
        }
        cells.extend(found.into_iter().map(|terminal| (place, terminal)));
    }
    (!cells.is_empty()).then_some(cells)
}

/// Whether the line tries to say where a conflict is.
pub(in crate::homework::questions) fn names_a_cell(marker: &Marker, text: &str) -> bool {
    let words = Vec::from_iter(text.split_whitespace());
    let is_claim = words.contains(&"on") || text.contains("conflict");
    is_claim && !(states(&words).is_empty() && rows(&marker.spelling, &words).is_empty())
}
