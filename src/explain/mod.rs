//! Why a fact holds, as data.

use crate::grammar::{ItemId, NonterminalId, RuleId, TerminalId};
use crate::tables::Lookahead;
use crate::tables::ll::RowId;
use crate::tables::lr::StateId;

/// Each is answered with "why" if it holds, and with "why not" if it does not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Nullable(NonterminalId),
    First(NonterminalId, TerminalId),
    Follow(NonterminalId, TerminalId),
    FirstPlus(RuleId, TerminalId),
    Item(StateId, ItemId),
    Lookahead(StateId, ItemId, TerminalId),
    LrCell(StateId, Lookahead),
    Goto(StateId, NonterminalId),
    LlCell(RowId, Lookahead),
}
