//! A list whose length depends on the number of its distinct keys, and not on how often they are added.

use std::hash::Hash;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// A list of fewer entries than this is never searched for repeats.
const SHORT: usize = 32;

/// Keys in the order in which they were added, each with the node that added it.
///
/// A key may be listed more than once. Its later entries are removed whenever the list would have to grow, so the
/// first entry of each key always stays. That is cheaper than a lookup at every addition.
pub struct Mentions<Key>(SmallVec<[(Key, u32); 2]>);

impl<Key> Default for Mentions<Key> {
    fn default() -> Self {
        Self(SmallVec::new())
    }
}

impl<Key: Copy + Eq + Hash> Mentions<Key> {
    /// Returns the bytes by which the list has grown.
    pub fn add(&mut self, key: Key, node: u32) -> usize {
        let before = self.bytes();
        if self.0.len() == self.0.capacity() && self.0.len() >= SHORT {
            self.remove_repeats();
            // Half of the list is then free, so the next search is paid for by as many additions as it has entries.
            self.0.reserve(self.0.len());
        }
        self.0.push((key, node));
        self.bytes() - before
    }

    pub fn remove_repeats(&mut self) {
        if self.0.len() > 1 {
            let mut seen = FxHashSet::default();
            self.0.retain(|(key, _)| seen.insert(*key));
        }
    }

    pub fn entries(&self) -> &[(Key, u32)] {
        &self.0
    }

    pub fn keys(&self) -> impl Iterator<Item = Key> {
        self.0.iter().map(|&(key, _)| key)
    }

    /// Empties the list, and keeps its room.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The memory that it takes besides its own size.
    pub fn bytes(&self) -> usize {
        if self.0.spilled() { self.0.capacity() * size_of::<(Key, u32)>() } else { 0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_take_no_room_and_the_first_mention_stays() {
        let mut mentions = Mentions::default();
        let bytes: usize = (0..100_000).map(|node| mentions.add(node % 3, node)).sum();
        assert_eq!((bytes, mentions.bytes()), (8 * SHORT, 8 * SHORT));
        mentions.remove_repeats();
        assert_eq!(mentions.entries(), [(0, 0), (1, 1), (2, 2)]);
    }
}
