//! The JSON of each command. It is compact, and written as it is made.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::analysis::fixed_classes;
use super::methods::ll::row_name;
use super::table::{Detail, conflicted_states};
use crate::analysis::{DeepSets, Strings};
use crate::base::text::Line;
use crate::grammar::{Grammar, NonterminalId, NonterminalSet, Symbol, TerminalId, Tree, TreeIndex, TreeNode};
use crate::parsers::{BranchId, Ending, Engine, Trace, UNKNOWN};
use crate::store::Subject;
use crate::tables::classes::Classes;
use crate::tables::ll::{Depth, LlTable};
use crate::tables::lr::{LrKind, LrTable, StateId};

/// An object that is written a member at a time.
pub(crate) struct Object<'a> {
    out: &'a mut dyn Write,
    separator: &'static str,
}

impl<'a> Object<'a> {
    pub(crate) fn open(out: &'a mut dyn Write) -> io::Result<Self> {
        out.write_all(b"{")?;
        Ok(Self { out, separator: "" })
    }

    /// The caller writes the value.
    pub(crate) fn key(&mut self, key: &'static str) -> io::Result<&mut dyn Write> {
        write!(self.out, "{}\"{key}\":", std::mem::replace(&mut self.separator, ","))?;
        Ok(self.out)
    }

    pub(crate) fn member(&mut self, key: &'static str, value: impl serde::Serialize) -> io::Result<()> {
        Ok(serde_json::to_writer(self.key(key)?, &value)?)
    }

    pub(crate) fn list<T>(
        &mut self,
        key: &'static str,
        members: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut dyn Write, T) -> io::Result<()>,
    ) -> io::Result<()> {
        self.key(key)?.write_all(b"[")?;
        for (place, member) in members.into_iter().enumerate() {
            self.out.write_all(if place == 0 { b"" } else { b"," })?;
            write(self.out, member)?;
        }
        self.out.write_all(b"]")
    }

    pub(crate) fn close(self) -> io::Result<()> {
        self.out.write_all(b"}")
    }
}

pub(crate) fn value(out: &mut dyn Write, value: Value) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &value)?)
}

pub(crate) fn names<'a, S: Copy + Into<Symbol>>(grammar: &'a Grammar, symbols: &[S]) -> Vec<&'a str> {
    symbols.iter().map(|&symbol| grammar.name(symbol)).collect()
}

pub(crate) fn lookahead(grammar: &Grammar, terminals: &[TerminalId]) -> String {
    names(grammar, terminals).join(" ")
}

pub(crate) fn rules(grammar: &Grammar) -> Value {
    grammar
        .written_rules()
        .map(|(_, rule)| json!({"head": grammar.name(rule.head), "body": names(grammar, &rule.body)}))
        .collect()
}

fn strings(grammar: &Grammar, set: &Strings) -> Value {
    set.iter().map(|string| lookahead(grammar, string)).collect()
}

fn depth(grammar: &Grammar, depth: &Depth) -> Value {
    match depth {
        Depth::Least { k, is_strong } => json!({"least_k": k, "strong": is_strong}),
        Depth::LeftRecursive(head) => json!({"least_k": null, "left_recursive": grammar.name(*head)}),
        Depth::Beyond { k, fork, .. } => {
            let examples = fork.iter().flat_map(|fork| {
                let sides = fork.trees.iter().zip(fork.rules);
                sides.map(
                    |(tree, rule)| json!({"rule": rule, "sentence": names(grammar, &tree.sentence()), "at": fork.at}),
                )
            });
            json!({"least_k": null, "tried_up_to": k, "examples": examples.collect::<Value>()})
        }
    }
}

/// The sets can grow with the square of the grammar, so they are written one at a time.
fn by_nonterminal<T: serde::Serialize>(
    out: &mut dyn Write,
    grammar: &Grammar,
    set_of: impl Fn(NonterminalId) -> T,
) -> io::Result<()> {
    let entries = grammar.written_nonterminals().map(|head| (grammar.name(head), set_of(head)));
    Ok(serde::Serializer::collect_map(&mut serde_json::Serializer::new(out), entries)?)
}

