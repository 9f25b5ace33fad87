//! The flat store in which every distinct term exists once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::{SmallVec, smallvec};

use super::atom;
use crate::growth::{self, Store};

/// A term of one [`Terms`] store. Two terms are identical exactly if their handles are equal.
///
/// The low two bits give the kind; a compound's third bit says that it contains a variable.
/// Variables are numbers, which mean something only within a clause, a call or an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term(u32);

const VAR: u32 = 0;
const SMALL: u32 = 1;
const CONSTANT: u32 = 2;
const COMPOUND: u32 = 3;
const OPEN: u32 = 4;

impl Term {
    #[inline]
    pub const fn var(number: u32) -> Self {
        Self(number << 2 | VAR)
    }

    pub(super) const fn constant(index: u32) -> Self {
        Self(index << 2 | CONSTANT)
    }

    /// The handle as a number, for a machine that packs it into a word of its own.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// The integer, if it fits in a handle.
    #[inline]
    pub fn small(value: i64) -> Option<Self> {
        (-(1 << 29)..1 << 29).contains(&value).then_some(Self((value as u32) << 2 | SMALL))
    }

    #[inline]
    pub fn as_var(self) -> Option<u32> {
        (self.0 & 3 == VAR).then_some(self.0 >> 2)
    }

    #[inline]
    pub fn as_small(self) -> Option<i64> {
        (self.0 & 3 == SMALL).then_some(i64::from(self.0 as i32 >> 2))
    }

    #[inline]
    pub fn is_compound(self) -> bool {
        self.0 & 3 == COMPOUND
    }

    /// A small number that no other compound has. Other modules use it as an index into their own arrays.
    #[inline]
    pub fn ordinal(self) -> Option<usize> {
        self.is_compound().then_some((self.0 >> 3) as usize / (HEADER + 1))
    }

    #[inline]
    pub fn is_ground(self) -> bool {
        (self.0 & 3 != VAR) & (self.0 & 7 != COMPOUND | OPEN)
    }

    /// A hash of a sequence of terms. Both its high and its low bits are well mixed.
    #[inline]
    pub fn hash_all(seed: u32, terms: &[Term]) -> u64 {
        Self::hash_each(seed, terms.iter().copied())
    }

