//! The state that every method uses while it builds its trees.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::branch::Text;
use super::budget::Budget;
use super::{Derivation, answers};
use crate::answers::Solved;
use crate::builtin::Host;
use crate::choices::Choices;
use crate::document::{Diagnostic, Stopped, Table};
use crate::limit::Limit;
use crate::options::{Evaluation, Options};
use crate::program::{ClauseId, ClauseList, Index, LiteralKind, PredicateId, Program, Query};
use crate::prolog::Bridge;
use crate::record::{Ending, Tally};
use crate::syntax::{Printer, Style, canonical_name};
use crate::term::{Heap, Term, Terms};

/// The bytes that a node and each of its bindings take in the record, besides their text.
pub const NODE_BYTES: usize = 512;
const BINDING_BYTES: usize = 64;
/// What recording a tabled answer costs in steps, besides writing its text.
const ANSWER_STEPS: u64 = 64;
/// The memory is measured once in so many steps.
const CHECK_STEPS: u64 = 256;

/// What a method is asked to derive.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub program: &'a Program,
    pub query: &'a Query,
    pub options: &'a Options,
    pub choices: &'a Choices,
    /// If this is not set, the nodes are only counted, and no text is written for them.
    pub keeps_trees: bool,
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
    pub record: Tally,
    pub cutoff: Option<Cutoff>,
    /// The diagnostics of the literals that have floundered, by their places. See [`Run::flounder`].
    pub flounders: FxHashMap<u32, Rc<Diagnostic>>,
    clauses: ClauseList,
    /// For each predicate, whether a negation of the program or of the query has an atom of it.
    is_negated: Vec<bool>,
    /// The number of steps at which the limits are checked next.
    next_check: u64,
}

/// Where a depth-first search was first cut off.
#[derive(Clone, Copy)]
pub struct Cutoff {
    /// The cutoff leaf with the lowest number.
    pub node: u32,
    /// Whether the top tree had a success leaf before any branch was cut off.
    pub follows_success: bool,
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

/// The memory that the text of a tabled answer takes. It is stored three times: in its table, in its node and in the
/// table's entry in the record.
pub fn answer_bytes(text: &Text) -> usize {
    if text.is_empty() { 0 } else { 3 * (128 + text.len()) }
}

/// The memory that a table takes. The estimate is high, since every iteration repeats its tables and the document
/// is copied when it is returned.
fn table_bytes(table: &Table) -> usize {
    let answers: usize = table.answers.iter().chain(&table.undefined).map(|text| 64 + text.len()).sum();
    4 * (256 + table.call.len() + table.reason.len() + answers)
}

impl<'a> Run<'a> {
    pub fn new(task: Task<'a>, terms: &'a mut Terms) -> Self {
        let (limits, mut is_negated) = (task.options.limits, vec![false; task.program.predicates.len()]);
        for literal in &task.program.literals {
            if let LiteralKind::Not(call, _) = &literal.kind {
                is_negated[call.predicate.0 as usize] = true;
            }
        }
        Self {
            task,
            heap: Heap::new(terms, limits),
            host: Host::new(Bridge::new(task.program, limits, task.runs_procedures())),
            index: Index::new(task.program, false),
            budget: Budget::new(limits, task.program.sources.place(task.query.span)),
            record: Tally::new(task.keeps_trees),
            cutoff: None,
            flounders: FxHashMap::default(),
            clauses: ClauseList::new(task.options.shows_grammar),
            is_negated,
            next_check: 0,
        }
    }

    pub fn printer(&self, style: Style) -> Printer<'_> {
        printer(self.task, self.heap.terms, style)
    }

    /// Whether a method may give a table to an atom of this predicate, apart from the query. Any other atom has no
    /// variant among its ancestors either, because every predicate on a cycle is tabled.
    #[inline]
    pub fn may_have_table(&self, predicate: PredicateId) -> bool {
        self.task.program.predicate(predicate).tabled.is_some() || self.is_negated[predicate.0 as usize]
    }

    /// Calls `write` only if the trees are kept. Otherwise the text is empty.
    #[inline]
    pub fn text(&self, write: impl FnOnce() -> String) -> Text {
        if self.task.keeps_trees { write().into() } else { Text::default() }
    }

