//! Where the machine's tables meet the term store: the solver fills some of them, and messages and results show their
//! calls and rows.

use super::TableId;
use super::rows::{NO_ROW, Row, RowId};
use crate::document::Truth;
use crate::limit::Limit;
use crate::program::PredicateId;
use crate::prolog::error::Raised;
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, copy};
use crate::term::{Term, atom};

/// Has the solver find all the rows of a table that has just been opened.
pub fn fill_by_solver(machine: &mut Machine, id: TableId, predicate: PredicateId) -> Raised<()> {
    let call = call_of(machine, id)?;
    let (waiting, mut solver) =
        (machine.own_bytes() - machine.tables.solver.bytes(), std::mem::take(&mut machine.tables.solver));
    let (memory, tables) = (&mut machine.memory, &mut machine.tables);
    memory.terms.lend(waiting, |terms| {
        let mut take = |values: &[Term]| tables.fill(id, values);
        solver.rows(machine.program, terms, memory.limits, &mut memory.steps, (predicate, call), &mut take)
    })?;
    machine.tables.solver = solver;
    Ok(())
}

/// The call of a table, as a stored term.
pub fn call_of(machine: &mut Machine, id: TableId) -> Result<Term, Limit> {
    let call = machine.tables.words.reader(machine.tables[id].call, false).term(&mut machine.memory);
    copy::variant(&mut machine.memory, call)
}

/// A stored term whose arguments are the values in a row of a table without modes. The call has `width` variables.
pub fn values_of(machine: &mut Machine, row: RowId, width: u32) -> Result<Term, Limit> {
    let memory = &mut machine.memory;
    let mut reader = machine.tables.words.reader(machine.tables.rows[row].start, false);
    let top = memory.top();
    let values: Vec<Cell> = (0..width).map(|_| reader.term(memory)).collect();
    let values = memory.structure(atom::COMMA, &values);
    let values = copy::variant(memory, values);
    memory.cells.truncate(top);
    values
}

/// Visits the true answers that the table of a goal has so far. Each has the values of the goal's variables as its
/// arguments.
pub fn each_row_so_far(
    machine: &mut Machine,
    goal: Term,
    visit: &mut dyn FnMut(&Memory, Term) -> Result<(), Limit>,
) -> Result<(), Limit> {
    let (name, memory) = (machine.memory.terms.parts(goal).0, &mut machine.memory);
    let goal = copy::import(memory, goal, &mut Vec::new());
    let args = memory.args(goal).to_vec();
    machine.tables.words.write_goal(memory, name, &args)?;
    let found = machine.tables.find().ok().filter(|&id| machine.tables[id].kind.modes.is_none());
    machine.tables.words.discard();
    let mut row = found.map_or(NO_ROW, |id| machine.tables[id].rows.first);
    // The loop ends because each row links to a later one.
    while let Some(&Row { next, truth, .. }) = machine.tables.rows.get(row) {
        if truth == Some(Truth::True) {
            let values = values_of(machine, row, machine.tables.words.variables.len() as u32)?;
            visit(&machine.memory, values)?;
        }
        row = next;
    }
    Ok(())
}
