use serde::{Deserialize, Serialize};

use super::{Diagnostic, Place, Stopped};
use crate::options::named;

/// The result of `check`: what can be said without running the program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// The goal as it was read, if there is one.
    pub query: Option<String>,
    /// Errors and warnings, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The predicates that the program defines, declares or calls.
    pub predicates: Vec<PredicateInfo>,
    /// The edges of the dependency graph.
    pub dependencies: Vec<Dependency>,
    /// Whether the program is stratified, that is, no cycle of the graph passes through a negation.
    pub stratified: bool,
    /// Whether the program has no compound argument and no arithmetic, so that its model is finite.
    pub function_free: bool,
    /// Whether some clause, directive or goal may read the run's input.
    #[serde(default)]
    pub reads_input: bool,
    /// The queries that the files state: each `?- Goal.` that is no declaration, and then those of a SWISH comment
    /// `/** <examples> … */`.
    #[serde(default)]
    pub queries: Vec<String>,
    /// Whether the program has a grammar rule, so that [`Options::shows_grammar`](crate::Options::shows_grammar)
    /// can change its trees.
    #[serde(default)]
    pub has_grammar: bool,
}

named! {
    /// Why a predicate is tabled.
    Tabled {
        /// The predicate lies on a cycle of the dependency graph.
        Cycle = "cycle",
        /// A `:- table` directive names it, and it lies on no cycle.
        Declared = "declared",
    }
}

/// A node of the dependency graph.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PredicateInfo {
    /// The printed name of the predicate.
    pub name: String,
    /// The number of arguments.
    pub arity: u32,
    /// The number of clauses.
    pub clauses: u32,
    /// Why the predicate is tabled, or `None` if it is not.
    pub tabled: Option<Tabled>,
    /// The predicate's strongly connected component. A component depends only on those with lower numbers.
    pub component: u32,
    /// The place of its first clause.
    pub place: Option<Place>,
}

/// An edge of the dependency graph: a clause for `from` has `to` in its body. Both are indexes in
/// [`Report::predicates`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Dependency {
    /// The head's predicate.
    pub from: u32,
    /// The body literal's predicate.
    pub to: u32,
    /// Whether the literal is under a negation.
    pub negative: bool,
    /// Whether the edge lies on a cycle.
    pub cyclic: bool,
}

/// The whole well-founded model of a function-free program.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Model {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// Why the run stopped early. It is `None` if every relation is complete.
    pub stopped: Option<Stopped>,
    /// Why the model is missing or partial.
    pub diagnostics: Vec<Diagnostic>,
    /// One relation for each predicate.
    pub relations: Vec<Relation>,
}

/// The atoms of one predicate, by truth value.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Relation {
    /// The printed name of the predicate.
    pub name: String,
    /// The number of arguments.
    pub arity: u32,
    /// Why the relation is incomplete. If it is `None`, every atom that is not listed is false.
    pub stopped: Option<Stopped>,
    /// The true atoms.
    #[serde(rename = "true")]
    pub true_atoms: Vec<String>,
    /// The undefined atoms.
    #[serde(rename = "undefined")]
    pub undefined_atoms: Vec<String>,
    /// The false atoms over the program's constants, where those are few enough to list.
    #[serde(rename = "false")]
    pub false_atoms: Option<Vec<String>>,
}
