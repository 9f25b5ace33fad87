//! Reading terms and characters, from the run's input and from text.

use super::{Args, OnMachine, OnWorld, World, text, unify};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, copy};
use crate::syntax::{self, Parser, Problem, Read};
use crate::term::{Number, atom};

pub fn on_world(name: &str, arity: u32) -> Option<OnWorld> {
    ((name, arity) == ("$parse", 3)).then_some(|memory, world, [text, term, names, ..]| {
        let text = text::any_text(memory, text)?;
        parse(memory, world, &text, true, term, names).1
    })
}

pub fn on_machine(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("$read", 2) => read,
        ("get_code", 1) => |machine, [code, ..]| {
            let next = peek(machine)?;
            machine.affect(next.is_some())?;
            machine.world.read += next.map_or(0, char::len_utf8);
            unify(&mut machine.memory, code, code_of(next))
        },
        ("peek_code", 1) => |machine, [code, ..]| {
            let next = peek(machine)?;
            unify(&mut machine.memory, code, code_of(next))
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
    let (length, outcome) = parse(&mut machine.memory, &machine.world, rest, false, term, names);
    machine.affect(length > 0)?;
    machine.world.read += length;
    outcome
}

/// Reads a term from the start of a text, and unifies it and the names of its variables. Returns the
/// number of bytes that were consumed. A clause with a syntax error is consumed too.
fn parse(
    memory: &mut Memory,
    world: &World,
    text: &str,
    is_whole: bool,
    term: Cell,
    names: Cell,
) -> (usize, Raised<bool>) {
    let (mut parser, mut problems) = (Parser::new(text, 0, &memory.limits), Vec::<Problem>::new());
    (parser.is_goal, parser.double_quotes) = (is_whole, world.double_quotes);
    let read = parser.clause(&mut memory.terms, &world.operators, &mut problems);
    let length = parser.end_of_clause().min(text.len());
    memory.steps += 16 + steps_to_read(&text.as_bytes()[..length]);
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
    (length, unify(memory, term, found).and_then(|unifies| Ok(unifies && unify(memory, names, pairs)?)))
}

/// A step for each byte, and more for a long number. About 19 digits fill a word.
fn steps_to_read(text: &[u8]) -> u64 {
    let tokens = text.split(|&byte| !byte.is_ascii_alphanumeric() && !b"_'".contains(&byte));
    let numbers = tokens.filter(|token| token.first().is_some_and(u8::is_ascii_digit));
    text.len() as u64 + numbers.map(|digits| Number::steps_to_convert(digits.len() as u64 / 19)).sum::<u64>()
}

/// Reads a text that must be one number, with nothing before or after it.
pub fn number(memory: &mut Memory, text: &str) -> Option<Cell> {
    memory.steps += 4 + steps_to_read(text.as_bytes());
    let term = syntax::number(text, &mut memory.terms, &memory.limits)?;
    Some(copy::import(memory, term, &mut Vec::new()))
}
