//! The stack of choice points.

use crate::growth::Store;
use crate::prolog::code::Address;
use crate::prolog::database::{ClauseRef, Cursor, ProcedureId};
use crate::prolog::memory::{Cell, Mark, Memory, Stack};
use crate::prolog::tabling::{Delays, TableId};

/// What is done with a clause that may match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Call,
    /// The clause is unified with the head and the body in the first two registers.
    Read,
    /// Like `Read`, and then the clause is erased.
    Retract,
}

/// What backtracking to a choice point does. The comment of each variant also says which cells the choice point
/// saves.
#[derive(Clone, Copy)]
pub enum Alternative {
    /// Tries or reads this clause, and then the clauses of the cursor. Saves the argument registers.
    Clauses(ProcedureId, Purpose, ClauseRef, Cursor),
    /// Goes to an instruction that retries. Saves the registers that the instruction needs.
    Code(Address),
    /// Interprets a goal. Saves the goal and the level of its cuts.
    Goal,
    /// Fails. Saves a variable that is bound when the goal of `catch/3` is left, the catcher and the recovery.
    Catch,
    /// Cleans up, and fails. Saves a variable that is bound when the goal is left, and a handler. See `guards`.
    Guard { is_left: bool },
    /// Succeeds, or asks a table for the value of the negation if `needs_table` is set. Saves the negated goal.
    Negation { needs_table: bool },
    /// Finishes a table after all its clauses have been tried. Saves the template of the call.
    Finish { table: TableId, is_negated: bool },
    /// Takes the next row of a table, from the range `next..end`. Saves the template of the call.
    Rows { table: TableId, next: u32, end: u32 },
    /// Fails. A soft cut or a trial has removed the alternative that was here.
    Removed,
    /// Ends a goal that was started from outside the machine. Saves the term that the caller asked to keep.
    Base,
}

impl Alternative {
    pub fn table_to_finish(self) -> Option<TableId> {
        if let Self::Finish { table, .. } = self { Some(table) } else { None }
    }
}

pub struct Choice {
    pub alternative: Alternative,
    mark: Mark,
    continuation: Cell,
    delays: Delays,
    /// The index in `saved` at which the cells of this choice point start.
    first_saved: u32,
}

impl Choice {
    /// Undoes all changes to the memory since this choice point, which must be the latest. Returns its
    /// continuation and its delays.
    #[inline(always)]
    pub fn restore(&self, memory: &mut Memory) -> (Cell, Delays) {
        memory.undo(self.mark);
        (self.continuation, self.delays)
    }
}

/// Invariant: the memory's boundary is the top of the heap at the latest choice point.
pub struct Choices {
    stack: Vec<Choice>,
    saved: Stack,
    /// No guard is at this height or above, so a cut back to such a height has nothing to clean up.
    pub guarded_height: usize,
}

impl Default for Choices {
    fn default() -> Self {
        Self { stack: Vec::new(), saved: Stack::new(&[]), guarded_height: 0 }
    }
}

impl Choices {
    #[inline]
    pub fn height(&self) -> usize {
        self.stack.len()
    }

    /// Pushes a choice point, and returns the slice for its saved cells. The slice has at least the length of a
    /// stack window, even if `count` is smaller.
    #[inline]
    pub fn push(
        &mut self,
        memory: &mut Memory,
        alternative: Alternative,
        state: (Cell, Delays),
        count: u32,
    ) -> &mut [Cell] {
        self.make_room(count);
        self.try_push(memory, alternative, state, count).expect("there is room")
    }

    /// As `push`, but returns `None` and changes nothing if a stack must grow first.
    #[inline(always)]
    pub fn try_push(
        &mut self,
        memory: &mut Memory,
        alternative: Alternative,
        (continuation, delays): (Cell, Delays),
        count: u32,
    ) -> Option<&mut [Cell]> {
        if self.stack.len() == self.stack.capacity() {
            return None;
        }
        let (mark, first_saved) = (memory.mark(), self.saved.top());
        let room = self.saved.try_allocate(count)?;
        self.stack.push(Choice { alternative, mark, continuation, delays, first_saved });
        memory.boundary = mark.cells;
        Some(room)
    }

    /// Makes room for one more choice point, which saves `count` cells.
    #[inline]
    pub fn make_room(&mut self, count: u32) {
        self.stack.make_room(1);
        self.saved.make_room(count);
    }

    /// Removes the choice points at `height` and above.
    #[inline(always)]
    pub fn cut(&mut self, memory: &mut Memory, height: usize) {
        if let Some(lowest) = self.stack.get(height) {
            self.saved.truncate(lowest.first_saved);
            memory.boundary = if height == 0 { 0 } else { self.stack[height - 1].mark.cells };
            self.stack.truncate(height);
        }
    }

    #[inline]
    pub fn pop(&mut self, memory: &mut Memory) {
        self.cut(memory, self.height() - 1);
    }

    /// The latest choice point, and its [`saved`](Self::saved) cells.
    #[inline(always)]
    pub fn latest(&mut self) -> (&mut Choice, &[Cell]) {
        let index = self.height() - 1;
        let latest = &mut self.stack[index];
        let saved = &self.saved[latest.first_saved as usize..];
        (latest, saved)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Alternative> {
        self.stack.get(index).map(|choice| choice.alternative)
    }

    /// The top of the heap at a choice point. Whatever lies below it is older.
    pub fn heap_top_at(&self, index: usize) -> Option<u32> {
        self.stack.get(index).map(|choice| choice.mark.cells)
    }

    #[inline]
    pub fn replace(&mut self, index: usize, alternative: Alternative) {
        self.stack[index].alternative = alternative;
    }

    /// A slice that starts with the cells that a choice point has saved. Unrelated cells follow them.
    #[inline]
    pub fn saved(&self, index: usize) -> &[Cell] {
        &self.saved[self.stack[index].first_saved as usize..]
    }

    /// The alternatives of the choice points above `index`, oldest first.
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

    /// Keeps backtracking from freeing any cell that exists now, unless it also frees the cell at `address`. It still
    /// undoes bindings.
    pub fn keep_heap(&mut self, memory: &mut Memory, address: u32) {
        let first = self.stack.partition_point(|choice| choice.mark.cells <= address);
        for choice in &mut self.stack[first..] {
            (choice.mark.cells, memory.boundary) = (memory.top(), memory.top());
        }
        memory.steps += (self.height() - first) as u64 / 8;
    }

    pub fn bytes(&self) -> usize {
        self.stack.footprint() + self.saved.bytes()
    }

    /// Frees the room that the stack had and no longer uses.
    pub fn trim(&mut self) {
        self.stack.trim();
        self.saved.trim();
    }
}

/// Copies the arguments of a call to or from a choice point. It may also copy a few cells after them.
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
