//! The LL parser: a terminal on top of the stack is matched, and a nonterminal is expanded by the rule in its cell.

use std::sync::Arc;

use smallvec::smallvec;

use super::{Action, Config, Endless, Forest, Growth, Method, Options, ParserKind, Situation, StepId};
use crate::analysis::Analysis;
use crate::grammar::{END, Symbol};
use crate::tables::ll::{LlTable, RowId};

impl LlTable {
    /// The row for the top of the stack, if that is a nonterminal.
    #[inline(always)]
    pub(crate) fn row_at(&self, forest: &Forest, config: Config) -> Option<RowId> {
        match config.frame.map(|frame| &forest.frames[frame]) {
            Some(frame) => self.inner_row(frame.row?, frame.rule, forest.dot(config.top)),
            None => config.top.is_none().then_some(self.start),
        }
    }
}

impl Method for LlTable {
    fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    fn kind(&self) -> ParserKind {
        ParserKind::Ll(self.k)
    }

    fn window(&self) -> usize {
        self.k
    }

    fn conflict_count(&self) -> usize {
        self.conflicts().count()
    }

    fn growth(&self) -> Growth {
        Growth::Downwards
    }

    fn options(&self, situation: Situation<'_>) -> Options {
        let Situation { forest, config, rest, .. } = situation;
        if let Some(row) = self.row_at(forest, config) {
            let mut options = Options::new();
            self.predicted(row, situation.lookahead(self.k)).for_each(|rule| options.push(Action::Expand(rule)));
            return options;
        }
        match forest.predicted(&self.analysis.grammar, config).next() {
            Some(Symbol::Terminal(terminal)) if terminal == rest[0] => smallvec![Action::Match],
            None if rest[0] == END => smallvec![Action::Accept(None)],
            _ => Options::new(),
        }
    }

    fn apply(&self, forest: &mut Forest, config: Config, action: Action, step: StepId) -> Config {
        let row = action.rule().and_then(|_| self.row_at(forest, config));
        forest.descend(&self.analysis.grammar, config, action, row, step)
    }

    fn endless(&self, situation: Situation<'_>, since: StepId) -> Option<Endless> {
        let Situation { forest, config, .. } = situation;
        let row = self.row_at(forest, config)?;
        let mut fresh = forest.fresh_frames(config, since);
        fresh.find(|frame| frame.row == Some(row)).map(|frame| Endless::LeftRecursion(self.rows[row].head, frame.made))
    }

    fn is_exact(&self) -> bool {
        self.k == 1 && self.conflicts().next().is_none()
    }
}
