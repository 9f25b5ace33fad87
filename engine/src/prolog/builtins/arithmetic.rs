//! Arithmetic on the machine's terms. The functions themselves are those of every evaluator.

use std::cmp::Ordering;

use num_bigint::BigInt;
use smallvec::SmallVec;

use crate::builtin::Operation;
use crate::builtin::functions::{self, Mishap};
use crate::limit::Limit;
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::{Machine, control};
use crate::prolog::memory::{Cell, Memory, numbers};
use crate::term::{Number, Term, View, atom};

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
pub fn compare(machine: &mut Machine, left: Cell, right: Cell) -> Raised<Ordering> {
    let (left, right) = (machine.memory.resolve(left), machine.memory.resolve(right));
    match left.as_integer().zip(right.as_integer()) {
        Some((left, right)) => Ok(left.cmp(&right)),
        None => Ok(number(machine, left)?.compare(&number(machine, right)?)),
    }
}

#[inline(never)]
pub fn number(machine: &mut Machine, expression: Cell) -> Raised<Number> {
    if let Some(number) = quick(&mut machine.memory, expression, QUICK_DEPTH) {
        return Ok(number);
    }
    evaluate(machine, expression).map_err(|raise| {
        let is = machine.memory.terms.atom("is");
        let indicator = error::indicator(&mut machine.memory, is, 2);
        control::raised_by(&mut machine.memory, indicator, *raise)
    })
}

const QUICK_DEPTH: u8 = 6;

/// The value of a shallow expression over floats and machine words, unless anything goes wrong in it.
fn quick(memory: &mut Memory, expression: Cell, depth: u8) -> Option<Number> {
    let term = memory.resolve(expression);
    if !term.is_structure() {
        return (term.as_integer().is_some() || numbers::is_float(memory, term))
            .then(|| numbers::read(memory, term))?;
    }
    memory.steps += 1;
    let (header, depth) = (memory.header(term), depth.checked_sub(1)?);
    let (name, arity) = (header.name(), header.arity() as usize);
    let left = quick(memory, memory.arg(term, 0), depth)?;
    let right = if arity == 2 { quick(memory, memory.arg(term, 1), depth)? } else { left.clone() };
    match (Operation::named(name, arity), [left, right]) {
        (Some(operation), [Number::Small(left), Number::Small(right)]) => {
            operation.apply(left, right).map(Number::Small)
        }
        (_, operands) => functions::apply(memory.terms.text(name), operands.get(..arity)?, 0).ok(),
    }
}

enum Task {
    Evaluate(Cell),
    Apply(Term, u32),
}

fn evaluate(machine: &mut Machine, expression: Cell) -> Raised<Number> {
    let mut tasks: SmallVec<[Task; 8]> = smallvec::smallvec![Task::Evaluate(expression)];
    let mut values: SmallVec<[Number; 4]> = SmallVec::new();
    let (mut visited, mut words) = (0, 0);
    while let Some(task) = tasks.pop() {
        let memory = &mut machine.memory;
        let value = match task {
            Task::Apply(name, arity) => {
                let first = values.len() - arity as usize;
                let value = function(machine, name, &values[first..])?;
                let operands: u64 = values.drain(first..).map(|operand| operand.words()).sum();
                words -= operands;
                machine.memory.steps += functions::cost(name, operands, &value);
                value
            }
            Task::Evaluate(term) => {
                let term = memory.resolve(term);
                if let Some(number) = numbers::read(memory, term) {
                    number
                } else if let Some(code) = character(machine, term) {
                    machine.memory.has_met_dispute = true;
                    code
                } else {
                    let memory = &mut machine.memory;
                    let (name, arity) = match (memory.pair(term, atom::CONS), memory.functor(term)) {
                        (Some((_, Cell::NIL)), _) => (atom::PLUS, 1),
                        (None, Some(functor)) if term != Cell::NIL => functor,
                        _ if term == Cell::NIL || term.is_reference() => {
                            return Err(error::expected("evaluable", term));
                        }
                        _ => return Err(error::expected("[]", term)),
                    };
                    memory.visit(&mut visited, arity)?;
                    tasks.push(Task::Apply(name, arity));
                    tasks.extend((0..arity).rev().map(|at| Task::Evaluate(memory.arg(term, at))));
                    continue;
                }
            }
        };
        words += value.words();
        if value.words() > 64 {
            machine.check_limits()?;
            if (words * 8) >> 20 >= machine.memory.limits.max_memory.into() {
                return Err(Limit::Memory.into());
            }
        }
        values.push(value);
    }
    Ok(values.swap_remove(0))
}

/// The code of a string of one character, or of a list of one such atom.
fn character(machine: &Machine, term: Cell) -> Option<Number> {
    let memory = &machine.memory;
    let text = match memory.pair(term, atom::CONS) {
        Some((item, Cell::NIL)) => memory.atom_text(item)?,
        _ => match memory.terms.view(term.as_constant()?) {
            View::String(text) => text,
            _ => return None,
        },
    };
    text.parse::<char>().ok().map(|c| Number::Small(u32::from(c).into()))
}

fn function(machine: &mut Machine, name: Term, args: &[Number]) -> Raised<Number> {
    let max_bits = functions::max_bits(&machine.memory.limits);
    let mishap = match functions::apply(machine.memory.terms.text(name), args, max_bits) {
        Ok(value) => return Ok(value),
        Err(mishap) => mishap,
    };
    let memory = &mut machine.memory;
    let mut operand =
        |number: Option<&Number>| number.map_or(Cell::NIL, |number| numbers::write(memory, number));
    let raise = match mishap {
        Mishap::Chance => {
            machine.reach_procedure()?;
            return match args.first() {
                Some(bound) => random_below(machine, bound),
                None => {
                    machine.affect(true).map(|()| Number::Float(machine.world.random.f64().max(f64::EPSILON)))
                }
            };
        }
        Mishap::TooManyDigits => return Err(Limit::IntegerDigits.into()),
        Mishap::Unavailable => return Err(mishap.fault(memory.terms.text(name), args.len()).into()),
        Mishap::NoFunction => {
            return Err(error::expected("evaluable", error::indicator(memory, name, args.len() as u32)));
        }
        Mishap::NotInteger => error::expected("integer", operand(args.iter().find(|arg| arg.is_float()))),
        Mishap::ZeroDivisor => error::error("evaluation_error", &["zero_divisor"], None),
        Mishap::Undefined => error::error("evaluation_error", &["undefined"], None),
        Mishap::Overflow => error::error("evaluation_error", &["float_overflow"], None),
    };
    let indicator = error::indicator(memory, name, args.len() as u32);
    Err(control::raised_in(memory, indicator, *raise))
}

fn random_below(machine: &mut Machine, bound: &Number) -> Raised<Number> {
    if bound.is_float() || bound.compare(&Number::Small(1)).is_lt() {
        let culprit = numbers::write(&mut machine.memory, bound);
        return Err(if bound.is_float() {
            error::expected("integer", culprit)
        } else {
            error::domain("not_less_than_one", culprit)
        });
    }
    machine.affect(true)?;
    let random = &mut machine.world.random;
    Ok(match bound {
        &Number::Small(bound) => Number::Small(random.i64(0..bound)),
        // So many more digits than the bound has that the remainder is as good as even.
        _ => (BigInt::new(
            num_bigint::Sign::Plus,
            (0..2 * bound.words() + 4).map(|_| random.u32(..)).collect(),
        ) % &*bound.big())
            .into(),
    })
}
