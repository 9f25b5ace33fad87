//! Arithmetic on the machine. `builtin::arithmetic` evaluates the expressions. This file adds what only
//! the machine has: random numbers, and errors that are exceptions.

use std::cmp::Ordering;

use fastrand::Rng;

use super::exception;
use crate::builtin::functions::Mishap;
use crate::builtin::{Checked, Mistake, Operation, arithmetic};
use crate::prolog::error::{self, Raise, Raised};
use crate::prolog::machine::{Machine, control};
use crate::prolog::memory::{Cell, Memory, numbers};
use crate::term::Number;

#[inline(always)]
pub fn value(machine: &mut Machine, expression: Cell) -> Raised<Cell> {
    let expression = machine.memory.resolve(expression);
    if expression.as_integer().is_some() {
        return Ok(expression);
    }
    let number = number(machine, expression)?;
    Ok(numbers::write(&mut machine.memory, &number))
}

pub fn apply(machine: &mut Machine, operation: Operation, operands: [Cell; 2]) -> Raised<Cell> {
    let (name, arity) = operation.functor();
    let expression = machine.memory.structure(name, &operands[..arity]);
    value(machine, expression)
}

#[inline(always)]
pub fn compare(machine: &mut Machine, left: Cell, right: Cell) -> Raised<Option<Ordering>> {
    let (left, right) = (machine.memory.resolve(left), machine.memory.resolve(right));
    if left.are_integers(right) {
        return Ok(Some(left.compare_integers(right)));
    }
    compute(machine, |memory, dice| arithmetic::compare(memory, left, right, dice))
}

/// The value of a resolved expression.
#[inline(never)]
pub fn number(machine: &mut Machine, expression: Cell) -> Raised<Number> {
    compute(machine, |memory, dice| arithmetic::evaluate(memory, expression, dice))
}

/// Drawing a random number is a side effect, which the run must note first and may refuse. So the
/// work is tried without random numbers, and done again if it turns out to need them.
#[inline]
fn compute<T>(
    machine: &mut Machine,
    work: impl Fn(&mut Memory, Option<&mut Rng>) -> Checked<T, Memory>,
) -> Raised<T> {
    let mut result = work(&mut machine.memory, None);
    if result.as_ref().is_err_and(|mistake| matches!(**mistake, Mistake::Function(Mishap::Chance, ..))) {
        machine.reach_procedure()?;
        machine.affect(true)?;
        result = work(&mut machine.memory, Some(&mut machine.world.random));
    }
    result.map_err(|mistake| raised_by_is(&mut machine.memory, *mistake))
}

#[cold]
fn raised_by_is(memory: &mut Memory, mistake: Mistake<Cell>) -> Box<Raise> {
    let (raise, is) = (exception(memory, mistake), memory.terms.atom("is"));
    let indicator = error::indicator(memory, is, 2);
    control::raised_by(memory, indicator, *raise)
}
