//! Local scheduling: which consumer runs when, and when a component is complete.
//!
//! A component passes no answers out until it is complete, and a component with infinitely many answers never
//! completes. So at doubling intervals a *review* passes the answers of all incomplete tables on to their
//! consumers. It also abandons each table that was needed only by goals that have now been proved.

use super::Halt;
use super::components::CompletionStack;
use super::consumers::{ConsumerId, Consumers, Wait};
use super::machine::{Machine, take_negation};
use super::simplify::simplify;
use super::space::TableSpace;
use super::tables::{State, TableId, Tables};
use super::tasks::{Activation, Cursor, RowsTask, Task};
use super::timer::Timer;
use crate::growth::Store;
use crate::limit::Limit;
use crate::options::Limits;

/// What opening a table costs, in steps.
const OPENING: u64 = 4;

/// Invariant: a table is on the stack exactly while its state has a position, and each consumer of
/// such a table is on that table's list.
pub struct Scheduler {
    stack: CompletionStack<TableId>,
    /// For each position, the owner of the consumer that opened the table there.
    openers: Vec<TableId>,
    consumers: Consumers,
    /// The consumers of the component that is about to be completed, but only those whose owners are older than
    /// that component.
    outside: Vec<ConsumerId>,
    pub timer: Timer,
}

impl Scheduler {
    pub fn new(limits: &Limits) -> Self {
        let (stack, openers, consumers, outside) = Default::default();
        Self { stack, openers, consumers, outside, timer: Timer::new(limits) }
    }

    /// Starts to evaluate an idle table, as a new component.
    pub fn open(
        &mut self,
        machine: &mut Machine,
        space: &mut TableSpace,
        id: TableId,
        caller: Option<ConsumerId>,
    ) -> Result<(), Limit> {
        debug_assert_eq!(space.tables[id].state, State::Idle);
        self.openers.truncate(self.stack.height() as usize);
        self.openers.put(caller.map_or(id, |caller| self.consumers[caller].activation.owner));
        space.tables[id].state = State::Open(self.stack.push(id));
        machine.heap.steps += OPENING;
        let clauses = machine.clauses_for(space, id)?;
        machine.push(Task::Finish(id, caller));
        machine.push(Task::Clauses(id, clauses));
        Ok(())
    }

    /// Makes the rest of a body a consumer of the table whose call has just been frozen.
    pub fn suspend(
        &mut self,
        machine: &mut Machine,
        space: &mut TableSpace,
        body: &Activation,
        wait: Wait,
    ) -> Result<(), Limit> {
        let cells = machine.cells(space, body);
        let id = self.consumers.suspend(&mut machine.heap, body, cells, wait)?;
        // The body's bindings are saved now, so they can be removed from the heap before the next tasks run.
        if let Some(&(mark, _)) = machine.tasks.top() {
            machine.heap.undo(mark);
        }
        let table = &space.tables[wait.table];
        if table.state == State::Idle && table.rows.len() > 0 {
            // The table was abandoned. The answers that it has may be all that the body needs.
            machine.push(Task::Reopen(id));
            machine.push(Task::Resume(id));
            return Ok(());
        }
        self.attach(machine, space, id)
    }

    /// Puts a consumer on its table's list, and opens the table or joins its component. It does nothing if the
    /// consumer's owner wants no more answers.
    pub fn attach(
        &mut self,
        machine: &mut Machine,
        space: &mut TableSpace,
        id: ConsumerId,
    ) -> Result<(), Limit> {
        let consumer = &mut self.consumers[id];
        let Some(owner) = space.tables[consumer.activation.owner].open_at() else { return Ok(()) };
        let needed = consumer.wait.table;
        let table = &mut space.tables[needed];
        consumer.earlier = table.consumers.replace(id);
        match table.state {
            State::Idle => {
                self.timer.allow_for(table.times_abandoned, machine.heap.steps);
                return self.open(machine, space, needed, Some(id));
            }
            State::Open(position) => {
                table.is_watched = true;
                machine.heap.steps += self.stack.add_dependency(owner, position) as u64 / 16;
            }
            State::Proved(_) | State::Complete(_) => {}
        }
        machine.push(Task::Resume(id));
        Ok(())
    }

