//! A node of a figure, with the sizes of its box and its label.

use super::folding::Folding;
use super::line::{Line, Run, Sizes, text_width};
use super::rect::Rect;
use super::tidy::Shape;
use crate::document::sign::Sign;
use crate::document::{Detail, Edge, Leaf, Node, Tone, Trace};
use crate::record::Forest;

/// The height of a box with one row.
pub(super) const NODE: f64 = 26.0;
/// The height of a row of a label.
pub(super) const LABEL: f64 = 16.0;
/// The height of each further row of a box.
pub(super) const ROW: f64 = 18.0;
/// The short vertical line between a label and its node.
pub(super) const STEM: f64 = 6.0;
pub(super) const PADDING: f64 = 8.0;

/// What a node is, where a tree is drawn in several parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Presence {
    Itself,
    /// The root of a later part. An earlier part has the node itself.
    Repeated,
    /// It stands for nodes that are left out here, and names the part that has them. Its `id` is that of the first.
    Pointer,
}

/// A node that a figure shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Placed {
    /// The node's `id`.
    pub id: u32,
    /// The parent's index in [`Figure::nodes`](super::Figure::nodes).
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
    pub(super) tone: Tone,
    /// The layout moves it down to the deepest level of its tree, and changes its `depth`.
    pub(super) is_lowest: bool,
    /// The step that builds it.
    pub(super) built_at: u32,
    /// The step from which its leaf mark is known.
    pub(super) decided_at: u32,
    pub(super) fresh: bool,
    /// How many backgrounds it lies on.
    pub(super) nesting: u32,
    pub(super) sizes: Sizes,
    pub(super) presence: Presence,
    /// The distance between two rows of its text.
    pub(super) row_height: f64,
    /// How far its text is below the middle of the box.
    pub(super) text_drop: f64,
    /// How far the edge into it runs straight down, before and after its slope. In this way it passes taller
    /// boxes and labels on the same levels.
    pub(super) leads: (f64, f64),
}

pub(super) fn even(width: f64) -> f64 {
    (width / 2.0).ceil() * 2.0
}

pub(super) fn mark_width(mark: &str, sizes: Sizes) -> f64 {
    even(22.0 + sizes.small() * text_width(mark))
}

impl Placed {
    pub(super) fn new(trace: &Trace, forest: &Forest, node: &Node, folding: &Folding) -> Self {
        let length = folding.length.unwrap_or(usize::MAX);
        let is_card = node.parent.is_none() && trace.procedure.builds_forest();
        let mut placed = Self {
            id: node.id,
            depth: forest.depth(node.id),
            text: Line::of_node(node, length, folding.offers_literals),
            label: node.parent.map(|_| Line::of_edge(trace, node, length)).unwrap_or_default(),
            edge: node.edge,
            leaf: node.leaf,
            detail: node.detail,
            sign: trace.procedure.sign_of(node),
            is_conditional_answer: node.is_conditional_answer(),
            built_at: forest.built_at(node.id),
            decided_at: forest.decided_at(node.id),
            fresh: node.fresh,
            nesting: u32::from(is_card || node.edge == Some(Edge::Negative)),
            ..Self::empty(Sizes::of(folding))
        };
        placed.wrap(folding.columns.unwrap_or(usize::MAX));
        placed
    }

    /// A node with no text, no edge and no size.
    pub(super) fn empty(sizes: Sizes) -> Self {
        Self {
            id: 0,
            parent: None,
            depth: 0,
            bounds: Rect::default(),
            label_bounds: None,
            frame: None,
            hidden: 0,
            extent: Rect::default(),
            reach: Rect::default(),
            text: Line::default(),
            label: Line::default(),
            edge: None,
            leaf: None,
            detail: None,
            sign: None,
            is_conditional_answer: false,
            tone: Tone::Plain,
            is_lowest: false,
            built_at: 0,
            decided_at: 0,
            fresh: false,
            nesting: 0,
            sizes,
            presence: Presence::Itself,
            row_height: ROW,
            text_drop: 0.0,
            leads: (0.0, 0.0),
        }
    }

