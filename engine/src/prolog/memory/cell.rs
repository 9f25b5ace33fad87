//! The machine's word.

use std::cmp::Ordering;

use crate::term::{Term, atom};

/// A tagged word: a term, or the header of a structure. The low three bits give the kind.
///
/// An unbound variable is a cell of the heap that refers to itself. Only the flags in that cell are valid.
/// Another reference to the variable may have outdated flags, which resolving replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u64);

const REFERENCE: u64 = 0;
const INTEGER: u64 = 1;
/// An atom or a string, by its handle in the term store.
const CONSTANT: u64 = 2;
const STRUCTURE: u64 = 3;
/// A float or a large integer, laid out as a structure of small integers.
const BOXED: u64 = 4;
const HEADER: u64 = 5;
const TAG: u64 = 7;

/// A flag of a variable. The variable occurs in no structure, so binding it needs no occurs check.
const LONE: u64 = 8;
/// A flag of a variable. The next cell of the heap holds the variable's attributes.
const AWAITED: u64 = 16;
/// A flag of a variable, and the same flag of a header. See `occurs`. The second is a bit of the tag, so a header
/// has one of two tags.
const SEARCHED_VARIABLE: u64 = 32;
const SEARCHED_HEADER: u64 = 2;
/// A flag of a header. The structure is known to contain no variable.
const GROUND: u64 = 8;

/// The kind of a term, as far as its cell shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tag(u8);

impl Tag {
    pub const VARIABLE: Self = Self(REFERENCE as u8);
    pub const INTEGER: Self = Self(INTEGER as u8);
    pub const CONSTANT: Self = Self(CONSTANT as u8);
    pub const STRUCTURE: Self = Self(STRUCTURE as u8);
    pub const BOXED: Self = Self(BOXED as u8);
    /// In the order of their numbers.
    pub const ALL: [Self; 5] = [Self::VARIABLE, Self::INTEGER, Self::CONSTANT, Self::STRUCTURE, Self::BOXED];

    #[inline(always)]
    pub fn number(self) -> u32 {
        self.0.into()
    }
}

impl Cell {
    pub const NIL: Self = Self::constant(atom::NIL);
    pub const CONS: Self = Self::header(atom::CONS, 2);
    /// The key of a variable.
    pub const ANY: Self = Self::reference(0);
    /// The most arguments that a header can count.
    pub const MAX_ARITY: u32 = (1 << 28) - 1;

    #[inline]
    pub const fn reference(address: u32) -> Self {
        Self((address as u64) << 32 | REFERENCE)
    }

    #[inline]
    pub const fn lone(address: u32) -> Self {
        Self(Self::reference(address).0 | LONE)
    }

    pub const fn awaited(address: u32) -> Self {
        Self(Self::reference(address).0 | AWAITED)
    }

    #[inline]
    pub const fn structure(address: u32) -> Self {
        Self((address as u64) << 32 | STRUCTURE)
    }

    pub const fn boxed(address: u32) -> Self {
        Self((address as u64) << 32 | BOXED)
    }

    /// `term` is an atom or a string.
    #[inline]
    pub const fn constant(term: Term) -> Self {
        Self((term.bits() as u64) << 32 | CONSTANT)
    }

    #[inline]
    pub const fn header(name: Term, arity: u32) -> Self {
        Self((name.bits() as u64) << 32 | (arity as u64) << 4 | HEADER)
    }

    /// The integer, if it fits in 61 bits.
    #[inline]
    pub fn integer(value: i64) -> Option<Self> {
        (value << 3 >> 3 == value).then_some(Self((value << 3) as u64 | INTEGER))
    }

    #[inline]
    pub const fn small(value: i32) -> Self {
        Self(((value as i64) << 3) as u64 | INTEGER)
    }

    /// A count or an index, which always fits.
    #[inline]
    pub const fn index(value: usize) -> Self {
        Self((value as u64) << 3 | INTEGER)
    }

    /// The tag of a resolved term.
    #[inline(always)]
    pub fn tag(self) -> Tag {
        Tag((self.0 & TAG) as u8)
    }

    #[inline]
    pub fn is_reference(self) -> bool {
        self.0 & TAG == REFERENCE
    }

    #[inline]
    pub fn is_lone(self) -> bool {
        self.0 & (TAG | LONE) == LONE
    }

    #[inline]
    pub fn is_awaited(self) -> bool {
        self.0 & (TAG | AWAITED) == AWAITED
    }

    /// Whether binding an unbound variable takes more than a change of its cell: it is awaited or searched.
    /// Only `Memory::bind` may bind such a variable.
    #[inline]
    pub fn is_watched(self) -> bool {
        self.0 & (AWAITED | SEARCHED_VARIABLE) != 0
    }

