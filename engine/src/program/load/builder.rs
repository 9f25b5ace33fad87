//! The program under construction, and the names of its predicates.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Imports, Indicator, Opacity, head, swi_prolog};
use crate::document::Tabled;
use crate::program::{
    Call, Clause, ClauseId, Environment, Literal, Negations, Predicate, PredicateId, PredicateKind, Program,
};
use crate::syntax::{DoubleQuotes, Operators, Sources, Span, Tree};
use crate::term::{Term, Terms, atom};

/// What a directive declares about a predicate. Every declaration makes the predicate the program's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    /// The predicate is tabled. The term gives the modes of its table, if the directive has any.
    Tabled(Option<Term>),
    /// The predicate's clauses may change at run time, and it may have none at first.
    Dynamic,
    /// The option `incremental` of a table or of a dynamic predicate.
    Incremental,
    /// `discontiguous` or `multifile`: its clauses need not be together.
    Scattered,
}

/// Invariant: each predicate of the user has one id, and `Program::ids` maps its name to that id. Helper
/// predicates are not in that map.
pub struct Builder {
    pub program: Program,
    pub opacity: Opacity,
    /// The names that a directive or an `assert` makes the program's own. The value is true if a
    /// directive declares the name. Such a name gets a predicate only when it is used.
    claimed: FxHashMap<Indicator, bool>,
    /// The names that are declared [`Declaration::Scattered`].
    scattered: FxHashSet<Indicator>,
    /// The predicates that exist in the environment of the query, whether or not this text defines them.
    inherited: FxHashSet<Indicator>,
}

impl Builder {
    pub fn new(terms: &mut Terms, opacity: Opacity) -> Self {
        let program = Program {
            predicates: Vec::new(),
            clauses: Vec::new(),
            literals: Vec::new(),
            names: Vec::new(),
            negations: Negations::default(),
            grammar: Default::default(),
            written: Default::default(),
            query: None,
            is_query_opaque: opacity.is_query_opaque,
            ignores_time: false,
            ban: Default::default(),
            directives: Vec::new(),
            has_headless_clauses: false,
            constraints: None,
            input: Default::default(),
            history: Vec::new(),
            environment: None,
            stated_queries: Vec::new(),
            query_spans: Vec::new(),
            operators: Operators::standard(terms),
            written_operators: None,
            double_quotes: DoubleQuotes::default(),
            renderings: Vec::new(),
            ids: FxHashMap::default(),
            imports: Imports::default(),
            sources: Sources::default(),
            diagnostics: Vec::new(),
        };
        let (claimed, scattered, inherited) = Default::default();
        Self { program, opacity, claimed, scattered, inherited }
    }

    /// Takes over what a run has changed. The text that is read from now on is read with it.
    pub fn enter(&mut self, environment: Environment) {
        let written = std::mem::replace(&mut self.program.operators, environment.operators.clone());
        self.program.written_operators = Some(written);
        for &indicator in &environment.predicates {
            if !self.is_own(indicator) {
                self.claimed.insert(indicator, false);
                self.inherited.insert(indicator);
                let id = self.predicate(indicator);
                self.program.predicates[id.0 as usize].is_own = true;
            }
        }
        self.program.environment = Some(environment);
    }

    /// What `"abc"` stands for in the text that is read now.
    pub fn double_quotes(&self) -> DoubleQuotes {
        self.program.environment.as_ref().map_or(self.program.double_quotes, |changed| changed.double_quotes)
    }

    /// Whether a predicate of the user has clauses, in this text or in the environment of the query.
    pub fn is_defined(&self, predicate: &Predicate) -> bool {
        predicate.is_user()
            && (!predicate.clauses.is_empty() || self.inherited.contains(&(predicate.name, predicate.arity)))
    }

    #[inline]
    pub fn find(&self, indicator: Indicator) -> Option<PredicateId> {
        self.program.ids.get(&indicator).copied()
    }

    /// Returns the user's predicate with this name, and adds it if it is new.
    pub fn predicate(&mut self, indicator @ (name, arity): Indicator) -> PredicateId {
        let Program { predicates, ids, .. } = &mut self.program;
        *ids.entry(indicator).or_insert_with(|| {
            let id = add_predicate(predicates, name, arity, PredicateKind::User);
            if let Some(&is_declared) = self.claimed.get(&indicator) {
                (predicates[id.0 as usize].is_own, predicates[id.0 as usize].is_declared) =
                    (true, is_declared);
            }
            id
        })
    }

    /// Whether the program defines or declares the name. If so, the program's predicate is used, and not
    /// a built-in or a library predicate with the same name.
    pub fn is_own(&self, indicator: Indicator) -> bool {
        self.program.own(indicator).is_some() || self.claimed.contains_key(&indicator)
    }

