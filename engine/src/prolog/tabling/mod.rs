//! Tabling within Prolog's evaluation: SLG-resolution with local scheduling.
//!
//! The solver cannot do this tabling, since a tabled clause may cut, write, or call predicates that are not tabled,
//! and must do so in Prolog's order. So the machine runs the clauses, and a call to an open table is suspended by
//! copying its continuation up to the nearest answer frame. The copy has no meaning if that continuation contains a
//! cut; this case is the error `open-table`. Predicates that are pure logic over constants are handed to the
//! solver, which evaluates them faster.
//!
//! | file | job |
//! |---|---|
//! | this file | what the machine does at a call, at an answer, and when a table's clauses have been tried |
//! | `tables`, `rows`, `words` | the tables with their consumers, their rows, and the encoding of calls and rows |
//! | `decide` | the truth values of conditional rows |
//! | `residual` | the delayed literals and the residual program of an undefined answer, as terms |
//! | `incremental` | tables that are forgotten when a predicate that they have read changes |
//! | `stored` | calls and rows as terms of the term store |
//! | `modes` | tables that aggregate some arguments |
//! | `constrained` | calls and answers with variables on which something waits |
//! | `conflicts`, `trial` | the errors of committing too early; the proof that a loop never ends |
//!
//! A *template* is a structure whose arguments are unified with the values of a row. They are the variables of the
//! call, followed by its aggregated arguments if the table has modes.

mod conflicts;
pub mod constrained;
mod decide;
pub mod incremental;
pub mod modes;
mod residual;
mod rows;
mod stored;
mod tables;
pub mod trial;
mod words;

use std::ops::Range;

use smallvec::SmallVec;

pub use conflicts::uncertain;
pub use residual::{delayed_goals, residual_program};
pub use stored::each_row_so_far;
pub use tables::{Delayed, Delays, TableId, Tables};

use self::rows::{NO_ROW, Row, RowId};
use self::tables::{Consumer, Kind, State};
use super::code::{Address, FAIL, Instruction, PROCEED, System};
use super::database::ProcedureId;
use super::error::Raised;
use super::machine::choices::Alternative;
use super::machine::findings::Mode;
use super::machine::{Level, Machine, control, watch};
use super::memory::{Cell, Record};
use crate::document::Truth;
use crate::growth::Store;
use crate::program::Effects;
use crate::term::atom;

/// What opening a table costs, in steps.
const OPENING: u64 = 16;
/// What adding an answer or resuming a consumer costs, in steps.
const ANSWERING: u64 = 12;

type Cells = SmallVec<[Cell; 8]>;

/// The template of a call with no variables.
const NO_VALUES: Cell = Cell::constant(atom::COMMA);

/// Calls a tabled procedure, whose arguments are in the registers. If `is_negated` is set, calls the negation of the
/// goal, which must be ground.
pub fn enter(machine: &mut Machine, id: ProcedureId, is_negated: bool) -> Raised<Address> {
    let predicate = machine.database[id].predicate.map(|own| machine.program.predicate(own));
    let aggregated = predicate.map_or(&[][..], |own| &own.aggregated);
    if !aggregated.is_empty() && machine.findings.cares_for_procedures() {
        machine.findings.reach_procedure(machine.definition(id))?;
    }
    let (memory, words, procedure) = (&mut machine.memory, &mut machine.tables.words, &machine.database[id]);
    let args = &mut machine.registers[..procedure.arity as usize];
    // Aggregated arguments are left out of the variant. From here on, the draft's variables are the template's parts.
    let mut aggregates = Cells::new();
    for &at in aggregated {
        aggregates.push(std::mem::replace(&mut args[at as usize], Cell::constant(atom::ANONYMOUS)));
    }
    words.write_goal(memory, procedure.name, args)?;
    aggregates.iter().for_each(|&aggregate| words.variables.put(aggregate));
    let found = machine.tables.find();
    // Most calls of a memo table end here, and need no template.
    if let Ok(table) = found
        && let Some(row) = machine.tables[table].only_row().filter(|_| !is_negated)
    {
        trial::deliver(machine)?;
        incremental::consume(&mut machine.tables, table);
        return take_row(machine, table, row, None);
    }
    let template = machine.memory.structure(atom::COMMA, &machine.tables.words.variables);
    let hash = match found {
        Ok(table) => return consume(machine, table, template, is_negated),
        Err(hash) => hash,
    };
    let table = machine.tables.open(hash, kind_of(machine, id));
    wait_for(machine, table, template, is_negated);
    // The solver does not count inferences.
    let is_closed = predicate.is_some_and(|own| own.is_closed) && machine.inferences.is_none();
    if let Some(own) = machine.database[id].predicate.filter(|_| is_closed) {
        return stored::fill_by_solver(machine, table, own).map(|()| FAIL);
    }
    let template = rename_arguments(machine, id, aggregated);
    machine.push_frame(System::Answer, &[Cell::index(table.0 as usize), template]);
    machine.resolve(id)
}

