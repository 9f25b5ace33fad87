//! Character classes, and a cursor that skips or replaces the special characters that editors and PDFs
//! put into a text.

use unicode_normalization::char::{canonical_combining_class, compose, decompose_canonical};

use crate::sorting::sort_by_rank;

pub fn is_symbol(c: char) -> bool {
    matches!(
        c,
        '+' | '-' | '*' | '/' | '\\' | '^' | '<' | '>' | '=' | '~' | ':' | '.' | '?' | '@' | '#' | '&' | '$'
    )
}

pub fn starts_variable(c: char) -> bool {
    c == '_' || c.is_uppercase() && unicode_ident::is_xid_start(c)
}

pub fn starts_name(c: char) -> bool {
    !c.is_uppercase() && unicode_ident::is_xid_start(c)
}

/// Subscript digits may stand in a name, so that a variable can be copied from a tree and read again.
#[inline]
pub fn continues_word(c: char) -> bool {
    unicode_ident::is_xid_continue(c) || ('₀'..='₉').contains(&c)
}

/// The character that replaces `c` everywhere, even in quotes. Returns `None` if `c` is invisible and is
/// skipped.
pub fn plain(c: char) -> Option<char> {
    match c {
        '\u{AD}'
        | '\u{200B}'..='\u{200F}'
        | '\u{202A}'..='\u{202E}'
        | '\u{2060}'..='\u{2069}'
        | '\u{FEFF}' => None,
        '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        '\u{2212}' | '\u{2010}' | '\u{2011}' => Some('-'),
        '\u{1A}' => Some(' '),
        _ if !c.is_ascii() && c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}

/// The ASCII character that `c` stands for outside quotes.
pub fn straight(c: char) -> char {
    match c {
        '‘' | '’' | '‚' | '′' => '\'',
        '“' | '”' | '„' => '"',
        '–' | '—' => '-',
        '∗' => '*',
        _ => c,
    }
}

/// The text in Unicode's composed form (NFC), with Latin ligatures taken apart.
pub fn composed(text: &str) -> std::borrow::Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    for c in normal_form_c(text) {
        match c {
            'ﬀ'..='ﬄ' => out.push_str(["ff", "fi", "fl", "ffi", "ffl"][c as usize - 'ﬀ' as usize]),
            _ => out.push(c),
        }
    }
    out.into()
}

/// The crate's own `nfc` would also link its tables of compatibility forms, which are a large part of the page's
/// download. This follows the three steps of Unicode Standard Annex 15 with the canonical tables alone.
fn normal_form_c(text: &str) -> Vec<char> {
    let mut parts = Vec::with_capacity(text.len());
    text.chars().for_each(|c| decompose_canonical(c, |part| parts.push(part)));
    for marks in parts.split_mut(|&c| !is_mark(c)).filter(|marks| marks.len() > 1) {
        sort_by_rank(marks, |&mark| canonical_combining_class(mark).into());
    }
    let (mut out, mut base): (Vec<char>, Option<usize>) = (Vec::with_capacity(parts.len()), None);
    for c in parts {
        // A character joins the last base, unless a mark of its own class or of a higher one stands between them.
        let is_reachable = |&at: &usize| {
            at + 1 == out.len()
                || canonical_combining_class(out[out.len() - 1]) < canonical_combining_class(c)
        };
        match base.filter(is_reachable).and_then(|at| Some((at, compose(out[at], c)?))) {
            Some((at, joined)) => out[at] = joined,
            None => {
                base = if is_mark(c) { base } else { Some(out.len()) };
                out.push(c);
            }
        }
    }
    out
}

pub fn is_mark(c: char) -> bool {
    canonical_combining_class(c) != 0
}

/// Whether a byte is a whole character that is never skipped or replaced.
#[inline]
fn is_plain_ascii(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\n')
}

/// A position in a text, always at a visible character or at the end.
#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    /// The offset of `current`.
    pub at: usize,
    /// The offset just after the last character taken.
    pub taken: usize,
    width: usize,
    current: Option<char>,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Self { text, at: 0, taken: 0, width: 0, current: None };
        cursor.bump();
        cursor
    }

    /// The next character, as it is read inside quotes.
    #[inline]
    pub fn exact(&self) -> Option<char> {
        self.current
    }

    /// The next character, as it is read outside quotes.
    #[inline]
    pub fn peek(&self) -> Option<char> {
        self.current.map(|c| if c.is_ascii() { c } else { straight(c) })
    }

    pub fn ahead(&self, skip: usize) -> Option<char> {
        let mut cursor = self.clone();
        (0..skip).for_each(|_| cursor.bump());
        cursor.peek()
    }

    #[inline]
    pub fn bump(&mut self) {
        self.at += self.width;
        self.taken = self.at;
        match self.text.as_bytes().get(self.at) {
            Some(&byte) if is_plain_ascii(byte) => (self.current, self.width) = (Some(byte.into()), 1),
            _ => self.load(),
        }
    }

    #[cold]
    fn load(&mut self) {
        for c in self.text[self.at..].chars() {
            self.width = if self.text[self.at..].starts_with("\r\n") { 2 } else { c.len_utf8() };
            self.current = plain(c);
            if self.current.is_some() {
                return;
            }
            self.at += self.width;
        }
        (self.current, self.width) = (None, 0);
    }

    #[inline]
    pub fn eat(&mut self, c: char) -> bool {
        let found = self.peek() == Some(c);
        if found {
            self.bump();
        }
        found
    }

    #[inline]
    pub fn take_while(&mut self, test: impl Fn(char) -> bool, out: &mut String) {
        while let Some(c) = self.peek().filter(|&c| test(c)) {
            out.push(c);
            // The plain characters that follow are taken at once, as if they were part of this one.
            let rest = &self.text[self.at + self.width..];
            let run = rest.bytes().take_while(|&byte| is_plain_ascii(byte) && test(byte.into())).count();
            out.push_str(&rest[..run]);
            self.width += run;
            self.bump();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_composed_form_is_that_of_the_crate() {
        use unicode_normalization::UnicodeNormalization;
        // Letters, marks of several classes, Hangul, and characters that are excluded from composition.
        let letters: Vec<char> = "aeoAuéǖΩÅ가각ᄀ\u{1161}\u{11A8}\u{301}\u{304}\u{308}\u{323}\u{328}\u{31B}\u{344}\u{958}\u{9C7}\u{9BE}\u{F73}".chars().collect();
        let mut random = fastrand::Rng::with_seed(1);
        let mixed = (0..50_000).map(|_| (0..6).map(|_| letters[random.usize(..letters.len())]).collect());
        for text in ('\0'..'\u{30000}').map(String::from).chain(mixed) {
            assert!(text.nfc().eq(normal_form_c(&text)), "{text:?}");
        }
    }
}
