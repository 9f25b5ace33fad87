//! Two ways to keep a term when backtracking frees the heap. A [`Record`] can be freed, and keeps the goals
//! that wait on its variables. A stored term is never freed during a run, but two of them can be compared in
//! one step.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Cell, Memory, numbers};
use crate::growth::Store;
use crate::limit::Limit;
use crate::term::{Number, Term, View, atom};

/// The steps that it costs to store a compound. The lookup is likely to miss the processor's cache.
const INTERNING: u64 = 4;

/// Up to this many variables are numbered without a hash table.
const FEW: usize = 8;

/// Copies of terms, laid out as on the heap from address 0. They share no variable with one another.
#[derive(Clone, Debug, Default)]
pub struct Record {
    cells: Vec<Cell>,
}

impl Record {
    /// A record with a copy of one term, at place 0.
    pub fn of(memory: &mut Memory, term: Cell) -> Result<Self, Limit> {
        let mut record = Self::default();
        record.add(memory, term)?;
        Ok(record)
    }

    /// As `of`, but the variables of the copy are free of the goals that wait on the originals. As in
    /// SWI-Prolog, a clause is asserted in this way.
    pub fn without_waiting_goals(memory: &mut Memory, term: Cell) -> Result<Self, Limit> {
        let mut record = Self::default();
        // This is enough for a fact with a few atomic arguments.
        record.cells.reserve_exact(8);
        record.copy(memory, term, false)?;
        Ok(record)
    }

    /// Adds a copy of a term, and returns its place. The goals that wait on its variables are copied
    /// with it, and will wait on the variables of each pasted copy.
    pub fn add(&mut self, memory: &mut Memory, term: Cell) -> Result<u32, Limit> {
        self.copy(memory, term, true)
    }

    fn copy(&mut self, memory: &mut Memory, term: Cell, keeps_waiting_goals: bool) -> Result<u32, Limit> {
        let (root, mut visited, mut variables) = (self.cells.len(), 0, FxHashMap::default());
        self.cells.put(term);
        let mut next = root;
        // The cells from `next` on still point into the heap. Each round copies one of them.
        while let Some(&cell) = self.cells.get(next) {
            let cell = memory.resolve(cell);
            self.cells[next] = if cell.is_reference() {
                match variables.entry(cell.address()) {
                    Entry::Occupied(copy) => *copy.get(),
                    Entry::Vacant(copy) if cell.is_awaited() && keeps_waiting_goals => {
                        *copy.insert(self.copy_awaited(memory, cell, next))
                    }
                    Entry::Vacant(copy) => *copy.insert(Cell::reference(next as u32)),
                }
            } else if cell.is_block() {
                let (address, header) = (self.cells.len() as u32, memory.header(cell));
                // A suspension may be on several variables, and its copy must be one suspension too.
                if header.name() == atom::SUSPENSION {
                    let copy = *variables.entry(cell.address()).or_insert(cell.moved_to(address));
                    if copy.address() != address {
                        (self.cells[next], next) = (copy, next + 1);
                        continue;
                    }
                }
                memory.visit(&mut visited, header.arity())?;
                // The cells will be pasted too, so they need room twice.
                memory.check_room(2 * visited)?;
                self.cells.make_room(1 + header.arity() as usize);
                self.cells.push(header.unsearched_header());
                self.cells.extend_from_slice(memory.args(cell));
                cell.moved_to(address)
            } else {
                cell
            };
            next += 1;
        }
        Ok(root as u32)
    }

    /// The copy of an awaited variable that first occurs at a place. It gets two cells, as on the heap.
    /// Both still point into the heap, so the loop of `copy` will come to them and copy the attributes.
    #[cold]
    fn copy_awaited(&mut self, memory: &mut Memory, variable: Cell, place: usize) -> Cell {
        if !memory.attributes(variable).is_some_and(|attributes| attributes.are_in_force(memory)) {
            return Cell::reference(place as u32);
        }
        let copy = Cell::awaited(self.cells.len() as u32);
        self.cells.extend([variable, memory.at(variable.address() + 1)]);
        copy
    }

    /// Puts a fresh copy of all the record's terms on the heap. The term at place `n` is then at the returned
    /// address plus `n`.
    pub fn paste(&self, memory: &mut Memory) -> u32 {
        let base = memory.top();
        memory.steps += self.cells.len() as u64 / 8;
        let moved =
            |&cell: &Cell| if cell.is_pointer() { cell.moved_to(base + cell.address()) } else { cell };
        memory.cells.extend(self.cells.iter().map(moved));
        base
    }

    /// A fresh copy of its first term.
    pub fn thaw(&self, memory: &mut Memory) -> Cell {
        let base = self.paste(memory);
        memory.at(base)
    }

    /// Its first term, whose pointers lead into [`Self::cells`].
    #[inline]
    pub fn first(&self) -> Cell {
        self.cells[0]
    }

    #[inline]
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The arguments of one of its terms.
    #[inline]
    pub fn args(&self, term: Cell) -> &[Cell] {
        if !term.is_structure() {
            return &[];
        }
        &self.cells[term.address() as usize + 1..][..self.cells[term.address() as usize].arity() as usize]
    }

    /// Whether two records are equal, except for the flags that say which structures are known to be ground.
    pub fn is_variant_of(&self, other: &Self) -> bool {
        self.cells.iter().map(|cell| cell.unmarked()).eq(other.cells.iter().map(|cell| cell.unmarked()))
    }

    pub fn bytes(&self) -> usize {
        self.cells.footprint()
    }

    /// The number of cells that `paste` adds to the heap.
    pub fn size(&self) -> usize {
        self.cells.len()
    }
}

