//! The propagators of sums and of their comparisons.
//!
//! A general sum moves only the bounds of its variables. When few of its terms are left, it posts a constraint of a
//! smaller kind in its place, which is faster, and which for two variables also passes on the holes of their domains.

use super::constraint::{Kind, Propagated, Standing, done, done_if};
use super::integer::{Int, MINUS_ONE, ONE, ZERO};
use super::store::{Store, require};
use crate::prolog::memory::{Cell, Suspension};

/// A coefficient and a variable.
pub type Summand = (Int, Cell);

/// X ≤ Y + C
pub fn at_most(store: &mut Store, x: Cell, y: Cell, offset: Cell) -> Propagated {
    let (offset, _) = store.bounds(offset);
    if store.are_same(x, y) {
        return done(require(offset >= ZERO));
    }
    let highest = &store.bounds(y).1 + &offset;
    store.at_most(x, highest)?;
    let (x_low, x_high) = store.bounds(x);
    store.at_least(y, &x_low - &offset)?;
    done_if(x_high <= &store.bounds(y).0 + &offset)
}

/// X ≠ Y + Z
pub fn differ(store: &mut Store, x: Cell, y: Cell, z: Cell) -> Propagated {
    match [store.value(x), store.value(y), store.value(z)] {
        [_, Some(y), Some(z)] => done(store.exclude(x, &(&y + &z))),
        [Some(x), Some(known), None] => done(store.exclude(z, &(&x - &known))),
        [Some(x), None, Some(known)] => done(store.exclude(y, &(&x - &known))),
        [None, None, Some(ZERO)] => {
            require(!store.are_same(x, y))?;
            let ((x_low, x_high), (y_low, y_high)) = (store.bounds(x), store.bounds(y));
            done_if(x_high < y_low || y_high < x_low)
        }
        [None, Some(ZERO), None] => replace(store, Kind::Differ, &[x, z, y]),
        _ => Ok(Standing::Open),
    }
}

/// Posts another constraint in place of the one that is running.
pub fn replace(store: &mut Store, kind: Kind, operands: &[Cell]) -> Propagated {
    store.post(kind, operands);
    Ok(Standing::Done)
}

/// X + Y = Z
pub fn sum(store: &mut Store, x: Cell, y: Cell, z: Cell) -> Propagated {
    match [store.value(x), store.value(y), store.value(z)] {
        [Some(x), Some(y), _] => done(store.assign(z, &(&x + &y))),
        [None, Some(_), _] => sum(store, y, x, z),
        [Some(x), None, Some(z)] => done(store.assign(y, &(&z - &x))),
        [Some(ZERO), None, None] => done(store.equate(y, z)),
        _ if store.are_same(x, z) => done(store.assign(y, &ZERO)),
        _ if store.are_same(y, z) => done(store.assign(x, &ZERO)),
        _ if store.are_same(x, y) => replace(store, Kind::Times, &[Cell::index(2), x, z]),
        [Some(x), None, None] => {
            let sums = store.domain(y).shifted(&x);
            store.restrict(z, &sums)?;
            let summands = store.domain(z).shifted(&-&x);
            store.restrict(y, &summands).map(|()| Standing::Open)
        }
        [None, None, Some(z)] => {
            for [from, to] in [[x, y], [y, x]] {
                let rests = store.domain(from).negated().shifted(&z);
                store.restrict(to, &rests)?;
            }
            Ok(Standing::Open)
        }
        [None, None, None] => {
            let (z_low, z_high) = store.bounds(z);
            for [from, to] in [[y, x], [x, y]] {
                let (low, high) = store.bounds(from);
                store.clamp(to, &z_low - &high, &z_high - &low)?;
            }
            let ((x_low, x_high), (y_low, y_high)) = (store.bounds(x), store.bounds(y));
            store.clamp(z, &x_low + &y_low, &x_high + &y_high).map(|()| Standing::Open)
        }
    }
}

/// The terms of a general sum whose variables are unbound, and what these terms are compared with.
pub fn open_terms(store: &mut Store, constraint: Suspension) -> (Vec<Summand>, Int) {
    let count = constraint.operands(store.memory).len() / 2;
    store.memory.steps += count as u64;
    let (mut terms, (mut total, _)) =
        (Vec::with_capacity(count), store.bounds(constraint.operands(store.memory)[0]));
    for at in 0..count {
        let [coefficient, variable] = [1, 2].map(|part| constraint.operands(store.memory)[2 * at + part]);
        let (coefficient, _) = store.bounds(coefficient);
        match store.value(variable) {
            Some(value) => total = &total - &(&coefficient * &value),
            None => terms.push((coefficient, variable)),
        }
    }
    (terms, total)
}

