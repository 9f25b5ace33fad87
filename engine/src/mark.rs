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

use std::cell::LazyCell;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::answers::Solved;
use crate::document::{Diagnostic, Severity, Solution, Stopped, Truth, Verdict};
use crate::options::{Evaluation, Input, Options, named};
use crate::session::Session;
use crate::setting;
use crate::syntax::{Sources, shortened};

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
    /// The goals, each with its expected result. Each goal passes or fails as a whole.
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
}

/// An answer that only one of two programs has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Difference {
    /// The goal with its bindings applied. The constraints that the answer rests on follow it, after commas.
    pub goal: String,
    /// The answer's truth value in the program that has it.
    pub truth: Truth,
}

/// The result of marking a program on one goal.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// The goal, as the scheme gives it.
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
}

/// Each answer with its canonical text. That text uses no operators, since a program may declare its own.
type Answers = Vec<(String, Difference)>;

/// A scheme with its solution's answers, which are worked out once. Threads can share it.
pub struct Marker {
    scheme: Scheme,
    options: Options,
    /// For each goal and data set, the solution's answers, or the reason why the solution has not finished. The
    /// list is empty for a goal that expects a verdict.
    keys: Vec<Vec<Result<Answers, String>>>,
}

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

    fn solve(&self, program: &str, goal: &str, data_set: usize, options: &Options) -> (Session, Solved) {
        let mut session = Session::new(self.input(program, data_set).with_query(goal), options);
        let solved = session.solve(&mut |_| ());
        (session, solved)
    }

    /// Runs a goal. Returns the verdict, and either all the answers or the reason why some may be missing.
    fn run(
        &self,
        program: &str,
        goal: &str,
        data_set: usize,
        options: &Options,
    ) -> (Verdict, Result<Answers, String>) {
        let (session, solved) = self.solve(program, goal, data_set, options);
        let summary = session.summary(&solved);
        let answer = |index| {
            let mut goal = String::new();
            session.write_goal(&solved, index, &mut goal);
            let residual =
                solved.has_residual(index).then(|| session.answer(&solved, index)?.residual).flatten();
            residual.iter().flatten().for_each(|waiting| goal.extend([", ", waiting]));
            (session.canonical_goal(&solved, index), Difference { goal, truth: solved.truth(index) })
        };
        let answers = || (0..solved.len()).map(answer).collect();
        (summary.verdict, obstacle(&summary).map_or_else(|| Ok(answers()), Err))
    }
}

/// What has stopped a run, if anything has.
fn obstacle(summary: &Solution) -> Option<String> {
    let stopped = summary.stopped?;
    let mut causes =
        summary.diagnostics.iter().filter(|found| found.severity == Severity::Error || found.is_limit());
    Some(match (stopped, causes.next()) {
        (Stopped::Floundered, _) | (_, None) => "it flounders on a negation with a free variable".into(),
        (Stopped::Limit, Some(cause)) => format!("it does not finish: {}", cause.message),
        (_, Some(cause)) if cause.file == Input::QUERY => format!("an error in the goal: {}", cause.message),
        (_, Some(cause)) if cause.file == HELPERS => {
            format!("an error in line {} of the hidden clauses: {}", cause.line, cause.message)
        }
        (_, Some(cause)) => format!("an error in line {}: {}", cause.line, cause.message),
    })
}

/// Whether a text can be read, and has no clause.
fn is_empty(program: &str, options: &Options) -> bool {
    let session = Session::new(Input::new(program), options);
    session.refusal().is_none() && session.check().predicates.iter().all(|predicate| predicate.clauses == 0)
}

/// The first few answers of `these` that are not in `those`, and a phrase about them if there are any.
fn lacking(these: &Answers, those: &Answers, fault: &str) -> (Vec<Difference>, Option<String>) {
    let known: FxHashSet<_> = those.iter().map(|(form, answer)| (form, answer.truth)).collect();
    let mut all = these.iter().filter(|(form, answer)| !known.contains(&(form, answer.truth)));
    let listed: Vec<Difference> = all.by_ref().take(MOST_LISTED).map(|(_, answer)| answer.clone()).collect();
    let count = listed.len() + all.count();
    let clause = listed.first().map(|first| {
        let first = format!(
            "{}{}",
            shortened(&first.goal),
            if first.truth == Truth::True { "" } else { " (undefined)" }
        );
        if count == 1 {
            format!("{first} is {fault}")
        } else {
            format!("{first} and {} more are {fault}", count - 1)
        }
    });
    (listed, clause)
}

