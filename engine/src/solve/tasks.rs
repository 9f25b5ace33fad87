//! The stack of work to come back to, which is what a Prolog machine calls its choice points.

use super::consumers::ConsumerId;
use super::residual::Delays;
use super::tables::TableId;
use crate::builtin::{Builtin, Retry};
use crate::growth::Store;
use crate::program::{Agenda, Candidates, ClauseId};
use crate::term::{Heap, Mark, Term};

/// A clause in use: how far its body has run, and which delayed literals it depends on.
#[derive(Clone, Copy)]
pub struct Activation {
    /// The table for which the clause finds answers. The variables of that table's call lie just below `frame`.
    pub owner: TableId,
    pub clause: ClauseId,
    pub frame: u32,
    pub agenda: Agenda,
    /// The position of the selected literal.
    pub selected: u32,
    pub delays: Delays,
}

#[derive(Clone, Copy)]
pub enum Task {
    /// Try the remaining clauses for a table's call.
    Clauses(TableId, Candidates),
    /// Try the remaining facts for the selected literal, which is this atom.
    Facts(Activation, Term, Candidates),
    /// Ask the selected built-in for its next solution.
    Builtin(Activation, Builtin, Retry),
    /// Take rows of a table for the selected literal.
    Rows(RowsTask),
    /// The table's clauses are used up: complete its component if it leads one, or else answer
    /// the consumer that opened it.
    Finish(TableId, Option<ConsumerId>),
    /// Resume a table's consumers from this one on, if their owners are at or above the given position.
    Consumers(ConsumerId, u32),
    Resume(ConsumerId),
    /// Open an abandoned table again, because its known answers were not enough for this consumer.
    Reopen(ConsumerId),
    /// Pass the answers of the incomplete tables below this position to their older consumers.
    Release(u32),
    /// Pass the answers of the incomplete tables below this position to all their consumers.
    Review(u32),
}

#[derive(Clone, Copy)]
pub struct RowsTask {
    pub activation: Activation,
    pub table: TableId,
    /// A frame whose first variables refer to the cells that a row binds.
    pub frame: u32,
    pub cursor: Cursor,
}

#[derive(Clone, Copy)]
pub enum Cursor {
    /// The next row of a complete table.
    Row(u32),
    /// The next row is given by the consumer's own count. The task stops at the given row number, even if the table
    /// gains more rows meanwhile.
    Consumer(ConsumerId, u32),
}

/// Invariant: each task has the mark of the heap at which it was pushed, and is run from there. A
/// task stays on the stack while it runs, until it pops or replaces itself.
#[derive(Default)]
pub struct Tasks(Vec<(Mark, Task)>);

impl Tasks {
    #[inline]
    pub fn push(&mut self, heap: &Heap, task: Task) {
        self.push_at(heap.mark(), task);
    }

    /// Pushes a task that starts from before the latest bindings.
    #[inline]
    pub fn push_at(&mut self, mark: Mark, task: Task) {
        self.0.put((mark, task));
    }

    #[inline]
    pub fn top(&self) -> Option<&(Mark, Task)> {
        self.0.last()
    }

    #[inline]
    pub fn pop(&mut self) {
        self.0.pop();
    }

    #[inline]
    pub fn depth(&self) -> usize {
        self.0.len()
    }

    /// Replaces the task that was on top when the stack had this depth, and keeps the task's mark.
    #[inline]
    pub fn replace(&mut self, depth: usize, task: Task) {
        self.0[depth - 1].1 = task;
    }

    #[inline]
    pub fn replace_top(&mut self, task: Task) {
        self.replace(self.depth(), task);
    }

    pub fn bytes(&self) -> usize {
        self.0.footprint()
    }
}
