//! The layout of one iteration: its tree, or the trees of a forest, each on a card.

use super::folding::Folding;
use super::line::{Line, text_width};
use super::shelves;
use super::tidy::{self, FRAME_PADDING, Shape};
use crate::document::sign::Sign;
use crate::document::{Detail, Edge, Iteration, Leaf, Node, Trace};
use crate::options::Procedure;
use crate::record::Forest;

// From top to bottom, a level consists of the sloping parts of the edges, their labels, a short vertical
// line, and the nodes.
const SLOPE: f64 = 20.0;
const LABEL: f64 = 16.0;
const STEM: f64 = 6.0;
const NODE: f64 = 26.0;
pub(super) const LEVEL: f64 = SLOPE + LABEL + STEM + NODE;
const MARGIN: f64 = 12.0;
pub(super) const PADDING: f64 = 8.0;
/// The size of a label's text, relative to the text of a goal.
const LABEL_SCALE: f64 = 12.0 / 14.0;

/// If a folded node has more siblings than this, its name is left out, so that the row is more likely to fit
/// the view.
const CROWD: usize = 6;

/// The gap between a root and the node that records the completion of its tree.
const BADGE_GAP: f64 = 8.0;
/// The width and height for which a forest is arranged by default. It suits a slide, or a page in landscape.
const USUAL_VIEW: (f64, f64) = (1400.0, 1000.0);

/// A rectangle in a figure's pixels; y grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The left side.
    pub x: f64,
    /// The top.
    pub y: f64,
    /// The width, which is never negative.
    pub width: f64,
    /// The height, which is never negative.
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

    fn moved(self, (dx, dy): (f64, f64)) -> Self {
        Self { x: self.x + dx, y: self.y + dy, ..self }
    }

    /// The rectangle, enlarged by `dx` on the left and the right, and by `dy` at the top and the bottom.
    #[must_use]
    pub fn grown(self, dx: f64, dy: f64) -> Self {
        Self { x: self.x - dx, y: self.y - dy, width: self.width + 2.0 * dx, height: self.height + 2.0 * dy }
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
    /// The number of edges between the node and its root.
    pub depth: u32,
    /// The node's box, with its marks.
    pub bounds: Rect,
    /// The label of the edge into it.
    pub label_bounds: Option<Rect>,
    /// At the root of a subsidiary tree, or of a tree of a forest, that tree's background.
    pub frame: Option<Rect>,
    /// The number of descendants that are folded away.
    pub hidden: u32,
    /// The rectangle around the node's box and the label of its edge.
    pub(super) extent: Rect,
    /// The rectangle around `extent`, the edge into the node and its background.
    pub(super) reach: Rect,
    pub(super) text: Line,
    pub(super) label: Line,
    pub(super) edge: Option<Edge>,
    pub(super) leaf: Option<Leaf>,
    pub(super) detail: Option<Detail>,
    pub(super) sign: Option<Sign>,
    pub(super) is_conditional_answer: bool,
    /// The step that builds it.
    pub(super) built_at: u32,
    /// The step from which its leaf mark is known.
    pub(super) decided_at: u32,
    pub(super) fresh: bool,
    /// How many backgrounds it lies on.
    pub(super) nesting: u32,
}

