//! Garbage collection, by marking and sliding.
//!
//! Sliding keeps the cells in their order. The marks of choice points and the standard order of variables
//! depend on that. A cell's new address is the number of live cells below it.

use super::{Cell, Mark, Memory, ROOTS};

/// Which cells are live.
pub struct Collection {
    bits: Vec<u64>,
    /// For each word of `bits`, the live cells before it. Empty until marking has ended.
    before: Vec<u32>,
    pending: Vec<Cell>,
}

impl Collection {
    /// Starts a collection, and marks what the roots and the trail lead to.
    pub fn start(memory: &Memory) -> Self {
        debug_assert!(memory.woken.is_empty());
        let bits = vec![0; memory.top() as usize / 64 + 1];
        let mut collection = Self { bits, before: Vec::new(), pending: Vec::new() };
        (0..ROOTS).for_each(|root| collection.keep(memory, Cell::reference(root)));
        // Backtracking restores the old contents of cells, so they are live. The old content of a bound
        // variable is only the variable itself, which is no reason to keep it.
        for &(_, old) in
            memory.trail.iter().filter(|&&(address, old)| old.is_pointer() && old.address() != address)
        {
            collection.keep(memory, old);
        }
        collection
    }

    #[inline]
    fn is_live(&self, address: u32) -> bool {
        self.bits[address as usize / 64] >> (address % 64) & 1 != 0
    }

    #[inline]
    fn keep_cell(&mut self, memory: &Memory, address: u32) {
        if !self.is_live(address) {
            self.bits[address as usize / 64] |= 1 << (address % 64);
            let content = memory.at(address);
            if content.is_pointer() {
                self.pending.push(content);
            }
        }
    }

    /// Marks all cells that can be reached from a term.
    pub fn keep(&mut self, memory: &Memory, root: Cell) {
        self.pending.push(root);
        // A cell is pushed only when it is first marked.
        while let Some(cell) = self.pending.pop() {
            let address = cell.address();
            if cell.is_reference() {
                // Every reference to an awaited variable has its flag, because the variable was awaited from
                // the moment it was made.
                (address..=address + u32::from(cell.is_awaited())).for_each(|at| self.keep_cell(memory, at));
            } else if cell.is_block() && !self.is_live(address) {
                // The tail of a list is pushed first and so taken last, which keeps the stack short.
                (address..=address + memory.header(cell).arity())
                    .rev()
                    .for_each(|at| self.keep_cell(memory, at));
            }
        }
    }

    #[inline]
    fn address(&self, address: u32) -> u32 {
        let below = self.bits[address as usize / 64] & ((1 << (address % 64)) - 1);
        self.before[address as usize / 64] + below.count_ones()
    }

    /// The new reference to a term that was kept, after [`Collection::slide`].
    #[inline]
    pub fn moved(&self, cell: Cell) -> Cell {
        if cell.is_pointer() { cell.moved_to(self.address(cell.address())) } else { cell }
    }

    /// Frees what was not kept, and moves the marks of the choice points, oldest first.
    pub fn slide<'m>(&mut self, memory: &mut Memory, marks: impl Iterator<Item = &'m mut Mark>) {
        let mut live = 0;
        for word in &self.bits {
            self.before.push(live);
            live += word.count_ones();
        }
        let mut to = 0;
        for (index, mut word) in self.bits.iter().copied().enumerate() {
            // Each round clears a bit.
            while word != 0 {
                memory.cells[to] = self.moved(memory.cells[index * 64 + word.trailing_zeros() as usize]);
                (to, word) = (to + 1, word & (word - 1));
            }
        }
        memory.cells.truncate(to as u32);

        // After a cut, the trail has entries for cells that are younger than the latest remaining choice
        // point. Those entries are dropped here.
        let (mut from, mut to, mut boundary) = (0, 0, 0);
        let mut end = memory.mark();
        let mut slide_trail = |mark: &mut Mark, boundary: u32| {
            // A root may change many times between two choice points, but backtracking needs only the oldest
            // of its contents.
            let mut is_trailed = [false; ROOTS as usize];
            for at in std::mem::replace(&mut from, mark.trail)..mark.trail {
                let (address, old) = memory.trail[at as usize];
                let is_repeat =
                    is_trailed.get_mut(address as usize).is_some_and(|seen| std::mem::replace(seen, true));
                if address < boundary && self.is_live(address) && !is_repeat {
                    memory.trail[to as usize] = (self.address(address), self.moved(old));
                    to += 1;
                }
            }
            mark.trail = to;
        };
        for mark in marks {
            slide_trail(mark, boundary);
            boundary = mark.cells;
            mark.cells = self.address(mark.cells);
        }
        slide_trail(&mut end, boundary);
        memory.trail.truncate(end.trail as usize);
        memory.boundary = self.address(boundary);
    }
}

#[cfg(test)]
mod tests {
    use super::super::copy::variant;
    use super::*;
    use crate::options::Limits;

    #[test]
    fn what_is_kept_survives_and_is_still_undone() {
        let mut memory = Memory::new(Limits::default());
        memory.list(&[Cell::NIL; 100], Cell::NIL);
        let tail = memory.variable();
        let list = memory.list(&[Cell::index(1)], tail);
        let (open, mut mark) = (variant(&mut memory, list), memory.mark());
        memory.boundary = mark.cells;
        memory.list(&[Cell::NIL; 100], Cell::NIL);
        let rest = memory.list(&[Cell::index(2)], Cell::NIL);
        memory.bind(tail, rest);
        let closed = variant(&mut memory, list);

        let mut collection = Collection::start(&memory);
        collection.keep(&memory, list);
        collection.slide(&mut memory, [&mut mark].into_iter());
        let list = collection.moved(list);
        assert_eq!((memory.top(), variant(&mut memory, list)), (ROOTS + 7, closed));
        memory.undo(mark);
        assert_eq!(variant(&mut memory, list), open);
    }
}