    /// Whether the predicate is meant to start without clauses, because the program asserts them later.
    pub fn is_filled_later(&self, predicate: &Predicate) -> bool {
        predicate.is_dynamic || predicate.is_own && !predicate.is_declared
    }

    pub fn may_be_scattered(&self, indicator: Indicator) -> bool {
        self.scattered.contains(&indicator)
    }

    pub fn declare(&mut self, indicator: Indicator, declaration: Declaration) {
        self.claimed.insert(indicator, true);
        let id = if declaration == Declaration::Scattered {
            self.scattered.insert(indicator);
            self.find(indicator)
        } else {
            Some(self.predicate(indicator))
        };
        let Some(predicate) = id.map(|id| &mut self.program.predicates[id.0 as usize]) else { return };
        (predicate.is_own, predicate.is_declared) = (true, true);
        match declaration {
            Declaration::Tabled(modes) => {
                (predicate.tabled, predicate.table) =
                    (Some(Tabled::Declared), Some(modes.unwrap_or(indicator.0)));
            }
            Declaration::Dynamic => predicate.is_dynamic = true,
            Declaration::Incremental => predicate.is_incremental = true,
            Declaration::Scattered => {}
        }
    }

    /// Records that some goal adds clauses to a predicate. The predicate becomes the program's own,
    /// unless SWI-Prolog would refuse to change it.
    pub fn note_asserted(&mut self, terms: &Terms, indicator @ (name, arity): Indicator) {
        if !self.is_own(indicator)
            && !head::is_reserved(terms, indicator)
            && !swi_prolog::is_system(terms.text(name), arity)
        {
            self.claimed.insert(indicator, false);
            // The program's predicate hides the library's, even if no goal of the text calls it.
            if crate::library::find(terms.text(name), arity).is_some() {
                self.predicate(indicator);
            }
        }
    }

    /// Adds a clause of the user's. The literals of its body are [set](Self::set_body) later.
    pub fn add_clause(
        &mut self,
        predicate: PredicateId,
        tree: &Tree,
        head: Term,
        body: Option<Term>,
        span: Span,
    ) -> ClauseId {
        let names = self.add_names(tree);
        let own = &mut self.program.predicates[predicate.0 as usize];
        own.facts_only &= body.is_none() && names.is_empty();
        own.is_own = true;
        self.push_clause(Clause {
            predicate,
            head,
            text: body.unwrap_or(atom::TRUE),
            body: 0..0,
            names,
            span,
        })
    }

    pub fn set_body(&mut self, id: ClauseId, body: Range<u32>, names: Range<u32>) {
        let clause = &mut self.program.clauses[id.0 as usize];
        debug_assert!(clause.body.is_empty() && !body.is_empty());
        (clause.body, clause.names) = (body, names);
    }

    /// Stores the names of a clause's variables.
    pub fn add_names(&mut self, tree: &Tree) -> Range<u32> {
        self.program.grammar.has_codes |= tree.has_codes;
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
        // The reader drops zero-width spaces, so a program can write this name only with an escape.
        let name = terms.atom(&format!("\u{200B}{}", self.program.predicates.len()));
        let arguments: Vec<Term> = variables.iter().copied().map(Term::var).collect();
        let goal = terms.compound(name, &arguments);
        let predicate = add_predicate(&mut self.program.predicates, name, arguments.len() as u32, kind);
        self.program.predicates[predicate.0 as usize].negates = negates;
        for (body, span) in bodies {
            self.push_clause(Clause { predicate, head: goal, text: atom::TRUE, body, names: 0..0, span });
        }
        Call { predicate, goal }
    }

    /// Sets the variable names of all clauses from `first_clause` on. These are clauses of helpers, which
    /// use the variables of the clause that they come from.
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
        is_own: false,
        is_declared: false,
        is_dynamic: false,
        is_incremental: false,
        table: None,
        effects: Default::default(),
        component: 0,
        may_loop: false,
        is_flat: false,
        is_closed: false,
        aggregated: Box::default(),
    });
    PredicateId(predicates.len() as u32 - 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_own_by_a_clause_or_a_declaration_and_not_by_a_call() {
        let mut terms = Terms::default();
        let mut builder = Builder::new(&mut terms, Opacity::default());
        let [called, defined, declared] = ["called", "defined", "declared"].map(|name| (terms.atom(name), 0));
        assert_eq!(builder.predicate(called), builder.predicate(called));
        let id = builder.predicate(defined);
        builder.add_clause(id, &Tree::default(), defined.0, None, Span::default());
        builder.declare(declared, Declaration::Scattered);
        assert_eq!([called, defined, declared].map(|name| builder.is_own(name)), [false, true, true]);
        assert!(builder.program.predicate(id).facts_only && !builder.is_own((defined.0, 1)));
    }
}
