//! The sentences that the method with live tables records at the end of an iteration: one for each
//! table, and the summary.

use super::Decision;
use super::cases::Stage;
use super::completion::{Tables, stage};
use crate::syntax::shortened;
use crate::trace::summary::halted;
use crate::trace::tables::TableId;
use crate::wording::name;

/// Why a table is or is not complete, at the end of an iteration that has withdrawn some answers.
pub fn reason(tables: &Tables, id: TableId, withdrawn: &[String]) -> String {
    let table = &tables[id];
    let opener = table.notes.opened_at.map(|at| format!("{} in iteration {}", name(at.node), at.iteration));
    let obstacle = table.notes.obstacle.map(|other| &tables[other]).filter(|other| !other.is_complete());
    match (stage(table), obstacle) {
        (Stage::Complete { is_empty: false }, _) if table.call.is_ground() => {
            "Complete: the call binds no variable, and has its one answer.".into()
        }
        (Stage::Complete { .. }, _) => format!(
            "Complete: all its clauses were tried at {}, no answer was missed, and no answer is left undecided.",
            opener.unwrap_or_default()
        ),
        (Stage::Idle, _) => "Not complete: no clause was applied to it in this iteration.".into(),
        (Stage::Done, _) if table.notes.is_quiet && withdrawn.is_empty() => {
            "Not complete: it has an answer that depends on u*.".into()
        }
        (Stage::Done, _) if table.notes.is_quiet => {
            "Not complete: it had an answer that depended on u*.".into()
        }
        (Stage::Done, Some(other)) => {
            let who = match other.call == table.call {
                true => "it".into(),
                false => format!("it needs {}, which", shortened(&other.text)),
            };
            match (&other.notes.flounder, other.notes.missed) {
                (Some((leaf, _)), _) => {
                    format!("Not complete: {who} floundered at {}, and may hide answers.", name(*leaf))
                }
                (_, Some(node)) => format!("Not complete: {who} has missed an answer at {}.", name(node)),
                _ => format!("Not complete: {who} was still open when the run was stopped."),
            }
        }
        (Stage::Open | Stage::Done, _) => {
            "Not complete: the run was stopped before the table could be completed.".into()
        }
    }
}

/// Why another iteration follows or does not follow.
pub fn decision(decision: Decision, tables: &Tables) -> String {
    let call = |id: TableId| shortened(&tables[id].text);
    match decision {
        Decision::Halted(stopped) => halted(stopped).into(),
        Decision::Complete => {
            format!("The table of {} is complete, so no further iteration is needed.", call(TableId::QUERY))
        }
        Decision::Settled(atom) => format!(
            "{} is now known to be {}, but its negation was replaced by u*. So all u* answers are removed, and another iteration follows.",
            call(atom),
            tables[atom].has_true_answer()
        ),
        Decision::Missed(reader) => format!(
            "The table of {} has missed an answer at {}, so another iteration follows.",
            call(reader),
            name(tables[reader].notes.missed.unwrap_or_default())
        ),
        Decision::Fixpoint { has_floundered: true } => {
            "No answer was missed, so this is the last iteration. A branch has floundered.".into()
        }
        Decision::Fixpoint { has_floundered: false } => {
            "No answer was missed, so no further iteration is needed. Any answer that still depends on u* is undefined.".into()
        }
    }
}
