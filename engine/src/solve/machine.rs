//! The solver's state and its one loop.

use std::collections::BinaryHeap;

use super::Halt;
use super::join::{Plan, WORTHWHILE};
use super::residual::{LinkId, Residual, SiteId};
use super::review::Schedule;
use super::tables::{Consumer, ConsumerId, State, TableId, Tables};
use crate::answers::AnswerBudget;
use crate::builtin::Retry;
use crate::document::Progress;
use crate::options::{Options, Rule};
use crate::program::{Agenda, Candidates, ClauseId, Index, PredicateId, Program};
use crate::term::{Heap, Mark, Term, Terms, Value};

/// A clause in use: how far its body has come, and what that rests on.
#[derive(Clone, Copy)]
pub struct Activation {
    /// The table that it makes answers for. The variables of that call lie just below `frame`.
    pub owner: TableId,
    pub clause: ClauseId,
    pub frame: u32,
    pub agenda: Agenda,
    /// The position of the selected literal.
    pub selected: u32,
    pub links: LinkId,
    /// Some link is not known to hold.
    pub conditional: bool,
    /// A literal floundered, so bindings may be missing.
    pub floundered: Option<SiteId>,
}

/// Work to come back to. Each kind starts by undoing the heap to its mark.
#[derive(Clone, Copy)]
pub enum Task {
    /// Try the remaining clauses of a table's call.
    Clauses(TableId, Candidates),
    /// Try the remaining facts for the selected literal.
    Facts(Activation, Term, Candidates),
    /// Ask the selected built-in for its next solution.
    Builtin(Activation, Retry),
    /// Take rows of a table, binding the cells that the frame's first variables lead to.
    Rows { activation: Activation, table: TableId, frame: u32, from: Cursor },
    /// The table's clauses are used up: iterate if it leads a cluster, then answer its caller.
    Finish(TableId, Option<ConsumerId>),
    /// Resume the consumers from this one on whose owners stand at or above a position.
    Consumers(ConsumerId, u32),
    /// Resume one consumer.
    Resume(ConsumerId),
    /// The known answers of an abandoned table have not sufficed.
    Reopen(ConsumerId),
    /// Pass on the answers of the open tables below this position.
    Review(u32),
}

#[derive(Clone, Copy)]
pub enum Cursor {
    /// The next row of a complete table.
    Row(u32),
    /// The consumer counts its own rows. It stops at the given one, even if it makes more.
    Consumer(ConsumerId, u32),
}

pub struct Solver<'a> {
    pub program: &'a Program,
    pub rule: Rule,
    pub heap: Heap<'a>,
    pub index: Index,
    pub tables: Tables,
    pub residual: Residual,
    /// Keep each answer's derivation, for explanations. Plain relations are then tabled too.
    pub(super) recording: bool,
    pub(super) tasks: Vec<(Mark, Task)>,
    pub(super) consumers: Vec<Consumer>,
    pub(super) saved: Vec<Term>,
    /// The tables that are not complete, oldest first.
    pub(super) open: Vec<TableId>,
    /// The positions in `open` at which clusters start, ascending.
    pub(super) leaders: Vec<u32>,
    pub(super) dirty: BinaryHeap<(u32, TableId)>,
    /// Kept for their buffers.
    pub(super) row: Vec<Term>,
    plan: Option<Box<Plan>>,
    pub(super) row_bytes: usize,
    /// Present when the first table is a query's.
    pub(super) budget: Option<AnswerBudget>,
    pub(super) schedule: Schedule,
    pub(super) progress: &'a mut dyn FnMut(Progress),
}

impl<'a> Solver<'a> {
    pub fn new(
        program: &'a Program,
        terms: &'a mut Terms,
        options: &Options,
        progress: &'a mut dyn FnMut(Progress),
    ) -> Self {
        Self {
            program,
            rule: options.rule,
            heap: Heap::new(terms, options.limits),
            index: Index::new(program, true),
            tables: Tables::new(),
            residual: Residual::default(),
            recording: false,
            tasks: Vec::new(),
            consumers: Vec::new(),
            saved: Vec::new(),
            open: Vec::new(),
            leaders: Vec::new(),
            dirty: BinaryHeap::new(),
            row: Vec::new(),
            plan: None,
            row_bytes: 0,
            budget: None,
            schedule: Schedule::new(&options.limits),
            progress,
        }
    }

    pub fn recording(self) -> Self {
        Self { recording: true, ..self }
    }

    /// Completes the table of a goal. After an error the solver can only be read.
    pub fn evaluate(&mut self, predicate: PredicateId, goal: Value) -> Result<TableId, Halt> {
        let call = self.heap.variant(goal)?;
        let table = self.tables.get(predicate, call, self.heap.renamed().len());
        if self.tables[table].state == State::Idle {
            self.open_table(table, None)?;
        }
        // Every task spends a step or pops itself, and `pause` ends the run when the steps are spent.
        while self.work()? {
            self.pause()?;
        }
        Ok(table)
    }

