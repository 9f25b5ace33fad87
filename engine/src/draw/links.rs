//! Arrows between nodes that no edge joins, drawn for the node that is selected.

use super::{Figure, Placed, Rect};

type Point = (f64, f64);

/// The length of an arrow's tip.
const TIP: f64 = 10.0;

impl Figure {
    /// An arrow with the classes `arc` and `link`, from one node to any other node of the figure. The text
    /// is empty if one fold hides both nodes.
    pub fn svg_link(&self, from: u32, to: u32) -> String {
        let (from, to) = (self.find(from).bounds, self.find(to).bounds);
        if from == to {
            return String::new();
        }
        let ((x0, y0), (x1, y1)) = (from.centre(), to.centre());
        let (dx, dy) = (x1 - x0, y1 - y0);
        // The arrow curves to one side, so that it does not look like an edge or run along a row of nodes.
        let bow = (60.0 / distance(dx, dy)).min(0.35);
        let bend = ((x0 + x1) / 2.0 + dy * bow, (y0 + y1) / 2.0 - dx * bow);
        let (start, end) = (border_towards(from, bend), border_towards(to, bend));
        let length = distance(end.0 - bend.0, end.1 - bend.1);
        let (along, across) = ((end.0 - bend.0) / length * TIP, (end.1 - bend.1) / length * TIP);
        let base = (end.0 - along, end.1 - across);
        let corners = [0.5, -0.5].map(|side| (base.0 + across * side, base.1 - along * side));
        let [start, bend, base, end, left, right] = [start, bend, base, end, corners[0], corners[1]]
            .map(|(x, y)| format!("{} {}", x as i64, y as i64));
        format!(
            r#"<g class="arc link"><path d="M{start}Q{bend} {base}"/><path class="tip" d="M{end}L{left}L{right}z"/></g>"#
        )
    }

    /// An arrow with the class `arc`, from a node up to a node above it. It passes the branch between them
    /// on the side where it crosses fewer nodes.
    pub fn svg_arc(&self, from: u32, to: u32) -> String {
        let (from, to) = (self.find(from), self.find(to));
        let branch = std::iter::successors(Some(from), |node| {
            node.parent.filter(|_| node.depth > to.depth).map(|at| &self.nodes[at])
        });
        let around = branch.fold(from.bounds, |around, node| around.union(node.extent));
        let (y0, y1) = (from.bounds.centre().1, to.bounds.centre().1);
        // For one side, the x of the curve's start, bend and end, and the direction of its tip.
        let curve = |way: f64, side: fn(Rect) -> f64| {
            let (x0, x1, outer) = (side(from.bounds), side(to.bounds), side(around));
            [x0, outer - way * 40.0 - (x0 + x1 - 2.0 * outer) / 6.0, x1, way]
        };
        let crossings = |[x0, bend, x1, _]: [f64; 4]| {
            let is_crossed = |node: &&Placed| {
                // The curve's y is treated as linear in its parameter, which is precise enough here.
                let (t, bounds) =
                    (f64::from(from.depth - node.depth) / f64::from(from.depth - to.depth), node.bounds);
                let x = (1.0 - t).powi(3) * x0 + 3.0 * t * (1.0 - t) * bend + t.powi(3) * x1;
                (bounds.x - 8.0..bounds.right() + 8.0).contains(&x)
            };
            self.nodes
                .iter()
                .filter(|node| to.depth < node.depth && node.depth < from.depth)
                .filter(is_crossed)
                .count()
        };
        let (left, right) = (curve(1.0, |bounds| bounds.x), curve(-1.0, Rect::right));
        let is_cramped = left[1] < -20.0 && right[1] < self.bounds.width;
        let [x0, bend, x1, way] =
            if crossings(right) < crossings(left) + usize::from(is_cramped) { right } else { left };
        let [x0, bend, x1, way, y0, y1] = [x0, bend, x1, way, y0, y1].map(|number| number as i64);
        format!(
            r#"<g class="arc"><path d="M{x0} {y0}C{bend} {y0} {bend} {y1} {} {y1}"/><path class="tip" d="M{x1} {y1}l{} -5v10z"/></g>"#,
            x1 - 8 * way,
            -10 * way
        )
    }
}

/// The length of a vector. It is never 0, so it is safe to divide by it.
fn distance(dx: f64, dy: f64) -> f64 {
    (dx * dx + dy * dy).sqrt().max(1.0)
}

/// Where the line from the centre of a box to a point leaves the box.
fn border_towards(bounds: Rect, (x, y): Point) -> Point {
    let (centre_x, centre_y) = bounds.centre();
    let (dx, dy) = (x - centre_x, y - centre_y);
    let share = (bounds.width / 2.0 / dx.abs().max(1.0)).min(bounds.height / 2.0 / dy.abs().max(1.0));
    (centre_x + dx * share, centre_y + dy * share)
}
