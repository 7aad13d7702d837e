//! The LL table: for a nonterminal and a lookahead, the rules to expand by.

mod contexts;
mod depth;

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

pub(crate) use self::depth::Depth;
use super::{Lookahead, LookaheadSet};
use crate::analysis::{Analysis, Horizon, Strings};
use crate::base::index::{TiVec, index_type};
use crate::base::limits::{LimitReached, Limits};
use crate::grammar::{AUGMENTING_RULE, NonterminalId, RuleId, Symbol, TerminalId, TerminalSet};

index_type!(RowId);

type Rows = TiVec<RowId, Row>;

#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) head: NonterminalId,
    pub(crate) predictions: Vec<Prediction>,
    /// Counts from 1 the rows of a nonterminal that has several.
    pub(crate) variant: Option<usize>,
    /// FIRST_k of the head. The LL(1) table leaves this and the context to the analysis.
    pub(crate) first: Strings,
    /// What can follow the head here: FOLLOW_k, or a variant's part of it.
    pub(crate) context: Strings,
}

impl Row {
    fn conflicts(&self) -> Vec<Lookahead> {
        LookaheadSet::overlaps(self.predictions.iter().map(|prediction| &prediction.on))
    }
}

#[derive(Debug)]
pub(crate) struct Prediction {
    pub(crate) rule: RuleId,
    pub(crate) on: LookaheadSet,
    /// For each symbol of the body that is a nonterminal, the row that expands it.
    rows: Vec<Option<RowId>>,
}

#[derive(Debug)]
pub(crate) struct LlTable {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) k: usize,
    pub(crate) rows: Rows,
    pub(crate) start: RowId,
    columns: OnceLock<Vec<Lookahead>>,
}

/// FIRST⁺: what the rule's body starts with and, if it can vanish, what follows its head.
pub(crate) fn first_plus(analysis: &Analysis, rule: RuleId) -> TerminalSet {
    let body = analysis.grammar.body(rule);
    let mut set = analysis.first_of(body);
    if analysis.all_nullable(body) {
        set.union_with(analysis.follow(analysis.grammar.head(rule)));
    }
    set
}

impl LlTable {
    pub(crate) fn new(analysis: &Arc<Analysis>, k: usize, limits: &Limits) -> Result<Self, LimitReached> {
        if k == 1 { Ok(Self::ll1(analysis)) } else { Self::with_contexts(analysis, k, limits) }
    }

    pub(super) fn with_contexts(analysis: &Arc<Analysis>, k: usize, limits: &Limits) -> Result<Self, LimitReached> {
        let (rows, start) = contexts::build(&Horizon::new(analysis, k, limits)?, limits)?;
        Ok(Self { analysis: Arc::clone(analysis), k, rows, start, columns: OnceLock::new() })
    }

    pub(crate) fn ll1(analysis: &Arc<Analysis>) -> Self {
        Self::predicting(analysis, |rule| first_plus(analysis, rule))
    }

    /// A table for one token of lookahead that has each rule under the terminals given, rightly or not.
    pub(crate) fn predicting(analysis: &Arc<Analysis>, on: impl Fn(RuleId) -> TerminalSet) -> Self {
        let grammar = &analysis.grammar;
        let row_of = |head: NonterminalId| RowId::new(head.index() - 1);
        let predict = |&rule: &RuleId| Prediction {
            rule,
            on: LookaheadSet::Tokens(on(rule)),
            rows: grammar.body(rule).iter().copied().map(Symbol::nonterminal).map(|inner| inner.map(row_of)).collect(),
        };
        let row = |head| Row {
            head,
            predictions: grammar.rules_of(head).iter().map(predict).collect(),
            variant: None,
            first: Strings::new(),
            context: Strings::new(),
        };
        let rows = grammar.written_nonterminals().map(row).collect();
        Self { analysis: Arc::clone(analysis), k: 1, rows, start: row_of(grammar.start), columns: OnceLock::new() }
    }

    pub(crate) fn columns(&self) -> &[Lookahead] {
        let used = self.rows.keys().flat_map(|row| self.filled(row));
        self.columns.get_or_init(|| super::lookahead::columns(&self.analysis.grammar, self.k, used))
    }

    pub(crate) fn entry_count(&self) -> usize {
        self.rows.iter().flat_map(|row| &row.predictions).map(|prediction| prediction.on.len()).sum()
    }

    /// In ascending order.
    pub(crate) fn cell(&self, row: RowId, lookahead: &[TerminalId]) -> SmallVec<[RuleId; 2]> {
        self.predicted(row, lookahead).collect()
    }

    /// The rules of [`Self::cell`], one at a time.
    pub(crate) fn predicted(&self, row: RowId, lookahead: &[TerminalId]) -> impl Iterator<Item = RuleId> {
        let predicted = self.rows[row].predictions.iter().filter(|prediction| prediction.on.contains(lookahead));
        predicted.map(|prediction| prediction.rule)
    }

    /// The row for the nonterminal at `dot` in `rule`, which was expanded from `row`.
    pub(crate) fn inner_row(&self, row: RowId, rule: RuleId, dot: usize) -> Option<RowId> {
        if rule == AUGMENTING_RULE {
            return Some(self.start);
        }
        let predictions = &self.rows[row].predictions;
        *predictions[predictions.binary_search_by_key(&rule, |prediction| prediction.rule).ok()?].rows.get(dot)?
    }

    /// The lookaheads for which the row has an entry.
    pub(crate) fn filled(&self, row: RowId) -> Vec<Lookahead> {
        let all = self.rows[row].predictions.iter().flat_map(|prediction| prediction.on.members());
        LookaheadSet::Strings(all.collect()).members()
    }

    pub(crate) fn conflicts(&self) -> impl Iterator<Item = (RowId, Lookahead)> + '_ {
        self.rows
            .iter_enumerated()
            .flat_map(|(id, row)| row.conflicts().into_iter().map(move |lookahead| (id, lookahead)))
    }
}
