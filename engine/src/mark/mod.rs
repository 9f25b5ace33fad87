//! Marking a program: by the verdicts of some goals, or by their answers against those of a solution.
//!
//! ```
//! use sltnf::mark::{Expected, Marker, Scheme};
//!
//! let mut scheme = Scheme::default();
//! scheme.goals = vec![("tall(X)".into(), Expected::Solution)];
//! scheme.solution = "tall(X) :- height(X,H), H > 180.".into();
//! scheme.data_sets = vec!["height(ann,185).".into(), "height(bob,190).".into()];
//! let marks = Marker::new(scheme, &Default::default()).mark("tall(ann).");
//! assert_eq!(marks[0].reason, "with data set 2: tall(bob) is missing; tall(ann) is extra");
//! ```

mod assessment;
mod difference;
mod forbidden;
mod goal;
mod lenient;
mod marker;
mod remarks;
mod run;

pub use assessment::{Assessment, Skipped};
pub use goal::{Goal, read_goal};
pub use marker::Marker;
pub use remarks::Remark;
use serde::{Deserialize, Serialize};

use crate::document::{Diagnostic, Truth, Verdict, serialize};
use crate::options::{Evaluation, Input, named};
use crate::setting;
use crate::syntax::Sources;

/// The `file` of a diagnostic in [`Scheme::helpers`], or in a data set.
pub const HELPERS: &str = "helpers";
/// A mark lists at most this many missing answers, and at most this many extra ones.
pub const MOST_LISTED: usize = 20;

named! {
    /// What a goal must have in order to pass.
    #[non_exhaustive]
    Expected {
        /// The goal must have a true answer.
        True = "true",
        /// The goal must have no answer.
        False = "false",
        /// The goal must have undefined answers, and no true answer.
        Undefined = "undefined",
        /// With each data set, the goal must have the solution's true and undefined answers, up to the names of
        /// variables.
        Solution = "solution",
    }
}

/// What a program is marked against.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Scheme {
    /// The goals, each with its expected result. Each goal passes or fails as a whole. A comment after a goal
    /// may hold `points=N` and `exactly`; see [`Goal`].
    pub goals: Vec<(String, Expected)>,
    /// A program that is right.
    pub solution: String,
    /// Clauses that are read before any program.
    pub helpers: String,
    /// Further sets of clauses that are read before the program. Each run uses one set. An expected verdict is
    /// checked with the first set only.
    pub data_sets: Vec<String>,
    /// The text that a program reads.
    pub input: String,
    /// Library predicates, each written like `reverse/2`. A goal fails if its run calls one of them. The program's
    /// own definition is allowed, and so are the calls in the library, the solution, the helpers and the data sets.
    #[serde(default)]
    pub forbidden: Vec<String>,
    /// Whether a clause that cannot be read is skipped. Otherwise it makes every goal fail.
    #[serde(default)]
    pub is_lenient: bool,
}

/// An answer that only one of two programs has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The goal with its bindings applied. The constraints that the answer depends on follow it, after commas.
    pub goal: String,
    /// The answer's truth value in the program that has it.
    pub truth: Truth,
}

/// The result of marking a program on one goal.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// The goal, as the scheme gives it. A comment with settings is left out.
    pub goal: String,
    /// What the scheme expects of the goal.
    pub expected: Expected,
    /// The program's verdict.
    pub actual: Verdict,
    /// Whether the program gives the expected result.
    pub passed: bool,
    /// Why it has failed; empty if it has passed.
    pub reason: String,
    /// The index of the data set that the other fields are about. This is the first data set on which the program
    /// fails, or 0 if it passes.
    pub data_set: usize,
    /// The first few answers that the solution has and the program lacks.
    pub missing: Vec<Difference>,
    /// The first few answers that the program has and the solution lacks.
    pub extra: Vec<Difference>,
    /// The forbidden predicate whose call has made the goal fail, written like `reverse/2`.
    #[serde(default)]
    pub forbidden: Option<String>,
    /// What the goal is worth, if any goal of the scheme has points. A goal that states none is worth 1.
    #[serde(default)]
    pub max_points: Option<u32>,
    /// The points that the program has earned: `max_points` if it passes, and otherwise 0.
    #[serde(default)]
    pub points: Option<u32>,
}

serialize!(Mark { goal, expected, actual, passed, reason, data_set, missing, extra; forbidden, max_points, points });

impl Scheme {
    /// A program with the helpers, the data set at an index, and the input.
    pub fn input(&self, program: &str, data_set: usize) -> Input {
        // The helpers come first, so that their operators hold in the program.
        let hidden = [Some(&self.helpers), self.data_sets.get(data_set)].into_iter().flatten();
        let input = hidden
            .filter(|text| !text.is_empty())
            .fold(Input::default(), |input, text| input.with_source(HELPERS, text));
        input.with_source(Input::PROGRAM, program).with_input(&self.input)
    }

    /// A warning for each comment `% sltnf:` in the helpers or the solution that fails to set the evaluation.
    /// Its `file` is [`HELPERS`], or [`Input::PROGRAM`] for the solution.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut sources = Sources::default();
        let input =
            Input::default().with_source(HELPERS, &self.helpers).with_source(Input::PROGRAM, &self.solution);
        input.sources.into_iter().for_each(|source| sources.add(source));
        setting::warnings(&sources).take(MOST_LISTED).map(|problem| sources.diagnostic(problem)).collect()
    }

    /// The evaluation that the comment of the solution sets, or else that of the helpers.
    fn evaluation(&self) -> Option<Evaluation> {
        Evaluation::from_comment(&self.solution).or_else(|| Evaluation::from_comment(&self.helpers))
    }

    fn data_sets(&self) -> std::ops::Range<usize> {
        0..self.data_sets.len().max(1)
    }

    /// Puts the number of the data set in front of a reason, if there are several data sets.
    fn with_data_set(&self, data_set: usize, reason: &str) -> String {
        if self.data_sets.len() > 1 {
            format!("with data set {}: {reason}", data_set + 1)
        } else {
            reason.into()
        }
    }
}

impl Mark {
    /// The mark of a program that could not be run.
    pub fn failed(goal: &str, expected: Expected, reason: String) -> Self {
        let (missing, extra) = Default::default();
        Self {
            goal: goal.into(),
            expected,
            actual: Verdict::Unknown,
            passed: false,
            reason,
            data_set: 0,
            missing,
            extra,
            forbidden: None,
            max_points: None,
            points: None,
        }
    }
}
