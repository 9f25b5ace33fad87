//! The machine's terms: a heap of [`Cell`]s with a trail.
//!
//! The solver and the tracer share structure with the interned terms of [`Terms`], which makes a variant
//! check cheap but can never free anything. Here structures are copied instead, so that garbage can be
//! reclaimed. No operation recurses, and each walk of a term stops after `max_term_size` symbols.
//!
//! | file | job |
//! |---|---|
//! | `cell`, `stack` | a word, and the heap of them |
//! | `unify`, `occurs` | unification, and its occurs check |
//! | `attributes` | what a variable carries while goals or constraints wait for it |
//! | `inspect`, `numbers` | what the built-ins see of a term; numbers that do not fit in a cell |
//! | `keys`, `arguments` | the keys by which clauses are chosen, and walks over goals and heads that compare them |
//! | `template` | the terms of clauses, ready to be built |
//! | `copy` | terms that outlive backtracking, and the way to and from the term store |
//! | `replace` | arguments that are replaced in place |
//! | `collect` | garbage collection |

pub mod arguments;
mod attributes;
mod cell;
pub mod collect;
pub mod copy;
pub mod inspect;
mod keys;
pub mod numbers;
mod occurs;
mod replace;
mod stack;
mod template;
mod unify;

pub use attributes::{Attributes, Slot, Suspension};
pub use cell::{Cell, Tag};
pub use copy::{Numbering, Record};
pub use keys::{Place, Relation};
pub use stack::Stack;
pub use template::Part;

use crate::growth::Store;
use crate::limit::Limit;
use crate::options::Limits;
use crate::term::{Term, Terms, View, Workspace, atom};

/// A state of the memory to come back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    pub cells: u32,
    pub trail: u32,
}

/// The cells at the bottom of the heap. They hold state that backtracking must restore.
#[derive(Clone, Copy)]
pub enum Root {
    /// The state of the search for loops.
    Watch,
    /// The values of `b_setval/2`.
    Globals,
}

const ROOTS: u32 = 2;

/// Invariant: a cell below `boundary` is changed only after its old content has been trailed. The
/// exceptions are marks that are safe to keep, and counters that are meant to outlast backtracking.
pub struct Memory {
    pub terms: Terms,
    pub limits: Limits,
    pub steps: u64,
    /// When `steps` reaches this number, the processor stops at its next call, so that the machine can check
    /// the limits. Waking a variable sets it to zero.
    pub alarm: u64,
    /// The top of the heap at the latest choice point.
    pub boundary: u32,
    pub cells: Stack,
    /// The memory that the rest of the machine held at the latest pause.
    pub other_bytes: usize,
    /// A built-in has ordered two different unbound variables by their age. Another evaluator may order
    /// them the other way.
    pub has_ordered_variables: bool,
    /// The occurs check has made a unification of the present goal fail.
    pub has_failed_occurs_check: bool,
    /// Some variable has got attributes. Until then, no term needs to be searched for waiting goals.
    pub has_attributes: bool,
    /// If an observer has set this, each constraint that fails adds the variables for which no value is left. The most
    /// direct cause comes first.
    pub emptied: Option<Vec<Cell>>,
    /// An argument has been replaced by a term with variables. See `replace`.
    has_gained_variables: bool,
    trail: Vec<(u32, Cell)>,
    /// The awaited variables whose bindings have not been acted on, and the goals that are ready to run.
    woken: Vec<Cell>,
    /// The stacks of unification, of the occurs check and of copies into the term store. They are kept here
    /// so that they are allocated only once.
    pairs: Vec<(Cell, Cell)>,
    path: Vec<occurs::Visit>,
    storing: copy::Storing,
}

impl Memory {
    pub fn new(limits: Limits) -> Self {
        let (terms, trail, woken, pairs, path, storing) = Default::default();
        let cells = Stack::new(&[Cell::NIL; ROOTS as usize]);
        Self {
            terms,
            limits,
            steps: 0,
            alarm: 0,
            boundary: 0,
            cells,
            other_bytes: 0,
            has_ordered_variables: false,
            has_failed_occurs_check: false,
            has_attributes: false,
            emptied: None,
            has_gained_variables: false,
            trail,
            woken,
            pairs,
            path,
            storing,
        }
    }

