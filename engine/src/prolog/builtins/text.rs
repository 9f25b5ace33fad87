//! Atoms, strings, and lists of characters. The library builds each predicate's modes from these.

use super::{Args, Test, count, input, integer, items, output, unify};
use crate::limit::Limit;
use crate::prolog::error::{self, Raised};
use crate::prolog::machine::Machine;
use crate::prolog::memory::{Cell, Memory, numbers};
use crate::term::{View, atom};

/// A text of more bytes than this for each symbol that a term may have is too large.
const BYTES_PER_SYMBOL: u64 = 4;

pub fn find(name: &str, arity: u32) -> Option<Test> {
    Some(match (name, arity) {
        ("$convert", 4) => |machine, [from, term, to, result, _]| {
            let text = source(machine, from, term)?;
            give(machine, to, &text, result)
        },
        ("$text_length", 3) => |machine, [from, term, length, ..]| {
            let characters = source(machine, from, term)?.chars().count();
            if !length.is_reference() {
                integer(&machine.memory, length)?;
            }
            unify(machine, length, Cell::index(characters))
        },
        ("$join", 4) => join,
        ("$split", 3) => |machine, [text, separator, parts, ..]| {
            let (text, separator) = (atomic(machine, text)?, atomic(machine, separator)?);
            let found: Vec<Cell> = text.split(&separator).map(|part| machine.memory.atom(part)).collect();
            let found = machine.memory.list(&found, Cell::NIL);
            unify(machine, parts, found)
        },
        ("$substring", 5) => substring,
        ("$positions", 3) => positions,
        ("$change_case", 4) => |machine, [case, term, to, result, _]| {
            let text = atomic(machine, term)?;
            let is_upper = machine.memory.atom_text(case) == Some("upper");
            let changed: String = text.chars().map(|c| other_case(c, is_upper)).collect();
            give(machine, to, &changed, result)
        },
        ("split_string", 4) => split_string,
        ("char_code", 2) => |machine, [character, code, ..]| {
            if machine.memory.atom_text(character).is_none() && !character.is_reference() {
                return Err(error::expected("character", character));
            }
            if character.is_reference() {
                count(&machine.memory, code).map_err(|_| error::expected("integer", code))?;
            }
            let c =
                self::character(&machine.memory, if character.is_reference() { code } else { character })?;
            let name = machine.memory.atom(c.encode_utf8(&mut [0; 4]));
            Ok(unify(machine, character, name)? && unify(machine, code, Cell::index(c as usize))?)
        },
        ("$code", 2) => |machine, [term, code, ..]| {
            let c = character(&machine.memory, term)?;
            unify(machine, code, Cell::index(c as usize))
        },
        ("$code_class", 2) => |machine, [code, class, ..]| {
            let memory = &machine.memory;
            Ok(is_in_class(character(memory, code)?, memory.atom_text(class).unwrap_or_default()))
        },
        _ => return None,
    })
}

/// A character whose other case is one character too.
fn other_case(c: char, is_upper: bool) -> char {
    let changed: String = if is_upper { c.to_uppercase().collect() } else { c.to_lowercase().collect() };
    changed.parse().unwrap_or(c)
}

fn is_in_class(c: char, class: &str) -> bool {
    let is_graphic = !c.is_whitespace() && !c.is_control();
    match class {
        "alnum" => c.is_alphanumeric(),
        "alpha" => c.is_alphabetic(),
        "csym" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "ascii" => c.is_ascii(),
        "white" => matches!(c, ' ' | '\t'),
        "cntrl" => c.is_control(),
        "digit" => c.is_ascii_digit(),
        "space" => c.is_whitespace(),
        "lower" => c.is_lowercase(),
        "upper" => c.is_uppercase(),
        "punct" => is_graphic && !c.is_alphanumeric(),
        "graph" => is_graphic,
        "print" => !c.is_control(),
        "end_of_line" => matches!(c, '\n'..='\r'),
        "newline" => c == '\n',
        "period" => matches!(c, '.' | '!' | '?'),
        "quote" => matches!(c, '\'' | '"' | '`'),
        _ => false,
    }
}

/// A resolved code, or text of one character.
pub fn character(memory: &Memory, term: Cell) -> Raised<char> {
    match (term.as_integer(), term.as_constant().map(|constant| memory.terms.view(constant))) {
        (Some(code), _) => u32::try_from(code)
            .ok()
            .and_then(char::from_u32)
            .ok_or_else(|| error::expected("character_code", term)),
        (_, Some(View::Atom(text) | View::String(text))) => {
            text.parse().map_err(|_| error::expected("character", term))
        }
        _ => Err(error::expected("character", term)),
    }
}

/// The text of a resolved atom, string or number.
pub fn atomic(machine: &mut Machine, term: Cell) -> Raised<String> {
    let text = match term.as_constant().map(|constant| machine.memory.terms.view(constant)) {
        Some(View::Atom(text) | View::String(text)) => text.to_owned(),
        _ if numbers::read(&machine.memory, term).is_some() => output::text_of(machine, term, output::WRITE)?,
        _ => return Err(error::expected("text", term)),
    };
    machine.memory.steps += 2 + text.len() as u64 / 16;
    Ok(text)
}

