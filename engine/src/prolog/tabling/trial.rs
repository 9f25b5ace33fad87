//! The proof that Prolog never gets out of a call that repeats its ancestor but has solutions.
//!
//! Such a call has an infinite search tree. Prolog can only leave it if the rest of the run commits
//! to one of its solutions, throws or halts. A *trial* tables the call's predicates from this call on,
//! and so gives the rest of the run every answer that Prolog could give it. If the run comes back for
//! more after the last answer, and would do the same with every repeat of an answer, Prolog never ends.
//!
//! A trial changes the run, so the machine is given up after it, whatever it has shown.

use super::conflicts::prunes;
use super::tables::{State, TableId};
use crate::program::{Effects, Indicator};
use crate::prolog::code::{Instruction, System};
use crate::prolog::database::ProcedureId;
use crate::prolog::error::{Raised, Stop};
use crate::prolog::machine::Machine;
use crate::prolog::machine::choices::Alternative;
use crate::prolog::machine::watch::Suspect;
use crate::prolog::memory::Cell;
use crate::term::atom;

pub struct Trial {
    pub suspect: Suspect,
    /// The table of the call that is on trial.
    root: TableId,
    /// The index of the choice point in which that call waits for its table, and then takes its answers.
    choice: usize,
    is_delivering: bool,
    has_met_loop: bool,
    /// The rest of the run fails after each answer, whatever the state becomes.
    is_trapped: bool,
    /// What the machine's count of changes would be if only clauses had changed.
    expected_changes: u64,
    /// The dynamic procedures that have been read since the trial began, and those that have changed.
    read: Vec<ProcedureId>,
    changed: Vec<ProcedureId>,
}

impl Trial {
    pub fn tables(&self, indicator: Indicator) -> bool {
        self.suspect.predicates.contains(&indicator)
    }

    pub fn note_read(&mut self, id: ProcedureId) {
        self.read.extend((!self.read.contains(&id)).then_some(id));
    }

    pub fn note_change(&mut self, id: ProcedureId) {
        self.changed.extend((!self.changed.contains(&id)).then_some(id));
        self.expected_changes += 1;
    }

    /// Whether a repeat of an answer would find the same state as the answer did, as far as it looks.
    fn is_repeatable(&self, changes: u64) -> bool {
        changes == self.expected_changes && !self.changed.iter().any(|id| self.read.contains(id))
    }
}

/// Ends a trial that can prove nothing.
pub fn give_up<T>() -> Raised<T> {
    Err(Stop::Unmendable(None).into())
}

/// Puts the call that is about to be entered on trial, for so many steps.
pub fn begin(machine: &mut Machine, suspect: Suspect, steps: u64) {
    let predicates = suspect.predicates.clone();
    // An error can still end a loop that always fails. So that proof waits until Prolog has run for a while.
    let is_late = machine.watch.policy.next_trials.contains_key(&suspect.indicator);
    machine.trial = Some(Box::new(Trial {
        root: TableId(machine.tables.count() as u32),
        choice: machine.choices.height(),
        is_delivering: false,
        has_met_loop: false,
        is_trapped: is_late && !may_read_state(machine, &predicates) && always_fails(machine),
        expected_changes: machine.watch.changes,
        read: Vec::new(),
        changed: Vec::new(),
        suspect,
    }));
    machine.tables.is_in_use = true;
    machine.choose_entries(&predicates);
    machine.allow_steps(machine.memory.steps.saturating_add(steps));
}

/// Whether a procedure is tabled only for the trial.
#[inline]
pub fn has(machine: &Machine, id: ProcedureId) -> bool {
    let procedure = &machine.database[id];
    procedure.is_mended
        && machine.trial.as_ref().is_some_and(|trial| trial.tables((procedure.name, procedure.arity)))
}

/// Whether the present call of such a procedure must run as in Prolog all the same. That is so under
/// a negation, a condition or a cut, which may end its search, and under `findall/3`, which counts its
/// repeats. Those that were begun before the root do not count: to reach one ends the trial, or is harmless.
pub fn is_exempt(machine: &mut Machine) -> bool {
    let Some(trial) = machine.trial.as_ref().filter(|trial| (trial.root.0 as usize) < machine.tables.count())
    else {
        return false;
    };
    let (start, mut frame) = (machine.choices.heap_top_at(trial.choice), machine.continuation);
    // Each round goes one frame outwards, to an older one.
    while start.is_some_and(|start| frame.is_structure() && frame.address() >= start) {
        machine.memory.steps += 1;
        match machine.code.instructions[machine.return_address(frame) as usize] {
            Instruction::System(System::Answer) => break,
            Instruction::System(System::Refute) => return true,
            _ if prunes(machine, frame) => return true,
            _ => frame = machine.memory.arg(frame, 0),
        }
    }
    false
}

