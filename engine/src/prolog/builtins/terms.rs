//! Unifying, comparing, taking apart and building terms.

use super::{Args, Test, arithmetic, count, differ, integer, items, unify};
use crate::builtin::Builtin;
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::{Machine, control};
use crate::prolog::memory::{Cell, Memory, Record, dif, inspect};
use crate::term::atom;

pub fn find(name: &str, arity: u32) -> Option<Test> {
    Some(match (Builtin::named(name, arity as usize), name, arity) {
        (Some(Builtin::True), ..) => |_, _| Ok(true),
        (Some(Builtin::Fail), ..) => |_, _| Ok(false),
        (Some(Builtin::Unify), ..) => |machine, [left, right, ..]| unify(machine, left, right),
        (Some(Builtin::NotUnify(_)), ..) => |machine, [left, right, ..]| differ(machine, left, right),
        (Some(Builtin::Dif), ..) => |machine, [left, right, ..]| {
            machine.world.has_inequations = true;
            Ok(dif::post(&mut machine.memory, left, right)?)
        },
        (Some(Builtin::Is), ..) => |machine, [result, expression, ..]| {
            let value = arithmetic::value(machine, expression)?;
            unify(machine, result, value)
        },
        (Some(Builtin::Compare), ..) => compare,
        (_, "functor", 3) => functor,
        (_, "$arg", 3) => arg,
        (_, "=..", 2) => univ,
        (_, "copy_term", 2) => copy_term,
        (_, "term_variables", 2) => |machine, [term, list, ..]| {
            let variables = inspect::variables(&mut machine.memory, term)?;
            let variables = machine.memory.list(&variables, Cell::NIL);
            unify(machine, list, variables)
        },
        (_, "numbervars", 3) => numbervars,
        (_, "=@=", 2) => |machine, [left, right, ..]| is_variant(&mut machine.memory, left, right),
        (_, "$skip_list", 3) => |machine, [list, length, tail, ..]| {
            let mut known = 0;
            let end = machine.memory.walk_list(list, |_| known += 1);
            Ok(unify(machine, length, Cell::index(known))? && unify(machine, tail, end)?)
        },
        (_, "$fresh_list", 2) => |machine, [length, list, ..]| {
            let length = count(&machine.memory, length)?;
            let variables = fresh_variables(&mut machine.memory, length.saturating_mul(2), length)?;
            let fresh = machine.memory.list(&variables, Cell::NIL);
            unify(machine, list, fresh)
        },
        (_, "$body", 2) => |machine, [term, body, ..]| {
            let converted = control::to_body(&mut machine.memory, term)?;
            unify(machine, body, converted)
        },
        _ => return None,
    })
}

fn compare(machine: &mut Machine, [sign, left, right, ..]: Args) -> Raised<bool> {
    const SIGNS: [&str; 3] = ["<", "=", ">"];
    let memory = &mut machine.memory;
    match memory.atom_text(sign) {
        None if !sign.is_reference() => return Err(error::expected("atom", sign)),
        Some(text) if !SIGNS.contains(&text) => return Err(error::domain("order", sign)),
        _ => {}
    }
    let order = inspect::compare(memory, left, right)?;
    let found = memory.atom(SIGNS[(order as i8 + 1) as usize]);
    unify(machine, sign, found)
}

/// So many variables, for a term of so many symbols.
fn fresh_variables(memory: &mut Memory, symbols: u64, count: u64) -> Raised<Vec<Cell>> {
    memory.check_size(symbols)?;
    Ok((0..count).map(|_| memory.variable()).collect())
}

fn functor(machine: &mut Machine, [term, name, arity, ..]: Args) -> Raised<bool> {
    let memory = &mut machine.memory;
    if !term.is_reference() {
        let (own, count) =
            memory.functor(term).map_or((term, 0), |(name, arity)| (Cell::constant(name), arity));
        return Ok(unify(machine, name, own)? && unify(machine, arity, Cell::index(count as usize))?);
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
    unify(machine, term, built)
}

/// `arg/3` with a position.
fn arg(machine: &mut Machine, [position, term, value, ..]: Args) -> Raised<bool> {
    let index =
        count(&machine.memory, position)?.checked_sub(1).and_then(|index| usize::try_from(index).ok());
    match index.and_then(|index| machine.memory.args(term).get(index)) {
        Some(&found) => unify(machine, value, found),
        None => Ok(false),
    }
}

fn univ(machine: &mut Machine, [term, list, ..]: Args) -> Raised<bool> {
    let memory = &mut machine.memory;
    if !term.is_reference() {
        if !list.is_reference() && list != Cell::NIL && memory.pair(list, atom::CONS).is_none() {
            return Err(error::expected("list", list));
        }
        let parts = match memory.functor(term) {
            Some((name, _)) => [&[Cell::constant(name)], memory.args(term)].concat(),
            None => vec![term],
        };
        let parts = memory.list(&parts, Cell::NIL);
        return unify(machine, list, parts);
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
    unify(machine, term, built)
}

/// The inequations that wait on the term are copied with it.
fn copy_term(machine: &mut Machine, [term, copy, ..]: Args) -> Raised<bool> {
    let memory = &mut machine.memory;
    if memory.is_ground(term)? {
        return unify(machine, copy, term);
    }
    let waiting = if machine.world.has_inequations { dif::undecided(memory, term)? } else { Vec::new() };
    let whole = memory.structure(atom::COMMA, &[&[term], &waiting[..]].concat());
    let whole = Record::of(memory, whole)?.thaw(memory);
    let parts = memory.args(whole).to_vec();
    Ok(dif::post_all(memory, &parts[1..])? && unify(machine, copy, parts[0])?)
}

fn numbervars(machine: &mut Machine, [term, start, end, ..]: Args) -> Raised<bool> {
    let memory = &mut machine.memory;
    let mut number = integer(memory, start)?;
    for variable in inspect::variables(memory, term)? {
        let index = Cell::integer(number)
            .ok_or_else(|| error::error("representation_error", &["tagged_integer"], None))?;
        let name = memory.structure(atom::NUMBERED, &[index]);
        memory.bind(variable, name);
        number += 1;
    }
    unify(machine, end, Cell::integer(number).unwrap_or(start))
}

/// A record puts each variable where it first stands, so those of variants are equal.
fn is_variant(memory: &mut Memory, left: Cell, right: Cell) -> Raised<bool> {
    Ok(Record::of(memory, left)?.is_variant_of(&Record::of(memory, right)?))
}
