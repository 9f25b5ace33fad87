//! Gives nodes their places: `tidy` across, and levels downwards.
//!
//! From top to bottom, a level consists of the sloping parts of the edges, their labels, a short vertical line, and
//! the boxes. It is as high as its tallest label and its tallest box need.

use super::placed::{LABEL, NODE, Placed, STEM};
use super::rect::Rect;
use super::tidy::{self, FRAME_PADDING};
use crate::document::Edge;

const SLOPE: f64 = 20.0;
/// The height of a level in which no text is wrapped.
pub const LEVEL: f64 = SLOPE + LABEL + STEM + NODE;
pub const MARGIN: f64 = 12.0;
/// The gap between a root and the node that records the completion of its tree.
const BADGE_GAP: f64 = 8.0;

#[derive(Clone, Copy)]
struct Level {
    label_height: f64,
    box_height: f64,
    box_top: f64,
}

/// Lays out nodes that are listed tree by tree, depth first. Returns the bounds of the figure, if there is a node.
pub fn lay_out(nodes: &mut [Placed]) -> Option<Rect> {
    nodes.chunk_by_mut(|_, next| next.parent.is_some()).for_each(lower);
    let mut centres = tidy::centres(&nodes.iter().map(Placed::shape).collect::<Vec<_>>()).into_iter();
    let mut first = 0;
    for tree in nodes.chunk_by_mut(|_, next| next.parent.is_some()) {
        let levels = levels(tree);
        for (node, centre) in tree.iter_mut().zip(&mut centres) {
            node.move_to(centre, levels[node.depth as usize].box_top);
        }
        set_leads(tree, first, &levels);
        first += tree.len();
        let root = tree[0].bounds;
        for badge in tree.iter_mut().filter(|node| node.is_badge()) {
            badge.move_by((root.right() + BADGE_GAP - badge.bounds.x, root.y - badge.bounds.y));
        }
    }
    let extent = frame(nodes)?;
    for at in 0..nodes.len() {
        let Placed { parent, extent, frame, .. } = nodes[at];
        nodes[at].reach = nodes[parent.unwrap_or(at)].bounds.union(frame.unwrap_or(extent));
    }
    nodes.iter_mut().for_each(|node| node.move_by((MARGIN - extent.x, 0.0)));
    Some(Rect { x: MARGIN, ..extent }.grown(MARGIN, MARGIN))
}

/// Moves the leaves that ask for it to the deepest level. `tidy` then keeps the levels above them free too.
fn lower(tree: &mut [Placed]) {
    let deepest = tree.iter().map(|node| node.depth).max().unwrap_or(0);
    for at in 1..tree.len() {
        if tree[at].is_lowest && tree.get(at + 1).is_none_or(|next| next.depth <= tree[at].depth) {
            tree[at].depth = deepest;
        }
    }
}

fn label_height(node: &Placed) -> f64 {
    node.label_bounds.map_or(LABEL, |label| label.height)
}

fn levels(tree: &[Placed]) -> Vec<Level> {
    let mut levels = Vec::new();
    for node in tree {
        let depth = node.depth as usize;
        levels.resize(
            levels.len().max(depth + 1),
            Level { label_height: LABEL, box_height: NODE, box_top: 0.0 },
        );
        levels[depth].label_height = levels[depth].label_height.max(label_height(node));
        let level = &mut levels[if node.is_badge() { 0 } else { depth }];
        level.box_height = level.box_height.max(node.bounds.height);
    }
    // A root's label is the heading of its tree.
    let (mut bottom, heading) = (None, tree[0].label_bounds.map_or(0.0, |label| label.height + STEM));
    for level in &mut levels {
        level.box_top =
            bottom.map_or(MARGIN + heading, |above: f64| above + SLOPE + level.label_height + STEM);
        bottom = Some(level.box_top + level.box_height);
    }
    levels
}

/// `first` is the index of the tree's root among all nodes.
fn set_leads(tree: &mut [Placed], first: usize, levels: &[Level]) {
    for at in 0..tree.len() {
        let Some(parent) = tree[at].parent.map(|parent| &tree[parent - first]) else { continue };
        let (above, own) = (parent.depth as usize, levels[tree[at].depth as usize]);
        let (next, before) = (levels[above + 1], levels[above].box_height - parent.bounds.height);
        tree[at].leads = (before, own.box_top - next.box_top + next.label_height - label_height(&tree[at]));
    }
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
