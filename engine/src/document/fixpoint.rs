use serde::{Deserialize, Serialize};

use super::{ClauseInfo, Diagnostic, Stopped, Truth};

/// The result of `model`: the well-founded model of a function-free program, and the alternating
/// fixpoint that defines it. Every list of atoms is in the order of `rows`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fixpoint {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// `None` when the last stage was reached.
    pub stopped: Option<Stopped>,
    /// Those of reading the program, then those of the run.
    pub diagnostics: Vec<Diagnostic>,
    /// The true atoms; if the run was stopped, those known so far.
    #[serde(rename = "true")]
    pub true_atoms: Vec<String>,
    /// The undefined atoms; empty if the run was stopped.
    #[serde(rename = "undefined")]
    pub undefined_atoms: Vec<String>,
    /// The atoms of each stage, from stage 0 to the first that equals the one two before it.
    pub stages: Vec<Vec<String>>,
    /// For each stage, sentences on how it is made and what it shows.
    pub summaries: Vec<String>,
    /// The atoms that are in some stage, are negated in an instance of a clause, or stand in the
    /// program as they are. Those of predicates that have only facts come last.
    pub rows: Vec<AtomRow>,
    /// `max_claims`, which bounds the number of cells, left rows out.
    pub truncated: bool,
    /// The clauses that the cells refer to.
    pub clauses: Vec<ClauseInfo>,
}

/// An atom through the stages.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AtomRow {
    /// As it prints.
    pub atom: String,
    /// Its value in the model; `None` if the run was stopped before that was known.
    pub truth: Option<Truth>,
    /// Its predicate has ground facts and no other clause.
    pub fact: bool,
    /// One for each stage.
    pub cells: Vec<Cell>,
}

/// Whether an atom is in a stage, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cell {
    /// It is in the stage.
    pub holds: bool,
    /// A sentence that leads up to the instances.
    pub text: String,
    /// The one that put it there; or else the first few for it, each of which is blocked.
    pub instances: Vec<Instance>,
}

/// An instance of a clause. Of a disjunction it has one branch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Instance {
    /// The index in [`Fixpoint::clauses`].
    pub clause: u32,
    /// Such as `win(a) ← move(a,b), ¬win(b)`.
    pub text: String,
    /// Why its body does not hold, such as `win(b) is in stage 1`.
    pub blocked: Option<String>,
}
