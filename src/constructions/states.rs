//! Automata of items. Items and lookaheads are worked out here; only the states' numbers come from the fast engine.

use std::collections::VecDeque;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxHashMap;

use super::board::{Built, Construction, Member, Step, Topic};
use super::quiz::{Quiz, Task};
use super::sets::grow;
use super::{BoardRow, Kind};
use crate::base::limits::Limits;
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{END, Grammar, ItemId, Listed, NonterminalId, Spaced, Symbol, TerminalSet, say};
use crate::tables::LookaheadSet;
use crate::tables::lr::{LrKind, LrTable, START_STATE, StateId, moves_on};

/// Each item of a state, with its row and lookaheads.
type Items = IndexMap<ItemId, (BoardRow, TerminalSet)>;

fn beginnings(grammar: &Grammar, head: NonterminalId) -> Vec<ItemId> {
    grammar.rules_of(head).iter().map(|&rule| grammar.item(rule, 0)).collect()
}

fn members(items: &[ItemId]) -> Vec<Member> {
    items.iter().copied().map(Member::Item).collect()
}

pub(super) fn nfa(work: &mut Construction, grammar: &Grammar) -> Built {
    let mut nodes = IndexSet::<ItemId>::from_iter(beginnings(grammar, grammar.entry()));
    nodes.iter().for_each(|item| _ = work.row(Topic::Node, grammar.show(item)));
    work.begin(say!(
        grammar,
        "Each item is a state of the NFA. Reading the symbol after the dot moves the dot; before a \
         nonterminal, ε leads to the start of each of its rules."
    ))?;
    let mut row = BoardRow::new(0);
    while let Some(&item) = nodes.get_index(row.index()) {
        let (rule, title) = (Some(grammar.items[item].rule), grammar.show(item));
        let mut step = Step { title, round: row.index() + 1, rule, row: Some(row), ..Step::default() };
        step.text = "Nothing is left to read, so no edge leaves this item: a handle is complete.".into();
        if let Some(symbol) = moves_on(grammar, item) {
            let mut targets = symbol.nonterminal().map_or(Vec::new(), |inner| beginnings(grammar, inner));
            work.add(row, 0, [Member::Move(Some(symbol), item + 1)]);
            work.add(row, 0, targets.iter().map(|&target| Member::Move(None, target)));
            step.text = say!(grammar, "Reading {} moves the dot over it, to {}.", symbol, item + 1);
            if !targets.is_empty() {
                step.text.append(&say!(
                    grammar,
                    " Any rule of {} may begin here, so ε leads to {}.",
                    symbol,
                    Listed(&targets, "and")
                ));
            }
            targets.insert(0, item + 1);
            targets
                .iter()
                .filter(|&&target| nodes.insert(target))
                .for_each(|target| _ = work.row(Topic::Node, grammar.show(target)));
            let ask = say!(grammar, "To which items does an edge lead from {}?", item);
            step.quiz = Some(Quiz { ask, answer: members(&targets), task: Task::Predicts(item) });
        }
        work.tell(step)?;
        row = row + 1;
    }
    work.finish(say!(
        grammar,
        "The NFA has {}. The subset construction makes the LR(0) automaton of it.",
        counted(nodes.len(), "item")
    ))
}

fn heading(work: &mut Construction, state: StateId) -> BoardRow {
    work.row(Topic::State(state), Line::styled(format!("State {state}"), Role::Strong))
}

/// Puts an item into a state, or adds to its lookaheads. Says whether anything is new.
fn enter(
    work: &mut Construction,
    grammar: &Grammar,
    (state, items): (StateId, &mut Items),
    item: ItemId,
    on: &TerminalSet,
) -> bool {
    let is_new = !items.contains_key(&item);
    let fresh = || (work.row(Topic::Item(state, item), say!(grammar, "  {}", item)), grammar.terminal_set([]));
    let (row, known) = items.entry(item).or_insert_with(fresh);
    let new = grow(grammar, known, on);
    let has_grown = !new.is_empty();
    work.add(*row, 0, new);
    is_new || has_grown
}