/// As `atomic`, or of a list of characters or codes.
pub fn any_text(machine: &mut Machine, term: Cell) -> Raised<String> {
    if term != Cell::NIL && machine.memory.pair(term, atom::CONS).is_none() {
        return atomic(machine, term);
    }
    let characters = items(&mut machine.memory, term)?;
    characters.into_iter().map(|item| character(&machine.memory, item)).collect()
}

/// The text of a term of the kind that the library names: `atomic`, `text`, or `list` for text that is no atom.
fn source(machine: &mut Machine, kind: Cell, term: Cell) -> Raised<String> {
    let memory = &machine.memory;
    let is_string = term.as_constant().is_some() && memory.atom_text(term).is_none();
    match memory.atom_text(kind) {
        Some("atomic") => atomic(machine, term),
        Some("list") if !is_string && term != Cell::NIL && memory.pair(term, atom::CONS).is_none() => {
            Err(error::expected("list", term))
        }
        _ => any_text(machine, term),
    }
}

/// Unifies a term with a text as an `atom`, a `string`, `codes`, `chars` or a `number`. The last fails if it is none.
pub fn give(machine: &mut Machine, kind: Cell, text: &str, result: Cell) -> Raised<bool> {
    let memory = &mut machine.memory;
    memory.check_size(text.len() as u64 / BYTES_PER_SYMBOL)?;
    let term = match memory.atom_text(kind).unwrap_or_default() {
        "atom" => memory.atom(text),
        "string" => memory.string(text),
        "number" => match input::number(memory, text) {
            Some(number) => number,
            None => return Ok(false),
        },
        kind => {
            let is_codes = kind == "codes";
            memory.check_size(2 * text.chars().count() as u64)?;
            let item = |c: char| {
                if is_codes { Cell::index(c as usize) } else { memory.atom(c.encode_utf8(&mut [0; 4])) }
            };
            let items: Vec<Cell> = text.chars().map(item).collect();
            memory.list(&items, Cell::NIL)
        }
    };
    unify(machine, result, term)
}

fn join(machine: &mut Machine, [parts, separator, to, result, _]: Args) -> Raised<bool> {
    let (separator, mut joined) = (atomic(machine, separator)?, String::new());
    for (index, part) in items(&mut machine.memory, parts)?.into_iter().enumerate() {
        joined.push_str(if index == 0 { "" } else { &separator });
        joined.push_str(&atomic(machine, part)?);
        machine.memory.check_size(joined.len() as u64 / BYTES_PER_SYMBOL)?;
    }
    give(machine, to, &joined, result)
}

/// The characters from a position on, so many of them. The library has checked that they are there.
fn substring(machine: &mut Machine, [term, before, length, to, result]: Args) -> Raised<bool> {
    let (before, length) = (count(&machine.memory, before)?, count(&machine.memory, length)?);
    let text: String = atomic(machine, term)?.chars().skip(before as usize).take(length as usize).collect();
    give(machine, to, &text, result)
}

/// The positions at which a text stands in another, overlapping ones too.
fn positions(machine: &mut Machine, [whole, part, result, ..]: Args) -> Raised<bool> {
    let (whole, part) = (atomic(machine, whole)?, atomic(machine, part)?);
    let memory = &mut machine.memory;
    memory.steps += whole.len() as u64 * (part.len() as u64 / 256 + 1) / 4;
    if memory.steps > memory.limits.max_steps {
        return Err(Limit::Steps.into());
    }
    let starts = whole.char_indices().map(|(at, _)| at).chain([whole.len()]).enumerate();
    let found: Vec<Cell> = starts
        .filter(|&(_, at)| whole[at..].starts_with(&part))
        .map(|(index, _)| Cell::index(index))
        .collect();
    memory.check_size(2 * found.len() as u64)?;
    let found = memory.list(&found, Cell::NIL);
    unify(machine, result, found)
}

/// Padding is taken off the ends of the whole first. So where the separators are padding too, a run
/// of them gives no empty strings at the ends.
fn split_string(machine: &mut Machine, [text, separators, padding, parts, _]: Args) -> Raised<bool> {
    let (text, separators, padding) =
        (any_text(machine, text)?, any_text(machine, separators)?, any_text(machine, padding)?);
    let [separators, padding] =
        [separators, padding].map(|set| set.chars().collect::<rustc_hash::FxHashSet<char>>());
    let (is_separator, is_padding) = (|c| separators.contains(&c), |c| padding.contains(&c));
    let (mut rest, mut found) = (Some(text.trim_matches(is_padding)), Vec::new());
    // Each round takes a separator.
    while let Some(text) = rest {
        let text = text.trim_start_matches(is_padding);
        let (part, after) = text.split_once(is_separator).unzip();
        found.push(machine.memory.string(part.unwrap_or(text).trim_end_matches(is_padding)));
        machine.memory.check_size(2 * found.len() as u64)?;
        rest = after;
    }
    let found = machine.memory.list(&found, Cell::NIL);
    unify(machine, parts, found)
}
