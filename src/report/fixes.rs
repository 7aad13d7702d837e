//! A fix in words: what it changes, and what trying it showed.

use serde_json::{Value, json};

use super::{diff, narration};
use crate::base::text::{Line, Role};
use crate::fixes::{Actions, Change, Fix, Loss};
use crate::grammar::{Grammar, Tree, TreeNode, say};
use crate::store::Subject;

/// What goes after its title.
pub(crate) fn outcome(fix: &Fix) -> Line {
    let outcome = match &fix.trial {
        Some(trial) => {
            let loss = match (&trial.lost, trial.unused, fix.actions) {
                (Some((Loss::Accepted, _)), ..) => ", loses sentences",
                (_, Some(_), _) => ", a rule goes unused",
                (Some((Loss::Possible, _)), ..) => ", keeps the default's losses",
                (.., Actions::SetAside) => ", actions to write again",
                (.., Actions::Kept) => "",
            };
            format!(" (conflicts {} → {}{loss})", fix.before, trial.after)
        }
        None => " (proved around the conflict)".to_owned(),
    };
    Line::styled(outcome, Role::Faint)
}

/// The sentence, with brackets around each smaller phrase of several tokens.
fn grouping(grammar: &Grammar, tree: &Tree) -> Line {
    let (mut before, mut leaves) = (vec![0], Vec::new());
    for node in &tree.nodes {
        leaves.extend(if let TreeNode::Leaf(symbol) = *node { Some(symbol) } else { None });
        before.push(leaves.len());
    }
    let spans = tree.nodes.keys().map(|node| (before[node.index()], before[tree.end(node).index()]));
    let spans: std::collections::BTreeSet<_> =
        spans.filter(|(from, to)| (2..leaves.len()).contains(&(to - from))).collect();
    let mut brackets = vec![(0, 0); leaves.len()];
    for (from, to) in spans {
        brackets[from].0 += 1;
        brackets[to - 1].1 += 1;
    }
    let faint = |sign: &str, count| Line::styled(sign.repeat(count), Role::Faint);
    let word = |(leaf, (open, close))| say!(grammar, "{}{}{}", faint("⟨", open), leaf, faint("⟩", close));
    Line::joined(leaves.iter().zip(brackets).map(word), " ")
}

/// What trying it showed comes first, since the difference may be long.
pub(crate) fn details(subject: &Subject, fix: &Fix) -> Vec<Line> {
    let change = match &fix.change {
        Change::Text(text) => diff::lines(&subject.source.text, text),
        Change::Parser(kind) => vec![format!("The grammar stays as it is: give --parser {}.", kind.name()).into()],
    };
    [findings(fix), change].concat()
}

fn findings(fix: &Fix) -> Vec<Line> {
    let mut lines = Vec::from_iter(fix.caveat.clone());
    if fix.actions == Actions::SetAside {
        lines.push("Some actions no longer fit their rules. They are kept in a comment after the last rule.".into());
    }
    let Some(trial) = &fix.trial else {
        lines.push(
            "Its whole table is too large to try here. It was proved to have no conflict around this one.".into(),
        );
        return lines;
    };
    let grammar = &trial.analysis.grammar;
    let source = trial.winning_action.map(|action| match action.rule() {
        Some(rule) => {
            say!(grammar, ", that of {} {}", Line::styled(action.name(), narration::role(action)), rule.index())
        }
        None => say!(grammar, ", that of {}", Line::styled(action.name(), narration::role(action))),
    });
    let winner = |tree| say!(grammar, "The tree that wins{}: {}", source.unwrap_or_default(), grouping(grammar, tree));
    lines.extend(trial.winner.as_ref().map(winner));
    lines.extend(trial.unused.map(|rule| say!(grammar, "{} is then never reduced.", rule).tinted(Role::Error)));
    let shown = |text: &str| if text.is_empty() { "the empty input".to_owned() } else { text.to_owned() };
    lines.push(match &trial.lost {
        Some((Loss::Accepted, text)) => Line::styled("No longer accepted: ", Role::Error).then(shown(text)),
        Some((Loss::Possible, text)) => {
            Line::styled("A sentence that is rejected, as it was by default: ", Role::Conflict).then(shown(text))
        }
        None => format!("No sentence was lost among the {} tried.", trial.sentences).into(),
    });
    lines
}

pub(crate) fn value(subject: &Subject, fix: &Fix) -> Value {
    let trial = fix.trial.as_ref();
    let (parser, difference) = match &fix.change {
        Change::Parser(kind) => (Some(kind), Vec::new()),
        Change::Text(text) => (None, diff::lines(&subject.source.text, text)),
    };
    json!({
        "title": fix.title.as_str(),
        "parser": parser,
        "difference": difference.iter().map(Line::as_str).collect::<Vec<_>>(),
        "caveat": fix.caveat.as_ref().map(Line::as_str),
        "before": fix.before,
        "after": trial.map(|trial| trial.after),
        "winner": trial.and_then(|trial| Some(grouping(&trial.analysis.grammar, trial.winner.as_ref()?).to_string())),
        "lost": trial.and_then(|trial| trial.lost.as_ref()).map(|lost| &lost.1),
        "lost_was_accepted": trial.and_then(|trial| trial.lost.as_ref()).map(|lost| lost.0 == Loss::Accepted),
        "unused_rule": trial.and_then(|trial| Some(trial.analysis.grammar.show(trial.unused?).to_string())),
        "keeps_actions": fix.actions == Actions::Kept,
    })
}
