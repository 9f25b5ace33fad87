//! Sorting by the standard order of terms.

use std::cmp::Ordering;

use super::{Args, OnMemory, count, items, unify};
use crate::limit::Limit;
use crate::prolog::error::{self, Raised};
use crate::prolog::memory::{Cell, Memory};
use crate::term::{self, Workspace, atom};

pub fn find(name: &str, arity: u32) -> Option<OnMemory> {
    Some(match (name, arity) {
        ("sort", 2) => {
            |memory, [list, sorted, ..]| sort(memory, list, sorted, Order::STRICT, |_, item| Ok(item))
        }
        ("msort", 2) => {
            |memory, [list, sorted, ..]| sort(memory, list, sorted, Order::LOOSE, |_, item| Ok(item))
        }
        ("keysort", 2) => |memory, [list, sorted, ..]| {
            sort(memory, list, sorted, Order::LOOSE, |memory, item| {
                memory
                    .pair(item, atom::MINUS)
                    .map(|(key, _)| key)
                    .ok_or_else(|| error::expected("pair", item))
            })
        },
        ("sort", 4) => sort_by_argument,
        _ => return None,
    })
}

#[derive(Clone, Copy)]
struct Order {
    is_descending: bool,
    drops_equals: bool,
}

impl Order {
    const STRICT: Self = Self { is_descending: false, drops_equals: true };
    const LOOSE: Self = Self { is_descending: false, drops_equals: false };
}

fn sort_by_argument(memory: &mut Memory, [key, order, list, sorted, _]: Args) -> Raised<bool> {
    let position = count(memory, key)?;
    let (is_descending, drops_equals) =
        match memory.atom_text(order).ok_or_else(|| error::expected("atom", order))? {
            "@<" | "<" => (false, true),
            "@=<" | "=<" => (false, false),
            "@>" | ">" => (true, true),
            "@>=" | ">=" => (true, false),
            _ => return Err(error::domain("order", order)),
        };
    sort(memory, list, sorted, Order { is_descending, drops_equals }, |memory, item| match position {
        0 => Ok(item),
        _ if !item.is_structure() => Err(error::expected("compound", item)),
        _ if position <= memory.header(item).arity().into() => Ok(memory.arg(item, position as u32 - 1)),
        _ => {
            let argument = memory.atom("argument");
            let (formal, context) =
                (memory.named("existence_error", &[argument, key, item]), memory.variable());
            Err(Box::new(error::Raise::Ball(memory.named("error", &[formal, context]))))
        }
    })
}

fn sort(
    memory: &mut Memory,
    list: Cell,
    sorted: Cell,
    order: Order,
    key: impl Fn(&mut Memory, Cell) -> Raised<Cell>,
) -> Raised<bool> {
    let items = items(memory, list)?;
    // The sort holds each item with its key twice, and the sorted items once more.
    memory.check_room(5 * items.len() as u64)?;
    let keyed = items.into_iter().map(|item| Ok((key(memory, item)?, item))).collect::<Raised<_>>()?;
    let items = merge_sort(memory, keyed, order)?;
    let list = memory.list(&items, Cell::NIL);
    unify(memory, sorted, list)
}

/// A stable sort. Rust's own sort cannot be used, because it cannot stop when a comparison reaches a limit.
fn merge_sort(memory: &mut Memory, mut keyed: Vec<(Cell, Cell)>, order: Order) -> Result<Vec<Cell>, Limit> {
    let mut compare = |left: Cell, right: Cell| -> Result<Ordering, Limit> {
        memory.spend(1)?;
        term::order::compare(memory, left, right)
            .map(|found| if order.is_descending { found.reverse() } else { found })
    };
    let (mut merged, mut width) = (Vec::with_capacity(keyed.len()), 1);
    while width < keyed.len() {
        for runs in keyed.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let ([one, ..], [other, ..]) = (left, right) {
                let side = if compare(one.0, other.0)?.is_le() { &mut left } else { &mut right };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        std::mem::swap(&mut keyed, &mut merged);
        merged.clear();
        width *= 2;
    }
    let mut items = Vec::with_capacity(keyed.len());
    for (at, &(key, item)) in keyed.iter().enumerate() {
        if !order.drops_equals || at == 0 || compare(keyed[at - 1].0, key)?.is_ne() {
            items.push(item);
        }
    }
    Ok(items)
}
