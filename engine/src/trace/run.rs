//! The state that every method uses while it builds its trees.

use super::budget::Budget;
use super::{Derivation, answers};
use crate::answers::Solved;
use crate::builtin::{Fault, Host};
use crate::choices::Choices;
use crate::document::{Diagnostic, Stopped, Table};
use crate::limit::Limit;
use crate::options::{Evaluation, Options};
use crate::program::{ClauseId, ClauseList, Index, Literal, PredicateId, Program, Query};
use crate::prolog::Bridge;
use crate::record::{Ending, Recorder};
use crate::syntax::{Printer, Style, canonical_name};
use crate::term::{Heap, Term, Terms};

/// The bytes that a node and each of its bindings take in the record, besides their text.
pub const NODE_BYTES: usize = 512;
const BINDING_BYTES: usize = 64;
/// What recording a tabled answer costs in steps, besides writing its text.
const ANSWER_STEPS: u64 = 64;

/// What a method is asked to derive.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub program: &'a Program,
    pub query: &'a Query,
    pub options: &'a Options,
    pub choices: &'a Choices,
}

impl Task<'_> {
    /// Whether a procedural construct is drawn in the tree. Otherwise it is an error.
    pub fn runs_procedures(self) -> bool {
        self.options.evaluation != Evaluation::WellFounded
    }
}

/// The parts that last from a trace's first node to its last.
pub struct Run<'a> {
    pub task: Task<'a>,
    pub heap: Heap<'a>,
    pub host: Host<'a>,
    pub index: Index,
    pub budget: Budget,
    pub record: Recorder,
    clauses: ClauseList,
}

/// What a method has found out about the query. Answers are frozen instances of its atom.
#[derive(Default)]
pub struct Outcome<'o> {
    /// A branch that may hide answers was cut off.
    pub is_cut: bool,
    /// The diagnostic for a floundered branch that may hide answers.
    pub flounder: Option<&'o Diagnostic>,
    /// The true answers, without repeats, in the order in which they were found.
    pub true_answers: Vec<Term>,
    /// The undefined answers. They are used only if the run was not stopped.
    pub undefined_answers: Vec<Term>,
    /// The true answers are all the answers, even if a branch floundered.
    pub is_complete: bool,
}

fn printer<'p>(task: Task<'p>, terms: &'p Terms, style: Style) -> Printer<'p> {
    Printer { max_length: task.options.limits.max_goal_length as usize, ..task.program.printer(terms, style) }
}

/// The memory that a tabled answer takes. It is stored three times: in its table, in its node and in the table's
/// entry in the record.
pub fn answer_bytes(text: &str) -> usize {
    3 * (128 + text.len())
}

/// The memory that a table takes. The estimate is high, since every iteration repeats its tables and the document
/// is copied when it is returned.
fn table_bytes(table: &Table) -> usize {
    let answers: usize = table.answers.iter().chain(&table.undefined).map(|text| 64 + text.len()).sum();
    4 * (256 + table.call.len() + table.reason.len() + answers)
}

impl<'a> Run<'a> {
    pub fn new(task: Task<'a>, terms: &'a mut Terms) -> Self {
        let limits = task.options.limits;
        Self {
            task,
            heap: Heap::new(terms, limits),
            host: Host::new(Bridge::new(task.program, limits, task.runs_procedures())),
            index: Index::new(task.program, false),
            budget: Budget::new(limits, task.program.sources.place(task.query.span)),
            record: Recorder::default(),
            clauses: ClauseList::default(),
        }
    }

    pub fn printer(&self, style: Style) -> Printer<'_> {
        printer(self.task, self.heap.terms, style)
    }

    /// The text of a frozen atom of a predicate, with canonical names for its variables.
    pub fn atom_text(&self, predicate: PredicateId, atom: Term) -> String {
        let mut text = String::new();
        self.task.program.write_atom(
            self.printer(Style::Figure),
            predicate,
            atom,
            &mut text,
            &mut canonical_name,
        );
        text
    }

    /// The index of a clause in the document.
    pub fn list_clause(&mut self, clause: ClauseId) -> Option<u32> {
        self.clauses.index(self.task.program, printer(self.task, self.heap.terms, Style::Figure), clause)
    }

    /// Checks the limits of steps and memory.
    pub fn check(&self) -> Result<(), Limit> {
        self.heap.check(self.budget.bytes())
    }

    /// Counts a tabled answer whose text has just been written. One node may give thousands of answers.
    pub fn charge_answer(&mut self, text: &str) {
        self.budget.charge(answer_bytes(text));
        self.heap.steps += ANSWER_STEPS + text.len() as u64;
    }

    /// Counts the memory of a node whose texts have been written.
    pub fn charge_node(&mut self, node: u32) {
        let recorded = &self.record[node];
        let bindings = recorded.bindings.0.iter().chain(&recorded.clause_bindings.0);
        let binding_bytes: usize = bindings.map(|(_, value)| BINDING_BYTES + value.len()).sum();
        self.budget
            .charge(NODE_BYTES + recorded.goal.len() + size_of_val(&*recorded.literals) + binding_bytes);
    }

    /// The diagnostic for a fault in the literal that a node has selected.
    pub fn diagnostic(&self, node: u32, literal: &Literal, fault: &Fault) -> Diagnostic {
        let text = self.record[node].selected_text();
        self.task.program.fault_diagnostic(fault, literal.span, &text, &self.task.options.limits)
    }

    /// Halts the run for a limit or an error at a node. `literal` is called only for an error.
    pub fn halt<'l>(&mut self, node: u32, literal: impl FnOnce() -> &'l Literal, fault: Fault) {
        if let Fault::Limit(limit) = fault {
            self.budget.stop_at(limit);
            if self.record[node].goal.is_empty() {
                self.record[node].goal.push('…');
            }
        } else {
            let diagnostic = self.diagnostic(node, literal(), &fault);
            self.budget.stop(Stopped::Error, diagnostic);
        }
    }

    /// Closes an iteration, whose tables count against the budget.
    pub fn end_iteration(&mut self, ending: Ending) {
        self.budget.charge(ending.tables.iter().map(table_bytes).sum());
        self.record.finish(ending);
    }

    /// Ends the run. A branch that was cut off or floundered may hide answers, and so counts as stopping it.
    pub fn finish(mut self, outcome: Outcome) -> Derivation {
        if outcome.is_cut {
            // Only the depth limit cuts off a branch and lets the run continue. Any other limit has already stopped
            // the run.
            self.budget.stop_at(Limit::Depth);
        }
        if let Some(flounder) = outcome.flounder.filter(|_| !outcome.is_complete) {
            self.budget.stop(Stopped::Floundered, flounder.clone());
        }
        let is_final = !outcome.is_complete && !self.budget.is_halted();
        let undefined = if is_final { outcome.undefined_answers.as_slice() } else { &[] };
        let mut solved = Solved::of_host(&mut self.host, &mut self.heap);
        let listed =
            answers::list(&mut self.heap, self.task.query, &outcome.true_answers, undefined, &mut solved);
        if let Err(limit) = listed {
            self.budget.stop_at(limit);
        }
        if let Some((stopped, diagnostic)) = self.budget.into_halt() {
            solved.stop(stopped, diagnostic);
        }
        let (iterations, clauses) = (self.record.into_iterations(), self.clauses.listed);
        Derivation { solved, iterations, clauses, ..Derivation::default() }
    }
}
