//! Goals and constraints that wait for variables.
//!
//! The machine has one hook for them. Binding an [attributed variable](super::memory::Attributes) notes it as woken,
//! and before the next goal the machine calls [`settle`]. That checks inequations and propagates constraints at once.
//! A goal of `freeze/2` or `when/2` may do anything, so it is only made ready, and `machine/waking` runs it.
//!
//! | file | job |
//! |---|---|
//! | `dif` | inequations |
//! | `residual` | what still waits, as goals |

pub mod dif;
pub mod residual;

use super::fd::{Failure, Store, require};
use super::memory::{Attributes, Cell, Memory, Slot, Suspension};
use crate::limit::Limit;

/// The kinds of suspension in [`Slot::Goals`]. An inequation has its two terms as operands, and a goal has itself.
const INEQUATION: usize = 0;
const GOAL: usize = 1;

/// Acts on the attributed variables that have been bound. Returns `false` if their bindings violate something.
/// Afterwards the memory may hold goals that are ready to run.
#[inline]
pub fn settle(memory: &mut Memory) -> Result<bool, Limit> {
    if memory.has_woken() { settle_after(memory, &mut |_| Ok(())) } else { Ok(true) }
}

/// Makes a change to the constraints, and then settles all that follows from it.
pub fn settle_after(
    memory: &mut Memory,
    change: &mut dyn FnMut(&mut Store) -> Result<(), Failure>,
) -> Result<bool, Limit> {
    let mut store = Store::new(memory);
    let outcome = change(&mut store).and_then(|()| propagate(&mut store));
    store.close();
    match outcome {
        Ok(()) => Ok(true),
        Err(Failure::Conflict) => {
            memory.forget_woken();
            Ok(false)
        }
        Err(Failure::Limit(limit)) => Err(limit),
    }
}

/// Invariant: a constraint runs only after all bindings so far have been checked against their domains. So each of
/// its operands is an integer or an unbound variable.
fn propagate(store: &mut Store) -> Result<(), Failure> {
    let mut woken = Vec::new();
    // The loop ends because each constraint that runs spends steps.
    loop {
        if store.memory.has_woken() {
            store.memory.take_woken(&mut woken);
        }
        if woken.is_empty() && !store.run_next()? {
            return Ok(());
        }
        for (variable, attributes) in woken.drain(..) {
            if let Some(culprit) = store.bound(variable, attributes)? {
                // The goal raises the type error, and nothing else must run before it.
                let kind = store.memory.atom("integer");
                let goal = store.memory.named("must_be", &[kind, culprit]);
                store.memory.forget_woken();
                store.memory.make_ready(goal);
                return Ok(());
            }
            wake_goals(store.memory, attributes)?;
        }
    }
}

fn wake_goals(memory: &mut Memory, attributes: Attributes) -> Result<(), Failure> {
    if attributes.get(memory, Slot::Goals) == Cell::NIL {
        return Ok(());
    }
    for suspension in attributes.suspensions(memory, Slot::Goals).into_iter().rev() {
        if suspension.is_retired(memory) {
            continue;
        }
        // One that must wait longer is suspended anew.
        suspension.retire(memory);
        match *suspension.operands(memory) {
            [left, right] => require(dif::post(memory, left, right)?)?,
            ref operands => memory.make_ready(operands[0]),
        }
    }
    Ok(())
}

/// Makes a goal of the library ready once any of some variables is bound.
pub fn suspend(memory: &mut Memory, variables: &[Cell], goal: Cell) {
    let suspension = Suspension::new(memory, GOAL, &[goal]);
    attach(memory, variables, suspension);
}

/// Puts a suspension on those terms that are unbound variables.
fn attach(memory: &mut Memory, terms: &[Cell], suspension: Suspension) {
    for &term in terms {
        let term = memory.resolve(term);
        if term.is_reference() {
            memory.give_attributes(term).attach(memory, Slot::Goals, suspension);
        }
    }
}

/// Whether two terms would unify without violating an inequation or a constraint. It leaves no binding, and runs no
/// goal that waits.
pub fn unifiable(memory: &mut Memory, left: Cell, right: Cell) -> Result<bool, Limit> {
    memory.tentatively(|memory| Ok(memory.unify(left, right)? && settle(memory)?))
}

/// Whether a variable has a domain or a goal that waits for it. An inequation alone does not count.
pub fn is_constrained(memory: &mut Memory, variable: Cell) -> bool {
    memory.attributes(variable).is_some_and(|attributes| {
        let goals = attributes.suspensions(memory, Slot::Goals);
        attributes.get(memory, Slot::Domain) != Cell::NIL
            || goals.iter().any(|goal| !goal.is_retired(memory) && goal.kind(memory) == GOAL)
    })
}
