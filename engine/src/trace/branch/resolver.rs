//! The branch being built: its bindings and names, and the steps that extend it.

use std::rc::Rc;

use super::children::Child;
use super::goal::{Body, Goal, Goals, Passage, SubgoalId};
use super::names::{Names, SavedNames};
use super::text::Writer;
use crate::builtin::{self, Builtin, Fault, Outcome};
use crate::document::{Detail, Via};
use crate::limit::Limit;
use crate::program::{Agenda, ClauseId};
use crate::term::{Mark, Term, Value};
use crate::trace::run::Run;

/// An earlier state of the current branch, to which the search can backtrack.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    heap: Mark,
    names: usize,
}

/// A copy of a branch's state, which can be loaded while any other branch is current.
#[derive(Default)]
pub struct Snapshot {
    cells: Box<[Value]>,
    names: SavedNames,
}

/// A node with a selected literal. `saved` restores the state from which its children start.
#[derive(Clone)]
pub struct Parent<'a, Saved> {
    pub node: u32,
    pub goal: Goal<'a>,
    pub saved: Saved,
    /// The cells of the variables that the node's goal shows.
    shown: Rc<[u32]>,
}

impl<'a, Saved> Parent<'a, Saved> {
    /// Must be called right after the node's goal has been written, because it asks the heap which variables
    /// that showed.
    pub fn new(run: &Run, node: u32, goal: Goal<'a>, saved: Saved) -> Self {
        Self { node, goal, saved, shown: run.heap.renamed().into() }
    }
}

/// What is needed to write the substitution on the edge into a node.
#[derive(Clone)]
struct Arrival<'a> {
    node: u32,
    /// The cells whose names the parent shows.
    shown: Rc<[u32]>,
    /// The frame and the source names of the variables of the clause, if the edge applies one.
    clause: Option<(u32, &'a [Term])>,
}

/// Invariant: the heap and the names describe the same node, since they are saved and restored together.
pub struct Resolver<'a> {
    names: Names,
    goals: Goals<'a>,
    /// The edge into the node that is being built; `None` at a root.
    arrival: Option<Arrival<'a>>,
}

impl<'a> Resolver<'a> {
    pub fn new(run: &mut Run) -> Self {
        Self { names: Names::new(run.heap.terms), goals: Goals::default(), arrival: None }
    }

    pub fn checkpoint(&self, run: &Run) -> Checkpoint {
        Checkpoint { heap: run.heap.mark(), names: self.names.mark() }
    }

    pub fn restore(&mut self, run: &mut Run, checkpoint: Checkpoint) {
        run.heap.undo(checkpoint.heap);
        self.names.undo(checkpoint.names, run.heap.top());
    }

    /// Copies the state of the branch. The copy's memory counts against the budget.
    pub fn snapshot(&self, run: &mut Run) -> Snapshot {
        let snapshot = Snapshot { cells: run.heap.save(), names: self.names.save() };
        run.budget.charge(size_of_val(&*snapshot.cells) + snapshot.names.bytes());
        snapshot
    }

    pub fn load(&mut self, run: &mut Run, snapshot: &Snapshot) {
        run.heap.load(&snapshot.cells);
        self.names.load(&snapshot.names);
    }

    /// The source names of the variables of the term that was frozen last.
    pub fn frozen_names(&self, run: &Run) -> Vec<Term> {
        run.heap.renamed().iter().map(|&cell| self.names.source(cell)).collect()
    }

    /// A frame of new variables with these names.
    pub fn new_frame(&mut self, run: &mut Run, names: &[Term]) -> u32 {
        let frame = run.heap.frame(names.len() as u32);
        self.names.introduce(frame, names);
        frame
    }

    /// A frame for the variables of the query.
    pub fn query_frame(&mut self, run: &mut Run) -> u32 {
        let names = &run.task.query.locals;
        let frame = run.heap.frame(names.len() as u32);
        self.names.introduce_query(frame, names, run.heap.terms);
        frame
    }

    /// Starts on a root, whose edge has no substitution.
    pub fn start_root(&mut self) {
        self.arrival = None;
        self.names.start_node();
    }

