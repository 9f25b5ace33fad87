//! The errors that arise where tables and procedural constructs conflict. A cut, a condition or an all-solutions
//! call commits to the answers that it has seen, which is sound only for true answers of complete tables.

use super::rows::RowId;
use super::stored::{call_of, values_of};
use super::tables::{Delayed, Delays, State, TableId};
use crate::builtin::{Fault, RunError};
use crate::prolog::code::{Instruction, System};
use crate::prolog::error::Raise;
use crate::prolog::machine::Machine;
use crate::prolog::memory::Cell;
use crate::syntax::{Printer, Style, shortened};
use crate::term::{Term, atom};

/// A message names at most this many calls of a cycle.
const MOST_NAMED: usize = 6;

/// Whether the code that a frame returns to will cut, or collect solutions.
pub fn prunes(machine: &Machine, frame: Cell) -> bool {
    let memory = &machine.memory;
    match machine.code.instructions[machine.return_address(frame) as usize] {
        Instruction::Resume { prunes, .. } => prunes,
        Instruction::System(System::Conjunction) => {
            let mut pending = vec![memory.arg(frame, 1)];
            // The loop ends because each round replaces a goal by its smaller parts.
            while let Some(goal) = pending.pop() {
                match memory.functor(goal) {
                    Some((atom::CUT, 0)) => return true,
                    Some((atom::COMMA | atom::OR, 2)) => {
                        pending.extend([0, 1].map(|at| memory.arg(goal, at)))
                    }
                    Some((atom::ARROW | atom::SOFT_ARROW, 2)) => pending.push(memory.arg(goal, 1)),
                    _ => {}
                }
            }
            false
        }
        Instruction::System(system) => matches!(system, System::Then | System::SoftThen | System::Aggregate),
        _ => false,
    }
}

/// A table's call, with the values of a row if one is given.
fn atom_text(machine: &mut Machine, id: TableId, row: Option<RowId>) -> String {
    let Ok(call) = call_of(machine, id) else { return "…".into() };
    let mut width = 0;
    machine.memory.terms.each_var(call, |number| width = width.max(number + 1));
    let row = row.filter(|_| machine.tables[id].kind.modes.is_none());
    let (values, terms) = (row.and_then(|row| values_of(machine, row, width).ok()), &machine.memory.terms);
    let call = if let (atom::REFUTE, &[goal]) = terms.parts(call) { goal } else { call };
    let values: &[Term] = values.map_or(&[], |values| terms.args(values));
    shortened(&Printer { values, max_length: 80, ..machine.printer(Style::Goal) }.text(call))
}

fn conflict(code: &'static str, message: String, hint: &str) -> Box<Raise> {
    Fault::Error(Box::new(RunError { names_literal: true, ..RunError::new(code, message, hint) })).into()
}

/// The error for committing to the answers of a table that depends on its caller.
#[cold]
pub fn open_table(machine: &mut Machine, needed: TableId) -> Box<Raise> {
    let State::Open(position) = machine.tables[needed].state else { unreachable!("the table is open") };
    // The cycle goes from the needed table to the top of the stack, and continues from the component's leader.
    let (stack, leader) = (&machine.tables.stack, machine.tables.stack.leader(position));
    let open = (stack.from(position).iter().chain(&stack.from(leader)[..(position - leader) as usize]))
        .filter(|&&id| id == needed || !machine.tables[id].is_proved);
    let open: Vec<TableId> = open.copied().take(MOST_NAMED + 1).collect();
    let mut cycle: Vec<String> =
        open.iter().take(MOST_NAMED).map(|&id| format!("`{}`", atom_text(machine, id, None))).collect();
    cycle.extend((open.len() > MOST_NAMED).then(|| "…".into()));
    let message = format!(
        "a cut, a condition or a goal such as `findall/3` needs every answer of {0}, but those answers depend on its own result: {1} → {0}",
        cycle[0],
        cycle.join(" → ")
    );
    conflict(
        "open-table",
        message,
        "move it out of the recursion; or use `\\+`, or a table mode such as `min`",
    )
}

/// The error for committing to a branch that has more delayed literals than those in `before`.
#[cold]
pub fn uncertain(machine: &mut Machine, before: Delays) -> Box<Raise> {
    debug_assert_ne!(machine.delays, before);
    let latest = machine.tables.literals(machine.delays).next();
    let answer = match latest {
        Some(Delayed::Row(id, _) | Delayed::Negation(id))
            if matches!(machine.tables[id].state, State::Open(_)) =>
        {
            return open_table(machine, id);
        }
        Some(Delayed::Row(id, row)) => atom_text(machine, id, Some(row)),
        Some(Delayed::Negation(id)) => atom_text(machine, id, None),
        Some(Delayed::Undefined) | None => "undefined".into(),
    };
    conflict(
        "undefined-answer",
        format!(
            "a cut, a condition or a goal such as `findall/3` depends on `{answer}`, which is neither true nor false"
        ),
        "ask that goal as a separate query, or use `\\+`, which can handle undefined answers",
    )
}
