//! Atoms, strings, and lists of characters. The library builds each predicate's modes from these.

use super::{Args, OnMemory, count, input, items, unify};
use crate::prolog::error::{self, Raised};
use crate::prolog::memory::{Cell, Memory, numbers};
use crate::syntax::float_text;
use crate::term::{Number, View, Workspace, atom};

/// For the limit on the size of a term, this many bytes of a text count as one symbol.
const BYTES_PER_SYMBOL: u64 = 4;
/// The steps that it takes to find the shortest text of a float.
const FLOAT_TO_TEXT: u64 = 8;

pub fn find(name: &str, arity: u32) -> Option<OnMemory> {
    Some(match (name, arity) {
        ("$convert", 4) => |memory, [from, term, to, result, _]| {
            let text = source(memory, from, term)?;
            give(memory, to, &text, result)
        },
        ("$join", 4) => join,
        ("$split", 3) => |memory, [text, separator, parts, ..]| {
            let (text, separator) = (atomic(memory, text)?, atomic(memory, separator)?);
            memory.spend(text.len() as u64 / 8)?;
            memory.check_list(text.matches(&separator).count())?;
            let found: Vec<Cell> = text.split(&separator).map(|part| memory.atom(part)).collect();
            let found = memory.list(&found, Cell::NIL);
            unify(memory, parts, found)
        },
        ("$change_case", 4) => |memory, [case, term, to, result, _]| {
            let text = atomic(memory, term)?;
            let is_upper = memory.atom_text(case) == Some("upper");
            memory.spend(text.len() as u64 / 2)?;
            let changed: String = text.chars().map(|c| other_case(c, is_upper)).collect();
            give(memory, to, &changed, result)
        },
        ("split_string", 4) => split_string,
        ("char_code", 2) => |memory, [character, code, ..]| {
            if memory.atom_text(character).is_none() && !character.is_reference() {
                return Err(error::expected("character", character));
            }
            if character.is_reference() {
                count(memory, code).map_err(|_| error::expected("integer", code))?;
            }
            let c = self::character(memory, if character.is_reference() { code } else { character })?;
            let name = memory.atom(c.encode_utf8(&mut [0; 4]));
            Ok(unify(memory, character, name)? && unify(memory, code, Cell::index(c as usize))?)
        },
        ("$code", 2) => |memory, [term, code, ..]| {
            let c = character(memory, term)?;
            unify(memory, code, Cell::index(c as usize))
        },
        ("$code_class", 2) => |memory, [code, class, ..]| {
            Ok(is_in_class(character(memory, code)?, memory.atom_text(class).unwrap_or_default()))
        },
        _ => return None,
    })
}

/// A character in upper or lower case. It stays as it is if that would take several characters.
fn other_case(c: char, is_upper: bool) -> char {
    fn only(mut characters: impl ExactSizeIterator<Item = char>) -> Option<char> {
        (characters.len() == 1).then(|| characters.next())?
    }
    if is_upper { only(c.to_uppercase()) } else { only(c.to_lowercase()) }.unwrap_or(c)
}

