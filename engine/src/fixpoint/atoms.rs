//! The atoms that have been met, with an index for joins.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::program::PredicateId;
use crate::term::{Heap, Term, Value};

/// The bytes that an atom or an instance takes with its indexes, apart from its arguments and literals.
pub const ENTRY_BYTES: usize = 160;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AtomId(pub usize);

pub struct Atom {
    pub predicate: PredicateId,
    pub term: Term,
    /// Indexes in `Ground::instances`: the instances that have the atom as their head, and those that have it
    /// as a positive literal.
    pub heads: Vec<usize>,
    pub uses: Vec<usize>,
    /// Whether one of its instances has an empty body, apart from built-ins.
    pub is_fact: bool,
}

/// A predicate, alone or with a ground argument at a position.
type Key = (PredicateId, Option<(usize, Term)>);

/// Invariant: the indexed atoms come first. A join matches only those.
#[derive(Default)]
pub struct Atoms {
    pub all: Vec<Atom>,
    ids: FxHashMap<Term, AtomId>,
    /// Each list is ascending.
    index: FxHashMap<Key, Vec<AtomId>>,
    /// The positions at which some atom has a variable. The index would miss that atom, so it is not used there.
    open: FxHashSet<(PredicateId, usize)>,
}

impl Atoms {
    pub fn find(&self, term: Term) -> Option<AtomId> {
        self.ids.get(&term).copied()
    }

    pub fn add(&mut self, predicate: PredicateId, term: Term) -> AtomId {
        *self.ids.entry(term).or_insert_with(|| {
            self.all.push(Atom { predicate, term, heads: Vec::new(), uses: Vec::new(), is_fact: false });
            AtomId(self.all.len() - 1)
        })
    }

    /// An atom with variables must not be added while a join runs, since it changes the join's candidates.
    pub fn add_indexed(&mut self, heap: &Heap, predicate: PredicateId, term: Term) -> AtomId {
        let (count, id) = (self.all.len(), self.add(predicate, term));
        if id.0 == count {
            for key in heap.terms.args(term).iter().copied().enumerate().map(Some).chain([None]) {
                match key {
                    Some((at, argument)) if !argument.is_ground() => _ = self.open.insert((predicate, at)),
                    _ => self.index.entry((predicate, key)).or_default().push(id),
                }
            }
        }
        id
    }

    /// A list of indexed atoms that includes all those which unify with a pattern.
    pub fn candidates(&self, heap: &Heap, predicate: PredicateId, pattern: Value) -> &[AtomId] {
        let mut arguments =
            (0..heap.terms.args(pattern.term).len()).map(|at| (at, heap.arg(pattern, at).term));
        // The first bound argument chooses the list. Choosing the shortest list would be wrong, since that
        // may change while a join walks it.
        let key =
            arguments.find(|&(at, argument)| argument.is_ground() && !self.open.contains(&(predicate, at)));
        self.index.get(&(predicate, key)).map_or(&[], Vec::as_slice)
    }
}

impl std::ops::Index<AtomId> for Atoms {
    type Output = Atom;

    fn index(&self, id: AtomId) -> &Atom {
        &self.all[id.0]
    }
}
