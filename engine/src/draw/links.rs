//! Arrows between nodes that no edge joins.

use super::{Figure, Placed, Rect};

pub type Point = (f64, f64);

/// The length of an arrow's tip.
const TIP: f64 = 10.0;

pub struct Arrow {
    /// A cubic Bézier curve, which ends at the base of the tip.
    pub curve: [Point; 4],
    /// A triangle.
    pub tip: [Point; 3],
    /// It leads to a node that is not above its start on one branch, and is dashed.
    pub is_link: bool,
    /// The step at which both its nodes have been built.
    pub built_at: u32,
}

impl Arrow {
    pub fn svg(&self) -> String {
        let text = |(x, y): Point| format!("{} {}", x as i64, y as i64);
        let ([start, first, second, base], [end, left, right]) = (self.curve.map(text), self.tip.map(text));
        let class = if self.is_link { "arc link" } else { "arc" };
        format!(
            r#"<g class="{class}"><path d="M{start}C{first} {second} {base}"/><path class="tip" d="M{end}L{left}L{right}z"/></g>"#
        )
    }
}

impl Figure {
    /// An arrow with the classes `arc` and `link`, from one node to any other node of the figure. The text
    /// is empty if one fold hides both nodes.
    pub fn svg_link(&self, from: u32, to: u32) -> String {
        self.link(from, to).map(|arrow| arrow.svg()).unwrap_or_default()
    }

    /// An arrow with the class `arc`, from a node up to a node above it. It passes the branch between them
    /// on the side where it crosses fewer nodes.
    pub fn svg_arc(&self, from: u32, to: u32) -> String {
        self.arc(from, to).svg()
    }

    /// The figure's own arrows, as far as a step.
    pub(super) fn arrows_at(&self, step: u32) -> impl Iterator<Item = Arrow> {
        let arrows = self.arrows.iter().filter_map(|&(from, to)| {
            let mut branch = std::iter::successors(self.find(from).parent, |&at| self.nodes[at].parent);
            match branch.any(|at| self.nodes[at].id == to) {
                true => Some(self.arc(from, to)),
                false => self.link(from, to),
            }
        });
        arrows.filter(move |arrow| arrow.built_at <= step)
    }

    fn link(&self, from: u32, to: u32) -> Option<Arrow> {
        let built_at = self.find(from).built_at.max(self.find(to).built_at);
        let (from, to) = (self.find(from).bounds, self.find(to).bounds);
        if from == to {
            return None;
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
        let corner = |side: f64| (base.0 + across * side, base.1 - along * side);
        // These two control points give the same curve as a quadratic curve whose control point is the bend.
        let control = |(x, y): Point| ((x + 2.0 * bend.0) / 3.0, (y + 2.0 * bend.1) / 3.0);
        let (curve, tip) = ([start, control(start), control(base), base], [end, corner(0.5), corner(-0.5)]);
        Some(Arrow { curve, tip, is_link: true, built_at })
    }

    fn arc(&self, from: u32, to: u32) -> Arrow {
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
        Arrow {
            curve: [(x0, y0), (bend, y0), (bend, y1), (x1 - 8.0 * way, y1)],
            tip: [(x1, y1), (x1 - TIP * way, y1 - 5.0), (x1 - TIP * way, y1 + 5.0)],
            is_link: false,
            built_at: from.built_at.max(to.built_at),
        }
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
