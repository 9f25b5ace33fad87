use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Counts, Diagnostic, TestResult};
use crate::options::{Evaluation, named};

named! {
    /// A value in the well-founded model.
    Truth {
        /// The atom has a proof.
        True = "true",
        /// The atom is neither true nor false.
        Undefined = "undefined",
        /// Every attempt to prove the atom fails. An answer never has this value.
        False = "false",
    }
}

named! {
    /// What a run found out about its goal.
    Verdict {
        /// There is a true answer.
        True = "true",
        /// All answers are undefined.
        Undefined = "undefined",
        /// There is no answer.
        False = "false",
        /// No true answer was found, and a negation with a free variable could not be decided.
        Floundered = "floundered",
        /// No true answer was found before a limit or an error.
        Unknown = "unknown",
    }
}

impl Verdict {
    /// The verdict of a run that has ended with these numbers of true and of undefined answers.
    pub(crate) fn of([true_count, undefined_count]: [usize; 2], stopped: Option<Stopped>) -> Self {
        match stopped {
            _ if true_count > 0 => Self::True,
            None if undefined_count > 0 => Self::Undefined,
            None => Self::False,
            Some(Stopped::Floundered) => Self::Floundered,
            Some(Stopped::Limit | Stopped::Error) => Self::Unknown,
        }
    }
}

named! {
    /// Why the list of answers may be incomplete.
    Stopped {
        /// A negation was selected with a free variable.
        Floundered = "floundered",
        /// The run reached a limit.
        Limit = "limit",
        /// The program or the goal has an error.
        Error = "error",
    }
}

/// Variables and their values, in order. Serialised as an object.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bindings(pub Vec<(String, String)>);

/// Writes the bindings as `X = a, Y = b`.
impl std::fmt::Display for Bindings {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let separators = std::iter::once("").chain(std::iter::repeat(", "));
        self.0
            .iter()
            .zip(separators)
            .try_for_each(|((name, value), before)| write!(f, "{before}{name} = {value}"))
    }
}

impl Serialize for Bindings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

impl<'de> Deserialize<'de> for Bindings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Entries;
        impl<'de> Visitor<'de> for Entries {
            type Value = Bindings;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("variables and their values")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Bindings, A::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Bindings)
            }
        }
        deserializer.deserialize_map(Entries)
    }
}

/// An instance of the goal that is true or undefined.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Answer {
    /// The goal with the bindings applied; free variables are `_A`, `_B`, …
    pub goal: String,
    /// The values of the goal's named variables.
    pub bindings: Bindings,
    /// True or undefined.
    pub truth: Truth,
    /// How often Prolog's evaluation finds the answer, if it does so more than once. Otherwise JSON leaves
    /// the field out.
    #[serde(default)]
    pub times: Option<u32>,
    /// The constraints and the waiting goals that the answer depends on, with the variables named as in `goal`. If there
    /// are none, JSON leaves the field out.
    #[serde(default)]
    pub residual: Option<Vec<String>>,
}

serialize!(Answer { goal, bindings, truth; times, residual });

impl Answer {
    /// The goal, followed by what the answer depends on, as in `p(_A) where _A in 1..3`.
    pub fn text(&self) -> String {
        match &self.residual {
            Some(goals) => format!("{} where {}", self.goal, goals.join(", ")),
            None => self.goal.clone(),
        }
    }
}

/// The result of `solve`.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// See [`VERSION`](super::VERSION).
    pub version: u32,
    /// The goal as it was read, or an empty text if it could not be read.
    pub query: String,
    /// The outcome of the run, in one word.
    pub verdict: Verdict,
    /// Why the run stopped early. It is `None` if the list of answers is complete.
    pub stopped: Option<Stopped>,
    /// True answers, then undefined ones. A stopped run lists only those that are certain.
    pub answers: Vec<Answer>,
    /// The diagnostics from reading the program, followed by those from the run.
    pub diagnostics: Vec<Diagnostic>,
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
    /// The size of the trees, if a [method](crate::count()) has found the answers. Otherwise JSON leaves the field out.
    #[serde(default)]
    pub counts: Option<Counts>,
    /// The unit tests that `run_tests` has come to, in their order. If there are none, JSON leaves the field out.
    #[serde(default)]
    pub tests: Option<Vec<TestResult>>,
}

serialize!(Solution { version, query, verdict, stopped, answers, diagnostics; evaluation, reason, output, counts, tests });

/// How far a run of the solver has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Progress {
    /// The number of steps used so far. `max_steps` limits it.
    pub steps: u64,
    /// The number of tables made so far.
    pub tables: u32,
    /// The number of answers of the goal that were found so far.
    pub answers: u32,
    /// The memory in use, in mebibytes. `max_memory` limits it.
    pub memory: u32,
}

impl std::fmt::Display for Progress {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let [steps, tables, answers] =
            [self.steps, self.tables.into(), self.answers.into()].map(crate::wording::grouped);
        write!(f, "{steps} steps, {tables} tables, {answers} answers, {} MiB", self.memory)
    }
}
