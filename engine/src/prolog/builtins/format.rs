//! The directives of `format/2`.

use num_traits::Signed;

use super::world::column_after;
use super::{Args, arithmetic, integer, output, text};
use crate::builtin::{Fault, RunError};
use crate::limit::Limit;
use crate::prolog::error::{self, Raise, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, numbers};
use crate::term::{Number, Workspace};

/// The greatest precision that is passed to Rust's formatting. All later digits of a float are zeros.
const MOST_DIGITS: usize = 1100;

/// The directives that take an argument.
const CONVERSIONS: &str = "wpqkasicdDIrRfeg";

fn mistake(reason: &'static str) -> Box<Raise> {
    error::error("format", &[reason], None)
}

/// Writes a format with a list of arguments. What comes before a mistake is written too. It fails, and writes nothing,
/// if a directive may call the program; `format/2` in the library runs those.
pub fn format(machine: &mut Machine, [template, arguments, ..]: Args) -> Raised<bool> {
    let template = text::any_text(&mut machine.memory, template)?;
    if calls_program(machine, &template) {
        return Ok(false);
    }
    let arguments = super::items(&mut machine.memory, arguments)?.into_iter();
    let stop = machine.world.output.column;
    let mut formatter = Formatter { machine, arguments, pending: String::new(), fills: Vec::new(), stop };
    let outcome = formatter.run(&mut template.chars().peekable());
    formatter.flush()?;
    outcome.map(|()| true)
}

fn calls_program(machine: &mut Machine, template: &str) -> bool {
    let mut characters = template.chars();
    // Each round takes one directive.
    while characters.any(|c| c == '~') {
        match characters.find(|&c| !c.is_ascii_digit() && c != '*') {
            Some('`') => _ = characters.nth(1),
            Some('@' | 'W') => return true,
            Some('p') => {
                let portray = machine.memory.terms.atom("portray");
                let id = machine.loaded_procedure((portray, 1));
                if machine.database[id].clause_count() > 0 {
                    return true;
                }
            }
            _ => {}
        }
    }
    false
}

struct Formatter<'f, 'p> {
    machine: &'f mut Machine<'p>,
    arguments: std::vec::IntoIter<Cell>,
    /// The text since the last column stop, into which padding may still be inserted.
    pending: String,
    /// The positions in `pending` at which padding goes, each with its character.
    fills: Vec<(usize, char)>,
    /// The column of the last stop.
    stop: usize,
}

type Characters<'t> = std::iter::Peekable<std::str::Chars<'t>>;

impl Formatter<'_, '_> {
    fn flush(&mut self) -> Raised<()> {
        self.fills.clear();
        output::write(self.machine, &std::mem::take(&mut self.pending)).map(drop)
    }

    fn argument(&mut self) -> Raised<Cell> {
        self.arguments.next().ok_or_else(|| mistake("not enough arguments"))
    }

    fn run(&mut self, template: &mut Characters) -> Raised<()> {
        while let Some(c) = template.next() {
            let text = if c == '~' { self.directive(template)? } else { c.into() };
            self.pending.push_str(&text);
            self.machine.memory.spend(1 + text.len() as u64 / 8)?;
            if text.ends_with('\n') || self.pending.len() > self.machine.memory.limits.max_output as usize {
                self.flush()?;
                self.stop = 0;
            }
        }
        if self.arguments.len() > 0 { Err(mistake("too many arguments")) } else { Ok(()) }
    }

    /// The number between `~` and the letter.
    fn parameter(&mut self, template: &mut Characters) -> Raised<Option<usize>> {
        let number = if template.next_if_eq(&'*').is_some() {
            let argument = self.argument()?.as_integer().and_then(|value| u64::try_from(value).ok());
            Some(argument.ok_or_else(|| mistake("no or negative integer for `*' argument"))?)
        } else if template.next_if_eq(&'`').is_some() {
            template.next().map(u64::from)
        } else {
            let digits = std::iter::from_fn(|| template.next_if(char::is_ascii_digit)?.to_digit(10));
            digits.map(u64::from).reduce(|number, digit| number.saturating_mul(10).saturating_add(digit))
        };
        // The number is either a count of characters, which must fit in the output, or the code of a
        // character.
        let most = u64::from(self.machine.memory.limits.max_output.max(char::MAX.into()));
        if number.is_some_and(|number| number > most) {
            Err(Limit::Output.into())
        } else {
            Ok(number.map(|number| number as usize))
        }
    }

    fn directive(&mut self, template: &mut Characters) -> Raised<String> {
        let parameter = self.parameter(template)?;
        let letter = template.next().unwrap_or_default();
        if matches!(letter, 'N' | '|' | '+') {
            // These measure the pending text.
            self.machine.memory.spend(self.pending.len() as u64 / 16)?;
        }
        let column = || column_after(self.machine.world.output.column, &self.pending);
        Ok(match letter {
            '~' => "~".into(),
            'n' => "\n".repeat(parameter.unwrap_or(1)),
            'N' => "\n".repeat((column() > 0).into()),
            't' => {
                self.fills.push((
                    self.pending.len(),
                    parameter.and_then(|code| char::from_u32(code as u32)).unwrap_or(' '),
                ));
                String::new()
            }
            '|' => self.pad(parameter.unwrap_or_else(column))?,
            '+' => self.pad(self.stop + parameter.unwrap_or(8))?,
            _ => self.conversion(letter, parameter)?,
        })
    }

