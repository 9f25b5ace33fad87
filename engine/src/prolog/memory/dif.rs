//! Inequations that wait: `dif/2`.
//!
//! Two terms can become identical only if the first binding of their unifier becomes true. So an inequation
//! waits only on the variables of that binding, and is checked again when one of them is bound.

use super::{Cell, Memory, inspect};
use crate::limit::Limit;
use crate::term::{Workspace, atom};

enum Standing {
    Holds,
    Violated,
    /// The terms unify but are not identical. These are the variable and the value of the unifier's first
    /// binding.
    Open(Cell, Cell),
}

fn standing(memory: &mut Memory, left: Cell, right: Cell) -> Result<Standing, Limit> {
    memory.spend(1)?;
    let woken = std::mem::take(&mut memory.woken);
    let standing = memory.tentatively(|memory| {
        let start = memory.trail.len();
        if !memory.unify(left, right)? {
            return Ok(Standing::Holds);
        }
        // The trail also has marks. A variable that has only been marked still refers to itself.
        let is_binding = |&&(address, old): &&(u32, Cell)| {
            let new = memory.at(address);
            old.is_reference() && !(new.is_reference() && new.address() == address)
        };
        let first = memory.trail[start..].iter().find(is_binding);
        Ok(first.map_or(Standing::Violated, |&(address, old)| Standing::Open(old, memory.at(address))))
    });
    memory.woken = woken;
    standing
}

/// Runs `dif/2`. It fails if the terms are identical. If they may still become identical, the inequation
/// waits.
pub fn post(memory: &mut Memory, left: Cell, right: Cell) -> Result<bool, Limit> {
    let (variable, value) = match standing(memory, left, right)? {
        Standing::Holds => return Ok(true),
        Standing::Violated => return Ok(false),
        Standing::Open(variable, value) => (variable, value),
    };
    memory.has_inequations = true;
    let inequation = memory.structure(atom::MINUS, &[left, right]);
    for side in [variable, value] {
        let side = memory.resolve(side);
        if side.is_awaited() {
            let waiting = memory.list(&[inequation], memory.at(side.address() + 1));
            memory.set(side.address() + 1, waiting);
        } else if side.is_reference() {
            let waiting = memory.list(&[inequation], Cell::NIL);
            let awaited = Cell::awaited(memory.top());
            memory.cells.push([awaited, waiting]);
            memory.bind(side, awaited);
        }
    }
    Ok(true)
}

/// The inequations on the list of a variable that is or was awaited, each as `Left-Right`.
fn waiting(memory: &mut Memory, variable: u32) -> Vec<Cell> {
    let mut inequations = Vec::new();
    memory.walk_list(memory.at(variable + 1), |inequation| inequations.push(inequation));
    inequations
}

/// Checks the inequations whose variables have been bound. Returns `false` if one of them is violated.
#[inline]
pub fn settle(memory: &mut Memory) -> Result<bool, Limit> {
    if memory.woken.is_empty() { Ok(true) } else { settle_woken(memory) }
}

#[cold]
fn settle_woken(memory: &mut Memory) -> Result<bool, Limit> {
    // Posting binds no awaited variable, so the list only shrinks.
    while let Some(variable) = memory.woken.pop() {
        let inequations = waiting(memory, variable);
        if !post_all(memory, &inequations)? {
            memory.woken.clear();
            return Ok(false);
        }
    }
    Ok(true)
}

/// Posts inequations of the form `Left-Right`.
fn post_all(memory: &mut Memory, inequations: &[Cell]) -> Result<bool, Limit> {
    for &inequation in inequations {
        if !post(memory, memory.arg(inequation, 0), memory.arg(inequation, 1))? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The inequations that wait on an awaited variable and are still undecided, each as `Left-Right`.
pub fn undecided_on(memory: &mut Memory, variable: Cell) -> Result<Vec<Cell>, Limit> {
    let mut open = Vec::new();
    for inequation in waiting(memory, variable.address()) {
        if let Standing::Open(..) = standing(memory, memory.arg(inequation, 0), memory.arg(inequation, 1))? {
            open.push(inequation);
        }
    }
    Ok(open)
}

/// The inequations that wait on any variable of a term and are still undecided, each as `Left-Right`.
pub fn undecided(memory: &mut Memory, term: Cell) -> Result<Vec<Cell>, Limit> {
    let mut open = Vec::new();
    if memory.has_inequations {
        let mut awaited = inspect::variables(memory, term)?;
        awaited.retain(|variable| variable.is_awaited());
        awaited.sort_unstable_by_key(|variable| variable.address());
        for variable in awaited {
            open.extend(undecided_on(memory, variable)?);
        }
    }
    Ok(open)
}

/// Whether two terms would unify without violating an inequation. Leaves no binding.
pub fn unifiable(memory: &mut Memory, left: Cell, right: Cell) -> Result<bool, Limit> {
    memory.tentatively(|memory| Ok(memory.unify(left, right)? && settle(memory)?))
}
