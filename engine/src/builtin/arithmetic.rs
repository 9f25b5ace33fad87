//! The evaluation of arithmetic expressions, for every evaluator.

use std::cmp::Ordering;

use fastrand::Rng;
use smallvec::{SmallVec, smallvec};

use super::functions::{self, Mishap};
use super::{Checked, Mistake, Operation};
use crate::limit::Limit;
use crate::term::{Kind, Number, Term, Workspace, atom};

/// The value of a resolved expression. Without `dice`, a random function gives [`Mishap::Chance`].
#[inline]
pub fn evaluate<W: Workspace>(
    space: &mut W,
    expression: W::Ref,
    dice: Option<&mut Rng>,
) -> Checked<Number, W> {
    match evaluate_shallow(space, expression, SHALLOW) {
        Some(number) => Ok(number),
        None => evaluate_fully(space, expression, dice),
    }
}

/// The order of the values of two resolved expressions. There is none if either is a NaN.
#[inline]
pub fn compare<W: Workspace>(
    space: &mut W,
    left: W::Ref,
    right: W::Ref,
    mut dice: Option<&mut Rng>,
) -> Checked<Option<Ordering>, W> {
    let (left, right) = (evaluate(space, left, dice.as_deref_mut())?, evaluate(space, right, dice)?);
    Ok((!left.is_nan() && !right.is_nan()).then(|| left.compare(&right)))
}

/// The greatest depth of an expression that the fast paths take. They recurse.
pub(super) const SHALLOW: u8 = 6;

/// A fast path for floats and small integers, which allocates nothing. It declines if anything goes wrong.
fn evaluate_shallow<W: Workspace>(space: &mut W, term: W::Ref, depth: u8) -> Option<Number> {
    if let Some(value) = space.small(term) {
        return Some(Number::Small(value));
    }
    let Some((name, arity)) = space.compound(term) else {
        return (space.kind(term) == Kind::Float).then(|| space.number(term))?;
    };
    *space.steps() += 1;
    let (depth, arity) = (depth.checked_sub(1)?, arity as usize);
    let left = evaluate_shallow(space, space.argument(term, 0), depth)?;
    let right =
        if arity == 2 { evaluate_shallow(space, space.argument(term, 1), depth)? } else { left.clone() };
    match (Operation::named(name, arity), [left, right]) {
        (Some(operation), [Number::Small(left), Number::Small(right)]) => {
            operation.apply(left, right).map(Number::Small)
        }
        // With no bits allowed, a function declines to make a large integer.
        (_, operands) => functions::apply(space.terms().text(name), operands.get(..arity)?, 0).ok(),
    }
}

enum Task<R> {
    Evaluate(R),
    /// Applies a function to so many values, which are the latest.
    Apply(Term, u32),
}

#[inline(never)]
fn evaluate_fully<W: Workspace>(
    space: &mut W,
    expression: W::Ref,
    mut dice: Option<&mut Rng>,
) -> Checked<Number, W> {
    let mut tasks: SmallVec<[Task<W::Ref>; 8]> = smallvec![Task::Evaluate(expression)];
    let mut values: SmallVec<[Number; 4]> = SmallVec::new();
    // `words` is the size of all the large integers in `values`.
    let (mut visited, mut words) = (0, 0);
    while let Some(task) = tasks.pop() {
        let value = match task {
            Task::Apply(name, arity) => {
                let first = values.len() - arity as usize;
                let value = apply(space, name, &values[first..], dice.as_deref_mut())?;
                words -= values.drain(first..).map(|operand| operand.words()).sum::<u64>();
                value
            }
            Task::Evaluate(term) => match operand(space, term)? {
                Operand::Value(value) => value,
                Operand::Function(name, arity) => {
                    space.visit(&mut visited, arity)?;
                    tasks.push(Task::Apply(name, arity));
                    tasks.extend((0..arity).rev().map(|at| Task::Evaluate(space.argument(term, at))));
                    continue;
                }
            },
        };
        if value.words() > 0 {
            space.spend(0)?;
            words += value.words();
            // No evaluator counts this memory, so it gets only an eighth of the limit.
            if words * 8 > u64::from(space.limits().max_memory) << 17 {
                return Err(Limit::Memory.into());
            }
        }
        values.push(value);
    }
    Ok(values.swap_remove(0))
}

