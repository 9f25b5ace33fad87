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

    /// The machine words of a big integer, for charging work; 0 for other numbers.
    pub fn words(&self) -> u64 {
        if let Self::Big(value) = self { value.bits() / 64 } else { 0 }
    }

    /// By exact value, also between an integer and a float.
    pub fn compare(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(one), Self::Small(other)) => one.cmp(other),
            _ if self.is_infinite() || other.is_infinite() => {
                let side = |number: &Self| if number.is_infinite() { number.float() } else { 0.0 };
                side(self).total_cmp(&side(other))
            }
            (Self::Float(one), Self::Float(other)) => one.partial_cmp(other).unwrap_or(Ordering::Equal),
            _ => {
                let fraction =
                    |number: &Self| if let Self::Float(value) = number { value.fract() } else { 0.0 };
                let fractions = fraction(self).partial_cmp(&fraction(other));
                self.big().cmp(&other.big()).then(fractions.unwrap_or(Ordering::Equal))
            }
        }
    }

    /// As terms: a float comes before an integer of its value, and `-0.0` before `0.0`.
    pub fn standard_order(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Float(one), Self::Float(other)) => one.total_cmp(other),
            _ => self.compare(other).then(other.is_float().cmp(&self.is_float())),
        }
    }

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
        self.multiply(&Self::Small(-1))
    }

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