/// The operands `X, Y, Z` for which a sum with these terms equals its total exactly if X + Y = Z, if there are such.
fn as_addition(store: &mut Store, terms: &[Summand], total: &Int) -> Option<[Cell; 3]> {
    Some(match *terms {
        [(ONE, x), (ONE, y)] => [x, y, total.to_cell(store.memory)],
        [(MINUS_ONE, x), (MINUS_ONE, y)] => [x, y, (-total).to_cell(store.memory)],
        [(ONE, z), (MINUS_ONE, y)] | [(MINUS_ONE, y), (ONE, z)] => [total.to_cell(store.memory), y, z],
        _ if *total != ZERO => return None,
        [(ONE, x), (ONE, y), (MINUS_ONE, z)]
        | [(ONE, x), (MINUS_ONE, z), (ONE, y)]
        | [(MINUS_ONE, z), (ONE, x), (ONE, y)] => [x, y, z],
        _ => return None,
    })
}

pub fn general(store: &mut Store, kind: Kind, constraint: Suspension) -> Propagated {
    let (terms, total) = open_terms(store, constraint);
    let addition = (kind != Kind::LinearAtMost).then(|| as_addition(store, &terms, &total)).flatten();
    match (kind, &terms[..], addition) {
        (Kind::LinearEqual, _, Some(operands)) => replace(store, Kind::Sum, &operands),
        (Kind::LinearDiffer, [_, _] | [_, _, _], Some([x, y, z])) if store.is_unbound(z) => {
            let [x, y] = if store.is_unbound(x) { [x, y] } else { [y, x] };
            replace(store, Kind::Differ, &[z, x, y])
        }
        (Kind::LinearDiffer, [], _) => done(require(total != ZERO)),
        (Kind::LinearDiffer, [(coefficient, variable)], _) if total.modulo(coefficient) == ZERO => {
            done(store.exclude(*variable, &total.div_floor(coefficient)))
        }
        (Kind::LinearDiffer, ..) => done_if(terms.len() == 1),
        _ => narrow_bounds(store, &terms, &total, kind == Kind::LinearEqual),
    }
}

/// One side of the range of a sum, in a form from which the share of any term can be taken out again.
struct Extent {
    finite_part: Int,
    infinite_terms: usize,
    /// The value of this side if a term is infinite.
    infinity: Int,
}

impl Extent {
    fn add(&mut self, share: &Int) {
        if share.is_finite() {
            self.finite_part = &self.finite_part + share
        } else {
            self.infinite_terms += 1
        }
    }

    fn without(&self, share: &Int) -> Int {
        match (self.infinite_terms, share.is_finite()) {
            (0, _) => &self.finite_part - share,
            (1, false) => self.finite_part.clone(),
            _ => self.infinity.clone(),
        }
    }
}

/// Narrows each variable to what the bounds of the others leave for it. The sum is at most the total, or equal to it.
fn narrow_bounds(store: &mut Store, terms: &[Summand], total: &Int, is_equal: bool) -> Propagated {
    let [mut least, mut most] =
        [Int::Inf, Int::Sup].map(|infinity| Extent { finite_part: ZERO, infinite_terms: 0, infinity });
    let mut shares = Vec::with_capacity(terms.len());
    for (coefficient, variable) in terms {
        let (low, high) = store.bounds(*variable);
        let (low, high) = if coefficient.sign() > 0 { (low, high) } else { (high, low) };
        let share = (coefficient * &low, coefficient * &high);
        least.add(&share.0);
        most.add(&share.1);
        shares.push(share);
    }
    let (lowest, highest) = (least.without(&ZERO), most.without(&ZERO));
    require(lowest <= *total && (!is_equal || *total <= highest))?;
    if highest <= *total && (!is_equal || terms.is_empty()) {
        return Ok(Standing::Done);
    }
    for ((coefficient, variable), (share_low, share_high)) in terms.iter().zip(shares) {
        let high = total - &least.without(&share_low);
        let low = if is_equal { total - &most.without(&share_high) } else { Int::Inf };
        if low > share_low || high < share_high {
            let (low, high) = if coefficient.sign() > 0 { (low, high) } else { (high, low) };
            store.clamp(*variable, low.div_ceil(coefficient), high.div_floor(coefficient))?;
        }
    }
    Ok(Standing::Open)
}
