//! Reads the arguments of a goal or of a clause's head where they lie, without copying them to the heap.

use std::hash::{Hash, Hasher};

use num_bigint::BigInt;
use rustc_hash::FxHasher;
use smallvec::SmallVec;

use super::{Cell, Memory};
use crate::term::{Term, Terms, View};

/// A walk over arguments gives up after this many symbols.
const LONGEST: u64 = 1024;

/// The arguments of one term. Each item is an argument's *key* and that argument's own arguments. The key of a
/// variable is [`Cell::ANY`]. Two other terms with different keys do not unify.
#[derive(Clone, Copy)]
pub enum Arguments<'a> {
    /// Some cells of the heap or of a record, and all the cells that those point into.
    Cells(&'a [Cell], &'a [Cell]),
    Stored(&'a [Term], &'a Terms),
}

impl<'a> Iterator for Arguments<'a> {
    type Item = (Cell, Self);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match self {
            Self::Cells(rest, all) => {
                let mut cell = *rest.split_off_first()?;
                // This ends, because a chain of bindings never forms a cycle.
                while cell.is_reference() && all[cell.address() as usize] != cell {
                    cell = all[cell.address() as usize];
                }
                if !cell.is_block() {
                    return Some((if cell.is_reference() { Cell::ANY } else { cell }, Self::NONE));
                }
                let header = all[cell.address() as usize];
                let inner = &all[cell.address() as usize + 1..][..header.arity() as usize];
                Some(match cell.is_structure() {
                    true => (header.functor(), Self::Cells(inner, all)),
                    false => (boxed_key(&mut inner.iter().map(|digit| digit.as_index() as u32)), Self::NONE),
                })
            }
            Self::Stored(rest, terms) => Some(stored(terms, *rest.split_off_first()?)),
        }
    }
}

fn stored(terms: &Terms, term: Term) -> (Cell, Arguments<'_>) {
    let small = |value: &BigInt| Cell::integer(value.try_into().ok()?);
    let key = match terms.view(term) {
        View::Compound(name, args) => {
            return (Cell::header(name, args.len() as u32), Arguments::Stored(args, terms));
        }
        View::Var(_) => Cell::ANY,
        View::Atom(_) | View::String(_) => Cell::constant(term),
        View::Small(value) => Cell::small(value as i32),
        View::Big(value) => small(value).unwrap_or_else(|| boxed_key(&mut value.iter_u32_digits())),
        View::Float(value) => boxed_key(&mut [0, 32].map(|low| (value.to_bits() >> low) as u32).into_iter()),
    };
    (key, Arguments::NONE)
}

/// The key of a float or of a large integer is a hash of the digits at its two ends. It may happen to equal the
/// key of another number, which only means that unification must tell the two apart.
fn boxed_key(digits: &mut dyn DoubleEndedIterator<Item = u32>) -> Cell {
    let mut hasher = FxHasher::default();
    (digits.size_hint().0, digits.next_back()).hash(&mut hasher);
    digits.take(32).for_each(|digit| digit.hash(&mut hasher));
    Cell::small(folded(&hasher) as i32)
}

/// A hash in 32 bits.
pub fn folded(hasher: &FxHasher) -> u32 {
    (hasher.finish() >> 32 ^ hasher.finish()) as u32
}

impl<'a> Arguments<'a> {
    pub const NONE: Self = Self::Cells(&[], &[]);

    /// `args` are terms of the heap.
    #[inline]
    pub fn on_heap(memory: &'a Memory, args: &'a [Cell]) -> Self {
        Self::Cells(args, &memory.cells)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Cells([], _) | Self::Stored([], _))
    }

    /// Whether two lists of arguments have different keys in some place, so that they cannot unify. `false`
    /// proves nothing. The symbols that are visited are added to `symbols`.
    pub fn clash(self, other: Self, symbols: &mut u64) -> bool {
        let (mut next, mut pending) = (Some((self, other)), SmallVec::<[(Self, Self); 8]>::new());
        let end = *symbols + LONGEST;
        // Each round compares all the arguments of two terms, before any of the arguments' own.
        while let Some((ones, others)) = next {
            let first = pending.len();
            for ((one, ones), (other, others)) in ones.zip(others) {
                *symbols += 1;
                if *symbols > end {
                    return false;
                } else if one != other && one != Cell::ANY && other != Cell::ANY {
                    return true;
                } else if one == other && !ones.is_empty() {
                    pending.push((ones, others));
                }
            }
            pending[first..].reverse();
            next = pending.pop();
        }
        false
    }

    /// Hashes the first [`LONGEST`] keys at all depths, or returns `None` if one of those is a variable. The
    /// order of the walk depends only on the keys so far, so arguments that unify and have a hash have the same.
    pub fn hash_whole(self, hasher: &mut FxHasher, symbols: &mut u64) -> Option<()> {
        let (mut next, mut pending) = (Some(self), SmallVec::<[Self; 8]>::new());
        let end = *symbols + LONGEST;
        while let Some(arguments) = next {
            let first = pending.len();
            for (key, inner) in arguments {
                *symbols += 1;
                if *symbols > end {
                    return Some(());
                } else if key == Cell::ANY {
                    return None;
                } else if !inner.is_empty() {
                    pending.push(inner);
                }
                key.hash(hasher);
            }
            pending[first..].reverse();
            next = pending.pop();
        }
        Some(())
    }
}
