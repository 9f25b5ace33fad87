//! The search for a call that repeats one of its ancestors.
//!
//! Last calls leave no ancestors to compare with, so this is Brent's way to find a cycle: along each
//! branch, the watched call at every power of two becomes the *sample*, and those under it are
//! compared with that alone. Hashing a call costs its size, so each procedure has *credit* for only
//! so many symbols, which is renewed whenever the run has doubled in length.

use rustc_hash::FxHashMap;

use super::Machine;
use crate::program::Indicator;
use crate::prolog::code::{FAIL, Site, System};
use crate::prolog::database::{Database, Entry, ProcedureId};
use crate::prolog::error::{Raised, Stop};
use crate::prolog::memory::{Cell, Root, copy, inspect};
use crate::prolog::tabling::trial;
use crate::term::{Term, atom};

const FIRST_CREDIT: u32 = 1 << 12;
const MOST_CREDIT: u64 = 1 << 18;
/// The share of a run's steps that it may spend on watching.
const SHARE: u64 = 64;

/// A call that is a variant of one of its ancestors.
#[derive(Clone)]
pub struct Suspect {
    pub indicator: Indicator,
    /// The predicates that mending it tables: those on its cycle, and all that are recursive with
    /// them. So it does not matter at which call of the cycle the repeat is seen.
    pub predicates: Vec<Indicator>,
    pub call: Term,
    pub site: Site,
    /// That ancestor has had no solution, and nothing has changed since. So this call will repeat in turn.
    pub is_certain: bool,
    /// The step at which it was last seen.
    pub seen_at: u64,
}

/// What is done about a suspect. By default it is only noted, for the message of a limit.
#[derive(Clone, Default)]
pub struct Policy {
    /// A certain loop stops the run, and any other repeat is put on trial.
    pub may_mend: bool,
    /// These predicates cannot be mended, because they have side effects.
    pub refused: Vec<Indicator>,
    /// When a predicate may have its first trial, and when each that has had one may have the next.
    pub first_trial: Appointment,
    pub next_trials: FxHashMap<Indicator, Appointment>,
}

/// A trial begins at the first repeat after the machine has taken `due` steps, and may take `steps` more.
#[derive(Clone, Copy, Default)]
pub struct Appointment {
    pub due: u64,
    pub steps: u64,
}

#[derive(Default)]
pub struct Watch {
    pub suspect: Option<Suspect>,
    pub policy: Policy,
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

/// The state of a branch is `[]`, or a structure of three arguments: the number of its watched calls,
/// its sample, and a list of the predicates that it has called since the sample. A sample is a
/// structure of the call's hash, the count of changes at that time, and whether it has had a solution.
const STATE: u32 = Root::Watch as u32;
const HAS_EXITED: u32 = 3;

/// Looks at a call whose arguments are in the registers. Says whether it has been put on trial,
/// which makes its predicate tabled.
pub fn enter(machine: &mut Machine, id: ProcedureId) -> Raised<bool> {
    let (memory, procedure) = (&mut machine.memory, &mut machine.database[id]);
    let (args, credit) = (&machine.registers[..procedure.arity as usize], procedure.credit);
    if credit == 0 {
        return Ok(false);
    }
    let hash = inspect::variant_hash(memory, id, args, &mut procedure.credit);
    let Some(hash) = hash.and_then(|hash| Cell::integer((hash >> 4) as i64)) else { return Ok(false) };
    let (before, changes) = (memory.at(STATE), Cell::index(machine.watch.changes as usize));
    let (depth, mut sample, mut callers) = match *memory.args(before) {
        [depth, sample, callers] => (depth.as_index() + 1, sample, callers),
        _ => (1, Cell::NIL, Cell::NIL),
    };
    let own = packed((procedure.name, procedure.arity));
    let mut is_listed = false;
    memory.walk_list(callers, |caller| is_listed |= caller == own);
    if !is_listed {
        callers = memory.list(&[own], callers);
    }
    if let &[sampled, changes_then, has_exited] = memory.args(sample)
        && sampled == hash
    {
        let (has_exited, has_changed) = (has_exited != Cell::NIL, changes_then != changes);
        note_repeat(machine, id, callers, !has_exited && !has_changed)?;
        // A change before the ancestor's first solution is made by the loop itself, and a table cannot replace it.
        if (has_exited || !has_changed) && act(machine, id)? {
            return Ok(true);
        }
    }
    if depth.is_power_of_two() {
        (sample, callers) = (machine.memory.structure(atom::MINUS, &[hash, changes, Cell::NIL]), Cell::NIL);
        machine.push_frame(System::LeaveWatch, &[before, sample]);
    } else if machine.return_address(machine.continuation) != System::LeaveWatch.address() {
        machine.push_frame(System::LeaveWatch, &[before, Cell::NIL]);
    }
    let state = machine.memory.structure(atom::MINUS, &[Cell::index(depth), sample, callers]);
    machine.memory.set(STATE, state);
    Ok(false)
}

/// A predicate as an integer, for the list in the state.
fn packed((name, arity): Indicator) -> Cell {
    Cell::integer(i64::from(name.bits()) << ARITY_BITS | i64::from(arity)).unwrap_or(Cell::NIL)
}

fn unpacked(cell: Cell) -> Indicator {
    let bits = cell.as_integer().unwrap_or_default();
    (Term::from_bits((bits >> ARITY_BITS) as u32), bits as u32 & Cell::MAX_ARITY)
}

const ARITY_BITS: u32 = Cell::MAX_ARITY.count_ones();

/// Makes the present call the suspect, unless one that is as good is known already.
fn note_repeat(machine: &mut Machine, id: ProcedureId, callers: Cell, is_certain: bool) -> Raised<()> {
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
            let (site, predicates) = (machine.definition(id), cycle(machine, callers));
            machine.watch.suspect = Some(Suspect { indicator, predicates, call, site, is_certain, seen_at });
        }
    }
    Ok(())
}

/// The predicates on a list of callers, and all that are recursive with them.
fn cycle(machine: &mut Machine, callers: Cell) -> Vec<Indicator> {
    let (program, mut predicates, mut work) = (machine.program, Vec::new(), 0);
    machine.memory.walk_list(callers, |caller| {
        if !predicates.contains(&unpacked(caller)) {
            predicates.extend(program.recursive_with(unpacked(caller)));
            work += program.predicates.len() as u64 / 16;
        }
    });
    machine.memory.steps += work;
    predicates.retain(|predicate| !machine.watch.policy.refused.contains(predicate));
    predicates.sort_unstable();
    predicates
}

/// Follows the policy for the suspect that has just been seen, and says whether a trial has begun.
fn act(machine: &mut Machine, id: ProcedureId) -> Raised<bool> {
    let (Watch { suspect, policy, .. }, procedure) = (&machine.watch, &machine.database[id]);
    let indicator = (procedure.name, procedure.arity);
    let is_mendable = |suspect: &&Suspect| {
        policy.may_mend && suspect.indicator == indicator && !policy.refused.contains(&indicator)
    };
    let Some(suspect) = suspect.as_ref().filter(is_mendable) else { return Ok(false) };
    let Appointment { due, steps } =
        policy.next_trials.get(&indicator).copied().unwrap_or(policy.first_trial);
    match (suspect.is_certain, machine.trial.is_some()) {
        (true, false) => Err(Stop::Endless.into()),
        // This loop keeps the trial of the other one from ending.
        (true, true) => Err(Stop::Unmendable(None).into()),
        (false, false) if machine.memory.steps >= due => {
            trial::begin(machine, suspect.clone(), steps);
            Ok(true)
        }
        (false, _) => Ok(false),
    }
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
