//! A figure as a standalone LaTeX document, or as a slide of Beamer that builds it up.

use std::fmt::Write;

use super::line::{Role, Run};
use super::tex::{self, escaped};
use super::{Figure, Folding, Placed, Rect};
use crate::document::sign::Sign;
use crate::document::{Edge, Leaf, Trace};

/// The size of a pixel in points. With it, a goal in the 10 pt typewriter font is as wide as the layout
/// assumes.
const POINT: f64 = 0.625;
/// TeX cannot represent a length much greater than this many points, so a larger figure is scaled down.
const LONGEST: f64 = 14_000.0;

/// The width and the height that a figure may have on a slide of the format 16:9, in points.
const SLIDE: (f64, f64) = (390.0, 225.0);
/// A slide is 255 points high, so this size is 2% of its height.
const SMALLEST_ON_SLIDE: f64 = 5.0;
/// The height of the legend, in pixels.
const LEGEND: f64 = 24.0;

fn text(row: &[Run]) -> String {
    let run = |(role, text): &Run| match role {
        Role::Name => format!("\\textcolor{{muted}}{{${text}$}}"),
        Role::Index => format!("\\textcolor{{muted}}{{\\textsubscript{{{}}}}}", escaped(text)),
        Role::Plain | Role::Offered(_) | Role::Break => escaped(text),
        Role::Selected => format!("\\textcolor{{accent}}{{\\underline{{\\smash{{{}}}}}}}", escaped(text)),
        Role::Separator => format!("\\textcolor{{muted}}{{{}}}", escaped(text)),
        Role::Skipped | Role::Delayed => format!("\\textcolor{{undefined}}{{\\textsl{{{}}}}}", escaped(text)),
        Role::Output => format!("\\textcolor{{loop}}{{\\textsl{{{}}}}}", escaped(text)),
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

/// Writes the commands of a picture.
struct Pen<'f> {
    figure: &'f Figure,
    /// The size of a pixel in points.
    unit: f64,
    /// Each command gets an overlay of Beamer, from the step at which it appears.
    has_overlays: bool,
    out: String,
}

impl Pen<'_> {
    fn at(&self, x: f64, y: f64) -> String {
        format!("({:.2},{:.2})", x * self.unit, y * self.unit)
    }

    fn corners(&self, area: Rect) -> String {
        format!("{} rectangle {}", self.at(area.x, area.y), self.at(area.right(), area.bottom()))
    }

    /// Writes a command that shows from a step on.
    fn draw(&mut self, step: u32, command: String) {
        _ = match self.has_overlays {
            _ if step > self.figure.step => Ok(()),
            true => writeln!(self.out, "\\only<{}->{{{command};}}", step + 1),
            false => writeln!(self.out, "{command};"),
        };
    }

    fn write(&mut self, step: u32, (x, y): (f64, f64), text: &str) {
        self.draw(step, format!("\\node at {} {{{text}}}", self.at(x, y)));
    }

    fn edge(&mut self, node: &Placed) {
        let Some([(x0, y0), (x1, y1)]) = self.figure.slope(node) else { return };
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
        for (row, y) in node.label_rows() {
            self.write(node.built_at, (x1, y), &format!("\\footnotesize{{}}{}", text(row)));
        }
    }

    fn node(&mut self, node: &Placed) {
        let (bounds, (fold, end), middle) = (node.bounds, node.cells(), node.middle());
        let look = match (node.is_badge(), node.is_conditional_answer) {
            (true, _) => ", draw=success, fill=success-fill",
            (_, true) => ", draw=undefined, densely dashed",
            _ if node.is_pruned() => ", dashed, fill=cutoff-fill",
            _ => "",
        };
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

    fn picture(mut self) -> String {
        let Figure { bounds, nodes, signs, .. } = self.figure;
        self.out = styles((self.unit / POINT).max(0.001));
        if self.figure.tex_warning().is_some() {
            self.out += tex::LETTER;
        }
        // An invisible rectangle gives the picture the same size at every step.
        self.draw(0, format!("\\path {}", self.corners(*bounds)));
        for (node, frame) in nodes.iter().filter_map(|node| Some((node, node.frame?))) {
            let fill = if node.nesting % 2 == 0 { "inner" } else { "frame" };
            self.draw(node.built_at, format!("\\path[area, fill={fill}] {}", self.corners(frame)));
        }
        for node in nodes {
            self.edge(node);
            self.node(node);
        }
        let entries: Vec<String> =
            signs.iter().map(|&sign| format!("{} {}", mark(sign), sign.meaning)).collect();
        let place = self.at(bounds.centre().0, bounds.height + 14.0);
        self.draw(
            0,
            format!("\\node[font=\\rmfamily\\footnotesize] at {place} {{{}}}", entries.join("\\quad ")),
        );
        self.out + "\\end{tikzpicture}\n"
    }
}

impl Figure {
    /// The figure as a document for LaTeX, with a legend. Its `tikzpicture` can be pasted into another. See also
    /// [`tex_warning`](Self::tex_warning).
    pub fn tikz(&self) -> String {
        let unit = POINT.min(LONGEST / self.bounds.width.max(self.bounds.height + 40.0));
        let picture = Pen { figure: self, unit, has_overlays: false, out: String::new() }.picture();
        self.document("[border=6pt]{standalone}", &picture)
    }

    /// As [`new`](Self::new), with goals wrapped so that the figure is as large as possible on a slide.
    pub fn for_slide(trace: &Trace, iteration: usize) -> Option<Self> {
        let wrapped = |columns| Self::new(trace, iteration, &Folding { columns, ..Folding::default() });
        let figures = [None, Some(48), Some(32), Some(20)].into_iter().filter_map(wrapped);
        figures.reduce(|best, next| if next.slide_unit() > best.slide_unit() { next } else { best })
    }

    /// The size of a pixel on a slide, in points.
    fn slide_unit(&self) -> f64 {
        POINT.min(SLIDE.0 / self.bounds.width).min(SLIDE.1 / (self.bounds.height + LEGEND))
    }

    /// As [`tex_warning`](Self::tex_warning), and also if the figure is too large to be read on a slide.
    pub fn beamer_warning(&self) -> Option<String> {
        let size = 10.0 * self.slide_unit() / POINT;
        let small = (size < SMALLEST_ON_SLIDE).then(|| {
            format!("To fit a slide, the text of this tree shrinks to {size:.1} pt. Ask a smaller query, or use Present in the page.")
        });
        small.into_iter().chain(self.tex_warning()).reduce(|one, other| format!("{one} {other}"))
    }

    /// The figure as a document for Beamer: one frame, with an overlay for each step.
    pub fn beamer(&self) -> String {
        let picture =
            Pen { figure: self, unit: self.slide_unit(), has_overlays: true, out: String::new() }.picture();
        // The range gives a slide also to a last step that draws nothing new.
        let slides = self.last_step.min(self.step) + 1;
        // A fragile frame is centred only if its paragraph ends inside it.
        let frame = format!(
            "\\setbeamertemplate{{navigation symbols}}{{}}\n\\begin{{frame}}[fragile]\n\\only<{slides}>{{}}\\centering\n{picture}\\par\n\\end{{frame}}\n"
        );
        self.document("[aspectratio=169,10pt]{beamer}", &frame)
    }

    fn document(&self, class: &str, body: &str) -> String {
        let (engine, font) = if self.tex_warning().is_some() { (tex::ENGINE, tex::FONT) } else { ("", "") };
        format!(
            "{engine}\\documentclass{class}\n\\usepackage{{amssymb,tikz}}\n{font}\\begin{{document}}\n{body}\\end{{document}}\n"
        )
    }

    /// A sentence for the user, if the figure has letters that only LuaLaTeX or XeLaTeX can set.
    pub fn tex_warning(&self) -> Option<String> {
        let runs = self.nodes.iter().flat_map(|node| node.text.0.iter().chain(&node.label.0));
        let letter = runs.flat_map(|(_, text)| text.chars()).find(|&c| tex::needs_unicode(c))?;
        Some(format!(
            "pdfLaTeX cannot set the letter `{letter}`, and shows its code instead. Use LuaLaTeX or XeLaTeX, with a font that has it, such as DejaVu Sans Mono."
        ))
    }
}
