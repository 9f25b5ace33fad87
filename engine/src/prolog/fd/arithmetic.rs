//! The propagators of the operations that are not linear.
//!
//! Most use that an operation is monotonic in each operand as long as the other keeps its sign. Its extremes over
//! two intervals then lie at their corners.

use super::constraint::{Kind, Propagated, Standing, done, done_if};
use super::domain::{Domain, Interval};
use super::integer::{Int, MINUS_ONE, ONE, ZERO};
use super::linear::replace;
use super::store::{Failure, Outcome, Store, require};
use crate::limit::Limit;
use crate::prolog::memory::Cell;

const OPEN: Propagated = Ok(Standing::Open);

type Operation<'o> = &'o dyn Fn(&Int, &Int) -> Int;

/// The least value of `lower` and the greatest of `upper` at the corners of two intervals.
fn corners(left: &Interval, right: &Interval, lower: Operation, upper: Operation) -> Interval {
    let (mut least, mut greatest) = (Int::Sup, Int::Inf);
    for (x, y) in [(&left.0, &right.0), (&left.0, &right.1), (&left.1, &right.0), (&left.1, &right.1)] {
        (least, greatest) = (least.min(lower(x, y)), greatest.max(upper(x, y)));
    }
    (least, greatest)
}

/// The negative part of an interval and its positive part, as far as they are not empty.
fn signed_parts((low, high): Interval) -> Vec<Interval> {
    let mut parts = vec![(low.clone(), high.clone().min(MINUS_ONE)), (low.max(ONE), high)];
    parts.retain(|(low, high)| low <= high);
    parts
}

/// Moves the bounds of a term to those of its values that lie in any of some intervals.
fn clamp_to_any(store: &mut Store, term: Cell, intervals: Vec<Interval>) -> Outcome {
    let (low, high) = store.bounds(term);
    let left = Domain::of(intervals).intersection(&Domain::range(low, high));
    if left.is_empty() {
        return store.restrict(term, &left);
    }
    let (low, high) = left.bounds();
    store.clamp(term, low.clone(), high.clone())
}

/// |X − Y| ≠ C, or |X − Y| ≥ C
pub fn distance(store: &mut Store, kind: Kind, x: Cell, y: Cell, distance: Cell) -> Propagated {
    let (distance, _) = store.bounds(distance);
    if distance < ZERO || kind == Kind::Apart && distance == ZERO {
        return Ok(Standing::Done);
    }
    let (known, other) = match (store.value(x), store.value(y)) {
        (Some(known), _) => (known, y),
        (_, Some(known)) => (known, x),
        _ => return OPEN,
    };
    let (below, above) = (&known - &distance, &known + &distance);
    if kind == Kind::Apart {
        return done(store.restrict(other, &Domain::of(vec![(Int::Inf, below), (above, Int::Sup)])));
    }
    store.exclude(other, &below)?;
    done(store.exclude(other, &above))
}

/// |X| = Z
pub fn abs(store: &mut Store, x: Cell, z: Cell) -> Propagated {
    let mirrored = |domain: Domain| domain.union(&domain.negated());
    let magnitudes = mirrored(store.domain(x)).intersection(&Domain::range(ZERO, Int::Sup));
    store.restrict(z, &magnitudes)?;
    let values = mirrored(store.domain(z));
    store.restrict(x, &values)?;
    done_if(!store.is_unbound(z))
}

