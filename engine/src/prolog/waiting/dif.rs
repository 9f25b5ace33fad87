//! Inequations that wait: `dif/2`.
//!
//! Two terms can become identical only if the first binding of their unifier becomes true. So an inequation
//! waits only on the variables of that binding, and is checked again when one of them is bound.

use super::{INEQUATION, attach};
use crate::limit::Limit;
use crate::prolog::memory::{Cell, Memory, Suspension};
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
    let (variables, values): (Vec<Cell>, Vec<Cell>) =
        bindings.into_iter().map(|[variable, value]| (variable, value)).unzip();
    let sides = match (&variables[..], &values[..]) {
        // Two variables keep the order in which they were written.
        (&[variable], &[value]) if memory.resolve(value) == memory.resolve(left) && value.is_reference() => {
            [value, variable]
        }
        (&[variable], &[value]) => [variable, value],
        _ => [memory.named("f", &variables), memory.named("f", &values)],
    };
    Ok(Some(memory.named("dif", &sides)))
}
