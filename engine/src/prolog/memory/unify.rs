//! Unification with the occurs check.
//!
//! Two flags save most bindings from a walk of the whole term. A *lone* variable is in no structure, so it
//! cannot occur in the term. And a walk marks the structures that it finds ground, so that no later walk
//! enters them.

use super::{Cell, Memory};
use crate::growth::Store;
use crate::limit::Limit;
use crate::term::Workspace;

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

impl Memory {
    /// Binds an unbound variable to a non-variable that does not contain it.
    #[inline(always)]
    pub fn bind(&mut self, variable: Cell, value: Cell) {
        if variable.is_awaited() {
            self.woken.push(variable.address());
            self.alarm = 0;
        }
        self.set(variable.address(), value);
    }

    /// Unifies two terms. If they do not unify, some bindings may remain until backtracking undoes them.
    #[inline(always)]
    pub fn unify(&mut self, left: Cell, right: Cell) -> Result<bool, Limit> {
        let (left, right) = (self.resolve(left), self.resolve(right));
        if left == right {
            Ok(true)
        } else if left.is_block() && right.is_block() {
            self.unify_blocks(left, right)
        } else {
            self.unify_leaf(left, right)
        }
    }

    /// Unifies two different resolved terms, of which at most one is a structure or a boxed number.
    #[inline(always)]
    fn unify_leaf(&mut self, left: Cell, right: Cell) -> Result<bool, Limit> {
        let (variable, value) = match (left.is_reference(), right.is_reference()) {
            (false, false) => return Ok(false),
            (true, false) => (left, right),
            (false, true) => (right, left),
            (true, true) => {
                // The younger variable is bound to the older, so that a goal's variables keep their names and
                // their order.
                let (young, old) =
                    if left.address() > right.address() { (left, right) } else { (right, left) };
                let old = if young.is_lone() { old } else { self.embed(old) };
                self.bind(young, old);
                return Ok(true);
            }
        };
        if value.is_structure() && !variable.is_lone() && self.occurs(variable, value)? {
            return Ok(false);
        }
        self.bind(variable, value);
        Ok(true)
    }

    fn unify_blocks(&mut self, mut left: Cell, mut right: Cell) -> Result<bool, Limit> {
        let mut visited = 0;
        self.pairs.clear();
        // Each round takes two structures, and queues the pairs of structures among their arguments.
        loop {
            let header = self.header(left).functor();
            if !left.has_kind_of(right) || header != self.header(right).functor() {
                return Ok(false);
            }
            self.visit(&mut visited, header.arity())?;
            let first = self.pairs.len();
            for at in 0..header.arity() {
                let (one, other) = (self.arg(left, at), self.arg(right, at));
                if one == other {
                    continue;
                }
                if one.is_block() && other.is_block() {
                    self.pairs.put((one, other));
                } else if !self.unify_leaf(one, other)? {
                    return Ok(false);
                }
            }
            // The tail of a list is taken last, which keeps the stack short.
            self.pairs[first..].reverse();
            let Some(next) = self.pairs.pop() else { return Ok(true) };
            (left, right) = next;
        }
    }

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
        self.any_variable(term, &mut |other| other.address() == variable.address())
    }

    pub fn is_ground(&mut self, term: Cell) -> Result<bool, Limit> {
        Ok(!self.any_variable(term, &mut |_| true)?)
    }

    /// Whether any unbound variable of a term passes a test. The variables are tested from left to right.
    pub fn any_variable(&mut self, term: Cell, test: &mut dyn FnMut(Cell) -> bool) -> Result<bool, Limit> {
        let (term, mut visited) = (self.resolve(term), 0);
        if !term.is_structure() || self.header(term).is_ground() {
            return Ok(term.is_reference() && test(term));
        }
        self.path.clear();
        let mut within = self.enter(term, &mut visited)?;
        // Each round takes the next argument of the innermost structure, or leaves that structure.
        loop {
            if within.next <= within.last {
                let arg = self.resolve(self.at(within.next));
                within.next += 1;
                if arg.is_reference() {
                    if test(arg) {
                        return Ok(true);
                    }
                    within.is_ground = false;
                } else if arg.is_structure() && !self.header(arg).is_ground() {
                    self.path.put(within);
                    within = self.enter(arg, &mut visited)?;
                }
                continue;
            }
            if within.is_ground {
                // It may be ground only by bindings that backtracking undoes, so the mark is trailed.
                self.set(within.header, self.at(within.header).grounded());
            }
            let Some(outer) = self.path.pop() else { return Ok(false) };
            within = Visit { is_ground: outer.is_ground && within.is_ground, ..outer };
        }
    }

    #[inline(always)]
    fn enter(&mut self, structure: Cell, visited: &mut u64) -> Result<Visit, Limit> {
        let (header, arity) = (structure.address(), self.header(structure).arity());
        self.visit(visited, arity)?;
        Ok(Visit { header, next: header + 1, last: header + arity, is_ground: true })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::options::Limits;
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
}
