//! Tables with modes, which keep one row for each key and combine the aggregated arguments.

use smallvec::SmallVec;

use super::{Delays, TableId, uncertain};
use crate::program::{has_modes, is_mode};
use crate::prolog::code::{Address, FAIL, System};
use crate::prolog::database::{Namespace, ProcedureId};
use crate::prolog::error::Raised;
use crate::prolog::machine::{Level, Machine};
use crate::prolog::memory::{Cell, Memory, copy};
use crate::term::{Term, Terms, atom};

/// The declaration of a procedure that is tabled with modes.
pub fn declared(machine: &Machine, id: ProcedureId) -> Option<Term> {
    let declared = machine.program.predicate(machine.database[id].predicate?).table;
    declared.filter(|&declared| has_modes(&machine.memory.terms, declared))
}

/// The positions of the aggregated arguments, each with its mode.
fn aggregated(terms: &Terms, modes: Option<Term>) -> impl Iterator<Item = (u32, Term)> {
    (0..)
        .zip(modes.map_or(&[][..], |modes| terms.args(modes)).iter().copied())
        .filter(|&(_, mode)| is_mode(terms, mode))
}

/// The aggregated arguments of a goal.
pub fn aggregates(memory: &Memory, goal: Cell, modes: Option<Term>) -> Vec<Cell> {
    aggregated(&memory.terms, modes).map(|(at, _)| memory.arg(goal, at)).collect()
}

/// A copy of a goal in which each aggregated argument is replaced by a result of `other`.
pub fn replaced(
    memory: &mut Memory,
    goal: Cell,
    modes: Option<Term>,
    other: fn(&mut Memory) -> Cell,
) -> Cell {
    if modes.is_none() {
        return goal;
    }
    let mut args: SmallVec<[Cell; 8]> = memory.args(goal).into();
    let positions: Vec<u32> = aggregated(&memory.terms, modes).map(|(at, _)| at).collect();
    positions.into_iter().for_each(|at| args[at as usize] = other(memory));
    memory.structure(memory.header(goal).name(), &args)
}

/// Adds an answer of the form `Key-Aggregates`. If the key already has a row, the answer is combined with that row.
pub fn combine(machine: &mut Machine, id: TableId, modes: Term, template: Cell) -> Raised<Address> {
    if machine.delays != Delays::NONE {
        return Err(uncertain(machine, Delays::NONE));
    }
    let memory = &mut machine.memory;
    let key = copy::variant(memory, memory.arg(template, 0))?;
    let old = machine.tables.row_by_key(id, key).map(|row| machine.tables[id].rows[row as usize].values);
    let Some(old) = old else { return add(machine, id, template) };
    if let Some(is_better) = improves(memory, modes, old, template) {
        return if is_better { add(machine, id, template) } else { Ok(FAIL) };
    }
    let new = copy::variant(memory, template)?;
    let [modes, old, new] = [modes, old, new].map(|term| copy::import(memory, term, &mut Vec::new()));
    let combined = memory.variable();
    machine.registers[..4].copy_from_slice(&[modes, old, new, combined]);
    machine.push_frame(System::Aggregate, &[Cell::index(id.0 as usize), machine.level().to_cell(), combined]);
    let name = machine.memory.terms.atom("$combine_rows");
    let procedure = machine.procedure(Namespace::Library, name, 4);
    Ok(machine.call_next(procedure))
}

/// Whether a new row replaces the old row. Returns `None` unless a comparison of two small integers decides it.
fn improves(memory: &Memory, modes: Term, old: Term, new: Cell) -> Option<bool> {
    let (terms, (new, rest)) = (&memory.terms, memory.pair(memory.arg(new, 1), atom::CONS)?);
    let (old, new) = (terms.args(terms.args(old)[1])[0].as_small()?, new.as_integer()?);
    match (aggregated(terms, Some(modes)).next()?.1, rest) {
        (atom::MIN, Cell::NIL) => Some(new < old),
        (atom::MAX, Cell::NIL) => Some(new > old),
        _ => None,
    }
}

/// Stores the row that the library has made by combining two rows.
pub fn aggregate(machine: &mut Machine) -> Raised<Address> {
    let [table, level, combined] = machine.pop_frame();
    machine.cut(Level::of(level))?;
    add(machine, TableId(table.as_index() as u32), combined)
}

/// Stores a row as the current row for its key.
fn add(machine: &mut Machine, id: TableId, row: Cell) -> Raised<Address> {
    let values = copy::variant(&mut machine.memory, row)?;
    machine.tables.add(id, machine.memory.terms.args(values)[0], values, Delays::NONE);
    Ok(FAIL)
}
