//! A figure as a standalone LaTeX document.

use std::fmt::Write;

use super::figure::{Figure, Rect};
use super::line::{Line, Role};
use super::tex::escaped;
use crate::document::sign::Sign;
use crate::document::{Edge, Leaf};

/// The size of a pixel in points. With it, a goal in the 10 pt typewriter font is as wide as the layout
/// assumes.
const POINT: f64 = 0.625;
/// TeX cannot represent a length much greater than this many points, so a larger figure is scaled down.
const LONGEST: f64 = 14_000.0;

fn text(line: &Line) -> String {
    let run = |(role, text): &(Role, String)| match role {
        Role::Name => format!("\\textcolor{{muted}}{{${text}$}}"),
        Role::Index => format!("\\textcolor{{muted}}{{\\textsubscript{{{}}}}}", escaped(text)),
        Role::Plain | Role::Offered(_) => escaped(text),
        Role::Selected => format!("\\textcolor{{accent}}{{\\underline{{\\smash{{{}}}}}}}", escaped(text)),
        Role::Separator => format!("\\textcolor{{muted}}{{{}}}", escaped(text)),
        Role::Skipped | Role::Delayed => format!("\\textcolor{{undefined}}{{\\textsl{{{}}}}}", escaped(text)),
        Role::Output => format!("\\textcolor{{loop}}{{\\textsl{{{}}}}}", escaped(text)),
        Role::Answer => format!("\\textcolor{{success}}{{{}}}", escaped(text)),
    };
    line.0.iter().map(run).collect()
}

fn mark(Sign { tone, mark, .. }: Sign) -> String {
    let mark = mark.replace('∞', "\\infty");
    format!("\\textcolor{{{tone}}}{{$\\Box_{{\\mathrm{{{mark}}}}}$}}")
}

fn preamble(scale: f64) -> String {
    let mut out = String::from(
        "\\documentclass[border=6pt]{standalone}\n\\usepackage{amssymb,tikz}\n\\begin{document}\n",
    );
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
    for (name, colour) in
        [("muted", "566072"), ("accent", "3b3fb6"), ("frame", "f1f3f8"), ("inner", "e5e9f2")]
    {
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

impl Figure {
    /// The figure as a document for pdfLaTeX, with a legend. Its `tikzpicture` can be pasted into another.
    pub fn tikz(&self) -> String {
        let unit = POINT.min(LONGEST / self.bounds.width.max(self.bounds.height + 40.0));
        let at = |x: f64, y: f64| format!("({:.2},{:.2})", x * unit, y * unit);
        let corners =
            |area: Rect| format!("{} rectangle {}", at(area.x, area.y), at(area.right(), area.bottom()));
        let mut out = preamble((unit / POINT).max(0.001));
        for node in &self.nodes {
            let fill = if node.nesting % 2 == 0 { "inner" } else { "frame" };
            node.frame.inspect(|&frame| _ = writeln!(out, "\\path[area, fill={fill}] {};", corners(frame)));
        }
        for node in &self.nodes {
            let style = match node.edge {
                Some(Edge::Negative) => "negative",
                _ if node.is_pruned() => "link, dashed",
                _ => "link",
            };
            let bounds = node.bounds;
            if let Some([(x0, y0), (x1, y1)]) = self.slope(node) {
                let middle = (y0 + y1) / 2.0;
                let resume = node.label_bounds.map_or(String::new(), |label| at(x1, label.bottom() + 1.0));
                let points =
                    [at(x0, y0), at(x0, middle + 4.0), at(x1, middle - 6.0), at(x1, y1), at(x1, bounds.y)];
                let [start, first, second, end, top] = points;
                _ = writeln!(
                    out,
                    "\\path[{style}] {start} .. controls {first} and {second} .. {end} {resume} -- {top};"
                );
                node.label_bounds.inspect(|label| {
                    _ = writeln!(
                        out,
                        "\\node at {} {{\\footnotesize{{}}{}}};",
                        at(x1, label.y + 12.0),
                        text(&node.label)
                    );
                });
            }
            let (fold, end) = node.cells();
            let write = |left: f64, right: f64, text: String| {
                format!("\\node at {} {{{text}}};\n", at((left + right) / 2.0, bounds.y + 17.0))
            };
            let look = match (node.is_badge(), node.is_conditional_answer) {
                (true, _) => ", draw=success, fill=success-fill",
                (_, true) => ", draw=undefined, densely dashed",
                _ if node.is_pruned() => ", dashed, fill=cutoff-fill",
                _ => "",
            };
            _ = writeln!(out, "\\path[box{look}] {};", corners(bounds));
            out += &write(bounds.x, end, text(&node.text));
            if let Some(sign) = node.sign {
                let cell = Rect { x: end, y: bounds.y + 3.0, width: fold - end - 3.0, height: 20.0 };
                _ = writeln!(out, "\\path[area, draw=none, fill={}-fill] {};", sign.tone, corners(cell));
                out += &write(end, fold - 3.0, mark(sign));
            }
            if node.hidden > 0 {
                out += &write(fold, bounds.right() - 3.0, format!("\\scriptsize+{}", node.hidden));
            }
        }
        let entries: Vec<String> =
            self.signs.iter().map(|&sign| format!("{} {}", mark(sign), sign.meaning)).collect();
        let place = at(self.bounds.centre().0, self.bounds.height + 14.0);
        _ = writeln!(
            out,
            "\\node[font=\\rmfamily\\footnotesize] at {place} {{{}}};",
            entries.join("\\quad ")
        );
        out + "\\end{tikzpicture}\n\\end{document}\n"
    }
}
