//! Reading terms and characters, from the run's input and from text.

use super::{Args, Test, text, unify};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, copy};
use crate::syntax::{self, Parser, Problem, Read};
use crate::term::atom;

pub fn find(name: &str, arity: u32) -> Option<Test> {
    Some(match (name, arity) {
        ("$read", 2) => read,
        ("$parse", 3) => |machine, [text, term, names, ..]| {
            let text = text::any_text(machine, text)?;
            parse(machine, &text, true, term, names).1
        },
        ("get_code", 1) => |machine, [code, ..]| {
            let next = peek(machine)?;
            machine.affect(next.is_some())?;
            machine.world.read += next.map_or(0, char::len_utf8);
            unify(machine, code, code_of(next))
        },
        ("peek_code", 1) => |machine, [code, ..]| {
            let next = peek(machine)?;
            unify(machine, code, code_of(next))
        },
        _ => return None,
    })
}

fn code_of(next: Option<char>) -> Cell {
    next.map_or(Cell::small(-1), |c| Cell::index(c as usize))
}

fn peek(machine: &mut Machine) -> Raised<Option<char>> {
    machine.affect(false)?;
    let next = machine.program.input[machine.world.read..].chars().next();
    machine.world.has_met_end |= next.is_none();
    Ok(next)
}

fn read(machine: &mut Machine, [term, names, ..]: Args) -> Raised<bool> {
    let rest = &machine.program.input[machine.world.read..];
    machine.world.has_met_end |= rest.trim_start().is_empty();
    let (length, outcome) = parse(machine, rest, false, term, names);
    machine.affect(length > 0)?;
    machine.world.read += length;
    outcome
}

/// Reads a term from the start of a text, and unifies it and the names of its variables. Gives the
/// bytes that were used up, which they are even if they cannot be read.
fn parse(
    machine: &mut Machine,
    text: &str,
    is_whole: bool,
    term: Cell,
    names: Cell,
) -> (usize, Raised<bool>) {
    let memory = &mut machine.memory;
    let (mut parser, mut problems) = (Parser::new(text, 0, &memory.limits), Vec::<Problem>::new());
    (parser.is_goal, parser.double_quotes) = (is_whole, machine.world.double_quotes);
    let read = parser.clause(&mut memory.terms, &machine.world.operators, &mut problems);
    let length = parser.end_of_clause().min(text.len());
    memory.steps += 16 + length as u64;
    let mut variables = Vec::new();
    let found = match read {
        Read::Clause(root) if !problems.iter().any(Problem::is_error) => {
            copy::import(memory, parser.tree.term(root), &mut variables)
        }
        Read::End if problems.is_empty() => memory.atom("end_of_file"),
        _ => return (length, Err(error::error("syntax_error", &["cannot_be_read"], None))),
    };
    let named =
        parser.tree.variables.iter().zip(variables).filter(|(variable, _)| variable.name != atom::ANONYMOUS);
    let pairs: Vec<Cell> = named
        .map(|(variable, cell)| memory.structure(atom::EQUALS, &[Cell::constant(variable.name), cell]))
        .collect();
    let pairs = memory.list(&pairs, Cell::NIL);
    (length, unify(machine, term, found).and_then(|unifies| Ok(unifies && unify(machine, names, pairs)?)))
}

/// The number that a text is, with nothing before or after it.
pub fn number(memory: &mut Memory, text: &str) -> Option<Cell> {
    memory.steps += 4 + text.len() as u64;
    let term = syntax::number(text, &mut memory.terms, &memory.limits)?;
    Some(copy::import(memory, term, &mut Vec::new()))
}
