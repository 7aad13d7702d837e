//! The cells that have a conflict. A state may be named by its number, its items or the symbols that lead to it.

use std::collections::BTreeSet;

use crate::conflicts::{Conflict, Site, conflicts};
use crate::grammar::{ItemId, Spaced, Symbol, TerminalId, say};
use crate::homework::questions::Work;
use crate::homework::sheet::{Section, Spelling, Word};
use crate::homework::{Marker, Marking, Mistake, Tally};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::tables::lr::{LrKind, LrTable, Prefix, START_STATE, StateId};

/// The symbols along a shortest path to the state.
fn path(table: &LrTable, goal: StateId) -> Vec<Symbol> {
    let (mut queue, mut seen, mut done) = (vec![(START_STATE, Vec::new())], BTreeSet::from([START_STATE]), 0);
    while let Some((state, symbols)) = queue.get(done).cloned() {
        if state == goal {
            return symbols;
        }
        let fresh = table.states[state].transitions().filter(|edge| seen.insert(edge.1));
        queue.extend(fresh.map(|(symbol, next)| (next, [&symbols[..], &[symbol]].concat())));
        done += 1;
    }
    Vec::new()
}

/// In words that hold under any numbering.
fn name(marker: &Marker, engine: &Engine, conflict: &Conflict) -> String {
    let (grammar, ahead) = (marker.grammar(), Spaced(&conflict.lookahead[..]));
    match (engine, conflict.site) {
        (Engine::Ll(table), Site::Row(row)) => say!(grammar, "M[{}, {}]", table.rows[row].head, ahead).to_string(),
        (Engine::Lr(table), Site::State(state)) => {
            say!(grammar, "after {} on {}", Spaced(&path(table, state)), ahead).to_string()
        }
        _ => String::new(),
    }
}

fn item(marker: &Marker, text: &str) -> Option<ItemId> {
    let (head, body) = Spelling::around_arrow(text)?;
    let (grammar, words) = (marker.grammar(), marker.spelling.words(body).ok()?);
    let symbols = |words: &[Word]| -> Vec<Symbol> {
        words.iter().filter_map(|word| if let Word::Symbol(symbol) = word { Some(*symbol) } else { None }).collect()
    };
    let dot = symbols(&words[..words.iter().position(|&word| word == Word::Dot)?]).len();
    let rules = grammar.rules_of(marker.spelling.symbol(head)?.nonterminal()?);
    rules.iter().find(|&&rule| grammar.body(rule) == symbols(&words)).map(|&rule| grammar.item(rule, dot))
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
    let parts = label.trim_matches(['{', '}']).split([',', ';']).flat_map(|part| part.split(" and "));
    if let Some(items) =
        parts.map(|part| item(marker, part.trim().trim_matches(['[', ']']))).collect::<Option<Vec<_>>>()
    {
        let holds = |&state: &StateId| items.iter().all(|item| table.closure(state).contains(item));
        return Some(table.states.keys().filter(holds).map(Site::State).collect());
    }
    let prefix = Prefix::new(table, marker.spelling.symbols(without(&["after ", "After "])).ok()?);
    Some(Vec::from_iter((prefix.viable().len() == prefix.symbols.len()).then(|| Site::State(prefix.state()))))
}

type Claim = (Vec<Site>, Vec<TerminalId>);

fn claims(marker: &Marker, engine: &Engine, work: &Work, text: &str) -> Option<Vec<Claim>> {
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
        let text = text.trim().trim_start_matches("- ");
        one(text).or_else(|| [": ", " (", " = "].into_iter().find_map(|mark| one(text.rsplit_once(mark)?.0)))
    };
    remarked(text).or_else(|| {
        let parted = text.replace("], ", "];").replace(", state", ";state");
        parted.split(';').map(remarked).collect::<Option<Vec<_>>>().map(|parts| parts.concat())
    })
}

pub(super) fn mark(marker: &Marker, parser: ParserKind, section: &Section, work: &Work) -> Result<Marking, Refusal> {
    let (engine, mut marking) = (marker.engine(parser, marker.augment())?, Marking::default());
    let truth = conflicts(&engine).unwrap_or_default().raw;
    let (mut found, mut says_none) = (BTreeSet::new(), false);
    let hint = "A conflict is a cell with two entries. Check each row.";
    let mistake = |at: String, line, message: &str| Mistake {
        at,
        line,
        message: message.into(),
        hint: hint.into(),
        ..Mistake::default()
    };
    for line in &section.lines {
        let Some(claims) = claims(marker, &engine, work, &line.text) else {
            let lower = line.text.trim().trim_matches(['`', '.']).to_lowercase();
            if matches!(&lower[..], "none" | "no" | "∅") || lower.contains("no conflict") {
                says_none = true;
            } else {
                let why = "write a cell like `state 7 on +`, `after E + E on +` or `M[A, a]`, or `none`";
                marking.unreadable.push((line.number, why.to_owned()));
            }
            continue;
        };
        for (sites, ahead) in claims {
            let mut meant = (0..truth.len())
                .filter(|&id| sites.contains(&truth[id].site) && truth[id].lookahead[..] == ahead[..])
                .peekable();
            if meant.peek().is_none() {
                let message = say!(marker.grammar(), "There is no conflict there on {}.", Spaced(&ahead));
                marking.mistakes.push(mistake(line.text.trim().to_owned(), Some(line.number), message.as_str()));
            }
            found.extend(meant);
        }
    }
    let extra = marking.mistakes.len();
    let missed = (0..truth.len()).filter(|id| !found.contains(id));
    marking
        .mistakes
        .extend(missed.map(|id| mistake(name(marker, &engine, &truth[id]), None, "This cell has a conflict.")));
    if found.is_empty() {
        return Ok(Marking { credit: f64::from(says_none && marking.mistakes.is_empty()), ..marking });
    }
    let rows = engine.lr_table().map_or(marker.grammar().nonterminals.len() - 1, |table| table.states.len());
    let room = (rows * marker.grammar().columns().len()).saturating_sub(truth.len());
    Ok(Marking {
        credit: Tally { right: found.len(), missing: truth.len() - found.len(), extra, room }.credit(),
        ..marking
    })
}

pub(super) fn key(marker: &Marker, parser: ParserKind) -> Result<Vec<String>, Refusal> {
    let engine = marker.engine(parser, marker.augment())?;
    let lines: Vec<String> =
        conflicts(&engine).iter().flatten().map(|conflict| name(marker, &engine, conflict)).collect();
    Ok(if lines.is_empty() { vec!["none".to_owned()] } else { lines })
}