/// The layout of one iteration. No two boxes or labels overlap, and a background contains only its own tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The rectangle around the whole figure. It starts at (0, 0) and includes a margin.
    pub bounds: Rect,
    /// The nodes that are shown, one tree after another, each tree depth first.
    pub nodes: Vec<Placed>,
    /// For each node of the iteration, its index in `nodes`. A hidden node has the index of the folded
    /// ancestor that hides it.
    places: Vec<usize>,
    pub(super) procedure: Procedure,
    pub(super) title: String,
    /// The signs of the leaves that are shown.
    pub(super) signs: Vec<Sign>,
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
    pub(super) fn is_pruned(&self) -> bool {
        self.detail == Some(Detail::Pruned)
    }

    fn new(trace: &Trace, forest: &Forest, node: &Node, folding: &Folding) -> Self {
        let length = folding.length.unwrap_or(usize::MAX);
        let (text, label) =
            (Line::of_node(node, length, folding.offers_literals), Line::of_edge(trace, node, length));
        let sign = trace.procedure.sign_of(node);
        let width = even(text.width() + 2.0 * PADDING) + sign.map_or(0.0, |sign| mark_width(sign.mark));
        let is_card = node.parent.is_none() && trace.procedure.builds_forest();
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
            detail: node.detail,
            sign,
            is_conditional_answer: node.is_conditional_answer(),
            built_at: forest.built_at(node.id),
            decided_at: forest.decided_at(node.id),
            fresh: node.fresh,
            nesting: u32::from(is_card || node.edge == Some(Edge::Negative)),
        }
    }

    /// Whether the node records a completion. Such a node is drawn as a badge beside its root, with no edge.
    pub(super) fn is_badge(&self) -> bool {
        self.detail == Some(Detail::Completed)
    }

    /// The x of the left side of two cells: the count of the hidden nodes, and the leaf mark.
    pub(super) fn cells(&self) -> (f64, f64) {
        let fold = self.bounds.right() - fold_width(self.hidden);
        (fold, fold - self.sign.map_or(0.0, |sign| mark_width(sign.mark)))
    }

    fn shape(&self) -> Shape {
        let width = self.bounds.width.max(self.label_bounds.map_or(0.0, |label| label.width));
        // A badge is the last node of its tree, so it can be laid out as a tree of its own and moved later.
        Shape {
            parent: self.parent.filter(|_| !self.is_badge()),
            depth: self.depth,
            width,
            framed: self.edge == Some(Edge::Negative),
        }
    }

    fn move_to(&mut self, centre: f64) {
        let top = MARGIN + f64::from(self.depth) * LEVEL;
        (self.bounds.x, self.bounds.y) = (centre - self.bounds.width / 2.0, top);
        if let Some(label) = &mut self.label_bounds {
            (label.x, label.y) = (centre - label.width / 2.0, top - STEM - LABEL);
        }
        self.extent = self.label_bounds.map_or(self.bounds, |label| label.union(self.bounds));
    }

    fn move_by(&mut self, shift: (f64, f64)) {
        let optional = [&mut self.label_bounds, &mut self.frame].into_iter().flatten();
        for area in optional.chain([&mut self.bounds, &mut self.extent, &mut self.reach]) {
            *area = area.moved(shift);
        }
    }
}

impl Figure {
    /// Lays out an iteration. Returns `None` if the trace has no such iteration.
    pub fn new(trace: &Trace, iteration: usize, folding: &Folding) -> Option<Self> {
        let (tree, procedure) = (trace.iterations.get(iteration)?, trace.procedure);
        let (mut nodes, places) = shown(trace, tree, folding);
        let centres = tidy::centres(&nodes.iter().map(Placed::shape).collect::<Vec<_>>());
        for (at, &centre) in centres.iter().enumerate() {
            nodes[at].move_to(centre);
            if let Some(root) = nodes[at].parent.filter(|_| nodes[at].is_badge()) {
                let (root, badge) = (nodes[root].bounds, nodes[at].bounds);
                nodes[at].move_by((root.right() + BADGE_GAP - badge.x, root.y - badge.y));
            }
        }
        let extent = frame(&mut nodes)?;
        for at in 0..nodes.len() {
            let Placed { parent, extent, frame, .. } = nodes[at];
            nodes[at].reach = nodes[parent.unwrap_or(at)].bounds.union(frame.unwrap_or(extent));
        }
        nodes.iter_mut().for_each(|node| node.move_by((MARGIN - extent.x, 0.0)));
        let bounds = Rect { x: MARGIN, ..extent }.grown(MARGIN, MARGIN);
        let title = match (procedure.iterates(), procedure.builds_forest()) {
            (true, _) => format!("Iteration {iteration} for {} ({procedure})", trace.query),
            (_, true) => format!("The forest for {} ({procedure})", trace.query),
            _ => format!("The tree for {} ({procedure})", trace.query),
        };
        let signs = procedure.legend(&[], nodes.iter().map(|node| &tree.nodes[node.id as usize]));
        let mut figure = Self { bounds, nodes, places, procedure, title, signs };
        figure.wrap(USUAL_VIEW);
        Some(figure)
    }

