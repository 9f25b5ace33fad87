//! The branch being built: its bindings, names and ancestors, and the steps that extend it.

use std::rc::Rc;

use super::children::Child;
use super::goal::{Goal, Goals};
use super::names::Names;
use super::strategy::{Exit, Passage, Strategy};
use super::subgoals::{SubgoalId, Subgoals};
use super::text::Writer;
use crate::builtin::{self, Fault};
use crate::limit::Limit;
use crate::program::ClauseId;
use crate::record::Branch;
use crate::term::{Mark, Term, Value};
use crate::trace::run::Run;

/// What recording an exit costs.
const EXIT_BYTES: usize = 64;
const EXIT_STEPS: u64 = 8;

/// A state of the branch to come back to.
#[derive(Clone, Copy)]
pub struct Checkpoint {
    heap: Mark,
    names: usize,
    subgoals: usize,
}

/// A node with a selected literal, and the state from which each of its children starts.
#[derive(Clone)]
pub struct Parent<'a> {
    pub node: u32,
    pub goal: Goal<'a>,
    pub checkpoint: Checkpoint,
    /// The cells whose names it shows.
    shown: Rc<[u32]>,
}

/// Invariant: the heap, the names and the open subgoals describe the same node, since they are
/// saved and restored together.
pub struct Resolver<'a> {
    names: Names,
    goals: Goals<'a>,
    pub subgoals: Subgoals,
}

impl<'a> Resolver<'a> {
    pub fn new(run: &mut Run) -> Self {
        Self { names: Names::new(run.heap.terms), goals: Goals::default(), subgoals: Subgoals::default() }
    }

    pub fn checkpoint(&self, run: &Run) -> Checkpoint {
        Checkpoint { heap: run.heap.mark(), names: self.names.mark(), subgoals: self.subgoals.mark() }
    }

    pub fn restore(&mut self, run: &mut Run, checkpoint: Checkpoint) {
        run.heap.undo(checkpoint.heap);
        self.names.undo(checkpoint.names, run.heap.top());
        self.subgoals.undo(checkpoint.subgoals);
    }

    /// A frame of new variables with these names.
    pub fn new_frame(&mut self, run: &mut Run, names: &[Term]) -> u32 {
        let frame = run.heap.frame(names.len() as u32);
        self.names.introduce(frame, names);
        frame
    }

    /// A root shows none of the variables of the node above it.
    pub fn start_root(&mut self) {
        self.names.begin(&[]);
    }

