//! The arithmetic that is done on machine words, with no allocation. `functions` has the general case.

use crate::term::{Term, atom};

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

    /// Its name and arity.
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
}