pub(crate) fn analysis(
    out: &mut dyn Write,
    subject: &Subject,
    classes: &Classes,
    deep: Option<&DeepSets>,
) -> io::Result<()> {
    let analysis = &subject.analysis;
    let (grammar, faults) = (&analysis.grammar, analysis.faults());
    let members = |set: &NonterminalSet| -> Value {
        grammar.written_nonterminals().filter(|&head| set.contains(head)).map(|head| grammar.name(head)).collect()
    };
    let mut object = Object::open(out)?;
    object.member("start", grammar.name(grammar.start))?;
    object.member("read_as", &subject.notes)?;
    object.member("rules", rules(grammar))?;
    object.member("nullable", members(&analysis.nullable))?;
    by_nonterminal(object.key("first")?, grammar, |head| names(grammar, &grammar.in_order(analysis.first(head))))?;
    by_nonterminal(object.key("follow")?, grammar, |head| names(grammar, &grammar.in_order(analysis.follow(head))))?;
    object.member("left_recursive", members(&faults.left_recursive))?;
    object.member("cyclic", members(&faults.cyclic))?;
    object.member("unreachable", members(&faults.unreachable))?;
    object.member("unproductive", members(&faults.unproductive))?;
    let fits = fixed_classes(classes).map(|(kind, fit)| (kind.name(), fit.suits()));
    object.member("classes", Value::from_iter(fits))?;
    object.member("ll", depth(grammar, &classes.depth))?;
    if let Some(deep) = deep {
        object.member("k", deep.k)?;
        by_nonterminal(object.key("first_k")?, grammar, |head| strings(grammar, &deep.first[head]))?;
        by_nonterminal(object.key("follow_k")?, grammar, |head| strings(grammar, &deep.follow[head]))?;
    }
    object.close()
}

pub(crate) fn table(out: &mut dyn Write, engine: &Engine, detail: Detail) -> io::Result<()> {
    let mut object = Object::open(out)?;
    object.member("parser", engine.kind())?;
    match engine {
        Engine::Ll(table) => ll_table(&mut object, table, detail)?,
        Engine::Lr(table) => lr_table(&mut object, table, detail)?,
        _ => {
            object.member("conflicted_cells", engine.conflict_count())?;
            if let Some(grid) = super::methods::presenter(engine).fixed_grid().filter(|_| detail == Detail::Whole) {
                let cells = |row| {
                    grid.filled(row)
                        .into_iter()
                        .map(|column| (grid.header(column).to_string(), grid.cell(row, column).to_string()))
                        .collect::<Value>()
                };
                object.member(
                    "rows",
                    (0..grid.rows()).map(|row| (grid.label(row).to_string(), cells(row))).collect::<Value>(),
                )?;
            }
        }
    }
    object.close()
}

fn ll_table(object: &mut Object<'_>, table: &LlTable, detail: Detail) -> io::Result<()> {
    let grammar = &table.analysis.grammar;
    object.member("row_count", table.rows.len())?;
    object.member("conflicted_cells", table.conflicts().count())?;
    if detail == Detail::Whole {
        let cells = |row| -> Value {
            table
                .filled(row)
                .iter()
                .map(|column| (lookahead(grammar, column), json!(table.cell(row, column)[..])))
                .collect()
        };
        let rows = table.rows.keys().map(|id| (row_name(table, id).to_string(), cells(id)));
        object.member("rows", rows.collect::<Map<_, _>>())?;
        if table.k > 1 {
            let rows = table.rows.iter_enumerated();
            let contexts = rows.map(|(id, row)| (row_name(table, id).to_string(), strings(grammar, &row.context)));
            object.member("contexts", contexts.collect::<Map<_, _>>())?;
        }
    }
    Ok(())
}

fn lr_table(object: &mut Object<'_>, table: &LrTable, detail: Detail) -> io::Result<()> {
    let counts = table.conflict_counts();
    object.member("state_count", table.states.len())?;
    object.member("shift_reduce", counts.shift_reduce)?;
    object.member("reduce_reduce", counts.reduce_reduce)?;
    object.member("conflicted_states", conflicted_states(table))?;
    if detail == Detail::Whole {
        object.list("states", table.states.keys(), |out, id| state(out, table, id))?;
    }
    Ok(())
}

