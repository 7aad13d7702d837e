//! DOT: an automaton or trees as graphs. A document that has neither is one box of text.

use std::io::{self, Write};

use super::picture::{self, Ink, Node};
use super::text::{self, Page};
use crate::base::text::Line;
use crate::report::methods::lr;
use crate::report::{Block, Document};
use crate::tables::lr::LrTable;

const ALERT: &str = ", color=\"#c2185b\", penwidth=2";

/// Graphviz reads both backslashes and HTML entities in a label.
fn escaped(line: &Line) -> String {
    line.as_str().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// In pieces, for Graphviz limits the length of one string.
fn left_aligned(lines: impl IntoIterator<Item = Line>) -> String {
    lines.into_iter().map(|line| format!("\"{}\\l\"", escaped(&line.clipped(2_000)))).collect::<Vec<_>>().join(" + ")
}

fn automaton(table: &LrTable, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  rankdir=LR;")?;
    for id in table.states.keys() {
        let colour = if table.conflicts_in(id).is_empty() { "" } else { ALERT };
        let label = left_aligned(std::iter::once(lr::state_title(table, id)).chain(lr::items(table, id, &[])));
        writeln!(out, "  s{id} [shape=box, style=rounded{colour}, label={label}];")?;
        for (symbol, target) in lr::moves(table, id) {
            writeln!(out, "  s{id} -> s{target} [label=\"{}\"];", escaped(&table.grammar().show(symbol)))?;
        }
    }
    Ok(())
}

pub(super) fn write(document: Document<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph {{\n  node [shape=plaintext, fontname=\"monospace\"];\n  edge [fontname=\"monospace\"];")?;
    let (mut graphs, mut prose) = (0, Vec::new());
    for block in super::blocks(document) {
        for (title, nodes) in picture::trees(&block) {
            graphs += 1;
            writeln!(out, "  subgraph cluster_{graphs} {{\n    peripheries=0; label=\"{}\";", escaped(&title))?;
            for (place, Node { parent, label, ink }) in nodes.iter().enumerate() {
                let pen = if *ink == Ink::Alert { ALERT } else { "" };
                writeln!(
                    out,
                    "    t{graphs}_{place} [label=\"{}\", ordering=out, height=0.3, width=0.3];",
                    escaped(label)
                )?;
                parent.iter().try_for_each(|parent| {
                    writeln!(out, "    t{graphs}_{parent} -> t{graphs}_{place} [arrowhead=none{pen}];")
                })?;
            }
            writeln!(out, "  }}")?;
        }
        match block {
            Block::Automaton(table) => automaton(table, out).map(|()| graphs += 1)?,
            block if graphs == 0 => prose.extend(text::lines(vec![block], Page::FILE.width)),
            _ => {}
        }
    }
    if graphs == 0 && !prose.is_empty() {
        writeln!(out, "  text [label={}];", left_aligned(prose))?;
    }
    writeln!(out, "}}")
}
