//! From characters to tokens.

use std::ops::Range;

use num_bigint::BigInt;

use super::chars::{self, Cursor};
use super::composition;
use super::quoted::{self, QuoteError};
use super::{Problem, Span};
use crate::limit::LimitName;
use crate::options::Limits;
use crate::term::{Number, Term, Terms, atom};
use crate::wording::grouped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name(Term),
    Variable(Term),
    Number(Term),
    /// The text between double quotes, as a string.
    String(Term),
    /// The text between back quotes, as a string.
    Codes(Term),
    Open(char),
    Close(char),
    Comma,
    Bar,
    FullStop,
    /// Text that cannot be read, and whose error has been reported. `ends` is true if the text seems to
    /// contain the clause's full stop.
    Bad {
        ends: bool,
    },
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// White space or a comment comes before the token.
    pub spaced: bool,
    /// It is the first token of its line.
    pub starts_line: bool,
}

/// The length of a text up to and including the full stop of its first clause. It is `None` if more text must
/// follow before the clause ends.
pub fn clause_length(text: &str, terms: &mut Terms, limits: &Limits) -> Option<usize> {
    let mut lexer = Lexer::new(text, 0, limits.max_integer_digits);
    // The loop ends because each token but `End` takes some of the text.
    loop {
        let token = lexer.next(terms);
        match token.kind {
            Kind::End => return None,
            Kind::FullStop | Kind::Bad { ends: true } => return Some(token.span.end as usize),
            _ => lexer.problems.clear(),
        }
    }
}

/// Where each token of a text is.
pub fn token_ranges(text: &str, terms: &mut Terms, limits: &Limits) -> Vec<Range<usize>> {
    let mut lexer = Lexer::new(text, 0, limits.max_integer_digits);
    let next = || {
        let Token { kind, span, .. } = lexer.next(terms);
        lexer.problems.clear();
        (kind != Kind::End).then_some(span.start as usize..span.end as usize)
    };
    std::iter::from_fn(next).collect()
}

/// Parses a text that is exactly one number, with or without a sign.
pub fn number(text: &str, terms: &mut Terms, limits: &Limits) -> Option<Term> {
    let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
    let token = Lexer::new(digits, 0, limits.max_integer_digits).next(terms);
    let Token { kind: Kind::Number(number), spaced: false, span, .. } = token else { return None };
    let number = Number::of(terms.view(number)).filter(|_| span.end as usize == digits.len())?;
    Some(if text.starts_with('-') { number.negate() } else { number }.into_term(terms))
}

