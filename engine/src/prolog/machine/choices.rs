//! The stack of choice points.

use crate::prolog::code::Address;
use crate::prolog::database::{ClauseRef, Cursor, ProcedureId};
use crate::prolog::memory::{Cell, Mark, Memory, Stack};
use crate::prolog::tabling::{Delays, TableId};

/// What is done with a clause that may match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Call,
    /// It is unified with the head and the body in the first two registers.
    Read,
    /// As `Read`, and then erased.
    Retract,
}

/// What backtracking does. Each says what its choice point has saved.
#[derive(Clone, Copy)]
pub enum Alternative {
    /// Tries this clause, or reads it, and then those of the cursor. The registers.
    Clauses(ProcedureId, Purpose, ClauseRef, Cursor),
    /// Goes to an instruction that retries. Its registers.
    Code(Address),
    /// Interprets a goal. That, and the level of its cuts.
    Goal,
    /// Fails. A variable that is bound once the goal is left, the catcher and the recovery.
    Catch,
    /// Succeeds, or else asks a table for the value of the negation. The negated goal.
    Negation { needs_table: bool },
    /// The clauses of a table are used up. The template of the call.
    Finish { table: TableId, is_negated: bool },
    /// Takes a row of a table, up to an end. The template.
    Rows { table: TableId, next: u32, end: u32 },
    /// Fails. A soft cut or a trial has removed the alternative that was here.
    Removed,
    /// Ends a goal that was started from outside. What its caller keeps.
    Base,
}

impl Alternative {
    pub fn table_to_finish(self) -> Option<TableId> {
        if let Self::Finish { table, .. } = self { Some(table) } else { None }
    }
}

struct Choice {
    alternative: Alternative,
    mark: Mark,
    continuation: Cell,
    delays: Delays,
    /// Where its cells start in `saved`.
    first_saved: u32,
}

/// Invariant: the memory's boundary is the top of the heap at the latest choice point.
pub struct Choices {
    stack: Vec<Choice>,
    saved: Stack,
}

impl Default for Choices {
    fn default() -> Self {
        Self { stack: Vec::new(), saved: Stack::new(&[]) }
    }
}

impl Choices {
    #[inline]
    pub fn height(&self) -> usize {
        self.stack.len()
    }

    /// Pushes a choice point, and gives the room for its cells. That is at least a window.
    #[inline(always)]
    pub fn push(
        &mut self,
        memory: &mut Memory,
        alternative: Alternative,
        (continuation, delays): (Cell, Delays),
        count: u32,
    ) -> &mut [Cell] {
        let mark = memory.mark();
        memory.boundary = mark.cells;
        self.stack.push(Choice { alternative, mark, continuation, delays, first_saved: self.saved.top() });
        self.saved.allocate(count)
    }

    /// Removes the choice points from a height up.
    #[inline(always)]
    pub fn cut(&mut self, memory: &mut Memory, height: usize) {
        if let Some(lowest) = self.stack.get(height) {
            self.saved.truncate(lowest.first_saved);
            self.stack.truncate(height);
            memory.boundary = self.stack.last().map_or(0, |choice| choice.mark.cells);
        }
    }

    #[inline]
    pub fn pop(&mut self, memory: &mut Memory) {
        self.cut(memory, self.height() - 1);
    }

    /// Undoes all since the latest choice point, and gives its continuation and its delays.
    #[inline(always)]
    pub fn restore(&self, memory: &mut Memory) -> (Cell, Delays) {
        let latest = &self.stack[self.height() - 1];
        memory.undo(latest.mark);
        (latest.continuation, latest.delays)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Alternative> {
        self.stack.get(index).map(|choice| choice.alternative)
    }

    /// The top of the heap at a choice point. Whatever lies below it is older.
    pub fn heap_top_at(&self, index: usize) -> Option<u32> {
        self.stack.get(index).map(|choice| choice.mark.cells)
    }

    /// Where the latest choice point goes, if that is to compiled code.
    #[inline(always)]
    pub fn next_code(&self) -> Option<Address> {
        if let Alternative::Code(address) = self.stack.last()?.alternative { Some(address) } else { None }
    }

    #[inline]
    pub fn replace(&mut self, index: usize, alternative: Alternative) {
        self.stack[index].alternative = alternative;
    }

    /// The cells that a choice point has saved, and after them others.
    #[inline]
    pub fn saved(&self, index: usize) -> &[Cell] {
        &self.saved[self.stack[index].first_saved as usize..]
    }

    /// Oldest first.
    pub fn above(&self, index: usize) -> impl DoubleEndedIterator<Item = Alternative> {
        self.stack[index + 1..].iter().map(|choice| choice.alternative)
    }

    /// Every term that a choice point holds.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.stack.iter_mut().map(|choice| &mut choice.continuation).chain(self.saved.used())
    }

    pub fn marks(&mut self) -> impl Iterator<Item = &mut Mark> {
        self.stack.iter_mut().map(|choice| &mut choice.mark)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.stack) + self.saved.bytes()
    }
}

/// Copies the arguments of a call to or from a choice point, and perhaps some cells after them.
#[inline(always)]
pub fn copy_arguments(to: &mut [Cell], from: &[Cell], arity: u32) {
    const BLOCK: usize = 6;
    let arity = arity as usize;
    if arity <= BLOCK {
        to[..BLOCK].copy_from_slice(&from[..BLOCK])
    } else {
        to[..arity].copy_from_slice(&from[..arity])
    }
}
