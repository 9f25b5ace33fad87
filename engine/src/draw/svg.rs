//! A figure's parts as SVG elements, and the whole as a file. All styling is in `figure.css` and
//! `picture.css`.

use std::fmt::Write;

use super::cells::{self, Cell, Look};
use super::line::{Role, Run, Sizes};
use super::placed::{PADDING, Presence, mark_width};
use super::{Figure, Illustration, Placed, Rect, Window};
use crate::document::sign::Sign;
use crate::document::{Edge, Grid, Tone};

/// Writes a text with XML's escapes. XML has no way to write control characters.
pub struct Escaped<'a>(pub &'a str);

impl std::fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' => f.write_char('\u{FFFD}'),
            _ => f.write_char(c),
        })
    }
}

pub fn rect(out: &mut String, class: &str, bounds: Rect, radius: u32) {
    let [x, y, width, height] = [bounds.x, bounds.y, bounds.width, bounds.height].map(|length| length as i64);
    _ = write!(
        out,
        r#"<rect class="{class}" x="{x}" y="{y}" width="{width}" height="{height}" rx="{radius}"/>"#
    );
}

fn text(out: &mut String, row: &[Run], x: f64, y: f64) {
    anchored_text(out, row, (x, y), "middle");
}

fn anchored_text(out: &mut String, row: &[Run], (x, y): (f64, f64), anchor: &str) {
    _ = write!(
        out,
        r#"<text x="{}" y="{}" text-anchor="{anchor}" xml:space="preserve">"#,
        x as i64, y as i64
    );
    let mut lowered = false;
    for (role, run) in row {
        let class = match role {
            Role::Name => "name",
            Role::Index => "index",
            Role::Plain | Role::Offered(_) | Role::Break => "plain",
            Role::Selected => "selected",
            Role::Skipped => "skipped",
            Role::Delayed => "delayed",
            Role::Separator => "separator",
            Role::Narrowed => "narrowed",
            Role::Removed => "removed",
            Role::Emptied => "emptied",
            Role::Answer => "answer",
            Role::Output => "written",
            Role::Prose => "prose",
            Role::Heading => "heading",
        };
        let shift = match (std::mem::replace(&mut lowered, *role == Role::Index), lowered) {
            (false, true) => r#" dy="3""#,
            (true, false) => r#" dy="-3""#,
            _ => "",
        };
        _ = write!(out, r#"<tspan class="{class}"{shift}"#);
        if let Role::Offered(index) = role {
            _ = write!(out, r#" data-literal="{index}""#);
        }
        _ = write!(out, ">{}</tspan>", Escaped(run));
    }
    out.push_str("</text>");
}

/// A □ with its subscript, in a cell of a node's height.
fn mark(out: &mut String, Sign { tone, mark, .. }: Sign, sizes: Sizes, x: f64, y: f64) {
    _ = write!(out, r#"<g class="mark {tone}">"#);
    rect(out, "cell", Rect { x, y: y + 3.0, width: mark_width(mark, sizes) - 3.0, height: 20.0 }, 4);
    let (x, y) = (x as i64, y as i64);
    _ = write!(
        out,
        r#"<path d="M{} {}h9v9h-9z"/><text x="{}" y="{}">{mark}</text></g>"#,
        x + 4,
        y + 7,
        x + 15,
        y + 20
    );
}

/// What an entry of a legend shows.
#[derive(Clone, Copy)]
enum Key {
    Leaf(Sign),
    Subsidiary,
    /// A sample of text.
    Text(Role, &'static str),
}

impl Figure {
    pub(super) fn write_node(&self, out: &mut String, node: &Placed, class: &str, step: u32) {
        let (bounds, is_decided) = (node.bounds, node.decided_at <= step);
        let kinds = [
            (node.fresh, "fresh "),
            (node.is_badge(), "badge "),
            (node.is_conditional_answer, "conditional "),
        ];
        let kinds: String = kinds.iter().filter(|(applies, _)| *applies).map(|(_, kind)| *kind).collect();
        _ = match node.presence {
            Presence::Itself => write!(out, r#"<g class="node {kinds}{class}" data-node="{}""#, node.id),
            Presence::Repeated => write!(out, r#"<g class="node repeated""#),
            Presence::Pointer => write!(out, r#"<g class="pointer""#),
        };
        if is_decided {
            node.leaf.inspect(|leaf| _ = write!(out, r#" data-leaf="{leaf}""#));
            node.detail.inspect(|detail| _ = write!(out, r#" data-detail="{detail}""#));
        }
        if node.tone != Tone::Plain {
            _ = write!(out, r#" data-tone="{}""#, node.tone);
        }
        out.push('>');
        rect(out, "box", bounds, if node.is_badge() { 13 } else { 6 });
        let ((fold, end), middle) = (node.cells(), node.middle());
        node.rows().for_each(|(row, y)| text(out, row, (bounds.x + end) / 2.0, y));
        node.sign.filter(|_| is_decided).inspect(|&sign| mark(out, sign, node.sizes, end, middle));
        if node.hidden > 0 {
            let cell = Rect { x: fold, y: middle + 3.0, width: node.fold_width() - 3.0, height: 20.0 };
            out.push_str(r#"<g class="fold">"#);
            rect(out, "cell", cell, 10);
            _ = write!(
                out,
                r#"<text x="{}" y="{}">+{}</text></g>"#,
                fold as i64 + 4,
                middle as i64 + 17,
                node.hidden
            );
        }
        out.push_str("</g>\n");
    }

    pub(super) fn write_edge(&self, out: &mut String, node: &Placed) {
        if node.parent.is_none() && node.label_bounds.is_some() {
            out.push_str(r#"<g class="edge">"#);
            node.label_rows().for_each(|(row, y)| text(out, row, node.bounds.centre().0, y));
            out.push_str("</g>\n");
        }
        let (Some(edge), Some([start, end])) = (node.edge, self.slope(node)) else { return };
        let [x0, y0, x1, y1, top] =
            [start.0, start.1, end.0, end.1, node.bounds.y].map(|length| length as i64);
        let class = if edge == Edge::Negative {
            " negative"
        } else if node.is_pruned() || node.presence == Presence::Pointer {
            " pruned"
        } else {
            ""
        };
        let (middle, [before, after]) = ((y0 + y1) / 2, <[f64; 2]>::from(node.leads).map(|lead| lead as i64));
        _ = write!(out, r#"<g class="edge{class}" data-edge="{edge}"><path d="M{x0} {}"#, y0 - before);
        if before > 0 {
            _ = write!(out, "V{y0}");
        }
        _ = write!(out, "C{x0} {} {x1} {} {x1} {y1}", middle + 4, middle - 6);
        if after > 0 {
            _ = write!(out, "v{after}");
        }
        node.label_bounds.inspect(|label| _ = write!(out, "m0 {}", label.height as i64 + 1));
        _ = write!(out, r#"V{top}"/>"#);
        node.label_rows().for_each(|(row, y)| text(out, row, end.0, y));
        out.push_str("</g>\n");
    }

    /// The figure as a self-contained file, with a legend.
    pub fn svg(&self) -> String {
        let (legend, bounds) = self.legend();
        let shift = ((bounds.width - self.bounds.width) / 2.0).round();
        let elements = self.svg_elements(&Window::whole(self), &|_| "");
        let class = if self.sizes() == Sizes::Even { "sltnf even" } else { "sltnf" };
        let content = format!("<g transform=\"translate({shift})\">{elements}</g>\n{legend}");
        file(class, &self.title, &plain_style(include_str!("figure.css")), bounds, &content)
    }

    fn sizes(&self) -> Sizes {
        self.nodes[0].sizes
    }

    /// The kinds of text in the figure that need an explanation, each with a sample and its meaning.
    pub(super) fn samples(&self) -> impl Iterator<Item = (Role, &'static str, &'static str)> {
        let all = [
            (Role::Delayed, "¬p", "delayed literal"),
            (Role::Narrowed, "X∈", "changed domain"),
            (Role::Removed, "1", "removed values"),
            (Role::Emptied, "∅", "no value left"),
        ];
        let has =
            |wanted: Role| self.nodes.iter().any(|node| node.text.0.iter().any(|(role, _)| *role == wanted));
        all.into_iter().filter(move |&(role, ..)| has(role))
    }

    /// The entries of the legend: each thing in the figure that needs an explanation, with its text.
    fn keys(&self) -> impl Iterator<Item = (Key, &'static str)> {
        let has_subsidiary = self.nodes.iter().any(|node| node.edge == Some(Edge::Negative));
        let leaves = self.signs.iter().map(|&sign| (Key::Leaf(sign), sign.meaning));
        leaves
            .chain(has_subsidiary.then_some((Key::Subsidiary, "to a subsidiary tree")))
            .chain(self.samples().map(|(role, sample, meaning)| (Key::Text(role, sample), meaning)))
    }

    /// The SVG elements of the legend, in rows under the tree, and the rectangle around the tree and the
    /// legend.
    fn legend(&self) -> (String, Rect) {
        let (mut out, width) = (String::new(), self.bounds.width.max(320.0));
        let (mut x, mut y) = (12.0, self.bounds.height + 4.0);
        for (key, meaning) in self.keys() {
            let sample =
                if let Key::Leaf(sign) = key { mark_width(sign.mark, self.sizes()) + 2.0 } else { 32.0 };
            let length = sample + 7.0 * meaning.len() as f64 + PADDING;
            if x + length > width {
                (x, y) = (12.0, y + 26.0);
            }
            match key {
                Key::Leaf(sign) => mark(&mut out, sign, self.sizes(), x, y),
                Key::Subsidiary => {
                    _ = write!(out, r#"<g class="edge negative"><path d="M{x} {}h26"/></g>"#, y + 13.0)
                }
                Key::Text(role, sample) => text(&mut out, &[(role, sample.into())], x + 16.0, y + 17.0),
            }
            _ = write!(out, r#"<text class="caption" x="{}" y="{}">{meaning}</text>"#, x + sample, y + 17.0);
            x += length;
        }
        (out, Rect { width, height: y + 36.0, ..self.bounds })
    }
}

impl Illustration<'_> {
    /// The step as a self-contained file.
    pub fn svg(&self) -> String {
        let current = self.picture.steps[self.step as usize].vertex;
        let mut content = self.trees.as_ref().map_or_else(String::new, |trees| {
            let class = |id| if Some(id) == current { "current" } else { "" };
            trees.svg_elements(&Window::whole(trees), &class)
        });
        write_cells(&mut content, &self.cells, self.step);
        file("sltnf", &self.picture.title, &picture_style(), self.bounds, &content)
    }
}

/// The size and the elements of a whole grid with no caption, for an `svg` of the class `sltnf`.
pub fn board(grid: &Grid) -> ((f64, f64), String) {
    let mut cells = cells::of_grid(&Grid { caption: String::new(), ..grid.clone() }, u32::MAX);
    // A thick border reaches a little beyond its cell.
    cells.iter_mut().for_each(|cell| cell.bounds = cell.bounds.moved((2.0, 2.0)));
    let (Rect { width, height, .. }, mut elements) = (cells::extent(&cells), String::new());
    write_cells(&mut elements, &cells, u32::MAX);
    ((width + 2.0, height + 2.0), elements)
}

fn write_cells(out: &mut String, cells: &[Cell], step: u32) {
    for cell in cells.iter().filter(|cell| cell.steps.contains(&step)) {
        let class = if cell.is_piece { r#" class="piece""# } else { "" };
        _ = write!(out, r#"<g{class} data-tone="{}">"#, cell.tone);
        match cell.look {
            Look::Bare => {}
            Look::Ruled => rect(out, "ruled", cell.bounds, 0),
            Look::Shaded => rect(out, "shaded", cell.bounds, 0),
            Look::Block => rect(out, "block", cell.bounds, 0),
            Look::New => rect(out, "new", cell.bounds, 0),
        }
        let anchor = if cell.is_centred { "middle" } else { "start" };
        cell.rows().for_each(|(row, place)| anchored_text(out, row, place, anchor));
        out.push_str("</g>\n");
    }
}

fn file(class: &str, title: &str, style: &str, Rect { width, height, .. }: Rect, content: &str) -> String {
    let title = Escaped(title);
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" class="{class}" role="img" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<title>{title}</title>
<style>
{style}</style>
<rect width="100%" height="100%" fill="#fff"/>
{content}
</svg>
"##
    )
}

/// The style sheet for the figure of a trace or of a picture.
pub fn picture_style() -> String {
    plain_style(include_str!("figure.css")) + &plain_style(include_str!("picture.css"))
}

/// A style sheet with each `var(--name, value)` replaced by its value, because drawing programs do not
/// support CSS variables.
fn plain_style(sheet: &str) -> String {
    let mut parts = sheet.split("var(");
    let first = parts.next().unwrap_or_default().to_owned();
    parts
        .filter_map(|part| part.split_once(", "))
        .fold(first, |style, (_, rest)| style + &rest.replacen(')', "", 1))
}
