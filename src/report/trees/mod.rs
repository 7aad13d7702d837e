//! Trees drawn in text. A drawing never holds more nodes than can be seen, however large the tree.

mod finished;
mod growing;
mod ink;
mod sketch;
mod syntax;

use std::io;

pub(crate) use self::finished::Finished;
pub(crate) use self::growing::{Growing, Twig};
pub(crate) use self::ink::Drawing;
use self::sketch::{Room, Sketch, Spacing};
pub(crate) use self::syntax::Syntax;
use super::formats::text::Sink;
use crate::base::text::{Line, Role};
use crate::grammar::{Grammar, say};
use crate::parsers::Growth;

/// A tree or a forest, which is looked at a node at a time.
pub(crate) trait Foliage {
    type Twig: Copy + Eq;

    fn grammar(&self) -> &Grammar;

    fn roots(&self) -> Vec<Self::Twig>;

    /// `None` for a leaf, and none at all for an empty rule.
    fn children(&self, twig: Self::Twig) -> Option<Vec<Self::Twig>>;

    fn label(&self, twig: Self::Twig) -> Line;

    /// Whether the next step is yet to join it to its children.
    fn is_tentative(&self, _: Self::Twig) -> bool {
        false
    }

    /// Whether there is more above or to the left of the roots.
    fn is_cut(&self) -> bool {
        false
    }

    /// Leaves stand on one line in a tree that grows upwards.
    fn growth(&self) -> Growth {
        Growth::Downwards
    }
}

/// A third as many rows as this make a drawing worth its room, however tall the pane.
const TALL: usize = 20;

/// A picture, unless an outline shows more than `leniency` times as many nodes.
fn fitted<F: Foliage>(
    foliage: &F,
    path: &[F::Twig],
    (width, height): (usize, usize),
    leniency: usize,
) -> Drawing<F::Twig> {
    let sketch = |spacing| Sketch::fit(foliage, path, Room { width, height, spacing });
    let mut best = None;
    for spacing in [Spacing::Airy, Spacing::Plain, Spacing::Tight] {
        let Some(found) = sketch(spacing) else { continue };
        let is_whole = found.is_whole();
        if best.as_ref().is_none_or(|old: &Sketch<F>| found.nodes.len() > old.nodes.len()) {
            best = Some(found);
        }
        if is_whole {
            break;
        }
    }
    // Where long names leave a drawing only a few rows, an outline shows more.
    let is_worthy = |picture: &Sketch<F>, outline: &Sketch<F>| {
        let rows = picture.nodes.iter().map(|node| node.row + 1).max().unwrap_or(0);
        rows * 3 >= height.min(TALL) && picture.nodes.len() * leniency >= outline.nodes.len().min(height)
    };
    let outline = best.as_ref().is_none_or(|picture| !picture.is_whole()).then(|| sketch(Spacing::Outline)).flatten();
    match (best, outline) {
        (Some(picture), Some(outline)) if is_worthy(&picture, &outline) => ink::picture(&picture),
        (_, Some(outline)) => ink::outline(&outline, path.last().copied()),
        (picture, None) => picture.as_ref().map(ink::picture).unwrap_or_default(),
    }
}

/// As much of the tree as fits, around the last node of `path`, which leads down from a root.
pub(crate) fn draw<F: Foliage>(foliage: &F, path: &[F::Twig], width: usize, height: usize) -> Drawing<F::Twig> {
    fitted(foliage, path, (width, height), 2)
}

/// The same, but as an outline whenever that shows more nodes.
pub(crate) fn draw_all<F: Foliage>(foliage: &F, path: &[F::Twig], width: usize, height: usize) -> Drawing<F::Twig> {
    fitted(foliage, path, (width, height), 1)
}

/// The whole tree, if it fits in the width.
pub(crate) fn whole(tree: &impl Foliage, width: usize) -> Option<Vec<Line>> {
    const TALLEST: usize = 120;
    let fit =
        |spacing| Sketch::fit(tree, &tree.roots(), Room { width, height: TALLEST, spacing }).filter(Sketch::is_whole);
    fit(Spacing::Airy).or_else(|| fit(Spacing::Plain)).map(|sketch| ink::picture(&sketch).lines)
}

/// The whole tree: drawn if it fits, and otherwise as an outline whose deep indentation is cut short.
pub(crate) fn write(tree: &impl Foliage, width: usize, sink: &mut Sink<'_>) -> io::Result<()> {
    const DEEPEST: usize = 16;
    if let Some(lines) = whole(tree, width) {
        return lines.into_iter().try_for_each(sink);
    }
    // For the node in hand and each of its ancestors, the siblings that are still to come.
    let mut levels = vec![tree.roots().into_iter()];
    while let Some(level) = levels.last_mut() {
        let Some(twig) = level.next() else {
            levels.pop();
            continue;
        };
        let hidden = levels.len().saturating_sub(DEEPEST + 1);
        let mut prefix = if hidden == 0 { String::new() } else { format!("…{hidden} ") };
        for (depth, level) in levels.iter().enumerate().skip(hidden + 1) {
            prefix.push_str(ink::branch(depth + 1 == levels.len(), level.len() == 0));
        }
        let (mut line, children) = (Line::styled(prefix, Role::Faint).then(tree.label(twig)), tree.children(twig));
        if children.as_ref().is_some_and(Vec::is_empty) {
            line.append(&say!(tree.grammar(), " → ε").tinted(Role::Epsilon));
        }
        levels.extend(children.map(Vec::into_iter));
        sink(line)?;
    }
    Ok(())
}
