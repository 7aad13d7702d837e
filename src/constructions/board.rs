//! Steps add facts to a board. A fact remembers the step that added it, so any step is drawn without a replay.

use std::sync::Arc;

use super::{Kind, Quiz};
use crate::analysis::Analysis;
use crate::base::index::{TiVec, index_type};
use crate::base::limits::{LimitReached, Limits};
use crate::base::text::{Line, Role};
use crate::explain::Question;
use crate::grammar::{Grammar, ItemId, NonterminalId, RuleId, Show, Symbol, TerminalId, say};
use crate::parsers::Engine;
use crate::tables::ll::RowId;
use crate::tables::lr::{LrAction, StateId};

index_type!(
    /// A row of the board, in the order in which they were added.
    BoardRow
);

pub(super) type Built = Result<(), LimitReached>;

/// What a set or a cell holds, and what an answer is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Member {
    Epsilon,
    Nullable,
    Terminal(TerminalId),
    Rule(RuleId),
    Item(ItemId),
    Action(LrAction),
    State(StateId),
    Edge(Symbol, StateId),
    /// An edge of the NFA, on ε if it has no symbol.
    Move(Option<Symbol>, ItemId),
}

impl Show for Member {
    fn show(&self, grammar: &Grammar, line: &mut Line) {
        match *self {
            Self::Epsilon => line.push(grammar.signs.epsilon, Role::Epsilon),
            Self::Nullable => line.push("nullable", Role::Epsilon),
            Self::Terminal(terminal) => terminal.show(grammar, line),
            Self::Rule(rule) => rule.index().show(grammar, line),
            Self::Item(item) => item.show(grammar, line),
            Self::Action(action) => action.show(grammar, line),
            Self::State(state) => state.show(grammar, line),
            Self::Edge(symbol, state) => line.append(&say!(grammar, "on {} to {}", symbol, state)),
            Self::Move(Some(symbol), item) => line.append(&say!(grammar, "on {} to [{}]", symbol, item)),
            Self::Move(None, item) => line.append(&say!(grammar, "on ε to [{}]", item)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    pub(crate) member: Member,
    pub(crate) column: usize,
    pub(crate) step: usize,
}

/// What a row is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Topic {
    Head(NonterminalId),
    Rule(RuleId),
    Node,
    State(StateId),
    Item(StateId, ItemId),
}

pub(crate) struct Row {
    pub(crate) label: Line,
    /// The step that added it.
    pub(crate) since: usize,
    /// The step that first found a conflict in it.
    pub(crate) conflict: Option<usize>,
    /// In the order of their steps.
    pub(crate) facts: Vec<Fact>,
    pub(super) topic: Topic,
}

impl Row {
    pub(crate) fn facts_at(&self, step: usize) -> &[Fact] {
        &self.facts[..self.facts.partition_point(|fact| fact.step <= step)]
    }

    /// Whether its facts are shown as a set, even when there are none.
    pub(crate) fn is_set(&self, kind: Kind) -> bool {
        matches!(
            (kind, self.topic),
            (Kind::First | Kind::Follow | Kind::FirstPlus, _) | (Kind::Lr1States | Kind::LalrMerge, Topic::Item(..))
        )
    }
}

#[derive(Default)]
pub(crate) struct Step {
    pub(crate) title: Line,
    pub(crate) text: Line,
    /// The round, row or state that it belongs to.
    pub(crate) round: usize,
    pub(crate) rule: Option<RuleId>,
    pub(crate) row: Option<BoardRow>,
    pub(crate) column: Option<usize>,
    pub(crate) quiz: Option<Quiz>,
}

pub(crate) struct Construction {
    pub(crate) kind: Kind,
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) engine: Option<Engine>,
    pub(crate) rows: TiVec<BoardRow, Row>,
    /// The rows from top to bottom: a state's items are found at different times, but stand together.
    order: Vec<BoardRow>,
    /// Empty unless the board is a table.
    pub(crate) columns: Vec<Symbol>,
    pub(crate) steps: Vec<Step>,
    /// The steps that find a conflict, ascending.
    pub(crate) conflicts: Vec<usize>,
    limits: Limits,
    bytes: usize,
}

impl Construction {
    /// So the limit on steps bounds the memory too.
    const BYTES_PER_STEP: usize = 8;

