//! Unification as it is taught: one rule at a time, with the place and the cause of a failure.
//!
//! No evaluator uses this module to find answers. They have their own unification, which is fast and keeps no steps.
//!
//! | file | job |
//! |---|---|
//! | `equation`, `rewrite` | two terms with named variables, renaming apart, and replacing variables |
//! | `system` | the algorithm of Martelli and Montanari |
//! | `mismatch` | where and why two terms do not unify, in words |
//! | `steps` | the [`Unification`](crate::document::Unification) document |
//! | `literal`, `edge` | what a literal is unified with, and the equation on an edge of a trace |

mod edge;
mod equation;
mod literal;
mod mismatch;
mod rewrite;
mod steps;
mod system;

pub use edge::{Absence, EdgeEquation, Partner, of_edge};
pub use equation::{Equation, Variables};
pub use literal::{Form, mark_occurs_checks};
pub use mismatch::Mismatch;
pub use rewrite::{LEFT_OUT, substituted};
pub use steps::{document, of_texts};
pub use system::System;

use crate::document::{Diagnostic, Place};
use crate::limit::Limit;
use crate::options::Limits;
use crate::program::Program;
use crate::syntax::{NamedTerm, Printer, Style};
use crate::term::{Term, Terms};

/// The most characters of a term in a sentence or in a cell of a table.
pub const SHORT: usize = 60;
/// The steps that it costs to copy a symbol of a term with variables.
const COPYING: u64 = 16;

/// The diagnostic for a limit that has stopped a unification.
pub fn stopped(limit: Limit, limits: &Limits, place: Place) -> Diagnostic {
    let mut diagnostic = limit.diagnostic(limits, place);
    diagnostic.hints[0] =
        "the terms are very large or very many, or the bindings make them very large".into();
    diagnostic
}

/// What all the unifications of one request share. They have one budget of steps.
pub struct Context<'a> {
    pub program: &'a Program,
    pub terms: &'a mut Terms,
    pub limits: Limits,
    steps: u64,
}

impl<'a> Context<'a> {
    pub fn new(program: &'a Program, terms: &'a mut Terms, limits: Limits) -> Self {
        Self { program, terms, limits, steps: 0 }
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    pub fn spend(&mut self, steps: usize) -> Result<(), Limit> {
        self.steps += steps as u64;
        if self.steps > self.limits.max_steps { Err(Limit::Steps) } else { Ok(()) }
    }

    /// Counts the work of copying some terms into an equation. The next call of `spend` checks the limit.
    pub fn spend_on(&mut self, copied: &[Term]) {
        let symbols = |&term: &Term| if term.is_ground() { 1 } else { u64::from(self.terms.size(term)) };
        self.steps += COPYING * copied.iter().map(symbols).sum::<u64>();
    }

    /// Checks the limit on memory, given the bytes that are held besides the terms.
    fn check_memory(&self, other_bytes: usize) -> Result<(), Limit> {
        let bytes = self.terms.bytes() as u64 + other_bytes as u64;
        let is_full = bytes >> 20 >= self.limits.max_memory.into() || self.terms.is_full();
        if is_full { Err(Limit::Memory) } else { Ok(()) }
    }

    /// A printer for one side of an equation.
    pub fn printer(&self, max_length: usize) -> Printer<'_> {
        Printer { max_length, priority: 699, ..self.program.printer(self.terms, Style::Term) }
    }

    /// Reads a term with the program's operators. `file` is the name that a diagnostic gives the text.
    pub fn read(&mut self, file: &str, text: &str) -> Result<NamedTerm, Box<Diagnostic>> {
        self.program.dialect(&self.limits).read(self.terms, file, text)
    }

    /// Reads a term that a tree has printed. Returns `None` if the tree has cut it short.
    pub fn read_back(&mut self, text: &str) -> Option<NamedTerm> {
        self.steps += text.len() as u64;
        if text.ends_with('…') { None } else { self.read("", text).ok() }
    }
}