/// X × Y = Z
pub fn times(store: &mut Store, x: Cell, y: Cell, z: Cell) -> Propagated {
    let product = |x: &Int, y: &Int| x * y;
    match [store.value(x), store.value(y), store.value(z)] {
        [Some(x), Some(y), _] => return done(store.assign(z, &(&x * &y))),
        [None, Some(_), _] => return times(store, y, x, z),
        [Some(ZERO), ..] => return done(store.assign(z, &ZERO)),
        [Some(ONE), ..] => return done(store.equate(y, z)),
        [Some(_), ..] if store.are_same(y, z) => return done(store.assign(y, &ZERO)),
        [Some(x), ..] => {
            let factor = (x.clone(), x);
            let multiply =
                |low: &Int, high: &Int| corners(&(low.clone(), high.clone()), &factor, &product, &product);
            let divide = |low: &Int, high: &Int| {
                corners(&(low.clone(), high.clone()), &factor, &Int::div_ceil, &Int::div_floor)
            };
            let factors = store.domain(z).map(&divide);
            store.restrict(y, &factors)?;
            let products = store.domain(y).map(&multiply);
            store.restrict(z, &products)?;
            return OPEN;
        }
        _ if store.are_same(x, y) => return replace(store, Kind::Power, &[x, Cell::index(2), z]),
        _ => {}
    }
    for [factor, other] in [[x, y], [y, x]] {
        if !store.contains(z, &ZERO) {
            store.exclude(factor, &ZERO)?;
        }
        if store.contains(other, &ZERO) && store.contains(z, &ZERO) {
            continue;
        }
        if store.are_same(other, z) {
            return done(store.assign(factor, &ONE));
        }
        let (products, parts) = (store.bounds(z), signed_parts(store.bounds(other)));
        let factors = parts.iter().map(|part| corners(&products, part, &Int::div_ceil, &Int::div_floor));
        clamp_to_any(store, factor, factors.collect())?;
    }
    let (low, high) = corners(&store.bounds(x), &store.bounds(y), &product, &product);
    store.clamp(z, low, high)?;
    OPEN
}

/// X // Y = Z, or X div Y = Z
pub fn quotient(store: &mut Store, kind: Kind, x: Cell, y: Cell, z: Cell) -> Propagated {
    let divide: Operation = if kind == Kind::Div { &Int::div_floor } else { &Int::div_truncated };
    // A dividend is the product of the quotient and the divisor, plus a remainder that is nearer to zero than the
    // divisor. Under `div` the remainder has the sign of the divisor, and under `//` that of the dividend.
    let dividend = |side: i64, quotient: &Int, divisor: &Int| {
        let sign = if kind == Kind::Div { divisor.sign() } else { quotient.sign() * divisor.sign() };
        if sign == -side {
            quotient * divisor
        } else {
            (&quotient.plus(side * divisor.sign()) * divisor).plus(-side)
        }
    };
    let (lowest, highest): (Operation, Operation) = (&|z, y| dividend(-1, z, y), &|z, y| dividend(1, z, y));
    store.exclude(y, &ZERO)?;
    match store.value(y) {
        Some(ONE) => return done(store.equate(x, z)),
        Some(y) => {
            let divisor = (y.clone(), y);
            let quotients = store
                .domain(x)
                .map(&|low, high| corners(&(low.clone(), high.clone()), &divisor, divide, divide));
            store.restrict(z, &quotients)?;
            let dividends = store
                .domain(z)
                .map(&|low, high| corners(&(low.clone(), high.clone()), &divisor, lowest, highest));
            store.restrict(x, &dividends)?;
            return done_if(!store.is_unbound(z));
        }
        None if store.are_same(x, y) => return done(store.assign(z, &ONE)),
        None => {}
    }
    let (dividends, parts) = (store.bounds(x), signed_parts(store.bounds(y)));
    clamp_to_any(store, z, parts.iter().map(|part| corners(&dividends, part, divide, divide)).collect())?;
    let quotients = store.bounds(z);
    clamp_to_any(store, x, parts.iter().map(|part| corners(&quotients, part, lowest, highest)).collect())?;
    let ((x_low, x_high), (z_low, z_high)) = (store.bounds(x), quotients);
    if x_low > ZERO && z_low >= ZERO && store.bounds(y).0 > ZERO {
        store.at_least(y, x_low.div_floor(&z_high.plus(1)).plus(1))?;
    }
    if z_low > ZERO {
        let largest = x_low.abs().max(x_high.abs()).div_floor(&z_low);
        store.clamp(y, -&largest, largest)?;
    }
    OPEN
}

