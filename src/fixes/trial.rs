//! What a fix does to sentences. Precedence removes a conflict by giving up an action, and may give up sentences with it.

use std::collections::VecDeque;
use std::sync::Arc;

use indexmap::IndexSet;

use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::conflicts::{Cause, Explanation, Verdict};
use crate::grammar::{Symbol, TerminalId, Tree, TreeNode};
use crate::parsers::{Ending, Engine, Input, MAIN_BRANCH, StepId, Trace, spell};

const MOST_SENTENCES: usize = 60;
const MOST_FORMS: usize = 400;
const LONGEST: usize = 80;
const MOST_STEPS: usize = 4_000;

#[derive(Clone, Debug)]
pub(crate) struct Trial {
    /// The grammar after the fix.
    pub(crate) analysis: Arc<Analysis>,
    /// The cells with a conflict that are left.
    pub(crate) after: usize,
    /// The tree that the ambiguous sentence now gets, if it meets no conflict.
    pub(crate) winner: Option<Tree>,
    /// The shortest sentence tried that is not accepted.
    pub(crate) lost: Option<String>,
    pub(crate) sentences: usize,
}

pub(super) struct Bench<'a> {
    old: &'a Engine,
    limits: Limits,
    ambiguous: Option<String>,
    /// Shortest first, each with whether it is an example of the conflict.
    sentences: Vec<(String, bool)>,
}

/// The first forms of a breadth-first leftmost derivation, each completed in the shortest way.
fn enumeration(analysis: &Analysis) -> impl Iterator<Item = Vec<TerminalId>> {
    let grammar = &analysis.grammar;
    let mut forms = VecDeque::from([vec![Symbol::from(grammar.start)]]);
    let next = move || {
        let form = forms.pop_front()?;
        if let Some((at, head)) = form.iter().enumerate().find_map(|(at, symbol)| Some((at, symbol.nonterminal()?))) {
            let rules = grammar.rules_of(head).iter().take(MOST_FORMS.saturating_sub(forms.len()));
            forms.extend(rules.map(|&rule| [&form[..at], grammar.body(rule), &form[at + 1..]].concat()));
        }
        Some(form)
    };
    std::iter::from_fn(next).take(MOST_FORMS).filter_map(|form| {
        analysis.shortest.length_of(&form).filter(|&length| length <= LONGEST)?;
        let mut nodes = Vec::new();
        form.iter().try_for_each(|&symbol| analysis.shortest.grow(&analysis.grammar, symbol, &mut nodes))?;
        Some(
            nodes
                .into_iter()
                .filter_map(|node| if let TreeNode::Leaf(leaf) = node { leaf.terminal() } else { None })
                .collect(),
        )
    })
}

impl<'a> Bench<'a> {
    pub(super) fn new(old: &'a Engine, cause: &Cause, lead: Option<&Explanation>, limits: &Limits) -> Self {
        let analysis = old.method().analysis();
        let examples = lead.iter().flat_map(|lead| &lead.examples).filter(|example| example.obeys_precedence);
        let mut found: IndexSet<_> = examples.map(|example| example.tree.sentence()).collect();
        let examples = found.len();
        let uses = cause.rules.iter().take(MOST_SENTENCES / 2).filter_map(|&rule| analysis.tree_using(rule));
        found.extend(uses.map(|tree| tree.sentence()).chain(enumeration(analysis)));
        let mut found: Vec<_> = found.into_iter().take(MOST_SENTENCES).enumerate().collect();
        found.sort_by_key(|(_, sentence)| sentence.len());
        let ambiguous = lead.filter(|lead| lead.verdict == Verdict::Ambiguous).and_then(|lead| lead.examples.first());
        Self {
            old,
            limits: Limits { max_steps: MOST_STEPS, ..limits.clone() },
            ambiguous: ambiguous.map(|example| spell(&analysis.grammar, &example.tree.sentence())),
            sentences: found
                .iter()
                .map(|(at, sentence)| (spell(&analysis.grammar, sentence), *at < examples))
                .collect(),
        }
    }

    fn parse(&self, engine: &Engine, text: &str) -> Trace {
        Trace::finished(engine.clone(), Arc::new(Input::scan(&engine.method().analysis().grammar, text)), &self.limits)
    }

    pub(super) fn run(&self, new: &Engine) -> Trial {
        let is_forced = |trace: &Trace| trace.conflict_from(MAIN_BRANCH, StepId::new(0)).is_none();
        let is_lost = |(text, is_example): &&(String, bool)| {
            let trace = self.parse(new, text);
            matches!(trace.branches[MAIN_BRANCH].ending, Some(Ending::Rejected(_))) && is_forced(&trace) && {
                // It was within reach before if the old parser took it, or had a choice on the way.
                let old = self.parse(self.old, text);
                *is_example || old.tree(MAIN_BRANCH).is_some() || !is_forced(&old)
            }
        };
        let winner = self.ambiguous.as_ref().map(|text| self.parse(new, text)).filter(is_forced);
        Trial {
            analysis: Arc::clone(new.method().analysis()),
            after: new.conflict_count(),
            winner: winner.and_then(|trace| trace.tree(MAIN_BRANCH)),
            lost: self.sentences.iter().find(is_lost).map(|(text, _)| text.clone()),
            sentences: self.sentences.len(),
        }
    }
}
