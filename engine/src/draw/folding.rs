//! The ways to show less of a tree.

use super::Figure;
use crate::document::{Edge, Leaf, Node, Trace};
use crate::record::Forest;

/// A tree that is no more than this many times too wide is better panned than cut down.
const TOLERANCE: f64 = 1.25;

/// What a figure leaves out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Folding {
    /// The nodes whose descendants are hidden.
    pub folded: Vec<u32>,
    /// The most characters shown of a goal or a label.
    pub length: Option<usize>,
    /// The nodes of a tree that come after this one are left out, with no count.
    pub last: Option<u32>,
    /// In SVG, each literal that could be selected has its index as `data-literal`.
    pub offers_literals: bool,
}

impl Folding {
    /// The topmost nodes, the roots aside, under which every branch fails.
    pub fn failed_branches(nodes: &[Node]) -> Vec<u32> {
        // A repeat has an answer, though not a new one.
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

    /// The folds with which an iteration is no wider than `width`, if it can be made so: none, or its
    /// subsidiary trees, or those and all that is below some depth. A forest is wrapped instead.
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
        // An outline must show a branching, and a tree gets no narrower as more of it is shown.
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