    /// Whether it is a forest, whose trees can be [wrapped](Self::wrap).
    pub fn is_forest(&self) -> bool {
        self.procedure.builds_forest()
    }

    /// Arranges the trees of a forest for a view of this width and height, so that they appear as large as
    /// possible. If that is too small to read, they fill the width of the view instead. A figure that is not
    /// a forest does not change.
    pub fn wrap(&mut self, (width, height): (f64, f64)) {
        if !self.is_forest() {
            return;
        }
        let cards: Vec<Rect> =
            self.nodes.iter().filter(|node| node.parent.is_none()).filter_map(|root| root.frame).collect();
        let sizes: Vec<_> = cards.iter().map(|card| (card.width, card.height)).collect();
        let arrangement = shelves::arrange(&sizes, (width - 2.0 * MARGIN, height - 2.0 * MARGIN));
        let corners = cards.iter().zip(arrangement.corners);
        let (mut shifts, mut shift) =
            (corners.map(|(card, (x, y))| (MARGIN + x - card.x, MARGIN + y - card.y)), (0.0, 0.0));
        for node in &mut self.nodes {
            if node.parent.is_none() {
                shift = shifts.next().unwrap_or(shift);
            }
            node.move_by(shift);
        }
        let (width, height) = arrangement.size;
        self.bounds = Rect { x: MARGIN, y: MARGIN, width, height }.grown(MARGIN, MARGIN);
    }

    /// The node with this id, or the folded ancestor that hides it.
    pub fn find(&self, id: u32) -> &Placed {
        &self.nodes[self.places.get(id as usize).copied().unwrap_or(self.nodes.len() - 1)]
    }

    /// Where the edge into a node starts, and where its slope ends.
    pub(super) fn slope(&self, node: &Placed) -> Option<[(f64, f64); 2]> {
        let parent = self.nodes[node.parent.filter(|_| !node.is_badge())?].bounds;
        let x = node.bounds.centre().0;
        let spread = (parent.width / 2.0 - PADDING).clamp(0.0, 24.0);
        let start = parent.centre().0 + ((x - parent.centre().0) / 6.0).clamp(-spread, spread).round();
        Some([(start, parent.bottom()), (x, node.label_bounds.map_or(node.bounds.y - 10.0, |label| label.y))])
    }
}

/// The nodes that no fold hides. The second list gives, for each node of the iteration, its index in the
/// first list, or the index of the folded ancestor that hides it.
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
        if let Some(above) = parent.filter(|_| folding.last.is_some_and(|last| id > last)) {
            places[id as usize] = above;
        } else if let Some(fold) = parent.filter(|&parent| folded[nodes[parent].id as usize]) {
            nodes[fold].hidden += 1;
            places[id as usize] = fold;
        } else {
            let mut placed = Placed::new(trace, &forest, node, folding);
            placed.parent = parent;
            placed.nesting += parent.map_or(0, |parent| nodes[parent].nesting);
            places[id as usize] = nodes.len();
            nodes.push(placed);
        }
    }
    for node in nodes.iter_mut().filter(|node| node.hidden > 0) {
        node.bounds.width += fold_width(node.hidden);
        if all[node.id as usize].parent.is_some_and(|parent| forest.children(parent).len() > CROWD) {
            node.bounds.width -= even(node.text.width());
            node.text.drop_name();
            node.bounds.width += even(node.text.width());
        }
    }
    (nodes, places)
}

/// Sets the background of each tree that has one, and returns the rectangle around all nodes and
/// backgrounds.
fn frame(nodes: &mut [Placed]) -> Option<Rect> {
    let mut extents: Vec<Rect> = nodes.iter().map(|node| node.extent).collect();
    let mut deepest: Vec<f64> = nodes.iter().map(|node| node.bounds.bottom()).collect();
    for (at, node) in nodes.iter_mut().enumerate().rev() {
        if node.edge == Some(Edge::Negative) || node.parent.is_none() && node.nesting > 0 {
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
