//! `setarg/3` and `nb_setarg/3`. `memory/replace.rs` keeps the terms sound.

use super::{Args, OnMachine, count};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Record};
use crate::prolog::tabling::trial;

pub fn find(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("setarg", 3) => |machine, [position, term, value, ..]| {
            note_change(machine)?;
            let Some(address) = argument(machine, position, term)? else { return Ok(false) };
            Ok(machine.memory.replace(address, value)?)
        },
        ("nb_setarg", 3) => |machine, args| {
            note_change(machine)?;
            replace_for_good(machine, args)
        },
        // This is for a term that only the library sees, so the change does not outlast the library's goal.
        ("$nb_setarg", 3) => |machine, args| {
            machine.watch.changes += 1;
            replace_for_good(machine, args)
        },
        _ => return None,
    })
}

fn note_change(machine: &mut Machine) -> Raised<()> {
    machine.world.globals.may_change_in_place = Some(true);
    machine.affect(true)
}

/// The address of an argument, if the term has one at this position.
fn argument(machine: &mut Machine, position: Cell, term: Cell) -> Raised<Option<u32>> {
    let position = count(&mut machine.memory, position)?;
    if term.is_reference() {
        return Err(error::unbound());
    }
    let arity = machine.memory.functor(term).map_or(0, |(_, arity)| arity);
    Ok((1..=arity.into()).contains(&position).then(|| term.address() + position as u32))
}

fn replace_for_good(machine: &mut Machine, [position, term, value, ..]: Args) -> Raised<bool> {
    let Some(address) = argument(machine, position, term)? else { return Ok(false) };
    let memory = &mut machine.memory;
    let copy = if value.is_pointer() { Record::of(memory, value)?.thaw(memory) } else { value };
    memory.replace_for_good(address, copy)?;
    if copy.is_pointer() && address < memory.boundary {
        // A trial tells the ages of frames from its choice point, which this would move.
        if machine.trial.is_some() {
            return trial::give_up();
        }
        machine.choices.keep_heap(memory, address);
    }
    Ok(true)
}
