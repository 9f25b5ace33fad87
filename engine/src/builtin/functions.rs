//! The arithmetic functions. Where ISO leaves a choice, they follow SWI-Prolog.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Fault, Number};
use crate::limit::Limit;
use crate::syntax::shortened;

pub fn apply(name: &str, args: &[Number], max_bits: u64) -> Result<Number, Fault> {
    let value = match args {
        [] => constant(name),
        [value] => unary(name, value)?,
        [left, right] => binary(name, left, right, max_bits)?,
        _ => None,
    };
    match value {
        None => {
            let name = shortened(name);
            let message = match args.len() {
                0 => format!("`{name}` is not a number"),
                arity => format!("`{name}/{arity}` is not an arithmetic function"),
            };
            Err(Fault::error(
                "wrong-type",
                message,
                "to compare terms that are not numbers, use `=`, `\\=` or `@<`",
            ))
        }
        Some(Number::Float(value)) if value.is_nan() => Err(undefined("the result is undefined")),
        Some(Number::Float(value)) if value.is_infinite() => {
            Err(undefined("the result is too large for a float"))
        }
        Some(Number::Big(value)) if value.bits() > max_bits => Err(Limit::IntegerDigits.into()),
        Some(value) => Ok(value),
    }
}

fn undefined(message: &str) -> Fault {
    Fault::error("arithmetic-error", message, "rule the value out with a comparison in an earlier literal")
}

fn need_integer(name: &str) -> Fault {
    Fault::error(
        "wrong-type",
        format!("`{name}` needs integers"),
        "round the float first, as with `truncate`",
    )
}

fn constant(name: &str) -> Option<Number> {
    Some(match name {
        "pi" => Number::Float(std::f64::consts::PI),
        "e" => Number::Float(std::f64::consts::E),
        "epsilon" => Number::Float(f64::EPSILON),
        "max_integer" => Number::Small(i64::MAX),
        "min_integer" => Number::Small(i64::MIN),
        _ => return None,
    })
}

fn unary(name: &str, value: &Number) -> Result<Option<Number>, Fault> {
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
        "\\" | "succ" | "msb" if value.is_float() => return Err(need_integer(name)),
        "\\" => Number::Small(-1).subtract(value),
        "succ" => value.add(&Number::Small(1)),
        "log" | "log2" | "msb" if sign.is_le() => return Err(undefined("the result is undefined")),
        "msb" => Number::Small(value.big().bits() as i64 - 1),
        "integer" | "round" => rounded(f64::round),
        "truncate" => rounded(f64::trunc),
        "floor" => rounded(f64::floor),
        "ceiling" => rounded(f64::ceil),
        "float" => float(|value| value),
        "float_integer_part" => float(f64::trunc),
        "float_fractional_part" => float(f64::fract),
        "sqrt" => float(f64::sqrt),
        "exp" => float(f64::exp),
        "log" => float(f64::ln),
        "log2" => float(f64::log2),
        "sin" => float(f64::sin),
        "cos" => float(f64::cos),
        "tan" => float(f64::tan),
        "asin" => float(f64::asin),
        "acos" => float(f64::acos),
        "atan" => float(f64::atan),
        _ => return Ok(None),
    }))
}

fn binary(name: &str, left: &Number, right: &Number, max_bits: u64) -> Result<Option<Number>, Fault> {
    let floats = left.is_float() || right.is_float();
    let float = |function: fn(f64, f64) -> f64| Number::Float(function(left.float(), right.float()));
    let integers = |small, big| left.combine_integers(right, small, big);
    Ok(Some(match name {
        "+" => left.add(right),
        "-" => left.subtract(right),
        "*" => left.multiply(right),
        "min" => if left.compare(right).is_le() { left } else { right }.clone(),
        "max" => if left.compare(right).is_ge() { left } else { right }.clone(),
        "atan" | "atan2" => float(f64::atan2),
        "log" => float(|base, value| value.ln() / base.ln()),
        "**" | "^" if floats => float(f64::powf),
        "**" | "^" => power(name, left, right, max_bits)?,
        "//" | "mod" | "rem" | "div" | "gcd" | ">>" | "<<" | "/\\" | "\\/" | "xor" if floats => {
            return Err(need_integer(name));
        }
        "/" | "//" | "mod" | "rem" | "div" if right.float() == 0.0 => {
            return Err(undefined("division by zero"));
        }
        "/" if floats || !(&*left.big() % &*right.big()).is_zero() => float(|a, b| a / b),
        "/" | "//" => integers(i64::checked_div, |a, b| a / b),
        "rem" => integers(i64::checked_rem, |a, b| a % b),
        "mod" => integers(|a, b| (b > 0).then(|| a.rem_euclid(b)), BigInt::mod_floor),
        "div" => integers(|a, b| (b > 0).then(|| a.div_euclid(b)), BigInt::div_floor),
        "gcd" => integers(|a, b| (a >= 0 && b >= 0).then(|| a.gcd(&b)), BigInt::gcd),
        "/\\" => integers(|a, b| Some(a & b), |a, b| a & b),
        "\\/" => integers(|a, b| Some(a | b), |a, b| a | b),
        "xor" => integers(|a, b| Some(a ^ b), |a, b| a ^ b),
        "<<" => shift(&left.big(), &right.big(), max_bits)?,
        ">>" => shift(&left.big(), &right.negate().big(), max_bits)?,
        _ => return Ok(None),
    }))
}

fn shift(value: &BigInt, leftwards: &BigInt, max_bits: u64) -> Result<Number, Limit> {
    let by = leftwards.magnitude().to_u64().unwrap_or(u64::MAX);
    if leftwards.is_negative() || value.is_zero() {
        Ok((value >> by.min(value.bits() + 1)).into())
    } else if by > max_bits {
        Err(Limit::IntegerDigits)
    } else {
        Ok((value << by).into())
    }
}

fn power(name: &str, base: &Number, exponent: &Number, max_bits: u64) -> Result<Number, Fault> {
    let by = exponent.big();
    match base {
        Number::Small(0) if by.is_negative() => Err(undefined("division by zero")),
        Number::Small(0) => Ok(Number::Small(by.is_zero().into())),
        Number::Small(unit @ (1 | -1)) => Ok(Number::Small(if by.is_even() { 1 } else { *unit })),
        _ if by.is_negative() && name == "**" => Ok(Number::Float(base.float().powf(exponent.float()))),
        _ if by.is_negative() => {
            Err(Fault::error("wrong-type", "a negative power is not an integer", "make the base a float"))
        }
        _ => {
            let base = base.big();
            let by = by.to_u32().filter(|&by| (base.bits() - 1) * u64::from(by) <= max_bits);
            Ok(base.pow(by.ok_or(Limit::IntegerDigits)?).into())
        }
    }
}
