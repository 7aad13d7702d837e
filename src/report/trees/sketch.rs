//! Chooses which nodes to show. Everything starts folded; the way to the focus is opened first, and then whatever
//! still fits, nearest first.

use std::collections::VecDeque;

use super::Foliage;
use crate::base::index::{TiVec, index_type};
use crate::base::text::{Line, Role};

index_type!(Shown);

/// The parent of the roots. It is never drawn.
pub(super) const GROUND: Shown = Shown::new(0);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Spacing {
    Airy,
    Plain,
    /// An only child stands right under its parent.
    Tight,
    Outline,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    pub(super) width: usize,
    pub(super) height: usize,
    pub(super) spacing: Spacing,
}

pub(super) struct Node<T> {
    /// `None` for an ε or an ellipsis.
    pub(super) twig: Option<T>,
    name: Line,
    /// The children that it has but does not show.
    folded: Option<Vec<T>>,
    parent: Shown,
    pub(super) children: Vec<Shown>,
    pub(super) row: usize,
    /// What its children take, side by side.
    pub(super) spread: usize,
}

impl<T> Node<T> {
    pub(super) fn label(&self) -> Line {
        self.name.clone().then(Line::styled(if self.folded.is_some() { "…" } else { "" }, Role::Faint))
    }

    pub(super) fn width(&self) -> usize {
        self.spread.max(self.name.width() + usize::from(self.folded.is_some()))
    }
}

pub(super) struct Sketch<'a, F: Foliage> {
    pub(super) foliage: &'a F,
    pub(super) room: Room,
    pub(super) nodes: TiVec<Shown, Node<F::Twig>>,
    /// Whether ancestors of the root are left out.
    pub(super) is_topped: bool,
    is_short_of_roots: bool,
}

impl<'a, F: Foliage> Sketch<'a, F> {
    /// `None` if not even the focus fits with its children.
    pub(super) fn fit(foliage: &'a F, path: &[F::Twig], room: Room) -> Option<Self> {
        let ancestors = if room.spacing == Spacing::Outline {
            (room.width / 6).clamp(1, room.height.max(2) / 2)
        } else {
            room.height
        };
        (path.len().saturating_sub(ancestors)..path.len()).find_map(|start| Self::from(foliage, path, start, room))
    }

    fn from(foliage: &'a F, path: &[F::Twig], start: usize, room: Room) -> Option<Self> {
        let ground = Node {
            twig: None,
            name: Line::default(),
            folded: None,
            parent: GROUND,
            children: Vec::new(),
            row: 0,
            spread: 0,
        };
        let is_topped = start > 0 || foliage.is_cut();
        let mut sketch = Self { foliage, room, nodes: vec![ground].into(), is_topped, is_short_of_roots: false };
        let mut here = sketch.add_root(Some(path[start]), 0, 0)?;
        let mut opened = Vec::new();
        for next in path[start + 1..].iter().map(Some).chain([None]) {
            if sketch.nodes[here].folded.is_some() && !sketch.unfold(here) {
                return None;
            }
            opened.push(here);
            let children = &sketch.nodes[here].children;
            here = children.iter().copied().find(|&child| sketch.nodes[child].twig.as_ref() == next).unwrap_or(here);
        }
        let mut queue: VecDeque<Shown> =
            opened.iter().rev().flat_map(|&node| sketch.nodes[node].children.iter().rev()).copied().collect();
        if start == 0 {
            queue.extend(sketch.add_neighbours(path[0]));
        }
        while let Some(node) = queue.pop_front() {
            if sketch.unfold(node) {
                queue.extend(sketch.nodes[node].children.iter().rev());
            }
        }
        Some(sketch)
    }

    pub(super) fn is_whole(&self) -> bool {
        !self.is_topped && !self.is_short_of_roots && self.nodes.iter().all(|node| node.folded.is_none())
    }

    pub(super) fn gap(&self) -> usize {
        if self.room.spacing == Spacing::Airy { 3 } else { 1 }
    }

    /// The rows from a node down to its children.
    pub(super) fn drop(&self, children: usize) -> usize {
        if self.room.spacing == Spacing::Tight && children == 1 { 1 } else { 2 }
    }

