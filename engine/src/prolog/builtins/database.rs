//! Reading and changing the program's clauses.

use super::{Args, OnMachine, count, unify};
use crate::library;
use crate::program::{self, Indicator};
use crate::prolog::code::{Address, FAIL};
use crate::prolog::database::{Entry, Namespace, ProcedureId, Text};
use crate::prolog::error::{self, Raise, Raised};
use crate::prolog::machine::choices::Purpose;
use crate::prolog::machine::{Machine, control};
use crate::prolog::memory::{Cell, Memory, Record, copy};
use crate::term::atom;

/// What asserting costs, besides copying.
const ASSERTING: u64 = 8;

pub fn find(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("assert" | "assertz", 1) => |machine, [clause, ..]| assert(machine, clause, true),
        ("asserta", 1) => |machine, [clause, ..]| assert(machine, clause, false),
        ("$dynamic", 1) => |machine, [head, ..]| {
            let head = machine.memory.unqualified(head);
            let indicator = head_indicator(&machine.memory, head)?;
            changeable(machine, indicator, true).map(|_| true)
        },
        ("$incremental", 1) => |machine, [head, ..]| {
            let id = machine.loaded_procedure(head_indicator(&machine.memory, head)?);
            machine.make_incremental(id);
            Ok(true)
        },
        ("$abolish", 2) => abolish,
        ("$predicates", 1) => predicates,
        ("$written", 2) => written,
        ("$clause_count", 2) => |machine, [head, count, ..]| {
            let id = machine.loaded_procedure(head_indicator(&machine.memory, head)?);
            machine.prepare_to_read(id);
            unify(&mut machine.memory, count, Cell::index(machine.database[id].clause_count()))
        },
        ("$kind", 2) => kind,
        ("$goal_arguments", 2) => |machine, [goal, list, ..]| {
            let memory = &mut machine.memory;
            let (name, arity) = head_indicator(memory, goal)?;
            let goals =
                library::find(memory.terms.text(name), arity).into_iter().flat_map(|listed| &listed.goals);
            let goals: Vec<Cell> = goals.map(|&(at, _)| memory.arg(goal, at as u32)).collect();
            let goals = memory.list(&goals, Cell::NIL);
            unify(&mut machine.memory, list, goals)
        },
        ("$goal_places", 2) => |machine, [goal, list, ..]| {
            let (memory, program) = (&mut machine.memory, machine.program);
            let indicator @ (name, arity) = head_indicator(memory, goal)?;
            // These are the places, from 0, of the arguments that are called as they stand.
            let listed = library::find(memory.terms.text(name), arity)
                .filter(|_| program.own(indicator).is_none() && (name != atom::CALL || arity == 1));
            let whole = listed.iter().flat_map(|listed| &listed.goals).filter(|(_, extra)| *extra == Some(0));
            let places: Vec<Cell> = whole.map(|&(at, _)| Cell::index(at)).collect();
            let places = memory.list(&places, Cell::NIL);
            unify(memory, list, places)
        },
        ("abolish_all_tables", 0) => |machine, _| {
            machine.affect(true)?;
            machine.memory.steps += machine.tables.forget(false);
            let read: Vec<ProcedureId> = machine.database.procedures().map(|(id, _)| id).collect();
            machine.memory.steps += read.len() as u64 / 4;
            read.into_iter().for_each(|id| machine.database[id].is_read_by = [false; 2]);
            Ok(true)
        },
        _ => return None,
    })
}

/// The resolved head and body of a clause.
fn parts(memory: &mut Memory, clause: Cell) -> (Cell, Cell) {
    let clause = memory.unqualified(memory.resolve(clause));
    let (head, body) = memory.pair(clause, atom::NECK).unwrap_or((clause, Cell::constant(atom::TRUE)));
    (memory.unqualified(head), body)
}

fn head_indicator(memory: &Memory, head: Cell) -> Raised<Indicator> {
    memory.functor(head).ok_or_else(|| error::expected("callable", head))
}

