//! `\=/2`, for the Prolog machine.

use crate::limit::Limit;
use crate::prolog::code::{Address, FAIL, PROCEED};
use crate::prolog::error::Raised;
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory};
use crate::prolog::waiting;

/// The result of `A \= B`.
pub struct Difference {
    /// Whether it holds in Prolog. It is `None` if that depends on goals which the unification wakes.
    pub holds: Option<bool>,
    /// The unification would bind a variable that is not local.
    pub flounders: bool,
}

impl Difference {
    /// The address at which the machine continues after the goal.
    pub fn proceed(&self, machine: &mut Machine, sides: [Cell; 2]) -> Address {
        match self.holds {
            Some(true) => PROCEED,
            Some(false) => FAIL,
            None => machine.call_library("$differ", &sides),
        }
    }
}

/// `A \= B` as a goal whose local variables are not known, such as one that is built at run time.
pub fn differ(machine: &mut Machine, _: usize) -> Raised<Address> {
    let sides @ [left, right] = [0, 1].map(|at| machine.registers[at]);
    let shared = if machine.findings.cares_for_floundering() { &sides[..] } else { &[] };
    let difference = differ_sharing(&mut machine.memory, left, right, shared)?;
    if difference.flounders {
        machine.findings.reach_hidden_negation(machine.site())?;
    }
    Ok(difference.proceed(machine, sides))
}

/// `shared` holds the values of the goal's [shared variables](crate::program::Negations).
pub fn differ_sharing(
    memory: &mut Memory,
    left: Cell,
    right: Cell,
    shared: &[Cell],
) -> Result<Difference, Limit> {
    let unify = |memory: &mut Memory| Ok::<_, Limit>(memory.unify(left, right)? && waiting::settle(memory)?);
    let wakes_goals =
        memory.tentatively(|memory| Ok::<_, Limit>(unify(memory)?.then(|| memory.has_woken())))?;
    let Some(wakes_goals) = wakes_goals else {
        return Ok(Difference { holds: Some(true), flounders: false });
    };
    let mut variables = Vec::new();
    for &value in shared {
        memory.any_variable(value, &mut |variable| {
            variables.push(variable);
            false
        })?;
    }
    let before = count_distinct_variables(memory, &variables);
    let flounders = before > 0
        && memory
            .tentatively(|memory| unify(memory).map(|_| count_distinct_variables(memory, &variables)))?
            != before;
    Ok(Difference { holds: (!wakes_goals).then_some(false), flounders })
}

/// How many different unbound variables the cells lead to.
fn count_distinct_variables(memory: &Memory, cells: &[Cell]) -> usize {
    let resolved = cells.iter().map(|&cell| memory.resolve(cell));
    let mut addresses: Vec<u32> = resolved.filter(|cell| cell.is_reference()).map(Cell::address).collect();
    addresses.sort_unstable();
    addresses.dedup();
    addresses.len()
}
