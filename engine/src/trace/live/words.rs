//! All that the method with live tables says: of a node, a step, a table and the end of an iteration.

use super::Decision;
use super::cases::{Case, Stage};
use super::completion::{Tables, stage};
use crate::document::{EventKind, Leaf};
use crate::narrate::{self, MOST_TOLD, Moment, Occasion, Step, listed, name};
use crate::syntax::shortened;
use crate::trace::tables::TableId;

pub fn moment(moment: &Moment) -> Option<String> {
    let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
    let (opener, target) = (moment.step.place(node.producer), name(node.loops_to.unwrap_or_default()));
    let Some(case) = node.case.as_deref().and_then(Case::from_name) else {
        return match node.leaf? {
            Leaf::Undefined => Some(narrate::STARRED_LEAF.into()),
            Leaf::Loop => {
                Some(format!("The loop back to {target} is cut here; only tabled answers get past it"))
            }
            _ => None,
        };
    };
    Some(match (moment.occasion, case, node.leaf) {
        (_, Case::Untabled, None) => narrate::clauses_tried(&literal),
        (_, Case::Untabled | Case::IdleTable, Some(_)) => narrate::unresolved(&literal),
        (_, Case::IdleTable, None) => {
            format!(
                "{literal} is selected and opens its table: any answers in it are tried first, then the clauses"
            )
        }
        (_, Case::CompleteTable, None) => narrate::complete_table(&literal),
        (_, Case::CompleteTable, Some(_)) => narrate::empty_table(&literal),
        (_, Case::OpenTable, None) if node.loops_to.is_some() => narrate::descendant_loop(moment),
        (_, Case::OpenTable | Case::DoneTable, None) => {
            format!(
                "The clauses of {literal} have been entered at {opener}, so only its tabled answers are used"
            )
        }
        (_, Case::OpenTable | Case::DoneTable, Some(_)) => format!(
            "The clauses of {literal} have been entered at {opener}, and its table has no answer yet, so the branch ends"
        ),
        (_, Case::Holds, _) => format!("The table of {atom} is complete and empty, so {literal} holds"),
        (Occasion::Built, Case::Fails, _) => format!("{atom} is true in its table, so {literal} fails"),
        (Occasion::Decided, Case::Fails, _) => {
            format!("{atom} is true, so {literal} fails at {}", name(node.id))
        }
        (Occasion::Built, Case::Assumed, _) => format!(
            "The table of {atom} was opened at {opener} and is not complete, so {literal} is replaced by u*, undefined for now"
        ),
        (Occasion::Decided, Case::Assumed, _) => {
            format!(
                "The table of {atom} has no proof but is not complete either, so {literal} is replaced by u*"
            )
        }
        (_, Case::Flounder | Case::FlounderByTree | Case::Subsidiary, _) => return None,
    })
}

pub fn step(step: &Step) -> Vec<String> {
    let completed = step.calls(EventKind::Completed);
    let mut sentences = if step.events(EventKind::Built).next().is_some() {
        let missed = step.events(EventKind::Missed).take(MOST_TOLD).map(|event| {
            let (node, reader) = (name(event.node.unwrap_or_default()), step.call(event.table));
            format!("That is too late for {node}, so the table of {reader} has missed an answer.")
        });
        let proved = completed
            .iter()
            .take(MOST_TOLD)
            .map(|call| format!("{call} binds no variable, so its table is complete at once."));
        step.of_built(missed.chain(proved).collect())
    } else {
        vec![without_node(step, &completed)]
    };
    sentences.extend(step.of_decided());
    sentences
}

/// A step in which a table becomes done, or in which those that are done are tried again.
fn without_node(step: &Step, completed: &[String]) -> String {
    let tables = match completed {
        [one] => format!("the table of {one} is complete"),
        several => format!("the tables of {} are complete", listed(several)),
    };
    let Some(done) = step.events(EventKind::Done).next() else {
        return format!("The tree is finished, and no answer can still come, so {tables}.");
    };
    let call = step.call(done.table);
    let sequel = match completed {
        [one] if *one == call => "No answer has been missed, so it is complete".into(),
        [_, ..] if completed.contains(&call) => format!("No answer has been missed, so {tables}"),
        [_, ..] => format!("It has a u* answer, but no answer has been missed, so {tables}"),
        _ if step.has_happened(EventKind::Missed, done.table) => {
            "It has missed an answer, so it is not complete".into()
        }
        _ if step.holds_undefined(done.table) => "It has a u* answer, so it is not complete".into(),
        _ => "It is not complete, since an answer may still come".into(),
    };
    format!("Its last branch is finished, so the table of {call} is done. {sequel}.")
}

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
            "Complete: its clauses were worked through at {}, no answer was missed, and none rests on u*.",
            opener.unwrap_or_default()
        ),
        (Stage::Idle, _) => "Not complete: no clause was applied to it in this iteration.".into(),
        (Stage::Done, _) if table.notes.is_quiet && withdrawn.is_empty() => {
            "Not complete: it has an answer that rests on u*.".into()
        }
        (Stage::Done, _) if table.notes.is_quiet => {
            "Not complete: it had an answer that rested on u*.".into()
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
            "Not complete: the run was stopped before that could be settled.".into()
        }
    }
}

/// Why the iteration ends or goes on.
pub fn decision(decision: Decision, tables: &Tables) -> String {
    let call = |id: TableId| shortened(&tables[id].text);
    match decision {
        Decision::Halted(stopped) => narrate::halted(stopped).into(),
        Decision::Complete => {
            format!("The table of {} is complete, so the iteration ends.", call(TableId::QUERY))
        }
        Decision::Settled(atom) => format!(
            "{} has turned out {}, though its negation was replaced by u*, so all u* answers are withdrawn and the iteration goes on.",
            call(atom),
            tables[atom].has_true_answer()
        ),
        Decision::Missed(reader) => format!(
            "The table of {} has missed an answer at {}, so the iteration goes on.",
            call(reader),
            name(tables[reader].notes.missed.unwrap_or_default())
        ),
        Decision::Fixpoint { has_floundered: true } => {
            "No answer was missed, so the iteration ends, with a floundered branch.".into()
        }
        Decision::Fixpoint { has_floundered: false } => {
            "No answer was missed, so the iteration ends, and what still rests on u* is undefined.".into()
        }
    }
}
