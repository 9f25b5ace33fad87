//! The predicates that are written in Rust. `library` lists and describes the public ones, and has
//! the other predicates in Prolog. A predicate here has at most one solution, unless it calls a goal or
//! reads clauses. Each gets only those parts of the machine that it uses: see [`Native`].

pub mod arithmetic;
mod constraints;
mod database;
mod differ;
mod format;
mod globals;
mod in_place;
mod input;
mod lists;
mod messages;
mod mistake;
mod output;
mod references;
pub mod shortcuts;
mod sort;
mod state;
mod stream;
mod substrings;
mod terms;
mod text;
mod world;
mod written;

pub use differ::{Difference, differ_sharing};
use mistake::exception;
pub use stream::Stream;
pub use world::World;

use super::code::{Address, FAIL, PROCEED};
use super::error::{self, Raised};
use super::machine::{Machine, control, guards, negation, waking};
use super::memory::{Cell, Memory, numbers};
use crate::builtin::{Builtin, Comparison, TypeTest, inspect};
use crate::term::{Kind, Workspace};

/// The resolved arguments of a call. The places after them hold `[]`.
pub type Args = [Cell; 5];

#[derive(Clone, Copy)]
pub enum Native {
    /// A predicate that works on terms alone.
    OnMemory(OnMemory),
    /// A predicate that also uses the state of the run, but has no side effect that the run must note.
    OnWorld(OnWorld),
    /// A predicate that has a side effect, or that uses the clauses, the tables or the choice points.
    OnMachine(OnMachine),
    /// A control construct. It takes the number of its arguments, which are in the registers, and
    /// returns the address at which the machine continues.
    Control(fn(&mut Machine, usize) -> Raised<Address>),
    /// These three tests are compiled to instructions. They come here only if a goal is built at run time.
    Arithmetic(Comparison),
    Order(Comparison),
    Type(TypeTest),
}

impl Native {
    /// Runs the predicate. Its arguments are in the first registers.
    #[inline]
    pub fn call(self, machine: &mut Machine, arity: usize) -> Raised<Address> {
        let mut args = [Cell::NIL; 5];
        for (arg, &cell) in args.iter_mut().zip(&machine.registers[..arity]) {
            *arg = machine.memory.resolve(cell);
        }
        let [left, right, ..] = args;
        let holds = match self {
            Self::Control(control) => return control(machine, arity),
            Self::OnMemory(run) => run(&mut machine.memory, args)?,
            Self::OnWorld(run) => run(&mut machine.memory, &mut machine.world, args)?,
            Self::OnMachine(run) => run(machine, args)?,
            Self::Arithmetic(test) => test.holds(arithmetic::compare(machine, left, right)?),
            Self::Order(test) => inspect::is_in_order(&mut machine.memory, test, left, right)?,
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
        Some(Builtin::NotUnify(_)) => return Some(Native::Control(differ::differ)),
        _ => {}
    }
    let control = match (name, arity) {
        ("call", 1..) => control::call,
        ("\\+" | "not" | "tnot", 1) => control::negate_term,
        ("$\u{200B}negation", 3 | 5) => negation::run_marked,
        ("$refute", 1) => control::negate,
        ("$resume", 1) => waking::resume,
        ("catch", 3) => control::catch,
        ("$guard", 2) => guards::guard,
        ("$leave_guard", 1) => guards::leave,
        ("$throw_again", 2) => guards::throw_again,
        ("clause", 2) => database::clause,
        ("retract", 1) => database::retract,
        ("$await_term", 0) => input::await_term,
        ("$await_text", 0) => input::await_text,
        _ => {
            let on_memory = [terms::find, sort::find, text::find, lists::find, constraints::find]
                .into_iter()
                .find_map(|find| find(name, arity));
            let on_world = [state::on_world, output::on_world, input::on_world, substrings::on_world];
            let on_machine = [
                terms::on_machine,
                database::find,
                state::on_machine,
                output::on_machine,
                input::on_machine,
                in_place::find,
                references::find,
                messages::find,
                written::find,
            ];
            return (on_memory.map(Native::OnMemory))
                .or_else(|| on_world.into_iter().find_map(|find| find(name, arity)).map(Native::OnWorld))
                .or_else(|| {
                    on_machine.into_iter().find_map(|find| find(name, arity)).map(Native::OnMachine)
                });
        }
    };
    Some(Native::Control(control))
}

// Each of these returns whether the call succeeds.
type OnMemory = fn(&mut Memory, Args) -> Raised<bool>;
type OnWorld = fn(&mut Memory, &mut World, Args) -> Raised<bool>;
type OnMachine = fn(&mut Machine, Args) -> Raised<bool>;

#[inline]
fn unify(memory: &mut Memory, left: Cell, right: Cell) -> Raised<bool> {
    Ok(memory.unify(left, right)?)
}

/// The value of a resolved argument that must be an integer. A value beyond 64 bits saturates.
fn integer(memory: &mut Memory, term: Cell) -> Raised<i64> {
    match term.as_integer() {
        Some(value) => Ok(value),
        None if memory.kind(term) == Kind::Integer => {
            Ok(numbers::read(memory, term).map_or(0, |number| number.float() as i64))
        }
        None => Err(error::expected("integer", term)),
    }
}

/// As `integer`, for an argument that must not be negative.
fn count(memory: &mut Memory, term: Cell) -> Raised<u64> {
    u64::try_from(integer(memory, term)?).map_err(|_| error::domain("not_less_than_zero", term))
}

/// The items of an argument that must be a proper list.
fn items(memory: &mut Memory, list: Cell) -> Raised<Vec<Cell>> {
    let mut items = Vec::new();
    match memory.walk_list(list, |item| items.push(item)) {
        Cell::NIL => Ok(items),
        tail if tail.is_reference() => Err(error::unbound()),
        _ => Err(error::expected("list", list)),
    }
}
