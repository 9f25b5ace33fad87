//! The layout of one generalized tree.

use super::line::{Line, text_width};
use super::tidy::{self, FRAME_PADDING, Shape};
use crate::document::{Edge, Leaf, Node, Trace};
use crate::options::Method;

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
    /// The topmost nodes, the root aside, under which every branch fails.
    pub fn failed_branches(nodes: &[Node]) -> Vec<u32> {
        let mut failed: Vec<bool> =
            nodes.iter().map(|node| matches!(node.leaf, None | Some(Leaf::Failure))).collect();
        let mut has_child = vec![false; nodes.len()];
        for (node, parent) in nodes.iter().rev().filter_map(|node| Some((node, node.parent? as usize))) {
            failed[parent] &= failed[node.id as usize] || node.edge == Some(Edge::Negative);
            has_child[parent] = true;
        }
        let is_topmost =
            |node: &Node| node.parent.is_some_and(|parent| parent == 0 || !failed[parent as usize]);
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
    /// The root's is 0.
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
    /// Depth first, so that their ids ascend.
    pub nodes: Vec<Placed>,
    pub(super) method: Method,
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
    fn new(trace: &Trace, node: &Node, length: usize) -> Self {
        let (text, label) = (Line::of_node(node, length), Line::of_edge(trace, node, length));
        let width = even(text.width() + 2.0 * PADDING)
            + node.leaf.map_or(0.0, |leaf| mark_width(leaf.mark(trace.method)));
        let label_bounds =
            Rect { width: even(label.width() * LABEL_SCALE), height: LABEL, ..Rect::default() };
        Self {
            id: node.id,
            parent: None,
            depth: 0,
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
            decided_at: node.decided_at.unwrap_or(node.id),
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
        let mut nodes = shown(trace, &trace.iterations.get(iteration)?.nodes, folding);
        let centres = tidy::centres(&nodes.iter().map(Placed::shape).collect::<Vec<_>>());
        nodes.iter_mut().zip(&centres).for_each(|(node, &centre)| node.move_to(centre));
        let left = frame(&mut nodes)?.x;
        nodes.iter_mut().zip(&centres).for_each(|(node, &centre)| node.move_to(centre + MARGIN - left));
        let bounds = frame(&mut nodes)?.grown(MARGIN, MARGIN);
        for at in 0..nodes.len() {
            let Placed { parent, extent, frame, .. } = nodes[at];
            nodes[at].reach = nodes[parent.unwrap_or(at)].bounds.union(frame.unwrap_or(extent));
        }
        let title = match trace.method.has_tables() {
            true => format!("Iteration {iteration} for {} ({})", trace.query, trace.method),
            false => format!("The tree for {} ({})", trace.query, trace.method),
        };
        Some(Self { bounds, nodes, method: trace.method, title })
    }

    /// The node with this id, or the folded ancestor that hides it.
    pub fn find(&self, id: u32) -> &Placed {
        &self.nodes[self.nodes.partition_point(|node| node.id <= id).saturating_sub(1)]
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

/// The nodes that no fold hides.
fn shown(trace: &Trace, all: &[Node], folding: &Folding) -> Vec<Placed> {
    let mut folded = vec![false; all.len()];
    folding.folded.iter().filter(|&&id| (id as usize) < all.len()).for_each(|&id| folded[id as usize] = true);
    // For each node, the index of the one that stands for it.
    let (mut nodes, mut index): (Vec<Placed>, Vec<usize>) = (Vec::new(), Vec::new());
    for node in all {
        let parent = node.parent.and_then(|parent| index.get(parent as usize).copied());
        if let Some(parent) = parent.filter(|&parent| folded.get(nodes[parent].id as usize) == Some(&true)) {
            nodes[parent].hidden += 1;
            index.push(parent);
            continue;
        }
        let mut placed = Placed { parent, ..Placed::new(trace, node, folding.length.unwrap_or(usize::MAX)) };
        if let Some(parent) = parent {
            (placed.depth, placed.nesting) =
                (nodes[parent].depth + 1, nodes[parent].nesting + placed.nesting);
        }
        index.push(nodes.len());
        nodes.push(placed);
    }
    nodes.iter_mut().for_each(|node| node.bounds.width += fold_width(node.hidden));
    nodes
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
    extents.first().copied()
}
