//! Writing terms, and declaring the operators with which they are written. Output is only collected as text.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::{Args, OnMachine, OnWorld, World, format, integer, items, terms, text, unify};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, Numbering, inspect};
use crate::syntax::{Operators, Printer, Spelling, Style, canonical_name};
use crate::term::Workspace;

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
        ("write", 1) => |machine, [term, ..]| write_term(machine, term, WRITE),
        ("writeq", 1) => |machine, [term, ..]| write_term(machine, term, WRITEQ),
        ("$write", 4) => write_as_told,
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

fn write_term(machine: &mut Machine, term: Cell, spelling: Spelling) -> Raised<bool> {
    let text = text_of(&mut machine.memory, &machine.world.operators, term, spelling)?;
    write(machine, &text)
}

/// The texts that are written for some variables, by their addresses.
type Names = FxHashMap<u32, String>;

/// `'$write'/4`. It takes a list of the spellings that are switched on, and a list of `Text=Variable`.
fn write_as_told(machine: &mut Machine, [term, spellings, priority, named, _]: Args) -> Raised<bool> {
    let memory = &mut machine.memory;
    let spellings = items(memory, spellings)?;
    let [is_quoted, ignores_operators, names_numbered, is_spaced, hides_lists, keeps_braces, is_lettered] =
        ["quoted", "ignore_ops", "numbervars", "spaced", "no_lists", "brace_terms", "lettered"]
            .map(|name| spellings.iter().any(|&given| memory.atom_text(given) == Some(name)));
    let spelling = Spelling {
        is_quoted,
        ignores_operators,
        names_numbered,
        is_spaced,
        hides_lists,
        keeps_braces,
        ..WRITEQ
    };
    let mut names = if is_lettered { letters(memory, term)? } else { Names::default() };
    for pair in items(memory, named)? {
        let (name, variable) = (text::atomic(memory, memory.arg(pair, 0))?, memory.arg(pair, 1));
        if variable.is_reference() {
            names.entry(variable.address()).or_insert(name);
        }
    }
    let priority = integer(memory, priority)?.clamp(0, 1200) as u16;
    let text = text_at(memory, &machine.world.operators, term, spelling, priority, &names)?;
    write(machine, &text)
}

/// Names the variables of a term `A`, `B`, …, and each that occurs only once `_`.
fn letters(memory: &mut Memory, term: Cell) -> Raised<Names> {
    let mut names = Names::default();
    for variable in terms::singletons(memory, term)? {
        names.insert(variable.address(), "_".into());
    }
    let singletons = names.len();
    for variable in inspect::variables(memory, term)? {
        let mut name = String::new();
        canonical_name((names.len() - singletons) as u32, &mut name);
        names.entry(variable.address()).or_insert(name.split_off(1));
    }
    Ok(names)
}

/// The text that `write_canonical/1` writes.
pub fn canonical_text(memory: &mut Memory, operators: &Operators, term: Cell) -> Raised<String> {
    let spelling = Spelling { ignores_operators: true, names_numbered: false, ..WRITEQ };
    let names = letters(memory, term)?;
    text_at(memory, operators, term, spelling, 1200, &names)
}

pub fn text_of(memory: &mut Memory, operators: &Operators, term: Cell, spelling: Spelling) -> Raised<String> {
    text_at(memory, operators, term, spelling, 1200, &Names::default())
}

/// A variable without a name is named by its address, as in SWI-Prolog.
fn text_at(
    memory: &mut Memory,
    operators: &Operators,
    term: Cell,
    spelling: Spelling,
    priority: u16,
    names: &Names,
) -> Raised<String> {
    let mut numbering = Numbering::default();
    let term = numbering.export(memory, term)?;
    memory.spend(numbering.steps_to_write)?;
    let max_length = (memory.limits.max_output as usize).saturating_add(1);
    let printer =
        Printer { spelling, priority, max_length, ..Printer::new(&memory.terms, operators, Style::Term) };
    let mut text = String::new();
    printer.write(term, &mut text, &mut |number, out| {
        let address = numbering.variables[number as usize].address();
        match names.get(&address) {
            Some(name) => out.push_str(name),
            None => _ = write!(out, "_G{address}"),
        }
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
