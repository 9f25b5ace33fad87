//! Problems on paper: trees with blanks in them, and their solutions.

use std::fmt::{self, Display, Formatter};

use super::{Topic, program, traced};
use crate::document::{Iteration, Node, Trace, Truth};
use crate::draw::Blanks;
use crate::paper::{self, Cell, Sheets};

/// The largest number of problems on one worksheet.
pub const MOST_SEEDS: usize = 100;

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

/// A worksheet on which each problem starts a page. The solutions are the same pages with the blanks filled in.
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
        let problems: Vec<Vec<String>> = self.seeds.iter().map(|&seed| self.problem(seed).pages()).collect();
        let (mut out, mut numbers, count) = (String::new(), 1.., problems.iter().map(Vec::len).sum());
        for (seed, pages) in self.seeds.iter().zip(problems) {
            let title = format!("{}, seed {seed}", self.title());
            let pages = pages
                .iter()
                .zip(&mut numbers)
                .map(|(page, number)| Sheets::page(&title, (number, count), page));
            out += &format!("<article>\n{}</article>\n", pages.collect::<String>());
        }
        paper::file(&self.title(), &out)
    }

    fn title(&self) -> String {
        format!("{}: {}", self.topic.title(), if self.is_solved { "solution" } else { "worksheet" })
    }

    /// Invariant: the heights of the blocks do not depend on `is_solved`, so the pages break at the same places.
    fn problem(&self, seed: u64) -> Sheets {
        let (text, mut sheets) = (program(self.topic, seed), Sheets::new());
        let trace = traced(&text, self.topic.method());
        // The first line is a comment with the topic and the seed.
        sheets.listing(text.lines().skip(1));
        sheets.paragraph(&task(self.topic));
        for tree in &trace.iterations {
            self.iteration(&mut sheets, &trace, tree);
        }
        let answers = trace.answers.iter().map(|answer| match answer.truth {
            Truth::True => answer.text(),
            _ => format!("{} (undefined)", answer.text()),
        });
        sheets.heading("The answers of the query, one in each row");
        sheets.row(&[(0.99, Cell::Blank(&listed(answers, "\n"), self.is_solved))]);
        sheets
    }

    fn iteration(&self, sheets: &mut Sheets, trace: &Trace, tree: &Iteration) {
        sheets.heading(&trace.procedure.heading(tree.number as usize));
        let is_blank = |id: u32| !is_given(&tree.nodes[id as usize]);
        sheets.trees(
            trace,
            tree.number as usize,
            Some(Blanks { is_blank: &is_blank, is_solved: self.is_solved }),
        );
        if !tree.tables.is_empty() {
            sheets
                .row(&table_row(["Table", "Its answers after this iteration", "Complete?"].map(Cell::Head)));
            sheets.keep_with_next();
        }
        for table in &tree.tables {
            let undefined = table.undefined.iter().map(|answer| format!("{answer} (u*)"));
            let answers = listed(table.answers.iter().cloned().chain(undefined), ";  ");
            let state = Cell::Blank(if table.complete { "yes" } else { "no" }, self.is_solved);
            sheets.row(&table_row([Cell::Text(&table.call), Cell::Blank(&answers, self.is_solved), state]));
        }
        sheets.either_paragraph(&tree.summary, self.is_solved);
    }
}

fn table_row([call, answers, state]: [Cell; 3]) -> [(f64, Cell); 3] {
    [(0.25, call), (0.61, answers), (0.13, state)]
}

fn listed(answers: impl Iterator<Item = String>, separator: &str) -> String {
    Some(answers.collect::<Vec<_>>().join(separator))
        .filter(|text| !text.is_empty())
        .unwrap_or_else(|| "none".into())
}

fn task(topic: Topic) -> String {
    let (trees, step) = match topic.method().iterates() {
        true => ("the trees of the method SLTNF. Always call the leftmost goal", "the clause or the answer,"),
        false => ("the tree of Prolog's search", "the clause"),
    };
    let rest = match topic {
        Topic::Unification => {
            " or □f (failure). Use unification with the occurs check. For each □f, find out why unification fails"
        }
        Topic::Cut => " or □f (failure), or as □! if a cut has removed its branch",
        Topic::LeftRecursion | Topic::MutualRecursion => ", □f (failure) or □loop. Then fill in the tables",
        _ => ", □f (failure), □loop or □u*. Then fill in the tables",
    };
    format!(
        "Finish {trees}. Write the goals in each empty node. Beside the line above the node, write {step} and the bindings. Mark each leaf as □t (success){rest}."
    )
}

/// The root and some inner nodes are given, so that one mistake does not make all later nodes wrong.
fn is_given(node: &Node) -> bool {
    node.parent.is_none() || node.id.is_multiple_of(4) && node.leaf.is_none()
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
