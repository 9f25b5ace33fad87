//! The answers of one table: rows of values for the variables of its call.

use smallvec::SmallVec;

use super::residual::AnswerId;
use crate::growth::{footprint, next_capacity};
use crate::term::{Term, atom};

/// Up to this many rows are searched without an index.
const FEW: u32 = 8;
/// An index of up to this many slots is likely to be in the cache.
const CACHED: usize = 1 << 13;

/// A table's distinct rows, in the order in which they were found. Each row starts with a word for its entry in the
/// residual program: a variable with the entry's number, or an atom if the row has no entry. So all the words of a
/// row are ground exactly if the row is ground and is true without an entry.
///
/// Invariant: the index is never more than five eighths full, so a search meets an empty slot.
pub struct Rows {
    width: u32,
    len: u32,
    words: SmallVec<[Term; 4]>,
    /// The index: a hash table with open addressing, whose size is a power of two. The low bits of a slot, below
    /// that power, hold a row's number plus one. The high bits hold part of the row's hash, so that a failed search
    /// seldom reads `words`.
    slots: Box<[u32]>,
}

impl Rows {
    pub fn new(width: u32) -> Self {
        Self { width, len: 0, words: SmallVec::new(), slots: Box::default() }
    }

    /// The number of values in a row.
    #[inline]
    pub fn width(&self) -> u32 {
        self.width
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
    pub fn entry(&self, row: u32) -> Option<AnswerId> {
        self.words[self.start(row)].as_var().map(AnswerId)
    }

    pub fn set_entry(&mut self, row: u32, entry: AnswerId) {
        let start = self.start(row);
        self.words[start] = Term::var(entry.0);
    }

    /// The words of the rows in a range, up to the first row that is not ground or has an entry in the residual
    /// program. Each row has one word before its values.
    #[inline]
    pub fn plain(&self, range: std::ops::Range<u32>) -> &[Term] {
        let words = &self.words[self.start(range.start)..self.start(range.end)];
        // Without an early exit this is a few vector instructions.
        if words.iter().fold(true, |all, word| all & word.is_ground()) {
            return words;
        }
        let (plain, stride) =
            (words.iter().take_while(|word| word.is_ground()).count(), self.width as usize + 1);
        &words[..plain - plain % stride]
    }

    /// The row with these values, or else the slot to give to [`Rows::push`].
    #[inline(always)]
    pub fn find(&self, values: &[Term]) -> Result<u32, Vacancy> {
        // When the length is a constant, the compiler unrolls the hash and the comparison.
        match *values {
            [one] => find(&self.words, &self.slots, &[one]),
            [one, two] => find(&self.words, &self.slots, &[one, two]),
            _ => find(&self.words, &self.slots, values),
        }
    }

    /// Loads into the cache the slots at which the searches for a batch of rows will start. The processor can
    /// overlap these reads, which it could not do for the searches themselves.
    pub fn warm(&self, batch: &[Term]) {
        if self.slots.len() > CACHED {
            let slot = |values| self.slots[Term::hash_all(0, values) as usize & (self.slots.len() - 1)];
            std::hint::black_box(
                batch.chunks_exact(self.width as usize).map(slot).fold(0, u32::wrapping_add),
            );
        }
    }

    /// Takes rows off a batch, up to and including the first that is not known to be true.
    #[inline(always)]
    pub fn next_unknown<'a>(&self, batch: &mut &'a [Term]) -> Option<(&'a [Term], Result<u32, Vacancy>)> {
        match self.width {
            1 => next_unknown(&self.words, &self.slots, batch, 1),
            2 => next_unknown(&self.words, &self.slots, batch, 2),
            width => next_unknown(&self.words, &self.slots, batch, width as usize),
        }
    }

    /// `total` counts the [memory](Self::bytes) of all tables, and is kept up to date.
    #[inline]
    pub fn push(&mut self, values: &[Term], vacancy: Vacancy, total: &mut usize) -> u32 {
        debug_assert!(values.len() == self.width as usize);
        if self.words.len() + values.len() >= self.words.capacity() {
            self.resize(total, Self::grow);
        }
        self.words.push(atom::TRUE);
        values.iter().for_each(|&value| self.words.push(value));
        self.len += 1;
        if self.len as usize * 8 <= self.slots.len() * 5 {
            debug_assert!(self.slots[vacancy.slot as usize] == 0, "a row was added since the search");
            self.slots[vacancy.slot as usize] = vacancy.tag | self.len;
        } else if self.len > FEW {
            self.resize(total, Self::reindex);
        }
        self.len - 1
    }

    #[cold]
    fn resize(&mut self, total: &mut usize, change: fn(&mut Self)) {
        *total -= self.bytes();
        change(self);
        *total += self.bytes();
    }

    fn grow(&mut self) {
        let needed = self.words.len() + self.width as usize + 1;
        self.words.grow(next_capacity(self.words.capacity(), needed, size_of::<Term>()));
    }

