use serde::{Deserialize, Serialize};

use super::{Answer, ClauseInfo, Diagnostic, Stopped, Truth, Verdict};
use crate::options::{Evaluation, named};

/// The result of `explain`: a graph of claims, each stated once. The first six fields are those
/// of a [`Solution`](super::Solution).
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// The goal as it was read.
    pub query: String,
    /// The outcome in a word.
    pub verdict: Verdict,
    /// `None` when the answers are all there are.
    pub stopped: Option<Stopped>,
    /// True answers, then undefined ones.
    pub answers: Vec<Answer>,
    /// Those of reading the program, then those of the run.
    pub diagnostics: Vec<Diagnostic>,
    /// The claim for each answer, or the one claim that the goal is false.
    pub roots: Vec<u32>,
    /// A claim's `id` is its index.
    pub claims: Vec<Claim>,
    /// The clauses that the reasons use.
    pub clauses: Vec<ClauseInfo>,
    /// A limit left some claims or reasons out.
    pub truncated: bool,
    /// [`Evaluation::Prolog`] if that ran. In JSON this field and the next two are otherwise absent.
    #[serde(default)]
    pub evaluation: Option<Evaluation>,
    /// A sentence on why it ran.
    #[serde(default)]
    pub reason: Option<String>,
    /// The text that the program wrote, if any.
    #[serde(default)]
    pub output: Option<String>,
}

serialize!(Explanation {
    version, query, verdict, stopped, answers, diagnostics, roots, claims, clauses, truncated; evaluation, reason, output
});

named! {
    /// The form of a claim's justification.
    ClaimKind {
        /// True: one reason, a clause without a body.
        Fact = "fact",
        /// True: one reason, all of whose premises hold. Proofs never run in a circle.
        Proof = "proof",
        /// False: no clause's head matches, so there is no reason.
        NoClause = "no-clause",
        /// False: a reason for each way to use a clause, with the one premise that defeats it.
        Defeated = "defeated",
        /// False, with reasons as for `Defeated`, some of which lead back to this claim through
        /// positive premises.
        Unfounded = "unfounded",
        /// Undefined: one reason, with no false premise and at least one undefined.
        Undefined = "undefined",
        /// A limit left the justification out.
        Omitted = "omitted",
    }
}

/// That a goal is true, false or undefined, and why.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Claim {
    /// The index in [`Explanation::claims`].
    pub id: u32,
    /// An atom, or a conjunction or disjunction as written. With variables, the claim is about
    /// every instance.
    pub goal: String,
    /// Its value.
    pub truth: Truth,
    /// How to read `reasons`.
    pub kind: ClaimKind,
    /// The claim in one sentence.
    pub text: String,
    /// See [`ClaimKind`].
    pub reasons: Vec<Reason>,
    /// On the first claim of a set that only support one another: the whole set.
    pub unfounded: Vec<u32>,
    /// On an undefined root: the claims from it up to, not including, the first of `cycle`; each
    /// has the next as a premise. With an empty `cycle`, the last has the premise `undefined`.
    pub path: Vec<u32>,
    /// On an undefined root: claims of which each has the next, and the last the first, as a
    /// premise, at least once under a negation.
    pub cycle: Vec<u32>,
}

/// An instance of a clause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reason {
    /// The index in [`Explanation::clauses`]; `None` for a conjunction or a branch of a disjunction.
    pub clause: Option<u32>,
    /// The instance, printed.
    pub instance: String,
    /// The body literals that matter.
    pub premises: Vec<Premise>,
    /// A cut has kept Prolog from trying the clause. The one premise is then that cut.
    #[serde(default)]
    pub pruned: bool,
}

/// A body literal of a [`Reason`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Premise {
    /// As it prints, with `¬` if it is negative.
    pub literal: String,
    /// Whether it is a negation.
    pub negative: bool,
    /// The value of the literal; under a negation, the opposite of its claim's.
    pub truth: Truth,
    /// The claim about its atom; `None` for a built-in.
    pub claim: Option<u32>,
}
