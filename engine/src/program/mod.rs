//! From clauses as read to a program that can be evaluated.

mod ir;

pub use ir::*;

use crate::document::{Diagnostic, Severity};
use crate::syntax::{Operators, Sources};
use crate::term::Term;

pub struct Program {
    pub predicates: Vec<Predicate>,
    pub clauses: Vec<Clause>,
    pub literals: Vec<Literal>,
    pub names: Vec<Term>,
    pub query: Option<Query>,
    pub operators: Operators,
    pub sources: Sources,
    pub diagnostics: Vec<Diagnostic>,
}

impl Program {
    #[inline]
    pub fn predicate(&self, id: PredicateId) -> &Predicate {
        &self.predicates[id.0 as usize]
    }

    #[inline]
    pub fn clause(&self, id: ClauseId) -> &Clause {
        &self.clauses[id.0 as usize]
    }

    #[inline]
    pub fn body(&self, clause: &Clause) -> &[Literal] {
        &self.literals[clause.body.start as usize..clause.body.end as usize]
    }

    pub fn names(&self, clause: &Clause) -> &[Term] {
        &self.names[clause.names.start as usize..clause.names.end as usize]
    }

    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
    }
}
