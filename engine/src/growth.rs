//! How the large stores of a run grow, and what they count for against the limit on memory.
//!
//! The limit must bound the real memory of the process, within 1.3 times. What a growing block really
//! takes depends on the platform:
//!
//! - Natively, the system enlarges a large block without copying it, and a page takes no memory until it
//!   is written. A large block grows by a quarter, so its capacity tells how much of it has been written.
//! - In wasm, the allocator copies a block to enlarge it. The old block stays as a hole, since wasm's
//!   memory never shrinks. Small steps would leave many holes, so a block doubles: all its earlier blocks
//!   together are then smaller than it is, and it counts twice. A block that is nearly full counts as if
//!   it had already doubled, so that a run stops before a growth that would exceed the limit.

use rustc_hash::FxHashMap;

const COPIES_TO_GROW: bool = cfg!(target_family = "wasm");

/// The most bytes that a used byte of a growing block can count for.
pub const SPREAD: usize = if COPIES_TO_GROW { 4 } else { 1 };

/// A block of fewer bytes than this doubles on every platform.
const LARGE: usize = 1 << 21;
/// A block of fewer bytes than this lies among others of its size. All of it takes memory, and its holes are used again.
const SMALL: usize = 1 << 16;
/// The bytes that the allocator itself needs for each block.
const OVERHEAD: usize = 16;

/// The capacity to which a block of items of some size grows, if it needs room for so many.
pub fn next_capacity(capacity: usize, needed: usize, size: usize) -> usize {
    if COPIES_TO_GROW && capacity * size >= SMALL {
        return capacity * needed.div_ceil(capacity).next_power_of_two();
    }
    needed.max(4).max(capacity + if capacity * size < LARGE { capacity } else { capacity / 4 })
}

/// How many bytes a block can be filled with before its footprint reaches a budget, given the bytes
/// that are allocated to it now.
pub fn usable_bytes(allocated: usize, budget: u64) -> u64 {
    if !COPIES_TO_GROW {
        return budget;
    }
    let mut last = allocated.max(1) as u64;
    while 4 * last <= budget {
        last *= 2;
    }
    last.min(budget / 2) / 16 * 15
}

/// The real memory behind a block, given the bytes that are in use and those that are allocated.
#[inline]
pub fn footprint(used: usize, allocated: usize) -> usize {
    match allocated {
        0 => 0,
        1..SMALL => allocated + OVERHEAD,
        _ if COPIES_TO_GROW => allocated.saturating_mul(if is_nearly_full(used, allocated) { 4 } else { 2 }),
        // The block grew only when it was full, so this much of it has been written.
        _ => used.max(allocated / 5 * 4),
    }
}

/// The real memory behind a hash table with this length and capacity, whose entries have this size.
/// A table that is nearly full counts double, since it holds the old and the new block while it grows.
pub fn table_footprint(length: usize, capacity: usize, size: usize) -> usize {
    let allocated = capacity / 7 * 8 * (size + 1);
    let blocks = if is_nearly_full(length, capacity) { 2 } else { 1 };
    allocated.saturating_mul(if COPIES_TO_GROW { 2 * blocks } else { blocks })
}

/// The [`table_footprint`] of a map.
pub fn map_footprint<K, V>(map: &FxHashMap<K, V>) -> usize {
    table_footprint(map.len(), map.capacity(), size_of::<(K, V)>())
}

/// Whether less than 1/32 of a block is free. A run checks its limits often enough to see a large block in
/// this state before the block grows.
fn is_nearly_full(used: usize, capacity: usize) -> bool {
    used > capacity / 32 * 31
}

/// A vector that may become large. All that is added to it must be added through these methods.
pub trait Store<T> {
    /// Makes room for `more` further items.
    fn make_room(&mut self, more: usize);
    /// As `push`.
    fn put(&mut self, item: T);
    /// Returns the room that is not in use to the allocator, if there is much of it.
    fn trim(&mut self);
    /// Returns all the room that is not in use to the allocator.
    fn compact(&mut self);
    fn footprint(&self) -> usize;
}

impl<T> Store<T> for Vec<T> {
    #[inline(always)]
    fn make_room(&mut self, more: usize) {
        if self.capacity() - self.len() < more {
            grow(self, more);
        }
    }

    #[inline(always)]
    fn put(&mut self, item: T) {
        if self.len() == self.capacity() {
            grow(self, 1);
            self.push(item);
        } else {
            // The compiler knows that there is room, and leaves out the check within `push`.
            self.push(item);
        }
    }

    fn trim(&mut self) {
        if (self.capacity() - self.len()) * size_of::<T>() > LARGE && self.capacity() / 3 * 2 > self.len() {
            self.shrink_to(self.len() + self.len() / 4);
        }
    }

    fn compact(&mut self) {
        if self.len() < self.capacity() / 8 {
            // A block that shrinks stays where it is. In wasm it would then split the free memory in two.
            let mut moved = Vec::with_capacity(self.len());
            moved.append(self);
            *self = moved;
        }
        self.shrink_to_fit();
    }

    #[inline]
    fn footprint(&self) -> usize {
        footprint(self.len() * size_of::<T>(), self.capacity() * size_of::<T>())
    }
}

#[cold]
#[inline(never)]
fn grow<T>(items: &mut Vec<T>, more: usize) {
    items.reserve_exact(next_capacity(items.capacity(), items.len() + more, size_of::<T>()) - items.len());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_store_has_little_spare_room_and_counts_until_it_is_trimmed() {
        let mut items = Vec::new();
        for item in 0..2_000_000_u64 {
            items.put(item);
            assert!(items.capacity() <= (2 * LARGE / 8).max(items.len() + items.len() / 4));
        }
        items.truncate(10);
        assert!(items.footprint() > 12_000_000);
        items.trim();
        assert!(items.footprint() < 1000 && items.len() == 10);
    }
}