fn close(work: &mut Construction, table: &LrTable, state: StateId, items: &mut Items) -> Built {
    let (analysis, grammar) = (&table.analysis, table.grammar());
    let mut waiting = VecDeque::from_iter(items.keys().copied());
    while let Some(item) = waiting.pop_front() {
        let Some(Symbol::Nonterminal(inner)) = grammar.items[item].next else { continue };
        let (rest, added) = (grammar.rest(item + 1), beginnings(grammar, inner));
        let (mut on, mut text) = (grammar.terminal_set([]), say!(grammar, "In {} the dot is before {}", item, inner));
        let ask = say!(grammar, "Which items does {} bring into state {}?", item, state);
        let mut quiz = Quiz { ask, answer: members(&added), task: Task::Predicts(item) };
        match work.kind {
            Kind::Subsets => text.append(&say!(
                grammar,
                ", so the NFA has ε-edges to {}. They join the subset.",
                Listed(&added, "and")
            )),
            Kind::Lr1States => {
                on = analysis.first_of(rest);
                text.append(&say!(grammar, ", so its rules come in. Their lookaheads are "));
                let own = &items[&item].1;
                text.append(&match (rest, analysis.all_nullable(rest)) {
                    ([], _) => say!(grammar, "the item's own, {}, for nothing follows {} in it.", own, inner),
                    (_, true) => say!(
                        grammar,
                        "FIRST({}) = {} and, as that can vanish, the item's own, {}.",
                        Spaced(rest),
                        on,
                        own
                    ),
                    (_, false) => say!(grammar, "FIRST({}) = {}.", Spaced(rest), on),
                });
                if analysis.all_nullable(rest) {
                    on.union_with(own);
                }
                let ask = say!(grammar, "Which lookaheads does {} with {} give the rules of {}?", item, own, inner);
                quiz = Quiz { ask, answer: super::board::terminals(grammar, &on), task: Task::Starts(item + 1) };
            }
            _ => text.append(&say!(grammar, ", so any of its rules may begin here: {}.", Listed(&added, "and"))),
        }
        work.spend(added.len())?;
        let changed = Vec::from_iter(added.into_iter().filter(|&new| enter(work, grammar, (state, items), new, &on)));
        let Some(first) = changed.first() else { continue };
        let (title, rule) = (say!(grammar, "State {}: closure", state), Some(grammar.items[item].rule));
        work.tell(Step {
            title,
            text,
            round: state.index() + 1,
            rule,
            row: Some(items[first].0),
            column: None,
            quiz: Some(quiz),
        })?;
        waiting.extend(changed);
    }
    Ok(())
}

pub(super) fn collection(work: &mut Construction, table: &LrTable) -> Built {
    let (grammar, kind) = (table.grammar(), work.kind);
    let (mut start, kernel) = ((heading(work, START_STATE), Items::new()), &table.states[START_STATE].kernel);
    let end = grammar.terminal_set((kind == Kind::Lr1States).then_some(END));
    kernel.iter().for_each(|&item| _ = enter(work, grammar, (START_STATE, &mut start.1), item, &end));
    let idea = match kind {
        Kind::Subsets => "A state is the set of items that the NFA could be in.",
        Kind::Lr1States => "An LR(1) item carries the lookaheads that may follow its rule.",
        _ => "Closure adds the rules that may begin in a state, and goto moves the dot over a symbol.",
    };
    work.begin(say!(grammar, "{} State 0 starts from {}.", idea, Listed(kernel, "and")))?;
    let mut found = FxHashMap::from_iter([(START_STATE, start)]);
    for state in table.states.keys() {
        let Some((top, mut items)) = found.get_mut(&state).map(|(top, items)| (*top, std::mem::take(items))) else {
            continue;
        };
        close(work, table, state, &mut items)?;
        let mut moves: IndexMap<Symbol, Vec<ItemId>> = IndexMap::new();
        for &item in items.keys() {
            moves_on(grammar, item).into_iter().for_each(|symbol| moves.entry(symbol).or_default().push(item + 1));
        }
        if grammar.directives.dialect == crate::grammar::Dialect::Bison {
            moves.sort_keys();
        }
        for (symbol, kernel) in moves {
            let Some(target) = table.states[state].successor(symbol) else { continue };
            work.add(top, 0, [Member::Edge(symbol, target)]);
            let (mut row, is_new) = (top, !found.contains_key(&target));
            if is_new {
                let mut new = (heading(work, target), Items::new());
                for &item in &kernel {
                    enter(work, grammar, (target, &mut new.1), item, &items[&ItemId::new(item.index() - 1)].1);
                }
                row = new.0 + 1;
                found.insert(target, new);
            }
            let how = if kind == Kind::Subsets { "Following the NFA's edges on" } else { "Moving the dot over" };
            let kept = if kind == Kind::Lr1States { ", with the lookaheads kept" } else { "" };
            let outcome = if is_new {
                "No state has that kernel yet, so it is the new state"
            } else {
                "That is the kernel of state"
            };
            let text =
                say!(grammar, "{} {} gives {}{}. {} {}.", how, symbol, Listed(&kernel, "and"), kept, outcome, target);
            let bare = if kind == Kind::Lr1States { " Leave out the lookaheads." } else { "" };
            let ask = say!(grammar, "Which items are the kernel of goto({}, {})?{}", state, symbol, bare);
            let quiz = Some(Quiz { ask, answer: members(&kernel), task: Task::Goto(state, symbol) });
            let (title, rule) =
                (say!(grammar, "State {}: goto on {}", state, symbol), Some(grammar.items[kernel[0]].rule));
            work.tell(Step { title, text, round: state.index() + 1, rule, row: Some(row), column: None, quiz })?;
        }
    }
    work.finish(say!(
        grammar,
        "Every state is closed and every goto is known. The automaton has {}.",
        counted(found.len(), "state")
    ))
}

