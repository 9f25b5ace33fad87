//! The arithmetic functions. Where ISO leaves a choice, they follow SWI-Prolog.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Fault, Obstacle, RunError};
use crate::limit::Limit;
use crate::options::Limits;
use crate::syntax::shortened;
use crate::term::{Number, Term, atom};

/// Why a function has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    NoFunction,
    NotInteger,
    ZeroDivisor,
    Undefined,
    Overflow,
    TooManyDigits,
    /// It is drawn at random, which only Prolog's evaluation does.
    Chance,
    /// SWI-Prolog has it.
    Unavailable,
}

/// The functions of SWI-Prolog that need a clock, rational numbers or special mathematics.
const UNAVAILABLE: &str = "cputime realtime nan rdiv rational rationalize numerator denominator erf erfc lgamma \
    nexttoward roundtoward powm getbit eval cot acot acoth cmpflags";

impl Mishap {
    pub fn fault(self, name: &str, arity: usize) -> Fault {
        let name = shortened(name);
        let undefined = |message| {
            Fault::error(
                "arithmetic-error",
                message,
                "rule the value out with a comparison in an earlier literal",
            )
        };
        match self {
            Self::NoFunction => Fault::error(
                "wrong-type",
                if arity == 0 {
                    format!("`{name}` is not a number")
                } else {
                    format!("`{name}/{arity}` is not an arithmetic function")
                },
                "to compare terms that are not numbers, use `=`, `\\=` or `@<`",
            ),
            Self::NotInteger => Fault::error(
                "wrong-type",
                format!("`{name}` needs integers"),
                "round the float first, as with `truncate`",
            ),
            Self::ZeroDivisor => undefined("division by zero"),
            Self::Undefined => undefined("the result is undefined"),
            Self::Overflow => undefined("the result is too large for a float"),
            Self::Unavailable => Fault::Error(Box::new(RunError::unsupported(
                format!("`{name}/{arity}` is a function of SWI-Prolog, but is not available here"),
                "the language has no clock, no rational numbers and only the usual functions",
            ))),
            Self::TooManyDigits => Limit::IntegerDigits.into(),
            Self::Chance => Fault::Error(Box::new(RunError {
                obstacle: Some(Obstacle::Change),
                ..RunError::procedural(&format!("`{name}`"))
            })),
        }
    }
}

pub fn max_bits(limits: &Limits) -> u64 {
    u64::from(limits.max_integer_digits) * 3322 / 1000 + 1
}

/// The steps that a function takes, given the machine words of its operands.
pub fn cost(name: Term, operands: u64, value: &Number) -> u64 {
    2 + if matches!(name, atom::PLUS | atom::MINUS) {
        operands / 4
    } else {
        (operands + value.words()).pow(2) / 64
    }
}

pub fn apply(name: &str, args: &[Number], max_bits: u64) -> Result<Number, Mishap> {
    let value = match args {
        [] if name == "random_float" => return Err(Mishap::Chance),
        [_] if name == "random" => return Err(Mishap::Chance),
        [] => constant(name),
        [value] => unary(name, value)?,
        [left, right] => binary(name, left, right, max_bits)?,
        _ => None,
    };
    let missing = || match UNAVAILABLE.split(' ').any(|known| known == name) {
        true => Mishap::Unavailable,
        false => Mishap::NoFunction,
    };
    match value.ok_or_else(missing)? {
        Number::Float(value) if value.is_nan() => Err(Mishap::Undefined),
        // Infinity can be named and computed with, but not reached.
        value if value.is_infinite() && !args.is_empty() && !args.iter().any(Number::is_infinite) => {
            Err(Mishap::Overflow)
        }
        Number::Big(value) if value.bits() > max_bits => Err(Mishap::TooManyDigits),
        value => Ok(value),
    }
}

fn constant(name: &str) -> Option<Number> {
    Some(match name {
        "pi" => Number::Float(std::f64::consts::PI),
        "e" => Number::Float(std::f64::consts::E),
        "inf" | "infinite" => Number::Float(f64::INFINITY),
        "epsilon" => Number::Float(f64::EPSILON),
        "max_integer" => Number::Small(i64::MAX),
        "min_integer" => Number::Small(i64::MIN),
        _ => return None,
    })
}

