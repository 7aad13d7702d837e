//! Why one part of a prediction is wrong, in terms of the slip that would lead to it.

use super::quiz::Task;
use super::sets::{predicting, starting};
use super::{Construction, Kind, Member};
use crate::base::text::Line;
use crate::grammar::{ItemId, Listed, Spaced, Symbol, TerminalId, say};
use crate::tables::ll::first_plus;
use crate::tables::lr::{LrAction, StateId, moves_on};

impl Construction {
    /// Why a member does not belong in the answer.
    pub(super) fn fault(&self, task: Task, extra: Member) -> Option<Line> {
        let (analysis, grammar) = (&self.analysis, &self.analysis.grammar);
        Some(match (task, extra) {
            (Task::Starts(item), Member::Terminal(terminal)) => self.stray(item, terminal),
            (Task::Starts(item), _) if self.kind == Kind::First => {
                say!(
                    grammar,
                    "ε needs the whole body to vanish, and {} cannot.",
                    analysis.leading(grammar.rest(item)).last()?
                )
            }
            (Task::Starts(_), _) => {
                say!(grammar, "ε is never in this set: it holds tokens that the parser can see next.")
            }
            (Task::Predicts(item), Member::Item(given)) => {
                let (next, head) = (grammar.items[item].next?, grammar.head(grammar.items[given].rule));
                match grammar.items[given].dot {
                    0 => say!(
                        grammar,
                        "{} begins a rule of {}, but the dot in {} is before {}.",
                        given,
                        head,
                        item,
                        next
                    ),
                    _ => say!(
                        grammar,
                        "{} has read something, but a rule that begins here has its dot at the far left.",
                        given
                    ),
                }
            }
            (Task::Goto(state, on), Member::Item(given)) => {
                let item = grammar.items[given];
                match grammar.body(item.rule)[..item.dot].last() {
                    Some(&last) if last == on => say!(
                        grammar,
                        "{} would come from {}, which is not in state {}.",
                        given,
                        ItemId::new(given.index() - 1),
                        state
                    ),
                    _ => say!(
                        grammar,
                        "In {} the dot is not right after {}, so it has not just moved over it.",
                        given,
                        on
                    ),
                }
            }
            (Task::Merge, Member::State(state)) => match self.table()?.states.get(state) {
                Some(other) => say!(
                    grammar,
                    "State {} is not one on the board with this core: its own is {}.",
                    state,
                    Listed(&other.kernel, "and")
                ),
                None => say!(grammar, "There is no state {}.", state),
            },
            (Task::LlCell(head, _), Member::Rule(rule)) if grammar.head(rule) != head => {
                say!(grammar, "{} is no rule of {}, so it belongs to another row.", rule, head)
            }
            (Task::LlCell(_, on), Member::Rule(rule)) => {
                say!(
                    grammar,
                    "FIRST⁺({}) is {}, without {}. {}",
                    rule,
                    first_plus(analysis, rule),
                    on,
                    predicting(analysis, rule)
                )
            }
            (Task::LrCell(state, on), _) => self.misplaced(state, on, extra)?,
            _ => return None,
        })
    }

    fn stray(&self, item: ItemId, terminal: TerminalId) -> Line {
        let (analysis, grammar) = (&self.analysis, &self.analysis.grammar);
        let (rest, head) = (grammar.rest(item), grammar.head(grammar.items[item].rule));
        let leading = analysis.leading(rest);
        let source = rest.iter().position(|&symbol| analysis.first_of(&[symbol]).contains(terminal));
        let follows = analysis.follow(head).contains(terminal);
        match (source, leading.last().filter(|_| !analysis.all_nullable(rest))) {
            (Some(place), _) if place < leading.len() => {
                say!(
                    grammar,
                    "{} is not in FIRST({}) yet. It arrives later; use the sets as they stand.",
                    terminal,
                    rest[place]
                )
            }
            (Some(place), Some(wall)) => say!(
                grammar,
                "{} would come from {}, but {} stands before that and cannot vanish.",
                terminal,
                rest[place],
                wall
            ),
            (_, Some(wall)) if follows && self.kind != Kind::First => {
                say!(
                    grammar,
                    "{} can follow {}, but that counts only if the rest of the rule can vanish, and {} cannot.",
                    terminal,
                    head,
                    wall
                )
            }
            (_, None) if follows && self.kind == Kind::Follow => {
                say!(
                    grammar,
                    "{} is not in FOLLOW({}) yet. It arrives later; use the sets as they stand.",
                    terminal,
                    head
                )
            }
            (_, None) if self.kind == Kind::Lr1States => {
                say!(grammar, "{} neither starts {} nor is a lookahead of this item.", terminal, Spaced(rest))
            }
            (_, None) if self.kind != Kind::First => {
                say!(grammar, "{} neither starts {} nor follows {}.", terminal, Spaced(rest), head)
            }
            _ => say!(grammar, "{} cannot start with {}. {}", Spaced(rest), terminal, starting(analysis, rest)),
        }
    }

    fn misplaced(&self, id: StateId, on: Symbol, extra: Member) -> Option<Line> {
        let (grammar, table) = (&self.analysis.grammar, self.table()?);
        let state = &table.states[id];
        let lost = || say!(grammar, "The items allow {}, but the precedence declarations rule it out.", extra);
        Some(match (on, extra) {
            (Symbol::Terminal(_), Member::State(_)) => {
                say!(grammar, "{} is a terminal, so its cell holds actions, not a goto.", on)
            }
            (Symbol::Nonterminal(_), Member::Action(_)) => {
                say!(grammar, "{} is a nonterminal, so its cell holds only the state to go to.", on)
            }
            (_, Member::State(target) | Member::Action(LrAction::Shift(target))) => {
                match (state.successor(on), table.states.get(target)) {
                    (None, _) => say!(
                        grammar,
                        "No item of state {} has the dot before {}, so there is nothing to shift.",
                        id,
                        on
                    ),
                    (Some(right), _) if right == target => lost(),
                    (_, None) => say!(grammar, "There is no state {}.", target),
                    (_, Some(other)) => say!(
                        grammar,
                        "State {} has the kernel {}. Moving the dot over {} in state {} leads elsewhere.",
                        target,
                        Listed(&other.kernel, "and"),
                        on,
                        id
                    ),
                }
            }
            (Symbol::Terminal(terminal), Member::Action(LrAction::Reduce(rule) | LrAction::Accept(rule))) => {
                let is_done = |item: ItemId| grammar.items[item].rule == rule && moves_on(grammar, item).is_none();
                match table.items(id).into_iter().find(|entry| is_done(entry.item)).map(|entry| entry.lookaheads) {
                    None => {
                        say!(grammar, "{} needs {} to be complete, and state {} has no such item.", extra, rule, id)
                    }
                    Some(Some(set)) if !set.contains(&[terminal]) => {
                        say!(grammar, "{} is complete, but its lookaheads are {}, without {}.", rule, set, on)
                    }
                    Some(_) if state.settled_on(&[terminal]).next().is_some() => lost(),
                    Some(_) => {
                        say!(grammar, "{} is complete, but {} is not in FOLLOW({}).", rule, on, grammar.head(rule))
                    }
                }
            }
            _ => return None,
        })
    }
}