    /// Fills the pending text up to a column.
    fn pad(&mut self, stop: usize) -> Raised<String> {
        let missing = stop.saturating_sub(column_after(self.machine.world.output.column, &self.pending));
        if self.fills.is_empty() {
            self.fills.push((self.pending.len(), ' '));
        }
        let (mut padded, mut from, count) = (String::new(), 0, self.fills.len());
        for (index, &(at, fill)) in self.fills.iter().enumerate() {
            padded.push_str(&self.pending[std::mem::replace(&mut from, at)..at]);
            // If the padding cannot be shared evenly, the last positions get one character more.
            padded.extend(std::iter::repeat_n(
                fill,
                missing / count + usize::from(count - index <= missing % count),
            ));
        }
        self.pending = padded + &self.pending[from..];
        self.flush()?;
        self.stop = self.machine.world.output.column;
        Ok(String::new())
    }

    fn conversion(&mut self, letter: char, parameter: Option<usize>) -> Raised<String> {
        if letter == ':' {
            let message = format!("the format `~{letter}` is SWI-Prolog's, but is not available here");
            return Err(Fault::Error(Box::new(RunError::unsupported(message, "`~w` writes any term"))).into());
        }
        if !CONVERSIONS.contains(letter) {
            let name = self.machine.memory.atom(letter.encode_utf8(&mut [0; 4]));
            return Err(error::error("existence_error", &["format_character"], Some(name)));
        }
        let (argument, machine) = (self.argument()?, &mut *self.machine);
        let is_misfit = match letter {
            'a' => argument.is_structure(),
            's' => numbers::is_number(argument),
            'd' | 'D' | 'I' | 'r' | 'R' => numbers::is_float(&machine.memory, argument),
            _ => false,
        };
        if is_misfit {
            let at = CONVERSIONS.find(letter).unwrap_or_default();
            return Err(error::error("format_argument_type", &[&CONVERSIONS[at..=at]], Some(argument)));
        }
        Ok(match letter {
            'w' => output::text_of(&mut machine.memory, &machine.world.operators, argument, output::WRITE)?,
            'p' | 'q' => {
                output::text_of(&mut machine.memory, &machine.world.operators, argument, output::WRITEQ)?
            }
            'k' => output::canonical_text(&mut machine.memory, &machine.world.operators, argument)?,
            'a' => text::atomic(&mut machine.memory, argument)?,
            's' => text::any_text(&mut machine.memory, argument)?,
            'i' => String::new(),
            'c' => {
                integer(&mut machine.memory, argument)?;
                text::character(&machine.memory, argument)?.to_string().repeat(parameter.unwrap_or(1))
            }
            'd' | 'D' => decimal(
                &whole(machine, argument)?,
                parameter.unwrap_or(0),
                (letter == 'D').then_some((3, ',')),
            ),
            'I' => decimal(&whole(machine, argument)?, 0, Some((parameter.unwrap_or(3).max(1), '_'))),
            'r' | 'R' => {
                let radix = parameter.ok_or_else(|| mistake("r,R requires radix"))?;
                if !(2..=36).contains(&radix) {
                    return Err(error::domain("radix", Cell::index(radix)));
                }
                let digits = whole(machine, argument)?.big().to_str_radix(radix as u32);
                if letter == 'R' { digits.to_uppercase() } else { digits }
            }
            _ => {
                let (number, precision) = (arithmetic::number(machine, argument)?, parameter.unwrap_or(6));
                // A float is written from its exact value, which can have several hundred digits.
                let digits =
                    precision.min(MOST_DIGITS) as u64 + number.float().abs().log10().abs().min(400.0) as u64;
                machine.memory.spend(8 + 2 * digits + Number::steps_to_convert(number.words()))?;
                floating(&number, letter, precision)
            }
        })
    }
}

fn whole(machine: &mut Machine, argument: Cell) -> Raised<Number> {
    let number = arithmetic::number(machine, argument)?;
    if number.is_float() {
        return Err(error::expected("integer", numbers::write(&mut machine.memory, &number)));
    }
    machine.memory.spend(Number::steps_to_convert(number.words()))?;
    Ok(number)
}

/// An integer with a point before its last digits, and perhaps a separator between groups of so many digits.
fn decimal(number: &Number, decimals: usize, grouping: Option<(usize, char)>) -> String {
    let digits = number.big().magnitude().to_string();
    let digits = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - decimals);
    let mut text = String::from(if number.big().is_negative() { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        text.extend(
            grouping
                .filter(|(size, _)| index > 0 && (whole.len() - index) % size == 0)
                .map(|(_, separator)| separator),
        );
        text.push(digit);
    }
    if decimals > 0 { format!("{text}.{fraction}") } else { text }
}

/// As C's `%f`, `%e` and `%g`.
fn floating(number: &Number, letter: char, precision: usize) -> String {
    let (value, digits) = (number.float(), precision.min(MOST_DIGITS));
    let zeros = "0".repeat(precision - digits);
    let scientific = |digits: usize| {
        let text = format!("{value:.digits$e}");
        text.split_once('e').map_or((text.clone(), 0), |(mantissa, exponent)| {
            (mantissa.into(), exponent.parse::<i32>().unwrap_or(0))
        })
    };
    let trimmed = |text: String| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
    };
    match letter {
        'f' if !number.is_float() => {
            let point = if precision > 0 { "." } else { "" };
            format!("{}{point}{}", number.big(), "0".repeat(precision))
        }
        _ if !value.is_finite() => value.to_string().to_lowercase(),
        'f' => format!("{value:.digits$}{zeros}"),
        'e' => {
            let (mantissa, exponent) = scientific(digits);
            format!("{mantissa}{zeros}e{exponent:+03}")
        }
        _ => match scientific(digits.max(1) - 1) {
            (_, exponent) if (-4..digits.max(1) as i32).contains(&exponent) => {
                trimmed(format!("{value:.*}", (digits.max(1) as i32 - 1 - exponent) as usize))
            }
            (mantissa, exponent) => format!("{}e{exponent:+03}", trimmed(mantissa)),
        },
    }
}