    fn node(&self, twig: Option<F::Twig>, parent: Shown, row: usize) -> Node<F::Twig> {
        let name = match twig {
            Some(twig) => self.foliage.label(twig),
            None if parent == GROUND => Line::styled("…", Role::Faint),
            None => Line::styled(self.foliage.grammar().signs.epsilon, Role::Epsilon),
        };
        Node {
            twig,
            name,
            folded: twig.and_then(|twig| self.foliage.children(twig)),
            parent,
            children: Vec::new(),
            row,
            spread: 0,
        }
    }

    /// `spare` columns must stay free.
    fn add_root(&mut self, twig: Option<F::Twig>, place: usize, spare: usize) -> Option<Shown> {
        let node = self.node(twig, GROUND, usize::from(self.is_topped));
        let ground = &self.nodes[GROUND];
        let spread = ground.spread + node.width() + if ground.children.is_empty() { 0 } else { self.gap() };
        let fits = match self.room.spacing {
            Spacing::Outline => ground.children.len() < self.room.height.max(1),
            _ => spread + spare <= self.room.width,
        };
        fits.then(|| {
            let id = self.nodes.push_and_get_key(node);
            self.nodes[GROUND].spread = spread;
            self.nodes[GROUND].children.insert(place, id);
            id
        })
    }

    /// The other roots that there is room for, nearest first.
    fn add_neighbours(&mut self, root: F::Twig) -> Vec<Shown> {
        let roots = self.foliage.roots();
        let place = roots.iter().position(|&other| other == root).unwrap_or(0);
        let (mut added, mark) = (Vec::new(), self.gap() + 1);
        let (mut before, mut after) = (&roots[..place], roots.get(place + 1..).unwrap_or_default());
        loop {
            let count = added.len();
            let spare = |before: &[F::Twig], after: &[F::Twig]| {
                mark * (usize::from(!before.is_empty()) + usize::from(!after.is_empty()))
            };
            if let [rest @ .., last] = before
                && let Some(id) = self.add_root(Some(*last), 0, spare(rest, after))
            {
                before = rest;
                added.push(id);
            }
            if let [first, rest @ ..] = after
                && let Some(id) = self.add_root(Some(*first), added.len() + 1, spare(before, rest))
            {
                after = rest;
                added.push(id);
            }
            if added.len() == count {
                break;
            }
        }
        for (left_out, place) in [(after, added.len() + 1), (before, 0)] {
            if !left_out.is_empty() {
                self.is_short_of_roots = true;
                self.add_root(None, place, 0);
            }
        }
        added
    }

    /// Shows the node's children, if they fit.
    fn unfold(&mut self, id: Shown) -> bool {
        let Some(twigs) = &self.nodes[id].folded else { return false };
        let twigs: Vec<Option<F::Twig>> =
            if twigs.is_empty() { vec![None] } else { twigs.iter().copied().map(Some).collect() };
        let row = self.nodes[id].row + self.drop(twigs.len());
        let is_outline = self.room.spacing == Spacing::Outline;
        // An outline opens the way to the focus whatever it costs, for it can be scrolled.
        if !is_outline && row >= self.room.height
            || is_outline && (self.nodes.len() > 4_000 || row > self.room.width / 2 + 4)
        {
            return false;
        }
        let children: Vec<Node<F::Twig>> = twigs.into_iter().map(|twig| self.node(twig, id, row)).collect();
        let spread = children.iter().map(Node::width).sum::<usize>() + self.gap() * (children.len() - 1);
        let mut changes = vec![(id, spread)];
        let (mut node, mut width) = (id, spread.max(self.nodes[id].name.width()));
        while node != GROUND {
            let parent = self.nodes[node].parent;
            let spread = self.nodes[parent].spread + width - self.nodes[node].width();
            changes.push((parent, spread));
            (node, width) = (parent, spread.max(self.nodes[parent].name.width()));
        }
        if !is_outline && width > self.room.width {
            return false;
        }
        changes.into_iter().for_each(|(node, spread)| self.nodes[node].spread = spread);
        self.nodes[id].folded = None;
        self.nodes[id].children = children.into_iter().map(|child| self.nodes.push_and_get_key(child)).collect();
        true
    }
}
