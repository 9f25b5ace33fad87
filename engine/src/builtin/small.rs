//! Fast paths for arithmetic on machine words. They allocate nothing and raise no error: they decline
//! any other case, which `arithmetic` and `functions` then decide.

use super::Builtin;
use super::arithmetic::SHALLOW;
use crate::term::{Heap, Term, Value, atom};

/// Runs `is/2` or a comparison for the solver, if all its numbers are small integers.
#[inline]
pub fn quickly(builtin: Builtin, heap: &mut Heap, goal: Value) -> Option<bool> {
    let (Builtin::Is | Builtin::Arithmetic(_)) = builtin else { return None };
    let &[left, right] = heap.terms.args(goal.term) else { return None };
    let (left, right) =
        (heap.resolve(Value::new(left, goal.frame)), heap.resolve(Value::new(right, goal.frame)));
    let right = evaluate_small(heap, right, SHALLOW)?;
    if let Builtin::Arithmetic(test) = builtin {
        return Some(test.holds(evaluate_small(heap, left, SHALLOW)?.cmp(&right)));
    }
    let value = Term::small(right)?;
    let Some(cell) = left.as_cell() else { return Some(left.term == value) };
    heap.bind(cell, Value::ground(value));
    Some(true)
}

/// The value of a resolved expression over small integers, if it is no deeper than `depth`.
#[inline(always)]
pub(super) fn evaluate_small(heap: &Heap, expression: Value, depth: u8) -> Option<i64> {
    match expression.term.as_small() {
        Some(value) => Some(value),
        None => evaluate_compound(heap, expression, depth.checked_sub(1)?),
    }
}

#[inline(never)]
fn evaluate_compound(heap: &Heap, expression: Value, depth: u8) -> Option<i64> {
    let (name, args) = heap.terms.parts(expression.term);
    let operation = Operation::named(name, args.len())?;
    let operand = |term| evaluate_small(heap, heap.resolve(Value::new(term, expression.frame)), depth);
    let left = operand(args[0])?;
    let right = if let [_, right] = *args { operand(right)? } else { left };
    operation.apply(left, right)
}

/// A function of one argument takes it as both operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Quotient,
    Modulo,
    Remainder,
    Minimum,
    Maximum,
    And,
    Or,
    ShiftLeft,
    ShiftRight,
    Absolute,
    Negate,
}

/// In the order of the enum, each with its name and arity.
const ALL: [(Operation, Term, usize); 14] = [
    (Operation::Add, atom::PLUS, 2),
    (Operation::Subtract, atom::MINUS, 2),
    (Operation::Multiply, atom::TIMES, 2),
    (Operation::Quotient, atom::QUOTIENT, 2),
    (Operation::Modulo, atom::MOD, 2),
    (Operation::Remainder, atom::REM, 2),
    (Operation::Minimum, atom::MIN, 2),
    (Operation::Maximum, atom::MAX, 2),
    (Operation::And, atom::BIT_AND, 2),
    (Operation::Or, atom::BIT_OR, 2),
    (Operation::ShiftLeft, atom::SHIFT_LEFT, 2),
    (Operation::ShiftRight, atom::SHIFT_RIGHT, 2),
    (Operation::Absolute, atom::ABS, 1),
    (Operation::Negate, atom::MINUS, 1),
];

impl Operation {
    #[inline]
    pub fn named(name: Term, arity: usize) -> Option<Self> {
        ALL.iter().find(|&&(_, own, count)| (own, count) == (name, arity)).map(|&(operation, ..)| operation)
    }

    /// The name and the arity of the function.
    pub fn functor(self) -> (Term, usize) {
        let (_, name, arity) = ALL[self as usize];
        (name, arity)
    }

    /// `None` where the general case must decide.
    #[inline(always)]
    pub fn apply(self, left: i64, right: i64) -> Option<i64> {
        let places = || (0..63).contains(&right).then_some(right as u32);
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Quotient => left.checked_div(right),
            Self::Modulo => (right > 0).then(|| left.rem_euclid(right)),
            Self::Remainder => left.checked_rem(right),
            Self::Minimum => Some(left.min(right)),
            Self::Maximum => Some(left.max(right)),
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::ShiftLeft => left.checked_mul(1 << places()?),
            Self::ShiftRight => Some(left >> places()?),
            Self::Absolute => left.checked_abs(),
            Self::Negate => left.checked_neg(),
        }
    }

    /// As `apply`, where at least one operand is a float.
    #[inline]
    pub fn apply_to_floats(self, left: f64, right: f64) -> Option<f64> {
        let value = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Absolute => left.abs(),
            Self::Negate => -left,
            _ => return None,
        };
        value.is_finite().then_some(value)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtin::functions;
    use crate::term::{Number, Terms};

    #[test]
    fn every_operation_agrees_with_its_function() {
        let (terms, values) = (Terms::default(), [i64::MIN, -1 << 40, -7, -1, 0, 1, 3, 62, 63, 64, i64::MAX]);
        for (operation, name, arity) in ALL {
            assert_eq!(
                (Operation::named(name, arity), operation.functor()),
                (Some(operation), (name, arity))
            );
            for (left, right) in values.into_iter().flat_map(|left| values.map(|right| (left, right))) {
                let Some(value) = operation.apply(left, right) else { continue };
                let general =
                    functions::apply(terms.text(name), &[left, right].map(Number::Small)[..arity], 1000);
                assert!(
                    general.unwrap().compare(&Number::Small(value)).is_eq(),
                    "{operation:?} {left} {right}"
                );
            }
        }
    }

    #[test]
    fn every_operation_on_floats_agrees_with_its_function() {
        let (terms, values) =
            (Terms::default(), [f64::NEG_INFINITY, f64::MIN, -2.5, -0.0, 0.0, 1e-320, 3.0, f64::MAX]);
        for (operation, name, arity) in ALL {
            for (left, right) in values.into_iter().flat_map(|left| values.map(|right| (left, right))) {
                let Some(value) = operation.apply_to_floats(left, right) else { continue };
                let general =
                    functions::apply(terms.text(name), &[left, right].map(Number::Float)[..arity], 1000);
                assert!(
                    general.unwrap().standard_order(&Number::Float(value)).is_eq(),
                    "{operation:?} {left} {right}"
                );
            }
        }
    }
}
