//! The stack of choice points.

use crate::prolog::code::Address;
use crate::prolog::database::{ClauseRef, Cursor, ProcedureId};
use crate::prolog::memory::{Cell, Mark, Memory};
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
    /// Tries this clause, and then those of the cursor. The registers.
    Clauses(ProcedureId, Purpose, ClauseRef, Cursor),
    /// Goes to a `Retry`. Its registers.
    Code(Address),
    /// Interprets a goal. That, and the level of its cuts.
    Goal,
    /// Fails. A variable that is bound once the goal is left, the catcher and the recovery.
    Catch,
    /// Succeeds, or else asks a table for the value of the negation. The negated goal.
    Negation { needs_table: bool },
    /// The clauses of a table are used up. The template of the call.
    Finish { table: TableId, is_negated: bool },
    /// Takes a row of a table, up to an end. The template, and the count of changes at the first row.
    Rows { table: TableId, next: u32, end: u32 },
    /// Fails; a soft cut has removed what was here.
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
#[derive(Default)]
pub struct Choices {
    stack: Vec<Choice>,
    saved: Vec<Cell>,
}

impl Choices {
    #[inline]
    pub fn height(&self) -> usize {
        self.stack.len()
    }

    #[inline(always)]
    pub fn push(
        &mut self,
        memory: &mut Memory,
        alternative: Alternative,
        continuation: Cell,
        delays: Delays,
        saved: impl Iterator<Item = Cell>,
    ) {
        let (mark, first_saved) = (memory.mark(), self.saved.len() as u32);
        memory.boundary = mark.cells;
        self.saved.extend(saved);
        self.stack.push(Choice { alternative, mark, continuation, delays, first_saved });
    }

    /// Removes the choice points from a height up.
    #[inline]
    pub fn cut(&mut self, memory: &mut Memory, height: usize) {
        if let Some(lowest) = self.stack.get(height) {
            self.saved.truncate(lowest.first_saved as usize);
            self.stack.truncate(height);
            memory.boundary = self.stack.last().map_or(0, |choice| choice.mark.cells);
        }
    }

    #[inline]
    pub fn pop(&mut self, memory: &mut Memory) {
        self.cut(memory, self.height() - 1);
    }

    /// Undoes all since the latest choice point, and gives its continuation and its delays.
    #[inline]
    pub fn restore(&self, memory: &mut Memory) -> (Cell, Delays) {
        let latest = &self.stack[self.height() - 1];
        memory.undo(latest.mark);
        (latest.continuation, latest.delays)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Alternative> {
        self.stack.get(index).map(|choice| choice.alternative)
    }

    #[inline]
    pub fn replace(&mut self, index: usize, alternative: Alternative) {
        self.stack[index].alternative = alternative;
    }

    /// The cells that a choice point has saved, and after them those of the later ones.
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
        self.stack.iter_mut().map(|choice| &mut choice.continuation).chain(&mut self.saved)
    }

    pub fn marks(&mut self) -> impl Iterator<Item = &mut Mark> {
        self.stack.iter_mut().map(|choice| &mut choice.mark)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.stack) + size_of_val(&*self.saved)
    }
}
