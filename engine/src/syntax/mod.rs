//! Reading and printing Prolog text.

mod alone;
mod chars;
mod composition;
mod decode;
mod lexer;
pub mod mistakes;
mod operators;
mod parser;
mod passages;
mod print;
pub mod quoted;
mod sources;
mod tree;

pub use alone::{Dialect, NamedTerm};
pub use chars::continues_word;
pub use composition::compose;
pub use decode::{DecodeError, decode};
pub use lexer::{clause_length, number, token_ranges};
pub use operators::Operators;
pub use parser::{DoubleQuotes, Parser, Read};
pub use passages::passages;
pub use print::{Printer, Spelling, Style, canonical_name, float_text};
pub use sources::{Problem, Repair, Sources, Span};
pub use tree::{NodeId, Tree};

/// The start of a text, short enough for a message.
pub fn shortened(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.into(),
    }
}
