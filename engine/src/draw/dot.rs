//! A figure as a Graphviz graph. Graphviz makes its own layout.

use std::fmt::Write;

use super::figure::Figure;
use super::line::{Line, Role};
use super::svg::Escaped;
use crate::document::{Edge, Leaf};
use crate::wording::subscript;

/// An HTML-like label. Graphviz expands escapes such as `\N` even in these labels, after it has read the
/// entities.
fn label(line: &Line) -> String {
    let run = |(role, text): &(Role, String)| {
        let escaped = Escaped(text).to_string().replace('\\', "\\\\").replace(']', "&#93;");
        match role {
            Role::Index => text.parse().map_or_else(|_| format!("<sub>{escaped}</sub> "), subscript),
            Role::Name | Role::Plain | Role::Offered(_) | Role::Separator => escaped,
            Role::Break => "<br/>".into(),
            Role::Selected => format!("<u>{escaped}</u>"),
            Role::Skipped => format!("<s>{escaped}</s>"),
            Role::Delayed => format!(r##"<font color="#7a4e00"><i>{escaped}</i></font>"##),
            Role::Output => format!(r##"<font color="#1b559e"><i>{escaped}</i></font>"##),
            Role::Answer => format!("<b>{escaped}</b>"),
        }
    };
    line.0.iter().map(run).collect()
}

impl Figure {
    /// The figure in the DOT language. Each subsidiary tree, and each tree of a forest, is a cluster. Nodes
    /// of later [steps](Self::set_step) are invisible, so that the others keep their places.
    pub fn dot(&self) -> String {
        let mut out = String::from(
            r##"digraph sltnf {
graph [ordering=out, ranksep=0.3, style="rounded,filled", color="#dde1e9"];
node [shape=box, style="rounded,filled", fillcolor=white, color="#8a93a3", fontname=monospace, fontsize=12, height=0.35];
edge [arrowhead=none, color="#6c7687", fontname=monospace, fontsize=10];
"##,
        );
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
            let tone = if node.is_badge() { Some(Leaf::Success) } else { node.sign.map(|sign| sign.tone) };
            if let Some((ink, fill)) = tone.filter(|_| node.decided_at <= self.step).map(Leaf::colours) {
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
            } else if node.is_badge() {
                out.push_str(" [style=invis, minlen=0]");
            } else if node.is_pruned() {
                _ = write!(out, " [style=dashed, label=< {} >]", label(&node.label));
            } else if !node.label.0.is_empty() {
                _ = write!(out, " [label=< {} >]", label(&node.label));
            }
            out.push_str(if node.built_at > self.step { " [style=invis];\n" } else { ";\n" });
        }
        out + "}\n"
    }
}
