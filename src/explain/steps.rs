//! What lies behind a step of a parse: a cell of the table, and the tree that has grown so far.

use super::Question;
use crate::grammar::{Tree, TreeNode};
use crate::parsers::{Action, Engine, Moment};
use crate::tables::Lookahead;

/// The cell that decides a step, on tokens that the grammar knows, or what the step enters into a chart.
pub(crate) fn deciding_cell(moment: Moment<'_>) -> Option<Question> {
    let next = |k| {
        let next = Lookahead::from_slice(moment.situation().lookahead(k));
        next.iter().all(|&terminal| moment.grammar().terminals.get(terminal).is_some()).then_some(next)
    };
    let forest = &moment.trace.forest;
    match &moment.trace.engine {
        Engine::Lr(table) => Some(Question::LrCell(forest.state(moment.config.top), next(table.k())?)),
        Engine::Ll(table) => Some(Question::LlCell(table.row_at(forest, moment.config)?, next(table.k)?)),
        Engine::Operators(table) if !matches!(moment.action, Action::Accept(_)) => {
            Some(Question::Relation(table.terminal_at(moment.situation(), moment.config.top), next(1)?[0]))
        }
        Engine::Earley(_) if matches!(moment.action, Action::Work(_)) => {
            Some(Question::Entry(moment.id.index().into()))
        }
        Engine::Cyk(method) => {
            let note = method.script.notes.get(moment.id)?;
            Some(note.find.map_or(Question::Stretch(note.cell), |_| Question::Found(moment.id)))
        }
        _ => None,
    }
}

/// The open rules with their finished children; where no rule is open, the tree on top of the stack.
pub(crate) fn grown(moment: Moment<'_>) -> Option<Tree> {
    let (grammar, forest) = (moment.grammar(), &moment.trace.forest);
    let finished = |node| forest.tree(grammar, &moment.trace.input, node);
    if moment.config.frame.is_none() {
        return moment.config.top.map(finished);
    }
    // From the innermost rule outwards, so what stands before it is gathered backwards.
    let (mut before, mut after, mut done) = (Vec::new(), Vec::new(), moment.config.top);
    for (distance, frame) in forest.spine(moment.config.frame).map(|id| &forest.frames[id]).enumerate() {
        let dot = forest.dot(done);
        before.extend(forest.chain(done).take(dot).flat_map(|node| finished(node).nodes.raw.into_iter().rev()));
        before.push(TreeNode::Rule(frame.rule));
        after
            .extend(grammar.body(frame.rule).iter().skip(dot + usize::from(distance > 0)).copied().map(TreeNode::Leaf));
        done = frame.left;
    }
    Some(Tree::from_preorder(grammar, before.into_iter().rev().chain(after).collect()))
}
