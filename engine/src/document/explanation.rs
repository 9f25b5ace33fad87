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
    /// The outcome of the run, in one word.
    pub verdict: Verdict,
    /// Why the run stopped early. It is `None` if the list of answers is complete.
    pub stopped: Option<Stopped>,
    /// True answers, then undefined ones.
    pub answers: Vec<Answer>,
    /// The diagnostics from reading the program, followed by those from the run.
    pub diagnostics: Vec<Diagnostic>,
    /// The claim for each answer, or the one claim that the goal is false.
    pub roots: Vec<u32>,
    /// All claims. A claim's `id` is its index in this list.
    pub claims: Vec<Claim>,
    /// The clauses that the reasons use.
    pub clauses: Vec<ClauseInfo>,
    /// Whether a limit caused some claims or reasons to be left out.
    pub truncated: bool,
    /// [`Evaluation::Prolog`] if Prolog's evaluation ran. Otherwise JSON leaves out this field and the next
    /// two.
    #[serde(default)]
    pub evaluation: Option<Evaluation>,
    /// A sentence that says why Prolog's evaluation ran.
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
        /// The goal is true. Its one reason is a clause without a body.
        Fact = "fact",
        /// The goal is true. It has one reason, and all premises of that reason hold. A proof never depends
        /// on itself.
        Proof = "proof",
        /// The goal is false, because no clause's head matches it. It has no reasons.
        NoClause = "no-clause",
        /// The goal is false. It has a reason for each way to use a clause, and each reason has the one
        /// premise that fails.
        Defeated = "defeated",
        /// The goal is false, with reasons as for `Defeated`. Some of them lead back to this claim through
        /// positive premises.
        Unfounded = "unfounded",
        /// The goal is undefined. Its one reason has no false premise, and at least one undefined premise.
        Undefined = "undefined",
        /// A limit caused the justification to be left out.
        Omitted = "omitted",
    }
}

/// The claim that a goal is true, false or undefined, with the reasons for it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Claim {
    /// The index in [`Explanation::claims`].
    pub id: u32,
    /// An atom, or a conjunction or disjunction as written. With variables, the claim is about
    /// every instance.
    pub goal: String,
    /// The truth value of the goal.
    pub truth: Truth,
    /// How to read `reasons`.
    pub kind: ClaimKind,
    /// The claim in one sentence.
    pub text: String,
    /// See [`ClaimKind`].
    pub reasons: Vec<Reason>,
    /// If this is the first claim of a set whose claims only support one another, the ids of the whole set.
    pub unfounded: Vec<u32>,
    /// For an undefined root, the claims that lead from it to the first claim of `cycle`, without that
    /// claim. Each has the next as a premise. If `cycle` is empty, the last has the premise `undefined`.
    pub path: Vec<u32>,
    /// For an undefined root, a cycle of claims. Each has the next as a premise, and the last has the first.
    /// At least one of these premises is negated.
    pub cycle: Vec<u32>,
    /// The constraints and the goals that wait on the variables of `goal`. The claim is only about the instances that
    /// satisfy them. A last `…` stands for those that are left out.
    #[serde(default)]
    pub residual: Vec<String>,
}

/// An instance of a clause.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reason {
    /// The index in [`Explanation::clauses`]; `None` for a conjunction or a branch of a disjunction.
    pub clause: Option<u32>,
    /// The instance, printed.
    pub instance: String,
    /// The literals of the body that decide its value.
    pub premises: Vec<Premise>,
    /// Whether a cut kept Prolog from trying the clause. If so, the only premise is that cut.
    #[serde(default)]
    pub pruned: bool,
}

impl Reason {
    /// Whether it is no clause, and consists of one built-in goal. It then only repeats its claim.
    pub(crate) fn is_one_built_in(&self) -> bool {
        let [Premise { literal, claim: None, .. }] = &self.premises[..] else { return false };
        self.clause.is_none() && *literal == self.instance
    }
}

/// A body literal of a [`Reason`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Premise {
    /// The printed literal, with `¬` if it is negative.
    pub literal: String,
    /// Whether it is a negation.
    pub negative: bool,
    /// The value of the literal. For a negation, this is the opposite of the value of its claim.
    pub truth: Truth,
    /// The claim about its atom; `None` for a built-in.
    pub claim: Option<u32>,
}
