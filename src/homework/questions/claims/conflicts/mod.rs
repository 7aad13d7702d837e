//! The cells that have a conflict.

mod reading;

use std::collections::BTreeSet;

pub(in crate::homework::questions) use self::reading::names_a_cell;
use crate::base::text::Line;
use crate::conflicts::{Conflict, Site, conflicts};
use crate::grammar::{Spaced, Symbol, TerminalId, say};
use crate::homework::questions::Work;
use crate::homework::sheet::{Section, SheetLine, prose};
use crate::homework::{Marker, Marking, Mistake, Tally};
use crate::parsers::{Engine, ParserKind, Refusal};
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId};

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

/// What to say if the line gives the conflict a kind that it does not have.
fn wrong_kind(conflict: &Conflict, text: &str) -> Option<&'static str> {
    let text = text.to_lowercase().replace(['-', '–'], "/");
    let (shifts, reductions) = (!conflict.shifting.is_empty(), conflict.rules().count());
    match (text.contains("shift/reduce"), text.contains("reduce/reduce")) {
        (true, false) if !shifts && matches!(conflict.site, Site::State(_)) => Some("It is a reduce/reduce conflict."),
        (false, true) if shifts && reductions == 1 => Some("It is a shift/reduce conflict."),
        _ => None,
    }
}

/// Whether the student's own table has a conflict in the cell that stands for this one of the true table.
fn is_in_own_table(own: &Engine, engine: &Engine, site: Site, ahead: &[TerminalId]) -> bool {
    let kernel = |table: &LrTable, state: StateId| {
        let items = table.states[state].kernel.iter().map(|&item| table.grammar().items[item]);
        BTreeSet::from_iter(items.map(|item| (item.rule, item.dot)))
    };
    let is_same = |theirs: Site| match (theirs, site, own.lr_table().zip(engine.lr_table())) {
        (Site::State(theirs), Site::State(ours), Some((own, true_table))) => {
            kernel(own, theirs) == kernel(true_table, ours)
        }
        _ => theirs == site,
    };
    conflicts(own).iter().flatten().any(|conflict| conflict.lookahead[..] == *ahead && is_same(conflict.site))
}

fn says_none(marker: &Marker, text: &str) -> bool {
    let lower = text.trim().trim_matches(['`', '.']).to_lowercase();
    let denies = lower.split_once("no ").is_some_and(|(_, rest)| rest.contains("conflict"));
    matches!(&lower[..], "none" | "no" | "∅") || lower.contains("no conflict") || denies && !names_a_cell(marker, text)
}

struct Review<'a> {
    marker: &'a Marker,
    engine: &'a Engine,
    own_table: Option<&'a Engine>,
    truth: Vec<Conflict>,
    found: BTreeSet<usize>,
    marking: Marking,
}

