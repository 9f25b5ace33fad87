//! The common cases of the built-ins that take terms apart and build them. Compiled code tries a shortcut
//! before it calls such a built-in, which saves the frame, the call and the return.
//!
//! A shortcut raises no error and leaves no choice point. It *declines* every case that would, and has then
//! bound nothing. So `terms` and the library remain the only full definitions.

use smallvec::SmallVec;

use crate::builtin::inspect::sign_of_order;
use crate::limit::Limit;
use crate::prolog::code::Register;
use crate::prolog::memory::{Cell, Memory};
use crate::term::atom;

/// A shortcut builds no structure or list with more items than this, so it need not check the limits.
const WIDEST: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Arg,
    Compare,
    Functor,
    Univ,
}

impl Kind {
    pub fn named(name: &str, arity: usize) -> Option<Self> {
        Some(match (name, arity) {
            ("arg", 3) => Self::Arg,
            ("compare", 3) => Self::Compare,
            ("functor", 3) => Self::Functor,
            ("=..", 2) => Self::Univ,
            _ => return None,
        })
    }
}

/// One call of a built-in.
#[derive(Clone, Copy, Debug)]
pub struct Shortcut {
    pub kind: Kind,
    pub args: [Register; 3],
    /// Which arguments are *fresh*: variables that occur here first, and only once. Such a variable is not on
    /// the heap. Its register holds nothing yet, and gets its value.
    pub is_fresh: [bool; 3],
}

/// What a fresh argument looks like: an unbound variable, at an address where the heap has none.
const FRESH: Cell = Cell::ANY;

impl Shortcut {
    /// A resolved argument of the call.
    #[inline(always)]
    pub fn argument<const N: usize>(&self, at: usize, memory: &Memory, registers: &[Cell; N]) -> Cell {
        if self.is_fresh[at] { FRESH } else { memory.resolve(registers[usize::from(self.args[at])]) }
    }

    /// Whether the call succeeds, or `None` if the shortcut declines it.
    #[inline(always)]
    pub fn run<const N: usize>(
        &self,
        memory: &mut Memory,
        registers: &mut [Cell; N],
    ) -> Result<Option<bool>, Limit> {
        memory.steps += 1;
        let (first, second) = (self.argument(0, memory, registers), self.argument(1, memory, registers));
        let third = self.argument(2, memory, registers);
        let mut give = |memory: &mut Memory, at: usize, value: Cell| {
            let register = &mut registers[usize::from(self.args[at])];
            if self.is_fresh[at] {
                *register = value;
                return Ok(true);
            }
            unify(memory, *register, value)
        };
        let (at, value) = match self.kind {
            Kind::Arg => (2, arg(memory, first, second)),
            Kind::Compare if second == FRESH || third == FRESH => return Ok(None),
            Kind::Compare => (0, sign_of_order(memory, [first, second, third]).ok().map(Cell::constant)),
            Kind::Functor if first.is_reference() => (0, most_general(memory, second, third)),
            Kind::Functor => {
                let header = first.is_structure().then(|| memory.header(first));
                if !give(memory, 1, header.map_or(first, |header| Cell::constant(header.name())))? {
                    return Ok(Some(false));
                }
                (2, Some(Cell::index(header.map_or(0, |header| header.arity() as usize))))
            }
            Kind::Univ if first.is_reference() => (0, from_list(memory, second)),
            Kind::Univ if second.is_reference() || memory.pair(second, atom::CONS).is_some() => {
                (1, to_list(memory, first))
            }
            Kind::Univ => return Ok(None),
        };
        value.map(|value| give(memory, at, value)).transpose()
    }
}

#[inline(never)]
fn unify(memory: &mut Memory, left: Cell, right: Cell) -> Result<bool, Limit> {
    memory.unify(left, right)
}

/// The argument that a resolved term has at a position, if it has one there.
#[inline(always)]
pub fn arg(memory: &Memory, position: Cell, term: Cell) -> Option<Cell> {
    let position = position.as_integer()?;
    let exists = term.is_structure() && (1..=memory.header(term).arity().into()).contains(&position);
    exists.then(|| memory.at(term.address() + position as u32))
}

/// The term that has this name, and so many new variables as its arguments.
#[inline(always)]
fn most_general(memory: &mut Memory, name: Cell, arity: Cell) -> Option<Cell> {
    let arity = arity.as_integer().filter(|arity| (0..=WIDEST as i64).contains(arity))? as u32;
    let (name, 0) = memory.functor(name)? else { return None };
    if arity == 0 {
        return Some(Cell::constant(name));
    }
    let start = memory.top();
    memory.steps += u64::from(arity / 4);
    let room = memory.cells.allocate(1 + arity);
    room[0] = Cell::header(name, arity);
    (1..=arity).for_each(|at| room[at as usize] = Cell::reference(start + at));
    Some(Cell::structure(start))
}

/// The list of the name and the arguments of a resolved term that is not a variable.
fn to_list(memory: &mut Memory, term: Cell) -> Option<Cell> {
    let (name, arity) = match term.is_structure() {
        true => (Cell::constant(memory.header(term).name()), memory.header(term).arity()),
        false => (term, 0),
    };
    if arity as usize > WIDEST {
        return None;
    }
    memory.steps += u64::from(arity / 2);
    let mut list = Cell::NIL;
    // The arguments are in a structure already, so none of them is a lone variable.
    for at in (0..=arity).rev() {
        let (item, cons) = (if at == 0 { name } else { memory.arg(term, at - 1) }, memory.top());
        memory.cells.push([Cell::CONS, item, list]);
        list = Cell::structure(cons);
    }
    Some(list)
}

/// The term whose name and arguments are the items of a resolved list.
fn from_list(memory: &mut Memory, list: Cell) -> Option<Cell> {
    let (name, mut rest) = memory.pair(list, atom::CONS)?;
    let (name, 0) = memory.functor(name)? else { return None };
    let mut args = SmallVec::<[Cell; 8]>::new();
    while rest != Cell::NIL {
        let (item, tail) = memory.pair(rest, atom::CONS).filter(|_| args.len() < WIDEST)?;
        args.push(item);
        rest = tail;
    }
    Some(memory.structure(name, &args))
}
