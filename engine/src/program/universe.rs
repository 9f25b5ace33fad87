//! The Herbrand universe of a function-free program, over which its whole model is listed.

use rustc_hash::FxHashSet;

use super::{Literal, LiteralKind, Program};
use crate::document::Diagnostic;
use crate::syntax::Problem;
use crate::term::{Term, Terms};

impl Program {
    /// Why the model cannot be listed, if it cannot.
    pub fn model_refusal(&self, terms: &Terms) -> Option<Vec<Diagnostic>> {
        if self.has_errors() {
            return Some(self.diagnostics.clone());
        }
        let span = self.clause_with_functions(terms)?.span;
        let hint = "with function symbols or arithmetic the model may be infinite; ask a query instead";
        let problem = Problem::error("not-function-free", span, "the program is not function-free", hint);
        Some(vec![self.sources.diagnostic(problem)])
    }

    /// In the order of first occurrence, heads before bodies.
    pub fn constants(&self, terms: &Terms) -> Vec<Term> {
        let has_arguments = |literal: &&Literal| match &literal.kind {
            LiteralKind::Call(call) | LiteralKind::Not(call, _) => self.predicate(call.predicate).is_user(),
            kind => matches!(kind, LiteralKind::Builtin(_)),
        };
        let bodies = self.literals.iter().filter(has_arguments).map(|literal| literal.shown);
        let atoms = self.clauses.iter().map(|clause| clause.head).chain(bodies);
        let mut seen = FxHashSet::default();
        let arguments = atoms.flat_map(|atom| terms.args(atom)).copied();
        arguments
            .filter(|argument| argument.is_ground() && !argument.is_compound() && seen.insert(*argument))
            .collect()
    }
}
