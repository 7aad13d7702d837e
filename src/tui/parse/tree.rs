//! The Parse tree pane. The cursor moves through the whole tree, and the drawing unfolds around it.

use ratatui::layout::Rect;

use super::{Pane, Parse, Selection};
use crate::base::text::{Line, Role};
use crate::grammar::Tree;
use crate::parsers::{Course, Growth, Moment, StepId};
use crate::report::methods::presenter;
use crate::report::trees::{self, Finished, Foliage, Growing, Twig};
use crate::tui::canvas::{Canvas, cells, size, span};
use crate::tui::widgets::{Motion, centred};

fn siblings(tree: &Growing<'_>, ancestors: &[Twig]) -> Vec<Twig> {
    ancestors.last().map_or_else(|| tree.roots(), |&parent| tree.children(parent).unwrap_or_default())
}

fn neighbour(tree: &Growing<'_>, path: &[Twig], distance: isize) -> Option<Twig> {
    let (last, ancestors) = path.split_last()?;
    let all = siblings(tree, ancestors);
    all.get(all.iter().position(|twig| twig == last)?.checked_add_signed(distance)?).copied()
}

/// To the next node in preorder, if there is one.
fn forwards(tree: &Growing<'_>, path: &mut Vec<Twig>) {
    if let Some(&child) = siblings(tree, path).first() {
        return path.push(child);
    }
    if let Some((length, next)) =
        (1..=path.len()).rev().find_map(|length| Some((length, neighbour(tree, &path[..length], 1)?)))
    {
        path.truncate(length - 1);
        path.push(next);
    }
}

fn descend_to_last(tree: &Growing<'_>, path: &mut Vec<Twig>) {
    while let Some(&child) = siblings(tree, path).last() {
        path.push(child);
    }
}

fn backwards(tree: &Growing<'_>, path: &mut Vec<Twig>) {
    match neighbour(tree, path, -1) {
        Some(before) => {
            path.pop();
            path.push(before);
            descend_to_last(tree, path);
        }
        None => path.truncate(path.len().saturating_sub(1).max(1)),
    }
}

fn selection(path: Vec<Twig>) -> Selection {
    if path.is_empty() { Selection::None } else { Selection::Path(path) }
}

pub(super) fn shift(moment: Moment<'_>, old: &Selection, motion: Motion) -> Selection {
    if moment.trace.engine.method().course() == Course::Scripted {
        let moved = |tree: Tree| {
            if let Selection::Node(node) = *old { motion.apply(node.index(), tree.nodes.len()) } else { 0 }
        };
        return presenter(&moment.trace.engine)
            .tree(moment)
            .map_or(Selection::None, |tree| Selection::Node(moved(tree).into()));
    }
    let tree = Growing::new(moment);
    let Selection::Path(mut path) = old.clone() else { return selection(tree.path()) };
    match motion {
        Motion::By(distance) => {
            (0..distance.abs()).for_each(|_| if distance < 0 { backwards } else { forwards }(&tree, &mut path))
        }
        Motion::First => path = tree.roots().into_iter().take(1).collect(),
        Motion::Last => {
            path.clear();
            descend_to_last(&tree, &mut path);
        }
    }
    selection(path)
}

/// The neighbour on that side, or else the parent.
pub(super) fn sibling(moment: Moment<'_>, old: &Selection, distance: isize) -> Selection {
    if moment.trace.engine.method().course() == Course::Scripted {
        return shift(moment, old, Motion::By(distance));
    }
    let tree = Growing::new(moment);
    let Selection::Path(mut path) = old.clone() else { return selection(tree.path()) };
    let next = neighbour(&tree, &path, distance);
    if next.is_some() || path.len() > 1 {
        path.pop();
    }
    path.extend(next);
    selection(path)
}

pub(super) fn made(moment: Moment<'_>, path: &[Twig]) -> StepId {
    path.last().map_or(moment.id, |&twig| Growing::new(moment).made(twig))
}

/// A scripted method has a tree of its own for each step, and the cursor is a node of that.
fn draw_scripted(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, area: Rect) {
    let Some(tree) = presenter(&moment.trace.engine).tree(moment) else { return };
    let selected = if let Selection::Node(node) = parse.selection { Some(node) } else { None };
    let finished = Finished::new(moment.grammar(), &tree, None).marking(selected.into_iter().collect());
    let drawing = trees::draw(&finished, &tree.path_to(selected.unwrap_or(Tree::ROOT)), size(area).0, size(area).1);
    canvas.lines(centred(area, &drawing), &drawing.lines);
}

pub(super) fn draw(parse: &Parse, moment: Moment<'_>, canvas: &mut Canvas<'_>, frame: Rect) {
    let inside = canvas.frame(frame, "Parse tree".into(), parse.focus.border(Pane::Tree));
    if moment.trace.engine.method().course() == Course::Scripted {
        return draw_scripted(parse, moment, canvas, inside);
    }
    let ((width, height), mut tree) = (size(inside), Growing::new(moment));
    let path = if let Selection::Path(path) = &parse.selection { path.clone() } else { tree.path() };
    if path.is_empty() {
        return canvas.message(inside, &[Line::styled("It grows up from the tokens.", Role::Faint)]);
    }
    if let Selection::Path(path) = &parse.selection {
        tree.selected = path.last().copied();
        canvas.footnote(frame, format!("made at step {}", made(moment, path).index() + 1).into());
    }
    let drawing = trees::draw(&tree, &path, width, height);
    let mut area = centred(inside, &drawing);
    if tree.growth() == Growth::Upwards {
        let above = cells(height.saturating_sub(drawing.lines.len()));
        (area.y, area.height) = (area.y + above, area.height - above);
    }
    canvas.lines(area, &drawing.lines);
    for (twig, row, columns) in drawing.labels {
        let step = tree.made(twig);
        canvas.on_click(span(area, row, columns.start, columns.len()), move |app| {
            app.parse.focus.pane = Pane::Tree;
            app.parse.go(|walk| walk.go_to(step.index()));
        });
    }
}