    /// Whether a consumer has something to do, and its owner is open and at or above the position `from`. A
    /// negation waits for its table to be complete, unless that table is in the same component as the negation's
    /// owner.
    #[inline(always)]
    fn is_ready(&self, tables: &Tables, id: ConsumerId, from: u32) -> bool {
        let consumer = &self.consumers[id];
        let table = &tables[consumer.wait.table];
        let Some(owner) = tables[consumer.activation.owner].open_at().filter(|&owner| owner >= from) else {
            return false;
        };
        if !consumer.wait.is_negative {
            return consumer.consumed < table.rows.len();
        }
        let is_entangled = |position| self.stack.share_component(position, owner);
        consumer.consumed == 0 && (table.is_complete() || table.open_at().is_some_and(is_entangled))
    }

    /// Restores a consumer, if it is ready and its owner is at or above the position `from`. Returns the body to
    /// continue now. If there are several new rows, it pushes a task for them and returns `None`.
    #[inline]
    pub fn resume(
        &mut self,
        machine: &mut Machine,
        space: &mut TableSpace,
        id: ConsumerId,
        from: u32,
    ) -> Option<Activation> {
        if !self.is_ready(&space.tables, id, from) {
            return None;
        }
        let cells = machine.cells(space, &self.consumers[id].activation);
        let (mut body, frame) = self.consumers.restore(&mut machine.heap, id, cells);
        let consumer = &mut self.consumers[id];
        let (Wait { table, is_negative }, row) = (consumer.wait, consumer.consumed);
        let rows = space.row_count(table);
        if !is_negative && rows > row + 1 {
            machine.push(Task::Rows(RowsTask {
                activation: body,
                table,
                frame,
                cursor: Cursor::Consumer(id, rows),
            }));
            return None;
        }
        consumer.consumed += 1;
        let goes_on = match is_negative {
            true => take_negation(space, &mut body, table),
            false => machine.take_row(space, &mut body, table, row, frame),
        };
        goes_on.then_some(body)
    }

    /// The consumer of the same table that came before this one.
    pub fn earlier(&self, id: ConsumerId) -> Option<ConsumerId> {
        self.consumers[id].earlier
    }

    /// The number of rows that a consumer has received.
    #[inline]
    pub fn consumed(&mut self, id: ConsumerId) -> &mut u32 {
        &mut self.consumers[id].consumed
    }

    /// Handles a table whose clauses have all been tried, and returns a consumer to resume, if there is one.
    ///
    /// If the table leads the youngest component, its task stays, and each visit hands out the new answers of one
    /// table. This ends when there are no new answers, since no consumer takes a row twice.
    #[inline(never)]
    pub fn finish(
        &mut self,
        machine: &mut Machine,
        space: &mut TableSpace,
        id: TableId,
        caller: Option<ConsumerId>,
    ) -> Result<Option<ConsumerId>, Halt> {
        let Some(leader) =
            space.tables[id].position().filter(|&position| self.stack.leads_youngest(position))
        else {
            // An older table will complete this one. Until then the caller is a consumer like any other.
            machine.tasks.pop();
            space.tables[id].is_watched = true;
            return Ok(caller);
        };
        // The loop ends because each round removes a table from the queue of tables with new answers.
        while let Some(table) = space.tables.take_news(leader) {
            if let Some(latest) = space.tables[table].consumers.filter(|&latest| Some(latest) != caller) {
                machine.push(Task::Consumers(latest, leader));
                return Ok(None);
            }
        }
        // The owner of a consumer that was outside the component may have joined the component since then.
        if !self.queue_ready(machine, &space.tables, leader) {
            machine.tasks.pop();
            self.complete(machine, space, leader)?;
        }
        Ok(None)
    }

    /// Queues the ready consumers within a component, and returns whether there were any. It stores the consumers
    /// whose owners are older in `outside`.
    fn queue_ready(&mut self, machine: &mut Machine, tables: &Tables, leader: u32) -> bool {
        let depth = machine.tasks.depth();
        self.outside.clear();
        for &table in self.stack.from(leader) {
            for id in self.consumers.list(tables[table].consumers) {
                match tables[self.consumers[id].activation.owner].open_at() {
                    Some(owner) if owner < leader => self.outside.put(id),
                    Some(_) if self.is_ready(tables, id, leader) => machine.push(Task::Resume(id)),
                    _ => {}
                }
            }
        }
        machine.tasks.depth() > depth
    }

