//! Tabling within Prolog's evaluation: SLG-resolution with local scheduling.
//!
//! The solver cannot do this tabling, since a tabled clause may cut, write, or call predicates that are not tabled,
//! and must do so in Prolog's order. So the machine runs the clauses, and a call to an open table is suspended by
//! copying its continuation up to the nearest answer frame. The copy has no meaning if that continuation contains a
//! cut; this case is the error `open-table`. Predicates that are pure logic over constants are handed to the
//! solver, which evaluates them faster.

mod conflicts;
pub mod modes;
mod tables;
pub mod trial;

use std::ops::Range;

pub use conflicts::uncertain;
pub use tables::{Delayed, Delays, TableId, Tables};

use self::tables::{Consumer, Kind, Row, State};
use super::builtins::require_decided;
use super::code::{Address, FAIL, Instruction, PROCEED, System};
use super::database::ProcedureId;
use super::error::Raised;
use super::machine::choices::Alternative;
use super::machine::findings::Mode;
use super::machine::{Level, Machine, control, watch};
use super::memory::{Cell, Memory, Numbering, Record, copy};
use crate::document::Truth;
use crate::program::{Effects, Predicate};
use crate::term::{Term, atom};

/// What opening a table costs, in steps.
const OPENING: u64 = 16;
/// What taking an answer or resuming a consumer costs, in steps.
const ANSWERING: u64 = 12;

/// The term that is unified with each row of a table. It holds the variables of the call. For a table with modes,
/// it is `Variables-Aggregates`.
fn template_of(memory: &mut Memory, variables: &[Cell], aggregates: &[Cell]) -> Cell {
    let variables = memory.structure(atom::COMMA, variables);
    if aggregates.is_empty() {
        return variables;
    }
    let aggregates = memory.list(aggregates, Cell::NIL);
    memory.structure(atom::MINUS, &[variables, aggregates])
}

/// The template of a call with no variables.
const NO_VALUES: Cell = Cell::constant(atom::COMMA);

