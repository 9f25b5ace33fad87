//! The program under construction, and the names of its predicates.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Indicator;
use crate::document::Tabled;
use crate::program::{Call, Clause, ClauseId, Literal, Predicate, PredicateId, PredicateKind, Program};
use crate::syntax::{Operators, Sources, Span, Tree};
use crate::term::{Term, Terms};

/// What a directive says of a predicate. Each makes the name the program's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    Tabled,
    /// It is meant to have no clauses at first.
    Dynamic,
    /// Such as `discontiguous`, which has no other effect here.
    Other,
}

/// Invariant: each user's predicate has one id, under which `ids` lists it; no helper is listed.
pub struct Builder {
    pub program: Program,
    ids: FxHashMap<Indicator, PredicateId>,
    declared: FxHashSet<Indicator>,
    dynamic: FxHashSet<PredicateId>,
}

impl Builder {
    pub fn new(terms: &mut Terms) -> Self {
        let program = Program {
            predicates: Vec::new(),
            clauses: Vec::new(),
            literals: Vec::new(),
            names: Vec::new(),
            query: None,
            operators: Operators::standard(terms),
            sources: Sources::default(),
            diagnostics: Vec::new(),
        };
        Self {
            program,
            ids: FxHashMap::default(),
            declared: FxHashSet::default(),
            dynamic: FxHashSet::default(),
        }
    }

    #[inline]
    pub fn find(&self, indicator: Indicator) -> Option<PredicateId> {
        self.ids.get(&indicator).copied()
    }

    /// The user's predicate with this name, made if it is new.
    pub fn predicate(&mut self, (name, arity): Indicator) -> PredicateId {
        let predicates = &mut self.program.predicates;
        *self
            .ids
            .entry((name, arity))
            .or_insert_with(|| add_predicate(predicates, name, arity, PredicateKind::User))
    }

    /// Whether the program defines or declares the name, which then wins over a built-in or a library's.
    pub fn is_own(&self, indicator: Indicator) -> bool {
        let has_clauses = |id| !self.program.predicate(id).clauses.is_empty();
        self.find(indicator).is_some_and(has_clauses) || self.declared.contains(&indicator)
    }

    pub fn is_dynamic(&self, id: PredicateId) -> bool {
        self.dynamic.contains(&id)
    }

    pub fn declare(&mut self, indicator: Indicator, declaration: Declaration) {
        self.declared.insert(indicator);
        match declaration {
            Declaration::Tabled => {
                let id = self.predicate(indicator);
                self.program.predicates[id.0 as usize].tabled = Some(Tabled::Declared);
            }
            Declaration::Dynamic => {
                let id = self.predicate(indicator);
                self.dynamic.insert(id);
            }
            Declaration::Other => {}
        }
    }

    /// Adds a clause of the user's. If it has a body, that is [set](Self::set_body) later.
    pub fn add_clause(
        &mut self,
        predicate: PredicateId,
        tree: &Tree,
        head: Term,
        has_body: bool,
        span: Span,
    ) -> ClauseId {
        let names = self.add_names(tree);
        self.program.predicates[predicate.0 as usize].facts_only &= !has_body && names.is_empty();
        self.push_clause(Clause { predicate, head, body: 0..0, names, span })
    }

    pub fn set_body(&mut self, id: ClauseId, body: Range<u32>, names: Range<u32>) {
        let clause = &mut self.program.clauses[id.0 as usize];
        debug_assert!(clause.body.is_empty() && !body.is_empty());
        (clause.body, clause.names) = (body, names);
    }

    /// Stores the names of a clause's variables.
    pub fn add_names(&mut self, tree: &Tree) -> Range<u32> {
        let start = self.program.names.len() as u32;
        self.program.names.extend(tree.variables.iter().map(|variable| variable.name));
        start..self.program.names.len() as u32
    }

    pub fn add_literals(&mut self, literals: Vec<Literal>) -> Range<u32> {
        let start = self.program.literals.len() as u32;
        self.program.literals.extend(literals);
        start..self.program.literals.len() as u32
    }

    /// Adds a helper predicate over some variables, with a clause for each body. The clauses get
    /// their variables' names from [`Self::share_names`].
    pub fn add_helper(
        &mut self,
        terms: &mut Terms,
        kind: PredicateKind,
        variables: &[u32],
        bodies: Vec<(Range<u32>, Span)>,
        negates: bool,
    ) -> Call {
        // No text can spell a name with a zero-width space in it but by an escape.
        let name = terms.atom(&format!("\u{200B}{}", self.program.predicates.len()));
        let arguments: Vec<Term> = variables.iter().copied().map(Term::var).collect();
        let goal = terms.compound(name, &arguments);
        let predicate = add_predicate(&mut self.program.predicates, name, arguments.len() as u32, kind);
        self.program.predicates[predicate.0 as usize].negates = negates;
        for (body, span) in bodies {
            self.push_clause(Clause { predicate, head: goal, body, names: 0..0, span });
        }
        Call { predicate, goal }
    }

    /// Gives the helpers' clauses from this index on the variables of the clause that they come from.
    pub fn share_names(&mut self, first_clause: usize, names: &Range<u32>) {
        for clause in &mut self.program.clauses[first_clause..] {
            debug_assert!(!self.program.predicates[clause.predicate.0 as usize].is_user());
            clause.names = names.clone();
        }
    }

    fn push_clause(&mut self, clause: Clause) -> ClauseId {
        let id = ClauseId(self.program.clauses.len() as u32);
        self.program.predicates[clause.predicate.0 as usize].clauses.push(id);
        self.program.clauses.push(clause);
        id
    }
}

fn add_predicate(
    predicates: &mut Vec<Predicate>,
    name: Term,
    arity: u32,
    kind: PredicateKind,
) -> PredicateId {
    let (clauses, facts_only) = (Vec::new(), kind == PredicateKind::User);
    predicates.push(Predicate {
        name,
        arity,
        kind,
        clauses,
        tabled: None,
        facts_only,
        finite: true,
        negates: false,
    });
    PredicateId(predicates.len() as u32 - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_own_by_a_clause_or_a_declaration_and_not_by_a_call() {
        let mut terms = Terms::default();
        let mut builder = Builder::new(&mut terms);
        let [called, defined, declared] = ["called", "defined", "declared"].map(|name| (terms.atom(name), 0));
        assert_eq!(builder.predicate(called), builder.predicate(called));
        let id = builder.predicate(defined);
        builder.add_clause(id, &Tree::default(), defined.0, false, Span::default());
        builder.declare(declared, Declaration::Other);
        assert_eq!([called, defined, declared].map(|name| builder.is_own(name)), [false, true, true]);
        assert!(builder.program.predicate(id).facts_only && !builder.is_own((defined.0, 1)));
    }
}
