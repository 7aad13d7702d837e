//! What a fix does to sentences. Precedence removes a conflict by giving up an action, and may give up sentences too.

use std::sync::Arc;

use super::sentences::{self, Sentence};
use crate::analysis::Analysis;
use crate::base::index::TiVec;
use crate::base::limits::Limits;
use crate::conflicts::{Cause, Example, Explanation, Verdict};
use crate::grammar::{Grammar, RuleId, Symbol, TerminalId, Tree, TreeNode};
use crate::parsers::{Action, Engine, Input, MAIN_BRANCH, Outcome, Sides, StepId, Trace, UNKNOWN, spell};
use crate::tables::lr::LrTable;

const MOST_STEPS: usize = 4_000;

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    /// The grammar after the fix.
    pub(crate) analysis: Arc<Analysis>,
    /// The cells with a conflict that are left.
    pub(crate) after: usize,
    /// The tree that the ambiguous sentence now gets, if it meets no conflict.
    pub(crate) winner: Option<Tree>,
    /// The action whose example that tree is.
    pub(crate) winning_action: Option<Action>,
    /// The shortest sentence tried that is lost in the worst way.
    pub(crate) lost: Option<(Loss, String)>,
    /// A rule of the new grammar that the table no longer reduces by.
    pub(crate) unused: Option<RuleId>,
    pub(crate) sentences: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Loss {
    /// Only the side of a conflict that Yacc does not take could have accepted it.
    Possible,
    /// It was accepted before.
    Accepted,
}

pub(super) struct Bench<'a> {
    old: &'a Engine,
    limits: Limits,
    /// The two trees of one sentence.
    rivals: &'a [Example],
    /// Shortest first.
    sentences: Vec<Sentence>,
}

fn rules(tree: &Tree) -> impl Iterator<Item = RuleId> {
    tree.nodes.iter().filter_map(|node| if let TreeNode::Rule(rule) = *node { Some(rule) } else { None })
}

/// The rules that are complete in some state, or could have been but for precedence, and are reduced in none.
fn unused_rules(table: &LrTable) -> Vec<RuleId> {
    let mut is_used: TiVec<RuleId, bool> = table.grammar().rules.iter().map(|_| false).collect();
    let reductions = table.states.iter().flat_map(|state| &state.reductions);
    reductions.filter(|reduction| !reduction.on.is_empty()).for_each(|reduction| is_used[reduction.rule] = true);
    let useful = &table.analysis.faults().useful;
    let rules = table.grammar().written_rules().filter(|(id, rule)| !is_used[*id] && useful.contains(rule.head));
    rules.map(|(id, _)| id).filter(|&id| !table.grammar().is_dropped(id)).collect()
}

fn newly_unused(old: &LrTable, new: &LrTable) -> Option<RuleId> {
    let text = |table: &LrTable, rule: RuleId| table.grammar().show(rule).to_string();
    let known: Vec<String> = unused_rules(old).into_iter().map(|rule| text(old, rule)).collect();
    unused_rules(new).into_iter().find(|&rule| !known.contains(&text(new, rule)))
}

impl<'a> Bench<'a> {
    pub(super) fn new(old: &'a Engine, cause: &Cause, lead: Option<&'a Explanation>, limits: &Limits) -> Self {
        let examples = lead.iter().flat_map(|lead| &lead.examples).filter(|example| example.obeys_precedence);
        let examples = Vec::from_iter(examples);
        let mut sentences = Vec::from_iter(sentences::around(old.method().analysis(), cause, &examples));
        sentences.sort_by_key(Vec::len);
        let ambiguous = lead.filter(|lead| lead.verdict == Verdict::Ambiguous);
        let rivals = ambiguous.and_then(|lead| lead.examples.get(..2)).unwrap_or_default();
        Self { old, limits: Limits { max_steps: MOST_STEPS, ..limits.clone() }, rivals, sentences }
    }

    fn grammar(&self) -> &Grammar {
        &self.old.method().analysis().grammar
    }

    fn loss(&self, sentence: &Sentence, new: &Engine, input: &Input) -> Option<Loss> {
        let fails = |sides| new.attempt(input, sides, MOST_STEPS) == Outcome::Failed;
        let before = fails(Sides::Default).then(|| Input::of_terminals(self.grammar(), sentence.iter().copied()))?;
        let was_accepted = |sides| self.old.attempt(&before, sides, MOST_STEPS) == Outcome::Accepted;
        match was_accepted(Sides::Default) {
            true => Some(Loss::Accepted),
            false => (fails(Sides::All) && was_accepted(Sides::All)).then_some(Loss::Possible),
        }
    }

    pub(super) fn run(&self, new: &Engine) -> Trial {
        let analysis = new.method().analysis();
        let renamed = |name: &str| analysis.grammar.symbol_named(name).and_then(Symbol::terminal).unwrap_or(UNKNOWN);
        let terminals: TiVec<TerminalId, TerminalId> =
            self.grammar().terminals.iter().map(|terminal| renamed(&terminal.name)).collect();
        let input = |sentence: &[TerminalId]| {
            Input::of_terminals(&analysis.grammar, sentence.iter().map(|&token| terminals[token]))
        };
        let mut lost = None;
        for entry in &self.sentences {
            let loss = self.loss(entry, new, &input(entry));
            if loss > lost.as_ref().map(|(worst, _)| *worst) {
                lost = loss.map(|loss| (loss, spell(self.grammar(), entry)));
            }
            if loss == Some(Loss::Accepted) {
                break;
            }
        }
        let winner = self.rivals.first().map(|example| input(&example.tree.sentence()));
        let winner = winner.map(|input| Trace::finished(new.clone(), Arc::new(input), &self.limits));
        let winner = winner.filter(|trace| trace.conflict_from(MAIN_BRANCH, StepId::new(0)).is_none());
        let winner = winner.and_then(|trace| trace.tree(MAIN_BRANCH));
        let has_same_rules = analysis.grammar.rules.len() == self.grammar().rules.len();
        let is_winner = |example: &&Example| winner.as_ref().is_some_and(|tree| rules(tree).eq(rules(&example.tree)));
        Trial {
            analysis: Arc::clone(analysis),
            after: new.conflict_count(),
            winning_action: self.rivals.iter().filter(|_| has_same_rules).find(is_winner).map(|example| example.action),
            winner,
            lost,
            unused: self.old.lr_table().zip(new.lr_table()).and_then(|(old, new)| newly_unused(old, new)),
            sentences: self.sentences.len(),
        }
    }
}