    #[inline]
    pub fn is_searched_variable(self) -> bool {
        self.0 & SEARCHED_VARIABLE != 0
    }

    pub fn searched_variable(self) -> Self {
        Self(self.0 | SEARCHED_VARIABLE)
    }

    #[inline]
    pub fn is_structure(self) -> bool {
        self.0 & TAG == STRUCTURE
    }

    #[inline]
    pub fn is_boxed(self) -> bool {
        self.0 & TAG == BOXED
    }

    /// Whether the cell points to a header, as a structure and a boxed number do.
    #[inline]
    pub fn is_block(self) -> bool {
        self.is_structure() | self.is_boxed()
    }

    #[inline]
    pub fn is_pointer(self) -> bool {
        self.is_reference() | self.is_block()
    }

    #[inline]
    pub fn has_kind_of(self, other: Self) -> bool {
        self.0 & TAG == other.0 & TAG
    }

    #[inline]
    pub fn as_integer(self) -> Option<i64> {
        (self.0 & TAG == INTEGER).then_some(self.0 as i64 >> 3)
    }

    #[inline(always)]
    pub fn are_integers(self, other: Self) -> bool {
        (self.0 ^ INTEGER | other.0 ^ INTEGER) & TAG == 0
    }

    /// The order of two small integers.
    #[inline(always)]
    pub fn compare_integers(self, other: Self) -> Ordering {
        (self.0 as i64).cmp(&(other.0 as i64))
    }

    /// The sum, if both it and the cell are small integers.
    #[inline(always)]
    pub fn plus(self, addend: i32) -> Option<Self> {
        self.as_integer()?;
        Some(Self((self.0 as i64).checked_add(i64::from(addend) << 3)? as u64))
    }

    /// The value of a cell that [`Cell::index`] has made.
    #[inline]
    pub fn as_index(self) -> usize {
        debug_assert!(self.0 & TAG == INTEGER);
        (self.0 >> 3) as usize
    }

    #[inline]
    pub fn as_constant(self) -> Option<Term> {
        (self.0 & TAG == CONSTANT).then_some(self.name())
    }

    /// The address that a pointer points to.
    #[inline]
    pub fn address(self) -> u32 {
        (self.0 >> 32) as u32
    }

    /// The same kind of pointer, to another place.
    #[inline]
    pub fn moved_to(self, address: u32) -> Self {
        Self(u64::from(address) << 32 | self.0 & 0xFFFF_FFFF)
    }

    /// The same kind of pointer, so many cells further on.
    #[inline(always)]
    pub fn moved_by(self, cells: u32) -> Self {
        Self(self.0 + (u64::from(cells) << 32))
    }

    /// A hash of the cell, whose highest bits are the best. Each odd `factor` gives another hash.
    #[inline(always)]
    pub fn hash_by(self, factor: u64) -> u64 {
        self.0.wrapping_mul(factor)
    }

    /// The name in a header.
    #[inline]
    pub fn name(self) -> Term {
        Term::from_bits((self.0 >> 32) as u32)
    }

    /// The arity in a header.
    #[inline]
    pub fn arity(self) -> u32 {
        self.0 as u32 >> 4
    }

    /// A header without its flags, so that equal functors are equal cells.
    #[inline]
    pub fn functor(self) -> Self {
        Self(self.0 & !(GROUND | SEARCHED_HEADER))
    }

    /// As `functor`, but a cell that is not a header stays as it is.
    pub fn unmarked(self) -> Self {
        if self.0 & TAG & !SEARCHED_HEADER == HEADER { self.functor() } else { self }
    }

    /// Whether a header says that its structure is known to be ground.
    #[inline]
    pub fn is_ground(self) -> bool {
        self.0 & GROUND != 0
    }

    #[inline]
    pub fn grounded(self) -> Self {
        Self(self.0 | GROUND)
    }

    /// A header without its ground mark. Any other cell stays as it is.
    pub fn ungrounded(self) -> Self {
        if self.0 & TAG & !SEARCHED_HEADER == HEADER { Self(self.0 & !GROUND) } else { self }
    }

    #[inline]
    pub fn is_searched_header(self) -> bool {
        self.0 & SEARCHED_HEADER != 0
    }

    pub fn searched_header(self) -> Self {
        Self(self.0 | SEARCHED_HEADER)
    }

    /// The header for a copy of its structure, whose variables are new.
    #[inline]
    pub fn unsearched_header(self) -> Self {
        Self(self.0 & !SEARCHED_HEADER)
    }
}
