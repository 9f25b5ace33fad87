//! A method's result as one row of a comparison, with the sentences that explain its counts.

use super::Derivation;
use super::run::Task;
use crate::document::{Remark, Score, Stopped, Verdict};
use crate::options::Procedure;

pub fn score(task: Task, derivation: &Derivation) -> Score {
    let (method, Derivation { solved, counts, departure, cutoff, .. }) =
        (task.options.procedure(), derivation);
    let remark = match solved.stopped {
        _ if derivation.is_endless => Some(Remark::Endless),
        Some(Stopped::Error) => Some(Remark::Error),
        Some(Stopped::Limit) => Some(Remark::CutOff),
        // A search may be cut off in a branch that the verdict does not depend on.
        _ if cutoff.is_some() => Some(Remark::CutOff),
        _ => departure.as_ref().map(|_| Remark::Wrong),
    };
    let cause = solved.stopped.and(solved.diagnostics.iter().rfind(|found| found.code != "not-well-founded"));
    let mut notes = Vec::from_iter(match (remark, cause) {
        (Some(Remark::Wrong), _) => departure.as_ref().map(|departure| departure.message.clone()),
        (Some(Remark::CutOff), None) => Some(
            "A branch was stopped at the depth limit, but the result does not depend on that branch.".into(),
        ),
        (_, cause) => cause.map(|cause| sentence(&cause.message)),
    });
    notes.extend(what_is_not_counted(task, derivation).into_iter().flatten().map(String::from));
    let reach = cutoff.filter(|_| method == Procedure::Sldnf && remark != Some(Remark::Error));
    Score {
        method,
        verdict: solved.verdict(),
        stopped: solved.stopped,
        counts: *counts,
        remark,
        reach: reach.map(|cutoff| if cutoff.follows_success { Verdict::True } else { Verdict::Unknown }),
        notes,
    }
}

/// The message of a diagnostic, with a capital letter and a full stop.
fn sentence(message: &str) -> String {
    let mut letters = message.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).chain(['.']).collect()
}

/// Why the count of resolutions and that of tabled answers are zero, or leave something out.
fn what_is_not_counted(
    task: Task,
    Derivation { counts, solved, .. }: &Derivation,
) -> [Option<&'static str>; 2] {
    const IN_TABLE: &str = "A call of a predicate that is declared with `:- table` is one step of Prolog's tree. \
        The resolutions and the answers inside its table are not counted.";
    const IN_PROCEDURE: &str = "This method handles only pure logic, so it treats a procedural goal as one step. \
        The resolutions inside that goal are not counted.";
    const NO_MATCH: &str =
        "There is no resolution, because no selected goal has matched the head of a clause.";
    const NO_ANSWER: &str =
        "There is no tabled answer, because no call with a table has an answer that the method keeps.";
    const NO_TABLES: &str = "There is no tabled answer, because the method has no tables.";

    let method = task.options.procedure();
    if method == Procedure::Prolog
        && task.program.predicates.iter().any(|predicate| predicate.table.is_some())
    {
        return [Some(IN_TABLE), None];
    }
    let is_opaque = method != Procedure::Prolog && solved.reason.is_some();
    let has_tables = method.iterates() || method.builds_forest();
    [
        if is_opaque { Some(IN_PROCEDURE) } else { (counts.resolutions == 0).then_some(NO_MATCH) },
        (counts.tabled_answers == 0).then_some(if has_tables { NO_ANSWER } else { NO_TABLES }),
    ]
}
