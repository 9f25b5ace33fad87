//! The layout of one iteration: its trees, side by side.

use super::line::{Line, text_width};
use super::tidy::{self, FRAME_PADDING, Shape};
use crate::document::{Edge, Iteration, Leaf, Node, Trace};
use crate::record::Forest;
use crate::trace::Procedure;

// A level, from the top: the edges' slopes, their labels, a short stem, the nodes.
const SLOPE: f64 = 20.0;
const LABEL: f64 = 16.0;
const STEM: f64 = 6.0;
const NODE: f64 = 26.0;
pub(super) const LEVEL: f64 = SLOPE + LABEL + STEM + NODE;
const MARGIN: f64 = 12.0;
pub(super) const PADDING: f64 = 8.0;
/// The size of a label's text, against a goal's.
const LABEL_SCALE: f64 = 12.0 / 14.0;

/// A rectangle in a figure's pixels; y grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The left side.
    pub x: f64,
    /// The top.
    pub y: f64,
    /// Never negative.
    pub width: f64,
    /// Never negative.
    pub height: f64,
}

impl Rect {
    /// The right side.
    pub fn right(self) -> f64 {
        self.x + self.width
    }

    /// The lower side.
    pub fn bottom(self) -> f64 {
        self.y + self.height
    }

    /// The centre.
    pub fn centre(self) -> (f64, f64) {
        (self.x + self.width / 2.0, self.y + self.height / 2.0)
    }

    /// Whether the two share some area.
    pub fn overlaps(self, other: Self) -> bool {
        self.x < other.right() && other.x < self.right() && self.y < other.bottom() && other.y < self.bottom()
    }

    /// Whether the other lies wholly inside.
    pub fn contains(self, other: Self) -> bool {
        self.x <= other.x
            && other.right() <= self.right()
            && self.y <= other.y
            && other.bottom() <= self.bottom()
    }

    /// The smallest rectangle around both.
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        let (x, y) = (self.x.min(other.x), self.y.min(other.y));
        Self {
            x,
            y,
            width: self.right().max(other.right()) - x,
            height: self.bottom().max(other.bottom()) - y,
        }
    }

    /// Larger on every side.
    #[must_use]
    pub fn grown(self, dx: f64, dy: f64) -> Self {
        Self { x: self.x - dx, y: self.y - dy, width: self.width + 2.0 * dx, height: self.height + 2.0 * dy }
    }
}

/// What a figure leaves out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Folding {
    /// The nodes whose descendants are hidden.
    pub folded: Vec<u32>,
    /// The most characters shown of a goal or a label.
    pub length: Option<usize>,
}

impl Folding {
    /// The topmost nodes, the roots aside, under which every branch fails.
    pub fn failed_branches(nodes: &[Node]) -> Vec<u32> {
        let mut failed: Vec<bool> =
            nodes.iter().map(|node| matches!(node.leaf, None | Some(Leaf::Failure))).collect();
        let mut has_child = vec![false; nodes.len()];
        for (node, parent) in nodes.iter().rev().filter_map(|node| Some((node, node.parent? as usize))) {
            failed[parent] &= failed[node.id as usize] || node.edge == Some(Edge::Negative);
            has_child[parent] = true;
        }
        let stays_open = |parent: u32| nodes[parent as usize].parent.is_none() || !failed[parent as usize];
        let is_topmost = |node: &Node| node.parent.is_some_and(stays_open);
        let folds = nodes
            .iter()
            .zip(has_child)
            .filter(|(node, has_child)| *has_child && failed[node.id as usize] && is_topmost(node));
        folds.map(|(node, _)| node.id).collect()
    }
}

