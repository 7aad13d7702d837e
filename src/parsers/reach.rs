//! Whether a sentential form can still become the input. Earley's parser is asked, with the form as the only rule of a
//! new start symbol.

use std::sync::Arc;

use super::{Ending, Engine, Input, MAIN_BRANCH, ParserKind, Position, Trace};
use crate::analysis::Analysis;
use crate::base::limits::Limits;
use crate::grammar::{Grammar, RuleId, Symbol, Tree, TreeNode};

pub(crate) enum Reach {
    /// With a rule that leads there for each nonterminal of the form, by its place.
    Within(Vec<Option<RuleId>>),
    /// Nothing that the form derives agrees with the input up to and including this token.
    Lost(Position),
    Unknown,
}

pub(crate) fn reach(grammar: &Grammar, form: &[Symbol], input: &Arc<Input>, limits: &Limits) -> Reach {
    let Ok(engine) = Engine::new(&Analysis::new(grammar.starting_from(form)), ParserKind::Earley, limits) else {
        return Reach::Unknown;
    };
    let trace = Trace::finished(engine, Arc::clone(input), limits);
    match (trace.tree(MAIN_BRANCH), &trace.branches[MAIN_BRANCH].ending) {
        (Some(tree), _) => {
            // The form's own rule stands before all the others.
            let rule = |child| {
                if let TreeNode::Rule(rule) = tree.nodes[child] { Some(RuleId::new(rule.index() - 1)) } else { None }
            };
            Reach::Within(tree.children(Tree::ROOT).map(rule).collect())
        }
        (None, Some(Ending::Rejected(rejection))) => Reach::Lost(rejection.at),
        (None, _) => Reach::Unknown,
    }
}
