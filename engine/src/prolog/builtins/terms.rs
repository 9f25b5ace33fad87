//! Unifying, comparing, taking apart and building terms.

use rustc_hash::FxHashMap;

use super::{Args, OnMachine, OnMemory, arithmetic, count, exception, integer, items, unify};
use crate::builtin::inspect::{Length, Range, sign_of_order};
use crate::builtin::{self, Builtin};
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::control;
use crate::prolog::memory::{Cell, Memory, Record, inspect};
use crate::prolog::waiting::dif;
use crate::term::atom;

pub fn find(name: &str, arity: u32) -> Option<OnMemory> {
    Some(match (Builtin::named(name, arity as usize), name, arity) {
        (Some(Builtin::True), ..) => |_, _| Ok(true),
        (Some(Builtin::Fail), ..) => |_, _| Ok(false),
        (Some(Builtin::Unify), ..) => |memory, [left, right, ..]| unify(memory, left, right),
        (Some(Builtin::Dif), ..) => |memory, [left, right, ..]| Ok(dif::post(memory, left, right)?),
        (Some(Builtin::Compare), ..) => |memory, [sign, left, right, ..]| {
            let found =
                sign_of_order(memory, [sign, left, right]).map_err(|mistake| exception(memory, *mistake))?;
            unify(memory, sign, Cell::constant(found))
        },
        (_, "$in_range", 3) => |memory, [low, high, number, ..]| {
            let admits = Range::new(memory, low, high).and_then(|range| range.admits(memory, number));
            admits.map_err(|mistake| exception(memory, *mistake))
        },
        (_, "$length", 4) => length,
        (_, "functor", 3) => functor,
        (_, "$arg", 3) => arg,
        (_, "=..", 2) => univ,
        (_, "copy_term", 2) => copy_term,
        (_, "term_variables", 2) => |memory, [term, list, ..]| {
            let variables = inspect::variables(memory, term)?;
            let variables = memory.list(&variables, Cell::NIL);
            unify(memory, list, variables)
        },
        (_, "duplicate_term", 2) => |memory, [term, copy, ..]| {
            let fresh = Record::of(memory, term)?.thaw(memory);
            unify(memory, copy, fresh)
        },
        (_, "term_singletons", 2) => |memory, [term, list, ..]| {
            let once = singletons(memory, term)?;
            let once = memory.list(&once, Cell::NIL);
            unify(memory, list, once)
        },
        (_, "numbervars", 3) => numbervars,
        (_, "=@=", 2) => |memory, [left, right, ..]| is_variant(memory, left, right),
        (_, "$skip_list", 3) => |memory, [list, length, tail, ..]| {
            let mut known = 0;
            let end = memory.walk_list(list, |_| known += 1);
            Ok(unify(memory, length, Cell::index(known))? && unify(memory, tail, end)?)
        },
        (_, "$body", 2) => |memory, [term, body, ..]| {
            let converted = control::to_body(memory, term)?;
            unify(memory, body, converted)
        },
        _ => return None,
    })
}

/// The predicates of this file that can draw a random number.
pub fn on_machine(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match Builtin::named(name, arity as usize)? {
        Builtin::Is => |machine, [result, expression, ..]| {
            let value = arithmetic::value(machine, expression)?;
            unify(&mut machine.memory, result, value)
        },
        _ => return None,
    })
}

/// Runs `length/2`, unless it has endless solutions. In that case it binds `end` to the unbound end of
/// the list and `known` to the number of items before it, and the library enumerates the solutions.
fn length(memory: &mut Memory, [list, length, end, known, _]: Args) -> Raised<bool> {
    match builtin::inspect::length(memory, list, length).map_err(|mistake| exception(memory, *mistake))? {
        Length::Fails => Ok(false),
        Length::Is(count) => unify(memory, length, Cell::index(count as usize)),
        Length::Lacks(tail, missing) => {
            let variables = fresh_variables(memory, 2 * u64::from(missing), missing.into())?;
            let fresh = memory.list(&variables, Cell::NIL);
            unify(memory, tail, fresh)
        }
        Length::AtLeast(tail, count) => {
            Ok(unify(memory, end, tail)? && unify(memory, known, Cell::index(count as usize))?)
        }
    }
}

