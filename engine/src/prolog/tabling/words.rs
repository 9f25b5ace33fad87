//! How the machine's tables hold their calls and answers: as words, with the symbols of each term in prefix order.
//!
//! A call or an answer is written once, and is then hashed and compared as one slice. Interning it in the term
//! store would cost a lookup for each of its structures. Only a large ground argument is interned, since it is likely to
//! share most of its parts with those of other calls. The encoding has two properties that the tables rely on:
//!
//! - Variables are numbered in the order in which they are met, so two terms have the same words exactly if they
//!   are variants.
//! - The words of a term are never a proper prefix of the words of another term, so no length needs to be kept.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use crate::growth::{Store, map_footprint};
use crate::limit::Limit;
use crate::program::Indicator;
use crate::prolog::memory::{Cell, Memory, copy};
use crate::term::{Term, atom};

// A variable, an atom, a string and a small integer are written as their handles. Each other term starts with one of
// the following marks, whose two low bits are those of a compound's handle. The bits above a mark may hold a count.

/// A list cell. Its head and its tail follow.
const LIST: u32 = 0b0011;
/// A structure, with its arity. Its name and its arguments follow.
const STRUCTURE: u32 = 0b0111;
/// A boxed number, with the count of its digits. Its kind and its digits follow.
const BOXED: u32 = 0b1011;
/// An integer that fits in a cell but not in a handle. Its two halves follow.
const WIDE: u32 = 0b1111;
/// A term of the term store. Its handle follows.
const STORED: u32 = WIDE | 1 << MARK_BITS;
const MARK_BITS: u32 = 4;

/// What looking up a call costs, in steps. The lookup is likely to miss the processor's cache.
const CALLING: u64 = 4;

/// A ground structure that takes more words than this is interned.
const LARGE: u32 = 1024;
/// Up to this many variables are numbered without a hash table.
const FEW: usize = 8;

/// The words of all calls and rows. They end with the *draft*: the terms that have been written since
/// [`Words::begin`], which share one numbering of their variables. A draft stays unless it is discarded.
#[derive(Default)]
pub struct Words {
    words: Vec<u32>,
    /// The place at which the draft starts.
    pub draft: u32,
    /// The variables of the draft, by their numbers.
    pub variables: Vec<Cell>,
    /// Some structure of the draft contains a variable.
    pub has_inner_variable: bool,
    /// The size of the draft's structures and boxed numbers, which is held to the limit on the size of a term.
    symbols: u64,
    /// The number of each variable after the first few, by its address.
    numbers: FxHashMap<u32, u32>,
    /// The arguments that are yet to be written. The stack is kept here so that it is allocated only once.
    pending: Vec<Cell>,
}

impl Words {
    #[inline]
    pub fn begin(&mut self) {
        if self.variables.len() > FEW {
            self.numbers = FxHashMap::default();
        }
        self.variables.clear();
        (self.draft, self.has_inner_variable, self.symbols) = (self.end(), false, 0);
    }

    #[inline]
    pub fn end(&self) -> u32 {
        self.words.len() as u32
    }

    /// Removes the words of the draft. Its variables can still be read.
    #[inline]
    pub fn discard(&mut self) {
        self.words.truncate(self.draft as usize);
    }

    /// Begins a draft with the goal `name(args…)`.
    #[inline]
    pub fn write_goal(&mut self, memory: &mut Memory, name: Term, args: &[Cell]) -> Result<(), Limit> {
        self.begin();
        match args.len() {
            0 => self.words.put(name.bits()),
            arity => self.write_header(Cell::header(name, arity as u32)),
        }
        memory.steps += CALLING + args.len() as u64 / 2;
        args.iter().try_for_each(|&arg| self.write(memory, arg))
    }

    /// Writes the arguments of a structure that have these positions.
    #[inline]
    pub fn write_arguments(
        &mut self,
        memory: &mut Memory,
        structure: Cell,
        mut positions: Range<u32>,
    ) -> Result<(), Limit> {
        memory.steps += positions.len() as u64 / 2;
        positions.try_for_each(|at| self.write(memory, memory.at(structure.address() + 1 + at)))
    }

    /// Writes a stored term without copying it. These words can be read, but a draft may have other words for the
    /// same term.
    pub fn write_stored(&mut self, term: Term) {
        if term.as_small().is_none() {
            self.words.put(STORED);
        }
        self.words.put(term.bits());
    }

