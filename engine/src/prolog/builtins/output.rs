//! Writing terms, and the operators that go with it. Output is captured, never performed.

use std::fmt::Write;

use super::{Args, Test, format, integer, text, unify};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Numbering};
use crate::syntax::{Printer, Spelling, Style};
use crate::term::atom;

pub const WRITE: Spelling = Spelling { is_quoted: false, ..WRITEQ };
pub const WRITEQ: Spelling = Spelling { names_numbered: true, is_prologs: true, ..Spelling::READABLE };

pub fn find(name: &str, arity: u32) -> Option<Test> {
    Some(match (name, arity) {
        ("write", 1) => |machine, [term, ..]| write_term(machine, term, WRITE, 1200),
        ("writeq" | "print", 1) => |machine, [term, ..]| write_term(machine, term, WRITEQ, 1200),
        ("$write", 3) => |machine, [term, options, priority, ..]| {
            let [is_quoted, ignores_operators, names_numbered, is_spaced] =
                [0, 1, 2, 3].map(|at| machine.memory.arg(options, at) == Cell::constant(atom::TRUE));
            let priority = integer(&machine.memory, priority)?.clamp(0, 1200) as u16;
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
        ("$column", 1) => {
            |machine, [column, ..]| unify(machine, column, Cell::index(machine.world.output.column))
        }
        ("$format", 2) => format::format,
        ("$capture", 0) => |machine, _| {
            let outer = std::mem::take(&mut machine.world.output);
            machine.world.record_bytes += outer.text.len() + 64;
            machine.world.suspended.push(outer);
            Ok(true)
        },
        ("$captured", 2) => |machine, [kind, result, ..]| {
            let outer = machine.world.suspended.pop().unwrap_or_default();
            machine.world.record_bytes -= outer.text.len() + 64;
            let captured = std::mem::replace(&mut machine.world.output, outer);
            text::give(machine, kind, &captured.text, result)
        },
        ("$operators", 1) => operators,
        ("$op", 3) => |machine, [priority, kind, name, ..]| {
            machine.affect(true)?;
            let (priority, kind) = (integer(&machine.memory, priority)? as u16, text::atomic(machine, kind)?);
            let name = name.as_constant().ok_or_else(|| error::expected("atom", name))?;
            machine.world.operators.declare(name, priority, &kind);
            Ok(true)
        },
        _ => return None,
    })
}

pub fn write(machine: &mut Machine, text: &str) -> Raised<bool> {
    // What is being captured as text is no side effect.
    if machine.world.suspended.is_empty() {
        machine.affect(false)?;
    }
    machine.world.output.write(text, &mut machine.memory)?;
    Ok(true)
}

fn write_term(machine: &mut Machine, term: Cell, spelling: Spelling, priority: u16) -> Raised<bool> {
    let text = text_at(machine, term, spelling, priority)?;
    write(machine, &text)
}

pub fn text_of(machine: &mut Machine, term: Cell, spelling: Spelling) -> Raised<String> {
    text_at(machine, term, spelling, 1200)
}

/// A variable is named by its address, as in SWI-Prolog.
fn text_at(machine: &mut Machine, term: Cell, spelling: Spelling, priority: u16) -> Raised<String> {
    let mut numbering = Numbering::default();
    let term = numbering.export(&mut machine.memory, term)?;
    let max_length = (machine.memory.limits.max_output as usize).saturating_add(1);
    let (printer, mut text) =
        (Printer { spelling, priority, max_length, ..machine.printer(Style::Term) }, String::new());
    printer.write(term, &mut text, &mut |number, out| {
        _ = write!(out, "_G{}", numbering.variables[number as usize].address())
    });
    machine.memory.steps += text.len() as u64 / 8;
    Ok(text)
}

/// All operators, as `op(Priority, Type, Name)`.
fn operators(machine: &mut Machine, [list, ..]: Args) -> Raised<bool> {
    let memory = &mut machine.memory;
    let all = machine.world.operators.all().into_iter().map(|(name, priority, kind)| {
        let kind = memory.atom(&kind);
        memory.named("op", &[Cell::index(priority.into()), kind, Cell::constant(name)])
    });
    let all: Vec<Cell> = all.collect();
    let all = machine.memory.list(&all, Cell::NIL);
    unify(machine, list, all)
}
