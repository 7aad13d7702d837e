//! The JSON of `conflicts`.

use std::io::{self, Write};

use serde_json::json;

use super::{Findings, name};
use crate::conflicts::{CauseId, ConflictId, Example, Obstacle, Site, Verdict};
use crate::grammar::Grammar;
use crate::parsers::{Action, Engine};
use crate::report::json::{self, Object, lookahead, names};
use crate::report::methods::ll::row_name;
use crate::report::methods::lr::settlement;

fn action(action: Action) -> String {
    match action {
        Action::Shift(state) => format!("s{state}"),
        Action::Reduce(rule) => format!("r{rule}"),
        Action::Expand(rule) => format!("e{rule}"),
        _ => "acc".to_owned(),
    }
}

fn example(out: &mut dyn Write, grammar: &Grammar, example: &Example) -> io::Result<()> {
    let mut object = Object::open(out)?;
    object.member("action", action(example.action))?;
    object.member("sentence", names(grammar, &example.tree.sentence()))?;
    object.member("at", example.at)?;
    object.member("obeys_precedence", example.obeys_precedence)?;
    json::tree(object.key("tree")?, grammar, &example.tree)?;
    object.close()
}

fn conflict(out: &mut dyn Write, findings: &Findings, id: ConflictId, cause: CauseId) -> io::Result<()> {
    let (grammar, conflict) = (findings.grammar(), &findings.conflicts[id]);
    let mut object = Object::open(out)?;
    match (conflict.site, &findings.engine) {
        (Site::State(state), _) => object.member("state", state)?,
        (Site::Row(row), Engine::Ll(table)) => {
            object.member("nonterminal", grammar.name(table.rows[row].head))?;
            object.member("row", row_name(table, row).as_str())?;
        }
        (Site::Row(_), _) => {}
    }
    object.member("lookahead", lookahead(grammar, &conflict.lookahead))?;
    object.member("actions", conflict.actions.iter().copied().map(action).collect::<Vec<_>>())?;
    object.member("cause", cause)?;
    if let Some(explanation) = &findings.explanations[id] {
        object.member("prefix", names(grammar, &explanation.prefix))?;
        match explanation.verdict {
            Verdict::Ambiguous => object.member("verdict", "ambiguous")?,
            Verdict::Stronger(parser) => {
                object.member("verdict", "needs-stronger-parser")?;
                object.member("resolved_by", parser)?;
            }
            Verdict::Blocked(obstacle) => {
                object.member("verdict", "undecided")?;
                match obstacle {
                    Obstacle::Unproductive(head) => object.member("unproductive", grammar.name(head))?,
                    Obstacle::HiddenConflict(parser) => object.member("hidden_conflict_in", parser)?,
                }
            }
            Verdict::Undecided { pairs, k, .. } => {
                object.member("verdict", "undecided")?;
                object.member("searched", json!({"pairs": pairs, "lookahead": k}))?;
            }
        }
        object.list("examples", &explanation.examples, |out, found| example(out, grammar, found))?;
    }
    object.close()
}

/// The members of the top object that describe the picked conflicts and all the causes.
pub(crate) fn members(object: &mut Object<'_>, findings: &Findings, picked: &[ConflictId]) -> io::Result<()> {
    let mut owners = vec![CauseId::new(0); findings.conflicts.len()];
    findings
        .causes
        .iter_enumerated()
        .for_each(|(id, cause)| cause.conflicts.iter().for_each(|member| owners[member.index()] = id));
    object.member("parser", findings.engine.kind())?;
    object.list("conflicts", picked, |out, &id| conflict(out, findings, id, owners[id.index()]))?;
    object.list("causes", findings.causes.iter_enumerated(), |out, (id, cause)| {
        let (name, line) = (name(findings.pattern(id)), findings.line(id));
        json::value(out, json!({"name": name, "line": line, "rules": cause.rules, "cells": cause.conflicts.len()}))
    })
}

pub(crate) fn settled(object: &mut Object<'_>, engine: &Engine) -> io::Result<()> {
    let Some(table) = engine.lr_table() else { return Ok(()) };
    let cells =
        table.states.iter_enumerated().flat_map(|(id, state)| state.settled.iter().map(move |&settled| (id, settled)));
    object.list("settled", cells, |out, (id, settled)| {
        let (token, reason) =
            (table.grammar().name(settled.terminal), settlement(table.grammar(), settled).to_string());
        json::value(out, json!({"state": id, "lookahead": token, "rule": settled.rule, "reason": reason}))
    })
}