    /// Makes the step from a parent to its child `node`, records the edge, and returns the child's goal.
    pub fn step<Saved>(
        &mut self,
        run: &mut Run<'a>,
        parent: &Parent<'a, Saved>,
        node: u32,
        child: Child,
    ) -> Result<Goal<'a>, Fault> {
        let (program, mut goal) = (run.task.program, parent.goal.deeper());
        let (selected, frame) = (goal.body.shown(), goal.body.frame);
        let mut clause_variables = None;
        match child {
            Child::Answer(answer) => {
                let atom = run.heap.thaw(answer.atom);
                let unified = run.heap.unify(atom, selected)?;
                debug_assert!(unified, "a tabled answer is an instance of every variant of its call");
                let mark = if answer.is_undefined { " (u*)" } else { "" };
                run.record[node].label = Some(format!("{}{mark}", answer.text));
                run.record[node].source = Some(answer.origin);
                if answer.is_undefined {
                    self.goals.pass(&mut goal, Passage::Starred, String::new);
                }
            }
            Child::Clause(clause, owner) => {
                run.record[node].clause = run.list_clause(clause);
                clause_variables = Some(self.resolve(run, &mut goal, clause, owner)?);
            }
            Child::Solution(builtin, retry, _) => {
                run.record[node].detail = (builtin == Builtin::Procedure).then_some(Detail::Procedure);
                if let Outcome::Undefined(_) = builtin.call(&mut run.heap, &mut run.host, selected, retry)? {
                    self.goals.pass(&mut goal, Passage::Starred, String::new);
                }
            }
            Child::Disjunct(branches, index) => {
                // A helper with one clause stands for the goal inside a `phrase` or a `call`.
                match branches.len() {
                    1 => run.record.set_via(node, Via::Unwrapped),
                    _ => run.record.set_branch(node, index + 1),
                }
                // A helper's clause shares the variables of the clause that it comes from.
                self.goals.open(&mut goal, program.body(program.clause(branches[index])), frame, None);
            }
            Child::If(choice) => {
                let holds = builtin::holds(&mut run.heap, &mut run.host, &choice.condition, frame)?;
                let (via, call) =
                    if holds { (Via::Then, choice.then) } else { (Via::Else, choice.otherwise) };
                run.record.set_via(node, via);
                let clause = program.clause(program.predicate(call.predicate).clauses[0]);
                self.goals.open(&mut goal, program.body(clause), frame, None);
            }
            Child::Pruned(_) => unreachable!("no step leads into a pruned branch"),
            Child::Pass(_, passage) => {
                self.goals.pass(&mut goal, passage, || run.record[parent.node].selected_text())
            }
        }
        self.arrival = Some(Arrival { node, shown: parent.shown.clone(), clause: clause_variables });
        self.write_edge(run)?;
        if self.names.must_rewrite() {
            self.write_edge(run)?;
        }
        Ok(goal)
    }

    /// Records the substitution on the edge into the node that is being built.
    fn write_edge(&mut self, run: &mut Run<'a>) -> Result<(), Limit> {
        self.names.start_node();
        let Some(Arrival { node, shown, clause }) = self.arrival.clone() else { return Ok(()) };
        run.record[node].bindings = self.writer(run).bindings(&shown)?;
        if let Some((frame, names)) = clause {
            run.record[node].clause_bindings = self.writer(run).clause_bindings(frame, names)?;
        }
        Ok(())
    }

    /// Resolves the selected atom with a clause. Returns the frame of the clause's variables and their
    /// names.
    fn resolve(
        &mut self,
        run: &mut Run<'a>,
        goal: &mut Goal<'a>,
        clause: ClauseId,
        owner: Option<SubgoalId>,
    ) -> Result<(u32, &'a [Term]), Limit> {
        let program = run.task.program;
        let clause = program.clause(clause);
        let names = program.names(clause);
        let frame = self.new_frame(run, names);
        let unified = run.heap.unify_args(Value::new(clause.head, frame), goal.body.shown())?;
        debug_assert!(unified, "the head was tried when the child was found");
        for (variable, &name) in (frame..).zip(names) {
            if let Some(cell) = run.heap.resolve(Value::cell(variable)).as_cell() {
                self.names.adopt(cell, name);
            }
        }
        self.goals.open(goal, program.body(clause), frame, owner);
        Ok((frame, names))
    }

    /// Moves from a finished body to the body around it. Returns `false` if there is none.
    pub fn close_body(&self, goal: &mut Goal<'a>) -> bool {
        self.goals.close(goal)
    }

    /// Moves directly to the innermost body that has literals left. Use it only if the answers of the
    /// finished bodies are not needed.
    pub fn skip_finished_bodies(&self, goal: &mut Goal<'a>) {
        if let Some(outer) = self.goals.unfinished_outer(&goal.body).filter(|_| goal.body.is_done()) {
            goal.body = outer;
        }
    }

    /// Selects a literal of the innermost body at a node. Returns `false` if that body has no literal left.
    pub fn select(&self, run: &mut Run, node: u32, goal: &mut Goal) -> Result<bool, Limit> {
        let (task, body) = (run.task, &mut goal.body);
        if body.is_done() {
            return Ok(false);
        }
        let rule = task.options.rule;
        match task.choices.at(node).and_then(|index| self.chosen(run, body, index as usize)) {
            Some(position) => {
                body.agenda.take(position, rule, body.literals, &mut run.heap);
                body.selected = position;
            }
            None => {
                body.selected =
                    body.agenda.select(rule, task.program, body.literals, &mut run.heap, body.frame)?
            }
        }
        Ok(true)
    }

    /// Turns an index in the whole goal into a position in the innermost body. Returns `None` if the literal
    /// is in another body or may not be selected.
    fn chosen(&self, run: &mut Run, innermost: &Body, index: usize) -> Option<usize> {
        let (rule, terms, mut before) = (run.task.options.rule, &*run.heap.terms, 0);
        let around = |body: &Body<'a>| self.goals.unfinished_outer(body);
        for body in std::iter::successors(self.goals.unfinished_outer(innermost), around) {
            before +=
                body.agenda.remaining(rule, body.literals, terms).filter(|&at| at < body.selected).count();
            run.heap.steps += body.literals.len() as u64;
        }
        let mut open = innermost.agenda.remaining(rule, innermost.literals, terms);
        open.nth(index.checked_sub(before)?).filter(|_| Agenda::is_free(innermost.literals))
    }

    /// Writes the goal of the node that is being built. If that names an anonymous variable, the
    /// edge and the goal are written a second time, with the name.
    pub fn write_goal<T>(
        &mut self,
        run: &mut Run<'a>,
        mut write: impl FnMut(&mut Writer) -> Result<T, Limit>,
    ) -> Result<T, Limit> {
        let written = write(&mut self.writer(run))?;
        if !self.names.must_rewrite() {
            return Ok(written);
        }
        self.write_edge(run)?;
        write(&mut self.writer(run))
    }

    /// Starts on a text. Afterwards, `Heap::renamed` lists the variables that the text shows.
    fn writer<'w>(&'w mut self, run: &'w mut Run<'a>) -> Writer<'w, 'a> {
        run.heap.rename();
        Writer { run, names: &mut self.names, goals: &self.goals }
    }
}