pub(super) fn merge(work: &mut Construction, lalr: &LrTable, limits: &Limits) -> Built {
    let (grammar, full) = (lalr.grammar(), LrTable::new(&lalr.analysis, LrKind::Canonical(1), limits)?);
    let core = |table: &LrTable, state: StateId| {
        std::collections::BTreeSet::from_iter(table.states[state].kernel.iter().copied())
    };
    let homes = FxHashMap::from_iter(lalr.states.keys().map(|state| (core(lalr, state), state)));
    work.begin(say!(
        grammar,
        "LR(1) has {}. Those with the same core, the items without their lookaheads, merge into one \
         LALR(1) state that has the lookaheads of all.",
        counted(full.states.len(), "state")
    ))?;
    let mut merged: FxHashMap<StateId, (BoardRow, Items)> = FxHashMap::default();
    for source in full.states.keys() {
        let Some(&state) = homes.get(&core(&full, source)) else { continue };
        let is_new = !merged.contains_key(&state);
        let label = || Line::styled(format!("State {state}"), Role::Strong).then(", from LR(1)");
        let (top, items) =
            merged.entry(state).or_insert_with(|| (work.row(Topic::State(state), label()), Items::new()));
        work.add(*top, 0, [Member::State(source)]);
        let clashes = |sets: Vec<LookaheadSet>| LookaheadSet::overlaps(&sets);
        let complete = |items: &Items| {
            let done = items.iter().filter(|(item, _)| moves_on(grammar, **item).is_none());
            Vec::from_iter(done.map(|(_, (_, on))| LookaheadSet::Tokens(on.clone())))
        };
        let (mut old, mut own) = (clashes(complete(items)), Vec::new());
        for entry in full.items(source) {
            let Some(LookaheadSet::Tokens(on)) = entry.lookaheads else { continue };
            enter(work, grammar, (state, items), entry.item, &on);
            own.extend(moves_on(grammar, entry.item).is_none().then_some(LookaheadSet::Tokens(on)));
        }
        old.extend(clashes(own));
        let made = Vec::from_iter(clashes(complete(items)).into_iter().filter(|on| !old.contains(on)));
        let kernel = &full.states[source].kernel;
        let mut text = say!(grammar, "LR(1) state {} has the core {}. ", source, Listed(kernel, "and"));
        text.append(&match is_new {
            true => say!(grammar, "It is the first with that core, and starts state {}.", state),
            false => say!(grammar, "So has state {}, which takes in its lookaheads.", state),
        });
        if !made.is_empty() {
            work.flag(*top);
            text.append(&say!(grammar, " The merge makes a reduce/reduce conflict on {}.", Listed(&made, "and")));
        }
        let ask = say!(
            grammar,
            "LR(1) state {} has the core {}. Which state on the board does it join, if any?",
            source,
            Listed(kernel, "and")
        );
        let quiz =
            Some(Quiz { ask, answer: Vec::from_iter((!is_new).then_some(Member::State(state))), task: Task::Merge });
        let (title, rule) =
            (say!(grammar, "LR(1) state {}", source), kernel.first().map(|&item| grammar.items[item].rule));
        work.tell(Step { title, text, round: source.index() + 1, rule, row: Some(*top), column: None, quiz })?;
    }
    let verdict = if work.conflicts.is_empty() {
        "No merge made a conflict."
    } else {
        "Merging made a conflict, marked on the timeline."
    };
    work.finish(say!(
        grammar,
        "{} of LR(1) became {} of LALR(1). {}",
        counted(full.states.len(), "state"),
        merged.len(),
        verdict
    ))
}