    /// The address that the next cell gets.
    #[inline]
    pub fn top(&self) -> u32 {
        self.cells.top()
    }

    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        self.cells.push([cell]);
    }

    #[inline]
    pub fn at(&self, address: u32) -> Cell {
        self.cells[address as usize]
    }

    /// Changes a cell until backtracking undoes it.
    #[inline(always)]
    pub fn set(&mut self, address: u32, cell: Cell) {
        let old = std::mem::replace(&mut self.cells[address as usize], cell);
        if address < self.boundary {
            self.trail.put((address, old));
        }
    }

    /// Binds an unbound variable to a term that does not contain it. Returns `false` and changes nothing if that
    /// takes more than a few instructions: if the variable is awaited or searched, or if the trail must grow.
    #[inline(always)]
    pub fn try_bind(&mut self, variable: Cell, value: Cell) -> bool {
        if variable.is_watched() {
            return false;
        }
        if variable.address() < self.boundary {
            if self.trail.len() == self.trail.capacity() {
                return false;
            }
            self.trail.push((variable.address(), variable));
        }
        self.overwrite(variable.address(), value);
        true
    }

    /// Whether the binding of an awaited variable has not been acted on yet, or a goal is ready to run.
    #[inline(always)]
    pub fn has_woken(&self) -> bool {
        !self.woken.is_empty()
    }

    /// Changes a cell so that backtracking does not undo the change. If a choice point is younger than
    /// the cell, the new content must be atomic.
    #[inline]
    pub fn overwrite(&mut self, address: u32, cell: Cell) {
        self.cells[address as usize] = cell;
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { cells: self.top(), trail: self.trail.len() as u32 }
    }

    /// Returns to the state of a mark. `boundary` must have been at or above the mark ever since it was
    /// taken.
    #[inline(always)]
    pub fn undo(&mut self, mark: Mark) {
        let cells = &mut *self.cells;
        self.trail[mark.trail as usize..]
            .iter()
            .rev()
            .for_each(|&(address, old)| cells[address as usize] = old);
        self.trail.truncate(mark.trail as usize);
        self.cells.truncate(mark.cells);
        self.woken.clear();
    }

    /// Runs `attempt`, and then undoes whatever it has bound or built. What was woken before stays woken.
    pub fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Self) -> T) -> T {
        let (mark, woken) = (self.mark(), std::mem::take(&mut self.woken));
        let boundary = std::mem::replace(&mut self.boundary, mark.cells);
        let result = attempt(self);
        self.undo(mark);
        (self.boundary, self.woken) = (boundary, woken);
        result
    }

    /// Follows bindings to a non-variable or to an unbound variable.
    #[inline(always)]
    pub fn resolve(&self, mut cell: Cell) -> Cell {
        // This ends, because a chain of bindings never forms a cycle.
        while cell.is_reference() {
            let content = self.at(cell.address());
            if content == cell {
                break;
            }
            cell = content;
        }
        cell
    }

    /// A new variable. It is not marked as lone, so it may be put into a structure without `embed`.
    #[inline]
    pub fn variable(&mut self) -> Cell {
        let variable = Cell::reference(self.top());
        self.push(variable);
        variable
    }

    /// Resolves a term that is about to be put into a structure. A variable then loses its mark as lone.
    #[inline(always)]
    pub fn embed(&mut self, cell: Cell) -> Cell {
        let cell = self.resolve(cell);
        if !cell.is_lone() {
            return cell;
        }
        let variable = Cell::reference(cell.address());
        self.overwrite(cell.address(), variable);
        variable
    }

    /// `name(args…)`, or the atom itself if there are no arguments.
    pub fn structure(&mut self, name: Term, args: &[Cell]) -> Cell {
        if args.is_empty() {
            return Cell::constant(name);
        }
        let address = self.top();
        self.steps += args.len() as u64 / 4;
        self.cells.allocate(1 + args.len() as u32)[0] = Cell::header(name, args.len() as u32);
        for (at, &arg) in (address + 1..).zip(args) {
            let arg = self.embed(arg);
            self.overwrite(at, arg);
        }
        Cell::structure(address)
    }

    pub fn named(&mut self, name: &str, args: &[Cell]) -> Cell {
        let name = self.terms.atom(name);
        self.structure(name, args)
    }

    pub fn atom(&mut self, name: &str) -> Cell {
        self.steps += 2 + name.len() as u64 / 8;
        Cell::constant(self.terms.atom(name))
    }

    pub fn string(&mut self, text: &str) -> Cell {
        self.steps += 4 + text.len() as u64 / 8;
        Cell::constant(self.terms.string(text))
    }

    /// `[items… | tail]`
    pub fn list(&mut self, items: &[Cell], tail: Cell) -> Cell {
        self.steps += items.len() as u64 / 2;
        items.iter().rev().fold(tail, |tail, &item| self.structure(atom::CONS, &[item, tail]))
    }

    /// The header that a structure or a boxed number leads to.
    #[inline]
    pub fn header(&self, block: Cell) -> Cell {
        self.at(block.address())
    }

    /// The arguments of a structure, unresolved; any other term has none.
    #[inline]
    pub fn args(&self, term: Cell) -> &[Cell] {
        if !term.is_block() {
            return &[];
        }
        &self.cells[term.address() as usize + 1..][..self.header(term).arity() as usize]
    }

    /// The resolved argument of a structure, from 0.
    #[inline]
    pub fn arg(&self, structure: Cell, index: u32) -> Cell {
        self.resolve(self.at(structure.address() + 1 + index))
    }

    /// The name and arity of a resolved term, if it is an atom or a structure.
    #[inline]
    pub fn functor(&self, term: Cell) -> Option<(Term, u32)> {
        if term.is_structure() {
            return Some((self.header(term).name(), self.header(term).arity()));
        }
        term.as_constant()
            .filter(|&name| matches!(self.terms.view(name), View::Atom(_)))
            .map(|name| (name, 0))
    }

    /// The text of a resolved term, if it is an atom.
    pub fn atom_text(&self, term: Cell) -> Option<&str> {
        if let View::Atom(text) = self.terms.view(term.as_constant()?) { Some(text) } else { None }
    }

    /// The resolved arguments of a resolved term, if the term has this name and two arguments.
    #[inline]
    pub fn pair(&self, term: Cell, name: Term) -> Option<(Cell, Cell)> {
        (term.is_structure() && self.header(term).functor() == Cell::header(name, 2))
            .then(|| (self.arg(term, 0), self.arg(term, 1)))
    }

    /// A resolved term without `module:` in front.
    pub fn unqualified(&mut self, mut term: Cell) -> Cell {
        // Each round goes down the term.
        while let Some((_, inner)) = self.pair(term, atom::COLON) {
            self.steps += 1;
            term = inner;
        }
        term
    }

    /// Visits the resolved items of a list, and returns what follows the last item.
    pub fn walk_list(&mut self, list: Cell, visit: impl FnMut(Cell)) -> Cell {
        self.walk(self.resolve(list), visit)
    }

    /// Counts the symbols that one walk has seen, and stops the walk at the limit. A walk needs that limit
    /// because shared subterms can make it exponential.
    #[inline]
    pub fn visit(&mut self, visited: &mut u64, symbols: u32) -> Result<(), Limit> {
        // Two symbols cost a step. An odd one is carried over, so that a chain such as `s(s(…))` is not free.
        self.steps += (*visited % 2 + u64::from(symbols)) / 2;
        *visited += u64::from(symbols);
        self.check_size(*visited)
    }

    /// Checks a number of symbols against the limit on the size of a term.
    #[inline]
    pub fn check_size(&self, symbols: u64) -> Result<(), Limit> {
        let most = self.limits.max_term_size.min(Cell::MAX_ARITY / 4);
        if symbols > most.into() { Err(Limit::TermSize) } else { Ok(()) }
    }

    pub fn bytes(&self) -> usize {
        self.terms.bytes()
            + self.cells.bytes()
            + self.trail.footprint()
            + self.pairs.footprint()
            + self.path.footprint()
            + self.storing.bytes()
    }

    /// Frees the room that the heap and the trail had and no longer use.
    pub fn trim(&mut self) {
        self.cells.trim();
        self.trail.trim();
        (self.pairs, self.path, self.storing) = Default::default();
    }

    /// Refuses to build this number of cells if they would exceed the limit on memory. Otherwise
    /// the machine would notice that only at its next pause.
    #[inline]
    pub fn check_room(&self, cells: u64) -> Result<(), Limit> {
        const FEW: u64 = 1 << 14;
        if cells > FEW && cells > self.free_cells() { Err(Limit::Memory) } else { Ok(()) }
    }

    /// How many more cells the heap can take within the limit on memory.
    pub fn free_cells(&self) -> u64 {
        let others = (self.bytes() - self.cells.bytes() + self.other_bytes) as u64;
        let for_heap = (u64::from(self.limits.max_memory) << 20).saturating_sub(others);
        self.cells.most_cells(for_heap).saturating_sub(self.top().into())
    }

    /// As `check_size` and `check_room`, for a list of so many items that are first gathered in a vector.
    pub fn check_list(&self, items: usize) -> Result<(), Limit> {
        self.check_size(2 * items as u64)?;
        self.check_room(4 * items as u64)
    }
}
