//! The Herbrand universe of a function-free program, over which its whole model is listed.

use rustc_hash::FxHashSet;

use super::load::goals;
use super::{Directive, Effects, LiteralKind, Predicate, Program};
use crate::builtin::RunError;
use crate::document::Diagnostic;
use crate::syntax::Problem;
use crate::term::{Term, Terms};

impl Program {
    /// The diagnostics that say why the model cannot be listed. Returns `None` if it can be listed.
    pub fn model_refusal(&self, terms: &Terms) -> Option<Vec<Diagnostic>> {
        self.bottom_up_refusal(terms).or_else(|| {
            let span = self.clause_with_functions(terms)?.span;
            let hint = "with function symbols or arithmetic the model may be infinite; ask a query instead";
            let problem = Problem::error("not-function-free", span, "the program is not function-free", hint);
            let rounds =
                "to see the first rounds of the model, use `--rounds N`, or in the page choose Fixpoint, Rounds";
            let stable =
                "the stable models allow arithmetic: use `--stable`, or in the page choose Fixpoint, Stable models";
            let problem = problem.hint(rounds);
            let is_flat = self.clause_with_compounds(terms).is_none();
            Some(vec![self.sources.diagnostic(if is_flat { problem.hint(stable) } else { problem })])
        })
    }

    /// The diagnostics that say why not even a part of the model can be computed, if there are any.
    pub fn bottom_up_refusal(&self, terms: &Terms) -> Option<Vec<Diagnostic>> {
        if self.has_errors() {
            return Some(self.diagnostics.clone());
        }
        let has_modes = |own: &&Predicate| own.table.is_some_and(|table| goals::has_modes(terms, table));
        let &first = self.predicates.iter().filter(has_modes).find_map(|own| own.clauses.first())?;
        let RunError { code, message, .. } = RunError::procedural("a table with modes");
        let problem = Problem::error(code, self.clause(first).span, message, "ask a query instead");
        Some(vec![self.sources.diagnostic(problem)])
    }

    /// A warning if a directive or a clause may change the program, since the model is that of the text alone.
    pub fn changes_left_out(&self) -> Option<Diagnostic> {
        let changes = Effects::STATE | Effects::UNKNOWN;
        let directive =
            self.directives.iter().find(|directive| self.directive_effects(directive).has_any(changes));
        let users = self.predicates.iter().filter(|predicate| predicate.is_user());
        let literal = || {
            users
                .flat_map(|user| self.literals_of(user))
                .find(|literal| self.literal_effects(literal).has_any(changes))
        };
        let span = directive.map(|directive| directive.span).or_else(|| Some(literal()?.span))?;
        let message =
            "the model uses the clauses as they are written; it leaves out any change that this goal makes";
        let hint = "write the clauses in the program, or ask a query, which runs the directives and makes the changes";
        Some(self.sources.diagnostic(Problem::warning("changes-left-out", span, message, hint)))
    }

    /// Whether some head has a variable that no atom of its body binds. Such a variable ranges over the constants.
    pub fn has_open_head(&self, terms: &Terms) -> bool {
        let mut own = self.clauses.iter().filter(|clause| self.predicate(clause.predicate).is_user());
        own.any(|clause| {
            let (mut bound, mut is_open) = (FxHashSet::default(), false);
            for literal in self.body(clause).iter().filter(|literal| !literal.is_negation()) {
                terms.each_var(literal.shown, |number| _ = bound.insert(number));
            }
            terms.each_var(clause.head, |number| is_open |= !bound.contains(&number));
            is_open
        })
    }

    /// The warning for the first headless clause that is not read as a constraint, because it is procedural.
    pub fn directive_left_out(&self) -> Option<Diagnostic> {
        let may_be_meant =
            |directive: &&Directive| !directive.is_deferred && !directive.reach.predicates.is_empty();
        let message = "this clause without a head is not a constraint, because it can reach a procedural goal; it is ignored here";
        let hint = "a constraint may have only atoms, negations and tests";
        let span = self.directives.iter().find(may_be_meant)?.span;
        Some(self.sources.diagnostic(Problem::warning("not-a-constraint", span, message, hint)))
    }

    /// The program's constants, in the order of first occurrence. All heads are read before any body.
    pub fn constants(&self, terms: &Terms) -> Vec<Term> {
        let mut atoms: Vec<Term> = self.clauses.iter().map(|clause| clause.head).collect();
        for literal in &self.literals {
            match &literal.kind {
                LiteralKind::Call(call) | LiteralKind::Not(call, _) => atoms.push(call.goal),
                LiteralKind::Builtin(_) => atoms.push(literal.shown),
                LiteralKind::If(choice) => choice.condition.each_goal(&mut |goal| atoms.push(goal)),
                LiteralKind::Undefined | LiteralKind::Procedural(..) | LiteralKind::Unsupported(_) => {}
            }
        }
        let mut seen = FxHashSet::default();
        let arguments = atoms.iter().flat_map(|&atom| terms.args(atom)).copied();
        arguments
            .filter(|argument| argument.is_ground() && !argument.is_compound() && seen.insert(*argument))
            .collect()
    }
}
