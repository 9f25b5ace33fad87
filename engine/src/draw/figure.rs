//! The figure of one iteration: its tree, or the trees of a forest, each on a card.

use num_traits::clamp;

use super::folding::Folding;
use super::layout::{MARGIN, lay_out};
use super::placed::{PADDING, Placed};
use super::rect::Rect;
use super::shelves;
use crate::document::sign::Sign;
use crate::document::{Iteration, Trace};
use crate::record::Forest;

/// If a folded node has more siblings than this, its name is left out, so that the row is more likely to fit
/// the view.
const CROWD: usize = 6;

/// The layout of one iteration, or of the trees of a scene. No two boxes or labels overlap, and a background contains only its own tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figure {
    /// The rectangle around the whole figure. It starts at (0, 0) and includes a margin.
    pub bounds: Rect,
    /// The nodes that are shown, one tree after another, each tree depth first.
    pub nodes: Vec<Placed>,
    /// For each node of the iteration, its index in `nodes`. A hidden node has the index of the folded
    /// ancestor that hides it.
    pub(super) places: Vec<usize>,
    pub(super) is_forest: bool,
    /// The arrows that are always shown, each from one id to another.
    pub(super) arrows: Vec<(u32, u32)>,
    pub(super) title: String,
    /// The signs of the leaves that are shown.
    pub(super) signs: Vec<Sign>,
    /// The last step that its files show.
    pub(super) step: u32,
    pub(super) last_step: u32,
}

impl Figure {
    /// The width and height for which a forest is arranged by default. It suits a slide, or a page in landscape.
    pub(super) const USUAL_VIEW: (f64, f64) = (1400.0, 1000.0);

    /// Lays out an iteration. Returns `None` if the trace has no such iteration.
    pub fn new(trace: &Trace, iteration: usize, folding: &Folding) -> Option<Self> {
        let (tree, procedure) = (trace.iterations.get(iteration)?, trace.procedure);
        let forest = Forest::new(tree);
        let (nodes, places) = shown(trace, tree, &forest, folding);
        let title = match (procedure.iterates(), procedure.builds_forest()) {
            (true, _) => format!("Iteration {iteration} for {} ({procedure})", trace.query),
            (_, true) => format!("The forest for {} ({procedure})", trace.query),
            _ => format!("The tree for {} ({procedure})", trace.query),
        };
        let signs = procedure.legend(&[], nodes.iter().map(|node| &tree.nodes[node.id as usize]));
        let last_step = forest.last_step();
        let mut figure =
            Self { places, title, signs, last_step, ..Self::of_nodes(nodes, procedure.builds_forest())? };
        figure.wrap(Self::USUAL_VIEW);
        Some(figure)
    }

    /// A figure with no title and no legend, in which no node can be looked up.
    pub(super) fn of_nodes(mut nodes: Vec<Placed>, is_forest: bool) -> Option<Self> {
        let (bounds, (places, arrows, title, signs)) = (lay_out(&mut nodes)?, Default::default());
        Some(Self { bounds, nodes, places, is_forest, arrows, title, signs, step: u32::MAX, last_step: 0 })
    }

    /// The last step of the iteration. Steps count from 0.
    pub fn last_step(&self) -> u32 {
        self.last_step
    }

    /// Makes [`svg`](Self::svg), [`tikz`](Self::tikz) and [`dot`](Self::dot) show only what has been built after
    /// a step. The size of the figure, and the place of each node, are the same at every step.
    pub fn set_step(&mut self, step: u32) {
        self.step = step;
    }

    /// A name for the file of the step that is set, such as `step-07`. The names sort in the order of the steps.
    pub fn step_name(&self) -> String {
        format!("step-{:01$}", self.step.min(self.last_step), self.last_step.to_string().len())
    }

    /// Whether it is a forest, whose trees can be [wrapped](Self::wrap).
    pub fn is_forest(&self) -> bool {
        self.is_forest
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

    /// Where the slope of the edge into a node starts and ends.
    pub(super) fn slope(&self, node: &Placed) -> Option<[(f64, f64); 2]> {
        let parent = self.nodes[node.parent.filter(|_| !node.is_badge())?].bounds;
        let x = node.bounds.centre().0;
        let spread = clamp(parent.width / 2.0 - PADDING, 0.0, 24.0);
        let start = parent.centre().0 + clamp((x - parent.centre().0) / 6.0, -spread, spread).round();
        let end = node.label_bounds.map_or(node.bounds.y - 10.0, |label| label.y);
        Some([(start, parent.bottom() + node.leads.0), (x, end - node.leads.1)])
    }
}

/// The nodes that no fold hides. The second list gives, for each node of the iteration, its index in the
/// first list, or the index of the folded ancestor that hides it.
pub(super) fn shown(
    trace: &Trace,
    iteration: &Iteration,
    forest: &Forest,
    folding: &Folding,
) -> (Vec<Placed>, Vec<usize>) {
    let all = &iteration.nodes;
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
            let mut placed = Placed::new(trace, forest, node, folding);
            placed.parent = parent;
            placed.nesting += parent.map_or(0, |parent| nodes[parent].nesting);
            places[id as usize] = nodes.len();
            nodes.push(placed);
        }
    }
    for node in nodes.iter_mut().filter(|node| node.hidden > 0) {
        if all[node.id as usize].parent.is_some_and(|parent| forest.children(parent).len() > CROWD) {
            node.text.drop_name();
        }
        node.measure();
    }
    (nodes, places)
}
