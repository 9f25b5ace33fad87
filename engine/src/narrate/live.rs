//! The sentences for the nodes and steps of the method with live tables.

use super::phrases;
use super::step::{Moment, Occasion, Step};
use crate::document::{EventKind, Leaf};
use crate::record::LiveCase as Case;
use crate::wording::{MOST_TOLD, listed, name};

pub fn describe(moment: &Moment) -> Option<String> {
    let (node, literal, atom) = (moment.node, moment.literal(), moment.atom());
    let (opener, target) = (moment.step.place(node.producer), name(node.loops_to.unwrap_or_default()));
    let Some(case) = node.case.as_deref().and_then(Case::from_name) else {
        return match node.leaf? {
            Leaf::Undefined => Some(phrases::STARRED_LEAF.into()),
            Leaf::Loop => {
                Some(format!("The loop back to {target} is cut here; only tabled answers get past it"))
            }
            _ => None,
        };
    };
    Some(match (moment.occasion, case, node.leaf) {
        (_, Case::Untabled, None) => phrases::clauses_tried(&literal),
        (_, Case::Untabled | Case::IdleTable, Some(_)) => phrases::unresolved(&literal),
        (_, Case::IdleTable, None) => {
            format!(
                "{literal} is selected and opens its table: any answers in it are tried first, then the clauses"
            )
        }
        (_, Case::CompleteTable, None) => phrases::complete_table(&literal),
        (_, Case::CompleteTable, Some(_)) => phrases::empty_table(&literal),
        (_, Case::OpenTable, None) if node.loops_to.is_some() => phrases::descendant_loop(moment),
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

pub fn tell(step: &Step) -> Vec<String> {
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

/// The sentence for a step that builds no node: either a table becomes done, or the end of the tree
/// completes tables that were done.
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
