//! The occurs check, and the other searches of a term for its variables.
//!
//! Three kinds of mark save most bindings from a walk of the whole term:
//!
//! - A *lone* variable is in no structure, so it cannot occur in the term.
//! - A walk marks the structures that it finds *ground*, and no later walk enters them.
//! - A long occurs check marks the other structures and their variables as *searched*. Invariant: every unbound
//!   variable within a searched structure is searched too. So the check for any other variable need not enter that
//!   structure, and a recursion down a long list of variables walks the list only once. To keep the invariant,
//!   binding a searched variable marks its value.
//!
//! A mark may depend on bindings that backtracking undoes, so marks are trailed. A loop that fails would then walk an
//! older term in every round, so those marks of a long walk that depend on no such binding are taken off the trail.

use super::{Cell, Memory};
use crate::growth::Store;
use crate::limit::Limit;
use crate::term::Workspace;

/// A walk of more symbols than this is worth the work that saves it the next time.
const LONG: u64 = 48;

/// A structure whose arguments a walk is visiting.
#[derive(Clone, Copy)]
pub struct Visit {
    header: u32,
    /// The addresses of the next argument to visit, and of the last argument.
    next: u32,
    last: u32,
    /// Whether the arguments that have been visited are all ground.
    is_ground: bool,
}

impl Visit {
    #[inline(always)]
    fn of(structure: Cell, header: Cell) -> Self {
        let address = structure.address();
        Self { header: address, next: address + 1, last: address + header.arity(), is_ground: true }
    }
}

impl Memory {
    /// Whether an unbound variable occurs in a resolved term.
    #[inline(always)]
    pub fn occurs(&mut self, variable: Cell, term: Cell) -> Result<bool, Limit> {
        if !term.is_structure() || self.header(term).is_ground() {
            return Ok(term.is_reference() && term.address() == variable.address());
        }
        self.search_for(variable, term)
    }

    #[inline(never)]
    fn search_for(&mut self, variable: Cell, term: Cell) -> Result<bool, Limit> {
        // One unification can check many variables against one large term, so the steps are checked here.
        self.spend(0)?;
        let (is_searched, mut visited) = (self.at(variable.address()).is_searched_variable(), 0);
        let mut is_sought = |other: Cell| other.address() == variable.address();
        let occurs = self.walk_variables(term, is_searched, &mut visited, &mut is_sought)?;
        if occurs {
            self.has_failed_occurs_check = true;
        } else if visited > LONG {
            let first_mark = self.trail.len();
            self.mark_searched(term);
            self.trail[first_mark..].reverse();
            self.keep_marks(first_mark, visited);
        }
        Ok(occurs)
    }

    pub fn is_ground(&mut self, term: Cell) -> Result<bool, Limit> {
        Ok(!self.any_variable(term, &mut |_| true)?)
    }

    /// Whether any unbound variable of a term passes a test. The variables are tested from left to right.
    pub fn any_variable(&mut self, term: Cell, test: &mut dyn FnMut(Cell) -> bool) -> Result<bool, Limit> {
        self.walk_variables(term, true, &mut 0, test)
    }

    #[inline(never)]
    fn walk_variables(
        &mut self,
        term: Cell,
        enters_searched: bool,
        visited: &mut u64,
        test: &mut dyn FnMut(Cell) -> bool,
    ) -> Result<bool, Limit> {
        let (term, first_mark) = (self.resolve(term), self.trail.len());
        if !term.is_structure() {
            return Ok(term.is_reference() && test(term));
        }
        let is_skipped = |header: Cell| !enters_searched && header.is_searched_header();
        let header = self.header(term);
        if header.is_ground() || is_skipped(header) {
            return Ok(false);
        }
        self.path.clear();
        self.visit(visited, header.arity())?;
        let mut within = Visit::of(term, header);
        // Each round takes the next argument of the innermost structure, or leaves that structure.
        let is_found = loop {
            if within.next > within.last {
                if within.is_ground {
                    self.set(within.header, self.at(within.header).grounded());
                }
                let Some(outer) = self.path.pop() else { break false };
                within = Visit { is_ground: outer.is_ground && within.is_ground, ..outer };
                continue;
            }
            let arg = self.resolve(self.at(within.next));
            within.next += 1;
            if arg.is_reference() {
                if test(arg) {
                    break true;
                }
                within.is_ground = false;
            } else if arg.is_structure() && !self.header(arg).is_ground() {
                let header = self.header(arg);
                if is_skipped(header) {
                    within.is_ground = false;
                } else {
                    self.visit(visited, header.arity())?;
                    self.path.put(std::mem::replace(&mut within, Visit::of(arg, header)));
                }
            }
        };
        if *visited > LONG {
            self.keep_marks(first_mark, *visited);
        }
        Ok(is_found)
    }

    /// Makes the marks of the latest walk permanent, as far as they depend on nothing that is on the trail. They are
    /// the trail's entries from `first` on. The mark of a structure is kept only if it follows those of its arguments.
    #[cold]
    fn keep_marks(&mut self, first: usize, visited: u64) {
        let end = self.trail.len();
        // The work is proportional to the length of the trail, and must not outweigh that of the walk.
        // Once terms can gain variables, a mark that holds in the oldest state may not hold in a later one.
        if first == end || first as u64 / 4 > visited || self.has_gained_variables {
            return;
        }
        self.steps += end as u64 / 2;
        let exchange = |memory: &mut Self, entry: usize| {
            let (address, old) = &mut memory.trail[entry];
            std::mem::swap(&mut memory.cells[*address as usize], old);
        };
        // The heap gets the contents that backtracking to the oldest choice point would give it, and the trail
        // gets the present contents. A mark that holds in that state holds in every later one.
        (0..end).rev().for_each(|entry| exchange(self, entry));
        for takes_variables in [true, false] {
            for entry in first..end {
                let (address, marked) = self.trail[entry];
                if marked.is_reference() == takes_variables
                    && (takes_variables || self.holds(address, marked))
                {
                    self.overwrite(address, marked);
                }
            }
        }
        (0..end).for_each(|entry| exchange(self, entry));
        let mut kept = first;
        for entry in first..end {
            let (address, old) = self.trail[entry];
            self.trail[kept] = (address, old);
            kept += usize::from(old != self.at(address));
        }
        self.trail.truncate(kept);
    }

