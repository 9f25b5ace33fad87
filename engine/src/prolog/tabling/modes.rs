//! Tables with modes, which keep one row for each key and combine the aggregated arguments.

use super::rows::Row;
use super::tables::Lookup;
use super::{Cells, Delays, TableId, uncertain};
use crate::builtin::{Comparison, inspect};
use crate::limit::Limit;
use crate::program::PredicateId;
use crate::prolog::code::{Address, FAIL, PROCEED, System};
use crate::prolog::database::{Namespace, ProcedureId};
use crate::prolog::error::Raised;
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, copy};
use crate::term::{Term, atom};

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
    let keys = key_count(machine, id, template);
    let (lookup, key_length) = write(machine, id, template, keys)?;
    let Some(old) = lookup.known.map(|row| machine.tables.rows[row]) else {
        machine.tables.add(id, lookup, Delays::NONE);
        return Ok(FAIL);
    };
    let (memory, words) = (&mut machine.memory, &mut machine.tables.words);
    let declaration = predicate.table.unwrap_or(predicate.name);
    let (&[at], true) = (&*predicate.aggregated, old.is_ground && words.variables.is_empty()) else {
        return Ok(combine_rows(machine, id, declaration, old, [keys, width]));
    };
    // With one aggregate and no variables, the keys need not be read, and the new value need not be copied.
    let (old, new) = (words.reader(old.start + key_length, true).term(memory), memory.arg(template, keys));
    let is_better = match memory.terms.args(declaration)[at as usize] {
        atom::MIN => inspect::is_in_order(memory, Comparison::Less, new, old)?,
        atom::MAX => inspect::is_in_order(memory, Comparison::Greater, new, old)?,
        mode => {
            let (mode, best) = (copy::import(memory, mode, &mut Vec::new()), memory.variable());
            let mut values = Cells::from_slice(memory.args(template));
            values[keys as usize] = best;
            return Ok(ask_library(machine, id, "$combine", [mode, old, new, best], &values));
        }
    };
    match is_better {
        true => machine.tables.add(id, lookup, Delays::NONE),
        false => words.discard(),
    }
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

/// Has the library combine an old row with the row in the draft. It gets both in the form `Key-Aggregates`.
fn combine_rows(
    machine: &mut Machine,
    id: TableId,
    declaration: Term,
    old: Row,
    [keys, width]: [u32; 2],
) -> Address {
    let (memory, words) = (&mut machine.memory, &machine.tables.words);
    let modes = copy::import(memory, declaration, &mut Vec::new());
    let [old, new] = [old.start, words.draft].map(|start| {
        let mut reader = words.reader(start, false);
        (0..width).map(|_| reader.term(memory)).collect::<Cells>()
    });
    let combined: Cells = (0..width).map(|_| memory.variable()).collect();
    let rows = [&old, &new, &combined].map(|values| {
        let (key, aggregates) = values.split_at(keys as usize);
        let pair = [memory.structure(atom::COMMA, key), memory.list(aggregates, Cell::NIL)];
        memory.structure(atom::MINUS, &pair)
    });
    ask_library(machine, id, "$combine_rows", [modes, rows[0], rows[1], rows[2]], &combined)
}

/// Discards the draft, and calls a predicate of the library. Its first solution makes `values` the table's new row.
fn ask_library(machine: &mut Machine, id: TableId, name: &str, args: [Cell; 4], values: &[Cell]) -> Address {
    machine.tables.words.discard();
    let template = machine.memory.structure(atom::COMMA, values);
    machine.push_frame(System::Aggregate, &[Cell::index(id.0 as usize), machine.level().to_cell(), template]);
    machine.registers[..4].copy_from_slice(&args);
    let name = machine.memory.terms.atom(name);
    let procedure = machine.procedure(Namespace::Library, name, 4);
    machine.call_next(procedure)
}

/// Stores the row that the library has made by combining two rows.
pub fn aggregate(machine: &mut Machine) -> Raised<Address> {
    let Some([table, _, template]) = machine.cut_and_pop_frame(1)? else { return Ok(PROCEED) };
    let id = TableId(table.as_index() as u32);
    let (lookup, _) = write(machine, id, template, key_count(machine, id, template))?;
    machine.tables.add(id, lookup, Delays::NONE);
    Ok(FAIL)
}

/// How many of a template's arguments are the key.
fn key_count(machine: &Machine, id: TableId, template: Cell) -> u32 {
    let aggregates =
        machine.tables[id].kind.modes.map_or(0, |own| machine.program.predicate(own).aggregated.len());
    machine.memory.header(template).arity() - aggregates as u32
}
