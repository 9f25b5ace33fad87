use serde::{Deserialize, Serialize};

use super::{ClauseInfo, Diagnostic, Stopped, Truth};

/// The result of `model`: the well-founded model of a function-free program, and the alternating
/// fixpoint that defines it. Every list of atoms is in the order of `rows`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fixpoint {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// Why the run stopped early. It is `None` if the last stage was reached.
    pub stopped: Option<Stopped>,
    /// The diagnostics from reading the program, followed by those from the run.
    pub diagnostics: Vec<Diagnostic>,
    /// The true atoms; if the run was stopped, those known so far.
    #[serde(rename = "true")]
    pub true_atoms: Vec<String>,
    /// The undefined atoms; empty if the run was stopped.
    #[serde(rename = "undefined")]
    pub undefined_atoms: Vec<String>,
    /// The atoms of each stage. The list starts with stage 0, and ends with the first stage *n* that equals
    /// stage *n* − 2.
    pub stages: Vec<Vec<String>>,
    /// For each stage, sentences on how it is made and what it shows.
    pub summaries: Vec<String>,
    /// A row for each atom that is in some stage, is negated in an instance of a clause, or is written in
    /// the program without variables. The atoms of predicates that have only facts come last.
    pub rows: Vec<AtomRow>,
    /// Whether rows were left out because the number of cells reached `max_claims`.
    pub truncated: bool,
    /// The clauses that the cells refer to.
    pub clauses: Vec<ClauseInfo>,
}

/// An atom, and whether it is in each stage.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct AtomRow {
    /// The printed atom.
    pub atom: String,
    /// Its value in the model; `None` if the run was stopped before that was known.
    pub truth: Option<Truth>,
    /// Whether all clauses of its predicate are ground facts.
    pub fact: bool,
    /// One cell for each stage.
    pub cells: Vec<Cell>,
}

/// Whether an atom is in a stage, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cell {
    /// Whether the atom is in the stage.
    pub holds: bool,
    /// A sentence that introduces the instances.
    pub text: String,
    /// If the atom is in the stage, the instance that derives it. Otherwise the first few instances with
    /// this head, each of which is blocked.
    pub instances: Vec<Instance>,
}

/// An instance of a clause. If the clause has a disjunction, the instance has only one of its branches.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Instance {
    /// The index in [`Fixpoint::clauses`].
    pub clause: u32,
    /// The printed instance, such as `win(a) ← move(a,b), ¬win(b)`.
    pub text: String,
    /// Why its body does not hold, such as `win(b) is in stage 1`.
    pub blocked: Option<String>,
}
