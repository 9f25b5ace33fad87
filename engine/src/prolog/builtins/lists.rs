//! Quick ways down a list. The library finishes the work from the place at which they stop.

use super::{Args, OnMemory, unify};
use crate::prolog::error::Raised;
use crate::prolog::memory::arguments::Arguments;
use crate::prolog::memory::{Cell, Memory};
use crate::term::atom;

pub fn find(name: &str, arity: u32) -> Option<OnMemory> {
    Some(match (name, arity) {
        ("$skip_items", 4) => skip_items,
        ("$skip_clashing", 3) => skip_clashing,
        _ => return None,
    })
}

/// Skips up to `count` items. `left` is the number that could not be skipped.
fn skip_items(memory: &mut Memory, [count, mut list, left, rest, _]: Args) -> Raised<bool> {
    let (wanted, mut skipped) = (count.as_integer().unwrap_or(0), 0);
    while skipped < wanted && list.is_structure() && memory.header(list).functor() == Cell::CONS {
        (list, skipped) = (memory.arg(list, 1), skipped + 1);
    }
    memory.steps += skipped as u64 / 8;
    let missing = Cell::integer(wanted - skipped).filter(|_| skipped > 0).unwrap_or(count);
    Ok(unify(memory, left, missing)? && unify(memory, rest, list)?)
}

/// Skips the first items, for as long as it is plain that they do not unify with a term.
fn skip_clashing(memory: &mut Memory, [term, mut list, rest, ..]: Args) -> Raised<bool> {
    let (key, mut symbols) = (memory.key(term), 0);
    while let Some((item, tail)) = memory.pair(list, atom::CONS) {
        symbols += 1;
        let clashes = match memory.key(item) {
            own if own != key => own != Cell::ANY && key != Cell::ANY,
            _ => {
                let [one, other] = [term, item].map(|term| Arguments::on_heap(memory, memory.args(term)));
                one.clash(other, &mut symbols)
            }
        };
        if !clashes || memory.steps + symbols / 4 > memory.limits.max_steps {
            break;
        }
        list = tail;
    }
    memory.steps += symbols / 4;
    unify(memory, rest, list)
}