/// A caller is about to take the answers of a table. The first one at the root's height is the root's
/// own. If there is another, the rest of the run has committed to an answer of the root, and so Prolog may get out.
#[inline]
pub fn deliver(machine: &mut Machine) -> Raised<()> {
    let Some(trial) = machine.trial.as_mut().filter(|trial| machine.choices.height() <= trial.choice) else {
        return Ok(());
    };
    if std::mem::replace(&mut trial.is_delivering, true) { give_up() } else { Ok(()) }
}

/// A negation is about to be decided by a table. If that is in a cycle with the trial's tables, they
/// no longer stand for Prolog's search, which commits to the first proof of a negated goal.
pub fn meet_negation(machine: &Machine, id: TableId) -> Raised<()> {
    let (State::Open(position), Some(_)) = (machine.tables[id].state, &machine.trial) else { return Ok(()) };
    let component = machine.tables.stack.from(machine.tables.stack.leader(position));
    if component.iter().any(|&open| machine.tables[open].kind.is_on_trial) { give_up() } else { Ok(()) }
}

/// Whether some predicates may depend on state other than clauses. Then their search may change from call to call.
fn may_read_state(machine: &Machine, predicates: &[Indicator]) -> bool {
    let program = machine.program;
    predicates.iter().any(|&indicator| {
        program.own(indicator).is_none_or(|id| program.effects(id).has_any(Effects::STATE | Effects::UNKNOWN))
    })
}

/// Whether the present call is followed by `fail`, and nothing on the way there could commit to one
/// of its solutions, throw, halt, or raise an error that is caught.
fn always_fails(machine: &Machine) -> bool {
    let (memory, mut fails) = (&machine.memory, false);
    let mut frame = machine.continuation;
    // Each round goes one frame outwards, and the last frame is the goal's.
    loop {
        match machine.code.instructions[machine.return_address(frame) as usize] {
            Instruction::System(System::Solution) => break,
            Instruction::System(System::LeaveCatch) => return false,
            _ if fails => {}
            Instruction::System(System::Refute | System::Answer) => return false,
            _ if prunes(machine, frame) => return false,
            Instruction::Resume { fails: ends_in_fail, .. } => fails = ends_in_fail,
            Instruction::System(System::Conjunction) => {
                let rests = std::iter::successors(Some(memory.arg(frame, 1)), |&goal| {
                    Some(memory.pair(goal, atom::COMMA)?.1)
                });
                fails = rests.last() == Some(Cell::constant(atom::FAIL));
            }
            _ => {}
        }
        frame = memory.arg(frame, 0);
    }
    fails && !machine.program.has_any_name(&memory.terms, &["throw", "halt"])
}

/// A call is about to wait for an open table. If this is the first loop of a trial, the call repeats
/// an ancestor, and Prolog would never backtrack to the choices that were made since. They are
/// removed, so that the table gets only answers that Prolog can find.
pub fn meet_loop(machine: &mut Machine, id: TableId) {
    let State::Open(position) = machine.tables[id].state else { return };
    let Some(trial) = &mut machine.trial else { return };
    if !machine.tables[id].kind.is_on_trial || std::mem::replace(&mut trial.has_met_loop, true) {
        return;
    }
    // A loop through a table that Prolog has too is not endless.
    if !machine.tables.stack.from(position).iter().all(|&open| machine.tables[open].kind.is_on_trial) {
        return;
    }
    let choices = &mut machine.choices;
    let finish =
        (0..choices.height()).rfind(|&at| choices.get(at).and_then(Alternative::table_to_finish) == Some(id));
    for at in finish.map_or(0..0, |finish| finish..choices.height()) {
        if let Some(Alternative::Clauses(..) | Alternative::Code(_) | Alternative::Goal) = choices.get(at) {
            choices.replace(at, Alternative::Removed);
        }
    }
}

/// The clauses of a table are used up, and its caller is about to take its answers.
#[inline]
pub fn finish(machine: &Machine, id: TableId) -> Raised<()> {
    let Some(trial) = machine.trial.as_ref().filter(|trial| trial.root == id) else { return Ok(()) };
    let table = &machine.tables[id];
    // A counter within the call, such as that of `limit/2`, can tell how often an answer arrives.
    if table.state != State::Complete || !table.loops || machine.watch.changes != trial.expected_changes {
        return give_up();
    }
    Ok(())
}

/// A caller has had all answers of a complete table, and wants more. Its choice point is gone. If the table's call loops,
/// Prolog would only give it the same answers again.
pub fn exhaust(machine: &mut Machine, id: TableId) -> Raised<()> {
    let Some(trial) = machine.trial.as_ref().filter(|_| machine.tables[id].loops) else { return Ok(()) };
    // The rest of the run may call the same table again, from a later choice point.
    if id == trial.root && machine.choices.height() == trial.choice {
        let is_endless = trial.is_trapped || trial.is_repeatable(machine.watch.changes);
        return if is_endless { Err(Stop::Endless.into()) } else { give_up() };
    }
    // The search of the caller's table is endless in turn, but may have found answers before.
    if let Some(&caller) = machine.tables.stack.from(0).last() {
        machine.tables[caller].loops |= machine.tables[caller].kind.is_on_trial;
    }
    Ok(())
}
