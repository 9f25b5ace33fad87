//! Tables with modes, which keep one row for each key and combine the aggregated arguments.

use super::rows::Row;
use super::tables::Lookup;
use super::{Delays, TableId, uncertain};
use crate::builtin::{Comparison, inspect};
use crate::limit::Limit;
use crate::program::{Predicate, PredicateId};
use crate::prolog::code::{Address, FAIL, System};
use crate::prolog::database::{Namespace, ProcedureId};
use crate::prolog::error::Raised;
use crate::prolog::machine::{Level, Machine};
use crate::prolog::memory::{Cell, copy};
use crate::term::{Terms, atom};

/// The predicate of a procedure, if it is tabled with modes.
#[inline]
pub fn declared(machine: &Machine, id: ProcedureId) -> Option<PredicateId> {
    machine.database[id].predicate.filter(|&own| !machine.program.predicate(own).aggregated.is_empty())
}

/// Adds the answer in a template. If its key already has a row, the answer is combined with that row.
pub fn combine(machine: &mut Machine, id: TableId, own: PredicateId, template: Cell) -> Raised<Address> {
    if machine.delays != Delays::NONE {
        return Err(uncertain(machine, Delays::NONE));
    }
    let (predicate, width) = (machine.program.predicate(own), machine.memory.args(template).len() as u32);
    let keys = width - predicate.aggregated.len() as u32;
    let (lookup, key_length) = write(machine, id, template, keys)?;
    if let Some(old) = lookup.known.map(|row| machine.tables.rows[row]) {
        let is_ground = old.is_ground && machine.tables.words.variables.is_empty();
        let Some(test) = order_of(&machine.memory.terms, predicate).filter(|_| is_ground) else {
            return Ok(combine_by_library(machine, id, predicate, old, keys));
        };
        let memory = &mut machine.memory;
        let best = machine.tables.words.reader(old.start + key_length, true).term(memory);
        if !inspect::is_in_order(memory, test, memory.arg(template, keys), best)? {
            machine.tables.words.discard();
            return Ok(FAIL);
        }
    }
    machine.tables.add(id, lookup, Delays::NONE);
    Ok(FAIL)
}

/// Writes the row in a template whose first `keys` arguments are the key, and looks that key up. Also returns the
/// number of the key's words.
fn write(machine: &mut Machine, id: TableId, template: Cell, keys: u32) -> Result<(Lookup, u32), Limit> {
    let (memory, tables) = (&mut machine.memory, &mut machine.tables);
    tables.words.begin();
    tables.words.write_arguments(memory, template, 0..keys)?;
    let found = (tables.look_up(id), tables.words.end() - tables.words.draft);
    tables.words.write_arguments(memory, template, keys..memory.header(template).arity())?;
    Ok(found)
}

/// If a table has only one mode, and that is `min` or `max`, this is the test that a better value passes.
fn order_of(terms: &Terms, predicate: &Predicate) -> Option<Comparison> {
    let [at] = *predicate.aggregated else { return None };
    match terms.args(predicate.table?)[at as usize] {
        atom::MIN => Some(Comparison::Less),
        atom::MAX => Some(Comparison::Greater),
        _ => None,
    }
}

/// Calls the library to combine two rows, which it gets in the form `Key-Aggregates`. The new row is the draft,
/// which is discarded.
fn combine_by_library(
    machine: &mut Machine,
    id: TableId,
    predicate: &Predicate,
    old: Row,
    keys: u32,
) -> Address {
    let memory = &mut machine.memory;
    let modes = copy::import(memory, predicate.table.unwrap_or(predicate.name), &mut Vec::new());
    let rows = [old.start, machine.tables.words.draft].map(|start| {
        let mut reader = machine.tables.words.reader(start, false);
        let key = reader.structure(memory, atom::COMMA, keys);
        let aggregates: Vec<Cell> = predicate.aggregated.iter().map(|_| reader.term(memory)).collect();
        let aggregates = memory.list(&aggregates, Cell::NIL);
        memory.structure(atom::MINUS, &[key, aggregates])
    });
    machine.tables.words.discard();
    let combined = memory.variable();
    machine.registers[..4].copy_from_slice(&[modes, rows[0], rows[1], combined]);
    machine.push_frame(System::Aggregate, &[Cell::index(id.0 as usize), machine.level().to_cell(), combined]);
    let name = machine.memory.terms.atom("$combine_rows");
    let procedure = machine.procedure(Namespace::Library, name, 4);
    machine.call_next(procedure)
}

/// Stores the row that the library has made by combining two rows.
pub fn aggregate(machine: &mut Machine) -> Raised<Address> {
    let [table, level, combined] = machine.pop_frame();
    machine.cut(Level::of(level))?;
    let (id, memory) = (TableId(table.as_index() as u32), &mut machine.memory);
    let combined = memory.resolve(combined);
    let mut values = memory.args(memory.arg(combined, 0)).to_vec();
    let keys = values.len() as u32;
    memory.walk_list(memory.arg(combined, 1), |aggregate| values.push(aggregate));
    let template = memory.structure(atom::COMMA, &values);
    let (lookup, _) = write(machine, id, template, keys)?;
    machine.tables.add(id, lookup, Delays::NONE);
    Ok(FAIL)
}
