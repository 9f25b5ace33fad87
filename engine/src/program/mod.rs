//! The program in the form that the evaluators use, and the loader that makes it from text.

mod agenda;
mod ban;
mod dependencies;
mod effects;
mod environment;
mod grammar;
mod index;
mod ir;
mod load;
mod negations;
mod procedures;
mod show;
mod strata;
mod supply;
mod universe;
mod written;

pub use agenda::Agenda;
pub use ban::{Ban, Forbidden};
pub use effects::Effects;
pub use environment::Environment;
pub use grammar::{Grammar, GrammarRule, Part, write_nonterminal};
pub use index::{Candidates, Entry, Index, Probe};
pub use ir::*;
pub use load::{Opacity, is_reserved, is_system};
pub use negations::{Negation, Negations, Owner};
pub use show::{ClauseList, Namer};
pub use strata::{Strata, Unstratified};
pub use supply::Supply;
pub use written::{Expansion, Sentence, UnitEntry, Written};

use rustc_hash::FxHashMap;

use self::load::Imports;
use crate::document::{Diagnostic, Severity, Stopped};
use crate::options::Turn;
use crate::syntax::{DoubleQuotes, Operators, Sources, Span};
use crate::term::Term;

/// A predicate's name and arity.
pub type Indicator = (Term, u32);

/// The advice for a headless clause that may be meant as a constraint.
pub const CONSTRAINT_HINT: &str = "a clause without a head is a constraint only for the stable models; \
    see them with `sltnf model --stable`, or in the page under Fixpoint, Stable models";

pub struct Program {
    pub predicates: Vec<Predicate>,
    pub clauses: Vec<Clause>,
    pub literals: Vec<Literal>,
    pub names: Vec<Term>,
    pub negations: Negations,
    pub grammar: Grammar,
    pub written: Written,
    pub query: Option<Query>,
    /// The whole query is one procedural literal, which a tree shows as one step.
    pub is_query_opaque: bool,
    /// `time/1` only calls its goal. This is so under the well-founded evaluation, which has no search to count.
    pub ignores_time: bool,
    /// The library predicates that the program may not call.
    pub ban: Ban,
    /// The goal directives, in the order in which they are run.
    pub directives: Vec<Directive>,
    /// Whether the text has a headless clause that is not a declaration.
    has_headless_clauses: bool,
    /// The predicate whose clauses are the constraints. Only [`Self::with_constraints`] makes one.
    pub constraints: Option<PredicateId>,
    /// What the program reads when it runs.
    pub input: Supply,
    /// The earlier queries of a conversation. They are run after the directives, and before the query.
    pub history: Vec<Turn>,
    /// What those queries have changed. The query was read with it.
    environment: Option<Environment>,
    /// The queries that the text states, printed: first those after `?-`, and then its examples.
    pub stated_queries: Vec<String>,
    /// Where those after `?-` stand, from the prompt to the full stop.
    pub query_spans: Vec<Span>,
    /// The operators at the end of the text. Once the directives have been run, their changes are included.
    pub operators: Operators,
    /// The operators before the directives are run, if `operators` no longer holds those.
    pub written_operators: Option<Operators>,
    pub double_quotes: DoubleQuotes,
    /// The name and the list of options of each `use_rendering` directive.
    pub renderings: Vec<(Term, Term)>,
    /// The id of each of the user's predicates. Helpers are not listed.
    ids: FxHashMap<Indicator, PredicateId>,
    imports: Imports,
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
        self.literals(&clause.body)
    }

    #[inline]
    pub fn literals(&self, range: &std::ops::Range<u32>) -> &[Literal] {
        &self.literals[range.start as usize..range.end as usize]
    }

    pub fn names(&self, clause: &Clause) -> &[Term] {
        &self.names[clause.names.start as usize..clause.names.end as usize]
    }

    /// The literals of all clauses of a predicate.
    pub fn literals_of<'a>(&'a self, predicate: &'a Predicate) -> impl Iterator<Item = &'a Literal> {
        let rules = if predicate.facts_only { &[] } else { predicate.clauses.as_slice() };
        rules.iter().flat_map(|&clause| self.body(self.clause(clause)))
    }

    /// The query, unless there is none or the program has an error.
    pub fn runnable_query(&self) -> Option<&Query> {
        self.query.as_ref().filter(|_| !self.has_errors())
    }

    /// Whether anything is run before the query.
    pub fn has_prelude(&self) -> bool {
        !self.directives.is_empty() || !self.history.is_empty()
    }

    pub fn has_errors(&self) -> bool {
        self.refusal().is_some()
    }

    /// Why the program cannot be run, if it has errors. If every error is about a limit, such as the size
    /// of the text, the reason is `Stopped::Limit`.
    pub fn refusal(&self) -> Option<Stopped> {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.severity == Severity::Error);
        let stops = errors.map(|error| if error.is_limit() { Stopped::Limit } else { Stopped::Error });
        stops.reduce(|one, other| if one == other { one } else { Stopped::Error })
    }
}