    #[inline(always)]
    fn write(&mut self, memory: &mut Memory, term: Cell) -> Result<(), Limit> {
        let term = memory.resolve(term);
        match handle_of(term) {
            Some(handle) => self.words.put(handle.bits()),
            None if term.is_reference() => self.write_variable(term),
            None => self.write_or_intern(memory, term)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn write_header(&mut self, header: Cell) {
        if header == Cell::CONS {
            self.words.put(LIST);
        } else {
            self.words.put(header.arity() << MARK_BITS | STRUCTURE);
            self.words.put(header.name().bits());
        }
    }

    #[inline]
    fn write_variable(&mut self, variable: Cell) {
        let next = self.variables.len() as u32;
        let number = match self.variables.iter().take(FEW).position(|&known| known == variable) {
            Some(number) => number as u32,
            None if self.variables.len() < FEW => next,
            None => self.number_among_many(variable),
        };
        if number == next {
            self.variables.put(variable);
        }
        self.words.put(Term::var(number).bits());
    }

    #[cold]
    fn number_among_many(&mut self, variable: Cell) -> u32 {
        *self.numbers.entry(variable.address()).or_insert(self.variables.len() as u32)
    }

    /// Writes a resolved argument that is not a variable.
    #[inline(never)]
    fn write_or_intern(&mut self, memory: &mut Memory, term: Cell) -> Result<(), Limit> {
        let (start, before) = (self.end(), self.symbols);
        let is_ground = self.write_symbols(memory, term)?;
        self.has_inner_variable |= !is_ground;
        if self.end() - start > LARGE && is_ground && term.is_structure() {
            self.words.truncate(start as usize);
            self.write_stored(copy::variant(memory, term)?);
        } else {
            memory.steps += self.symbols - before;
        }
        Ok(())
    }

    /// Writes all the symbols of a resolved term, and returns whether the term is ground.
    #[inline]
    fn write_symbols(&mut self, memory: &Memory, mut term: Cell) -> Result<bool, Limit> {
        let mut is_ground = true;
        self.pending.clear();
        // Each round takes the next symbol of the term.
        loop {
            term = self.write_items(memory, term)?;
            if term.is_structure() {
                let header = memory.header(term).functor();
                self.symbols += u64::from(header.arity());
                memory.check_size(self.symbols)?;
                self.write_header(header);
                if let Some(next) = self.write_handles(memory, memory.args(term)) {
                    term = next;
                    continue;
                }
            } else if let Some(handle) = handle_of(term) {
                self.words.put(handle.bits());
            } else if term.is_reference() {
                is_ground = false;
                self.write_variable(term);
            } else {
                self.write_number(memory, term)?;
            }
            let Some(next) = self.pending.pop() else { return Ok(is_ground) };
            term = memory.resolve(next);
        }
    }

    /// Writes the cells of a list for as long as their items have handles, and returns the rest of the list.
    #[inline(always)]
    fn write_items(&mut self, memory: &Memory, mut list: Cell) -> Result<Cell, Limit> {
        // The occurs check keeps every list finite.
        while let Some((item, rest)) = memory.pair(list, atom::CONS)
            && let Some(handle) = handle_of(item)
        {
            self.words.put(LIST);
            self.words.put(handle.bits());
            (list, self.symbols) = (rest, self.symbols + 2);
        }
        memory.check_size(self.symbols).map(|()| list)
    }

    /// Writes arguments for as long as they have handles. Returns the first one that has none, and leaves the later
    /// ones pending.
    #[inline(always)]
    fn write_handles(&mut self, memory: &Memory, args: &[Cell]) -> Option<Cell> {
        let mut args = args.iter();
        // The loop ends with the arguments.
        loop {
            let arg = memory.resolve(*args.next()?);
            let Some(handle) = handle_of(arg) else {
                args.rev().for_each(|&later| self.pending.put(later));
                return Some(arg);
            };
            self.words.put(handle.bits());
        }
    }

    /// Writes a number that has no handle.
    #[inline(never)]
    fn write_number(&mut self, memory: &Memory, number: Cell) -> Result<(), Limit> {
        if let Some(value) = number.as_integer() {
            [WIDE, value as u32, (value >> 32) as u32].into_iter().for_each(|word| self.words.put(word));
            return Ok(());
        }
        let header = memory.header(number);
        self.symbols += u64::from(header.arity() / 4);
        memory.check_size(self.symbols)?;
        self.words.make_room(2 + header.arity() as usize);
        self.words.extend([header.arity() << MARK_BITS | BOXED, header.name().bits()]);
        self.words.extend(memory.args(number).iter().map(|digit| digit.as_index() as u32));
        Ok(())
    }

    /// The name and the arity of the goal at a place.
    pub fn indicator(&self, start: u32) -> Indicator {
        match self.words[start as usize..] {
            [LIST, ..] => (atom::CONS, 2),
            [mark, name, ..] if mark % (1 << MARK_BITS) == STRUCTURE => {
                (Term::from_bits(name), mark >> MARK_BITS)
            }
            _ => (Term::from_bits(self.words[start as usize]), 0),
        }
    }

    /// The hash of the draft.
    #[inline]
    pub fn hash(&self) -> u32 {
        FxBuildHasher.hash_one(&self.words[self.draft as usize..]) as u32
    }

    /// Whether the terms at a place before the draft are those of the draft. There must be at least as many of them.
    #[inline]
    pub fn matches(&self, start: u32) -> bool {
        let (held, draft) = (&self.words[start as usize..], &self.words[self.draft as usize..]);
        held.iter().zip(draft).all(|(one, other)| one == other)
    }

    /// Reads the terms from a place on. `is_ground` promises that the terms to be read have no variable.
    #[inline]
    pub fn reader(&self, start: u32, is_ground: bool) -> Reader<'_> {
        Reader { words: &self.words, at: start as usize, variables: Vec::new(), is_ground }
    }

    pub fn bytes(&self) -> usize {
        self.words.footprint()
            + self.variables.footprint()
            + map_footprint(&self.numbers)
            + self.pending.footprint()
    }
}

/// The handle of a resolved term that is an atom, a string or a small integer.
#[inline(always)]
fn handle_of(term: Cell) -> Option<Term> {
    term.as_constant().or_else(|| Term::small(term.as_integer()?))
}

/// The inverse of [`handle_of`]. It is `None` for a mark and for a variable.
#[inline(always)]
fn cell_of(word: u32) -> Option<Cell> {
    let handle = Term::from_bits(word);
    match handle.as_small() {
        Some(value) => Some(Cell::small(value as i32)),
        None => (handle.is_ground() && !handle.is_compound()).then_some(Cell::constant(handle)),
    }
}

/// Puts fresh instances of consecutive terms on the heap.
pub struct Reader<'w> {
    words: &'w [u32],
    at: usize,
    /// The variables, by their numbers. Those that are missing are added when they are read.
    pub variables: Vec<Cell>,
    is_ground: bool,
}

