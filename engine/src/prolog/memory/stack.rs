//! A stack of cells with room past its top.

use std::ops::{Deref, DerefMut};

use super::Cell;
use crate::growth::{Store, usable_bytes};

/// How many cells can be read or written at once, from any position up to the top.
const WINDOW: usize = 10;
/// The stack initialises this many cells at a time, so that it writes to little memory that it does not use.
/// The number is a little below a power of two, and so is each doubled capacity. In wasm the largest of
/// these then still fits under a limit that is a power of two.
const GROWTH: usize = 3500;

/// There is always room for a *window* of cells past the top. Reading or writing a window of a fixed size
/// needs only one check of the bounds and no loop. The stack dereferences to all its cells. Those past the
/// top are *stale*: their contents mean nothing.
pub struct Stack {
    cells: Vec<Cell>,
    top: u32,
}

impl Stack {
    pub fn new(cells: &[Cell]) -> Self {
        Self { cells: [cells, &[Cell::NIL; WINDOW]].concat(), top: cells.len() as u32 }
    }

    #[inline(always)]
    pub fn top(&self) -> u32 {
        self.top
    }

    /// The cells below the top.
    pub fn used(&mut self) -> &mut [Cell] {
        &mut self.cells[..self.top as usize]
    }

    #[inline(always)]
    pub fn truncate(&mut self, top: u32) {
        debug_assert!(top <= self.top);
        self.top = top;
    }

    /// Adds `count` stale cells. Returns them, followed by a window.
    #[inline(always)]
    pub fn allocate(&mut self, count: u32) -> &mut [Cell] {
        let (start, end) = (self.top as usize, self.top as usize + count as usize + WINDOW);
        self.top += count;
        if self.cells.len() < end {
            return &mut self.grow()[start..end];
        }
        &mut self.cells[start..end]
    }

    /// As `allocate`, but returns `None` and changes nothing if the stack must grow first.
    #[inline(always)]
    pub fn try_allocate(&mut self, count: u32) -> Option<&mut [Cell]> {
        let room = self.cells.get_mut(self.top as usize..self.top as usize + count as usize + WINDOW)?;
        self.top += count;
        Some(room)
    }

    /// Grows the stack, unless `count` more cells fit.
    #[inline]
    pub fn make_room(&mut self, count: u32) {
        self.allocate(count);
        self.top -= count;
    }

    #[cold]
    fn grow(&mut self) -> &mut [Cell] {
        self.cells.make_room(self.top as usize + GROWTH - self.cells.len());
        self.cells.resize(self.top as usize + GROWTH, Cell::NIL);
        &mut self.cells
    }

    #[inline(always)]
    pub fn push<const N: usize>(&mut self, cells: [Cell; N]) {
        self.allocate(N as u32)[..N].copy_from_slice(&cells);
    }

    pub fn extend(&mut self, cells: impl ExactSizeIterator<Item = Cell>) {
        self.allocate(cells.len() as u32).iter_mut().zip(cells).for_each(|(slot, cell)| *slot = cell);
    }

    #[inline(always)]
    pub fn window(&self, start: u32) -> &[Cell] {
        &self.cells[start as usize..start as usize + WINDOW]
    }

    /// Frees the stale cells, if there are many.
    pub fn trim(&mut self) {
        self.cells.truncate(self.top as usize + GROWTH);
        self.cells.trim();
    }

    /// How many cells the stack can hold in all, if its memory may reach a budget.
    pub fn most_cells(&self, budget: u64) -> u64 {
        usable_bytes(self.cells.capacity() * size_of::<Cell>(), budget) / size_of::<Cell>() as u64
    }

    pub fn bytes(&self) -> usize {
        self.cells.footprint()
    }
}

impl Deref for Stack {
    type Target = [Cell];

    #[inline(always)]
    fn deref(&self) -> &[Cell] {
        &self.cells
    }
}

impl DerefMut for Stack {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Cell] {
        &mut self.cells
    }
}