fn kind_of(machine: &Machine, id: ProcedureId) -> Kind {
    let (procedure, is_on_trial) = (&machine.database[id], trial::has(machine, id));
    let effects = procedure.predicate.map_or(Effects::NONE, |own| machine.program.effects(own));
    Kind {
        is_mended: procedure.is_mended,
        is_on_trial,
        follows_changes: procedure.predicate.is_none_or(|own| {
            let own = machine.program.predicate(own);
            own.is_incremental || own.table.is_none()
        }),
        // The solver relies on a pure run to meet every procedural construct that Prolog would meet.
        tries_every_clause: is_on_trial
            || machine.findings.mode == Mode::WellFounded
                && effects.has_any(Effects::PROCEDURAL | Effects::UNKNOWN),
        modes: modes::declared(machine, id),
    }
}

/// Gives the call in the registers new variables, and returns the template for its clauses. With the caller's own
/// variables, an inequation of the caller could remove answers from the table. Ground arguments are shared with the
/// caller. The draft must be the call, and its variables the parts of the caller's template.
fn rename_arguments(machine: &mut Machine, id: ProcedureId, aggregated: &[u32]) -> Cell {
    let (memory, words) = (&mut machine.memory, &machine.tables.words);
    let old = &words.variables[..];
    let args = &mut machine.registers[..machine.database[id].arity as usize];
    if old.is_empty() {
        return NO_VALUES;
    }
    // The new variables are the template's own cells.
    let (template, count) = (Cell::structure(memory.top()), old.len() as u32);
    let new = |number: usize| Cell::reference(template.address() + 1 + number as u32);
    let room = memory.cells.allocate(1 + count);
    room[0] = Cell::header(atom::COMMA, count);
    (0..old.len()).for_each(|number| room[1 + number] = new(number));
    let variables = &old[..old.len() - aggregated.len()];
    if words.has_inner_variable {
        let mut reader = words.reader(words.draft, false);
        reader.variables.extend((0..variables.len()).map(new));
        let goal = reader.term(memory);
        args.copy_from_slice(memory.args(goal));
    } else {
        for arg in args.iter_mut() {
            let address = Some(memory.resolve(*arg)).filter(|arg| arg.is_reference()).map(Cell::address);
            if let Some(number) = address.and_then(|at| variables.iter().position(|old| old.address() == at))
            {
                *arg = new(number);
            }
        }
    }
    (variables.len()..).zip(aggregated).for_each(|(number, &at)| args[at as usize] = new(number));
    template
}

/// Evaluates the well-founded negation of any goal, with a table that records whether the goal has a solution.
pub fn negate_by_table(machine: &mut Machine, goal: Cell) -> Raised<Address> {
    machine.tables.words.write_goal(&mut machine.memory, atom::REFUTE, &[goal])?;
    let hash = match machine.tables.find() {
        Ok(table) => return consume(machine, table, NO_VALUES, true),
        Err(hash) => hash,
    };
    // This table replaces negation as failure. So, like a mended table, it must be forgotten when the program
    // changes.
    let table = machine
        .tables
        .open(hash, Kind { is_mended: machine.is_mending(), follows_changes: true, ..Kind::default() });
    wait_for(machine, table, NO_VALUES, true);
    machine.push_frame(System::Answer, &[Cell::index(table.0 as usize), NO_VALUES]);
    let holds = machine.tables.words.reader(machine.tables[table].call, false).term(&mut machine.memory);
    control::call_goal(machine, machine.memory.arg(holds, 0))
}

/// Makes the caller of a new table wait in a choice point, which resumes the caller when all the table's clauses have
/// been tried.
#[inline]
fn wait_for(machine: &mut Machine, table: TableId, template: Cell, is_negated: bool) {
    machine.memory.steps += OPENING;
    machine.push_choice(Alternative::Finish { table, is_negated }, &[template]);
    machine.delays = Delays::NONE;
    watch::forget_ancestors(machine);
}

