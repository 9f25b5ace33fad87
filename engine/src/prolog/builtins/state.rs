//! What outlasts backtracking or cuts it short: collected solutions, counters, global values, exceptions.

use super::world::Bag;
use super::{Args, Test, integer, require_decided, unify};
use crate::prolog::error::{self, Raise, Raised, Stop};
use crate::prolog::machine::{Level, Machine};
use crate::prolog::memory::{Cell, Record, Root, copy};
use crate::prolog::tabling::{self, Delayed};
use crate::term::Term;

pub fn find(name: &str, arity: u32) -> Option<Test> {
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
        ("$level", 1) => |machine, [level, ..]| unify(machine, level, machine.level().to_cell()),
        ("$cut", 1) => |machine, [level, ..]| machine.cut(Level::of(level)).map(|()| true),
        ("$open_bag", 1) => |machine, [bag, ..]| {
            let (world, record) = (&mut machine.world, Record::default());
            world.record_bytes += record.bytes();
            world.bags.push(Bag { record, places: Vec::new(), delays: machine.delays });
            unify(machine, bag, Cell::index(machine.world.bags.len() - 1))
        },
        ("$collect", 2) => collect,
        ("$close_bag", 3) => close_bag,
        ("$count", 2) => |machine, [counter, count, ..]| {
            let next = Cell::index(machine.memory.arg(counter, 0).as_index() + 1);
            machine.memory.overwrite(counter.address() + 1, next);
            machine.watch.changes += 1;
            unify(machine, count, next)
        },
        ("$new_set", 1) => |machine, [set, ..]| {
            machine.world.distinct_calls += 1;
            unify(machine, set, Cell::index(machine.world.distinct_calls))
        },
        ("$add_new", 2) => |machine, [set, witness, ..]| {
            let witness = copy::variant(&mut machine.memory, witness)?;
            Ok(machine.world.witnesses.insert((set.as_index(), witness)))
        },
        ("$set_global", 2) => set_global,
        ("$global", 2) => |machine, [key, value, ..]| {
            let name = global_name(machine, key)?;
            let Some(record) = machine.world.globals.get(&name) else {
                return Err(error::error("existence_error", &["variable"], Some(key)));
            };
            let found = record.thaw(&mut machine.memory);
            unify(machine, value, found)
        },
        ("$backtrackable", 1) => {
            |machine, [values, ..]| unify(machine, values, machine.memory.at(Root::Globals as u32))
        }
        ("$set_backtrackable", 1) => |machine, [values, ..]| {
            machine.affect(true)?;
            machine.memory.set(Root::Globals as u32, values);
            Ok(true)
        },
        ("get_flag", 2) => |machine, [key, value, ..]| {
            let key = flag_name(machine, key)?;
            let found = machine
                .world
                .flags
                .get(&key)
                .map(|&found| copy::import(&mut machine.memory, found, &mut Vec::new()));
            unify(machine, value, found.unwrap_or(Cell::index(0)))
        },
        ("set_flag", 2) => |machine, [key, value, ..]| {
            let key = flag_name(machine, key)?;
            if value.is_reference() || value.is_structure() {
                return Err(error::expected("flag_value", value));
            }
            machine.affect(true)?;
            machine.world.flags.insert(key, copy::variant(&mut machine.memory, value)?);
            Ok(true)
        },
        ("$seed", 1) => |machine, [seed, ..]| {
            machine.affect(true)?;
            machine.world.random.seed(integer(&machine.memory, seed)? as u64);
            Ok(true)
        },
        _ => return None,
    })
}

fn collect(machine: &mut Machine, [bag, term, ..]: Args) -> Raised<bool> {
    let index = bag.as_index();
    if machine.delays != machine.world.bags[index].delays {
        return Err(tabling::uncertain(machine, machine.world.bags[index].delays));
    }
    require_decided(machine, term)?;
    let world = &mut machine.world;
    world.drop_bags_from(index + 1);
    let Bag { record, places, .. } = &mut world.bags[index];
    let before = record.bytes();
    let place = record.add(&mut machine.memory, term);
    world.record_bytes += record.bytes() - before;
    places.push(place?);
    Ok(true)
}

fn close_bag(machine: &mut Machine, [bag, list, tail, ..]: Args) -> Raised<bool> {
    let (index, memory) = (bag.as_index(), &mut machine.memory);
    let Bag { record, places, .. } = &machine.world.bags[index];
    let base = record.paste(memory);
    let items: Vec<Cell> = places.iter().map(|place| memory.at(base + place)).collect();
    let found = memory.list(&items, tail);
    machine.world.drop_bags_from(index);
    unify(machine, list, found)
}

fn global_name(machine: &Machine, key: Cell) -> Raised<Term> {
    key.as_constant()
        .filter(|_| machine.memory.atom_text(key).is_some())
        .ok_or_else(|| error::expected("atom", key))
}

/// Of a structure, only the name and the arity count.
fn flag_name(machine: &mut Machine, key: Cell) -> Raised<Term> {
    let memory = &mut machine.memory;
    let key = match memory.functor(key) {
        Some((name, arity)) => error::indicator(memory, name, arity),
        None if key.as_integer().is_some() => key,
        None => return Err(error::expected("key", key)),
    };
    Ok(copy::variant(memory, key)?)
}

fn set_global(machine: &mut Machine, [key, value, ..]: Args) -> Raised<bool> {
    let name = global_name(machine, key)?;
    machine.affect(true)?;
    let (record, world) = (Record::of(&mut machine.memory, value)?, &mut machine.world);
    world.record_bytes += record.bytes();
    world.record_bytes -= world.globals.insert(name, record).map_or(0, |old| old.bytes());
    Ok(true)
}