/// A node that a figure shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placed {
    /// The node's `id`.
    pub id: u32,
    /// The parent's index in [`Figure::nodes`].
    pub parent: Option<usize>,
    /// A root's is 0.
    pub depth: u32,
    /// The node's box, with its marks.
    pub bounds: Rect,
    /// The label of the edge into it.
    pub label_bounds: Option<Rect>,
    /// At the root of a subsidiary tree, that tree's background.
    pub frame: Option<Rect>,
    /// The number of descendants that are folded away.
    pub hidden: u32,
    /// Its box and its label.
    pub(super) extent: Rect,
    /// Those, the edge into it and its background.
    pub(super) reach: Rect,
    pub(super) text: Line,
    pub(super) label: Line,
    pub(super) edge: Option<Edge>,
    pub(super) leaf: Option<Leaf>,
    /// The step that builds it.
    pub(super) built_at: u32,
    /// The step from which its leaf mark is known.
    pub(super) decided_at: u32,
    pub(super) fresh: bool,
    /// How many subsidiary trees it lies in.
    pub(super) nesting: u32,
}

/// One iteration, laid out. No two boxes or labels overlap, and a background holds its own tree alone.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// From (0, 0), with a margin.
    pub bounds: Rect,
    /// Tree by tree, depth first.
    pub nodes: Vec<Placed>,
    /// For each node of the iteration, the index of the one that shows or hides it.
    places: Vec<usize>,
    pub(super) procedure: Procedure,
    pub(super) title: String,
}

fn even(width: f64) -> f64 {
    (width / 2.0).ceil() * 2.0
}

pub(super) fn mark_width(mark: &str) -> f64 {
    even(22.0 + 0.8 * text_width(mark))
}

pub(super) fn fold_width(hidden: u32) -> f64 {
    if hidden == 0 { 0.0 } else { even(18.0 + 0.8 * text_width(&hidden.to_string())) }
}

impl Placed {
    fn new(trace: &Trace, forest: &Forest, node: &Node, length: usize) -> Self {
        let (text, label) = (Line::of_node(node, length), Line::of_edge(trace, node, length));
        let width = even(text.width() + 2.0 * PADDING)
            + node.leaf.map_or(0.0, |leaf| mark_width(trace.procedure.mark(leaf)));
        let label_bounds =
            Rect { width: even(label.width() * LABEL_SCALE), height: LABEL, ..Rect::default() };
        Self {
            id: node.id,
            parent: None,
            depth: forest.depth(node.id),
            bounds: Rect { width, height: NODE, ..Rect::default() },
            label_bounds: (!label.0.is_empty()).then_some(label_bounds),
            frame: None,
            hidden: 0,
            extent: Rect::default(),
            reach: Rect::default(),
            text,
            label,
            edge: node.edge,
            leaf: node.leaf,
            built_at: forest.built_at(node.id),
            decided_at: forest.decided_at(node.id),
            fresh: node.fresh,
            nesting: u32::from(node.edge == Some(Edge::Negative)),
        }
    }

    fn shape(&self) -> Shape {
        let width = self.bounds.width.max(self.label_bounds.map_or(0.0, |label| label.width));
        Shape { parent: self.parent, depth: self.depth, width, framed: self.edge == Some(Edge::Negative) }
    }

    fn move_to(&mut self, centre: f64) {
        let top = MARGIN + f64::from(self.depth) * LEVEL;
        (self.bounds.x, self.bounds.y) = (centre - self.bounds.width / 2.0, top);
        if let Some(label) = &mut self.label_bounds {
            (label.x, label.y) = (centre - label.width / 2.0, top - STEM - LABEL);
        }
        self.extent = self.label_bounds.map_or(self.bounds, |label| label.union(self.bounds));
    }
}

impl Figure {
    /// `None` if the trace has no such iteration.
    pub fn new(trace: &Trace, iteration: usize, folding: &Folding) -> Option<Self> {
        let (mut nodes, places) = shown(trace, trace.iterations.get(iteration)?, folding);
        let centres = tidy::centres(&nodes.iter().map(Placed::shape).collect::<Vec<_>>());
        nodes.iter_mut().zip(&centres).for_each(|(node, &centre)| node.move_to(centre));
        let left = frame(&mut nodes)?.x;
        nodes.iter_mut().zip(&centres).for_each(|(node, &centre)| node.move_to(centre + MARGIN - left));
        let bounds = frame(&mut nodes)?.grown(MARGIN, MARGIN);
        for at in 0..nodes.len() {
            let Placed { parent, extent, frame, .. } = nodes[at];
            nodes[at].reach = nodes[parent.unwrap_or(at)].bounds.union(frame.unwrap_or(extent));
        }
        let title = match trace.procedure.iterates() {
            true => format!("Iteration {iteration} for {} ({})", trace.query, trace.procedure),
            false => format!("The tree for {} ({})", trace.query, trace.procedure),
        };
        Some(Self { bounds, nodes, places, procedure: trace.procedure, title })
    }

