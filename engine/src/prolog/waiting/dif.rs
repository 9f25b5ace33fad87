//! Inequations that wait: `dif/2`.
//!
//! Two terms can become identical only if the first binding of their unifier becomes true. So an inequation
//! waits only on the variables of that binding, and is checked again when one of them is bound.

use rustc_hash::FxHashSet;

use super::{INEQUATION, attach};
use crate::limit::Limit;
use crate::prolog::memory::{Cell, Memory, Suspension, inspect};
use crate::term::Workspace;

/// Runs `dif/2`. It fails if the terms are identical. If they may still become identical, the inequation
/// waits.
pub fn post(memory: &mut Memory, left: Cell, right: Cell) -> Result<bool, Limit> {
    memory.spend(1)?;
    let Some(bindings) = memory.unifier(left, right)? else { return Ok(true) };
    let Some(first) = bindings.first() else { return Ok(false) };
    let suspension = Suspension::new(memory, INEQUATION, &[left, right]);
    attach(memory, first, suspension);
    Ok(true)
}

/// An inequation as a goal over the bindings of its unifier, or `None` if its terms no longer unify.
pub fn goal(memory: &mut Memory, left: Cell, right: Cell) -> Result<Option<Cell>, Limit> {
    let Some(bindings) = memory.unifier(left, right)? else { return Ok(None) };
    let on_left: FxHashSet<u32> = inspect::variables(memory, left)?.into_iter().map(Cell::address).collect();
    let is_on_left = |term: Cell| term.is_reference() && on_left.contains(&term.address());
    // Two variables keep the sides on which they were written.
    let oriented = |[variable, value]: [Cell; 2]| {
        if is_on_left(value) && !is_on_left(variable) { (value, variable) } else { (variable, value) }
    };
    let (lefts, rights): (Vec<Cell>, Vec<Cell>) = bindings.into_iter().map(oriented).unzip();
    let sides =
        [lefts, rights].map(|side| if let [only] = side[..] { only } else { memory.named("f", &side) });
    Ok(Some(memory.named("dif", &sides)))
}
