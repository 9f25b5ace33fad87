//! The goals and constraints that still wait on the variables of a term, written as goals.

use rustc_hash::FxHashSet;

use super::dif;
use crate::limit::Limit;
use crate::prolog::fd;
use crate::prolog::memory::{Cell, Memory, Slot, inspect};
use crate::term::Workspace;

/// The goals that would put the same restrictions on a copy of a term. They include those on the variables that the
/// term does not have, but is tied to by a constraint. Each goal comes with the first of its variables that is reached.
pub fn goals(memory: &mut Memory, term: Cell) -> Result<Vec<Cell>, Limit> {
    if !memory.has_attributes {
        return Ok(Vec::new());
    }
    let visible = inspect::variables(memory, term)?;
    let idle = fd::idle_definitions(memory, &visible)?;
    let (mut goals, mut seen) = ([Vec::new(), Vec::new()], idle.clone());
    for variable in tied_to(memory, &visible, &idle)? {
        let Some(attributes) = memory.attributes(variable) else { continue };
        for suspension in attributes.suspensions(memory, Slot::Goals).into_iter().rev() {
            if !suspension.is_retired(memory) && seen.insert(suspension.0) {
                goals[0].extend(match *suspension.operands(memory) {
                    [left, right] => dif::goal(memory, left, right)?,
                    ref operands => operands.first().copied(),
                });
            }
        }
        fd::add_goals(memory, variable, &idle, &mut seen, &mut goals)?;
    }
    Ok(goals.concat())
}

/// The attributed variables that can be reached from some variables through what waits, depth first. The suspensions
/// in `skipped` lead nowhere.
pub fn tied_to(memory: &mut Memory, start: &[Cell], skipped: &FxHashSet<Cell>) -> Result<Vec<Cell>, Limit> {
    let (mut found, mut seen) = (Vec::new(), skipped.clone());
    let mut pending: Vec<Cell> = start.iter().rev().copied().collect();
    // The loop ends because each suspension adds its variables only once.
    while let Some(variable) = pending.pop() {
        memory.spend(1)?;
        let Some(attributes) = memory.attributes(variable) else { continue };
        if !seen.insert(Cell::reference(variable.address())) {
            continue;
        }
        found.push(variable);
        let first = pending.len();
        for slot in Slot::SUSPENSIONS {
            for suspension in attributes.suspensions(memory, slot) {
                let whole = if slot == Slot::Goals { suspension } else { fd::whole(memory, suspension) };
                if !suspension.is_retired(memory) && seen.insert(whole.0) {
                    for operand in whole.operands(memory).to_vec() {
                        pending.extend(inspect::variables(memory, operand)?);
                    }
                }
            }
        }
        pending[first..].reverse();
    }
    Ok(found)
}