    /// The node with this id, or the folded ancestor that hides it.
    pub fn find(&self, id: u32) -> &Placed {
        &self.nodes[self.places.get(id as usize).copied().unwrap_or(self.nodes.len() - 1)]
    }

    /// The kinds of leaf that occur.
    pub(super) fn leaves(&self) -> impl Iterator<Item = Leaf> {
        Leaf::ALL.iter().copied().filter(|&leaf| self.nodes.iter().any(|node| node.leaf == Some(leaf)))
    }

    /// Where the edge into a node starts, and where its slope ends.
    pub(super) fn slope(&self, node: &Placed) -> Option<[(f64, f64); 2]> {
        let parent = self.nodes[node.parent?].bounds;
        let x = node.bounds.centre().0;
        let spread = (parent.width / 2.0 - PADDING).min(24.0);
        let start = parent.centre().0 + ((x - parent.centre().0) / 6.0).clamp(-spread, spread).round();
        Some([(start, parent.bottom()), (x, node.label_bounds.map_or(node.bounds.y - 10.0, |label| label.y))])
    }
}

/// The nodes that no fold hides, and for each node the index of the one that stands for it.
fn shown(trace: &Trace, iteration: &Iteration, folding: &Folding) -> (Vec<Placed>, Vec<usize>) {
    let (forest, all) = (Forest::new(iteration), &iteration.nodes);
    let mut folded = vec![false; all.len()];
    for &id in &folding.folded {
        if let Some(is_folded) = folded.get_mut(id as usize) {
            *is_folded = true;
        }
    }
    let (mut nodes, mut places): (Vec<Placed>, _) = (Vec::new(), vec![0; all.len()]);
    for &id in forest.depth_first() {
        let node = &all[id as usize];
        let parent = node.parent.filter(|_| forest.depth(id) > 0).map(|parent| places[parent as usize]);
        if let Some(fold) = parent.filter(|&parent| folded[nodes[parent].id as usize]) {
            nodes[fold].hidden += 1;
            places[id as usize] = fold;
        } else {
            let mut placed = Placed::new(trace, &forest, node, folding.length.unwrap_or(usize::MAX));
            placed.parent = parent;
            placed.nesting += parent.map_or(0, |parent| nodes[parent].nesting);
            places[id as usize] = nodes.len();
            nodes.push(placed);
        }
    }
    for node in &mut nodes {
        node.bounds.width += fold_width(node.hidden);
    }
    (nodes, places)
}

/// Sets the backgrounds, and gives the extent of everything.
fn frame(nodes: &mut [Placed]) -> Option<Rect> {
    let mut extents: Vec<Rect> = nodes.iter().map(|node| node.extent).collect();
    let mut deepest: Vec<f64> = nodes.iter().map(|node| node.bounds.bottom()).collect();
    for (at, node) in nodes.iter_mut().enumerate().rev() {
        if node.edge == Some(Edge::Negative) {
            let mut frame = extents[at].grown(FRAME_PADDING, 8.0);
            // Nested frames that end together must still end above the next level's nodes.
            frame.height = frame.bottom().min(deepest[at] + LEVEL - NODE - 2.0) - frame.y;
            (node.frame, extents[at]) = (Some(frame), frame);
        }
        if let Some(parent) = node.parent {
            (extents[parent], deepest[parent]) =
                (extents[parent].union(extents[at]), deepest[parent].max(deepest[at]));
        }
    }
    let roots = nodes.iter().zip(extents).filter(|(node, _)| node.parent.is_none());
    roots.map(|(_, extent)| extent).reduce(Rect::union)
}