    /// The text of a frozen atom of a predicate, with canonical names for its variables.
    pub fn atom_text(&self, predicate: PredicateId, atom: Term) -> Text {
        self.text(|| {
            let (printer, mut text) = (self.printer(Style::Figure), String::new());
            let (program, name) = (self.task.program, &mut canonical_name);
            match self.task.options.shows_grammar {
                true => program.write_grammar_atom(printer, (predicate, atom), &mut text, name),
                false => program.write_atom(printer, predicate, atom, &mut text, name),
            }
            text
        })
    }

    pub fn query_text(&self) -> Text {
        self.text(|| self.printer(Style::Figure).named(self.task.query.shown, &self.task.query.names))
    }

    /// The text of the table for a node's selected atom, of which `call` is the frozen variant. It is the atom as
    /// the node shows it, unless that lacks the lists which tell one table of a nonterminal from another.
    pub fn call_text(&self, node: u32, predicate: PredicateId, call: Term) -> Text {
        let (program, own) = (self.task.program, self.task.program.predicate(predicate));
        if self.task.options.shows_grammar && program.grammar.is_nonterminal((own.name, own.arity)) {
            return self.atom_text(predicate, call);
        }
        self.text(|| self.record.selected_text(node))
    }

    /// Records the clause on the edge into a node.
    #[inline]
    pub fn set_clause(&mut self, node: u32, clause: ClauseId) {
        self.record.edit(node, |node| {
            let printer = printer(self.task, self.heap.terms, Style::Figure);
            node.clause = self.clauses.index(self.task.program, printer, clause);
        });
    }

    /// Whether it is time to [check](Self::check) the limits.
    #[inline]
    pub fn is_check_due(&self) -> bool {
        self.heap.steps >= self.next_check
    }

    /// Checks the limits of steps and memory, given the memory that the method holds and has not charged.
    pub fn check(&mut self, bytes: usize) -> Result<(), Limit> {
        self.heap.other_bytes = bytes + self.budget.bytes() + self.index.bytes();
        self.heap.check(self.heap.other_bytes + self.host.bytes())?;
        self.next_check = self.heap.steps.saturating_add(CHECK_STEPS).min(self.heap.limits.max_steps);
        Ok(())
    }

    /// Like `check` with the memory that the method gave last, but only if a check is due. The next check of the
    /// method stays due.
    #[inline]
    pub fn check_between(&self) -> Result<(), Limit> {
        if self.is_check_due() { self.heap.check(self.heap.other_bytes) } else { Ok(()) }
    }

    /// Counts a tabled answer whose text has just been written. One node may give thousands of answers.
    pub fn charge_answer(&mut self, text: &Text) {
        if self.task.keeps_trees {
            self.budget.charge(answer_bytes(text));
            self.heap.steps += ANSWER_STEPS + text.len() as u64;
        }
    }

    /// Counts the step of a node, and the memory of its texts, which must have been written.
    #[inline]
    pub fn charge_node(&mut self, node: u32) {
        self.heap.steps += 1;
        self.record.edit(node, |node| {
            let bindings = node.bindings.0.iter().chain(&node.clause_bindings.0);
            let binding_bytes: usize = bindings.map(|(_, value)| BINDING_BYTES + value.len()).sum();
            let text_bytes = node.goal.len() + node.words.as_ref().map_or(0, String::len);
            self.budget.charge(NODE_BYTES + text_bytes + size_of_val(&*node.literals) + binding_bytes);
        });
    }

    /// Closes an iteration, after which the tables hold this many answers. `ending` is called only if the trees are
    /// kept. Its tables count against the budget.
    pub fn end_iteration(&mut self, tabled_answers: usize, ending: impl FnOnce(&Self) -> Ending) {
        let ending = self.task.keeps_trees.then(|| ending(self));
        self.budget.charge(ending.iter().flat_map(|ending| &ending.tables).map(table_bytes).sum());
        self.record.finish(tabled_answers, ending);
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
        let ((counts, iterations), clauses) = (self.record.into_parts(), self.clauses.listed);
        Derivation { solved, counts, iterations, clauses, cutoff: self.cutoff, ..Derivation::default() }
    }
}
