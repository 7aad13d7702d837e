//! Conflicts: what input causes each, whether the grammar is ambiguous there or the parser too weak, and what to
//! change.

mod arena;
mod causes;
mod examples;
mod inquiry;
mod lookahead;
mod obstacles;
#[cfg(test)]
mod properties;
mod search;

pub(crate) use self::causes::{Cause, CauseId, Pattern, causes};
pub(crate) use self::examples::{Example, Excerpt};
pub(crate) use self::inquiry::{Effort, Inquiry};
pub(crate) use self::obstacles::Obstacle;
use crate::base::index::{TiVec, index_type};
use crate::grammar::{ItemId, RuleId, Symbol};
use crate::parsers::{Action, Engine, ParserKind};
use crate::tables::Lookahead;
use crate::tables::ll::RowId;
use crate::tables::lr::StateId;

index_type!(ConflictId);

pub(crate) type Conflicts = TiVec<ConflictId, Conflict>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Site {
    State(StateId),
    Row(RowId),
}

/// A cell with several actions.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub(crate) site: Site,
    pub(crate) lookahead: Lookahead,
    /// The one that Yacc would take comes first.
    pub(crate) actions: Vec<Action>,
    /// The items that call for a shift, if one is among the actions.
    pub(crate) shifting: Vec<ItemId>,
}

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// Under LR, the symbols along a shortest path to the state.
    pub(crate) prefix: Vec<Symbol>,
    pub(crate) verdict: Verdict,
    /// One for each action that is ever right in the cell. If it is ambiguous, the first two are one sentence.
    pub(crate) examples: Vec<Example>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Ambiguous,
    /// This parser has no conflict here, in any context.
    Stronger(ParserKind),
    /// No sentence needs the choice, and yet a stronger parser is no cure.
    Blocked(Obstacle),
    /// With how many pairs of stacks were tried, and the most tokens of lookahead that are proved too few.
    Undecided {
        pairs: usize,
        k: usize,
        reach: Reach,
    },
}

/// Whether a search that decided nothing could go further.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    OutOfWork,
    Exhausted,
}

impl Verdict {
    pub(crate) fn is_useless(self) -> bool {
        matches!(self, Self::Blocked(Obstacle::Unproductive(_)))
    }

    /// Whether more work might decide it.
    pub(crate) fn is_open(self) -> bool {
        matches!(self, Self::Undecided { reach: Reach::OutOfWork, .. })
    }
}

impl Conflict {
    /// The rules that it may reduce or expand by.
    pub(crate) fn rules(&self) -> impl Iterator<Item = RuleId> + '_ {
        self.actions.iter().filter_map(|&action| if let Action::Accept(rule) = action { rule } else { action.rule() })
    }
}

/// By state or row, and then by column. `None` for a method that has no LL or LR table.
pub(crate) fn conflicts(engine: &Engine) -> Option<Conflicts> {
    Some(match engine {
        Engine::Ll(table) => {
            let describe = |(row, lookahead): (RowId, Lookahead)| {
                let actions = table.cell(row, &lookahead).into_iter().map(Action::Expand).collect();
                Conflict { site: Site::Row(row), lookahead, actions, shifting: Vec::new() }
            };
            table.conflicts().map(describe).collect()
        }
        Engine::Lr(table) => {
            let describe = |(state, lookahead): (StateId, Lookahead)| {
                let cell = table.cell(state, &lookahead);
                let shifting = if matches!(cell[0].into(), Action::Shift(_)) {
                    table.items_behind(state, lookahead[0], cell[0])
                } else {
                    Vec::new()
                };
                Conflict {
                    site: Site::State(state),
                    actions: cell.into_iter().map(Action::from).collect(),
                    lookahead,
                    shifting,
                }
            };
            table.conflicts().map(describe).collect()
        }
        _ => return None,
    })
}
