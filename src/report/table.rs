//! What `table` says: the states, the table and its conflicts.

use super::methods::{ll, lr, presenter};
use super::{Block, Document, Part, analysis};
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::grammar::{ConflictCounts, ItemId, Listed, Numbered, RuleId, say};
use crate::parsers::{Engine, ParserKind};
use crate::tables::ll::LlTable;
use crate::tables::lr::{LrTable, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detail {
    Summary,
    Whole,
}

pub(crate) fn document(engine: &Engine, detail: Detail) -> Document<'_> {
    let mut document = Document::new();
    if detail == Detail::Whole {
        let grammar = &engine.method().analysis().grammar;
        document.push(Block::titled(Part::Rules, "Rules", Block::Lines(analysis::rules(grammar))));
        match engine {
            Engine::Ll(table) => document.extend(ll_blocks(table)),
            Engine::Lr(table) => document.extend(lr_blocks(table)),
            _ => {
                let grid = presenter(engine).fixed_grid().map(Block::Grid);
                document.extend(grid.map(|grid| Block::titled(Part::Table, presenter(engine).table_title(), grid)));
            }
        }
    }
    document.push(Block::Paragraph(match engine {
        Engine::Ll(table) => ll_summary(table),
        Engine::Lr(table) => lr_summary(table),
        _ => format!("{}: {}.", engine.kind(), counted(engine.conflict_count(), "conflict")).into(),
    }));
    document
}

/// Whether there is a table before there is an input.
pub(crate) fn exists(engine: &Engine) -> bool {
    matches!(engine, Engine::Ll(_) | Engine::Lr(_)) || presenter(engine).fixed_grid().is_some()
}

/// Whether the table has no conflicts, or just those that `%expect` announces.
pub(crate) fn is_as_expected(engine: &Engine) -> bool {
    match engine {
        Engine::Lr(table) => [ConflictCounts::default(), table.grammar().directives.expected_conflicts]
            .contains(&table.conflict_counts()),
        _ => engine.conflict_count() == 0,
    }
}

fn with_conflicts(mut document: Document<'_>, conflicts: Vec<Line>) -> Document<'_> {
    if !conflicts.is_empty() {
        document.push(Block::titled(Part::Conflicts, "Conflicts", Block::Lines(conflicts)));
    }
    document
}

fn ll_blocks(table: &LlTable) -> Document<'_> {
    let grammar = &table.analysis.grammar;
    let conflict = |(row, lookahead): (_, crate::tables::Lookahead)| {
        let rules: Vec<Numbered> = table.cell(row, &lookahead).into_iter().map(|rule: RuleId| Numbered(rule)).collect();
        say!(grammar, "  {} on {}: {}", ll::row_name(table, row), lookahead, Listed(&rules, "or"))
    };
    let title = format!("{} table", ParserKind::Ll(table.k));
    let mut document = vec![Block::titled(Part::Table, title, Block::Grid(Box::new(ll::Table::new(table))))];
    let variants = table.rows.iter_enumerated().filter(|(_, row)| row.variant.is_some());
    let contexts: Vec<Line> = variants
        .map(|(id, row)| {
            say!(grammar, "  {} is {} before {}", ll::row_name(table, id), row.head, ll::strings(grammar, &row.context))
        })
        .collect();
    if !contexts.is_empty() {
        document.push(Block::titled(Part::Table, "Contexts", Block::Lines(contexts)));
    }
    with_conflicts(document, table.conflicts().map(conflict).collect())
}

/// Which of a state's items are listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Items {
    All,
    /// The kernel, and those that reduce, which alone have their lookaheads. The rest are counted.
    Deciding,
}

fn deciding_items(table: &LrTable, id: StateId) -> Vec<Line> {
    let (grammar, mut items) = (table.grammar(), table.items(id));
    let (count, reduces) = (items.len(), |item: ItemId| grammar.items[item].next.is_none());
    items.retain(|entry| entry.is_kernel || reduces(entry.item));
    let omitted = count - items.len();
    let mut lines = super::aligned(items.into_iter().map(|entry| {
        let lookaheads = entry.lookaheads.filter(|_| reduces(entry.item));
        (grammar.show(entry.item), lookaheads.map(|set| grammar.show(set)).unwrap_or_default())
    }));
    lines.extend(
        (omitted > 0).then(|| Line::styled(format!("  and {}", counted(omitted, "closure item")), Role::Faint)),
    );
    lines
}