pub struct Lexer<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    base: u32,
    max_digits: u32,
    word: String,
    previous: Kind,
    pub problems: Vec<Problem>,
    /// The inside of the first `/** <examples> … */` comment, as offsets in the text. SWISH keeps a
    /// file's queries there.
    pub examples: Option<Range<usize>>,
    /// The place of a number such as `1 2`, in which a space is not followed by a group of three digits.
    pub odd_number: Option<Span>,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, base: u32, max_digits: u32) -> Self {
        let mut cursor = Cursor::new(text);
        if text.starts_with("#!") {
            cursor.take_while(|c| c != '\n', &mut String::new());
        }
        Self {
            text,
            cursor,
            base,
            max_digits,
            word: String::new(),
            previous: Kind::End,
            problems: Vec::new(),
            examples: None,
            odd_number: None,
        }
    }

    pub fn next(&mut self, terms: &mut Terms) -> Token {
        let before = self.cursor.at;
        let starts_line = self.layout() || self.previous == Kind::End;
        let start = self.cursor.at;
        // A bracket after `¬` counts as spaced, so that `¬(a, b)` negates a conjunction and is not a term
        // with two arguments.
        let spaced = start > before || self.word == "¬";
        self.word.clear();
        let kind = self.token(terms, start).unwrap_or_else(|(problem, ends)| {
            self.problems.push(*problem);
            Kind::Bad { ends }
        });
        self.previous = kind;
        Token { kind, span: self.span(start), spaced, starts_line }
    }

    fn span(&self, start: usize) -> Span {
        Span { start: self.base + start as u32, end: self.base + self.cursor.taken.max(start) as u32 }
    }

    /// Skips spaces and comments, and says whether a line ended among them.
    fn layout(&mut self) -> bool {
        let mut newline = false;
        loop {
            match self.cursor.peek() {
                Some('%') => {
                    while self.cursor.peek().is_some_and(|c| c != '\n') {
                        self.cursor.bump();
                    }
                }
                Some('/') if self.cursor.ahead(1) == Some('*') => newline |= self.block_comment(),
                Some(c) if c.is_whitespace() => {
                    newline |= c == '\n';
                    self.cursor.bump();
                }
                _ => return newline,
            }
        }
    }

    fn block_comment(&mut self) -> bool {
        let start = self.cursor.at;
        self.cursor.bump();
        self.cursor.bump();
        let opening = self.span(start);
        let mut newline = false;
        let first = self.cursor.at;
        while let Some(c) = self.cursor.peek() {
            let last = self.cursor.at;
            self.cursor.bump();
            newline |= c == '\n';
            if c == '*' && self.cursor.eat('/') {
                if self.text[first..last].trim_start_matches('*').trim_start().starts_with("<examples>") {
                    self.examples.get_or_insert(first..last);
                }
                return newline;
            }
        }
        self.problems.push(Problem::error(
            "unclosed-comment",
            opening,
            "this comment is never closed",
            "close it with `*/`",
        ));
        newline
    }

    fn token(&mut self, terms: &mut Terms, start: usize) -> Result<Kind, Failure> {
        let Some(c) = self.cursor.peek() else { return Ok(Kind::End) };
        let kind = match c {
            '(' | '[' | '{' => Kind::Open(c),
            ')' | ']' | '}' => Kind::Close(c),
            ',' => Kind::Comma,
            '|' => Kind::Bar,
            ';' => Kind::Name(atom::OR),
            '!' => Kind::Name(atom::CUT),
            '←' | '⟵' => Kind::Name(atom::NECK),
            '¬' => {
                self.word.push(c);
                Kind::Name(atom::NOT)
            }
            '0'..='9' => return self.number(terms, start).map(Kind::Number),
            '\'' | '"' | '`' => return self.quoted(terms, start, c),
            _ if chars::is_symbol(c) => return Ok(self.symbols(terms)),
            _ if chars::starts_variable(c) => return Ok(Kind::Variable(self.word(terms))),
            _ if chars::starts_name(c) => return Ok(Kind::Name(self.word(terms))),
            _ => {
                self.cursor.bump();
                return Err(failure(super::mistakes::character(c, self.span(start))));
            }
        };
        self.cursor.bump();
        Ok(kind)
    }

    fn word(&mut self, terms: &mut Terms) -> Term {
        self.cursor.take_while(chars::continues_word, &mut self.word);
        terms.atom(&chars::composed(&self.word))
    }

    fn symbols(&mut self, terms: &mut Terms) -> Kind {
        while let Some(c) = self.cursor.peek().filter(|&c| chars::is_symbol(c)) {
            // Two cases split a run of symbols: `p:-\+q`, which is common on slides, and a comment
            // directly after a full stop.
            let apart = match c {
                '\\' => self.word == ":-" || self.word == "?-",
                '/' => self.word == "." && self.cursor.ahead(1) == Some('*'),
                _ => false,
            };
            if apart {
                break;
            }
            self.word.push(c);
            self.cursor.bump();
        }
        // A full stop after `)` needs no space, because answer-set programs are often written as
        // `p(a).p(b).`
        let ends = |c: char| c.is_whitespace() || matches!(c, '%' | '/') || self.previous == Kind::Close(')');
        if self.word == "." && self.cursor.peek().is_none_or(ends) {
            Kind::FullStop
        } else {
            Kind::Name(terms.atom(&self.word))
        }
    }

    fn quoted(&mut self, terms: &mut Terms, start: usize, quote: char) -> Result<Kind, Failure> {
        let width = self.cursor.exact().map_or(1, char::len_utf8) as u32;
        match quoted::read(&mut self.cursor, &mut self.word) {
            Ok(()) => {
                let kind = match quote {
                    '\'' => Kind::Name(terms.atom(&self.word)),
                    '"' => Kind::String(terms.string(&self.word)),
                    _ => Kind::Codes(terms.string(&self.word)),
                };
                self.word.clear();
                Ok(kind)
            }
            Err(QuoteError::Escape(from, to)) => {
                Err(bad_escape(Span { start: self.base + from as u32, end: self.base + to as u32 }))
            }
            Err(QuoteError::Unclosed) => {
                let start = self.base + start as u32;
                let hint =
                    format!("close it with `{quote}` on the same line; within quotes, write a quote twice");
                let span = Span { start, end: start + width };
                let problem = Problem::error("unmatched-quote", span, "this quote is never closed", hint);
                let code = self.word.split('%').next().unwrap_or_default();
                Err((Box::new(problem), code.trim_end().ends_with('.')))
            }
        }
    }

    fn number(&mut self, terms: &mut Terms, start: usize) -> Result<Term, Failure> {
        self.digits(10);
        // The loop ends because each round takes a digit.
        while self.cursor.peek() == Some(' ') && self.digit_at(1, 10) {
            self.cursor.bump();
            let before = self.word.len();
            self.digits(10);
            if self.word.len() != before + 3 {
                self.odd_number = Some(self.span(start));
            }
        }
        let next = self.cursor.peek();
        if self.word == "0" && next == Some('\'') {
            return self.character_code(terms, start);
        }
        let radix = match next {
            Some('x') if self.word == "0" => Some(16),
            Some('o') if self.word == "0" => Some(8),
            Some('b') if self.word == "0" => Some(2),
            Some('\'') => self.word.parse().ok().filter(|radix| (2..=36).contains(radix)),
            _ => None,
        };
        if let Some(radix) = radix.filter(|&radix| self.digit_at(1, radix)) {
            self.cursor.bump();
            self.word.clear();
            self.digits(radix);
            return self.integer(terms, start, radix);
        }
        let whole = self.word.len();
        if next == Some('.') && self.digit_at(1, 10) {
            self.word.push('.');
            self.cursor.bump();
            self.digits(10);
            if let Some(value) = self.special_float() {
                return Ok(terms.float(value));
            }
        }
        if matches!(self.cursor.peek(), Some('e' | 'E')) {
            let signed = usize::from(matches!(self.cursor.ahead(1), Some('+' | '-')));
            if self.digit_at(1 + signed, 10) {
                for _ in 0..=signed {
                    self.word.extend(self.cursor.peek());
                    self.cursor.bump();
                }
                self.digits(10);
            }
        }
        if self.word.len() == whole {
            return self.integer(terms, start, 10);
        }
        let value = self.word.parse().ok().filter(|value: &f64| value.is_finite());
        value.map(|value| terms.float(value)).ok_or_else(|| {
            let hint = "the largest float is about 1.8e308; integers can be larger";
            failure(Problem::error("bad-number", self.span(start), "this float is too large", hint))
        })
    }

    /// Reads the rest of `1.0Inf` or `1.5NaN`, if it follows.
    fn special_float(&mut self) -> Option<f64> {
        let follows = |word: &str| (0..).zip(word.chars()).all(|(at, c)| self.cursor.ahead(at) == Some(c));
        let (_, value) =
            [("Inf", f64::INFINITY), ("NaN", f64::NAN)].into_iter().find(|(word, _)| follows(word))?;
        (0..3).for_each(|_| self.cursor.bump());
        Some(value)
    }

    fn digit_at(&self, skip: usize, radix: u32) -> bool {
        self.cursor.ahead(skip).is_some_and(|c| c.is_digit(radix))
    }

    fn digits(&mut self, radix: u32) {
        loop {
            self.cursor.take_while(|c| c.is_digit(radix), &mut self.word);
            if self.cursor.peek() != Some('_') {
                return;
            }
            // A long number may go on in the next line after a `_`.
            let mut ahead = self.cursor.clone();
            ahead.bump();
            ahead.take_while(char::is_whitespace, &mut String::new());
            if !ahead.peek().is_some_and(|c| c.is_digit(radix)) {
                return;
            }
            self.cursor = ahead;
        }
    }

    fn integer(&mut self, terms: &mut Terms, start: usize, radix: u32) -> Result<Term, Failure> {
        if self.word.len() > self.max_digits as usize {
            let message = format!("this integer has more than {} digits", grouped(self.max_digits.into()));
            return Err(failure(Problem::past_limit(LimitName::IntegerDigits, self.span(start), message)));
        }
        Ok(match i64::from_str_radix(&self.word, radix) {
            Ok(value) => terms.integer(value),
            Err(_) => terms.big_integer(BigInt::parse_bytes(self.word.as_bytes(), radix).unwrap_or_default()),
        })
    }

    /// Reads the rest of `0'c`. The cursor is at the quote.
    fn character_code(&mut self, terms: &mut Terms, start: usize) -> Result<Term, Failure> {
        self.cursor.bump();
        let code = if self.cursor.eat('\\') {
            quoted::escape(&mut self.cursor)
        } else if self.cursor.eat('\'') {
            self.cursor.eat('\'');
            Some('\'')
        } else {
            let mut letter = String::from_iter(self.cursor.exact());
            self.cursor.bump();
            self.cursor.take_while(composition::is_mark, &mut letter);
            chars::composed(&letter).chars().next()
        };
        code.map(|c| terms.integer(u32::from(c).into())).ok_or_else(|| bad_escape(self.span(start)))
    }
}

/// A problem, and whether the unreadable text ends the clause.
type Failure = (Box<Problem>, bool);

fn failure(problem: Problem) -> Failure {
    (Box::new(problem), false)
}

fn bad_escape(span: Span) -> Failure {
    failure(Problem::error(
        "bad-escape",
        span,
        "this is not a known escape sequence",
        "write `\\\\` for a backslash",
    ))
}
