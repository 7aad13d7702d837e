//! Examples as lines: the short form first, with a dot at the conflict and brackets for its trees.

use super::Findings;
use crate::base::text::{Line, Role};
use crate::conflicts::{Example, Excerpt, Explanation, Verdict};
use crate::grammar::{Grammar, Symbol, Tree, TreeIndex, TreeNode, say};
use crate::report::narration::{label, role};
use crate::report::{Side, aligned};

/// Of a long form or sentence, this many symbols are shown on each side of the dot.
const CONTEXT: usize = 24;

fn dotted(grammar: &Grammar, symbols: &[Symbol], dot: usize) -> Line {
    let (from, to) = (dot.saturating_sub(CONTEXT), symbols.len().min(dot + CONTEXT));
    let gap = |is_cut: bool| is_cut.then(|| Line::styled("…", Role::Faint));
    let shown = |part: &[Symbol]| part.iter().map(|symbol| grammar.show(symbol)).collect::<Vec<_>>();
    if symbols.is_empty() {
        return Line::styled("•", Role::Conflict).then(say!(grammar, "  (ε)").tinted(Role::Faint));
    }
    let before = gap(from > 0).into_iter().chain(shown(&symbols[from..dot]));
    Line::joined(
        before
            .chain([Line::styled("•", Role::Conflict)])
            .chain(shown(&symbols[dot..to]))
            .chain(gap(to < symbols.len())),
        " ",
    )
}

fn form(grammar: &Grammar, excerpt: &Excerpt) -> Line {
    dotted(grammar, &excerpt.tree.leaves().collect::<Vec<_>>(), excerpt.dot)
}

fn sentence(grammar: &Grammar, example: &Example) -> Line {
    dotted(grammar, &example.tree.leaves().collect::<Vec<_>>(), example.at)
}

/// `E + E[E • * E]`. Of a chain of single children only the lowest is named, and only if `other` differs there.
fn bracketed(grammar: &Grammar, excerpt: &Excerpt, other: Option<&Tree>) -> Line {
    const MOST_NODES: usize = 400;
    let tree = &excerpt.tree;
    if tree.nodes.len() > MOST_NODES {
        return form(grammar, excerpt);
    }
    let (differences, is_single) =
        (other.map(|other| tree.differences(other)).unwrap_or_default(), |node| tree.children(node).count() == 1);
    let is_named = |node: TreeIndex| match tree.children(node).next() {
        _ if node == Tree::ROOT => false,
        None => other.is_none() || differences.contains(&node),
        Some(child) if is_single(node) => {
            matches!(tree.nodes[child], TreeNode::Leaf(_)) && (other.is_none() || differences.contains(&node))
        }
        Some(_) => true,
    };
    let (mut line, mut open, mut leaves) = (Line::default(), Vec::new(), 0);
    let word = |line: &mut Line, text: Line| {
        line.push(
            if line.is_empty()
                || line.runs().last().is_some_and(|(text, style)| style.role == Role::Faint && text.ends_with('⟨'))
            {
                ""
            } else {
                " "
            },
            Role::Plain,
        );
        line.append(&text);
    };
    for (node, kind) in tree.nodes.iter_enumerated() {
        match *kind {
            TreeNode::Leaf(symbol) => {
                if leaves == excerpt.dot {
                    word(&mut line, Line::styled("•", Role::Conflict));
                }
                leaves += 1;
                word(&mut line, grammar.show(symbol));
            }
            TreeNode::Rule(rule) if is_named(node) => {
                word(&mut line, Line::styled(format!("{}⟨", grammar.name(grammar.head(rule))), Role::Faint));
                open.push(node);
            }
            TreeNode::Rule(_) => {}
        }
        while open.pop_if(|parent| tree.end(*parent) == node + 1).is_some() {
            line.push("⟩", Role::Faint);
        }
    }
    if leaves == excerpt.dot {
        word(&mut line, Line::styled("•", Role::Conflict));
    }
    line
}

/// A small form whole, since its left part may be the point; a large one around the dot.
fn excerpt(grammar: &Grammar, example: &Example) -> Excerpt {
    if example.form.tree.leaves().count() <= 8 { example.form.clone() } else { example.form.around_dot(grammar) }
}

fn lawless(example: &Example) -> Line {
    Line::styled(if example.obeys_precedence { "" } else { "  (precedence rules this tree out)" }, Role::Faint)
}

pub(crate) fn examples(findings: &Findings, explanation: &Explanation) -> Vec<Line> {
    let grammar = findings.grammar();
    let verb = |example: &Example| {
        let number = example.action.rule().map(|rule| format!(" {rule}")).unwrap_or_default();
        Line::styled(format!("  {}{number}", example.action.name()), role(example.action))
    };
    let quiet = |word: &str| Line::styled(format!("  {word}"), Role::Faint);
    let mut rows = Vec::new();
    if let Some(short) = explanation.short_forms(grammar) {
        rows.push((quiet("form"), form(grammar, &short[0])));
        for (side, example) in explanation.examples.iter().take(2).enumerate() {
            rows.push((
                verb(example),
                bracketed(grammar, &short[side], Some(&short[1 - side].tree)).then(lawless(example)),
            ));
        }
        rows.push((quiet("sentence"), sentence(grammar, &explanation.examples[0])));
    }
    for example in explanation.examples.iter().skip(if explanation.verdict == Verdict::Ambiguous { 2 } else { 0 }) {
        let short = excerpt(grammar, example);
        rows.push((
            verb(example),
            say!(grammar, "{} ⇒ {}", short.tree.symbol(grammar, Tree::ROOT), bracketed(grammar, &short, None))
                .then(lawless(example)),
        ));
        rows.push((quiet("  as in"), sentence(grammar, example)));
    }
    aligned(rows)
}

/// The trees of the first two examples, with what differs marked if they are one sentence.
pub(crate) fn pair(grammar: &Grammar, explanation: &Explanation) -> Option<[Side; 2]> {
    let examples = explanation.examples.first_chunk::<2>()?;
    let short = explanation.short_forms(grammar);
    Some([0, 1].map(|side| {
        let title = label(grammar, examples[side].action);
        match &short {
            Some(short) => Side {
                title,
                marked: short[side].tree.differences(&short[1 - side].tree),
                tree: short[side].tree.clone(),
            },
            None => Side { title, marked: Vec::new(), tree: excerpt(grammar, &examples[side]).tree },
        }
    }))
}
