//! The rows of the machine's tables. All of them are in one vector, and each table links its own in a list. So a
//! table with few rows needs no block of its own.

use std::ops::{Index, IndexMut};

use hashbrown::HashTable;

use super::words::Words;
use crate::document::Truth;
use crate::growth::{Store, table_footprint};

/// A later row has a greater id.
pub type RowId = u32;

/// The end of a list of rows. It is greater than every id.
pub const NO_ROW: RowId = u32::MAX;

/// The values of a call's variables in one answer. In a table with modes, those values are the row's *key*, and the
/// aggregated arguments follow them. In any other table the whole row is its key.
#[derive(Clone, Copy)]
pub struct Row {
    /// The place of the row's words.
    pub start: u32,
    /// The hash of the key's words. It is 0 in a row that is never looked up.
    pub hash: u32,
    pub next: RowId,
    /// `None` while the row is conditional. A row that a better one has replaced is false.
    pub truth: Option<Truth>,
    pub is_ground: bool,
}

/// The rows of one table, oldest first.
#[derive(Clone, Copy)]
pub struct List {
    pub first: RowId,
    pub last: RowId,
}

impl List {
    pub const EMPTY: Self = Self { first: NO_ROW, last: NO_ROW };
}

#[derive(Default)]
pub struct Rows(Vec<Row>);

impl Rows {
    /// The id that the next row gets.
    #[inline]
    pub fn end(&self) -> RowId {
        self.0.len() as u32
    }

    #[inline]
    pub fn get(&self, id: RowId) -> Option<&Row> {
        self.0.get(id as usize)
    }

    /// A row and the later rows of its table.
    #[inline]
    pub fn from(&self, first: RowId) -> impl Iterator<Item = RowId> {
        let some = |id| (id != NO_ROW).then_some(id);
        std::iter::successors(some(first), move |&id| some(self[id].next))
    }

    #[inline]
    pub fn append(&mut self, list: &mut List, row: Row) -> RowId {
        let id = self.end();
        self.0.put(row);
        self.link(list, id);
        id
    }

    #[inline]
    fn link(&mut self, list: &mut List, id: RowId) {
        self[id].next = NO_ROW;
        match std::mem::replace(&mut list.last, id) {
            NO_ROW => list.first = id,
            previous => self[previous].next = id,
        }
    }

    /// Takes the false rows out of a list that nothing is reading.
    pub fn remove_false(&mut self, list: &mut List) {
        let mut id = std::mem::replace(list, List::EMPTY).first;
        // The loop ends because each row links to a later one.
        while let Some(&Row { next, truth, .. }) = self.get(id) {
            if truth != Some(Truth::False) {
                self.link(list, id);
            }
            id = next;
        }
    }

    pub fn bytes(&self) -> usize {
        self.0.footprint()
    }
}

impl Index<RowId> for Rows {
    type Output = Row;

    #[inline]
    fn index(&self, id: RowId) -> &Row {
        &self.0[id as usize]
    }
}

impl IndexMut<RowId> for Rows {
    #[inline]
    fn index_mut(&mut self, id: RowId) -> &mut Row {
        &mut self.0[id as usize]
    }
}

/// A table or a row, with the place of its words and their hash.
#[derive(Clone, Copy)]
pub struct Entry {
    pub hash: u32,
    pub start: u32,
    pub id: u32,
}

/// Tables or rows, found by their words. Growing reads no words, and a search reads nothing else.
#[derive(Default)]
pub struct ByWords(HashTable<Entry>);

/// The hash table takes its tags from the high bits of a hash, and its places from the low bits.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl ByWords {
    /// The id of the entry whose words start with those of the draft, which have this hash.
    #[inline]
    pub fn find(&self, words: &Words, hash: u32) -> Option<u32> {
        self.0
            .find(spread(hash), |entry| entry.hash == hash && words.matches(entry.start))
            .map(|entry| entry.id)
    }

    pub fn insert(&mut self, entry: Entry) {
        self.0.insert_unique(spread(entry.hash), entry, |entry| spread(entry.hash));
    }

    pub fn remove(&mut self, hash: u32, id: u32) {
        _ = self.0.find_entry(spread(hash), |entry| entry.id == id).map(|found| found.remove());
    }

    pub fn retain(&mut self, keeps: impl Fn(u32) -> bool) {
        self.0.retain(|entry| keeps(entry.id));
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn capacity(&self) -> usize {
        self.0.capacity()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        table_footprint(self.0.len(), self.0.capacity(), size_of::<Entry>())
    }
}
