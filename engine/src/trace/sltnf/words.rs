//! The sentences that SLTNF-resolution records at the end of an iteration: one for each table, and the summary.

use super::Table;
use super::completion::Finding;
use super::iteration::Decision;
use crate::syntax::shortened;
use crate::trace::frozen::Obstacle;
use crate::trace::summary::{halted, new_answers};
use crate::wording::name;

/// Why a table is or is not complete, as found in an iteration.
pub fn finding(finding: Finding, iteration: u32) -> String {
    match finding {
        Finding::Proved => {
            "Complete: the call has no variables, and it has its one answer (criterion 1).".into()
        }
        Finding::Exhausted { node } => format!(
            "Complete: at {} in iteration {iteration}, no answer was left undecided, and no loop led back to a call with a new answer (criterion 2).",
            name(node)
        ),
        Finding::Unexamined => "Not complete: no clause was applied to it in this iteration.".into(),
        Finding::Obstructed { obstacle: Obstacle::Stuck { leaf }, .. } => {
            format!(
                "Not complete: the branch at {} floundered or was stopped early, and may hide answers.",
                name(leaf)
            )
        }
        Finding::Undefined { node } => {
            format!("Not complete: at {} it has an answer that depends on u*.", name(node))
        }
        Finding::Obstructed { obstacle: Obstacle::Loop { node, has_new_answer }, .. } => {
            let why = if has_new_answer { "has a new answer" } else { "may still have more answers" };
            format!("Not complete: it depends on a loop back to {}, which {why}.", name(node))
        }
    }
}

/// Why another iteration follows or does not follow.
pub fn decision(decision: &Decision, query: &Table) -> String {
    let query = shortened(&query.text);
    match *decision {
        Decision::Halted(stopped) => halted(stopped).into(),
        Decision::Complete => format!("The table of {query} is complete, so no further iteration is needed."),
        Decision::Withdrawn(atom) => format!(
            "{} is true, but its negation was replaced by u*. So all u* answers are removed, and another iteration follows.",
            shortened(&atom.text)
        ),
        Decision::Fixpoint { has_floundered: true } => {
            "No table gained an answer, so this is the last iteration. A branch has floundered.".into()
        }
        Decision::Fixpoint { has_floundered: false } => {
            "No table gained an answer, so no further iteration is needed. Any answer that still depends on u* is undefined."
                .into()
        }
        Decision::Grown(new) => {
            let news = new_answers(new);
            format!("{news} and the table of {query} is not complete, so another iteration follows.")
        }
    }
}