/// Whether the call in the registers must run without the table that the engine has given its predicate.
/// A table's clauses run on a copy of the call, and so would not see an inequation that waits on it.
pub fn would_hide_inequation(machine: &mut Machine, id: ProcedureId) -> Raised<bool> {
    let procedure = &machine.database[id];
    let is_sensitive =
        |own: &Predicate| own.table.is_none() && own.effects.has_any(Effects::SEES_INEQUATIONS);
    if !machine.memory.has_inequations
        || !procedure.predicate.is_none_or(|own| is_sensitive(machine.program.predicate(own)))
    {
        return Ok(false);
    }
    for &argument in &machine.registers[..procedure.arity as usize] {
        if machine.memory.any_variable(argument, &mut Cell::is_awaited)? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Calls a tabled goal. If `is_negated` is set, calls the negation of the goal, which must be ground.
pub fn call(machine: &mut Machine, id: ProcedureId, goal: Cell, is_negated: bool) -> Raised<Address> {
    let (procedure, is_on_trial) = (&machine.database[id], trial::has(machine, id));
    let effects = procedure.predicate.map_or(Effects::NONE, |own| machine.program.effects(own));
    let kind = Kind {
        is_mended: procedure.is_mended,
        is_on_trial,
        // The solver relies on a pure run to meet every procedural construct that Prolog would meet.
        tries_every_clause: is_on_trial
            || machine.findings.mode == Mode::WellFounded
                && effects.has_any(Effects::PROCEDURAL | Effects::UNKNOWN),
        modes: modes::declared(machine, id),
    };
    if kind.modes.is_some() && machine.findings.cares_for_procedures() {
        machine.findings.reach_procedure(machine.definition(id))?;
    }
    // Aggregated arguments are left out of the variant.
    let (memory, mut numbering) = (&mut machine.memory, Numbering::default());
    let indexed = modes::replaced(memory, goal, kind.modes, |_| Cell::constant(atom::ANONYMOUS));
    let call = numbering.export(memory, indexed)?;
    let aggregates = modes::aggregates(memory, goal, kind.modes);
    let template = template_of(memory, &numbering.variables, &aggregates);
    if let Some(table) = machine.tables.find(call) {
        return consume(machine, table, template, is_negated);
    }
    let table = open(machine, call, kind, template, is_negated);
    if let Some(predicate) =
        machine.database[id].predicate.filter(|&own| machine.program.predicate(own).is_closed)
    {
        let waiting = machine.own_bytes() - machine.tables.solver.bytes();
        let (memory, solver) = (&mut machine.memory, &mut machine.tables.solver);
        let rows = memory.terms.lend(waiting, |terms| {
            solver.rows(machine.program, terms, memory.limits, &mut memory.steps, predicate, call)
        })?;
        machine.tables.fill(table, rows);
        return Ok(FAIL);
    }
    // The clauses get a copy of the call, so that an inequation of the caller cannot remove answers from the table.
    let (memory, mut variables) = (&mut machine.memory, Vec::new());
    let goal = copy::import(memory, call, &mut variables);
    let goal = modes::replaced(memory, goal, kind.modes, Memory::variable);
    let aggregates = modes::aggregates(memory, goal, kind.modes);
    let template = template_of(memory, &variables, &aggregates);
    machine.push_frame(System::Answer, &[Cell::index(table.0 as usize), template]);
    control::load_arguments(machine, goal)?;
    machine.resolve(id)
}

/// Evaluates the well-founded negation of any goal, with a table that records whether the goal has a solution.
pub fn negate_by_table(machine: &mut Machine, goal: Cell) -> Raised<Address> {
    let holds = machine.memory.structure(atom::REFUTE, &[goal]);
    let call = copy::variant(&mut machine.memory, holds)?;
    if let Some(table) = machine.tables.find(call) {
        return consume(machine, table, NO_VALUES, true);
    }
    // This table replaces negation as failure. So, like a mended table, it must be forgotten when the program
    // changes.
    let table =
        open(machine, call, Kind { is_mended: machine.is_mending(), ..Kind::default() }, NO_VALUES, true);
    machine.push_frame(System::Answer, &[Cell::index(table.0 as usize), NO_VALUES]);
    let holds = copy::import(&mut machine.memory, call, &mut Vec::new());
    control::call_goal(machine, machine.memory.arg(holds, 0))
}

/// Opens a table. The caller waits in a choice point, which resumes the caller when all the table's clauses have
/// been tried.
fn open(machine: &mut Machine, call: Term, kind: Kind, template: Cell, is_negated: bool) -> TableId {
    machine.memory.steps += OPENING;
    let table = machine.tables.open(call, kind);
    machine.push_choice(Alternative::Finish { table, is_negated }, &[template]);
    machine.delays = Delays::NONE;
    watch::forget_ancestors(machine);
    table
}

fn consume(machine: &mut Machine, id: TableId, template: Cell, is_negated: bool) -> Raised<Address> {
    trial::deliver(machine)?;
    let table = &machine.tables[id];
    let is_complete = table.state == State::Complete || table.is_proved;
    if !is_negated {
        let rows = 0..table.rows.len() as u32;
        return match rows.len() {
            _ if !is_complete => suspend(machine, id, template),
            1 if !table.loops => take_row(machine, id, 0, template),
            _ => Ok(deliver(machine, id, rows, template)),
        };
    }
    let truth = table.rows.first().map_or(is_complete.then_some(Truth::False), |row| row.truth);
    trial::meet_negation(machine, id)?;
    machine.tables.depend_on(id);
    if truth == Some(Truth::True) {
        return Ok(FAIL);
    }
    if is_complete {
        trial::exhaust(machine, id)?;
    }
    if truth != Some(Truth::False) {
        machine.delays = machine.tables.delay(Delayed::Negation(id), machine.delays);
    }
    Ok(PROCEED)
}

/// Gives the caller the rows in a range, one at a time, by backtracking.
fn deliver(machine: &mut Machine, table: TableId, rows: Range<u32>, template: Cell) -> Address {
    machine.push_choice(Alternative::Rows { table, next: rows.start, end: rows.end }, &[template]);
    FAIL
}

/// Takes the next row of a range. The latest choice point must be the one for these rows.
pub fn next_row(machine: &mut Machine, id: TableId, rows: Range<u32>, template: Cell) -> Raised<Address> {
    let (table, top) = (&machine.tables[id], machine.choices.height() - 1);
    if rows.is_empty() {
        machine.choices.pop(&mut machine.memory);
        if table.state == State::Complete {
            trial::exhaust(machine, id)?;
        }
        return Ok(FAIL);
    }
    // If the table loops, the choice point stays, so that the trial sees whether the caller backtracks after the
    // last row.
    if rows.len() == 1 && !table.loops {
        machine.choices.pop(&mut machine.memory);
    } else {
        machine.choices.replace(top, Alternative::Rows { table: id, next: rows.start + 1, end: rows.end });
    }
    take_row(machine, id, rows.start, template)
}

fn take_row(machine: &mut Machine, id: TableId, row: u32, template: Cell) -> Raised<Address> {
    let Row { values, truth } = machine.tables[id].rows[row as usize];
    match truth {
        Some(Truth::True) => {}
        Some(Truth::False) => return Ok(FAIL),
        Some(Truth::Undefined) | None => {
            machine.delays = machine.tables.delay(Delayed::Row(id, row), machine.delays)
        }
    }
    let values = copy::import(&mut machine.memory, values, &mut Vec::new());
    Ok(if machine.memory.unify(values, template)? { PROCEED } else { FAIL })
}

/// Saves the rest of the derivation as a consumer of an open table.
fn suspend(machine: &mut Machine, id: TableId, template: Cell) -> Raised<Address> {
    machine.tables.depend_on(id);
    let (mut frames, mut frame) = (Vec::new(), machine.continuation);
    // The loop ends because only a branch under an answer frame can meet an open table.
    let owner = loop {
        frames.push(frame);
        match machine.code.instructions[machine.return_address(frame) as usize] {
            Instruction::System(System::Answer) => {
                break TableId(machine.memory.arg(frame, 1).as_index() as u32);
            }
            Instruction::System(System::Refute) => {
                return Ok(control::negate_afresh(machine, Level::of(machine.memory.arg(frame, 1))));
            }
            _ if conflicts::prunes(machine, frame) => return Err(conflicts::open_table(machine, id)),
            _ => frame = machine.memory.arg(frame, 0),
        }
    };
    trial::meet_loop(machine, id);
    // The frames are copied outermost first. Each copy leaves out the link to the next frame.
    let memory = &mut machine.memory;
    let mut saved = vec![template];
    for &frame in frames.iter().rev() {
        let args = [&[Cell::NIL], &memory.args(frame)[1..]].concat();
        saved.push(memory.structure(memory.header(frame).name(), &args));
    }
    let whole = memory.structure(atom::COMMA, &saved);
    let record = Record::of(memory, whole)?;
    machine.tables.attach(id, Consumer { record, owner, delays: machine.delays, taken: 0 });
    Ok(FAIL)
}

/// Called when all the clauses of a table have been tried. The latest choice point is the one in which the table's
/// caller waits. If the table leads its component, that choice point stays, and each backtrack to it resumes one
/// consumer.
pub fn finish(machine: &mut Machine, id: TableId, template: Cell, is_negated: bool) -> Raised<Address> {
    if let State::Open(position) = machine.tables[id].state
        && machine.tables.stack.leads_youngest(position)
    {
        if let Some((table, consumer, rows)) =
            machine.tables.next_delivery(position, &mut machine.memory.steps)
        {
            return resume(machine, table, consumer, rows);
        }
        machine.tables.complete(position, &mut machine.memory)?;
    }
    trial::finish(machine, id)?;
    machine.choices.pop(&mut machine.memory);
    consume(machine, id, template, is_negated)
}

fn resume(machine: &mut Machine, id: TableId, consumer: usize, rows: Range<u32>) -> Raised<Address> {
    let consumer = &machine.tables[id].consumers[consumer];
    let (whole, delays) = (consumer.record.thaw(&mut machine.memory), consumer.delays);
    let saved = machine.memory.args(whole).to_vec();
    machine.delays = delays;
    machine.memory.steps += ANSWERING;
    watch::forget_ancestors(machine);
    for &frame in &saved[1..] {
        if machine.return_address(frame) == System::LeaveCatch.address() {
            let catch = machine.memory.args(frame)[1..].to_vec();
            machine.push_choice(Alternative::Catch, &catch);
        }
        // The next frame is older than this copy, so it lives at least as long as the copy does.
        machine.memory.overwrite(frame.address() + 1, machine.continuation);
        machine.continuation = frame;
    }
    Ok(deliver(machine, id, rows, saved[0]))
}

/// A derivation has reached its answer frame.
pub fn answer(machine: &mut Machine) -> Raised<Address> {
    let [table, template] = machine.pop_frame();
    let id = TableId(table.as_index() as u32);
    require_decided(machine, template)?;
    machine.memory.steps += ANSWERING;
    if let Some(modes) = machine.tables[id].kind.modes {
        return modes::combine(machine, id, modes, template);
    }
    // Most answers are repeats. An answer with a single value uses that value as its key, so a repeat needs no row
    // term.
    let single = if let &[value] = machine.memory.args(template) { Some(value) } else { None };
    let key = copy::variant(&mut machine.memory, single.unwrap_or(template))?;
    let known = machine.tables.row_by_key(id, key).map(|row| &machine.tables[id].rows[row as usize]);
    if known.is_none_or(|row| row.truth != Some(Truth::True)) {
        let values = if single.is_some() { machine.memory.terms.compound(atom::COMMA, &[key]) } else { key };
        machine.tables.add(id, key, values, machine.delays);
    }
    // Early completion: a ground call can have no other answer.
    if template == NO_VALUES && machine.delays == Delays::NONE && !machine.tables[id].kind.tries_every_clause
    {
        machine.tables[id].is_proved = true;
        let finishes = (0..machine.choices.height())
            .rev()
            .find_map(|at| Some((at, machine.choices.get(at)?.table_to_finish()?)));
        if let Some((at, _)) =
            finishes.filter(|&(_, table)| table == id && machine.tables.stack.from(0).last() == Some(&id))
        {
            machine.choices.cut(&mut machine.memory, at + 1);
        }
    }
    Ok(FAIL)
}

/// The true answers that the table of a goal has so far, each with the values of the goal's variables as its arguments.
pub fn rows_so_far(machine: &Machine, goal: Term) -> impl Iterator<Item = Term> {
    let rows = machine.tables.find(goal).into_iter().flat_map(|id| &machine.tables[id].rows);
    rows.filter(|row| row.truth == Some(Truth::True)).map(|row| row.values)
}
