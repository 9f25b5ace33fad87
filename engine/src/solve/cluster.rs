//! Open tables and their clusters: waiting, iterating, completing.

use super::Halt;
use super::machine::{Activation, Cursor, Solver, Task};
use super::tables::{Consumer, ConsumerId, State, TableId};
use crate::limit::Limit;
use crate::term::Value;

impl Solver<'_> {
    /// Starts on an idle table, as a cluster of its own.
    pub(super) fn open_table(&mut self, id: TableId, caller: Option<ConsumerId>) -> Result<(), Limit> {
        let position = self.open.len() as u32;
        self.open.push(id);
        self.leaders.push(position);
        let table = &mut self.tables[id];
        (table.state, table.position) = (State::Open, position);
        self.heap.steps += 4;
        let mark = self.heap.mark();
        let call = Value::new(table.call, self.heap.frame(table.rows.width));
        let candidates = self.index.candidates(self.program, &mut self.heap, table.predicate, call)?;
        self.heap.undo(mark);
        self.push(Task::Finish(id, caller));
        self.push(Task::Clauses(id, candidates));
        Ok(())
    }

    /// Saves the rest of a body as a consumer of the table whose call has just been frozen.
    pub(super) fn wait(
        &mut self,
        activation: &Activation,
        table: TableId,
        negative: bool,
    ) -> Result<(), Limit> {
        let width = self.tables[activation.owner].rows.width;
        let cells = width + self.program.clause(activation.clause).variables();
        let saved = self.saved.len() as u32;
        self.heap.steps += u64::from(cells / 4);
        self.heap.freeze_cells(activation.frame - width, cells, &mut self.saved)?;
        let (id, variables) = (ConsumerId(self.consumers.len() as u32), self.heap.renamed().len() as u32);
        self.consumers.push(Consumer {
            table,
            activation: *activation,
            saved,
            variables,
            consumed: 0,
            negative,
            next: None,
        });
        // The body's bindings are saved, so a chain of calls needs no heap.
        if let Some(&(mark, _)) = self.tasks.last() {
            self.heap.undo(mark);
        }
        if self.tables[table].state == State::Idle && self.tables[table].rows.len() > 0 {
            self.push(Task::Reopen(id));
            self.push(Task::Resume(id));
            return Ok(());
        }
        self.attach(id)
    }

    /// Enters a consumer with its table, and opens the table or joins its cluster.
    pub(super) fn attach(&mut self, id: ConsumerId) -> Result<(), Limit> {
        let consumer = &mut self.consumers[id.0 as usize];
        let (table, owner) = (consumer.table, consumer.activation.owner);
        consumer.next = self.tables[table].consumers.replace(id);
        match self.tables[table].state {
            State::Idle => {
                self.schedule.allow_for(self.tables[table].abandoned, self.heap.steps);
                return self.open_table(table, Some(id));
            }
            State::Open => {
                self.tables[table].is_watched = true;
                self.merge(self.tables[table].position, self.tables[owner].position);
            }
            State::Proved | State::Complete => {}
        }
        self.push(Task::Resume(id));
        Ok(())
    }

    /// A table at position `high` depends on one at `low`: all between are one cluster.
    fn merge(&mut self, low: u32, high: u32) {
        if low < high && self.leaders.last().is_some_and(|&last| last > low) {
            let merged = self.cluster_after(low)..self.cluster_after(high);
            self.heap.steps += (self.leaders.len() - merged.end) as u64 / 16;
            self.leaders.drain(merged);
        }
    }

    /// The number of clusters that start at or below a position.
    #[inline]
    fn cluster_after(&self, position: u32) -> usize {
        match self.leaders.last() {
            Some(&last) if last <= position => self.leaders.len(),
            _ => self.leaders.partition_point(|&leader| leader <= position),
        }
    }

    /// Whether a consumer has something to do. A negation waits for its table to be complete,
    /// unless that in turn waits for the negation.
    #[inline]
    fn is_ready(&self, consumer: &Consumer) -> bool {
        let (table, owner) = (&self.tables[consumer.table], &self.tables[consumer.activation.owner]);
        let entangled = || self.cluster_after(table.position) == self.cluster_after(owner.position);
        let pending =
            if consumer.negative { consumer.consumed == 0 } else { consumer.consumed < table.rows.len() };
        pending && owner.state == State::Open && (!consumer.negative || table.is_complete() || entangled())
    }

    /// Restores a consumer's bindings, and lets it take the answers that there are now.
    pub(super) fn resume(&mut self, id: ConsumerId) -> Result<(), Halt> {
        let consumer = self.consumers[id.0 as usize];
        if !self.is_ready(&consumer) {
            return Ok(());
        }
        let Consumer { table, mut activation, .. } = consumer;
        let width = self.tables[activation.owner].rows.width;
        let cells = width + self.program.clause(activation.clause).variables();
        let frame = self.heap.frame(consumer.variables);
        activation.frame = self.heap.top() + width;
        self.heap.steps += u64::from(cells / 4);
        self.heap.push_all(&self.saved[consumer.saved as usize..][..cells as usize], frame);
        let rows = self.tables[table].rows.len();
        if !consumer.negative && rows > consumer.consumed + 1 {
            self.push(Task::Rows { activation, table, frame, from: Cursor::Consumer(id, rows) });
            return Ok(());
        }
        self.consumers[id.0 as usize].consumed += 1;
        let goes_on = if consumer.negative {
            self.take_negation(&mut activation, table)
        } else {
            self.take_row(&mut activation, table, consumer.consumed, frame)
        };
        if goes_on { self.proceed(activation) } else { Ok(()) }
    }

    pub(super) fn next_consumer(&mut self, id: ConsumerId, position: u32) -> Result<(), Halt> {
        let consumer = &self.consumers[id.0 as usize];
        let inside = self.tables[consumer.activation.owner].position >= position;
        match consumer.next {
            Some(next) => self.update(self.tasks.len(), Task::Consumers(next, position)),
            None => _ = self.tasks.pop(),
        }
        if inside { self.resume(id) } else { Ok(()) }
    }

    pub(super) fn consumers_of(&self, table: TableId) -> impl Iterator<Item = (ConsumerId, &Consumer)> {
        let with_data = |id: ConsumerId| (id, &self.consumers[id.0 as usize]);
        std::iter::successors(self.tables[table].consumers.map(with_data), move |(_, consumer)| {
            consumer.next.map(with_data)
        })
    }

    /// Comes back to a table whose clauses are used up. If it leads a cluster, each visit hands out
    /// one table's new answers, until there are none; that ends, as no consumer sees a row twice.
    #[inline(never)]
    pub(super) fn finish(&mut self, id: TableId, caller: Option<ConsumerId>) -> Result<(), Halt> {
        let position = self.tables[id].position;
        if self.leaders.last() != Some(&position) || self.open[position as usize] != id {
            self.tasks.pop();
            self.tables[id].is_watched = true;
            return caller.map_or(Ok(()), |caller| self.resume(caller));
        }
        while let Some(&(at, dirty)) = self.dirty.peek().filter(|(at, _)| *at >= position) {
            self.dirty.pop();
            let table = &mut self.tables[dirty];
            if self.open.get(at as usize) == Some(&dirty)
                && std::mem::take(&mut table.dirty)
                && let Some(first) = table.consumers.filter(|&first| Some(first) != caller)
            {
                self.push(Task::Consumers(first, position));
                return Ok(());
            }
        }
        // A consumer that came from outside may have been drawn into the cluster since.
        if !self.resume_later(position, |at| at >= position) {
            self.complete(position)?;
        }
        Ok(())
    }

    /// Queues the ready consumers of a cluster whose owners' positions pass a test.
    fn resume_later(&mut self, position: u32, test: impl Fn(u32) -> bool) -> bool {
        let depth = self.tasks.len();
        for at in position as usize..self.open.len() {
            let mut next = self.tables[self.open[at]].consumers;
            while let Some(id) = next {
                let consumer = &self.consumers[id.0 as usize];
                next = consumer.next;
                if self.is_ready(consumer) && test(self.tables[consumer.activation.owner].position) {
                    self.push(Task::Resume(id));
                }
            }
        }
        self.tasks.len() > depth
    }

    #[inline(never)]
    fn complete(&mut self, position: u32) -> Result<(), Halt> {
        self.tasks.pop();
        self.leaders.pop();
        let time = self.residual.tick();
        let mut conditional = false;
        for &id in &self.open[position as usize..] {
            let table = &mut self.tables[id];
            (table.state, table.position) = (State::Complete, time);
            table.rows.close();
            conditional |= table.conditional;
        }
        if conditional {
            self.settle(position as usize)?;
        }
        self.resume_later(position, |_| true);
        self.open.truncate(position as usize);
        Ok(())
    }
}