    fn reindex(&mut self) {
        self.slots = Box::default();
        // A small index grows fourfold, and a large one twofold.
        let room = self.len as usize * if self.len as usize <= CACHED { 5 } else { 3 };
        let mut slots = vec![0; room.next_power_of_two()].into_boxed_slice();
        let mask = slots.len() as u32 - 1;
        for (row, words) in (0..).zip(self.words.chunks_exact(self.width as usize + 1)) {
            let hash = Term::hash_all(0, &words[1..]) as u32;
            let mut slot = hash & mask;
            // The loop ends because there are more slots than rows.
            while slots[slot as usize] != 0 {
                slot = (slot + 1) & mask;
            }
            slots[slot as usize] = hash & !mask | (row + 1);
        }
        self.slots = slots;
    }

    /// Frees the index once no row will be added.
    #[inline]
    pub fn close(&mut self, total: &mut usize) {
        if !self.slots.is_empty() {
            self.resize(total, |rows| rows.slots = Box::default());
        }
    }

    /// It changes only when the rows or their index get a new block.
    fn bytes(&self) -> usize {
        let words = if self.words.spilled() { self.words.capacity() * size_of::<Term>() } else { 0 };
        let slots = size_of_val(&*self.slots);
        footprint(words, words) + footprint(slots, slots)
    }
}

#[inline(always)]
fn find(words: &[Term], slots: &[u32], values: &[Term]) -> Result<u32, Vacancy> {
    let stride = values.len() + 1;
    let same = |row: &[Term]| row[1..].iter().zip(values).all(|(one, other)| one == other);
    if slots.is_empty() {
        return words
            .chunks_exact(stride)
            .position(same)
            .map(|row| row as u32)
            .ok_or(Vacancy { slot: 0, tag: 0 });
    }
    let (mask, hash) = (slots.len() as u32 - 1, Term::hash_all(0, values) as u32);
    let (mut slot, tag) = (hash & mask, hash & !mask);
    // The loop ends because some slot is always empty.
    loop {
        match slots[slot as usize] {
            0 => return Err(Vacancy { slot, tag }),
            held if held & !mask == tag
                && same(&words[((held & mask) - 1) as usize * stride..][..stride]) =>
            {
                return Ok((held & mask) - 1);
            }
            _ => slot = (slot + 1) & mask,
        }
    }
}

#[inline(always)]
fn next_unknown<'a>(
    words: &[Term],
    slots: &[u32],
    batch: &mut &'a [Term],
    width: usize,
) -> Option<(&'a [Term], Result<u32, Vacancy>)> {
    debug_assert!(width > 0);
    // The loop ends because each round shortens the batch.
    loop {
        let (values, rest) = batch.split_at_checked(width)?;
        *batch = rest;
        let found = find(words, slots, values);
        if !found.is_ok_and(|row| words[row as usize * (width + 1)].is_ground()) {
            return Some((values, found));
        }
    }
}

/// Where a row that was not found would go. It is valid until the next row is added.
#[derive(Clone, Copy, Debug)]
pub struct Vacancy {
    slot: u32,
    tag: u32,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(number: i64, width: usize) -> Vec<Term> {
        (0..width as i64)
            .map(|column| Term::small(if column == 0 { number } else { number % 7 }).unwrap())
            .collect()
    }

    fn filled(count: i64, width: usize) -> Rows {
        let (mut rows, mut bytes) = (Rows::new(width as u32), 0);
        for number in 0..count {
            let vacancy = rows.find(&row(number, width)).unwrap_err();
            assert_eq!(rows.push(&row(number, width), vacancy, &mut bytes), number as u32);
        }
        rows
    }

    #[test]
    fn every_row_is_found_again_as_the_index_grows() {
        for (count, width) in [(5, 1), (9, 2), (300, 3), (30_000, 1)] {
            let rows = filled(count, width);
            assert!((0..count).all(|number| rows.find(&row(number, width)).ok() == Some(number as u32)));
            assert_eq!(rows.values(4), row(4, width));
        }
    }

    #[test]
    fn a_row_with_an_entry_is_neither_plain_nor_known() {
        let mut rows = filled(6, 2);
        rows.set_entry(3, AnswerId(9));
        assert_eq!((rows.entry(2), rows.entry(3)), (None, Some(AnswerId(9))));
        assert_eq!([1..6, 3..6, 4..6].map(|range| rows.plain(range).len() / 3), [2, 0, 2]);
        let batch = [2, 3, 4, 8, 5].map(|number| row(number, 2)).concat();
        let mut rest = batch.as_slice();
        let unknown: Vec<_> =
            std::iter::from_fn(|| rows.next_unknown(&mut rest)).map(|(_, found)| found.ok()).collect();
        assert_eq!(unknown, [Some(3), None]);
    }
}