fn forbidden(memory: &mut Memory, words: &[&'static str], (name, arity): Indicator) -> Box<Raise> {
    error::error("permission_error", words, Some(error::indicator(memory, name, arity)))
}

fn is_built_in(machine: &Machine, id: ProcedureId) -> bool {
    let procedure = &machine.database[id];
    procedure.namespace == Namespace::Library
        || program::is_reserved(&machine.memory.terms, (procedure.name, procedure.arity))
}

/// The dynamic procedure with this name and arity. If there is none, `makes` says whether to create it.
fn changeable(machine: &mut Machine, indicator: Indicator, makes: bool) -> Raised<Option<ProcedureId>> {
    let id = machine.loaded_procedure(indicator);
    if machine.database[id].is_dynamic {
        return Ok(Some(id));
    }
    let is_absent = matches!(machine.database[id].entry, Entry::Unknown | Entry::Missing(_));
    if is_built_in(machine, id) || !is_absent {
        return Err(forbidden(&mut machine.memory, &["modify", "static_procedure"], indicator));
    }
    if makes {
        machine.database[id].is_dynamic = true;
        machine.choose_entry(id);
    }
    Ok(makes.then_some(id))
}

fn assert(machine: &mut Machine, clause: Cell, is_last: bool) -> Raised<bool> {
    let (head, body) = parts(&mut machine.memory, clause);
    let indicator = head_indicator(&machine.memory, head)?;
    let body = control::to_body(&mut machine.memory, body)?;
    let Some(id) = changeable(machine, indicator, true)? else { return Ok(false) };
    machine.change(id)?;
    let memory = &mut machine.memory;
    memory.steps += ASSERTING;
    let clause = memory.structure(atom::NECK, &[head, body]);
    let text = Text::Asserted(Record::without_waiting_goals(memory, clause)?);
    machine.world.references.latest = Some((id, machine.database.add_clause(memory, id, text, is_last)));
    Ok(true)
}

fn search(
    machine: &mut Machine,
    id: ProcedureId,
    purpose: Purpose,
    head: Cell,
    body: Cell,
) -> Raised<Address> {
    machine.prepare_to_read(id);
    machine.registers[..2].copy_from_slice(&[head, body]);
    machine.try_clauses(id, purpose)
}

/// `clause/2`
pub fn clause(machine: &mut Machine, _: usize) -> Raised<Address> {
    let memory = &mut machine.memory;
    let (head, body) =
        (memory.unqualified(memory.resolve(machine.registers[0])), memory.resolve(machine.registers[1]));
    let indicator @ (name, arity) = head_indicator(memory, head)?;
    let id = machine.loaded_procedure(indicator);
    if !is_built_in(machine, id) {
        return search(machine, id, Purpose::Read, head, body);
    }
    if program::is_reserved(&machine.memory.terms, indicator)
        || program::is_system(machine.memory.terms.text(name), arity)
    {
        return Err(forbidden(&mut machine.memory, &["access", "private_procedure"], indicator));
    }
    // The library's clauses are private. To a meta-interpreter each solution is a fact.
    let is_fact = machine.memory.structure(atom::EQUALS, &[body, Cell::constant(atom::TRUE)]);
    machine.registers[0] = machine.memory.structure(atom::COMMA, &[is_fact, head]);
    control::call(machine, 1)
}

/// `retract/1`
pub fn retract(machine: &mut Machine, _: usize) -> Raised<Address> {
    let (head, body) = parts(&mut machine.memory, machine.registers[0]);
    let indicator = head_indicator(&machine.memory, head)?;
    changeable(machine, indicator, false)?
        .map_or(Ok(FAIL), |id| search(machine, id, Purpose::Retract, head, body))
}

/// `abolish/2`. A dynamic predicate stays dynamic, and any other predicate becomes unknown.
fn abolish(machine: &mut Machine, [name, arity, ..]: Args) -> Raised<bool> {
    let arity = u32::try_from(count(&mut machine.memory, arity)?).unwrap_or(u32::MAX).min(Cell::MAX_ARITY);
    let Some((name, 0)) = machine.memory.functor(name) else { return Err(error::expected("atom", name)) };
    let id = machine.loaded_procedure((name, arity));
    if is_built_in(machine, id) {
        return Err(forbidden(&mut machine.memory, &["modify", "static_procedure"], (name, arity)));
    }
    machine.change(id)?;
    machine.memory.steps += machine.database[id].clause_count() as u64;
    for clause in machine.database.alive(id) {
        machine.database.erase(id, clause);
    }
    machine.sweep(id);
    machine.database[id].selection = None;
    machine.database.set_shortcut(id, FAIL);
    if !machine.database[id].is_dynamic {
        machine.database[id].entry = Entry::Unknown;
    }
    Ok(true)
}

/// The program's predicates as `Name/Arity`: first those of the text, in its order, and then those that the
/// run has created.
fn predicates(machine: &mut Machine, [list, ..]: Args) -> Raised<bool> {
    let is_made = |own: &crate::prolog::database::Procedure| {
        own.predicate.is_none() && own.is_dynamic && own.name != atom::RECORD
    };
    let written =
        machine.program.predicates.iter().filter(|own| own.is_user()).map(|own| (own.name, own.arity));
    let made =
        machine.database.procedures().filter(|(_, own)| is_made(own)).map(|(_, own)| (own.name, own.arity));
    let all: Vec<Indicator> =
        written.filter(|&indicator| machine.program.own(indicator).is_some()).chain(made).collect();
    machine.memory.steps += (machine.database.procedures().count() + 2 * all.len()) as u64;
    let all: Vec<Cell> =
        all.into_iter().map(|(name, arity)| error::indicator(&mut machine.memory, name, arity)).collect();
    let all = machine.memory.list(&all, Cell::NIL);
    unify(&mut machine.memory, list, all)
}

/// The clauses that the text has for a head's predicate, if they have variables: each as
/// `(Head :- Body)-Names`, where `Names` is a list of `Name-Variable`.
fn written(machine: &mut Machine, [head, list, ..]: Args) -> Raised<bool> {
    let (program, memory) = (machine.program, &mut machine.memory);
    let own = program.own(head_indicator(memory, head)?);
    let clauses = own.iter().flat_map(|&id| &program.predicate(id).clauses).map(|&id| program.clause(id));
    let mut all = Vec::new();
    for clause in clauses.filter(|clause| clause.variables() > 0) {
        let mut variables = Vec::new();
        let sides = [clause.head, clause.text].map(|side| copy::import(memory, side, &mut variables));
        let names: Vec<Cell> = (program.names(clause).iter().zip(variables))
            .map(|(&name, variable)| memory.structure(atom::MINUS, &[Cell::constant(name), variable]))
            .collect();
        let parts = [memory.structure(atom::NECK, &sides), memory.list(&names, Cell::NIL)];
        all.push(memory.structure(atom::MINUS, &parts));
    }
    let all = memory.list(&all, Cell::NIL);
    unify(&mut machine.memory, list, all)
}

/// Whether a goal's predicate is `system`, `library`, `dynamic`, `static` or `unknown`.
fn kind(machine: &mut Machine, [goal, kind, ..]: Args) -> Raised<bool> {
    let goal = machine.memory.unqualified(goal);
    let indicator @ (name, arity) = head_indicator(&machine.memory, goal)?;
    let id = machine.loaded_procedure(indicator);
    let (procedure, terms) = (&machine.database[id], &machine.memory.terms);
    let found = match procedure.entry {
        _ if program::is_reserved(terms, indicator) => "system",
        _ if procedure.predicate.is_none()
            && !procedure.is_dynamic
            && program::is_system(terms.text(name), arity) =>
        {
            "system"
        }
        Entry::Unknown => "unknown",
        _ if machine.is_unread(id) => "unknown",
        Entry::Missing(_) => "library",
        _ if procedure.namespace == Namespace::Library => "library",
        _ if procedure.is_dynamic => "dynamic",
        _ => "static",
    };
    let found = machine.memory.atom(found);
    unify(&mut machine.memory, kind, found)
}
