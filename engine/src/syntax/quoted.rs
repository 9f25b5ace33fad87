//! Quoted text and its escapes, in both directions.

use std::fmt::Write;

use super::chars::{self, Cursor};

const ESCAPES: [(char, char); 8] = [
    ('n', '\n'),
    ('t', '\t'),
    ('r', '\r'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0C'),
    ('v', '\x0B'),
    ('e', '\x1B'),
];

pub enum QuoteError {
    Unclosed,
    /// The offsets of the first bad escape.
    Escape(usize, usize),
}

/// Reads from an opening quote to the closing quote, or to the end of the line if there is none. After a
/// straight quote, a curly quote is an ordinary character. After a curly quote, either kind closes the
/// text.
pub fn read(cursor: &mut Cursor, out: &mut String) -> Result<(), QuoteError> {
    let (quote, curly) = (cursor.peek(), cursor.peek() != cursor.exact());
    let at_quote = |cursor: &Cursor| quote == if curly { cursor.peek() } else { cursor.exact() };
    let mut result = Ok(());
    // Accents are composed only where they are written directly, so that escapes can spell any text.
    let mut literal = String::new();
    cursor.bump();
    loop {
        let (start, closes) = (cursor.at, at_quote(cursor));
        let Some(c) = cursor.exact().filter(|&c| c != '\n') else {
            out.push_str(&literal);
            return Err(QuoteError::Unclosed);
        };
        cursor.bump();
        if closes && at_quote(cursor) {
            cursor.bump();
            literal.extend(quote);
        } else if closes || c == '\\' {
            out.push_str(&chars::composed(&literal));
            literal.clear();
            if closes {
                return result;
            }
            if !cursor.eat('\n') {
                match escape(cursor) {
                    Some(c) => out.push(c),
                    None => result = result.and(Err(QuoteError::Escape(start, cursor.taken))),
                }
            }
        } else {
            literal.push(c);
        }
    }
}

/// Reads what follows a backslash.
pub fn escape(cursor: &mut Cursor) -> Option<char> {
    let first = cursor.peek()?;
    let (radix, length) = match first {
        '0'..='7' => (8, None),
        'x' => (16, None),
        'u' => (16, Some(4)),
        'U' => (16, Some(8)),
        _ => {
            cursor.bump();
            return match first {
                '\\' | '\'' | '"' | '`' => Some(first),
                's' => Some(' '),
                _ => ESCAPES.iter().find(|(letter, _)| *letter == first).map(|&(_, c)| c),
            };
        }
    };
    if radix == 16 {
        cursor.bump();
    }
    let mut digits = String::new();
    while let Some(digit) = cursor.peek().filter(|c| c.is_digit(radix) && Some(digits.len()) != length) {
        digits.push(digit);
        cursor.bump();
    }
    match length {
        None => drop(cursor.eat('\\')),
        Some(length) if digits.len() < length => return None,
        Some(_) => {}
    }
    char::from_u32(u32::from_str_radix(&digits, radix).ok()?)
}

/// Writes the text in quotes, so that [`read`] returns the same text.
pub fn write(text: &str, quote: char, out: &mut String) {
    let stable = chars::composed(text) == text;
    out.push(quote);
    for c in text.chars() {
        if c == quote || c == '\\' {
            out.extend(['\\', c]);
        } else if let Some(&(letter, _)) = ESCAPES.iter().find(|(_, escaped)| *escaped == c) {
            out.extend(['\\', letter]);
        } else if c.is_control()
            || matches!(c, '\u{FFFE}' | '\u{FFFF}')
            || chars::plain(c) != Some(c)
            || !(stable || c.is_ascii())
        {
            let _ = write!(out, "\\x{:X}\\", u32::from(c));
        } else {
            out.push(c);
        }
    }
    out.push(quote);
}
