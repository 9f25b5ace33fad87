//! The standard order of terms, as SWI-Prolog has it: variables by age, numbers by value, strings,
//! `[]`, atoms, and then compounds by arity, name and arguments.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::{Kind, Workspace};
use crate::limit::Limit;

/// Comparing this many bytes of two texts costs a step.
const BYTES_PER_STEP: usize = 256;

/// The order of two resolved terms.
#[inline]
pub fn compare<W: Workspace>(space: &mut W, left: W::Ref, right: W::Ref) -> Result<Ordering, Limit> {
    order::<W, true>(space, left, right)
}

/// Whether two resolved terms are identical. The result does not depend on the age of their variables.
#[inline]
pub fn are_identical<W: Workspace>(space: &mut W, left: W::Ref, right: W::Ref) -> Result<bool, Limit> {
    order::<W, false>(space, left, right).map(Ordering::is_eq)
}

#[inline]
fn order<W: Workspace, const USES_AGE: bool>(
    space: &mut W,
    left: W::Ref,
    right: W::Ref,
) -> Result<Ordering, Limit> {
    match (space.small(left), space.small(right)) {
        (Some(left), Some(right)) => Ok(left.cmp(&right)),
        _ => walk_to_difference(space, left, right, USES_AGE),
    }
}

/// Two compounds with arguments that are still to be compared, the index of the next argument, and the arity.
type OpenPair<R> = (R, R, u32, u32);

#[inline(never)]
fn walk_to_difference<W: Workspace>(
    space: &mut W,
    mut left: W::Ref,
    mut right: W::Ref,
    uses_age: bool,
) -> Result<Ordering, Limit> {
    let mut open: SmallVec<[OpenPair<W::Ref>; 8]> = SmallVec::new();
    let mut visited = 0;
    // Each round takes the next pair of subterms.
    loop {
        if !space.is_same(left, right) {
            if let Some(functor @ (_, arity)) = space.compound(left)
                && space.compound(right) == Some(functor)
            {
                let firsts = (space.argument(left, 0), space.argument(right, 0));
                // The first arguments often decide, and then nothing has to be remembered.
                if let (Some(one), Some(other)) = (space.small(firsts.0), space.small(firsts.1))
                    && one != other
                {
                    return Ok(one.cmp(&other));
                }
                space.visit(&mut visited, arity)?;
                if arity > 1 {
                    open.push((left, right, 1, arity));
                }
                (left, right) = firsts;
                continue;
            }
            let order = compare_outermost(space, left, right, uses_age)?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        let Some((one, other, next, arity)) = open.last_mut() else { return Ok(Ordering::Equal) };
        (left, right) = (space.argument(*one, *next), space.argument(*other, *next));
        *next += 1;
        // A pair is dropped before its last arguments are compared, so a long list needs no room.
        if next == arity {
            open.pop();
        }
    }
}

/// The order of two terms, without a look at their arguments.
#[inline(always)]
fn compare_outermost<W: Workspace>(
    space: &mut W,
    left: W::Ref,
    right: W::Ref,
    uses_age: bool,
) -> Result<Ordering, Limit> {
    if let (Some(left), Some(right)) = (space.small(left), space.small(right)) {
        return Ok(left.cmp(&right));
    }
    let (one, other) = match (space.kind(left), space.kind(right)) {
        (Kind::Float | Kind::Integer, Kind::Float | Kind::Integer) => {
            let numbers = space.number(left).zip(space.number(right));
            space.spend(0)?;
            return Ok(numbers.map_or(Ordering::Equal, |(left, right)| left.standard_order(&right)));
        }
        (one, other) if one != other => return Ok(one.cmp(&other)),
        (Kind::Variable, _) => {
            if uses_age {
                space.note_ordered_variables();
            }
            return Ok(space.variable_place(left).cmp(&space.variable_place(right)));
        }
        _ => match (space.compound(left), space.compound(right)) {
            (Some((_, arity)), Some((_, other))) if arity != other => return Ok(arity.cmp(&other)),
            (Some((name, _)), Some((other, _))) => (space.terms().text(name), space.terms().text(other)),
            _ => (space.text(left), space.text(right)),
        },
    };
    let (order, steps) = (one.cmp(other), one.len().min(other.len()) / BYTES_PER_STEP);
    *space.steps() += steps as u64;
    Ok(order)
}