    #[inline]
    pub fn hash_each(seed: u32, terms: impl Iterator<Item = Term>) -> u64 {
        let mix = |hash: u64, word: u32| {
            (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let hash = terms.fold(mix(0, seed), |hash, term| mix(hash, term.0));
        hash ^ hash >> 32
    }
}

/// An atomic term that does not fit in a handle.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Constant {
    Atom(Box<str>),
    String(Box<str>),
    /// An integer that is too large for [`Term::small`].
    Integer(BigInt),
    /// The bits of an `f64`, which is never NaN.
    Float(u64),
}

/// The outermost layer of a term.
#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    Var(u32),
    Small(i64),
    Big(&'a BigInt),
    Float(f64),
    Atom(&'a str),
    String(&'a str),
    /// The name, which is an atom, and at least one argument.
    Compound(Term, &'a [Term]),
}

/// Words before a compound's arguments: its name, its arity and its size.
const HEADER: usize = 3;

/// How much of a long constant's length counts as one symbol of a term's size.
const SYMBOL_LENGTH: usize = 16;

/// All terms of one program and its runs. It only grows during a run, and dropping it needs no recursion.
#[derive(Clone)]
pub struct Terms {
    constants: Vec<Constant>,
    constant_index: HashTable<u32>,
    constant_bytes: usize,
    words: Vec<Term>,
    compound_index: HashTable<Term>,
    /// The memory of the evaluators that wait for the one which is using the store.
    waiting_bytes: usize,
}

/// A state of a [`Terms`] store to come back to.
#[derive(Clone, Copy)]
pub struct Extent {
    constants: usize,
    words: usize,
}

impl Extent {
    fn contains(self, term: Term) -> bool {
        match term.0 & 3 {
            CONSTANT => ((term.0 >> 2) as usize) < self.constants,
            COMPOUND => ((term.0 >> 3) as usize) < self.words,
            _ => true,
        }
    }
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms = Self {
            constants: Vec::new(),
            constant_index: HashTable::new(),
            constant_bytes: 0,
            words: Vec::new(),
            compound_index: HashTable::new(),
            waiting_bytes: 0,
        };
        for name in atom::ALL {
            terms.atom(name);
        }
        terms
    }
}

impl Constant {
    /// A measure of what it costs to keep and to print the constant. An integer counts its bits and a text
    /// only its bytes, because digits are much slower to print.
    fn length(&self) -> usize {
        match self {
            Self::Atom(text) | Self::String(text) => text.len(),
            Self::Integer(value) => value.bits() as usize,
            Self::Float(_) => 8,
        }
    }

    fn bytes(&self) -> usize {
        let length = if matches!(self, Self::Integer(_)) { self.length() / 8 } else { self.length() };
        // This is the smallest block that an allocator hands out, and the overhead of a larger one.
        (length + 16).max(32)
    }

    /// An atom hashes as its text, so that it can be looked up without being allocated.
    fn hash(&self) -> u64 {
        match self {
            Self::Atom(text) => FxBuildHasher.hash_one(&**text),
            other => FxBuildHasher.hash_one(other),
        }
    }
}

impl Terms {
    pub fn atom(&mut self, name: &str) -> Term {
        let same =
            |&index: &u32| matches!(&self.constants[index as usize], Constant::Atom(text) if **text == *name);
        match self.constant_index.find(FxBuildHasher.hash_one(name), same) {
            Some(&index) => Term::constant(index),
            None => self.constant(Constant::Atom(name.into())),
        }
    }

    pub fn string(&mut self, text: &str) -> Term {
        self.constant(Constant::String(text.into()))
    }

    pub fn float(&mut self, value: f64) -> Term {
        self.constant(Constant::Float(value.to_bits()))
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Term {
        Term::small(value).unwrap_or_else(|| self.constant(Constant::Integer(value.into())))
    }

    pub fn big_integer(&mut self, value: BigInt) -> Term {
        value.to_i64().and_then(Term::small).unwrap_or_else(|| self.constant(Constant::Integer(value)))
    }

    fn constant(&mut self, constant: Constant) -> Term {
        let Self { constants, constant_index, .. } = self;
        let hash = constant.hash();
        if let Some(&index) = constant_index.find(hash, |&index| constants[index as usize] == constant) {
            return Term::constant(index);
        }
        let index = constants.len() as u32;
        // A result of arithmetic may have far more room than digits. Its clone has none to spare.
        let constant = if let Constant::Integer(value) = &constant {
            Constant::Integer(value.clone())
        } else {
            constant
        };
        self.constant_bytes += constant.bytes();
        constants.put(constant);
        constant_index.insert_unique(hash, index, |&index| constants[index as usize].hash());
        Term::constant(index)
    }

    /// `name(args…)`, or the atom itself if there are no arguments.
    pub fn compound(&mut self, name: Term, args: &[Term]) -> Term {
        if args.is_empty() {
            return name;
        }
        let hash = Term::hash_all(name.0, args);
        let same = |&term: &Term| {
            let (held, others) = parts(&self.words, term);
            held == name
                && others.len() == args.len()
                && others.iter().zip(args).all(|(one, other)| one == other)
        };
        if let Some(&term) = self.compound_index.find(hash, same) {
            return term;
        }
        let size = args.iter().fold(self.size(name), |size, &arg| size.saturating_add(self.size(arg)));
        let term = handle(self.words.len(), args);
        if self.compound_index.len() == self.compound_index.capacity() {
            self.grow_index();
        }
        self.words.make_room(HEADER + args.len());
        self.words.extend([name, Term(args.len() as u32), Term(size)]);
        self.words.extend_from_slice(args);
        self.compound_index.insert_unique(hash, term, |&term| hash_of(&self.words, term));
        term
    }

    /// Replaces the index of the compounds by one with twice the room. It reads the compounds in the order in which
    /// they are stored. The hash table would read them in its own order, and miss the processor's cache for each.
    #[cold]
    fn grow_index(&mut self) {
        let room = 2 * std::mem::take(&mut self.compound_index).len();
        self.compound_index = HashTable::with_capacity(room.max(1));
        let mut at = 0;
        // The loop ends because each round moves past a compound.
        while at < self.words.len() {
            let (name, args) = parts(&self.words, handle(at, &[]));
            let rehash = |&term: &Term| hash_of(&self.words, term);
            self.compound_index.insert_unique(Term::hash_all(name.0, args), handle(at, args), rehash);
            at += HEADER + args.len();
        }
    }

    /// `[items… | tail]`
    pub fn list(&mut self, items: &[Term], tail: Term) -> Term {
        items.iter().rev().fold(tail, |tail, &item| self.compound(atom::CONS, &[item, tail]))
    }

    #[inline]
    pub fn view(&self, term: Term) -> View<'_> {
        match term.0 & 3 {
            VAR => View::Var(term.0 >> 2),
            SMALL => View::Small(i64::from(term.0 as i32 >> 2)),
            CONSTANT => match &self.constants[(term.0 >> 2) as usize] {
                Constant::Atom(text) => View::Atom(text),
                Constant::String(text) => View::String(text),
                Constant::Integer(value) => View::Big(value),
                Constant::Float(bits) => View::Float(f64::from_bits(*bits)),
            },
            _ => {
                let (name, args) = parts(&self.words, term);
                View::Compound(name, args)
            }
        }
    }

    /// The name and arguments of a compound; any other term is its own name and has none.
    #[inline]
    pub fn parts(&self, term: Term) -> (Term, &[Term]) {
        if term.is_compound() { parts(&self.words, term) } else { (term, &[]) }
    }

    #[inline]
    pub fn args(&self, term: Term) -> &[Term] {
        self.parts(term).1
    }

    /// The text of an atom; empty for any other term.
    pub fn text(&self, atom: Term) -> &str {
        match self.view(atom) {
            View::Atom(text) => text,
            _ => "",
        }
    }

    /// The number of symbols in the printed term, so a shared subterm counts each time that it occurs. The
    /// count stops at `u32::MAX`.
    #[inline]
    pub fn size(&self, term: Term) -> u32 {
        match term.0 & 3 {
            COMPOUND => self.words[(term.0 >> 3) as usize + 2].0,
            CONSTANT => 1 + (self.constants[(term.0 >> 2) as usize].length() / SYMBOL_LENGTH) as u32,
            _ => 1,
        }
    }

    /// Visits each occurrence of a variable, from left to right.
    pub fn each_var(&self, term: Term, mut visit: impl FnMut(u32)) {
        let mut pending: SmallVec<[Term; 16]> = smallvec![term];
        while let Some(term) = pending.pop() {
            match term.as_var() {
                Some(number) => visit(number),
                None => pending.extend(self.args(term).iter().rev().copied().filter(|arg| !arg.is_ground())),
            }
        }
    }

    /// The items of a list, and what follows the last item: `[]` if the list is proper.
    pub fn items(&self, mut list: Term) -> (Vec<Term>, Term) {
        let mut items = Vec::new();
        while let (atom::CONS, &[item, rest]) = self.parts(list) {
            items.push(item);
            list = rest;
        }
        (items, list)
    }

    /// Whether the term is an atom or a compound.
    pub fn is_callable(&self, term: Term) -> bool {
        matches!(self.view(term), View::Atom(_) | View::Compound(..))
    }

    /// Whether handles are about to run out. A run must stop then, whatever its memory limit.
    pub fn is_full(&self) -> bool {
        self.words.len().max(self.constants.len()) > 3 << 27
    }

    /// The memory of the store, and of the evaluators that are [waiting](Self::lend).
    pub fn bytes(&self) -> usize {
        let (compounds, constants) = (&self.compound_index, &self.constant_index);
        self.words.footprint()
            + self.constants.footprint()
            + self.constant_bytes
            + growth::table_footprint(compounds.len(), compounds.capacity(), size_of::<Term>())
            + growth::table_footprint(constants.len(), constants.capacity(), size_of::<u32>())
            + self.waiting_bytes
    }

    /// Lends the store to another evaluator. The lender's own memory counts against the borrower's limit.
    pub fn lend<T>(&mut self, own_bytes: usize, borrower: impl FnOnce(&mut Self) -> T) -> T {
        self.waiting_bytes += own_bytes;
        let result = borrower(self);
        self.waiting_bytes -= own_bytes;
        result
    }

    pub fn extent(&self) -> Extent {
        Extent { constants: self.constants.len(), words: self.words.len() }
    }

    /// Frees the terms that a finished run has added, so that the next run has their memory. The terms
    /// in `kept` survive with new handles. No other handle that is younger than `start` may be used again.
    ///
    /// It does nothing if there is little to gain: if the run has added few terms, or if many must be kept.
    pub fn rewind(&mut self, start: Extent, kept: &mut [&mut [Term]]) {
        let added = self.words.len() - start.words + self.constants.len() - start.constants;
        // All the older terms are indexed again below, which must be worth the time.
        if added < (1 << 16).max((start.words + start.constants) / 8) {
            return;
        }
        let (mut moved, mut pending) = (FxHashMap::default(), Vec::new());
        for &term in kept.iter().flat_map(|terms| terms.iter()) {
            pending.push(term);
            while let Some(term) = pending.pop() {
                if !start.contains(term) && moved.insert(term, term).is_none() && term.is_compound() {
                    let (name, args) = self.parts(term);
                    pending.extend(args.iter().chain([&name]));
                }
                if moved.len() > added / 32 {
                    return;
                }
            }
        }
        // The parts of a compound are constants or older compounds, so this order puts them before it.
        let mut survivors: Vec<Term> = moved.keys().copied().collect();
        survivors.sort_unstable_by_key(|&term| (term.is_compound(), term));
        let (constants, compounds) =
            survivors.split_at(survivors.partition_point(|term| !term.is_compound()));
        let values: Vec<Constant> =
            constants.iter().map(|term| self.constants[(term.0 >> 2) as usize].clone()).collect();
        let parts: Vec<(Term, SmallVec<[Term; 4]>)> =
            compounds.iter().map(|&term| self.parts(term)).map(|(name, args)| (name, args.into())).collect();
        self.truncate(start);
        for (&term, value) in constants.iter().zip(values) {
            moved.insert(term, self.constant(value));
        }
        for (&term, (name, mut args)) in compounds.iter().zip(parts) {
            let new = |term: Term| *moved.get(&term).unwrap_or(&term);
            args.iter_mut().for_each(|arg| *arg = new(*arg));
            moved.insert(term, self.compound(new(name), &args));
        }
        kept.iter_mut()
            .flat_map(|terms| terms.iter_mut())
            .for_each(|term| *term = *moved.get(term).unwrap_or(term));
    }

    /// Removes all terms that are younger than `end`, and frees their memory.
    fn truncate(&mut self, end: Extent) {
        let Self { constants, constant_index, words, compound_index, .. } = self;
        self.constant_bytes -=
            constants.drain(end.constants..).map(|constant| constant.bytes()).sum::<usize>();
        words.truncate(end.words);
        constant_index.retain(|&mut index| (index as usize) < end.constants);
        compound_index.retain(|&mut term| end.contains(term));
        constants.compact();
        words.compact();
        constant_index.shrink_to_fit(|&index| constants[index as usize].hash());
        compound_index.shrink_to_fit(|&term| hash_of(words, term));
    }
}

/// The handle of the compound with these arguments whose words start at a place.
#[inline]
fn handle(at: usize, args: &[Term]) -> Term {
    let open = if args.iter().all(|arg| arg.is_ground()) { 0 } else { OPEN };
    Term((at as u32) << 3 | open | COMPOUND)
}

#[inline]
fn parts(words: &[Term], compound: Term) -> (Term, &[Term]) {
    let at = (compound.0 >> 3) as usize;
    (words[at], &words[at + HEADER..][..words[at + 1].0 as usize])
}

/// The hash under which a stored compound is in the index.
#[inline]
fn hash_of(words: &[Term], compound: Term) -> u64 {
    let (name, args) = parts(words, compound);
    Term::hash_all(name.0, args)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rewinding_frees_all_but_the_old_and_the_kept_terms() {
        let mut terms = Terms::default();
        let build = |terms: &mut Terms, name: &str, inner: Term| {
            let (name, large) = (terms.atom(name), terms.integer(i64::MAX - name.len() as i64));
            let list = terms.list(&[large, Term::var(0), inner], atom::NIL);
            terms.compound(name, &[list, list])
        };
        let old = build(&mut terms, "old", atom::TRUE);
        let start = terms.extent();
        (0..50_000).for_each(|number| _ = build(&mut terms, &number.to_string(), old));
        let mut kept = [build(&mut terms, "younger", old), old, Term::var(1)];
        terms.rewind(start, &mut [&mut kept]);
        assert!(terms.bytes() < 20_000);
        let old_again = build(&mut terms, "old", atom::TRUE);
        assert_eq!(kept, [build(&mut terms, "younger", old), old_again, Term::var(1)]);
    }
}
