//! The least k for which a grammar is LL(k). Whether there is one is undecidable, so the search has a limit.

use std::sync::Arc;

use super::LlTable;
use crate::analysis::{Analysis, Fork};
use crate::base::limits::Limits;
use crate::grammar::NonterminalId;

#[derive(Clone, Debug)]
pub(crate) enum Depth {
    Least {
        k: usize,
        is_strong: bool,
    },
    LeftRecursive(NonterminalId),
    /// No k up to this one serves.
    Beyond {
        k: usize,
        /// Whether the next table was too large to try.
        is_cut_short: bool,
        fork: Option<Box<Fork>>,
    },
}

/// Nobody asked for these tables, so they get only a share of the room.
const SHARE: usize = 25;

impl Depth {
    pub(crate) fn new(analysis: &Arc<Analysis>, limits: &Limits) -> Self {
        let mut table = LlTable::ll1(analysis);
        let faults = analysis.faults();
        let is_hopeless = |&head: &NonterminalId| faults.left_recursive.contains(head) && faults.useful.contains(head);
        let hopeless = analysis.grammar.written_nonterminals().find(is_hopeless);
        let limits = Limits { max_states: limits.max_states / SHARE, ..limits.clone() };
        loop {
            let k = table.k;
            let Some((row, lookahead)) = table.conflicts().next() else {
                return Self::Least { k, is_strong: table.rows.iter().all(|row| row.variant.is_none()) };
            };
            if let Some(head) = hopeless {
                return Self::LeftRecursive(head);
            }
            match (k < limits.max_k).then(|| LlTable::new(analysis, k + 1, &limits)) {
                Some(Ok(deeper)) => table = deeper,
                failed => {
                    let rules = table.cell(row, &lookahead);
                    let fork = Fork::find(analysis, &lookahead, [rules[0], rules[1]], &limits).ok().flatten();
                    return Self::Beyond { k, is_cut_short: failed.is_some(), fork: fork.map(Box::new) };
                }
            }
        }
    }
}
