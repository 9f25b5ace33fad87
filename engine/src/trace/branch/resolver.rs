//! The branch being built: its bindings and names, and the steps that extend it.

use std::rc::Rc;

use super::children::Child;
use super::goal::{Body, Goal, Goals, GoalsMark, Passage, SubgoalId};
use super::names::{Names, SavedNames};
use super::text::Writer;
use crate::builtin::{self, Builtin, Fault, Outcome};
use crate::document::{Detail, Edge, Via};
use crate::limit::Limit;
use crate::program::{Agenda, Clause, ClauseId};
use crate::record::Link;
use crate::term::{Mark, Term, Value, atom};
use crate::trace::run::Run;

/// An earlier state of the current branch, to which the search can backtrack.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    heap: Mark,
    goals: GoalsMark,
    names: u32,
}

/// A copy of a branch's state, which can be loaded while any other branch is current.
#[derive(Default)]
pub struct Snapshot<'a> {
    cells: Box<[Value]>,
    bodies: Box<[Body<'a>]>,
    names: Option<Box<SavedNames>>,
}

impl Snapshot<'_> {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.cells)
            + size_of_val(&*self.bodies)
            + self.names.as_ref().map_or(0, |names| names.bytes())
    }
}

/// A node with a selected literal. `saved` restores the state from which its children start.
#[derive(Clone)]
pub struct Parent<'a, Saved> {
    pub node: u32,
    pub goal: Goal<'a>,
    pub saved: Saved,
    /// The selected literal with its bindings, or a term that is equal to it.
    pub atom: Value,
    /// The cells of the variables that the node's goal shows, if the goal has been written.
    shown: Option<Rc<Vec<u32>>>,
}

impl<'a, Saved> Parent<'a, Saved> {
    /// Must be called right after the node's goal has been written, because it asks the heap which variables
    /// that showed.
    #[inline]
    pub fn new(run: &Run, node: u32, goal: Goal<'a>, saved: Saved) -> Self {
        let shown = run.task.keeps_trees.then(|| run.heap.renamed().to_vec().into());
        Self { node, goal, saved, atom: goal.body.shown(), shown }
    }

    /// The edge to one of its children.
    pub fn link(&self, edge: Edge) -> Link {
        Link { parent: self.node, edge, depth: self.goal.depth + 1 }
    }
}

/// What is needed to write the substitution on the edge into a node.
#[derive(Clone)]
struct Arrival {
    node: u32,
    /// The cells whose names the parent shows.
    shown: Rc<Vec<u32>>,
    /// The clause that the edge applies, if there is one, and the frame of its variables.
    clause: Option<(u32, ClauseId)>,
}

/// Invariant: the heap and the names describe the same node, since they are saved and restored together.
pub struct Resolver<'a> {
    /// Variables have names only if the trees are kept.
    names: Option<Names>,
    goals: Goals<'a>,
    /// The edge into the node that is being built; `None` at a root.
    arrival: Option<Arrival>,
}

impl<'a> Resolver<'a> {
    pub fn new(run: &mut Run) -> Self {
        let names = run.task.keeps_trees.then(|| Names::new(run.heap.terms));
        Self { names, goals: Goals::default(), arrival: None }
    }

    pub fn bytes(&self) -> usize {
        self.goals.bytes()
    }

    #[inline]
    pub fn checkpoint(&self, run: &Run) -> Checkpoint {
        let names = self.names.as_ref().map_or(0, |names| names.mark() as u32);
        Checkpoint { heap: run.heap.mark(), goals: self.goals.mark(), names }
    }

    #[inline]
    pub fn restore(&mut self, run: &mut Run, checkpoint: Checkpoint) {
        run.heap.undo(checkpoint.heap);
        self.goals.undo(checkpoint.goals);
        if let Some(names) = &mut self.names {
            names.undo(checkpoint.names as usize, run.heap.top());
        }
    }

    /// Frees the bodies that were opened after a checkpoint, and that a goal has closed again. The goal must be the
    /// only one that was made since the checkpoint.
    #[inline]
    pub fn trim(&mut self, checkpoint: Checkpoint, goal: &Goal) {
        self.goals.trim(checkpoint.goals, goal);
    }