impl Reader<'_> {
    #[inline(always)]
    pub fn term(&mut self, memory: &mut Memory) -> Cell {
        cell_of(self.words[self.at]).inspect(|_| self.at += 1).unwrap_or_else(|| self.any_term(memory))
    }

    #[inline(never)]
    fn any_term(&mut self, memory: &mut Memory) -> Cell {
        // `holes` has the addresses of the arguments that are yet to be filled in, in the innermost structure.
        // `outer` has those of the structures around it.
        let (start, mut outer) = (self.at, SmallVec::<[Range<u32>; 8]>::new());
        let (mut root, mut holes) = (None, 0..0);
        // Each round reads a symbol.
        loop {
            let (hole, (cell, inner)) = (holes.next(), self.symbol(memory));
            match hole {
                Some(address) => memory.overwrite(address, cell),
                None => root = Some(cell),
            }
            if inner.is_empty() {
                if holes.is_empty() {
                    let Some(rest) = outer.pop() else { break };
                    holes = rest;
                }
            } else {
                if !holes.is_empty() {
                    outer.push(holes);
                }
                holes = inner;
            }
        }
        memory.steps += (self.at - start) as u64 / 2;
        root.unwrap_or(Cell::NIL)
    }

    #[inline(always)]
    fn word(&mut self) -> u32 {
        self.at += 1;
        self.words[self.at - 1]
    }

    /// Reads a symbol. For a structure, it also returns the addresses of the arguments that are yet to be read.
    #[inline(always)]
    fn symbol(&mut self, memory: &mut Memory) -> (Cell, Range<u32>) {
        let (word, address) = (self.word(), memory.top());
        if word == LIST {
            return (Cell::structure(address), self.items(memory));
        }
        if word % (1 << MARK_BITS) != STRUCTURE {
            return (cell_of(word).unwrap_or_else(|| self.unusual(memory, word)), 0..0);
        }
        let header = Cell::header(Term::from_bits(self.word()), word >> MARK_BITS);
        memory.cells.allocate(1 + header.arity())[0] = self.marked(header);
        (Cell::structure(address), address + 1..memory.top())
    }

    /// Reads the cells of a list for as long as their items have handles. The first mark has been read already.
    /// Returns the addresses in the last cell that are yet to be filled in.
    #[inline(always)]
    fn items(&mut self, memory: &mut Memory) -> Range<u32> {
        // Each round reads an item and the next mark.
        loop {
            let (item, end) = (cell_of(self.words[self.at]), memory.top() + 3);
            memory.cells.push([self.marked(Cell::CONS), item.unwrap_or(Cell::NIL), Cell::structure(end)]);
            if item.is_none() {
                return end - 2..end;
            }
            self.at += 1;
            if self.words[self.at] != LIST {
                return end - 1..end;
            }
            self.at += 1;
        }
    }

    #[inline(always)]
    fn marked(&self, header: Cell) -> Cell {
        if self.is_ground { header.grounded() } else { header }
    }

    /// Reads the rest of a variable, of a number that has no handle, or of a stored term.
    #[inline(never)]
    fn unusual(&mut self, memory: &mut Memory, word: u32) -> Cell {
        match word {
            WIDE => {
                let (low, high) = (self.word(), self.word());
                Cell::integer(i64::from(high) << 32 | i64::from(low)).unwrap_or(Cell::NIL)
            }
            STORED => copy::import(memory, Term::from_bits(self.word()), &mut self.variables),
            _ if word % (1 << MARK_BITS) == BOXED => {
                let (address, header) =
                    (memory.top(), Cell::header(Term::from_bits(self.word()), word >> MARK_BITS));
                let digits = &self.words[self.at..][..header.arity() as usize];
                self.at += digits.len();
                memory.push(header.grounded());
                memory.cells.extend(digits.iter().map(|&digit| Cell::index(digit as usize)));
                Cell::boxed(address)
            }
            _ => copy::import(memory, Term::from_bits(word), &mut self.variables),
        }
    }
}
