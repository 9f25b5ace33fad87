//! What every method has at hand while it builds its trees.

use super::budget::Budget;
use super::search::Tree;
use super::{Derivation, answers};
use crate::answers::Solved;
use crate::document::Stopped;
use crate::limit::Limit;
use crate::options::Options;
use crate::program::{ClauseId, ClauseList, Index, PredicateId, Program, Query};
use crate::record::Recorder;
use crate::syntax::{Printer, Style, canonical_name};
use crate::term::{Heap, Term, Terms};

/// What a method is asked to derive.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub program: &'a Program,
    pub query: &'a Query,
    pub options: &'a Options,
}

/// The parts that last from a trace's first node to its last.
pub struct Run<'a> {
    pub task: Task<'a>,
    pub heap: Heap<'a>,
    pub index: Index,
    pub budget: Budget,
    pub record: Recorder,
    clauses: ClauseList,
}

/// What a method has found out about the query. Answers are frozen instances of its atom.
pub struct Outcome<'o> {
    /// The last tree of the query.
    pub tree: &'o Tree,
    /// Distinct, in the order found.
    pub true_answers: Vec<Term>,
    /// They count only if the run was not stopped.
    pub undefined_answers: Vec<Term>,
    /// There are no answers but the true ones, whatever floundered.
    pub is_complete: bool,
}

fn printer<'p>(task: Task<'p>, terms: &'p Terms, style: Style) -> Printer<'p> {
    Printer { max_length: task.options.limits.max_goal_length as usize, ..task.program.printer(terms, style) }
}

impl<'a> Run<'a> {
    pub fn new(task: Task<'a>, terms: &'a mut Terms) -> Self {
        let limits = task.options.limits;
        Self {
            task,
            heap: Heap::new(terms, limits),
            index: Index::new(task.program, false),
            budget: Budget::new(limits, task.program.sources.place(task.query.span)),
            record: Recorder::default(),
            clauses: ClauseList::default(),
        }
    }

    pub fn printer(&self, style: Style) -> Printer<'_> {
        printer(self.task, self.heap.terms, style)
    }

    /// A frozen atom of a predicate, with canonical variables.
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

    /// Ends the run. A branch that was cut off or floundered may hide answers, and so counts as stopping it.
    pub fn finish(mut self, outcome: Outcome) -> Derivation {
        if outcome.tree.is_cut {
            // Any other limit has stopped the run already.
            self.budget.stop_at(Limit::Depth);
        }
        if let Some(flounder) = outcome.tree.flounder.as_deref().filter(|_| !outcome.is_complete) {
            self.budget.stop(Stopped::Floundered, flounder.clone());
        }
        let is_final = !outcome.is_complete && !self.budget.is_halted();
        let undefined = if is_final { outcome.undefined_answers.as_slice() } else { &[] };
        let mut solved = Solved::default();
        let listed =
            answers::list(&mut self.heap, self.task.query, &outcome.true_answers, undefined, &mut solved);
        if let Err(limit) = listed {
            self.budget.stop_at(limit);
        }
        if let Some((stopped, diagnostic)) = self.budget.into_halt() {
            solved.stop(stopped, diagnostic);
        }
        let (iterations, clauses) = (self.record.into_iterations(), self.clauses.listed);
        Derivation { solved, iterations, clauses, departure: None }
    }
}
