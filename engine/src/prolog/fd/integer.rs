//! Integers of any size, with an infinity at each end for the bounds of a domain.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};
use std::rc::Rc;

use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::ToPrimitive;

use crate::prolog::memory::{Cell, Memory, numbers};
use crate::term::{Number, atom};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Int {
    /// Less than every integer.
    Inf,
    Small(i64),
    /// Outside the range of `Small`.
    Big(Rc<BigInt>),
    /// Greater than every integer.
    Sup,
}

use Int::{Big, Inf, Small, Sup};

pub const ZERO: Int = Small(0);
pub const ONE: Int = Small(1);
pub const MINUS_ONE: Int = Small(-1);

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Big(Rc::new(value)), Small)
    }
}

impl Int {
    /// The value of a resolved term, if it is an integer.
    #[inline]
    pub fn of(memory: &mut Memory, term: Cell) -> Option<Self> {
        match term.as_integer() {
            Some(value) => Some(Small(value)),
            None if term.is_boxed() => Self::of_boxed(memory, term),
            None => None,
        }
    }

    /// Reading a large integer pays for the arithmetic that is done with it, which may be quadratic.
    #[cold]
    fn of_boxed(memory: &mut Memory, term: Cell) -> Option<Self> {
        let number = numbers::read(memory, term).filter(|number| !number.is_float())?;
        memory.steps += 2 + Number::steps_to_convert(number.words()) / 4;
        Some(number.big().into_owned().into())
    }

    /// The value of a resolved term, if it is an integer, `inf` or `sup`.
    #[inline]
    pub fn of_bound(memory: &mut Memory, term: Cell) -> Option<Self> {
        match term.as_constant() {
            Some(atom::INF) => Some(Inf),
            Some(atom::SUP) => Some(Sup),
            _ => Self::of(memory, term),
        }
    }

    #[inline]
    pub fn to_cell(&self, memory: &mut Memory) -> Cell {
        match self {
            Inf => Cell::constant(atom::INF),
            Sup => Cell::constant(atom::SUP),
            &Small(value) => {
                Cell::integer(value).unwrap_or_else(|| numbers::write(memory, &Number::Small(value)))
            }
            Big(value) => numbers::write(memory, &Number::Big(BigInt::clone(value))),
        }
    }

    #[inline]
    pub fn is_finite(&self) -> bool {
        !matches!(self, Inf | Sup)
    }

    #[inline]
    pub fn small(&self) -> Option<i64> {
        if let &Small(value) = self { Some(value) } else { None }
    }

    /// -1, 0 or 1.
    pub fn sign(&self) -> i64 {
        match self {
            Inf => -1,
            Small(value) => value.signum(),
            Big(value) if value.sign() == Sign::Minus => -1,
            Big(_) | Sup => 1,
        }
    }

    /// The number of bits in the magnitude of a finite integer.
    pub fn bits(&self) -> u64 {
        match self {
            Small(value) => (u64::BITS - value.unsigned_abs().leading_zeros()).into(),
            Big(value) => value.bits(),
            Inf | Sup => 0,
        }
    }

    fn big(&self) -> BigInt {
        if let Big(value) = self { BigInt::clone(value) } else { self.small().unwrap_or_default().into() }
    }

    fn infinity(sign: i64) -> Self {
        [Inf, ZERO, Sup][(sign + 1) as usize].clone()
    }

    #[inline]
    pub fn plus(&self, addend: i64) -> Self {
        self + &Small(addend)
    }

    pub fn abs(&self) -> Self {
        if self.sign() < 0 { -self } else { self.clone() }
    }

    /// The quotient, rounded down. The divisor is not zero. An infinite divisor counts as larger than any dividend.
    #[inline]
    pub fn div_floor(&self, divisor: &Self) -> Self {
        match (self, divisor) {
            (&Small(left), &Small(right)) if right > 0 => Small(left.div_euclid(right)),
            _ => self.div_floor_slowly(divisor),
        }
    }

    fn div_floor_slowly(&self, divisor: &Self) -> Self {
        let sign = self.sign() * divisor.sign();
        match (self, divisor) {
            (_, Inf | Sup) => Small(sign.min(0)),
            (Inf | Sup, _) => Self::infinity(sign),
            (&Small(left), &Small(right)) if left != i64::MIN => Small(Integer::div_floor(&left, &right)),
            _ => self.big().div_floor(&divisor.big()).into(),
        }
    }

