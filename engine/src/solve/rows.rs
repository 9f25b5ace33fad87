//! The answers of one table: rows of values for the variables of its call.

use smallvec::SmallVec;

use super::AtomId;
use crate::term::{Term, atom};

/// Up to this many rows are searched without an index.
const FEW: u32 = 8;

/// Distinct rows in the order found. Each starts with a word that names its atom in the residual
/// program, if it has one; a row without one is true.
pub struct Rows {
    pub width: u32,
    len: u32,
    words: SmallVec<[Term; 4]>,
    /// Open addressing over a power of two. A slot holds a row's number plus one in the bits below
    /// that power and part of its hash above them, so that a miss seldom touches `words`.
    slots: Box<[u32]>,
}

impl Rows {
    pub fn new(width: u32) -> Self {
        Self { width, len: 0, words: SmallVec::new(), slots: Box::default() }
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.len
    }

    #[inline]
    fn start(&self, row: u32) -> usize {
        row as usize * (self.width as usize + 1)
    }

    #[inline]
    pub fn values(&self, row: u32) -> &[Term] {
        &self.words[self.start(row) + 1..][..self.width as usize]
    }

    #[inline]
    pub fn atom(&self, row: u32) -> Option<AtomId> {
        self.words[self.start(row)].as_var().map(AtomId)
    }

    pub fn set_atom(&mut self, row: u32, atom: AtomId) {
        let start = self.start(row);
        self.words[start] = Term::var(atom.0);
    }

    /// The row with these values, or else the slot to give to [`Rows::push`].
    #[inline]
    pub fn find(&self, values: &[Term]) -> Result<u32, Vacancy> {
        let same = |row| self.values(row).iter().zip(values).all(|(one, other)| one == other);
        if self.slots.is_empty() {
            return (0..self.len).find(|&row| same(row)).ok_or(Vacancy { slot: 0, tag: 0 });
        }
        let mask = self.slots.len() as u32 - 1;
        let hash = Term::hash_all(0, values) as u32;
        let (mut slot, tag) = (hash & mask, hash & !mask);
        loop {
            match self.slots[slot as usize] {
                0 => return Err(Vacancy { slot, tag }),
                held if held & !mask == tag && same((held & mask) - 1) => return Ok((held & mask) - 1),
                _ => slot = (slot + 1) & mask,
            }
        }
    }

    #[inline]
    pub fn push(&mut self, values: &[Term], vacancy: Vacancy) -> u32 {
        self.words.push(atom::TRUE);
        values.iter().for_each(|&value| self.words.push(value));
        self.len += 1;
        if self.len as usize * 8 <= self.slots.len() * 5 {
            self.slots[vacancy.slot as usize] = vacancy.tag | self.len;
        } else if self.len > FEW {
            self.reindex();
        }
        self.len - 1
    }

    #[cold]
    fn reindex(&mut self) {
        self.slots = Box::default();
        let mut slots = vec![0; (self.len as usize * 3).next_power_of_two()].into_boxed_slice();
        let mask = slots.len() as u32 - 1;
        for row in 0..self.len {
            let hash = Term::hash_all(0, self.values(row)) as u32;
            let mut slot = hash & mask;
            while slots[slot as usize] != 0 {
                slot = (slot + 1) & mask;
            }
            slots[slot as usize] = hash & !mask | (row + 1);
        }
        self.slots = slots;
    }

    /// Frees the index once no row will be added.
    pub fn close(&mut self) {
        self.slots = Box::default();
    }

    /// What a row costs, its share of the index included.
    #[inline]
    pub fn row_bytes(&self) -> usize {
        (self.width as usize + 4) * size_of::<Term>()
    }
}

#[derive(Clone, Copy)]
pub struct Vacancy {
    slot: u32,
    tag: u32,
}
