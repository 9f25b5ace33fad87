//! `\=/2`, for the Prolog machine.

use crate::limit::Limit;
use crate::prolog::error::Raised;
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, dif};

/// `A \= B` as a goal whose local variables are not known, such as one that is built at run time.
pub fn differ(machine: &mut Machine, left: Cell, right: Cell) -> Raised<bool> {
    let shared = if machine.findings.cares_for_floundering() { &[left, right][..] } else { &[] };
    let value = differ_sharing(&mut machine.memory, left, right, shared)?;
    if value.is_none() {
        machine.findings.reach_hidden_negation(machine.site())?;
    }
    Ok(value == Some(true))
}

/// The value of `A \= B`, or `None` if it flounders. `shared` holds the values of the goal's
/// [shared variables](crate::program::Negations). Prolog itself fails where this flounders.
pub fn differ_sharing(
    memory: &mut Memory,
    left: Cell,
    right: Cell,
    shared: &[Cell],
) -> Result<Option<bool>, Limit> {
    if !dif::unifiable(memory, left, right)? {
        return Ok(Some(true));
    }
    let mut variables = Vec::new();
    for &value in shared {
        memory.any_variable(value, &mut |variable| {
            variables.push(variable);
            false
        })?;
    }
    if variables.is_empty() {
        return Ok(Some(false));
    }
    let before = count_distinct_variables(memory, &variables);
    memory.tentatively(|memory| {
        memory.unify(left, right)?;
        dif::settle(memory)?;
        Ok((count_distinct_variables(memory, &variables) == before).then_some(false))
    })
}

/// How many different unbound variables the cells lead to.
fn count_distinct_variables(memory: &Memory, cells: &[Cell]) -> usize {
    let resolved = cells.iter().map(|&cell| memory.resolve(cell));
    let mut addresses: Vec<u32> = resolved.filter(|cell| cell.is_reference()).map(Cell::address).collect();
    addresses.sort_unstable();
    addresses.dedup();
    addresses.len()
}