    /// Copies the state of the branch at a goal.
    pub fn snapshot(&self, run: &mut Run, goal: &Goal) -> Snapshot<'a> {
        let names = self.names.as_ref().map(|names| Box::new(names.save()));
        Snapshot { cells: run.heap.save(), bodies: self.goals.save(goal), names }
    }

    pub fn load(&mut self, run: &mut Run, snapshot: &Snapshot<'a>) {
        run.heap.load(&snapshot.cells);
        self.goals.load(&snapshot.bodies);
        if let Some(names) = &mut self.names {
            names.load(snapshot.names.as_deref().unwrap_or(&SavedNames::default()));
        }
    }

    /// The source names of the variables of the term that was frozen last.
    pub fn frozen_names(&self, run: &Run) -> Vec<Term> {
        let source = |&cell: &u32| self.names.as_ref().map_or(atom::ANONYMOUS, |names| names.source(cell));
        run.heap.renamed().iter().map(source).collect()
    }

    /// A frame of new variables with these names.
    #[inline]
    pub fn new_frame(&mut self, run: &mut Run, sources: &[Term]) -> u32 {
        let frame = run.heap.frame(sources.len() as u32);
        if let Some(names) = &mut self.names {
            names.introduce(frame, sources);
        }
        frame
    }

    /// A frame for the variables of the query.
    pub fn query_frame(&mut self, run: &mut Run) -> u32 {
        let sources = &run.task.query.locals;
        let frame = run.heap.frame(sources.len() as u32);
        if let Some(names) = &mut self.names {
            // A variable that has a name counts as shown, and the lists that `phrase` adds may be hidden.
            let shown =
                if run.task.options.shows_grammar { run.task.query.names.len() } else { sources.len() };
            names.introduce_query(frame, &sources[..shown], run.heap.terms);
            names.introduce(frame + shown as u32, &sources[shown..]);
        }
        frame
    }

    /// Starts on a root, whose edge has no substitution.
    pub fn start_root(&mut self) {
        self.arrival = None;
        if let Some(names) = &mut self.names {
            names.start_node();
        }
    }

    /// Makes the step from a parent to its child `node`, and records the edge. `goal` must be the parent's, and
    /// becomes the child's unless there is a fault. If the step applies a clause to a subgoal, `ancestor` is that subgoal, and so is `owner` if its answers are needed.
    #[inline]
    pub fn step<Saved>(
        &mut self,
        run: &mut Run<'a>,
        parent: &Parent<'a, Saved>,
        goal: &mut Goal<'a>,
        (node, child): (u32, Child),
        [owner, ancestor]: [Option<SubgoalId>; 2],
    ) -> Result<(), Fault> {
        let program = run.task.program;
        goal.depth += 1;
        let (selected, frame) = (parent.atom, goal.body.frame);
        let mut clause_variables = None;
        match child {
            Child::Answer(answer) => {
                let atom = if answer.atom.is_ground() {
                    Value::ground(answer.atom)
                } else {
                    run.heap.thaw(answer.atom)
                };
                let unified = run.heap.unify_args(atom, selected)?;
                debug_assert!(unified, "a tabled answer is an instance of every variant of its call");
                run.record.edit(node, |node| {
                    let mark = if answer.is_undefined { " (u*)" } else { "" };
                    (node.label, node.source) =
                        (Some(format!("{}{mark}", &*answer.text)), Some(answer.origin));
                });
                if answer.is_undefined {
                    self.goals.pass(goal, Passage::Starred, String::new);
                }
            }
            Child::Clause(id) => {
                run.set_clause(node, id);
                let clause = program.clause(id);
                let frame = self.unify_head(run, clause, selected)?;
                self.goals.open(goal, (program.body(clause), frame), owner, ancestor);
                clause_variables = Some((frame, id));
            }
            // It was tried when the child was found, and it binds nothing.
            Child::Solution(
                Builtin::Arithmetic(_) | Builtin::Order(_) | Builtin::Type(_) | Builtin::NotUnify(_),
                ..,
            ) => {}
            Child::Solution(builtin, retry, _) => {
                if builtin == Builtin::Procedure {
                    run.record.edit(node, |node| node.detail = Some(Detail::Procedure));
                }
                if let Outcome::Undefined(_) = builtin.call(&mut run.heap, &mut run.host, selected, retry)? {
                    self.goals.pass(goal, Passage::Starred, String::new);
                }
            }
            Child::Disjunct(branches, index) => {
                // A helper with one clause stands for the goal inside a `phrase` or a `call`.
                run.record.write(|record| match branches.len() {
                    1 => record.set_via(node, Via::Unwrapped),
                    _ => record.set_branch(node, index + 1),
                });
                // A helper's clause shares the variables of the clause that it comes from.
                self.goals.open(goal, (program.body(program.clause(branches[index])), frame), None, None);
            }
            Child::If(choice) => {
                let holds = builtin::holds(&mut run.heap, &mut run.host, &choice.condition, frame)?;
                let (via, call) =
                    if holds { (Via::Then, choice.then) } else { (Via::Else, choice.otherwise) };
                run.record.write(|record| record.set_via(node, via));
                let clause = program.clause(program.predicate(call.predicate).clauses[0]);
                self.goals.open(goal, (program.body(clause), frame), None, None);
            }
            Child::Pruned(_) => unreachable!("no step leads into a pruned branch"),
            Child::Pass(_, passage) => {
                self.goals.pass(goal, passage, || run.record.selected_text(parent.node))
            }
        }
        if let Some(shown) = &parent.shown {
            self.arrival = Some(Arrival { node, shown: shown.clone(), clause: clause_variables });
            let mut written = self.write_edge(run);
            if written.is_ok() && self.must_rewrite() {
                written = self.write_edge(run);
            }
            written.inspect_err(|_| *goal = parent.goal)?;
        }
        Ok(())
    }

    fn must_rewrite(&self) -> bool {
        self.names.as_ref().is_some_and(Names::must_rewrite)
    }

    /// Records the substitution on the edge into the node that is being built.
    fn write_edge(&mut self, run: &mut Run<'a>) -> Result<(), Limit> {
        let Some(names) = &mut self.names else { return Ok(()) };
        names.start_node();
        let Some(Arrival { node, shown, clause }) = &self.arrival else { return Ok(()) };
        let bindings = Writer::new(run, names, &self.goals).bindings(shown)?;
        run.record.edit(*node, |node| node.bindings = bindings);
        if let Some((frame, clause)) = *clause {
            let sources = run.task.program.shown_names(clause, run.task.options.shows_grammar);
            let bindings = Writer::new(run, names, &self.goals).clause_bindings(frame, sources)?;
            run.record.edit(*node, |node| node.clause_bindings = bindings);
        }
        Ok(())
    }

    /// Unifies an atom with the head of a clause. Returns the frame of the clause's variables.
    #[inline]
    fn unify_head(&mut self, run: &mut Run<'a>, clause: &Clause, atom: Value) -> Result<u32, Limit> {
        let sources = run.task.program.names(clause);
        let frame = self.new_frame(run, sources);
        let unified = run.heap.unify_args(Value::new(clause.head, frame), atom)?;
        debug_assert!(unified, "the head was tried when the child was found");
        if let Some(names) = &mut self.names {
            for (variable, &source) in (frame..).zip(sources) {
                if let Some(cell) = run.heap.resolve(Value::cell(variable)).as_cell() {
                    names.adopt(cell, source);
                }
            }
        }
        Ok(frame)
    }

    /// Moves from a finished body to the body around it. Returns `false` if there is none.
    #[inline]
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
    #[inline]
    pub fn select(&self, run: &mut Run, node: u32, goal: &mut Goal) -> Result<bool, Limit> {
        let (task, body) = (run.task, &mut goal.body);
        if body.is_done() {
            return Ok(false);
        }
        let rule = task.options.rule;
        match task.choices.at(node).and_then(|index| self.chosen(run, body, index as usize)) {
            Some(position) => {
                body.agenda.take(position, rule, body.literals, &mut run.heap);
                body.selected = position as u32;
            }
            None => {
                body.selected =
                    body.agenda.select(rule, task.program, body.literals, &mut run.heap, body.frame)? as u32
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
            before += body
                .agenda
                .remaining(rule, body.literals, terms)
                .filter(|&at| at < body.selected as usize)
                .count();
            run.heap.steps += body.literals.len() as u64;
        }
        let mut open = innermost.agenda.remaining(rule, innermost.literals, terms);
        open.nth(index.checked_sub(before)?).filter(|_| Agenda::is_free(innermost.literals))
    }

    /// Writes the goal of the node that is being built, if the trees are kept. If that names an anonymous variable,
    /// the edge and the goal are written a second time, with the name.
    pub fn write_goal<T>(
        &mut self,
        run: &mut Run<'a>,
        mut write: impl FnMut(&mut Writer) -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        let mut attempt = |resolver: &mut Self, run: &mut Run<'a>| {
            let names = resolver.names.as_mut();
            names.map(|names| write(&mut Writer::new(run, names, &resolver.goals))).transpose()
        };
        let written = attempt(self, run)?;
        if !self.must_rewrite() {
            return Ok(written);
        }
        self.write_edge(run)?;
        attempt(self, run)
    }
}