impl Marker {
    /// Each run of a goal gets the full limits of the options.
    ///
    /// If the options choose no evaluation, the comment `% sltnf: evaluation=…` of the solution, or else of
    /// the helpers, sets it for every program. The comment of a marked program never counts.
    pub fn new(scheme: Scheme, options: &Options) -> Self {
        let options = &options.with_setting(|| scheme.evaluation());
        let of_goal = |(goal, expected): &(String, Expected)| {
            let data_sets = scheme.data_sets().filter(|_| *expected == Expected::Solution);
            data_sets.map(|data_set| scheme.run(&scheme.solution, goal, data_set, options).1).collect()
        };
        Self { keys: scheme.goals.iter().map(of_goal).collect(), scheme, options: *options }
    }

    /// Each goal on which the solution does not finish, with the reason. No program can pass such a goal.
    pub fn faults(&self) -> impl Iterator<Item = (&str, String)> {
        self.scheme.goals.iter().zip(&self.keys).filter_map(|((goal, _), keys)| {
            let mut reasons =
                keys.iter().enumerate().filter_map(|(data_set, key)| Some((data_set, key.as_ref().err()?)));
            reasons.next().map(|(data_set, reason)| (&**goal, self.scheme.with_data_set(data_set, reason)))
        })
    }

    /// Each goal to which the solution has no answer with any data set. That may be intended, or it may be a mistake.
    pub fn unanswered(&self) -> impl Iterator<Item = &str> {
        let is_empty = |keys: &[Result<Answers, String>]| {
            !keys.is_empty() && keys.iter().all(|key| key.as_ref().is_ok_and(Vec::is_empty))
        };
        self.scheme
            .goals
            .iter()
            .zip(&self.keys)
            .filter(move |(_, keys)| is_empty(keys))
            .map(|((goal, _), _)| &**goal)
    }

    /// A mark for each goal.
    pub fn mark(&self, program: &str) -> Vec<Mark> {
        let is_empty = LazyCell::new(|| is_empty(program, &self.options));
        let of_goal = |((goal, expected), keys): (&(String, Expected), &Vec<_>)| {
            let mut mark = Mark::failed(goal, *expected, String::new());
            match expected {
                // An empty program would otherwise pass each goal that has no answer.
                Expected::Solution if *is_empty => mark.reason = "the program has no clause".into(),
                Expected::Solution => self.compare(program, keys, &mut mark),
                _ => {
                    mark.actual = self.scheme.solve(program, goal, 0, &self.options).1.verdict();
                    if mark.actual.name() != expected.name() {
                        mark.reason = format!("it is {} but should be {expected}", mark.actual);
                    }
                }
            }
            Mark { passed: mark.reason.is_empty(), ..mark }
        };
        self.scheme.goals.iter().zip(&self.keys).map(of_goal).collect()
    }

    fn compare(&self, program: &str, keys: &[Result<Answers, String>], mark: &mut Mark) {
        for (data_set, key) in keys.iter().enumerate() {
            let (verdict, answers) = self.scheme.run(program, &mark.goal, data_set, &self.options);
            let reason = match (key, answers) {
                (Err(reason), _) => format!("the exercise's own solution is at fault: {reason}"),
                (_, Err(reason)) => reason,
                (Ok(key), Ok(answers)) => {
                    let (missing, extra) =
                        (lacking(key, &answers, "missing"), lacking(&answers, key, "extra"));
                    (mark.missing, mark.extra) = (missing.0, extra.0);
                    [missing.1, extra.1].into_iter().flatten().collect::<Vec<_>>().join("; ")
                }
            };
            if data_set == 0 || !reason.is_empty() {
                (mark.actual, mark.data_set) = (verdict, data_set);
            }
            if !reason.is_empty() {
                return mark.reason = self.scheme.with_data_set(data_set, &reason);
            }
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
        }
    }
}