    /// Breaks its texts into rows of so many columns, and gives them room. They must not have been wrapped before.
    pub(super) fn wrap(&mut self, columns: usize) {
        self.text.wrap(columns);
        self.label.wrap(columns);
        self.measure();
    }

    /// Makes the box and the label as large as their texts.
    pub(super) fn measure(&mut self) {
        let width = even(self.text.width(self.sizes) + 2.0 * PADDING) + self.mark_width() + self.fold_width();
        let height = NODE + ROW * (self.text.rows().count() - 1) as f64;
        self.bounds = Rect { width, height, ..Rect::default() };
        self.label_bounds = (!self.label.0.is_empty()).then(|| Rect {
            width: even(self.label.width(self.sizes) * self.sizes.label()),
            height: LABEL * self.label.rows().count() as f64,
            ..Rect::default()
        });
    }

    pub(super) fn mark_width(&self) -> f64 {
        self.sign.map_or(0.0, |sign| mark_width(sign.mark, self.sizes))
    }

    pub(super) fn fold_width(&self) -> f64 {
        match self.hidden {
            0 => 0.0,
            hidden => even(18.0 + self.sizes.small() * text_width(&hidden.to_string())),
        }
    }

    pub(super) fn is_pruned(&self) -> bool {
        self.detail == Some(Detail::Pruned)
    }

    /// Whether the node records a completion. Such a node is drawn as a badge beside its root, with no edge.
    pub(super) fn is_badge(&self) -> bool {
        self.detail == Some(Detail::Completed)
    }

    /// The x of the left side of two cells: the count of the hidden nodes, and the leaf mark.
    pub(super) fn cells(&self) -> (f64, f64) {
        let fold = self.bounds.right() - self.fold_width();
        (fold, fold - self.mark_width())
    }

    /// The top of a strip of one row, in the middle of the box. The cells are in it.
    pub(super) fn middle(&self) -> f64 {
        self.bounds.y + ((self.bounds.height - NODE) / 2.0).floor()
    }

    /// Each row of the box's text, with the y of its baseline.
    pub(super) fn rows(&self) -> impl Iterator<Item = (&[Run], f64)> {
        let spread = self.row_height * (self.text.rows().count() - 1) as f64;
        let first = self.middle() + 17.0 + self.text_drop - spread / 2.0;
        self.text.rows().zip(0..).map(move |(row, at)| (row, first + self.row_height * f64::from(at)))
    }

    /// Each row of the label, with the y of its baseline. The rows share the label's height.
    pub(super) fn label_rows(&self) -> impl Iterator<Item = (&[Run], f64)> {
        self.label_bounds.into_iter().flat_map(|label| {
            let height = label.height / self.label.rows().count() as f64;
            self.label.rows().zip(1..).map(move |(row, at)| (row, label.y + height * f64::from(at) - 4.0))
        })
    }

    pub(super) fn shape(&self) -> Shape {
        let width = self.bounds.width.max(self.label_bounds.map_or(0.0, |label| label.width));
        // A badge is the last node of its tree, so it can be laid out as a tree of its own and moved later.
        Shape {
            parent: self.parent.filter(|_| !self.is_badge()),
            depth: self.depth,
            width,
            framed: self.edge == Some(Edge::Negative),
        }
    }

    pub(super) fn move_to(&mut self, centre: f64, top: f64) {
        (self.bounds.x, self.bounds.y) = (centre - self.bounds.width / 2.0, top);
        if let Some(label) = &mut self.label_bounds {
            (label.x, label.y) = (centre - label.width / 2.0, top - STEM - label.height);
        }
        self.extent = self.label_bounds.map_or(self.bounds, |label| label.union(self.bounds));
    }

    pub(super) fn move_by(&mut self, shift: (f64, f64)) {
        let optional = [&mut self.label_bounds, &mut self.frame].into_iter().flatten();
        for area in optional.chain([&mut self.bounds, &mut self.extent, &mut self.reach]) {
            *area = area.moved(shift);
        }
    }
}
