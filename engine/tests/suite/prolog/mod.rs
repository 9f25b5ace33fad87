//! Prolog's evaluation.

mod builtins;
#[cfg(feature = "swipl")]
mod course;
mod evaluation;
mod idioms;
mod in_place;
mod instructions;
mod library;
mod limits;
mod loading;
mod ports;
mod random;
mod reports;
mod rows;
mod selection;
mod shortcuts;
mod tables;
mod trees;
mod units;

pub use random::random_program;
use sltnf::document::{Solution, Truth};
use sltnf::{Evaluation, Input, Options};

use crate::support::repository;

fn with_prolog() -> Options {
    let mut options = Options::default();
    options.evaluation = Evaluation::Prolog;
    options
}

/// A result in a line: the answers as bindings, in order; the output; the codes of the run's messages;
/// and whether the evaluation was Prolog's.
fn described(solution: &Solution) -> String {
    let answers = solution.answers.iter().map(|answer| {
        let bindings =
            Some(answer.bindings.to_string()).filter(|text| !text.is_empty()).unwrap_or("yes".into());
        let times = answer.times.map(|times| format!(" ×{times}")).unwrap_or_default();
        format!("{bindings}{times}{}", if answer.truth == Truth::True { "" } else { "?" })
    });
    let mut parts = vec![
        Some(answers.collect::<Vec<_>>().join("; "))
            .filter(|text| !text.is_empty())
            .unwrap_or(solution.verdict.to_string()),
    ];
    parts.extend(solution.output.as_ref().map(|output| format!("{output:?}")));
    let of_run = solution
        .diagnostics
        .iter()
        .filter(|found| !matches!(&*found.code, "singleton-variable" | "may-flounder"));
    parts.extend(of_run.map(|found| found.code.clone()));
    parts.extend(solution.evaluation.map(|evaluation| evaluation.to_string()));
    parts.join(" | ")
}

#[track_caller]
fn check_under(evaluation: Evaluation, program: &str, expected: &str) {
    let mut options = Options::default();
    (options.evaluation, options.limits.max_steps) = (evaluation, 4_000_000);
    assert_eq!(described(&sltnf::solve(Input::new(program), &options)), expected, "{program}");
}

#[track_caller]
fn check(program: &str, expected: &str) {
    check_under(Evaluation::Auto, program, expected);
}

fn read(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/prolog").join(name)).unwrap()
}

#[cfg(feature = "swipl")]
use crate::support::swipl;