enum Operand {
    Value(Number),
    /// The name and the arity of a function, which may be unknown.
    Function(Term, u32),
}

/// As in SWI-Prolog, `"a"`, `[a]` and `[97]` all stand for the code of the character.
fn operand<W: Workspace>(space: &mut W, term: W::Ref) -> Checked<Operand, W> {
    if let Some(number) = space.number(term) {
        return Ok(Operand::Value(number));
    }
    let code_of = |term| space.text(term).parse::<char>().ok().map(|c| i64::from(u32::from(c)));
    let code = match (space.kind(term), space.compound(term), space.constant(term)) {
        (_, Some((atom::CONS, 2)), _) if space.kind(space.argument(term, 1)) != Kind::EmptyList => {
            Err(Mistake::NotSingle(term))
        }
        (_, Some((atom::CONS, 2)), _) => {
            let item = space.argument(term, 0);
            let code = space.small(item).filter(|code| (0..=u32::from(char::MAX).into()).contains(code));
            code.or(code_of(item).filter(|_| space.kind(item) == Kind::Atom))
                .ok_or(Mistake::NotCharacter(item))
        }
        (_, Some((name, arity)), _) => return Ok(Operand::Function(name, arity)),
        (Kind::Atom, _, Some(name)) => return Ok(Operand::Function(name, 0)),
        (Kind::String, ..) => code_of(term).ok_or(Mistake::NotSingle(term)),
        _ => Err(Mistake::NotEvaluable(term)),
    };
    Ok(Operand::Value(Number::Small(code?)))
}

/// The steps are spent first, so that a function which would take too long is never started.
fn apply<W: Workspace>(
    space: &mut W,
    name: Term,
    operands: &[Number],
    dice: Option<&mut Rng>,
) -> Checked<Number, W> {
    let max_bits = functions::max_bits(space.limits());
    space.spend(functions::cost(space.terms().text(name), operands, max_bits))?;
    let value = match (functions::apply(space.terms().text(name), operands, max_bits), dice) {
        (Err(Mishap::Chance), Some(dice)) => functions::draw(operands.first(), dice),
        (value, _) => value,
    };
    let value = value.map_err(|mishap| Mistake::Function(mishap, name, operands.to_vec()))?;
    *space.steps() += value.steps_to_copy();
    Ok(value)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtin::small::evaluate_small;
    use crate::options::Limits;
    use crate::term::{Heap, Terms, Value};

    fn expression(terms: &mut Terms, rng: &mut Rng, depth: u8) -> Term {
        if depth == 0 || rng.u8(..4) == 0 {
            return match rng.u8(..8) {
                0 => terms.float([0.0, -0.0, 1.5, -2.0, 1e300][rng.usize(..5)]),
                1 => terms.integer([i64::MIN, i64::MAX, (1 << 29) - 1, 63, 64][rng.usize(..5)]),
                _ => terms.integer(rng.i64(-4..9)),
            };
        }
        let names = "+ - * / // mod rem div min max >> << /\\ \\/ ** abs sign gcd truncate sqrt unknown";
        let name = terms.atom(rng.choice(names.split(' ').collect::<Vec<_>>()).unwrap());
        let args: Vec<Term> =
            (0..[1, 2, 2, 2, 2, 3][rng.usize(..6)]).map(|_| expression(terms, rng, depth - 1)).collect();
        terms.compound(name, &args)
    }

    #[test]
    fn a_fast_path_gives_the_full_value_or_declines() {
        let (mut terms, mut rng, mut taken) = (Terms::default(), Rng::with_seed(0), [0; 2]);
        for _ in 0..30_000 {
            let value = Value::ground(expression(&mut terms, &mut rng, 3));
            let mut heap = Heap::new(&mut terms, Limits::default());
            let full = evaluate_fully(&mut heap, value, None).ok().map(|number| number.into_term(heap.terms));
            let fast = [
                evaluate_small(&heap, value, SHALLOW).map(Number::Small),
                evaluate_shallow(&mut heap, value, SHALLOW),
            ];
            for (number, count) in fast.into_iter().zip(&mut taken) {
                if let Some(number) = number.filter(|_| value.term.is_compound()) {
                    assert_eq!(Some(number.into_term(heap.terms)), full);
                    *count += 1;
                }
            }
        }
        assert!(taken.iter().all(|&count| count > 300), "{taken:?}");
    }
}
