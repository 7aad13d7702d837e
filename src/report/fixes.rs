//! A fix in words: what it changes, and what trying it showed.

use serde_json::{Value, json};

use super::diff;
use crate::base::text::{Line, Role};
use crate::base::words::counted;
use crate::fixes::{Change, Fix};
use crate::grammar::{Grammar, Tree, TreeNode, say};
use crate::store::Subject;

pub(crate) fn brief(fix: &Fix) -> Line {
    let outcome = match &fix.trial {
        Some(trial) => {
            let loss = if trial.lost.is_some() { ", loses sentences" } else { "" };
            format!(" (conflicts {} → {}{loss})", fix.before, trial.after)
        }
        None => " (proved around the conflict)".to_owned(),
    };
    fix.title.clone().then(Line::styled(outcome, Role::Faint))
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
    let Some(trial) = &fix.trial else {
        lines.push(
            "Its whole table is too large to try here. It was proved to have no conflict around this one.".into(),
        );
        return lines;
    };
    lines.push(
        format!("The table had {} with a conflict, and now has {}.", counted(fix.before, "cell"), trial.after).into(),
    );
    lines.extend(
        trial
            .winner
            .iter()
            .map(|tree| Line::from("The tree that wins: ").then(grouping(&trial.analysis.grammar, tree))),
    );
    lines.push(match trial.lost.as_deref() {
        Some("") => Line::styled("No longer accepted: the empty input", Role::Error),
        Some(text) => Line::styled("No longer accepted: ", Role::Error).then(text),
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
        "lost": trial.and_then(|trial| trial.lost.as_ref()),
    })
}
