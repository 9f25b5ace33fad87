//! Problems on paper: trees with blanks in them, and their solutions.

use std::fmt::{self, Display, Formatter, Write};

use super::{Topic, program, traced};
use crate::document::{Bindings, Edge, Iteration, Node, Trace, Truth};
use crate::draw::{Escaped, Figure, Folding, Window, plain_style};

/// The largest number of problems on one worksheet.
pub const MOST_SEEDS: usize = 100;
/// The width of the narrowest blank, in characters. Handwriting needs more room than printed text.
const NARROWEST_BLANK: usize = 14;
const PRINT_SCALE: f64 = 0.85;

/// The error for a text that is not a list of seeds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeedsError(String);

impl Display for SeedsError {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}; write seeds such as `1-4, 9`", self.0)
    }
}

impl std::error::Error for SeedsError {}

/// Reads a list such as `1-4, 9`, of one to [`MOST_SEEDS`] seeds.
pub fn seeds(text: &str) -> Result<Vec<u64>, SeedsError> {
    let mut seeds = Vec::new();
    for part in text.split([',', ' ']).filter(|part| !part.is_empty()) {
        let (first, last) = part.split_once(['-', '–']).unwrap_or((part, part));
        let range = first.parse::<u64>().ok().zip(last.parse().ok()).filter(|(first, last)| first <= last);
        let (first, last) =
            range.ok_or_else(|| SeedsError(format!("`{part}` is neither a seed nor a range")))?;
        seeds.extend((first..=last).take(MOST_SEEDS + 1));
        if seeds.len() > MOST_SEEDS {
            return Err(SeedsError(format!("a worksheet has at most {MOST_SEEDS} problems")));
        }
    }
    if seeds.is_empty() { Err(SeedsError("there is no seed".into())) } else { Ok(seeds) }
}

/// A worksheet with one page for each problem. The solutions are the same pages with the blanks filled in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Worksheet {
    topic: Topic,
    seeds: Vec<u64>,
    is_solved: bool,
}

impl Worksheet {
    /// A worksheet whose trees have blanks.
    pub fn new(topic: Topic, seeds: Vec<u64>) -> Self {
        Self { topic, seeds, is_solved: false }
    }

    /// The same worksheet with its blanks filled in.
    #[must_use]
    pub fn solved(self) -> Self {
        Self { is_solved: true, ..self }
    }

    /// A self-contained HTML file, to be printed.
    pub fn html(&self) -> String {
        let (title, style) = (self.title(), plain_style() + include_str!("worksheet.css"));
        let mut out = format!(
            "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<title>{title}</title>\n<style>\n{style}</style>\n"
        );
        for &seed in &self.seeds {
            self.write_problem(&mut out, seed);
        }
        out + "</html>\n"
    }

    fn title(&self) -> String {
        format!("{}: {}", self.topic.title(), if self.is_solved { "solution" } else { "worksheet" })
    }

    fn write_problem(&self, out: &mut String, seed: u64) {
        let text = program(self.topic, seed);
        let mut trace = traced(&text, self.topic.method());
        let (_, clauses) = text.split_once('\n').unwrap_or_default();
        let lines: Vec<String> = clauses.lines().map(|line| Escaped(line).to_string()).collect();
        _ = write!(out, "<article>\n<h1>{} {seed}</h1>\n<pre>{}</pre>\n", self.title(), lines.join("\n"));
        if !self.is_solved {
            _ = writeln!(out, "<p>{}</p>", task(&trace));
            for node in trace.iterations.iter_mut().flat_map(|tree| &mut tree.nodes) {
                blank(node);
            }
        }
        for tree in &trace.iterations {
            self.write_iteration(out, &trace, tree);
        }
        let answer = |answer: &crate::document::Answer| match answer.truth {
            Truth::True => answer.goal.clone(),
            _ => format!("{} (undefined)", answer.goal),
        };
        let answers = trace.answers.iter().map(answer).collect::<Vec<_>>().join(", ");
        _ = writeln!(out, "<table><tr><th>Answers</th>{}</tr></table>\n</article>", self.cell(&answers));
    }

    fn write_iteration(&self, out: &mut String, trace: &Trace, tree: &Iteration) {
        let Some(figure) = Figure::new(trace, tree.number as usize, &Folding::default()) else { return };
        out.push_str("<section>\n");
        if trace.procedure.iterates() {
            _ = writeln!(out, "<h2>Iteration {}</h2>", tree.number);
        }
        let (width, height) = (figure.bounds.width, figure.bounds.height);
        let elements = figure.svg_elements(&Window::whole(&figure), &|_| "");
        let size = (width * PRINT_SCALE).round();
        _ = writeln!(
            out,
            r#"<svg class="sltnf" width="{size}" viewBox="0 0 {width} {height}">{elements}</svg>"#
        );
        if !tree.tables.is_empty() {
            out.push_str(
                "<table><tr><th>Table</th><th>Its answers after this iteration</th><th>Complete?</th></tr>\n",
            );
            for table in &tree.tables {
                let undefined = table.undefined.iter().map(|answer| format!("{answer} (u*)"));
                let answers: Vec<String> = table.answers.iter().cloned().chain(undefined).collect();
                let answers = self.cell(&if answers.is_empty() { "none".into() } else { answers.join(", ") });
                let state = self.cell(if table.complete { "yes" } else { "no" });
                _ = writeln!(out, "<tr><td>{}</td>{answers}{state}</tr>", Escaped(&table.call));
            }
            out.push_str("</table>\n");
        }
        if self.is_solved {
            _ = writeln!(out, "<p>{}</p>", Escaped(&tree.summary));
        }
        out.push_str("</section>\n");
    }

    fn cell(&self, solution: &str) -> String {
        format!("<td>{}</td>", Escaped(if self.is_solved { solution } else { "" }))
    }
}

fn task(trace: &Trace) -> &'static str {
    if trace.procedure.iterates() {
        "Complete the trees of SLTNF-resolution, selecting the leftmost literal. Fill in each blank goal, and write beside its edge the clause or answer and the bindings. Mark each leaf as □t, □f, □loop or □u*. Then fill in the tables."
    } else {
        "Complete the tree of Prolog's search. Fill in each blank goal, and write beside its edge the clause and the bindings. Mark each leaf as □t or □f, and as □! if a cut has removed it."
    }
}

/// Removes a node's leaf mark, and usually also its goal and the label of its edge. Some inner nodes stay
/// visible, so that one mistake does not make all later nodes wrong.
fn blank(node: &mut Node) {
    let is_given = node.parent.is_none() || node.id.is_multiple_of(4) && node.leaf.is_none();
    (node.leaf, node.detail, node.answer, node.source, node.fresh) = (None, None, None, None, false);
    if !is_given {
        node.goal =
            "_".repeat(node.goal.chars().count().next_multiple_of(NARROWEST_BLANK / 2).max(NARROWEST_BLANK));
        (node.selected, node.clause, node.label, node.bindings) = (None, None, None, Bindings::default());
        node.edge = node.edge.map(|edge| if edge == Edge::Negative { edge } else { Edge::Clause });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_of_seeds_has_numbers_and_ranges() {
        assert_eq!(seeds(" 1-3, 9 5"), Ok(vec![1, 2, 3, 9, 5]));
        for bad in ["", "x", "3-1", "-2", "0-18446744073709551615"] {
            assert!(seeds(bad).is_err(), "{bad}");
        }
    }
}
