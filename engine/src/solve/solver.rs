//! The solver's one loop: it takes the top task, and hands it to the machine or to the scheduler.

use super::Halt;
use super::consumers::ConsumerId;
use super::join::Join;
use super::machine::Machine;
use super::scheduler::Scheduler;
use super::space::TableSpace;
use super::tables::{State, TableId};
use super::tasks::{Activation, Cursor, RowsTask, Task};
use crate::answers::{Glimpse, Reporter};
use crate::builtin::{Builtin, Retry};
use crate::document::{Progress, Truth};
use crate::limit::Limit;
use crate::program::{Candidates, PredicateId};
use crate::term::{Mark, Term, Value};

pub struct Solver<'a> {
    pub machine: Machine<'a>,
    pub space: TableSpace,
    scheduler: Scheduler,
    /// The join is stored here only so that its buffers are reused.
    join: Join,
}

impl<'a> Solver<'a> {
    pub fn new(machine: Machine<'a>, space: TableSpace) -> Self {
        Self { scheduler: Scheduler::new(&machine.heap.limits), machine, space, join: Join::default() }
    }

    /// Completes the table of a goal. After a halt the tables can only be read.
    pub fn evaluate(
        &mut self,
        predicate: PredicateId,
        goal: Value,
        progress: Reporter,
    ) -> Result<TableId, Halt> {
        debug_assert!(self.machine.tasks.depth() == 0, "the last evaluation was halted");
        let call = self.machine.heap.variant(goal)?;
        let table = self.space.tables.ensure(predicate, call, self.machine.heap.renamed().len());
        if self.space.tables[table].state == State::Idle {
            self.scheduler.open(&mut self.machine, &mut self.space, table, None)?;
        }
        // The loop ends because every task spends a step, and a pause stops the run once the steps are spent.
        while self.work()? {
            self.pause(progress)?;
        }
        debug_assert!(self.space.tables[table].is_complete());
        Ok(table)
    }

    /// Runs tasks up to the next pause, and returns whether any are left. This must stay a separate function: a
    /// browser switches to optimised code at a call, never within a loop. The functions for the tasks also stay
    /// separate, since a browser optimises small functions sooner.
    #[inline(never)]
    fn work(&mut self) -> Result<bool, Halt> {
        // The loop ends because each round spends a step, so a pause becomes due.
        while let Some(&(mark, ref task)) = self.machine.tasks.top() {
            self.machine.heap.undo(mark);
            if self.is_pause_due() {
                return Ok(true);
            }
            self.machine.heap.steps += 1;
            match *task {
                Task::Clauses(table, candidates) => self.next_clause(table, candidates)?,
                Task::Facts(body, goal, candidates) => self.next_facts(mark, body, goal, candidates)?,
                Task::Builtin(body, builtin, retry) => self.next_solution(body, builtin, retry)?,
                Task::Rows(rows) => self.next_rows(mark, rows)?,
                Task::Finish(table, caller) => {
                    if let Some(caller) =
                        self.scheduler.finish(&mut self.machine, &mut self.space, table, caller)?
                    {
                        self.resume(caller, 0)?;
                    }
                }
                Task::Consumers(consumer, from) => {
                    match self.scheduler.earlier(consumer) {
                        Some(earlier) => self.machine.tasks.replace_top(Task::Consumers(earlier, from)),
                        None => self.machine.tasks.pop(),
                    }
                    self.resume(consumer, from)?;
                }
                Task::Resume(consumer) => {
                    self.machine.tasks.pop();
                    self.resume(consumer, 0)?;
                }
                Task::Reopen(consumer) => {
                    self.machine.tasks.pop();
                    self.scheduler.attach(&mut self.machine, &mut self.space, consumer)?;
                }
                Task::Release(below) => self.scheduler.release(&mut self.machine, &self.space.tables, below),
                Task::Review(below) => {
                    self.scheduler.review(&mut self.machine, &mut self.space.tables, below)
                }
            }
        }
        Ok(false)
    }

    #[inline]
    fn is_pause_due(&self) -> bool {
        self.scheduler.timer.is_pause_due(self.machine.heap.steps)
    }

    /// Checks the limits and the savings, and reports progress.
    #[cold]
    fn pause(&mut self, progress: Reporter) -> Result<(), Halt> {
        self.machine.heap.other_bytes = self.machine.bytes() + self.space.bytes() + self.scheduler.bytes();
        let (heap, tables) = (&self.machine.heap, &self.space.tables);
        let bytes = heap.other_bytes + self.machine.host.bytes();
        heap.check(bytes)?;
        if self.scheduler.timer.take_progress(heap.steps) {
            let memory = ((bytes + heap.bytes()) >> 20) as u32;
            let (steps, answers) = (heap.steps, tables.query_rows());
            let first = (0..answers.min(Glimpse::MOST))
                .filter(|&row| self.space.truth(TableId::QUERY, row) == Some(Truth::True));
            let rows = first.map(|row| self.space.row(TableId::QUERY, row)).collect();
            let counts = Progress { steps, tables: tables.count() as u32, answers, memory };
            progress(&Glimpse { progress: counts, terms: heap.terms, rows, output: "" });
        }
        let steps = heap.steps;
        if self.space.savings.as_ref().is_some_and(|savings| savings.are_wasted(steps)) {
            return Err(Limit::Steps.into());
        }
        self.space.savings.take_if(|savings| !savings.are_in_doubt(steps));
        self.scheduler.end_pause(&mut self.machine);
        Ok(())
    }

