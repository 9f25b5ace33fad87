//! The values of `nb_setval/2`.

use rustc_hash::FxHashMap;

use super::{Args, unify};
use crate::growth::map_footprint;
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, Record};
use crate::term::Term;

/// A value with fewer cells than this is copied each time that it is read.
const LARGE: usize = 64;

struct Value {
    record: Record,
    has_been_read: bool,
}

#[derive(Default)]
pub struct Globals {
    values: FxHashMap<Term, Value>,
    /// Copies on the heap, which all readers share. Backtracking does not free them. A value is shared if it is large
    /// and ground, or if the program may change it in place.
    shared: FxHashMap<Term, Cell>,
    /// Whether the program uses `setarg/3` or `nb_setarg/3`. It is `None` until that matters.
    pub may_change_in_place: Option<bool>,
    record_bytes: usize,
}

impl Globals {
    /// The terms that the garbage collector must keep.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Cell> {
        self.shared.values_mut()
    }

    pub fn names(&self) -> impl Iterator<Item = Term> {
        self.values.keys().copied()
    }

    pub fn bytes(&self) -> usize {
        map_footprint(&self.values) + map_footprint(&self.shared) + self.record_bytes
    }
}

fn name_of(memory: &Memory, key: Cell) -> Raised<Term> {
    key.as_constant().filter(|_| memory.atom_text(key).is_some()).ok_or_else(|| error::expected("atom", key))
}

pub fn set(machine: &mut Machine, [key, value, ..]: Args) -> Raised<bool> {
    let name = name_of(&machine.memory, key)?;
    machine.affect(true)?;
    let (record, globals) = (Record::of(&mut machine.memory, value)?, &mut machine.world.globals);
    globals.record_bytes += record.bytes();
    let old = globals.values.insert(name, Value { record, has_been_read: false });
    globals.record_bytes -= old.map_or(0, |old| old.record.bytes());
    globals.shared.remove(&name);
    Ok(true)
}

pub fn get(machine: &mut Machine, [key, result, ..]: Args) -> Raised<bool> {
    let (memory, globals) = (&mut machine.memory, &mut machine.world.globals);
    let name = name_of(memory, key)?;
    if let Some(&shared) = globals.shared.get(&name) {
        return unify(memory, result, shared);
    }
    let Some(value) = globals.values.get_mut(&name) else {
        return Err(error::error("existence_error", &["variable"], Some(key)));
    };
    let copy = value.record.thaw(memory);
    // A value that is read twice is likely to be read again. Sharing it takes a visit to each choice point.
    let pays = std::mem::replace(&mut value.has_been_read, true)
        && value.record.size() >= LARGE.max(machine.choices.height() / 8);
    let uses_setarg = || machine.program.has_any_name(&memory.terms, &["setarg", "nb_setarg"]);
    let must_share = copy.is_structure() && *globals.may_change_in_place.get_or_insert_with(uses_setarg);
    // A trial tells the ages of frames from its choice point. A pinned heap is never collected, so it is only kept if
    // that is needed.
    if machine.trial.is_none() && (must_share || pays && !machine.is_pinned && memory.is_ground(copy)?) {
        machine.choices.keep_heap(memory, 0);
        globals.shared.insert(name, copy);
    }
    unify(memory, result, copy)
}
