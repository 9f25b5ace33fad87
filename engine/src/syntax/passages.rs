//! Divides a text that may have syntax errors into the clauses that its author probably meant.

use super::Span;
use super::lexer::{Kind, Lexer, Token};
use crate::options::Limits;
use crate::term::{Terms, atom};

/// The tokens up to and including a full stop. The parser reads them as one clause.
pub struct Passage(Vec<Token>);

/// The passages of a text, in order.
pub fn passages<'a>(text: &'a str, terms: &'a mut Terms, limits: &Limits) -> impl Iterator<Item = Passage> {
    let mut lexer = Lexer::new(text, 0, limits.max_integer_digits);
    std::iter::from_fn(move || {
        let mut tokens = Vec::new();
        // The loop ends because each token but `End` takes some of the text.
        loop {
            let token = lexer.next(terms);
            lexer.problems.clear();
            tokens.extend((token.kind != Kind::End).then_some(token));
            if matches!(token.kind, Kind::End | Kind::FullStop | Kind::Bad { ends: true }) {
                return (!tokens.is_empty()).then_some(Passage(tokens));
            }
        }
    })
}

impl Passage {
    pub fn span(&self) -> Span {
        self.0[0].span.to(self.0[self.0.len() - 1].span)
    }

    /// The clauses that the layout shows in a passage that has an error. All but the last lack their full stop.
    /// `stops` are the offsets of the commas that were meant as full stops.
    ///
    /// Where the layout leaves a doubt, the passage is not divided. Otherwise a missing comma would turn the last
    /// goal of a body into a fact.
    pub fn clauses(&self, text: &str, terms: &Terms, stops: &[u32]) -> Vec<Span> {
        let indent = |token: &Token| {
            let line = text[..token.span.start as usize].rsplit(['\n', '\r']).next().unwrap_or_default();
            line.len() - line.trim_start().len()
        };
        let is_word =
            |kind| matches!(kind, Kind::Name(name) if terms.text(name).starts_with(char::is_alphabetic));
        let (tokens, mut clauses, mut first) = (&self.0, Vec::new(), 0);
        // `is_flat` says that the clause continues on a line that is not indented, so its layout tells nothing.
        let (mut margin, mut is_rule, mut is_flat) = (indent(&tokens[0]), false, false);
        for at in 1..tokens.len() {
            let (previous, token) = (tokens[at - 1], tokens[at]);
            is_rule |= matches!(previous.kind, Kind::Name(atom::NECK | atom::GRAMMAR | atom::QUERY));
            let may_end = match previous.kind {
                Kind::Comma => stops.binary_search(&previous.span.start).is_ok(),
                Kind::Open(_) | Kind::Bar => false,
                Kind::Name(name) => name == atom::CUT || is_word(previous.kind),
                _ => true,
            };
            let is_at_margin = token.starts_line && indent(&token) <= margin;
            let may_start = is_word(token.kind) || matches!(token.kind, Kind::Name(atom::NECK | atom::QUERY));
            let is_next_fact = !is_rule
                && !token.starts_line
                && previous.kind == Kind::Close(')')
                && is_word(token.kind)
                && tokens.get(at + 1).is_some_and(|next| next.kind == Kind::Open('(') && !next.spaced);
            if is_at_margin && may_end && may_start && !is_flat || is_next_fact {
                clauses.push(tokens[first].span.to(previous.span));
                (first, is_rule, is_flat) = (at, false, false);
                margin = if token.starts_line { indent(&token) } else { margin };
            } else {
                is_flat |= is_at_margin && is_word(token.kind);
            }
        }
        clauses.push(tokens[first].span.to(self.span()));
        clauses
    }
}
