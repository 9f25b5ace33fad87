//! All that SLTNF-resolution says: of a node's case, of a table, and of the end of an iteration.

use super::Table;
use super::cases::Case;
use super::completion::{Finding, Obstacle};
use super::iteration::Decision;
use crate::document::Leaf;
use crate::narrate::{self, Moment, Occasion, name};
use crate::syntax::shortened;

pub fn moment(moment: &Moment) -> Option<String> {
    let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
    let case = Case::from_label(node.case.as_deref()?)?;
    let target = name(node.loops_to.unwrap_or_default());
    Some(match (moment.occasion, case, node.leaf) {
        (Occasion::Built, Case::Leaf, Some(Leaf::Undefined)) => narrate::STARRED_LEAF.into(),
        (Occasion::Built, Case::Leaf, Some(Leaf::Loop)) => {
            let sequel = match moment.step.is_in_last_iteration() {
                true => "only answers from earlier iterations get past it",
                false => "an answer that is found now can get past it in the next iteration",
            };
            format!("The loop back to {target} is cut here; {sequel}")
        }
        (Occasion::Built, Case::CompleteTable, None) => narrate::complete_table(&literal),
        (Occasion::Built, Case::CompleteTable, Some(_)) => narrate::empty_table(&literal),
        (Occasion::Built, Case::DescendantLoop, _) => narrate::descendant_loop(moment),
        (Occasion::Built, Case::Clauses, Some(_)) => narrate::unresolved(&literal),
        (Occasion::Built, Case::Clauses, None) => narrate::answers_and_clauses(moment),
        (Occasion::Built, Case::FalseByTable, _) => {
            format!("The table of {atom} is complete and empty, so {literal} holds")
        }
        (Occasion::Built, Case::TrueByTable, _) => format!("{atom} is true in its table, so {literal} fails"),
        (Occasion::Built, Case::NegativeLoop, _) => {
            narrate::negative_loop(moment, "replaced by u*, undefined for now")
        }
        (Occasion::Decided, Case::FalseByTree, _) => format!(
            "The tree for {atom} has no success or u* leaf and no loop with a new answer, so {literal} holds"
        ),
        (Occasion::Decided, Case::UndefinedByTree, _) => {
            format!(
                "The tree for {atom} has no proof but is not settled either, so {literal} is replaced by u*"
            )
        }
        _ => return None,
    })
}

/// Why a table is or is not complete, as found in an iteration.
pub fn finding(finding: Finding, iteration: u32) -> String {
    match finding {
        Finding::Proved => "Complete: the call is ground and has its one answer (criterion 1).".into(),
        Finding::Exhausted { node } => format!(
            "Complete: at {} in iteration {iteration}, nothing rested on u* and no loop had a new answer to pass on (criterion 2).",
            name(node)
        ),
        Finding::Unexamined => "Not complete: no clause was applied to it in this iteration.".into(),
        Finding::Obstructed { obstacle: Obstacle::Stuck { leaf }, .. } => {
            format!(
                "Not complete: the branch at {} floundered or was cut off, and may hide answers.",
                name(leaf)
            )
        }
        Finding::Obstructed { node, obstacle: Obstacle::Undefined } => {
            format!("Not complete: at {} it has an answer that rests on u*.", name(node))
        }
        Finding::Obstructed { obstacle: Obstacle::Loop { node, has_new_answer }, .. } => {
            let why = if has_new_answer { "has a new answer" } else { "is not settled" };
            format!("Not complete: it depends on a loop back to {}, which {why}.", name(node))
        }
    }
}

/// Why the iteration ends or goes on.
pub fn decision(decision: &Decision, query: &Table) -> String {
    let query = shortened(&query.text);
    match *decision {
        Decision::Halted(stopped) => narrate::halted(stopped).into(),
        Decision::Complete => format!("The table of {query} is complete, so the iteration ends."),
        Decision::Withdrawn(atom) => format!(
            "{} is true, though its negation was replaced by u*, so all u* answers are withdrawn and the iteration goes on.",
            shortened(&atom.text)
        ),
        Decision::Fixpoint { has_floundered: true } => {
            "No table gained an answer, so the iteration ends, with a floundered branch.".into()
        }
        Decision::Fixpoint { has_floundered: false } => {
            "No table gained an answer, so the iteration ends, and what still rests on u* is undefined."
                .into()
        }
        Decision::Grown(new) => {
            let news = narrate::new_answers(new);
            format!("{news} and the table of {query} is not complete, so the iteration goes on.")
        }
    }
}