fn state(out: &mut dyn Write, table: &LrTable, id: StateId) -> io::Result<()> {
    let grammar = table.grammar();
    let mut object = Object::open(out)?;
    let mut lookaheads = match table.kind {
        LrKind::Canonical(_) => table.items(id).into_iter().filter(|item| item.is_kernel).collect(),
        _ => Vec::new(),
    }
    .into_iter();
    object.list("items", table.closure(id), |out, item| {
        write!(out, "{{\"rule\":{},\"dot\":{}", grammar.items[item].rule, grammar.items[item].dot)?;
        if let Some(set) = lookaheads.next().and_then(|item| item.lookaheads) {
            out.write_all(b",\"lookaheads\":")?;
            value(out, set.members().iter().map(|member| lookahead(grammar, member)).collect())?;
        }
        out.write_all(b"}")
    })?;
    let row = table.row(id).into_iter();
    let actions = row
        .map(|(column, cell)| (lookahead(grammar, &column), cell.iter().map(ToString::to_string).collect::<Value>()));
    object.member("actions", actions.collect::<Value>())?;
    let gotos = table.states[id].gotos.iter().map(|&(head, target)| (grammar.name(head), target.index()));
    object.member("gotos", gotos.collect::<Value>())?;
    object.close()
}

/// Written from the flat tree, so that depth is no danger.
pub(crate) fn tree(out: &mut dyn Write, grammar: &Grammar, tree: &Tree) -> io::Result<()> {
    let mut open: Vec<TreeIndex> = Vec::new();
    for (node, kind) in tree.nodes.iter_enumerated() {
        let is_first = open.last().is_none_or(|&parent| parent + 1 == node);
        out.write_all(if is_first { b"{\"symbol\":" } else { b",{\"symbol\":" })?;
        serde_json::to_writer(&mut *out, grammar.name(tree.symbol(grammar, node)))?;
        match kind {
            TreeNode::Leaf(_) => out.write_all(b"}")?,
            TreeNode::Rule(rule) => {
                write!(out, ",\"rule\":{rule},\"children\":[")?;
                open.push(node);
            }
        }
        while open.pop_if(|parent| tree.end(*parent) == node + 1).is_some() {
            out.write_all(b"]}")?;
        }
    }
    Ok(())
}

pub(crate) fn parse(out: &mut dyn Write, trace: &Trace, branch: BranchId) -> io::Result<()> {
    let (grammar, input) = (trace.grammar(), &trace.input);
    let ending = trace.branches[branch].ending.as_ref();
    let message = || Line::joined(super::parse::verdict(trace, branch), " ").to_string();
    let mut object = Object::open(out)?;
    object.member("accepted", matches!(ending, Some(Ending::Accepted(_))))?;
    object.member("parser", trace.engine.kind())?;
    match ending {
        Some(Ending::Rejected(rejection)) => {
            let expected = names(grammar, &rejection.expected);
            object.member("error", json!({"at": rejection.at, "expected": expected, "message": message()}))?;
        }
        Some(Ending::DeadEnd | Ending::Endless(_) | Ending::Limit(_)) => object.member("stopped", message())?,
        Some(Ending::Accepted(_)) | None => {}
    }
    object.list("tokens", input.terminals[..input.end()].iter_enumerated(), |out, (at, &terminal)| {
        let mut token = Object::open(out)?;
        token.member("terminal", (terminal != UNKNOWN).then(|| grammar.name(terminal)))?;
        token.member("text", input.text_at(at))?;
        token.close()
    })?;
    if let Some(count) = trace.tree_count() {
        object.member("tree_count", count.to_string())?;
    }
    if let Some(found) = trace.tree(branch) {
        tree(object.key("tree")?, grammar, &found)?;
    }
    object.list("steps", trace.moments(branch), |out, moment| {
        let mut step = Object::open(out)?;
        step.member("action", moment.action.name())?;
        if let Some(rule) = moment.action.rule() {
            step.member("rule", rule)?;
        }
        if trace.is_conflict(branch, moment.id) {
            step.member("conflict", true)?;
        }
        step.close()
    })?;
    object.close()
}
