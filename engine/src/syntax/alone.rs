//! Reads a term that stands alone, outside any program text.

use super::{DoubleQuotes, Operators, Parser, Problem, Read, Sources, Span};
use crate::document::Diagnostic;
use crate::options::{Limits, Source};
use crate::term::{Term, Terms};

/// A term, with the name of each of its variables by number.
#[derive(Clone)]
pub struct NamedTerm {
    pub term: Term,
    pub names: Vec<Term>,
}

/// How a text is read.
#[derive(Clone, Copy)]
pub struct Dialect<'a> {
    pub operators: &'a Operators,
    pub double_quotes: DoubleQuotes,
    pub limits: &'a Limits,
}

impl Dialect<'_> {
    /// Reads one term, which may end in a full stop. `file` is the name that a diagnostic gives the text.
    pub fn read(self, terms: &mut Terms, file: &str, text: &str) -> Result<NamedTerm, Box<Diagnostic>> {
        let (mut parser, mut problems) = (Parser::new(text, 0, self.limits), Vec::new());
        (parser.is_goal, parser.double_quotes) = (true, self.double_quotes);
        let mistake = match parser.clause(terms, self.operators, &mut problems) {
            Read::Clause(root) if !problems.iter().any(Problem::is_error) => {
                let read = NamedTerm { term: parser.tree.term(root), names: parser.tree.names() };
                let after = parser.span.after();
                if matches!(parser.clause(terms, self.operators, &mut problems), Read::End) {
                    return Ok(read);
                }
                Problem::error("several-terms", after, "there is more than one term", "remove the full stop")
            }
            _ => problems.into_iter().find(Problem::is_error).unwrap_or_else(|| {
                Problem::error(
                    "no-term",
                    Span::default(),
                    "there is no term",
                    "write a term, such as `f(X,a)`",
                )
            }),
        };
        let mut sources = Sources::default();
        sources.add(Source { name: file.into(), text: text.into() });
        Err(Box::new(sources.diagnostic(mistake)))
    }
}
