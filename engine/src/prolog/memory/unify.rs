//! Unification. `occurs` has its occurs check.

use super::{Cell, Memory};
use crate::growth::Store;
use crate::limit::Limit;

impl Memory {
    /// Binds an unbound variable to a non-variable that does not contain it.
    #[inline(always)]
    pub fn bind(&mut self, variable: Cell, value: Cell) {
        if variable.is_watched() {
            self.note_binding(variable, value);
        }
        self.set(variable.address(), value);
    }

    #[cold]
    fn note_binding(&mut self, variable: Cell, value: Cell) {
        if variable.is_awaited() {
            self.woken.push(variable);
            self.alarm = 0;
        }
        if variable.is_searched_variable() {
            self.mark_searched(value);
        }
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
                // An awaited variable stays unbound if it can, so that nothing wakes.
                let (young, old) =
                    if young.is_awaited() && !old.is_awaited() { (old, young) } else { (young, old) };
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
}
