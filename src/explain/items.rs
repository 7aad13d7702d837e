//! Why a state has an item, and an item a lookahead.
//!
//! An item got into its state by a move of the dot or by the closure, so the search runs those two steps backwards.
//! A lookahead travels along the same steps, from the item whose rest starts with it.

use rustc_hash::FxHashMap;

use super::sets::{can_start, rests};
use super::spine::{self, Joint, Side, head_of};
use super::{Answer, Question, Reason};
use crate::base::graph::shortest_path;
use crate::grammar::{END, ItemId, NonterminalId, Symbol, TerminalId};
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId};

type Node = (StateId, ItemId);

#[derive(Clone, Copy)]
enum Origin {
    Start,
    Moved(StateId),
    Predicted(Joint),
}

struct Search<'a> {
    table: &'a LrTable,
    /// The first items of the rules that begin with each nonterminal. They spare the search every closure.
    openers: FxHashMap<NonterminalId, Vec<ItemId>>,
}

fn has(table: &LrTable, id: StateId, item: ItemId) -> bool {
    let (grammar, state) = (table.grammar(), &table.states[id]);
    let is_first = grammar.items[item].dot == 0 && !grammar.is_dropped(grammar.items[item].rule);
    (is_first && state.goto(head_of(grammar, item)).is_some()) || state.kernel.contains(&item)
}

impl<'a> Search<'a> {
    fn new(table: &'a LrTable) -> Self {
        let mut openers: FxHashMap<NonterminalId, Vec<ItemId>> = FxHashMap::default();
        for (id, rule) in table.grammar().live_rules() {
            if let Some(&Symbol::Nonterminal(inner)) = rule.body.first() {
                openers.entry(inner).or_default().push(table.grammar().item(id, 0));
            }
        }
        Self { table, openers }
    }

    /// The items of the state that have `head` after the dot.
    fn awaiting(&self, id: StateId, head: NonterminalId) -> impl Iterator<Item = ItemId> {
        let items = &self.table.grammar().items;
        let kernel = self.table.states[id].kernel.iter();
        let moved = kernel.filter(move |&&item| items[item].dot > 0 && items[item].next == Some(head.into()));
        moved
            .chain(self.openers.get(&head).into_iter().flatten().filter(move |&&item| has(self.table, id, item)))
            .copied()
    }

    /// Back to the start item, or to where `terminal` arises as a lookahead.
    fn path(&self, from: Node, terminal: Option<TerminalId>) -> Option<Vec<(Node, Origin)>> {
        let (analysis, grammar) = (&self.table.analysis, self.table.grammar());
        let edges = |node: Option<Node>| {
            let mut edges = Vec::new();
            let Some(node @ (id, item)) = node else { return edges };
            if grammar.items[item].dot > 0 {
                let earlier = ItemId::new(item.index() - 1);
                let sources = self.table.predecessors(id).iter();
                edges.extend(sources.map(|&source| ((node, Origin::Moved(source)), Some((source, earlier)))));
                return edges;
            }
            let head = head_of(grammar, item);
            if id == START_STATE && head == grammar.entry() && terminal.is_none_or(|terminal| terminal == END) {
                edges.push(((node, Origin::Start), None));
            }
            for outer in self.awaiting(id, head) {
                let rest = grammar.rest(outer + 1);
                let (side, next) = match terminal {
                    None => (Side::Kept, Some((id, outer))),
                    Some(terminal) if can_start(analysis, rest, terminal) => (Side::Starting(terminal), None),
                    Some(_) if analysis.all_nullable(rest) => (Side::Vanished, Some((id, outer))),
                    Some(_) => continue,
                };
                edges.push(((node, Origin::Predicted((outer, side))), next));
            }
            edges
        };
        shortest_path(Some(from), edges, |node| node.is_none())
    }

    fn explain(&self, from: Node, terminal: Option<TerminalId>, out: &mut Answer) {
        let Some(mut path) = self.path(from, terminal) else { return };
        let analysis = &self.table.analysis;
        let is_move = |step: &(Node, Origin)| matches!(step.1, Origin::Moved(_));
        for run in path.chunk_by(|one, other| is_move(one) && is_move(other)) {
            let ((id, item), origin) = (run[0].0, run[run.len() - 1].1);
            let reason = match origin {
                Origin::Start if terminal.is_some() => Reason::EndOfInput(analysis.grammar.start),
                Origin::Start => Reason::StartItem,
                Origin::Moved(source) => {
                    let passed = &analysis.grammar.rest(ItemId::new(item.index() - run.len()))[..run.len()];
                    Reason::MovedFrom(source, passed.to_vec())
                }
                Origin::Predicted((outer, Side::Kept)) => Reason::PredictedBy(outer),
                Origin::Predicted((outer, Side::Vanished)) => Reason::Propagated(outer),
                Origin::Predicted((outer, Side::Starting(_))) => Reason::Generated(outer),
            };
            out.link(terminal.map_or(Question::Item(id, item), |next| Question::Lookahead(id, item, next)), reason);
        }
        if let Some(&((id, _), Origin::Predicted((outer, _)))) = path.last() {
            path.extend(self.path((id, outer), None).into_iter().flatten());
        }
        let joint = |step: &(Node, Origin)| if let Origin::Predicted(joint) = step.1 { Some(joint) } else { None };
        let joints: Vec<Joint> = path.iter().filter_map(joint).collect();
        rests(analysis, &joints, out);
        let core = spine::applied(analysis, analysis.grammar.items[from.1].rule, Side::Kept);
        out.derivations.extend(core.and_then(|core| spine::tree(analysis, &joints, &core)));
    }
}

pub(super) fn item(table: &LrTable, id: StateId, item: ItemId, out: &mut Answer) -> bool {
    if has(table, id, item) {
        Search::new(table).explain((id, item), None, out);
        return true;
    }
    if table.grammar().items[item].dot == 0 {
        out.link(None, Reason::NotAwaited(head_of(table.grammar(), item)));
    }
    table.states[id].kernel.iter().for_each(|&own| out.link(Question::Item(id, own), Reason::InKernel(own)));
    false
}

pub(super) fn lookahead(table: &LrTable, id: StateId, wanted: ItemId, terminal: TerminalId, out: &mut Answer) -> bool {
    let (grammar, head) = (table.grammar(), head_of(table.grammar(), wanted));
    if matches!(table.kind, LrKind::Lr0 | LrKind::Slr) {
        out.link(Question::Follow(head, terminal), Reason::NoLookaheads(head));
        return false;
    }
    let Some(entry) = table.items(id).into_iter().find(|entry| entry.item == wanted) else {
        return item(table, id, wanted, out);
    };
    let (search, Some(set)) = (Search::new(table), entry.lookaheads) else { return false };
    if set.members().iter().any(|member| member.first() == Some(&terminal)) {
        search.explain((id, wanted), Some(terminal), out);
        return true;
    }
    out.link(Question::Item(id, wanted), Reason::Lookaheads(wanted, set));
    for origin in table.origins(id, grammar.items[wanted].dot) {
        for outer in search.awaiting(origin, head) {
            let inherits = table.analysis.all_nullable(grammar.rest(outer + 1));
            let question =
                if inherits { Question::Lookahead(origin, outer, terminal) } else { Question::Item(origin, outer) };
            out.link(question, Reason::Source(origin, outer));
        }
    }
    false
}
