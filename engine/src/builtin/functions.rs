//! The arithmetic functions. Where ISO leaves a choice, they follow SWI-Prolog.

use std::cmp::Ordering;

use fastrand::Rng;
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Fault, Obstacle, RunError};
use crate::limit::Limit;
use crate::options::Limits;
use crate::syntax::shortened;
use crate::term::Number;

/// Why a function has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mishap {
    NoFunction,
    NotInteger,
    /// The operand must be 1 or more.
    NotPositive,
    /// The operand must be 0 or more.
    Negative,
    ZeroDivisor,
    Undefined,
    Overflow,
    TooManyDigits,
    /// The value is random, and only Prolog's evaluation draws random numbers.
    Chance,
    /// SWI-Prolog has the function, but this engine does not.
    Unavailable,
}

/// The functions of SWI-Prolog that need a clock, rational numbers or special mathematics.
const UNAVAILABLE: &str = "cputime realtime rdiv rational rationalize numerator denominator erf erfc lgamma \
    nexttoward roundtoward powm getbit eval cot acot acoth cmpflags";

/// The functions whose value for a NaN is that NaN. For the others it is undefined.
const KEEP_NAN: &str = "+ - abs sign integer round truncate floor ceiling ceil";

impl Mishap {
    pub fn fault(self, name: &str, arity: usize) -> Fault {
        let name = shortened(name);
        let undefined = |message| {
            Fault::error(
                "arithmetic-error",
                message,
                "exclude this value with a comparison in an earlier goal",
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
            Self::NotPositive | Self::Negative => Fault::error(
                "wrong-type",
                format!("`{name}` needs an integer of at least {}", u8::from(self == Self::NotPositive)),
                "check the value in an earlier goal",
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

/// The steps that a function takes, apart from writing its result. The factors are measured, so that
/// a step on large integers takes about as long as any other step.
pub fn cost(name: &str, operands: &[Number], max_bits: u64) -> u64 {
    let words = |at| operands.get(at).map_or(0, Number::words);
    let (left, right) = (words(0), words(1));
    let (short, long) = (left.min(right), left.max(right));
    let division = |dividend: u64, divisor: u64| dividend.saturating_sub(divisor) * (divisor + 4) / 16;
    let work = match (name, operands) {
        ("**" | "^", [base, exponent]) if !base.is_float() && !exponent.is_float() => {
            let bits_of_base = base.float().abs().log2().min(64.0 * (left + 1) as f64);
            // A power with too many digits is refused before it is computed.
            let words = ((bits_of_base * exponent.float()) as u64).min(max_bits) / 64;
            words * (words + 64) / 128
        }
        _ if long == 0 => 0,
        ("*", _) => left * right / 32,
        ("//" | "mod" | "rem" | "div", _) => division(left, right),
        ("/", _) => 2 * division(left, right),
        ("random", _) => left,
        ("gcd" | "lcm", _) => short * (short + 128) / 4 + 2 * division(long, short),
        _ => 0,
    };
    2 + (left + right) / 16 + work
}

/// `random(Bound)`, or `random_float` if there is no bound.
pub fn draw(bound: Option<&Number>, dice: &mut Rng) -> Result<Number, Mishap> {
    match bound {
        None => Ok(Number::Float(dice.f64().max(f64::EPSILON))),
        Some(Number::Float(_)) => Err(Mishap::NotInteger),
        Some(bound) if bound.compare(&Number::Small(1)).is_lt() => Err(Mishap::NotPositive),
        Some(&Number::Small(bound)) => Ok(Number::Small(dice.i64(0..bound))),
        Some(bound) => {
            // The number drawn is at least 64 bits longer than the bound, so all remainders are almost equally likely.
            let digits = (0..2 * bound.words() + 4).map(|_| dice.u32(..)).collect();
            Ok((BigInt::new(Sign::Plus, digits) % &*bound.big()).into())
        }
    }
}

pub fn apply(name: &str, args: &[Number], max_bits: u64) -> Result<Number, Mishap> {
    let value = match args {
        [] if name == "random_float" => return Err(Mishap::Chance),
        [_] if name == "random" => return Err(Mishap::Chance),
        [] if name == "nan" => return Ok(Number::Float(f64::NAN)),
        [value] if value.is_nan() && KEEP_NAN.split(' ').any(|keeps| keeps == name) => {
            return Ok(value.clone());
        }
        // As in SWI-Prolog 9.0, a NaN loses against any number.
        [nan, other] | [other, nan] if nan.is_nan() && matches!(name, "min" | "max") => {
            return Ok(other.clone());
        }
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
        // An operand may be infinite, but finite operands must give a finite result.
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
        "log" | "log2" | "log10" if sign.is_le() => return Err(Mishap::Undefined),
        "msb" | "lsb" if sign.is_le() => return Err(Mishap::NotPositive),
        "popcount" if sign.is_lt() => return Err(Mishap::Negative),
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
        "min" => extreme(left, right, Ordering::Less).clone(),
        "max" => extreme(left, right, Ordering::Greater).clone(),
        "copysign" if left.is_float() => float(f64::copysign),
        "copysign" if (left.float() < 0.0) == right.float().is_sign_negative() => left.clone(),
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
        "gcd" => integers(|a, b| (a >= 0 && b >= 0).then(|| a.gcd(&b)), gcd),
        "lcm" => integers(|_, _| None, lcm),
        "/\\" => integers(|a, b| Some(a & b), |a, b| a & b),
        "\\/" => integers(|a, b| Some(a | b), |a, b| a | b),
        "xor" => integers(|a, b| Some(a ^ b), |a, b| a ^ b),
        "<<" => shift(&left.big(), &right.big(), max_bits)?,
        ">>" => shift(&left.big(), &right.negate().big(), max_bits)?,
        _ => return Ok(None),
    }))
}

/// `min` or `max`. As in SWI-Prolog, `-0.0` is less than any other zero, and a float wins any other tie.
fn extreme<'n>(left: &'n Number, right: &'n Number, wanted: Ordering) -> &'n Number {
    let is_signed = |number: &Number| number.is_float() && number.float().is_sign_negative();
    let order = match left.compare(right) {
        Ordering::Equal if left.float() == 0.0 => is_signed(right).cmp(&is_signed(left)),
        order => order,
    };
    if order == wanted || order.is_eq() && left.is_float() { left } else { right }
}

/// Lehmer's algorithm. It runs Euclid's on the leading bits alone for as long as they give the right
/// quotients, and then applies all those rounds to the whole numbers at once.
fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    let (mut large, mut small) = (left.abs(), right.abs());
    if large < small {
        std::mem::swap(&mut large, &mut small);
    }
    // Each round makes both numbers smaller.
    while !small.is_zero() {
        let dropped = large.bits().saturating_sub(61);
        let [mut high, mut low] = [&large, &small].map(|number| (number >> dropped).to_i64().unwrap_or(0));
        // The next pair is `a * large + b * small` and `c * large + d * small`.
        let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
        while low + c != 0 && low + d != 0 && (high + a) / (low + c) == (high + b) / (low + d) {
            let quotient = (high + a) / (low + c);
            (a, b, c, d) = (c, d, a - quotient * c, b - quotient * d);
            (high, low) = (low, high - quotient * low);
        }
        (large, small) = match b {
            0 => (small.clone(), large % small),
            _ => (&large * a + &small * b, large * c + small * d),
        };
    }
    large
}

fn lcm(left: &BigInt, right: &BigInt) -> BigInt {
    if left.is_zero() { BigInt::ZERO } else { (left / gcd(left, right) * right).abs() }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gcd_and_lcm_agree_with_those_of_the_bigint_library() {
        let mut rng = Rng::with_seed(0);
        let mut number = || {
            let mut digit = || [0, 1, u32::MAX, rng.u32(..), rng.u32(..)][rng.usize(..5)];
            let digits = (0..digit() % 9).map(|_| digit()).collect();
            BigInt::new(if digit() % 3 == 0 { Sign::Minus } else { Sign::Plus }, digits)
        };
        for _ in 0..20_000 {
            let common = number() + 1;
            let (left, right): (BigInt, BigInt) = (number() * &common, number() * &common);
            assert_eq!((gcd(&left, &right), lcm(&left, &right)), (left.gcd(&right), left.lcm(&right)));
        }
    }
}
