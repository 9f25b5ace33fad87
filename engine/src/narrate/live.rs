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
            Leaf::Loop => Some(format!(
                "The loop back to {target} stops here; the repeated call can use only tabled answers"
            )),
            _ => None,
        };
    };
    Some(match (moment.occasion, case, node.leaf) {
        (_, Case::Untabled, None) => phrases::clauses_tried(&literal),
        (_, Case::Untabled | Case::IdleTable, Some(_)) => phrases::unresolved(&literal),
        (_, Case::IdleTable, None) => {
            format!(
                "{literal} is selected and opens its table; any answers in the table are tried first, then the clauses"
            )
        }
        (_, Case::CompleteTable, None) => phrases::complete_table(&literal),
        (_, Case::CompleteTable, Some(_)) => phrases::empty_table(&literal),
        (_, Case::OpenTable, None) if node.loops_to.is_some() => phrases::descendant_loop(moment),
        (_, Case::OpenTable | Case::DoneTable, None) => {
            format!(
                "The table of {literal} was already opened at {opener}, so only its tabled answers are used"
            )
        }
        (_, Case::OpenTable | Case::DoneTable, Some(_)) => format!(
            "The table of {literal} was already opened at {opener} and has no answer yet, so the branch ends"
        ),
        (_, Case::Holds, _) => format!("The table of {atom} is complete and empty, so {literal} holds"),
        (Occasion::Built, Case::Fails, _) => format!("{atom} is true in its table, so {literal} fails"),
        (Occasion::Decided, Case::Fails, _) => {
            format!("{atom} is true, so {literal} fails at {}", name(node.id))
        }
        (Occasion::Built, Case::Assumed, _) => format!(
            "The table of {atom} was opened at {opener} and is not complete, so {literal} is replaced by u* (undefined so far)"
        ),
        (Occasion::Decided, Case::Assumed, _) => {
            format!(
                "The table of {atom} has no true answer and is not complete, so {literal} is replaced by u*"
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
            format!("This answer comes too late for {node}, so the table of {reader} has missed an answer.")
        });
        let proved = completed
            .iter()
            .take(MOST_TOLD)
            .map(|call| format!("{call} binds no variable, so its table is complete immediately."));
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
        return format!("The tree is finished, and no further answer is possible, so {tables}.");
    };
    let call = step.call(done.table);
    let sequel = match completed {
        [one] if *one == call => "No answer has been missed, so the table is complete".into(),
        [_, ..] if completed.contains(&call) => format!("No answer has been missed, so {tables}"),
        [_, ..] => format!("The table has a u* answer, but no answer has been missed, so {tables}"),
        _ if step.has_happened(EventKind::Missed, done.table) => {
            "The table has missed an answer, so it is not complete".into()
        }
        _ if step.holds_undefined(done.table) => "The table has a u* answer, so it is not complete".into(),
        _ => "The table is not complete, because it may still get an answer".into(),
    };
    format!("The last branch for {call} is finished, so its table is done. {sequel}.")
}
