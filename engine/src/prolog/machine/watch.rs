//! The search for a call that repeats one of its ancestors.
//!
//! Last calls leave no ancestors to compare with, so this is Brent's way to find a cycle: along each
//! branch, the watched call at every power of two becomes the *sample*, and those under it are
//! compared with that alone. Hashing a call costs its size, so each procedure has *credit* for only
//! so many symbols, which is renewed whenever the run has doubled in length.

use super::Machine;
use crate::program::Indicator;
use crate::prolog::code::{FAIL, Site, System};
use crate::prolog::database::{Database, Entry, ProcedureId};
use crate::prolog::error::Raised;
use crate::prolog::memory::{Cell, Root, copy, inspect};
use crate::term::{Term, atom};

const FIRST_CREDIT: u32 = 1 << 12;
const MOST_CREDIT: u64 = 1 << 18;
/// The share of a run's steps that it may spend on watching.
const SHARE: u64 = 64;

/// A call that is a variant of one of its ancestors.
#[derive(Clone)]
pub struct Suspect {
    pub indicator: Indicator,
    pub call: Term,
    pub site: Site,
    /// That ancestor has had no solution, and nothing has changed since. So this call will repeat in turn.
    pub is_certain: bool,
    /// The step at which it was last seen.
    pub seen_at: u64,
}

#[derive(Default)]
pub struct Watch {
    pub suspect: Option<Suspect>,
    /// Counts the side effects that can alter what the program does.
    pub changes: u64,
    watched: Vec<ProcedureId>,
    renewed_at: u64,
}

impl Watch {
    /// Starts or stops watching a procedure whose entry has just been chosen.
    pub fn consider(&mut self, database: &mut Database, id: ProcedureId, may_loop: bool) {
        let is_watched = may_loop && !matches!(database[id].entry, Entry::Tabled);
        database[id].credit = if is_watched { FIRST_CREDIT } else { 0 };
        database.set_shortcut(id, FAIL);
        self.watched.extend(is_watched.then_some(id));
    }

    pub fn renew_credit(&mut self, database: &mut Database, steps: u64) {
        if steps < 2 * self.renewed_at.max(FIRST_CREDIT.into()) {
            return;
        }
        self.renewed_at = steps;
        let spent = self.watched.iter().filter(|&&id| database[id].credit == 0).count().max(1);
        let credit = ((steps / SHARE).min(MOST_CREDIT) / spent as u64) as u32;
        for &id in &self.watched {
            database[id].credit = database[id].credit.max(credit);
            database.set_shortcut(id, FAIL);
        }
    }
}

/// The state is `[]` or `Depth-Sample`, and a sample is `Hash-Changes-HasExited` as one structure.
const STATE: u32 = Root::Watch as u32;
const HAS_EXITED: u32 = 3;

/// Looks at a call whose arguments are in the registers.
pub fn enter(machine: &mut Machine, id: ProcedureId) -> Raised<()> {
    let (memory, procedure) = (&mut machine.memory, &mut machine.database[id]);
    let (args, credit) = (&machine.registers[..procedure.arity as usize], procedure.credit);
    if credit == 0 {
        return Ok(());
    }
    let hash = inspect::variant_hash(memory, id, args, &mut procedure.credit);
    let Some(hash) = hash.and_then(|hash| Cell::integer((hash >> 4) as i64)) else { return Ok(()) };
    let (before, changes) = (memory.at(STATE), Cell::index(machine.watch.changes as usize));
    let (depth, mut sample) = memory
        .pair(before, atom::MINUS)
        .map_or((1, Cell::NIL), |(depth, sample)| (depth.as_index() + 1, sample));
    if let &[sampled, changes_then, has_exited] = memory.args(sample)
        && sampled == hash
    {
        note_repeat(machine, id, has_exited == Cell::NIL && changes_then == changes)?;
    }
    if depth.is_power_of_two() {
        sample = machine.memory.structure(atom::MINUS, &[hash, changes, Cell::NIL]);
        machine.push_frame(System::LeaveWatch, &[before, sample]);
    } else if machine.return_address(machine.continuation) != System::LeaveWatch.address() {
        machine.push_frame(System::LeaveWatch, &[before, Cell::NIL]);
    }
    let state = machine.memory.structure(atom::MINUS, &[Cell::index(depth), sample]);
    machine.memory.set(STATE, state);
    Ok(())
}

fn note_repeat(machine: &mut Machine, id: ProcedureId, is_certain: bool) -> Raised<()> {
    let (procedure, seen_at) = (&machine.database[id], machine.memory.steps);
    let indicator = (procedure.name, procedure.arity);
    match &mut machine.watch.suspect {
        Some(known) if known.indicator == indicator && known.is_certain >= is_certain => {
            known.seen_at = seen_at
        }
        Some(known) if known.is_certain => {}
        _ => {
            let call = machine.memory.structure(indicator.0, &machine.registers[..indicator.1 as usize]);
            let call = copy::variant(&mut machine.memory, call)?;
            let site = machine.definition(id);
            machine.watch.suspect = Some(Suspect { indicator, call, site, is_certain, seen_at });
        }
    }
    Ok(())
}

/// A watched call has a solution.
pub fn leave(machine: &mut Machine) {
    let [before, sample] = machine.pop_frame();
    if sample.is_structure() {
        machine.memory.overwrite(sample.address() + HAS_EXITED, Cell::index(1));
    }
    machine.memory.set(STATE, before);
}

/// A table breaks every loop that passes through it, so calls under it have no ancestors.
pub fn forget_ancestors(machine: &mut Machine) {
    if machine.memory.at(STATE) != Cell::NIL {
        machine.memory.set(STATE, Cell::NIL);
    }
}
