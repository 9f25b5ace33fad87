use serde::{Deserialize, Serialize};

use super::{Bindings, Diagnostic, Stopped};
use crate::options::named;

/// The result of `unify`: the steps of the algorithm of Martelli and Montanari, and their outcome.
///
/// Each `_` of the two terms is a variable of its own, and is written `_₁`, `_₂`, …
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Unification {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// The equation that the algorithm starts with, or an empty text if it could not be read.
    pub equation: String,
    /// Why the result is missing or shortened. It is `None` if the result is whole.
    pub stopped: Option<Stopped>,
    /// The steps, in order. Their texts end in `…` where `max_goal_length` cuts them short.
    pub steps: Vec<UnificationStep>,
    /// How many steps `max_claims` has left out. They all come directly before the last of `steps`.
    pub omitted_steps: u64,
    /// The errors in the terms, or the limit that was reached.
    pub diagnostics: Vec<Diagnostic>,
    /// The most general unifier, fully applied: no variable that it binds occurs in a value. It does not list what
    /// a `_` is bound to. JSON leaves the field out unless the terms unify.
    #[serde(default)]
    pub unifier: Option<Bindings>,
    /// Why the terms do not unify. If they unify, JSON leaves out this field and the next.
    #[serde(default)]
    pub failure: Option<UnificationFailure>,
    /// Whole sentences that say where and why the unification fails, with program text in backquotes.
    #[serde(default)]
    pub reason: Option<String>,
}

serialize!(Unification {
    version, equation, stopped, steps, omitted_steps, diagnostics; unifier, failure, reason
});

impl Unification {
    /// The `file` of a diagnostic in the first text given to [`unify`](crate::unify()).
    pub const LEFT: &str = "<left>";
    /// The `file` of a diagnostic in the second text.
    pub const RIGHT: &str = "<right>";
}

/// One use of a rule. A rule is always used on the first equation that is left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UnificationStep {
    /// The rule.
    pub rule: UnificationRule,
    /// The equation that the rule is used on.
    pub equation: String,
    /// The equations that are left to solve after the step, with the bindings so far applied. A rule that fails
    /// removes no equation. If the list is cut short, its last item is `…`.
    pub equations: Vec<String>,
}

named! {
    /// An operation of the algorithm.
    #[non_exhaustive]
    UnificationRule {
        /// Removes an equation whose sides are identical.
        Delete = "delete",
        /// Replaces an equation between compound terms of the same name and arity by one for each argument.
        Decompose = "decompose",
        /// Swaps the sides of an equation, so that the variable to be bound is on the left.
        Orient = "orient",
        /// Binds the variable on the left, and replaces it everywhere by its value.
        Eliminate = "eliminate",
        /// Fails, because the sides differ in their names or their arities.
        Clash = "clash",
        /// Fails, because the variable on the left occurs inside the term on the right.
        Occurs = "occurs",
    }
}

named! {
    /// Why two terms do not unify.
    #[non_exhaustive]
    UnificationFailure {
        /// Two parts at the same place differ in their names or their arities.
        Clash = "clash",
        /// A variable would have to equal a term that contains it.
        Occurs = "occurs",
    }
}

impl UnificationRule {
    /// The failure with which the operation ends the algorithm, or `None` if the algorithm continues.
    pub fn failure(self) -> Option<UnificationFailure> {
        match self {
            Self::Clash => Some(UnificationFailure::Clash),
            Self::Occurs => Some(UnificationFailure::Occurs),
            _ => None,
        }
    }
}
