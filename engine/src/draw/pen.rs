//! Writes the commands of a `tikzpicture`.

use std::fmt::Write;
use std::ops::RangeInclusive;

use super::cells::{Cell, Look};
use super::line::{Role, Run, columns};
use super::links::Arrow;
use super::tex::{self, escaped};
use super::{Figure, Placed, Rect};
use crate::document::sign::Sign;
use crate::document::{Edge, Leaf, Tone};

/// The size of a pixel in points. With it, a goal in the 10 pt typewriter font is as wide as the layout
/// assumes.
pub const POINT: f64 = 0.625;

fn text(row: &[Run]) -> String {
    let run = |(role, text): &Run| match role {
        Role::Name => format!("\\textcolor{{muted}}{{${text}$}}"),
        Role::Index => format!("\\textcolor{{muted}}{{\\textsubscript{{{}}}}}", escaped(text)),
        Role::Plain | Role::Offered(_) | Role::Prose | Role::Heading | Role::Break => escaped(text),
        Role::Selected => format!("\\textcolor{{accent}}{{\\underline{{\\smash{{{}}}}}}}", escaped(text)),
        Role::Separator => format!("\\textcolor{{muted}}{{{}}}", escaped(text)),
        Role::Skipped | Role::Delayed => format!("\\textcolor{{undefined}}{{\\textsl{{{}}}}}", escaped(text)),
        Role::Output => format!("\\textcolor{{loop}}{{\\textsl{{{}}}}}", escaped(text)),
        Role::Narrowed => format!("\\textcolor{{loop}}{{{}}}", escaped(text)),
        // A character of the typewriter font is 0.525 em wide.
        Role::Removed => format!(
            "\\textcolor{{failure}}{{\\rlap{{\\rule[.6ex]{{{:.3}em}}{{.4pt}}}}{}}}",
            0.525 * columns(text) as f64,
            escaped(text)
        ),
        Role::Emptied => format!("\\textcolor{{failure}}{{{}}}", escaped(text)),
        Role::Answer => format!("\\textcolor{{success}}{{{}}}", escaped(text)),
    };
    row.iter().map(run).collect()
}

fn mark(Sign { tone, mark, .. }: Sign) -> String {
    let mark = mark.replace('∞', "\\infty");
    format!("\\textcolor{{{tone}}}{{$\\Box_{{\\mathrm{{{mark}}}}}$}}")
}

fn styles(scale: f64) -> String {
    let mut out = String::new();
    _ = writeln!(
        out,
        "\\begin{{tikzpicture}}[x=1pt, y=-1pt, font=\\ttfamily,
  every node/.style={{anchor=base, inner sep=0pt, scale={scale:.4}}},
  box/.style={{draw=muted, fill=white, rounded corners={radius:.2}pt}},
  area/.style={{draw=muted!25, rounded corners={radius:.2}pt}},
  link/.style={{draw=muted, semithick}},
  negative/.style={{draw=black, thick, dotted}}]",
        radius = 3.5 * scale
    );
    for (name, colour) in [
        ("muted", "566072"),
        ("accent", "3b3fb6"),
        ("frame", "f1f3f8"),
        ("inner", "e5e9f2"),
        ("lit", "fff1a8"),
    ] {
        _ = writeln!(out, "\\definecolor{{{name}}}{{HTML}}{{{}}}", colour.to_uppercase());
    }
    for leaf in Leaf::ALL {
        let [ink, fill] = <[_; 2]>::from(leaf.colours()).map(str::to_uppercase);
        _ = writeln!(
            out,
            "\\definecolor{{{leaf}}}{{HTML}}{{{ink}}}\\definecolor{{{leaf}-fill}}{{HTML}}{{{fill}}}"
        );
    }
    out
}

/// The options that give a box its colours.
fn colours(tone: Tone) -> String {
    match tone.like() {
        _ if tone == Tone::Current => ", draw=accent, thick, fill=lit".into(),
        _ if tone == Tone::Muted => ", dashed, fill=cutoff-fill".into(),
        Some(leaf) => format!(", draw={leaf}, fill={leaf}-fill"),
        None => String::new(),
    }
}

pub struct Pen {
    /// The size of a pixel in points.
    unit: f64,
    /// The last step that is drawn.
    step: u32,
    /// If set, each command gets an overlay of Beamer, and the first slide shows this step.
    first_slide: Option<u32>,
    out: String,
}

impl Pen {
    /// Begins a picture of some size. `has_letters` says that it has letters which pdfLaTeX cannot set.
    pub fn new(bounds: Rect, unit: f64, step: u32, first_slide: Option<u32>, has_letters: bool) -> Self {
        let out = styles((unit / POINT).max(0.001)) + if has_letters { tex::LETTER } else { "" };
        let mut pen = Self { unit, step, first_slide, out };
        // An invisible rectangle gives the picture the same size at every step.
        pen.draw(0, format!("\\path {}", pen.corners(bounds)));
        pen
    }

    pub fn finish(self) -> String {
        self.out + "\\end{tikzpicture}\n"
    }

    fn at(&self, x: f64, y: f64) -> String {
        format!("({:.2},{:.2})", x * self.unit, y * self.unit)
    }

    fn corners(&self, area: Rect) -> String {
        format!("{} rectangle {}", self.at(area.x, area.y), self.at(area.right(), area.bottom()))
    }

    /// Writes a command that shows from a step on.
    fn draw(&mut self, step: u32, command: String) {
        self.draw_during(&(step..=u32::MAX), command);
    }