    /// Whether the marks of a structure's arguments justify giving it a marked header.
    fn holds(&self, address: u32, marked: Cell) -> bool {
        self.args(Cell::structure(address)).iter().all(|&arg| match self.resolve(arg) {
            arg if arg.is_reference() => !marked.is_ground() && arg.is_searched_variable(),
            arg if arg.is_structure() => {
                self.header(arg).is_ground() || !marked.is_ground() && self.header(arg).is_searched_header()
            }
            _ => true,
        })
    }

    /// Marks a term and all its parts as searched, except those that are known to be ground.
    #[cold]
    pub(super) fn mark_searched(&mut self, term: Cell) {
        let mut term = self.resolve(term);
        self.path.clear();
        // The loop ends, because it enters each structure at most once.
        loop {
            if term.is_reference() && !term.is_searched_variable() {
                self.set(term.address(), term.searched_variable());
            } else if term.is_structure() {
                let header = self.header(term);
                if !header.is_ground() && !header.is_searched_header() {
                    self.steps += u64::from(header.arity()).div_ceil(2);
                    self.set(term.address(), header.searched_header());
                    self.path.put(Visit::of(term, header));
                }
            }
            let Some(within) = self.path.last_mut() else { return };
            let Visit { next, last, .. } = *within;
            within.next += 1;
            if next == last {
                self.path.pop();
            }
            term = self.resolve(self.at(next));
        }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::options::Limits;
    use crate::prolog::memory::Mark;
    use crate::term::atom;

    #[test]
    fn a_lone_variable_is_checked_once_it_stands_in_a_structure() {
        let mut memory = Memory::new(Limits::default());
        let lone = Cell::lone(memory.top());
        memory.push(lone);
        let inner = memory.variable();
        let list = memory.list(&[inner], Cell::NIL);
        assert_eq!(memory.unify(inner, lone), Ok(true));
        assert_eq!(memory.unify(lone, list), Ok(false));
    }

    #[test]
    fn a_ground_mark_goes_with_the_binding_that_it_rests_on() {
        let mut memory = Memory::new(Limits::default());
        let variable = memory.variable();
        let term = memory.structure(atom::PLUS, &[variable, Cell::NIL]);
        memory.tentatively(|memory| {
            memory.bind(variable, Cell::NIL);
            assert!(memory.is_ground(term) == Ok(true) && memory.header(term).is_ground());
        });
        assert_eq!(memory.unify(variable, term), Ok(false));
    }

    /// The addresses of a term's variables, found without any mark.
    fn variables(memory: &Memory, term: Cell) -> Vec<u32> {
        let (mut pending, mut seen, mut found) = (vec![term], rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop().map(|term| memory.resolve(term)) {
            if term.is_reference() {
                found.push(term.address());
            } else if term.is_structure() && seen.insert(term.address()) {
                pending.extend(memory.args(term));
            }
        }
        found
    }

    #[test]
    fn the_marks_change_no_result_while_terms_are_bound_and_bindings_are_undone() {
        let (mut cycles, mut searched, mut ground) = (0, 0, 0);
        for seed in 0..3000 {
            let (mut memory, mut rng) = (Memory::new(Limits::default()), Rng::with_seed(seed));
            let (mut terms, mut choices) = (vec![Cell::NIL], Vec::<(Mark, usize)>::new());
            for _ in 0..150 {
                let [one, other] = [(); 2].map(|()| memory.resolve(terms[rng.usize(..terms.len())]));
                let inner = variables(&memory, one);
                match rng.u8(..12) {
                    0 => terms.push(memory.variable()),
                    1 => {
                        terms.push(Cell::lone(memory.top()));
                        memory.push(Cell::lone(memory.top()));
                    }
                    2 => terms.push(memory.structure(atom::PLUS, &[one, other])),
                    3 => {
                        let (list, fresh) = (memory.list(&[Cell::NIL; 30], one), memory.variable());
                        terms.push(if rng.bool() { list } else { memory.list(&[fresh], list) });
                    }
                    4 => {
                        choices.push((memory.mark(), terms.len()));
                        memory.boundary = memory.top();
                    }
                    5 => {
                        // This step backtracks or cuts.
                        if let Some((mark, count)) = choices.pop().filter(|_| rng.u8(..4) > 0) {
                            memory.undo(mark);
                            terms.truncate(count);
                        }
                        memory.boundary = choices.last().map_or(0, |(mark, _)| mark.cells);
                    }
                    6 => {
                        assert_eq!(memory.is_ground(one), Ok(inner.is_empty()), "seed {seed}");
                        ground += usize::from(inner.is_empty() && one.is_structure());
                    }
                    _ => {
                        let Some(address) = rng.choice(inner) else { continue };
                        let variable = memory.at(address);
                        let is_cycle = other.is_structure() && variables(&memory, other).contains(&address);
                        searched += usize::from(variable.is_searched_variable());
                        cycles += usize::from(is_cycle);
                        assert_eq!(memory.unify(variable, other), Ok(!is_cycle), "seed {seed}");
                    }
                }
            }
        }
        assert!(cycles > 1000 && searched > 1000 && ground > 1000, "{cycles} {searched} {ground}");
    }
}