    /// Runs tasks up to the next pause, and says whether any are left. It must stay a function:
    /// a browser switches to optimised code at a call, never within a loop. The functions for the
    /// tasks stay apart too, since a browser optimises small ones sooner.
    #[inline(never)]
    fn work(&mut self) -> Result<bool, Halt> {
        while let Some(&(mark, ref task)) = self.tasks.last() {
            self.heap.undo(mark);
            if self.is_due() {
                return Ok(true);
            }
            self.heap.steps += 1;
            match *task {
                Task::Clauses(table, candidates) => self.next_clause(table, candidates)?,
                Task::Facts(activation, goal, candidates) => {
                    self.next_facts(mark, activation, goal, candidates)?
                }
                Task::Rows { activation, table, frame, from } => {
                    self.next_rows(mark, activation, table, frame, from)?
                }
                Task::Builtin(activation, retry) => self.retry_builtin(activation, retry)?,
                Task::Finish(table, caller) => self.finish(table, caller)?,
                Task::Consumers(consumer, position) => self.next_consumer(consumer, position)?,
                Task::Resume(consumer) => {
                    self.tasks.pop();
                    self.resume(consumer)?;
                }
                Task::Reopen(consumer) => self.reopen(consumer)?,
                Task::Review(position) => self.next_review(position),
            }
        }
        Ok(false)
    }

    #[inline]
    pub(super) fn push(&mut self, task: Task) {
        self.tasks.push((self.heap.mark(), task));
    }

    /// Replaces the task at a depth of the stack, keeping its mark.
    #[inline]
    pub(super) fn update(&mut self, depth: usize, task: Task) {
        self.tasks[depth - 1].1 = task;
    }

    /// Whether more answers would be of use to the table.
    #[inline]
    pub(super) fn is_live(&self, table: TableId) -> bool {
        self.tables[table].state == State::Open
    }

    pub fn bytes(&self) -> usize {
        self.tables.bytes()
            + self.row_bytes
            + self.index.bytes()
            + self.residual.bytes()
            + size_of_val(&*self.tasks)
            + size_of_val(&*self.consumers)
            + size_of_val(&*self.saved)
            + size_of_val(&*self.open) * 2
    }

    #[inline(never)]
    fn next_clause(&mut self, table: TableId, mut candidates: Candidates) -> Result<(), Halt> {
        let entry = self.index.next(&mut candidates).filter(|_| self.is_live(table));
        if entry.is_none() || candidates.is_empty() {
            self.tasks.pop();
        } else {
            self.update(self.tasks.len(), Task::Clauses(table, candidates));
        }
        let Some(entry) = entry else { return Ok(()) };
        let width = self.tables[table].rows.width;
        let frame = self.heap.frame(width + self.program.clause(entry.clause).variables()) + width;
        if self
            .heap
            .unify_args(Value::new(entry.head, frame), Value::new(self.tables[table].call, frame - width))?
        {
            self.proceed(Activation {
                owner: table,
                clause: entry.clause,
                frame,
                agenda: Agenda::START,
                selected: 0,
                links: LinkId::NONE,
                conditional: false,
                floundered: None,
            })?;
        }
        Ok(())
    }

    /// Stays in its own loop for as long as the rest of the body leaves no task behind.
    #[inline(never)]
    fn next_facts(
        &mut self,
        mark: Mark,
        activation: Activation,
        goal: Term,
        mut candidates: Candidates,
    ) -> Result<(), Halt> {
        let depth = self.tasks.len();
        while self.is_live(activation.owner)
            && let Some(entry) = self.index.next(&mut candidates)
        {
            self.heap.steps += 1;
            if self.heap.unify_args(Value::new(goal, activation.frame), Value::ground(entry.head))? {
                self.proceed(activation)?;
            }
            if self.tasks.len() > depth || self.is_due() {
                self.update(depth, Task::Facts(activation, goal, candidates));
                return Ok(());
            }
            self.heap.undo(mark);
        }
        self.tasks.pop();
        Ok(())
    }

    #[inline(never)]
    fn next_rows(
        &mut self,
        mark: Mark,
        activation: Activation,
        table: TableId,
        frame: u32,
        mut from: Cursor,
    ) -> Result<(), Halt> {
        let depth = self.tasks.len();
        let (mut row, end) = match from {
            Cursor::Row(next) => (next, self.tables[table].rows.len()),
            Cursor::Consumer(consumer, end) => (self.consumers[consumer.0 as usize].consumed, end),
        };
        let mut plan = self.plan.take().unwrap_or_default();
        let is_planned = row + WORTHWHILE <= end && self.plan(&mut plan, &activation, table, frame).is_some();
        let mut goes_on = true;
        while goes_on && row < end && self.is_live(activation.owner) {
            let joined =
                if is_planned { self.join(&mut plan, activation.owner, table, row..end)? } else { 0 };
            let (first, next) = (row, row + joined.max(1));
            row = next;
            match &mut from {
                Cursor::Row(cursor) => *cursor = next,
                Cursor::Consumer(consumer, _) => self.consumers[consumer.0 as usize].consumed = next,
            }
            let mut taken = activation;
            if joined == 0 && self.take_row(&mut taken, table, first, frame) {
                self.proceed(taken)?;
            }
            goes_on = self.tasks.len() == depth && !self.is_due();
            goes_on.then(|| self.heap.undo(mark));
        }
        self.plan = Some(plan);
        if goes_on {
            _ = self.tasks.pop()
        } else {
            self.update(depth, Task::Rows { activation, table, frame, from })
        }
        Ok(())
    }
}
