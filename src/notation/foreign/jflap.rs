//! JFLAP's `.jff` files: XML in which each character is a symbol, and the capitals are the nonterminals.

use roxmltree::{Document, Node};

use super::{Diagnostic, Lines, ReadOptions, span_at, start_symbol};
use crate::grammar::{Grammar, GrammarBuilder, Rule, Symbol};

/// The XML parser recurses on open elements. A grammar has three.
const DEEPEST: usize = 100;

pub(super) fn is_jflap(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("<?xml")
        || (text.starts_with("<structure>") || text.starts_with("<!--")) && text.contains("<type>")
}

/// No less than the depth to which elements nest. Comments and attribute values may hold what looks like an end tag.
fn depth_bound(text: &str) -> usize {
    let (mut rest, mut depth, mut deepest) = (text, 0_usize, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((inside, end)) = skipped.iter().find_map(|&(start, end)| Some((tag.strip_prefix(start)?, end))) {
            rest = inside.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let (inside, after) = tag.split_once('>').unwrap_or((tag, ""));
        if inside.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !inside.ends_with('/') || inside.contains(['"', '\'']) {
            depth += 1;
        }
        (rest, deepest) = (after, deepest.max(depth));
    }
    deepest
}

fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(name))
}

fn content(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|text| text.text()).flat_map(str::split_whitespace).collect()
}

fn document(text: &str) -> Result<Document<'_>, Diagnostic> {
    let help = "in JFLAP, open or convert to a grammar, and save that";
    if depth_bound(text) > DEEPEST {
        return Err(Diagnostic::error(None, format!("the XML nests more than {DEEPEST} deep"), help));
    }
    let document = Document::parse(text).map_err(|error| {
        let span = span_at(text, error.pos().row as usize, error.pos().col as usize);
        Diagnostic::error(span, format!("the XML is broken: {error}"), "save the file again from JFLAP")
    })?;
    let kind = child(document.root_element(), "type");
    let message = match kind.map(content).as_deref() {
        Some("grammar") => return Ok(document),
        Some("fa") => "this JFLAP file holds a finite automaton, not a grammar".to_owned(),
        Some("pda") => "this JFLAP file holds a pushdown automaton, not a grammar".to_owned(),
        Some("turing") => "this JFLAP file holds a Turing machine, not a grammar".to_owned(),
        Some(other) => format!("this JFLAP file is of the type `{other}`, not a grammar"),
        None => "this XML is not a JFLAP file: it has no <type>".to_owned(),
    };
    Err(Diagnostic::error(kind.map(|kind| kind.range()), message, help))
}

fn symbol(builder: &mut GrammarBuilder, letter: char) -> Symbol {
    let name = letter.to_string();
    match letter {
        _ if letter.is_uppercase() => builder.nonterminal(&name).into(),
        '$' | 'ε' => {
            let id = builder.terminal(&format!("'{name}'"));
            builder.terminals[id].spellings = vec![name];
            id.into()
        }
        _ => builder.terminal(&name).into(),
    }
}

pub(super) fn read(text: &str, options: &ReadOptions, diagnostics: &mut Vec<Diagnostic>) -> Option<Grammar> {
    let document = document(text).map_err(|error| diagnostics.push(error)).ok()?;
    let mut productions = Vec::new();
    for node in document.root_element().children().filter(|node| node.has_tag_name("production")) {
        let side = |name| child(node, name).map_or((String::new(), node.range()), |side| (content(side), side.range()));
        let ((head, head_span), (body, span)) = (side("left"), side("right"));
        if head.chars().count() == 1 && head.chars().all(char::is_uppercase) {
            productions.push((head, body, span));
        } else if !head.is_empty() || !body.is_empty() {
            let message = format!("a rule for `{head}` is not context-free");
            diagnostics.push(Diagnostic::error(head_span, message, "the left side must be one capital letter"));
        }
    }
    let Some((first, ..)) = productions.first() else {
        if diagnostics.is_empty() {
            diagnostics.push(Diagnostic::error(None, "there are no rules", "add a production in JFLAP"));
        }
        return None;
    };
    let (mut builder, lines) = (GrammarBuilder::new(), Lines::new(text));
    let heads: Vec<_> = productions.iter().map(|(head, ..)| builder.nonterminal(head)).collect();
    let start = start_symbol(&builder, options, (first, None), []).map_err(|error| diagnostics.push(error)).ok()?;
    for ((_, body, span), head) in productions.iter().zip(heads) {
        let is_empty = options.epsilon.as_deref().map_or(matches!(body.as_str(), "λ" | "ε"), |word| word == body);
        let mut symbols = Vec::new();
        for letter in body.chars().filter(|_| !is_empty) {
            if letter.is_uppercase() && builder.find_nonterminal(&letter.to_string()).is_none() {
                let help = "in JFLAP every capital is a nonterminal; give it a rule";
                diagnostics.push(Diagnostic::warning(span.clone(), format!("`{letter}` has no rules"), help));
            }
            symbols.push(symbol(&mut builder, letter));
        }
        builder.rule(Rule { head, body: symbols, prec: None, place: Some(lines.place(span.clone())) });
    }
    Some(builder.finish(start))
}
