//! A hand-out: a program, with its trees and tables, the stages of its fixpoint, or a picture.

use super::sheets::{self, Cell, Sheets};
use crate::document::{Edge, Fixpoint, Iteration, Node, Picture, Severity, Solution, Trace, Truth};
use crate::session::Session;
use crate::wording::grouped;

/// A hand-out leaves out whatever exceeds these numbers, and says that it has done so.
const MOST_LINES: usize = 400;
const MOST_ANSWERS: usize = 200;
const MOST_TABLED_ANSWERS: usize = 24;
const MOST_ITERATIONS: usize = 20;
const MOST_NODES: usize = 400;
const MOST_STAGES: usize = 40;
/// How many stages are printed side by side.
const STAGES_ACROSS: usize = 10;
/// A width of 160 mm, which the column of a printed course page usually has.
const COLUMN: f64 = 604.0;

/// The result of a goal, as far as it is printed. It comes from the evaluator, since a tree may be cut off before it
/// has an answer.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// It has only the first answers.
    solution: Solution,
    count: usize,
}

impl Outcome {
    /// Evaluates the goal of a session.
    pub fn of(session: &mut Session) -> Self {
        let solved = session.solve(&mut |_| ());
        let answers = (0..MOST_ANSWERS).map_while(|at| session.answer(&solved, at)).collect();
        Self { solution: Solution { answers, ..session.summary(&solved) }, count: solved.len() }
    }
}

/// What is printed for a program.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Handout<'h> {
    /// The title, which is printed on every page.
    pub title: &'h str,
    /// A paragraph above the program, unless it is empty.
    pub note: &'h str,
    /// The text of the program, which may be empty.
    pub program: &'h str,
    /// The trace whose iterations are printed.
    pub trace: Option<&'h Trace>,
    /// The fixpoint whose stages are printed.
    pub fixpoint: Option<&'h Fixpoint>,
    /// A trace of another method, whose iterations are printed after those of the first.
    pub second: Option<&'h Trace>,
    /// The verdict and the answers that are printed with the trace.
    pub outcome: Option<&'h Outcome>,
    /// The trees and tables of the trace are not printed.
    pub hides_trees: bool,
    /// The picture whose steps are printed.
    pub picture: Option<&'h Picture>,
}

impl<'h> Handout<'h> {
    /// A hand-out with only a program.
    pub fn new(title: &'h str, program: &'h str) -> Self {
        Self { title, program, ..Self::default() }
    }

    /// The same hand-out, with a trace.
    #[must_use]
    pub fn with_trace(self, trace: &'h Trace) -> Self {
        Self { trace: Some(trace), ..self }
    }

    /// The same hand-out, with a picture.
    #[must_use]
    pub fn with_picture(self, picture: &'h Picture) -> Self {
        Self { picture: Some(picture), ..self }
    }

    /// A self-contained HTML file, to be printed.
    pub fn html(&self) -> String {
        sheets::file(self.title, &self.pages())
    }

    /// The pages as HTML elements, for a document that has the style sheets of [`html`](Self::html).
    pub fn pages(&self) -> String {
        let pages = self.fill(Sheets::new()).pages();
        let page =
            |(content, number): (&String, usize)| Sheets::page(self.title, (number, pages.len()), content);
        pages.iter().zip(1..).map(page).collect()
    }

    /// As [`pages`](Self::pages), but as one narrower element with no title, to be printed among other text.
    pub fn flow(&self) -> String {
        self.fill(Sheets::of_width(COLUMN)).flow()
    }

    fn fill(&self, mut sheets: Sheets) -> Sheets {
        if !self.note.is_empty() {
            sheets.paragraph(self.note);
        }
        listing(&mut sheets, self.program, "the program");
        if let Some(fixpoint) = self.fixpoint {
            stages(&mut sheets, fixpoint);
        }
        if let Some(picture) = self.picture {
            super::picture::print(&mut sheets, picture);
        }
        let Some(trace) = self.trace else { return sheets };
        if trace.iterations.is_empty() {
            let error = trace.diagnostics.iter().find(|found| found.severity == Severity::Error);
            error.inspect(|error| {
                sheets.paragraph(&format!("There is no tree: {} (line {}).", error.message, error.line))
            });
            return sheets;
        }
        let query = format!("?- {}.", trace.query);
        if !self.program.contains(&query) {
            listing(&mut sheets, &query, "the query");
        }
        self.outcome.inspect(|outcome| result(&mut sheets, outcome));
        for trace in [trace].into_iter().chain(self.second).filter(|_| !self.hides_trees) {
            sheets.paragraph(&legend(trace));
            trace.departure.iter().for_each(|departure| sheets.paragraph(&departure.message));
            (0..trace.iterations.len().min(MOST_ITERATIONS)).for_each(|at| iteration(&mut sheets, trace, at));
            sheets.left_out(trace.iterations.len(), MOST_ITERATIONS, "iterations");
        }
        sheets
    }
}

fn listing(sheets: &mut Sheets, text: &str, name: &str) {
    let lines = || text.trim_end().lines();
    let clipped: Vec<String> =
        lines().take(MOST_LINES).map(|line| crate::draw::clipped(line, 2000)).collect();
    sheets.listing(clipped.iter().map(String::as_str));
    sheets.left_out(lines().count(), MOST_LINES, &format!("lines of {name}"));
}