fn is_in_class(c: char, class: &str) -> bool {
    let is_graphic = !c.is_whitespace() && !c.is_control();
    match class {
        "alnum" => c.is_alphanumeric(),
        "alpha" => c.is_alphabetic(),
        "csym" | "prolog_identifier_continue" => c.is_alphanumeric() || c == '_',
        "csymf" => c.is_alphabetic() || c == '_',
        "prolog_var_start" => c.is_uppercase() || c == '_',
        "prolog_atom_start" => c.is_alphabetic() && !c.is_uppercase(),
        "prolog_symbol" => "#$&*+-./:<=>?@\\^~".contains(c),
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

/// The character that a resolved term stands for: a character code, or a text of one character.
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
pub fn atomic(memory: &mut Memory, term: Cell) -> Raised<String> {
    let text = match numbers::read(memory, term) {
        Some(Number::Small(value)) => itoa::Buffer::new().format(value).to_owned(),
        Some(Number::Float(value)) => {
            memory.steps += FLOAT_TO_TEXT;
            float_text(value)
        }
        Some(large) => {
            memory.spend(Number::steps_to_convert(large.words()))?;
            large.big().to_string()
        }
        None if term.as_constant().is_some() => memory.text(term).to_owned(),
        None => return Err(error::expected("text", term)),
    };
    memory.spend(2 + text.len() as u64 / 16)?;
    Ok(text)
}

/// As `atomic`, but the term may also be a list of characters or of codes.
pub fn any_text(memory: &mut Memory, term: Cell) -> Raised<String> {
    if term != Cell::NIL && memory.pair(term, atom::CONS).is_none() {
        return atomic(memory, term);
    }
    let characters = items(memory, term)?;
    memory.steps += characters.len() as u64 / 4;
    characters.into_iter().map(|item| character(memory, item)).collect()
}

/// The text of a term. The library names the kind of term that it expects: `atomic`, any `text`, or
/// `list` for a list or a string.
pub fn source(memory: &mut Memory, kind: Cell, term: Cell) -> Raised<String> {
    let is_string = term.as_constant().is_some() && memory.atom_text(term).is_none();
    match memory.atom_text(kind) {
        Some("atomic") => atomic(memory, term),
        Some("list") if !is_string && term != Cell::NIL && memory.pair(term, atom::CONS).is_none() => {
            Err(error::expected("list", term))
        }
        _ => any_text(memory, term),
    }
}

/// Unifies a term with a text as an `atom`, a `string`, `codes`, `chars` or a `number`. The last fails if the text is not a number.
pub fn give(memory: &mut Memory, kind: Cell, text: &str, result: Cell) -> Raised<bool> {
    memory.check_size(text.len() as u64 / BYTES_PER_SYMBOL)?;
    // The text is held twice while it is stored, and a cell has eight bytes.
    memory.check_room(text.len() as u64 / 4)?;
    let term = match memory.atom_text(kind).unwrap_or_default() {
        "atom" => memory.atom(text),
        "string" => memory.string(text),
        "number" => match input::number(memory, text) {
            Some(number) => number,
            None => return Ok(false),
        },
        kind => {
            let is_codes = kind == "codes";
            memory.check_list(text.chars().count())?;
            let item = |c: char| {
                if is_codes { Cell::index(c as usize) } else { memory.atom(c.encode_utf8(&mut [0; 4])) }
            };
            let items: Vec<Cell> = text.chars().map(item).collect();
            memory.list(&items, Cell::NIL)
        }
    };
    unify(memory, result, term)
}

fn join(memory: &mut Memory, [parts, separator, to, result, _]: Args) -> Raised<bool> {
    let (separator, mut joined) = (atomic(memory, separator)?, String::new());
    for (index, part) in items(memory, parts)?.into_iter().enumerate() {
        joined.push_str(if index == 0 { "" } else { &separator });
        joined.push_str(&atomic(memory, part)?);
        memory.check_size(joined.len() as u64 / BYTES_PER_SYMBOL)?;
    }
    give(memory, to, &joined, result)
}

/// Padding is removed from both ends of the whole text first. So if the separators are also padding,
/// separators at the ends give no empty strings.
fn split_string(memory: &mut Memory, [text, separators, padding, parts, _]: Args) -> Raised<bool> {
    let (text, separators, padding) =
        (any_text(memory, text)?, any_text(memory, separators)?, any_text(memory, padding)?);
    memory.spend((text.len() + separators.len() + padding.len()) as u64 / 4)?;
    let [separators, padding] =
        [separators, padding].map(|set| set.chars().collect::<rustc_hash::FxHashSet<char>>());
    let (is_separator, is_padding) = (|c| separators.contains(&c), |c| padding.contains(&c));
    let (mut rest, mut found) = (Some(text.trim_matches(is_padding)), Vec::new());
    // Each round takes a separator.
    while let Some(text) = rest {
        let text = text.trim_start_matches(is_padding);
        let (part, after) = text.split_once(is_separator).unzip();
        found.push(memory.string(part.unwrap_or(text).trim_end_matches(is_padding)));
        memory.check_list(found.len())?;
        rest = after;
    }
    let found = memory.list(&found, Cell::NIL);
    unify(memory, parts, found)
}
