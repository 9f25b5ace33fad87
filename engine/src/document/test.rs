use serde::Deserialize;

use super::Place;
use crate::options::named;

named! {
    /// How a unit test has ended.
    #[non_exhaustive]
    TestOutcome {
        /// The goal did what the test expects.
        Passed = "passed",
        /// The goal did not do what the test expects. Only this outcome makes `run_tests` fail.
        Failed = "failed",
        /// The goal was not run: the test or its unit is blocked, or a condition or a setup did not succeed.
        Skipped = "skipped",
        /// The test has the option `fixme`, so it counts neither as passed nor as failed.
        Fixme = "fixme",
        /// The run has stopped within this test, for example at a limit.
        Unfinished = "unfinished",
    }
}

/// One unit test that `run_tests` has come to. A test with the option `forall` has a result for each case.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub struct TestResult {
    /// The name of its unit.
    pub unit: String,
    /// Its name. The values of a case of `forall` follow in brackets.
    pub name: String,
    /// How it has ended.
    pub outcome: TestOutcome,
    /// The place of its clause.
    pub place: Place,
    /// Why it has this outcome: lower case, no full stop, program text in backquotes. A test that has passed has
    /// a reason only if there is something to remark.
    #[serde(default)]
    pub reason: Option<String>,
    /// Its setup and its body, as a query that can be asked or explained. It is absent if the text is very long.
    #[serde(default)]
    pub goal: Option<String>,
}

serialize!(TestResult { unit, name, outcome, place; reason, goal });
