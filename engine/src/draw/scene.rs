//! The trees of a picture's scene as a figure.

use super::layout::MARGIN;
use super::line::{Line, Sizes, clipped};
use super::{Figure, Folding, Placed};
use crate::document::{Edge, Scene, Vertex};

/// A vertex's text is wrapped at this many columns, unless the folding names another number.
const COLUMNS: usize = 40;
/// A longer text is shortened.
const MOST_CHARACTERS: usize = 300;
/// The room on each side of the trees, into which an arrow may curve.
const ARROW_ROOM: f64 = 36.0;

impl Figure {
    /// Lays out the trees of a scene. A node's `id` is the index of its vertex. More than two trees make a
    /// [forest](Self::is_forest). Returns `None` if the scene has no tree. Of the folding, only `columns` and
    /// `has_even_type` apply.
    pub fn of_scene(scene: &Scene, folding: &Folding) -> Option<Self> {
        let mut nodes = unwrapped(scene, Sizes::of(folding));
        nodes.iter_mut().for_each(|node| node.wrap(folding.columns.unwrap_or(COLUMNS)));
        let (count, trees) = (nodes.len(), nodes.iter().filter(|node| node.parent.is_none()).count());
        let mut figure = Self { places: (0..count).collect(), ..Self::of_nodes(nodes, trees > 1)? };
        figure.arrows.extend(scene.arrows.iter().filter(|&&(from, to)| (from.max(to) as usize) < count));
        // Two trees are there to be compared, so they stay side by side in a view of any width.
        figure.wrap(if trees == 2 { (f64::from(u32::MAX), 1.0) } else { Self::USUAL_VIEW });
        figure.is_forest = trees > 2;
        if !figure.arrows.is_empty() {
            figure.nodes.iter_mut().for_each(|node| node.move_by((ARROW_ROOM, 0.0)));
            figure.bounds.width += 2.0 * ARROW_ROOM;
            figure.bounds.height += MARGIN;
        }
        Some(figure)
    }
}

/// A node for each vertex, which has no size yet.
pub(super) fn unwrapped(scene: &Scene, sizes: Sizes) -> Vec<Placed> {
    let has_cards = scene.vertices.iter().skip(1).any(|vertex| vertex.parent.is_none());
    let mut nodes: Vec<Placed> = Vec::with_capacity(scene.vertices.len());
    // The branch that leads to the last node.
    let mut branch: Vec<usize> = Vec::new();
    for (id, Vertex { parent, text, label, tone, is_dotted, is_lowest, step, .. }) in
        (0..).zip(&scene.vertices)
    {
        // A scene may have been read from a file. If it is not depth first, a misplaced vertex starts a new tree.
        while branch.pop_if(|last| Some(*last as u32) != *parent).is_some() {}
        let parent = branch.last().copied();
        let edge = parent.map(|_| if *is_dotted { Edge::Negative } else { Edge::Clause });
        let nesting = parent.map_or(u32::from(has_cards), |at| nodes[at].nesting + u32::from(*is_dotted));
        nodes.push(Placed {
            id,
            parent,
            depth: branch.len() as u32,
            text: Line::plain(&clipped(text, MOST_CHARACTERS)),
            label: Line::plain(&clipped(label, MOST_CHARACTERS)),
            edge,
            nesting,
            tone: *tone,
            is_lowest: *is_lowest,
            built_at: *step,
            ..Placed::empty(sizes)
        });
        branch.push(id as usize);
    }
    nodes
}
