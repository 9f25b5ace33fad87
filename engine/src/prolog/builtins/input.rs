//! Reading terms and characters, from the run's input and from text.

use super::{Args, OnMachine, OnWorld, World, text, unify};
use crate::limit::Limit;
use crate::prolog::code::{Address, PROCEED};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, copy};
use crate::syntax::{self, DoubleQuotes, Parser, Problem, Read, clause_length};
use crate::term::{Number, atom};

/// What SWI-Prolog shows before a line of input, unless the program has written a prompt of its own.
const PROMPT: &str = "|: ";

pub fn on_world(name: &str, arity: u32) -> Option<OnWorld> {
    ((name, arity) == ("$parse", 4)).then_some(|memory, world, [text, term, names, quotes, _]| {
        let text = text::any_text(memory, text)?;
        parse(memory, world, &text, true, [term, names, quotes]).1
    })
}

pub fn on_machine(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("$read", 3) => read,
        ("$get_code", 1) => |machine, [code, ..]| {
            let next = peek(machine)?;
            machine.affect(next.is_some())?;
            machine.world.input.advance(next.map_or(0, char::len_utf8));
            unify(&mut machine.memory, code, code_of(next))
        },
        ("$peek_code", 1) => |machine, [code, ..]| {
            let next = peek(machine)?;
            unify(&mut machine.memory, code, code_of(next))
        },
        _ => return None,
    })
}

fn code_of(next: Option<char>) -> Cell {
    next.map_or(Cell::small(-1), |c| Cell::index(c as usize))
}

/// `'$await_term'`, which succeeds once the input holds a whole term, or is at its end.
pub fn await_term(machine: &mut Machine, _: usize) -> Raised<Address> {
    let (memory, input) = (&mut machine.memory, &machine.world.input);
    if !input.is_open() || clause_length(input.rest(), &mut memory.terms, &memory.limits).is_some() {
        return Ok(PROCEED);
    }
    machine.suspend("$await_term", Limit::AwaitsTerm)
}

/// `'$await_text'`, which succeeds once the input has a character, or is at its end.
pub fn await_text(machine: &mut Machine, _: usize) -> Raised<Address> {
    if !machine.world.input.is_open() || !machine.world.input.rest().is_empty() {
        return Ok(PROCEED);
    }
    machine.suspend("$await_text", Limit::AwaitsText)
}

/// Copies the lines that hold the next `bytes` of the input to the output, if the input is echoed.
fn echo(machine: &mut Machine, bytes: usize) -> Raised<()> {
    let world = &mut machine.world;
    // `with_output_to/2` captures only what the program writes.
    if world.suspended.is_empty() {
        let lines = world.input.take_echo(bytes);
        if !lines.is_empty() {
            world.output.write(if world.output.column == 0 { PROMPT } else { "" }, &mut machine.memory)?;
            world.output.write(&lines, &mut machine.memory)?;
        }
    }
    Ok(())
}

fn peek(machine: &mut Machine) -> Raised<Option<char>> {
    machine.affect(false)?;
    let next = machine.world.input.rest().chars().next();
    machine.world.input.has_met_end |= next.is_none();
    echo(machine, next.map_or(0, char::len_utf8))?;
    Ok(next)
}

fn read(machine: &mut Machine, [term, names, quotes, ..]: Args) -> Raised<bool> {
    let rest = machine.world.input.rest();
    let is_at_end = rest.trim_start().is_empty();
    let (length, outcome) = parse(&mut machine.memory, &machine.world, rest, false, [term, names, quotes]);
    machine.world.input.has_met_end |= is_at_end;
    machine.affect(length > 0)?;
    echo(machine, length)?;
    machine.world.input.advance(length);
    outcome
}

/// Reads a term from the start of a text, and unifies it and the names of its variables. Returns the
/// number of bytes that were consumed. A clause with a syntax error is consumed too. If `quotes` is bound, it takes
/// the place of the flag `double_quotes`.
fn parse(
    memory: &mut Memory,
    world: &World,
    text: &str,
    is_whole: bool,
    [term, names, quotes]: [Cell; 3],
) -> (usize, Raised<bool>) {
    let (mut parser, mut problems) = (Parser::new(text, 0, &memory.limits), Vec::<Problem>::new());
    (parser.is_goal, parser.double_quotes) =
        (is_whole, memory.atom_text(quotes).and_then(DoubleQuotes::named).unwrap_or(world.double_quotes));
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