/// A fresh instance of a stored term. Its variable `n` is `variables[n]`; those that are missing are added.
pub fn import(memory: &mut Memory, term: Term, variables: &mut Vec<Cell>) -> Cell {
    // Each argument that is yet to be filled in, with its address.
    let mut pending: SmallVec<[(u32, Term); 16]> = SmallVec::new();
    let root = import_outermost(memory, term, variables, &mut pending);
    while let Some((address, term)) = pending.pop() {
        let cell = import_outermost(memory, term, variables, &mut pending);
        memory.overwrite(address, cell);
    }
    root
}

#[inline]
fn import_outermost(
    memory: &mut Memory,
    term: Term,
    variables: &mut Vec<Cell>,
    pending: &mut SmallVec<[(u32, Term); 16]>,
) -> Cell {
    match memory.terms.view(term) {
        View::Var(number) => {
            while variables.len() <= number as usize {
                variables.push(memory.variable());
            }
            memory.embed(variables[number as usize])
        }
        View::Atom(_) | View::String(_) => Cell::constant(term),
        View::Small(value) => Cell::small(value as i32),
        View::Compound(name, args) => {
            let (address, header) = (memory.cells.top(), Cell::header(name, args.len() as u32));
            memory.steps += (args.len() as u64).div_ceil(2);
            let room = memory.cells.allocate(1 + header.arity());
            room[0] = if term.is_ground() { header.grounded() } else { header };
            for (at, &arg) in args.iter().enumerate().rev() {
                match arg.as_small() {
                    Some(value) => room[1 + at] = Cell::small(value as i32),
                    None => pending.push((address + 1 + at as u32, arg)),
                }
            }
            Cell::structure(address)
        }
        view => Number::of(view).map_or(Cell::NIL, |number| numbers::write(memory, &number)),
    }
}

/// The stacks of one copy into the term store.
#[derive(Default)]
pub struct Storing {
    /// Structures being stored, each with the position of its first finished argument in `built`.
    open: Vec<(Cell, usize)>,
    built: Vec<Term>,
}

impl Storing {
    pub fn bytes(&self) -> usize {
        self.open.footprint() + self.built.footprint()
    }
}

/// Numbers variables in the order in which they are met, so that variants are stored as one term.
#[derive(Default)]
pub struct Numbering {
    /// The variables, by their numbers.
    pub variables: SmallVec<[Cell; FEW]>,
    /// What it would cost to write the large integers of the exported terms as text.
    pub steps_to_write: u64,
    /// The number of each variable after the first few, by its address.
    numbers: FxHashMap<u32, u32>,
}

impl Numbering {
    /// Puts a term into the term store, and numbers its variables.
    pub fn export(&mut self, memory: &mut Memory, term: Cell) -> Result<Term, Limit> {
        let term = memory.resolve(term);
        if !term.is_structure() {
            return Ok(self.export_leaf(memory, term));
        }
        let mut storing = std::mem::take(&mut memory.storing);
        let stored = self.export_structure(memory, &mut storing, term);
        memory.storing = storing;
        stored
    }

    fn export_structure(
        &mut self,
        memory: &mut Memory,
        storing: &mut Storing,
        root: Cell,
    ) -> Result<Term, Limit> {
        let Storing { open, built } = storing;
        open.clear();
        built.clear();
        let (mut term, mut visited) = (root, 0);
        // Each round takes the next symbol of the term.
        loop {
            if term.is_structure() {
                // Most of the steps are spent below, when the structure is stored.
                let arity = u64::from(memory.header(term).arity());
                (memory.steps, visited) = (memory.steps + arity / 2, visited + arity);
                memory.check_size(visited)?;
                open.put((term, built.len()));
            } else {
                built.put(self.export_leaf(memory, term));
            }
            // Each round finishes a structure.
            term = loop {
                let Some(&(structure, first)) = open.last() else { return Ok(built[0]) };
                let (header, done) = (memory.header(structure), built.len() - first);
                let args = memory.args(structure)[done..].iter().map(|&arg| memory.resolve(arg));
                args.map_while(stored_as_it_is).for_each(|leaf| built.put(leaf));
                let done = (built.len() - first) as u32;
                if done < header.arity() {
                    break memory.arg(structure, done);
                }
                memory.steps += INTERNING;
                let stored = memory.terms.compound(header.name(), &built[first..]);
                memory.check_size(memory.terms.size(stored).into())?;
                built.truncate(first);
                built.put(stored);
                open.pop();
            };
        }
    }

    fn export_leaf(&mut self, memory: &mut Memory, term: Cell) -> Term {
        if let Some(constant) = stored_as_it_is(term) {
            return constant;
        }
        if let Some(number) = numbers::read(memory, term) {
            memory.steps += number.steps_to_copy();
            self.steps_to_write += Number::steps_to_convert(number.words());
            return number.into_term(&mut memory.terms);
        }
        let next = self.variables.len() as u32;
        let number = match self.variables.iter().take(FEW).position(|&known| known == term) {
            Some(number) => number as u32,
            None if self.variables.len() < FEW => next,
            None => *self.numbers.entry(term.address()).or_insert(next),
        };
        self.variables.extend((number == next).then_some(term));
        Term::var(number)
    }
}

/// The handle of a resolved term that needs no interning.
#[inline]
fn stored_as_it_is(term: Cell) -> Option<Term> {
    term.as_constant().or_else(|| Term::small(term.as_integer()?))
}

/// Puts a term into the term store with a new numbering. Two terms give the same result exactly if they are
/// variants.
pub fn variant(memory: &mut Memory, term: Cell) -> Result<Term, Limit> {
    Numbering::default().export(memory, term)
}