    #[inline]
    fn proceed(&mut self, mut body: Activation) -> Result<(), Halt> {
        debug_assert!(self.is_open(body.owner));
        if let Some(wait) = self.machine.run(&mut self.space, &mut body)? {
            self.scheduler.suspend(&mut self.machine, &mut self.space, &body, wait)?;
        }
        Ok(())
    }

    #[inline]
    fn is_open(&self, table: TableId) -> bool {
        self.space.tables[table].is_open()
    }

    #[inline(never)]
    fn resume(&mut self, consumer: ConsumerId, from: u32) -> Result<(), Halt> {
        match self.scheduler.resume(&mut self.machine, &mut self.space, consumer, from) {
            Some(body) => self.proceed(body),
            None => Ok(()),
        }
    }

    #[inline(never)]
    fn next_clause(&mut self, table: TableId, mut candidates: Candidates) -> Result<(), Halt> {
        let entry = self.machine.index.next(&mut candidates).filter(|_| self.is_open(table));
        if entry.is_none() || candidates.is_empty() {
            self.machine.tasks.pop();
        } else {
            self.machine.tasks.replace_top(Task::Clauses(table, candidates));
        }
        if let Some(entry) = entry
            && let Some(body) = self.machine.enter(&self.space, table, entry)?
        {
            self.proceed(body)?;
        }
        Ok(())
    }

    #[inline(never)]
    fn next_solution(&mut self, mut body: Activation, builtin: Builtin, retry: Retry) -> Result<(), Halt> {
        self.machine.tasks.pop();
        if self.is_open(body.owner) && self.machine.retry(&mut self.space, &mut body, builtin, retry)? {
            self.proceed(body)?;
        }
        Ok(())
    }

    /// Whether a running task must return to the main loop before its next solution. `depth` is the depth of the
    /// stack when that task was on top.
    #[inline]
    fn must_yield(&self, depth: usize) -> bool {
        self.machine.tasks.depth() > depth || self.is_pause_due()
    }

    #[inline(never)]
    fn next_facts(
        &mut self,
        mark: Mark,
        body: Activation,
        goal: Term,
        mut candidates: Candidates,
    ) -> Result<(), Halt> {
        let depth = self.machine.tasks.depth();
        // The loop ends because each round uses up one of the candidate facts.
        while self.is_open(body.owner)
            && let Some(fact) = self.machine.index.next(&mut candidates)
        {
            self.machine.heap.steps += 1;
            if self.machine.heap.unify_args(Value::new(goal, body.frame), Value::ground(fact.head))? {
                self.proceed(body)?;
            }
            if self.must_yield(depth) {
                self.machine.tasks.replace(depth, Task::Facts(body, goal, candidates));
                return Ok(());
            }
            self.machine.heap.undo(mark);
        }
        self.machine.tasks.pop();
        Ok(())
    }

    #[inline(never)]
    fn next_rows(&mut self, mark: Mark, mut task: RowsTask) -> Result<(), Halt> {
        let (depth, owner) = (self.machine.tasks.depth(), task.activation.owner);
        let (mut row, end) = match task.cursor {
            Cursor::Row(next) => (next, self.space.row_count(task.table)),
            Cursor::Consumer(consumer, end) => (*self.scheduler.consumed(consumer), end),
        };
        let is_planned = self.join.plan(&mut self.machine, &self.space, &task, end.saturating_sub(row));
        // The loop ends because each round takes at least one row.
        while row < end && self.is_open(owner) {
            let joined = match is_planned {
                true => self.join.run(&mut self.machine, &mut self.space, &task, row..end)?,
                false => 0,
            };
            let first = row;
            row += joined.max(1);
            match &mut task.cursor {
                Cursor::Row(next) => *next = row,
                Cursor::Consumer(consumer, _) => *self.scheduler.consumed(*consumer) = row,
            }
            let mut body = task.activation;
            if joined == 0 && self.machine.take_row(&mut self.space, &mut body, task.table, first, task.frame)
            {
                self.proceed(body)?;
            }
            if self.must_yield(depth) {
                self.machine.tasks.replace(depth, Task::Rows(task));
                return Ok(());
            }
            self.machine.heap.undo(mark);
        }
        self.machine.tasks.pop();
        Ok(())
    }
}