    /// Makes the step from a parent to its child `node`, records the edge, and gives the child's goal.
    pub fn step(
        &mut self,
        run: &mut Run<'a>,
        parent: &Parent<'a>,
        node: u32,
        child: Child,
    ) -> Result<Goal<'a>, Fault> {
        let (program, mut goal) = (run.task.program, parent.goal.deeper());
        let (selected, frame) = (goal.body.shown(), goal.body.frame);
        let mut clause_variables = None;
        match child {
            Child::Loop(_) => debug_assert!(false, "a LOOP leaf has no goal"),
            Child::Answer(answer) => {
                let atom = run.heap.thaw(answer.atom);
                let unified = run.heap.unify(atom, selected)?;
                debug_assert!(unified, "a tabled answer is an instance of every variant of its call");
                let mark = if answer.is_undefined { " (u*)" } else { "" };
                run.record[node].label = Some(format!("{}{mark}", answer.text));
                if answer.is_undefined {
                    self.goals.pass(&mut goal, Passage::Starred, String::new);
                }
            }
            Child::Clause(clause, subgoal) => {
                run.record[node].clause = run.list_clause(clause);
                clause_variables = Some(self.resolve(run, &mut goal, clause, subgoal)?);
            }
            Child::Solution(builtin, retry, _) => {
                builtin.call(&mut run.heap, selected, retry)?;
            }
            Child::Disjunct(branches, index) => {
                run.record[node].label = (branches.len() > 1).then(|| Branch::Disjunct(index + 1).label());
                // A helper's clause shares the variables of the clause that it comes from.
                self.goals.open(&mut goal, program.body(program.clause(branches[index])), frame, None);
            }
            Child::If(choice) => {
                let holds = builtin::holds(&mut run.heap, &choice.condition, frame)?;
                let (branch, call) =
                    if holds { (Branch::Then, choice.then) } else { (Branch::Else, choice.otherwise) };
                run.record[node].label = Some(branch.label());
                let clause = program.clause(program.predicate(call.predicate).clauses[0]);
                self.goals.open(&mut goal, program.body(clause), frame, None);
            }
            Child::Pass(_, passage) => {
                self.goals.pass(&mut goal, passage, || run.record[parent.node].selected_text())
            }
        }
        run.heap.rename();
        self.names.begin(&parent.shown);
        run.record[node].bindings = Writer { run, names: &mut self.names }.bindings(&parent.shown)?;
        if let Some((frame, names)) = clause_variables {
            run.record[node].clause_bindings =
                Writer { run, names: &mut self.names }.clause_bindings(frame, names)?;
        }
        Ok(goal)
    }

    /// Resolves the selected atom with a clause, and gives the frame and the names of its variables.
    fn resolve(
        &mut self,
        run: &mut Run<'a>,
        goal: &mut Goal<'a>,
        clause: ClauseId,
        subgoal: SubgoalId,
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
        self.goals.open(goal, program.body(clause), frame, Some(subgoal));
        self.subgoals.enter(subgoal);
        Ok((frame, names))
    }

    /// Closes the bodies that have run out, each of which ends a sub-derivation at this node.
    pub fn close_bodies(
        &mut self,
        run: &mut Run,
        strategy: &mut dyn Strategy,
        node: u32,
        goal: &mut Goal<'a>,
    ) -> Result<(), Limit> {
        if run.budget.is_halted() {
            // The node will be cut off, so it gives no answer, and only its text is wanted.
            if let Some(outer) = self.goals.unfinished_outer(&goal.body).filter(|_| goal.body.is_done()) {
                goal.body = outer;
            }
            return Ok(());
        }
        // Each round goes one body outwards.
        while goal.body.is_done() {
            if let Some(id) = goal.body.owner {
                if !goal.is_doubtful && strategy.wants_exits(id) {
                    let subgoal = &self.subgoals[id];
                    let (call, answer) = (subgoal.selected.call, run.heap.variant(subgoal.atom)?);
                    strategy.exit(Exit {
                        subgoal: id,
                        call,
                        answer,
                        is_undefined: goal.body.is_undefined,
                        node,
                    });
                    run.budget.charge(EXIT_BYTES);
                    run.heap.steps += EXIT_STEPS;
                    run.check()?;
                }
                self.subgoals.leave(id);
            }
            if !self.goals.close(goal) {
                break;
            }
        }
        Ok(())
    }

    /// Selects a literal, if the goal has one left, and records the goal. Gives the node as a parent if it has.
    pub fn select(
        &mut self,
        run: &mut Run,
        node: u32,
        goal: &mut Goal<'a>,
    ) -> Result<Option<Parent<'a>>, Limit> {
        let (program, body) = (run.task.program, &mut goal.body);
        let has_literal = !body.is_done();
        if has_literal {
            body.selected = body.agenda.select(
                run.task.options.rule,
                program,
                body.literals,
                &mut run.heap,
                body.frame,
            )?;
            let ancestor = body.ancestor.map(|id| self.subgoals[id].selected);
            // A conjunction at a root is a subgoal to the search, but no ancestor to the reader.
            let atom = ancestor.filter(|ancestor| program.predicate(ancestor.predicate).is_user());
            run.record[node].ancestor = atom.map(|ancestor| ancestor.node);
        }
        run.heap.rename();
        let written = Writer { run, names: &mut self.names }.goal(&self.goals, goal, has_literal)?;
        let recorded = &mut run.record[node];
        (recorded.goal, recorded.selected, recorded.skipped) =
            (written.text, written.selected, written.skipped);
        let parent = || Parent {
            node,
            goal: *goal,
            checkpoint: self.checkpoint(run),
            shown: run.heap.renamed().into(),
        };
        Ok(has_literal.then(parent))
    }
}