/// Makes `count` new variables for a term that will have so many symbols.
fn fresh_variables(memory: &mut Memory, symbols: u64, count: u64) -> Raised<Vec<Cell>> {
    memory.check_size(symbols)?;
    memory.check_room(2 * count + symbols + symbols / 2)?;
    Ok((0..count).map(|_| memory.variable()).collect())
}

fn functor(memory: &mut Memory, [term, name, arity, ..]: Args) -> Raised<bool> {
    if !term.is_reference() {
        let (own, count) =
            memory.functor(term).map_or((term, 0), |(name, arity)| (Cell::constant(name), arity));
        return Ok(unify(memory, name, own)? && unify(memory, arity, Cell::index(count as usize))?);
    }
    if name.is_reference() || name.is_structure() {
        return Err(error::expected("atomic", name));
    }
    let built = match (count(memory, arity)?, memory.functor(name)) {
        (0, _) => name,
        (arity, Some((name, _))) => {
            let args = fresh_variables(memory, arity, arity)?;
            memory.structure(name, &args)
        }
        (_, None) => return Err(error::expected("atom", name)),
    };
    unify(memory, term, built)
}

/// `arg/3`, where the position is bound.
fn arg(memory: &mut Memory, [position, term, value, ..]: Args) -> Raised<bool> {
    let index = count(memory, position)?.checked_sub(1).and_then(|index| usize::try_from(index).ok());
    match index.and_then(|index| memory.args(term).get(index)) {
        Some(&found) => unify(memory, value, found),
        None => Ok(false),
    }
}

fn univ(memory: &mut Memory, [term, list, ..]: Args) -> Raised<bool> {
    if !term.is_reference() {
        if !list.is_reference() && list != Cell::NIL && memory.pair(list, atom::CONS).is_none() {
            return Err(error::expected("list", list));
        }
        let parts = match memory.functor(term) {
            Some((name, _)) => [&[Cell::constant(name)], memory.args(term)].concat(),
            None => vec![term],
        };
        memory.check_room(3 * parts.len() as u64)?;
        let parts = memory.list(&parts, Cell::NIL);
        return unify(memory, list, parts);
    }
    let built = match items(memory, list)?[..] {
        [] => return Err(error::domain("non_empty_list", list)),
        [only] if only.is_reference() || only.is_structure() => return Err(error::expected("atomic", only)),
        [only] => only,
        [name, ref args @ ..] => match memory.functor(name) {
            Some((name, 0)) => {
                memory.check_size(args.len() as u64)?;
                memory.structure(name, args)
            }
            _ => return Err(error::expected("atom", name)),
        },
    };
    unify(memory, term, built)
}

fn copy_term(memory: &mut Memory, [term, copy, ..]: Args) -> Raised<bool> {
    let fresh = if memory.is_ground(term)? { term } else { Record::of(memory, term)?.thaw(memory) };
    unify(memory, copy, fresh)
}

/// The variables that occur only once in a term, from left to right.
pub fn singletons(memory: &mut Memory, term: Cell) -> Raised<Vec<Cell>> {
    let mut counts = FxHashMap::<u32, u32>::default();
    memory.any_variable(term, &mut |variable| {
        *counts.entry(variable.address()).or_default() += 1;
        false
    })?;
    let mut variables = inspect::variables(memory, term)?;
    variables.retain(|variable| counts[&variable.address()] == 1);
    Ok(variables)
}

fn numbervars(memory: &mut Memory, [term, start, end, ..]: Args) -> Raised<bool> {
    let mut number = integer(memory, start)?;
    for variable in inspect::variables(memory, term)? {
        let index = Cell::integer(number)
            .ok_or_else(|| error::error("representation_error", &["tagged_integer"], None))?;
        let name = memory.structure(atom::NUMBERED, &[index]);
        memory.bind(variable, name);
        number += 1;
    }
    unify(memory, end, Cell::integer(number).unwrap_or(start))
}

/// A record places each variable at its first occurrence, so the records of two variants are equal.
fn is_variant(memory: &mut Memory, left: Cell, right: Cell) -> Raised<bool> {
    Ok(Record::of(memory, left)?.is_variant_of(&Record::of(memory, right)?))
}
