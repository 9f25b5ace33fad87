//! Draws the dependency graph. A predicate stands above those that it calls, and the predicates of one cycle
//! share a row.

use std::fmt::Write;

use super::Rect;
use super::line::{clipped, text_width};
use super::svg::{Escaped, rect};
use crate::document::{Dependency, Report};
use crate::sorting::sort_by_rank;

/// A graph with more predicates than this is too hard to read, and is not drawn.
const MOST_PREDICATES: usize = 60;
const ROW: f64 = 92.0;
const GAP: f64 = 64.0;
const MARGIN: f64 = 56.0;

/// The graph of a report as an `svg` element, to be styled by the page; `None` if it is empty or
/// too large to read. Edges have the classes `negative` and `cyclic`, and boxes `tabled`.
pub fn dependency_graph(report: &Report) -> Option<String> {
    if !(1..=MOST_PREDICATES).contains(&report.predicates.len()) {
        return None;
    }
    let names: Vec<String> =
        report.predicates.iter().map(|info| format!("{}/{}", clipped(&info.name, 24), info.arity)).collect();
    let boxes = place(report, &names);
    let all = boxes.iter().copied().reduce(Rect::union)?.grown(MARGIN, 40.0);
    let Rect { x, y, width, height } = all;
    let mut out = format!(
        r#"<svg class="sltnf" role="img" aria-label="Dependency graph" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}">"#
    );
    report.dependencies.iter().for_each(|dependency| arrow(&mut out, dependency, &boxes));
    for ((info, name), bounds) in report.predicates.iter().zip(&names).zip(boxes) {
        rect(&mut out, if info.tabled.is_some() { "box tabled" } else { "box" }, bounds, 14);
        let (x, y) = bounds.centre();
        _ = write!(out, r#"<text x="{x}" y="{}" text-anchor="middle">{}</text>"#, y + 5.0, Escaped(name));
    }
    Some(out + "</svg>")
}

fn place(report: &Report, names: &[String]) -> Vec<Rect> {
    let component = |predicate: u32| report.predicates[predicate as usize].component;
    let mut order: Vec<u32> = (0..names.len() as u32).collect();
    sort_by_rank(&mut order, |&predicate| (u32::MAX - component(predicate)).into());
    let mut rows = vec![0; names.len()];
    for &predicate in &order {
        let entering = |edge: &&Dependency| component(edge.to) == component(predicate) && !edge.cyclic;
        let below = report.dependencies.iter().filter(entering).map(|edge| rows[edge.from as usize] + 1);
        rows[predicate as usize] = below.max().unwrap_or(0);
    }
    let mut boxes = vec![Rect::default(); names.len()];
    for row in 0..names.len() {
        let members: Vec<usize> = order.iter().map(|&at| at as usize).filter(|&at| rows[at] == row).collect();
        let width = |at: usize| (text_width(&names[at]) + 24.0).round();
        let mut x = -((members.iter().map(|&at| width(at) + GAP).sum::<f64>() - GAP) / 2.0).round();
        for at in members {
            boxes[at] = Rect { x, y: row as f64 * ROW, width: width(at), height: 28.0 };
            x += width(at) + GAP;
        }
    }
    boxes
}

fn arrow(out: &mut String, dependency: &Dependency, boxes: &[Rect]) {
    let (from, to) = (boxes[dependency.from as usize], boxes[dependency.to as usize]);
    // A negative edge is moved sideways, so that it does not cover a positive edge between the same
    // predicates.
    let aside = if dependency.negative { 8.0 } else { 0.0 };
    let (x0, x1) = (from.centre().0 + aside, to.centre().0 + aside);
    let points = if from == to {
        let (x, out, y) = if dependency.negative {
            (from.right() - 2.0, 42.0, from.y)
        } else {
            (from.x + 2.0, -42.0, from.y)
        };
        [(x, y + 6.0), (x + out, y - 16.0), (x + out, y + 44.0), (x, y + 22.0)]
    } else if from.y == to.y {
        let (y, side) = if x0 < x1 { (from.y, -1.0) } else { (from.bottom(), 1.0) };
        let bend = y + side * (22.0 + aside + ((x1 - x0).abs() / 24.0).min(20.0));
        [(x0 - 12.0 * side, y), (x0 - 24.0 * side, bend), (x1 + 24.0 * side, bend), (x1 + 12.0 * side, y)]
    } else {
        // The edge curves around the rows between its two ends.
        let corridor =
            Rect { x: x0.min(x1), y: from.bottom(), width: (x1 - x0).abs(), height: to.y - from.bottom() };
        let blocked = boxes
            .iter()
            .filter(|other| other.overlaps(corridor))
            .map(|other| other.x - 36.0)
            .reduce(f64::min);
        let x1 = x1 + ((x0 - x1) / 8.0).clamp(-12.0, 12.0);
        [
            (x0, from.bottom()),
            (blocked.unwrap_or(x0), from.bottom() + 30.0),
            (blocked.unwrap_or(x1), to.y - 30.0),
            (x1, to.y),
        ]
    };
    let [(ax, ay), (bx, by), (cx, cy), (dx, dy)] = points;
    let (negative, cyclic) =
        (if dependency.negative { " negative" } else { "" }, if dependency.cyclic { " cyclic" } else { "" });
    let length = (dx - cx).hypot(dy - cy);
    let (ux, uy) = ((dx - cx) / length, (dy - cy) / length);
    _ = write!(
        out,
        r#"<g class="dependency{negative}{cyclic}"><path d="M{ax} {ay}C{bx} {by} {cx} {cy} {dx} {dy}"/><path class="tip" transform="matrix({ux} {uy} {} {ux} {dx} {dy})" d="M0 0l-10 -4v8z"/>"#,
        -uy
    );
    if dependency.negative {
        let (x, y) = ((ax + 3.0 * (bx + cx) + dx) / 8.0, (ay + 3.0 * (by + cy) + dy) / 8.0);
        _ = write!(
            out,
            r#"<circle cx="{x}" cy="{y}" r="8"/><text x="{x}" y="{}" text-anchor="middle">¬</text>"#,
            y + 4.0
        );
    }
    out.push_str("</g>");
}
