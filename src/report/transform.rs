//! A transformed grammar as a file: written afresh under its reasons, or worked into the user's own text.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use super::{Block, Document, analysis, json};
use crate::base::text::Line;
use crate::base::words::counted;
use crate::grammar::Grammar;
use crate::notation::{self, Notation, Source};
use crate::store::Subject;
use crate::transform::{Obstacle, Transformation};

pub(crate) type Stage = (Transformation, Vec<Line>);

pub(crate) fn obstacle(obstacle: Obstacle) -> Line {
    match obstacle {
        Obstacle::Limit(limit) => limit.to_string().into(),
        Obstacle::EmptyLanguage => {
            "The language is empty, so no rule would be left. Give the start symbol a way to end in terminals.".into()
        }
    }
}

/// The first few steps.
pub(crate) fn reasons(steps: &[Line]) -> Vec<Line> {
    const MOST: usize = 20;
    let mut lines: Vec<_> = steps.iter().take(MOST).map(|step| step.clone().clipped(400)).collect();
    lines.extend((steps.len() > MOST).then(|| format!("And {}.", counted(steps.len() - MOST, "more step")).into()));
    lines.extend(steps.is_empty().then(|| "There is nothing to change.".into()));
    lines
}

pub(crate) fn file(grammar: &Grammar, stages: &[Stage]) -> String {
    let mut text = String::new();
    for (transformation, steps) in stages {
        text += &format!("# {}\n", transformation.title());
        text.extend(reasons(steps).iter().map(|reason| format!("#   {reason}\n")));
    }
    text + "\n" + &notation::write(grammar)
}

/// For the formats that are to look at, and not to read back.
pub(crate) fn document(grammar: &Grammar, stages: &[Stage]) -> Document<'static> {
    let stage =
        |(transformation, steps): &Stage| [Block::heading(transformation.title()), Block::Lines(reasons(steps))];
    stages.iter().flat_map(stage).chain([Block::heading("Rules"), Block::Lines(analysis::rules(grammar))]).collect()
}

pub(crate) fn value(grammar: &Grammar, stages: &[Stage]) -> Value {
    let steps = stages.iter().flat_map(|(transformation, steps)| {
        let name = clap::ValueEnum::to_possible_value(transformation).map(|value| value.get_name().to_owned());
        steps.iter().map(move |step| json!({"transformation": name, "reason": step.as_str()}))
    });
    json!({"start": grammar.name(grammar.start), "rules": json::rules(grammar), "steps": steps.collect::<Value>()})
}

/// The subject's text changed to say `grammar`, unless its notation cannot be written.
pub(crate) fn revised(subject: &Subject, grammar: &Grammar) -> Option<String> {
    if !matches!(subject.notation, Notation::Plain | Notation::Spaced | Notation::Words | Notation::Letters) {
        return None;
    }
    let written = notation::write(grammar);
    let comments = subject.source.text.lines().filter(|line| comment(line.trim_start()) == Some(line.trim_start()));
    let afresh = comments.flat_map(|line| [line, "\n"]).collect::<String>() + &written;
    spliced(subject, grammar, &written).into_iter().chain([afresh]).find(|text| {
        let source = Source { name: subject.source.name.clone(), text: text.clone() };
        notation::read(&source, &subject.options).is_ok_and(|reading| {
            let read = &reading.grammar;
            read.name(read.start) == grammar.name(grammar.start) && by_head(read) == by_head(grammar)
        })
    })
}

fn comment(text: &str) -> Option<&str> {
    ["#", "//"].iter().filter_map(|sign| text.find(sign)).min().map(|at| &text[at..])
}

fn by_head(grammar: &Grammar) -> BTreeMap<&str, Vec<Vec<&str>>> {
    let mut heads: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for (_, rule) in grammar.written_rules() {
        heads.entry(grammar.name(rule.head)).or_default().push(json::names(grammar, &rule.body));
    }
    heads
}

/// Replaces only the lines of the heads that changed. New heads follow the head that they follow in `written`.
fn spliced(subject: &Subject, grammar: &Grammar, written: &str) -> Option<String> {
    let (old, text) = (&subject.analysis.grammar, &subject.source.text);
    let (before, after) = (by_head(old), by_head(grammar));
    let starts: Vec<_> = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
    let line_of = |offset: usize| starts.partition_point(|&start| start <= offset) - 1;
    let mut lines: Vec<String> = text.split('\n').map(|line| format!("{line}\n")).collect();
    let (mut spans, mut remarks) = (BTreeMap::new(), BTreeMap::new());
    let mut replaced = BTreeSet::new();
    for (_, rule) in old.written_rules() {
        let (name, place) = (old.name(rule.head), rule.place.as_ref()?);
        let (first, last) = (line_of(place.body.start), line_of(place.body.end));
        spans.entry(name).or_insert((first, last)).1 = last;
        if before.get(name) != after.get(name) {
            replaced.extend(first..=last);
            remarks.insert(last, place.body.end);
        }
    }
    for line in replaced {
        let rest = remarks.get(&line).and_then(|&end| comment(text.get(end..)?.split('\n').next()?));
        lines[line] = rest.map(|remark| format!("{remark}\n")).unwrap_or_default();
    }
    // The rules come last in `written`, and only the first line of a head starts at the margin.
    let mut blocks: Vec<String> = Vec::new();
    for line in written.split_inclusive('\n') {
        match blocks.last_mut() {
            Some(block) if line.starts_with(' ') => block.push_str(line),
            _ => blocks.push(line.to_owned()),
        }
    }
    let blocks = blocks.get(blocks.len().checked_sub(after.len())?..)?;
    let mut anchor = None;
    for (name, block) in grammar.written_nonterminals().map(|head| grammar.name(head)).zip(blocks) {
        let is_kept = before.get(name) == after.get(name);
        anchor = spans.get(name).map(|&(first, last)| if is_kept { last } else { first }).or(anchor);
        match anchor {
            _ if is_kept => {}
            Some(line) => lines[line].push_str(block),
            None => lines[spans.values().min()?.0].insert_str(0, block),
        }
    }
    Some(lines.concat().trim_end_matches('\n').to_owned() + "\n")
}
