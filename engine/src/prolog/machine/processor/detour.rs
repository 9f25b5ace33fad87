//! The work that is too long to have a place in the inner loop, but needs only the memory.
//!
//! A method here finishes an instruction, and returns the address of the next. The loop calls it last, so
//! that the Rust compiler need not keep any of the instruction's values in the meantime. The methods are
//! marked as cold for the same reason, although some of them run often.

use super::super::REGISTERS;
use super::{Halt, STOP};
use crate::builtin::{Comparison, Operation, TypeTest, inspect};
use crate::limit::Limit;
use crate::prolog::builtins::shortcuts::Shortcut;
use crate::prolog::code::{Address, FAIL};
use crate::prolog::memory::{Cell, Memory, copy, numbers};
use crate::term::{Number, Term};

/// The memory, while the instruction at the address in `halt` is being finished.
pub struct Detour<'m> {
    pub memory: &'m mut Memory,
    pub halt: &'m mut Halt,
}

type Registers = [Cell; REGISTERS];

impl Detour<'_> {
    #[inline(always)]
    fn next(&self) -> Address {
        self.halt.address + 1
    }

    /// Continues at `then` or at `otherwise`, unless a limit stops the loop.
    #[inline(always)]
    fn decide(self, outcome: Result<bool, Limit>, then: Address, otherwise: Address) -> Address {
        match outcome {
            Ok(true) => then,
            Ok(false) => otherwise,
            Err(limit) => {
                self.halt.limit = Some(limit);
                STOP
            }
        }
    }

    /// As `decide`, after a unification. If that has woken a variable, the loop stops before it goes on at `then`.
    #[inline(always)]
    fn after_binding(self, outcome: Result<bool, Limit>, then: Address) -> Address {
        if self.memory.has_woken() && outcome == Ok(true) {
            *self.halt = Halt::before(then);
            return STOP;
        }
        self.decide(outcome, then, FAIL)
    }

    /// Makes room for so many cells, and runs the instruction again.
    #[cold]
    #[inline(never)]
    pub fn grow_heap(self, count: u32) -> Address {
        self.memory.cells.make_room(count);
        self.halt.address
    }

    #[cold]
    #[inline(never)]
    pub fn unify(self, left: Cell, right: Cell) -> Address {
        let (outcome, next) = (self.memory.unify(left, right), self.next());
        self.after_binding(outcome, next)
    }

    /// Binds an unbound variable to a new structure, unless it occurs in `part`, which is the only argument that
    /// could contain it.
    #[cold]
    #[inline(never)]
    pub fn bind_unless_in(self, part: Cell, variable: Cell, structure: Cell) -> Address {
        let (occurs, next) = (self.memory.occurs(variable, part), self.next());
        match occurs {
            Ok(false) => self.memory.bind(variable, structure),
            Ok(true) => self.memory.has_failed_occurs_check = true,
            Err(_) => {}
        }
        self.after_binding(occurs.map(|occurs| !occurs), next)
    }

    #[cold]
    #[inline(never)]
    pub fn order(self, test: Comparison, left: Cell, right: Cell, otherwise: Address) -> Address {
        let (outcome, next) = (inspect::is_in_order(self.memory, test, left, right), self.next());
        self.decide(outcome, next, otherwise)
    }

    #[cold]
    #[inline(never)]
    pub fn has_type(self, test: TypeTest, term: Cell, otherwise: Address) -> Address {
        let (outcome, next) = (inspect::has_type(self.memory, term, test), self.next());
        self.decide(outcome, next, otherwise)
    }

    #[cold]
    #[inline(never)]
    pub fn import(self, term: Term, to: &mut Cell) -> Address {
        *to = copy::import(self.memory, term, &mut Vec::new());
        self.next()
    }

    /// Runs the common case of a built-in and continues at `then`. For any other case it continues at the
    /// next instruction, which starts an ordinary call.
    #[cold]
    #[inline(never)]
    pub fn shortcut(self, shortcut: &Shortcut, registers: &mut Registers, then: Address) -> Address {
        match shortcut.run(self.memory, registers).transpose() {
            Some(outcome) => self.after_binding(outcome, then),
            None => self.next(),
        }
    }

    /// Applies an operation to floats. It stops the loop for any other operands.
    #[cold]
    #[inline(never)]
    pub fn apply(self, operation: Operation, left: Cell, right: Cell, to: &mut Cell) -> Address {
        let operands = floats(self.memory, left, right);
        let Some(value) = operands.and_then(|[left, right]| operation.apply_to_floats(left, right)) else {
            return STOP;
        };
        *to = numbers::write(self.memory, &Number::Float(value));
        self.next()
    }

    /// Compares floats. It stops the loop for any other operands.
    #[cold]
    #[inline(never)]
    pub fn compare(self, test: Comparison, left: Cell, right: Cell, otherwise: Address) -> Address {
        match floats(self.memory, left, right).and_then(|[left, right]| left.partial_cmp(&right)) {
            Some(order) if test.holds(order) => self.next(),
            Some(_) => otherwise,
            None => STOP,
        }
    }
}

/// The values of two resolved terms, if one is a float and the other is a float or a small integer.
#[inline(always)]
fn floats(memory: &Memory, left: Cell, right: Cell) -> Option<[f64; 2]> {
    let value =
        |term: Cell| term.as_integer().map(|value| value as f64).or_else(|| numbers::float(memory, term));
    (!left.are_integers(right)).then_some([value(left)?, value(right)?])
}