    /// The quotient, rounded up.
    pub fn div_ceil(&self, divisor: &Self) -> Self {
        -&(-self).div_floor(divisor)
    }

    /// The quotient, rounded towards zero.
    pub fn div_truncated(&self, divisor: &Self) -> Self {
        if self.sign() == divisor.sign() { self.div_floor(divisor) } else { self.div_ceil(divisor) }
    }

    /// The remainder of `div_floor` of two finite integers. It has the sign of the divisor.
    pub fn modulo(&self, divisor: &Self) -> Self {
        self - &(&self.div_floor(divisor) * divisor)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        match (self.abs(), other.abs()) {
            (Small(left), Small(right)) => Small(left.gcd(&right)),
            (left, right) => left.big().gcd(&right.big()).into(),
        }
    }

    pub fn is_odd(&self) -> bool {
        self.modulo(&Small(2)) == ONE
    }

    /// The power with an exponent that is not negative. A power with more than about `max_bits` bits is not
    /// computed, and is given as an infinity.
    pub fn power(&self, exponent: &Self, max_bits: u64) -> Self {
        let is_negative = self.sign() < 0 && exponent.is_finite() && exponent.is_odd();
        let sign = if is_negative { -1 } else { 1 };
        let fits = |&exponent: &u32| (self.bits() - 1).saturating_mul(exponent.into()) <= max_bits;
        match (self, exponent) {
            (_, Small(0)) => ONE,
            (Small(0), _) => ZERO,
            (Small(1 | -1), _) => Small(sign),
            (Inf | Sup, _) => Self::infinity(sign),
            _ => match exponent.small().and_then(|exponent| u32::try_from(exponent).ok()).filter(fits) {
                Some(exponent) => self.big().pow(exponent).into(),
                None => Self::infinity(sign),
            },
        }
    }

    /// The greatest integer whose power with a positive degree is at most this one, which is not negative.
    pub fn root(&self, degree: &Self) -> Self {
        match degree.small().filter(|&degree| (degree as u64) < self.bits()) {
            _ if !self.is_finite() => self.clone(),
            Some(degree) => self.big().nth_root(degree as u32).into(),
            None => Small(self.sign()),
        }
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if let (Small(left), Small(right)) = (self, other) {
            left.cmp(right)
        } else {
            self.general_order(other)
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Int {
    /// Applies an operation to two small integers, or else the general form of that operation.
    #[inline(always)]
    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        general: fn(&Self, &Self) -> Self,
    ) -> Self {
        match (self, other) {
            (&Small(left), &Small(right)) => small(left, right).map_or_else(|| general(self, other), Small),
            _ => general(self, other),
        }
    }

    #[cold]
    fn general_order(&self, other: &Self) -> Ordering {
        let rank = |int: &Self| match int {
            Small(_) => 0,
            Big(_) => int.sign(),
            Inf | Sup => 2 * int.sign(),
        };
        if let (Big(left), Big(right)) = (self, other) {
            left.cmp(right)
        } else {
            rank(self).cmp(&rank(other))
        }
    }

    /// Callers add bounds of the same side, so the two infinities never meet.
    #[cold]
    fn general_sum(&self, other: &Self) -> Self {
        match (self, other) {
            (Inf | Sup, _) => self.clone(),
            (_, Inf | Sup) => other.clone(),
            _ => (self.big() + other.big()).into(),
        }
    }

    /// Zero times an infinity is zero, as it is for every integer that the infinity stands for.
    #[cold]
    fn general_product(&self, other: &Self) -> Self {
        match (self, other) {
            (Inf | Sup, _) | (_, Inf | Sup) => Self::infinity(self.sign() * other.sign()),
            _ => (self.big() * other.big()).into(),
        }
    }

    #[cold]
    fn general_difference(&self, other: &Self) -> Self {
        self.general_sum(&other.general_product(&MINUS_ONE))
    }
}

impl Add for &Int {
    type Output = Int;

    #[inline]
    fn add(self, other: Self) -> Int {
        self.combine(other, i64::checked_add, Int::general_sum)
    }
}

impl Sub for &Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: Self) -> Int {
        self.combine(other, i64::checked_sub, Int::general_difference)
    }
}

impl Mul for &Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: Self) -> Int {
        self.combine(other, i64::checked_mul, Int::general_product)
    }
}

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &ZERO - self
    }
}
