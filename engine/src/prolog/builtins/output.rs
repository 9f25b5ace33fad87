//! Writing terms, and declaring the operators with which they are written. Output is only collected as text.

use std::fmt::Write;

use super::{Args, OnMachine, OnWorld, World, format, integer, text, unify};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, Numbering};
use crate::syntax::{Operators, Printer, Spelling, Style};
use crate::term::{Workspace, atom};

pub const WRITE: Spelling = Spelling { is_quoted: false, ..WRITEQ };
pub const WRITEQ: Spelling = Spelling { names_numbered: true, is_prologs: true, ..Spelling::READABLE };

pub fn on_world(name: &str, arity: u32) -> Option<OnWorld> {
    Some(match (name, arity) {
        ("$column", 1) => {
            |memory, world, [column, ..]| unify(memory, column, Cell::index(world.output.column))
        }
        ("$capture", 0) => |_, world, _| {
            world.start_capture();
            Ok(true)
        },
        ("$captured", 2) => {
            |memory, world, [kind, result, ..]| text::give(memory, kind, &world.end_capture().text, result)
        }
        ("$operators", 1) => operators,
        _ => return None,
    })
}

pub fn on_machine(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("write", 1) => |machine, [term, ..]| write_term(machine, term, WRITE, 1200),
        ("writeq" | "print", 1) => |machine, [term, ..]| write_term(machine, term, WRITEQ, 1200),
        ("$write", 3) => |machine, [term, options, priority, ..]| {
            let [is_quoted, ignores_operators, names_numbered, is_spaced] =
                [0, 1, 2, 3].map(|at| machine.memory.arg(options, at) == Cell::constant(atom::TRUE));
            let priority = integer(&mut machine.memory, priority)?.clamp(0, 1200) as u16;
            write_term(
                machine,
                term,
                Spelling { is_quoted, ignores_operators, names_numbered, is_spaced, ..WRITEQ },
                priority,
            )
        },
        ("nl", 0) => |machine, _| write(machine, "\n"),
        ("put_char", 1) => |machine, [character, ..]| {
            let c = text::character(&machine.memory, character)?;
            write(machine, c.encode_utf8(&mut [0; 4]))
        },
        ("$format", 2) => format::format,
        ("$op", 3) => |machine, [priority, kind, name, ..]| {
            machine.affect(true)?;
            let (priority, kind) =
                (integer(&mut machine.memory, priority)? as u16, text::atomic(&mut machine.memory, kind)?);
            let name = name.as_constant().ok_or_else(|| error::expected("atom", name))?;
            machine.world.operators.declare(name, priority, &kind);
            Ok(true)
        },
        _ => return None,
    })
}

pub fn write(machine: &mut Machine, text: &str) -> Raised<bool> {
    // Writing into `with_output_to/2` is not a side effect.
    if machine.world.suspended.is_empty() {
        machine.affect(false)?;
    }
    machine.world.output.write(text, &mut machine.memory)?;
    Ok(true)
}

fn write_term(machine: &mut Machine, term: Cell, spelling: Spelling, priority: u16) -> Raised<bool> {
    let text = text_at(&mut machine.memory, &machine.world.operators, term, spelling, priority)?;
    write(machine, &text)
}

pub fn text_of(memory: &mut Memory, operators: &Operators, term: Cell, spelling: Spelling) -> Raised<String> {
    text_at(memory, operators, term, spelling, 1200)
}

/// A variable is named by its address, as in SWI-Prolog.
fn text_at(
    memory: &mut Memory,
    operators: &Operators,
    term: Cell,
    spelling: Spelling,
    priority: u16,
) -> Raised<String> {
    let mut numbering = Numbering::default();
    let term = numbering.export(memory, term)?;
    memory.spend(numbering.steps_to_write)?;
    let max_length = (memory.limits.max_output as usize).saturating_add(1);
    let printer =
        Printer { spelling, priority, max_length, ..Printer::new(&memory.terms, operators, Style::Term) };
    let mut text = String::new();
    printer.write(term, &mut text, &mut |number, out| {
        _ = write!(out, "_G{}", numbering.variables[number as usize].address())
    });
    memory.steps += text.len() as u64 / 4;
    Ok(text)
}

/// All operators, as `op(Priority, Type, Name)`.
fn operators(memory: &mut Memory, world: &mut World, [list, ..]: Args) -> Raised<bool> {
    let all = world.operators.all().into_iter().map(|(name, priority, kind)| {
        let kind = memory.atom(&kind);
        memory.named("op", &[Cell::index(priority.into()), kind, Cell::constant(name)])
    });
    let all: Vec<Cell> = all.collect();
    memory.steps += 2 * all.len() as u64;
    let all = memory.list(&all, Cell::NIL);
    unify(memory, list, all)
}