fn unary(name: &str, value: &Number) -> Result<Option<Number>, Mishap> {
    let float = |function: fn(f64) -> f64| Number::Float(function(value.float()));
    let rounded =
        |function| if value.is_float() { float(function).big().into_owned().into() } else { value.clone() };
    let sign = value.compare(&Number::Small(0));
    Ok(Some(match name {
        "+" => value.clone(),
        "-" => value.negate(),
        "abs" if value.is_float() => float(f64::abs),
        "abs" => value.multiply(&Number::Small(sign as i64)),
        "sign" if value.is_float() => Number::Float(f64::from(sign as i8)),
        "sign" => Number::Small(sign as i64),
        "\\" | "succ" | "msb" | "lsb" | "popcount" if value.is_float() => return Err(Mishap::NotInteger),
        "\\" => Number::Small(-1).subtract(value),
        "succ" => value.add(&Number::Small(1)),
        "log" | "log2" | "log10" | "msb" | "lsb" if sign.is_le() => return Err(Mishap::Undefined),
        "popcount" if sign.is_lt() => return Err(Mishap::Undefined),
        "lsb" => Number::Small(value.big().trailing_zeros().unwrap_or(0) as i64),
        "popcount" => Number::Small(value.big().magnitude().count_ones() as i64),
        "msb" => Number::Small(value.big().bits() as i64 - 1),
        "integer" | "round" | "truncate" | "floor" | "ceiling" | "ceil" if value.is_infinite() => {
            return Err(Mishap::Undefined);
        }
        "integer" | "round" => rounded(f64::round),
        "truncate" => rounded(f64::trunc),
        "floor" => rounded(f64::floor),
        "ceiling" | "ceil" => rounded(f64::ceil),
        "float" => float(|value| value),
        "float_integer_part" => float(f64::trunc),
        "float_fractional_part" => float(f64::fract),
        "sqrt" => float(f64::sqrt),
        "exp" => float(f64::exp),
        "log" => float(f64::ln),
        "log2" => float(f64::log2),
        "log10" => float(f64::log10),
        "sin" => float(f64::sin),
        "cos" => float(f64::cos),
        "tan" => float(f64::tan),
        "asin" => float(f64::asin),
        "acos" => float(f64::acos),
        "atan" => float(f64::atan),
        "sinh" => float(f64::sinh),
        "cosh" => float(f64::cosh),
        "tanh" => float(f64::tanh),
        "asinh" => float(f64::asinh),
        "acosh" => float(f64::acosh),
        "atanh" => float(f64::atanh),
        _ => return Ok(None),
    }))
}

fn binary(name: &str, left: &Number, right: &Number, max_bits: u64) -> Result<Option<Number>, Mishap> {
    let floats = left.is_float() || right.is_float();
    let float = |function: fn(f64, f64) -> f64| Number::Float(function(left.float(), right.float()));
    let integers = |small, big| left.combine_integers(right, small, big);
    Ok(Some(match name {
        "+" => left.add(right),
        "-" => left.subtract(right),
        "*" => left.multiply(right),
        "min" => if left.compare(right).is_le() { left } else { right }.clone(),
        "max" => if left.compare(right).is_ge() { left } else { right }.clone(),
        "copysign" if floats => float(f64::copysign),
        "copysign" if (left.float() < 0.0) == (right.float() < 0.0) => left.clone(),
        "copysign" => left.negate(),
        "atan" | "atan2" => float(f64::atan2),
        "log" => float(|base, value| value.ln() / base.ln()),
        "**" | "^" if floats => float(f64::powf),
        "**" | "^" => power(left, right, max_bits)?,
        "//" | "mod" | "rem" | "div" | "gcd" | "lcm" | ">>" | "<<" | "/\\" | "\\/" | "xor" if floats => {
            return Err(Mishap::NotInteger);
        }
        "/" if floats && left.float() == 0.0 && right.float() == 0.0 => return Err(Mishap::Undefined),
        "/" | "//" | "mod" | "rem" | "div" if right.float() == 0.0 => {
            return Err(Mishap::ZeroDivisor);
        }
        "/" if floats || !(&*left.big() % &*right.big()).is_zero() => float(|a, b| a / b),
        "/" | "//" => integers(i64::checked_div, |a, b| a / b),
        "rem" => integers(i64::checked_rem, |a, b| a % b),
        "mod" => integers(|a, b| (b > 0).then(|| a.rem_euclid(b)), BigInt::mod_floor),
        "div" => integers(|a, b| (b > 0).then(|| a.div_euclid(b)), BigInt::div_floor),
        "gcd" => integers(|a, b| (a >= 0 && b >= 0).then(|| a.gcd(&b)), BigInt::gcd),
        "lcm" => integers(|_, _| None, BigInt::lcm),
        "/\\" => integers(|a, b| Some(a & b), |a, b| a & b),
        "\\/" => integers(|a, b| Some(a | b), |a, b| a | b),
        "xor" => integers(|a, b| Some(a ^ b), |a, b| a ^ b),
        "<<" => shift(&left.big(), &right.big(), max_bits)?,
        ">>" => shift(&left.big(), &right.negate().big(), max_bits)?,
        _ => return Ok(None),
    }))
}

fn shift(value: &BigInt, leftwards: &BigInt, max_bits: u64) -> Result<Number, Mishap> {
    let by = leftwards.magnitude().to_u64().unwrap_or(u64::MAX);
    if leftwards.is_negative() || value.is_zero() {
        Ok((value >> by.min(value.bits() + 1)).into())
    } else if by > max_bits {
        Err(Mishap::TooManyDigits)
    } else {
        Ok((value << by).into())
    }
}

fn power(base: &Number, exponent: &Number, max_bits: u64) -> Result<Number, Mishap> {
    let by = exponent.big();
    match base {
        Number::Small(0) if by.is_negative() => Err(Mishap::ZeroDivisor),
        Number::Small(0) => Ok(Number::Small(by.is_zero().into())),
        Number::Small(unit @ (1 | -1)) => Ok(Number::Small(if by.is_even() { 1 } else { *unit })),
        _ if by.is_negative() => Ok(Number::Float(base.float().powf(exponent.float()))),
        _ => {
            let base = base.big();
            let by = by.to_u32().filter(|&by| (base.bits() - 1) * u64::from(by) <= max_bits);
            Ok(base.pow(by.ok_or(Mishap::TooManyDigits)?).into())
        }
    }
}