fn consume(machine: &mut Machine, id: TableId, template: Cell, is_negated: bool) -> Raised<Address> {
    trial::deliver(machine)?;
    incremental::consume(&mut machine.tables, id);
    let table = &machine.tables[id];
    let (is_complete, first) = (table.is_complete(), table.rows.first);
    if !is_negated {
        return match table.only_row() {
            Some(row) => take_row(machine, id, row, Some(template)),
            None if !is_complete => suspend(machine, id, template),
            None if first == NO_ROW && !table.loops => Ok(FAIL),
            None => Ok(deliver(machine, id, machine.tables.all_rows(id), template)),
        };
    }
    let truth = machine.tables.rows.get(first).map_or(is_complete.then_some(Truth::False), |row| row.truth);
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

/// Gives the caller a table's rows in a range, one at a time, by backtracking.
fn deliver(machine: &mut Machine, table: TableId, rows: Range<RowId>, template: Cell) -> Address {
    machine.push_choice(Alternative::Rows { table, next: rows.start, end: rows.end }, &[template]);
    FAIL
}

/// Takes the next row of a range. The latest choice point must be the one for these rows.
pub fn next_row(machine: &mut Machine, id: TableId, rows: Range<RowId>, template: Cell) -> Raised<Address> {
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
    let next = machine.tables.rows[rows.start].next;
    if next >= rows.end && !table.loops {
        machine.choices.pop(&mut machine.memory);
    } else {
        machine.choices.replace(top, Alternative::Rows { table: id, next, end: rows.end });
    }
    take_row(machine, id, rows.start, Some(template))
}

/// Unifies a row with a template, or else with the variables of the draft.
fn take_row(machine: &mut Machine, id: TableId, row: RowId, template: Option<Cell>) -> Raised<Address> {
    let Row { start, truth, is_ground, .. } = machine.tables.rows[row];
    match truth {
        Some(Truth::True) => {}
        Some(Truth::False) => return Ok(FAIL),
        Some(Truth::Undefined) | None => {
            machine.delays = machine.tables.delay(Delayed::Row(id, row), machine.delays)
        }
    }
    let (memory, words) = (&mut machine.memory, &machine.tables.words);
    let width = template.map_or(words.variables.len(), |template| memory.args(template).len());
    memory.steps += width as u64 / 2;
    let mut reader = words.reader(start, is_ground);
    for at in 0..width {
        let value = reader.term(memory);
        let part = template.map_or_else(|| words.variables[at], |template| memory.arg(template, at as u32));
        if !memory.unify(value, part)? {
            return Ok(FAIL);
        }
    }
    Ok(PROCEED)
}

/// Saves the rest of the derivation as a consumer of an open table.
fn suspend(machine: &mut Machine, id: TableId, template: Cell) -> Raised<Address> {
    machine.tables.depend_on(id);
    let (mut frames, mut frame) = (Cells::new(), machine.continuation);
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
    let mut saved = Cells::from_slice(&[template]);
    for &frame in frames.iter().rev() {
        let mut args = Cells::from_slice(memory.args(frame));
        args[0] = Cell::NIL;
        saved.push(memory.structure(memory.header(frame).name(), &args));
    }
    let whole = memory.structure(atom::COMMA, &saved);
    let record = Record::of(memory, whole)?;
    machine.tables.attach(id, Consumer { record, owner, delays: machine.delays, taken: NO_ROW });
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

fn resume(machine: &mut Machine, id: TableId, consumer: usize, rows: Range<RowId>) -> Raised<Address> {
    let consumer = machine.tables[id].consumer(consumer);
    let (whole, delays) = (consumer.record.thaw(&mut machine.memory), consumer.delays);
    let saved = Cells::from_slice(machine.memory.args(whole));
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
    if machine.memory.has_attributes {
        constrained::check_answer(machine, id, template)?;
    }
    machine.memory.steps += ANSWERING;
    if let Some(predicate) = machine.tables[id].kind.modes {
        let next = modes::combine(machine, id, predicate, template)?;
        return if next == FAIL { fail_from_answer(machine) } else { Ok(next) };
    }
    let width = machine.memory.args(template).len() as u32;
    machine.tables.words.begin();
    machine.tables.words.write_arguments(&mut machine.memory, template, 0..width)?;
    machine.tables.add(id, machine.tables.look_up(id), machine.delays);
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
    fail_from_answer(machine)
}

/// Backtracks after an answer. If the latest choice point finishes a table, that is done here, which saves a round of
/// the machine's loop.
#[inline]
fn fail_from_answer(machine: &mut Machine) -> Raised<Address> {
    let top = machine.choices.height() - 1;
    let Some(Alternative::Finish { table, is_negated }) = machine.choices.get(top) else { return Ok(FAIL) };
    machine.unwind_to(top);
    finish(machine, table, machine.choices.saved(top)[0], is_negated)
}