fn result(sheets: &mut Sheets, Outcome { solution, count }: &Outcome) {
    let ending = if solution.stopped.is_some() {
        " The search did not finish, so there may be more answers."
    } else {
        ""
    };
    sheets.paragraph(&format!("Result: {}.{ending}", solution.verdict));
    let answers = solution.answers.iter().map(|answer| match answer.truth {
        Truth::True => answer.text(),
        truth => format!("{} ({truth})", answer.text()),
    });
    sheets.items(&answers.collect::<Vec<_>>());
    sheets.left_out(*count, MOST_ANSWERS, "answers");
    if let Some(output) = &solution.output {
        sheets.paragraph("Output:");
        listing(sheets, output, "the output");
    }
}

/// The method, and the meaning of each mark that the trees have.
fn legend(trace: &Trace) -> String {
    let nodes = || trace.iterations.iter().flat_map(|tree| &tree.nodes);
    let signs = trace.procedure.legend(&[], nodes()).into_iter();
    let mut entries: Vec<String> = signs.map(|sign| format!("□{}: {}", sign.mark, sign.meaning)).collect();
    let mut add =
        |has: fn(&Node) -> bool, entry: &str| entries.extend(nodes().any(has).then(|| entry.into()));
    add(|node| node.selected.is_some(), "underlined: selected");
    add(|node| !node.delayed.is_empty(), "in italics: delayed");
    add(|node| node.edge == Some(Edge::Negative), "dotted edge: to a subsidiary tree");
    add(|node| node.clause.is_some(), "Cp2: clause 2 of p");
    add(|node| node.output.is_some(), "»: output");
    add(|node| node.fresh, "shaded: new node");
    let has_tables = trace.iterations.iter().any(|tree| !tree.tables.is_empty());
    let tables =
        if has_tables { " Under a tree, each table has its call, its answers and its state." } else { "" };
    format!("{}, selection function {}. {}.{tables}", trace.procedure.title(), trace.rule, entries.join("; "))
}

fn iteration(sheets: &mut Sheets, trace: &Trace, index: usize) {
    let tree = &trace.iterations[index];
    sheets.heading(&trace.procedure.heading(tree.number as usize));
    if tree.nodes.len() <= MOST_NODES {
        sheets.trees(trace, index, None);
    } else {
        let count = grouped(tree.nodes.len() as u64);
        sheets.paragraph(&format!("This tree of {count} nodes is too large for paper. Export it as SVG."));
    }
    tables(sheets, trace, tree);
    if !tree.residual.is_empty() {
        sheets.heading("Residual program");
        let clauses: String = tree.residual.iter().map(|clause| format!("{}.\n", clause.text)).collect();
        listing(sheets, &clauses, "the residual program");
    }
    sheets.paragraph(&tree.summary);
}

fn tables(sheets: &mut Sheets, trace: &Trace, tree: &Iteration) {
    let kind = if trace.procedure.builds_forest() { "conditional" } else { "u*" };
    for table in tree.tables.iter().take(MOST_ANSWERS) {
        let undefined = table.undefined.iter().map(|answer| format!("{answer} ({kind})"));
        let all = table.answers.iter().cloned().chain(undefined);
        let (count, mut answers, mut length) = (all.clone().count(), Vec::new(), 0);
        for answer in all.take(MOST_TABLED_ANSWERS) {
            length += answer.len() + 1;
            if length > sheets::MOST_CHARACTERS - 30 {
                break;
            }
            answers.push(answer);
        }
        match count - answers.len() {
            0 if count == 0 => answers.push("no answer".into()),
            0 => {}
            rest => answers.push(format!("({} left out)", grouped(rest as u64))),
        }
        let answers = answers.join("\n");
        sheets.row(&[
            (0.27, Cell::Text(&table.call)),
            (0.33, Cell::Text(&answers)),
            (0.39, Cell::Text(&table.reason)),
        ]);
    }
    sheets.left_out(tree.tables.len(), MOST_ANSWERS, "tables");
}

fn stages(sheets: &mut Sheets, fixpoint: &Fixpoint) {
    let count = fixpoint.summaries.len().min(MOST_STAGES);
    sheets.heading("The alternating fixpoint");
    sheets.paragraph("A dot marks an atom that is in a stage. An even stage has the atoms that are certainly true, and an odd stage has the atoms that may be true.");
    for first in (0..count).step_by(STAGES_ACROSS) {
        let stages = first..count.min(first + STAGES_ACROSS);
        let numbers: Vec<String> = stages.clone().map(|stage| stage.to_string()).collect();
        let heads = numbers.iter().map(|number| (0.05, Cell::Head(number)));
        sheets.paragraph("");
        sheets.row(&Vec::from_iter(
            [(0.34, Cell::Head("Stage"))].into_iter().chain(heads).chain([(0.15, Cell::Head("Model"))]),
        ));
        sheets.keep_with_next();
        for row in fixpoint.rows.iter().take(MOST_ANSWERS) {
            let mut cells = vec![(0.34, Cell::Text(&row.atom))];
            cells.extend(
                row.cells[stages.clone()]
                    .iter()
                    .map(|cell| (0.05, Cell::Text(if cell.holds { "●" } else { "" }))),
            );
            cells.push((0.15, Cell::Text(row.truth.map_or("", Truth::name))));
            sheets.row(&cells);
        }
    }
    sheets.left_out(fixpoint.rows.len(), MOST_ANSWERS, "atoms");
    if fixpoint.truncated || fixpoint.stopped.is_some() {
        sheets.paragraph("A limit has left some atoms or stages out.");
    }
    for (number, summary) in fixpoint.summaries[..count].iter().enumerate() {
        sheets.paragraph(&format!("Stage {number}. {summary}"));
    }
    sheets.left_out(fixpoint.summaries.len(), MOST_STAGES, "stages");
}
