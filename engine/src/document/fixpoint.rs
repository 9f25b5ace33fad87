use serde::{Deserialize, Serialize};

use super::{ClauseInfo, Diagnostic, Stopped, Truth};

/// The result of `model`: the well-founded model of a function-free program, and the alternating
/// fixpoint that defines it. Every list of atoms is in the order of `rows`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Fixpoint {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// Why the run stopped early. It is `None` if the last stage was reached.
    pub stopped: Option<Stopped>,
    /// The diagnostics from reading the program, followed by those from the run.
    pub diagnostics: Vec<Diagnostic>,
    /// The true atoms; if the run was stopped, or rounds of a program with function symbols or arithmetic
    /// are left out, those known so far.
    #[serde(rename = "true")]
    pub true_atoms: Vec<String>,
    /// The undefined atoms; empty if the run was stopped.
    #[serde(rename = "undefined")]
    pub undefined_atoms: Vec<String>,
    /// The atoms of each stage. The list starts with stage 0, and ends with the first stage *n* that equals
    /// stage *n* − 2. It is empty if only the rounds of a program with function symbols or arithmetic are asked for.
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
    /// For a program without negation: the atoms that are new in each round of T_P, from round 1 to the last
    /// that has any. An atom with variables stands for all its instances.
    pub rounds: Option<Vec<Vec<String>>>,
    /// For a stratified program with negation: its strata, each with its rounds.
    pub strata: Option<Vec<Stratum>>,
    /// Whether `rounds` or `strata` holds the whole model. It is `None` if both of them are `None`.
    pub rounds_complete: Option<bool>,
    /// The stable models, each with all its atoms. It is there if they are asked for, unless the search has
    /// stopped before its first model. So an empty list means that there is none.
    pub stable: Option<Vec<Vec<String>>>,
    /// What the stable models have in common. It is `None` if `stable` is `None`.
    pub stable_summary: Option<StableSummary>,
    /// Whether [`Input::guess`](crate::Input::guess) is a stable model.
    pub guess: Option<Guess>,
}

serialize!(Fixpoint {
    version, stopped, diagnostics, true_atoms as "true", undefined_atoms as "undefined", stages, summaries, rows,
    truncated, clauses; rounds, strata, rounds_complete, stable, stable_summary, guess
});

/// Predicates whose atoms are derived together. Their clauses negate only predicates of earlier strata.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Stratum {
    /// The predicates, such as `path/2`.
    pub predicates: Vec<String>,
    /// The atoms that are new in each round. Round 1 starts from all atoms of the earlier strata.
    pub rounds: Vec<Vec<String>>,
}

/// What holds in all, in some and in none of the stable models. The three lists are empty unless the search is
/// complete and has found a model.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct StableSummary {
    /// Whether the search has shown that there is no other stable model.
    pub complete: bool,
    /// The atoms that are in every stable model.
    pub all: Vec<String>,
    /// The atoms that are in some stable models, but not in all.
    pub some: Vec<String>,
    /// The undefined atoms that are in no stable model. The false atoms are in none either.
    pub none: Vec<String>,
    /// If there is no stable model, sentences that say why.
    pub reason: Option<String>,
}

/// The test of a set of atoms. The set is a stable model if it equals the least model of its reduct, and violates
/// no constraint.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Guess {
    /// The guessed atoms, and the facts of the program.
    pub atoms: Vec<String>,
    /// The ground clauses of the reduct, such as `r ← p`, without the facts of the program.
    pub reduct: Vec<String>,
    /// The least model of the reduct.
    pub least_model: Vec<String>,
    /// Whether the set is a stable model.
    pub stable: bool,
    /// Sentences that say why the set is or is not a stable model.
    pub reason: String,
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
