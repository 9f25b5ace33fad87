//! One index of a procedure: its clauses, sorted into chains by the hashes of their heads.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::shape::Shape;
use super::{Clause, ClauseRef};
use crate::growth::{Store, map_footprint};

/// Some clauses in their order, as a doubly linked list.
#[derive(Clone, Copy, Default)]
pub struct Chain {
    pub first: Option<ClauseRef>,
    last: Option<ClauseRef>,
    pub length: u32,
}

#[derive(Clone, Copy, Default)]
struct Link {
    previous: Option<ClauseRef>,
    next: Option<ClauseRef>,
    /// It says which chain the clause is in.
    hash: Option<u32>,
}

/// Invariant: each clause of the procedure is in exactly one chain, until it is freed.
#[derive(Default)]
pub struct Index {
    pub shape: Shape,
    /// The clauses whose heads have no hash. Any goal may match them.
    pub open: Chain,
    hashed: FxHashMap<u32, Chain>,
    /// The link of each clause, by its slot.
    links: Vec<Link>,
    /// The greatest memory that `hashed` has had. A hash table keeps its room, but does not report it all.
    table_bytes: usize,
}

impl Index {
    pub fn new(shape: Shape) -> Self {
        Self { shape, ..Self::default() }
    }

    #[inline]
    pub fn chain(&self, hash: u32) -> Chain {
        self.hashed.get(&hash).copied().unwrap_or_default()
    }

    /// The clause that follows this one in its chain.
    #[inline]
    pub fn after(&self, clause: &Clause) -> Option<ClauseRef> {
        self.links[clause.slot as usize].next
    }

    /// Puts a clause at the end of its chain, or at the start.
    pub fn add(&mut self, clauses: &[Clause], added: ClauseRef, hash: Option<u32>, is_last: bool) {
        let chain = hash.map_or(&mut self.open, |hash| self.hashed.entry(hash).or_default());
        let (previous, next) = if is_last { (chain.last, None) } else { (None, chain.first) };
        let slot = clauses[added.at()].slot as usize;
        while self.links.len() <= slot {
            self.links.put(Link::default());
        }
        self.links[slot].hash = hash;
        chain.join(&mut self.links, clauses, previous, Some(added));
        chain.join(&mut self.links, clauses, Some(added), next);
        chain.length += 1;
        self.table_bytes = self.table_bytes.max(map_footprint(&self.hashed));
    }

    pub fn remove(&mut self, clauses: &[Clause], removed: ClauseRef) {
        let Link { previous, next, hash } = self.links[clauses[removed.at()].slot as usize];
        let chain = match hash.map(|hash| self.hashed.entry(hash)) {
            Some(Entry::Occupied(chain)) if chain.get().length == 1 => {
                chain.remove();
                return;
            }
            Some(Entry::Occupied(chain)) => chain.into_mut(),
            _ => &mut self.open,
        };
        chain.join(&mut self.links, clauses, previous, next);
        chain.length -= 1;
    }

    /// Its memory, apart from that of its shape.
    #[inline]
    pub fn bytes(&self) -> usize {
        self.table_bytes + self.links.footprint()
    }
}

impl Chain {
    /// Makes two clauses neighbours. `None` stands for an end of the chain.
    #[inline]
    fn join(
        &mut self,
        links: &mut [Link],
        clauses: &[Clause],
        before: Option<ClauseRef>,
        after: Option<ClauseRef>,
    ) {
        let slot = |clause: ClauseRef| clauses[clause.at()].slot as usize;
        *before.map_or(&mut self.first, |before| &mut links[slot(before)].next) = after;
        *after.map_or(&mut self.last, |after| &mut links[slot(after)].previous) = before;
    }
}