    /// Completes the youngest component, in which no consumer is ready.
    #[inline(never)]
    fn complete(&mut self, machine: &mut Machine, space: &mut TableSpace, leader: u32) -> Result<(), Halt> {
        debug_assert!(self.stack.leads_youngest(leader));
        let (time, component) = (space.residual.advance(1), self.stack.from(leader));
        let mut has_conditional = false;
        for &id in component {
            let table = &mut space.tables[id];
            table.state = State::Complete(time);
            has_conditional |= table.has_conditional;
            space.tables.close_rows(id);
            if let Some(savings) = &mut space.savings {
                savings.complete(machine.program, machine.heap.terms, &space.tables, id, machine.heap.steps);
            }
        }
        if has_conditional {
            let bytes = machine.bytes() + space.bytes() + self.bytes();
            simplify(space, &mut machine.heap, component, bytes)?;
        }
        for &id in self.outside.iter().filter(|&&id| self.is_ready(&space.tables, id, 0)) {
            machine.push(Task::Resume(id));
        }
        self.stack.truncate(leader);
        Ok(())
    }

    /// Ends a pause, and starts a review if one is due.
    pub fn end_pause(&mut self, machine: &mut Machine) {
        if self.timer.end_pause(machine.heap.steps, self.stack.height()) {
            machine.push(Task::Review(self.stack.height()));
            machine.push(Task::Release(self.stack.height()));
        }
    }

    /// One step of the first part of a review, which passes answers only towards the query. A table's
    /// own consumers may make new answers faster than they can be passed on, so they wait for the second part.
    #[inline(never)]
    pub fn release(&mut self, machine: &mut Machine, tables: &Tables, below: u32) {
        for (position, &id) in self.stack.from(0).iter().enumerate().take(below as usize).rev() {
            let is_older = |&consumer: &ConsumerId| {
                let owner = tables[self.consumers[consumer].activation.owner].open_at();
                owner.is_some_and(|owner| owner < position as u32) && self.is_ready(tables, consumer, 0)
            };
            let latest = tables[id].consumers.filter(|_| tables[id].has_rows_for_review());
            let mut older = self.consumers.list(latest).filter(is_older).peekable();
            if older.peek().is_some() {
                machine.tasks.replace_top(Task::Release(position as u32));
                return older.for_each(|consumer| machine.push(Task::Resume(consumer)));
            }
        }
        machine.tasks.pop();
    }

    /// One step of the second part of a review: resumes the consumers of the next table below a position that has
    /// answers. It goes down the stack, so that an answer can travel all the way to the query, and so that the
    /// review ends.
    #[inline(never)]
    pub fn review(&mut self, machine: &mut Machine, tables: &mut Tables, below: u32) {
        let unreviewed = self.stack.from(0).iter().enumerate().take(below as usize);
        for (position, &id) in unreviewed.rev() {
            if let Some(latest) = tables[id].consumers.filter(|_| tables[id].has_rows_for_review()) {
                machine.tasks.replace_top(Task::Review(position as u32));
                machine.push(Task::Consumers(latest, 0));
                return;
            }
        }
        machine.tasks.pop();
        // Goals that have just been proved may have made other tables unnecessary. The tasks of those tables are
        // dropped when they reach the top of the stack.
        if let Some(position) = self.needless_from(tables) {
            for &id in self.stack.from(position) {
                tables[id].abandon();
            }
            self.stack.truncate(position);
            self.timer.review_soon(machine.heap.steps, self.stack.height());
        }
    }

    /// The lowest position such that no older open table needs any table at or above it. The first table is always
    /// needed. A table with a conditional answer also stays, because such an answer can be decided only with its
    /// component.
    fn needless_from(&self, tables: &Tables) -> Option<u32> {
        let stack = self.stack.from(0);
        let mut lowest = stack.iter().rposition(|&id| tables[id].has_conditional).unwrap_or(0) as u32 + 1;
        let is_older =
            |owner: TableId, than: u32| tables[owner].open_at().is_some_and(|position| position < than);
        // If a table below `lowest` needs this table, then this table stays, and so do all the tables under it.
        // Usually the table that opened it still needs it, so that is checked first.
        for (position, &id) in (0..).zip(stack).skip(lowest as usize) {
            let mut owners =
                self.consumers.list(tables[id].consumers).map(|id| self.consumers[id].activation.owner);
            if is_older(self.openers[position as usize], lowest)
                || owners.any(|owner| is_older(owner, lowest))
            {
                lowest = position + 1;
            }
        }
        (lowest < self.stack.height()).then_some(lowest)
    }

    pub fn bytes(&self) -> usize {
        self.stack.bytes() + self.consumers.bytes() + self.openers.footprint() + self.outside.footprint()
    }
}