/// X mod Y = Z, or X rem Y = Z
pub fn remainder(store: &mut Store, kind: Kind, x: Cell, y: Cell, z: Cell) -> Propagated {
    store.exclude(y, &ZERO)?;
    let divisor = store.value(y);
    if let (Some(x), Some(y)) = (store.value(x), &divisor) {
        let quotient = if kind == Kind::Mod { x.div_floor(y) } else { x.div_truncated(y) };
        return done(store.assign(z, &(&x - &(&quotient * y))));
    }
    if store.are_same(x, y) {
        return done(store.assign(z, &ZERO));
    }
    // The remainder is nearer to zero than the divisor, and has the sign of `leader` unless it is zero.
    let (leader, (y_low, y_high)) = (if kind == Kind::Mod { y } else { x }, store.bounds(y));
    let (largest, (low, high)) = (y_low.abs().max(y_high.abs()), store.bounds(leader));
    let step = i64::from(kind == Kind::Mod);
    store.clamp(
        z,
        low.plus(step).min(ZERO).max((-&largest).plus(1)),
        high.plus(-step).max(ZERO).min(largest.plus(-1)),
    )?;
    let (z_low, z_high) = store.bounds(z);
    if z_low > ZERO {
        store.at_least(leader, z_low.plus(step))?;
    } else if z_high < ZERO {
        store.at_most(leader, z_high.plus(-step))?;
    }
    let ((x_low, x_high), (low, high)) = (store.bounds(x), store.bounds(leader));
    // With one sign for the remainder and a known divisor, both operations are `mod`.
    let modulus = match divisor {
        Some(_) if low >= ZERO => largest,
        Some(_) if high <= ZERO => -&largest,
        _ => return OPEN,
    };
    if x_low.is_finite()
        && x_high.is_finite()
        && [&x_low, &x_high].iter().all(|&end| end.modulo(&modulus) == *end)
    {
        return done(store.equate(x, z));
    }
    // Each bound of the dividend moves to the nearest integer whose remainder lies within the bounds of Z.
    let is_allowed = |end: &Int| !end.is_finite() || (&z_low..=&z_high).contains(&&end.modulo(&modulus));
    if !is_allowed(&x_low) {
        store.at_least(x, &x_low + &(&z_low - &x_low).modulo(&modulus.abs()))?;
    }
    if !is_allowed(&x_high) {
        store.at_most(x, &x_high - &(&x_high - &z_high).modulo(&modulus.abs()))?;
    }
    OPEN
}

/// min(X, Y) = Z, or max(X, Y) = Z. The library also posts that Z is on the right side of X and of Y.
pub fn extreme(store: &mut Store, kind: Kind, x: Cell, y: Cell, z: Cell) -> Propagated {
    // A minimum is the maximum of the negated values.
    let turned = |(low, high): Interval| if kind == Kind::Max { (low, high) } else { (-&high, -&low) };
    let [(x_low, x_high), (y_low, y_high), (z_low, _)] = [x, y, z].map(|term| turned(store.bounds(term)));
    if y_high <= x_low || y_high < z_low {
        return done(store.equate(z, x));
    }
    if x_high <= y_low || x_high < z_low {
        return done(store.equate(z, y));
    }
    let (low, high) = turned((Int::Inf, x_high.max(y_high)));
    store.clamp(z, low, high)?;
    OPEN
}

