//! Finds the variables in the text of a goal, without the engine's reader.

use std::ops::Range;

pub fn is_subscript(c: char) -> bool {
    ('₀'..='₉').contains(&c)
}

/// The words outside quotes that start with a capital or with `_`.
fn places(text: &str) -> Vec<Range<usize>> {
    let continues_word = |c: char| c.is_alphanumeric() || c == '_';
    let (mut places, mut chars) = (Vec::new(), text.char_indices().peekable());
    while let Some((start, first)) = chars.next() {
        if matches!(first, '\'' | '"') {
            while let Some((_, c)) = chars.next().filter(|&(_, c)| c != first) {
                if c == '\\' {
                    chars.next();
                }
            }
        } else if continues_word(first) {
            while chars.next_if(|&(_, c)| continues_word(c)).is_some() {}
            if first.is_uppercase() || first == '_' {
                places.push(start..chars.peek().map_or(text.len(), |&(end, _)| end));
            }
        }
    }
    places
}

/// Each occurrence of a variable, `_` included.
pub fn variables(text: &str) -> Vec<&str> {
    places(text).into_iter().map(|place| &text[place]).collect()
}

pub fn replace_variables(text: &str, mut replacement: impl FnMut(&str) -> String) -> String {
    let (mut out, mut copied) = (String::new(), 0);
    for place in places(text) {
        out += &text[copied..place.start];
        copied = place.end;
        out += &replacement(&text[place]);
    }
    out + &text[copied..]
}
