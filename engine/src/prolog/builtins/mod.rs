//! The predicates that are written in Rust. `library` lists and describes the public ones, and has
//! the rest in Prolog. None of those here leaves a choice point of its own making.

pub mod arithmetic;
mod database;
mod differ;
mod format;
mod input;
mod output;
mod sort;
mod state;
mod terms;
mod text;
mod world;

pub use differ::{differ, differ_sharing};
pub use world::World;

use super::code::{Address, FAIL, PROCEED};
use super::error::{self, Raised, Stop};
use super::machine::{Machine, control, negation};
use super::memory::{Cell, Memory, copy, dif, inspect, numbers};
use crate::builtin::{Builtin, Comparison, TypeTest};
use crate::syntax::{Printer, Style};

/// The resolved arguments of a call, and after them `[]`.
pub type Args = [Cell; 5];

#[derive(Clone, Copy)]
pub enum Native {
    /// It says whether it succeeds.
    Test(fn(&mut Machine, Args) -> Raised<bool>),
    /// Given the number of its arguments, which are in the registers, it says where the machine goes on.
    Control(fn(&mut Machine, usize) -> Raised<Address>),
    /// Tests that have instructions of their own, for where they are called as terms.
    Arithmetic(Comparison),
    Order(Comparison),
    Type(TypeTest),
}

impl Native {
    /// Runs it on so many registers.
    #[inline]
    pub fn call(self, machine: &mut Machine, arity: usize) -> Raised<Address> {
        let mut args = [Cell::NIL; 5];
        for (arg, &cell) in args.iter_mut().zip(&machine.registers[..arity]) {
            *arg = machine.memory.resolve(cell);
        }
        let [left, right, ..] = args;
        let holds = match self {
            Self::Control(control) => return control(machine, arity),
            Self::Test(test) => test(machine, args)?,
            Self::Arithmetic(test) => test.holds(arithmetic::compare(machine, left, right)?),
            Self::Order(test) => inspect::passes(&mut machine.memory, test, left, right)?,
            Self::Type(test) => inspect::has_type(&mut machine.memory, left, test)?,
        };
        Ok(if holds { PROCEED } else { FAIL })
    }
}

pub fn native(name: &str, arity: u32) -> Option<Native> {
    match Builtin::named(name, arity as usize) {
        Some(Builtin::Arithmetic(test)) => return Some(Native::Arithmetic(test)),
        Some(Builtin::Order(test)) => return Some(Native::Order(test)),
        Some(Builtin::Type(test)) => return Some(Native::Type(test)),
        _ => {}
    }
    let control = match (name, arity) {
        ("call", 1..) => control::call,
        ("\\+" | "not" | "tnot", 1) => control::negate_term,
        ("$\u{200B}negation", 3 | 5) => negation::run_marked,
        ("$refute", 1) => control::negate,
        ("catch", 3) => control::catch,
        ("clause", 2) => database::clause,
        ("retract", 1) => database::retract,
        _ => {
            let kinds =
                [terms::find, sort::find, text::find, database::find, state::find, output::find, input::find];
            return kinds.into_iter().find_map(|find| find(name, arity)).map(Native::Test);
        }
    };
    Some(Native::Control(control))
}

type Test = fn(&mut Machine, Args) -> Raised<bool>;

fn unify(machine: &mut Machine, left: Cell, right: Cell) -> Raised<bool> {
    Ok(machine.memory.unify(left, right)?)
}

/// A resolved argument that must be an integer. One that does not fit in a cell saturates.
fn integer(memory: &Memory, term: Cell) -> Raised<i64> {
    match (term.as_integer(), numbers::read(memory, term)) {
        (Some(value), _) => Ok(value),
        (_, Some(number)) if !number.is_float() => Ok(number.float() as i64),
        _ => Err(error::expected("integer", term)),
    }
}

/// As `integer`, for one that must not be negative.
fn count(memory: &Memory, term: Cell) -> Raised<u64> {
    u64::try_from(integer(memory, term)?).map_err(|_| error::domain("not_less_than_zero", term))
}

/// The items of an argument that must be a whole list.
fn items(memory: &mut Memory, list: Cell) -> Raised<Vec<Cell>> {
    let mut items = Vec::new();
    match memory.walk_list(list, |item| items.push(item)) {
        Cell::NIL => Ok(items),
        tail if tail.is_reference() => Err(error::unbound()),
        _ => Err(error::expected("list", list)),
    }
}

/// A term that is about to be taken as an answer must have no inequation waiting on it.
pub fn require_decided(machine: &mut Machine, term: Cell) -> Raised<()> {
    if machine.world.has_inequations
        && let Some(&inequation) = dif::undecided(&mut machine.memory, term)?.first()
    {
        let sides = machine.memory.args(inequation).to_vec();
        let goal = machine.memory.named("dif", &sides);
        let goal = copy::variant(&mut machine.memory, goal)?;
        return Err(
            Stop::Undecided(Printer { max_length: 80, ..machine.printer(Style::Goal) }.text(goal)).into()
        );
    }
    Ok(())
}
