//! What a selected literal is unified with.

use super::{Context, Equation, System};
use crate::builtin::Builtin;
use crate::document::{Iteration, Leaf, UnificationFailure};
use crate::limit::Limit;
use crate::program::{ClauseId, Predicate, is_reserved};
use crate::syntax::NamedTerm;
use crate::term::{Term, atom};

/// The form of a literal.
#[derive(Clone, Copy)]
pub enum Form<'p> {
    /// `A = B`, with its two sides.
    Equation([Term; 2]),
    /// An atom of a predicate that the program defines or declares.
    Call(&'p Predicate),
    Negation(Term),
    /// Any other goal that the engine defines.
    BuiltIn,
    /// An atom of a predicate that nothing defines.
    Unknown,
    /// A variable, a number or a string.
    NotCallable,
}

impl<'p> Context<'p> {
    /// The literal without any `module:` in front of it.
    pub fn unqualified(&self, mut literal: Term) -> Term {
        // The loop ends because each round moves to an argument.
        while let (atom::COLON, &[_, inner]) = self.terms.parts(literal) {
            literal = inner;
        }
        literal
    }

    pub fn form(&self, literal: Term) -> Form<'p> {
        let (name, args) = self.terms.parts(literal);
        let (indicator, text) = ((name, args.len() as u32), self.terms.text(name));
        match (name, args, self.program.own(indicator)) {
            _ if !self.terms.is_callable(literal) => Form::NotCallable,
            (atom::EQUALS, &[left, right], _) => Form::Equation([left, right]),
            (atom::NOT | atom::NOT_WORD | atom::TNOT, &[negated], _) => Form::Negation(negated),
            (.., Some(own)) => Form::Call(self.program.predicate(own)),
            _ if is_reserved(self.terms, indicator)
                || Builtin::named(text, args.len()).is_some()
                || crate::library::find(text, indicator.1).is_some() =>
            {
                Form::BuiltIn
            }
            _ => Form::Unknown,
        }
    }

    /// Whether an equation has no unifier, but would have one without the occurs check.
    fn fails_only_occurs_check(&mut self, equation: Equation) -> Result<bool, Limit> {
        let mut system = System::new(equation);
        Ok(system.solve(self)? == Some(UnificationFailure::Occurs) && system.has_cyclic_solution(self)?)
    }

    /// The index of the first clause whose head only the occurs check keeps from unifying with a goal.
    pub fn head_failing_occurs_check(
        &mut self,
        goal: &NamedTerm,
        clauses: &[ClauseId],
    ) -> Result<Option<usize>, Limit> {
        for (index, &clause) in clauses.iter().enumerate() {
            let equation = Equation::with_head(self, goal, clause);
            if self.fails_only_occurs_check(equation)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    /// Whether only the occurs check keeps the sides of an equation, or an atom and some head, from unifying.
    fn meets_occurs_check(&mut self, literal: &NamedTerm) -> Result<bool, Limit> {
        match self.form(literal.term) {
            Form::Equation(sides) => {
                let equation = Equation::new(self.terms, sides, &literal.names);
                self.fails_only_occurs_check(equation)
            }
            // The clauses of a dynamic predicate may not be those of the text.
            Form::Call(predicate)
                if !(predicate.is_dynamic || predicate.facts_only || literal.term.is_ground()) =>
            {
                Ok(self.head_failing_occurs_check(literal, &predicate.clauses)?.is_some())
            }
            _ => Ok(false),
        }
    }
}

/// Sets `fails_occurs_check` at the failure leaves of a trace, as far as the steps last.
pub fn mark_occurs_checks(context: &mut Context, iterations: &mut [Iteration]) {
    let nodes = iterations.iter_mut().flat_map(|tree| &mut tree.nodes);
    for node in nodes.filter(|node| node.leaf == Some(Leaf::Failure) && node.selected.is_some()) {
        match context.read_back(&node.selected_text()).map(|literal| context.meets_occurs_check(&literal)) {
            Some(Ok(meets)) => node.fails_occurs_check = meets,
            Some(Err(_)) => return,
            None => {}
        }
    }
}
