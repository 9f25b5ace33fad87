//! The part of a figure that is in view, as SVG elements.

use std::fmt::Write;

use super::layout::LEVEL;
use super::svg::rect;
use super::{Figure, Placed, Rect};

/// At most this many edges are drawn to children outside the window. Thousands of edges would look the same.
const PASSING_EDGES: usize = 80;
/// At most this many nested backgrounds are drawn. A reader can only distinguish the innermost ones.
const FRAMES: usize = 60;

/// What to draw of a figure.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Window {
    /// The visible area. Anything that lies completely outside it is left out.
    pub area: Rect,
    /// The last step to show. Under the methods of the first release, this is also the id of the last node
    /// to show.
    pub step: u32,
}

impl Window {
    /// A window that shows the whole figure, as far as its [step](Figure::set_step).
    pub fn whole(figure: &Figure) -> Self {
        Self { area: figure.bounds, step: figure.step }
    }
}

impl Figure {
    fn built(&self, window: &Window) -> impl Iterator<Item = &Placed> + Clone {
        self.nodes.iter().filter(|node| node.built_at <= window.step)
    }

    /// The nodes in a window.
    pub fn in_view(&self, window: &Window) -> impl Iterator<Item = &Placed> + Clone {
        self.built(window).filter(|node| node.extent.overlaps(window.area))
    }

    /// The SVG elements for a window, one on each line, to be placed inside an `svg` of class `sltnf`.
    /// `class` maps a node's id to further classes for that node.
    pub fn svg_elements(&self, window: &Window, class: &dyn Fn(u32) -> &'static str) -> String {
        let (mut out, area) = (String::new(), window.area);
        let near: Vec<&Placed> = self.built(window).filter(|node| node.reach.overlaps(area)).collect();
        let frames: Vec<_> = near.iter().filter_map(|node| Some((node.frame?, node.nesting))).collect();
        let shows_all = area.contains(self.bounds) || self.is_forest();
        let covered = if shows_all { 0 } else { frames.len().saturating_sub(FRAMES) };
        for &(frame, nesting) in &frames[covered..] {
            rect(&mut out, if nesting % 2 == 0 { "frame inner" } else { "frame" }, frame, 10);
            out.push('\n');
        }
        let (within, mut passing): (Vec<&Placed>, Vec<&Placed>) =
            near.iter().partition(|node| node.extent.overlaps(area));
        passing.retain(|node| node.reach.y < area.bottom() && area.y < node.bounds.y);
        // The stride is a power of two, so that mostly the same edges are drawn when the window moves.
        let stride = passing.len().div_ceil(PASSING_EDGES).next_power_of_two();
        let sample = passing.iter().step_by(stride);
        sample.chain(&within).for_each(|node| self.write_edge(&mut out, node));
        within.iter().for_each(|node| self.write_node(&mut out, node, class(node.id), window.step));
        for arrow in self.arrows_at(window.step) {
            out += &(arrow.svg() + "\n");
        }
        out
    }

    /// A simplified picture for a view that is zoomed out too far to read: a group of two paths, with the
    /// classes `sketch-edges` and `sketch-nodes`. Nodes that are closer than `grain`, horizontally and
    /// vertically, are merged.
    pub fn svg_sketch(&self, window: &Window, grain: (f64, f64)) -> String {
        let (mut edges, mut boxes) = (String::new(), String::new());
        let mut draw = |run: Rect| {
            let (width, height) = (run.width.max(grain.0) as i64, run.height.max(grain.1) as i64);
            _ = write!(boxes, "M{} {}h{width}v{height}h-{width}z", run.x as i64, run.y as i64);
        };
        let mut runs: Vec<Option<Rect>> = Vec::new();
        for node in self.in_view(window) {
            let row = ((node.bounds.y - window.area.y).max(0.0) / grain.1.max(LEVEL)) as usize;
            runs.resize(runs.len().max(row + 1), None);
            match &mut runs[row] {
                Some(run) if run.grown(grain.0, grain.1).overlaps(node.bounds) => {
                    *run = run.union(node.bounds)
                }
                run => {
                    run.replace(node.bounds).into_iter().for_each(&mut draw);
                    if let Some([(x0, y0), (x1, _)]) = self.slope(node) {
                        _ = write!(
                            edges,
                            "M{} {}L{} {}",
                            x0 as i64, y0 as i64, x1 as i64, node.bounds.y as i64
                        );
                    }
                }
            }
        }
        runs.into_iter().flatten().for_each(draw);
        format!(r#"<g><path class="sketch-edges" d="{edges}"/><path class="sketch-nodes" d="{boxes}"/></g>"#)
    }
}
