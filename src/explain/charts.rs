//! Why Earley's chart has an item, and why a cell of CYK's triangle holds what it does.

use std::hash::Hash;

use indexmap::IndexSet;

use super::{Answer, Question, Reason};
use crate::parsers::cyk::{Cell, Cyk};
use crate::parsers::earley::{Earley, EntryId};
use crate::parsers::{Scripted, StepId};

/// A derivation is cut short after about this many nodes.
const MOST_NODES: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Charted {
    Entry(EntryId),
    Found(StepId),
    /// No rule has the cell's token as its body.
    NoRule,
    /// No rule joins the two halves.
    NoPair([Cell; 2]),
}

/// The fact and all that it rests on, the nearest first.
fn support<T: Copy + Eq + Hash, S: IntoIterator<Item = T>>(fact: T, sources: impl Fn(T) -> S) -> IndexSet<T> {
    let (mut all, mut next) = (IndexSet::from([fact]), 0);
    while let Some(&fact) = all.get_index(next) {
        all.extend(sources(fact));
        next += 1;
    }
    all
}

pub(super) fn entry(method: &Scripted<Earley>, entry: EntryId, out: &mut Answer) -> bool {
    for own in support(entry, |own| method.script.chart.sources(own)) {
        out.link(Question::Entry(own), Reason::Charted(Charted::Entry(own)));
    }
    out.derivations.push(method.script.partial_tree(&method.analysis.grammar, entry, MOST_NODES));
    true
}

pub(super) fn found(method: &Scripted<Cyk>, step: StepId, out: &mut Answer) -> bool {
    for own in support(step, |own| method.script.halves(own).into_iter().flatten()) {
        out.link(Question::Found(own), Reason::Charted(Charted::Found(own)));
    }
    out.derivations.extend(method.script.own_tree(&method.analysis, step, MOST_NODES));
    true
}

pub(super) fn stretch(method: &Scripted<Cyk>, cell: Cell, out: &mut Answer) -> bool {
    let script = &method.script;
    for step in script.steps_of(cell).filter(|&step| script.head(step).is_some()).map(StepId::new) {
        out.link(Question::Found(step), Reason::Charted(Charted::Found(step)));
    }
    if !out.links.is_empty() {
        return true;
    }
    if cell.length == 1 {
        out.link(None, Reason::Charted(Charted::NoRule));
    }
    for halves in (1..cell.length).map(|length| cell.split(length)) {
        let empty = halves.into_iter().find(|&half| script.members(half).next().is_none());
        out.link(empty.map(Question::Stretch), Reason::Charted(Charted::NoPair(halves)));
    }
    false
}
