//! Character classes, and a cursor that skips or replaces the special characters that editors and PDFs
//! put into a text.

use super::composition::normal_form_c;

#[inline]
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
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric() || c == '_',
        false => unicode_ident::is_xid_continue(c) || ('₀'..='₉').contains(&c),
    }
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
