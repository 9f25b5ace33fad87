//! Numbers as cells. A float or a large integer is boxed: its digits, 32 bits each, are the
//! arguments of a structure, so that unifying, copying and collecting need no case for it.

use num_bigint::{BigInt, Sign};

use super::{Cell, Memory};
use crate::term::{Number, Term, atom};

const FLOAT: Term = atom::TIMES;
const POSITIVE: Term = atom::PLUS;
const NEGATIVE: Term = atom::MINUS;

/// Allocates a boxed number, and returns it with the room for its digits.
fn boxed(memory: &mut Memory, kind: Term, digits: usize) -> (Cell, &mut [Cell]) {
    let number = Cell::boxed(memory.top());
    memory.steps += digits as u64 / 16;
    let room = memory.cells.allocate(1 + digits as u32);
    room[0] = Cell::header(kind, digits as u32).grounded();
    (number, &mut room[1..])
}

fn halves(word: u64) -> [Cell; 2] {
    [word as u32, (word >> 32) as u32].map(|digit| Cell::index(digit as usize))
}

pub fn write(memory: &mut Memory, number: &Number) -> Cell {
    match number {
        Number::Float(value) => {
            let (float, room) = boxed(memory, FLOAT, 2);
            room[..2].copy_from_slice(&halves(value.to_bits()));
            float
        }
        Number::Small(value) => Cell::integer(*value).unwrap_or_else(|| write_big(memory, &(*value).into())),
        Number::Big(value) => write_big(memory, value),
    }
}

fn write_big(memory: &mut Memory, value: &BigInt) -> Cell {
    let kind = if value.sign() == Sign::Minus { NEGATIVE } else { POSITIVE };
    let (number, room) = boxed(memory, kind, value.iter_u32_digits().len());
    // If the number of digits is odd, the last half is zero, and goes to the spare room past the top of the heap.
    for (pair, word) in room.chunks_exact_mut(2).zip(value.iter_u64_digits()) {
        pair.copy_from_slice(&halves(word));
    }
    number
}

/// The value of a resolved term, if it is a number. Reading a large integer spends steps.
#[inline]
pub fn read(memory: &mut Memory, term: Cell) -> Option<Number> {
    if !term.is_boxed() {
        return term.as_integer().map(Number::Small);
    }
    memory.steps += u64::from(memory.header(term).arity() / 16);
    let digits = memory.args(term).iter().map(|digit| digit.as_index() as u32);
    Some(match memory.header(term).name() {
        FLOAT => Number::Float(f64::from_bits(digits.rfold(0, |high, low| high << 32 | u64::from(low)))),
        NEGATIVE => BigInt::new(Sign::Minus, digits.collect()).into(),
        _ => BigInt::new(Sign::Plus, digits.collect()).into(),
    })
}

#[inline]
pub fn is_float(memory: &Memory, term: Cell) -> bool {
    term.is_boxed() && memory.header(term).name() == FLOAT
}

/// The value of a resolved term, if it is a float.
#[inline]
pub fn float(memory: &Memory, term: Cell) -> Option<f64> {
    let half = |at| memory.at(term.address() + at).as_index() as u32;
    is_float(memory, term).then(|| f64::from_bits(u64::from(half(2)) << 32 | u64::from(half(1))))
}

pub fn is_number(term: Cell) -> bool {
    term.as_integer().is_some() || term.is_boxed()
}
