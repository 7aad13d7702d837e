//! Earley's recogniser (1970), with Aycock and Horspool's treatment of ε-rules (2002). It says what the rules allow,
//! whatever any table says.

use rustc_hash::FxHashSet;

use super::{Input, Position};
use crate::analysis::Analysis;
use crate::base::index::TiVec;
use crate::grammar::{END, ItemId, NonterminalId, Symbol, TerminalSet};

pub(super) enum Verdict {
    Accepted,
    Rejected { at: Position, expected: TerminalSet },
}

const MOST_ITEMS: usize = 5_000_000;

type Entry = (ItemId, Position);

/// `None` if it would take more than [`MOST_ITEMS`].
pub(super) fn recognise(analysis: &Analysis, input: &Input) -> Option<Verdict> {
    let grammar = &analysis.grammar;
    let predict = |head: NonterminalId, here: Position| {
        let useful = grammar.rules_of(head).iter().filter(|&&rule| analysis.is_productive(rule));
        useful.map(move |&rule| (grammar.item(rule, 0), here))
    };
    let origin = Position::new(0);
    let mut waiting: TiVec<Position, Vec<(NonterminalId, Entry)>> = TiVec::new();
    let mut pending: Vec<Entry> = predict(grammar.start, origin).collect();
    let mut work = 0;
    for (here, &token) in input.terminals.iter_enumerated() {
        let (mut seen, mut predicted) = (FxHashSet::default(), FxHashSet::default());
        let (mut scanned, mut waits, mut expected) = (Vec::new(), Vec::new(), grammar.terminal_set([]));
        while let Some((item, from)) = pending.pop() {
            work += 1;
            if work > MOST_ITEMS {
                return None;
            }
            if !seen.insert((item, from)) {
                continue;
            }
            match grammar.items[item].next {
                Some(Symbol::Terminal(terminal)) => {
                    expected.insert(terminal);
                    scanned.extend((terminal == token).then_some((item + 1, from)));
                }
                Some(Symbol::Nonterminal(inner)) => {
                    waits.push((inner, (item + 1, from)));
                    pending.extend(analysis.nullable.contains(inner).then_some((item + 1, from)));
                    if predicted.insert(inner) {
                        pending.extend(predict(inner, here));
                    }
                }
                None => {
                    let head = grammar.head(grammar.items[item].rule);
                    if head == grammar.start && from == origin {
                        expected.insert(END);
                    }
                    let parents = waiting.get(from).map_or(&[][..], Vec::as_slice);
                    let first = parents.partition_point(|wait| wait.0 < head);
                    pending.extend(parents[first..].iter().take_while(|wait| wait.0 == head).map(|wait| wait.1));
                }
            }
        }
        if !expected.contains(token) {
            return Some(Verdict::Rejected { at: here, expected });
        }
        waits.sort_unstable();
        waiting.push(waits);
        pending = scanned;
    }
    Some(Verdict::Accepted)
}