    fn draw_during(&mut self, steps: &RangeInclusive<u32>, command: String) {
        _ = match self.first_slide {
            Some(first) if *steps.start() <= self.step => {
                let slide = |step: u32| (step.saturating_sub(first) + 1).to_string();
                let last = if *steps.end() == u32::MAX { String::new() } else { slide(*steps.end()) };
                writeln!(self.out, "\\only<{}-{last}>{{{command};}}", slide(*steps.start()))
            }
            None if steps.contains(&self.step) => writeln!(self.out, "{command};"),
            _ => Ok(()),
        };
    }

    fn write(&mut self, step: u32, (x, y): (f64, f64), text: &str) {
        self.draw(step, format!("\\node at {} {{{text}}}", self.at(x, y)));
    }

    fn edge(&mut self, node: &Placed, [(x0, y0), (x1, y1)]: [(f64, f64); 2]) {
        let style = match node.edge {
            Some(Edge::Negative) => "negative",
            _ if node.is_pruned() => "link, dashed",
            _ => "link",
        };
        let (middle, (before, after)) = ((y0 + y1) / 2.0, node.leads);
        let mut path = if before > 0.0 { self.at(x0, y0 - before) + " -- " } else { String::new() };
        let [start, first, second, end] =
            [(x0, y0), (x0, middle + 4.0), (x1, middle - 6.0), (x1, y1)].map(|(x, y)| self.at(x, y));
        _ = write!(path, "{start} .. controls {first} and {second} .. {end} ");
        if after > 0.0 {
            _ = write!(path, "-- {} ", self.at(x1, y1 + after));
        }
        path.extend(node.label_bounds.map(|label| self.at(x1, label.bottom() + 1.0)));
        self.draw(node.built_at, format!("\\path[{style}] {path} -- {}", self.at(x1, node.bounds.y)));
    }

    fn node(&mut self, node: &Placed) {
        let (bounds, (fold, end), middle) = (node.bounds, node.cells(), node.middle());
        let look = match (node.is_badge(), node.is_conditional_answer) {
            (true, _) => ", draw=success, fill=success-fill",
            (_, true) => ", draw=undefined, densely dashed",
            _ if node.is_pruned() => ", dashed, fill=cutoff-fill",
            _ => &colours(node.tone),
        };
        for (row, y) in node.label_rows() {
            self.write(node.built_at, (bounds.centre().0, y), &format!("\\footnotesize{{}}{}", text(row)));
        }
        self.draw(node.built_at, format!("\\path[box{look}] {}", self.corners(bounds)));
        for (row, y) in node.rows() {
            self.write(node.built_at, ((bounds.x + end) / 2.0, y), &text(row));
        }
        if let Some(sign) = node.sign {
            let cell = self.corners(Rect { x: end, y: middle + 3.0, width: fold - end - 3.0, height: 20.0 });
            self.draw(node.decided_at, format!("\\path[area, draw=none, fill={}-fill] {cell}", sign.tone));
            self.write(node.decided_at, ((end + fold - 3.0) / 2.0, middle + 17.0), &mark(sign));
        }
        if node.hidden > 0 {
            let x = (fold + bounds.right() - 3.0) / 2.0;
            self.write(node.built_at, (x, middle + 17.0), &format!("\\scriptsize+{}", node.hidden));
        }
    }

    fn arrow(&mut self, Arrow { curve, tip, is_link, built_at }: Arrow) {
        let [start, first, second, base] = curve.map(|(x, y)| self.at(x, y));
        let dashes = if is_link { ", dashed" } else { "" };
        self.draw(
            built_at,
            format!("\\draw[draw=loop, thick{dashes}] {start} .. controls {first} and {second} .. {base}"),
        );
        self.draw(
            built_at,
            format!("\\fill[fill=loop] {} -- cycle", tip.map(|(x, y)| self.at(x, y)).join(" -- ")),
        );
    }

    pub fn trees(&mut self, figure: &Figure) {
        for (node, frame) in figure.nodes.iter().filter_map(|node| Some((node, node.frame?))) {
            let fill = if node.nesting % 2 == 0 { "inner" } else { "frame" };
            self.draw(node.built_at, format!("\\path[area, fill={fill}] {}", self.corners(frame)));
        }
        for node in &figure.nodes {
            figure.slope(node).into_iter().for_each(|slope| self.edge(node, slope));
            self.node(node);
        }
        figure.arrows_at(self.step).for_each(|arrow| self.arrow(arrow));
    }

    /// The meanings of the marks, in one row below a figure.
    pub fn legend(&mut self, figure @ Figure { bounds, signs, .. }: &Figure) {
        let mut entries: Vec<String> =
            signs.iter().map(|&sign| format!("{} {}", mark(sign), sign.meaning)).collect();
        for (role, sample, meaning) in figure.samples().filter(|&(role, ..)| role != Role::Delayed) {
            entries.push(format!("\\texttt{{{}}} {meaning}", text(&[(role, sample.into())])));
        }
        let place = self.at(bounds.centre().0, bounds.height + 14.0);
        self.draw(
            0,
            format!("\\node[font=\\rmfamily\\footnotesize] at {place} {{{}}}", entries.join("\\quad ")),
        );
    }

    pub fn cell(&mut self, cell: &Cell) {
        let look = match cell.look {
            Look::Bare => None,
            Look::Ruled => Some("draw=muted, fill=white"),
            Look::Shaded => Some("draw=muted, fill=muted!22"),
            Look::Block => Some("draw=black, thick"),
            Look::New => Some("draw=accent, very thick"),
        };
        if let Some(look) = look {
            self.draw_during(
                &cell.steps,
                format!("\\path[{look}{}] {}", colours(cell.tone), self.corners(cell.bounds)),
            );
        }
        let anchor = if cell.is_centred { "base" } else { "base west" };
        for (row, (x, y)) in cell.rows() {
            self.draw_during(
                &cell.steps,
                format!("\\node[anchor={anchor}] at {} {{{}}}", self.at(x, y), text(row)),
            );
        }
    }
}
