//! Collected solutions, counters and global values, which backtracking does not undo; and cuts and exceptions.

use super::world::{Bag, World};
use super::{Args, OnMachine, OnWorld, globals, integer, unify};
use crate::growth::Store;
use crate::prolog::error::{self, Raise, Raised, Stop};
use crate::prolog::machine::{Level, Machine};
use crate::prolog::memory::{Cell, Memory, Record, Root, copy};
use crate::prolog::tabling::{self, Delayed};
use crate::syntax::DoubleQuotes;
use crate::term::Term;

pub fn on_world(name: &str, arity: u32) -> Option<OnWorld> {
    Some(match (name, arity) {
        ("$close_bag", 3) => close_bag,
        ("$new_set", 1) => |memory, world, [set, ..]| {
            world.distinct_calls += 1;
            unify(memory, set, Cell::index(world.distinct_calls))
        },
        ("$add_new", 2) => |memory, world, [set, witness, ..]| {
            Ok(world.witnesses.insert((set.as_index(), copy::variant(memory, witness)?)))
        },
        ("$backtrackable", 1) => {
            |memory, _, [values, ..]| unify(memory, values, memory.at(Root::Globals as u32))
        }
        ("$double_quotes", 1) => |memory, world, [value, ..]| {
            let current = memory.atom(world.double_quotes.name());
            unify(memory, value, current)
        },
        ("$globals", 1) => |memory, world, [list, ..]| {
            let names: Vec<Cell> = world.globals.names().map(Cell::constant).collect();
            let names = memory.list(&names, Cell::NIL);
            unify(memory, list, names)
        },
        ("get_flag", 2) => |memory, world, [key, value, ..]| {
            let found = world.flags.get(&flag_name(memory, key)?);
            let found = found.map_or(Cell::index(0), |&found| copy::import(memory, found, &mut Vec::new()));
            unify(memory, value, found)
        },
        _ => return None,
    })
}

pub fn on_machine(name: &str, arity: u32) -> Option<OnMachine> {
    Some(match (name, arity) {
        ("throw", 1) => |_, [ball, ..]| {
            Err(if ball.is_reference() { error::unbound() } else { Box::new(Raise::Ball(ball)) })
        },
        ("halt", 0 | 1) => |_, _| Err(Stop::Halt.into()),
        ("undefined", 0) => |machine, _| {
            machine.delays = machine.tables.delay(Delayed::Undefined, machine.delays);
            machine.tables.is_in_use = true;
            Ok(true)
        },
        ("$level", 1) => |machine, [level, ..]| {
            let current = machine.level().to_cell();
            unify(&mut machine.memory, level, current)
        },
        ("$delayed_goals", 2) => |machine, [level, list, ..]| {
            let goals = tabling::delayed_goals(machine, level)?;
            unify(&mut machine.memory, list, goals)
        },
        ("$residual_program", 2) => |machine, [level, list, ..]| {
            let rules = tabling::residual_program(machine, level)?;
            unify(&mut machine.memory, list, rules)
        },
        ("$cut", 1) => |machine, [level, ..]| machine.cut(Level::of(level)).map(|()| true),
        ("$open_bag", 1) => |machine, [bag, ..]| {
            let (world, record) = (&mut machine.world, Record::default());
            world.bags.put(Bag { record, places: Vec::new(), delays: machine.delays });
            unify(&mut machine.memory, bag, Cell::index(world.bags.len() - 1))
        },
        ("$collect", 2) => collect,
        ("$count", 2) => |machine, [counter, count, ..]| {
            let next = Cell::index(machine.memory.arg(counter, 0).as_index() + 1);
            machine.memory.overwrite(counter.address() + 1, next);
            machine.watch.changes += 1;
            unify(&mut machine.memory, count, next)
        },
        ("$global", 2) => globals::get,
        ("$set_global", 2) => globals::set,
        ("$set_backtrackable", 1) => |machine, [values, ..]| {
            machine.affect(true)?;
            machine.memory.set(Root::Globals as u32, values);
            Ok(true)
        },
        ("set_flag", 2) => |machine, [key, value, ..]| {
            let key = flag_name(&mut machine.memory, key)?;
            if value.is_reference() || value.is_structure() {
                return Err(error::expected("flag_value", value));
            }
            machine.affect(true)?;
            machine.world.flags.insert(key, copy::variant(&mut machine.memory, value)?);
            Ok(true)
        },
        ("$set_double_quotes", 1) => set_double_quotes,
        ("$seed", 1) => |machine, [seed, ..]| {
            machine.affect(true)?;
            machine.world.random.seed(integer(&mut machine.memory, seed)? as u64);
            Ok(true)
        },
        _ => return None,
    })
}

fn set_double_quotes(machine: &mut Machine, [value, ..]: Args) -> Raised<bool> {
    let quotes = machine.memory.atom_text(value).and_then(DoubleQuotes::named);
    let quotes = quotes.ok_or_else(|| error::domain("double_quotes", value))?;
    machine.affect(true)?;
    machine.world.double_quotes = quotes;
    Ok(true)
}

fn collect(machine: &mut Machine, [bag, term, ..]: Args) -> Raised<bool> {
    let index = bag.as_index();
    if machine.is_uncertain_since(machine.world.bags[index].delays) {
        return Err(tabling::uncertain(machine, machine.world.bags[index].delays));
    }
    let world = &mut machine.world;
    world.drop_bags_from(index + 1);
    let bag = &mut world.bags[index];
    world.record_bytes -= bag.bytes();
    let added = bag.record.add(&mut machine.memory, term).map(|place| bag.places.put(place));
    world.record_bytes += bag.bytes();
    Ok(added.map(|()| true)?)
}

fn close_bag(memory: &mut Memory, world: &mut World, [bag, list, tail, ..]: Args) -> Raised<bool> {
    let index = bag.as_index();
    let Bag { record, places, .. } = &world.bags[index];
    memory.check_room((record.size() + 4 * places.len()) as u64)?;
    let base = record.paste(memory);
    let items: Vec<Cell> = places.iter().map(|place| memory.at(base + place)).collect();
    let found = memory.list(&items, tail);
    world.drop_bags_from(index);
    unify(memory, list, found)
}

/// The key under which a flag is kept. Two compounds with the same name and arity have the same key.
fn flag_name(memory: &mut Memory, key: Cell) -> Raised<Term> {
    let key = match memory.functor(key) {
        Some((name, arity)) => error::indicator(memory, name, arity),
        None if key.as_integer().is_some() => key,
        None => return Err(error::expected("key", key)),
    };
    Ok(copy::variant(memory, key)?)
}
