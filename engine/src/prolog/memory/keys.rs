//! Quick tests on the arguments of a call, by which its clauses are chosen.

use std::cmp::Ordering;

use super::{Cell, Memory};

/// The position of a term in a call: an argument, or an argument of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub argument: u8,
    /// The position within the argument, counted from 1. It is 0 for the argument itself.
    pub inner: u8,
}

/// How two terms are related. A switch on two terms uses this as the number of its case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// The first three variants are the order of two small integers.
    Less,
    Equal,
    Greater,
    /// They do not unify.
    Clash,
    Unknown,
}

impl Relation {
    pub const ALL: [Self; 5] = [Self::Less, Self::Equal, Self::Greater, Self::Clash, Self::Unknown];

    pub fn order(self) -> Option<Ordering> {
        [Ordering::Less, Ordering::Equal, Ordering::Greater].get(self as usize).copied()
    }
}

impl Memory {
    /// The resolved term in a place of a call, or some variable if the call has no such place.
    #[inline(always)]
    pub fn term_at(&self, arguments: &[Cell], place: Place) -> Cell {
        let argument = self.resolve(arguments[usize::from(place.argument)]);
        match u32::from(place.inner) {
            0 => argument,
            inner if argument.is_structure() && inner <= self.header(argument).arity() => {
                self.arg(argument, inner - 1)
            }
            _ => Cell::ANY,
        }
    }

    /// The key of a resolved term. Two terms with different keys do not unify, unless one is a variable.
    #[inline(always)]
    pub fn key(&self, term: Cell) -> Cell {
        if term.is_block() {
            self.header(term).functor()
        } else if term.is_reference() {
            Cell::ANY
        } else {
            term
        }
    }

    /// The relation of two resolved terms, as far as their keys show it.
    #[inline(always)]
    pub fn relation(&self, left: Cell, right: Cell) -> Relation {
        if left.are_integers(right) {
            return match left.compare_integers(right) {
                Ordering::Less => Relation::Less,
                Ordering::Equal => Relation::Equal,
                Ordering::Greater => Relation::Greater,
            };
        }
        let may_unify = left.is_reference() || right.is_reference() || self.key(left) == self.key(right);
        if may_unify { Relation::Unknown } else { Relation::Clash }
    }
}
