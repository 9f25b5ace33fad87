//! The ways to show less of a tree.

use super::Figure;
use crate::document::{Edge, Leaf, Node, Trace};
use crate::record::Forest;

/// If a tree is too wide by at most this factor, the reader pans it, and its deep nodes are not folded.
const TOLERANCE: f64 = 1.25;

/// What a figure leaves out, and how it sets its text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Folding {
    /// The nodes whose descendants are hidden.
    pub folded: Vec<u32>,
    /// The largest number of characters that are shown of a goal or a label.
    pub length: Option<usize>,
    /// The nodes of a tree that come after this one are left out. Unlike a fold, the figure does not show
    /// how many they are.
    pub last: Option<u32>,
    /// If set, each literal that a user could select has its index as the SVG attribute `data-literal`.
    pub offers_literals: bool,
    /// A goal or a label with more columns than this is wrapped.
    pub columns: Option<usize>,
    /// Labels, subscripts and marks are as large as goals, for paper or a projector. The `svg` element around
    /// such a figure needs the class `even`.
    pub has_even_type: bool,
}

impl Folding {
    /// The highest nodes under which every branch fails. Roots are never included.
    pub fn failed_branches(nodes: &[Node]) -> Vec<u32> {
        // A repeat is recorded as a failure leaf, but its branch did find an answer.
        let fails = |node: &Node| matches!(node.leaf, None | Some(Leaf::Failure)) && node.repeats.is_none();
        let mut failed: Vec<bool> = nodes.iter().map(fails).collect();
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

    /// The nodes to fold so that an iteration is no wider than `width`, if that is possible. It tries no
    /// folds, then folding the subsidiary trees, and then also folding everything below some depth. A forest
    /// gets no folds, because it is wrapped instead.
    pub fn outline(&self, trace: &Trace, iteration: usize, width: f64) -> Vec<u32> {
        let fits = |folded: &[u32], width: f64| {
            let folding = Self { folded: folded.into(), ..self.clone() };
            Figure::new(trace, iteration, &folding).is_none_or(|figure| figure.bounds.width <= width)
        };
        if trace.procedure.builds_forest() || fits(&[], width) {
            return Vec::new();
        }
        let (nodes, forest) = (&trace.iterations[iteration].nodes, Forest::new(&trace.iterations[iteration]));
        let down_to = |depth: u32| -> Vec<u32> {
            let folds = |node: &&Node| node.edge == Some(Edge::Negative) || forest.depth(node.id) == depth;
            nodes
                .iter()
                .filter(folds)
                .map(|node| node.id)
                .filter(|&id| !forest.children(id).is_empty())
                .collect()
        };
        let subsidiary = down_to(u32::MAX);
        if fits(&subsidiary, width * TOLERANCE) {
            return subsidiary;
        }
        // The folds must leave the first branching visible. A tree never gets narrower when more levels are
        // shown, so a binary search finds the depth.
        let fork = nodes
            .iter()
            .find(|node| forest.children(node.id).len() > 1)
            .map_or(0, |fork| forest.depth(fork.id));
        let depths: Vec<u32> =
            (fork + 1..=nodes.iter().map(|node| forest.depth(node.id)).max().unwrap_or(0)).collect();
        match depths.partition_point(|&depth| fits(&down_to(depth), width)) {
            0 if fits(&down_to(fork + 1), width * 2.0) => down_to(fork + 1),
            0 => subsidiary,
            fitting => down_to(depths[fitting - 1]),
        }
    }
}
