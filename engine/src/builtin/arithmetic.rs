//! Evaluation of arithmetic expressions.

use std::cmp::Ordering;

use super::functions;
use super::{Builtin, Fault, Operation};
use crate::limit::Limit;
use crate::term::{Heap, Number, Term, Value, View, atom};

#[inline]
pub fn evaluate_to_term(heap: &mut Heap, expression: Value) -> Result<Term, Fault> {
    match quick(heap, expression, QUICK_DEPTH) {
        Some(value) => Ok(heap.terms.integer(value)),
        None => Ok(evaluate(heap, expression)?.into_term(heap.terms)),
    }
}

#[inline]
pub fn compare(heap: &mut Heap, left: Value, right: Value) -> Result<Ordering, Fault> {
    match (quick(heap, left, QUICK_DEPTH), quick(heap, right, QUICK_DEPTH)) {
        (Some(left), Some(right)) => Ok(left.cmp(&right)),
        _ => Ok(evaluate(heap, left)?.compare(&evaluate(heap, right)?)),
    }
}

/// Runs `is/2` or a comparison, if all in it is small integers. That raises no error and has one solution at most.
#[inline]
pub fn quickly(builtin: Builtin, heap: &mut Heap, goal: Value) -> Option<bool> {
    let (Builtin::Is | Builtin::Arithmetic(_)) = builtin else { return None };
    let &[left, right] = heap.terms.args(goal.term) else { return None };
    let (left, right) =
        (heap.resolve(Value::new(left, goal.frame)), heap.resolve(Value::new(right, goal.frame)));
    let right = quick(heap, right, QUICK_DEPTH)?;
    if let Builtin::Arithmetic(test) = builtin {
        return Some(test.holds(quick(heap, left, QUICK_DEPTH)?.cmp(&right)));
    }
    let value = Term::small(right)?;
    let Some(cell) = left.as_cell() else { return Some(left.term == value) };
    heap.bind(cell, Value::ground(value));
    Some(true)
}

const QUICK_DEPTH: u8 = 6;

/// The value of a shallow expression over small integers, without allocating.
#[inline(always)]
fn quick(heap: &Heap, expression: Value, depth: u8) -> Option<i64> {
    expression.term.as_small().or_else(|| quick_compound(heap, expression, depth.checked_sub(1)?))
}

fn quick_compound(heap: &Heap, expression: Value, depth: u8) -> Option<i64> {
    let (name, args) = heap.terms.parts(expression.term);
    let operation = Operation::named(name, args.len())?;
    let operand = |term| quick(heap, heap.resolve(Value::new(term, expression.frame)), depth);
    let left = operand(args[0])?;
    operation.apply(left, args.get(1).map_or(Some(left), |&right| operand(right))?)
}

fn evaluate(heap: &mut Heap, expression: Value) -> Result<Number, Fault> {
    enum Task {
        Evaluate(Value),
        Apply(Term, usize),
    }
    let mut tasks = vec![Task::Evaluate(expression)];
    let mut values: Vec<Number> = Vec::new();
    let (mut visited, mut words) = (0, 0);
    while let Some(task) = tasks.pop() {
        let value = match task {
            Task::Evaluate(value) => {
                heap.visit(&mut visited, 1)?;
                let value = heap.resolve(value);
                let Some(number) = Number::of(heap.terms.view(value.term)) else {
                    let (name, args) = operation(heap, value)?;
                    tasks.push(Task::Apply(name, args.len()));
                    tasks.extend(args.iter().rev().map(|&arg| Task::Evaluate(Value::new(arg, value.frame))));
                    continue;
                };
                number
            }
            Task::Apply(name, arity) => {
                let first = values.len() - arity;
                let value = functions::apply(
                    heap.terms.text(name),
                    &values[first..],
                    functions::max_bits(&heap.limits),
                );
                let value = value.map_err(|mishap| mishap.fault(heap.terms.text(name), arity))?;
                let operands: u64 = values.drain(first..).map(|operand| operand.words()).sum();
                words -= operands;
                heap.steps += functions::cost(name, operands, &value);
                value
            }
        };
        words += value.words();
        heap.check(usize::try_from(words * 8).map_err(|_| Limit::Memory)?)?;
        values.push(value);
    }
    Ok(values.swap_remove(0))
}

/// The function and operands of an expression that is not a number.
fn operation<'a>(heap: &'a Heap, expression: Value) -> Result<(Term, &'a [Term]), Fault> {
    match heap.terms.view(expression.term) {
        View::Var(_) => Err(Fault::error(
            "unbound-argument",
            "arithmetic on an unbound variable",
            "bind the variable in a literal that is selected earlier",
        )),
        View::String(_) => {
            Err(Fault::error("wrong-type", "a string is not a number", "leave out the quotes"))
        }
        _ => Ok(match heap.terms.parts(expression.term) {
            (atom::CONS, args @ [_, atom::NIL]) => (atom::PLUS, &args[..1]),
            parts => parts,
        }),
    }
}
