//! A figure as a Graphviz graph. Graphviz makes its own layout.

use std::fmt::Write;

use super::line::{Line, Role};
use super::svg::Escaped;
use super::{Figure, Illustration, cells};
use crate::document::{Edge, Grid, GridStyle, Leaf};
use crate::wording::subscript;

/// An HTML-like label. Graphviz expands escapes such as `\N` even in these labels, after it has read the
/// entities.
fn label(line: &Line) -> String {
    let run = |(role, text): &(Role, String)| {
        let escaped = Escaped(text).to_string().replace('\\', "\\\\").replace(']', "&#93;");
        match role {
            Role::Index => text.parse().map_or_else(|_| format!("<sub>{escaped}</sub> "), subscript),
            Role::Name | Role::Plain | Role::Offered(_) | Role::Separator | Role::Prose => escaped,
            Role::Break => "<br/>".into(),
            Role::Selected => format!("<u>{escaped}</u>"),
            Role::Skipped => format!("<s>{escaped}</s>"),
            Role::Delayed => format!(r##"<font color="#7a4e00"><i>{escaped}</i></font>"##),
            Role::Output => format!(r##"<font color="#1b559e"><i>{escaped}</i></font>"##),
            Role::Narrowed => format!(r##"<font color="#1b559e">{escaped}</font>"##),
            Role::Removed => format!(r##"<font color="#a82424"><s>{escaped}</s></font>"##),
            Role::Emptied => format!(r##"<font color="#a82424"><b>{escaped}</b></font>"##),
            Role::Answer | Role::Heading => format!("<b>{escaped}</b>"),
        }
    };
    line.0.iter().map(run).collect()
}

const OPENING: &str = r##"digraph sltnf {
graph [ordering=out, ranksep=0.3, style="rounded,filled", color="#dde1e9"];
node [shape=box, style="rounded,filled", fillcolor=white, color="#8a93a3", fontname=monospace, fontsize=12, height=0.35];
edge [arrowhead=none, color="#6c7687", fontname=monospace, fontsize=10];
"##;

impl Figure {
    /// The figure in the DOT language. Each subsidiary tree, and each tree of a forest, is a cluster. Nodes
    /// of later [steps](Self::set_step) are invisible, so that the others keep their places.
    pub fn dot(&self) -> String {
        format!("{OPENING}{}}}\n", self.statements())
    }

    fn statements(&self) -> String {
        let mut out = String::new();
        let mut open = 0;
        for node in &self.nodes {
            let around = node.nesting - u32::from(node.frame.is_some());
            out += &"}\n".repeat((open - around) as usize);
            open = node.nesting;
            if node.frame.is_some() {
                let fill = if node.nesting % 2 == 0 { "e5e9f2" } else { "f1f3f8" };
                let hiding = if node.built_at > self.step { ", style=invis" } else { "" };
                _ = writeln!(out, "subgraph cluster_{} {{ graph [fillcolor=\"#{fill}\"{hiding}];", node.id);
            }
            let mark = match node.sign {
                Some(sign) if node.decided_at <= self.step => format!("  □{}", sign.mark),
                // A mark that is not known yet takes its room, so that the box keeps its size.
                Some(sign) => format!(r#"<font color="transparent">  □{}</font>"#, sign.mark),
                None => String::new(),
            };
            let fold = if node.hidden > 0 { format!("  +{}", node.hidden) } else { String::new() };
            _ = write!(out, "n{} [label=<{}{mark}{fold}>", node.id, label(&node.text));
            if node.parent.is_none() && !node.label.0.is_empty() {
                _ = write!(out, ", xlabel=<{}>", label(&node.label));
            }
            let tone = if node.is_badge() { Some(Leaf::Success) } else { node.sign.map(|sign| sign.tone) };
            let colours = tone.filter(|_| node.decided_at <= self.step).map(Leaf::colours);
            if let Some((ink, fill)) = colours.or(node.tone.colours()) {
                _ = write!(out, ", color=\"#{ink}\", fillcolor=\"#{fill}\"");
            }
            out.push_str(if node.built_at > self.step { ", style=invis];\n" } else { "];\n" });
        }
        out += &"}\n".repeat(open as usize);
        for node in &self.nodes {
            let Some(parent) = node.parent else { continue };
            _ = write!(out, "n{} -> n{}", self.nodes[parent].id, node.id);
            if node.edge == Some(Edge::Negative) {
                out.push_str(" [style=dotted, color=black, penwidth=1.5]");
                if !node.label.0.is_empty() {
                    _ = write!(out, " [label=< {} >]", label(&node.label));
                }
            } else if node.is_badge() {
                out.push_str(" [style=invis, minlen=0]");
            } else if node.is_pruned() {
                _ = write!(out, " [style=dashed, label=< {} >]", label(&node.label));
            } else if !node.label.0.is_empty() {
                _ = write!(out, " [label=< {} >]", label(&node.label));
            }
            out.push_str(if node.built_at > self.step { " [style=invis];\n" } else { ";\n" });
        }
        for &(from, to) in &self.arrows {
            let is_built = self.find(from).built_at.max(self.find(to).built_at) <= self.step;
            let style = if is_built { "dashed" } else { "invis" };
            _ = writeln!(
                out,
                "n{from} -> n{to} [style={style}, color=\"#1b559e\", arrowhead=normal, constraint=false];"
            );
        }
        out
    }
}

impl Illustration<'_> {
    /// The step in the DOT language. The sentence is the label of the graph, and each grid is one node.
    pub fn dot(&self) -> String {
        let mut sentence = Line::of_prose(&self.picture.steps[self.step as usize].sentence);
        sentence.wrap(90);
        let mut out = String::from(OPENING);
        out.extend(self.trees.iter().map(Figure::statements));
        for (at, grid) in self.scene.grids.iter().enumerate() {
            out.extend(
                table(grid, self.step)
                    .map(|table| format!("g{at} [shape=plain, style=\"\", label=<{table}>];\n")),
            );
        }
        // It is set last, because a cluster would inherit it.
        out + &format!("labelloc=t; label=< {} >;\n}}\n", label(&sentence))
    }
}

/// The rows of a grid that have appeared, as an HTML-like label. Graphviz refuses a table without a cell.
fn table(grid: &Grid, step: u32) -> Option<String> {
    let rows = grid.rows.iter().filter(|row| row.step <= step && !row.cells.is_empty());
    let columns = rows.clone().next()?.cells.len();
    let mut out = String::from(
        r##"<table border="0" cellborder="1" cellspacing="0" cellpadding="4" color="#8a93a3">"##,
    );
    if !grid.caption.is_empty() {
        _ = write!(
            out,
            r#"<tr><td border="0" colspan="{columns}"><b>{}</b></td></tr>"#,
            label(&Line::plain(&grid.caption))
        );
    }
    if !grid.header.is_empty() {
        let head =
            |name: &String| format!(r##"<td bgcolor="#dde1e9">{}</td>"##, label(&Line::of_prose(name)));
        _ = write!(out, "<tr>{}</tr>", grid.header.iter().map(head).collect::<String>());
    }
    let size = if grid.style == GridStyle::Table {
        r#"align="left" balign="left""#
    } else {
        r#"width="28" height="28""#
    };
    for (number, row) in rows.enumerate() {
        out.push_str("<tr>");
        for (column, entry) in row.cells.iter().enumerate() {
            let plain = if grid.is_dark(number, column) { "dde1e9" } else { "ffffff" };
            let (fill, text) =
                (entry.tone.colours().map_or(plain, |(_, fill)| fill), cells::Cell::of_entry(entry).text);
            _ = write!(out, r##"<td {size} bgcolor="#{fill}">{}</td>"##, label(&text));
        }
        out.push_str("</tr>");
    }
    Some(out + "</table>")
}