/// X ^ Y = Z. As in SWI-Prolog, a negative exponent needs one of the bases -1, 0 and 1, and gives 0 for the base 0.
pub fn power(store: &mut Store, x: Cell, y: Cell, z: Cell) -> Propagated {
    let max_bits = store.max_bits();
    match [store.value(x), store.value(y)] {
        [Some(ONE), _] | [_, Some(ZERO)] => return done(store.assign(z, &ONE)),
        [_, Some(ONE)] => return done(store.equate(x, z)),
        [Some(ZERO), _] => {
            store.clamp(z, ZERO, ONE)?;
            return replace(store, Kind::IsEqual, &[y, Cell::index(0), z]);
        }
        [Some(base), Some(exponent)] => {
            require(exponent > ZERO || base == MINUS_ONE)?;
            let power = base.power(&exponent.abs(), max_bits);
            if power.is_finite() {
                store.memory.steps += power.bits() / 64 * (power.bits() / 64) / 64;
                return done(store.assign(z, &power));
            }
            // The power is too long to compute, but a bound on Z may show that it is too large anyway.
            let (low, high) = store.bounds(z);
            require(low == power || high == power)?;
            return Err(Limit::IntegerDigits.into());
        }
        [None, Some(exponent)] if exponent > ZERO => return roots(store, x, &exponent, z),
        [None, Some(_)] => return store.clamp(x, MINUS_ONE, ONE).map(|()| Standing::Open),
        [_, None] => {}
    }
    let ((x_low, x_high), (z_low, z_high)) = (store.bounds(x), store.bounds(z));
    let (largest, smallest_base) = (z_low.abs().max(z_high.abs()), x_low.clone().max(-&x_high));
    if smallest_base > ONE {
        let highest = logarithm(store, &smallest_base, &largest)?;
        store.clamp(y, ZERO, highest)?;
    }
    if z_low > ONE || z_high < MINUS_ONE {
        store.at_least(y, ONE)?;
        store.restrict(x, &Domain::range(MINUS_ONE, ONE).complement())?;
    }
    let (y_low, y_high) = store.bounds(y);
    if y_low > ZERO {
        let base = largest.root(&y_low);
        store.clamp(x, -&base, base)?;
    }
    let highest = x_low.abs().max(x_high.abs()).power(&y_high.max(ZERO), max_bits).max(ONE);
    let lowest = match x_low.sign() {
        1 => Some(x_low.power(&y_low.max(ZERO), max_bits)).filter(Int::is_finite).unwrap_or(ONE),
        0 => ZERO,
        _ => -&highest,
    };
    store.memory.steps += (highest.bits() + lowest.bits()) / 8;
    store.clamp(z, lowest, highest)?;
    if let Some(base) = store.value(x).filter(|base| *base > ONE && z_low > ONE) {
        let lowest = logarithm(store, &base, &z_low.plus(-1))?.plus(1);
        store.at_least(y, lowest)?;
    }
    OPEN
}

/// The greatest exponent with which a base above 1 gives at most a bound. It is -1 if the bound is 0.
fn logarithm(store: &mut Store, base: &Int, bound: &Int) -> Result<Int, Failure> {
    let (mut exponent, mut power) = (-1, ONE);
    // The power grows in each round, and the bound is finite.
    while bound.is_finite() && power <= *bound {
        store.spend(1 + power.bits() / 512)?;
        (exponent, power) = (exponent + 1, &power * base);
    }
    Ok(if bound.is_finite() { Int::Small(exponent) } else { Int::Sup })
}

/// X ^ N = Z, for an N above 1.
fn roots(store: &mut Store, x: Cell, degree: &Int, z: Cell) -> Propagated {
    let max_bits = store.max_bits();
    // A bound that is too long to compute is given up. For the bound that is nearer to zero, the base is enough.
    let image = |(low, high): Interval| {
        let lowest = Some(low.power(degree, max_bits)).filter(Int::is_finite).unwrap_or(low);
        Domain::range(lowest, high.power(degree, max_bits))
    };
    let preimage = |(low, high): Interval| {
        Domain::range(if low > ZERO { low.plus(-1).root(degree).plus(1) } else { ZERO }, high.root(degree))
    };
    // Applies a function of magnitudes to the values of a domain that are not negative.
    let natural = |domain: Domain, function: &dyn Fn(Interval) -> Domain| {
        let part = domain.intersection(&Domain::range(ZERO, Int::Sup));
        if part.is_empty() { part } else { function((part.bounds().0.clone(), part.bounds().1.clone())) }
    };
    // The sign that a negative base gives to its power.
    let signed = |domain: Domain| if degree.is_odd() { domain.negated() } else { domain };
    let powers = store.domain(z);
    let bases = natural(powers.clone(), &preimage).union(&natural(signed(powers), &preimage).negated());
    store.restrict(x, &bases)?;
    let bases = store.domain(x);
    let powers = natural(bases.clone(), &image).union(&signed(natural(bases.negated(), &image)));
    store.memory.steps +=
        powers.intervals().iter().map(|(low, high)| low.bits() + high.bits()).sum::<u64>() / 8;
    store.restrict(z, &powers)?;
    // Only the roots of a known power are left.
    done_if(store.value(z).is_some() && powers.size() == ONE)
}