impl Review<'_> {
    fn mistake(at: String, line: Option<usize>, message: impl Into<Line>) -> Mistake {
        let hint = "A conflict is a cell with two entries. Check each row.".into();
        Mistake { at, line, message: message.into(), hint, ..Mistake::default() }
    }

    /// With no lookahead, a claim is about a whole state.
    fn claim(&mut self, line: &SheetLine, (sites, ahead): reading::Claim, is_single: bool) {
        let is_meant = |conflict: &Conflict| {
            sites.contains(&conflict.site) && (ahead.is_empty() || conflict.lookahead[..] == ahead[..])
        };
        let meant = Vec::from_iter((0..self.truth.len()).filter(|&id| is_meant(&self.truth[id])));
        let message = match meant.first() {
            Some(_) if ahead.is_empty() && self.engine.kind() != ParserKind::Lr(LrKind::Lr0) => {
                Some("Say on which lookahead.".into())
            }
            Some(&id) => wrong_kind(&self.truth[id], &line.text).filter(|_| is_single).map(Line::from),
            None if ahead.is_empty() => Some("There is no conflict there.".into()),
            None => Some(say!(self.marker.grammar(), "There is no conflict there on {}.", Spaced(&ahead))),
        };
        let is_own = |own| sites.iter().any(|&site| is_in_own_table(own, self.engine, site, &ahead));
        let follows_through = meant.is_empty() && self.own_table.is_some_and(is_own);
        let mistake = message.map(|message| Self::mistake(line.text.trim().to_owned(), Some(line.number), message));
        self.marking.mistakes.extend(mistake.map(|mistake| Mistake { follows_through, ..mistake }));
        self.found.extend(meant);
    }

    fn missed(&self, conflict: &Conflict) -> Mistake {
        let lacks_it = |own| !is_in_own_table(own, self.engine, conflict.site, &conflict.lookahead);
        let mistake = Self::mistake(name(self.marker, self.engine, conflict), None, "This cell has a conflict.");
        Mistake { follows_through: self.own_table.is_some_and(lacks_it), is_place_secret: true, ..mistake }
    }

    fn marking(mut self, says_none: bool) -> Marking {
        let is_strict = self.marker.conventions.charge_follow_through;
        let charged = |all: &[Mistake]| all.iter().filter(|mistake| is_strict || !mistake.follows_through).count();
        let (extra, has_answer) = (charged(&self.marking.mistakes), says_none || !self.marking.mistakes.is_empty());
        let missed = (0..self.truth.len()).filter(|id| !self.found.contains(id));
        let missed = Vec::from_iter(missed.map(|id| self.missed(&self.truth[id])));
        let grammar = self.marker.grammar();
        let rows = self.engine.lr_table().map_or(grammar.nonterminals.len() - 1, |table| table.states.len());
        let room = (rows * grammar.columns().len()).saturating_sub(self.truth.len());
        let tally = Tally { right: self.found.len(), missing: charged(&missed), extra, room };
        let credit = if tally.right > 0 { tally.credit() } else { f64::from(has_answer && tally.missing + extra == 0) };
        // A line that cannot be read may name the rest.
        if self.marking.unreadable.is_empty() || says_none {
            self.marking.mistakes.extend(missed);
        }
        Marking { credit, ..self.marking }
    }
}

pub(super) fn mark(marker: &Marker, parser: ParserKind, section: &Section, work: &Work) -> Result<Marking, Refusal> {
    let engine = &marker.engine(parser, marker.augment())?;
    let (truth, own_table) = (conflicts(engine).unwrap_or_default().raw, work.own_table(parser));
    let mut review = Review { marker, engine, own_table, truth, found: BTreeSet::new(), marking: Marking::default() };
    let (denials, lines): (Vec<_>, Vec<_>) = section.lines.iter().partition(|line| says_none(marker, &line.text));
    let mut follows_claim = false;
    for line in lines {
        // The items in conflict may be listed under their cell.
        if follows_claim && reading::items(marker, prose::unlisted(&line.text)).is_some() {
            continue;
        }
        let claims = reading::claims(marker, engine, work, &line.text).unwrap_or_default();
        let (is_single, why) =
            (claims.len() == 1, "write a cell like `state 7 on +`, `after E + E on +` or `M[A, a]`, or `none`");
        review.marking.unreadable.extend(claims.is_empty().then(|| (line.number, why.to_owned())));
        follows_claim |= !claims.is_empty();
        claims.into_iter().for_each(|claim| review.claim(line, claim, is_single));
    }
    Ok(review.marking(!denials.is_empty()))
}

pub(super) fn key(marker: &Marker, parser: ParserKind) -> Result<Vec<String>, Refusal> {
    let engine = marker.engine(parser, marker.augment())?;
    let lines: Vec<String> =
        conflicts(&engine).iter().flatten().map(|conflict| name(marker, &engine, conflict)).collect();
    Ok(if lines.is_empty() { vec!["none".to_owned()] } else { lines })
}
