//! Integers of any size, and floats.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::{Term, Terms, View};

#[derive(Clone, Debug)]
pub enum Number {
    Small(i64),
    /// Outside the range of `Small`.
    Big(BigInt),
    Float(f64),
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or(Self::Big(value), Self::Small)
    }
}

impl Number {
    pub fn of(view: View) -> Option<Self> {
        match view {
            View::Small(value) => Some(Self::Small(value)),
            View::Big(value) => Some(value.to_i64().map_or_else(|| Self::Big(value.clone()), Self::Small)),
            View::Float(value) => Some(Self::Float(value)),
            _ => None,
        }
    }

    pub fn into_term(self, terms: &mut Terms) -> Term {
        match self {
            Self::Small(value) => terms.integer(value),
            Self::Big(value) => terms.big_integer(value),
            Self::Float(value) => terms.float(value),
        }
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    pub fn is_infinite(&self) -> bool {
        matches!(self, Self::Float(value) if value.is_infinite())
    }

    #[inline]
    pub fn is_nan(&self) -> bool {
        matches!(self, Self::Float(value) if value.is_nan())
    }

    pub fn float(&self) -> f64 {
        match self {
            Self::Small(value) => *value as f64,
            Self::Big(value) => value.to_f64().unwrap_or(f64::INFINITY),
            Self::Float(value) => *value,
        }
    }

    /// The value as an integer; a float is truncated.
    pub fn big(&self) -> Cow<'_, BigInt> {
        match self {
            Self::Small(value) => Cow::Owned((*value).into()),
            Self::Big(value) => Cow::Borrowed(value),
            Self::Float(value) => Cow::Owned(BigInt::from_f64(*value).unwrap_or_default()),
        }
    }

    /// The number of 64-bit words in a large integer. It is 0 for other numbers.
    #[inline]
    pub fn words(&self) -> u64 {
        if let Self::Big(value) = self { value.bits() / 64 } else { 0 }
    }

    /// The cost of one pass over the digits: a copy, a comparison, a hash or an addition.
    #[inline]
    pub fn steps_to_copy(&self) -> u64 {
        self.words() / 8
    }

    /// The cost of converting an integer of so many words to text, or back. It is quadratic.
    pub fn steps_to_convert(words: u64) -> u64 {
        words * (words + 64) / 32
    }

    /// By value. As in SWI-Prolog 9.0 and ISO Prolog, an integer is rounded to a float to compare it with one.
    #[inline]
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(one), Self::Small(other)) => one.cmp(other),
            _ => self.compare_unless_small(other),
        }
    }

    fn compare_unless_small(&self, other: &Self) -> Ordering {
        if !self.is_float() && !other.is_float() {
            return self.big().cmp(&other.big());
        }
        let (left, right) = (self.float(), other.float());
        if left == right && left.is_infinite() {
            // An integer that is too large for a float is still nearer to zero than infinity is.
            let order = self.is_float().cmp(&other.is_float());
            return if left > 0.0 { order } else { order.reverse() };
        }
        left.partial_cmp(&right).unwrap_or(Ordering::Equal)
    }

    /// The standard order of terms: a NaN comes first, a float before an integer of its value, and `-0.0` before `0.0`.
    pub fn standard_order(&self, other: &Self) -> Ordering {
        match (self, other) {
            _ if self.is_nan() || other.is_nan() => other.is_nan().cmp(&self.is_nan()),
            (Self::Float(one), Self::Float(other)) => one.total_cmp(other),
            _ => self.compare(other).then(other.is_float().cmp(&self.is_float())),
        }
    }

    #[inline]
    pub fn add(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_add, |a, b| a + b, |a, b| a + b)
    }

    pub fn subtract(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_sub, |a, b| a - b, |a, b| a - b)
    }

    pub fn multiply(&self, other: &Self) -> Self {
        self.combine(other, i64::checked_mul, |a, b| a * b, |a, b| a * b)
    }

    pub fn negate(&self) -> Self {
        // There is only one NaN, so its sign must not change.
        if self.is_nan() { self.clone() } else { self.multiply(&Self::Small(-1)) }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
        float: fn(f64, f64) -> f64,
    ) -> Self {
        if self.is_float() || other.is_float() {
            Self::Float(float(self.float(), other.float()))
        } else {
            self.combine_integers(other, small, big)
        }
    }

    #[inline]
    pub fn combine_integers(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        let fits = if let (Self::Small(one), Self::Small(other)) = (self, other) {
            small(*one, *other)
        } else {
            None
        };
        fits.map_or_else(|| big(&self.big(), &other.big()).into(), Self::Small)
    }
}
