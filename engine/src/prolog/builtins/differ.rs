//! `\=/2`, for the Prolog machine.

use crate::prolog::error::Raised;
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, dif, inspect};

/// `\=`
pub fn differ(machine: &mut Machine, left: Cell, right: Cell) -> Raised<bool> {
    let unifiable = dif::unifiable(&mut machine.memory, left, right)?;
    if unifiable
        && machine.findings.cares_for_floundering()
        && inspect::compare(&mut machine.memory, left, right)?.is_ne()
    {
        machine.findings.flounder(machine.site())?;
    }
    Ok(!unifiable)
}