    pub(super) fn new(kind: Kind, analysis: &Arc<Analysis>, engine: Option<Engine>, limits: &Limits) -> Self {
        let (rows, order, columns, steps, conflicts) = Default::default();
        Self {
            kind,
            analysis: Arc::clone(analysis),
            engine,
            rows,
            order,
            columns,
            steps,
            conflicts,
            limits: limits.clone(),
            bytes: 0,
        }
    }

    /// What is added belongs to the step that is told next.
    pub(super) fn row(&mut self, topic: Topic, label: Line) -> BoardRow {
        self.bytes += size_of::<Row>() + weight(&label);
        self.rows.push_and_get_key(Row { label, since: self.steps.len(), conflict: None, facts: Vec::new(), topic })
    }

    pub(super) fn add(&mut self, row: BoardRow, column: usize, members: impl IntoIterator<Item = Member>) {
        for member in members {
            self.bytes += size_of::<Fact>();
            self.rows[row].facts.push(Fact { member, column, step: self.steps.len() });
        }
    }

    pub(super) fn flag(&mut self, row: BoardRow) {
        self.rows[row].conflict.get_or_insert(self.steps.len());
        self.conflicts.push(self.steps.len());
    }

    pub(super) fn spend(&mut self, bytes: usize) -> Built {
        self.bytes += bytes;
        self.limits.check_steps(self.bytes / Self::BYTES_PER_STEP)
    }

    pub(super) fn tell(&mut self, step: Step) -> Built {
        let quiz = step.quiz.as_ref().map_or(0, |quiz| weight(&quiz.ask) + size_of_val(&quiz.answer[..]));
        let bytes = size_of::<Step>() + weight(&step.title) + weight(&step.text) + quiz;
        self.steps.push(step);
        self.spend(bytes)
    }

    pub(super) fn begin(&mut self, text: Line) -> Built {
        self.tell(Step { title: "The idea".into(), text, ..Step::default() })
    }

    pub(super) fn finish(&mut self, text: Line) -> Built {
        self.order = self.rows.keys().collect();
        self.order.sort_by_key(|&row| match self.rows[row].topic {
            Topic::State(state) | Topic::Item(state, _) => Some(state),
            _ => None,
        });
        let row = self.steps.last().and_then(|step| step.row);
        self.tell(Step { title: "Done".into(), text, round: usize::MAX, row, ..Step::default() })
    }

    /// The rows that are on the board at a step, from top to bottom.
    pub(crate) fn rows_at(&self, step: usize) -> Vec<BoardRow> {
        self.order.iter().copied().filter(|&row| self.rows[row].since <= step).collect()
    }

    /// What to ask about a row, or one of its facts.
    pub(crate) fn question(&self, row: BoardRow, fact: Option<&Fact>) -> Option<Question> {
        let column = fact.and_then(|fact| self.columns.get(fact.column).copied());
        Some(match (self.rows[row].topic, fact.map(|fact| fact.member), column) {
            (Topic::Head(head), _, Some(Symbol::Terminal(on))) => {
                Question::LlCell(RowId::new(head.index() - 1), [on][..].into())
            }
            (Topic::State(state), _, Some(Symbol::Terminal(on))) => Question::LrCell(state, [on][..].into()),
            (Topic::State(state), _, Some(Symbol::Nonterminal(on)))
            | (Topic::State(state), Some(Member::Edge(Symbol::Nonterminal(on), _)), _) => Question::Goto(state, on),
            (Topic::State(state), Some(Member::Edge(Symbol::Terminal(on), _)), _) => {
                Question::LrCell(state, [on][..].into())
            }
            (Topic::Head(head), Some(Member::Terminal(on)), _) if self.kind == Kind::First => Question::First(head, on),
            (Topic::Head(head), Some(Member::Terminal(on)), _) => Question::Follow(head, on),
            (Topic::Head(head), member, _) if member.is_some() || self.kind == Kind::Nullable => {
                Question::Nullable(head)
            }
            (Topic::Rule(rule), Some(Member::Terminal(on)), _) => Question::FirstPlus(rule, on),
            (Topic::Item(state, item), Some(Member::Terminal(on)), _) => Question::Lookahead(state, item, on),
            (Topic::Item(state, item), ..) => Question::Item(state, item),
            _ => return None,
        })
    }
}

/// About how many bytes a line takes, with its styles.
fn weight(line: &Line) -> usize {
    3 * line.as_str().len()
}

pub(super) fn terminals(grammar: &Grammar, set: &crate::grammar::TerminalSet) -> Vec<Member> {
    grammar.in_order(set).into_iter().map(Member::Terminal).collect()
}