/// A state's items, and then its moves.
pub(crate) fn state(table: &LrTable, id: StateId, items: Items) -> Vec<Line> {
    let grammar = table.grammar();
    let mut lines = if items == Items::All { lr::items(table, id, &[]) } else { deciding_items(table, id) };
    let moves: Vec<Line> =
        lr::moves(table, id).into_iter().map(|(symbol, target)| say!(grammar, "{} to {}", symbol, target)).collect();
    lines.extend((!moves.is_empty()).then(|| Line::from("on ").then(Line::joined(moves, ", ")).tinted(Role::Faint)));
    lines
}

pub(crate) fn states(table: &LrTable, items: Items) -> Block<'_> {
    let blocks = move |id: StateId| {
        let lines = state(table, id, items).into_iter().map(|line| Line::from("  ").then(line));
        [Block::Heading(lr::state_title(table, id)), Block::Lines(lines.collect())]
    };
    Block::Each(Box::new(table.states.keys().flat_map(blocks)))
}

/// Its items and moves, and the lookaheads of each reduction.
pub(crate) fn one_state(table: &LrTable, id: StateId) -> Document<'_> {
    let (grammar, mut lines) = (table.grammar(), state(table, id, Items::All));
    for reduction in table.states[id].reductions.iter().filter(|reduction| !reduction.on.is_empty()) {
        let action = super::narration::label(grammar, table.completion(reduction.rule).into());
        lines.push(say!(grammar, "{} on {}", action, reduction.on));
    }
    let clashes = table.conflicts_in(id);
    lines.extend((!clashes.is_empty()).then(|| say!(grammar, "There is a conflict on {}.", Listed(&clashes, "and"))));
    let lines = lines.into_iter().map(|line| Line::from("  ").then(line));
    vec![Block::Heading(lr::state_title(table, id)), Block::Lines(lines.collect())]
}

fn lr_blocks(table: &LrTable) -> Document<'_> {
    let grammar = table.grammar();
    let conflict = |(id, lookahead): (StateId, crate::tables::Lookahead)| {
        let actions: Vec<Line> = table
            .cell(id, &lookahead)
            .into_iter()
            .map(|action| super::narration::label(grammar, action.into()))
            .collect();
        say!(grammar, "  State {} on {}: {}", id, lookahead, Listed(&actions, "or"))
    };
    let title = format!("{} table", ParserKind::Lr(table.kind));
    let document =
        vec![Block::Automaton(table), Block::titled(Part::Table, title, Block::Grid(Box::new(lr::Table::new(table))))];
    with_conflicts(document, table.conflicts().map(conflict).collect())
}

fn ll_summary(table: &LlTable) -> Line {
    let opening = Line::from(format!("{}: {}, ", ParserKind::Ll(table.k), counted(table.rows.len(), "row")));
    opening.then(match table.conflicts().count() {
        0 => Line::styled("no conflicts.", Role::Accept),
        cells => Line::styled(format!("a conflict in {}.", counted(cells, "cell")), Role::Conflict),
    })
}

pub(crate) fn conflicted_states(table: &LrTable) -> Vec<StateId> {
    let mut states: Vec<StateId> = table.conflicts().map(|(state, _)| state).collect();
    states.dedup();
    states
}

pub(crate) fn lr_summary(table: &LrTable) -> Line {
    let (grammar, counts) = (table.grammar(), table.conflict_counts());
    let mut line = Line::from(format!("{}: {}, ", ParserKind::Lr(table.kind), counted(table.states.len(), "state")));
    if counts == ConflictCounts::default() {
        line.push("no conflicts.", Role::Accept);
    } else {
        let kinds = [(counts.shift_reduce, "shift/reduce conflict"), (counts.reduce_reduce, "reduce/reduce conflict")];
        let kinds: Vec<String> =
            kinds.into_iter().filter(|kind| kind.0 > 0).map(|(count, noun)| counted(count, noun)).collect();
        let states = conflicted_states(table);
        line.push(&kinds.join(" and "), Role::Conflict);
        line.append(&say!(
            grammar,
            ", in state{} {}.",
            if states.len() == 1 { "" } else { "s" },
            Listed(&states, "and")
        ));
    }
    match grammar.directives.expected_conflicts {
        expected if expected == ConflictCounts::default() => {}
        expected if expected == counts => line.push(" That is what %expect announces.", Role::Plain),
        ConflictCounts { shift_reduce, reduce_reduce } => line.push(
            &format!(" %expect announces {shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce."),
            Role::Plain,
        ),
    }
    match table.states.iter().map(|state| state.settled.len()).sum() {
        0 => line,
        settled => line.then(format!(" Precedence settled {}.", counted(settled, "conflict"))),
    }
}
